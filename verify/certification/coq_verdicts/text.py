"""Pieces of Coq text, and how a regular run of them is written as one formula in j."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ....spec.bits import format_bits
from ..coq.terms import listed

# Coq's levels of precedence. A lower level binds more tightly.
APPLICATION, PRODUCT, SUM, COMPARISON = 10, 40, 50, 70
_DIGITS_IN_A_LINE = 80
_LARGEST_DIVISOR = 4
_UNBROKEN = re.compile(r"\w+ \(fun [^()]{0,40}\)|(selected|weighted) \w+ \d+| mod \d+ == \d+")
_GLUE = "\N{NO-BREAK SPACE}"


@dataclass(frozen=True)
class Text:
    """A term whose numbers are kept apart, so that terms of the same shape can be recognised."""

    shape: str  # with {} for each number
    numbers: tuple[int, ...] = ()
    level: int = APPLICATION

    def __str__(self) -> str:
        return self.shape.format(*map(number, self.numbers))

    def within(self, level: int) -> "Text":
        return self if self.level <= level else Text(f"({self.shape})", self.numbers)


def number(value: int) -> str:
    """Python refuses to write very long numbers in decimal."""
    digits = str(abs(value)) if value.bit_length() < 4096 else hex(abs(value))
    return digits if value >= 0 else f"(-{digits})"


def constant(value: int) -> Text:
    return Text("{}", (value,))


def infix(left: Text, symbol: str, right: Text, level: int) -> Text:
    return Text(f"{left.shape} {symbol} {right.shape}", left.numbers + right.numbers, level)


def digits(bits: Sequence[int]) -> str:
    """A string of bits, in pieces that each fit in a line."""
    text, step = format_bits(map(int, bits)), _DIGITS_IN_A_LINE
    pieces = [f'"{text[start : start + step]}"' for start in range(0, len(text), step)] or ['""']
    return pieces[0] if len(pieces) == 1 else f"({' ++ '.join(pieces)})"


def word_text(word: Iterable[Sequence[int]]) -> str:
    return listed(map(digits, word))


def wrapped(line: str, indent: str = "  ") -> str:
    """Short pieces that are read as one stay on one line."""
    glued = _UNBROKEN.sub(lambda piece: piece[0].replace(" ", _GLUE), line)
    wrapper = textwrap.TextWrapper(95, "", indent, break_long_words=False, break_on_hyphens=False)
    return wrapper.fill(glued).replace(_GLUE, " ")


def harmless(name: str) -> str:
    """A user's name for a comment, without the signs that could end the comment."""
    return re.sub(r"[^A-Za-z0-9_=,:./@ -]", "?", name[:200])


class Progression(NamedTuple):
    """The numbers ⌊(slope · j + start) / divisor⌋, for j = 0, 1, 2, …"""

    divisor: int
    slope: int
    start: int

    def at(self, j: int) -> int:
        return (self.slope * j + self.start) // self.divisor

    def written(self, variable: str, first: int) -> str:
        """As a formula in a variable that starts from `first`."""
        start = self.start - self.slope * first
        if not self.slope:
            return number(self.at(0))
        multiple = variable if abs(self.slope) == 1 else f"{number(abs(self.slope))} * {variable}"
        if self.slope < 0:
            formula = f"{number(start)} - {multiple}"
        else:
            formula = multiple + (f" {'+-'[start < 0]} {number(abs(start))}" if start else "")
        formula = formula if formula == variable else f"({formula})"
        return formula if self.divisor == 1 else f"({formula} / {self.divisor})"


def _progressions(first: int, second: int) -> list[Progression]:
    """All that may begin with these two numbers, the simplest first."""
    return [
        Progression(divisor, divisor * (second - first) + extra, divisor * first + remainder)
        for divisor in range(1, _LARGEST_DIVISOR + 1)
        for extra in range(1 - divisor, divisor)
        for remainder in range(divisor)
    ]


def _run(terms: Sequence[Text], start: int) -> tuple[int, list[Progression]]:
    """How many terms from `start` on have one shape, with each number in a progression."""
    head = terms[start]
    if start + 1 == len(terms) or terms[start + 1].shape != head.shape:
        return 1, []
    fitting, length = [*map(_progressions, head.numbers, terms[start + 1].numbers)], 1
    while start + length < len(terms) and (term := terms[start + length]).shape == head.shape:
        left = [[p for p in ps if p.at(length) == n] for ps, n in zip(fitting, term.numbers)]
        if not all(left):
            break
        fitting, length = left, length + 1
    return length, [progressions[0] for progressions in fitting]


def _runs(terms: Sequence[Text], variable: str) -> Iterator[Text | str]:
    """Single terms, and for each long enough run the text of its list."""
    start = 0
    while start < len(terms):
        length, progressions = _run(terms, start)
        if length < 2 * max((p.divisor for p in progressions), default=1) + 1:
            yield terms[start]
            start += 1
            continue
        first = next((p.start for p in progressions if p.slope == p.divisor == 1), 0)
        body = terms[start].shape.format(*(p.written(variable, first) for p in progressions))
        yield f"each {number(first)} {number(first + length - 1)} (fun {variable} => {body})"
        start += length


def lists_of(terms: Sequence[Text], variable: str) -> list[str | list[Text]]:
    """Pieces that, joined, give exactly these terms: formulas for runs, and lists of the rest."""
    pieces: list[str | list[Text]] = []
    for item in _runs(terms, variable):
        if isinstance(item, str):
            pieces.append(item)
        elif pieces and isinstance(pieces[-1], list):
            pieces[-1].append(item)
        else:
            pieces.append([item])
    return pieces


def list_definition(name: str, terms: Sequence[Text]) -> str:
    """With each term or run on a line of its own."""
    pieces = [
        wrapped(f"  {piece}", " " * 6)
        if isinstance(piece, str)
        else "  [::" + ";\n     ".join(wrapped(f" {term}", " " * 8) for term in piece) + "]"
        for piece in lists_of(terms, "j")
    ]
    body = "\n" + " ++\n".join(pieces) if pieces else " [::]"
    return f"Definition {name} : seq term :={body}."
