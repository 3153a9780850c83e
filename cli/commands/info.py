from math import log2
from typing import Any

import click

from ...definitions.codes import DefinedParams
from ...definitions.sources import Members
from ...spec.code import Params
from ...spec.errors import TooLargeError
from ...spec.limits import MAX_GRS_ENCODER_LENGTH
from ...spec.names import parse_name
from .. import options
from ..terminal import print_fields, progress
from ..writing import write_json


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
    from ...definitions.listing import watched
    from ...verify.constants import constants_of, described
    from ...verify.counts import format_count, json_count

    params = parse_name(code)
    if params.definition:
        with progress() as report, watched(lambda *steps: report("listing codewords", *steps)):
            k, size, note = _counts(params)
    else:
        k, size, note = _counts(params)
    bits, unmet = params.h * params.n, params.unmet_printed_conditions()
    rate, redundancy = (None, None) if k is None else (k / bits, bits - k)
    printed, parameters = params.origin not in ("ours", "yours"), params.resolved()
    if as_json:
        shape = {"n": params.n, "h": params.h, "t": params.t}
        figures = {"k": k, "rate": rate, "redundancy": redundancy}
        sizes = {"size": json_count(size), "log2_size": size and log2(size)}
        conditions = {
            "within_printed_conditions": not unmet if printed else None,
            "unmet_conditions": unmet,
        }
        named = {"code": params.name, "origin": params.origin}
        rest = {"parameters": parameters} | ({"note": note} if params.definition else {})
        rest["constants"] = constants_of(params)
        write_json(None, named | shape | figures | sizes | conditions | rest)
        return
    others = {
        key: value
        for key, value in parameters.items()
        if isinstance(value, int) and key not in ("n", "h", "t")
    }
    outside = f"outside them, though the proof holds: it prints {'; '.join(unmet)}"
    unknown = "unknown" if params.definition else f"unknown past n = {MAX_GRS_ENCODER_LENGTH}"
    fields = {
        "code": params.name,
        "from": f"the paper, {params.origin}" if printed else "ours, not the paper's",
        "length n": params.n,
        "strings h": params.h,
        "errors t": params.t,
        "message bits k": unknown if k is None else k,
        "rate": rate,
        "redundancy": redundancy,
        "codewords": size and format_count(size),
        "parameters": ", ".join(f"{key} = {value}" for key, value in others.items()),
        "component": parameters.get("component"),
        "paper's conditions": (outside if unmet else "within them") if printed else None,
    }
    if isinstance(params, DefinedParams):
        fields |= _about_definition(params) | {"note": note}
    print_fields(fields | described(constants_of(params)))


def _counts(params: Params) -> tuple[int | None, int | None, str]:
    """k and the size, as far as they are known; and of a user's code, what stands in the way."""
    if not params.has_encoder:
        words = params.make_source() if params.definition else None
        return None, None, words.what_is_missing if isinstance(words, Members) else ""
    try:
        return params.k, params.size, params.caveat
    except TooLargeError as error:  # an encoder that may give two messages one codeword
        return params.k, None, str(error)


def _about_definition(params: DefinedParams) -> dict[str, Any]:
    structure = params.structure
    found = ["ordered"] * structure.ordered
    found += [f"{c.count} check{'s' * (c.count > 1)} modulo {c.modulus}" for c in structure.checks]
    if fixed := len(structure.fixed):
        found.append(f"{fixed} fixed bit{'s' * (fixed > 1)}")
    return {
        "from": params.made_by.place,
        "errors t": f"{params.t}, as named; `certify` decides whether it holds",
        "structure": ", ".join(found),
        "definition": params.definition,
    }
