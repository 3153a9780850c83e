"""Chooses the reader for a text of words from its opening lines.

Lines above the words are skipped only if they are titles that contain no data.
"""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from ..cursor import Cursor
from ..strings import PROMPT, holds_bits, is_title
from ..tables import (
    ELIDED,
    Header,
    is_elided,
    is_rule,
    rows_ahead,
    without_comment,
)
from ..text import Line, is_comment
from ..wanted import Row, Wanted, is_row_name
from . import brackets, printouts
from .columns import MOST_TITLE_LINES, refuse_unknown_names, rows_by_choice, rows_by_known_name
from .headings import Heading, heading
from .lists import bracketed_rows

_SAMPLE = 3  # rows: enough to tell row numbers from bits
_OUTPUT = re.compile(rf"\s*{PROMPT}(?=\s*[01])")
_MAY_COUNT = re.compile(r"0([,;\t]|  )[01]\b.*\n1\1[01]\b")  # as pandas saves two rows
_PAGE = re.compile(r"\s*(\w+\(:, ?:, ?\d+\) ?=|, , \S+)\s*")


def rows_in(cursor: Cursor, wanted: Wanted) -> Iterator[Row]:
    titles: list[Line] = []
    cursor.captions += _before_the_data(islice(cursor.ahead(comments=True), MOST_TITLE_LINES))
    rows = _choose(cursor, wanted, titles)
    first = next(rows, None)
    for number, title in titles:
        if first is None and is_elided(title):
            raise cursor.error(number, ELIDED)
        if holds_bits(title, min(map(len, first.strings), default=0) if first else 3):
            hint = ". A matrix is read as it prints, not as it is built" * ("(" in title)
            raise cursor.error(number, f"is this a title or a word? Start a title with #{hint}")
    if first is None:
        raise cursor.error(None, "the file is empty: no line is a string of 0s and 1s")
    for number, _ in titles:
        cursor.note(number, "read as a title")
    yield first
    yield from rows


def _before_the_data(lines: Iterator[Line]) -> Iterator[Line]:
    """The titles and comments, and the first other line, which may begin with a matrix's name."""
    for line in lines:
        yield line[0], line[1][:200]
        if not (is_comment(line[1]) or is_title(line[1]) or is_rule(line[1])):
            return


def _choose(cursor: Cursor, wanted: Wanted, titles: list[Line]) -> Iterator[Row]:
    if wanted.chosen:
        return rows_by_choice(cursor, wanted)
    named, comment = _find_header(cursor, wanted), None
    for line in cursor:
        number, text = line
        if is_comment(text):
            comment = line
            continue
        if is_rule(text):
            continue
        if named and number == named[0]:
            return _under_header(cursor, wanted, line, named[1])
        if not named and (rows := _rows_from(cursor, wanted, line, comment)):
            return rows
        titles.append(line)
    return iter(())


def _rows_from(
    cursor: Cursor, wanted: Wanted, line: Line, comment: Line | None
) -> Iterator[Row] | None:
    """The rows, if they or their heading begin with this line; None if it is a title."""
    number, text = line
    ruled = any(is_rule(below) for _, below in islice(cursor.ahead(), 1))
    below = rows_ahead(cursor, _SAMPLE)
    if _PAGE.fullmatch(text):
        raise cursor.error(number, "which axis of this array counts the words? Print a row a word")
    if brackets.starts(text, "".join(below[:1])):
        cursor.put_back(line)
        return bracketed_rows(cursor, wanted)
    if printouts.is_part(text) or printouts.is_r_vector(text, "".join(below[:1])):
        cursor.put_back(line)
        return (
            printouts.matlab_rows(cursor) if printouts.is_part(text) else printouts.r_rows(cursor)
        )
    if is_title(text) and below and not brackets.starts(below[0], "".join(below[1:2])):
        refuse_unknown_names(cursor, line)
    if found := heading(cursor, line, below, ruled):
        return _under_heading(cursor, wanted, found, below)
    text = _OUTPUT.sub("", text)
    if is_title(text):
        return None
    cursor.put_back((number, text))
    return _without_heading(cursor, wanted, [text, *below], comment)


