"""Checks with errors aimed at a code: within its budget, just past it, and near its codewords.

Within the budget, the right answer is the message that was sent. Just past it, the likely answer
is a refusal. So the slow spec is asked only where a codec says something else, and about samples.
"""

import numpy as np

from ....impl import ABSENT
from ....spec.code import AnyCode
from ..cases.aiming import Damaged, single_changes, splits
from ..cases.batches import Answers, Batch, Call, readouts_of
from ..findings.finding import Finding
from .sampler import SPEC_BITS, Found, Pool, Sampler

_MOST_SINGLE_CHANGES = 2**13  # of one readout


def has_few_single_changes(spec: AnyCode) -> bool:
    return (2 * spec.h + 1) * spec.n * (spec.n + 3) // 2 <= _MOST_SINGLE_CHANGES


def encodings(sampler: Sampler) -> int:
    assert sampler.known.messages is not None
    batch = Batch(sampler.spec.name, sampler.known.messages, Call())
    return sampler.compare(batch, Answers.of_codewords(sampler.known.words), sampler.offer.encode)


def within_budget(sampler: Sampler) -> int:
    """Mostly the whole budget, in every split; sometimes less."""
    for number, count in enumerate(sampler.blocks(sampler.aimed_count)):
        errors, erasures = splits(2 * sampler.spec.t, count, sampler.rng)
        fewer = np.arange(count) >= max(count * 7 // 8, sampler.spec.t + 1)
        errors[fewer], erasures[fewer] = sampler.rng.integers(np.stack([errors, erasures]) + 1)[
            :, fewer
        ]
        pool = sampler.fresh_pool(max(2, count // 16))
        batch, expected = sampler.transmit(pool, errors, erasures, extra_slot=number % 4 == 0)
        _compare_to_messages(sampler, pool, batch, expected)
    return sampler.aimed_count


def _compare_to_messages(sampler: Sampler, pool: Pool, batch: Batch, expected: Answers) -> None:
    sent = expected.take(np.arange(len(batch))) if pool is not sampler.known else None
    sampler.compare(batch, expected, sampler.offer.decode)
    # Where the spec sides with the decoder against the message sent, the encoder is wrong.
    if sent and sent.messages is not None and (rows := expected.differences(sent)):
        sampler.compare(
            Batch(batch.code, sent.messages[rows[:1]], Call()), None, sampler.offer.encode
        )
        assert pool.messages is not None
        sampler.compare(Batch(batch.code, pool.messages, Call()), None, sampler.offer.encode)
        fault = {"fault": "encoded a message wrongly, but not on a second try"}
        raise Found(Finding(batch.code, sent.row(rows[0]), fault, asked={}))


def past_budget(sampler: Sampler) -> int:
    total = max(2, sampler.aimed_count // 8 if sampler.spec.t else sampler.aimed_count)
    for number, count in enumerate(sampler.blocks(total)):
        errors, erasures = sampler.past_splits(count)
        batch, expected = sampler.transmit(sampler.known, errors, erasures, number % 2 == 0)
        sampler.compare(batch, expected, sampler.offer.decode)
    return total


def every_single_change(sampler: Sampler) -> int:
    """Of readouts that spend the whole budget; at t = 0, of error-free ones."""
    if not (has_few_single_changes(sampler.spec) and sampler.exhaustive):
        return 0
    total, allowed = 0, sampler.afforded(sampler.candidate.sampled_bits, sampler.bits, 200)
    errors, erasures = splits(2 * sampler.spec.t, sampler.examples // 2 + 1, sampler.rng)
    bases, expected = sampler.transmit(sampler.known, errors, erasures, extra_slot=True)
    for i in range(len(bases)):
        total += sampler.compare(*_changes_of(sampler, bases, expected, i), sampler.offer.decode)
        if total > allowed // 2:
            break
    return total


def _changes_of(sampler: Sampler, bases: Batch, expected: Answers, i: int) -> tuple[Batch, Answers]:
    assert bases.sent is not None
    readouts = single_changes(bases.rows[i])
    messages = None if expected.messages is None else expected.messages[i, None]
    pool = Pool(messages, bases.sent[i, None], readouts_of(bases.sent[i, None]))
    ascending = np.sort(readouts, axis=2)
    erased = (ascending[:, :, 0] != ABSENT) | (ascending[:, :, 1] == ABSENT)
    bad = erased | (ascending[:, :, 1:] != pool.clean).any(axis=2)
    damaged = Damaged(readouts, bad, (bad & ~erased).sum(axis=1), erased.sum(axis=1))
    return sampler.predict(pool, np.zeros(len(readouts), int), damaged)


def nearly_codewords(sampler: Sampler) -> int:
    """Judged by the spec alone, with some readouts just past the budget."""
    count = sampler.afforded(SPEC_BITS, sampler.spec_work, 1)
    return count and sampler.compare(sampler.doubtful(count), None, sampler.offer.decode)
