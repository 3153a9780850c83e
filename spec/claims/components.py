"""Section II: the component codes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, product
from math import ceil
from random import Random

from ..bits import format_bits, parse_bits
from ..components.bch import Bch, BchParams
from ..components.concatenated import Concatenated, ConcatenatedParams
from ..components.fields import PrimeField
from ..components.grs import Grs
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
    unless,
)

Symbols = tuple[int, ...]


def _grs_codes(level: Level) -> Cases:
    primes = by_level(level, (3, 5), (3, 5, 7))
    cases = (
        {"p": p, "n": n, "k": k}
        for p in primes
        for n in range(1, min(p, 6) + 1)
        for k in range(1, n + 1)
    )
    description = f"all words, p in {primes}, k ≤ n ≤ min(p, 6), points 0…n−1"
    return Cases(description, cases, extent=f"small codes, p≤{primes[-1]}")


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


def _short_bch_codes(level: Level) -> Cases:
    most, bits = by_level(level, (15, 8), (31, 11))
    cases = (
        {"length": n, "d": d, "symbol_bits": q, "first_root": b}
        for q, b, n in product((1, 2), (0, 1), range(2, most + 1))
        for d in range(2, n + 1)
        if 1 <= q * BchParams.for_length(n, d, q, b).dimension <= bits
    )
    return Cases(
        f"all words of each BCH code of length ≤ {most} with 2 to {2**bits:,} words, over F_2 and "
        "GF(4), with the first root 1 or α",
        cases,
    )


def _has_distance(code: Bch | Concatenated, alphabet: int) -> Failure:
    """The code is linear, so its distance is its least nonzero weight."""
    messages = filter(any, product(range(alphabet), repeat=code.params.dimension))
    least = min(len(x) - x.count(0) for x in map(code.encode, messages))
    return unless(least >= code.params.distance, distance=least)


def bch_has_designed_distance(length: int, d: int, symbol_bits: int, first_root: int) -> Failure:
    code = Bch(BchParams.for_length(length, d, symbol_bits, first_root))
    return _has_distance(code, 2**symbol_bits)


def _decodes_as_search_does(
    decode: Callable[[Sequence[int | None]], Symbols | None],
    codewords: Iterable[Symbols],
    alphabet: int,
    length: int,
    budget: int,
) -> Failure:
    """Each received word must give the codeword with 2·errors + erasures ≤ budget, or None."""
    listed = list(codewords)
    for y in product((*range(alphabet), None), repeat=length):
        near = (x for x in listed if _errata_cost(x, y) <= budget)
        if (decoded := decode(y)) != next(near, None):
            received = " ".join("?" if symbol is None else str(symbol) for symbol in y)
            return {"received": received, "returned": "nothing" if decoded is None else decoded}
    return None


def _errata_cost(x: Symbols, y: Sequence[int | None]) -> int:
    return sum(1 if b is None else 2 * (a != b) for a, b in zip(x, y))


def _grs_cosets(level: Level) -> Cases:
    shapes = by_level(level, [(3, 3)], [(3, 3), (5, 3)])
    cases = (
        {"p": p, "n": n, "syndrome": syndrome}
        for p, n in shapes
        for checks in range(n + 1)
        for syndrome in product(range(p), repeat=checks)
    )
    description = f"all received words and syndromes, (p, n) in {shapes}, points 0…n−1"
    return Cases(description, cases, extent=f"small codes, p≤{shapes[-1][0]}")


def grs_decodes(p: int, n: int, syndrome: Sequence[int]) -> Failure:
    code = Grs(PrimeField(p), range(n), [i % (p - 1) + 1 for i in range(n)], len(syndrome))
    coset = (x for x in product(range(p), repeat=n) if code.syndrome(x) == tuple(syndrome))
    return _decodes_as_search_does(lambda y: code.decode(y, syndrome), coset, p, n, len(syndrome))


def _decoded_bch_codes(level: Level) -> Cases:
    binary, quaternary = by_level(level, (6, 3), (8, 5))
    cases = (
        {"length": n, "d": d, "symbol_bits": q, "first_root": b}
        for q, b, most in ((1, 1, binary), (2, 0, quaternary), (2, 1, quaternary))
        for n in range(2, most + 1)
        for d in range(2, n + 1)
        if BchParams.for_length(n, d, q, b).dimension >= 1
    )
    return Cases(
        f"all received words of each BCH code of length ≤ {binary} over F_2 with the first root "
        f"α, and of length ≤ {quaternary} over GF(4) with the first root 1 or α",
        cases,
    )


def bch_decodes(length: int, d: int, symbol_bits: int, first_root: int) -> Failure:
    code, alphabet = Bch(BchParams.for_length(length, d, symbol_bits, first_root)), 2**symbol_bits
    codewords = map(code.encode, product(range(alphabet), repeat=code.params.dimension))
    return _decodes_as_search_does(code.decode, codewords, alphabet, length, d - 1)


def _concatenated_codes(level: Level) -> Cases:
    most, distances = by_level(level, 8, 13), (3, 5, 9, 17)
    cases = ({"k": k, "d": d} for k in range(1, most + 1) for d in distances)
    return Cases(f"all 2^k words, dimension k ≤ {most}, least distance in {distances}", cases)


def concatenated_has_designed_distance(k: int, d: int) -> Failure:
    return _has_distance(Concatenated(ConcatenatedParams.for_dimension(k, d)), 2)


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
        "section-ii-grs",
        "An (n, k) GRS code with distinct evaluation points has minimum distance n − k + 1.",
        Verdict.CERTIFIED,
        grs_is_mds,
        _grs_codes,
    ),
    Claim(
        "bch-bound",
        "A BCH code, shortened or not, has at least its designed distance.",
        Verdict.CERTIFIED,
        bch_has_designed_distance,
        _short_bch_codes,
        origin=Origin.OURS,
    ),
    Claim(
        "grs-decoder",
        "Euclid's decoder of a GRS code with r checks returns the word with the given syndrome and "
        "2·errors + erasures ≤ r, and refuses if there is none.",
        Verdict.CERTIFIED,
        grs_decodes,
        _grs_cosets,
        origin=Origin.OURS,
    ),
    Claim(
        "bch-decoder",
        "Euclid's decoder of a BCH code of designed distance d returns the codeword with "
        "2·errors + erasures < d, and refuses if there is none.",
        Verdict.CERTIFIED,
        bch_decodes,
        _decoded_bch_codes,
        origin=Origin.OURS,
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
        "lemma-4-distance",
        "Our family for Lemma 4 has at least its designed distance.",
        Verdict.CERTIFIED,
        concatenated_has_designed_distance,
        _concatenated_codes,
        origin=Origin.OURS,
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
