"""Reads words that are written in brackets, as one list of words or one word after another."""

import logging
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from ....spec.limits import MAX_STRINGS
from ..cursor import Cursor
from ..strings import WRAPPED_LIST
from ..wanted import Row, Wanted
from .brackets import Parser, Statement, Value


def bracketed_rows(cursor: Cursor, wanted: Wanted) -> Iterator[Row]:
    statements = Parser(cursor).statements()
    opening = list(islice(statements, 2))
    if len(opening) == 1 == len(opening[0].values):
        return _lone(cursor, opening[0], wanted)
    return _one_after_another(cursor, chain(opening, statements))


def _lone(cursor: Cursor, statement: Statement, wanted: Wanted) -> Iterator[Row]:
    value = statement.values[0]
    if isinstance(value.content, str):
        if wanted.codebook and statement.first != statement.last:
            cause = "is this one long word, or a matrix with rows of different lengths?"
            raise cursor.error(value.line, f"{cause} Put each word in brackets of its own")
        yield Row(value.line, [value.content])
    elif value.depth == 1 and _is_one_word(cursor, statement, wanted):
        yield Row(value.line, _strings(cursor, value))
    else:
        yield from (Row(word.line, _strings(cursor, word)) for word in value.content)


def _is_one_word(cursor: Cursor, statement: Statement, wanted: Wanted) -> bool:
    """[[0, 1], [1, 0]] may be two words or one of two strings. Only a codebook needs several."""
    value, (number, line) = statement.values[0], statement.first
    if wanted.codebook or not 1 < len(value.content) <= MAX_STRINGS:
        return False
    if wanted.bits is not None:
        return sum(map(len, _strings(cursor, value))) == wanted.bits
    if statement.first != statement.last or re.search(r"[{A-Za-z]|[01]\s*;", line.split("#")[0]):
        return False
    note = f"read as one word of {len(value.content)} strings. For several words, give each a line"
    cursor.note(number, note, logging.WARNING)
    return True


def _one_after_another(cursor: Cursor, statements: Iterable[Statement]) -> Iterator[Row]:
    first = None
    for statement in statements:
        number, values = statement.first[0], statement.values
        first = first or statement
        strings = [string for value in values for string in _strings(cursor, value)]
        spread = statement.first != statement.last or statement.named
        if statement.named != first.named or (len(strings) > 1 and spread):
            raise cursor.error(
                number,
                "of several matrices, is each a word, or a part of the list? Keep one, or put all "
                "the words in one outer bracket",
            )
        commas = {each.last[1].rstrip().endswith(",") for each in (first, statement)}
        if len(first.values) > 1 and len(commas) > 1:
            raise cursor.error(number, WRAPPED_LIST)
        yield Row(number, strings)


def _strings(cursor: Cursor, word: Value) -> list[str]:
    if isinstance(word.content, str):
        return [word.content]
    if len(word.content) == 1:
        return _strings(cursor, word.content[0])
    strings = [_strings(cursor, part) for part in word.content]
    if any(len(part) > 1 for part in strings):
        raise cursor.error(word.line, "these brackets are nested too deeply for a word")
    return [part[0] for part in strings]
