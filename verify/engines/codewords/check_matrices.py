"""Turns a code's linear checks into matrices, and reads the checked symbols from words.

As in spec/structure.py, a *side* is one string read from one end: side 2i is string i read from its
front, and side 2i + 1 is the same string read from its back.
"""

from typing import Any

import numpy as np

from ....spec.structure import BinaryChecks, Checks, GrsChecks, Reads
from ...targets import Words

LARGEST_MODULUS = 2**31  # below it, a product of two residues fits a machine word


def usable(checks: Checks) -> bool:
    """Whether the engines use these checks.

    Every codeword passes every check, so to leave some out never makes a bound wrong.
    """
    return checks.modulus < LARGEST_MODULUS


def side_of(words: Words, side: int) -> Words:
    return words[:, side // 2, :: -1 if side % 2 else 1]


def indices(positions: range) -> Any:
    return np.arange(positions.start, positions.stop, positions.step) - 1


def read(words: Words, run: Reads) -> Any:
    side = side_of(words, run.side)
    values = side if run.bits else side.cumsum(axis=1, dtype=np.int32)
    return values[:, indices(run.sizes)].astype(np.int64) - run.offset


def symbols_of(words: Words, checks: Checks) -> Any:
    return np.hstack([read(words, run) for run in checks.reads]) % checks.modulus


def targets_of(words: Words, checks: Checks) -> Any:
    if not checks.stored:
        return np.broadcast_to(np.array(checks.constants, np.int64), (len(words), checks.count))
    digits = (read(words, run) % 2 for run in checks.stored)
    return np.column_stack([bits @ (1 << np.arange(bits.shape[1])[::-1]) for bits in digits])


def matrix_of(checks: Checks) -> Any:
    """A row for each symbol, which holds its column."""
    if isinstance(checks, BinaryChecks):
        size = checks.count // 8 + 1
        data = b"".join(column.to_bytes(size, "little") for column in checks.packed)
        bits = np.unpackbits(np.frombuffer(data, np.uint8).reshape(-1, size), 1, bitorder="little")
        return bits[:, : checks.count].astype(np.int64)
    if isinstance(checks, GrsChecks):
        alpha, rows = np.array(checks.grs.alpha), [np.array(checks.grs.omega)]
        while len(rows) < checks.count:
            rows.append(rows[-1] * alpha % checks.modulus)
        return np.column_stack(rows)
    columns = [checks.column(i) for i in range(checks.length)]
    return np.array(columns, np.int64).reshape(checks.length, checks.count)


def packed_of(checks: Checks) -> Any:
    """Modulo 2: each symbol's column as one of Python's integers."""
    return np.array(checks.packed, object)


def bit_columns(checks: Checks, columns: Any, h: int, n: int) -> tuple[Any, Any]:
    """Turns the check matrix's column for each symbol into a column for each bit.

    The columns may be packed integers or rows of an array. Also gives what the constant offsets of
    the symbols take away from the targets.
    """
    add, modulus = np.bitwise_xor if columns.ndim == 1 else np.add, checks.modulus
    bits, start = np.zeros((h, n, *columns.shape[1:]), columns.dtype), 0
    offsets = 0 * columns[:0].sum(axis=0)
    for run in checks.reads:
        run_columns, side = columns[start : start + len(run.sizes)], np.zeros_like(bits[0])
        side[indices(run.sizes)], start = run_columns, start + len(run_columns)
        if not run.bits:  # a bit counts in every weight from its place on
            side = add.accumulate(side[::-1])[::-1]
        bits[run.side // 2] = add(bits[run.side // 2], side[:: -1 if run.side % 2 else 1])
        if run.offset % modulus:
            offsets = add(offsets, run.offset % modulus * add.reduce(run_columns))
    bits = bits.reshape(h * n, *columns.shape[1:])
    return (bits, offsets) if columns.ndim == 1 else (bits % modulus, offsets % modulus)