def _under_heading(
    cursor: Cursor, wanted: Wanted, found: Heading, below: list[str]
) -> Iterator[Row]:
    if found.printed:
        return printouts.printed_rows(cursor, found)
    if found.line[1].rstrip().endswith("\\"):
        raise cursor.error(found.line[0], "this table is wrapped in parts. Save it with to_csv")
    if not found.labels:  # with those, there is no other way to read it
        cursor.note(found.line[0], "read as the names of the columns")
    counted = not found.labels and printouts.is_numbered(below)
    return printouts.bare_rows(cursor, wanted, found.labels + counted, counted, found.blocks)


def _without_heading(
    cursor: Cursor, wanted: Wanted, rows: list[str], comment: Line | None
) -> Iterator[Row]:
    if comment and (found := _under_comment(cursor, wanted, comment, rows[0])):
        return found
    if counted := printouts.is_numbered(rows):
        cursor.note(None, "the first column is read as the numbers of the rows")
    elif wanted.codebook and len(rows) == 2 and _MAY_COUNT.match(f"{rows[0][:99]}\n{rows[1][:99]}"):
        cursor.note(None, "the first column is read as bits. If it numbers the rows, drop it")
    return printouts.bare_rows(cursor, wanted, int(counted), counted)


def _under_comment(cursor: Cursor, wanted: Wanted, comment: Line, row: str) -> Iterator[Row] | None:
    """`numpy.savetxt` puts its header in a comment, so that may say which columns are no bits."""
    names = re.split(r"[\s,;]+", comment[1].strip(' "#').lower())
    cells = re.split(r"[\s,;]+", row.strip(), maxsplit=len(names))
    if len(names) != len(cells):
        return None
    known = {*names} & {*wanted.columns}
    is_header = (
        len(known) > 1 or len({*map(len, cells)}) > 1 or re.search(r"\w[,;\t]\w", comment[1])
    )
    if known and is_header:
        delimiter = next((d for d in "\t;," if d in row), " ")
        return rows_by_known_name(cursor, wanted, comment[0], Header(delimiter, names))
    numbered = len(names) > 2 and all(re.fullmatch(r"[a-z_]+\d+", name) for name in names[1:])
    if numbered and is_row_name(names[0]):
        return printouts.bare_rows(cursor, wanted, 1, blocks=names[0] == "block")
    return None


def _find_header(cursor: Cursor, wanted: Wanted) -> tuple[int, Header] | None:
    """The last of the opening lines that names a column of words, and has the next line's shape.

    So a title may hold the word "codewords" too.
    """
    found, lines = None, (line for line in cursor.ahead() if not is_rule(line[1]))
    for (number, line), (_, below) in pairwise(islice(lines, MOST_TITLE_LINES)):
        is_data = not is_title(line) or brackets.starts(line, below)
        if is_data or (found and re.search("[01]{2}", line)):
            break
        if header := Header.find(line, [[name] for name in wanted.columns]):
            if len(header.names) > 1:
                header = header.over_row_names(line, [below], counted=False) or header
            if not _leads_in(line) and not _leads_in(below) and _fits(header, below):
                found = number, header
    return found


def _leads_in(line: str) -> bool:
    """As "codewords =" and "The codewords:" do."""
    return line.rstrip().endswith(("=", ":")) and is_title(line)


def _fits(header: Header, below: str) -> bool:
    if len(header.names) == 1:
        return True
    if header.delimiter != " ":
        return bool({header.delimiter, '"'} & {*below})
    cells = re.findall(r'"[^"]*"|\[\d+,\]|\[.*\]|\S+', without_comment(below))
    return len(cells) == len(header.names)


def _under_header(cursor: Cursor, wanted: Wanted, line: Line, header: Header) -> Iterator[Row]:
    below = rows_ahead(cursor, _SAMPLE)
    if len(header.names) > 1:
        return rows_by_known_name(cursor, wanted, line[0], header)
    cursor.columns = cursor.columns or (header.names[0],)
    if (found := heading(cursor, line, below, ruled=True)) and found.labels:
        return _under_heading(cursor, wanted, found, below)
    if below and brackets.starts(below[0], "".join(below[1:2])):
        return bracketed_rows(cursor, wanted)
    counted = printouts.is_numbered(below)
    return printouts.bare_rows(cursor, wanted, int(counted), counted)
