"""Proposition 8, Construction III.4, and Table I."""

from functools import partial
from math import log2

from ..bits import format_bits, parse_bits
from ..components.ballots import OrderedStrings
from ..contract import filled, ranked_masses, read_bits
from ..model import compose, compositions, distance, hamming, readout_of
from ..patterns import EVERY, NEAR, SINGLE, readouts_within
from ..verdicts import Verdict
from . import predicates, scopes
from .claim import Cases, Claim, Failure, Level, Origin, by_level, spec_of, unless
from .predicates import Pairs

CONCATENATED = "systematic:n1=3,t=1,component=concatenated"


def _ordered_patterns(level: Level) -> Cases:
    most = by_level(level, 4, 6)
    cases = (
        {"sent": format_bits(c), "received": compositions(Y)}
        for n in range(1, most + 1)
        for c in OrderedStrings(n)
        for Y in readouts_within(compose((c,)), 2, EVERY)
    )
    return Cases(
        f"all ordered strings with n ≤ {most}, all patterns of ≤ 2 bad sizes [every]", cases
    )


def two_bits_a_size(sent: str, received: Pairs) -> Failure:
    c = parse_bits(sent)
    Y = readout_of(received, len(c))
    errors = hamming(c, read_bits(ranked_masses(filled(Y, 1), 1, 0)))
    return unless(errors <= 2 * distance(compose((c,)), Y), wrong_bits=errors)


def _shapes(level: Level) -> Cases:
    most = by_level(level, 200, 2000)
    cases = ({"n1": n1, "t": t} for n1 in range(1, most + 1) for t in (1, 2, 5))
    return Cases(f"a finite stand-in: systematic on BCH, n1 ≤ {most}, t in (1, 2, 5)", cases)


def redundancy_is_twice_the_checks(n1: int, t: int) -> Failure:
    code = spec_of(f"systematic:n1={n1},t={t}")
    rest = code.n - code.k - 2 * (code.params.n2 - n1)
    return unless(0 <= rest <= log2(n1) / 2 + 1, redundancy=code.n - code.k)


CLAIMS = [
    Claim(
        "proposition-8",
        "For an ordered string, differences of the lesser masses mod 2 have at most 2t wrong bits.",
        Verdict.PROVED,
        two_bits_a_size,
        _ordered_patterns,
    ),
    Claim(
        "construction-iii-4-order",
        "Every codeword (0, w, p) is ordered.",
        Verdict.PROVED,
        predicates.codeword_is_ordered,
        scopes.all_codewords(["systematic:n1=11,t=2", CONCATENATED], ["systematic:n1=15,t=1"]),
    ),
    Claim(
        "theorem-9",
        "A codeword of Construction III.4 can be recovered from any readout with at most t errors.",
        Verdict.CERTIFIED,
        predicates.far_apart,
        scopes.codes(
            ["systematic:n1=7,t=1", "systematic:n1=11,t=2", CONCATENATED],
            ["systematic:n1=51,t=1", "systematic:n1=39,t=2"],
            ["systematic:n1=17,t=2"],
            ["systematic:n1=239,t=1", "systematic:n1=100,t=2,component=concatenated"],
        ),
    ),
    Claim(
        "theorem-9-proof",
        "Decoding the last n2 bits of Proposition 8's string in A_{n2} recovers the codeword.",
        Verdict.CERTIFIED,
        predicates.recovers,
        scopes.all_patterns(
            [
                ("systematic:n1=8,t=1", scopes.LOW),
                ("systematic:n1=3,t=1", SINGLE),
                (CONCATENATED, NEAR),
                ("systematic:n1=4,t=2", scopes.LOW),
            ],
            [
                ("systematic:n1=8,t=1", NEAR),
                ("systematic:n1=7,t=1", EVERY),
                (CONCATENATED, EVERY),
                ("systematic:n1=2,t=2", NEAR),
            ],
        ),
    ),
    Claim(
        "theorem-9-reduction",
        "t bad sizes give at most 2t errors in the word of A_{n2}.",
        Verdict.PROVED,
        predicates.component_errors(
            lambda spec, word: [word[0][spec.zeros :]],
            lambda spec, Y: [spec.component_word(Y)],
            lambda spec, t: 2 * t,
        ),
        scopes.all_patterns([("systematic:n1=3,t=1", NEAR)]),
    ),
    Claim(
        "theorem-9-bch",
        "On a narrow-sense BCH code of designed distance 4t + 1, two codewords of Construction "
        "III.4 are at distance 4t + 1 or more. So it corrects 2t errors, twice Theorem 9's t.",
        Verdict.CERTIFIED,
        partial(predicates.far_apart, factor=2),
        scopes.codes(
            [
                "systematic:n1=7,t=1",
                "systematic:n1=14,t=1",
                "systematic:n1=11,t=2",
                "systematic:n1=11,t=3",
            ],
            ["systematic:n1=51,t=1"],
            ["systematic:n1=20,t=1", "systematic:n1=17,t=2"],
            ["systematic:n1=113,t=1"],
            factor=2,
        ),
        origin=Origin.OURS,
    ),
    Claim(
        "remark-iii-5",
        "If n1 = Θ(n2), Construction III.4 has redundancy 2(n2 − n1) + O(log n1) = O(n), and "
        "corrects t = O(n) errors in polynomial time.",
        Verdict.UNDECIDED,
    ),
    Claim(
        "remark-iii-5-redundancy",
        "A finite stand-in for Remark III.5: Construction III.4 has redundancy at most "
        "2(n2 − n1) + ½ log n1 + 1.",
        Verdict.CERTIFIED,
        redundancy_is_twice_the_checks,
        _shapes,
        stands_for="redundancy 2(n2 − n1) + O(log n1)",
    ),
    Claim(
        "table-i",
        "Redundancy and errors grow as O(n) and Θ(√n) for Construction III.2, O(log² n) and "
        "Θ(log n) for III.3, and O(n) and Θ(n) for III.4.",
        Verdict.UNDECIDED,
    ),
]
