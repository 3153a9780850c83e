import json
from itertools import product
from random import Random

import pytest
from small_codes import ROOT, SMALL

from affixcodes.spec import (
    DecodingError,
    InputError,
    Reason,
    compose,
    format_word,
    get_spec,
    parse_word,
    readout_of,
)
from affixcodes.spec.bits import format_bits, parse_bits
from affixcodes.spec.constructions.mirror import vote_weight
from affixcodes.spec.contract import decode_by_search, filled
from affixcodes.spec.model import differing_sizes, replace
from affixcodes.spec.names import parse_name
from affixcodes.spec.patterns import NEAR, random_readout


def outcome(decode, *args):
    try:
        return decode(*args)
    except DecodingError as error:
        return error.reason


@pytest.mark.parametrize("name", SMALL)
def test_messages_map_one_to_one_into_the_code(name):
    code = get_spec(name)
    words = set(code.codewords())
    carried = {code.encode(m): m for m in product((0, 1), repeat=code.k)}
    assert len(words) == code.params.size and len(carried) == 2**code.k
    assert carried.keys() <= words
    assert {word: outcome(code.message, word) for word in words} == dict.fromkeys(
        words, Reason.NO_MESSAGE
    ) | carried


@pytest.mark.parametrize("name", SMALL)
def test_membership(name):
    code = get_spec(name)
    words = set(code.codewords())
    for word in sorted(words)[-3:]:
        for i, j in product(range(code.h), range(code.n)):
            near = tuple(
                tuple(b ^ ((s, l) == (i, j)) for l, b in enumerate(c)) for s, c in enumerate(word)
            )
            assert (near in code) == (near in words)
        assert word in code
        assert word + word not in code and tuple((*c, 0) for c in word) not in code
    assert ((2,) * code.n,) * code.h not in code


@pytest.mark.parametrize("name", SMALL)
def test_decoder_is_the_search_of_the_contract(name):
    code, rng = get_spec(name), Random(0)
    words = list(code.codewords())
    for _ in range(25):
        X, other = (compose(rng.choice(words)) for _ in range(2))
        Y, erased = X, rng.randint(0, 2 * code.t + 1)
        count = erased + (2 * code.t - erased + 1) // 2 + rng.choice([0, 0, 1])
        for i, size in enumerate(rng.sample(range(1, code.n + 1), min(count, code.n))):
            wrong = rng.choice([other[size - 1], *NEAR.at(size, X[size - 1])[2:]])
            Y = replace(Y, size, () if i < erased else wrong)
        assert outcome(code.decode, Y) == outcome(decode_by_search, words, Y, code.h, code.t)


@pytest.mark.parametrize("name", SMALL)
def test_theorem(name):
    code, rng = get_spec(name), Random(1)
    for _ in range(15):
        word = code.random_codeword(rng)
        assert code.recovers(word, random_readout(compose(word), code.t, rng))
    other = next(w for w in code.codewords() if w != word)
    assert not code.recovers(word, compose(other)) and not code.recovers(word, ((),) * code.n)


def test_mirror_needs_its_second_trial():
    """One copy of a symbol is missing and the other is wrong, which costs 3 of the budget of 4."""
    code = get_spec("mirror:n=15,t=2")
    word = code.encode((1,) * code.k)
    X = compose(word)
    for size, other in product(range(1, 8), repeat=2):
        wrong = (X[size - 1][0], X[size - 1][1] - 1 if X[size - 1][1] else 1)
        Y = replace(replace(X, 15 - other, ()), 15 - size, ())
        assert code.decode(replace(Y, size, wrong)).codeword == word


def test_example_iii_1():
    word = get_spec("interleaved:h=2,k=6").encode(parse_bits("101010001011"))
    assert format_word(word) == "001000001010100010 010010011011110110"


@pytest.mark.parametrize(
    ("name", "n", "size"),
    [
        ("grs:n=16,t=1", 16, 83),
        ("unary:n1=3,t=1", 27, 5),
        ("unary:n1=6,t=1", 78, 2401),
        ("systematic:n1=7,t=1", 23, 70),
        ("systematic:n1=11,t=2", 51, 924),
    ],
)
def test_known_sizes(name, n, size):
    assert (get_spec(name).n, get_spec(name).params.size) == (n, size)


@pytest.mark.parametrize(
    ("name", "k"),
    [
        ("mirror:n=255,t=4", 225),
        ("mirror:n=1023,t=11", 931),
        ("mirror:n=1535,t=11", 1445),
        ("mirror:n=4095,t=64", 3445),
        ("systematic:n1=127,t=4", 124),
        ("syndrome:n1=513,n2=511,t=11", 509),
        ("syndrome:n1=512,n2=511,t=11", 508),  # log₂ C(513, 256) = 508.2
    ],
)
def test_message_bits_by_counting(name, k):
    assert get_spec(name).k == k


@pytest.mark.parametrize(
    ("h", "n", "t", "rate"),
    [
        (2, 256, 0, 0.83),
        (2, 1024, 0, 0.93),
        (4, 1024, 0, 0.88),
        (8, 4096, 0, 0.92),
        (2, 1024, 4, 0.65),
    ],
)
def test_rate_of_lanes(h, n, t, rate):
    assert get_spec(f"lanes:h={h},n={n},t={t}").k >= rate * h * n


