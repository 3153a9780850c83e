"""However a codec is called, it must give the same answers.

One mixed batch, with refused words among good ones, goes through every kind of call.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....impl import ABSENT
from ....impl.jit import Array
from ....spec.errors import Reason
from ..cases.aiming import splits
from ..cases.batches import REASONS, THREAD_BLOCK_BITS, Answers, Batch, Call
from ..cases.case import spec_answer, spec_answers
from ..codecs.candidate import Methods
from ..findings.finding import try_batch
from .sampler import Found, Sampler

_BRIEF = 2  # examples, at which a code is called in one way only
_MIXED_WORK = 2**9  # for each example
_USER_BATCH_BITS = 2**10  # for each example


def other_calls(sampler: Sampler) -> int:
    return _Calls(sampler).check() if sampler.examples > _BRIEF else 0


class _Calls:
    def __init__(self, sampler: Sampler) -> None:
        self.sampler, self.spec, self.rng = sampler, sampler.spec, sampler.rng
        self.arrays, self.cases = sampler.candidate.takes_arrays, 0

    def check(self) -> int:
        offer, known = self.sampler.offer, self.sampler.known
        count = min(max(self.sampler.examples * _MIXED_WORK // self.sampler.work, 3), 23)
        if offer.encode.main and known.messages is not None:
            rows = self.rng.integers(len(known.words), size=count)
            batch = Batch(self.spec.name, known.messages[rows], Call())
            self._every_way(batch, Answers.of_codewords(known.words[rows]), offer.encode)
        if offer.decode.main:
            batch, expected = self._mixed(count)
            self._every_way(batch, expected, offer.decode)
            if self.arrays:
                for odd in self._odd_batches(batch, expected):
                    self._compare(*odd)
        return self.cases

    def _mixed(self, count: int) -> tuple[Batch, Answers]:
        """In turn: the whole budget, past it, no error, and past it in the other way."""
        sampler, budget = self.sampler, 2 * self.spec.t
        errors, erasures = splits(budget, count, self.rng)
        errors[1::4], errors[2::4], erasures[2::4] = errors[1::4] + 1, 0, 0
        erasures[3::4] += 1 + self.rng.integers(budget + 1, size=len(erasures[3::4]))
        batch, expected = sampler.transmit(sampler.known, errors, erasures, self.rng.random() < 0.5)
        sampler.compare(batch, expected, sampler.offer.decode)  # puts `expected` right
        return batch, expected

    def _every_way(self, batch: Batch, expected: Answers, methods: Methods) -> None:
        others = list(methods.others)
        if self.sampler.work * len(batch) > 4 * self.sampler.examples * _MIXED_WORK:
            # Long words get the first few calls, and one more.
            others = others[:3] + [others[i] for i in self.rng.permutation(len(others))[:1]]
        for call in others:
            order = self.rng.permutation(len(batch))
            self._compare(replace(batch.take(order), call=call), expected.take(order))
        for call in (call for call in methods.main if call.batch):
            for count, varied in self._long_batches(call, methods):
                order = self.rng.integers(len(batch), size=count)
                order[-1:] = 0  # a good word, or a last row that is dropped might pass for refused
                self._compare(replace(batch.take(order), call=varied), expected.take(order))

    def _long_batches(self, call: Call, methods: Methods) -> Iterator[tuple[int, Call]]:
        """Batches of several blocks, with a last block that is whole, short, or a single row."""
        rng, sampler = self.rng, self.sampler
        if not self.arrays:
            # Even shares, among up to 4 threads or among 8, leave a row over.
            most = min(sampler.examples * _USER_BATCH_BITS // sampler.bits, 1100) // 24 * 24 + 5
            counts = [1, 2, *(2**j + 1 for j in range(2, 11, 4) if 2**j < most), most]
            threaded = [other for other in methods.others if other.threads != 1]
            yield from ((count, call) for count in counts)
            yield from ((most, other) for other in threaded)
            return
        yield from ((count, call) for count in (0, 1))
        step = max(1, THREAD_BLOCK_BITS // sampler.bits)
        # With many errors or very short words, a block is dear: other codes must do.
        if sampler.examples < 50 or sampler.work > 3 * sampler.bits or sampler.bits < 24:
            return
        blocks, last = rng.choice([1, 1, 1, 2, 2, 3, 4, 8]), rng.choice([1, step, step // 3 + 1])
        threads = [None, 1, 2, 2, 3, 4, 7][rng.integers(7)]
        yield int(min(blocks, 2**22 // sampler.bits) * step + last), replace(call, threads=threads)
        if step >= 32:
            yield step // 8, replace(call, use="shared")

    def _compare(self, batch: Batch, expected: Answers) -> None:
        if not batch.call.messages and expected.messages is not None:
            expected = self._without_messages(batch, expected)
        if finding := try_batch(self.sampler.candidate, batch, expected):
            raise Found(finding)
        self.cases += len(batch)

    def _without_messages(self, batch: Batch, expected: Answers) -> Answers:
        bare = replace(expected, messages=None)
        for row in np.flatnonzero(expected.status == REASONS.index(Reason.NO_MESSAGE)).tolist():
            bare.put(row, spec_answer(batch, row))
        return bare

    def _odd_batches(self, batch: Batch, expected: Answers) -> Iterator[tuple[Batch, Answers]]:
        """Masses that no composition has, among good words; and sizes without room for 2h."""
        for dtype in (np.int32, np.int64):
            rows = np.arange(len(batch))
            spoilt, refused = batch.rows.astype(dtype), expected.take(rows)
            for row in self.rng.permutation(rows)[: (len(rows) + 1) // 2]:
                self._spoil(spoilt[row])
                refused.put(row, {"refused": Reason.INVALID_READOUT})
            yield replace(batch, rows=spoilt), refused
        if 2 * self.spec.t < self.spec.n:
            narrow = batch.rows[:2, :, : self.rng.integers(2 * self.spec.h)]
            status = np.full(2, REASONS.index(Reason.TOO_MANY_ERASURES), np.int8)
            yield replace(batch, rows=narrow, sent=None), Answers(status)
        if self.sampler.spec_work <= self.sampler.examples * 2**3:
            doubtful = self.sampler.doubtful(6)
            doubtful = replace(doubtful, call=Call(messages=False))
            yield doubtful, spec_answers(doubtful)

    def _spoil(self, readout: Array) -> None:
        rng, (n, width) = self.rng, readout.shape
        j, slot = rng.choice([0, n - 1, rng.integers(n)]), rng.integers(width)
        values = [j + 2, j + 2, ABSENT - 1, 2**31 - 1, -(2**31)]
        if readout.dtype == np.int64:  # right but for the bits that an int32 would lose
            values = [int(readout[j, slot]) + sign * 2**32 for sign in (1, -1)] + values[1:3]
        readout[j, slot] = rng.choice(values)
