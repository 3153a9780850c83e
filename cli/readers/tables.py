"""Splits delimited text, such as CSV, into its header, cells and numbers."""

import csv
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import islice

from ...spec.errors import InputError
from .cursor import Cursor
from .text import Line, is_comment

_DELIMITERS = "\t;,| "
_MOST_LINES_A_CELL = 100
_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_BRACKETED = re.compile(r'"[^"]*"|(\[,\d+\]|\[\d+,\]|\[[][\d\s,.]*\])')  # R's [,1] too
# A rule of Markdown or of a boxed table, and the row of types under the header of R's tables.
_RULE = re.compile(r"[\s|+:=\[\]─-╿-]*[-=─━═][\s|+:=\[\]─-╿-]*|(\s*<[a-z]+>)+\s*")
_FOOTER = re.compile(r"\s*\[(\d+) rows x (\d+) columns\]\s*")
_ELISION = re.compile(r"\.\.|[…⋮⋯⋱]|<<\d*>>|<an? (immutable )?(GF2|\d+x\d+)|\[ reached ")
_DATA = re.compile(r"(?=.*(\d|true|false))([][()\s,.+'\"`=e\d-]|true|false)*", re.IGNORECASE)

UNCOMPUTED = "0⁇"  # stands for a workbook's formula that no spreadsheet has computed
NOT_COMPUTED = (
    "a formula has no stored value, or only the placeholder 0 that a program wrote. Open the file "
    "in a spreadsheet, recalculate it and save it"
)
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


def _open_quote(line: str, delimiter: str) -> int | None:
    """Where a quotation opens that the line does not close. Only the start of a cell opens one."""
    d = re.escape(delimiter)
    closed = rf' *+(?:"(?:[^"]|"")*+"[^{d}]*+|[^"{d}][^{d}]*+)?+'
    match = re.match(rf"(?:{closed}{d})*{closed}", line) if '"' in line else None
    return match.end() if match and match.end() < len(line) else None


def with_plain_quotes(line: str) -> str:
    """The line with its quotation marks as ordinary characters, which open no quotation."""
    return line.replace('"', "'")


def split(line: str, delimiter: str) -> list[str]:
    line = without_comment(line)
    if "[" in line:  # a list such as [0, 1, 1] is one cell
        line = _BRACKETED.sub(lambda match: f'"{match[1]}"' if match[1] else match[0], line)
    if delimiter == " ":
        line = " ".join(line.split())
    if '"' not in line:
        cells = line.split(delimiter)
    elif _open_quote(line, delimiter) is not None:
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
        fitting = (h for h in cls.readings(line) if any({*each} <= {*h.names} for each in wanted))
        return next(fitting, None)

    @classmethod
    def readings(cls, line: str) -> Iterator["Header"]:
        """The header that this line would be under each delimiter."""
        for delimiter in _DELIMITERS:
            with suppress(InputError):
                yield cls(delimiter, [cell.lower() for cell in split(line, delimiter)])

    @property
    def border(self) -> int:
        """1 if bars stand on both sides, as in Markdown. They add an empty cell at each end."""
        return int(self.delimiter == "|" and not self.names[0] and not self.names[-1])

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

    def row(self, cursor: Cursor, first: Line, read: Collection[int]) -> str | None:
        """The row that starts here, joined where a quoted cell runs on; None if it is no row.

        `read` holds the places of the columns that are used. If the first column is not among
        them, it may hold labels such as #3.
        """
        number, line = first
        if is_comment(line):
            labelled = 0 not in read and re.match(r'\s*"?#\S', line)
            if labelled and line.count(self.delimiter) >= len(self.names) - 1:
                cause = "is this a row or a comment? Drop the #, or put a space after it"
                raise cursor.error(number, cause)
            return None
        if is_rule(line) or footer(line):
            return None
        if self.delimiter == "|" and line.lstrip().startswith("|"):  # Markdown has no quotations
            return with_plain_quotes(line)
        while (at := _open_quote(without_comment(line), self.delimiter)) is not None:
            if more := self._rest_of_cell(cursor, (number, line), at, read):
                cursor.move_past(more[-1][0])
                line = " ".join([line, *(text for _, text in more)])
            elif len(split(f"{line[:at]}?", self.delimiter)) - 1 in read:
                raise cursor.error(number, "a quotation mark is not closed")
            else:  # a ditto mark or a slip, in a column of notes
                line = f"{line[:at]}'{line[at + 1 :]}"
        return line

    def _rest_of_cell(
        self, cursor: Cursor, first: Line, at: int, read: Collection[int]
    ) -> list[Line]:
        """The lines over which the quotation that opens `at` runs on; none if it is no quotation.

        It must close at the end of a cell, and it must not swallow a line that is a row itself.
        """
        (number, line), d, more = first, re.escape(self.delimiter), []
        for later in islice(cursor.ahead(comments=True), _MOST_LINES_A_CELL):
            more.append(later)
            if '"' in later[1].replace('""', ""):
                break
        if not more or not re.match(rf'(?:[^"]|"")*+" *({d}|$)', more[-1][1]):
            return []
        # A row that lacks a cell is completed by the line that closes the quotation.
        complete = all(self._holds_data(f"{line[:at]}{with_plain_quotes(line[at:])}", read))
        swallowed = more if complete else more[:-1]
        rows = [later for later, text in swallowed if any(self._holds_data(text, read))]
        if rows and not re.match(rf'"\s*({d}|$)', line[at:]):  # a lone mark is a ditto mark
            cause = f"does the quotation that opens here run on, or is line {rows[0]} a row itself?"
            raise cursor.error(number, f"{cause} Close the quotation, or drop its marks")
        return [] if rows else more

    def _holds_data(self, line: str, read: Collection[int]) -> list[bool]:
        """For each column that is read: whether this line alone has bits or a number there."""
        cells = self.cells_if_any(line) or split(with_plain_quotes(line), self.delimiter)
        return [i < len(cells) and bool(_DATA.fullmatch(cells[i])) for i in read]

    def cells_if_any(self, line: str) -> list[str]:
        """The cells of a line that is taken alone; none if it does not fit under this header."""
        for text in (line, with_plain_quotes(line)):
            with suppress(InputError):
                return self.cells(text)
        return []

    def cells(self, line: str) -> list[str]:
        cells, d = split(line, self.delimiter), re.escape(self.delimiter)
        if len(cells) < len(self.names) and '"' in line:  # two ditto marks look like a quotation
            cells = split(re.sub(rf"""(?<![^{d}]) *" *(?![^{d}])""", "'", line), self.delimiter)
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
    if text == UNCOMPUTED:
        raise InputError(NOT_COMPUTED)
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
