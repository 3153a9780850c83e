"""Measures one code of a sweep: its distance, its true radius and its decoder radius.

The true radius is the most errors under which no two codewords can give the same readout. The
decoder radius is the most errors that the decoder in the proof always corrects.
"""

from contextlib import suppress

from ...definitions.codes import DefinedParams
from ...definitions.listing import watched
from ...spec.code import AnyCode
from ...spec.error_models import error_model
from ...spec.errors import InputError, TooLargeError
from ...spec.model import compose, distance
from ...spec.names import code_fields, get_spec, stored_code
from ..counts import json_count
from ..documents import Json
from ..engines.engine import Bounds, Proof
from ..engines.questions import ENUMERATION, closest_pair, has_one_word
from ..engines.table import Z3, engine_named
from ..engines.witness import confusion
from ..outcome import Budget
from ..sizes import measured_size, size_fields
from ..targets import size_of
from .decoder_radius import decoder_radius

_LEAST_SECONDS_TO_COUNT = 2
_NO_DECODER = {"decoder_lower": None, "decoder_upper": None, "decoder_witness": None}


def sweep_task(code: str, model: str, engine: str | None = None) -> Json:
    """The default engine is not named, so that any release's record of the task resumes."""
    chosen = engine_named(engine)
    task = {"kind": "sweep", **code_fields(code), "model": model}
    return task | {"engine": chosen.name} if chosen else task


def sweep_instance(task: Json, budget: Budget, shared: None = None) -> tuple[Json, str]:
    """Every figure is a pair of proven bounds; an upper bound of None is unknown, or infinite."""
    code, model = get_spec(stored_code(task)), error_model(task["model"])
    # A user's construction has no proof, and so no proof's decoder.
    decoder = _NO_DECODER if code.params.definition else decoder_radius(code, model, _brief(budget))
    found, notes = {}, []
    for name in dict.fromkeys(["size", model.name]):
        share = budget.share(1 if name == model.name else 0.5)
        found[name], note = _bounds(code, name, task.get("engine"), share)
        notes.append(note)
    lower, pair, proof = found["size"]
    result: Json = {"n": code.n, "h": code.h, "t": code.t, "method": proof.method}
    result |= {"distance_lower": lower, "distance_upper": pair and distance(*map(compose, pair))}
    lower, pair, _ = found[model.name]
    breaking = model.radius(*map(compose, pair)) if pair else None
    assumed = (claim for bounds in found.values() for claim in bounds.proof.assumptions)
    result |= {
        "radius_lower": (lower - 1) // 2,
        "radius_upper": None if breaking is None else breaking - 1,
        "witness": pair and confusion(code, pair[0], pair[1], breaking or 0, model),
        **_size_and_bits(code, budget),
        "single_codeword": has_one_word(code),
        **({"caveat": code.params.caveat} if code.params.caveat else {}),
        "assumptions": list(dict.fromkeys(assumed)),
    }
    return result | decoder, next(filter(None, notes), "")


def _size_and_bits(code: AnyCode, budget: Budget) -> Json:
    """A user's long code is counted in the time that its bounds have left."""
    params, size = code.params, size_of(code)
    if size is not None or not isinstance(params, DefinedParams):
        return {"k": None if size is None else code.k, "codewords": json_count(size)}
    found: Json = {"k": None, "codewords": None}
    counting = Budget(max(budget.remaining, _LEAST_SECONDS_TO_COUNT))
    with suppress(TooLargeError), watched(lambda *_: counting.check()):
        found["k"] = code.k if params.has_encoder else None
        measured = measured_size(params)
        found |= {"codewords": json_count(measured and measured.exact), **size_fields(measured)}
    return found


def _brief(budget: Budget) -> Budget:
    """On a long code the spec's decoder would take any time that it is given."""
    return Budget(min(0.3 * budget.remaining, max(10, 0.1 * budget.remaining), 600), budget.report)


def _bounds(code: AnyCode, model: str, engine: str | None, budget: Budget) -> tuple[Bounds, str]:
    if size_of(code) == 1:  # nothing can be confused
        return Bounds(2 * code.n + 1, None, Proof(ENUMERATION)), ""
    try:
        return closest_pair(code, model, engine, budget, radius_only=model != "size")
    except InputError:
        if has_one_word(code):  # of a long user's code, only the solver finds that out
            return Bounds(2 * code.n + 1, None, Proof(Z3.method)), ""
        raise
