"""A difference from the spec, with all that it takes to meet it again."""

from dataclasses import asdict, dataclass, fields
from typing import Any

import numpy as np

from ...impl.jit import Array
from ...spec.bits import format_bits, format_word, parse_bits, parse_word
from ...spec.errors import InputError
from ...spec.names import code_fields, spec_of, stored_code
from ..documents import Json, field, header
from .batches import USES, Answers, Batch, Call, distinct_rows, spec_answers
from .candidates import Candidate
from .cases import Case, agrees
from .layouts import LAYOUTS

FINDING = "affixcodes-finding"


@dataclass(frozen=True)
class Effort:
    examples: int = 100
    seed: int = 0
    exhaustive: float = 1  # the share of the candidate's `exhaustive_bits` that a check may use


@dataclass(frozen=True)
class Run:
    """The checks of one code, grid or part. The same run asks the same questions."""

    subject: str
    effort: Effort


@dataclass(frozen=True)
class Finding:
    subject: str
    expected: Json
    returned: Json
    case: Case | None = None
    batch: Batch | None = None  # if the case alone does not show it
    row: int = 0
    answers: Answers | None = None  # what was expected of the whole batch
    asked: Json | None = None  # for a part, or for a run that crashed
    run: Run | None = None  # if no case or batch is sure to show it

    def document(self, candidate: str | None) -> Json:
        case = self.case or Case(self.subject)
        subject = {"code": self.subject} if self.asked is not None else code_fields(self.subject)
        asked = {
            "message": None if case.message is None else format_bits(case.message),
            "sent": case.sent and format_word(case.sent),
            "received": None if case.received is None else [list(pair) for pair in case.received],
        }
        context = {
            "asked": self.asked,
            "batch": None if self.batch is None else _batch_fields(self.batch, self.row),
            "run": self.run and {"subject": self.run.subject, **asdict(self.run.effort)},
        }
        answers = {"expected": self.expected, "returned": self.returned}
        kept = {key: value for key, value in context.items() if value}
        return header(FINDING) | subject | {"candidate": candidate} | asked | answers | kept


@dataclass(frozen=True)
class Check:
    exhaustive: bool
    scope: str
    cases: int | None  # None if the check was skipped
    finding: Finding | None = None


def try_case(candidate: Candidate, case: Case) -> Finding | None:
    expected, returned = case.expected(), candidate.answer(case)
    return None if agrees(expected, returned) else Finding(case.code, expected, returned, case)


def try_batch(
    candidate: Candidate, batch: Batch, expected: Answers | None = None, certain: bool = True
) -> Finding | None:
    """Unless `expected` is certain, the spec decides wherever the codec differs from it, and
    `expected` is put right."""
    expected = spec_answers(batch) if expected is None else expected
    found = candidate.answers(batch)
    for row in found.differences(expected):
        returned = found.row(row)
        wanted = expected.row(row) if len(batch) else {"answers": 0}
        if not certain and "fault" not in returned:
            likely = found.codewords[row] if "codeword" in returned else None  # type: ignore
            if agrees(wanted := batch.expected(row, likely), returned):
                expected.put(row, wanted)
                continue
        return Finding(batch.code, wanted, returned, batch=batch, row=row, answers=expected)
    return None


def _batch_fields(batch: Batch, row: int) -> Json:
    first, order = distinct_rows(batch.rows)
    rows = {
        "shape": [*batch.rows.shape[1:]],
        "rows": [batch.rows[i].ravel().tolist() for i in first],
    }
    return {"call": asdict(batch.call), "row": row} | rows | {"order": order.tolist()}


def questions_of(document: Json) -> list[Case | Batch | Run]:
    """What a saved finding asks to be tried, in turn. Its stored answers are not used."""
    questions: list[Case | Batch | Run] = []
    if document.get("batch") is not None:
        questions.append(_batch_of(stored_code(document), field(document, "batch", dict)))
    elif document.get("asked") is None:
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
