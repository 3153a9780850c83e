"""The algebraic engine on its own, without the enumeration that takes over where it gives up."""

import json
from dataclasses import replace
from itertools import islice, product
from pathlib import Path

import numpy as np
import pytest
from shell import run, run_json
from small_codes import SMALL
from solver_checks import agrees_on_both_sides, breaking_radius

from affixcodes.spec import (
    compose,
    construction,
    distance,
    get_spec,
    ordered,
    parse_word,
    prefix_weights,
)
from affixcodes.spec.error_models import ERROR_MODELS
from affixcodes.verify import certify, minimum_distance
from affixcodes.verify.engines.algebraic import arguments, engine, search, theorems
from affixcodes.verify.engines.algebraic.lower import MIXED, SEARCH, THEOREM, Lower
from affixcodes.verify.engines.algebraic.problems import Problem, in_words
from affixcodes.verify.engines.engine import Proof
from affixcodes.verify.outcome import Budget

# Codes on which the bound is reached, or nearly: between them they use every argument.
TIGHT = [
    "grs:n=16,t=1",
    "grs:n=17,t=1",
    "grs:n=13,t=1,p=13,alpha=5/1/9/0/3/12/7/2/11/4/8/6/10",
    "mirror:n=16,t=1",
    "mirror:n=17,t=1",
    "mirror:n=20,t=2",
    "mirror:n=21,t=2",
    "ordered:n=2",
    "syndrome:n1=10,t=1",
    "syndrome:n1=11,t=1",
    "systematic:n1=11,t=1",
    "systematic:n1=2,t=1",
    "lanes:h=1,n=31,t=1",
    "lanes:h=1,n=12",
    "unary:n1=6,t=1",
    "unary:n1=5,t=1,p=5",
    "interleaved:h=1,k=6",
    "interleaved:h=1,k=7",
]


def proven(code):
    """The best lower bound on the distance, by theorem or by search."""
    lower = Lower(code)
    d = lower.by_theorem()
    while d <= code.n and lower.prove(d, 2**22, Budget(60)):
        d += 1
    return d


def true_distance(code):
    return minimum_distance(code, engine="enumerate").exact


@pytest.mark.parametrize("name", [n for n in SMALL + TIGHT if get_spec(n).params.size > 1])
def test_the_lower_bound_lies_between_the_promise_and_the_truth(name):
    code = get_spec(name)
    assert 2 * code.t + 1 <= proven(code) <= true_distance(code)


@pytest.mark.parametrize("name", SMALL)
def test_it_agrees_with_all_pairs_on_both_sides_of_the_radius(name):
    assert agrees_on_both_sides(name, "algebraic")


@pytest.mark.parametrize("model", ERROR_MODELS)
@pytest.mark.parametrize("name", ["mirror:n=8,t=1", "grs:n=13,t=1", "systematic:n1=5,t=1"])
def test_finer_models(name, model):
    code, budget = get_spec(name), Budget(60)
    radius = breaking_radius(code.codewords(), model)
    assert isinstance(engine.Algebraic().decide(code, 2 * code.t, model, budget), Proof)
    assert certify(code, radius, engine="algebraic", model=model).verdict == "refuted"
    assert certify(code, radius - 1, engine="algebraic", model=model).verdict == "certified"


