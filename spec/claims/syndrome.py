"""Construction III.3, its footnote, and the remarks on it."""

from collections.abc import Iterator
from itertools import combinations, count, product
from math import ceil, isqrt, log2
from typing import Any

from ..bits import format_bits, format_word, parse_bits
from ..components.bch import Bch, BchParams
from ..components.fields import is_prime, least_prime
from ..constructions.grs import binary_differences
from ..constructions.syndrome import printed_conditions, symbol_bits
from ..contract import filled, ranked_masses, residues
from ..model import Word, compose, compositions, differences, distance, hamming, prefix_weights
from ..patterns import EVERY, NEAR, SINGLE
from ..verdicts import Verdict
from . import predicates, scopes
from .claim import Case, Cases, Claim, Failure, Level, Origin, by_level, spec_of, unless
from .predicates import Pairs, Rows

PRINTED = "syndrome:n1=512,n2=511,t=11"


def _printed_parameters(most_n1: int) -> Iterator[tuple[int, int, int]]:
    for n1 in range(1, most_n1 + 1):
        for n2 in (2**m - 1 for m in range(1, n1.bit_length() + 1)):
            for t in range(1, isqrt(n2) + 1):
                if all(printed_conditions(n1, n2, t).values()):
                    yield n1, n2, t


def _any_prime(level: Level) -> Cases:
    """Only ⌈log p⌉ matters, so one prime of each length stands for all."""
    primes = [least_prime(2**bits) for bits in range(9, 20)]
    cases = (
        {"n1": n1, "n2": n2, "t": t, "p": p}
        for p in primes
        for n1, n2, t in _printed_parameters(512)
    )
    return Cases("all printed parameters with n1 ≤ 512; the least prime of 10 to 20 bits", cases)


def _bounded_prime(level: Level) -> Cases:
    most = by_level(level, 1100, 5000)
    cases = (
        {"n1": n1, "n2": n2, "t": t, "p": next(filter(is_prime, count(2 * n1, -1)))}
        for n1, n2, t in _printed_parameters(most)
    )
    return Cases(f"all printed parameters with n1 ≤ {most}; the largest prime p ≤ 2n1", cases)


def syndrome_fits(n1: int, n2: int, t: int, p: int) -> Failure:
    m = round(log2(n2 + 1))
    needed, available = 2 * t * symbol_bits(p), n2 - t * m
    lemma_3_applies = 2 * t - 1 < 2 ** ceil(m / 2) + 1
    return unless(available > needed and lemma_3_applies, syndrome_bits=needed, room=available)


def _short_lengths(level: Level) -> Cases:
    cases = ({"n1": n1} for n1 in range(1, 1535))
    return Cases("all n1 ≤ 1534, with every n2 and t", cases)


def nothing_printed_below_1534(n1: int) -> Failure:
    """t = 1 is the easiest choice, and n2 + 1 is a power of 2."""
    fitting = [n2 for m in range(1, 11) if all(printed_conditions(n1, n2 := 2**m - 1, 1).values())]
    lengths = [n1 + 2 * n2 for n2 in fitting]
    return unless(min(lengths, default=1535) >= 1534 and (n1 != 512 or fitting == [511]), n=lengths)


def theorem_7_as_printed(code: str, sent: str, received: Pairs) -> Failure:
    """x_j = b_j for j ≤ n1."""
    spec, word, Y = predicates.transmission(code, sent, received)
    Y, p = filled(Y, 1), spec.params.p
    x = spec.grs.decode(residues(ranked_masses(Y, 1, 0)[: spec.n1], p), spec.recover_syndrome(Y))
    w = None if x is None else binary_differences(x, p)
    decoded = None if w is None else spec.codeword(w)
    return None if decoded == word else predicates.returned(decoded)


def _v_and_x(spec: Any, word: Word) -> Rows:
    p, w = word[0][::-1][: spec.n2], spec.origin_of(word)
    return [residues(prefix_weights(p), 2), residues(prefix_weights(w), spec.params.p)]


def _one_printed_word(level: Level) -> Cases:
    word = spec_of(PRINTED).encode((1, 0) * 254)
    case = {"code": PRINTED, "sent": format_word(word), "received": compositions(compose(word))}
    return Cases(
        f"the codeword of the message 1010…10 in {scopes.marked(PRINTED)}, with no error", [case]
    )


def _binary_pairs(level: Level) -> Cases:
    shapes = by_level(level, [(7, 1), (14, 2), (15, 3)], [(13, 1), (15, 2), (23, 3)])

    bch = {(n2, t): Bch(BchParams.for_length(n2, 2 * t + 1)) for n2, t in shapes}

    def cases() -> Iterator[Case]:
        for (_, t), code in bch.items():
            messages = product((0, 1), repeat=code.params.dimension)
            for u, v in combinations([format_bits(code.encode(m)) for m in messages], 2):
                yield {"u": u, "v": v, "t": t}

    which = "; ".join(
        f"{key} ({scopes.word_count(2**code.params.dimension)})" for key, code in bch.items()
    )
    extent = f"{len(shapes)} codes, t≤{shapes[-1][1]}, n≤{2 * shapes[-1][0]}"
    description = f"all pairs of words of the BCH codes with (n2, t) = {which}"
    return Cases(description, cases(), extent=extent)


