"""Large files: a pipeline of whole processes, and its reader and writer beside those of others."""

import io
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np
import pandas as pd
from timing import Row, best_of, duration

from affixcodes import impl
from affixcodes.cli.blocks import Stack
from affixcodes.cli.readers.readouts.reader import stream_readouts
from affixcodes.cli.readout_text import write_readouts
from affixcodes.impl.packing import block_count

CODE = "mirror:n=1023,t=11"
# Runs a command, and adds its CPU seconds and peak KiB to a file. This parent is small, and a
# child's peak starts at the size of the process that forks it.
_MEASURED = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[2:], check=True); "
    "used = resource.getrusage(resource.RUSAGE_CHILDREN); "
    "open(sys.argv[1], 'w').write(f'{used.ru_utime + used.ru_stime} {used.ru_maxrss}')"
)


def round_trip(folder: str, size: int) -> tuple[float, dict[str, tuple[float, float]]]:
    """The pipeline's seconds, and each command's CPU seconds and peak MiB."""
    data, copy = Path(folder, "data"), Path(folder, "copy")
    data.write_bytes(np.random.default_rng(0).bytes(size))
    steps = {
        "pack": [CODE, data],
        "compose": ["-"],
        "corrupt": ["-", "-t", "11"],
        "unpack": [CODE, "-", "-o", copy],
    }
    start, pipe, processes = perf_counter(), None, []
    for name, args in steps.items():
        command = [sys.executable, "-m", "affixcodes.cli", name, *args]
        measured = [sys.executable, "-c", _MEASURED, Path(folder, name), *command]
        processes.append(subprocess.Popen(measured, stdin=pipe, stdout=subprocess.PIPE))
        if pipe:
            pipe.close()
        pipe = processes[-1].stdout
    assert {process.wait() for process in processes} == {0}
    elapsed = perf_counter() - start
    assert copy.read_bytes() == data.read_bytes()
    used = {name: Path(folder, name).read_text().split() for name in steps}
    return elapsed, {name: (float(cpu), int(peak) / 1024) for name, (cpu, peak) in used.items()}


def pipelines(folder: str) -> Iterator[Row]:
    codec = impl.get_code(CODE)
    round_trip(folder, 2**16)  # compiles
    (short, _), (long, used) = (round_trip(folder, mebibytes << 20) for mebibytes in (4, 16))
    rows = block_count(16 << 20, codec.k) * 2 * codec.n
    yield Row(
        f"`pack \\| compose \\| corrupt \\| unpack` of 16 MiB, {rows / 1e6:.0f} million rows",
        f"{duration(long)}; {long / short:.1f} times as long as 4 MiB",
        "≤ 5 times",
        long <= 5 * short,
    )
    for name, (cpu, peak) in used.items():
        rate = f", {rows / cpu / 1e6:.1f} million rows a second" * (name != "pack")
        measured = f"{duration(cpu)} of CPU{rate}; {peak:.0f} MiB"
        yield Row(f"its `{name}`", measured, "< 500 MiB", peak < 500, timed=False)


def beside_peers(folder: str) -> Iterator[Row]:
    codec, path = impl.get_code(CODE), str(Path(folder, "readouts.csv"))
    messages = np.random.default_rng(0).integers(2, size=(1000, codec.k))
    stack = Stack(np.arange(len(messages)), impl.compose(codec.encode_batch(messages)))
    write_readouts(path, [stack], as_json=False)
    frame = pd.read_csv(path)
    reading = best_of(
        3,
        lambda: list(stream_readouts(path, codec.n)),
        lambda: pd.read_csv(path, dtype=np.int32),
        lambda: np.loadtxt(path, np.int32, delimiter=",", skiprows=1),
    )
    writing = best_of(
        2,
        lambda: write_readouts(os.devnull, [stack], as_json=False),
        lambda: frame.to_csv(io.BytesIO(), index=False),
    )
    for what, (ours, *others), peers in [
        ("reading and checking a row", reading, ["pandas", "`numpy.loadtxt`"]),
        ("writing a row", writing, ["pandas"]),
    ]:
        ratios = (f"{other / ours:.1f} times as fast as {p}" for other, p in zip(others, peers))
        measured = "; ".join([f"{ours / len(frame) * 1e9:.0f} ns", *ratios])
        yield Row(what, measured, "no slower", ours <= min(others))


def measure() -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        yield from beside_peers(folder)
        yield from pipelines(folder)
