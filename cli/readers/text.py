"""Decodes a file's bytes into numbered lines, whichever editor or spreadsheet saved them."""

import codecs
import re
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import chain
from math import inf
from pathlib import Path

from ...spec.errors import InputError

MAX_FILE_BYTES = 2**29  # of a file whose contents are kept in memory
MAX_LINE_BYTES = 2**27
_CHUNK_BYTES = 2**20

Line = tuple[int, str]

# zip, old Office, gzip, MATLAB, HDF5, and Python's pickle
_BINARY = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"MATLAB 5", b"\x89HDF", b"\x80\x04")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Invisible marks go; odd spaces and typographic signs become their plain forms.
_PLAIN = str.maketrans(
    {"\ufeff": "", "\u200b": "", "\x1a": "", "−": "-"}
    | dict.fromkeys("“”„‘’", "'")
    | dict.fromkeys("│┃", "|")
    | dict.fromkeys("\xa0\u2009\u202f\u3000", " ")
)
# No program opens a cell with a curly quotation mark, so only a pair in one cell is a quotation.
_CURLY_PAIR = re.compile(r'“([^“”"\t|]*)”')
_EMPTY = re.compile(r"""[\s,;|"']*|"?sep=.?"?[\s,;]*|```\w*\s*""", re.IGNORECASE)
# A spreadsheet's error values begin with # too, and a row that holds one must not vanish.
_COMMENT = re.compile(r"""\s*"?#(?!(N/A|DIV/0!|[A-Z]+[!?])"?\s*([,;|\t]|$|\d))""")


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def display_name(path: str | Path) -> str:
    return "stdin" if path == "-" else str(path)


def chunks_of(path: str | Path, limit: float = inf) -> Iterator[bytes]:
    name, size = display_name(path), 0
    too_large = InputError(f"{name}: the file is larger than the limit of {limit / 2**20:.0f} MiB")
    try:
        if path != "-" and Path(path).stat().st_size > limit:
            raise too_large
        if path == "-" and sys.stdin is None:
            raise InputError("stdin is closed")
        with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                if (size := size + len(chunk)) > limit:
                    raise too_large
                yield chunk
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}") from None


def read_bytes(path: str | Path, limit: int = MAX_FILE_BYTES) -> bytes:
    return b"".join(chunks_of(path, limit))


def encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros and 2 * zeros.count(0) > len(zeros):
            return encoding
    return "utf-8"


def _narrowed(first: bytes, rest: Iterator[bytes]) -> Iterator[bytes]:
    """UTF-16 and UTF-32 become UTF-8."""
    encoding = encoding_of(first)
    if encoding == "utf-8":
        return chain([first.removeprefix(codecs.BOM_UTF8)], rest)
    return map(str.encode, codecs.iterdecode(chain([first], rest), encoding, errors="replace"))


def pieces_of(name: str, chunks: Iterator[bytes], longest: int = MAX_LINE_BYTES) -> Iterator[bytes]:
    """Runs of whole lines, with "\\n" for every line end. The last line may have none."""
    first, open_line, size = next(chunks, b""), [], 0
    if first.startswith(_BINARY):
        raise _no_text(name)
    for chunk in _narrowed(first, chunks):
        # A "\r" at the very end may be the first part of a line end.
        cut = chunk.rfind(b"\n") + 1 or chunk.rstrip(b"\r").rfind(b"\r") + 1
        if cut:
            yield _plain_ends(name, b"".join([*open_line, memoryview(chunk)[:cut]]))
            open_line, size = [], 0
        open_line.append(chunk[cut:])
        if (size := size + len(chunk) - cut) > longest:
            raise InputError(f"{name}: a line is longer than the limit of {longest >> 20} MiB")
    yield _plain_ends(name, b"".join(open_line).rstrip(b"\0"))


def _plain_ends(name: str, piece: bytes) -> bytes:
    if b"\0" in piece:
        raise _no_text(name)
    if b"\r" not in piece:
        return piece
    return piece.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _no_text(name: str) -> InputError:
    return InputError(f"{name}: this is not a text file; save or unpack it as CSV or plain text")


def decoded(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        # All data is ASCII, so which legacy code page a comment is in does not matter.
        return data.decode("cp1252", errors="replace")


def tidied(line: str) -> str:
    """In plain characters; empty if it is a blank line or an empty row."""
    if not line.isascii() or "\x1a" in line:
        line = _CURLY_PAIR.sub(r'"\1"', line).translate(_PLAIN)
    return line if line[:1] in ("0", "1") or not _EMPTY.fullmatch(line) else ""


@dataclass(frozen=True)
class TextFile:
    """A file that is read into memory whole."""

    name: str
    text: str  # with "\n" for every line end

    @classmethod
    def read(cls, path: str | Path) -> "TextFile":
        name = display_name(path)
        pieces = pieces_of(name, chunks_of(path, MAX_FILE_BYTES), MAX_FILE_BYTES)
        return cls(name, "".join(map(decoded, pieces)))

    def lines(self) -> Iterator[Line]:
        """Numbered lines, without blank lines, empty rows and comments."""
        for number, match in enumerate(re.finditer(r"(?m)^.*$", self.text), 1):
            if (line := tidied(match[0])) and not is_comment(line):
                yield number, line

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(f"{self.name}{f', line {line}' if line else ''}: {cause}")
