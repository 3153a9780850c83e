"""What a command expects of a file of words, and which column or key of the file holds them.

A reader must account for everything that looks like data. So it takes a column only if the user
chose it with `--column`, or if it has a known name and no other column could be the words.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ...spec.errors import InputError
from .strings import parse_strings
from .tables import UNCOMPUTED

CODEWORD_NAMES = ("codeword", "codewords")
MESSAGE_NAMES = ("message", "messages")
COLUMNS = (*CODEWORD_NAMES, *MESSAGE_NAMES, "word", "string", "bits")
SAMPLED_ROWS = 200  # that show what a column holds

_ROW_NAMES = re.compile(r"|#|index|idx|id|i|n|no\.?|nr\.?|number|row|name|label|block|unnamed: \d+")


@dataclass(frozen=True)
class Wanted:
    messages: bool = False  # rather than codewords; the strings of a line are then joined
    codebook: bool = False  # a single word is then of little use, and may be a misread list
    bits: int | None = None  # of a word, if the code is known
    chosen: tuple[str, ...] = ()  # the columns given with --column

    @property
    def exact_names(self) -> tuple[str, ...]:
        return MESSAGE_NAMES if self.messages else CODEWORD_NAMES

    @property
    def other_names(self) -> tuple[str, ...]:
        """Those of messages where codewords are wanted, and the other way round."""
        return CODEWORD_NAMES if self.messages else MESSAGE_NAMES

    @property
    def columns(self) -> tuple[str, ...]:
        """What a header may call the words, best first."""
        return tuple(dict.fromkeys([*self.exact_names, *COLUMNS]))


class Row(NamedTuple):
    """One word, as it was found."""

    line: int
    strings: list[str]
    block: int | None = None
    text: str = ""  # the whole line, if the next lines may be read in bulk after its pattern


def is_row_name(name: str) -> bool:
    return bool(_ROW_NAMES.fullmatch(name.lower()))


@dataclass(frozen=True)
class Column:
    """A column of a table, or a key of a JSON object, with a sample of its cells."""

    name: str  # in lower case
    label: str  # what --column calls it: its name, or its number if the name does not single it out
    cells: Sequence[str]

    @cached_property
    def words(self) -> list[list[str]]:
        """The strings of the cells that hold bits; none if most cells hold something else."""
        filled, words = [cell for cell in self.cells if cell], []
        for cell in filled:
            with suppress(InputError):
                words.append(parse_strings(cell))
        words = [strings for strings in words if strings]
        # Small whole numbers are often 0, 1, 10 or 11, so those must be bits without exception.
        needed = 0.5 if any(len("".join(strings)) > 2 for strings in words) else 1
        return words if len(words) >= needed * len(filled) else []

    @cached_property
    def bits(self) -> int:
        """In its longest word. A spreadsheet may have shortened the others."""
        return max((len("".join(strings)) for strings in self.words), default=0)

    @property
    def numbers_the_rows(self) -> bool:
        numbers = [cell.strip(".:)") for cell in self.cells]
        return any(numbers == [str(first + i) for i in range(len(numbers))] for first in (0, 1))


def could_be_words(other: Column, taken: Column, wanted: Wanted) -> bool:
    """Whether another column may hold the words, or a part of each, in place of the one taken."""
    nameless = not other.name and other.label != "1"
    if nameless and UNCOMPUTED in other.cells:
        return True
    if not other.bits or not taken.bits or other.numbers_the_rows or other.name == "block":
        return False
    if taken.name in wanted.other_names:  # it is taken only for want of anything better
        one_bit_messages = wanted.messages and len({*other.cells}) == len(other.cells)
        return other.bits > 1 or taken.bits == 1 or one_bit_messages
    exact = taken.name in wanted.exact_names
    if (other.name and is_row_name(other.name)) or (exact and other.name in wanted.other_names):
        return False
    if other.bits in (taken.bits, max(len(strings[0]) for strings in taken.words)):
        return True
    if nameless and other.bits > 1:
        return True
    # A message is shorter than its codeword.
    if wanted.messages:
        return not exact and 1 < other.bits < taken.bits
    return other.bits > taken.bits


def which_column(candidates: Sequence[Column], kind: str = "column") -> str:
    """The refusal that names the candidates, and the option that settles the matter."""
    names = [
        repr(c.label[:40]) if c.label.lower() == c.name else f"number {c.label}" for c in candidates
    ]
    options = [f"--column {_quoted(c.label[:40])}" for c in candidates]
    if len(candidates) == 1:
        return f"the {kind} {names[0]} has no known name. If it holds the words, give {options[0]}"
    more = ", …" * (len(names) > 8)
    return (
        f"which {kind} holds the words: {', '.join(names[:-1][:7])}{more} or {names[-1]}? Choose "
        f"it with {' or '.join(options[:3])}. If each holds one string of a word, give them all"
    )


def _quoted(label: str) -> str:
    return label if re.fullmatch(r"[\w.-]+", label) else f'"{label}"'
