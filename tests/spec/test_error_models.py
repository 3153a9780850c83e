"""Each closed form against plain enumeration of error balls."""

from itertools import combinations, product
from math import comb
from random import Random

import pytest

from affixcodes.spec import InputError, compose
from affixcodes.spec.error_models import ERROR_MODELS, error_model
from affixcodes.spec.model import distance
from affixcodes.spec.patterns import (
    EVERY,
    NEAR,
    SINGLE,
    random_readout,
    readouts_at,
    readouts_within,
)


def ball(model, X, radius):
    """Each readout within the radius, with its least number of errors."""
    found, frontier = {X: 0}, [X]
    for errors in range(1, radius + 1):
        frontier = {Y for Z in frontier for Y in model.neighbours(Z)} - found.keys()
        found |= dict.fromkeys(frontier, errors)
    return found


def multisets(h, n):
    return sorted({compose(word) for word in product(product((0, 1), repeat=n), repeat=h)})


SHAPES = [(name, h, n) for name in ERROR_MODELS for h, n in [(1, 3), (2, 2)]]
SHAPES += [("mass-reducing", 1, 5), ("mass-reducing", 2, 3), ("deletion", 1, 4)]


@pytest.mark.parametrize(("name", "h", "n"), SHAPES)
def test_radius_is_where_balls_first_meet(name, h, n):
    model, depth = error_model(name), 2 if name in ("size", "edit") else 4
    balls = {X: ball(model, X, depth) for X in multisets(h, n)}
    for X, Y in combinations(balls, 2):
        shared = balls[X].keys() & balls[Y].keys()
        first = min((max(balls[X][Z], balls[Y][Z]) for Z in shared), default=depth + 1)
        assert min(model.radius(X, Y), depth + 1) == first


@pytest.mark.parametrize("name", ERROR_MODELS)
def test_errors_counts_the_steps(name):
    model, X = error_model(name), compose(((0, 1, 1),))
    inside = ball(model, X, 2)
    for Y in inside.keys() | ball(error_model("edit"), X, 2).keys():
        if name == "size" and max(map(len, Y)) > 3:  # `neighbours` adds one composition at most
            continue
        assert model.reaches(X, Y, 2) == (Y in inside)
        assert Y not in inside or model.errors(X, Y) == inside[Y]


@pytest.mark.parametrize("name", ERROR_MODELS)
def test_meeting_is_within_the_radius_of_both(name):
    model, rng = error_model(name), Random(0)
    for h, _ in product((1, 2, 4), range(100)):
        X, Y = (compose([rng.choices((0, 1), k=7) for _ in range(h)]) for _ in range(2))
        assert max(model.errors(Z, model.meeting(X, Y)) for Z in (X, Y)) == model.radius(X, Y)


def test_unknown_model():
    with pytest.raises(InputError, match="Did you mean 'edit'"):
        error_model("edits")


def test_what_each_scope_puts_at_a_bad_size():
    assert NEAR.at(3, (0, 2)) == [(), (0, 0, 2), (0, 1), (1, 2)]
    single = [(), (0,), (0, 0), (0, 0, 1), (0, 1, 1), (0, 1, 2), (0, 2), (1,), (1, 1), (1, 2)]
    assert SINGLE.at(2, (0, 1)) == single
    assert EVERY.at(2, (0, 1)) == [*single, (2, 2)]


def test_patterns_are_all_combinations_of_bad_sizes():
    X = compose(((0, 1, 1),))
    a, b, c = (len(SINGLE.at(size, X[size - 1])) for size in (1, 2, 3))
    assert len(set(readouts_within(X, 2, SINGLE))) == 1 + a + b + c + a * b + a * c + b * c
    assert {distance(X, Y) for Y in readouts_at(X, 2, SINGLE)} == {2}


def test_random_readouts_reach_every_size_mass_and_count():
    X, rng = compose(((0, 1, 1),)), Random(0)
    drawn = [random_readout(X, 2, rng) for _ in range(300)]
    assert {distance(X, Y) for Y in drawn} == {2}
    assert {len(Y_j) for Y in drawn for Y_j in Y} == {0, 1, 2, 3, 4}
    assert [{m for Y in drawn for m in Y[j]} for j in range(3)] == [
        {*range(j + 2)} for j in range(3)
    ]


def test_one_step_reaches_exactly_these():
    X = ((0, 1), (1, 1))
    lowered = {((0, 0), (1, 1)), ((0, 1), (0, 1))}
    assert set(error_model("mass-reducing").neighbours(X)) == lowered
    assert {((0, 0, 1), (1, 1)), ((1, 1), (1, 1))} <= set(error_model("edit").neighbours(X))
    # At size j, the multisets of up to three of j + 1 masses.
    assert len(list(error_model("size").neighbours(X))) == comb(5, 3) + comb(6, 3)


def test_mass_reducing_errors_split_the_pairs_that_either_side_could_pay_for():
    model = error_model("mass-reducing")
    for count in (1, 2, 3):
        X, Y = ((0, 1, 4, 5, 8),) * count, ((2, 3, 6, 7, 9),) * count
        assert max(model.errors(Z, model.meeting(X, Y)) for Z in (X, Y)) == model.radius(X, Y)
    assert model.radius(((0, 3, 4),), ((1, 2, 5),)) == 2
