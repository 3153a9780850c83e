"""`affixcodes info` describes a code's size, structure and constants."""

from math import log2
from typing import TYPE_CHECKING, Any

import click

from ...spec.code import Params
from ...spec.errors import ParameterError, TooLargeError
from ...spec.names import parse_name
from .. import options
from ..terminal import print_fields, progress
from ..writing import write_json

if TYPE_CHECKING:
    from ...definitions.codes import DefinedParams
    from ...definitions.counting.sizes import Size


@click.command("info")
@click.argument("code")
@options.as_json
def command(code: str, as_json: bool) -> None:
    """A code's length, message bits, conditions and constants.

    \b
    Examples:
      affixcodes info mirror:n=255,t=4
      affixcodes info syndrome:n1=512,n2=511,t=11 --json
    """
    from ...definitions.codes import DefinedParams
    from ...definitions.listing import watched
    from ...verify.constants import constants_of, described
    from ...verify.counts import json_count
    from ...verify.sizes import coset_fields, describe_coset, describe_size, size_fields

    params = parse_name(code)
    with progress() as report, watched(lambda *steps: report("counting codewords", *steps)):
        k, size, note = _counts(params)
    exact, coset = size and size.exact, size and size.largest_coset
    is_user_code = isinstance(params, DefinedParams)
    bits, unmet = params.h * params.n, params.unmet_printed_conditions()
    rate, redundancy = (None, None) if k is None else (k / bits, bits - k)
    printed, parameters = params.origin not in ("ours", "yours"), params.resolved()
    if as_json:
        shape = {"n": params.n, "h": params.h, "t": params.t}
        figures = {"k": k, "rate": rate, "redundancy": redundancy}
        sizes = {"size": json_count(exact), **size_fields(size)}
        if exact and not params.is_counted:
            sizes["size_in_full"] = str(exact)
        if coset:
            sizes["larger_coset"] = coset_fields(coset)
        conditions = {
            "within_printed_conditions": not unmet if printed else None,
            "unmet_conditions": unmet,
        }
        named = {"code": params.name, "origin": params.origin}
        rest = {"parameters": parameters} | ({"note": note} if note or is_user_code else {})
        rest["constants"] = constants_of(params)
        write_json(None, named | shape | figures | sizes | conditions | rest)
        return
    others = {
        key: value
        for key, value in parameters.items()
        if isinstance(value, int) and key not in ("n", "h", "t")
    }
    outside = f"outside them, though the proof holds: it prints {'; '.join(unmet)}"
    fields = {
        "code": params.name,
        "from": f"the paper, {params.origin}" if printed else "ours, not the paper's",
        "length n": params.n,
        "strings h": params.h,
        "errors t": params.t,
        "message bits k": "unknown" if k is None else k,
        "rate": rate,
        "redundancy": _redundancies(params, k, exact),
        "unused": _unused_bits(params, k, exact),
        "codewords": size and describe_size(size),
        "not counted": f"because {size.why_inexact}" if size and size.exact is None else None,
        "larger coset": describe_coset(coset, exact, is_user_code) if coset and exact else None,
        "parameters": ", ".join(f"{key} = {value}" for key, value in others.items()),
        "component": parameters.get("component"),
        "paper's conditions": (outside if unmet else "within them") if printed else None,
    }
    if isinstance(params, DefinedParams):
        fields |= _about_definition(params)
    print_fields(fields | {"note": note} | described(constants_of(params)))


def _redundancies(params: Params, k: int | None, size: int | None) -> str:
    """An encoder uses only 2^k of the codewords, so it may spend more bits than the code does."""
    bits, length = params.h * params.n, "n" if params.h == 1 else "h·n"
    parts = [] if k is None else [f"{length} − k = {bits - k} for the encoder"]
    if size:
        figure = f"{length} − log₂(codewords) = {bits - log2(size):.2f}"
        parts.append(f"{figure} for the code, as in `report`")
    return "; ".join(parts)


def _unused_bits(params: Params, k: int | None, size: int | None) -> str | None:
    """A derived encoder can fall far short of the code, above all at short lengths."""
    if k is None or not size or params.has_direct_encoder or size.bit_length() - 1 <= k + 1:
        return None
    return (
        f"{size.bit_length() - 1} message bits would fit. The encoder, which is derived from the "
        "conditions, reserves bits to solve the checks and to meet the bounds."
    )


def _counts(params: Params) -> tuple[int | None, "Size | None", str]:
    """k and the size, as far as they are known, and what stands in the way."""
    from ...definitions.codes import DefinedParams
    from ...verify.sizes import measured_size

    try:
        size, note = measured_size(params), params.caveat
    except TooLargeError as error:  # an encoder that may give two messages one codeword
        size, note = None, str(error)
    if isinstance(params, DefinedParams) and not (size and size.lower):
        from ...verify.engines.smt.definitions import refuse_if_empty

        refuse_if_empty(params)
    try:
        return params.k, size, note
    except ParameterError as error:  # there is no encoder
        return None, size, str(error)


def _about_definition(params: "DefinedParams") -> dict[str, Any]:
    structure = params.structure
    found = ["ordered"] * structure.ordered + ["ordered in reverse"] * structure.reverse_ordered
    found += [f"{c.count} check{'s' * (c.count > 1)} modulo {c.modulus}" for c in structure.checks]
    if fixed := len(structure.fixed):
        found.append(f"{fixed} fixed bit{'s' * (fixed > 1)}")
    return {
        "from": params.made_by.place,
        "errors t": f"{params.t}, as named; `certify` decides whether it holds",
        "structure": ", ".join(found),
        "definition": params.definition,
    }
