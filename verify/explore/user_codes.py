"""Finds the best certified code of a user's construction, for `design` to list."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, islice, takewhile
from typing import Any, NamedTuple

from ...definitions.listing import watched
from ...definitions.sources import MAX_LISTED_STRING_BITS, EmptyCodeError
from ...spec import register
from ...spec.code import Params
from ...spec.errors import ParameterError, TooLargeError
from ...spec.names import name_with, parse_name
from ...spec.verdicts import Verdict
from ..outcome import Budget
from .design import long_codes_carrying

_SECONDS = 60  # for each construction
_SHORTER = 3  # lengths tried below the best, which may have no code or a refuted one
_MOST_MESSAGE_BITS = 4096


class Entry(NamedTuple):
    params: Params | None
    why_none: str = ""


def constructions() -> list[str]:
    """The names of all the constructions that users have defined."""
    return [name for name in register.families if "@" not in name]


def best_certified(name: str, h: int, t: int, n: int | None, bits: int | None) -> Entry:
    """The construction's best code that can be certified for t errors, or why it has none.

    Only the length is varied. The construction's other keys keep their defaults.
    """
    from ..engines.questions import certify

    budget, verdicts, reasons = Budget(_SECONDS), [], []
    try:
        with watched(lambda done, total: budget.check()):
            for params in _candidates(name, h, t, n, bits or 1, reasons):
                outcome = certify(params.name, t, timeout=budget.remaining)
                if outcome.verdict is Verdict.CERTIFIED:
                    return Entry(params)
                verdicts.append(f"{params.name} is {outcome.verdict}")
    except TooLargeError as error:
        reasons.append(str(error))
    return Entry(None, (verdicts or reasons or ["none of its codes meets the need"])[0])


def _candidates(
    name: str, h: int, t: int, n: int | None, bits: int, reasons: list[str]
) -> Iterator[Params]:
    keys = register.families[name].keys
    fixed: dict[str, Any] = {"t": t} | ({"h": h} if "h" in keys else {})

    def codes(key: str, values: range) -> Iterator[Params]:
        for value in values:
            try:
                params = parse_name(name_with(name, fixed | {key: value}))
                if params.h == h and params.k:
                    yield params
            except (ParameterError, EmptyCodeError) as error:
                reasons.append(str(error))

    if register.families[name].encodes:
        if n is None:
            return codes("k", range(bits, bits + _SHORTER + 1))
        fitting = takewhile(
            lambda p: p.n <= n, codes("k", range(1, min(h * n, _MOST_MESSAGE_BITS) + 1))
        )
        return iter([*fitting][: -_SHORTER - 2 : -1])
    if n is None:
        listed = MAX_LISTED_STRING_BITS[True] // h
        short = (p for p in codes("n", range(-(-bits // h), listed + 1)) if p.k >= bits)
        long = long_codes_carrying(bits, listed + 1, partial(codes, "n")) if h == 1 else ()
        return islice(chain(short, long), _SHORTER + 1)
    return codes("n", range(n, max(0, n - _SHORTER - 1), -1))
