"""Proves how many errors t bad sizes can cause in a component code, by induction over sizes.

P(j) and S(j) are the true weights, and Lo(j) ≤ Hi(j) the masses received. Bad(j) is 1 at a bad
size. Where Used(j) is 1, the decoder takes a symbol Read(j) whose true value is Sent(j). B(j)
counts the bad sizes up to j, and E(j) the wrong symbols. F is any function, such as x mod p.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate
from random import Random
from typing import Any

from ....spec.claims.claim import spec_of
from ....spec.constructions.interleaved import read_data
from ....spec.contract import filled, ranked_masses, read_bits
from ....spec.model import Readout, compose, distance, hamming
from ....spec.patterns import NEAR, readouts_within
from .chains import MIDDLE_BIT
from .obligation import (
    Instance,
    Instances,
    Obligation,
    Proof,
    Statement,
    induction,
    table,
)
from .order import at_each, weights
from .terms import between, count, greatest, halved, implies, least, odd

# From a code and a readout: the sizes that a decoder reads, the symbols that it takes, and F.
Reading = Callable[[Any, Readout], tuple[Sequence[int], Sequence[Any], Callable[[int], int]]]


def _transmissions(name: str) -> Iterator[tuple[Any, Any, Readout, Readout]]:
    """Three seeded codewords, each under every near pattern of one bad size."""
    code, rng = spec_of(name), Random(0)
    for word in (code.random_codeword(rng) for _ in range(3)):
        X = compose(word)
        yield from ((code, word, X, Y) for Y in readouts_within(X, 1, NEAR))


def _readings(name: str, reading: Reading, rank: int = 0, half: bool = False) -> Iterator[Instance]:
    for code, word, X, Y in _transmissions(name):
        bad = [int(a != b) for a, b in zip(X, Y)]
        Y = filled(Y, code.h)
        (sizes, sent, F), read = reading(code, X), reading(code, Y)[1]
        symbols = {j: (a, b) for j, a, b in zip(sizes, sent, read, strict=True)}
        pairs = [symbols.get(j, (0, 0)) for j in range(1, code.n + 1)]
        c = word[rank // 2][:: -1 if rank % 2 else 1]
        columns = {
            "Bad": bad,
            "B": accumulate(bad),
            "Lo": (Y_j[rank] for Y_j in Y),
            "Hi": (Y_j[-1] for Y_j in Y),
            "Used": (int(j in symbols) for j in range(1, code.n + 1)),
            "Sent": (a for a, _ in pairs),
            "Read": (b for _, b in pairs),
            "E": accumulate(int(a != b) for a, b in pairs),
        }
        instance = weights(c) | {key: table(values) for key, values in columns.items()}
        instance |= {"F": F, "Half": lambda x: x // 2}
        yield from at_each(instance, max(sizes) if half else code.n)


def _counters(v: Any) -> list[Any]:
    j = v.j
    wrong = (v.Used(j) == 1) & (v.Sent(j) != v.Read(j))
    flags = [between(0, flag(i), 1) for flag in (v.Bad, v.Used) for i in (j - 1, j)]
    return [*flags, v.B(j) == v.B(j - 1) + v.Bad(j), v.E(j) == v.E(j - 1) + count(wrong)]


def _nothing_yet(v: Any) -> list[Any]:
    return [v.B(0) == 0, v.E(0) == 0, v.Bad(0) == 0]


def _sorted_pair(v: Any, j: Any) -> Any:
    """A good size holds the two true weights."""
    pair = (v.Lo(j) == least(v.P(j), v.S(j))) & (v.Hi(j) == greatest(v.P(j), v.S(j)))
    return implies(v.Bad(j) == 0, pair)


def _in_lane(v: Any, j: Any) -> Any:
    """For h strings: at a good size, the mass of a half-string's rank is its weight."""
    return implies(v.Bad(j) == 0, v.Lo(j) == v.P(j))


def _one_a_size(
    name: str, instances: Instances, symbol: Callable[[Any], list[Any]]
) -> list[Obligation]:
    return induction(
        name,
        instances,
        lambda v, j: v.E(j) <= v.B(j),
        _nothing_yet,
        lambda v: [*_counters(v), *symbol(v)],
        lambda v: v.E(v.j) <= greatest(0, v.B(v.j) - 1),
    )


