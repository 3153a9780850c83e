"""Messages to walks within ±g and back, by a table of 56-bit counts with one exponent a row.

Counts are symmetric in the height, and a step reaches heights of one parity only, so row i keeps
just counts[|height| // 2] for the heights after i + 1 steps.
"""

import numpy as np

from ..jit import Array, kernel

_TOGETHER = 128  # walks that share each pass over the table


@kernel
def _fill_table(counts: Array, shifts: Array, rows: Array) -> int:
    """Returns the number of message bits. `rows` holds two whole rows, by height from 0."""
    g, shift = rows.shape[1] - 3, 0
    rows[0, : g + 1] = 1
    for left in range(len(counts)):
        row, following, i = rows[left & 1], rows[1 - (left & 1)], len(counts) - 1 - left
        shifts[i] = shift
        for height in range((i + 1) & 1, g + 2, 2):
            counts[i, height >> 1] = row[height]
        seen = 0
        for height in range(g + 1):  # height −1 counts as 1, and row[g + 1] stays 0: the wall
            following[height] = row[abs(height - 1)] + row[height + 1]
            seen |= following[height]
        shift += seen >> 56  # counts at most double, so this is 0 or 1
        for height in range(g + 1):
            following[height] >>= seen >> 56
    total = rows[len(counts) & 1, 0]
    while total > 1:
        total, shift = total >> 1, shift + 1
    return shift


@kernel
def _unrank(messages: Array, counts: Array, shifts: Array, walks: Array, state: Array) -> None:
    """All walks take each step together, so that a row is fetched once."""
    k, read, heights, numbers = messages.shape[1], 0, state[0], state[1]
    for i in range(walks.shape[1]):
        while read < k - shifts[i]:  # bits below this row's exponent cannot matter yet
            for w in range(len(walks)):
                numbers[w] = numbers[w] << 1 | messages[w, read]
            read += 1
        row = counts[i]
        for w in range(len(walks)):
            below = row[np.uint64(abs(heights[w] - 1) >> 1)]
            up = np.int64(numbers[w] >= below)
            walks[w, i] = up
            numbers[w] -= below * up
            heights[w] += 2 * up - 1


@kernel
def _rank(walks: Array, counts: Array, shifts: Array, messages: Array, sums: Array) -> None:
    """`sums[e]` collects the counts of exponent e, so carries are passed on once, at the end.

    A walk may have left the strip, so its index is held to the `last` column."""
    k, last = messages.shape[1], counts.shape[1] - 1
    for w in range(len(walks)):
        height = carry = 0
        sums[:] = 0
        for i in range(walks.shape[1]):
            up = np.int64(walks[w, i])
            sums[shifts[i]] += counts[i, min(abs(height - 1) >> 1, last)] * up
            height += 2 * up - 1
        for bit in range(k):
            carry += sums[bit]
            messages[w, k - 1 - bit], carry = carry & 1, carry >> 1


@kernel
def _stays_within(walks: Array, g: int, inside: Array) -> None:
    for w in range(len(walks)):
        height = farthest = 0
        for step in walks[w]:
            height += 2 * np.int64(step) - 1
            farthest = max(farthest, abs(height))
        inside[w] = farthest <= g


class Strips:
    def __init__(self, length: int, g: int) -> None:
        self.length, self.g = length, g
        self._counts = np.zeros((length, (g + 3) // 2), np.int64)
        self._shifts = np.zeros(length, np.int64)
        self.k: int = _fill_table(self._counts, self._shifts, np.zeros((2, g + 3), np.int64))

    def unrank(self, messages: Array) -> Array:
        walks = np.empty((len(messages), self.length), np.uint8)
        for start in range(0, len(walks), _TOGETHER):
            rows, state = slice(start, start + _TOGETHER), np.zeros((2, _TOGETHER), np.int64)
            _unrank(messages[rows], self._counts, self._shifts, walks[rows], state)
        return walks

    def contains(self, walks: Array) -> Array:
        inside = np.empty(len(walks), bool)
        _stays_within(walks, self.g, inside)
        return inside

    def rank(self, walks: Array) -> tuple[Array, Array]:
        """Messages, and which walks carry them: rounded counts leave some walks unused."""
        messages = np.empty((len(walks), self.k), np.uint8)
        _rank(walks, self._counts, self._shifts, messages, np.empty(self.k + 1, np.int64))
        return messages, (self.unrank(messages) == walks).all(axis=1)
