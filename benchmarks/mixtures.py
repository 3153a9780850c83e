"""`certify --mix` as a whole process, on codebooks that hold, so that no search ends early."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from timing import Row, duration, run_command


def _random(count: int, n: int) -> np.ndarray:
    return np.random.default_rng(0).integers(2, size=(count, n))


def _balanced(count: int, n: int) -> np.ndarray:
    """Each bit becomes 01 or 10. All words then have one weight, and agree at every even size."""
    bits = _random(count, n // 2)
    return np.stack([bits, 1 - bits], axis=2).reshape(count, n)


BOOKS = (("random", _random, 64), ("random", _random, 1024), ("balanced", _balanced, 256))


def measure() -> Iterator[Row]:
    for count, mix in ((4096, 2), (400, 3)):
        for kind, make, n in BOOKS:
            with TemporaryDirectory() as folder:
                path = Path(folder, "book.txt")
                np.savetxt(path, make(count, n), "%d", delimiter="")
                runs = [
                    run_command("certify", "--codebook", path, "--mix", mix, "-t", t)
                    for t in (0, 1)
                ]
            seconds, memory = [run[0] for run in runs], max(run[1] for run in runs)
            yield Row(
                f"{count:,} {kind} words, n = {n}, H = {mix}",
                f"t = 0: {duration(seconds[0])}; t = 1: {duration(seconds[1])}; {memory:.0f} MiB",
                "≤ 60 s, ≤ 2 GiB",
                max(seconds) <= 60 and memory <= 2048,
            )
