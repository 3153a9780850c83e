"""Section II: the model, ordered strings, and the component codes."""

from collections.abc import Iterator
from itertools import combinations, product
from math import ceil, log2
from random import Random

from ..bits import format_bits, parse_bits, to_bits
from ..components.bch import BchParams
from ..components.concatenated import Concatenated, ConcatenatedParams
from ..components.fields import PrimeField
from ..components.grs import Grs
from ..model import (
    compose,
    compositions,
    delete,
    distance,
    insert,
    is_ordered,
    prefix_weights,
    substitute,
    suffix_weights,
)
from ..verdicts import Verdict
from .claim import (
    Case,
    Cases,
    Claim,
    Failure,
    Level,
    Origin,
    all_strings,
    by_level,
    spec_of,
    strings_up_to,
    unless,
)


def _single_errors(level: Level, same_size: bool) -> Cases:
    most = by_level(level, 4, 6)
    cases = (
        {"c": c, "old": old, "new": (size - ones, ones)}
        for n in range(2, most + 1)
        for c in all_strings(n)
        for old in dict.fromkeys(compositions(compose((parse_bits(c),))))
        for size in ([sum(old)] if same_size else range(1, n + 1))
        for ones in range(size + 1)
        if (size - ones, ones) != old
    )
    return Cases(
        f"all strings of length 2 to {most}, each composition and each other one"
        + " of its size" * same_size,
        cases,
    )


def one_error_has_distance_one(c: str, old: list[int], new: list[int]) -> Failure:
    X, lost, gained = compose((parse_bits(c),)), (old[0], old[1]), (new[0], new[1])
    for Y in (insert(X, gained), delete(X, lost), substitute(X, lost, gained)):
        if distance(X, Y) != 1:
            return {"distance": distance(X, Y), "received": compositions(Y)}
    return None


def _lengths(level: Level) -> Cases:
    most = by_level(level, 12, 16)
    return Cases(f"all messages at each n ≤ {most}", ({"n": n} for n in range(1, most + 1)))


def ordered_code_exists(n: int) -> Failure:
    code = spec_of(f"ordered:n={n}")
    for number in range(2**code.k):
        message = to_bits(number, code.k)
        word = code.encode(message)
        if not is_ordered(word[0]) or code.message(word) != message:
            return {"message": format_bits(message)}
    return unless(n - code.k <= log2(n) / 2 + 1, redundancy=n - code.k)


def order_extends(c: str) -> Failure:
    bits = parse_bits(c)
    everywhere = all(a <= b for a, b in zip(prefix_weights(bits), suffix_weights(bits)))
    return unless(everywhere or not is_ordered(bits), prefix_weights=prefix_weights(bits))


def _grs_codes(level: Level) -> Cases:
    primes = by_level(level, (3, 5), (3, 5, 7))
    cases = (
        {"p": p, "n": n, "k": k}
        for p in primes
        for n in range(1, min(p, 6) + 1)
        for k in range(1, n + 1)
    )
    return Cases(f"all words, p in {primes}, k ≤ n ≤ min(p, 6), points 0…n−1", cases)


def grs_is_mds(p: int, n: int, k: int) -> Failure:
    code = Grs(PrimeField(p), range(n), [i % (p - 1) + 1 for i in range(n)], n - k)
    words = [x for x in product(range(p), repeat=n) if not any(code.syndrome(x))]
    least = min(n - x.count(0) for x in words if any(x))
    return unless(len(words) == p**k and least == n - k + 1, words=len(words), distance=least)


def _bch_range(least_m: int, strict: bool, level: Level) -> Cases:
    most = by_level(level, 8, 12)
    cases = (
        {"m": m, "t": t}
        for m in (*range(4, most + 1), *range(least_m, 4))
        for t in range(1, 2**m + 1)
        if 2 * t - 1 + strict <= 2 ** ceil(m / 2) + 1
    )
    return Cases(f"{least_m} ≤ m ≤ {most}, every t that the condition allows", cases)


def bch_has_dimension(m: int, t: int) -> Failure:
    """Any first root counts. Another primitive element gives an equivalent code."""
    n = 2**m - 1
    if any(BchParams(m, n, 2 * t + 1, 1, b).dimension == n - m * t for b in range(1, n + 1)):
        return None
    return {"claimed_dimension": n - m * t, "dimension": BchParams(m, n, 2 * t + 1).dimension}


