"""Ask a codec, and record a difference from the spec with all that it takes to meet it again."""

from dataclasses import asdict, dataclass

from ....spec.bits import format_bits, format_word
from ....spec.names import code_fields
from ...documents import Json, header
from ..cases.batches import Answers, Batch, distinct_rows
from ..cases.case import Case, agrees
from ..cases.expected import spec_answer, spec_answers
from ..cases.reach import Reach
from ..codecs.candidate import Candidate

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
    made_from: str | None = None  # the word whose readout was damaged, if it is no codeword
    broken: str | None = None  # the condition of membership that this word breaks
    contrast: tuple[str, ...] | None = None  # of a part's answers, which may be too long to keep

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
            "made_from": self.made_from,
            "broken": self.broken,
            "contrast": self.contrast and [*self.contrast],
            "batch": None if self.batch is None else _batch_fields(self.batch, self.row),
            "run": self.run and {"subject": self.run.subject, **asdict(self.run.effort)},
        }
        answers = {"expected": self.expected, "returned": self.returned}
        kept = {key: value for key, value in context.items() if value or value == {}}
        return header(FINDING) | subject | {"candidate": candidate} | asked | answers | kept


@dataclass(frozen=True)
class Check:
    exhaustive: bool
    scope: str
    cases: int | None  # None if the check was skipped
    finding: Finding | None = None
    reach: Reach | None = None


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
            if agrees(wanted := spec_answer(batch, row, likely), returned):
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
