"""The fast way through rows of plain numbers. It stops at any other line, and explains none."""

import numpy as np

from ....impl.jit import Array, kernel

_NEWLINE, _SPACE, _QUOTE, _POINT, _ZERO, _NINE = b'\n ".09'
_HASH, _BRACKET, _TILDE = b"#[~"
_MOST_DIGITS = 9  # so that a value fits 32 bits


@kernel
def _past_spaces(text: Array, at: int) -> int:
    while text[np.uint64(at)] == _SPACE:
        at += 1
    return at


@kernel
def _number(text: Array, at: int) -> tuple[int, int]:
    """The value of 3, 3.0 or "3", and its end; or −1."""
    quoted = text[np.uint64(at)] == _QUOTE
    start = at + 1 if quoted else at
    end, value = start, 0
    while _ZERO <= text[np.uint64(end)] <= _NINE:
        value, end = 10 * value + (text[np.uint64(end)] - _ZERO), end + 1
    if not 0 < end - start <= _MOST_DIGITS:
        return -1, end
    if text[np.uint64(end)] == _POINT and text[np.uint64(end + 1)] == _ZERO:
        end += 2
    if quoted:
        return (value if text[np.uint64(end)] == _QUOTE else -1), end + 1
    return value, end


@kernel
def _ignored(text: Array, at: int, delimiter: int) -> tuple[int, int]:
    """0 and the end of a cell of plain text; or −1, if it may hold a comment or a list."""
    quoted = text[np.uint64(at)] == _QUOTE
    for end in range(at + 1 if quoted else at, len(text)):
        c = text[np.uint64(end)]
        if quoted and c == _QUOTE:
            return (-1 if delimiter == _SPACE and end == at + 1 else 0), end + 1
        if not quoted and c in (delimiter, _NEWLINE):
            return (-1 if delimiter == _SPACE and end == at else 0), end
        if c < _SPACE or c > _TILDE or c in (_QUOTE, _HASH, _BRACKET):
            break
    return -1, at


@kernel
def scan(
    text: Array, at: int, delimiter: int, slots: Array, limits: Array, table: Array, row: int
) -> tuple[int, int]:
    """Fills `table[slots[column]]` from `row` on. Gives the first unread byte and unfilled row.

    The text must end in a newline. That stops every inner loop, so none needs to test the length.
    """
    last = len(slots) - 1
    while at < len(text) and row < table.shape[1]:
        end = at
        for column in range(len(slots)):
            slot, end = slots[column], _past_spaces(text, end)
            value, end = _ignored(text, end, delimiter) if slot < 0 else _number(text, end)
            if value < 0 or value > limits[column]:
                return at, row
            if slot >= 0:
                table[np.uint64(slot), np.uint64(row)] = value
            if delimiter != _SPACE or column == last:
                end = _past_spaces(text, end)
            if text[np.uint64(end)] != (_NEWLINE if column == last else delimiter):
                return at, row
            end += 1
        at, row = end, row + 1
    return at, row
