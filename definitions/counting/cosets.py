"""Count the paths of a trellis exactly, for every value that the linear checks can take.

The strings with one such value, or syndrome, make a coset. A syndrome is written as a number
whose digit l, in the mixed base of the moduli and from the least significant, is check l's sum.
"""

from collections.abc import Sequence
from math import prod

import numpy as np

from ...spec.errors import OutOfReachError
from ..listing import steps
from .constraints import Array, Check, constraints, height_bounds
from .trellis import Trellis, build_trellis

MAX_ADDITIONS = 2**31  # of machine words; about ten seconds
QUICK_ADDITIONS = 2**29  # where a size is given beside some other answer
_MOST_WORDS = 2**25  # in one table of counts, of which there are three at a time

# A count is held in limbs of 52 bits. A step at most doubles a limb, so a machine word has room
# for 10 steps before the carries must be passed on.
_LIMB_BITS, _STEPS_BETWEEN_CARRIES = 52, 10


def additions_for(trellis: Trellis, syndromes: int, most: int = MAX_ADDITIONS) -> int:
    """The work that `count_cosets` takes. Raises `OutOfReachError` if that is out of reach."""
    tables = [
        len(table) * syndromes * (1 + done // _LIMB_BITS)
        for done, table in enumerate(reversed(trellis.successors), 1)
    ]
    if sum(tables) > most or max(tables) > _MOST_WORDS:
        raise OutOfReachError(
            f"its checks have about 2^{syndromes.bit_length() - 1} syndromes, too many to follow "
            f"through a trellis of {sum(map(len, trellis.successors)):,} states"
        )
    return sum(tables)


def count_cosets(trellis: Trellis, checks: Sequence[Check]) -> list[int]:
    """The number of paths with each syndrome. The checks' targets play no part."""
    syndromes = prod(check.modulus for check in checks)
    additions_for(trellis, syndromes)
    # ways[limb][s, state] counts the ways to go from a state to the end while adding s.
    ways = [np.zeros((syndromes, 2), np.int64)]
    ways[0][0, 1] = 1
    for done in steps(len(trellis.positions)):
        position, table = trellis.positions[-1 - done], trellis.successors[-1 - done]
        rest = _less_column(checks, position)
        for i, limb in enumerate(ways):
            ways[i] = limb.take(table[:, 1], axis=1).take(rest, axis=0)
            ways[i] += limb.take(table[:, 0], axis=1)
        if (done + 1) % _STEPS_BETWEEN_CARRIES == 0:
            _pass_carries(ways)
    sizes = np.zeros(syndromes, object)
    for i, limb in enumerate(ways):
        sizes += limb[:, 1].astype(object) << _LIMB_BITS * i
    return sizes.tolist()


def _less_column(checks: Sequence[Check], position: int) -> Array:
    """Each syndrome, less what a 1 at this position adds."""
    numbers = np.zeros(1, np.int64)
    for row, _, modulus, _ in checks:
        digits = (np.arange(modulus) - row[position]) % modulus
        numbers = np.add.outer(digits * len(numbers), numbers).ravel()
    return numbers


def _pass_carries(limbs: list[Array]) -> None:
    for i, limb in enumerate(limbs):
        carry = limb >> _LIMB_BITS
        limb &= (1 << _LIMB_BITS) - 1
        if i + 1 < len(limbs):
            limbs[i + 1] += carry
        elif carry.any():
            limbs.append(carry)


def parity_coset_sizes(
    n: int, columns: Sequence[tuple[int, int]], least_heights: Sequence[int] | None = None
) -> list[int]:
    """The number of ordered strings with each syndrome, for binary checks on their parities.

    columns[j − 1] holds what an odd P_j and an odd S_j add to the syndrome, as numbers whose bit l
    belongs to check l. If `least_heights` is given, S_j − P_j is at least its entry j − 1.
    """
    on_bits = [0] * n
    for j, (front, back) in enumerate(columns, 1):
        for i in range(j):
            on_bits[i] ^= front
            on_bits[n - 1 - i] ^= back
    count = max((max(pair).bit_length() for pair in columns), default=0)
    checks = [Check(np.array([c >> l & 1 for c in on_bits]), 0, 2) for l in range(count)]
    bounds = height_bounds(n, [0] * n if least_heights is None else least_heights)
    return count_cosets(build_trellis(constraints(1, n, bounds, ())), checks)
