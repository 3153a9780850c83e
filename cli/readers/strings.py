"""Recognises the ways to spell a string of bits, and tells such a string from a title."""

import re

from ...spec.errors import InputError
from .tables import ELIDED, NOT_COMPUTED, UNCOMPUTED, is_elided

DROPPED_ZEROS = "A spreadsheet may have dropped leading zeros: format the column as text"
WRAPPED_LIST = (
    "is this a list of words that runs over several lines? Put it in brackets, or each word on a "
    "line of its own"
)

_MADE_A_NUMBER = (
    ". A spreadsheet may have made it a number, of which it keeps only 15 digits: format the "
    "column as text, and enter the words again"
)
_ENOUGH_OF_A_TITLE = 10**4  # characters
_ONE = r"(?:Z\(2\)(?:\^0)?|One\(GF\(2\)\))"  # in GAP
_SPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in [
        (r"\b(?:np|numpy)\.(?:u?int|float|bool|str|bytes)\d*_?\(([^()]*)\)", r"\1"),
        (r"\b(?:np\.True_|True|TRUE|true)\b", "1"),
        (r"\b(?:np\.False_|False|FALSE|false)\b", "0"),
        (rf"\b0 ?\* ?{_ONE}", "0"),
        (rf"(?<=\]) ?\* ?{_ONE}|\b{_ONE} ?\* ?(?=\[)", ""),
        (rf"\b{_ONE}(?!\^)", "1"),
        (r"(?<![\w.])([01]+)(?:\.0*(?:[eE][+-]?0+)?|L)(?![\w.])", r"\1"),
        (r"""\bb(?=['"][01])""", ""),
    ]
]
_DECIMAL_COMMA = re.compile(r",?[01],0+,?")
_LETTER_OR_POINT = re.compile(r"[A-Za-z.]")
PROMPT = r"(?:sage:|gap>|julia>|octave(?::\d+)?>|>{1,3}|(?:In|Out) ?\[\d+\](?://\w+)?(?::=|[:=]))"
NAMING = r"(?:[^\W\d][\w. ]*?\s*(?::=|<-|=|:))"
_COMMAND = re.compile(rf"\s*(?:{PROMPT}[^01]*|{NAMING}\s*|[^\W\doOlI]\s*|(?:%|//)\D*)")
_RUN = re.compile(r"(?<![\w.])[01]+(?![\w.])(?:[\s,;|'\"]+[01]+(?![\w.]))*")


def respelled(text: str) -> str:
    """With 1 for 1.0, True, 1L, Z(2)^0 and np.uint8(1), and so on."""
    if _LETTER_OR_POINT.search(text):
        for pattern, plain in _SPELLINGS:
            text = pattern.sub(plain, text)
    return text


def parse_strings(text: str) -> list[str]:
    """The strings of one word."""
    if not text.strip("01"):
        return [text] if text else []
    decimal_commas, text = "." not in text, respelled(text)
    groups = re.findall(r"[\[({]([^][(){}]*)[\])}]", text)
    if not groups or re.sub(r"""[\[({][^][(){}]*[\])}]|[][(){}\s,;"']""", "", text):
        groups = [text]
    return [string for group in groups for string in _strings(group, decimal_commas)]


def _strings(text: str, decimal_commas: bool) -> list[str]:
    tokens = [token for token in re.split(r"""[\s;|"'`=]+""", text) if token.strip(",")]
    # Between other separators, "1,0" is a number with a decimal comma.
    if decimal_commas and len(tokens) > 1 and all(map(_DECIMAL_COMMA.fullmatch, tokens)):
        tokens = [token.lstrip(",")[0] for token in tokens]
    bits = ",".join(tokens).split(",")
    bits = [token for token in bits if token]
    joined = "".join(bits)
    if joined.strip("01"):
        raise not_bits(next(token for token in bits if token.strip("01")))
    return [joined] if bits and len(joined) == len(bits) else bits


def not_bits(token: str) -> InputError:
    if is_elided(token):
        return InputError(ELIDED)
    if token == UNCOMPUTED:
        return InputError(NOT_COMPUTED)
    scientific = re.fullmatch(r"[\d.]+[eE]\+?\d+", token)
    hint = _MADE_A_NUMBER if scientific else ""
    hint = ". Print the matrix, or save it as CSV" if re.match(r"[A-Za-z_.]+[(=]", token) else hint
    return InputError(f"{token[:40]!r} is not a string of 0s and 1s{hint}")


def is_title(line: str) -> bool:
    """Strict, because a mistyped first codeword must not be skipped in silence."""
    if re.match(r"""[\s"'=\[(]*[01]+(?![2-9])""", line):
        return False
    line = respelled(line[:_ENOUGH_OF_A_TITLE])
    letters = sum(c.isalpha() and c not in "oOlIeE" for c in line)
    return letters >= max(2, line.count("0") + line.count("1")) or bool(_COMMAND.fullmatch(line))


def holds_bits(title: str, n: int) -> bool:
    """Whether a string of length n may hide in it, even one that lacks a bit or is mistyped."""
    title, enough = respelled(title), max(2, n - (n > 4))
    runs = (run.count("0") + run.count("1") for run in _RUN.findall(title))
    first = [*title.split(), ""][0]
    mistyped = len(first) == n > 2 and bool({*first} & {"0", "1"})
    glued = any(len(run) >= max(3, n) for run in re.findall("[01]+", title))
    return mistyped or glued or max(runs, default=0) >= enough
