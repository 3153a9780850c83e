"""Each word of the vocabulary means what its definition says, on plain and on symbolic bits."""

from itertools import groupby, product
from math import comb

import numpy as np
import pytest

from affixcodes.definitions import register
from affixcodes.spec import (
    InputError,
    ParameterError,
    construction,
    dyck,
    has_syndrome,
    lookup,
    prefix_weights,
    runs_at_most,
)

N = 12  # long enough to be listed from the gates, and not by calling the function
STRINGS = list(product((0, 1), repeat=N))


def code_of(condition, n=N):
    def f(c):
        return [condition(c)]

    with register.temporarily():
        return construction(f)(n=n)


def words_of(condition):
    code = code_of(condition)
    assert not code.params.caveat
    return [c for (c,) in code.codewords()]


def test_dyck_strings_are_counted_by_the_catalan_numbers():
    words = words_of(dyck)
    assert len(words) == comb(N, N // 2) // (N // 2 + 1)
    assert (1, 0) * (N // 2) in words and (0, 1) * (N // 2) not in words
    with pytest.raises(ParameterError, match="even length"):
        dyck([1, 1, 0])


@pytest.mark.parametrize(("longest", "bit"), [(1, None), (3, None), (0, 0), (2, 1), (N, None)])
def test_run_limits(longest, bit):
    def holds(c):
        return all(len([*run]) <= longest for b, run in groupby(c) if bit in (None, b))

    assert words_of(lambda c: runs_at_most(c, longest, bit)) == [*filter(holds, STRINGS)]


@pytest.mark.parametrize("kind", [np.uint8, np.int8, np.uint64, float, list])
def test_a_check_matrix_on_weights(kind):
    H = np.random.default_rng(1).integers(120, size=(2, N))
    given = H.tolist() if kind is list else H.astype(kind)
    met = (np.cumsum(STRINGS, axis=1) @ H.T % 7 == (3, 0)).all(axis=1)
    found = words_of(lambda c: has_syndrome(given, prefix_weights(c), [3, 0], modulus=7))
    assert found == [c for c, holds in zip(STRINGS, met) if holds]


@pytest.mark.slow
@pytest.mark.parametrize("order", [2, 5, 8, 9])
def test_a_check_matrix_over_a_field_of_galois(order):
    import galois

    field = galois.GF(order, compile="python-calculate")
    H, strings = field.Random((2, 7), seed=order), list(product((0, 1), repeat=7))
    syndromes = (H * field(strings)[:, None]).sum(axis=2)
    code = code_of(lambda c: has_syndrome(H, c, syndromes[77]), 7)
    wanted = [(c,) for c, s in zip(strings, syndromes) if (s == syndromes[77]).all()]
    assert list(code.codewords()) == wanted
    assert [checks.modulus for checks in code.structure.checks] == [field.characteristic]
    if field.degree > 1:
        with pytest.raises(InputError, match="reduce them"):
            has_syndrome(H, range(7))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([[1, 2]], [0, 1]), "give its modulus"),
        (([[1, 1, 1]], [0, 1]), "3 columns"),
        (([1, 1], [0, 1]), "rows of integers"),
        (([[1, 0.5]], [0, 1]), "rows of integers"),
        (([[1, 1], [0, 1]], [0, 1], 1), "each of the 2 rows"),
    ],
)
def test_a_check_matrix_is_never_guessed_at(arguments, cause):
    with pytest.raises(InputError, match=cause):
        has_syndrome(*arguments)


@pytest.mark.parametrize("table", [[3, 0, 7, 7, 1], np.uint8([9, 200, 0, 7, 7])])
def test_a_table_is_looked_up_as_python_does(table):
    def index(c):
        return prefix_weights(c)[8] - prefix_weights(c)[4] - 2 * c[0]

    wanted = [c for c in STRINGS if table[index(c)] == 7]
    assert words_of(lambda c: lookup(table, index(c)) == 7) == wanted


def test_a_table_may_hold_truth_values_and_must_hold_every_index():
    table = {weight: weight in (2, 5) for weight in range(N + 1)}
    assert words_of(lambda c: lookup(table, sum(c))) == [c for c in STRINGS if sum(c) in (2, 5)]
    even = dict.fromkeys(range(0, 2 * N + 1, 2), True)
    assert "may be 1," in code_of(lambda c: lookup(even, 2 * sum(c))).params.caveat