def random_problem(rng, n, moduli):
    """For one string: cell j holds the places j and n − j, which are one in the middle."""
    columns = rng.integers(np.array(moduli), size=(n + 1, len(moduli)))
    places = np.array([(j, n - j if 2 * j < n else -1) for j in range(1, n // 2 + 1)])
    own = columns[places]
    if set(moduli) == {2}:
        return Problem(places, in_words(own), np.zeros(1, int), True, n % 2 == 0), columns
    return Problem(places, own, np.array(moduli), True, n % 2 == 0), columns


def every_difference(n, binary):
    if binary:
        return np.pad(np.array(list(product((0, 1), repeat=n - 1))), ((0, 0), (1, 1)))
    paths = np.array(list(product((-1, 0, 1), repeat=n))).cumsum(axis=1)
    return np.pad(paths[paths[:, -1] == 0], ((0, 0), (1, 0)))


@pytest.mark.parametrize("moduli", [[2] * 5, [7, 7], [4, 3, 2], [3] * 3, [101]])
@pytest.mark.parametrize("n", [9, 10])
def test_the_search_finds_every_difference_and_no_other(n, moduli, monkeypatch):
    monkeypatch.setattr(search, "_MOST_FOUND", 10**4)
    monkeypatch.setattr(search, "_MOST_STORED", 60 if n == 9 else 10**6)  # uneven halves too
    problem, columns = random_problem(np.random.default_rng(n), n, moduli)
    paths = every_difference(n, problem.binary)
    paths = paths[~(paths @ columns % moduli).any(axis=1)]
    costs = ((paths != 0) | (paths[:, ::-1] != 0)).sum(axis=1)

    def unsigned(path):
        return max(tuple(path), tuple(-value for value in path))

    for cost in range(1, n):
        shares = [search.Share(shard, 3, 1) for shard in range(3)]
        found = [d for s in shares for d in search.light_differences(problem, cost, Budget(60), s)]
        as_paths = {unsigned([d.get(j, 0) for j in range(n + 1)]) for d in found}
        assert as_paths == set(map(unsigned, paths[costs == cost].tolist()))


def test_checks_beyond_a_key_still_count():
    problem, _ = random_problem(np.random.default_rng(0), 12, [2**31 - 1] * 2)
    problem.columns[..., 0] = 0
    assert not any(list(search.light_differences(problem, cost, Budget(60))) for cost in (3, 4, 6))


def _plus_one(function):
    return lambda *args: function(*args) + 1


def _forgetting(keep):
    items = Problem.items
    return lambda *args: (found := items(*args)).only(keep(found))


FAULTS = {
    "a BCH distance one too high": (theorems._Bch, "distance", _plus_one(theorems._Bch.distance)),
    "a GRS distance too high": (theorems._Grs, "distance", lambda self: self.count + 3),
    "a stretch too long": (arguments, "_least_stretch", lambda code, cells: 9),
    "one more cell than needed": (arguments, "_fewest", _plus_one(arguments._fewest)),
    "no cell with both values": (Problem, "items", _forgetting(lambda i: ~i.values.all(axis=1))),
    "no middle size": (Problem, "level", lambda self, c: None if c % 2 else (c // 2, False)),
    "unequal weights ignored": (arguments, "Argument", lambda *a, **k: _Argument(*a[:2])),
    "keys not negated": (search, "_keys", lambda i: (lambda k, _, l: (k, k, l))(*_keys(i))),
    "every bit fixed": (arguments, "_settled", lambda code, equal: iter([code.n // 2] * 2)),
}
_Argument, _keys = arguments.Argument, search._keys


@pytest.fixture(scope="module")
def distances():
    return {name: true_distance(name) for name in [*TIGHT, "unary:n1=3,t=1", "grs:n=11,t=1"]}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_seeded_fault_passes_the_true_distance(fault, distances, monkeypatch):
    monkeypatch.setattr(*FAULTS[fault])
    assert any(proven(get_spec(name)) > d for name, d in distances.items())


@pytest.mark.parametrize(
    ("name", "method", "cited"),
    [
        ("mirror:n=255,t=4", SEARCH, "mirror-order"),
        ("grs:n=32,t=2", SEARCH, "proposition-2"),
        ("mirror:n=2001,t=20", THEOREM, "bch-bound"),
        ("syndrome:n1=512,n2=511,t=11", THEOREM, "section-ii-grs"),
        ("unary:n1=60,t=4", THEOREM, "section-ii-grs"),
        ("lanes:h=4,n=1024,t=4", THEOREM, "lanes-reduction"),
        ("interleaved:h=3,k=1023,t=4", THEOREM, "theorem-13-reduction"),
        ("systematic:n1=100,t=6,component=concatenated", THEOREM, "lemma-4-distance"),
    ],
)
def test_real_lengths_are_certified_and_rechecked(name, method, cited):
    found = run_json("certify", name, "-o", "c.json")
    assert (found["verdict"], found["method"]) == ("certified", method)
    assert cited in found["assumptions"]
    run("recheck", "c.json")


def test_every_cited_claim_exists():
    from affixcodes.spec.claims import CLAIMS

    plans = [plan for name in SMALL + TIGHT for plan in Lower(get_spec(name)).plans(2)]
    assert {claim for plan in plans for claim in plan.assumptions} <= CLAIMS.keys()


@pytest.mark.parametrize(
    "edit",
    [
        {"assumptions": []},
        {"method": MIXED},
        {"note": "Also holds for every n."},
        {"cases": 5},
        {"t": 5, "scope": "t ≤ 5"},
    ],
)
def test_an_edited_certificate_is_rejected(edit):
    run("certify", "mirror:n=255,t=4", "-o", "c.json")
    stored = json.loads(Path("c.json").read_text())
    if "scope" in edit:
        edit = edit | {"scope": stored["scope"].replace("t ≤ 4", edit["scope"])}
    Path("c.json").write_text(json.dumps(stored | edit))
    run("recheck", "c.json", status=1)


@pytest.mark.parametrize(
    ("name", "d"),
    [("systematic:n1=239,t=1", 6), ("mirror:n=255,t=4", 10), ("mirror:n=64,t=2", 5)],
)
def test_distances_at_real_lengths(name, d):
    found, code = minimum_distance(name), get_spec(name)
    a, b = (parse_word(found.witness[key]) for key in "ab")
    assert found.exact == d == distance(compose(a), compose(b)) and a in code and b in code


@pytest.mark.parametrize("name", ["lanes:h=2,n=512,t=2", "lanes:h=3,n=601,t=1"])
def test_two_lanes_can_hide_each_other_at_the_far_sizes(name):
    assert minimum_distance(name).exact == 2 * get_spec(name).t + 1


@pytest.mark.parametrize(
    ("name", "ratio"), [("unary:n1=30,t=2", 1.2), ("interleaved:h=2,k=64,t=1", 2)]
)
def test_built_pairs_come_close_to_the_lower_bound(name, ratio):
    attempt = engine.Attempt(get_spec(name), "size", Budget(60))
    cases = [(case, 1) for case in attempt.lower.arguments[0].cases]
    list(islice(attempt.closest.steps(cases, attempt.budget), 80))
    assert attempt.closest.score <= ratio * proven(attempt.code)


def test_a_side_condition_that_fails_gives_no_verdict():
    params = get_spec("grs:n=40,t=1").params
    code = type(get_spec(params.name))(replace(params, alpha=(1, 1, *params.alpha[2:])))
    outcome = certify(code, engine="algebraic")
    assert outcome.verdict != "certified"
    assert outcome.verdict == "refuted" or "distinct points" in outcome.note


@construction
def residues(c, n, m, t=1):
    P = prefix_weights(c)
    moment = sum(j * weight for j, weight in enumerate(P))
    return [ordered(c), sum(P) % 3 == 1, moment % m == 0, c[0] * c[1] == 0]


@pytest.mark.parametrize(("n", "m"), [(12, 4), (13, 6), (14, 14), (15, 9)])
def test_conditions_with_several_moduli(n, m):
    code = residues(n=n, m=m)
    assert proven(code) == true_distance(code)


def test_a_long_code_without_an_encoder():
    found = minimum_distance(residues(n=200, m=400))
    assert (found.exact, found.method) == (4, SEARCH)


@pytest.mark.slow
def test_shards_search_and_resume():
    question = ["certify", "mirror:n=101,t=3", "--engine", "algebraic", "--shards", 3]
    question += ["--workers", 1, "--results", "r.jsonl"]
    assert run_json(*question)["method"] == SEARCH
    assert "3 of 3 shards" in run_json(*question, "-o", "c.json")["note"]
    run("recheck", "c.json")
    assert run_json(*question, "-t", 4, status=1)["verdict"] == "refuted"


def test_an_open_question_says_what_is_proven(monkeypatch):
    monkeypatch.setattr(engine, "_patience", lambda code, budget: 0)
    outcome = certify("systematic:n1=239,t=1", 3, engine="algebraic", model="edit")
    assert outcome.verdict == "undecided" and "t ≤ 2 is proven" in outcome.note