def _concatenated_patterns(level: Level) -> Cases:
    shapes = by_level(level, [(3, 5)], [(3, 5), (6, 5), (2, 9)])

    def cases() -> Iterator[Case]:
        for k, d in shapes:
            params = ConcatenatedParams.for_dimension(k, d)
            positions, radius = range(params.length), (params.distance - 1) // 2
            for message, errors in product(all_strings(k), range(radius + 1)):
                for flips in combinations(positions, errors):
                    yield {"d": d, "message": message, "flips": flips}

    return Cases(
        f"all messages, all patterns within the radius, (k, least distance) in {shapes}", cases()
    )


def _concatenated_growth(level: Level) -> Cases:
    rng, most = Random(0), by_level(level, 9, 12)

    def cases() -> Iterator[Case]:
        for k, _ in product((2**i for i in range(6, most + 1)), range(3)):
            length = ConcatenatedParams.for_dimension(k, k // 4 + 1).length
            message = format_bits(rng.randrange(2) for _ in range(k))
            yield {"d": k // 4 + 1, "message": message, "flips": rng.sample(range(length), k // 8)}

    return Cases(f"3 words with k/8 errors at each k = 2^6…2^{most}, seed 0", cases(), sampled=True)


def concatenated_corrects(d: int, message: str, flips: list[int]) -> Failure:
    code = Concatenated(ConcatenatedParams.for_dimension(len(message), d))
    x = code.encode(parse_bits(message))
    decoded = code.decode([bit ^ (i in flips) for i, bit in enumerate(x)])
    return unless(decoded == x and format_bits(x).startswith(message), decoded=decoded)


def concatenated_keeps_rate(d: int, message: str, flips: list[int]) -> Failure:
    rate = len(message) / ConcatenatedParams.for_dimension(len(message), d).length
    return concatenated_corrects(d, message, flips) or unless(rate >= 1 / 3, rate=rate)


CLAIMS = [
    Claim(
        "section-ii-errors",
        "One insertion, deletion or substitution of a composition gives d(M(c), Y) = 1.",
        Verdict.REFUTED,
        one_error_has_distance_one,
        lambda level: _single_errors(level, False),
        repair="section-ii-errors-repaired",
    ),
    Claim(
        "section-ii-errors-repaired",
        "One insertion, one deletion, or one substitution by a different composition of the same "
        "size gives d(M(c), Y) = 1.",
        Verdict.CERTIFIED,
        one_error_has_distance_one,
        lambda level: _single_errors(level, True),
        origin=Origin.REPAIR,
    ),
    Claim(
        "lemma-1",
        "There is a code of ordered strings with an encoder, its inverse, and logarithmic "
        "redundancy (checked as at most ½ log n + 1 bits).",
        Verdict.CERTIFIED,
        ordered_code_exists,
        _lengths,
    ),
    Claim(
        "proposition-2",
        "If no prefix of length ≤ n/2 is heavier than the suffix of its length, no prefix is.",
        Verdict.PROVED,
        order_extends,
        strings_up_to(10, 15),
    ),
    Claim(
        "section-ii-grs",
        "An (n, k) GRS code with distinct evaluation points has minimum distance n − k + 1.",
        Verdict.CERTIFIED,
        grs_is_mds,
        _grs_codes,
    ),
    Claim(
        "lemma-3",
        "If 2t − 1 ≤ 2^⌈m/2⌉ + 1, a BCH code of length n = 2^m − 1 and designed distance 2t + 1 "
        "has dimension n − mt.",
        Verdict.REFUTED,
        bch_has_dimension,
        lambda level: _bch_range(1, False, level),
        repair="lemma-3-repaired",
    ),
    Claim(
        "lemma-3-repaired",
        "If m ≥ 2 and 2t − 1 < 2^⌈m/2⌉ + 1, a BCH code of length n = 2^m − 1 and designed "
        "distance 2t + 1 has dimension n − mt.",
        Verdict.CERTIFIED,
        bch_has_dimension,
        lambda level: _bch_range(2, True, level),
        origin=Origin.REPAIR,
    ),
    Claim(
        "lemma-4",
        "An explicit family of binary linear codes has constant rate and corrects Θ(n) errors in "
        "polynomial time.",
        Verdict.UNDECIDED,
    ),
    Claim(
        "lemma-4-decoder",
        "Our family for Lemma 4 is systematic, and its decoder reaches half the designed distance.",
        Verdict.CERTIFIED,
        concatenated_corrects,
        _concatenated_patterns,
        origin=Origin.OURS,
    ),
    Claim(
        "lemma-4-growth",
        "Our family for Lemma 4 corrects k/8 errors at rate 1/3 or more as the dimension k grows.",
        Verdict.SAMPLED,
        concatenated_keeps_rate,
        _concatenated_growth,
        origin=Origin.OURS,
    ),
]
