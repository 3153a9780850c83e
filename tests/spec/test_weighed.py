"""The spec of `weighed`, against its definitions, published values and brute force."""

from itertools import combinations, islice, product
from random import Random

import pytest

from affixcodes.spec import InputError, ParameterError, compose, get_spec, parse_word
from affixcodes.spec.claims import CLAIMS
from affixcodes.spec.components import seeded
from affixcodes.spec.components.ballots import OrderedStrings
from affixcodes.spec.components.forced import is_forced
from affixcodes.spec.model import prefix_weights, replace, suffix_weights


@pytest.mark.parametrize(
    ("name", "bits"),
    [
        ("h=2", 2034),
        ("h=2,t=4", 1880),
        ("h=4", 0.98 * 4096),
        ("h=8", 0.98 * 8192),
        ("h=16", 16_000),
    ],
)
def test_message_bits_at_length_1024(name, bits):
    assert get_spec(f"weighed:n=1024,{name}").k >= bits


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("h=1,n=99", "use mirror"),
        ("h=3,n=99,t=1", "use lanes"),
        ("h=4,n=63", r"below 2\^-40"),
        ("h=17,n=9999", "h ≤ 16"),
        ("h=2,n=2", "room for a message"),
        ("h=2,n=16,t=1", "room for 2t zeros"),
    ],
)
def test_parameters_that_are_refused(name, cause):
    with pytest.raises(ParameterError, match=cause):
        get_spec(f"weighed:{name}")


def test_the_mask_is_the_published_splitmix64():
    outputs = [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F]
    assert [*islice(seeded.splitmix64(0), 3)] == outputs
    assert seeded.mask(0, 68) == outputs[0] << 4 | 0x6


def has_one_choice_everywhere(word):
    """The definition of forced, by trying all 4^h choices at each position."""
    n, X = len(word[0]), compose(word)
    sides = [(0, *side(c)) for c in word for side in (prefix_weights, suffix_weights)]

    def fits(j, bits):
        near = [side[j - 1] + bit for side, bit in zip(sides, bits)]
        far = [side[n] - mass for side, mass in zip(sides, near)]
        ordered = all(P <= S for P, S in zip(near[::2], near[1::2]))
        return ordered and (sorted(near), sorted(far)) == ([*X[j - 1]], [*X[n - j - 1]])

    choices = [*product((0, 1), repeat=len(sides))]
    return all(sum(fits(j, bits) for bits in choices) == 1 for j in range(1, n // 2 + 1))


@pytest.mark.parametrize(("h", "n"), [(3, 7), (4, 8)])
def test_forced_is_its_definition(h, n):
    strings, rng = [*OrderedStrings(n)], Random(0)
    words = (tuple(rng.sample(strings, h)) for _ in range(10**4))
    words = [*islice((word for word in words if len(set(map(sum, word))) == h), 120)]
    expected = [*map(has_one_choice_everywhere, words)]
    assert [*map(is_forced, words)] == expected and {*expected} == {True, False}
    assert not is_forced(parse_word("0011 0101")) and not is_forced(parse_word("0011 1000"))


def test_a_codeword_with_other_seeds_carries_its_message_too():
    code, rng = get_spec("weighed:h=3,n=45"), Random(0)
    message = tuple(rng.getrandbits(1) for _ in range(code.k))
    word = code.encode(message)
    last_piece = int("".join(map(str, message[-(code.k // 3) :])), 2)
    others = ((*word[:2], c) for c in code.source.candidates(2, last_piece))
    first, second = islice(filter(is_forced, others), 2)
    assert first == word != second
    assert code.message(code.decode(compose(second)).codeword) == message


def test_a_message_that_no_seed_serves_is_an_error(monkeypatch):
    monkeypatch.setattr(seeded, "is_forced", lambda word: len(word) < 2)
    code = get_spec("weighed:h=3,n=36")
    with pytest.raises(InputError, match=r"no seed gives string 1 .* use lanes"):
        code.encode((0,) * code.k)


def test_errors_that_vote_for_other_weights_with_the_same_sum():
    code, rng = get_spec("weighed:h=2,n=64,t=2"), Random(0)
    word = code.random_codeword(rng)
    X = compose(word)
    for sizes in combinations(range(60, 65), 2):
        Y = X
        for size in sizes:
            a, b, c, d = X[size - 1]
            Y = replace(Y, size, (a - 2, b - 2, c + 2, d + 2))
        assert code.decode(Y).codeword == word


@pytest.mark.parametrize(
    ("id", "case"),
    [
        ("weighed-pair", {"word": "00100111 01001011"}),  # equal weights
        ("weighed-separation", {"a": "0011 0101", "b": "0101 0011"}),  # equal weights
        ("weighed-reduction", {"a": "00011 00001", "b": "00001 00011"}),  # exchanged parities
        ("weighed-order", {"code": "weighed:h=2,n=3", "sent": "001 011"}),
    ],
)
def test_a_predicate_fails_outside_its_hypotheses(id, case):
    assert CLAIMS[id].predicate(**case)