def _takes(v: Any, sent: Any, read: Any) -> Any:
    return implies(v.Used(v.j) == 1, (v.Sent(v.j) == sent) & (v.Read(v.j) == read))


def _lesser_mass(v: Any) -> list[Any]:
    ordered = implies(v.Used(v.j) == 1, v.P(v.j) <= v.S(v.j))
    return [_sorted_pair(v, v.j), ordered, _takes(v, v.F(v.P(v.j)), v.F(v.Lo(v.j)))]


def _sum_of_masses(v: Any) -> list[Any]:
    j = v.j
    return [_sorted_pair(v, j), _takes(v, v.F(v.P(j) + v.S(j)), v.F(v.Lo(j) + v.Hi(j)))]


def _mass_of_lane(v: Any) -> list[Any]:
    return [_in_lane(v, v.j), _takes(v, v.F(v.P(v.j)), v.F(v.Lo(v.j)))]


def _difference(v: Any) -> list[Any]:
    j = v.j
    bit = [between(0, v.C(j), 1), v.P(j) == v.P(j - 1) + v.C(j)]
    rise = v.Lo(j) - v.Lo(j - 1)
    return [*_counters(v), *bit, halved(v, rise), _takes(v, v.C(j), odd(v, rise))]


def _two_a_size(instances: Instances) -> list[Obligation]:
    """A bad size may still spoil the next bit, so the invariant holds one error back for it."""
    return induction(
        "two wrong bits a bad size",
        instances,
        lambda v, j: v.E(j) + v.Bad(j) <= 2 * v.B(j),
        _nothing_yet,
        lambda v: [
            *_difference(v),
            *(_sorted_pair(v, i) & (v.P(i) <= v.S(i)) for i in (v.j - 1, v.j)),
        ],
        lambda v: v.E(v.j) <= v.B(v.j),
    )


def _residues(sizes: Callable[[Any], range]) -> Reading:
    return lambda code, Y: (sizes(code), code.component_word(Y), lambda x: x % code.params.p)


def _tail(code: Any, Y: Readout) -> Any:
    return range(1, code.n2 + 1), code.parity_word(Y), lambda x: x % 2


def _all_bits(code: Any, Y: Readout) -> Any:
    return range(1, code.n + 1), read_bits(ranked_masses(Y, 1, 0)), None


def _last_bits(code: Any, Y: Readout) -> Any:
    return range(code.zeros + 1, code.n + 1), code.component_word(Y), None


def _back_half(code: Any, Y: Readout) -> Any:
    """The outer bits of z_1 that are read from its suffix, which has rank 1."""
    bits, step = code.params.data_length // 2, code.h + 1
    return range(step, step * bits + 1, step), read_data(Y, code.h)[0][::-1][:bits], None


