"""Parameter grids: a code name in which a value may be `3..7`, `16..64..16` or `1+2+5`."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import product
from math import inf, prod
from typing import Any

from ...definitions.codes import DefinedParams
from ...definitions.listing import watched
from ...definitions.sources import EmptyCodeError
from ...definitions.time_limit import time_limit
from ...spec.code import Params
from ...spec.errors import InputError, ParameterError, TooLargeError
from ...spec.names import Value, as_name, format_name, parse_value, resolve, split_name
from ..outcome import Budget

MAX_GRID = 10_000


def parse_values(key: str, text: str, family: str | None = None) -> Sequence[Value]:
    values: list[Value] = []
    for part in text.split("+"):
        bounds = [parse_value(key, bound.strip(), family) for bound in part.split("..")]
        numbers = [bound for bound in bounds if isinstance(bound, int)]
        if len(bounds) == 1:
            values += bounds
            continue
        first, last, step = [*numbers, 1, 1, 1][:3]
        if len(numbers) != len(bounds) or len(bounds) > 3 or first > last or step < 1:
            raise InputError(
                f"{key}={part}: a range is first..last or first..last..step, ascending"
            )
        if (last - first) // step + len(values) >= MAX_GRID:
            raise InputError(f"{key}={part}: a grid is limited to {MAX_GRID:,} instances")
        values += range(first, last + 1, step)
    return list(dict.fromkeys(values))


def _tried(params: Params, timeout: float) -> Params:
    """A user's function shows only when it runs that it refuses these keys, or leaves no word.

    One that is not traced is listed here, since its list is what a task is about.
    """
    if isinstance(params, DefinedParams):
        params.words.try_out()
        budget = Budget(timeout)
        with suppress(TooLargeError), watched(lambda *_: budget.check()):
            _ = params.definition
    return params


def expand(grid: Any, timeout: float = inf) -> tuple[list[str], dict[str, str]]:
    """The names of the codes that exist, and the others with the reason."""
    family, texts = split_name(as_name(grid))
    axes = {key: parse_values(key, text, family) for key, text in texts.items()}
    if (size := prod(map(len, axes.values()))) > MAX_GRID:
        raise InputError(f"the grid has {size:,} instances, past the limit of {MAX_GRID:,}")
    names, skipped = [], {}
    for point in product(*axes.values()):
        values = dict(zip(axes, point))
        try:
            with time_limit(timeout):
                names.append(_tried(resolve(family, values), timeout).name)
        except (ParameterError, EmptyCodeError) as error:
            skipped[format_name(family, values)] = str(error)
    return names, skipped
