"""The algebraic engine counts compositions. Its bounds are held against every pair of codewords."""

from collections import Counter
from itertools import combinations
from random import Random

import numpy as np
import pytest
from shell import run, run_json
from small_codes import ROOT

from affixcodes.definitions.register import temporarily
from affixcodes.spec import (
    InputError,
    compose,
    compositions,
    construction,
    get_spec,
    parse_word,
    prefix_weights,
    suffix_weights,
)
from affixcodes.verify import certify, minimum_distance
from affixcodes.verify.engines.algebraic import arguments
from affixcodes.verify.engines.algebraic import compositions as counting
from affixcodes.verify.engines.algebraic.lower import Lower
from affixcodes.verify.outcome import Budget

EXAMPLES = ROOT / "docs/examples/finer_models.py"


def random_checks(c, n, seed=0, height=0, modulus=2, rows=3, t=1):
    rng, P, S = Random(seed), prefix_weights(c), suffix_weights(c)
    return [
        [S[j - 1] - P[j - 1] >= min(j, height) for j in range(1, n // 2 + 1)],
        [sum(rng.randrange(modulus) * bit for bit in c) % modulus == 0 for _ in range(rows)],
    ]


with temporarily():  # else every later `design` would try to certify this code
    checked = construction(random_checks)


def unshared(a, b):
    ours, theirs = (Counter(compositions(compose(word))) for word in (a, b))
    return (ours - theirs).total()


def proven(code, model="edit"):
    """What the exhaustive searches alone prove of δ."""
    lower, d = Lower(code, model), 0
    while d <= code.n // 2 and lower.prove(d, 2**30, Budget(60)):
        d += 1
    return d


def random_codes(count):
    """Each with its true δ."""
    rng = Random(0)
    while count:
        modulus, n = rng.choice([2, 2, 3, 5]), rng.randrange(10, 13)
        rows = rng.randrange(3, 7) if modulus == 2 else rng.randrange(2, 4)
        keys = {"seed": rng.randrange(99), "height": rng.choice([0, 0, 2, 3])}
        try:
            code = checked(n=n, modulus=modulus, rows=rows, **keys)
            readouts = [Counter(compositions(compose(word))) for word in code.codewords()]
        except InputError:
            continue
        if len(readouts) > 1:
            count -= 1
            yield code, min((X - Y).total() for X, Y in combinations(readouts, 2))


@pytest.mark.slow
def test_the_bound_is_sound_and_often_beats_the_bad_sizes():
    bounds = [(proven(code, "size"), proven(code), truth) for code, truth in random_codes(24)]
    assert all(by_sizes <= bound <= truth for by_sizes, bound, truth in bounds)
    assert sum(by_sizes < bound == truth for by_sizes, bound, truth in bounds) >= 2


def without_crossings(self, cells, values):
    return ((values != 0) & (self.places[cells] >= 0)).all(axis=1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("owner", "name", "fault"),
    [
        (counting.CompositionProblem, "_costs_twice", without_crossings),
        (arguments, "crossing_heights", lambda n, least: np.maximum(least, 1) + 1),
        (counting.CompositionProblem, "_shapes", lambda self, cost: [(-(-cost // 2), 0, False)]),
    ],
)
def test_planted_faults_overstate_the_bound(owner, name, fault, monkeypatch):
    monkeypatch.setattr(owner, name, fault)
    assert any(proven(code) > truth for code, truth in random_codes(200))


def test_parities_count_the_compositions_of_close_pairs_above_height_1():
    """Every pair with heights of at least 2 whose odd differences overstate δ is far apart."""
    words = np.array(list(checked(n=16, height=2, rows=0).codewords()))[:, 0]
    P, S = words.cumsum(axis=1), words[:, ::-1].cumsum(axis=1)
    least = counting.exact_below(np.full(6, 2))
    for i in range(len(words)):
        same = P[:, -1] == P[i, -1]
        Q, T = P[same], S[same]
        shared = np.maximum(1 * (P[i] == Q) + (S[i] == T), 1 * (S[i] == Q) + (P[i] == T))
        delta, odd = (2 - shared).sum(axis=1), ((Q - P[i]) % 2).sum(axis=1)
        assert (delta >= np.minimum(2 * odd, least)).all()


@pytest.mark.parametrize("model", ["edit", "deletion", "mass-reducing"])
@pytest.mark.parametrize("name", ["mirror:n=14,t=1", "grs:n=13,t=1", "systematic:n1=5,t=1"])
def test_every_engine_gives_the_distance_of_the_model(name, model):
    engines = ("enumerate", "algebraic")
    found = {minimum_distance(name, model=model, engine=engine).exact for engine in engines}
    assert len(found) == 1
    if model != "mass-reducing" and get_spec(name).params.size < 200:
        pairs = combinations(get_spec(name).codewords(), 2)
        assert found == {min(unshared(a, b) for a, b in pairs)}


@pytest.mark.parametrize("name", ["ordered:n=64", "mirror:n=255,t=2", "mirror:n=128,t=3"])
def test_long_codes_get_an_exact_distance(name):
    found = run_json("distance", name, "--model", "deletion")
    assert found["distance"] == unshared(*map(parse_word, found["witness"].values()))
    assert found["distance"] == 2 * (get_spec(name).t + 1)


def test_one_deletion_leaves_an_ordered_string_known():
    run("certify", "ordered:n=64", "-t", 1, "--model", "deletion", "-o", "c.json")
    assert run_json("recheck", "c.json")["confirmed"]
    assert certify("ordered:n=64", 2, model="deletion").verdict == "refuted"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "model", "most"), [("edits", "edit", 4), ("deletions", "deletion", 5)]
)
def test_the_examples_at_length_255(family, model, most):
    command = ["certify", f"{family}:n=255,t=4", "--define", EXAMPLES, "--model", model]
    assert run_json(*command, "-t", most)["verdict"] == "certified"
    assert run_json(*command, "-t", most + 1, status=1)["verdict"] == "refuted"
