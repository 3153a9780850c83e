"""The faults that users meet in other Reed-Solomon and BCH libraries."""

from itertools import combinations, product

import galois
import numpy as np
import pytest

from affixcodes.impl.components.bch import Bch
from affixcodes.impl.components.concatenated import Concatenated
from affixcodes.impl.components.grs import Grs
from affixcodes.spec import ParameterError
from affixcodes.spec.components import bch as spec_bch
from affixcodes.spec.components import concatenated as spec_concatenated
from affixcodes.spec.components.bch import BchParams
from affixcodes.spec.components.concatenated import ConcatenatedParams


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def grs_codewords(code, count, rng):
    words = rng.integers(code.p, size=(count, len(code.points)), dtype=np.int32)
    words[:, -code.checks :] = -1
    assert code.decode(words).all()
    return words


def damaged(words, errors, erasures, q, rng):
    received = words.astype(np.int64)
    for row in received:
        at = rng.choice(len(row), errors + erasures, replace=False)
        row[at[:errors]] = (row[at[:errors]] + rng.integers(1, q, errors)) % q
        row[at[errors:]] = -1
    return received.astype(np.int32)


def assert_decodes(code, received, words):
    assert code.decode(received).all()
    assert (received == words).all()


@pytest.mark.parametrize(
    ("alpha", "omega"), [(range(1, 7), [1] * 6), ([3, 0, 6, 1, 5, 2], [2, 6, 1, 3, 3, 5])]
)
def test_of_all_words_exactly_the_balls_decode(alpha, omega):
    words = np.array(list(product(range(7), repeat=6)), np.int32)
    decoded = words.copy()
    ok = Grs(7, alpha, omega, 4).decode(decoded)
    assert ok.sum() == 28_273 == 7**2 * (1 + 6 * 6 + 15 * 36)
    H = np.array([[w * a**l for a, w in zip(alpha, omega)] for l in range(4)])
    assert not (decoded[ok] @ H.T % 7).any()
    assert (decoded != words)[ok].sum(axis=1).max() == 2


