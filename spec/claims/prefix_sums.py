"""Constructions III.1 and III.2: the codes that protect prefix sums with a GRS code."""

from collections.abc import Iterator
from typing import Any

from ..bits import chunks, format_bits, parse_bits, parse_word
from ..components.ballots import OrderedStrings
from ..components.fields import PrimeField, least_prime
from ..components.grs import Grs
from ..constructions.grs import binary_differences
from ..contract import filled, ranked_masses, residues
from ..model import (
    Word,
    compose,
    compositions,
    differences,
    distance,
    prefix_weights,
    readout_of,
    suffix_weights,
)
from ..patterns import EVERY, NEAR, SINGLE, readouts_within
from ..verdicts import Verdict
from .claim import Case, Cases, Claim, Failure, Level, Origin, by_level, spec_of, unless
from .recovery import (
    Pairs,
    Rows,
    all_codewords,
    all_patterns,
    codes,
    component_errors,
    error_free,
    far_apart,
    recovers,
    returned,
    transmission,
)

# With the default multipliers, a short code for two errors holds only the zero word.
GRS_TWO_ERRORS = "grs:n=7,t=2,p=7,omega=6/6/6/4/1/4/3"


def _reduced_code(n: int, checks: int) -> Grs:
    return Grs(PrimeField(least_prime(n + 1)), range(1, n + 1), (1,) * n, checks)


def _known_erasures(level: Level) -> Cases:
    shapes = [(6, 1, 1), (12, 2, 1), (10, 2, 2), *by_level(level, [], [(12, 1, 1), (14, 2, 1)])]

    def cases() -> Iterator[Case]:
        for n, t, t1 in shapes:
            code = _reduced_code(n, 2 * t - t1)
            for c in OrderedStrings(n):
                if not any(code.syndrome(prefix_weights(c))):
                    for Y in readouts_within(compose((c,)), t, NEAR):
                        erased = sum(len(Y_j) != 2 for Y_j in Y)
                        if erased <= t1 and distance(compose((c,)), Y) - erased <= t - t1:
                            received = compositions(Y)
                            yield {
                                "sent": format_bits(c),
                                "checks": 2 * t - t1,
                                "received": received,
                            }

    return Cases(f"all codewords, all such patterns [near], (n, t, t1) in {shapes}", cases())


def fewer_checks_suffice(sent: str, checks: int, received: Pairs) -> Failure:
    c = parse_bits(sent)
    p, Y = least_prime(len(c) + 1), readout_of(received, len(c))
    x = _reduced_code(len(c), checks).decode(residues(ranked_masses(Y, 1, 0), p))
    return unless(x is not None and binary_differences(x, p) == c, decoded=x)


