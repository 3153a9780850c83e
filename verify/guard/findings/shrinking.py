"""Make a finding as plain as it can be while it still fails on a codec that is newly built."""

from collections.abc import Iterator
from dataclasses import fields
from dataclasses import replace as changed
from itertools import islice

import numpy as np

from ....impl.jit import Array
from ....spec.bits import format_word
from ....spec.model import Readout, compose, compositions, differing_sizes, readout_of, replace
from ....spec.names import spec_of
from ....spec.patterns import NEAR
from ...outcome import Budget
from ..cases.batches import Batch, Call, word_in
from ..cases.case import Case
from ..cases.expected import case_in
from ..codecs.candidate import Candidate
from .finding import Finding, try_batch, try_case

TRIES = 3  # a race does not show every time
_MOST_PIECES = 16


def shrink(finding: Finding, candidate: Candidate, budget: Budget) -> Finding:
    """One case if that is enough, and else as little of its batch as will do.

    Only a single case is sure to fail again, so all others keep their run.
    """
    if finding.batch is None:
        return finding
    if alone := _alone(finding, candidate):
        return _with_origin(_shrink_case(alone, candidate, budget), finding)
    smaller = _shrink_batch(finding, candidate, budget)
    if smaller is None:  # it needs the calls that came before its batch, too
        return _with_origin(
            changed(finding, case=_case(finding), batch=None, answers=None), finding
        )
    smaller = changed(smaller, broken=finding.broken)
    if smaller.batch is not finding.batch and (alone := _alone(smaller, candidate)):
        return _with_origin(_shrink_case(alone, candidate, budget), smaller)
    return _with_origin(changed(smaller, case=_case(smaller), run=finding.run), smaller)


def _with_origin(finding: Finding, first: Finding) -> Finding:
    """A case names only a codeword as sent, so any other word is noted beside it."""
    batch, case, origin = first.batch, finding.case, None
    if case and not case.sent and batch is not None and batch.sent is not None:
        origin = format_word(word_in(batch.sent[first.row]))
    return changed(finding, made_from=origin, broken=first.broken)


def _case(finding: Finding) -> Case | None:
    batch = finding.batch
    return case_in(batch, finding.row) if batch is not None and finding.row < len(batch) else None


def _alone(finding: Finding, candidate: Candidate) -> Finding | None:
    candidate.reset()
    case = _case(finding)
    return case and try_case(candidate, case)


def _shrink_case(finding: Finding, candidate: Candidate, budget: Budget) -> Finding:
    while finding.case:
        for case in _plainer(finding.case):
            if budget.spent:
                return finding
            candidate.reset()
            if smaller := try_case(candidate, case):
                finding = smaller
                break
        else:
            break
    return finding


def _shrink_batch(finding: Finding, candidate: Candidate, budget: Budget) -> Finding | None:
    """None if not even the whole batch fails again."""

    def attempt(rows: Array, call: Call) -> Finding | None:
        assert finding.batch is not None and finding.answers is not None
        candidate.reset()
        batch = changed(finding.batch.take(rows), call=call)
        return try_batch(candidate, batch, finding.answers.take(rows), certain=False)

    assert finding.batch is not None
    if not any(attempt(np.arange(len(finding.batch)), finding.batch.call) for _ in range(TRIES)):
        return None
    while not budget.spent:
        assert finding.batch is not None
        options = _smaller_batches(finding.batch, finding.row)
        smaller = next(filter(None, (attempt(*o) for o in options if not budget.spent)), None)
        if smaller is None:
            break
        finding = smaller
    return finding


def _smaller_batches(batch: Batch, row: int) -> Iterator[tuple[Array, Call]]:
    """Each has fewer rows, or as many but all alike, or a plainer call."""
    rows, call = np.arange(len(batch)), batch.call
    for kept in (rows[row : row + 1], rows[max(row - 1, 0) : row + 1], rows[: row + 1]):
        if len(kept) < len(rows):
            yield kept, call
    for key in (f.name for f in fields(Call) if f.name not in ("batch", "messages")):
        if (plainer := changed(call, **{key: getattr(Call(), key)})) != call:
            yield rows, plainer
    pieces = 2
    while pieces <= min(2 * len(rows) - 2, _MOST_PIECES):
        for piece in np.array_split(rows, min(pieces, len(rows))):
            yield np.delete(rows, piece), call
        pieces *= 2
    if row < len(rows) and (batch.rows != batch.rows[row]).any():
        yield np.full(len(rows), row), call


def _plainer(case: Case) -> Iterator[Case]:
    """Each is strictly plainer: a lower message, sorted, fewer bad sizes, or a milder one."""
    spec = spec_of(case.code)
    if case.received is None:
        bits, width = case.message or (), len(case.message or ())
        while width:
            for i in range(0, len(bits), width):
                if any(bits[i : i + width]):
                    cleared = (0,) * len(bits[i : i + width])
                    yield changed(case, message=bits[:i] + cleared + bits[i + width :])
            width //= 2
        return
    Y = readout_of(case.received, spec.n)

    def with_readout(Z: Readout) -> Case:
        return changed(case, received=tuple(compositions(Z)))

    if with_readout(Y) != case:
        yield with_readout(Y)
    if case.sent is None:
        return
    X = compose(case.sent)
    plainest = spec.encode((0,) * spec.k) if spec.params.has_encoder else case.sent
    bad = differing_sizes(X, Y)
    for restored in _pieces(bad):
        sizes = {*restored}
        yield with_readout(tuple(X[j] if j + 1 in sizes else Y[j] for j in range(spec.n)))
    if case.sent != plainest:
        yield changed(with_readout(_moved(X, Y, compose(plainest))), sent=plainest)
    for size in bad:
        mild = NEAR.at(size, X[size - 1])
        if Y[size - 1] not in mild:
            yield from (with_readout(replace(Y, size, masses)) for masses in mild)
        if len(crowd := Y[size - 1]) > 2 * spec.h + 1:
            counts = (len(crowd) - (len(crowd) >> i) for i in range(1, len(crowd).bit_length()))
            yield from (with_readout(replace(Y, size, crowd[:count])) for count in counts)


def _pieces(sizes: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """Halves, quarters and so on, and then single sizes; of each length only the first few."""
    length = len(sizes) // 2
    while length > 1:
        yield from islice((sizes[i : i + length] for i in range(0, len(sizes), length)), 4)
        length //= 2
    yield from ((size,) for size in sizes[:_MOST_PIECES])


def _moved(X: Readout, Y: Readout, onto: Readout) -> Readout:
    """The errors that turn X into Y, applied to another multiset."""
    return tuple(
        tuple(sorted((z + y - x) % (size + 1) for x, y, z in zip(X_j, Y_j, Z_j)))
        if len(Y_j) == len(X_j)
        else Y_j
        for size, (X_j, Y_j, Z_j) in enumerate(zip(X, Y, onto), 1)
    )
