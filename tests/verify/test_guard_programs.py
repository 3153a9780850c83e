"""`guard --program`, and what is left when a candidate hangs."""

import json
import shlex
import signal
import subprocess
import threading
import time
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from shell import run, run_json, start
from small_codes import ROOT

from affixcodes.spec import InputError
from affixcodes.verify.guard import assert_conforms
from affixcodes.verify.guard.codecs.programs import Program, ProgramError

SOURCE = (ROOT / "docs/examples/ordered.c").read_text()


def build(source):
    Path("codec.c").write_text(source)
    subprocess.run(["cc", "-std=c99", "-Wall", "-Werror", "-o", "codec", "codec.c"], check=True)
    return ["--program", "./codec"]


def script(text):
    return Program(shlex.join(["sh", "-c", text]))


def test_the_c_example_passes():
    codes = ["ordered:n=1", "ordered:n=8", "ordered:n=30"]
    result = run_json("guard", *codes, *build(SOURCE), "--examples", 10)
    assert result["verdict"] == "sampled" and {c["code"] for c in result["checks"]} == {*codes}


@pytest.mark.slow
def test_the_mirror_codec_that_follows_the_docs_passes():
    program = build((ROOT / "docs/examples/mirror.c").read_text())
    codes = ["mirror:n=14,t=2", "mirror:n=255,t=4", "mirror:n=512,t=6"]
    result = run_json("guard", *codes, *program, "--examples", 10)
    assert result["verdict"] == "sampled" and {c["code"] for c in result["checks"]} == {*codes}


@pytest.mark.slow
def test_without_its_check_at_size_n_it_fails_the_guard_and_the_vectors():
    loop = "size <= n; size++) /* the greater"
    program = build(SOURCE.replace(loop, loop.replace("<=", "<")))
    finding = run_json("guard", "ordered:n=12", *program, "-o", "f.json", status=1)["finding"]
    assert finding["expected"] == {"refused": "no-codeword"} and finding["program"] == "./codec"
    run("guard", "--replay", "f.json", *program, status=1)
    assert "--program" in run("guard", "--replay", "f.json", status=2).stderr
    tests = json.loads(run("vectors", "ordered:n=12").stdout)["decode"]
    lines = [["decode", len(t["received"]), *np.ravel(t["received"])] for t in tests]
    asked = "\n".join(["code ordered:n=12 12 1 0 10", *(" ".join(map(str, l)) for l in lines)])
    wanted = [test.get("message") or f"refused {test['refused']}" for test in tests]
    assert subprocess.check_output("./codec", input=asked, text=True).splitlines()[1:] != wanted
    build(SOURCE)
    assert subprocess.check_output("./codec", input=asked, text=True).splitlines()[1:] == wanted


@pytest.mark.parametrize(
    ("reply", "fault"),
    [
        ("exit 3", "ended with status 3"),
        ("echo 012", "answered '012', not 0s and 1s"),
        ("echo", "answered '', not 0s and 1s"),
        ("echo refused because", "not one of the reasons"),
        ("yes | tr -d '\\n'", "characters or more"),
    ],
)
def test_a_reply_outside_the_protocol_is_named(reply, fault):
    codec = script(f"read line; echo decode; read line; {reply}")("ordered:n=2")
    with closing(codec), pytest.raises(ProgramError, match=fault):
        codec.decode([(1, 0)])


def test_a_program_says_what_it_offers():
    assert script("echo skip")("ordered:n=2") is None
    with closing(script("echo decode")("ordered:n=2")) as codec:
        assert hasattr(codec, "decode") and not hasattr(codec, "encode")
    with pytest.raises(ProgramError, match="answered 'hello'"):
        script("echo hello")("ordered:n=2")


@pytest.mark.parametrize("command", ["", "./absent", "'open", "./data"])
def test_what_cannot_be_run_is_bad_input(command):
    Path("data").write_text("no program")
    Path("data").chmod(0o755)
    with pytest.raises(InputError):
        Program(command).check()


@pytest.mark.parametrize("unflushed", ["code", "decode"])
def test_a_program_that_does_not_flush_is_told_so(unflushed):
    source = SOURCE.replace("fflush(stdout) == 0 && ", "")
    if unflushed == "decode":
        source = source.replace('puts("encode decode");', 'puts("decode"), fflush(stdout);')
    said = run("guard", "ordered:n=4", *build(source), "--timeout", 600, status=2).stderr
    assert f"answers '{unflushed}' only once its input has ended. It must flush" in said


def test_a_slow_program_is_not_taken_for_one_that_does_not_flush():
    with closing(script("read l; sleep 0.8; echo decode; read l")("ordered:n=2")) as codec:
        assert hasattr(codec, "decode")


def test_a_program_that_skips_every_code_is_told_to_name_one():
    options = ["--program", script("echo skip").command, "--only", "small"]
    assert "Name one that it implements" in run("guard", *options, status=3).stdout


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


HANGS = "read l; echo decode; read l; setsid sleep 600 & echo $$ $! >p; mv p pids; sleep 600"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("codec", "ending"),
    [
        (["--candidate", "odd_codecs:HangsWithAChild"], signal.SIGTERM),
        (["--candidate", "odd_codecs:HangsWithAChild"], signal.SIGKILL),
        (["--program", script(HANGS).command], None),
    ],
)
def test_a_hanging_candidate_leaves_nothing_behind(codec, ending, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "tests/support"))
    guard = start("guard", "ordered:n=1", *codec, "--timeout", 600 if ending else 1)
    wait_until(Path("pids").exists)
    first = Path("pids").read_text()
    if ending:
        guard.send_signal(ending)
    guard.communicate(timeout=120)
    assert ending or guard.returncode == 1
    pids = [*first.split(), *Path("pids").read_text().split()]
    wait_until(lambda: not any(Path("/proc", pid).exists() for pid in pids))


def test_an_object_that_hangs_in_python_is_stopped():
    threads = set()

    class Spins:
        def __init__(self, name):
            pass

        def decode(self, received):
            threads.add(threading.current_thread())
            while True:
                time.sleep(0.01)

    with pytest.raises(AssertionError, match="no answer within"):
        assert_conforms(Spins, "ordered:n=1", timeout=0.2)
    wait_until(lambda: not any(thread.is_alive() for thread in threads))
