"""Lists whole sets of strings as arrays, from which the fast codecs build their codewords.

The nearest decoder uses such a list for a small code. The engines list a built-in code with
verify/engines/codewords/listing.py instead, which runs the spec, so that the two stay independent.
"""

from collections.abc import Callable

import numpy as np

from ..jit import Array

_BITS_AT_ONCE = 2**22


def all_rows(base: int, length: int) -> Array:
    """Every row of `length` digits."""
    rows = np.indices((base,) * length, np.min_scalar_type(base))
    return np.ascontiguousarray(rows.reshape(length, base**length).T)


def walks(length: int, lowest: int, highest: int, end: int) -> Array:
    """The walks (1 is up) that stay from `lowest` to `highest`, and end at `end` or above."""
    steps, heights = np.zeros((1, length), np.uint8), np.zeros(1, np.int32)
    for i in range(length):
        after = heights[:, None] + np.array([-1, 1], np.int32)
        rows, up = np.nonzero((after >= max(lowest, end - (length - 1 - i))) & (after <= highest))
        steps, heights = steps[rows], after[rows, up]
        steps[:, i] = up
    return steps


def folded(length: int, end: int, n: int) -> Array:
    """The strings of n bits around all the walks of `Ballots(length, end)`."""
    steps = walks(length, 0, length, end)
    strings = np.zeros((len(steps), n), np.uint8)
    strings[:, : length // 2] = 1 - steps[:, 1::2]
    strings[:, ::-1][:, : (length - 1) // 2] = steps[:, 2::2]
    return strings


def ordered_strings(n: int) -> Array:
    return folded(n + 1, 0, n)


def words_from(items: Array, build: Callable[[Array], Array], h: int, n: int) -> Array:
    """`build` of all the rows, a few at a time, since it may use many bytes for a bit."""
    words, step = np.empty((len(items), h, n), np.uint8), max(1, _BITS_AT_ONCE // (h * n))
    for start in range(0, len(items), step):
        words[start : start + step] = build(items[start : start + step]).reshape(-1, h, n)
    return words
