"""Status 1 means refuted or undecodable, whatever befalls the streams, the cache or the run."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from shell import COMMAND, run, start

from affixcodes.cli.commands import info

CERTIFIED, REFUTED = "certify mirror:n=8,t=1", "certify mirror:n=8,t=1 -t 3"

KERNEL = """
import numpy as np
from affixcodes.impl.jit import kernel, popcount

@kernel
def weight(bits):
    total = 0
    for bit in bits:
        total += bit
    return total + popcount(OFFSET)

OFFSET = {offset}
print(weight(np.ones(300, np.uint8)), sum(weight.stats.cache_hits.values()))
"""


@pytest.mark.parametrize(
    ("line", "status"),
    [
        (f"{CERTIFIED} >/dev/full 2>&1", 2),
        (f"{CERTIFIED} 2>&-", 0),
        (f"{CERTIFIED} --engine z3 <&- 2>&-", 0),
        (f"{REFUTED} 2>/dev/full", 1),
        ("--help >/dev/full", 2),
        ("--version >&-", 2),
        ("info --help >/dev/full", 2),
        ("info mirror:n=8,t=1 >&-", 2),
        ("info mirror:n=8,t=1 --json >&- 2>&-", 2),
        ("no-such-command 2>/dev/full", 2),
    ],
)
def test_a_broken_stream_is_no_refutation_and_no_bug(line, status):
    done = subprocess.run(["bash", "-c", f'"$@" {line}', "-", *COMMAND], capture_output=True)
    assert done.returncode == status and b"Traceback" not in done.stderr


def test_help_into_a_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    assert start("--help", stdout=writer).wait() == 141


@pytest.mark.parametrize("error", [EOFError(), SystemExit(1), AssertionError()])
def test_an_unexpected_error_is_a_bug_and_no_refutation(error, monkeypatch):
    def fail(*args):
        raise error

    monkeypatch.setattr(info, "print_fields", fail)
    assert "no verdict" in run("info", "mirror:n=8,t=1", status=70).stderr


def weigh(offset=0, limit="", **settings):
    """The kernel's answer, and whether it came from the cache."""
    if not Path("k.py").exists() or f"OFFSET = {offset}" not in Path("k.py").read_text():
        Path("k.py").write_text(KERNEL.format(offset=offset))
    settings = os.environ | {"NUMBA_CACHE_DIR": str(Path("cache").resolve())} | settings
    command = ["bash", "-c", f'{limit} exec "$0" k.py', sys.executable]
    done = subprocess.run(command, env=settings, capture_output=True, text=True)
    assert done.returncode == 0 and not done.stderr, done.stderr
    return tuple(map(int, done.stdout.split()))


def flip_a_bit(data):
    middle = len(data) // 2
    return data[:middle] + bytes([data[middle] ^ 1]) + data[middle + 1 :]


@pytest.mark.slow
def test_a_damaged_cache_costs_one_compilation():
    assert weigh() == (300, 0)
    for files, damage in [("*.nbi", lambda data: b""), ("*.nbc", flip_a_bit)]:
        (path,) = Path("cache").rglob(files)
        path.write_bytes(damage(path.read_bytes()))
        assert [weigh(), weigh()] == [(300, 0), (300, 1)]


@pytest.mark.slow
def test_a_full_disk_never_leaves_older_machine_code_in_use():
    """With files held to 4 KB, the new index is written and the new machine code is not."""
    assert weigh() == (300, 0)
    assert weigh(7, limit="ulimit -f 4;") == (303, 0)
    assert weigh(7) == (303, 0)


def test_kernels_keep_machine_arithmetic_when_the_compiler_is_switched_off():
    assert weigh(3, NUMBA_DISABLE_JIT="1") == (302, 0)


@pytest.mark.slow
@pytest.mark.parametrize("delay", [0, 0.15, 0.4, 0.7, 1.1])
def test_ctrl_c_during_compilation(delay):
    settings = os.environ | {"NUMBA_CACHE_DIR": str(Path("cache").resolve())}
    Path("r.csv").write_text("zeros,ones\n0,1\n")
    process = start(
        "decode",
        "mirror:n=255,t=4",
        "r.csv",
        env=settings,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert "Compiling" in process.stderr.readline()
    time.sleep(delay)
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=100)[1].endswith("affixcodes: interrupted\n")
    assert process.returncode == 130


def test_ctrl_c_inside_generated_code():
    """numba and dataclasses run such code all the time."""
    Path("my.py").write_text('exec("import signal; signal.raise_signal(signal.SIGINT)")')
    process = start(
        *("info", "mirror:n=8,t=1", "--define", "my.py"),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert (process.communicate()[1], process.returncode) == ("affixcodes: interrupted\n", 130)