@pytest.mark.parametrize("p", [41, 65537, 1048573, 1048583, 2**31 - 1])
def test_grs_at_every_split_of_the_budget(p, rng):
    alpha = [0, *(p - 1 - rng.choice(min(p - 1, 10**6), 39, replace=False)).tolist()]
    omega = rng.integers(1, p, 40).tolist()
    code = Grs(p, alpha, omega, 9)
    words = grs_codewords(code, 60, rng)
    for word in words[:3].tolist():  # in Python's own integers, which cannot overflow
        assert not any(
            sum(w * a**l * x for a, w, x in zip(alpha, omega, word)) % p for l in range(9)
        )
    for erasures in range(10):
        assert_decodes(code, damaged(words, (9 - erasures) // 2, erasures, p, rng), words)
    assert not code.decode(damaged(words, 0, 10, p, rng)).any()
    assert not code.decode(damaged(words, 5, 0, p, rng)).any()  # 5 + 4 is below the distance


def test_grs_to_a_given_syndrome(rng):
    code = Grs(13, range(13), [5] * 13, 6)
    words = rng.integers(13, size=(200, 13), dtype=np.int32)
    received = damaged(words, 2, 2, 13, rng)
    assert code.decode(received, code.syndromes(words)).all() and (received == words).all()


def test_long_words_of_large_residues_do_not_overflow():
    p, n = 1048573, 30_000
    alpha, word = list(range(p - n, p)), np.full((1, n), p - 1, np.int32)
    expected = [sum(pow(a, l, p) * (p - 1) ** 2 for a in alpha) % p for l in range(3)]
    assert Grs(p, alpha, [p - 1] * n, 3).syndromes(word).tolist() == [expected]


@pytest.mark.parametrize(
    ("p", "alpha", "omega"),
    [(2**31 + 11, [1], [1]), (9, [1], [1]), (5, [1, 1], [1, 1]), (5, [5], [1]), (5, [1], [0])],
)
def test_grs_refuses(p, alpha, omega):
    with pytest.raises(ParameterError):
        Grs(p, alpha, omega, 1)


@pytest.mark.slow
def test_reed_solomon_against_galois(rng):
    oracle = galois.ReedSolomon(30, 22, field=galois.GF(31))
    alpha = [pow(int(oracle.alpha), i, 31) for i in reversed(range(30))]
    code = Grs(31, alpha, alpha, 8)
    words = np.array(oracle.encode(oracle.field.Random((50, 22), seed=0)), np.int32)
    assert_decodes(code, damaged(words, 4, 0, 31, rng), words)
    assert_decodes(code, damaged(words, 0, 8, 31, rng), words)


@pytest.mark.slow
@pytest.mark.parametrize("params", [BchParams(4, 15, 5), BchParams(6, 63, 11), BchParams(6, 50, 7)])
def test_bch_against_galois(params, rng):
    field = galois.GF(2**params.m, irreducible_poly=galois.primitive_poly(2, params.m))
    oracle = galois.BCH(2**params.m - 1, d=params.distance, extension_field=field)
    messages = rng.integers(2, size=(100, params.dimension))
    words, code = np.array(oracle.encode(galois.GF2(messages)), np.int32), Bch(params)
    assert (code.encode(messages) == words).all()
    assert spec_bch.Bch(params).encode(messages[0].tolist()) == tuple(words[0])
    assert_decodes(code, damaged(words, params.distance // 2, 0, 2, rng), words)


BCH = [BchParams(4, 15, 7), BchParams(5, 27, 5), BchParams(4, 13, 5, 2, 0), BchParams(4, 11, 5, 4)]


@pytest.mark.parametrize("params", BCH)
def test_every_pattern_of_t_errors_and_of_d_minus_1_erasures(params, rng):
    """This includes errors only in the check symbols, and erasures of symbols that were right."""
    code, q, t = Bch(params), 2**params.symbol_bits, params.distance // 2
    word = code.encode(rng.integers(q, size=(1, params.dimension)))
    patterns = list(product(combinations(range(params.length), t), product(range(1, q), repeat=t)))
    received = word.repeat(len(patterns), axis=0)
    for row, (at, values) in zip(received, patterns):
        row[list(at)] ^= values
    assert_decodes(code, received, word)
    erased = list(combinations(range(params.length), 2 * t))
    received = word.repeat(len(erased), axis=0)
    np.put_along_axis(received, np.array(erased), -1, axis=1)
    assert_decodes(code, received, word)


def test_beyond_the_radius_bch_gives_a_near_codeword_or_fails():
    code = Bch(BchParams(4, 13, 5))
    words = np.array(list(product((0, 1), repeat=13)), np.int32)
    decoded = words.copy()
    ok = code.decode(decoded)
    assert ok.sum() == 2**5 * (1 + 13 + 78)
    assert (code.encode(decoded[ok, :5]) == decoded[ok]).all()


def test_over_gf4_with_erasures_exactly_the_balls_decode():
    words = np.array(list(product(range(-1, 4), repeat=7)), np.int32)
    assert Bch(BchParams(4, 7, 3, 2, 0)).decode(words).sum() == 4**4 * (1 + 7 * 3 + 7 + 21)


@pytest.mark.parametrize(
    "params", [BchParams(17, 70_000, 9), BchParams(20, 600, 41), BchParams(12, 3000, 301)]
)
def test_large_fields_and_many_errors(params, rng):
    code = Bch(params)
    words = code.encode(rng.integers(2, size=(3, params.dimension)))
    for erasures in (0, 4):
        assert_decodes(
            code, damaged(words, (params.distance - erasures) // 2, erasures, 2, rng), words
        )


def test_a_second_code_does_not_disturb_the_first(rng):
    first = Bch(BchParams(5, 31, 7))
    words = first.encode(rng.integers(2, size=(20, 16)))
    for params in BCH:
        Bch(params).decode(np.ones((1, params.length), np.int32))
        assert_decodes(first, damaged(words, 3, 0, 2, rng), words)


@pytest.mark.parametrize(("k", "d"), [(7, 5), (16, 16), (203, 41), (1000, 101)])
def test_concatenated_at_every_split_of_the_budget(k, d, rng):
    params = ConcatenatedParams.for_dimension(k, d)
    code, messages = Concatenated(params), rng.integers(2, size=(40, k))
    words = code.encode(messages)
    assert spec_concatenated.Concatenated(params).encode(messages[0].tolist()) == tuple(words[0])
    for erasures in (0, 1, d // 2, params.distance - 1):
        assert_decodes(
            code, damaged(words, (params.distance - 1 - erasures) // 2, erasures, 2, rng), words
        )
    bursts = words.copy()
    bursts[:, : (params.distance - 1) // 2] ^= 1
    assert_decodes(code, bursts, words)


@pytest.mark.parametrize("first_root", [0, 1, 2, 3, 7, 14, 15, 16, 100, 2**70, -1])
@pytest.mark.parametrize(("m", "bits"), [(4, 1), (4, 2), (4, 4), (6, 3)])
def test_bch_at_any_first_root_over_any_subfield(m, bits, first_root, rng):
    params = BchParams(m, 2**m - 1, 4, bits, first_root)
    code, message = Bch(params), rng.integers(2**bits, size=(1, params.dimension))
    word = code.encode(message)
    assert spec_bch.Bch(params).encode(message[0].tolist()) == tuple(word[0])
    received = word ^ np.eye(params.length, dtype=np.int32)
    assert_decodes(code, received.copy(), word)
    received[np.roll(np.eye(params.length, dtype=bool), 1, axis=1)] = -1
    assert_decodes(code, received, word)


def test_concatenated_gives_no_word_whose_unsent_padding_is_not_zero():
    code = Concatenated(ConcatenatedParams.for_dimension(4, 5))  # 2 bits pad the message
    decoded = np.array(list(product((0, 1), repeat=16)), np.int32)
    ok = code.decode(decoded)
    assert ok.sum() == 2**4 * (1 + 16 + 120)
    assert (code.encode(decoded[ok, :4]) == decoded[ok]).all()
