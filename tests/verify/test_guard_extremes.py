"""The guard's extreme cases, what it says of its reach, and how it words a finding."""

import ast
import inspect
import json
from itertools import combinations, pairwise, product
from pathlib import Path

import numpy as np
import odd_codecs
import pytest
from shell import run, run_json
from small_codes import ROOT

from affixcodes.spec import DecodingError, compose, get_spec, readout_of
from affixcodes.spec.components.ballots import heights, unfold
from affixcodes.spec.contract import cost
from affixcodes.spec.families import FAMILIES
from affixcodes.spec.model import is_ordered
from affixcodes.spec.names import parse_name, split_name
from affixcodes.verify.guard import Case, assert_conforms, defaults
from affixcodes.verify.guard.cases import conditions, extremes
from affixcodes.verify.guard.cases.batches import readout_in, readouts_of, word_in
from affixcodes.verify.guard.findings.contrast import contrast
from affixcodes.verify.guard.findings.mismatch import Mismatch, expect_rows


def a_codeword(spec):
    return np.array(spec.encode(np.random.default_rng(0).integers(2, size=spec.k)), np.uint8)


@pytest.mark.parametrize("name", ["mirror:n=61,t=3", "lanes:h=2,n=60,t=1"])
def test_extremes_hold_every_pair_and_cost_what_they_say(name):
    spec, pairs = get_spec(name), set()
    word = a_codeword(spec)
    maker = extremes.Extremes(spec, readouts_of(word[None]), np.random.default_rng(0))
    for made in maker.combinations(len(extremes.FORMS) * len(extremes.PLACES), 2**30):
        form, _, spent = made.combination
        alone = 2 if form in extremes.WRONG else 1
        wanted = {"the budget": 2 * spec.t, "one past the budget": 2 * spec.t + 1}.get(spent, alone)
        assert cost(word_in(word), readout_in(made.readout)) == wanted
        pairs.update(combinations(made.combination, 2))
    triples = product(extremes.FORMS, extremes.PLACES, extremes.COSTS)
    assert pairs == {pair for triple in triples for pair in combinations(triple, 2)}


@pytest.mark.parametrize("name", ["mirror:n=81,t=3", "grs:n=24,t=1", "syndrome:n1=20,t=1"])
def test_each_edge_word_breaks_only_its_own_condition(name):
    spec, rng, seen = get_spec(name), np.random.default_rng(0), set()
    for _ in range(3):
        for condition, array in conditions.edge_words(spec, a_codeword(spec), rng):
            word = word_in(array)
            meets_checks = all(checks.holds(word) for checks in spec.structure.checks)
            seen.add(condition)
            if condition in (conditions.ORDER, conditions.END):
                assert meets_checks and word not in spec
            elif condition == conditions.CHECK:
                assert not meets_checks and is_ordered(word[0])
            elif condition == conditions.BITS:
                assert meets_checks and not {*word[0]} <= {0, 1}
            if condition == conditions.ORDER and name.startswith("mirror"):
                assert [y for y in heights(spec.origin_of(word)[0]) if y < 0] == [-1]
            if condition == conditions.END:
                assert min(heights(unfold(word[0]))[: spec.params.component.dimension]) == 0
    assert {conditions.ORDER, conditions.CHECK} <= seen


@pytest.mark.parametrize("family", FAMILIES)
def test_siblings_change_each_key_alone(family):
    names, changed = defaults.codes_of(f"siblings-{family}"), set()
    for a, b in pairwise(dict(split_name(name)[1]) for name in names):
        (key,) = (key for key in a.keys() | b.keys() if a.get(key) != b.get(key))
        changed.add(key)
    keys = set(inspect.signature(type(parse_name(names[0])).resolve).parameters)
    assert changed == keys - ({"t"} if family == "ordered" else set())  # whose t is always 0


def through(change):
    """A right decoder behind a faulty reader, which passes each size's masses through `change`."""

    class Codec(odd_codecs.Right):
        def decode(self, received):
            Y = readout_of(received, self.spec.n)
            Y = tuple(change(Y_j, j, self.spec.n) for j, Y_j in enumerate(Y, 1))
            return self.spec.message(self.spec.decode(Y).codeword)

    return Codec


class FixedBuffer(odd_codecs.Right):
    def decode(self, received):
        return super().decode(received[: 8 * self.spec.n])


class NeverTestsTheOrder(odd_codecs.Right):
    def __init__(self, name):
        super().__init__(name)
        self.lax = get_spec(name)
        walks, middle = self.lax.source.parts

        class HighEnough:
            def __contains__(self, x):
                return heights(x[0])[-1] >= walks.end and x[1] in middle

        self.lax.source = HighEnough()

    def decode(self, received):
        word = self.lax.decode(readout_of(received, self.spec.n)).codeword
        return self.spec.message(word) if word in self.spec else [0] * self.spec.k


READERS = {
    "a count of 8 bits": through(lambda Y_j, j, n: Y_j[: len(Y_j) % 256]),
    "masses that occur twice are merged": through(
        lambda Y_j, j, n: tuple(sorted({*Y_j})) if len(Y_j) > 3 else Y_j
    ),
    "the last size keeps its first two": through(lambda Y_j, j, n: Y_j[:2] if j == n else Y_j),
    "a fixed buffer": FixedBuffer,
    "no test of the order": NeverTestsTheOrder,
}


