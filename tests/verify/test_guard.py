import json
from itertools import product
from pathlib import Path

import numpy as np
import odd_codecs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shell import run, run_json
from small_codes import ROOT, SMALL

from affixcodes.definitions.register import temporarily
from affixcodes.spec import InputError, compose, construction, get_spec, ordered, readout_of
from affixcodes.spec.contract import cost, erasures
from affixcodes.spec.model import differing_sizes, replace
from affixcodes.spec.patterns import SINGLE
from affixcodes.verify.guard import assert_conforms, runner, transmissions
from affixcodes.verify.guard.cases.aiming import Aim, single_changes, splits
from affixcodes.verify.guard.cases.batches import pairs_in, readout_in, readouts_of
from affixcodes.verify.guard.cases.patterns import PATTERN_SETS, Patterns, pattern_count
from affixcodes.verify.guard.codecs.builtin import BuiltinCodec


@pytest.mark.parametrize("name", SMALL)
def test_our_codecs_meet_the_spec(name):
    checks = list(runner.guard(name, BuiltinCodec(), 5, 0, 1 / 128))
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


@pytest.mark.parametrize("name", ["mirror:n=61,t=4", "lanes:h=2,n=90,t=3", "unary:n1=9,t=3"])
@pytest.mark.parametrize("extra_slot", [False, True])
def test_aimed_patterns_spend_the_budget_in_every_split(name, extra_slot):
    spec, rng = get_spec(name), np.random.default_rng(0)
    words = [spec.encode(m) for m in rng.integers(2, size=(4, spec.k))]
    picks, aim = np.arange(200) % 4, Aim(spec, rng)
    made = aim.damage(
        readouts_of(np.array(words)), picks, *splits(2 * spec.t, 200, rng), extra_slot
    )
    seen = set()
    for pick, masses, bad in zip(picks, made.readouts, made.bad):
        Y = readout_in(masses)
        assert differing_sizes(compose(words[pick]), Y) == tuple(np.flatnonzero(bad) + 1)
        seen.add((cost(words[pick], Y), erasures(Y, spec.h)))
    assert seen == {(2 * spec.t, f) for f in range(0, 2 * spec.t + 1, 2)}
    assert made.bad[:, np.array(spec.structure.read_sizes) - 1].sum() > 0.5 * made.bad.sum()


def test_single_changes_are_those_of_the_spec():
    X = compose(((0, 1, 1, 0, 1), (1, 1, 0, 1, 1)))
    made = [*map(readout_in, single_changes(np.pad(X, ((0, 0), (0, 1)), constant_values=-1)))]
    wanted = [replace(X, j, new) for j, X_j in enumerate(X, 1) for new in SINGLE.at(j, X_j)]
    assert sorted(made) == sorted(wanted)


def test_the_strategy_lands_on_and_just_past_the_budget():
    costs = set()

    @given(transmissions("mirror:n=101,t=3"))
    def collect(case):
        costs.add(cost(case.sent, readout_of(case.received, 101)))
        if cost(case.sent, readout_of(case.received, 101)) <= 6:
            assert case.expected().get("refused") in (None, "no-message")

    collect()
    assert {6, 7, 8} <= costs


@pytest.mark.slow
@pytest.mark.parametrize(
    ("codec", "returned"),
    [
        ("Raises", "raised IndexError: no such size"),
        ("Hangs", "no answer within 1 s"),
        ("Crashes", "ended with status 11"),
    ],
)
def test_a_misbehaving_codec_gets_a_shrunk_finding_that_replays(codec, returned):
    candidate = ["--candidate", f"odd_codecs:{codec}", "--timeout", 1]
    result = run_json("guard", "mirror:n=8,t=1", *candidate, "-o", "f.json", status=1)
    finding = json.loads(Path("f.json").read_text())
    assert result["verdict"] == "refuted" and returned in str(finding["returned"])
    assert len(finding["received"]) in (14, 15) and finding["expected"]["message"] == "0000"
    assert "erased" in run("guard", "--replay", "f.json", *candidate, status=1).stdout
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


@pytest.mark.parametrize(
    "codec", ["NeverRefuses", "NeedsSortedInput", "FlipsLastBit", "Raises", "WrongShape", "Refuses"]
)
def test_the_pytest_helper_fails_at_real_sizes(codec):
    with pytest.raises(AssertionError, match=r"(?s)differs from the spec.*expected.*returned"):
        assert_conforms(getattr(odd_codecs, codec), "mirror:n=100,t=2", examples=5)


