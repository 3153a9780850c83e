"""Nested lists of bits, as numpy, Python, JSON, MATLAB, Sage, GAP and Mathematica write them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import prod
from typing import NamedTuple

from ....spec.errors import InputError
from ..cursor import Cursor
from ..strings import NAMING, PROMPT, not_bits, parse_strings, respelled
from ..tables import ELIDED, is_elided, is_rule
from ..text import Line

MAX_STRINGS_IN_MEMORY = 2**23
_DEEPEST = 8
_NUMPY_LINE = 37  # the integers that numpy prints on a line

_LISTS = r"c|list|List|rbind|Bool|U?Int\d*"  # their arguments are the items
_WRAPPERS = (  # their one argument is the value
    r"(?:\w+\.)?(?:array|asarray|matrix|tensor)|Matrix|MatrixForm|TableForm|ImmutableMatrix|Mat"
    r"|vector|Vector|Set|set|frozenset|tuple|GF|logical|u?int8"
)
_TYPE = (  # what else a wrapper may be given
    r"GF\((?:2|Integer\(2\))\)|ZZ|QQ|order=2"
    r"|dtype ?= ?[\w.<>|'\"]+|(?:np\.)?(?:u?int|bool|float)\d*\b(?!\()"
)
_OPEN = rf"(?:(?:{_LISTS}|{_WRAPPERS}) ?(?=[\[(]))?[\[({{]"
_PREFIX = re.compile(rf"\s*(?:{PROMPT}\s*)?(?:return |(?P<name>{NAMING})\s*)?")
_START = re.compile(rf"""(?:{_OPEN}\s*(?:(?:{_TYPE}),\s*)?)+(?:["']?[01]|$|[#%<.…])""")
_R_LABEL = re.compile(r"\s*(\[1,?\]\s+[\w\"]|\[,\d+\]|\[\[1\]\]\s*$)")
_COMMENT = re.compile(r"\(\*.*?\*\)|[#%].*|^\s*//.*")
_TOKEN = re.compile(
    r"\s*(?:"
    r"(?P<vector>[\[({](?![01 ,]*?[01]{2})[ ,]*[01][01 ,]*[\])}])"  # the usual case, in one step
    r"|(?P<bits>[01]+(?![\w.]))"
    r"|(?P<mark>[,;|])"
    r"|(?P<close>[\])}])"
    rf"|(?P<type>{_TYPE})"
    r"|shape ?= ?\((?P<shape>[\d, ]+)\)"
    rf"|(?P<open>{_OPEN})"
    r"""|(?P<quoted>"[^"]*"|(?<![\])}])'[^']*')"""
    r"|(?P<other>[^\s,;\])}]+))"
)
_CARRIED = re.compile(r"[01\[][\s,;]*\.\.\.$")
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_NO_MARKS = str.maketrans("", "", "[](){} ,")
_NEWLINE = "\n"


class Value(NamedTuple):
    line: int
    content: "str | list[Value]"  # a string of bits, or a list

    @property
    def depth(self) -> int:
        return 0 if isinstance(self.content, str) else 1 + self.content[0].depth


@dataclass
class _Frame:
    """An open bracket, with its items and what came before each."""

    opener: str
    line: int
    items: list[Value] = field(default_factory=list)
    marks: list[str] = field(default_factory=list)
    atoms: int = 0  # the items that were not in brackets themselves
    mark: str = ""  # what came since the last item
    carried: bool = False  # whether a line ended in three points
    open_ended: bool = False  # and whether no item came after them
    shape: list[int] = field(default_factory=list)

    def add(self, item: Value, atom: bool = False) -> None:
        self.items.append(item)
        self.marks.append(self.mark)
        self.atoms, self.mark, self.open_ended = self.atoms + atom, "", False

    @property
    def wraps(self) -> bool:
        return len(self.opener) > 1 and not re.fullmatch(_LISTS, self.opener[:-1].strip())


class Statement(NamedTuple):
    """What stands outside all brackets, up to the end of a line."""

    values: list[Value]
    first: Line
    last: Line
    named: bool


def starts(line: str, below: str) -> bool:
    """Whether a printout in brackets begins on this line."""
    if _R_LABEL.match(line) and (line.strip() != "[[1]]" or _R_LABEL.match(below)):
        return False
    return bool(_START.match(_without_prefix(respelled(line[:999]))[0].rstrip()))


def _without_prefix(line: str) -> tuple[str, bool]:
    match = _PREFIX.match(line)
    return (line[match.end() :], bool(match["name"])) if match else (line, False)


class Parser:
    def __init__(self, cursor: Cursor) -> None:
        self._cursor, self._stack, self._count = cursor, [_Frame("", 0)], 0

    def statements(self) -> Iterator[Statement]:
        first, named = None, False
        for line in self._cursor.continued():
            number, text = line
            if is_rule(text):
                continue
            if first is None:
                (text, named), self._count = _without_prefix(text), 0
            else:
                text = text.removeprefix(">")  # how Mathematica goes on in a terminal
            with self._cursor.blaming(number):
                self._read(number, respelled(_COMMENT.sub("", text)).rstrip())
            if len(self._stack) > 1:
                first = first or line
            elif values := self._outermost(number):
                yield Statement(values, first or line, line, named)
                first = None
            elif named:
                raise self._cursor.error(number, "a second list begins here. Keep one")
        if len(self._stack) > 1:
            raise self._cursor.error(self._stack[1].line, "this bracket is not closed")

    def _outermost(self, number: int) -> list[Value]:
        frame, self._stack[0] = self._stack[0], _Frame("", 0)
        frame.line = number
        with self._cursor.blaming(number):
            return [_flat(frame, False)] if frame.atoms else frame.items

    def _read(self, number: int, text: str) -> None:
        # In MATLAB, three points after an item carry a row on to the next line.
        carried = bool(_CARRIED.search(text[-99:]))
        if is_elided(text := text[:-3] if carried else text):
            raise InputError(ELIDED)
        for token in _TOKEN.finditer(text):
            self._take(number, token.lastgroup or "", token[token.lastgroup or 0])
        if self._count > MAX_STRINGS_IN_MEMORY:
            raise InputError(
                f"brackets hold up to a limit of {MAX_STRINGS_IN_MEMORY:,} items. Use .npy"
            )
        frame = self._stack[-1]
        if carried and len(self._stack) != 2:
            raise InputError(ELIDED)
        frame.carried, frame.open_ended = frame.carried or carried, carried or frame.open_ended
        frame.mark = frame.mark or ("" if carried else _NEWLINE)

    def _take(self, number: int, kind: str, token: str) -> None:
        frame = self._stack[-1]
        if kind == "vector" and _CLOSERS[token[0]] == token[-1]:
            frame.add(Value(number, token.translate(_NO_MARKS)))
            self._count += 1
        elif kind in ("bits", "quoted"):
            frame.add(_atom(number, token), atom=True)
            self._count += 1
        elif kind == "mark":
            frame.mark = frame.mark if token == "|" else token
        elif kind == "open":
            if len(self._stack) > _DEEPEST:
                raise InputError("these brackets are nested too deeply")
            self._stack.append(_Frame(token, number))
        elif kind == "close" and frame.opener and _CLOSERS[frame.opener[-1]] == token:
            if frame.open_ended or (frame.carried and ";" not in frame.marks):
                raise InputError(ELIDED)
            self._stack.pop()
            outermost = all(outer.wraps for outer in self._stack[1:])
            value = _flat(frame, outermost) if frame.atoms else _nested(frame)
            self._count -= len(frame.items) - 1 if isinstance(value.content, str) else 0
            self._stack[-1].add(value)
        elif kind == "shape" and frame.wraps:
            frame.shape = [*map(int, re.findall(r"\d{1,18}", token))]
        elif kind in ("close", "vector"):
            raise InputError("the brackets do not match")
        elif not (kind == "type" and frame.wraps):
            raise not_bits(token)


def _atom(number: int, token: str) -> Value:
    """A quoted "001 010" is a word of two strings."""
    if not (strings := parse_strings(token.strip("\"'"))):
        raise InputError("a string is empty")
    parts = [Value(number, string) for string in strings]
    return parts[0] if len(parts) == 1 else Value(number, parts)


def _nested(frame: _Frame) -> Value:
    """The value of a bracket that holds only brackets."""
    if not frame.items:
        raise InputError("a list is empty")
    if frame.wraps:
        if len(frame.items) > 1:
            raise InputError(f"{frame.opener}…) must hold one list. Print the matrix instead")
        if frame.shape and prod(frame.shape) != _bits_in(frame.items[0]):
            raise InputError(f"the array does not have the shape that it states. {ELIDED}")
        return frame.items[0]
    if len({mark.strip() for mark in frame.marks[1:]}) > 1:
        raise InputError(
            "the rows of this list are separated in two ways, so its shape is unclear. Write it "
            "as nested lists, with commas"
        )
    return Value(frame.line, frame.items)


def _bits_in(value: Value) -> int:
    content = value.content
    return len(content) if isinstance(content, str) else sum(map(_bits_in, content))


def _flat(frame: _Frame, outermost: bool) -> Value:
    """The value of a bracket of bits or strings. `;` ends a row, and so may a line of MATLAB."""
    if frame.atoms < len(frame.items) or frame.wraps:
        raise InputError("bits and lists stand side by side. Print the matrix instead")
    rows = _split(frame, {";"})
    if not all(isinstance(item.content, str) and len(item.content) == 1 for item in frame.items):
        if 1 < len(rows) < len(frame.items):
            return Value(frame.line, [Value(row[0].line, row) for row in rows])
        return Value(frame.line, frame.items)
    if outermost and frame.opener in "[{" and _NEWLINE in frame.marks[1:]:
        rows = _wrapped_or_rows(rows, _split(frame, {";", _NEWLINE}))
    if len(rows) == len(frame.items):  # a column vector
        rows = [frame.items]
    strings = [Value(row[0].line, "".join(str(bit.content) for bit in row)) for row in rows]
    return strings[0] if len(strings) == 1 else Value(frame.line, strings)


def _split(frame: _Frame, ends: set[str]) -> list[list[Value]]:
    rows: list[list[Value]] = []
    for item, mark in zip(frame.items, frame.marks):
        if not rows or mark in ends:
            rows.append([])
        rows[-1].append(item)
    return rows


def _wrapped_or_rows(wrapped: list[list[Value]], by_line: list[list[Value]]) -> list[list[Value]]:
    """A line break is a new row to MATLAB, and nothing to numpy. Only one may give a rectangle."""
    lengths = [*map(len, by_line)]
    if len(wrapped) > 1:
        even = len({*map(len, wrapped)}) == 1
        if even and len({*lengths}) == 1:
            raise InputError("do the line breaks end rows? End every row with ;")
        return wrapped if even else by_line
    short_last = len({*lengths[:-1]}) == 1 and lengths[-1] < lengths[0]
    return wrapped if short_last or {*lengths} == {_NUMPY_LINE} else by_line
