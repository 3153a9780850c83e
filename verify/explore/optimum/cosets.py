"""Long codes: the ordered strings whose parities have one syndrome, written as a definition."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import log2
from textwrap import fill, indent

import numpy as np

from ....definitions.counting.cosets import parity_coset_sizes
from ....definitions.listing import watched
from ....impl.jit import Array
from ....spec.errors import ParameterError, TooLargeError
from ...outcome import Budget
from . import matrices
from .bounds import multisets
from .problem import Problem

LONGEST = 8192  # `certify` must be able to trace the definition
_LONGEST_COUNTED = 1100
_MOST_STEPS_BY_BITS = 6  # of the claim finer-parities
_MOST_CHECKS = 24  # whose cosets are counted or bounded
_DEFINITION = '''\
"""A code of length {n} that corrects {t} {errors} in the {model} model.

{size}
Certify it with: affixcodes certify best{option} --define THIS-FILE
"""

from affixcodes.spec import (
    ParameterError,
    construction,
    has_syndrome,
    ordered,
    prefix_weights,
    suffix_weights,
)

# From {name}. Bit l of a column belongs to check l.
# fmt: off
PREFIX_COLUMNS = [
{front}
]
SUFFIX_COLUMNS = [
{back}
]
# fmt: on


@construction
def best(c, n={n}, t={t}, coset={coset}):
    if n != {n} or not 0 <= coset < 2**{checks}:
        raise ParameterError("n must be {n}, and coset below 2^{checks}")
    P, S = prefix_weights(c)[: n // 2], suffix_weights(c)[: n // 2]
    H = [[column >> l & 1 for column in PREFIX_COLUMNS + SUFFIX_COLUMNS] for l in range({checks})]
    return [
        {order},
        has_syndrome(H, [*P, *S], [coset >> l & 1 for l in range({checks})]),
    ]
'''
_HIGH = """\
[c[0] == 0, c[1] == 0, c[-2] == 1, c[-1] == 1],
        [S[j] - P[j] >= 2 for j in range(1, n // 2)],
        ordered(c)"""


@dataclass(frozen=True)
class Scheme:
    """How the parities of the prefix and suffix weights make symbols.

    Either the two at each j ≤ n/2 are one symbol, or each is its own. The second is for the finer
    models. It needs heights of 2 or more, so that the string begins with 00 and ends with 11.
    """

    problem: Problem
    bits: int  # in a symbol

    @property
    def fixed(self) -> int:
        """The number of bits at each end that are the same in all words."""
        return 2 * (2 - self.bits)

    @property
    def length(self) -> int:
        """In symbols. For even n, the weight and P_{n/2} fix S_{n/2}, so that is no symbol."""
        n = self.problem.n - 2 * self.fixed
        return n // 2 if self.bits == 2 else n - 1

    @property
    def shape(self) -> tuple[int, int, int]:
        """What matrices.py is asked for: the length, the bits of a symbol, and t."""
        return self.length, self.bits, self.problem.steps

    @property
    def can_be_checked(self) -> bool:
        return self.problem.n <= LONGEST and matrices.can_check(*self.shape)

    @property
    def strings(self) -> int:
        return multisets(self.problem.n - 2 * self.fixed)

    @property
    def claims(self) -> tuple[str, ...]:
        finer = self.problem.model != "size"
        return (
            "ordered-count",
            "mirror-distance",
            "finer-parities" if finer else "mirror-reduction",
        )

    def log2_average(self) -> float:
        """What a coset of a BCH code holds on average. This is quick at any size."""
        with suppress(ParameterError):
            params = matrices.bch_params(*self.shape)
            return log2(self.strings) - self.bits * params.checks
        return 0


def schemes(problem: Problem) -> Iterator[Scheme]:
    if problem.weights_apart and problem.steps:
        yield Scheme(problem, 2)
        if problem.model != "size" and problem.steps <= _MOST_STEPS_BY_BITS and problem.n > 7:
            yield Scheme(problem, 1)


@dataclass(frozen=True)
class Cosets:
    """The codes that one matrix gives: a coset for each syndrome."""

    scheme: Scheme
    matrix: Array
    name: str

    @property
    def checks(self) -> int:
        return matrices.count_checks(self.matrix)

    @property
    def average(self) -> int:
        """Some coset has at least this many words."""
        return -(-self.scheme.strings >> self.checks)

    @property
    def columns(self) -> Array:
        """For each j after the fixed bits, what an odd P_j and an odd S_j add to the syndrome."""
        return np.pad(self.matrix.ravel(), (0, self.matrix.size % 2)).reshape(-1, 2)

    def largest(self, budget: Budget) -> tuple[int, int]:
        """The largest coset's size and syndrome. Raises `TooLargeError` if that is out of reach."""
        n = self.scheme.problem.n - 2 * self.scheme.fixed
        if self.checks > _MOST_CHECKS or n > _LONGEST_COUNTED:
            raise TooLargeError("there are too many cosets to count")
        with watched(lambda done, total: budget.check()):
            sizes = parity_coset_sizes(n, self.columns.tolist())
        return max(sizes), sizes.index(max(sizes))

    def least(self) -> int:
        """Every coset has at least this many words, by the claim coset-sizes."""
        if self.checks > _MOST_CHECKS:
            return 0
        n = self.scheme.problem.n - 2 * self.scheme.fixed
        swapped = self.columns[: n // 4 * 2 : 2].ravel()
        # The Walsh transform gives, for each sum of checks, how many of these parities it reads.
        signs = np.bincount(swapped, minlength=2**self.checks).astype(np.int16)
        for check in range(self.checks):
            low, high = signs.reshape(-1, 2, 2**check).transpose(1, 0, 2)
            low[:], high[:] = low + high, low - high
        weights = np.bincount((len(swapped) - signs[1:]) // 2).tolist()
        uneven = sum(count << n - weight for weight, count in enumerate(weights))
        return max(0, -((uneven - self.scheme.strings) >> self.checks))

    def definition(self, coset: int, size: str) -> str:
        n, t, _, model = self.scheme.problem
        front, back = (
            indent(fill(" ".join(f"{c}," for c in [0] * self.scheme.fixed + side), 96), "    ")
            for side in self.columns.T.tolist()
        )
        return _DEFINITION.format(
            **{"n": n, "t": t, "model": model, "errors": "error" if t == 1 else "errors"},
            **{"front": front, "back": back, "checks": self.checks, "coset": coset},
            option=f" --model {model}" * (model != "size"),
            order=_HIGH if self.scheme.fixed else "ordered(c)",
            size=fill(size, 100),
            name=self.name,
        )


def known_cosets(scheme: Scheme) -> Cosets | None:
    """From an algebraic construction. None if the distance would take too long to check."""
    found = matrices.known_matrix(*scheme.shape) if scheme.can_be_checked else None
    return found and Cosets(scheme, *found)


def best_cosets(scheme: Scheme, budget: Budget) -> Cosets | None:
    """With the fewest checks found, and with their distance checked."""
    if not scheme.can_be_checked:
        return None
    best = known_cosets(scheme)
    checks = best.checks if best else matrices.MOST_CHECKS
    if (greedy := matrices.greedy_matrix(*scheme.shape, checks, budget.share(0.5))) is not None:
        best = Cosets(scheme, greedy, "a greedy search")
    if best and not matrices.has_distance(best.matrix, scheme.problem.steps, budget):
        raise AssertionError(f"the matrix from {best.name} does not have its distance")
    return best
