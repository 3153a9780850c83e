"""Readouts: a table with the columns zeros,ones or size,mass, and optionally count and block."""

from collections.abc import Iterator
from itertools import pairwise, starmap
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ....spec.arguments import whole
from ....spec.errors import InputError
from ....spec.limits import MAX_LENGTH
from .. import objects
from ..cursor import Cursor
from ..grouping import UNNUMBERED, Blocks, Numbers, in_batches
from ..sources import Source, open_source
from ..text import display_name
from .rows import LIMITS, MAX_COUNT, Rows, first_header, has_header

MAX_COMPOSITIONS = 2**26  # that `read_readouts` holds


def read_readouts(path: str | Path, n: int | None = None) -> dict[int | None, NDArray[np.int64]]:
    """For each block in order, its compositions as rows (zeros, ones).

    Without a `block` column the one key is None. If n is given, longer compositions are refused.
    """
    found, total = {}, 0
    for batch in stream_readouts(path, None if n is None else whole(n, "n", 1)):
        if (total := total + len(batch.sizes) + 4 * len(batch)) > MAX_COMPOSITIONS:
            cause = f"more than the limit of {MAX_COMPOSITIONS:,} compositions"
            raise InputError(f"{display_name(path)}: {cause}")
        pairs = np.stack([batch.sizes - batch.masses, batch.masses], axis=1, dtype=np.int64)
        found.update(zip(batch.labels(), np.split(pairs, batch.starts[1:-1])))
    return found if None in found else dict(sorted(found.items()))


def stream_readouts(path: str | Path, n: int | None) -> Iterator[Blocks]:
    return readouts_in(open_source(path), n)


def readouts_in(source: Source, n: int | None) -> Iterator[Blocks]:
    """Batches of whole blocks, at least one."""
    cursor = _as_table(source)
    return in_batches(cursor, _parts(cursor, n))


def holds_readouts(source: Source) -> bool:
    """Rather than codewords. The source stays unread."""
    if isinstance(source, Cursor):
        return has_header(source)
    try:
        return has_header(_as_table(source))
    except InputError:
        return False


def _as_table(source: Source) -> Cursor:
    if isinstance(source, Cursor):
        return source
    if isinstance(source.value, np.ndarray):
        cause = "does this array hold zeros,ones or size,mass? Save it as CSV, with that header"
        raise InputError(f"{source.name}: {cause}")
    if readouts := objects.received_in(source.value):
        return objects.received_table(source.name, readouts)
    return objects.as_table(source.name, source.value, LIMITS)


def _parts(cursor: Cursor, n: int | None) -> Iterator[Blocks]:
    start, layout = first_header(cursor)
    empty = True
    while layout:
        rows = Rows(cursor, layout)
        for numbers, columns in rows.tables():
            empty = False
            yield from _expanded(columns, *_compositions(cursor, numbers, columns, n))
        layout = rows.next_layout
    if empty:
        raise cursor.error(start, "there is a header, but no composition below it")


def _compositions(
    cursor: Cursor, numbers: Numbers, columns: dict[str, Numbers], n: int | None
) -> tuple[Numbers, Numbers]:
    """Sizes and masses, in the least type that holds them."""
    if "zeros" in columns and "ones" in columns:
        zeros, ones = columns["zeros"], columns["ones"]
    else:
        zeros, ones = columns["size"] - columns["mass"], columns["mass"]
    sizes, most = zeros + ones, min(n or MAX_LENGTH, 2 * MAX_LENGTH)
    implied = {"zeros": zeros, "ones": ones, "size": sizes, "mass": ones}
    faults = [
        (zeros < 0, "the mass {ones} is more than the size {size}"),
        (sizes == 0, "a composition of size 0 is no prefix or suffix"),
        (sizes > most, f"a composition of size {{size}} is longer than n = {most}"),
        *(
            (columns[name] != values, f"'{name}' contradicts the other columns")
            for name, values in implied.items()
            if name in columns and columns[name] is not values
        ),
    ]
    for wrong, cause in faults:
        if wrong.any():
            i = wrong.argmax()
            raise cursor.error(int(numbers[i]), cause.format(ones=ones[i], size=sizes[i]))
    kind = np.uint16 if sizes.max() < 2**16 else np.uint32
    return sizes.astype(kind), ones.astype(kind)


def _expanded(columns: dict[str, Numbers], sizes: Numbers, masses: Numbers) -> Iterator[Blocks]:
    """Each row as often as its count says, a few million at a time."""
    blocks = columns.get("block", np.broadcast_to(np.int32(UNNUMBERED), len(sizes)))
    if (counts := columns.get("count")) is None:
        yield Blocks.of(blocks, None, sizes, masses)
        return
    cuts = np.flatnonzero(np.diff(np.cumsum(counts) // MAX_COUNT)) + 1
    for rows in starmap(slice, pairwise([0, *cuts.tolist(), len(counts)])):
        repeated = (np.repeat(column[rows], counts[rows]) for column in (sizes, masses))
        yield Blocks.of(blocks[rows], counts[rows], *repeated)
