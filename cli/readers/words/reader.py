"""Reads a codebook or messages from a file of any layout, and returns them as an array."""

import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....spec.bits import format_word
from ....spec.errors import InputError
from ....spec.limits import MAX_LENGTH, MAX_STRINGS
from ....verify.targets import Codebook, Words, as_word, first_repeat
from ..cursor import Cursor, tabbed
from ..grouping import MAX_BLOCK, Numbers, Seen
from ..sources import Sheet, Source, open_source
from ..strings import DROPPED_ZEROS
from ..text import MAX_FILE_BYTES, is_comment
from ..wanted import Row, Wanted
from .keys import words_table
from .layouts import rows_in

BITS_A_BATCH = 2**24
_WORDS_A_BATCH = 2**18
_MOST_PARTS = 2**12  # of a line that a regular expression should spell out
_SHOWN_BITS = 64
_MATRIX = r"(?i:(generator|generating|\bgen|check|parity)[ _-]*(mat|row)|parity[ _-]check\W*$)"
_MATRIX_TITLE = re.compile(
    rf"{_MATRIX}|(?i:\b(generators?|basis)\W*($|[:=(]| of ))|^\W*(\w+\W+)?[GH]\s*(:?=|<-|:|$)"
)
# A comment often says where the codewords came from, so it counts only if it names the rows.
_MATRIX_COMMENT = re.compile(rf"^\W*(?i:(the|a|our|binary|parity)\W)*({_MATRIX}|[GH]\W*$)")
_NOT_BITS = bytes(set(range(256)) - set(b"01"))


@dataclass(frozen=True)
class WordFile:
    """The words of a file, or of a stretch of it."""

    place: Cursor  # for naming a line in an error
    words: Words  # (words, h, n)
    lines: Numbers
    blocks: Numbers | None

    @classmethod
    def joined(cls, parts: Sequence["WordFile"]) -> "WordFile":
        blocks = [part.blocks for part in parts if part.blocks is not None]
        return cls(
            parts[0].place,
            np.concatenate([part.words for part in parts]),
            np.concatenate([part.lines for part in parts]),
            np.concatenate(blocks) if blocks else None,
        )

    def error(self, word: int, cause: str) -> InputError:
        return self.place.error(int(self.lines[word]), cause)

    def place_of(self, word: int) -> str:
        return f"{self.place.unit} {self.lines[word]}" if self.place.unit else f"word {word + 1}"


class CodebookFile(Codebook):
    """A codebook that knows where in its file it stood."""

    def __init__(self, found: WordFile, chosen: tuple[str, ...]) -> None:
        super().__init__(found.words, found.place.name)
        self.columns, self.chosen_columns = found.place.columns, chosen

    def what_was_read(self) -> str:
        """Shown beside a verdict, so that a codebook which was misread does not go unnoticed."""
        count, first = len(self.words), format_word(as_word(self.words[0, :, :_SHOWN_BITS]))
        shape = f"of {self.h} string{'s' * (self.h > 1)} of length {self.n}"
        where = f", column{'s' * (len(self.columns) > 1)} " + ", ".join(map(repr, self.columns))
        return (
            f"{count:,} word{'s' * (count > 1)}, {shape}, from {self.name}"
            f"{where * bool(self.columns)}; "
            f"the first {'is' if self.n <= _SHOWN_BITS else 'begins'} {first}"
        )


def read_codebook(path: str | Path, column: str | Sequence[str] = ()) -> CodebookFile:
    """The distinct codewords of a file. `column` names their column, or one for each string."""
    wanted = Wanted(codebook=True, chosen=_as_tuple(column))
    found = _enough(words_in(open_source(path, MAX_FILE_BYTES), wanted))
    if not wanted.chosen:
        _refuse_a_matrix_of_the_code(found)
    count, h, n = found.words.shape
    if count == 1 < h:
        cause = f"this is a single codeword of {h} strings. Put each codeword on its own line"
        raise found.error(0, cause)
    if count == 1:
        note = f"the file holds a single word, of length {n}, so there is no pair to tell apart"
        found.place.note(None, note, logging.WARNING)
    try:
        return CodebookFile(found, wanted.chosen)
    except InputError:  # only now is it worth sorting again, to name the lines
        if (repeat := first_repeat(found.words)) is None:
            raise
        earlier, later = map(found.place_of, repeat)
        what = "this" if found.place_of(0) != found.place_of(-1) and found.place.unit else None
        if what is None or earlier == later:
            earlier, what = f"word {repeat[0] + 1}", f"word {repeat[1] + 1}"
        raise found.error(repeat[1], f"{what} repeats the codeword of {earlier}") from None


