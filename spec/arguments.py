"""Checks callers' numbers, and converts them to Python's own, which do not wrap around."""

from collections.abc import Iterable
from math import inf
from numbers import Real
from operator import index
from typing import Any

from .errors import InputError


def integer(value: Any) -> int:
    """The value of any integer or truth value. Raises `TypeError` for anything else."""
    try:
        return int(index(value))
    except TypeError:
        if getattr(getattr(value, "dtype", None), "kind", "") == "b" and value.shape == ():
            return int(value)  # numpy's truth values have no `__index__`
        raise


def whole(value: Any, name: str, least: int = 0, most: float = inf) -> int:
    try:
        number = integer(value)
    except TypeError:
        raise InputError(f"{name} must be an integer, not {_shown(value)}") from None
    if number < least:
        raise InputError(f"{name} must " + (f"be at least {least}" if least else "not be negative"))
    if number > most:
        raise InputError(f"{name} must be at most {most:,}")
    return number


def seconds(value: Any, name: str = "timeout") -> float:
    """None is no limit."""
    if value is None:
        return inf
    if not isinstance(value, Real) or value != value:
        raise InputError(f"{name} must be a number of seconds or None, not {_shown(value)}")
    return float(value) if value < 10**300 else inf  # type: ignore[operator]


def probability(value: Any, name: str) -> float:
    if not isinstance(value, Real) or not 0 <= value <= 1:  # type: ignore[operator]
        raise InputError(f"{name} must be a probability from 0 to 1, not {_shown(value)}")
    return float(value)


def several(values: Any, name: str) -> list[Any]:
    """One value, or any collection of them."""
    many = isinstance(values, Iterable) and not isinstance(values, str | bytes)
    listed = [*values] if many and getattr(values, "ndim", 1) else [values]
    if not listed:
        raise InputError(f"{name} must hold at least one value")
    return listed


def _shown(value: Any) -> str:
    return repr(value)[:40]
