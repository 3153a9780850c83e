"""Theorem 13: h strings at once, with errors."""

from typing import Any

from ..bits import format_word
from ..constructions.interleaved import (
    read_data,
    read_strings,
)
from ..contract import filled
from ..model import prefix_weights
from ..patterns import NEAR, SINGLE
from ..verdicts import Verdict
from . import predicates, scopes
from .claim import Claim, Failure, Origin, unless
from .multiple import bits_at, data_strings, multiples
from .predicates import Pairs

_ODD, _EVEN = "interleaved:h=2,k=15,t=1", "interleaved:h=2,k=22,t=1"


def at_most_t_masses_are_wrong(code: str, sent: str, received: Pairs) -> Failure:
    """As printed, prefixes are followed up to size ⌈n/2⌉ and suffixes up to ⌊n/2⌋."""
    spec, word, Y = predicates.transmission(code, sent, received)
    sides = [side for c_i in word for side in (c_i[: (spec.n + 1) // 2], c_i[::-1][: spec.n // 2])]
    for s, side in enumerate(sides):
        rows = enumerate(zip(prefix_weights(side), filled(Y, spec.h)), 1)
        wrong = [(l, weight, Y_l[s]) for l, (weight, Y_l) in rows if weight != Y_l[s]]
        if len(wrong) > spec.t:
            columns = zip(
                ("wrong_at_sizes", "its_weights", "sorted_masses"), map(list, zip(*wrong))
            )
            half = f"the {'suffix' if s % 2 else 'prefix'} of c_{s // 2 + 1}"
            return {
                "z": format_word(data_strings(spec, word)),
                "half_string": half,
                **dict(columns),
            }
    return None


def theorem_13_as_printed(code: str, sent: str, received: Pairs) -> Failure:
    spec, word, Y = predicates.transmission(code, sent, received)
    k = spec.params.data_length
    estimates = bits_at(read_strings(filled(Y, spec.h), spec.h), multiples(spec.h, k))
    z: list[Any] = [tuple(z_i) for z_i in data_strings(spec, word)]
    decoded = [spec.component.decode(estimate) for estimate in estimates]
    return unless(decoded == z, z=format_word(z), returned=format_word(estimates))


CLAIMS = [
    Claim(
        "theorem-13",
        "If each z_i is in a code that corrects 4t errors, all can be recovered from any readout "
        "with at most t errors.",
        Verdict.CERTIFIED,
        predicates.far_apart,
        scopes.codes(
            [
                "interleaved:h=2,k=25,t=1",
                "interleaved:h=3,k=22,t=1",
                "interleaved:h=2,k=49,t=2",
                "interleaved:h=2,k=50,t=2",
            ],
            ["interleaved:h=3,k=32,t=1"],
            ["interleaved:h=3,k=25,t=1", "interleaved:h=3,k=49,t=2"],
            ["interleaved:h=2,k=63,t=2"],
        ),
    ),
    Claim(
        "theorem-13-proof",
        "Reading each t_i at the multiples of h + 1 and decoding it in A_k recovers z_i.",
        Verdict.REFUTED,
        theorem_13_as_printed,
        scopes.error_free([_ODD, _EVEN]),
        repair="theorem-13-proof-repaired",
    ),
    Claim(
        "theorem-13-proof-repaired",
        "Reading each t_i as in the repaired Theorem 12 and decoding it in A_k recovers z_i.",
        Verdict.CERTIFIED,
        predicates.recovers,
        scopes.all_patterns(
            [
                ("interleaved:h=1,k=15,t=1", SINGLE),
                (_ODD, NEAR),
                ("interleaved:h=3,k=15,t=1", NEAR),
                (_EVEN, scopes.LOW),
            ],
            [(_ODD, SINGLE), (_EVEN, NEAR), ("interleaved:h=1,k=31,t=2", NEAR)],
        ),
        origin=Origin.REPAIR,
    ),
    Claim(
        "theorem-13-count",
        "With at most t errors, the sorted masses differ from the weights of each prefix up to "
        "size ⌈n/2⌉, and of each suffix up to ⌊n/2⌋, at t sizes at most.",
        Verdict.REFUTED,
        at_most_t_masses_are_wrong,
        scopes.error_free([_ODD]),
        repair="theorem-13-reduction",
    ),
    Claim(
        "theorem-13-reduction",
        "t ≥ 1 bad sizes give at most 2t errors in each z_i, or 2t + 1 for odd k; so at most 4t.",
        Verdict.PROVED,
        predicates.component_errors(
            data_strings,
            lambda spec, Y: read_data(Y, spec.h),
            lambda spec, t: 2 * t + (t > 0) * (spec.params.data_length % 2),
        ),
        scopes.all_patterns([(_ODD, NEAR), (_EVEN, NEAR)], [("interleaved:h=1,k=31,t=2", NEAR)]),
        origin=Origin.REPAIR,
    ),
    Claim(
        "remark-iii-7",
        "For constant h and a good family, Theorem 13 has constant rate and corrects Θ(n) errors.",
        Verdict.UNDECIDED,
    ),
]
