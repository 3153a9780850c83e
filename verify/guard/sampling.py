"""The sampled checks of one code.

Within the budget, the right answer is the message that was sent. Just past it, the likely answer
is a refusal. So the slow spec is asked only where a codec says something else, and about samples.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from random import Random
from zlib import crc32

import numpy as np

from ...impl import ABSENT
from ...impl.jit import Array
from ...spec.code import AnyCode
from ...spec.errors import Reason, TooLargeError
from .aiming import Aim, Damaged, aimed_messages, single_changes, splits
from .batches import ANSWERED, REASONS, Answers, Batch, Call, readouts_of, spec_answers
from .candidates import Candidate, Methods, Offer
from .findings import Effort, Finding, try_batch
from .impostors import impostors

_BLOCK_BITS = 2**19  # of a batch that is made at once
_SPEC_BITS = 2**8  # of the spec's work, for each example
_MOST_SINGLE_CHANGES = 2**13  # of one readout


class Found(Exception):
    def __init__(self, finding: Finding) -> None:
        self.finding = finding


@dataclass(frozen=True)
class Pool:
    """Codewords with their messages, if the code has any, and their error-free readouts."""

    messages: Array | None
    words: Array
    clean: Array


def codewords_of(spec: AnyCode, count: int, rng: Random) -> Array:
    """For a code without an encoder: the zero word if it is one, and those that a search finds."""
    zero = ((0,) * spec.n,) * spec.h
    words = [zero] * (zero in spec)
    if spec.params.definition:
        try:
            words += [spec.random_codeword(rng) for _ in range(count)]
        except TooLargeError:
            if not words:
                raise
    return np.array(words, np.uint8)


def has_few_single_changes(spec: AnyCode) -> bool:
    return (2 * spec.h + 1) * spec.n * (spec.n + 3) // 2 <= _MOST_SINGLE_CHANGES


class Sampler:
    """Each check returns its number of cases, or raises `Found`."""

    def __init__(self, spec: AnyCode, candidate: Candidate, offer: Offer, effort: Effort) -> None:
        self.spec, self.candidate, self.offer, self.examples = (
            spec,
            candidate,
            offer,
            effort.examples,
        )
        self.rng = np.random.default_rng([effort.seed, crc32(spec.name.encode())])
        self.aim, self.bits = Aim(spec, self.rng), spec.h * spec.n
        # Rough costs of one word, so that every code gets about the same time.
        self.work = self.bits + self.bits * spec.t // 32 + spec.h * spec.t**2
        self.spec_work = self.bits * (spec.t + 4) // 6 + 64
        self.known = self._from_spec(max(1, self._afforded(_SPEC_BITS, self.bits + 128, 1)))

    def _afforded(self, bits: int, work: int, most: int) -> int:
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

    def _pool(self, count: int) -> Pool:
        """Fresh codewords from a fast encoder, once they have come back from its decoder."""
        if not (self.candidate.takes_arrays and self.offer.encode.main):
            return self.known
        batch = Batch(self.spec.name, aimed_messages(self.spec.k, count, self.rng), Call())
        words = self.candidate.answers(batch).codewords
        if words is None or words.max() > 1:
            self.hold(batch, None, self.offer.encode)
            words = spec_answers(batch).codewords
        assert words is not None
        return Pool(batch.rows, words, readouts_of(words))

    def hold(self, batch: Batch, expected: Answers | None, methods: Methods) -> int:
        """If answers are `expected`, the spec is asked only where the codec gives others."""
        answers = expected or spec_answers(replace(batch, call=methods.main[0]))
        for call in methods.main:
            finding = try_batch(self.candidate, replace(batch, call=call), answers, not expected)
            if finding:
                raise Found(finding)
        return len(batch)

    def encodings(self) -> int:
        assert self.known.messages is not None
        batch = Batch(self.spec.name, self.known.messages, Call())
        return self.hold(batch, Answers.of_codewords(self.known.words), self.offer.encode)

    @property
    def aimed_count(self) -> int:
        most = 200 if self.candidate.takes_arrays else 10
        least = 3 if self.candidate.takes_arrays else min(self.examples, 100)
        return max(least, self._afforded(self.candidate.sampled_bits, self.work, most))

    def within_budget(self) -> int:
        """Mostly the whole budget, in every split; sometimes less."""
        for number, count in enumerate(self._blocks(self.aimed_count)):
            errors, erasures = splits(2 * self.spec.t, count, self.rng)
            fewer = np.arange(count) >= max(count * 7 // 8, self.spec.t + 1)
            errors[fewer], erasures[fewer] = self.rng.integers(np.stack([errors, erasures]) + 1)[
                :, fewer
            ]
            pool = self._pool(max(2, count // 16))
            batch, expected = self.transmit(pool, errors, erasures, spare=number % 4 == 0)
            self._hold_to_messages(pool, batch, expected)
        return self.aimed_count

    def _hold_to_messages(self, pool: Pool, batch: Batch, expected: Answers) -> None:
        sent = expected.take(np.arange(len(batch))) if pool is not self.known else None
        self.hold(batch, expected, self.offer.decode)
        # Where the spec sides with the decoder against the message sent, the encoder is wrong.
        if sent and sent.messages is not None and (rows := expected.differences(sent)):
            self.hold(Batch(batch.code, sent.messages[rows[:1]], Call()), None, self.offer.encode)
            assert pool.messages is not None
            self.hold(Batch(batch.code, pool.messages, Call()), None, self.offer.encode)
            fault = {"fault": "encoded a message wrongly, but not on a second try"}
            raise Found(Finding(batch.code, sent.row(rows[0]), fault, asked={}))

    def past_budget(self) -> int:
        total = max(2, self.aimed_count // 8 if self.spec.t else self.aimed_count)
        for number, count in enumerate(self._blocks(total)):
            errors, erasures = self._past(count)
            batch, expected = self.transmit(self.known, errors, erasures, number % 2 == 0)
            self.hold(batch, expected, self.offer.decode)
        return total

    def _past(self, count: int) -> tuple[Array, Array]:
        ways = [splits(2 * self.spec.t + past, (count + 1) // 2, self.rng) for past in (1, 2)]
        errors, erasures = np.stack(ways, axis=2).reshape(2, -1)[:, :count]
        return errors, erasures

    def single_changes(self) -> int:
        """Of readouts that spend the whole budget; at t = 0, of error-free ones."""
        total, allowed = 0, self._afforded(self.candidate.sampled_bits, self.bits, 200)
        errors, erasures = splits(2 * self.spec.t, self.examples // 2 + 1, self.rng)
        bases, expected = self.transmit(self.known, errors, erasures, spare=True)
        for i in range(len(bases)):
            total += self.hold(*self._changes_of(bases, expected, i), self.offer.decode)
            if total > allowed // 2:
                break
        return total

    def _changes_of(self, bases: Batch, expected: Answers, i: int) -> tuple[Batch, Answers]:
        assert bases.sent is not None
        readouts = single_changes(bases.rows[i])
        messages = None if expected.messages is None else expected.messages[i, None]
        pool = Pool(messages, bases.sent[i, None], readouts_of(bases.sent[i, None]))
        ascending = np.sort(readouts, axis=2)
        erased = (ascending[:, :, 0] != ABSENT) | (ascending[:, :, 1] == ABSENT)
        bad = erased | (ascending[:, :, 1:] != pool.clean).any(axis=2)
        damaged = Damaged(readouts, bad, (bad & ~erased).sum(axis=1), erased.sum(axis=1))
        return self._predict(pool, np.zeros(len(readouts), int), damaged)

    def near_codewords(self) -> int:
        """Judged by the spec alone, with some readouts just past the budget."""
        count = self._afforded(_SPEC_BITS, self.spec_work, 1)
        return count and self.hold(self.doubtful(count), None, self.offer.decode)

    def doubtful(self, count: int) -> Batch:
        spec, rng = self.spec, self.rng
        words = np.array([*islice(impostors(spec, self.known.words, rng), count)])
        errors, erasures = np.stack(splits(2 * spec.t, count, rng)) * (rng.random(count) < 0.3)
        past = np.arange(count) % 5 == 4
        words[past] = self.known.words[rng.integers(len(self.known.words), size=past.sum())]
        errors[past], erasures[past] = self._past(int(past.sum()))
        damaged = self.aim.damage(readouts_of(words), np.arange(count), errors, erasures, True)
        return Batch(spec.name, damaged.readouts, Call(messages=spec.params.has_encoder), words)

    def transmit(
        self, pool: Pool, errors: Array, erasures: Array, spare: bool
    ) -> tuple[Batch, Answers]:
        picks = self.rng.integers(len(pool.words), size=len(errors))
        damaged = self.aim.damage(pool.clean, picks, errors, erasures, spare)
        return self._predict(pool, picks, damaged)

    def _predict(self, pool: Pool, picks: Array, damaged: Damaged) -> tuple[Batch, Answers]:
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

    def _blocks(self, total: int) -> Iterator[int]:
        """At least two: the first has a spare slot, and the second none."""
        step = min(max(2, _BLOCK_BITS // self.bits), (total + 1) // 2)
        step = max(step, min(self.spec.t + 1, total, 8 * _BLOCK_BITS // self.bits))
        return (min(step, total - start) for start in range(0, total, step))
