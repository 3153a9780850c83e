"""Reads the words from one column of a table, or from the columns that `--column` names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import dropwhile, islice, pairwise

from ....spec.errors import InputError
from ..cursor import Cursor
from ..grouping import MAX_BLOCK
from ..strings import is_title, parse_strings
from ..tables import Header, is_rule, rows_ahead, split, whole_number, with_plain_quotes
from ..text import Line, is_comment
from ..wanted import (
    SAMPLED_ROWS,
    Column,
    Row,
    Wanted,
    could_be_words,
    is_row_name,
    which_column,
)
from .headings import heading

MOST_TITLE_LINES = 50
_ORDINALS = ("first", "second", "third", "fourth"), ("left", "right")


def sampled_columns(header: Header, rows: Sequence[str]) -> list[Column]:
    table = [row for row in map(header.cells_if_any, rows) if row and not is_rule("".join(row))]
    names = header.names
    labels = [name if name and names.count(name) == 1 else "" for name in names]
    return [
        Column(name, label or str(i + 1 - header.border), [row[i] for row in table])
        for i, (name, label) in enumerate(zip(names, labels))
    ]


def rows_by_known_name(cursor: Cursor, wanted: Wanted, start: int, header: Header) -> Iterator[Row]:
    """The column with the best of the known names, unless another one could be the words."""
    with cursor.blaming(start):
        place = next(i for name in wanted.columns if (i := header.index(name)) is not None)
    columns = sampled_columns(header, rows_ahead(cursor, SAMPLED_ROWS))
    taken = columns[place]
    candidates = [c for c in columns if c is taken or could_be_words(c, taken, wanted)]
    if len(candidates) > 1:
        cause = which_column(candidates)
        if header.delimiter == " " or taken.bits == 1:  # as "My codewords" over 01 10
            question = "is this a title, or does it name one column of several?"
            cause = f"{question} Start a title with #. Otherwise, {cause}"
        raise cursor.error(start, cause)
    cursor.columns = cursor.columns or (taken.label,)
    blank = {i: c for i, c in enumerate(columns) if c is not taken and not any(c.cells)}
    for row, cells in _rows(cursor, start, header, [place]):
        for i, column in blank.items():  # the sample said nothing about these
            if cells[i] and could_be_words(
                Column(column.name, column.label, [cells[i]]), taken, wanted
            ):
                raise cursor.error(row.line, which_column([taken, column]))
        yield row


def rows_by_choice(cursor: Cursor, wanted: Wanted) -> Iterator[Row]:
    """The columns that the user named. Each gives one string of the word, or one bit of it."""
    number, header = _header_with(cursor, wanted.chosen)
    with cursor.blaming(number):
        places = [_place(header, label) for label in wanted.chosen]
        if len({*places}) < len(places):
            raise InputError("--column names the same column twice")
    cursor.columns = cursor.columns or wanted.chosen
    return (row for row, _ in _rows(cursor, number, header, places))


def _rows(
    cursor: Cursor, start: int, header: Header, places: list[int]
) -> Iterator[tuple[Row, list[str]]]:
    with cursor.blaming(start):
        block = header.index("block")
    plain = (block, places, len(header.names)) == (0, [1], 2)
    for line in cursor:
        if (
            text := header.row(cursor, line, places if block is None else [*places, block])
        ) is None:
            continue
        with cursor.blaming(line[0]):
            cells = _cells(header, text)
            number = None if block is None else whole_number("block", cells[block], MAX_BLOCK)
            strings = [string for i in places for string in parse_strings(cells[i]) or [""]]
        if len(places) > 1 and {*map(len, strings)} == {1}:
            strings = ["".join(strings)]
        yield Row(line[0], strings, number, text if plain else ""), cells


def _cells(header: Header, text: str) -> list[str]:
    try:
        return header.cells(text)
    except InputError as error:
        raise InputError(
            f"{error}. Name each column, or give their numbers with --column"
        ) from None


def _place(header: Header, label: str) -> int:
    if (place := header.index(label.strip().lower())) is not None:
        return place
    if not 1 <= int(label) <= (count := len(header.names) - 2 * header.border):
        raise InputError(f"there is no column {label}: the table has {count}")
    return int(label) - 1 + header.border


def _header_with(cursor: Cursor, labels: Sequence[str]) -> tuple[int, Header]:
    """Pass the header that has these columns. Where all are numbers, there need be none."""
    names = [label.strip().lower() for label in labels if not re.fullmatch("[0-9]{1,9}", label)]
    opening = list(islice(cursor.ahead(comments=True), MOST_TITLE_LINES))
    lines = [line for line in opening if not is_rule(line[1])]
    rows = [line for line in lines if not is_comment(line[1])]
    found, last_title = None, None
    for number, text in lines:
        below = [row for at, row in rows if at > number][:3]
        header = _fitting(text.lstrip('"# ') if is_comment(text) else text, below, names)
        if header and (names or not is_comment(text)) and _is_header(cursor, (number, text), below):
            found = number, header
        if not is_comment(text):
            if not _is_header(cursor, (number, text), below) or _is_row_of(found, number, text):
                break
            last_title = number, text
    if found:
        cursor.move_past(found[0])
        return found
    if names or not rows:
        shown = f". This line reads {last_title[1][:80]!r}" if last_title else ""
        cause = f"no header has the column{'s' * (len(names) > 1)} {', '.join(map(repr, names))}"
        raise cursor.error(last_title and last_title[0], cause + shown)
    cursor.move_past(last_title[0] if last_title else 0)
    first = "".join(rows_ahead(cursor, 1))
    delimiter = next((d for d in "\t;,|" if d in first), " ")
    return 0, Header(delimiter, [""] * len(split(with_plain_quotes(first), delimiter)))


def _is_header(cursor: Cursor, line: Line, below: list[str]) -> bool:
    return is_comment(line[1]) or is_title(line[1]) or bool(heading(cursor, line, below, False))


def _is_row_of(found: tuple[int, Header] | None, number: int, text: str) -> bool:
    """A row with a long note looks like a title, but it must not be taken for a later header."""
    return bool(found and found[0] < number and re.search("[01]", text))


def _fitting(text: str, below: list[str], names: Sequence[str]) -> Header | None:
    """The line as a header with these names. It has a nameless column for each further cell."""
    row = "".join(below[:1])
    for header in Header.readings(text):
        alone = len(header.names) == 1 and header.delimiter == " "
        if {*names} <= {*header.names} and (
            header.delimiter in row or not row or (alone and names)
        ):
            header = header.over_row_names(text, [row], counted=False) or header
            width = len(split(with_plain_quotes(row), header.delimiter))
            if header.cells_if_any(row):
                return header
            if header.delimiter != " ":
                return replace(header, names=header.names + [""] * (width - len(header.names)))
    # A lone name may hold spaces, and so may the words below it.
    return Header("\t", [*names]) if [text.strip(' "').lower()] == [*names] else None


def refuse_unknown_names(cursor: Cursor, line: Line) -> None:
    """A header without a known name is passed only if each row below it is plainly one word."""
    rows = rows_ahead(cursor, SAMPLED_ROWS)
    fits = (
        h for h in Header.readings(line[1]) if len(h.names) > 1 and h.delimiter in "".join(rows[:1])
    )
    if not (header := next(fits, None)) or header.names[-1] == "\\":
        return
    header = header.over_row_names(line[1], rows[:1], counted=False) or header
    filled = [column for column in sampled_columns(header, rows) if any(column.cells)]
    columns = [*dropwhile(lambda c: c.numbers_the_rows or is_row_name(c.name), filled)]
    strings = [c for c in columns if c.bits > 1 and not c.numbers_the_rows]
    if not strings or len(columns) == 1:
        return
    alike = len(strings) == len(columns) and len({c.bits for c in strings}) == 1
    if not alike or not (header.delimiter == " " or _count_up([c.name for c in strings])):
        raise cursor.error(line[0], which_column(strings))


def _count_up(names: list[str]) -> bool:
    """Whether they are like s1, s2 or a, b, and so name the strings of one word."""
    parts = [re.fullmatch(r"(.*?)([0-9]{1,9}|[a-z])[])]?", name) for name in names]
    steps = [(m[1], int(m[2]) if m[2].isdigit() else ord(m[2])) for m in parts if m]
    in_order = all(b == (a[0], a[1] + 1) for a, b in pairwise(steps)) and len(steps) == len(names)
    firsts = tuple(re.split(r"[\s_]", name)[0] for name in names)
    return in_order or any(firsts == ordinals[: len(names)] for ordinals in _ORDINALS)
