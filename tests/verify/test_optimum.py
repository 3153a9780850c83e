"""`optimum`: its fast parts beside the spec, its codes beside `certify`, and its bounds."""

import time
from itertools import combinations, product
from math import comb, log2
from pathlib import Path

import numpy as np
import pytest
from shell import run, run_json
from small_codes import ROOT

from affixcodes.definitions.counting.cosets import parity_coset_sizes
from affixcodes.spec import compose, get_spec
from affixcodes.spec.claims import CLAIMS
from affixcodes.spec.claims import bounds as claims
from affixcodes.spec.claims.claim import Level
from affixcodes.spec.components.ballots import OrderedStrings
from affixcodes.spec.error_models import ERROR_MODELS
from affixcodes.verify import Codebook, certify
from affixcodes.verify.explore.optimum import bounds, listed, matrices, search
from affixcodes.verify.explore.optimum.best_known import entries
from affixcodes.verify.explore.optimum.conflicts import Conflicts, bits_of, groups, ordered_strings
from affixcodes.verify.explore.optimum.cosets import Scheme, best_cosets, known_cosets
from affixcodes.verify.explore.optimum.estimates import at_once
from affixcodes.verify.explore.optimum.listed import ListedSearch
from affixcodes.verify.explore.optimum.problem import Problem
from affixcodes.verify.explore.optimum.search import optimum
from affixcodes.verify.outcome import Budget

LONG = 600


def words_of(bits):
    return [tuple(map(tuple, word)) for word in bits.tolist()]


@pytest.mark.parametrize("n", [1, 2, 7, 10])
def test_the_listed_strings_are_the_ordered_ones(n):
    assert words_of(bits_of(ordered_strings(n)[:, None], n)) == sorted(zip(OrderedStrings(n)))


@pytest.mark.parametrize("model", ERROR_MODELS)
@pytest.mark.parametrize(("n", "t", "h"), [(7, 1, 1), (6, 3, 1), (8, 2, 1), (3, 2, 2)])
def test_the_graph_has_the_conflicts_of_the_spec(n, t, h, model):
    for words, _ in groups(problem := Problem(n, t, h, model)):
        index = Conflicts(words, problem)
        graph, readouts = index.graph(Budget(LONG)), [*map(compose, bits_of(index.words, n))]
        assert sorted(readouts) == sorted({*map(compose, bits_of(words, n))})
        for i, j in combinations(range(len(readouts)), 2):
            close = ERROR_MODELS[model].radius(readouts[i], readouts[j]) <= t
            assert (j in graph.neighbours(i)) == (i in graph.neighbours(j)) == close


@pytest.mark.parametrize("model", ERROR_MODELS)
@pytest.mark.parametrize(("n", "t", "h"), [(5, 1, 1), (6, 2, 1), (6, 3, 1), (3, 1, 2), (3, 0, 3)])
def test_short_optima_are_those_of_brute_force(n, t, h, model):
    found = optimum(n, t, None, Budget(LONG), h, model)
    assert found.lower == found.upper == claims.optimum(n, t, model, h)


@pytest.mark.parametrize("solver", ["cp-sat", "z3"])
def test_a_solver_closes_what_the_cliques_leave_open(solver):
    found = optimum(9, 3, solver, Budget(LONG))
    assert (found.lower, found.upper, found.bound.name) == (20, 20, solver)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "t", "size"), [(11, 1, 332), (11, 2, 132)])
def test_the_solver_finds_the_optimum_from_a_poor_start(monkeypatch, n, t, size):
    """The sizes are those that a plain CP-SAT model of the whole problem proves."""
    monkeypatch.setattr(listed, "known_strings", lambda problem: None)
    found = ListedSearch(Problem(n, t))
    found.start_greedily(Budget(LONG))
    found.improve(Budget(LONG), annealings=0)
    assert len(found.code) < size < found.bound
    found.solve("cp-sat", Budget(LONG))
    assert len(found.code) == size == found.bound


