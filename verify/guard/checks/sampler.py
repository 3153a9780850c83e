"""What the sampled checks of one code share: its codewords, damage to them, and comparison."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from random import Random
from zlib import crc32

import numpy as np

from ....impl.jit import Array
from ....spec.code import AnyCode
from ....spec.errors import Reason
from ..cases.aiming import Aim, Damaged, aimed_messages, splits
from ..cases.batches import ANSWERED, REASONS, Answers, Batch, Call, readouts_of
from ..cases.case import codewords_of
from ..cases.expected import spec_answers
from ..cases.near_codewords import near_codewords
from ..cases.reach import Reach
from ..codecs.candidate import Candidate, Methods, Offer
from ..findings.finding import Effort, Finding, try_batch

_BLOCK_BITS = 2**19  # of a batch that is made at once
SPEC_BITS = 2**8  # of the spec's work, for each example


class Found(Exception):
    def __init__(self, finding: Finding) -> None:
        self.finding = finding


@dataclass(frozen=True)
class Pool:
    """Codewords with their messages, if the code has any, and their error-free readouts."""

    messages: Array | None
    words: Array
    clean: Array


class Sampler:
    """One code, one codec and one stream of random numbers. `compare` raises `Found`."""

    def __init__(self, spec: AnyCode, candidate: Candidate, offer: Offer, effort: Effort) -> None:
        self.spec, self.candidate, self.offer = spec, candidate, offer
        self.examples, self.exhaustive = effort.examples, effort.exhaustive
        self.rng = np.random.default_rng([effort.seed, crc32(spec.name.encode())])
        self.reach = Reach()
        self.aim, self.bits = Aim(spec, self.rng), spec.h * spec.n
        # Rough costs of one word, so that every code gets about the same time.
        self.work = self.bits + self.bits * spec.t // 32 + spec.h * spec.t**2
        self.spec_work = self.bits * (spec.t + 4) // 6 + 64
        self.known = self._from_spec(max(1, self.afforded(SPEC_BITS, self.bits + 128, 1)))

    def afforded(self, bits: int, work: int, most: int) -> int:
        """How many words, at `bits` and at `most` words for each example."""
        return min(self.examples * bits // work, self.examples * most)

    def _from_spec(self, count: int) -> Pool:
        spec = self.spec
        if not spec.params.has_encoder:
            words = codewords_of(spec, min(count, 8), Random(int(self.rng.integers(2**62))))
            return Pool(None, words, readouts_of(words))
        messages = aimed_messages(spec.k, count, self.rng)
        messages[0] = self.rng.integers(2, size=spec.k)
        if count >= 4:
            messages[-2:] = [[0], [1]]
        words = spec_answers(Batch(spec.name, messages, Call())).codewords
        assert words is not None
        return Pool(messages, words, readouts_of(words))

    def fresh_pool(self, count: int) -> Pool:
        """Fresh codewords from a fast encoder, once they have come back from its decoder."""
        if not (self.candidate.takes_arrays and self.offer.encode.main):
            return self.known
        batch = Batch(self.spec.name, aimed_messages(self.spec.k, count, self.rng), Call())
        words = self.candidate.answers(batch).codewords
        if words is None or words.max() > 1:
            self.compare(batch, None, self.offer.encode)
            words = spec_answers(batch).codewords
        assert words is not None
        return Pool(batch.rows, words, readouts_of(words))

    def compare(
        self, batch: Batch, expected: Answers | None, methods: Methods, layout: str = "plain"
    ) -> int:
        """If answers are `expected`, the spec is asked only where the codec gives others."""
        answers = expected or spec_answers(replace(batch, call=methods.main[0]))
        for call in methods.main:
            asked = replace(batch, call=replace(call, layout=layout))
            if finding := try_batch(self.candidate, asked, answers, not expected):
                raise Found(finding)
        return len(batch)

    @property
    def aimed_count(self) -> int:
        most = 200 if self.candidate.takes_arrays else 10
        least = 3 if self.candidate.takes_arrays else min(self.examples, 100)
        return max(least, self.afforded(self.candidate.sampled_bits, self.work, most))

    def past_splits(self, count: int) -> tuple[Array, Array]:
        ways = [splits(2 * self.spec.t + past, (count + 1) // 2, self.rng) for past in (1, 2)]
        errors, erasures = np.stack(ways, axis=2).reshape(2, -1)[:, :count]
        return errors, erasures

    def doubtful(self, count: int) -> Batch:
        spec, rng = self.spec, self.rng
        words = np.array([*islice(near_codewords(spec, self.known.words, rng), count)])
        errors, erasures = np.stack(splits(2 * spec.t, count, rng)) * (rng.random(count) < 0.3)
        past = np.arange(count) % 5 == 4
        words[past] = self.known.words[rng.integers(len(self.known.words), size=past.sum())]
        errors[past], erasures[past] = self.past_splits(int(past.sum()))
        damaged = self.aim.damage(readouts_of(words), np.arange(count), errors, erasures, True)
        return Batch(spec.name, damaged.readouts, Call(messages=spec.params.has_encoder), words)

    def transmit(
        self, pool: Pool, errors: Array, erasures: Array, extra_slot: bool
    ) -> tuple[Batch, Answers]:
        picks = self.rng.integers(len(pool.words), size=len(errors))
        damaged = self.aim.damage(pool.clean, picks, errors, erasures, extra_slot)
        return self.predict(pool, picks, damaged)

    def predict(self, pool: Pool, picks: Array, damaged: Damaged) -> tuple[Batch, Answers]:
        budget, status = 2 * self.spec.t, np.full(len(picks), ANSWERED, np.int8)
        status[2 * damaged.errors + damaged.erasures > budget] = REASONS.index(Reason.NO_CODEWORD)
        status[damaged.erasures > budget] = REASONS.index(Reason.TOO_MANY_ERASURES)
        messages = None if pool.messages is None else pool.messages.take(picks, axis=0)
        words = pool.words.take(picks, axis=0)
        expected = Answers(status, messages, words.copy(), damaged.bad)
        for array in expected.arrays:
            if array is not None:
                array[status != ANSWERED] = 0
        call = Call(messages=messages is not None)
        return Batch(self.spec.name, damaged.readouts, call, words), expected

    def blocks(self, total: int) -> Iterator[int]:
        """At least two: the first has an extra slot, and the second none."""
        step = min(max(2, _BLOCK_BITS // self.bits), (total + 1) // 2)
        step = max(step, min(self.spec.t + 1, total, 8 * _BLOCK_BITS // self.bits))
        return (min(step, total - start) for start in range(0, total, step))
