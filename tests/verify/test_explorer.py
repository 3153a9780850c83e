import json
from itertools import combinations
from pathlib import Path

import pytest
from shell import run, run_json
from small_codes import ROOT

from affixcodes.spec import compose, distance, get_spec, parse_word, readout_of
from affixcodes.spec.error_models import ERROR_MODELS
from affixcodes.verify import minimum_distance
from affixcodes.verify.explore import study
from affixcodes.verify.explore.design import series
from affixcodes.verify.explore.grids import expand
from affixcodes.verify.explore.optimum.bounds import upper_bound
from affixcodes.verify.explore.optimum.search import optimum
from affixcodes.verify.explore.simulate import wilson_interval
from affixcodes.verify.explore.sweep import sweep_instance, sweep_task
from affixcodes.verify.outcome import Budget


def results(*args):
    return [record["result"] for record in run_json(*args)["results"]]


def test_grids():
    names, skipped = expand("unary:n1=3+6..10..4,t=1..2")
    assert names == [
        f"unary:n1={n1},t={t}" for n1 in (3, 6, 10) for t in (1, 2) if (n1, t) != (3, 2)
    ]
    assert skipped == {"unary:n1=3,t=2": "needs 1 ≤ t < n1/2"}


def test_sweep_shows_the_gap():
    (found,) = results("sweep", "unary:n1=6,t=1")
    figures = [
        found[f"{key}_{side}"]
        for key in ("distance", "radius", "decoder")
        for side in ("lower", "upper")
    ]
    assert figures == [31, 31, 15, 15, 1, 1]


@pytest.mark.parametrize("model", ERROR_MODELS)
@pytest.mark.parametrize("name", ["systematic:n1=3,t=1", "interleaved:h=2,k=22,t=1"])
def test_both_breaking_patterns_replay(name, model):
    found, note = sweep_instance(sweep_task(name, model), Budget(120))
    code, errors = get_spec(name), ERROR_MODELS[model].errors
    sent, Y = (
        parse_word(found["decoder_witness"]["sent"]),
        readout_of(found["decoder_witness"]["received"], code.n),
    )
    assert not note and code.proof_decode(Y) != sent
    assert errors(compose(sent), Y) == found["decoder_upper"] + 1 > found["decoder_lower"]
    Y = readout_of(found["witness"]["received"], code.n)
    assert (
        max(errors(compose(parse_word(found["witness"][key])), Y) for key in "ab")
        == found["radius_lower"] + 1
    )


def test_a_sweep_out_of_time_gives_bounds():
    found, note = sweep_instance(sweep_task("mirror:n=255,t=4", "size", "z3"), Budget(2))
    assert note and found["distance_lower"] <= 9 <= found["distance_upper"]


def test_a_sweep_at_a_real_length():
    found, note = sweep_instance(sweep_task("systematic:n1=239,t=1", "size"), Budget(5))
    assert (found["distance_lower"], found["radius_lower"], found["radius_upper"]) == (6, 2, 2)
    assert not note and "mirror-distance" in found["assumptions"]


def test_the_study_covers_its_grids_and_bears_out_its_findings():
    stored = json.loads(study.STORED.read_text())
    grids = [grid for each in study.CONSTRUCTIONS for grid in each.grids]
    assert [result["code"] for result in stored] == [n for grid in grids for n in expand(grid)[0]]
    for series_name, by_t in study.curves().items():
        for t, point in ((t, point) for t, points in by_t.items() for point in points):
            lower, upper = point.radii
            if series_name in ("grs", "syndrome"):
                assert lower == upper == 2 * t - 1
            elif series_name == "unary":
                assert point.n < 900 or 1 <= upper / ((t + 1) * (point.n / 2) ** 0.5) < 1.15
            else:
                assert 2 * t <= lower <= upper
    page = (ROOT / "docs/radius.md").read_text()
    assert all(" | ".join(map(str, row)) in page for row in study.study_table().rows)
    assert all(each.finding in page for each in study.CONSTRUCTIONS)


