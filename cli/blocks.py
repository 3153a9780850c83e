"""Readout files as arrays of masses, one block a row, and back."""

from collections.abc import Sequence

import numpy as np

from ..impl.jit import Array
from ..impl.readouts import ABSENT, MAX_CELLS, compositions_of, masses_of
from ..spec.errors import InputError
from .readers.readouts import Readouts
from .writing import opened, write_json

_ROWS_AT_ONCE = 2**18


def stacked(readouts: Readouts, n: int, most: int | None = None) -> Array:
    """Each size keeps `most` masses; a decoder needs only to see that there are too many."""
    width = most or max(
        int(np.bincount(p.sum(axis=1), minlength=1).max()) for p in readouts.values()
    )
    if len(readouts) * n * width > MAX_CELLS:
        raise InputError(f"blocks × n × compositions of one size is limited to {MAX_CELLS:,}")
    return np.stack([masses_of(pairs, n, most=max(1, width)) for pairs in readouts.values()])


def write_readouts(
    path: str | None, masses: Array, blocks: Sequence[int] | None, as_json: bool
) -> None:
    if not as_json:
        _write_csv(path, masses, blocks)
        return
    received = [{"received": compositions_of(readout).tolist()} for readout in masses]
    numbered = [{"block": block, **one} for block, one in zip(blocks or [], received)]
    write_json(path, {"blocks": numbered} if blocks else received[0])


def _write_csv(path: str | None, masses: Array, blocks: Sequence[int] | None) -> None:
    """A block with no composition left gets a row of count 0, so that it is not lost."""
    emptied = (masses == ABSENT).all(axis=(1, 2))
    counted = bool(emptied.any())
    names = ["block"] * (blocks is not None) + ["zeros", "ones"] + ["count"] * counted
    n, numbers = masses.shape[1], np.array(blocks or [0])
    rows = masses.reshape(-1, masses.shape[2])
    with opened(path) as stream:
        stream.write(f"{','.join(names)}\n".encode())
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            part = np.sort(rows[start : start + _ROWS_AT_ONCE], axis=1)
            at, slots = np.nonzero(part != ABSENT)
            block, size, ones = *np.divmod(at + start, n), part[at, slots]
            columns = {
                "block": numbers[block],
                "zeros": size + 1 - ones,
                "ones": ones,
                "count": ones * 0 + 1,
            }
            table = np.stack([columns[name] for name in names], axis=1)
            stream.write(
                (",".join(["%d"] * len(names)) + "\n").encode()
                * len(table)
                % tuple(table.ravel().tolist())
            )
        for block in numbers[emptied]:
            stream.write(f"{block},".encode() * (blocks is not None) + b"1,0,0\n")


def as_lines(words: Array) -> list[str]:
    """Words shaped (count, h, n), as they stand in a codebook."""
    spaced = np.pad(words + np.uint8(ord("0")), ((0, 0), (0, 0), (0, 1)), constant_values=ord(" "))
    return [row.tobytes().decode()[:-1] for row in spaced]
