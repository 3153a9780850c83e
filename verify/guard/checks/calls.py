"""However a codec is called, it must give the same answers.

One mixed batch, with refused words among good ones, goes through every kind of call.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product
from typing import Any

import numpy as np

from ....spec.errors import Reason
from ..cases.aiming import splits
from ..cases.batches import REASONS, THREAD_BLOCK_BITS, USES, Answers, Batch, Call
from ..cases.expected import spec_answer, spec_answers
from ..cases.layouts import LAYOUTS
from ..cases.reach import Dimension
from ..codecs.candidate import Methods
from ..findings.finding import try_batch
from .sampler import Found, Sampler

_BRIEF = 2  # examples, at which a code is called in one way only
_MIXED_WORK = 2**9  # for each example
_USER_BATCH_BITS = 2**10  # for each example
_COMBINED_CALLS = 8  # for each code

OPTIONS: dict[str, Sequence[Any]] = {
    "batch": (True, False),
    "threads": (1, None, 3),
    "layout": tuple(LAYOUTS),
    "use": USES,
    "messages": (True, False),
}


def _is_possible(call: Call) -> bool:
    """A repeated call writes into its own input, and only a batch takes `threads`."""
    return (call.layout, call.use) != ("read-only", "repeated") and (
        call.batch or call.threads == 1
    )


def _pairs_in(call: Call) -> Iterator[tuple[Any, ...]]:
    return combinations(((key, getattr(call, key)) for key in OPTIONS), 2)


def pairs_of_options() -> set[tuple[Any, ...]]:
    calls = (Call(**dict(zip(OPTIONS, values))) for values in product(*OPTIONS.values()))
    return {pair for call in filter(_is_possible, calls) for pair in _pairs_in(call)}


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
        if offer.encode.main and offer.decode.main and known.messages is not None:
            self._in_alternation()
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
        elif self.arrays:
            others += [self._combined(methods.main[0], batch) for _ in range(_COMBINED_CALLS)]
        for call in others:
            order = self.rng.permutation(len(batch))
            self._compare(replace(batch.take(order), call=call), expected.take(order))
        for call in (call for call in methods.main if call.batch):
            for count, varied in self._long_batches(call, methods, batch):
                order = self.rng.integers(len(batch), size=count)
                order[-1:] = 0  # a good word, or a last row that is dropped might pass for refused
                self._compare(replace(batch.take(order), call=varied), expected.take(order))

    def _combined(self, main: Call, batch: Batch, /, **fixed: Any) -> Call:
        """Every option drawn on its own, so that a few hundred calls hold all their pairs."""
        while True:
            drawn = {
                key: values[int(self.rng.integers(len(values)))] for key, values in OPTIONS.items()
            }
            drawn["messages"] = main.messages and (drawn["messages"] or not batch.decodes)
            if _is_possible(call := Call(**drawn | fixed)):
                return call

    def _in_alternation(self) -> None:
        """Encoding and decoding by turns, so that neither can leave the other a dirty buffer."""
        sampler, known = self.sampler, self.sampler.known
        assert known.messages is not None
        count = min(sampler.examples * _MIXED_WORK // sampler.work, sampler.examples, 8)
        batch, expected = self._mixed(max(count, 1))
        for row, pick in enumerate(self.rng.integers(len(known.words), size=(count, 1))):
            one = np.array([row])
            self.cases += sampler.compare(batch.take(one), expected.take(one), sampler.offer.decode)
            message = Batch(batch.code, known.messages[pick], Call())
            word = Answers.of_codewords(known.words[pick])
            self.cases += sampler.compare(message, word, sampler.offer.encode)

    def _long_batches(
        self, call: Call, methods: Methods, batch: Batch
    ) -> Iterator[tuple[int, Call]]:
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
        if blocks == 1:  # threads matter only past one block, so their pairs are made here
            call = self._combined(call, batch, batch=True, use=str(rng.choice(["once", "pickled"])))
            call = replace(call, layout="plain") if call.layout == "lists" else call
        yield int(min(blocks, 2**22 // sampler.bits) * step + last), replace(call, threads=threads)
        if step >= 32:
            yield step // 8, replace(call, use="shared", threads=1)

    def _compare(self, batch: Batch, expected: Answers) -> None:
        if not batch.call.messages and expected.messages is not None:
            expected = self._without_messages(batch, expected)
        if finding := try_batch(self.sampler.candidate, batch, expected):
            raise Found(finding)
        self.cases += len(batch)
        self.sampler.reach.span(Dimension.WORDS_IN_A_CALL, len(batch) if batch.call.batch else 1)
        self.sampler.reach.meet(Dimension.OPTIONS, _pairs_in(batch.call) if self.arrays else ())

    def _without_messages(self, batch: Batch, expected: Answers) -> Answers:
        bare = replace(expected, messages=None)
        for row in np.flatnonzero(expected.status == REASONS.index(Reason.NO_MESSAGE)).tolist():
            bare.put(row, spec_answer(batch, row))
        return bare

    def _odd_batches(self, batch: Batch, expected: Answers) -> Iterator[tuple[Batch, Answers]]:
        """Arrays too narrow for 2h masses; and near-codewords when no message is asked for."""
        if 2 * self.spec.t < self.spec.n:
            narrow = batch.rows[:2, :, : self.rng.integers(2 * self.spec.h)]
            status = np.full(2, REASONS.index(Reason.TOO_MANY_ERASURES), np.int8)
            yield replace(batch, rows=narrow, sent=None), Answers(status)
        if self.sampler.spec_work <= self.sampler.examples * 2**3:
            doubtful = self.sampler.doubtful(6)
            doubtful = replace(doubtful, call=Call(messages=False))
            yield doubtful, spec_answers(doubtful)
