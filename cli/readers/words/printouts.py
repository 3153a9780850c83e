"""Words in rows, bare or under the names of their columns, as pandas, R and MATLAB print them."""

import re
from collections.abc import Iterator

from ....spec.errors import InputError
from ..cursor import Cursor
from ..grouping import MAX_BLOCK
from ..strings import PROMPT, WRAPPED_LIST, parse_strings, respelled
from ..tables import (
    ELIDED,
    footer,
    is_elided,
    is_rule,
    overhangs,
    rows_ahead,
    whole_number,
    without_comment,
)
from ..text import Line
from ..wanted import Row, Wanted
from .brackets import MAX_STRINGS_IN_MEMORY
from .headings import Heading, cells_of

_LABEL = re.compile(r"""[\s|]*("[^"]*"|\[\d+,\]|[^\s,;|]+)\s*[,;|]?""")
_AROUND_A_NUMBER = '".:)'
_PROMPT = re.compile(rf"\s*{PROMPT}")
_SERIES_END = re.compile(r"(Name: .*, )?(Length: \d+, )?dtype: \w+")
_DOTTED = re.compile(r"\s*[.1](\s+[.1])*\s*")
_COLUMNS = re.compile(r"\s*Columns? (\d{1,9})(?: (?:through|and) (\d{1,9}))?:?\s*")
_R_ITEMS = re.compile(r"\s*\[(\d{1,9})\]\s+([^\s\[].*)")
_R_HEADING = re.compile(r"\s*(\[\[\d+\]\]|\$\S+)\s*")


def is_numbered(below: list[str]) -> bool:
    """Whether rows begin with 0, 1, 2 or 1, 2; or with 0, 1 before bits spelled otherwise."""
    found = [(m[1], row[m.end() :].strip(" |")) for row in below if (m := _LABEL.match(row))]
    labels = [label.strip(_AROUND_A_NUMBER) if rest else "" for label, rest in found]
    unlike = all(label.isdigit() and re.match(r"\s*([A-Z]|[01]\.)", rest) for label, rest in found)
    return len(found) == len(below) and (
        labels[:3] == ["0", "1", "2"]
        or labels[:2] == ["1", "2"]
        or (labels == ["0", "1"] and unlike)
    )


def is_part(title: str) -> bool:
    return bool(_COLUMNS.fullmatch(title))


def is_r_vector(line: str, below: str) -> bool:
    """Whether R's print of a vector, or of a list of them, begins here."""
    items = below if _R_HEADING.fullmatch(line) else line
    return bool(re.match(r'\s*\[1\]\s+[\w"]', items))


def _data_lines(cursor: Cursor, lines: Iterator[Line] | None = None) -> Iterator[Line]:
    """Rules may box the rows. A plain one between rows may mean anything, so it is a fault."""
    begun = False
    for number, line in lines or cursor.lines():
        if is_rule(line):
            plain = line.strip()[0] in "-=" and not {*line} & {"+", "|"}
            if plain and begun and rows_ahead(cursor, 1):
                raise cursor.error(number, "what does this rule divide? Drop it")
        elif not _SERIES_END.fullmatch(line) and not _PROMPT.fullmatch(line.rstrip()):
            begun = True
            yield number, line


def _unlabelled(line: str, labels: int) -> tuple[str, str]:
    label = ""
    for _ in range(labels):
        if not (match := _LABEL.match(line)):
            raise InputError("this row has no name")
        label, line = match[1], line[match.end() :]
    if is_elided(label):
        raise InputError(ELIDED)
    return label, line


def bare_rows(
    cursor: Cursor, wanted: Wanted, labels: int, counted: bool = False, blocks: bool = False
) -> Iterator[Row]:
    """One word a line, after so many labels.

    The last label may be `counted`, a row number that no heading vouches for, or that of a block.
    """
    first, last, count, spellings = None, None, None, set()
    for number, line in _data_lines(cursor, cursor.continued()):
        if footer(line):
            continue
        with cursor.blaming(number):
            label, text = _unlabelled(without_comment(line), labels)
            count = _next_count(label, count) if counted else None
            block = whole_number("block", label.strip('"'), MAX_BLOCK) if blocks else None
            last = Row(number, parse_strings(_undotted(text, spellings).strip()), block, line)
        first = first or last
        yield last._replace(text="") if labels else last
    if first and last:
        _check_is_no_list(cursor, first, last, wanted)


def _check_is_no_list(cursor: Cursor, first: Row, last: Row, wanted: Wanted) -> None:
    if len(first.strings) > 1 and first.text.rstrip()[-1] == "," != last.text.rstrip()[-1]:
        raise cursor.error(last.line, WRAPPED_LIST)
    rows_in_a_line = re.search(r"[01][ ,]+[01]\s*[;|]\s*[01]", first.text)
    if wanted.codebook and first is last and rows_in_a_line and len(first.strings) == 1:
        raise cursor.error(first.line, "is this one word or several? Put each on its own line")


