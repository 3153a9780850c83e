"""Whole processes: the first run and a warm one, and files of ten times the usual size."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from timing import Row, duration, run_command

CODE = "syndrome:n1=512,n2=511,t=11"


def measure() -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        word, clean, readout, data, copy = (Path(folder, name) for name in "abcde")
        run_command("encode", CODE, "--message", "10" * 254, "-o", word)
        run_command("compose", word, "-o", clean)
        run_command("corrupt", clean, "-t", 11, "-o", readout)
        runs = [run_command("decode", CODE, readout, NUMBA_CACHE_DIR=folder) for _ in range(4)]
        (cold, _, output), warm = runs[0], min(run[0] for run in runs[1:])
        assert "10" * 254 in output and "Compiling" in output
        yield Row("first `decode` of one word, compiling", duration(cold), "< 30 s", cold < 30)
        yield Row("warm `decode` of one word", duration(warm), "< 1.5 s", warm < 1.5)
        yield Row("`--help`", duration(run_command("--help")[0]))
        data.write_bytes(np.random.default_rng(0).bytes(10**6))
        mirror, long = "mirror:n=1023,t=11", "mirror:n=100000,t=100"
        steps = {
            f"`pack` of 1 MB with `{mirror}`": ("pack", mirror, data, "-o", word),
            "`compose` of its codewords": ("compose", word, "-o", clean),
            "`corrupt` of their readouts": ("corrupt", clean, "-t", 11, "-o", readout),
            "`unpack` of those": ("unpack", mirror, readout, "-o", copy),
            f"`simulate {long}`, 100 words": ("simulate", long, "--errors", 100, "--trials", 100),
            "`design --n 100000 -t 100`": ("design", "--n", 100_000, "-t", 100),
        }
        for what, args in steps.items():
            elapsed, memory, _ = run_command(*args)
            yield Row(what, duration(elapsed) + f"; {memory:.0f} MiB" * (args[0] != "simulate"))
        assert copy.read_bytes() == data.read_bytes()