@pytest.mark.parametrize(
    "problem",
    [pytest.param(p, marks=[pytest.mark.slow] * (p.n > 16), id=f"{p.n}-{p.t}") for p in entries()],
)
def test_each_shipped_code_is_certified(problem):
    code, entry = bits_of(ListedSearch(problem).code, problem.n), entries()[problem]
    assert certify(Codebook(code), problem.t, engine="enumerate").verdict == "certified"
    assert len(code) == entry["lower"] <= min(entry["upper"], bounds.upper_bound(*problem))


def test_the_docs_show_the_shipped_table():
    page = (ROOT / "docs/optimum.md").read_text().splitlines()
    for (n, t, *_), entry in entries().items():
        cell = next(line for line in page if line.startswith(f"| {n} | ")).split("|")[1 + t].strip()
        lower, upper = entry["lower"], entry["upper"]
        assert cell == (f"{lower}" if lower == upper else f"{lower} to {upper}")


@pytest.mark.parametrize(("model", "metric"), [("size", bounds._PLACES), ("edit", bounds._SWAPS)])
@pytest.mark.parametrize(("n", "t"), [(3, 1), (9, 2), (10, 1), (11, 3), (12, 4)])
def test_the_censuses_give_the_bounds_of_the_spec(n, t, model, metric):
    assert 2 ** bounds._classes(n, t, metric) == pytest.approx(claims.class_bound(n, t, model))
    assert 2 ** bounds._balls(n, t, metric) == pytest.approx(claims.ball_bound(n, t, model))


@pytest.mark.parametrize("metric", [bounds._PLACES, bounds._SWAPS])
@pytest.mark.parametrize(("n", "t"), [*product((60, 151, 290), (1, 2, 3, 6, 15))])
def test_the_bounds_by_tails_are_never_below_those_by_census(n, t, metric):
    assert bounds._long_balls(n, t, metric) >= bounds._balls(n, t, metric) - 1e-9
    assert bounds._long_classes(n, t, metric) >= bounds._classes(n, t, metric) - 1e-9


