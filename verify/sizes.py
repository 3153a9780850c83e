"""Finds the number of codewords of any code, or bounds on it, and writes it as text and JSON."""

from contextlib import suppress
from itertools import groupby
from math import log2
from operator import itemgetter
from typing import Any

import numpy as np

from ..definitions.counting.constraints import Check, Constraints, constraints, height_bounds
from ..definitions.counting.sizes import Coset, Size, measure
from ..definitions.sources import Members
from ..impl.jit import Array
from ..spec.code import Params
from ..spec.constructions.grs import GrsParams
from ..spec.errors import OutOfReachError
from ..spec.limits import MAX_DERIVED_ENCODER_LENGTH
from .counts import format_count, json_count
from .engines.codewords.check_matrices import bit_columns, matrix_of

_MOST_CHANGES_SHOWN = 16
_NEGLIGIBLE_PERCENT = 0.1


def measured_size(params: Params) -> Size | None:
    """None if nothing is known. A code without a list or a formula may take seconds to count."""
    words = params.make_source()
    if params.is_counted:
        larger = words.analysis.larger_coset() if isinstance(words, Members) else None
        return Size(params.size, params.size, largest_coset=larger)
    with suppress(OutOfReachError):
        if isinstance(words, Members):
            if not words.analysis.size.upper:
                raise words.empty()
            return words.analysis.size
        if isinstance(params, GrsParams):
            return _size_of_grs(params)
    return None


def _size_of_grs(params: GrsParams) -> Size | None:
    n, (checks,) = params.n, params.structure.checks
    if n > MAX_DERIVED_ENCODER_LENGTH or checks.count * log2(params.p) > n:
        return None
    size = measure(grs_constraints(params))
    return size._replace(lower=max(1, size.lower))  # the string of zeros is a codeword


def grs_columns(params: Params) -> Array:
    """Row i is what a 1 at position i adds to the checks of a `grs` code."""
    (checks,) = params.structure.checks
    return bit_columns(checks, matrix_of(checks), 1, params.n)[0].astype(np.int64)


def grs_constraints(params: Params) -> Constraints:
    n, p = params.n, params.structure.checks[0].modulus
    on_bits = [Check(row, 0, p, (1, l)) for l, row in enumerate(grs_columns(params).T, 1)]
    return constraints(1, n, height_bounds(n, [0] * n), on_bits)


def size_fields(size: Size | None) -> dict[str, Any]:
    """The JSON fields for a size. `log2_size` is given only if the size is exact."""
    if size is None or size.exact is not None:
        return {"log2_size": size and log2(size.lower)}
    figures = {"lower": size.lower, "upper": size.upper, "estimate": size.estimate}
    logarithms = {f"log2_size_{key}": log2(x) if x else None for key, x in figures.items()}
    return {"log2_size": None, **logarithms, "why_not_counted": size.why_inexact}


def coset_fields(coset: Coset) -> dict[str, Any]:
    changes = [change._asdict() for change in coset.changes]
    return {"size": json_count(coset.size), "log2_size": log2(coset.size), "changes": changes}


def describe_size(size: Size) -> str:
    if size.exact is not None:
        return format_count(size.exact)
    proven = f"at least {format_count(size.lower)} and " * (size.lower > 0)
    estimate = f"; about {format_count(size.estimate)} (an estimate)" if size.estimate else ""
    return f"{proven}at most {format_count(size.upper)} (proven){estimate}"


def describe_coset(coset: Coset, size: int, with_conditions: bool) -> str:
    """How much larger it is, and which checks to change. A built-in code has no conditions."""
    names = []
    for (condition, amount), group in groupby(
        coset.changes[:_MOST_CHANGES_SHOWN], itemgetter(0, 2)
    ):
        checks = [str(change.check) for change in group if change.check]
        within = [f"check{'s' * (len(checks) > 1)} {', '.join(checks)}"] * bool(checks)
        names.append(
            f"{amount} to the right-hand side of "
            + " of ".join(within + [f"condition {condition}"] * with_conditions)
        )
    changes = ", and ".join(names)
    more = ", … (--json has all)" * (len(coset.changes) > _MOST_CHANGES_SHOWN)
    percent = 100 * (coset.size - size) / size
    gain = f"{percent:.1f}% more words, {format_count(coset.size)} in all"
    if percent < _NEGLIGIBLE_PERCENT:
        gain = f"a negligible gain, under {_NEGLIGIBLE_PERCENT}% more words"
    return f"Other constants would give {gain}. To get that code, add {changes}{more}."
