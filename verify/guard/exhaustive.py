"""Exhaustive checks of small codes. Expected answers come from the contract's definition."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement, product
from math import comb, prod
from typing import Any

import numpy as np

from ... import impl
from ...impl.jit import Array
from ...spec.bits import format_bits
from ...spec.code import AnyCode
from ...spec.errors import DecodingError, Reason
from ...spec.model import Masses, compose
from ..targets import as_word
from .candidates import Candidate, OwnCodec, pairs_in
from .cases import Case, Finding, agrees
from .patterns import ERASURES, PATTERN_SETS, Patterns, ball_size, pattern_count

_MOST_CODEWORDS = 2**13
_BATCH = 2**14


@dataclass(frozen=True)
class Check:
    exhaustive: bool
    scope: str
    cases: int
    finding: Finding | None = None


def first_finding(candidate: Candidate, cases: list[Case]) -> Finding | None:
    for case, returned in zip(cases, candidate.answers(cases)):
        if not agrees(case.expected(), returned):
            return Finding(case, returned)
    return None


class SmallCode:
    """All codewords and their messages, from the spec."""

    def __init__(self, spec: AnyCode, candidate: Candidate) -> None:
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
        cases = [Case(self.spec.name, message=m) for m in product((0, 1), repeat=self.spec.k)]
        return Check(
            True, "encoding every message", len(cases), first_finding(self.candidate, cases)
        )

    def all_patterns(self) -> Check | None:
        """With the richest set of wrong masses that the candidate has time for."""
        spec, affordable = self.spec, self.candidate.exhaustive_bits // self.words.size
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
            batches = (
                (readouts, np.full(1, i))
                for i, clean in enumerate(self.masses)
                for readouts in patterns.readouts(clean)
            )
        else:
            scope, batches = "decoding every codeword", [(self.masses, np.arange(len(self.words)))]
        return Check(True, scope, len(patterns) * len(self.words), self._judge(batches))

    def all_readouts(self) -> Check | None:
        """Every readout over an alphabet of multisets, so refusals are compared too."""
        spec, affordable = self.spec, self.candidate.exhaustive_bits // (self.spec.h * self.spec.n)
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
        finding = self._judge(self._every_readout(alphabets, total, tally))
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
    ) -> Iterator[tuple[Array, Array]]:
        """Readouts, and the codeword with 2e + f ≤ 2t of each, or −1. Letter 0 is an erasure."""
        nothing = (impl.ABSENT,) * (2 * self.spec.h)
        tables = [np.array([nothing, *alphabet], np.int32) for alphabet in alphabets]
        costs = []  # for each size, what each letter adds to 2e + f for each codeword
        for j, table in enumerate(tables):
            cost = 2 * (table[:, None] != self.masses[:, j]).any(axis=2).astype(np.uint8)
            cost[0] = 1
            costs.append(cost)
        for start in range(0, total, _BATCH):
            numbers = np.arange(start, min(start + _BATCH, total))
            letters = np.unravel_index(numbers, [len(table) for table in tables])
            spent: Any = sum(cost[letter] for cost, letter in zip(costs, letters))
            near = spent <= 2 * self.spec.t
            tally.append(int(near.any(axis=1).sum()))
            readouts = np.stack([table[letter] for table, letter in zip(tables, letters)], axis=1)
            yield readouts, np.where(near.any(axis=1), near.argmax(axis=1), -1)

    def _judge(self, batches: Iterable[tuple[Array, Array]]) -> Finding | None:
        """Each batch is readouts, and the index of each one's codeword (or one index for all)."""
        for readouts, sent in batches:
            if isinstance(self.candidate, OwnCodec):
                wrong = self._wrong_in_batch(self.candidate, readouts, sent)
            else:
                wrong = self._wrong_one_by_one(readouts, sent)
            if wrong is not None:
                index = np.broadcast_to(sent, len(readouts))[wrong]
                word = as_word(self.words[index]) if index >= 0 else None
                case = Case(self.spec.name, pairs_in(readouts[wrong]), word)
                unsteady = {"fault": "a wrong answer among other words, but the right one alone"}
                return first_finding(self.candidate, [case]) or Finding(case, unsteady)
        return None

    def _wrong_in_batch(self, own: OwnCodec, readouts: Array, sent: Array) -> int | None:
        try:
            found = own.codec(self.spec.name).decode_batch(readouts, threads=1)
        except Exception:
            cases = [Case(self.spec.name, pairs_in(readout)) for readout in readouts]
            return next((i for i, case in enumerate(cases) if "fault" in own.answer(case)), 0)
        ok = (sent >= 0) & self.carries[sent]
        wrong = (found.ok != ok) | (found.failed_for(Reason.NO_MESSAGE) != ((sent >= 0) & ~ok))
        for got, expected in ((found.messages, self.messages), (found.codewords, self.words)):
            wanted = expected.reshape(len(expected), -1)[sent] * ok[:, None]
            differs = got.reshape(len(got), -1) != wanted
            if differs.any():
                wrong |= differs.any(axis=1)
        if (sent < 0).any():
            erased = (readouts[:, :, 0] < 0).sum(axis=1) > 2 * self.spec.t
            wrong |= found.failed_for(Reason.TOO_MANY_ERASURES) != erased
            bad_sizes = (readouts != self.masses[sent]).any(axis=2)
            wrong |= ok & (found.corrected != bad_sizes).any(axis=1)
        return int(wrong.argmax()) if wrong.any() else None

    def _wrong_one_by_one(self, readouts: Array, sent: Array) -> int | None:
        cases = [Case(self.spec.name, pairs_in(readout)) for readout in readouts]
        indices = np.broadcast_to(sent, len(cases))
        for i, (index, returned) in enumerate(zip(indices, self.candidate.answers(cases))):
            if index >= 0 and self.carries[index]:
                expected = {"message": format_bits(self.messages[index])}
            else:  # which reason is right matters only if one is given
                expected = cases[i].expected() if returned.get("refused") else {"refused": None}
            if not agrees(expected, returned):
                return i
        return None


def _multisets(size: int, h: int) -> Iterator[Masses]:
    return combinations_with_replacement(range(size + 1), 2 * h)


def exhaustive_checks(spec: AnyCode, candidate: Candidate) -> Iterator[Check]:
    """Those that this code is small enough for."""
    if spec.params.size > _MOST_CODEWORDS or spec.h * spec.n > 256:
        return
    code = SmallCode(spec, candidate)
    for check in (code.all_messages, code.all_patterns, code.all_readouts):
        if result := check():
            yield result
