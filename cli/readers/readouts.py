"""Readouts: CSV with the columns zeros,ones or size,mass, and optionally count and block."""

import io
import logging
import re
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...spec.errors import InputError
from ...spec.limits import MAX_LENGTH
from .tables import Header, is_number, whole_number
from .text import TextFile

MAX_COUNT = 10**6
MAX_BLOCK = 10**8
MAX_COMPOSITIONS = 2**25

PAIRS = (("zeros", "ones"), ("size", "mass"))
_LIMITS = {name: MAX_LENGTH for pair in PAIRS for name in pair}
_LIMITS |= {"count": MAX_COUNT, "block": MAX_BLOCK}

Numbers = NDArray[np.int64]
Readouts = dict[int | None, Numbers]


def read_readouts(path: str | Path, n: int | None = None) -> Readouts:
    """For each block in order, its compositions as rows (zeros, ones).

    Without a `block` column the one key is None. If n is given, longer compositions are refused.
    """
    return parse_readouts(TextFile.read(path), n)


def parse_readouts(file: TextFile, n: int | None) -> Readouts:
    start, header = _find_header(file)
    try:
        places = {name: i for name in _LIMITS if (i := header.index(name)) is not None}
    except InputError as error:
        raise file.error(start, str(error)) from None
    for name in header.names:
        if meant := get_close_matches(name, {*_LIMITS} - {*places}, n=1, cutoff=0.75):
            note = f"the column {name!r} is ignored. Did you mean '{meant[0]}'?"
            logging.getLogger("affixcodes").warning(f"{file.name}, line {start}: {note}")
    numbers, table = _plain_rows(file, start, header, places) or _rows(file, start, header, places)
    if not len(table):
        raise file.error(start, "there is a header, but no composition below it")
    columns = dict(zip(places, table.T))
    pairs = _compositions(file, numbers, columns, n)
    counts = columns.get("count", np.ones(len(pairs), np.int64))
    if counts.sum() > MAX_COMPOSITIONS:
        raise file.error(None, f"more than the limit of {MAX_COMPOSITIONS:,} compositions")
    if "block" not in columns:
        return {None: np.repeat(pairs, counts, axis=0)}
    order = np.argsort(columns["block"], kind="stable")
    blocks, firsts = np.unique(columns["block"][order], return_index=True)
    cuts = np.cumsum(counts[order])[firsts[1:] - 1]
    return dict(zip(blocks.tolist(), np.split(np.repeat(pairs[order], counts[order], 0), cuts)))


def _find_header(file: TextFile) -> tuple[int, Header]:
    first = None
    for number, line in file.lines():
        if header := Header.find(line, PAIRS):
            return number, header
        first = first or number
        cells = [cell for cell in re.split(r"""[\s,;|"']+""", line) if cell]
        if len(cells) >= 2 and all(map(is_number, cells)):
            cause = "numbers come before any header. Are they zeros,ones or size,mass?"
            raise file.error(number, f"{cause} Put one of these headers above them")
    if first is None:
        raise file.error(None, "the file is empty")
    raise file.error(first, "no line is a header with the columns zeros,ones or size,mass")


def _plain_rows(
    file: TextFile, start: int, header: Header, places: dict[str, int]
) -> tuple[Numbers, Numbers] | None:
    """The fast way, for a body of nothing but digits. `_rows` explains any fault."""
    body = "".join(file.text.split("\n", start)[start:]).rstrip("\n").encode(errors="replace")
    if not body or body.translate(None, f"0123456789\n{header.delimiter}".encode()):
        return None
    with suppress(ValueError, OverflowError):
        table = np.loadtxt(io.BytesIO(body), np.int64, delimiter=header.delimiter, ndmin=2)
        if table.shape == (body.count(b"\n") + 1, len(header.names)):
            table = table[:, list(places.values())]
            if (table <= [_LIMITS[name] for name in places]).all():
                return np.arange(len(table)) + start + 1, table
    return None


def _rows(
    file: TextFile, start: int, header: Header, places: dict[str, int]
) -> tuple[Numbers, Numbers]:
    numbers, values = [], []
    for number, line in header.rows(file, start, places):
        try:
            cells = header.cells(line)
            if [cell.lower() for cell in cells] != header.names:  # joined files repeat the header
                values += [
                    whole_number(name, cells[i], _LIMITS[name]) for name, i in places.items()
                ]
                numbers.append(number)
        except InputError as error:
            raise file.error(number, str(error)) from None
    return np.array(numbers, np.int64), np.array(values, np.int64).reshape(-1, len(places))


def _compositions(
    file: TextFile, numbers: Numbers, columns: dict[str, Numbers], n: int | None
) -> Numbers:
    if "zeros" in columns and "ones" in columns:
        zeros, ones = columns["zeros"], columns["ones"]
    else:
        zeros, ones = columns["size"] - columns["mass"], columns["mass"]
    sizes, most = zeros + ones, n or MAX_LENGTH
    implied = {"zeros": zeros, "ones": ones, "size": sizes, "mass": ones}
    faults = [
        (zeros < 0, "the mass {ones} is more than the size {size}"),
        (sizes == 0, "a composition of size 0 is no prefix or suffix"),
        (sizes > most, f"a composition of size {{size}} is longer than n = {most}"),
        *(
            (columns[name] != values, f"'{name}' contradicts the other columns")
            for name, values in implied.items()
            if name in columns
        ),
    ]
    for wrong, cause in faults:
        if wrong.any():
            i = wrong.argmax()
            raise file.error(int(numbers[i]), cause.format(ones=ones[i], size=sizes[i]))
    return np.stack([zeros, ones], axis=1)
