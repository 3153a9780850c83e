"""Every failure that the package expects, under one base class."""

from collections.abc import Iterable
from difflib import get_close_matches
from enum import StrEnum
from typing import Any


class AffixError(Exception):
    """Base class of all expected failures."""


class InputError(AffixError, ValueError):
    """An argument or a file is malformed, or past a stated limit."""


class ParameterError(InputError):
    """No code has this name or these parameters."""


class NoSeedError(InputError):
    """`weighed` has no codeword for a message. Callers catch it as `InputError`."""

    def __str__(self) -> str:
        return (
            f"no seed gives string {self.args[0]} of a message its weight and keeps the word "
            "forced. Change a bit of the message, or use lanes, which takes every message"
        )


class TooLargeError(AffixError):
    """The question is well formed, but this method cannot finish it."""


class OutOfTimeError(TooLargeError):
    """The work was cut off by its time-out, so more time would take it further. Not public."""


class StructureError(TooLargeError):
    """A code is not what an engine was told that it is, so that engine can give no verdict on it.

    For example, a codeword breaks a check that the code states. This class is not public.
    Callers catch it as `TooLargeError`, since the question stays undecided in both cases.
    """


class Reason(StrEnum):
    """Why a readout is refused. All but `GAVE_UP` follow from the code and the readout."""

    TOO_MANY_ERASURES = "too-many-erasures"
    NO_CODEWORD = "no-codeword"
    NO_MESSAGE = "no-message"
    INVALID_READOUT = "invalid-readout"
    AMBIGUOUS = "ambiguous"
    GAVE_UP = "gave-up"

    @property
    def explanation(self) -> str:
        return {
            Reason.TOO_MANY_ERASURES: "more than 2t sizes do not hold exactly 2h compositions",
            Reason.NO_CODEWORD: "no codeword is within the budget 2e + f ≤ 2t of this readout",
            Reason.NO_MESSAGE: "this is a codeword, but no message encodes to it",
            Reason.INVALID_READOUT: "a mass is negative, or larger than its size",
            Reason.AMBIGUOUS: "several codewords fit this readout equally well",
            Reason.GAVE_UP: "the bounded search could not show which codeword is nearest",
        }[self]


class DecodingError(AffixError):
    """A readout is refused; `reason` says why."""

    def __init__(self, reason: Reason) -> None:
        super().__init__(reason)
        self.reason = Reason(reason)

    def __str__(self) -> str:
        return f"{self.reason}: {self.reason.explanation}"


class AmbiguousError(DecodingError):
    """Several codewords are nearest, each with this many `errors`.

    `candidates` holds two or more of them in ascending order; all of them, if `complete`.
    """

    def __init__(self, candidates: Any, errors: int, complete: bool = True) -> None:
        super().__init__(Reason.AMBIGUOUS)
        self.candidates, self.errors, self.complete = candidates, errors, complete

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.candidates, self.errors, self.complete)


def one_of(kind: str, name: Any, known: Iterable[str]) -> str:
    if not isinstance(name, str) or name not in known:
        raise InputError(unknown_name(kind, str(name), known))
    return name


def unknown_name(kind: str, name: str, known: Iterable[str]) -> str:
    """The message for a mistyped name, with the likely meaning or else all the choices."""
    choices = list(known)
    close = get_close_matches(name.lower(), choices, n=1)
    hint = f"Did you mean '{close[0]}'?" if close else f"Choose from: {', '.join(choices)}."
    return f"unknown {kind} {name[:60]!r}. {hint}"


class OutOfReachError(TooLargeError):
    """A count or an encoder cannot be derived for this code, however much time there is."""
