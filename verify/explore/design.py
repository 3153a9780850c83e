"""Finds each family's best code for a given length or number of message bits."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import log2
from typing import Any

from ...spec.code import Params
from ...spec.errors import ParameterError
from ...spec.limits import (
    MAX_DERIVED_ENCODER_LENGTH,
    MAX_GRS_ENCODER_LENGTH,
    MAX_LANES_LENGTH,
    MAX_LENGTH,
    MAX_RANKED_LENGTH,
    MAX_WEIGHED_STRINGS,
)
from ...spec.names import Value, is_built_in, resolve
from ..documents import Json
from .optimum.bounds import upper_bound

_FIRST_STEADY_GRS_LENGTH = 128  # for t = 2, many shorter lengths have no encoder
_LENGTHS_WITHOUT_A_CODE = 32  # in a row, after which no longer one is tried


@dataclass(frozen=True)
class Series:
    """The codes of one family for given h and t, as one parameter grows."""

    label: str
    family: str
    key: str
    most: int
    fixed: dict[str, Any]
    stretch: int = 1  # the length is at least this many times the parameter

    def at(self, value: int) -> Params | None:
        return _resolved(self.family, ((self.key, value), *self.fixed.items()))

    def longest(self, n: int) -> Params | None:
        """The most message bits within length n.

        A longer code can carry fewer bits where its field or its prime grows, so the longest
        code before each of the last few such steps is a candidate too.
        """
        candidates: list[Params] = []
        top = self._last(min(n // self.stretch, self.most), lambda params: params.n <= n)
        while (params := self.at(top)) and len(candidates) < (8 if self.family == "grs" else 3):
            if candidates and params.h * params.n < candidates[0].k:
                break
            candidates.append(params)
            field = _field(params)
            top = self._last(top - 1, lambda other, field=field: _field(other) < field)
        return max(candidates, key=lambda params: (params.k, -params.n), default=None)

    def shortest(self, bits: int) -> Params | None:
        """The least length that carries this many bits."""

        def enough(n: int) -> bool:
            return (params := self.longest(n)) is not None and params.k >= bits

        low = high = max(1, bits // self.fixed.get("h", 1))
        step = 4
        while not enough(high):
            if high >= (MAX_LENGTH if self.key != "n" else self.most):
                return None
            low, high, step = high + 1, high + step, 4 * step
        return self.longest(low + bisect_left(range(low, high), True, key=enough))

    def _last(self, most: int, fits: Callable[[Params], bool]) -> int:
        """The greatest value up to `most` whose code exists and fits, or 0.

        Just after a field grows there may be no code, so a gap does not end the search.
        """

        def too_long(value: int) -> bool:
            return (params := self.at(value)) is not None and not fits(params)

        top, back = bisect_left(range(1, most + 1), True, key=too_long), 0
        patience = 20_000 // (1 + self.fixed.get("t", 0))  # each try costs about t
        while back < top and not self.at(top - back):
            back += 1 if back < patience else 1 + back // 8
        if back >= top:
            return 0
        above = range(top - back + 1, top + 1)
        return top - back + bisect_left(above, True, key=lambda v: too_long(v) or not self.at(v))


@lru_cache(maxsize=256)
def _resolved(family: str, values: tuple[tuple[str, Value], ...]) -> Params | None:
    try:
        return resolve(family, dict(values))
    except ParameterError:
        return None


def _field(params: Params) -> tuple[int, ...]:
    if params.family == "grs":  # its size is erratic, so every length is a step
        return (params.n,)
    component = getattr(params, "component", None)
    degree = getattr(getattr(component, "outer", component), "m", 0)
    return degree, getattr(params, "p", 0).bit_length()


def series(h: int, t: int) -> list[Series]:
    """A family that must correct at least one error takes part at t = 1."""
    some = {"t": max(t, 1)}
    many = {"h": h, "t": t} if t else {"h": h}
    good = {"component": "concatenated"}
    if h > 1:
        can_weigh = is_built_in("weighed") and (h == 2 or (t == 0 and h <= MAX_WEIGHED_STRINGS))
        return [
            *[Series("weighed", "weighed", "n", MAX_RANKED_LENGTH, many)] * can_weigh,
            Series("lanes", "lanes", "n", MAX_LANES_LENGTH, many),
            Series("interleaved", "interleaved", "k", MAX_LENGTH, many, h + 1),
            *[
                Series(
                    "interleaved (concatenated)", "interleaved", "k", MAX_LENGTH, many | good, h + 1
                )
            ]
            * (t > 0),
        ]
    return [
        *[Series("ordered", "ordered", "n", MAX_RANKED_LENGTH, {})] * (t == 0),
        Series("grs", "grs", "n", MAX_GRS_ENCODER_LENGTH, some),
        Series("unary", "unary", "n1", 1408, some),
        Series("syndrome", "syndrome", "n1", MAX_RANKED_LENGTH, some),
        Series("systematic", "systematic", "n1", MAX_RANKED_LENGTH, some),
        Series("systematic (concatenated)", "systematic", "n1", MAX_RANKED_LENGTH, some | good),
        Series("mirror", "mirror", "n", MAX_RANKED_LENGTH, {"t": t}),
    ]


def _derived_grs(t: int, n: int | None, bits: int) -> Params | None:
    """Past its list, each length of `grs` takes a while to derive, so only a few are tried."""

    def codes(lengths: range) -> Iterator[Params]:
        found = (_resolved("grs", (("n", length), ("t", t))) for length in lengths)
        return (params for params in found if params and params.has_encoder)

    if n is None:
        first = MAX_GRS_ENCODER_LENGTH + 1 if t == 1 else _FIRST_STEADY_GRS_LENGTH
        return next(long_codes_carrying(bits, first, codes), None)
    n = min(n, MAX_DERIVED_ENCODER_LENGTH)
    return next(codes(range(n, n + 1)), None)


def long_codes_carrying(
    bits: int, first: int, codes: Callable[[range], Iterator[Params]]
) -> Iterator[Params]:
    """Codes with so many message bits and a derived encoder, from the length `first` on.

    Where a code lacks b bits, the next b − 1 lengths are passed over. One of those could do only if
    each added bit of length brought more than one bit of message.
    """
    n = max(bits, first)
    while n <= MAX_DERIVED_ENCODER_LENGTH:
        if (params := next(codes(range(n, n + _LENGTHS_WITHOUT_A_CODE)), None)) is None:
            return
        if params.k >= bits:
            yield params
        n = params.n + max(1, bits - params.k)


def design_records(
    h: int, t: int, n: int | None, bits: int | None, user_codes: Mapping[str, Params | None]
) -> tuple[list[Json], list[str]]:
    """Each family's best code, and the names of the families that have none.

    The codes come best first: by most bits within length n, or by least length for `bits`.
    """
    best = {s.label: s.longest(n) if n else s.shortest(bits or 1) for s in series(h, t)}
    if h == 1 and (n or not best["grs"]):
        options = filter(None, (best["grs"], _derived_grs(max(t, 1), n, bits or 1)))
        best["grs"] = max(options, key=lambda params: params.k, default=None)
    best |= user_codes
    found = {label: params for label, params in best.items() if params and params.k}
    ranked = sorted(found.values(), key=lambda params: (-params.k, params.n)[:: 1 if n else -1])
    records = [_record(params, n or params.n, t) for params in ranked]
    return records, [label for label in best if label not in found]


def _record(params: Params, n: int, t: int) -> Json:
    bounded = params.n <= MAX_RANKED_LENGTH  # past that, the bound takes too long
    gap = log2(upper_bound(n, t, params.h)) - params.k if bounded else None
    shape = {"code": params.name, "n": params.n, "h": params.h, "t": params.t, "k": params.k}
    bits = params.h * params.n
    figures = {"rate": params.k / bits, "redundancy": bits - params.k, "gap": gap and round(gap, 1)}
    return shape | figures | {"origin": params.origin}