def test_a_right_codec_passes():
    assert_conforms(odd_codecs.Right, "mirror:n=100,t=2", "lanes:h=2,n=8", examples=3)
    result = run_json("guard", "grs:n=3,t=1", "--candidate", "odd_codecs:Right", "--examples", 3)
    assert result["verdict"] == "sampled"
    assert any("every readout" in check["scope"] for check in result["checks"])


@pytest.mark.slow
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


def test_vectors_of_a_small_code_hold_every_single_change():
    spec, tests = get_spec("ordered:n=12"), json.loads(run("vectors", "ordered:n=12").stdout)
    made = {readout_of(test["received"], 12) for test in tests["decode"]}
    X = compose(spec.encode([*map(int, tests["encode"][-1]["message"])]))
    assert {replace(X, j, new) for j, X_j in enumerate(X, 1) for new in SINGLE.at(j, X_j)} <= made


@pytest.mark.parametrize(
    ("codec", "returned"),
    [
        ("DirtyAfterARefusal", "only as row 1 of 2"),
        ("EncodesTheFirstRowAgain", "only as row 1 of 2"),
        ("SortsItsInput", "changed its input"),
        ("DropsTheLastShare", "'threads': [238]"),
        ("ReusesItsResult", "'use': 'repeated'"),
    ],
)
def test_batch_methods_are_held_to_the_spec(codec, returned):
    with pytest.raises(AssertionError, match=returned):
        assert_conforms(getattr(odd_codecs, codec), "ordered:n=40", examples=3)


@pytest.mark.parametrize("codec", ["Batches", "OnlyBatches", "OnlyDecodes", "OnlyEncodes"])
def test_a_codec_is_checked_for_what_it_has(codec):
    assert_conforms(getattr(odd_codecs, codec), "ordered:n=40", "ordered:n=2", examples=3)


def test_the_table_says_what_a_codec_lacks():
    result = run_json(
        "guard", "ordered:n=3", "--candidate", "odd_codecs:OnlyDecodes", "--examples", 3
    )
    assert result["verdict"] == "sampled"
    assert [check["scope"] for check in result["checks"] if "encod" in check["scope"]] == [
        "encoding is not checked: the codec has no encoder"
    ]


@pytest.mark.slow
@pytest.mark.parametrize(("codec", "kept"), [("DirtyAfterARefusal", "batch"), ("TiresOut", "run")])
def test_a_finding_keeps_what_it_needs_to_fail_again(codec, kept):
    candidate = ["--candidate", f"odd_codecs:{codec}"]
    assert kept in run_json("guard", "ordered:n=9", *candidate, "-o", "f.json", status=1)["finding"]
    run("guard", "--replay", "f.json", *candidate, status=1)
    run("guard", "--replay", "f.json", "--candidate", "odd_codecs:Batches")


@given(st.integers(1, 4))
@settings(max_examples=2)
def test_the_pytest_helper_works_inside_a_property(n):
    assert_conforms(odd_codecs.Right, f"ordered:n={n}", examples=2)
    with pytest.raises(AssertionError, match="differs from the spec"):
        assert_conforms(odd_codecs.NeverRefuses, f"ordered:n={n}", examples=2)


@pytest.mark.parametrize("options", [{"examples": 0}, {"seed": 1.5}, {"timeout": "3"}])
def test_the_pytest_helper_refuses_bad_arguments(options):
    with pytest.raises(InputError):
        assert_conforms(odd_codecs.Right, "ordered:n=2", **options)


class GivesCodewords(odd_codecs.Right):
    def decode(self, received):
        return self.spec.decode(readout_of(received, self.spec.n)).codeword


def test_codes_of_users_and_codes_without_an_encoder():
    with temporarily():

        @construction
        def plain(c, n, t=0):
            return [ordered(c), sum(a * b for a, b in zip(c, c[::-1])) < n]  # it is not linear

        assert_conforms(odd_codecs.Right, plain(n=4), examples=np.uint8(3), timeout=None)
        assert_conforms(GivesCodewords, plain(n=40), "grs:n=30,t=4", examples=3)
        with pytest.raises(AssertionError):
            assert_conforms(odd_codecs.Refuses, "grs:n=30,t=4", examples=3)
        with pytest.raises(InputError, match="does not correct t = 1"):
            assert_conforms(odd_codecs.Right, plain(n=4, t=1))
        document = json.loads(run("vectors", "plain:n=40").stdout)
    assert document["k"] is None and document["encode"] == [] and "definition" in document
    assert any("codeword" in test for test in document["decode"])
