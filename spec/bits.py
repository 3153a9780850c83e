"""Binary strings as text and as numbers. The first bit is the most significant."""

from collections.abc import Iterable, Sequence

from .errors import InputError
from .model import Bits, Word


def parse_bits(text: str) -> Bits:
    for position, character in enumerate(text, 1):
        if character not in "01":
            raise InputError(f"character {position} is {character!r}, but a bit is 0 or 1")
    return tuple(map(int, text))


def format_bits(bits: Iterable[int]) -> str:
    return "".join(map(str, bits))


def parse_word(text: str) -> Word:
    """h strings of one length, separated by spaces."""
    word = tuple(parse_bits(part) for part in text.split())
    if len({len(c) for c in word}) != 1:
        raise InputError("a word is one or more binary strings of the same length")
    return word


def format_word(word: Iterable[Iterable[int]]) -> str:
    return " ".join(map(format_bits, word))


def to_number(bits: Iterable[int]) -> int:
    return int("0" + format_bits(bits), 2)


def to_bits(number: int, width: int) -> Bits:
    return tuple(map(int, format(number, f"0{width}b"))) if width else ()


def chunks(symbols: Sequence[int], width: int) -> list[tuple[int, ...]]:
    return [tuple(symbols[i : i + width]) for i in range(0, len(symbols), width)]


def join(parts: Iterable[Iterable[int]]) -> tuple[int, ...]:
    return tuple(symbol for part in parts for symbol in part)