def _next_count(label: str, count: int | None) -> int:
    number = label.strip(_AROUND_A_NUMBER)
    if count is not None and number != str(count + 1):
        raise InputError(f"{label[:20]!r} is neither a bit nor the next row number, {count + 1}")
    return int(number)


def _undotted(text: str, spellings: set[str]) -> str:
    """GAP's Display writes 0 as a point. Beside real zeros, points stand for what is left out."""
    dotted = "." in text and bool(_DOTTED.fullmatch(text))
    spellings.update("." * dotted + "0" * ("0" in text))
    if len(spellings) > 1 or re.search(r"\. \. \.", "" if dotted else text):
        raise InputError(ELIDED)
    return text.replace(".", "0") if dotted else text


def printed_rows(cursor: Cursor, heading: Heading) -> Iterator[Row]:
    """A table of pandas or R. Each further heading goes on to the right of the last."""
    parts, line, sample = _Parts(cursor), heading.line, rows_ahead(cursor, 1)[0]
    parts.begin(line[0], len(heading.names))
    for number, text in _data_lines(cursor):
        if stated := footer(text):
            parts.check_shape(number, stated)
        elif overhangs(text, sample) and not is_elided(text):
            if {*cells_of(text)} & {*heading.names}:
                raise cursor.error(number, "a second table begins here. Keep one")
            line = number, text
            parts.begin(number, len(cells_of(text)))
        else:
            parts.add(number, text, labels=1)
    if line[1].rstrip().endswith("\\"):
        raise cursor.error(line[0], ELIDED)
    return parts.rows()


def matlab_rows(cursor: Cursor) -> Iterator[Row]:
    """A matrix in parts, each under a line such as "Columns 1 through 13"."""
    parts, done = _Parts(cursor), 0
    for number, line in _data_lines(cursor):
        if not (match := _COLUMNS.fullmatch(line)):
            parts.add(number, line, labels=0)
        elif int(match[1]) != done + 1:
            raise cursor.error(number, f"column {done + 1} should come next")
        else:
            parts.begin(number, int(match[2] or match[1]) - done)
            done = int(match[2] or match[1])
    return parts.rows()


def r_rows(cursor: Cursor) -> Iterator[Row]:
    """R's vectors, whose lines begin with [1] and so on. A lone one of strings lists the words."""
    vectors: list[tuple[int, list[str]]] = []
    for number, line in _data_lines(cursor):
        if match := _R_ITEMS.fullmatch(line):
            if match[1] == "1":
                vectors.append((number, []))
            if not vectors or int(match[1]) != len(vectors[-1][1]) + 1:
                raise cursor.error(number, f"[{match[1]}] does not follow from the items before it")
            vectors[-1][1].extend(re.findall(r'"[^"]*"|\S+', match[2]))
        elif not _R_HEADING.fullmatch(line):
            raise cursor.error(number, ELIDED if is_elided(line) else "this is no vector of R")
    if len(vectors) == 1 and len(respelled(vectors[0][1][0]).strip('"')) > 1:
        vectors = [(vectors[0][0], [item]) for item in vectors[0][1]]
    return (_row(cursor, number, items) for number, items in vectors)


def _row(cursor: Cursor, number: int, texts: list[str]) -> Row:
    with cursor.blaming(number):
        return Row(number, parse_strings(" ".join(texts).strip()))


class _Parts:
    """A table that was printed a few columns at a time."""

    def __init__(self, cursor: Cursor) -> None:
        self._cursor, self._count = cursor, 0
        self._parts: list[tuple[int, int, list[tuple[int, str, str]]]] = []

    def begin(self, number: int, width: int) -> None:
        self._parts.append((number, width, []))

    def add(self, number: int, line: str, labels: int) -> None:
        self._count += 1
        with self._cursor.blaming(number):
            if is_elided(line):
                raise InputError(ELIDED)
            if self._count > MAX_STRINGS_IN_MEMORY:
                raise InputError(
                    f"a printout is limited to {MAX_STRINGS_IN_MEMORY:,} lines. Use .npy"
                )
            self._parts[-1][2].append((number, *_unlabelled(without_comment(line), labels)))

    def check_shape(self, number: int, stated: tuple[int, int]) -> None:
        if stated != (len(self._parts[0][2]), sum(width for _, width, _ in self._parts)):
            raise self._cursor.error(number, f"the table above has another shape, so {ELIDED}")

    def rows(self) -> Iterator[Row]:
        labels = [label for _, label, _ in self._parts[0][2]]
        for start, width, rows in self._parts:
            if [label for _, label, _ in rows] != labels:
                raise self._cursor.error(start, "this part has other rows than the first")
            for number, _, text in rows if len(self._parts) > 1 else ():
                if len(text.split()) != width:
                    raise self._cursor.error(number, f"this row should have {width} columns")
        for pieces in zip(*(rows for _, _, rows in self._parts)):
            yield _row(self._cursor, pieces[0][0], [text for _, _, text in pieces])