def _as_tuple(column: str | Sequence[str]) -> tuple[str, ...]:
    labels = (column,) if isinstance(column, str | int) else column
    return tuple(map(str, labels or ()))


def _refuse_a_matrix_of_the_code(found: WordFile) -> None:
    """The rows of a generator or check matrix are not the code, though they look like words.

    A whole linear code is known by its zero word and its size, whatever its title mentions.
    """
    count = len(found.words)
    if count & (count - 1) == 0 and not found.words.any(axis=(1, 2)).all():
        return
    for number, text in found.place.captions:
        pattern = _MATRIX_COMMENT if is_comment(text) else _MATRIX_TITLE
        if pattern.search(text):
            raise found.place.error(
                number,
                f"{text.strip()[:60]!r} speaks of a generator or check matrix, whose rows are not "
                "the code. List all its codewords, or state the matrix in a definition (--define). "
                "If these rows are the codewords, drop that name, or put a header over them and "
                "choose it with --column",
            )


def _enough(batches: Iterable[WordFile]) -> WordFile:
    """All the words, or more than can be distinct."""
    parts, count = [], 0
    for batch in batches:
        parts.append(batch)
        if (count := count + len(batch.words)) > 2 ** min(batch.words[0].size, 62):
            break
    return WordFile.joined(parts)


def read_messages(path: str | Path, column: str | Sequence[str] = ()) -> Words:
    """One row of bits for each message. The parts of a line are joined."""
    batches = words_in(
        open_source(path, MAX_FILE_BYTES), Wanted(messages=True, chosen=_as_tuple(column))
    )
    return np.concatenate([batch.words[:, 0] for batch in batches])


def words_in(source: Source, wanted: Wanted) -> Iterator[WordFile]:
    """Batches, at least one. The first holds two words or more, if the file does."""
    if not isinstance(source, Cursor):
        captions = source.captions
        if not isinstance(source.value, np.ndarray):
            source, wanted = words_table(source.name, source.value, wanted)
        elif source.value.dtype.kind in "SU" and source.value.ndim in (1, 2):
            source = Cursor(source.name, tabbed(map(np.ravel, source.value)), "row")
        else:
            place = Cursor(source.name, (), "")
            place.captions += captions
            return _of_array(place, source.value, wanted)
        source.captions += captions
    return _checked(_batched(_stretches(source, wanted)))


