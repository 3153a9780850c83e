"""A task is a JSON definition, named by its hash. A record is a task with its result."""

import json
from hashlib import sha256
from typing import Any

from ...spec.errors import InputError
from ..documents import Json, check_header, field, header

RESULT = "affixcodes-result"
DONE, UNDECIDED = "done", "undecided"

# For each kind of task: the type of each field of its definition, and of a finished result.
_BOUND = (int, type(None))
_FIELDS: dict[str, tuple[dict[str, Any], dict[str, Any]]] = {
    "sweep": (
        {"code": str, "model": str},
        dict.fromkeys(("n", "h", "t", "distance_lower", "radius_lower", "decoder_lower"), int)
        | dict.fromkeys(("distance_upper", "radius_upper", "decoder_upper"), _BOUND)
        | {"method": str},
    ),
    "slack": ({"code": str, "errors": int}, {"rows": list}),
    "simulate": (
        {"code": str, "errors": int, "error_kind": str, "trials": int, "seed": int},
        dict.fromkeys(("t", "right", "refused", "wrong"), int),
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
        for key, kind in types.items():
            if key not in part or not isinstance(part[key], kind):
                raise InputError(f"'{key}' is missing, or has the wrong type")
    if task["kind"] == "simulate" and result:
        counts = [result[key] for key in ("right", "refused", "wrong")]
        least = task["trials"] if status == DONE else 1
        if min(counts) < 0 or not max(1, least) <= sum(counts) <= task["trials"]:
            raise InputError("'right', 'refused' and 'wrong' do not add up to the trials")
    return document


def latest(records: list[Json]) -> dict[str, Json]:
    """By id. A retry replaces an undecided record, but nothing replaces a finished one."""
    ordered = sorted(records, key=lambda found: found["status"] == DONE)
    best = {found["id"]: found for found in ordered}
    return {found["id"]: best[found["id"]] for found in records}
