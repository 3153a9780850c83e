"""Error patterns in batches, for exhaustive runs."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from ....impl import ABSENT
from ....impl.jit import Array, kernel

_DROP = -1  # in place of a shift: this slot is left empty


@dataclass(frozen=True)
class PatternSet:
    """A wrong size has its masses shifted, modulo size + 1, in one of a stated set of ways."""

    name: str
    description: str

    def count(self, size: int, h: int) -> int:
        if self.name == "every":
            return (size + 1) ** (2 * h) - 1
        return 2 * h * size if self.name == "single" else 4 * h + 1

    def shifts(self, size: int, h: int) -> list[tuple[int, ...]]:
        if self.name == "every":
            return list(product(range(size + 1), repeat=2 * h))[1:]
        amounts = range(1, size + 1) if self.name == "single" else (1, size)
        one = [
            tuple(a * (s == slot) for s in range(2 * h)) for slot in range(2 * h) for a in amounts
        ]
        return one if self.name == "single" else [*one, (1,) * (2 * h)]


PATTERN_SETS = (
    PatternSet("every", "any masses"),
    PatternSet("single", "any one mass changed to any other"),
    PatternSet("near", "one mass moved by ±1, or all by +1"),
)
ERASURES = "empty, one mass short, or one too many"
_ERASURE_FORMS = 3


def ball_size(wrong: list[int], erased: int, budget: int) -> int:
    """The patterns with 2e + f ≤ budget, given how many ways each size can be wrong or erased."""
    ways = [1] + [0] * budget
    for options in wrong:
        padded = [0, 0, *ways]
        ways = [a + erased * b + options * c for a, b, c in zip(ways, padded[1:], padded)]
    return sum(ways)


def pattern_count(n: int, h: int, t: int, wrong: PatternSet) -> int:
    return ball_size([wrong.count(size, h) for size in range(1, n + 1)], _ERASURE_FORMS, 2 * t)


@kernel
def _apply(clean: Array, patterns: Array, rows: Array, shifts: Array, out: Array) -> None:
    """On flat readouts. The last slot of a size is absent, or repeats its first mass."""
    width = shifts.shape[1]
    for w in range(len(patterns)):
        readout = out[w]
        for i in range(len(clean)):
            readout[i] = clean[i]
        for option in patterns[w]:
            if option < 0:
                break
            start, modulus = rows[option] * width, rows[option] + 2
            for slot in range(width):
                mass = clean[start + (slot if slot < width - 1 else 0)] + shifts[option, slot]
                mass -= modulus if mass >= modulus else 0
                readout[start + slot] = ABSENT if shifts[option, slot] == _DROP else mass


class Patterns:
    """Every pattern with 2e + f ≤ 2t, as a row of options. One table serves all codewords."""

    def __init__(self, n: int, h: int, t: int, wrong: PatternSet) -> None:
        erasures = [(_DROP,) * (2 * h + 1), (_DROP, *[0] * (2 * h - 1), _DROP), (0,) * (2 * h + 1)]
        sizes = range(1, n + 1) if t else ()
        options = [(size - 1, *form) for size in sizes for form in erasures]
        erasing = len(options)
        options += [(size - 1, *shift, _DROP) for size in sizes for shift in wrong.shifts(size, h)]
        table = np.array(options, np.int32).reshape(-1, 2 * h + 2)
        self._rows, self._shifts = table[:, 0].copy(), table[:, 1:].copy()
        levels = [np.full((1, 2 * t), -1, np.int32)]
        costs, last = np.zeros(1, int), np.full(1, -1)
        for depth in range(2 * t):
            grown = [
                self._extend(np.flatnonzero(costs + cost <= 2 * t), last, first, stop)
                for cost, first, stop in ((1, 0, erasing), (2, erasing, len(table)))
            ]
            parents, chosen = (np.concatenate(parts) for parts in zip(*grown))
            levels.append(levels[-1][parents])
            levels[-1][:, depth] = chosen
            costs, last = costs[parents] + 1 + (chosen >= erasing), self._rows[chosen]
        self._patterns = np.concatenate(levels)

    def _extend(self, parents: Array, last: Array, first: int, stop: int) -> tuple[Array, Array]:
        """Each parent with each of the options first…stop that is at a later size."""
        starts = first + np.searchsorted(self._rows[first:stop], last[parents], "right")
        counts = stop - starts
        return np.repeat(parents, counts), np.arange(counts.sum()) + np.repeat(
            starts - counts.cumsum() + counts, counts
        )

    def __len__(self) -> int:
        return len(self._patterns)

    def readouts(self, clean: Array, batch: int = 2**14) -> Iterator[Array]:
        """The patterns applied to one error-free readout."""
        padded = np.pad(clean, ((0, 0), (0, 1)), constant_values=ABSENT)
        for start in range(0, len(self), batch):
            patterns = self._patterns[start : start + batch]
            out = np.empty((len(patterns), padded.size), np.int32)
            _apply(padded.ravel(), patterns, self._rows, self._shifts, out)
            yield out.reshape(-1, *padded.shape)