def test_lanes_keeps_equal_messages_and_their_order():
    code = get_spec("lanes:h=3,n=64")
    a, b = (0,) * (code.k // 3), (1,) * (code.k // 3)
    for message in (a + a + a, a + b + a, b + a + a):
        assert code.message(code.decode(compose(code.encode(message))).codeword) == message


def test_bad_arguments():
    code = get_spec("ordered:n=3")
    for message in ((0,), (0, 2)):
        with pytest.raises(InputError, match="is 2 bits"):
            code.encode(message)
    with pytest.raises(InputError, match="not a codeword"):
        code.message(((1, 0, 0),))
    with pytest.raises(InputError, match="has 3 sizes, not 1"):
        code.decode(((0, 0),))
    for masses in ((0, 2), (-2, 0)):
        assert outcome(code.decode, (masses, (0, 0), (0, 0))) is Reason.INVALID_READOUT
    assert code.decode(((1, 0), (1, 0), (1, 1))).codeword == ((0, 0, 1),)


def test_grs_decodes_past_the_length_that_it_can_encode():
    code, word = get_spec("grs:n=29,t=4"), ((0,) * 29,)
    assert code.decode(replace(compose(word), 7, (3, 5))).codeword == word
    assert get_spec("grs:n=28,t=1").params.has_encoder and not code.params.has_encoder
    with pytest.raises(InputError, match="only up to n = 28"):
        code.encode(())


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/vectors/*.json")), ids=lambda p: p.stem)
def test_codewords_never_change(path):
    stored = json.loads(path.read_text())
    code = get_spec(stored["code"])
    for test in stored["encode"]:
        assert code.encode(parse_bits(test["message"])) == parse_word(test["codeword"])
    for test in stored["decode"]:
        Y = readout_of(test["received"], code.n)
        found = outcome(lambda Y=Y: format_bits(code.message(code.decode(Y).codeword)))
        assert found == test.get("message", test.get("refused"))


@pytest.mark.parametrize("name", SMALL)
def test_a_wrecked_readout_is_refused_for_the_right_reason(name):
    code, rng = get_spec(name), Random(2)
    words = list(code.codewords())
    wrecked = [random_readout(compose(rng.choice(words)), code.n, rng) for _ in range(6)]
    for Y in [((),) * code.n, *wrecked, *(filled(Y, code.h) for Y in wrecked)]:
        assert outcome(code.decode, Y) == outcome(decode_by_search, words, Y, code.h, code.t)


def test_mirror_when_the_first_trial_gives_another_codeword():
    """Three of the five symbols that differ are lone copies from the other word, at a cost of 8."""
    code, n = get_spec("mirror:n=44,t=4"), 44
    word = parse_word("00010000000001011000010101001011011111110111")
    other = parse_word("00000100000100011000001101001001111111011111")
    X, Z = compose(word), compose(other)
    sizes = differing_sizes(X, Z)
    assert other in code and len(sizes) == 9
    Y = replace(X, n // 2, Z[n // 2 - 1])
    for size in sizes[:2]:
        Y = replace(replace(Y, size, Z[size - 1]), n - size, ())
    assert code.decode(Y).codeword == word


def test_interleaved_without_the_sizes_of_its_middle_bit():
    code = get_spec("interleaved:h=2,k=15,t=1")
    word = code.encode((1, 0))
    for size in (21, 23, 45):  # L, L + h and n
        assert code.decode(replace(compose(word), size, ())).codeword == word


def test_each_pair_of_sizes_votes():
    X = compose(((0, 0, 1, 0, 1, 1),))
    for j in range(4):
        assert vote_weight(tuple(m if i in (j, 6 - j) else () for i, m in enumerate(X, 1))) == 3
    assert vote_weight(((),) * 6) is None


def test_given_points_and_multipliers_are_the_ones_used():
    for (v,) in get_spec("unary:n1=3,t=1,p=7,alpha=4/0/2,omega=3/1/4").codewords():
        s = [sum(v[: 13 * j]) for j in (1, 2, 3)]
        assert (3 * s[0] + s[1] + 4 * s[2]) % 7 == (12 * s[0] + 8 * s[2]) % 7 == 0
    # w = 011 has the prefix weights 0, 1, 2, so H x = (3, 2·0 + 0·1 + 1·2) = (0, 2) modulo 3.
    (c,) = get_spec("syndrome:n1=3,n2=15,t=1,p=3,alpha=2/0/1").codeword((0, 1, 1))
    assert format_bits(sum(c[-j:]) % 2 for j in range(1, 12)) == "00" + "10" + "0" * 7


def test_components_have_the_distance_that_the_proofs_ask_for():
    assert get_spec("interleaved:h=2,k=99,t=2").params.component.distance == 17
    assert get_spec("systematic:n1=99,t=2").params.component.distance == 9


@pytest.mark.parametrize("t", [0, 1, 5])
def test_the_shape_of_lanes_follows_its_definition(t):
    for h, n in product((1, 3), [*range(250, 320), 1000, 9999, 30_001, 131_072]):
        params, half = parse_name(f"lanes:h={h},n={n},t={t}"), n // 2
        steps, bch = half - 2 * t * half.bit_length(), params.component
        waste = [(2 * h - 1) * g + 1.78 * steps / (g + 1) ** 2 for g in range(1, 99)]
        assert waste[params.g - 1] == pytest.approx(min(waste), rel=1e-12)
        assert params.header + bch.dimension + 2 * bch.checks == half and bch.length < 2**bch.m


def test_lists_are_words_too():
    code = get_spec("mirror:n=9,t=1")
    word = code.encode([1] * code.k)
    lists = [list(c) for c in word]
    assert lists in code and code.message(lists) == (1,) * code.k
    assert differing_sizes(compose(lists), [[*reversed(m)] for m in compose(word)]) == ()
    for wrong in (("011",), (0, 1)):
        with pytest.raises(InputError, match="must be integers"):
            compose(wrong)
