"""Headers, cells and numbers of delimited text."""

import csv
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal

from ...spec.errors import InputError
from .text import Line, TextFile, is_comment

_DELIMITERS = "\t;,| "
_MOST_LINES_A_CELL = 20
_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_BRACKETED = re.compile(r'"[^"]*"|(\[[][\d\s,.]*\])')


def without_comment(line: str) -> str:
    """A `#` outside quotes starts a comment, if a space comes before it."""
    if "#" in line:
        for match in re.finditer(r'"[^"]*"|(?<![,;\s])\s+#', line):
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
    return [cell.strip().removeprefix("=").strip("\"'").strip() for cell in cells]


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
        if self.names.count(name) > 1:
            raise InputError(f"the column '{name}' appears twice")
        return self.names.index(name) if name in self.names else None

    def rows(self, file: TextFile, start: int, read: Collection[str]) -> Iterator[Line]:
        """The lines below line `start`, joined where a quoted cell runs over several.

        If the first column is not one that is `read`, it may hold labels such as #3.
        """
        lines = (line for line in file.lines(comments=True) if line[0] > start)
        for number, line in lines:
            if is_comment(line):
                labelled = self.names[0] not in read and re.match(r'\s*"?#\S', line)
                if labelled and line.count(self.delimiter) >= len(self.names) - 1:
                    raise file.error(
                        number, "is this a row or a comment? Drop the #, or put a space after it"
                    )
                continue
            for _ in range(_MOST_LINES_A_CELL if '"' in line else 0):
                if _quote_is_open(without_comment(line), self.delimiter) and (
                    more := next(lines, None)
                ):
                    line += f" {more[1]}"
                else:
                    break
            yield number, line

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
