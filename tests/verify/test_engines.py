from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from shell import run, run_json
from small_codes import SMALL
from solver_checks import agrees_on_both_sides, breaking_radius, models_are_the_codewords, models_of

from affixcodes.spec import InputError, compose, distance, get_spec, parse_word, readout_of
from affixcodes.spec.error_models import ERROR_MODELS
from affixcodes.verify import Codebook, certify, minimum_distance
from affixcodes.verify.engines.enumeration import pairs
from affixcodes.verify.engines.smt.exact import ExactQuery
from affixcodes.verify.engines.smt.relaxations import relaxations
from affixcodes.verify.engines.smt.solvers import solve
from affixcodes.verify.outcome import Budget
from affixcodes.verify.targets import as_word


def random_codebook(count, h, n, seed):
    words = np.random.default_rng(seed).integers(2, size=(count, h, n), dtype=np.uint8)
    return Codebook(np.unique(words, axis=0))


def true_distance(words):
    return min(distance(*pair) for pair in combinations(map(compose, words), 2))


@pytest.mark.parametrize(
    ("name", "d"),
    [
        ("grs:n=16,t=1", 4),
        ("unary:n1=3,t=1", 25),
        ("unary:n1=6,t=1", 31),
        ("systematic:n1=7,t=1", 8),
        ("systematic:n1=11,t=2", 18),
    ],
)
def test_known_distances(name, d):
    found = minimum_distance(name, engine="enumerate")
    assert found.exact == d == distance(*(compose(parse_word(found.witness[key])) for key in "ab"))


@pytest.mark.parametrize("name", SMALL)
def test_the_models_of_an_encoding_are_the_codewords(name):
    assert models_are_the_codewords(name)


def test_the_models_of_a_codebook_are_its_words():
    codebook = random_codebook(9, 2, 4, 0)
    assert models_of(codebook) == set(map(as_word, codebook.words))


def _slow_for_z3(name, engine):
    slow = engine == "z3" and name.startswith(("interleaved:h=1,k=25", "interleaved:h=2,k=22"))
    return pytest.param(name, engine, marks=[pytest.mark.slow] * slow)


@pytest.mark.parametrize(
    ("name", "engine"), [_slow_for_z3(name, e) for name in SMALL for e in ("enumerate", "z3")]
)
def test_engines_agree_on_both_sides_of_the_true_radius(name, engine):
    assert agrees_on_both_sides(name, engine)


@pytest.mark.parametrize("name", SMALL)
def test_a_relaxation_admits_the_closest_pair(name):
    """Otherwise its `unsat` would certify too much."""
    code = get_spec(name)
    cases = relaxations(code.params, true_distance(code.codewords()))
    assert cases is None or "sat" in [
        solve(case.formula.text(), Budget(60)).status for case in cases
    ]


@pytest.mark.parametrize("name", ["grs:n=12,t=1", "mirror:n=9,t=1", "interleaved:h=2,k=3"])
def test_the_exact_query_alone_finds_the_distance(name):
    d = true_distance(get_spec(name).codewords())
    answers = [
        solve(ExactQuery(get_spec(name), limit, "size").text(), Budget(60)) for limit in (d - 1, d)
    ]
    assert [answer.status for answer in answers] == ["unsat", "sat"]
    assert minimum_distance(name, engine="z3").exact == d


@pytest.mark.parametrize("model", ERROR_MODELS)
@pytest.mark.parametrize("engine", ["enumerate", "z3"])
def test_finer_models(model, engine):
    assert agrees_on_both_sides("systematic:n1=4,t=1", engine, model)
    for seed in range(12 if engine == "z3" else 150):
        codebook = random_codebook(3, 1 + seed % 3, 5, seed)
        radius = breaking_radius(map(as_word, codebook.words), model)
        assert certify(codebook, radius, engine=engine, model=model).verdict == "refuted"
        assert (
            not radius
            or certify(codebook, radius - 1, engine=engine, model=model).verdict == "certified"
        )


