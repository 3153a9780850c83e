"""Codebooks and messages: one word a line, typed as 0110, 0 1 1 0 or [0, 1, 1, 0]."""

import logging
import re
from dataclasses import dataclass
from itertools import islice, pairwise
from pathlib import Path

import numpy as np

from ...spec.errors import InputError
from ...spec.limits import MAX_LENGTH, MAX_STRINGS
from ...verify.targets import Codebook, Words, first_repeat
from .readouts import MAX_BLOCK
from .tables import Header, whole_number, without_comment
from .text import TextFile

_COLUMNS = ("codeword", "codewords", "message", "messages", "word", "string", "bits")
_MOST_TITLE_LINES = 50
_DROPPED_ZEROS = "A spreadsheet may have dropped leading zeros: format the column as text"


@dataclass(frozen=True)
class WordFile:
    words: Words  # (words, h, n)
    lines: list[int]
    blocks: list[int] | None


def read_codebook(path: str | Path) -> Codebook:
    """The distinct codewords of a file."""
    file = TextFile.read(path)
    found = parse_words(file)
    if len(found.words) == 1 < found.words.shape[1]:
        strings = found.words.shape[1]
        cause = f"this is a single codeword of {strings} strings. Put each codeword on its own line"
        raise file.error(found.lines[0], cause)
    try:
        return Codebook(found.words, file.name)
    except InputError:  # only now is it worth sorting again, to name the lines
        if (repeat := first_repeat(found.words)) is None:
            raise
        earlier, later = (found.lines[i] for i in repeat)
        raise file.error(later, f"this repeats the codeword of line {earlier}") from None


def read_messages(path: str | Path) -> Words:
    """One row of bits for each message. The parts of a line are joined."""
    return parse_messages(TextFile.read(path)).words[:, 0]


def parse_messages(file: TextFile) -> WordFile:
    return parse_words(file, ("message", "messages", *_COLUMNS), joined=True)


def parse_strings(text: str) -> list[str]:
    """The strings of one word."""
    if not text.strip("01"):
        return [text] if text else []
    groups = re.findall(r"[\[(]([^\[\]()]*)[\])]", text)
    if not groups or re.sub(r"""[\[(][^\[\]()]*[\])]|[\[\]()\s,;"']""", "", text):
        groups = [text]
    return [string for group in groups for string in _strings(group)]


def _strings(text: str) -> list[str]:
    tokens = [token for token in re.split(r"""[\s;|"'=]+""", text) if token.strip(",")]
    # Between other separators, "1,0" is a number with a decimal comma.
    if len(tokens) > 1 and all(re.fullmatch(r",?[01],0+,?", token) for token in tokens):
        tokens = [token.lstrip(",")[0] for token in tokens]
    tokens = [part for token in tokens for part in token.split(",") if part]
    bits = [re.sub(r"(?<=[01])\.0+([eE]\+0+)?$", "", token) for token in tokens]
    for token in bits:
        if token.strip("01"):
            scientific = re.fullmatch(r"[\d.]+[eE]\+?\d+", token)
            hint = ". A spreadsheet may have made it a number" if scientific else ""
            raise InputError(f"{token[:40]!r} is not a string of 0s and 1s{hint}")
    return ["".join(bits)] if bits and all(len(token) == 1 for token in bits) else bits


def _is_title(line: str) -> bool:
    """Strict, because a mistyped first codeword must not be skipped in silence."""
    letters = sum(c.isalpha() and c not in "oOlIeE" for c in line)
    starts_with_bits = re.match(r"""[\s"'=\[(]*[01]+(?![2-9])""", line)
    return letters >= max(2, line.count("0") + line.count("1")) and not starts_with_bits


def parse_words(
    file: TextFile, columns: tuple[str, ...] = _COLUMNS, joined: bool = False
) -> WordFile:
    start, header = _find_header(file, columns)
    titles, texts, lines, blocks, shape = [], [], [], [], (0, 0)
    for number, line in header.rows(file, start, [*columns, "block"]) if header else file.lines():
        if not texts and not header and _is_title(line):
            titles.append((number, line))
            continue
        try:
            strings, block = _row(line, header, columns)
            strings = ["".join(strings)] if joined else strings
            shape = _check_shape(strings, shape, lines[0] if lines else number)
        except InputError as error:
            raise file.error(number, str(error)) from None
        texts.append("".join(strings))
        lines.append(number)
        blocks.append(block)
    if not texts:
        raise file.error(None, "the file is empty: no line is a string of 0s and 1s")
    for number, title in titles:
        _accept_title(file, number, title, shape[1])
    first_use: dict[int | None, int] = {}
    for number, block in zip(lines, blocks) if blocks[0] is not None else ():
        if first_use.setdefault(block, number) != number:
            raise file.error(number, f"block {block} is already on line {first_use[block]}")
    bits = np.frombuffer("".join(texts).encode(), np.uint8) - np.uint8(ord("0"))
    return WordFile(bits.reshape(-1, *shape), lines, None if blocks[0] is None else blocks)


def _accept_title(file: TextFile, number: int, title: str, n: int) -> None:
    first = title.split()[0]
    if (len(first) == n > 2 and {*first} & {"0", "1"}) or re.search(f"[01]{{{max(3, n)}}}", title):
        raise file.error(number, "is this a title or a word? Start a title with #")
    logging.getLogger("affixcodes").info(f"{file.name}, line {number}: read as a title")


def _find_header(file: TextFile, columns: tuple[str, ...]) -> tuple[int, Header | None]:
    """The last of the opening lines that names a column of words, and has the next line's shape.

    So a title may hold the word "codewords" too.
    """
    found: tuple[int, Header | None] = 0, None
    for (number, line), (_, below) in pairwise(islice(file.lines(), _MOST_TITLE_LINES)):
        if not _is_title(line) or (found[1] and re.search("[01]{2}", line)):
            break
        if header := Header.find(line, [[name] for name in columns]):
            if header.delimiter == " ":
                fits = len(re.findall(r'"[^"]*"|\[.*\]|\S+', without_comment(below))) == len(
                    header.names
                )
            else:
                fits = len(header.names) == 1 or bool({header.delimiter, '"'} & {*below})
            found = (number, header) if fits else found
    return found


def _row(
    line: str, header: Header | None, columns: tuple[str, ...]
) -> tuple[list[str], int | None]:
    if header is None or len(header.names) == 1:
        return parse_strings(without_comment(line).strip()), None
    cells = header.cells(line)
    word = next(i for name in columns if (i := header.index(name)) is not None)
    block = header.index("block")
    number = None if block is None else whole_number("block", cells[block], MAX_BLOCK)
    return parse_strings(cells[word]), number


def _check_shape(strings: list[str], shape: tuple[int, int], first: int) -> tuple[int, int]:
    if not strings or not strings[0]:
        raise InputError("there is no string of 0s and 1s")
    h, n = shape if shape[0] else (len(strings), len(strings[0]))
    if h > MAX_STRINGS or n > MAX_STRINGS * MAX_LENGTH:
        raise InputError(f"a word is limited to {MAX_STRINGS} strings")
    if len(strings) != h:
        raise InputError(f"{len(strings)} strings, but line {first} has {h}")
    if not shape[0] and len({*map(len, strings)}) > 1:
        hint = "If one of them is a number, add the header block,codeword"
        raise InputError(f"the strings of a word differ in length. {_DROPPED_ZEROS}. {hint}")
    for string in strings:
        if len(string) != n:
            raise InputError(f"{len(string)} bits, but line {first} has {n}. {_DROPPED_ZEROS}")
    return h, n
