"""The exact distance of a listed code, on both cores."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np
from timing import Row, best_of, duration, run_command

from affixcodes import impl
from affixcodes.cli.blocks import as_lines
from affixcodes.impl.jit import Array
from affixcodes.verify import Codebook, minimum_distance


def _all_codewords(name: str) -> Array:
    code = impl.get_code(name)
    return code.encode_batch(np.arange(2**code.k)[:, None] >> np.arange(code.k) & 1)


def _numpy_all_pairs(words: Array) -> int:
    """One number for each size's pair of masses, and each word against all later ones."""
    masses = impl.compose(words)
    profiles = np.ascontiguousarray((masses[:, :, 0] << 8 | masses[:, :, 1]).astype(np.uint16).T)
    later = (
        (profiles[:, i + 1 :] != profiles[:, i, None]).sum(axis=0, dtype=np.uint8)
        for i in range(len(words) - 1)
    )
    return min(int(distances.min()) for distances in later)


def measure() -> Iterator[Row]:
    name = "systematic:n1=18,t=1"
    words, start = _all_codewords(name), perf_counter()
    assert len(words) == 2**16
    expected, peer = _numpy_all_pairs(words), perf_counter() - start
    assert minimum_distance(Codebook(words)).exact == expected
    (ours,) = best_of(5, lambda: minimum_distance(Codebook(words)))
    measured = f"{duration(ours)}; numpy all-pairs {duration(peer)}; {peer / ours:.0f} times faster"
    yield Row(
        f"2^16 words of `{name}`, d = {expected}", measured, "≥ 100 times", peer >= 100 * ours
    )
    for name in ("mirror:n=30,t=2", "systematic:n1=22,t=2"):
        words = _all_codewords(name)
        assert len(words) == 2**20
        with TemporaryDirectory() as folder:
            path = Path(folder, "codebook.txt")
            path.write_text("\n".join(as_lines(words)))
            elapsed, memory, output = run_command("certify", "--codebook", path, "-t", 2)
        met = "certified" in output and elapsed < 60 and memory < 2048
        yield Row(
            f"`certify -t 2` of a file of 2^20 words of `{name}`",
            f"{duration(elapsed)}; {memory:.0f} MiB",
            "60 s, 2 GiB",
            met,
        )
