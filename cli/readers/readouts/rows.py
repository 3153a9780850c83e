"""Parses the header of a readout's table, and the numbers below it."""

import logging
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import islice

import numpy as np

from ....spec.errors import InputError
from ....spec.limits import MAX_LENGTH
from ..cursor import Cursor
from ..grouping import MAX_BLOCK, Numbers
from ..tables import (
    ELIDED,
    Header,
    is_elided,
    is_number,
    rows_ahead,
    split,
    whole_number,
    without_comment,
)
from ..text import Line, is_comment

MAX_COUNT = 10**6

PAIRS = (("zeros", "ones"), ("size", "mass"))
LIMITS = {name: MAX_LENGTH for pair in PAIRS for name in pair}
LIMITS |= {"count": MAX_COUNT, "block": MAX_BLOCK}
_ROWS_AT_ONCE = 2**17
_WORTH_A_KERNEL = 2**15  # bytes of text; less is read sooner than a kernel is loaded
_MOST_TITLE_LINES = 20
_MARKED = re.compile(r'\s*(#|%|"#(?=[^"]*"\s*$))[#%\s]*')


@dataclass(frozen=True)
class Layout:
    header: Header
    places: dict[str, int]  # of the columns that are read
    commented: bool


def has_header(cursor: Cursor) -> bool:
    """Whether the coming lines are those of a readout. They stay unread."""
    commented = None
    for _, line in islice(cursor.ahead(comments=True), _MOST_TITLE_LINES):
        commented = _in_comment(line) or commented
        if is_comment(line):
            continue
        if _is_data(line[:999]) or re.search("[01]{32}", line):
            return bool(commented and _delimited_as(commented, line))
        if Header.find(line, PAIRS):
            return True
    return False


def first_header(cursor: Cursor) -> tuple[int, Layout]:
    """A header in a comment, as `numpy.savetxt` writes it, counts if there is no other."""
    first, commented = None, []
    for number, line in cursor:
        if header := _in_comment(line):
            commented.append((number, line, header))
        elif is_comment(line):
            continue
        elif header := Header.find(line, PAIRS):
            return number, _layout(cursor, (number, line), header)
        elif _is_data(line):
            fitting = [(at, h) for at, _, header in commented if (h := _delimited_as(header, line))]
            if len({tuple(header.names) for _, header in fitting}) != 1:
                cause = "numbers come before any header. Are they zeros,ones or size,mass?"
                raise cursor.error(number, f"{cause} Put one of these headers above them")
            cursor.put_back((number, line))
            return fitting[-1][0], _layout(cursor, (fitting[-1][0], "#"), fitting[-1][1])
        else:
            first = first or number
    if first is None:
        raise cursor.error(None, "the file is empty")
    raise cursor.error(first, "no line is a header with the columns zeros,ones or size,mass")


def _is_data(line: str) -> bool:
    cells = [cell for cell in re.split(r"""[][(){}\s,;|"']+""", without_comment(line)) if cell]
    return len(cells) >= 2 and all(map(is_number, cells))


def _in_comment(line: str) -> Header | None:
    mark = _MARKED.match(line)
    return Header.find(line[mark.end() :], PAIRS) if mark else None


def _delimited_as(header: Header, row: str) -> Header | None:
    """`numpy.savetxt` may write a header with another delimiter than that of its rows."""
    for delimiter in (header.delimiter, *"\t; ,"):
        with suppress(InputError):
            cells = split(row, delimiter)
            if len(cells) == len(header.names) and all(map(is_number, cells)):
                return replace(header, delimiter=delimiter)
    return None


def _layout(cursor: Cursor, line: Line, header: Header) -> Layout:
    rows, commented = rows_ahead(cursor, _MOST_TITLE_LINES), bool(_MARKED.match(line[1]))
    if (
        rows
        and header.delimiter not in rows[0]
        and (commented or "," not in rows[0] or header.delimiter == " ")
    ):
        header = _delimited_as(header, rows[0]) or header
    if not commented:
        header = header.over_row_names(line[1], rows, counted=True) or header
    with cursor.blaming(line[0]):
        places = {name: i for name in LIMITS if (i := header.index(name)) is not None}
    for name in header.names:
        if meant := get_close_matches(name, {*LIMITS} - {*places}, n=1, cutoff=0.75):
            note = f"the column {name!r} is ignored. Did you mean '{meant[0]}'?"
            cursor.note(line[0], note, logging.WARNING)
    return Layout(header, places, commented)


class Rows:
    """The rows below one header. Joined files may repeat it, or go on under another."""

    def __init__(self, cursor: Cursor, layout: Layout) -> None:
        self.next_layout: Layout | None = None
        self._cursor, self._layout, self._filled = cursor, layout, 0
        self._table = np.empty((len(layout.places), _ROWS_AT_ONCE), np.int32)
        self._numbers = np.empty(_ROWS_AT_ONCE, np.int64)
        self._slots = np.full(len(layout.header.names), -1)
        self._limits = np.zeros_like(self._slots)
        for slot, (name, place) in enumerate(layout.places.items()):
            self._slots[place], self._limits[place] = slot, LIMITS[name]

    def tables(self) -> Iterator[tuple[Numbers, dict[str, Numbers]]]:
        """Line numbers and columns, in buffers that the next step uses again."""
        more = True
        while more:
            self._filled = 0
            while more and self._filled < _ROWS_AT_ONCE:
                more = self._scan() or self._read_row()
            if self._filled:
                columns = dict(zip(self._layout.places, self._table[:, : self._filled]))
                yield self._numbers[: self._filled], columns

    def _scan(self) -> bool:
        piece, at, number = self._cursor.bulk()
        if len(piece) < _WORTH_A_KERNEL or not piece.endswith(b"\n"):
            return False
        from .scanning import scan

        text, first = np.frombuffer(piece, np.uint8), self._filled
        delimiter = ord(self._layout.header.delimiter)
        at, self._filled = scan(text, at, delimiter, self._slots, self._limits, self._table, first)
        if count := self._filled - first:
            self._numbers[first : self._filled] = np.arange(number, number + count)
            self._cursor.skip(at, count)
        return count > 0

    def _read_row(self) -> bool:
        if not (line := next(self._cursor, None)):
            return False
        header, places = self._layout.header, self._layout.places
        if self._layout.commented and (other := _in_comment(line[1])):
            return self._go_on_under(line, other)
        if (row := header.row(self._cursor, line, places.values())) is None:
            return True
        try:
            cells = header.cells(row)
            values = [whole_number(name, cells[i], LIMITS[name]) for name, i in places.items()]
        except InputError as error:
            if other := Header.find(row, PAIRS):
                return self._go_on_under(line, other)
            raise self._cursor.error(line[0], ELIDED if is_elided(row) else str(error)) from None
        self._table[:, self._filled], self._numbers[self._filled] = values, line[0]
        self._filled += 1
        return True

    def _go_on_under(self, line: Line, header: Header) -> bool:
        if header == self._layout.header:
            return True
        layout = _layout(self._cursor, line, header)
        if ("block" in layout.places) != ("block" in self._layout.places):
            raise self._cursor.error(line[0], "only one of two headers has a 'block' column")
        self.next_layout = layout
        return False