@pytest.mark.parametrize(("n", "t"), [(40, 2), (101, 5), (255, 4), (600, 9), (3000, 1), (5001, 40)])
def test_the_bound_beats_packing_on_one_swap_a_size(n, t):
    total, q = comb(n + 1, (n + 1) // 2), n // 2 - 1
    few, packings = 0, []
    for rho in range(q // 2 + 1):
        packings += [total // sum(comb(rho, i) for i in range(t // 2 + 1)) + 2 ** (n - q) * few]
        few += comb(q, rho)
    assert min(packings) > bounds.upper_bound(n, t) >= get_spec(f"mirror:n={n},t={t}").params.size


def lightest(matrix):
    """The fewest symbols that can change unnoticed, by trying every change."""
    changes = [[0, a, b, a ^ b] for a, b in matrix.tolist()]
    sums, weights = np.zeros(1, int), np.zeros(1, int)
    for own in changes:
        sums, weights = np.bitwise_xor.outer(sums, own), np.add.outer(weights, [0, 1, 1, 1])
    return weights[(sums == 0) & (weights > 0)].min()


def test_the_check_of_a_distance_on_random_matrices():
    random, distances = np.random.default_rng(0), set()
    for checks in [*range(2, 14)] * 6:
        matrix = random.integers(2**checks, size=(7, 2))
        distances.add(d := lightest(matrix))
        for t in range(1, 7):
            assert matrices.has_distance(matrix, t, Budget(LONG)) == (d > t)
    assert distances >= {1, 2, 3, 4, 5}


@pytest.mark.parametrize(
    ("length", "t", "checks"),
    [(21, 2, 6), (41, 2, 7), (169, 2, 9), (17, 3, 8), (102, 3, 12), (272, 3, 14), (43, 4, 14)],
)
def test_the_constructions_have_their_known_lengths(length, t, checks):
    matrix, _ = matrices.known_matrix(length, 2, t)
    assert matrix.shape == (length, 2) and matrices.count_checks(matrix) == checks
    assert matrices.has_distance(matrix, t, Budget(LONG))


def test_a_matrix_without_its_distance_is_never_used(monkeypatch):
    monkeypatch.setattr(matrices, "_spread", lambda length: np.array([(1, 2)] * length))
    with pytest.raises(AssertionError, match="does not have its distance"):
        best_cosets(Scheme(Problem(40, 2), 2), Budget(LONG))


@pytest.mark.parametrize(("n", "t"), [(30, 1), (61, 2), (120, 3)])
def test_no_coset_is_smaller_than_is_promised_without_counting(n, t):
    cosets = known_cosets(Scheme(Problem(n, t), 2))
    sizes = parity_coset_sizes(n, cosets.columns.tolist())
    assert 0 < cosets.least() <= min(sizes) and cosets.average <= max(sizes)


def certify_what_is_written(*question):
    output = run("optimum", *question, "-o", "best.py", status=3).stdout
    command = output.partition("certify it")[2].split()
    assert run_json(*command[1:])["verdict"] == "certified"
    return command


@pytest.mark.parametrize(
    "question",
    [
        ("--n", 32, "-t", 2),
        ("--n", 30, "-t", 13),
        ("--n", 40, "-t", 1, "--h", 2),
        *(
            pytest.param(question, marks=pytest.mark.slow)
            for question in (
                ("--n", 255, "-t", 4),
                ("--n", 126, "-t", 4, "--model", "edit"),
                ("--n", 120, "-t", 3, "--model", "edit"),
                ("--n", 65, "-t", 5, "--model", "deletion"),
                ("--n", 400, "-t", 20),
            )
        ),
    ],
)
def test_certify_accepts_what_is_written(question):
    certify_what_is_written(*question)


@pytest.mark.parametrize(("n", "bits", "model"), [(13, 2, "size"), (18, 1, "edit")])
def test_a_definition_has_the_size_that_was_counted(n, bits, model):
    cosets = best_cosets(Scheme(Problem(n, 2, 1, model), bits), Budget(LONG))
    size, coset = cosets.largest(Budget(LONG))
    Path("best.py").write_text(cosets.definition(coset, ""))
    assert run_json("info", "best", "--define", "best.py")["size"] == size >= cosets.average
    run("certify", "best", "--define", "best.py", "--model", model, "--engine", "enumerate")


@pytest.mark.parametrize("n", [32, 33, 128])
def test_the_lower_bound_is_not_below_a_built_in_code(n):
    found = optimum(n, 2, None, Budget(LONG))
    assert get_spec(f"mirror:n={n},t=2").params.size < found.lower < found.upper
    assert at_once(found.problem).lower <= found.lower


def test_a_short_time_out_is_kept_and_leaves_the_best_known_code():
    start = time.process_time()
    found = run_json("optimum", "--n", 20, "-t", 1, "--timeout", 0.2, status=3)
    assert time.process_time() - start < 15
    assert found["lower"] == len(found["codebook"]) == entries()[Problem(20, 1)]["lower"]
    assert "longer --timeout" in found["note"]
    assert "timeout" not in run_json("optimum", "--n", 50, "-t", 1, status=3)["note"]


def test_the_lower_bound_needs_no_solver(monkeypatch):
    monkeypatch.setattr(search, "find_spec", lambda name: None)
    assert optimum(14, 2, None, Budget(0.1)).lower == entries()[Problem(14, 2)]["lower"]


@pytest.mark.slow
@pytest.mark.parametrize(("model", "bits"), [("size", 229), ("edit", 231), ("deletion", 239)])
def test_the_figures_at_a_real_length(model, bits):
    found = optimum(255, 4, None, Budget(LONG), model=model)
    assert bits < log2(found.lower) < log2(found.upper) < bits + 10


@pytest.mark.parametrize(
    ("claim", "part", "fault"),
    [
        ("bound-classes", "class_share", lambda true: lambda *given: true(*given) * 0.9),
        ("bound-balls", "ball_weight", lambda true: lambda *given: true(*given) * 0.9),
        ("bound-balls", "_least_ball", lambda true: lambda s, e, gap: true(s, e, 0)),
        ("bound-balls", "_steps", lambda true: lambda t, model: true(t, model) + 1),
        ("bound-singleton", "_steps", lambda true: lambda t, model: t),
    ],
)
def test_a_bound_that_claims_too_much_is_refuted(monkeypatch, claim, part, fault):
    monkeypatch.setattr(claims, part, fault(getattr(claims, part)))
    cases = CLAIMS[claim].scope(Level.QUICK).cases
    assert any(CLAIMS[claim].predicate(**case) for case in cases)
