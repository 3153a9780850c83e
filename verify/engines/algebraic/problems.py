"""Describes the differences that two codewords can have, in the form that the search needs.

A cell is a set of sizes that turn bad together, and it holds two values of a difference. For one
string and equal weights, cell j is the sizes j and n − j. Its values are then the differences of
the prefix weights at those sizes, or their parities.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import comb
from typing import Any

import numpy as np

Difference = dict[int, int]  # by place: a size, or the index of a symbol
NOWHERE = -1  # the place of a value that is always 0


@dataclass(frozen=True)
class Items:
    """The steps of the search. An *item* is one way in which two words can differ in one cell.

    A *chain* is a list of items in ascending cells, and stands for a whole difference. The small
    items come first, and the small and the other items are each in the order of their cells.
    """

    cell: Any
    values: Any  # (items, 2)
    syndromes: Any  # (items, rows)
    small: Any  # whether it may stand next to a cell with no difference
    first: Any  # whether a difference may begin with it
    last: Any
    moduli: Any  # of the rows; 0 for 64 checks modulo 2 in one word
    path: bool  # whether values are integers, which change by at most 1 from cell to cell
    places: Any  # (cells, 2)

    def difference(self, chain: Sequence[int]) -> Difference:
        places, values = self.places[self.cell[chain]].ravel(), self.values[chain].ravel()
        real = (values != 0) & (places != NOWHERE)
        return dict(zip(places[real].tolist(), values[real].tolist()))

    def only(self, keep: Any) -> "Items":
        arrays = ("cell", "values", "syndromes", "small", "first", "last")
        return replace(self, **{name: getattr(self, name)[keep] for name in arrays})


@dataclass(frozen=True)
class Problem:
    places: Any  # (cells, 2)
    columns: Any  # (cells, 2, rows)
    moduli: Any
    mirrored: bool  # whether a cell costs two sizes, and not one
    middle: bool  # whether the last cell is the size n/2, which costs one all the same

    @cached_property
    def binary(self) -> bool:
        return not self.moduli.any()

    @cached_property
    def cell_of(self) -> dict[int, int]:
        return {place: i for i, places in enumerate(self.places.tolist()) for place in places}

    @cached_property
    def _choices(self) -> tuple[int, int]:
        """The cells that can differ, and the mean number of ways in which they do."""
        widths = (self.places != NOWHERE).sum(axis=1)
        count = int((widths > 0).sum())
        return count, -(-int(((2 if self.binary else 3) ** widths - 1).sum()) // max(1, count))

    def cost(self, difference: Difference) -> int:
        cells = {self.cell_of[place] for place in difference}
        return (1 + self.mirrored) * len(cells) - (self.middle and len(self.places) - 1 in cells)

    def level(self, cost: int) -> tuple[int, bool] | None:
        """The number of cells that cost so many sizes, and whether the middle is among them."""
        cells, middle = ((cost + 1) // 2, cost % 2 == 1) if self.mirrored else (cost, False)
        possible = 1 <= cells <= len(self.places) and (self.middle or not middle)
        return (cells, middle) if possible else None

    def searches(self, cost: int) -> Iterator[tuple[Items, int]]:
        """Items and a length, whose chains are the differences of exactly this cost."""
        if level := self.level(cost):
            yield self.items(*level), level[0]

    def work(self, cost: int) -> int:
        """About how many chains the search at this cost goes through."""
        return self.chains(*level) if (level := self.level(cost)) else 0

    def chains(self, cells: int, middle: bool, most_stored: int = 2**23) -> int:
        """About how many chains the search goes through for the differences in so many cells."""
        count, ways = self._choices

        def chains(length: int) -> int:
            return comb(count, min(length, count // 2)) * ways**length

        left = min(cells // 2, 24)
        while left > 1 and chains(left) > most_stored:
            left -= 1
        setup = 16 * count * (3 if self.binary else (2 * cells + 1) ** 2)
        return setup + chains(left) + chains(min(cells - left - middle, 64))

    def items(self, cells: int, middle: bool) -> Items:
        """All that a difference in so many cells can use. It has the middle cell, or lacks it."""
        reach = range(2) if self.binary else range(-cells, cells + 1)
        patterns = np.array([(u, v) for u in reach for v in reach if u or v])
        allowed = ((self.places[:, None] != NOWHERE) | (patterns == 0)).all(axis=2)
        if self.middle and not middle:
            allowed[-1] = False
        cell, pattern = np.nonzero(allowed)
        order = np.argsort(np.abs(patterns[pattern]).max(axis=1) > 1, kind="stable")
        cell, values = cell[order], patterns[pattern[order]]
        u, v = values[:, :1], values[:, 1:]
        small, inmost = np.abs(values).max(axis=1) <= 1, cell == len(self.places) - 1
        if self.binary:
            syndromes = u * self.columns[cell, 0] ^ v * self.columns[cell, 1]
            first, last = small, inmost if middle else small
        else:
            syndromes = (u * self.columns[cell, 0] + v * self.columns[cell, 1]) % self.moduli
            first = small & (3 * values[:, 0] + values[:, 1] > 0)  # swapping the words negates it
            last = self._closes(values, small, inmost, middle)
        path = not self.binary
        items = Items(cell, values, syndromes, small, first, last, self.moduli, path, self.places)
        return _with_middle_twice(items, inmost) if path and middle else items

    def _closes(self, values: Any, small: Any, inmost: Any, middle: bool) -> Any:
        """Whether the two ends of a path can meet after this item."""
        if self.middle:
            return inmost if middle else small
        return np.where(inmost, np.abs(values[:, 0] - values[:, 1]) <= 1, small)


def _with_middle_twice(items: Items, inmost: Any) -> Items:
    """The middle size has one value, which is next to both values of the cell before."""
    items.values[inmost, 1] = items.values[inmost, 0]
    return items


def in_words(bits: Any) -> Any:
    """Packs rows of bits into machine words, 64 bits to each."""
    packed = np.packbits(bits.astype(np.uint8), axis=-1, bitorder="little")
    padding = [(0, 0)] * (bits.ndim - 1) + [(0, -packed.shape[-1] % 8 if packed.size else 8)]
    return np.ascontiguousarray(np.pad(packed, padding)).view(np.int64)
