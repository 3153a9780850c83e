"""One instance of a sweep: its true radius, and that of the proof's decoder."""

from ...spec.error_models import error_model
from ...spec.model import compose, distance
from ...spec.names import get_spec
from ..documents import Json
from ..engines.questions import choose_engine, closest_pair, method_of
from ..engines.witness import confusion
from ..outcome import Budget
from ..targets import size_of
from .decoder_radius import decoder_radius


def sweep_task(code: str, model: str) -> Json:
    return {"kind": "sweep", "code": code, "model": model}


def sweep_instance(task: Json, budget: Budget, shared: None = None) -> tuple[Json, str]:
    """Every figure is a pair of proven bounds; an upper bound of None is unknown, or infinite."""
    code, model = get_spec(task["code"]), error_model(task["model"])
    engine, notes = choose_engine(code, None, for_distance=True), []
    result: Json = {"n": code.n, "h": code.h, "t": code.t, "method": method_of(engine)}
    decoder = decoder_radius(code, model, budget.share(0.3))
    scores = {}
    for name in dict.fromkeys(["size", model.name]):
        if size_of(code) == 1:  # nothing can be confused
            scores[name] = 2 * code.n + 1, None
            continue
        share = budget.share(1 if name == model.name else 0.5)
        lower, pair, note = closest_pair(code, name, engine, share)
        scores[name] = lower, pair
        notes.append(note)
    lower, pair = scores["size"]
    result |= {"distance_lower": lower, "distance_upper": pair and distance(*map(compose, pair))}
    lower, pair = scores[model.name]
    breaking = model.radius(*map(compose, pair)) if pair else None
    result |= {
        "radius_lower": (lower - 1) // 2,
        "radius_upper": None if breaking is None else breaking - 1,
        "witness": pair and confusion(code, pair[0], pair[1], breaking or 0, model),
        "single_codeword": size_of(code) == 1,
    }
    return result | decoder, next(filter(None, notes), "")
