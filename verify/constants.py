"""The constants that someone needs to implement a built-in code. docs/implementing.md uses them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..spec.code import Params
from ..spec.components.bch import Bch, BchParams
from ..spec.components.concatenated import ConcatenatedParams
from ..spec.constructions.lanes import LanesParams
from ..spec.constructions.mirror import MirrorParams
from ..spec.constructions.ordered import OrderedParams
from ..spec.constructions.prefix_sums import PrefixSumParams
from ..spec.constructions.syndrome import SyndromeParams
from ..spec.constructions.systematic import SystematicParams
from ..spec.constructions.weighed import WeighedParams
from .documents import Json

# Past these the generator is slow to compute and too long to read. Its roots define it anyway.
_MOST_CHECKS, _MOST_FIELD_DEGREE = 128, 16
_MOST_PRINTED = 32  # entries of a list of points


def constants_of(params: Params) -> Json:
    """One record for each building block that the code uses. A user's code has none."""
    found: Json = {}
    if isinstance(params, OrderedParams):
        found["walk"] = _ordered_walk(params.n, params.k)
    elif isinstance(params, SyndromeParams | SystematicParams):
        found["walk"] = _ordered_walk(params.n1, params.k)
    elif isinstance(params, MirrorParams):
        free, checks = params.component.dimension, params.component.checks
        found["walk"] = _walk(2 * free + 1, 2 * checks + 1, params.walk_bits)
    elif isinstance(params, WeighedParams):
        found["walk"] = _walk(params.walks.length, params.walks.end, params.walks.k)
    elif isinstance(params, LanesParams):
        bits = params.k // (2 * params.h)
        found["lane"] = {"header": params.header, "data": params.component.dimension, "bits": bits}
    if isinstance(params, PrefixSumParams):
        lists = {"alpha": [*params.alpha], "omega": [*params.omega]}
        found["grs"] = {"p": params.p, "checks": 2 * params.t} | lists
    component = getattr(params, "component", None)
    if isinstance(component, ConcatenatedParams):
        columns = [*component.inner_columns]
        found["inner"] = {"distance": component.inner_distance, "columns": columns}
        component = component.outer
    if isinstance(component, BchParams):
        found["bch"] = _bch(component)
    return found


def _walk(length: int, end: int, bits: int) -> Json:
    return {"length": length, "end": end, "zeros": (length - end) // 2, "bits": bits}


def _ordered_walk(n: int, bits: int) -> Json:
    return _walk(n + 1, (n + 1) % 2, bits)


def _bch(code: BchParams) -> Json:
    generator = None
    if code.checks <= _MOST_CHECKS and code.m <= _MOST_FIELD_DEGREE:
        # The generator is the codeword whose message is the single symbol 1.
        generator = [*Bch(replace(code, length=code.checks + 1)).encode([1])]
    return {
        "length": code.length,
        "checks": code.checks,
        "distance": code.distance,
        "field_degree": code.m,
        "field_polynomial": code.field_polynomial,
        "symbol_bits": code.symbol_bits,
        "beta_exponent": (2**code.m - 1) // (2**code.symbol_bits - 1),
        "first_root": code.first_root,
        "generator": generator,
    }


def described(constants: Json) -> dict[str, str]:
    """The same as labelled lines, in the symbols of docs/implementing.md."""
    return dict(_lines(constants))


def _lines(constants: Json) -> Iterator[tuple[str, str]]:
    if walk := constants.get("walk"):
        text = "L = {length} steps, end height E = {end}, Z = {zeros} zeros, K = {bits} bits"
        yield "walk", text.format(**walk)
    if lane := constants.get("lane"):
        text = "a header of {header} bits, then D = {data} data bits that carry K = {bits}"
        yield "lane", text.format(**lane)
    if grs := constants.get("grs"):
        yield "GRS code", "{checks} checks modulo p = {p}".format(**grs)
        yield "points", _listed(grs["alpha"], _MOST_PRINTED)
        yield "multipliers", _listed(grs["omega"], _MOST_PRINTED)
    if bch := constants.get("bch"):
        text = "length N = {length}, r = {checks} checks, distance δ = {distance}, "
        yield "BCH code", (text + "first root α^{first_root}").format(**bch)
        yield "field", "GF(2^{field_degree}) modulo {field_polynomial:#x}, α = x".format(**bch)
        if bch["symbol_bits"] > 1:
            text = "{symbol_bits} bits each; bit i stands for β^i, β = α^{beta_exponent}"
            yield "symbols", text.format(**bch)
        if bch["generator"]:
            yield "generator", f"{_listed(bch['generator'])} (highest power first)"
    if inner := constants.get("inner"):
        yield "inner code", f"distance {inner['distance']}, columns {_listed(inner['columns'])}"


def _listed(values: Sequence[Any], most: int | None = None) -> str:
    if most is not None and len(values) > most:
        return f"{_listed(values[:4])} … {values[-1]} (--json has all {len(values):,})"
    return " ".join(map(str, values))
