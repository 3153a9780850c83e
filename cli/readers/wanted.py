"""What a command expects of a file of words, and what each layout gives back."""

from dataclasses import dataclass
from typing import NamedTuple

COLUMNS = ("codeword", "codewords", "message", "messages", "word", "string", "bits")


@dataclass(frozen=True)
class Wanted:
    columns: tuple[str, ...] = COLUMNS  # what a header may call the words, best first
    joined: bool = False  # the strings of a word are parts of one message
    several: bool = False  # a single word is of little use, so it may be a misread list
    bits: int | None = None  # of a word, if the code is known


class Row(NamedTuple):
    """One word, as it was found."""

    line: int
    strings: list[str]
    block: int | None = None
    text: str = ""  # the whole line, if the next lines may be read in bulk after its pattern
