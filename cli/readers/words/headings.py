"""The line that names the columns of a matrix, and says which of them only name its rows."""

import re
from dataclasses import dataclass
from itertools import pairwise

from ....spec.errors import InputError
from ..cursor import Cursor
from ..strings import holds_bits, respelled
from ..tables import ELIDED, is_elided, overhangs, rows_ahead, split, without_comment
from ..text import Line
from ..wanted import is_row_name

_MOST_ROWS_SEEN = 16
_ONLY_BITS = re.compile(r"[01\s,;.e+]{200,}")  # so that a long word is not split
_LETTER = re.compile(r"[^\W\d_oOlI]")  # that is no slip for 0 or 1
_NUMBERED = re.compile(r"(\D*)(\d{1,9})\]?")


@dataclass(frozen=True)
class Heading:
    """The names over the columns of bits or strings."""

    line: Line
    names: list[str]
    labels: int  # the columns before those, which name the rows
    blocks: bool  # whether the last of those holds the numbers of blocks
    printed: bool  # aligned over row names, and so perhaps in several parts


def cells_of(line: str) -> list[str]:
    line = without_comment(line).rstrip().removesuffix("\\")
    bare = re.sub(r'"[^"]*"|\[[^]]*\]', "", line)
    delimiter = next((d for d in "\t;|," if d in bare), " ")
    try:
        cells = split(line, delimiter)
    except InputError:
        return []
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _counts(names: list[str]) -> bool:
    """Whether they are like 0 1 2, V1 V2 V3 or [,1] [,2]."""
    parts = [(m[1], int(m[2])) if (m := _NUMBERED.fullmatch(name)) else None for name in names]
    if not parts or None in parts or any(re.match(r"0\d", name) for name in names):
        return False
    return all(a and b and b == (a[0], a[1] + 1) for a, b in pairwise(parts))


def heading(cursor: Cursor, line: Line, below: list[str], ruled: bool) -> Heading | None:
    """What the line says of the rows below it, if it names their columns."""
    number, text = line
    if not below or _ONLY_BITS.fullmatch(text):
        return None
    printed = overhangs(text, below[0]) and "\t" not in text
    if printed and is_elided(text):
        raise cursor.error(number, ELIDED)
    names, table = _aligned(text, below)
    labels = 0
    while labels < len(names) - 1 and _names_rows(names[labels], labels, table):
        labels += 1
    word_names = names[labels:]
    several_in_a_cell = len(word_names) == 1 and names[0] in ("", "0")
    if not word_names or not (len(names) == len(table[0]) or several_in_a_cell):
        return None
    if not _are_names(word_names, sure=ruled or labels > 0 or _keep_zeros(cursor, names)):
        return None
    may_be_prose = names[0] and not _counts(word_names) and not re.search("[\t;|,]", text)
    if may_be_prose and _alike(table):  # as the title "Row vectors" over 01 10
        if labels and [row[0] for row in table] == ["0", "1"]:
            raise cursor.error(number, "is this a title, or a header over numbered rows? Use CSV")
        return None
    _check_names(cursor, number, word_names)
    blocks = labels > 0 and names[labels - 1].lower() == "block"
    return Heading(line, word_names, labels, blocks, printed and labels == 1 and not blocks)


def _aligned(text: str, below: list[str]) -> tuple[list[str], list[list[str]]]:
    """The cells of a line and of the rows below it, such that each name is over its column."""
    names, table = cells_of(text), [cells_of(respelled(row)) for row in below]
    while names and not names[0] and all(row[:1] == [""] for row in table):
        names, table = names[1:], [row[1:] for row in table]
    if not names or not all(table):
        return [], table
    return [""] * bool(names[0] and _lacks_a_name(text, names, below, table)) + names, table


def _lacks_a_name(text: str, names: list[str], rows: list[str], table: list[list[str]]) -> bool:
    """Whether the rows begin with names, over which the heading has nothing."""
    extra, firsts = len(table[0]) - len(names), [row[0] for row in table]
    if extra < 1 or len({*firsts}) < len(firsts):
        return False
    if text[0] == '"' == rows[0][0]:
        return extra == 1
    # pandas leaves two spaces after a row's name, and ends the heading where the rows end.
    aligned = len(text.rstrip("\\ ")) == len(rows[0].rstrip()) and extra == 1
    aligned = aligned and bool(re.match(r"\S+  ", rows[0]))
    return overhangs(text, rows[0]) and (aligned or not _alike(table))


def _alike(table: list[list[str]]) -> bool:
    """Whether the first cells look like those beside them, and so may be a part of the word."""
    return all(not row[0].strip("01") and len({*map(len, row)}) == 1 for row in table)


def _keep_zeros(cursor: Cursor, names: list[str]) -> bool:
    """Over strings that kept their leading zeros, 0 is a column's name and no shrunken word."""
    if names not in (["0"], ["0", "1"]):
        return False
    return any(re.search(r"(?<![\d.])0[01]", row) for row in rows_ahead(cursor, _MOST_ROWS_SEEN))


def _names_rows(name: str, column: int, table: list[list[str]]) -> bool:
    values = [row[column] if column < len(row) else "" for row in table]
    return is_row_name(name) and all(values) and len({*values}) == len(values)


def _are_names(names: list[str], sure: bool) -> bool:
    """Unless it is `sure` to be a heading, a line that may be a mistyped word is none."""
    if all(name.isdigit() for name in names):
        return _counts(names) and names[0] in "01" and (sure or len(names) > 2)
    if not all(_LETTER.search(respelled(name)) for name in names):
        return all(re.fullmatch(r"\[,\d+\]", name) for name in names)  # R's
    if len(names) > 1 and _counts(names):
        return True
    distinct = len({*names}) == len(names) and (sure or len(names) > 1)
    return distinct and not any(re.search("[01]{3}", name) or holds_bits(name, 2) for name in names)


def _check_names(cursor: Cursor, number: int, names: list[str]) -> None:
    odd = [name for name in names if not re.search(r"\d|parity|check", name, re.IGNORECASE)]
    if odd and any(_counts([a, b]) for a, b in pairwise(names)):
        cause = f"is the column {odd[0]!r} a part of the word? Drop it, or number it as the others"
        raise cursor.error(number, f"{cause}, or choose the columns with --column")
    stems = {name.lower().rstrip("0123456789[]_ ") for name in names if re.search(r"\d", name)}
    if stems & {"m", "msg", "message", "u"} and stems & {"c", "cw", "code", "codeword", "x"}:
        cause = "some of these columns seem to hold the message, and others the codeword"
        raise cursor.error(number, f"{cause}. Choose each column of the words with --column")
