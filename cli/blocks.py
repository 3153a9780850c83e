"""Converts between readout files and arrays of masses, with one row for each readout."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..impl.jit import Array, kernel
from ..impl.readouts import ABSENT, MAX_CELLS, compose
from ..spec.errors import InputError
from .readers.grouping import UNNUMBERED, Blocks
from .readers.words.reader import WordFile

MAX_COMPOSED_BITS = 2**24
_CELLS_AT_ONCE = 2**23
_COMPOSED_AT_ONCE = 2**19  # bits: few enough for their masses to stay in the processor's cache


class Stack(NamedTuple):
    numbers: Array  # of the blocks; UNNUMBERED for a file of one readout
    masses: Array  # (blocks, n, width)


def stacked(batch: Blocks, n: int, most: int | None = None) -> Iterator[Stack]:
    """The batch in arrays of bounded size.

    Each size keeps `most` masses, or all. The contract needs only to see that there are too many.
    """
    filled = np.empty(n, np.int32)
    width = most or max(1, _most_of_a_size(batch.starts, batch.sizes, filled))
    if len(batch) > 1 and len(batch) * n * width > _CELLS_AT_ONCE:
        for half in (batch[: len(batch) // 2], batch[len(batch) // 2 :]):
            yield from stacked(half, n, most)
        return
    if n * width > MAX_CELLS:
        raise InputError(f"n times the most compositions of one size is limited to {MAX_CELLS:,}")
    masses = np.full((len(batch), n, width), ABSENT, np.int32)
    _fill(batch.starts, batch.sizes, batch.masses, filled, masses)
    yield Stack(batch.numbers, masses)


@kernel
def _most_of_a_size(starts: Array, sizes: Array, filled: Array) -> int:
    most = 0
    filled[:] = 0
    for block in range(len(starts) - 1):
        block_sizes = sizes[starts[block] : starts[block + 1]]
        for size in block_sizes:
            filled[size - 1] += 1
            most = max(most, int(filled[size - 1]))
        for size in block_sizes:  # a block may have far fewer rows than there are sizes
            filled[size - 1] = 0
    return most


@kernel
def _fill(starts: Array, sizes: Array, masses: Array, filled: Array, out: Array) -> None:
    for block in range(len(out)):
        filled[:] = 0
        for i in range(np.uint64(starts[block]), np.uint64(starts[block + 1])):
            row = np.uint64(sizes[i] - 1)
            slot = filled[row]
            if slot < out.shape[2]:
                out[block, row, np.uint64(slot)], filled[row] = masses[i], slot + 1


def composed(batches: Iterable[WordFile]) -> Iterator[Stack]:
    """Words without numbers count from 0, unless there is only one."""
    done = 0
    for batch in batches:
        count, numbers = len(batch.words), batch.blocks
        if numbers is None:
            numbers = np.arange(done, done + count) if done + count > 1 else np.array([UNNUMBERED])
        if batch.words[0].size > MAX_COMPOSED_BITS:
            raise batch.error(0, f"a readout's word is limited to {MAX_COMPOSED_BITS:,} bits")
        step = max(1, _COMPOSED_AT_ONCE // batch.words[0].size)
        for start in range(0, count, step):
            yield Stack(numbers[start : start + step], compose(batch.words[start : start + step]))
        done += count


def as_lines(words: Array) -> list[str]:
    """Words shaped (count, h, n), as they stand in a codebook."""
    spaced = np.pad(words + np.uint8(ord("0")), ((0, 0), (0, 0), (0, 1)), constant_values=ord(" "))
    return [row.tobytes().decode()[:-1] for row in spaced]


def as_rows(blocks: Iterable[int] | None, lines: list[str]) -> bytes:
    rows = map("{}\n".format, lines) if blocks is None else map("{},{}\n".format, blocks, lines)
    return "".join(rows).encode()
