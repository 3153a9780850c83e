"""Keeps the position in a text file that is read once, a line at a time or in bulk."""

import logging
import re
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count, islice
from typing import Any

from ...spec.errors import InputError
from ..writing import BROKEN_OFF
from .text import Line, decoded, is_comment, tidied

_MORE_ROWS = re.compile(r"#\W*\w? [\d,]+ more (row|variable)|# \.\.\. with [\d,]+ more")


class Cursor:
    """Iterating gives numbered lines, with comments, but without blank lines and empty rows."""

    def __init__(self, name: str, pieces: Iterable[bytes], unit: str = "line") -> None:
        self.name, self.unit, self._pieces = name, unit, iter(pieces)
        self._piece, self._at, self._number = b"", 0, 0
        self._seen: deque[Line] = deque()
        self.captions: list[Line] = []  # names and titles that were passed before the data
        self.columns: tuple[str, ...] = ()  # the columns or keys from which words were read

    def __iter__(self) -> Iterator[Line]:
        return self

    def __next__(self) -> Line:
        if line := self._seen.popleft() if self._seen else self._read():
            return line
        raise StopIteration

    def lines(self) -> Iterator[Line]:
        """Without comments."""
        return (line for line in self if not is_comment(line[1]))

    def continued(self) -> Iterator[Line]:
        """As `lines`, but a backslash at the end joins two, unless it ends a comment."""
        first, parts = 0, []
        for number, text in self.lines():
            first = first or number
            parts.append(text.removesuffix("\\"))
            if not text.endswith("\\") or re.search("[#%]|//", text):
                yield first, "".join(parts)
                first, parts = 0, []
        if parts:
            raise self.error(first, "the file ends where this line should go on")

    def ahead(self, comments: bool = False) -> Iterator[Line]:
        """The coming lines, which stay unread."""
        for i in count():
            if i == len(self._seen):
                if not (line := self._read()):
                    return
                self._seen.append(line)
            if comments or not is_comment(self._seen[i][1]):
                yield self._seen[i]

    def put_back(self, line: Line) -> None:
        self._seen.appendleft(line)

    def move_past(self, number: int) -> None:
        """Drop the lines up to this one, which was seen `ahead`."""
        while self._seen and self._seen[0][0] <= number:
            self._seen.popleft()

    def bulk(self) -> tuple[bytes, int, int]:
        """Text that is at hand, where its unread part starts, and the number of that line."""
        return (b"", 0, 0) if self._seen else (self._piece, self._at, self._number + 1)

    def skip(self, to: int, lines: int) -> None:
        """After so many whole lines of the `bulk` were read."""
        self._at, self._number = to, self._number + lines

    def _read(self) -> Line | None:
        while True:
            while self._at >= len(self._piece):
                if (piece := next(self._pieces, None)) is None:
                    return None
                self._piece, self._at = piece, 0
            start, end = self._at, self._piece.find(b"\n", self._at)
            end = len(self._piece) if end < 0 else end
            self.skip(end + 1, 1)
            if line := tidied(decoded(self._piece[start:end])):
                if line[0] == "#" and _MORE_ROWS.match(line):  # how R's tibbles elide
                    raise self.error(self._number, "this printout was cut short. Use write.csv")
                if line == BROKEN_OFF:
                    raise self.error(self._number, f"the input is {BROKEN_OFF}")
                return self._number, line

    def _place(self, line: int | None) -> str:
        return f"{self.name}, {self.unit} {line}" if line and self.unit else self.name

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(f"{self._place(line)}: {cause}")

    def note(self, line: int | None, text: str, level: int = logging.INFO) -> None:
        logging.getLogger("affixcodes").log(level, f"{self._place(line)}: {text}")

    @contextmanager
    def blaming(self, line: int | None) -> Iterator[None]:
        """Gives the place to a fault that names none. The block must not read on."""
        try:
            yield
        except InputError as error:
            raise self.error(line, str(error)) from None


def tabbed(rows: Iterable[Iterable[Any]]) -> Iterator[bytes]:
    """Rows of any values as tab-separated text, so that one reader checks every kind of table."""
    lines = ("\t".join(map(_cell, row)) + "\n" for row in rows)
    while piece := "".join(islice(lines, 2**13)):
        yield piece.encode(errors="replace")


def _cell(value: Any) -> str:
    if type(value) is int:
        return str(value)
    text = value.decode(errors="replace") if isinstance(value, bytes) else str(value)
    text = "" if value is None else " ".join(re.sub('["“”]', "'", text).split())
    return f'"{text}"' if "#" in text else text
