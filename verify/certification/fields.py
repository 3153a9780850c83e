"""Compares the fields stored in a certificate with those that `recheck` derives again.

Every field is compared, because one that nothing checks could say anything.
"""

import json
import re
from collections.abc import Collection
from typing import Any

from ...spec.errors import TooLargeError
from ...spec.verdicts import Verdict
from ..documents import Json
from ..outcome import Outcome
from .documents import TOOLS

# After the +, a build is named by one short word or by commit numbers.
_BUILD = r"[a-z0-9]{0,13}|((g|git|d)?[0-9a-f]+\.?){1,4}(dirty)?"
_VERSION = re.compile(rf"\d+(\.\d+)*((a|b|rc)\d+)?(\.post\d+)?(\.?dev\d+)?(\+({_BUILD}))?", re.A)
_LONGEST_VERSION = 64


class RejectedError(Exception):
    pass


def same(stored: Any, expected: Any) -> bool:
    """Whether two JSON values are equal. Unlike in Python, true is not equal to 1."""
    if isinstance(expected, dict):
        return (
            isinstance(stored, dict)
            and stored.keys() == expected.keys()
            and all(same(stored[key], value) for key, value in expected.items())
        )
    if isinstance(expected, list | tuple):
        return (
            isinstance(stored, list | tuple)
            and len(stored) == len(expected)
            and all(map(same, stored, expected))
        )
    return stored == expected and isinstance(stored, bool) == isinstance(expected, bool)


def only(stored: Json, keys: Collection[str]) -> None:
    if extra := [key for key in stored if key not in keys]:
        raise RejectedError(f"{extra[0][:40]!r} does not belong in this certificate")


def compare(stored: Json, expected: Json) -> None:
    for key, value in expected.items():
        if key not in stored or not same(stored[key], value):
            if key in ("queries", "witness", "parameters"):
                raise RejectedError(f"'{key}' differs from what the stated question gives")
            found, derived = (
                json.dumps(v, ensure_ascii=False)[:200] for v in (stored.get(key), value)
            )
            raise RejectedError(f"'{key}' is {found}, but the stated question gives {derived}")


def check_tools(tools: Any) -> None:
    """Require each entry of `tools` to be a plain version number.

    A recheck cannot tell which versions were really used, but it can refuse any other text there.
    """
    if not isinstance(tools, dict):
        raise RejectedError("'tools' must be an object")
    only(tools, TOOLS)
    for name, text in tools.items():
        if not (
            isinstance(text, str) and len(text) <= _LONGEST_VERSION and _VERSION.fullmatch(text)
        ):
            raise RejectedError(f"'tools' gives no plain version for {name}")


def no_evidence(entry: Json) -> None:
    """Always raises: an undecided certificate leaves nothing to confirm."""
    if any(entry.get(key) for key in ("cases", "witness", "queries", "assumptions")):
        raise RejectedError("the verdict is 'undecided', but the evidence is that of a decision")
    raise TooLargeError("the certificate itself decides nothing")


def decided(outcome: Outcome) -> Outcome:
    if outcome.verdict is Verdict.UNDECIDED:
        raise TooLargeError(outcome.note)
    return outcome
