import json
from itertools import product
from pathlib import Path

import numpy as np
import odd_codecs
import pytest
from hypothesis import given
from shell import run, run_json
from small_codes import ROOT, SMALL

from affixcodes.spec import compose, get_spec, readout_of
from affixcodes.spec.contract import cost
from affixcodes.verify.guard import assert_conforms, runner, transmissions
from affixcodes.verify.guard.candidates import OwnCodec, pairs_in
from affixcodes.verify.guard.patterns import PATTERN_SETS, Patterns, pattern_count


@pytest.mark.parametrize("name", SMALL)
def test_our_codecs_meet_the_spec(name, monkeypatch):
    monkeypatch.setattr(OwnCodec, "exhaustive_bits", 2**23)
    checks = list(runner.guard(name, OwnCodec(), 25, 0))
    assert [check.finding for check in checks] == [None] * len(checks)
    assert checks[0].exhaustive and not checks[-1].exhaustive


def test_patterns_cover_the_whole_ball():
    word, n = ((0, 1, 1, 0),), 4
    patterns = Patterns(n, 1, 2, PATTERN_SETS[0])
    arrays = np.concatenate(list(patterns.readouts(np.array(compose(word), np.int32), batch=100)))
    assert len(arrays) == len(patterns) == pattern_count(n, 1, 2, PATTERN_SETS[0])
    made = {
        tuple(Y_j if len(Y_j) == 2 else () for Y_j in readout_of(pairs_in(a), n)) for a in arrays
    }
    sizes = [[(), *((a, b) for b in range(j + 1) for a in range(b + 1))] for j in range(1, n + 1)]
    assert made == {Y for Y in product(*sizes) if cost(word, Y) <= 4}


def test_the_strategy_lands_on_and_just_past_the_budget():
    costs = set()

    @given(transmissions("mirror:n=101,t=3"))
    def collect(case):
        costs.add(cost(case.sent, readout_of(case.received, 101)))
        if cost(case.sent, readout_of(case.received, 101)) <= 6:
            assert case.expected().get("refused") in (None, "no-message")

    collect()
    assert {6, 7, 8} <= costs


@pytest.mark.parametrize(
    ("codec", "returned"),
    [
        ("Raises", "raised IndexError: no such size"),
        ("Hangs", "no answer within 1 s"),
        ("Crashes", "ended with status 11"),
        ("WrongShape", "not 0s and 1s in the shape"),
        ("Refuses", "'refused': None"),
    ],
)
def test_a_misbehaving_codec_gets_a_shrunk_finding_that_replays(codec, returned):
    candidate = ["--candidate", f"odd_codecs:{codec}", "--timeout", 1]
    result = run_json("guard", "mirror:n=8,t=1", *candidate, "-o", "f.json", status=1)
    finding = json.loads(Path("f.json").read_text())
    assert result["verdict"] == "refuted" and returned in str(finding["returned"])
    assert len(finding["received"]) in (14, 15) and finding["expected"]["message"] == "0000"
    assert "error" in run("guard", "--replay", "f.json", *candidate, status=1).stdout
    run("guard", "--replay", "f.json", "--candidate", "odd_codecs:Right")
    assert "--candidate" in run("guard", "--replay", "f.json", status=2).stderr


def test_a_stored_finding_replays():
    run(
        "guard",
        "--replay",
        ROOT / "tests/stored/finding.json",
        "--candidate",
        "odd_codecs:Raises",
        status=1,
    )


@pytest.mark.parametrize("codec", ["NeverRefuses", "NeedsSortedInput", "FlipsLastBit", "Raises"])
def test_the_pytest_helper_fails_at_real_sizes(codec):
    with pytest.raises(AssertionError, match=r"(?s)differs from the spec.*expected.*returned"):
        assert_conforms(getattr(odd_codecs, codec), "mirror:n=300,t=2")


def test_a_right_codec_passes():
    assert_conforms(odd_codecs.Right, "mirror:n=300,t=2", "lanes:h=2,n=8", examples=20)
    result = run_json("guard", "grs:n=4,t=1", "--candidate", "odd_codecs:Right")
    assert result["verdict"] == "sampled"
    assert any("every readout" in check["scope"] for check in result["checks"])


def test_a_candidate_that_implements_nothing_is_not_passed():
    Path("nothing.py").write_text("def make(name): return None")
    assert run_json("guard", "--candidate", "nothing:make", status=3)["verdict"] == "undecided"
    run("guard", "ordered:n=4", "--candidate", "nothing:make", status=1)
    for name in ("absent:make", "nothing:absent", "nothing"):
        assert "cannot load" in run("guard", "--candidate", name, status=2).stderr


def test_vectors_hold_every_kind_of_answer():
    document = json.loads(run("vectors", "mirror:n=21,t=2").stdout)
    assert document["k"] == get_spec("mirror:n=21,t=2").k
    assert {test.get("refused") for test in document["decode"]} == {
        None,
        "no-codeword",
        "too-many-erasures",
        "no-message",
    }
