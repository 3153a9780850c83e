"""Whole processes: the first run and a warm one, and long codes."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from timing import Row, duration, run_command

CODE = "syndrome:n1=512,n2=511,t=11"


def measure() -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        word, clean, readout = (Path(folder, name) for name in "abc")
        run_command("encode", CODE, "--message", "10" * 254, "-o", word)
        run_command("compose", word, "-o", clean)
        run_command("corrupt", clean, "-t", 11, "-o", readout)
        runs = [run_command("decode", CODE, readout, NUMBA_CACHE_DIR=folder) for _ in range(4)]
        (cold, _, output), warm = runs[0], min(run[0] for run in runs[1:])
        assert "10" * 254 in output and "Compiling" in output
        yield Row("first `decode` of one word, compiling", duration(cold), "< 30 s", cold < 30)
        yield Row("warm `decode` of one word", duration(warm), "< 1.5 s", warm < 1.5)
        yield Row("`--help`", duration(run_command("--help")[0]))
    long = "mirror:n=100000,t=100"
    elapsed = run_command("simulate", long, "--errors", 100, "--trials", 100)[0]
    yield Row(f"`simulate {long}`, 100 words", duration(elapsed))
    yield Row(
        "`design --n 100000 -t 100`", duration(run_command("design", "--n", 10**5, "-t", 100)[0])
    )