@pytest.fixture(scope="module")
def vectors():
    return json.loads(run("vectors", "mirror:n=45,t=2").stdout)["decode"]


@pytest.mark.slow
@pytest.mark.parametrize("fault", READERS)
def test_faults_off_the_usual_channel_fail_the_guard_and_the_vectors(fault, vectors, monkeypatch):
    monkeypatch.setattr("affixcodes.verify.guard.runner.SHRINK_SECONDS", 0)
    name, codec = "mirror:n=45,t=2", READERS[fault]("mirror:n=45,t=2")
    with pytest.raises(AssertionError, match="differs from the spec"):
        assert_conforms(READERS[fault], name, examples=20)

    def passes(test):
        try:
            return "".join(map(str, codec.decode(test["received"]))) == test.get("message")
        except DecodingError as refusal:
            return refusal.reason == test.get("refused")

    assert not all(map(passes, reversed(vectors)))


@pytest.mark.slow
def test_a_table_shared_between_codes_is_found():
    Path("shared.py").write_text(
        "from odd_codecs import Right\n"
        "class Codec(Right):\n"
        "    def __init__(self, name):\n"
        "        Codec.spec = Right(name).spec\n"
    )
    options = ["--candidate", "shared:Codec", "--only", "siblings-ordered", "-o", "f.json"]
    assert "only after earlier calls" in run("guard", *options, status=1).stdout
    run("guard", "--replay", "f.json", *options[:2], status=1)


def test_a_pass_is_one_screen_and_says_what_it_left_out():
    lines = run("guard", "--only", "siblings-mirror", "--only", "threads").stdout.splitlines()
    text = " ".join(" ".join(lines).split())
    assert len(lines) <= 24 and max(map(len, lines)) <= 100
    assert "n = 100 to 102; h = 1; t = 2 to 4" in text and "2 keys of mirror" in text
    assert "Not covered: - other codes" in text and "scope" not in text
    assert "scope" in run("guard", "--only", "threads", "--all").stdout
    result = run_json("guard", "--only", "threads")
    assert [check["code"] for check in result["checks"]] == ["threads"]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--only", "corupt"], "Did you mean 'corrupt'"),
        (["--only", "mirror:n=77,t=1"], "name a code without --only"),
        (["--only", "bch", "--program", "true"], "built-in library"),
        (["ordered:n=3", "--only", "bch"], "give no code"),
    ],
)
def test_a_part_that_cannot_be_run_is_refused(options, said):
    assert said in run("guard", *options, status=2).stderr


def test_a_finding_leaves_out_what_agrees():
    with pytest.raises(AssertionError) as failure:
        assert_conforms(odd_codecs.Refuses, "mirror:n=100,t=2", examples=3)
    lines = str(failure.value).splitlines()
    assert "damage: 0 wrong sizes and 1 erased, so 2e + f = 1; the budget is 4" in lines
    assert [line.split(", ")[-1] for line in lines if line.startswith("size")] == ["erased"]


def test_the_first_difference_is_marked():
    a, b = {"message": "0" * 99, "corrected": [2]}, {"message": "0" * 70 + "1" * 29}
    expected, returned, place = contrast(a, b | {"corrected": [2]})
    assert (expected, place) == (
        f"message …{'0' * 28}[0]{'0' * 28}",
        "message: bit 71 (29 of 99 differ)",
    )
    assert "[1]" in returned
    strings = np.eye(1000, 8, -700, np.uint8)
    with pytest.raises(Mismatch) as failure:
        expect_rows(np.arange(1000) == 701, np.zeros(1000, bool), "check", string=strings)
    assert failure.value.asked == {
        "call": "check",
        "row": "701 of 1,000",
        "string": [0, 1, *[0] * 6],
    }
    assert failure.value.contrast == ("False", "True", "")


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/stored/vectors-*")), ids=lambda p: p.stem)
def test_stored_vectors_are_still_right(path):
    document = json.loads(path.read_text())
    for test in document["decode"]:
        received = test.pop("received")
        expected = Case(document["code"], tuple(map(tuple, received))).expected()
        # A code may gain an encoder, and then its answers have a message too.
        if "codeword" in test and "message" not in test:
            spec = get_spec(document["code"])
            word = spec.decode(readout_of(received, spec.n)).codeword
            assert cost(word, compose([[*map(int, test["codeword"])]])) == 0
        else:
            assert expected == test


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "codec"), [("batch", "DirtyAfterARefusal"), ("run", "TiresOut")])
def test_findings_of_the_last_release_replay(kind, codec):
    path = ROOT / f"tests/stored/finding-0.2.0-{kind}.json"
    run("guard", "--replay", path, "--candidate", f"odd_codecs:{codec}", status=1)


def test_each_package_of_the_guard_imports_only_earlier_ones():
    packages = ["cases", "codecs", "findings", "checks", "parts"]
    for i, package in enumerate(packages):
        for path in (ROOT / "verify/guard" / package).glob("*.py"):
            nodes = (
                n for n in ast.walk(ast.parse(path.read_text())) if isinstance(n, ast.ImportFrom)
            )
            used = {(node.module or "").split(".")[0] for node in nodes if node.level == 2}
            assert used <= {*packages[:i]}, path
