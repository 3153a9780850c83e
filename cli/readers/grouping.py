"""Rows of a readout file, gathered into batches of whole blocks in bounded memory."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .cursor import Cursor

MAX_BLOCK = 10**8
MAX_BLOCK_COMPOSITIONS = 2**26
MAX_IN_ANY_ORDER = 2**25  # compositions
# In compositions. Each batch draws its own errors, so this is part of what a seed means.
BATCH = 2**21
_BLOCKS_A_BATCH = 2**16
UNNUMBERED = -1

Numbers = NDArray[np.integer[Any]]


@dataclass(frozen=True)
class Blocks:
    """Runs of compositions: the first `lengths[0]` belong to block `numbers[0]`, and so on."""

    numbers: Numbers
    lengths: Numbers
    sizes: Numbers
    masses: Numbers

    @classmethod
    def of(
        cls, numbers: Numbers, lengths: Numbers | None, sizes: Numbers, masses: Numbers
    ) -> "Blocks":
        """Neighbouring runs of one block become one. Without `lengths`, each run is one row."""
        firsts = np.flatnonzero(np.concatenate([[True], numbers[1:] != numbers[:-1]]))
        if lengths is None:
            lengths = np.diff(firsts, append=len(numbers))
        else:
            lengths = np.add.reduceat(lengths, firsts)
        return cls(numbers[firsts], lengths.astype(np.int32), sizes, masses)

    @classmethod
    def joined(cls, parts: Sequence["Blocks"]) -> "Blocks":
        if len(parts) == 1:
            return parts[0]
        columns = zip(*((p.numbers, p.lengths, p.sizes, p.masses) for p in parts))
        return cls.of(*map(np.concatenate, columns))

    @cached_property
    def starts(self) -> Numbers:
        """Of each run, and then the end."""
        return np.concatenate([[0], np.cumsum(self.lengths)])

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, runs: slice) -> "Blocks":
        first, stop, _ = runs.indices(len(self))
        rows = slice(self.starts[first], self.starts[stop])
        return Blocks(self.numbers[runs], self.lengths[runs], self.sizes[rows], self.masses[rows])

    def ascending(self) -> "Blocks":
        """One run for each block. Its rows keep their order."""
        if (self.numbers[1:] > self.numbers[:-1]).all():
            return self
        order = np.argsort(self.numbers, kind="stable")
        lengths = self.lengths[order]
        rows = np.repeat(self.starts[order] - (np.cumsum(lengths) - lengths), lengths)
        rows += np.arange(len(rows))
        return Blocks.of(self.numbers[order], lengths, self.sizes[rows], self.masses[rows])

    def labels(self) -> list[int | None]:
        return [None if number == UNNUMBERED else number for number in self.numbers.tolist()]


class Seen:
    """A set of block numbers, at one bit each."""

    def __init__(self) -> None:
        self._bits = np.zeros(MAX_BLOCK // 8 + 2, np.uint8)  # the last byte is UNNUMBERED's

    def first_repeat(self, numbers: Numbers) -> int | None:
        """Adds the numbers, and gives the index of the first that was there or comes twice."""
        places, masks = numbers >> 3, (1 << (numbers & 7)).astype(np.uint8)
        repeats = self._bits[places] & masks > 0
        if (numbers[1:] <= numbers[:-1]).any():
            order = np.argsort(numbers, kind="stable")
            repeats[order[1:][np.diff(numbers[order]) == 0]] = True
        np.bitwise_or.at(self._bits, places, masks)
        return int(repeats.argmax()) if repeats.any() else None


def in_batches(cursor: Cursor, parts: Iterator[Blocks]) -> Iterator[Blocks]:
    """A file of up to `MAX_IN_ANY_ORDER` compositions is read first, and comes out ascending.

    A longer one is passed on as it comes, so the rows of each block must stand together.
    """
    checked, pending, total = _with_scattered(parts), [], 0
    for part, scattered in checked:
        pending.append(part if scattered is None else part.ascending())
        total += len(part.sizes) + np.count_nonzero(part.lengths == 0)
        if total > MAX_IN_ANY_ORDER:
            rest = chain([(pending.pop(), scattered)], checked)
            later = _together(cursor, rest)
            pending.append(next(later))
            yield from _batches(cursor, chain(_emptied(pending), later))
            return
    yield from _batches(cursor, _merged([part.ascending() for part in _emptied(pending)]))


def _with_scattered(parts: Iterable[Blocks]) -> Iterator[tuple[Blocks, int | None]]:
    """Each part, with the first block so far whose rows do not stand together."""
    seen, last, scattered = Seen(), None, None
    for part in parts:
        fresh, last = part.numbers[int(part.numbers[0] == last) :], part.numbers[-1]
        if scattered is None and (repeat := seen.first_repeat(fresh)) is not None:
            scattered = int(fresh[repeat])
        yield part, scattered


def _together(cursor: Cursor, parts: Iterable[tuple[Blocks, int | None]]) -> Iterator[Blocks]:
    for part, scattered in parts:
        if scattered is not None:
            raise cursor.error(
                None,
                f"the rows of block {scattered} do not stand together, and rows in any order are "
                f"limited to {MAX_IN_ANY_ORDER:,} compositions. Sort the file by block",
            )
        yield part


def _emptied(pending: list[Blocks]) -> Iterator[Blocks]:
    """Lets go of each part as it is used."""
    pending.reverse()
    while pending:
        yield pending.pop()


def _merged(parts: list[Blocks]) -> Iterator[Blocks]:
    """Ascending parts as one ascending sequence, a range of block numbers at a time."""
    if not parts:
        return
    numbers = np.concatenate([part.numbers for part in parts])
    order = np.argsort(numbers, kind="stable")
    filled = np.cumsum(np.concatenate([part.lengths for part in parts])[order] + 1)
    edges = numbers[order[np.searchsorted(filled, np.arange(0, filled[-1], BATCH // 4))]]
    for edge in pairwise([*np.unique(edges).tolist(), MAX_BLOCK + 1]):
        pieces = [part[slice(*np.searchsorted(part.numbers, edge))] for part in parts]
        yield Blocks.joined(pieces).ascending()


def _batches(cursor: Cursor, parts: Iterable[Blocks]) -> Iterator[Blocks]:
    """Each batch takes as many blocks as fit, so the cuts do not depend on how the parts fell."""
    pending, rows, runs = [], 0, 0
    for part in parts:
        pending.append(part)
        rows, runs = rows + len(part.sizes), runs + len(part)
        if rows > BATCH or runs > _BLOCKS_A_BATCH:
            if len(part) == 1 and pending[0].numbers[0] == part.numbers[0]:  # one long block so far
                _check_length(cursor, rows)
                continue
            rest = Blocks.joined(pending)
            _check_length(cursor, int(rest.lengths.max()))
            while (count := _fitting(rest)) < len(rest):
                yield rest[:count]
                rest = rest[count:]
            pending, rows, runs = [rest], len(rest.sizes), len(rest)
    if pending:
        pending = [Blocks.joined(pending)]  # lets go of the parts
        yield pending.pop()


def _fitting(blocks: Blocks) -> int:
    within = int(np.searchsorted(blocks.starts, BATCH, side="right")) - 1
    return max(1, min(within, _BLOCKS_A_BATCH))


def _check_length(cursor: Cursor, compositions: int) -> None:
    if compositions > MAX_BLOCK_COMPOSITIONS:
        cause = f"a block has more than the limit of {MAX_BLOCK_COMPOSITIONS:,} compositions"
        raise cursor.error(None, cause)
