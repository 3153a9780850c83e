"""Read a saved finding back into the questions that it asks, refusing a malformed one."""

from dataclasses import fields
from typing import Any

import numpy as np

from ....impl.jit import Array
from ....spec.bits import parse_bits, parse_word
from ....spec.errors import InputError
from ....spec.names import spec_of, stored_code
from ...documents import Json, field
from ..cases.batches import USES, Batch, Call
from ..cases.case import Case
from ..cases.layouts import LAYOUTS
from .finding import Effort, Run


def questions_of(document: Json) -> list[Case | Batch | Run]:
    """What a saved finding asks to be tried, in turn. Its stored answers are not used."""
    questions: list[Case | Batch | Run] = []
    has_case = any(document.get(key) is not None for key in ("message", "received"))
    if document.get("batch") is not None:
        questions.append(_batch_of(stored_code(document), field(document, "batch", dict)))
    elif has_case or document.get("run") is None:  # a part or a crash has only its run
        questions.append(_case_of(stored_code(document), document))
    if document.get("run") is not None or not questions:
        questions.append(_run_of(field(document, "run", dict)))
    return questions


def _case_of(code: str, document: Json) -> Case:
    if document.get("received") is None:
        case = Case(code, message=parse_bits(field(document, "message", str)))
    else:
        pairs = field(document, "received", list)
        if not all(isinstance(p, list) and [type(x) for x in p] == [int, int] for p in pairs):
            raise InputError("'received' must be a list of [zeros, ones]")
        sent = parse_word(field(document, "sent", str)) if document.get("sent") else None
        if sent and sent not in spec_of(code):
            raise InputError(f"'sent' is not a codeword of {code}")
        case = Case(code, tuple(map(tuple, pairs)), sent)
    case.expected()  # refuses a message or a composition that does not fit the code
    return case


def _batch_of(code: str, saved: Json) -> Batch:
    spec, shape = spec_of(code), _integers(saved, "shape").tolist()
    order, rows = _integers(saved, "order"), _integers(saved, "rows")
    decodes = np.ndim(shape) == 1 and len(shape) == 2 and shape[0] == spec.n and shape[1] >= 0
    if not decodes and (shape != [spec.k] or ((rows < 0) | (rows > 1)).any()):
        raise InputError(f"the batch holds neither messages nor readouts of {code}")
    if len(rows) and rows.shape[1:] != (np.prod(shape),):
        raise InputError("each of 'rows' must have as many entries as 'shape' says")
    if order.ndim != 1 or ((order < 0) | (order >= len(rows))).any():
        raise InputError("'order' must list positions in 'rows'")
    narrow = rows.astype(np.int32 if decodes else np.uint8)
    rows = (narrow if (narrow == rows).all() else rows).reshape(len(rows), *shape)
    return Batch(code, rows[order], _call_of(field(saved, "call", dict)))


def _integers(saved: Json, key: str) -> Array:
    try:
        array = np.array(field(saved, key, list))
    except ValueError:
        array = None
    if array is None or (array.size and array.dtype.kind != "i"):
        raise InputError(f"'{key}' must be a rectangular list of whole numbers")
    return array.astype(np.int64)


def _call_of(saved: Json) -> Call:
    choices: dict[str, Any] = {
        "batch": (False, True),
        "threads": (None, *range(1, 65)),
        "layout": tuple(LAYOUTS),
        "use": USES,
        "messages": (False, True),
    }
    for key in (f.name for f in fields(Call)):
        if key not in saved or saved[key] not in choices[key] or isinstance(saved[key], float):
            raise InputError(f"the call has no '{key}' that this release knows")
    return Call(**{key: saved[key] for key in choices})


def _run_of(saved: Json) -> Run:
    examples, seed = field(saved, "examples", int), field(saved, "seed", int)
    share = saved.get("exhaustive")
    if (
        not (isinstance(share, int | float) and 0 <= share <= 8 and 0 < examples <= 10**6)
        or seed < 0
    ):
        raise InputError("the run's 'examples', 'seed' or 'exhaustive' is out of range")
    return Run(field(saved, "subject", str), Effort(examples, seed, share))
