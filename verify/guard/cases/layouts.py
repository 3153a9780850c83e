"""The forms in which a caller may hold the same messages or readouts. Each gives a new object."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ....impl import ABSENT
from ....impl.jit import Array


def _read_only(rows: Array) -> Array:
    copy = rows.copy()
    copy.flags.writeable = False
    return copy


def _strided(rows: Array) -> Array:
    """A view that skips ones in memory, and runs backwards."""
    view = np.ones((2 * len(rows), *rows.shape[1:], 2), rows.dtype)[::-2, ..., 1]
    view[...] = rows
    return view


def _narrow(rows: Array) -> Array:
    """In the smallest type that holds the values."""
    if rows.ndim == 2:
        return rows.astype(bool)
    least, most = int(rows.min(initial=0)), int(rows.max(initial=0))
    return rows.astype(np.min_scalar_type(min(least, -most - 1) if least < 0 else most))


def _unsigned(rows: Array) -> Array:
    return rows.astype(np.uint64 if rows.min(initial=0) >= 0 else np.int64)


def _shuffled(rows: Array) -> Array:
    """The masses of each size in another order."""
    return np.roll(rows[:, :, ::-1], 2, axis=2).copy() if rows.ndim == 3 else rows.copy()


def _padded(rows: Array) -> Array:
    """Masses in descending order, with empty slots before, between and after them."""
    if rows.ndim == 2:
        return rows.astype(np.int32)
    wide = np.full((*rows.shape[:2], 2 * rows.shape[2] + 3), ABSENT, rows.dtype)
    wide[:, :, 2:-1:2] = rows[:, :, ::-1]
    return wide


LAYOUTS: dict[str, Callable[[Array], Any]] = {
    "plain": lambda rows: rows.copy(),
    "shuffled": _shuffled,
    "descending": lambda rows: (rows[:, :, ::-1] if rows.ndim == 3 else rows).copy(),
    "padded": _padded,
    "read-only": _read_only,
    "strided": _strided,
    "Fortran": lambda rows: rows.copy("F"),
    "narrow": _narrow,
    "int64": lambda rows: rows.astype(np.int64),
    "unsigned": _unsigned,
    "big-endian": lambda rows: rows.astype(f">i{max(rows.itemsize, 4)}"),
    "lists": lambda rows: rows.tolist() if rows.size else rows.copy(),
}
