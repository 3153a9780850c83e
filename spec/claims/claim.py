"""The record of a claim: its statement, its test, the cases to try and the expected verdict."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import product
from typing import Any

from ..bits import format_bits
from ..names import spec_of as spec_of
from ..verdicts import Verdict

Case = dict[str, Any]  # a predicate's arguments, as JSON values
Failure = dict[str, Any] | None  # what a predicate saw go wrong, or None where it holds


class Level(StrEnum):
    QUICK = "quick"
    FULL = "full"


class Origin(StrEnum):
    PAPER = "as printed"
    REPAIR = "our repair"
    OURS = "ours"


@dataclass(frozen=True)
class Cases:
    """A finite scope, to be run through case by case."""

    description: str
    cases: Iterable[Case]
    sampled: bool = False
    extent: str = ""  # the description in a few words


@dataclass(frozen=True)
class Codes:
    """A scope of all pairs of codewords of some codes, which the verifier's engines search."""

    enumerated: tuple[str, ...]
    solved: tuple[str, ...]
    factor: int = 1  # each code is held to this many times its own t

    @property
    def extent(self) -> str:
        codes = [spec_of(name) for name in {*self.enumerated, *self.solved}]
        t, n = max(code.t for code in codes), max(code.n for code in codes)
        return f"{len(codes)} codes, {f't≤{t}, ' if t else ''}n≤{n}"


@dataclass(frozen=True)
class Claim:
    id: str
    statement: str
    on_record: Verdict
    predicate: Callable[..., Failure] | None = None  # None if no finite check decides the claim
    scope: Callable[[Level], Cases | Codes] | None = None
    repair: str | None = None  # the id of the repaired claim, if this one is wrong as printed
    origin: Origin = Origin.PAPER
    stands_for: str = ""  # the asymptotic statement, if the predicate is only a finite stand-in


def by_level(level: Level, quick: Any, full: Any) -> Any:
    return quick if level is Level.QUICK else full


def unless(holds: bool, **seen: Any) -> Failure:
    return None if holds else seen


def all_strings(n: int) -> Iterator[str]:
    return map(format_bits, product((0, 1), repeat=n))


def strings_up_to(quick: int, full: int) -> Callable[[Level], Cases]:
    def scope(level: Level) -> Cases:
        most = by_level(level, quick, full)
        cases = ({"c": c} for n in range(1, most + 1) for c in all_strings(n))
        return Cases(f"all strings of length ≤ {most}", cases)

    return scope
