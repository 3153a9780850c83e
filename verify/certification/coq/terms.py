"""Writes Python values as Coq terms, and reads Coq's answers back."""

import json
import re
from collections.abc import Iterable
from typing import Any

from .toolchain import CoqError

_PUNCTUATION = {"[::": "[", "(": "[", ")": "]", ";": ",", "Some": "", "None": "null"}


def listed(items: Iterable[str]) -> str:
    return f"[:: {'; '.join(items)}]".replace("[:: ]", "[::]")


def bits(c: Iterable[int]) -> str:
    return listed(("false", "true")[bit] for bit in c)


def word(strings: Iterable[Iterable[int]]) -> str:
    return listed(map(bits, strings))


def numbers(x: Iterable[int]) -> str:
    return listed(map(str, x))


def readout(Y: Iterable[Iterable[int]]) -> str:
    return listed(map(numbers, Y))


def pairs(symbols: Iterable[int]) -> list[tuple[int, int]]:
    """Coq has the symbol 2a + b of GF(4) as (a, b)."""
    return [divmod(symbol, 2) for symbol in symbols]


def gf4(symbols: Iterable[int]) -> str:
    return listed(f"({a == 1}, {b == 1})".lower() for a, b in pairs(symbols))


def canonical(value: Any) -> str:
    """As JSON, where truth values are bits, tuples are lists, and `None` is Coq's."""
    return json.dumps(value).replace("true", "1").replace("false", "0")


def evaluated(printed: str) -> list[str]:
    """The results of a script's `Eval` commands, in canonical form."""
    found = []
    for value in re.findall(r"(?ms)^ *= (.*?)^ *: ", printed):
        text = re.sub(r"\[::|[();]|Some|None", lambda match: _PUNCTUATION[match[0]], value)
        try:
            found.append(canonical(json.loads(text)))
        except ValueError:
            raise CoqError(f"a definition does not compute: {value[:80]}") from None
    return found
