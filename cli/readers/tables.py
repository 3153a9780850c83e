"""Headers, cells and numbers of delimited text."""

import csv
import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import islice

from ...spec.errors import InputError
from .cursor import Cursor
from .text import Line, is_comment

_DELIMITERS = "\t;,| "
_MOST_LINES_A_CELL = 20
_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_BRACKETED = re.compile(r'"[^"]*"|(\[,\d+\]|\[\d+,\]|\[[][\d\s,.]*\])')  # R's [,1] too
# A rule of Markdown or of a boxed table, and the row of types under the header of R's tables.
_RULE = re.compile(r"[\s|+:=\[\]─-╿-]*[-=─━═][\s|+:=\[\]─-╿-]*|(\s*<[a-z]+>)+\s*")
_FOOTER = re.compile(r"\s*\[(\d+) rows x (\d+) columns\]\s*")
_ELISION = re.compile(r"\.\.|[…⋮⋯⋱]|<<\d*>>|<an? (immutable )?(GF2|\d+x\d+)|\[ reached ")

ELIDED = (
    "this printout was cut short, so data is missing. Save it whole, as with numpy.savetxt or "
    "to_csv"
)


def is_rule(line: str) -> bool:
    return len(line) > 2 and bool(_RULE.fullmatch(line))


def is_elided(text: str) -> bool:
    return bool(_ELISION.search(text))


def footer(line: str) -> tuple[int, int] | None:
    """The rows and columns that pandas states below a table."""
    match = _FOOTER.fullmatch(line)
    return (int(match[1]), int(match[2])) if match and len(line) < 80 else None


def rows_ahead(cursor: Cursor, count: int) -> list[str]:
    """The next few rows of a table, which stay unread."""
    lines = (line for _, line in cursor.ahead() if not is_rule(line) and not footer(line))
    return list(islice(lines, count))


def overhangs(header: str, row: str) -> bool:
    """Whether the header starts to the right of the row's first cell, as it does over row names."""
    first = re.match(r"\s*\S*", row)
    return bool(first) and not header[: first.end()].strip()


def without_comment(line: str) -> str:
    """A `#` outside quotes starts a comment, if a space comes before it."""
    if "#" in line:
        for match in re.finditer(r'"[^"]*"|(?<![,;\s])\s+#(?!\s*\|)', line):
            if match[0][0] != '"':
                return line[: match.start()]
    return line


def _quote_is_open(line: str, delimiter: str) -> bool:
    """Only a quotation mark at the start of a cell opens a quotation."""
    d = re.escape(delimiter)
    closed = rf' *+(?:"(?:[^"]|"")*+"[^{d}]*+|[^"{d}][^{d}]*+)?+'
    return not re.fullmatch(rf"{closed}(?:{d}{closed})*+", line)


def split(line: str, delimiter: str) -> list[str]:
    line = without_comment(line)
    if "[" in line:  # a list such as [0, 1, 1] is one cell
        line = _BRACKETED.sub(lambda match: f'"{match[1]}"' if match[1] else match[0], line)
    if delimiter == " ":
        line = " ".join(line.split())
    if '"' not in line:
        cells = line.split(delimiter)
    elif _quote_is_open(line, delimiter):
        raise InputError("a quotation mark is not closed")
    else:
        csv.field_size_limit(max(csv.field_size_limit(), len(line)))
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip().removeprefix("=").strip("\"'`*").strip() for cell in cells]


@dataclass(frozen=True)
class Header:
    delimiter: str
    names: list[str]

    @classmethod
    def find(cls, line: str, wanted: Collection[Collection[str]]) -> "Header | None":
        """The header that this line is, if it has all the names of one of the wanted sets."""
        for delimiter in _DELIMITERS:
            if '"' in line and _quote_is_open(line, delimiter):
                continue
            names = [cell.lower() for cell in split(line, delimiter)]
            if any({*choice} <= {*names} for choice in wanted):
                return cls(delimiter, names)
        return None

    def index(self, name: str) -> int | None:
        if self.names[-1] == "\\":
            raise InputError("this table is wrapped over several parts. Save it with to_csv")
        if self.names.count(name) > 1:
            raise InputError(f"the column '{name}' appears twice")
        return self.names.index(name) if name in self.names else None

    def over_row_names(self, line: str, rows: list[str], counted: bool) -> "Header | None":
        """This header with a nameless first column, if the rows start with R's or pandas' names.

        A cell too many is otherwise a fault, so the names must be set off, quoted or `counted`.
        """
        try:
            table = [split(row, self.delimiter) for row in rows]
        except InputError:
            return None
        if not table or len(table[0]) != len(self.names) + 1 or not table[0][-1]:
            return None
        labels = [cells[0] for cells in table if cells]
        counts = labels == [str(i + 1) for i in range(len(labels))]
        counted = counted and counts and len(labels) > 2 and self.delimiter != ","
        quoted = rows[0][0] == '"' and (counts or rows[0].count('"') < 2 * len(table[0]))
        set_off = overhangs(line, rows[0]) and len({*labels}) == len(labels)
        return replace(self, names=["", *self.names]) if counted or quoted or set_off else None

    def row(self, cursor: Cursor, first: Line, read: Collection[str]) -> str | None:
        """The row that starts here, joined where a quoted cell runs on; None if it is no row.

        If the first column is not one that is `read`, it may hold labels such as #3.
        """
        number, line = first
        if is_comment(line):
            labelled = self.names[0] not in read and re.match(r'\s*"?#\S', line)
            if labelled and line.count(self.delimiter) >= len(self.names) - 1:
                cause = "is this a row or a comment? Drop the #, or put a space after it"
                raise cursor.error(number, cause)
            return None
        if is_rule(line) or footer(line):
            return None
        for _ in range(_MOST_LINES_A_CELL if '"' in line else 0):
            if not _quote_is_open(without_comment(line), self.delimiter):
                break
            if more := next(cursor, None):
                line += f" {more[1]}"
        return line

    def cells(self, line: str) -> list[str]:
        cells = split(line, self.delimiter)
        if any(cells[len(self.names) :]):
            hint = " (a decimal comma needs quotes)" if self.delimiter == "," else ""
            raise InputError(f"{len(cells)} cells under a header of {len(self.names)}{hint}")
        if self.delimiter == " " and len(cells) < len(self.names):
            raise InputError(f"{len(cells)} cells under a header of {len(self.names)}")
        return cells + [""] * (len(self.names) - len(cells))


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def whole_number(column: str, text: str, most: int) -> int:
    """3, 3.0 or 3,0."""
    if text.isascii() and text.isdigit() and len(text) < 10 and int(text) <= most:
        return int(text)
    shown = text if len(text) <= 30 else f"{text[:30]}…"
    if not is_number(text):
        raise InputError(f"{column} is {shown!r}, not a number" if text else f"{column} is empty")
    if _THOUSANDS.fullmatch(text):
        raise InputError(f"{column} is {shown}: thousands or decimals? Write digits only")
    value = Decimal(text.replace(",", "."))
    if value < 0:
        raise InputError(f"{column} is negative: {shown}")
    if value > most:
        raise InputError(f"{column} is {shown}, past the limit of {most:,}")
    if value != int(value):
        raise InputError(f"{column} is fractional: {shown}")
    return int(value)
