import pickle

import pytest

from affixcodes.spec import bits, contract, model
from affixcodes.spec.errors import DecodingError, InputError, Reason, unknown_name

# 0010 has the prefix weights 0, 0, 1, 1 and the suffix weights 0, 1, 1, 1.
WORD = ((0, 0, 1, 0),)
X = ((0, 0), (0, 1), (1, 1), (1, 1))


def test_multiset_of_one_string_and_of_two():
    assert model.compose(WORD) == X
    assert model.compose(((0, 1), (1, 1))) == ((0, 1, 1, 1), (1, 1, 2, 2))
    with pytest.raises(ValueError):
        model.compose(((0, 1), (1,)))


def test_compositions_are_zeros_then_ones():
    pairs = [(1, 0), (1, 0), (2, 0), (1, 1), (2, 1), (2, 1), (3, 1), (3, 1)]
    assert model.compositions(X) == pairs
    assert model.readout_of(reversed(pairs), 4) == X
    assert model.readout_of([(0, 1)], 2) == ((1,), ())


def test_the_three_errors():
    assert model.insert(X, (0, 2)) == ((0, 0), (0, 1, 2), (1, 1), (1, 1))
    assert model.delete(X, (2, 1)) == ((0, 0), (0, 1), (1,), (1, 1))
    assert model.substitute(X, (2, 0), (0, 2)) == ((0, 0), (1, 2), (1, 1), (1, 1))
    assert model.differing_sizes(X, model.substitute(X, (1, 0), (4, 0))) == (1, 4)
    with pytest.raises(InputError, match=r"does not hold the composition \(0, 1\)"):
        model.delete(X, (0, 1))


@pytest.mark.parametrize("pair", [(0, 0), (5, 0), (-1, 2), (2, -1)])
def test_what_is_no_composition(pair):
    with pytest.raises(InputError, match="not a composition of size 1 to 4"):
        model.insert(X, pair)


def test_distances_need_equal_lengths():
    assert model.hamming("0110", "0011") == 2
    for distance in (model.hamming, model.distance):
        with pytest.raises(ValueError):
            distance(X, X[1:])


def test_ordered_strings():
    assert [model.is_ordered(bits.parse_bits(c)) for c in ("1", "01", "10", "0100", "01100")] == [
        True,
        True,
        False,
        False,
        False,
    ]


def test_bits_as_text_and_numbers():
    assert bits.parse_word(" 01  10 ") == ((0, 1), (1, 0))
    assert bits.format_word(((0, 1), (1, 0))) == "01 10"
    assert (bits.to_bits(6, 4), bits.to_bits(0, 0), bits.to_number(())) == ((0, 1, 1, 0), (), 0)
    with pytest.raises(InputError, match="character 3 is 'X'"):
        bits.parse_bits("01X")
    for text in ("", "01 1"):
        with pytest.raises(InputError, match="same length"):
            bits.parse_word(text)


def test_an_erasure_costs_one_and_an_error_two():
    Y = ((0,), (0, 1), (0, 3), (1, 1, 1))
    assert (contract.erasures(Y, 1), contract.cost(WORD, Y)) == (2, 4)
    assert contract.decode_by_search([WORD], Y, 1, 2) == contract.Decoded(WORD, (1, 3, 4))


@pytest.mark.parametrize(
    ("Y", "reason"),
    [
        (((), (), (), (1, 1)), Reason.TOO_MANY_ERASURES),
        (((), (), (1, 1), (0, 0)), Reason.NO_CODEWORD),
    ],
)
def test_refusals(Y, reason):
    with pytest.raises(DecodingError, match=f"^{reason}: .*2t") as refusal:
        contract.decode_by_search([WORD], Y, 1, 1)
    assert pickle.loads(pickle.dumps(refusal.value)).reason is reason


def test_a_search_does_not_choose_between_two_answers():
    with pytest.raises(InputError, match="2 fit"):
        contract.decode_by_search([WORD, ((0, 1, 0, 0),)], X, 1, 0)


def test_how_the_proofs_read_a_readout():
    Y = ((1,), (0, 1, 2), (), (1, 4))
    assert contract.filled(Y, 1) == ((0, 1), (0, 1), (0, 0), (1, 4))
    assert contract.ranked_masses(Y, 1, 1) == [None, None, None, 4]
    assert contract.read_bits([1, 1, None, 2, 5]) == [1, 0, None, None, 1]


def test_suggestions():
    assert (
        unknown_name("key", "Alpah", ["n", "alpha"]) == "unknown key 'Alpah'. Did you mean 'alpha'?"
    )
    assert unknown_name("key", "x", ["n", "t"]) == "unknown key 'x'. Choose from: n, t."
