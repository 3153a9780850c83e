"""Writes arrays of masses as CSV or JSON text, a megabyte at a time."""

from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from ..impl.jit import Array, kernel
from ..impl.readouts import ABSENT
from .blocks import Stack
from .readers.grouping import UNNUMBERED
from .writing import write_pieces

_BUFFER_BYTES = 2**20
_LONGEST_ROW = 48  # bytes: three numbers, and what stands around them
_SORTED_IN_KERNEL = 8  # masses of a size. Beyond that, numpy sorts faster.
_COMMA = ord(",")
_GROUP = 10**4
# The digits of each number below 10,000 in four bytes: as they stand, then with leading zeros.
_DIGITS = np.array([form % i for form in (b"%d", b"%04d") for i in range(_GROUP)]).view("<u4")


def write_readouts(path: str | None, stacks: Iterable[Stack], as_json: bool) -> None:
    write_pieces(path, _json(stacks) if as_json else _csv(stacks))


def _csv(stacks: Iterable[Stack]) -> Iterator[bytes]:
    """A block with no composition left gets a row of count 0, so that it is not lost.

    If the first such block comes late in a long stream, a second header adds the column.
    """
    counted = None
    for numbers, masses in stacks:
        numbered = bool(numbers[0] != UNNUMBERED)
        emptied = numbers[masses.reshape(len(masses), -1).max(axis=1) == ABSENT].tolist()
        if counted is None or (emptied and not counted):
            counted = bool(emptied)
            yield b"block," * numbered + b"zeros,ones" + b",count" * counted + b"\n"
        yield from _rows(numbers, masses, b"", b",", b",1\n" if counted else b"\n")
        yield b"".join(b"%d," % block * numbered + b"1,0,0\n" for block in emptied)


def _json(stacks: Iterable[Stack]) -> Iterator[bytes]:
    opening, closing = b'{\n  "blocks": [\n', b""
    for numbers, masses in stacks:
        for number, readout in zip(numbers.tolist(), masses):
            if number == UNNUMBERED:
                yield from chain([b'{\n  "received": '], _pairs(readout), [b"\n}\n"])
                continue
            start = opening + b'    {\n      "block": %d,\n      "received": ' % number
            yield from chain([start], _pairs(readout), [b"\n    }"])
            opening, closing = b",\n", b"\n  ]\n}\n"
    yield closing


def _pairs(readout: Array) -> Iterator[bytes]:
    rows = _rows(np.array([UNNUMBERED]), readout[None], b", [", b", ", b"]")
    yield b"[" + next(rows, b"").removeprefix(b", ")
    yield from chain(rows, [b"]"])


def _rows(
    numbers: Array, masses: Array, before: bytes, between: bytes, after: bytes
) -> Iterator[bytes]:
    """Each composition as its block and a comma, `before`, zeros, `between`, ones and `after`."""
    masses = np.require(masses, np.int32, ["C", "W"])
    if masses.shape[2] > _SORTED_IN_KERNEL:
        masses.sort(axis=2)
    else:
        _sort(masses.reshape(-1, masses.shape[2]))
    marks = tuple(int.from_bytes(mark, "little") for mark in (before, between, after))
    text = np.empty(min(_BUFFER_BYTES, masses.size * _LONGEST_ROW) + _LONGEST_ROW, np.uint8)
    numbers, cell = numbers.astype(np.int64), 0
    while cell < masses.size:
        cell, length = _print(numbers, masses, cell, marks, _DIGITS, text)
        if length:
            yield text[:length].tobytes()


@kernel
def _sort(rows: Array) -> None:
    """Every pair is compared and swapped without a branch, which random masses would mispredict."""
    for r in range(len(rows)):
        for i in range(1, rows.shape[1]):
            for j in range(i):
                a, b = rows[r, np.uint64(j)], rows[r, np.uint64(i)]
                rows[r, np.uint64(j)], rows[r, np.uint64(i)] = min(a, b), max(a, b)


@kernel
def _put(text: Array, at: int, letters: int) -> int:
    """Up to four characters, lowest byte first. Storing all four is one step, with no branch."""
    for i in range(4):
        text[np.uint64(at + i)] = letters >> 8 * i
    return at + (letters > 0) + (letters >> 8 > 0) + (letters >> 16 > 0) + (letters >> 24 > 0)


@kernel
def _put_number(text: Array, at: int, value: int, digits: Array) -> int:
    if value < _GROUP:
        return _put(text, at, digits[np.uint64(value)])
    if value < _GROUP**2:
        at = _put(text, at, digits[value // _GROUP])
    else:
        at = _put(text, at, digits[value // _GROUP**2])
        at = _put(text, at, digits[_GROUP + value // _GROUP % _GROUP])
    return _put(text, at, digits[_GROUP + value % _GROUP])


@kernel
def _print(
    numbers: Array, masses: Array, cell: int, marks: tuple[int, ...], digits: Array, text: Array
) -> tuple[int, int]:
    """From this cell of `masses` on, until the text is full. Gives the next cell and the length."""
    _, n, width = masses.shape
    first_size, first_slot, at = cell // width % n, cell % width, 0
    for block in range(cell // (n * width), len(masses)):
        number = numbers[block]
        for j in range(first_size, n):
            for slot in range(first_slot, width):
                if at + _LONGEST_ROW > len(text):
                    return (block * n + j) * width + slot, at
                mass = masses[np.uint64(block), np.uint64(j), np.uint64(slot)]
                if mass == ABSENT:
                    continue
                if number != UNNUMBERED:
                    at = _put(text, _put_number(text, at, number, digits), _COMMA)
                at = _put_number(text, _put(text, at, marks[0]), j + 1 - mass, digits)
                at = _put_number(text, _put(text, at, marks[1]), np.int64(mass), digits)
                at = _put(text, at, marks[2])
            first_slot = 0
        first_size = 0
    return masses.size, at
