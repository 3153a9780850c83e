"""From bytes to numbered lines, whatever editor or spreadsheet saved them."""

import codecs
import re
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path

from ...spec.errors import InputError

MAX_FILE_BYTES = 2**29

Line = tuple[int, str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Invisible marks go; odd spaces and typographic signs become their plain forms.
_PLAIN = str.maketrans(
    {"\ufeff": "", "\u200b": "", "\x1a": "", "−": "-", "“": '"', "”": '"', "‘": "'", "’": "'"}
    | dict.fromkeys("\xa0\u2009\u202f\u3000", " ")
)
_EMPTY = re.compile(r"""[\s,;|"']*|"?sep=.?"?[\s,;]*|```\w*\s*""", re.IGNORECASE)
# A spreadsheet's error values begin with # too, and a row that holds one must not vanish.
_COMMENT = re.compile(r"""\s*"?#(?!(N/A|DIV/0!|[A-Z]+[!?])"?\s*([,;|\t]|$|\d))""")


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def display_name(path: str | Path) -> str:
    return "stdin" if path == "-" else str(path)


def read_bytes(path: str | Path, limit: int = MAX_FILE_BYTES) -> bytes:
    name = display_name(path)
    too_large = InputError(f"{name}: the file is larger than the limit of {limit >> 20} MiB")
    try:
        if path != "-" and Path(path).stat().st_size > limit:
            raise too_large
        with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as stream:
            data = bytearray()
            while len(data) <= limit and (chunk := stream.read(2**22)):
                data += chunk
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}") from None
    if len(data) > limit:
        raise too_large
    return bytes(data)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros and 2 * zeros.count(0) > len(zeros):
            return encoding
    return "utf-8"


@dataclass(frozen=True)
class TextFile:
    name: str
    text: str  # with "\n" for every line end

    @classmethod
    def read(cls, path: str | Path) -> "TextFile":
        data, name = read_bytes(path), display_name(path)
        encoding = _encoding(data)
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            # All data is ASCII, so which legacy code page a comment is in does not matter.
            legacy = "cp1252" if encoding == "utf-8" else encoding
            text = data.removeprefix(codecs.BOM_UTF8).decode(legacy, errors="replace")
        if data.startswith(
            (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")
        ) or "\0" in text.rstrip("\0"):
            raise InputError(
                f"{name}: this is not a text file; save or unpack it as CSV or plain text"
            )
        return cls(
            name,
            text.rstrip("\0").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"),
        )

    def lines(self, comments: bool = False) -> Iterator[Line]:
        """Numbered lines, without blank lines and empty rows, and by default without comments."""
        for number, match in enumerate(re.finditer(r"(?m)^.*$", self.text), 1):
            line = match[0]
            if not line.isascii() or "\x1a" in line:
                line = line.translate(_PLAIN)
            if line[:1] in ("0", "1") or not (
                _EMPTY.fullmatch(line) or (is_comment(line) and not comments)
            ):
                yield number, line

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(f"{self.name}{f', line {line}' if line else ''}: {cause}")
