"""How the benchmarks measure, and how they report against a target."""

import os
import subprocess
import sys
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from time import perf_counter


@dataclass(frozen=True)
class Row:
    what: str
    measured: str
    target: str = ""
    met: bool | None = None
    timed: bool = True  # whether meeting the target depends on the speed of the machine


def seconds(work: Callable[[], object]) -> float:
    start = perf_counter()
    work()
    return perf_counter() - start


def best_of(rounds: int, *works: Callable[[], object]) -> list[float]:
    """Each one's least time. After a warm-up they take turns, so all see the same machine."""
    times = [[seconds(work) for work in works] for _ in range(rounds + 1)]
    return [min(column) for column in zip(*times[1:])]


def peak_bytes(work: Callable[[], object]) -> int:
    """Kernels allocate nothing, so Python's and numpy's allocations are all there is."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def duration(value: float) -> str:
    for unit, scale in (("s", 1), ("ms", 1e3), ("µs", 1e6)):
        if value * scale >= 1 or unit == "µs":
            return f"{value * scale:.3g} {unit}"
    raise AssertionError


def run_command(*args: object, **settings: str) -> tuple[float, float, str]:
    """`affixcodes` as a whole process: its seconds, its peak memory in MiB, and its output."""
    command = [sys.executable, "-m", "affixcodes.cli", *map(str, args)]
    # A small parent measures it, since a child's peak starts at the size of the one that forks it.
    parent = (
        "import resource, subprocess, sys, time; start = time.perf_counter(); "
        "subprocess.run(sys.argv[1:], check=True); "
        "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    output = subprocess.check_output(
        [sys.executable, "-c", parent, *command],
        env=os.environ | settings,
        stderr=subprocess.STDOUT,
        text=True,
    )
    elapsed, kibibytes = output.split()[-2:]
    return float(elapsed), int(kibibytes) / 1024, output
