from itertools import combinations, product
from random import Random

import pytest

from affixcodes.spec import ParameterError
from affixcodes.spec.components.bch import Bch, BchParams, _with_conjugates
from affixcodes.spec.components.concatenated import Concatenated, ConcatenatedParams, _inner_code
from affixcodes.spec.components.fields import (
    BinaryField,
    PrimeField,
    is_prime,
    least_prime,
    primitive_polynomial,
)
from affixcodes.spec.components.grs import Grs


def nearest(codewords, y, distance):
    """Bounded-distance decoding, by its definition."""
    for x in codewords:
        if sum(1 if b is None else 2 * (a != b) for a, b in zip(x, y)) < distance:
            return x
    return None


def damaged(x, errors, erasures, q, rng):
    y = list(x)
    for count, i in enumerate(rng.sample(range(len(x)), errors + erasures)):
        y[i] = (y[i] + rng.randrange(1, q)) % q if count < errors else None
    return y


def test_primes_and_primitive_polynomials():
    assert [p for p in range(30) if is_prime(p)] == [2, 3, 5, 7, 11, 13, 17, 19, 23, 29]
    assert least_prime(2**18) == 262147
    # OEIS A058947
    assert [primitive_polynomial(m) for m in range(2, 9)] == [7, 11, 19, 37, 67, 131, 285]


def test_binary_field_division():
    F = BinaryField(4)
    assert F.mul(0b1000, 0b0010) == 0b0011  # x⁴ = x + 1
    assert all(F.mul(F.div(a, b), b) == a for a in range(16) for b in range(1, 16))


@pytest.mark.parametrize(("checks", "syndrome"), [(2, None), (3, (4, 0, 2))])
def test_grs_decodes_every_word_as_the_definition_does(checks, syndrome):
    alpha, omega = (2, 0, 4, 1), (3, 1, 4, 2)
    code = Grs(PrimeField(5), alpha, omega, checks)

    def by_definition(x):
        return tuple(
            sum(w * a**l * s for a, w, s in zip(alpha, omega, x)) % 5 for l in range(checks)
        )

    coset = [x for x in product(range(5), repeat=4) if by_definition(x) == (syndrome or (0, 0))]
    for y in product([*range(5), None], repeat=4):
        assert code.decode(y, syndrome) == nearest(coset, y, checks + 1)


def test_bch_generators_from_the_textbook():
    _with_conjugates.cache_clear()
    # x⁸ + x⁷ + x⁶ + x⁴ + 1, and octal 5423325
    assert Bch(BchParams.for_dimension(7, 5)).encode((0,) * 6 + (1,))[6:] == (
        1,
        1,
        1,
        0,
        1,
        0,
        0,
        0,
        1,
    )
    word = Bch(BchParams.for_dimension(11, 9)).encode((0,) * 10 + (1,))
    assert int("".join(map(str, word)), 2) == 0o5423325


@pytest.mark.parametrize(
    "params",
    [BchParams(3, 6, 3), BchParams(2, 3, 3, 2, 0), BchParams(4, 5, 3, 2, 0), BchParams(4, 5, 3, 2)],
)
def test_bch_decodes_every_word_as_the_definition_does(params):
    code, q = Bch(params), 2**params.symbol_bits
    codewords = [code.encode(m) for m in product(range(q), repeat=params.dimension)]
    for y in product([*range(q), None], repeat=params.length):
        assert code.decode(y) == nearest(codewords, y, params.distance)


def test_bch_takes_the_smallest_field():
    assert [BchParams.for_length(n, 3).m for n in (1, 3, 4, 7, 8)] == [2, 2, 3, 3, 4]
    assert [BchParams.for_length(n, 3, 2).m for n in (3, 4, 15, 16)] == [2, 4, 4, 6]
    assert [BchParams.for_dimension(k, 3).length for k in (1, 2, 4, 5, 11, 12)] == [
        3,
        5,
        7,
        9,
        15,
        17,
    ]
    assert str(BchParams(4, 15, 5)) == "BCH(15,7), designed distance 5"
    assert str(BchParams(4, 15, 3, 2)) == "BCH(15,11) over GF(4), designed distance 3"
    assert "over GF(8)" in str(BchParams(3, 7, 3, 3))


def test_bch_limits():
    assert BchParams.for_length(2**20 - 1, 3).m == BchParams.for_dimension(2**20 - 21, 3).m == 20
    for build in (
        lambda: BchParams.for_length(2**20, 3),
        lambda: BchParams.for_dimension(2**20 - 20, 3),
    ):
        with pytest.raises(ParameterError, match="limited to length 2\\^20"):
            build()
    with pytest.raises(ParameterError, match="8192 check symbols"):
        BchParams.for_length(2**16, 2001)


@pytest.mark.parametrize(("k", "d"), [(1, 3), (3, 5), (7, 5), (6, 9)])
def test_concatenated_code_is_systematic_and_has_its_distance(k, d):
    params = ConcatenatedParams.for_dimension(k, d)
    code, rng = Concatenated(params), Random(0)
    messages = list(product((0, 1), repeat=k))
    codewords = [code.encode(m) for m in messages]
    assert [x[:k] for x in codewords] == messages
    assert {len(x) for x in codewords} == {k + params.checks}
    assert min(map(sum, codewords[1:])) >= params.distance >= d
    for _ in range(150):
        erasures = rng.randrange(params.distance)
        errors = (params.distance - 1 - erasures) // 2 + rng.randrange(2)
        y = damaged(rng.choice(codewords), errors, erasures, 2, rng)
        assert code.decode(y) == nearest(codewords, y, params.distance)


def test_concatenated_decoder_needs_its_later_trials():
    """Two errors in each of three blocks: too many for the outer code unless they are erased."""
    params = ConcatenatedParams.for_dimension(16, 16)
    assert str(params) == "RS(7,4) over GF(2^4) with inner [8,4,4], designed distance 16"
    code = Concatenated(params)
    x = code.encode((1, 0) * 8)
    for blocks in combinations(range(7), 3):
        flipped = {4 * block + i for block in blocks for i in (0, 1)}
        assert code.decode([bit ^ (i in flipped) for i, bit in enumerate(x)]) == x


def test_inner_codes_are_the_lexicodes():
    _inner_code.cache_clear()
    distances = [
        ConcatenatedParams(BchParams(m, 3, 2, m), 1, 1).inner_distance for m in range(2, 11)
    ]
    assert distances == [2, 3, 4, 4, 4, 4, 5, 6, 6]


def test_concatenated_code_of_a_given_length():
    params = ConcatenatedParams.for_length(45, 9)
    assert (params.outer, params.dimension, params.length) == (BchParams(3, 7, 3, 3), 15, 45)
    assert Concatenated(params).encode((1,) * 15)[42:] == (0, 0, 0)
    assert ConcatenatedParams.for_length(48, 9).outer.m == 4
    assert (
        ConcatenatedParams.for_length(12, 3).outer.m
        == ConcatenatedParams.for_dimension(2, 3).outer.m
        == 2
    )
    for build in (ConcatenatedParams.for_length, ConcatenatedParams.for_dimension):
        with pytest.raises(ParameterError, match="16-bit symbols"):
            build(10**7, 9)