def test_the_study_takes_in_a_user_s_sweep():
    result = {"n": 99, "t": 3, "distance_lower": 9, "distance_upper": None}
    record = {"task": sweep_task("systematic:n1=50,t=3,component=bch", "size"), "result": result}
    assert ["Construction III.4, BCH", 3, "99", "≥ 4", "≥ 9"] in study.study_table([record]).rows


@pytest.mark.slow
def test_the_study_s_exact_figures_are_found_again():
    for result in json.loads(study.STORED.read_text()):
        if result["distance_lower"] == result["distance_upper"] and 100 < result["n"] < 300:
            assert minimum_distance(result["code"]).exact == result["distance_lower"]


@pytest.mark.slow
def test_slack_in_theorem_13_and_proposition_8():
    worst = [r["rows"][0]["found"] for r in results("sweep", "interleaved:h=2,k=4..5", "--slack")]
    assert worst == [2, 4, 3, 5]  # 2t for even k, and 2t + 1 for odd k
    (found,) = results("sweep", "grs:n=10,t=1", "--slack")
    assert [(row["allowed"], row["found"]) for row in found["rows"]] == [(2, 2), (2, 2), (1, 1)]


@pytest.mark.parametrize("solver", ["cp-sat", "z3"])
def test_largest_codes(solver):
    for n, size in zip(range(3, 8), [3, 6, 12, 20, 30]):
        found = optimum(n, 1, solver, Budget(120))
        assert found.lower == found.upper == len(found.codebook) == size <= upper_bound(n, 1)
        assert (
            min(distance(compose((a,)), compose((b,))) for a, b in combinations(found.codebook, 2))
            >= 3
        )


def test_optimum_without_time_or_room_gives_both_bounds():
    hurried = optimum(10, 1, "z3", Budget(0))
    assert len(hurried.codebook) == hurried.lower < hurried.upper
    large = run_json("optimum", "--n", 2000, "-t", 3, status=3)
    assert (
        large["lower"] is large["codebook"] is None
        and 1900 < large["log2_lower"] < large["log2_upper"] < 1995
    )
    run("optimum", "--n", 8, "-t", 2, "-o", "best.txt")
    run("certify", "--codebook", "best.txt", "-t", 2)
    assert len(Path("best.txt").read_text().split()) <= upper_bound(8, 2)


@pytest.mark.parametrize(("h", "t"), [(1, 0), (1, 2), (1, 36), (2, 0), (2, 3), (4, 0), (3, 5)])
def test_design_finds_what_a_scan_finds(h, t):
    for family in (s for s in series(h, t) if s.family != "grs"):
        every = [
            p for value in range(1, 700 // family.stretch) if (p := family.at(value)) and p.n < 690
        ]
        for n in range(9, 690, 40):
            assert getattr(family.longest(n), "k", 0) == max(
                (p.k for p in every if p.n <= n), default=0
            )
        if enough := [p.n for p in every if p.k >= 40]:
            assert family.shortest(40).n == min(enough)


def test_design_puts_the_best_first_whoever_made_it():
    best = run_json("design", "--n", 255, "-t", 4)
    assert [(c["code"], c["k"]) for c in best["codes"][:2]] == [
        ("mirror:n=255,t=4", 225),
        ("systematic:n1=127,t=4", 124),
    ]
    assert run_json("design", "--n", 4, "-t", 1)["origin"] == "Construction III.1"
    assert run_json("design", "--k", 400, "--h", 2)["code"].startswith("weighed:h=2")
    assert run_json("design", "--k", 400, "--h", 3, "-t", 1)["code"].startswith("lanes:h=3")
    run("design", "--n", 2, "-t", 1, status=1)


def test_simulation_counts_the_three_outcomes_apart():
    below, beyond = results(
        "simulate", "mirror:n=6,t=1", "--errors", "1+4", "--trials", 2000, "--kind", "substitute"
    )
    assert (below["right"], below["refused"], below["wrong"]) == (2000, 0, 0)
    assert beyond["right"] == 0 < beyond["wrong"] == 2000 - beyond["refused"] < 1000


def test_wilson_interval():
    assert wilson_interval(81, 263) == pytest.approx((0.2553, 0.3662), abs=1e-4)
    assert wilson_interval(0, 20) == pytest.approx((0, 0.1611), abs=1e-4)
