"""`certify --mix`, against a brute force over all pairs of sets that uses the spec alone."""

import json
from collections import Counter
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
from shell import run, run_json

from affixcodes.spec import InputError, compose, parse_word
from affixcodes.spec.error_models import ERROR_MODELS
from affixcodes.spec.model import compositions
from affixcodes.verify import Codebook, certify
from affixcodes.verify.engines.enumeration import mixtures


def least_errors(X, Y, model):
    """From the definitions, for readouts that may hold different numbers of compositions."""
    if len(X[0]) == len(Y[0]):
        return ERROR_MODELS[model].radius(X, Y)
    ours, theirs = Counter(compositions(X)), Counter(compositions(Y))
    unshared = max((ours - theirs).total(), (theirs - ours).total())
    by_model = {"size": (len(X) + 1) // 2, "edit": (unshared + 1) // 2, "deletion": unshared}
    return by_model.get(model, 10**6)


def breaking_point(words, mix, model):
    sets = [members for size in range(1, mix + 1) for members in combinations(words, size)]
    readouts = [compose([c for word in members for c in word]) for members in sets]
    return min(least_errors(X, Y, model) for X, Y in combinations(readouts, 2))


def random_book(seed, count, h, n):
    words = np.random.default_rng(seed).integers(2, size=(count, h, n))
    return np.unique(words, axis=0)


@pytest.mark.parametrize("model", ERROR_MODELS)
@pytest.mark.parametrize(
    ("count", "h", "n", "mix"), [(7, 1, 9, 2), (6, 1, 12, 3), (5, 2, 6, 2), (2, 1, 5, 4)]
)
def test_both_sides_of_the_breaking_point(count, h, n, mix, model):
    for seed in range(4):
        words = random_book(seed, count, h, n)
        t = breaking_point(words.tolist(), mix, model)
        assert certify(Codebook(words), t, model=model, mix=mix).verdict == "refuted"
        assert not t or certify(Codebook(words), t - 1, model=model, mix=mix).verdict == "certified"


def crossed(rng, n, strings, spoiled):
    """Strings x_i y_i and x_i y_(i+1), with halves of one weight: the two sets share a readout.

    Each spoiled place then swaps a 01 of the first string, which changes two sizes.
    """
    half = np.arange(n // 2) % 2
    x, y = ([rng.permutation(half) for _ in range(strings)] for _ in range(2))
    words = np.array(
        [[*x[i], *y[(i + shift) % strings]] for shift in (0, 1) for i in range(strings)]
    )
    for place in np.flatnonzero(words[0, :-1] < words[0, 1:])[: 2 * spoiled : 2]:
        words[0, place : place + 2] = 1, 0
    return words


@pytest.mark.parametrize(("mix", "spoiled"), [*product((2, 3), (0, 1, 2))])
@pytest.mark.parametrize("sort_cost", [1, 10])
def test_sets_hidden_among_other_words_are_found(mix, spoiled, sort_cost, monkeypatch):
    monkeypatch.setattr(mixtures, "_SORT_COST", sort_cost)
    rng = np.random.default_rng(mix + spoiled)
    planted = crossed(rng, 96, mix, spoiled)
    book = Codebook(rng.permutation([*planted, *rng.integers(2, size=(40, 96))]))
    found = certify(book, spoiled, mix=mix)
    assert {*parse_word(f"{found.witness['a']} {found.witness['b']}")} == {*map(tuple, planted)}
    assert certify(book, spoiled, mix=mix - 1).verdict == "certified"
    assert not spoiled or certify(book, spoiled - 1, mix=mix).verdict == "certified"


@pytest.mark.parametrize("model", ["size", "deletion"])
def test_words_that_agree_at_most_sizes(model, monkeypatch):
    """Many sets share each key here, so the sizes that are left are split again."""
    monkeypatch.setattr(mixtures, "_SORT_COST", 1)
    for seed in range(6):
        blocks = (np.random.default_rng(seed).random((9, 14)) < 0.25).astype(int)
        words = np.unique(np.stack([blocks, 1 - blocks], axis=2).reshape(9, 1, 28), axis=0)
        t = breaking_point(words.tolist(), 2, model)
        assert certify(Codebook(words), t, model=model, mix=2).verdict == "refuted"
        assert not t or certify(Codebook(words), t - 1, model=model, mix=2).verdict == "certified"


def test_all_sets_are_listed():
    for count, size in ((4, 2), (9, 3), (10, 5)):
        listed = sorted(map(tuple, mixtures.all_sets(count, size).tolist()))
        assert listed == [*combinations(range(count), size)]


def test_too_many_sets_are_undecided_unless_the_first_words_hold_a_witness(monkeypatch):
    monkeypatch.setattr(mixtures, "MAX_SETS", 45)
    rng = np.random.default_rng(0)
    planted, others = crossed(rng, 64, 2, 0), rng.integers(2, size=(20, 64))
    assert certify(Codebook([*planted, *others]), 0, mix=2).verdict == "refuted"
    late = certify(Codebook([*others, *planted]), 0, mix=2)
    assert late.verdict == "undecided" and "among the first 10 codewords" in late.note
    assert certify(Codebook(others), 0, mix=2, timeout=0).verdict == "undecided"
    assert certify("mirror:n=255,t=4", mix=2).verdict == "undecided"


@pytest.mark.parametrize("mix", [0, -1, 1.5, True, "2"])
def test_bad_values_of_mix(mix):
    with pytest.raises(InputError, match="mix"):
        certify("mirror:n=8,t=1", mix=mix)


def test_options_that_cannot_check_mixtures_are_refused():
    for options in (["--engine", "z3"], ["--engine", "algebraic"], ["--shards", 2]):
        assert "mix" in run("certify", "mirror:n=8,t=1", "--mix", 2, *options, status=2).output


def write_book(words):
    Path("book.txt").write_text("".join("".join(map(str, word)) + "\n" for word in words))


@pytest.fixture
def certificates():
    rng = np.random.default_rng(1)
    write_book([*crossed(rng, 40, 2, 1), *rng.integers(2, size=(4, 40))])
    for t in (0, 1):
        run("certify", "--codebook", "book.txt", "-t", t, "--mix", 2, "-o", f"{t}.json", status=t)
    return [json.loads(Path(f"{t}.json").read_text()) for t in (0, 1)]


def test_recheck_takes_both_verdicts(certificates):
    assert certificates[0]["cases"] == 36 * 35 // 2  # 8 single words and 28 pairs
    for t, verdict in enumerate(("certified", "refuted")):
        assert run_json("recheck", f"{t}.json")["verdict"] == verdict
    assert "mixtures" in run("recheck", "0.json", "--coq", status=3).output


def test_an_edited_certificate_is_rejected(certificates):
    holds, fails = certificates
    first, second = fails["witness"]["a"].split()

    def asking(certificate, mix, t):
        scope = certificate["scope"].replace("1 to 2", f"1 to {mix}")
        scope = scope.replace(f"t ≤ {certificate['t']}", f"t ≤ {t}")
        return certificate | {"mix": mix, "t": t, "scope": scope}

    for edited in (
        asking(holds, 2, 1),
        asking(holds, 3, 0),
        asking(fails, 1, 1),
        asking(fails, 2, 0),
        holds | {"method": "algebraic, exhaustive search for light differences"},
        {key: value for key, value in fails.items() if key != "mix"},
        fails | {"witness": fails["witness"] | {"b": f"{second} {first}"}},
        fails | {"witness": fails["witness"] | {"b": f"{first} {first}"}},
    ):
        Path("edited.json").write_text(json.dumps(edited))
        run("recheck", "edited.json", status=1)
