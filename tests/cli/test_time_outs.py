"""A user's code that never returns is stopped, and more time is advised only where it helps."""

import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from shell import run, run_json

import affixcodes
from affixcodes.definitions import register, time_limit
from affixcodes.definitions.sources import Members
from affixcodes.spec import construction, get_spec
from affixcodes.verify import certify, minimum_distance

LOOPS = """
import time
from affixcodes.spec import construction, ordered

@construction
def spins(c, n, t=1):
    while True:
        try:
            n += 1
        except Exception:
            pass

@construction.encoder
def sleeps(message, k, t=1):
    time.sleep(10**6)
"""


@pytest.fixture(autouse=True)
def without_grace(monkeypatch):
    monkeypatch.setattr(time_limit, "_GRACE", 0)
    Path("loops.py").write_text(LOOPS)
    Path("loads.py").write_text("while True:\n    pass\n")


@pytest.mark.parametrize(
    "command",
    [
        ["certify", "spins:n=12"],
        ["certify", "sleeps:k=3"],
        ["certify", "spins:n=12", "--shards", 2],
        ["certify", "spins:n=12", "--define", "loads.py"],
        ["distance", "spins:n=64"],
        ["sweep", "spins:n=12..40"],
        ["simulate", "sleeps:k=3"],
        ["guard", "spins:n=12"],
    ],
    ids=lambda command: " ".join(map(str, command)),
)
def test_a_function_that_never_returns_leaves_the_question_undecided(command):
    done = run(*command, "--define", "loops.py", "--timeout", 0.2, "--json", status=3)
    assert json.loads(done.stdout)["verdict"] == "undecided"
    assert ".py, line" in done.stderr and "longer" not in done.stderr
    assert signal.getsignal(signal.SIGALRM) == signal.SIG_DFL


def test_the_python_calls_stop_it_too():
    def spins(c, n, t=1):
        while True:
            pass

    with register.temporarily():
        family = construction(spins)
        assert "still running" in certify("spins:n=9", timeout=0.2).note
        assert certify(family(n=9), timeout=0.2).verdict == "undecided"
        assert minimum_distance("spins:n=9", timeout=0.2).exact is None


def test_a_generator_inside_the_result_is_stopped_too():
    def lazy(c, n, t=1):
        return [(time.sleep(5) is None for _ in range(1))]

    with register.temporarily():
        construction(lazy)
        assert "still running" in certify("lazy:n=1", timeout=0.1).note


def test_a_swallowed_stop_leaves_no_word_out_of_the_listing():
    delay = [0]

    def swallows(c, n, t=0):
        try:
            time.sleep(delay[0] * (c == (1, 0)))
            return c in {(0, 1), (1, 0), (0, 0)}
        except BaseException:
            return False

    with register.temporarily():
        function = construction(swallows)(n=2).params.words.function
        words, delay[0] = Members(function), 5
        with time_limit.time_limit(0.1), pytest.raises(time_limit.StoppedError):
            len(words.listing)
        delay[0] = 0
        assert words.size == 3 and not time_limit._stopped


def test_more_time_is_advised_only_where_the_time_ran_out():
    too_large = run_json("certify", "mirror:n=99,t=1", "--engine", "enumerate", status=3)
    assert "--timeout" not in too_large["note"]
    cut_off = run_json("certify", "grs:n=40,t=3", "--engine", "z3", "--timeout", 0.05, status=3)
    assert "A longer --timeout" in cut_off["note"]


def test_results_print_as_the_commands_show_them():
    screen = run("certify", "ordered:n=4", "-t", 1, status=1).stdout
    printed = repr(certify("ordered:n=4", 1))
    assert printed.startswith("verdict  refuted\n")
    assert printed.split("masses of a")[1].split() == screen.split("masses of a")[1].split()
    assert str(minimum_distance("mirror:n=9,t=1")).startswith("distance  4\ncorrects  t = 1\n")
    assert "length 255, 225 message bits" in str(get_spec("mirror:n=255,t=4"))


def test_the_package_has_a_version_and_runs_as_a_module():
    printed = subprocess.check_output([sys.executable, "-m", "affixcodes", "--version"], text=True)
    assert affixcodes.__version__ in printed and "certify" in affixcodes.__doc__