def _of_array(place: Cursor, array: NDArray[Any], wanted: Wanted) -> Iterator[WordFile]:
    if wanted.chosen:
        raise place.error(None, "this array has no named columns, so drop --column")
    if array.dtype.kind not in "biuf" or array.ndim not in (1, 2, 3) or not array.size:
        cause = f"words are 0s and 1s shaped (words, n) or (words, h, n), not {array.dtype}"
        raise place.error(None, f"{cause} shaped {array.shape}")
    if array.ndim == 1 or (array.ndim == 2 and array.size == wanted.bits):
        array = array[None]
    shape = (1, array[0].size) if wanted.messages or array.ndim == 2 else array.shape[1:]
    with place.blaming(None):
        _check_limits(*shape)
    step = max(2, min(_WORDS_A_BATCH, BITS_A_BATCH // array[0].size))
    for start in range(0, len(array), step):
        part = array[start : start + step].reshape(-1, *shape)
        if (wrong := np.argwhere((part != 0) & (part != 1))[:1]).size:
            value = part[tuple(wrong[0])]
            raise place.error(
                None, f"word {start + wrong[0, 0] + 1} holds {value}, which is no bit"
            )
        yield WordFile(place, part.astype(np.uint8, order="C"), np.zeros(len(part), int), None)


def _stretches(cursor: Cursor, wanted: Wanted) -> Iterator[WordFile]:
    """The rows, each of which must have the shape of the first."""
    rows, shape, first, size = [], None, 0, 0
    for row in rows_in(cursor, wanted):
        pattern = _pattern(row)
        row = row._replace(
            strings=["".join(row.strings)] if wanted.messages else row.strings, text=""
        )
        with cursor.blaming(row.line):
            shape = _check_shape(
                row.strings, shape, f"{cursor.unit} {first}" if cursor.unit else "the first word"
            )
        rows.append(row)
        first, size = first or row.line, size + shape[0] * shape[1] + 2**8
        alike = _alike(cursor, pattern, row.block is not None, shape) if pattern else None
        if alike or size > BITS_A_BATCH:
            yield _as_array(cursor, rows, shape)
            yield from [alike] if alike else []
            rows, size = [], 0
    if rows and shape:
        yield _as_array(cursor, rows, shape)


def _as_array(cursor: Cursor, rows: list[Row], shape: tuple[int, int]) -> WordFile:
    text = "".join(chain.from_iterable(row.strings for row in rows)).encode()
    blocks = None if rows[0].block is None else np.array([row.block for row in rows])
    return WordFile(cursor, _bits(text, shape), np.array([row.line for row in rows]), blocks)


def _bits(text: bytes, shape: tuple[int, int]) -> Words:
    return (np.frombuffer(text, np.uint8) - np.uint8(ord("0"))).reshape(-1, *shape)


def _pattern(row: Row) -> bytes | None:
    """A regular expression for lines of just this row's form, if that is a plain one."""
    start = "" if row.block is None else f"{row.block},"
    if not row.strings or not row.text or not row.text.startswith(start):
        return None
    text, n = row.text[len(start) :], len(row.strings[0])
    number = rf"\d{{1,{len(str(MAX_BLOCK - 1))}}}," if start else ""
    for gap in (" ",) if start else (" ", ",", "\t", ";", ", "):
        for parts in (row.strings, row.strings[0] if n <= _MOST_PARTS else ""):
            if len(parts) <= _MOST_PARTS and text == gap.join(parts):
                word = gap.join(f"[01]{{{len(part)}}}" for part in parts)
                return f"(?:{number}{word}\n)*".encode()
    return None


def _alike(
    cursor: Cursor, pattern: bytes, numbered: bool, shape: tuple[int, int]
) -> WordFile | None:
    """The fast way: all the coming lines that fit the pattern, in one step."""
    piece, at, number = cursor.bulk()
    if not (match := re.compile(pattern).match(piece, at)) or not (text := match[0]):
        return None
    cursor.skip(match.end(), count := text.count(b"\n"))
    blocks = None
    if numbered:
        cells = text.replace(b"\n", b",").split(b",")
        blocks, text = np.array([*map(int, cells[:-1:2])]), b"".join(cells[1::2])
    words = _bits(text.translate(None, _NOT_BITS), shape)
    return WordFile(cursor, words, np.arange(number, number + count), blocks)


def _batched(stretches: Iterable[WordFile]) -> Iterator[WordFile]:
    pending, bits, count = [], 0, 0
    for stretch in stretches:
        if count > 1 and (bits >= BITS_A_BATCH or count >= _WORDS_A_BATCH):
            yield WordFile.joined(pending)
            pending, bits, count = [], 0, 0
        pending.append(stretch)
        bits, count = bits + stretch.words.size, count + len(stretch.words)
    yield WordFile.joined(pending)


def _checked(batches: Iterable[WordFile]) -> Iterator[WordFile]:
    seen = Seen()
    for batch in batches:
        if batch.blocks is not None and (i := seen.first_repeat(batch.blocks)) is not None:
            earlier = int((batch.blocks == batch.blocks[i]).argmax())
            place = batch.place_of(earlier) if earlier < i else "an earlier line"
            raise batch.error(i, f"block {batch.blocks[i]} is already on {place}")
        if isinstance(batch.place, Sheet):
            _check_zeros(batch.place, batch.words.reshape(-1, batch.words.shape[2]))
        yield batch


def _check_zeros(sheet: Sheet, strings: Words) -> None:
    """As numbers, 0011 and 0010 become 11 and 10, and no length gives that away."""
    if strings.shape[1] > 1 and strings[:, 0].all():
        texts = ((string + np.uint8(ord("0"))).tobytes().decode() for string in strings)
        if any(text in sheet.numbers for text in texts):
            raise sheet.error(None, f"every string starts with 1. {DROPPED_ZEROS}")


def _check_limits(h: int, n: int) -> None:
    if h > MAX_STRINGS or n > MAX_STRINGS * MAX_LENGTH:
        raise InputError(f"a word is limited to {MAX_STRINGS} strings")


def _check_shape(strings: list[str], shape: tuple[int, int] | None, first: str) -> tuple[int, int]:
    if not strings or not strings[0]:
        raise InputError("there is no string of 0s and 1s")
    h, n = shape or (len(strings), len(strings[0]))
    _check_limits(h, n)
    if len(strings) != h:
        raise InputError(f"{len(strings)} strings, but {first} has {h}")
    if not shape and len({*map(len, strings)}) > 1:
        hint = "If one of them is a number, add the header block,codeword"
        raise InputError(f"the strings of a word differ in length. {DROPPED_ZEROS}. {hint}")
    for string in strings:
        if len(string) != n:
            hint = f". If {first} names the columns, drop it" if n == 1 else ""
            raise InputError(f"{len(string)} bits, but {first} has {n}. {DROPPED_ZEROS}{hint}")
    return h, n
