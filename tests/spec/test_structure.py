from random import Random

import pytest
from small_codes import SMALL

from affixcodes.spec import compose, get_spec
from affixcodes.spec.model import prefix_weights, replace
from affixcodes.spec.structure import Equations, side_of

LONG = [
    "mirror:n=1,t=0",
    "mirror:n=255,t=4",
    "lanes:h=2,n=301,t=2",
    "interleaved:h=3,k=63,t=1",
    "syndrome:n1=40,t=2",
    "systematic:n1=70,t=3,component=concatenated",
    "unary:n1=9,t=2",
]


@pytest.mark.parametrize("name", SMALL + LONG)
def test_codewords_have_the_stated_structure(name):
    code, rng = get_spec(name), Random(0)
    structure = code.structure
    for word in (code.random_codeword(rng) for _ in range(4)):
        sides, X = [side_of(word, s) for s in range(2 * code.h)], compose(word)
        weights = [(0, *prefix_weights(side)) for side in sides]
        assert all(X[j - 1] == tuple(side[j] for side in weights) for j in structure.ranked)
        assert all(sides[s][j - 1] == bit for s, run, bit in structure.fixed for j in run)
        for checks in structure.checks:
            columns, constant = checks.on_weights()
            terms = [[weights[s][j] * e for e in column] for (s, j), column in columns.items()]
            sums = tuple(sum(row) % checks.modulus for row in zip(constant, *terms))
            assert sums == checks.sums(word) == checks.targets(word)


@pytest.mark.parametrize("name", LONG)
def test_the_decoder_reads_no_other_size(name):
    code = get_spec(name)
    word = code.random_codeword(Random(0))
    Y = compose(word)
    for size in set(range(1, code.n + 1)) - set(code.structure.read_sizes):
        Y = replace(Y, size, (size,) * 2 * code.h)
    assert code.proof_decode(Y) == word


@pytest.mark.parametrize("name", ["mirror:n=12,t=1", "systematic:n1=4,t=1", "grs:n=12,t=1"])
def test_the_checks_fail_beside_a_codeword(name):
    code = get_spec(name)
    (c,), (checks,) = code.random_codeword(Random(1)), code.structure.checks
    assert not checks.holds(((*c[:-2], 1 - c[-2], c[-1]),))


def test_equations_on_two_strings():
    checks = Equations(6, [[1, 2, 3, -1]], [10], 2)
    assert checks.holds(((1, 0), (1, 0))) and not checks.holds(((1, 0), (1, 1)))
