"""Our statements about strings that their weights tell apart, and about the code `weighed`.

They are not in the paper. docs/weighed.md has the arguments.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, combinations_with_replacement, product

from ..bits import format_word, parse_word
from ..components.ballots import OrderedStrings
from ..components.forced import is_forced
from ..model import (
    Readout,
    Word,
    compose,
    distance,
    hamming,
    is_ordered,
    prefix_weights,
    suffix_weights,
)
from ..patterns import NEAR, SINGLE
from ..verdicts import Verdict
from . import predicates, scopes
from .claim import Case, Cases, Claim, Failure, Level, Origin, by_level, unless


@lru_cache(maxsize=1)
def _words_by_readout(h: int, n: int) -> dict[Readout, list[Word]]:
    """Every multiset of h ordered strings of length n, under its readout."""
    words = defaultdict(list)
    for word in combinations_with_replacement(OrderedStrings(n), h):
        words[compose(word)].append(word)
    return words


def _words_of_different_weights(
    quick: dict[int, int], full: dict[int, int]
) -> Callable[[Level], Cases]:
    """Each dictionary gives the greatest length for each number of strings."""

    def scope(level: Level) -> Cases:
        longest = by_level(level, quick, full)
        cases = (
            {"word": format_word(word)}
            for h, most in longest.items()
            for n in range(1, most + 1)
            for word in combinations(OrderedStrings(n), h)
            if len(set(map(sum, word))) == h
        )
        which = "; ".join(f"h = {h} and n ≤ {most}" for h, most in longest.items())
        extent = f"h≤{max(longest)}, n≤{max(longest.values())}"
        return Cases(
            f"all sets of h ordered strings of different weights: {which}", cases, extent=extent
        )

    return scope


def is_alone(word: str) -> Failure:
    strings = parse_word(word)
    alike = _words_by_readout(len(strings), len(strings[0]))[compose(strings)]
    others = [other for other in alike if sorted(other) != sorted(strings)]
    return unless(not others, same_readout=list(map(format_word, others)))


def is_alone_if_forced(word: str) -> Failure:
    return is_alone(word) if is_forced(parse_word(word)) else None


def _even_and_odd_pairs(level: Level) -> Cases:
    most = by_level(level, 4, 5)

    def cases() -> Iterator[Case]:
        for n in range(1, most + 1):
            strings = product(OrderedStrings(n), repeat=2)
            words = [format_word((a, b)) for a, b in strings if sum(a) % 2 < sum(b) % 2]
            yield from ({"a": a, "b": b} for a, b in combinations(words, 2))

    return Cases(
        f"all pairs of words of two ordered strings of length ≤ {most}, the first of even weight "
        "and the second of odd weight",
        cases(),
    )


def _states(word: Word) -> list[tuple[int, ...]]:
    """The prefix and suffix weights of every string, at each position from 1 to n."""
    return list(zip(*(side(c) for c in word for side in (prefix_weights, suffix_weights))))


def two_sizes_fix_a_position(a: str, b: str) -> Failure:
    x, y = parse_word(a), parse_word(b)
    if list(map(sum, x)) != list(map(sum, y)):
        return None
    X, Y, ours, theirs = compose(x), compose(y), _states(x), _states(y)
    agreeing = (j for j in range(1, len(X)) if (X[j - 1], X[-j - 1]) == (Y[j - 1], Y[-j - 1]))
    unfixed = [j for j in agreeing if ours[j - 1] != theirs[j - 1]]
    return unless(not unfixed, positions=unfixed)


def positions_bound_distance(a: str, b: str) -> Failure:
    x, y = parse_word(a), parse_word(b)
    last = (len(x[0]) - 1) // 2
    zeros = min((*c[:last], 1).index(1) for c in x + y)
    differing, d = hamming(_states(x)[:last], _states(y)[:last]), distance(compose(x), compose(y))
    return unless(d >= min(differing, zeros + 1), distance=d)


def strings_are_ordered_and_weighed(code: str, sent: str) -> Failure:
    word = parse_word(sent)
    residues = [sum(c) % len(word) for c in word]
    holds = all(map(is_ordered, word)) and residues == list(range(len(word)))
    return unless(holds, weights=list(map(sum, word)))


_SMALLEST_WITH_ERRORS = "weighed:h=2,n=17,t=1"

_CLAIMS = [
    Claim(
        "weighed-separation",
        "For two ordered strings whose weights are known and differ, the masses at sizes j and "
        "n − j fix the weights of both prefixes and both suffixes of length j.",
        Verdict.PROVED,
        two_sizes_fix_a_position,
        _even_and_odd_pairs,
    ),
    Claim(
        "weighed-pair",
        "Two ordered strings of different weight are the only two with their pooled readout.",
        Verdict.CERTIFIED,
        is_alone,
        _words_of_different_weights({2: 7}, {2: 10}),
    ),
    Claim(
        "weighed-order",
        "In every codeword of weighed with h = 2, string i is ordered and has weight i modulo 2.",
        Verdict.PROVED,
        strings_are_ordered_and_weighed,
        scopes.all_codewords(["weighed:h=2,n=7", "weighed:h=2,n=20,t=1"], ["weighed:h=2,n=21,t=1"]),
    ),
    Claim(
        "weighed-reduction",
        "Take two words, each of an even and an odd ordered string that begin with z < n/2 zeros. "
        "If their strings' prefix or suffix weights differ at D positions j < n/2, they are at "
        "distance ≥ min(D, z + 1). So 2t zeros and a component of distance 2t + 1 correct t "
        "errors.",
        Verdict.PROVED,
        positions_bound_distance,
        _even_and_odd_pairs,
    ),
    Claim(
        "weighed-theorem",
        "Any two messages of weighed with h = 2 can be recovered, in order, from a readout with at "
        "most t errors.",
        Verdict.CERTIFIED,
        predicates.far_apart,
        scopes.codes(
            [
                "weighed:h=2,n=9",
                "weighed:h=2,n=21,t=1",
                "weighed:h=2,n=22,t=1",
                "weighed:h=2,n=45,t=2",
            ],
            ["weighed:h=2,n=8"],
            ["weighed:h=2,n=23,t=1", "weighed:h=2,n=48,t=2"],
            ["weighed:h=2,n=20,t=1"],
        ),
    ),
    Claim(
        "weighed-forced",
        "A forced word is the only one of ordered strings with its readout, up to the order of its "
        "strings. So every codeword of weighed with h ≥ 3 can be recovered from its readout.",
        Verdict.CERTIFIED,
        is_alone_if_forced,
        _words_of_different_weights({3: 6, 4: 5}, {3: 7, 4: 6}),
    ),
    Claim(
        "weighed-any-three",
        "Three ordered strings of different weights are the only three with their pooled readout. "
        "(A false guess, kept to show why words must be forced.)",
        Verdict.REFUTED,
        is_alone,
        _words_of_different_weights({3: 6}, {3: 6}),
        repair="weighed-forced",
    ),
    Claim(
        "weighed-decoder",
        "Voting for the weights, separating the strings and decoding each recovers the word.",
        Verdict.CERTIFIED,
        predicates.recovers,
        scopes.all_patterns(
            [("weighed:h=2,n=6", NEAR), (_SMALLEST_WITH_ERRORS, NEAR)],
            [("weighed:h=2,n=18,t=1", SINGLE), ("weighed:h=2,n=19,t=1", NEAR)],
        ),
    ),
    Claim(
        "weighed-decoder-long",
        "The decoders of weighed work at real lengths.",
        Verdict.SAMPLED,
        predicates.recovers,
        scopes.random_patterns(["weighed:h=2,n=1024,t=4", "weighed:h=4,n=129"], 3, 100),
    ),
]

CLAIMS = [replace(claim, origin=Origin.OURS) for claim in _CLAIMS]
