from math import log2

import click

from ...spec.limits import MAX_GRS_ENCODER_LENGTH
from ...spec.names import parse_name
from .. import options
from ..terminal import print_fields
from ..writing import write_json


@click.command("info")
@click.argument("code")
@options.as_json
def command(code: str, as_json: bool) -> None:
    """A code's length, message bits and conditions.

    \b
    Examples:
      affixcodes info mirror:n=255,t=4
      affixcodes info syndrome:n1=512,n2=511,t=11 --json
    """
    from ...verify.counts import format_count, json_count

    params = parse_name(code)
    k, size = (params.k, params.size) if params.has_encoder else (None, None)
    bits, ours = params.h * params.n, params.origin == "ours"
    unmet = params.unmet_printed_conditions()
    rate, redundancy = (None, None) if k is None else (k / bits, bits - k)
    parameters = params.resolved()
    if as_json:
        shape = {
            "code": params.name,
            "origin": params.origin,
            "n": params.n,
            "h": params.h,
            "t": params.t,
        }
        figures = {"k": k, "rate": rate, "redundancy": redundancy}
        sizes = {"size": json_count(size), "log2_size": size and log2(size)}
        conditions = {
            "within_printed_conditions": None if ours else not unmet,
            "unmet_conditions": unmet,
        }
        write_json(None, shape | figures | sizes | conditions | {"parameters": parameters})
        return
    others = {
        key: value
        for key, value in parameters.items()
        if isinstance(value, int) and key not in ("n", "h", "t")
    }
    outside = f"outside them, though the proof holds: it prints {'; '.join(unmet)}"
    print_fields(
        {
            "code": params.name,
            "from": "ours, not the paper's" if ours else f"the paper, {params.origin}",
            "length n": params.n,
            "strings h": params.h,
            "errors t": params.t,
            "message bits k": f"unknown past n = {MAX_GRS_ENCODER_LENGTH}" if k is None else k,
            "rate": rate,
            "redundancy": redundancy,
            "codewords": size and format_count(size),
            "parameters": ", ".join(f"{key} = {value}" for key, value in others.items()),
            "component": parameters.get("component"),
            "paper's conditions": None if ours else outside if unmet else "within them",
        }
    )