def _grs_names(level: Level) -> Cases:
    most = by_level(level, 14, 22)
    names = (f"grs:n={n},t={t}" for n in range(3, most + 1) for t in range(1, (n + 1) // 2))
    return Cases(f"grs for all n ≤ {most} and t < n/2", ({"code": name} for name in names))


def redundancy_is_at_least_2t(code: str) -> Failure:
    spec = spec_of(code)
    return unless(spec.params.size <= 2 ** (spec.n - 2 * spec.t), codewords=spec.params.size)


def ordered_at_block_ends(code: str, sent: str) -> Failure:
    c, block = parse_word(sent)[0], spec_of(code).block
    ends = list(zip(prefix_weights(c), suffix_weights(c)))[block - 1 :: block]
    return unless(all(a <= b for a, b in ends), weights_at_block_ends=ends)


def theorem_6_as_printed(code: str, sent: str, received: Pairs) -> Failure:
    """y = (b_j) for j ≤ n1."""
    spec, word, Y = transmission(code, sent, received)
    s = spec.grs.decode(residues(ranked_masses(filled(Y, 1), 1, 0)[: spec.params.n1], spec.p))
    decoded = None if s is None else spec.blocks(differences(s, spec.p))
    return None if decoded == word else returned(decoded)


def _prefix_sums(spec: Any, word: Word) -> Rows:
    """s_j: the sums of the symbols of the word of D_n, which are bits or the weights of blocks."""
    symbols = map(sum, chunks(word[0], spec.n // len(spec.params.alpha)))
    return [residues(prefix_weights(list(symbols)), spec.params.p)]


_component_word = component_errors(_prefix_sums, lambda spec, Y: [spec.component_word(Y)])

CLAIMS = [
    Claim(
        "lemma-5",
        "An ordered binary word of D_n can be recovered from any readout with at most t errors.",
        Verdict.CERTIFIED,
        far_apart,
        codes(
            ["grs:n=16,t=1", "grs:n=24,t=2", GRS_TWO_ERRORS],
            ["grs:n=16,t=1"],
            ["grs:n=24,t=1", "grs:n=28,t=2"],
            ["grs:n=32,t=1"],
        ),
    ),
    Claim(
        "lemma-5-proof",
        "Decoding the lesser masses in the GRS code recovers the codeword.",
        Verdict.CERTIFIED,
        recovers,
        all_patterns(
            [("grs:n=10,t=1", EVERY), (GRS_TWO_ERRORS, NEAR)],
            [("grs:n=16,t=1", EVERY), (GRS_TWO_ERRORS, EVERY)],
        ),
    ),
    Claim(
        "lemma-5-reduction",
        "t bad sizes give at most t errors in the GRS word.",
        Verdict.PROVED,
        _component_word,
        all_patterns([("grs:n=10,t=1", SINGLE)]),
    ),
    Claim(
        "remark-iii-1",
        "With at most t1 erased sizes and t − t1 other bad sizes, 2t − t1 checks are enough.",
        Verdict.CERTIFIED,
        fewer_checks_suffice,
        _known_erasures,
    ),
    Claim(
        "remark-iii-1-redundancy",
        "The ordered binary subcode of D_n has redundancy at least 2t.",
        Verdict.CERTIFIED,
        redundancy_is_at_least_2t,
        _grs_names,
    ),
    Claim(
        "construction-iii-2-order",
        "At the end of each block, the prefix is no heavier than the suffix.",
        Verdict.PROVED,
        ordered_at_block_ends,
        all_codewords(["unary:n1=3,t=1", "unary:n1=4,t=1", "unary:n1=5,t=1"], ["unary:n1=7,t=1"]),
    ),
    Claim(
        "theorem-6",
        "A codeword of Construction III.2 can be recovered from any readout with at most t errors.",
        Verdict.CERTIFIED,
        far_apart,
        codes(
            ["unary:n1=3,t=1", "unary:n1=6,t=1", "unary:n1=6,t=2"],
            ["unary:n1=6,t=1"],
            ["unary:n1=8,t=2"],
            ["unary:n1=6,t=2", "unary:n1=16,t=1"],
        ),
    ),
    Claim(
        "theorem-6-proof",
        "Decoding y = (b_1, …, b_{n1}) in the GRS code recovers the codeword.",
        Verdict.REFUTED,
        theorem_6_as_printed,
        error_free(["unary:n1=3,t=1"]),
        repair="theorem-6-proof-repaired",
    ),
    Claim(
        "theorem-6-proof-repaired",
        "Decoding y_j = b_{j(2p−1)} mod p in the GRS code recovers the codeword.",
        Verdict.CERTIFIED,
        recovers,
        all_patterns(
            [("unary:n1=3,t=1", SINGLE)], [("unary:n1=3,t=1", EVERY), ("unary:n1=5,t=2,p=5", NEAR)]
        ),
        origin=Origin.REPAIR,
    ),
    Claim(
        "theorem-6-reduction",
        "t bad sizes give at most t errors in the GRS word read at the block ends.",
        Verdict.PROVED,
        _component_word,
        all_patterns([("unary:n1=3,t=1", NEAR)]),
        origin=Origin.REPAIR,
    ),
    Claim(
        "remark-iii-2",
        "Construction III.2 has redundancy O(n) and rate o(1), and corrects O(√n) errors.",
        Verdict.UNDECIDED,
    ),
]
