"""The spec's answers to the rows of a batch."""

from ....impl.jit import Array
from ....spec.names import spec_of
from ...documents import Json
from . import case
from .batches import Answers, Batch, distinct_rows, pairs_in, readout_in, word_in
from .case import Case


def spec_answer(batch: Batch, row: int, likely: Array | None = None) -> Json:
    """The spec's answer to one row. It comes sooner if `likely`, or the word sent, is right."""
    if not batch.decodes:
        return case.spec_encoding(batch.code, tuple(batch.rows[row].tolist()))
    if likely is None and batch.sent is not None:
        likely = batch.sent[row]
    word = None if likely is None else word_in(likely)
    return case.spec_decoding(batch.code, readout_in(batch.rows[row]), word, batch.call.messages)


def spec_answers(batch: Batch) -> Answers:
    first, order = distinct_rows(batch.rows)
    return Answers.gathered(batch.code, [spec_answer(batch, row) for row in first]).take(order)


def case_in(batch: Batch, row: int) -> Case | None:
    """One row alone; None if it holds a mass that no composition has."""
    if not batch.decodes:
        return Case(batch.code, message=tuple(batch.rows[row].tolist()))
    pairs = pairs_in(batch.rows[row], batch.call.layout)
    if (pairs < 0).any():
        return None
    sent = None if batch.sent is None else word_in(batch.sent[row])
    known = sent is not None and sent in spec_of(batch.code)
    return Case(batch.code, tuple(map(tuple, pairs.tolist())), sent if known else None)
