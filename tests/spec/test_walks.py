from itertools import accumulate, product
from math import comb, pi
from random import Random

import pytest

from affixcodes.spec.components.ballots import Ballots, OrderedStrings, zeros_share
from affixcodes.spec.components.sources import Digits, Product
from affixcodes.spec.components.strips import StripWalks


def levels(steps):
    return [0, *accumulate(2 * step - 1 for step in steps)]


def check_source(source, members, everything):
    assert sorted(source) == sorted(members)
    assert [x for x in everything if x in source] == members
    assert source.size == len(members)
    carriers = [source.unrank(number) for number in range(2**source.k)]
    assert [source.rank(x) for x in carriers] == list(range(2**source.k))
    assert set(carriers) <= set(members)
    rng = Random(0)
    assert {source.sample(rng) for _ in range(12 * len(members))} == set(members)


@pytest.mark.parametrize(("length", "end"), [(1, 1), (4, 0), (7, 1), (7, 3), (8, 4), (5, 5)])
def test_ballots(length, end):
    everything = list(product((0, 1), repeat=length))
    walks = [s for s in everything if min(levels(s)) == 0 and levels(s)[-1] >= end]
    check_source(Ballots(length, end), walks, [*everything, (1,) * (length + 2)])


@pytest.mark.parametrize(("n", "count"), [*enumerate([2, 3, 6, 10, 20, 35, 70], 1)])
def test_ordered_strings(n, count):
    everything = list(product((0, 1), repeat=n))
    ordered = [c for c in everything if all(sum(c[:j]) <= sum(c[-j:]) for j in range(1, n))]
    assert len(ordered) == count
    check_source(OrderedStrings(n), ordered, [*everything, (0,) * (n + 1)])


@pytest.mark.parametrize(("length", "g"), [(1, 1), (6, 1), (7, 2), (6, 3)])
def test_strip_walks(length, g):
    everything = list(product((0, 1), repeat=length))
    inside = [s for s in everything if max(map(abs, levels(s))) <= g]
    check_source(StripWalks(length, g), inside, [*everything, (0, 1) * length])
    assert StripWalks(length, g).unrank(0) == inside[0]


def test_digits_and_products():
    everything = list(product(range(-1, 4), repeat=2))
    check_source(Digits(3, 2), list(product(range(3), repeat=2)), [*everything, (0,)])
    pair = Product((Digits(3, 1), Digits(5, 1)))
    check_source(
        pair, list(product(Digits(3, 1), Digits(5, 1))), list(product(Digits(4, 1), Digits(6, 1)))
    )
    assert (Digits(3, 2).unrank(5), pair.k, pair.unrank(0b110)) == ((1, 2), 3, ((1,), (2,)))


@pytest.mark.parametrize(
    "source", [OrderedStrings(61), Ballots(401, 31), StripWalks(300, 4), StripWalks(200, 1)]
)
def test_long_walks_keep_neighbouring_messages_apart(source):
    assert source.k == source.size.bit_length() - 1
    for start in (0, Random(0).getrandbits(source.k - 1), 2**source.k - 4):
        for number in range(start, start + 4):
            assert source.unrank(number) in source
            assert source.rank(source.unrank(number)) == number


def test_the_split_keeps_seven_bytes():
    assert zeros_share(2**56 - 1, 1, 3) == (2**56 - 1) // 3
    assert zeros_share(2**56, 1, 3) == 2**48 // 3 << 8
    assert zeros_share(2**64, 1, 3) == 2**48 // 3 << 16


def test_no_bit_is_lost_where_the_count_is_just_above_a_power_of_two():
    """The count is about 2^(n+1) / √(π(n + 1)/2), so this happens only near n + 1 = 2·4^j/π."""
    for j in range(2, 8):
        for n in range(round(2 * 4**j / pi) - 4, round(2 * 4**j / pi) + 3):
            assert OrderedStrings(n).k == comb(n + 1, (n + 1) // 2).bit_length() - 1
