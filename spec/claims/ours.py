"""Statements that are not in the paper: facts about the model, and the codes mirror and lanes."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, product
from math import comb
from typing import Any

from ..bits import format_bits, parse_bits, parse_word
from ..components.ballots import OrderedStrings
from ..constructions.mirror import reflect, symbols
from ..contract import cost, residues
from ..error_models import surplus
from ..model import (
    Word,
    compose,
    compositions,
    differing_sizes,
    distance,
    hamming,
    is_ordered,
    prefix_weights,
    readout_of,
)
from ..patterns import EVERY, NEAR, SINGLE
from ..verdicts import Verdict
from . import predicates, scopes
from .claim import (
    Case,
    Cases,
    Claim,
    Failure,
    Level,
    Origin,
    all_strings,
    by_level,
    strings_up_to,
    unless,
)
from .multiple import chain_holds
from .predicates import Pairs, Rows


def _lengths(level: Level) -> Cases:
    most = by_level(level, 11, 14)
    cases = ({"n": n} for n in range(1, most + 1))
    return Cases(f"all strings of each length ≤ {most}", cases, extent=f"n≤{most}")


def one_ordered_string_a_multiset(n: int) -> Failure:
    strings = [parse_bits(c) for c in all_strings(n)]
    ordered = Counter(compose((c,)) for c in strings if is_ordered(c))
    covered = all(ordered[compose((c,))] == 1 for c in strings)
    return unless(covered and len(ordered) == comb(n + 1, (n + 1) // 2), multisets=len(ordered))


def _pairs(most: int) -> Cases:
    cases = (
        {"a": a, "b": b} for n in range(1, most + 1) for a, b in combinations(all_strings(n), 2)
    )
    return Cases(f"all pairs of strings of length ≤ {most}", cases)


def only_reversals_collide(a: str, b: str) -> Failure:
    return unless(a == b[::-1] or compose(parse_word(a)) != compose(parse_word(b)), distance=0)


def _readouts_between(level: Level) -> Cases:
    most = by_level(level, 4, 5)

    def cases() -> Iterator[Case]:
        for n in range(1, most + 1):
            for a, b in combinations(OrderedStrings(n), 2):
                parts = enumerate(zip(compose((a,)), compose((b,))), 1)
                for Y in product(
                    *(sorted({X_j, Z_j, (), (0, j), (j, j)}) for j, (X_j, Z_j) in parts)
                ):
                    yield {"a": format_bits(a), "b": format_bits(b), "received": compositions(Y)}

    return Cases(
        f"all pairs of ordered strings of length ≤ {most}, all readouts in which size j is that of "
        "either string, empty, (0, j) or (j, j)",
        cases(),
    )


def no_readout_fits_both(a: str, b: str, received: Pairs) -> Failure:
    """It is enough to try the largest t that the distance allows."""
    pair, Y = (parse_word(a), parse_word(b)), readout_of(received, len(a))
    t, costs = (distance(*map(compose, pair)) - 1) // 2, [cost(word, Y) for word in pair]
    return unless(max(costs) > 2 * t, t=t, costs=costs)


def sizes_mirror(c: str) -> Failure:
    X = ((0, 0), *compose(parse_word(c)))
    return unless(all(reflect(a, c.count("1")) == b for a, b in zip(X, X[::-1])), masses=X)


def distance_doubles(a: str, b: str) -> Failure:
    n, sizes = len(a), differing_sizes(compose(parse_word(a)), compose(parse_word(b)))
    if a.count("1") != b.count("1"):
        return unless(len(sizes) >= n // 2 + 1, distance=len(sizes))
    D = sum(2 * j <= n for j in sizes)
    return unless(len(sizes) == 2 * D - any(2 * j == n for j in sizes), distance=len(sizes))


def _ordered_pairs(level: Level) -> Cases:
    most = by_level(level, 8, 11)
    cases = (
        {"a": format_bits(a), "b": format_bits(b)}
        for n in range(1, most + 1)
        for a, b in combinations(OrderedStrings(n), 2)
        if sum(a) == sum(b)
    )
    return Cases(f"all pairs of ordered strings of equal weight and length ≤ {most}", cases)


def compositions_are_counted(a: str, b: str) -> Failure:
    x, y = parse_bits(a), parse_bits(b)
    if not (is_ordered(x) and is_ordered(y) and sum(x) == sum(y)):
        return None
    (P, S), (Q, T) = ((prefix_weights(c), prefix_weights(c[::-1])) for c in (x, y))
    half = range((len(x) - 1) // 2)
    crossings = sum(P[j] != Q[j] and S[j] != T[j] and (P[j] == T[j] or S[j] == Q[j]) for j in half)
    unshared = len(surplus(compose((x,)), compose((y,))))
    return unless(unshared == 2 * (hamming(P, Q) - crossings), unshared=unshared)


def symbols_bound_distance(a: str, b: str) -> Failure:
    x, y = parse_bits(a), parse_bits(b)
    if not (is_ordered(x) and is_ordered(y) and sum(x) == sum(y)):
        return None
    d = len(differing_sizes(compose((x,)), compose((y,))))
    return unless(d >= 2 * hamming(symbols(x), symbols(y)) - 1, distance=d)


def lanes_never_cross(code: str, sent: str) -> Failure:
    word = parse_word(sent)
    return chain_holds(word, len(word[0]) // 2)


def _bch_words(spec: Any, word: Word) -> Rows:
    return [spec.bch.encode(residues(prefix_weights(data), 2)) for data in spec.origin_of(word)]


_SMALL_LANES = "lanes:h=2,n=22,t=1"

_CLAIMS = [
    Claim(
        "ordered-count",
        "Every string has the multiset of exactly one ordered string, and there are "
        "C(n + 1, ⌊(n + 1)/2⌋) of those.",
        Verdict.CERTIFIED,
        one_ordered_string_a_multiset,
        _lengths,
    ),
    Claim(
        "reversals-only",
        "Two strings with the same multiset are reversals of each other. (A false guess, kept to "
        "show why codes must be ordered.)",
        Verdict.REFUTED,
        only_reversals_collide,
        lambda level: _pairs(6),
        repair="reversals-only-repaired",
    ),
    Claim(
        "reversals-only-repaired",
        "Two strings of length at most 5 with the same multiset are reversals of each other.",
        Verdict.CERTIFIED,
        only_reversals_collide,
        lambda level: _pairs(5),
    ),
    Claim(
        "unique-decoding",
        "If codewords are at distance above 2t, then at most one has 2e + f ≤ 2t for any readout.",
        Verdict.CERTIFIED,
        no_readout_fits_both,
        _readouts_between,
    ),
    Claim(
        "mirror-identity",
        "In a string of weight W, masses (lo, hi) at size j force (W − hi, W − lo) at size n − j.",
        Verdict.PROVED,
        sizes_mirror,
        strings_up_to(10, 14),
    ),
    Claim(
        "mirror-distance",
        "Strings of different weight are at distance ≥ ⌊n/2⌋ + 1. Strings of equal weight that "
        "differ at D sizes j ≤ n/2 are at distance 2D, or 2D − 1 if n/2 is among them.",
        Verdict.PROVED,
        distance_doubles,
        lambda level: _pairs(by_level(level, 7, 10)),
    ),
    Claim(
        "composition-count",
        "Of two ordered strings of equal weight, each has 2(D − X) compositions that the other "
        "lacks. D counts the sizes at which their prefix weights differ. X counts the sizes "
        "j < n/2 at which both weights differ, but the prefix weight of one string is the suffix "
        "weight of the other.",
        Verdict.PROVED,
        compositions_are_counted,
        _ordered_pairs,
    ),
    Claim(
        "mirror-order",
        "Every codeword of mirror is ordered.",
        Verdict.PROVED,
        predicates.codeword_is_ordered,
        scopes.all_codewords(["mirror:n=14,t=1", "mirror:n=19,t=2"], ["mirror:n=24,t=2"]),
    ),
    Claim(
        "mirror-reduction",
        "Ordered strings of equal weight whose GF(4) symbols differ in D places are at distance "
        "≥ 2D − 1. So a component of distance t + 1 corrects t ≤ n/4 errors.",
        Verdict.PROVED,
        symbols_bound_distance,
        lambda level: _pairs(by_level(level, 7, 9)),
    ),
    Claim(
        "mirror-theorem",
        "A codeword of mirror can be recovered from any readout with at most t errors.",
        Verdict.CERTIFIED,
        predicates.far_apart,
        scopes.codes(
            ["mirror:n=14,t=1", "mirror:n=15,t=1", "mirror:n=20,t=2", "mirror:n=25,t=3"],
            ["mirror:n=64,t=1", "mirror:n=41,t=2"],
            ["mirror:n=25,t=2", "mirror:n=42,t=4"],
            ["mirror:n=255,t=2", "mirror:n=48,t=3"],
        ),
    ),
    Claim(
        "mirror-decoder",
        "A vote for the weight, then two trials of errors-and-erasures decoding, recover the word.",
        Verdict.CERTIFIED,
        predicates.recovers,
        scopes.all_patterns(
            [
                ("mirror:n=7,t=1", EVERY),
                ("mirror:n=8,t=1", SINGLE),
                ("mirror:n=13,t=2", NEAR),
                ("mirror:n=15,t=2", scopes.LOW),
            ],
            [("mirror:n=10,t=1", EVERY), ("mirror:n=14,t=2", NEAR), ("mirror:n=13,t=2", SINGLE)],
        ),
    ),
    Claim(
        "mirror-decoder-long",
        "The decoder of mirror works at real lengths.",
        Verdict.SAMPLED,
        predicates.recovers,
        scopes.random_patterns(["mirror:n=255,t=4", "mirror:n=1024,t=11"], 10, 300),
    ),
    Claim(
        "lanes-order",
        "The weights of the 2h half-strings of lanes never cross.",
        Verdict.PROVED,
        lanes_never_cross,
        scopes.all_codewords(["lanes:h=2,n=14", "lanes:h=2,n=32,t=1"], ["lanes:h=3,n=18"]),
    ),
    Claim(
        "lanes-reduction",
        "t bad sizes give at most t errors in the BCH word of each half-string.",
        Verdict.PROVED,
        predicates.component_errors(
            _bch_words, lambda spec, Y: [spec.component_word(Y, s) for s in range(2 * spec.h)]
        ),
        scopes.all_patterns([(_SMALL_LANES, NEAR)]),
    ),
    Claim(
        "lanes-theorem",
        "Any h messages of lanes can be recovered, in order, from a readout with at most t errors.",
        Verdict.CERTIFIED,
        predicates.far_apart,
        scopes.codes(
            ["lanes:h=2,n=15", "lanes:h=3,n=30,t=1", "lanes:h=2,n=32,t=1", "lanes:h=2,n=50,t=2"],
            ["lanes:h=4,n=128", "lanes:h=2,n=96,t=1"],
            ["lanes:h=3,n=18"],
            ["lanes:h=2,n=96,t=2"],
        ),
    ),
    Claim(
        "lanes-decoder",
        "Decoding the parities of the s-th least masses recovers half-string s.",
        Verdict.CERTIFIED,
        predicates.recovers,
        scopes.all_patterns(
            [("lanes:h=1,n=14,t=1", SINGLE), (_SMALL_LANES, NEAR), ("lanes:h=3,n=13", NEAR)],
            [
                (_SMALL_LANES, SINGLE),
                ("lanes:h=3,n=30,t=1", NEAR),
                ("lanes:h=1,n=30,t=2,g=1", NEAR),
            ],
        ),
    ),
    Claim(
        "lanes-decoder-long",
        "The decoder of lanes works at real lengths.",
        Verdict.SAMPLED,
        predicates.recovers,
        scopes.random_patterns(["lanes:h=2,n=1024,t=4", "lanes:h=4,n=513,t=2"], 5, 200),
    ),
]

CLAIMS = [replace(claim, origin=Origin.OURS) for claim in _CLAIMS]
