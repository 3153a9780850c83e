"""The dimensions of a codec's input, and how far a run has gone in each.

docs/internals/guard.md says which check answers for which dimension.
"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from enum import StrEnum


class Dimension(StrEnum):
    """In the order of the summary. The keys of code names are dimensions too, under their names."""

    CODES = "codes"
    FAMILIES = "families"
    KEYS_CHANGED = "keys changed alone"
    MASSES_IN_A_SIZE = "masses in a size"
    MASSES_IN_A_READOUT = "masses in total"
    ERASED = "erased sizes"
    WRONG = "wrong sizes"
    MASS = "value of a mass"
    DAMAGE = "damage and place"
    CONDITIONS = "broken alone"
    INVALID = "invalid masses"
    WORDS_IN_A_CALL = "words in a call"
    OPTIONS = "options of a call"


@dataclass
class Reach:
    """A dimension is either a range of numbers, or a set of kinds."""

    ranges: dict[str, tuple[int, int]] = field(default_factory=dict)
    kinds: dict[str, set[Hashable]] = field(default_factory=dict)

    def span(self, dimension: str, *values: int) -> None:
        numbers = [*map(int, values), *self.ranges.get(dimension, ())]
        self.ranges[dimension] = min(numbers), max(numbers)

    def meet(self, dimension: str, kinds: Iterable[Hashable]) -> None:
        self.kinds.setdefault(dimension, set()).update(kinds)

    def add(self, other: "Reach") -> None:
        for dimension, ends in other.ranges.items():
            self.span(dimension, *ends)
        for dimension, kinds in other.kinds.items():
            self.meet(dimension, kinds)