@pytest.mark.parametrize(("h", "n"), [(1, 9), (1, 14), (1, 21), (1, 70), (1, 130), (2, 9), (3, 12)])
def test_pigeonhole_search_equals_all_pairs(monkeypatch, h, n):
    monkeypatch.setattr(pairs, "_SORT_COST", 0)  # so that even small codebooks are indexed
    for seed in range(8):
        words = random_codebook(40, h, n, seed).words.copy()
        words[0] = words[-1]
        for at in np.random.default_rng(seed).integers(n - 1, size=1 + seed // 2):
            words[0, 0, at : at + 2] = 1 - words[0, 0, at : at + 2]
        words = np.unique(words, axis=0)
        d, search = true_distance(map(as_word, words)), pairs.PairSearch(words, "size", Budget(60))
        assert minimum_distance(Codebook(words)).exact == d
        assert d == 0 or search.any_within(d - 1) is None
        assert any(search.any_within(d, shard, 5) for shard in range(5))


def test_a_string_and_its_reversal_are_at_distance_0():
    codebook = Codebook([[0, 0, 1, 1], [1, 1, 1, 1], [1, 1, 0, 0]])
    for engine in ("enumerate", "z3"):
        assert minimum_distance(codebook, engine=engine).exact == 0
        assert certify(codebook, 0, engine=engine).verdict == "refuted"


@pytest.mark.parametrize(
    "name",
    [
        "systematic:n1=239,t=1",
        "systematic:n1=39,t=2",
        "grs:n=32,t=1",
        "syndrome:n1=512,n2=511,t=1",
        "interleaved:h=3,k=32,t=1",
        "interleaved:h=3,k=33",
    ],
)
def test_codes_too_large_to_list(name):
    assert certify(name).method.startswith("algebraic, ")
    assert certify(name, engine="z3").method == "z3, sound relaxation"
    refused = certify(name, engine="enumerate")
    assert refused.verdict == "undecided" and "--engine z3" in refused.note


def test_a_real_witness_among_more_than_2_to_the_40_codewords():
    code, outcome = get_spec("mirror:n=64,t=1"), certify("mirror:n=64,t=1", 2)
    assert code.params.size > 2**40 and outcome.verdict == "refuted"
    a, b = (parse_word(outcome.witness[key]) for key in "ab")
    Y = readout_of(outcome.witness["received"], 64)
    assert a != b and all(word in code and distance(compose(word), Y) <= 2 for word in (a, b))


def test_time_outs_hold_across_queries():
    for _ in range(2):
        assert certify("mirror:n=255,t=4", engine="z3", timeout=0.7).verdict == "undecided"
    assert (
        "no answer within" in certify("systematic:n1=3000,t=10", engine="z3", timeout=0.3).note
    )  # while writing
    assert minimum_distance("interleaved:h=4,k=800000", engine="z3").upper is None
    found = minimum_distance("mirror:n=255,t=4", engine="z3", timeout=1.5)
    assert found.exact is None and found.lower <= 9 <= found.upper
    assert certify("mirror:n=40,t=1", engine="z3").verdict == "certified"


def test_edges():
    assert certify("grs:n=5,t=2", 10**9).verdict == "certified"  # it has one codeword
    assert certify("ordered:n=3", 10**9, engine="z3", model="deletion").verdict == "refuted"
    for call, cause in [
        (lambda: minimum_distance("grs:n=5,t=2"), "single codeword"),
        (lambda: certify(Codebook([[0], [1]])), "give t"),
        (lambda: certify("ordered:n=3", -1), "negative"),
        (lambda: Codebook([[0, 1], [0, 1]]), "codeword 2 repeats codeword 1"),
        (lambda: Codebook([[0, 2]]), "0s and 1s"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()


@pytest.mark.parametrize("engine", ["enumerate", "algebraic", "z3"])
def test_numbers_mean_their_value(engine):
    assert certify("mirror:n=12,t=1", np.uint8(128), engine=engine).verdict == "refuted"
    outcome = certify("mirror:n=12,t=1", np.True_, engine=engine, timeout=None)
    assert outcome.verdict == "certified" and "t ≤ 1 errors" in outcome.scope


@pytest.mark.parametrize(
    "arguments",
    [
        {"t": 1.5},
        {"t": "1"},
        {"timeout": "3"},
        {"timeout": float("nan")},
        {"model": ["size"]},
        {"engine": ["z3"]},
        {"progress": 1},
    ],
)
def test_anything_else_is_refused(arguments):
    with pytest.raises(InputError):
        certify("mirror:n=12,t=1", **arguments)


def test_a_codebook_holds_only_bits():
    for words in (["01", "10"], [["0", "1"]], [[0, 0.5]], [[0, 257]], [[0, 1j]], [[0, None]]):
        with pytest.raises(InputError):
            Codebook(words)
    codebook = Codebook(np.array([[0.0, 1.0], [1.0, 1.0]]))
    assert [[False, True]] in codebook and np.array([[256, 1]]) not in codebook


def test_what_was_read_is_shown_and_a_single_word_is_named():
    Path("one.txt").write_text("00110111\n")
    question = "certify", "--codebook", "one.txt", "-t", 3
    assert "1 word, of 1 string of length 8" in run(*question).stdout
    for more in ([], ["--engine", "z3"], ["--shards", 1, "--workers", 1]):
        assert "single codeword" in run_json(*question, *more, "-o", "c.json")["note"]
        assert (
            "single codeword"
            in run_json("recheck", "c.json", *question[1:3])["entries"][0]["reason"]
        )
    Path("two.txt").write_text("0011\n0111\n")
    assert "2 words, of 1 string of length 4" in run("distance", "--codebook", "two.txt").stdout
