"""Counts the words of a `grs` code that is too long to be listed, where that is quick."""

from collections import defaultdict
from contextlib import suppress
from math import log2

import numpy as np

from ....definitions.counting.sizes import exact_size
from ....definitions.listing import watched
from ....impl.jit import Array
from ....spec.code import Params
from ....spec.errors import OutOfReachError, TooLargeError
from ....spec.model import is_ordered
from ...outcome import Budget
from ...sizes import grs_columns, grs_constraints

_LONGEST_JOINED = 36  # each half then has 2^18 values
_LOG2_MOST_JOINED = 17  # of the strings that pass the checks, each of which is tested for order
_LOG2_MOST_WORK = 33  # n² times the syndromes; beyond this, the trellis is not worth building


def count_grs(params: Params, budget: Budget) -> int | None:
    """The exact number of codewords, or None if that takes too long."""
    n, (checks,) = params.n, params.structure.checks
    log2_syndromes = checks.count * log2(checks.modulus)
    with suppress(OutOfReachError, TooLargeError), watched(lambda *_: budget.check()):
        budget.check()
        if n <= _LONGEST_JOINED and n - log2_syndromes <= _LOG2_MOST_JOINED:
            return _count_by_halves(grs_columns(params), checks.modulus, budget)
        if 2 * log2(n) + log2_syndromes <= _LOG2_MOST_WORK:
            return exact_size(grs_constraints(params)).exact
    return None


def _count_by_halves(columns: Array, p: int, budget: Budget) -> int:
    """A string passes the checks if the syndromes of its two halves cancel."""
    n, front = len(columns), len(columns) // 2
    tails = defaultdict(list)
    for tail, syndrome in enumerate(_syndromes(-columns[front:], p)):
        tails[syndrome].append(tail)
    count = 0
    for head, syndrome in enumerate(_syndromes(columns[:front], p)):
        for tail in tails.get(syndrome, ()):
            budget.check()
            word = head | tail << front
            count += is_ordered(tuple(word >> i & 1 for i in range(n)))
    return count


def _syndromes(columns: Array, p: int) -> list[bytes]:
    """Entry x is the sum of the columns i for which bit i of x is set."""
    sums = np.zeros((1, columns.shape[1]), np.int16)
    for column in columns.astype(np.int16):
        sums = np.vstack([sums, (sums + column) % p])
    return [row.tobytes() for row in sums]
