"""Write and check the records of a results file.

A task is a JSON object that says what to compute, and its hash is its id. A record is a task
together with its result.
"""

import json
from hashlib import sha256
from typing import Any

from ...spec.arguments import probability, whole
from ...spec.errors import InputError
from ...spec.limits import MAX_TOTAL_BITS
from ...spec.nearest import nearest_model
from ..documents import Json, check_header, field, header

RESULT = "affixcodes-result"
DONE, UNDECIDED = "done", "undecided"
RATES: tuple[str, ...] = ("loss", "spurious", "misread")
OUTCOMES = ("right", "refused", "wrong")

# For each kind of task: the type of each field of the task, and of its finished result.
_BOUND = (int, type(None))
_FIELDS: dict[str, tuple[dict[str, Any], dict[str, Any]]] = {
    "sweep": (
        {"code": str, "model": str},
        dict.fromkeys(("n", "h", "t", "distance_lower", "radius_lower"), int)
        | dict.fromkeys(("distance_upper", "radius_upper"), _BOUND)
        | dict.fromkeys(("decoder_lower", "decoder_upper"), _BOUND)
        | {"method": str},
    ),
    "slack": ({"code": str, "errors": int}, {"rows": list}),
    "simulate": (
        {"code": str, "errors": int, "error_kind": str, "trials": int, "seed": int},
        dict.fromkeys(("t", *OUTCOMES), int),
    ),
    "channel": (
        {"code": str, "trials": int, "seed": int} | dict.fromkeys(RATES, (int, float)),
        dict.fromkeys(("t", "n", "h", "k", *OUTCOMES), int),
    ),
    "shard": ({"words": str, "limit": int, "model": str, "shard": int, "shards": int}, {}),
}


def task_id(task: Json) -> str:
    return sha256(json.dumps(task, sort_keys=True).encode()).hexdigest()[:20]


def record(task: Json, result: Json | None, note: str = "") -> Json:
    """A note says why the task is undecided. Such a task may still have bounds as its result."""
    status = {"status": UNDECIDED if note else DONE, "note": note}
    return header(RESULT) | {"id": task_id(task), "task": task, **status, "result": result}


def check_record(document: Any) -> Json:
    task = field(check_header(document, RESULT), "task", dict)
    if field(task, "kind", str) not in _FIELDS:
        raise InputError(f"this release knows no task of the kind {task['kind'][:40]!r}")
    if field(document, "id", str) != task_id(task):
        raise InputError("the id is not the hash of the task, so one of them was edited")
    field(document, "note", str)
    status, result = field(document, "status", str), document.setdefault("result", None)
    if status not in (DONE, UNDECIDED):
        raise InputError(f"'status' must be {DONE} or {UNDECIDED}")
    has_result = status == DONE or result is not None
    parts = [task, field(document, "result", dict)] if has_result else [task]
    for part, types in zip(parts, _FIELDS[task["kind"]]):
        _check_types(part, types)
    if task["kind"] in ("simulate", "channel"):
        _check_simulation(task, result, task["trials"] if status == DONE else 1)
    return document


def _check_types(part: Json, types: dict[str, Any]) -> None:
    for key, kind in types.items():
        if key not in part or not isinstance(part[key], kind):
            raise InputError(f"'{key}' is missing, or has the wrong type")


def _check_simulation(task: Json, result: Json | None, least: int) -> None:
    for name in RATES:
        probability(task.get(name, 0), f"'{name}'")
    nearest_model(task.get("nearest", "edit"))
    if not result:
        return
    if task["kind"] == "channel":
        for key in ("n", "h", "k"):
            whole(result[key], f"'{key}'", 1, MAX_TOTAL_BITS)
    if "nearest" in task:
        whole(field(result, "gave_up", int), "'gave_up'", most=result["refused"])
        _check_types(field(result, "contract", dict), dict.fromkeys(OUTCOMES, int))
    for part in [result, result["contract"]] if "nearest" in task else [result]:
        counts = [part[key] for key in OUTCOMES]
        if min(counts) < 0 or not max(1, least) <= sum(counts) <= task["trials"]:
            raise InputError("'right', 'refused' and 'wrong' do not add up to the trials")


def latest(records: list[Json]) -> dict[str, Json]:
    """The record that counts for each id.

    A retry replaces an undecided record, but nothing replaces a finished one.
    """
    ordered = sorted(records, key=lambda found: found["status"] == DONE)
    best = {found["id"]: found for found in ordered}
    return {found["id"]: best[found["id"]] for found in records}
