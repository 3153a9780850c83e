"""Bounds the distance of codes such as `weighed`, whose strings are told apart by weight.

docs/weighed.md has the argument. For two strings with the same weights, every position at which a
string differs spoils a size. With other weights, z leading zeros give z + 1 bad sizes.
"""

from collections.abc import Iterator
from functools import partial
from itertools import groupby

import numpy as np

from ....spec.code import AnyCode
from ....spec.errors import OutOfTimeError
from ....spec.structure import Checks, Key, Reads, sizes_to
from ...outcome import Budget
from ...targets import as_word
from ..codewords.check_matrices import matrix_of
from ..codewords.sampling import Finder
from ..engine import Pair
from ..validation.structure import has_matrix
from .arguments import Argument, Case
from .problems import Difference, Problem, in_words
from .theorems import component_of

_SECONDS_A_BIT = 1e-4  # for the spec to test the few words that a witness needs


def weighed_arguments(code: AnyCode) -> list[Argument]:
    """The argument, if the code's structure meets all of its conditions."""
    structure, half = code.structure, sizes_to((code.n - 1) // 2)
    reads = [(Reads(side, half), Reads(side + 1, half)) for side in (0, 2)]
    if not (structure.weighed and code.h == 2 and structure.key is Key.SYMBOLS):
        return []
    if [checks.reads for checks in structure.checks] != reads:
        return []
    zeros = min(len(half), *(_leading_zeros(code, side) for side in (0, 2)))
    # Equal components make one case, since their differences are the same.
    distinct = {getattr(checks, "component", id(checks)): checks for checks in structure.checks}
    cases = [_case(checks) for checks in distinct.values()]
    return [Argument(cases, (*structure.rests_on, *structure.reduction), zeros + 1)]


def _leading_zeros(code: AnyCode, side: int) -> int:
    runs = (run for s, run, bit in code.structure.fixed if (s, bit) == (side, 0))
    return max((len(run) for run in runs if run == sizes_to(len(run))), default=0)


def _case(checks: Checks) -> Case:
    component = component_of(checks)
    bound, claims = (component.distance(), component.claims) if component else (1, ())
    return Case(bound, claims, partial(_positions_problem, checks), checks)


def _positions_problem(checks: Checks) -> Problem | None:
    """Each position is a cell, which holds the parities of the prefix and of the suffix."""
    if checks.modulus != 2 or not has_matrix(checks):
        return None
    places = np.arange(checks.length).reshape(2, -1).T
    columns = in_words(matrix_of(checks)[places])
    return Problem(places, columns, np.zeros(columns.shape[2], np.int64), False, False)


def require_time_for_pairs(code: AnyCode, budget: Budget) -> None:
    """With h ≥ 3, the spec's test that a word is forced is slow, and does not look at the clock."""
    needed = _SECONDS_A_BIT * code.h * code.n
    if code.structure.weighed and code.h > 2 and needed > budget.remaining:
        raise OutOfTimeError(f"to test words of this code with the spec takes about {needed:.2g} s")


def traded_strings(finder: Finder, parities: Difference) -> Iterator[Pair]:
    """The words (x, y) and (y, x), but for their middles, where x and y differ in these parities.

    The two words have the same masses at the near sizes, so each position costs only one size.
    """
    n, half = finder.code.n, (finder.code.n - 1) // 2
    # With few ones in front and many at the back, the strings stay ordered after any change.
    x = (finder.random.random(n) < np.where(np.arange(n) < half, 0.1, 0.9)).astype(np.uint8)
    y = x.copy()
    for side, (ours, theirs) in enumerate(((x, y), (x[::-1], y[::-1]))):
        places = sorted(place - side * half for place in parities if place // half == side)
        for _, numbered in groupby(enumerate(places), lambda item: item[1] - item[0]):
            run, bit = [place for _, place in numbered], finder.rng.getrandbits(1)
            ours[run[0]] = theirs[run[-1] + 1] = bit
            theirs[run[0]] = ours[run[-1] + 1] = 1 - bit
    a, b = (finder.reencoded(as_word(np.array(word))) for word in ((x, y), (y, x)))
    if a and b:
        yield a, b