def _third_lane(code: Any, Y: Readout) -> Any:
    sizes = range(1, code.n // 2 + 1)
    used = [*sizes[code.data], *sizes[code.data.stop :: 2]]
    return used, code.component_word(Y, 2), lambda x: (x - 2 * code.params.gap) % 2


_HALF_STRING = induction(
    "one wrong data bit a bad size, in each half",
    partial(_readings, "interleaved:h=2,k=5", _back_half, 1, True),
    lambda v, j: v.E(j) + count((v.Bad(j) == 1) & (v.Used(j) == 0)) <= v.B(j),
    _nothing_yet,
    lambda v: [
        *_difference(v),
        _in_lane(v, v.j - 1),
        _in_lane(v, v.j),
        v.Used(v.j - 1) + v.Used(v.j) <= 1,
    ],
    lambda v: v.E(v.j) <= greatest(0, v.B(v.j) - 1),
)


def _data_errors() -> Iterator[Instance]:
    for name in ("interleaved:h=2,k=3", "interleaved:h=2,k=4"):
        for code, _, X, Y in _transmissions(name):
            half, odd = divmod(code.params.data_length, 2)
            for z, read in zip(read_data(X, 2), read_data(filled(Y, 2), 2)):
                front, back = hamming(z[:half], read[:half]), hamming(z[-half:], read[-half:])
                errors = {"front": front, "back": back, "wrong": hamming(z, read)}
                yield {"t": max(1, distance(X, Y)), "odd": odd, **errors}


def _whole_string(v: Any) -> Statement:
    halves = [v.front <= v.t, v.back <= v.t, v.wrong <= v.front + v.back + v.odd]
    goal = (v.wrong <= 2 * v.t + v.odd) & (v.wrong <= 4 * v.t)
    return Statement([v.t >= 1, between(0, v.odd, 1), *halves], goal, (), v.wrong < v.t)


def _prefix_sums(name: str, sizes: Callable[[Any], range]) -> list[Obligation]:
    return _one_a_size("the GRS word", partial(_readings, name, _residues(sizes)), _lesser_mass)


_ANY = "all lengths, codewords and readouts"
_GRS = "to recover the codeword: the GRS code has distance 2t + 1 (section-ii-grs)"
_BCH = "to recover the codeword: the BCH code has distance 2t + 1 (bch-bound)"
_DATA_BITS = ("lemma-11-repaired", "theorem-12-positions-repaired")

PROOFS = {
    "proposition-8": Proof(
        "all ordered strings of all lengths, and all readouts",
        _two_a_size(partial(_readings, "ordered:n=7", _all_bits)),
        ("proposition-2",),
    ),
    "lemma-5-reduction": Proof(
        _ANY,
        _prefix_sums("grs:n=10,t=1", lambda code: range(1, code.n + 1)),
        ("proposition-2", "lemma-5-key-step", _GRS),
    ),
    "theorem-6-reduction": Proof(
        _ANY,
        _prefix_sums("unary:n1=3,t=1", lambda code: range(code.block, code.n + 1, code.block)),
        (
            "construction-iii-2-order",
            "lemma-5-key-step",
            "each block weighs its symbol, modulo p",
            _GRS,
        ),
    ),
    "theorem-7-reduction": Proof(
        _ANY,
        [
            *_one_a_size(
                "the BCH word", partial(_readings, "syndrome:n1=2,t=1", _tail), _sum_of_masses
            ),
            *_prefix_sums(
                "syndrome:n1=2,t=1", lambda code: range(code.n2 + 1, code.n - code.n2 + 1)
            ),
        ],
        (
            "construction-iii-3-order",
            "proposition-2",
            "the two masses at a size j ≤ n2 add up to v_j modulo 2, and the prefix of size n2 + j "
            "weighs x_j",
            _GRS,
            _BCH,
        ),
    ),
    "theorem-9-reduction": Proof(
        _ANY,
        _two_a_size(partial(_readings, "systematic:n1=3,t=1", _last_bits)),
        (
            "construction-iii-4-order",
            "proposition-2",
            "to recover the codeword: the component has distance 4t + 1 (bch-bound or "
            "lemma-4-distance)",
        ),
    ),
    "theorem-12-reduction": Proof(
        "all h, k and inputs",
        [*_HALF_STRING, *MIDDLE_BIT],
        (
            *_DATA_BITS,
            "for odd k, the middle block of c_i is its short string and then its middle bit",
            "a multiset has one sorted order, so the ordered totals and remaining masses are read "
            "by sorting",
        ),
    ),
    "theorem-13-reduction": Proof(
        _ANY,
        [*_HALF_STRING, Obligation("both halves and the middle", _whole_string, _data_errors)],
        (
            *_DATA_BITS,
            "to recover the codeword: the component corrects 4t errors (bch-bound or "
            "lemma-4-distance)",
        ),
    ),
    "lanes-reduction": Proof(
        _ANY,
        _one_a_size(
            "the BCH word of a lane",
            partial(_readings, "lanes:h=2,n=22,t=1", _third_lane, 2, True),
            _mass_of_lane,
        ),
        (
            "lanes-order",
            "the parities of a half-string at the sizes read, header aside, are a BCH word",
            _BCH,
        ),
    ),
}