def tail_alone_corrects(u: str, v: str, t: int) -> Failure:
    X, Y = (compose(((0,) * len(x) + differences(parse_bits(x), 2)[::-1],)) for x in (u, v))
    return unless(distance(X, Y) >= hamming(u, v) > 2 * t, distance=distance(X, Y))


CLAIMS = [
    Claim(
        "construction-iii-3-footnote",
        "The conditions on n1, n2 and t leave room for the syndrome, n2 − t log(n2 + 1) > "
        "2t⌈log p⌉, for any prime p > n1, and let Lemma 3 apply.",
        Verdict.REFUTED,
        syndrome_fits,
        _any_prime,
        repair="construction-iii-3-footnote-repaired",
    ),
    Claim(
        "construction-iii-3-footnote-repaired",
        "If also p ≤ 2n1, there is room for the syndrome, and Lemma 3 applies.",
        Verdict.CERTIFIED,
        syndrome_fits,
        _bounded_prime,
        origin=Origin.REPAIR,
    ),
    Claim(
        "construction-iii-3-shortest",
        "The shortest code within the printed conditions has n = 1534 (n1 = 512, n2 = 511).",
        Verdict.CERTIFIED,
        nothing_printed_below_1534,
        _short_lengths,
        origin=Origin.OURS,
    ),
    Claim(
        "construction-iii-3-order",
        "Every codeword (0, w, reversed p) is ordered.",
        Verdict.PROVED,
        predicates.codeword_is_ordered,
        scopes.all_codewords(["syndrome:n1=8,t=1", "syndrome:n1=7,t=2"], ["syndrome:n1=14,t=1"]),
    ),
    Claim(
        "theorem-7",
        "A codeword of Construction III.3 can be recovered from any readout with at most t errors.",
        Verdict.CERTIFIED,
        predicates.far_apart,
        scopes.codes(
            ["syndrome:n1=12,t=1", "syndrome:n1=12,t=2"],
            ["syndrome:n1=512,n2=511,t=1"],
            ["syndrome:n1=17,t=2"],
            ["syndrome:n1=1024,n2=1023,t=1"],
        ),
    ),
    Claim(
        "theorem-7-proof",
        "After the syndrome is read from the tail, taking x_j = b_j recovers the codeword.",
        Verdict.REFUTED,
        theorem_7_as_printed,
        scopes.error_free(["syndrome:n1=4,t=1"]),
        repair="theorem-7-proof-repaired",
    ),
    Claim(
        "theorem-7-proof-repaired",
        "After the syndrome is read from the tail, taking x_j = b_{n2+j} recovers the codeword.",
        Verdict.CERTIFIED,
        predicates.recovers,
        scopes.all_patterns(
            [("syndrome:n1=3,t=1", SINGLE), ("syndrome:n1=3,t=2", scopes.LOW)],
            [("syndrome:n1=4,t=1", EVERY), ("syndrome:n1=2,t=2", NEAR)],
        ),
        origin=Origin.REPAIR,
    ),
    Claim(
        "theorem-7-proof-1534",
        "Taking x_j = b_j works at the shortest parameters within the printed conditions.",
        Verdict.REFUTED,
        theorem_7_as_printed,
        _one_printed_word,
        repair="theorem-7-proof-repaired-1534",
    ),
    Claim(
        "theorem-7-proof-repaired-1534",
        "The repaired decoder works at the shortest parameters within the printed conditions.",
        Verdict.SAMPLED,
        predicates.recovers,
        scopes.random_patterns([PRINTED], 20, 500),
        origin=Origin.REPAIR,
    ),
    Claim(
        "theorem-7-reduction",
        "t bad sizes give at most t errors in the BCH word, and at most t in the GRS word.",
        Verdict.PROVED,
        predicates.component_errors(
            _v_and_x, lambda spec, Y: [spec.parity_word(Y), spec.component_word(Y)]
        ),
        scopes.all_patterns([("syndrome:n1=3,t=1", NEAR)]),
        origin=Origin.REPAIR,
    ),
    Claim(
        "remark-iii-3",
        "If n2 = O(log² n1) and t = O(log n1), Construction III.3 has redundancy 2n2 + O(log n1) "
        "= O(t log n), so a rate that tends to 1. It is encoded and decoded in polynomial time.",
        Verdict.UNDECIDED,
    ),
    Claim(
        "remark-iii-4",
        "The strings (0, reversed p) alone correct t errors, if v is in a code of distance 2t + 1.",
        Verdict.CERTIFIED,
        tail_alone_corrects,
        _binary_pairs,
    ),
]
