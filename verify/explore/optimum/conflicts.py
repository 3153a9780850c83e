"""Short words, and which of them conflict: t errors can turn both into the same readout.

A string is an integer here, with its first bit highest, and a word is a row of h of them.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations_with_replacement

import numpy as np

from ....impl.jit import Array
from ...outcome import Budget
from . import kernels
from .graphs import Graph
from .problem import Problem

_BATCH = 2**20  # conflicts that are listed between two looks at the clock
_MOST_CONFLICTS = 5 * 10**7
# Three counts share an integer, 16 bits each, so that one subtraction spends from all of them.
# When a count goes below 0, its highest bit is set.
_FIELDS = np.array([1, 2**16, 2**32])


@lru_cache(maxsize=1)
def ordered_strings(n: int) -> Array:
    """All of them, in ascending order."""
    strings, heights = np.zeros(1, np.uint32), np.zeros(1, np.int8)
    for j in range(n // 2):
        front, back = 1 << (n - 1 - j), 1 << j
        strings = np.concatenate(
            [strings, strings | front | back, strings | back, strings[heights > 0] | front]
        )
        heights = np.concatenate([heights, heights, heights + 1, heights[heights > 0] - 1])
    return np.sort(np.concatenate([strings, strings | 1 << n // 2]) if n % 2 else strings)


def bits_of(words: Array, n: int) -> Array:
    """Shaped (words, h, n)."""
    octets = words.astype(">u4").view(np.uint8).reshape(*words.shape, 4)
    return np.unpackbits(octets, axis=-1)[..., 32 - n :]


def complement_reversed(strings: Array, n: int) -> Array:
    """This keeps a string ordered, keeps every conflict, and turns weight W into n − W."""
    return sum(((~strings >> j & 1) << (n - 1 - j) for j in range(n)), np.zeros_like(strings))


def groups(problem: Problem) -> Iterator[tuple[Array, bool]]:
    """Sets of words with no conflict between them, each with whether it stands for its image too.

    Together with those images under `complement_reversed`, they have every readout.
    """
    strings = ordered_strings(problem.n)
    if problem.weights_apart:
        weights = np.bitwise_count(strings)
        for weight in range(problem.n // 2 + 1):
            yield strings[weights == weight, None], 2 * weight < problem.n
    elif problem.h == 1:
        yield strings[:, None], False
    else:
        yield (
            np.array([*combinations_with_replacement(strings.tolist(), problem.h)], np.uint32),
            False,
        )


class Conflicts:
    """An index of words that finds those in conflict with a given one.

    `words` keeps one word for each readout, in the order of the index.
    """

    def __init__(self, words: Array, problem: Problem) -> None:
        symbols, masses = _symbols(words, problem.n)
        order = np.lexsort(symbols[::-1])
        symbols = np.ascontiguousarray(symbols.T[order])
        differs = np.ones(symbols.shape, bool)
        differs[1:] = symbols[1:] != symbols[:-1]
        distinct = differs.any(axis=1)
        self.words, self._symbols = words[order][distinct], symbols[distinct]
        # Row y begins like row y − 1 for `shared[y]` columns. `skips[y, c]` is the next row that
        # differs from row y in a column up to c.
        self._shared = differs[distinct].argmax(axis=1).astype(np.uint8)
        self._skips = np.empty(self._symbols.shape, np.uint32)
        for column in range(problem.n):
            breaks = np.append(np.flatnonzero(self._shared <= column), len(self.words))
            self._skips[:, column] = np.repeat(breaks[1:], np.diff(breaks))
        self._costs = _costs(masses, problem)
        self._sums = np.zeros(problem.n + 1, np.int64)
        self._sums[0] = _FIELDS @ [problem.reach, problem.t, problem.t]

    def greedy(self, order: Array, budget: Budget) -> Array:
        """Which words are taken if each is taken, in this order, unless it conflicts."""
        blocked, done = np.zeros(len(self.words), bool), 0
        for degrees, _ in self._scan(order, blocked, greedy=True):
            done += len(degrees)
            if budget.spent:
                break
        blocked[order[done:]] = True
        return ~blocked

    def graph(self, budget: Budget) -> Graph | None:
        """None if time runs out, or if the graph would not fit into memory."""
        if not self.has_graph:
            return None
        batches = []
        for batch in self._scan(np.arange(len(self.words)), np.zeros(len(self.words), bool)):
            if budget.spent:
                return None
            batches.append(batch)
        return Graph.of(*map(np.concatenate, zip(*batches)))

    @property
    def has_graph(self) -> bool:
        """Whether a sample of the words suggests that their graph fits into memory."""
        sample = np.linspace(0, len(self.words) - 1, 50).astype(np.int64)
        found = sum(len(ends) for _, ends in self._scan(sample, np.zeros(len(self.words), bool)))
        return found * len(self.words) <= _MOST_CONFLICTS * len(sample)

    def _scan(
        self, rows: Array, blocked: Array, greedy: bool = False
    ) -> Iterator[tuple[Array, Array]]:
        """The rows' numbers of neighbours, and those neighbours, a batch at a time."""
        index = (self._symbols, self._skips, self._shared, self._costs, self._sums)
        ends = np.empty(_BATCH + len(self.words), np.uint32)
        starts = np.zeros(len(rows) + 1, np.int64)
        while len(rows):
            done = kernels.scan_rows(rows, *index, starts, ends, blocked, greedy, _BATCH)
            yield np.diff(starts[: done + 1]), ends[: starts[done]].copy()
            rows = rows[done:]


def _symbols(words: Array, n: int) -> tuple[Array, Array]:
    """A number for the masses of each word at each size, and the masses for each number.

    The sizes come in the order n, 1, n − 1, 2, …, in which close words share long beginnings.
    """
    sizes = [n - k // 2 if k % 2 == 0 else (k + 1) // 2 for k in range(n)]
    base, width = n + 1, 2 * words.shape[1]
    keys = np.empty((n, len(words)), np.min_scalar_type(base**width))
    for row, size in zip(keys, sizes):
        prefixes, suffixes = words >> (n - size), words & (2**size - 1)
        masses = np.bitwise_count(np.hstack([prefixes, suffixes]))
        if size > n // 2 or width > 2:
            masses = np.sort(masses, axis=1)
        row[:] = masses @ base ** np.arange(width)[::-1]
    occurs = np.zeros(base**width, bool)
    occurs[keys] = True
    numbers = (np.cumsum(occurs) - 1).astype(np.uint16)
    return numbers[keys], np.stack(np.unravel_index(np.flatnonzero(occurs), (base,) * width), 1)


def _costs(masses: Array, problem: Problem) -> Array:
    """For two lists of masses at one size: what their difference spends of the allowance."""
    counts = (masses[:, :, None] == np.arange(problem.n + 1)).sum(axis=1, dtype=np.int8)
    difference = counts[:, None] - counts[None, :]
    surplus = np.maximum(difference, 0).sum(axis=2, dtype=np.int64)
    if problem.model == "size":
        return np.minimum(surplus, 1)
    if problem.model != "mass-reducing":
        return surplus
    excess = difference[..., ::-1].cumsum(axis=2, dtype=np.int8).max(axis=2)
    return np.stack([surplus, excess, excess.T], axis=2) @ _FIELDS
