"""Messages to walks within ±g and back, by a table of 56-bit counts with one exponent a row."""

import numpy as np

from ..jit import Array, kernel


@kernel
def _fill_table(counts: Array, shifts: Array) -> None:
    counts[0, 1:-1] = 1
    for left in range(1, len(counts)):
        row, previous, seen = counts[left], counts[left - 1], 0
        for s in range(1, len(row) - 1):
            row[s] = previous[s - 1] + previous[s + 1]
            seen |= row[s]
        shifts[left] = shifts[left - 1] + (seen >> 56)
        for s in range(len(row)):
            row[s] >>= seen >> 56


@kernel
def _unrank(messages: Array, counts: Array, shifts: Array, walks: Array) -> None:
    k, length = messages.shape[1], walks.shape[1]
    for w in range(len(walks)):
        state, number, read = counts.shape[1] // 2, 0, 0
        for i in range(length):
            left = length - 1 - i
            while read < k - shifts[left]:
                number, read = number << 1 | messages[w, read], read + 1
            below = counts[left, state - 1]
            up = np.int64(number >= below)
            walks[w, i], number, state = up, number - below * up, state + 2 * up - 1


@kernel
def _rank(walks: Array, counts: Array, shifts: Array, messages: Array, sums: Array) -> None:
    k, length, top = messages.shape[1], walks.shape[1], counts.shape[1] - 2
    for w in range(len(walks)):
        state, carry = counts.shape[1] // 2, 0
        sums[:] = 0
        for i in range(length):
            left, up = length - 1 - i, np.int64(walks[w, i])
            sums[shifts[left]] += counts[left, state - 1] * up
            state = min(max(state + 2 * up - 1, 1), top)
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
        self._counts = np.zeros((length + 1, 2 * g + 3), np.int64)
        self._shifts = np.zeros(length + 1, np.int64)
        _fill_table(self._counts, self._shifts)
        self.k = int(self._counts[-1, g + 1]).bit_length() - 1 + int(self._shifts[-1])

    def unrank(self, messages: Array) -> Array:
        walks = np.empty((len(messages), self.length), np.uint8)
        _unrank(messages, self._counts, self._shifts, walks)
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
