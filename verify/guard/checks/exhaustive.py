"""Exhaustive checks of small codes. Expected answers come from the contract's definition."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations_with_replacement
from math import comb, prod
from typing import Any

import numpy as np

from ....impl import ABSENT
from ....impl.jit import Array
from ....spec.code import AnyCode
from ....spec.errors import DecodingError, Reason
from ....spec.model import Masses, compose
from ..cases.batches import ANSWERED, REASONS, Answers, Batch, Call
from ..cases.patterns import ERASURES, PATTERN_SETS, Patterns, ball_size, pattern_count
from ..codecs.candidate import Candidate, Methods, Offer
from ..findings.finding import Check, Finding, try_batch

_MOST_CODEWORDS = 2**13
_BATCH = 2**14
_USER_BATCH = 2**9

Question = tuple[Batch, Answers]


class SmallCode:
    """All codewords and their messages, from the spec."""

    def __init__(self, spec: AnyCode, candidate: Candidate, offer: Offer, bits: int) -> None:
        """A check may give the candidate this many `bits` to decode."""
        self.offer, self.bits = offer, bits
        self.step = _BATCH if candidate.takes_arrays else _USER_BATCH
        self.spec, self.candidate, words = spec, candidate, list(spec.codewords())
        self.words = np.array(words, np.uint8)
        self.masses = np.array([compose(word) for word in words], np.int32)
        self.messages = np.zeros((len(words), spec.k), np.uint8)
        self.carries = np.zeros(len(words), bool)
        for i, word in enumerate(words):
            try:
                self.messages[i], self.carries[i] = spec.message(word), True
            except DecodingError:
                continue

    def all_messages(self) -> Check:
        batch = Batch(self.spec.name, self.messages[self.carries], Call())
        assert len(batch) == 2**self.spec.k
        question = batch, Answers.of_codewords(self.words[self.carries])
        finding = self._judge(self._in_steps(question), self.offer.encode)
        return Check(True, "encoding every message", len(batch), finding)

    def all_patterns(self) -> Check | None:
        """With the richest set of wrong masses that the candidate has time for."""
        spec, affordable = self.spec, self.bits // self.words.size
        fitting = (
            s for s in PATTERN_SETS if pattern_count(spec.n, spec.h, spec.t, s) <= affordable
        )
        if (wrong := next(fitting, None)) is None:
            return None
        patterns = Patterns(spec.n, spec.h, spec.t, wrong)
        if spec.t:
            scope = (
                f"every codeword, every pattern with 2e + f ≤ 2t (wrong: {wrong.description}; "
                f"erased: {ERASURES})"
            )
            questions = (
                self._question(readouts, np.full(len(readouts), i))
                for i, clean in enumerate(self.masses)
                for readouts in patterns.readouts(clean, self.step)
            )
        else:
            scope, everyone = "decoding every codeword", np.arange(len(self.words))
            questions = self._in_steps(self._question(self.masses, everyone))
        finding = self._judge(questions, self.offer.decode)
        return Check(True, scope, len(patterns) * len(self.words), finding)

    def all_readouts(self) -> Check | None:
        """Every readout over an alphabet of multisets, so refusals are compared too."""
        spec, affordable = self.spec, self.bits // (self.spec.h * self.spec.n)
        sizes = range(1, spec.n + 1)
        if prod(comb(size + 2 * spec.h, size) + 1 for size in sizes) <= affordable:
            alphabets, which = [list(_multisets(size, spec.h)) for size in sizes], "any masses"
        else:
            alphabets = self._alphabets_in_use()
            which = "the masses of some codeword, one foreign multiset"
        total = prod(len(alphabet) + 1 for alphabet in alphabets)
        if total > affordable or total * len(self.words) > 8 * affordable:
            return None
        tally: list[int] = []
        finding = self._judge(self._every_readout(alphabets, total, tally), self.offer.decode)
        formula = len(self.words) * ball_size([len(a) - 1 for a in alphabets], 1, 2 * spec.t)
        assert finding or sum(tally) == formula, "the balls around codewords overlap"
        scope = (
            f"every readout (at each size: {which}, or nothing); "
            f"{formula:,} near a codeword, as the formula says"
        )
        return Check(True, scope, total, finding)

    def _alphabets_in_use(self) -> list[list[Masses]]:
        alphabets = []
        for size in range(1, self.spec.n + 1):
            used = sorted({*map(tuple, self.masses[:, size - 1].tolist())})
            foreign = next((m for m in _multisets(size, self.spec.h) if m not in used), None)
            alphabets.append([*used, foreign] if foreign else used)
        return alphabets

    def _every_readout(
        self, alphabets: list[list[Masses]], total: int, tally: list[int]
    ) -> Iterator[Question]:
        """Letter 0 is an erasure. `tally` counts the readouts that are near a codeword."""
        nothing = (ABSENT,) * (2 * self.spec.h)
        tables = [np.array([nothing, *alphabet], np.int32) for alphabet in alphabets]
        costs = []  # for each size, what each letter adds to 2e + f for each codeword
        for j, table in enumerate(tables):
            cost = 2 * (table[:, None] != self.masses[:, j]).any(axis=2).astype(np.uint8)
            cost[0] = 1
            costs.append(cost)
        for start in range(0, total, self.step):
            numbers = np.arange(start, min(start + self.step, total))
            letters = np.unravel_index(numbers, [len(table) for table in tables])
            spent: Any = sum(cost[letter] for cost, letter in zip(costs, letters))
            near = spent <= 2 * self.spec.t
            tally.append(int(near.any(axis=1).sum()))
            readouts = np.stack([table[letter] for table, letter in zip(tables, letters)], axis=1)
            yield self._question(readouts, near.argmax(axis=1), near.any(axis=1))

    def _question(self, readouts: Array, sent: Array, near: Array | None = None) -> Question:
        """The codeword numbered `sent` is within the budget; if `near` is given, only there."""
        words, ok = self.words.take(sent, axis=0), self.carries[sent]
        status = np.where(ok, ANSWERED, REASONS.index(Reason.NO_MESSAGE))
        answers = Answers(status, self.messages.take(sent, axis=0), words.copy())
        if near is not None:
            status[~near] = REASONS.index(Reason.NO_CODEWORD)
            erasures = (readouts[:, :, 0] == ABSENT).sum(axis=1)
            status[erasures > 2 * self.spec.t] = REASONS.index(Reason.TOO_MANY_ERASURES)
            ok &= near
            answers.corrected = np.zeros(readouts.shape[:2], bool)
            answers.corrected[ok] = (readouts[ok] != self.masses[sent[ok]]).any(axis=2)
        for array in answers.arrays:
            if array is not None:
                array[~ok] = 0
        return Batch(self.spec.name, readouts, Call(), words if near is None else None), answers

    def _in_steps(self, question: Question) -> Iterator[Question]:
        batch, answers = question
        for start in range(0, len(batch), self.step):
            rows = np.arange(start, min(start + self.step, len(batch)))
            yield batch.take(rows), answers.take(rows)

    def _judge(self, questions: Iterable[Question], methods: Methods) -> Finding | None:
        for batch, expected in questions:
            for call in methods.main:
                if finding := try_batch(self.candidate, replace(batch, call=call), expected):
                    return finding
        return None


def _multisets(size: int, h: int) -> Iterator[Masses]:
    return combinations_with_replacement(range(size + 1), 2 * h)


def exhaustive_checks(
    spec: AnyCode, candidate: Candidate, offer: Offer, share: float
) -> Iterator[Check]:
    """Those that this code is small enough for."""
    if not share or spec.h * spec.n > 256 or not spec.params.is_counted:
        return
    if spec.params.size > _MOST_CODEWORDS:
        return
    code = SmallCode(spec, candidate, offer, int(share * candidate.exhaustive_bits))
    checks = [code.all_messages] * bool(offer.encode.main)
    for check in checks + [code.all_patterns, code.all_readouts] * bool(offer.decode.main):
        if result := check():
            yield result
