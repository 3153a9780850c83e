"""Binary strings as text and as numbers. The first bit is the most significant."""

from collections.abc import Iterable, Sequence

from .errors import InputError
from .model import Bits, Word, as_word


def parse_bits(text: str) -> Bits:
    for position, character in enumerate(text, 1):
        if character not in "01":
            raise InputError(f"character {position} is {character!r}, but a bit is 0 or 1")
    return tuple(map(int, text))


def format_bits(bits: Iterable[int]) -> str:
    return "".join(map(str, bits))


def parse_word(text: str) -> Word:
    """h strings of one length, separated by spaces."""
    if not isinstance(text, str):
        raise InputError(f"a word is parsed from text, not from {type(text).__name__}")
    return as_word(parse_bits(part) for part in text.split())


def format_word(word: Iterable[Iterable[int]]) -> str:
    return " ".join(map(format_bits, as_word(word)))


def to_number(bits: Iterable[int]) -> int:
    return int("0" + format_bits(bits), 2)


def to_bits(number: int, width: int) -> Bits:
    return tuple(map(int, format(number, f"0{width}b"))) if width else ()


def chunks(symbols: Sequence[int], width: int) -> list[tuple[int, ...]]:
    return [tuple(symbols[i : i + width]) for i in range(0, len(symbols), width)]


def join(parts: Iterable[Iterable[int]]) -> tuple[int, ...]:
    return tuple(symbol for part in parts for symbol in part)
