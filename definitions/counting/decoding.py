"""The ordered strings that meet some linear checks and fit a readout, without trying them all.

Given the weight W, sizes j and n − j both tell the pair (P_j, S_j). The pairs that they tell make
the reference path. A string leaves that path only on a few detours, each of which costs wrong
sizes and changes the syndrome. So the search is for sets of detours.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...spec.components.switches import Syndrome, total
from ...spec.contract import erasures
from ...spec.errors import TooLargeError
from ...spec.model import Bits, Readout, differences
from ...spec.structure import Equations, Structure

Pair = tuple[int, int]  # the lesser and the greater of the prefix weight and the suffix weight

_UNKNOWN = (-2, -2)  # no step leads here from a real pair
_MOST_STEPS = 2**22
_MOST_FIXED_ENTRIES = 2**20


def too_many_strings() -> TooLargeError:
    return TooLargeError(
        "too many strings are near this readout to try them all. Take a smaller t, or ask for the "
        "nearest codeword with --nearest"
    )


class WeightChecks(NamedTuple):
    """A structure's checks as Σ_j (lesser_j · columns[j][0] + greater_j · columns[j][1]) +
    W · of_weight = targets, for j from 0 to n/2."""

    moduli: list[int]
    columns: list[tuple[Syndrome, Syndrome]]
    of_weight: Syndrome
    targets: Syndrome
    reverse: bool  # whether the prefix is the heavier side


def weight_checks(structure: Structure, n: int) -> WeightChecks:
    """For a user's code that is ordered or reverse-ordered, whose checks read the bits."""
    fixed = structure.fixed[: _MOST_FIXED_ENTRIES // n]  # each is a check on one bit
    rows = [[int(i + 1 in positions) for i in range(n)] for _, positions, _ in fixed]
    blocks = [*structure.checks, *([Equations(2, rows, [f.bit for f in fixed], n)] if rows else [])]
    moduli = [checks.modulus for checks in blocks for _ in range(checks.count)]
    on_bits = [sum((checks.column(i) for checks in blocks), ()) for i in range(n)]
    on_bits = on_bits[:: -1 if structure.reverse_ordered else 1]
    zero, half = (0,) * len(moduli), n // 2
    middle = on_bits[half] if n % 2 else zero
    front, back = (
        [total([a, _times(-1, b)], moduli) for a, b in pairwise([*side[:half], middle])]
        for side in (on_bits, on_bits[::-1])
    )
    targets = sum((checks.constants for checks in blocks), ())
    columns = [(zero, zero), *zip(front, back)]
    return WeightChecks(moduli, columns, middle, targets, structure.reverse_ordered)


def _times(factor: int, column: Syndrome) -> Syndrome:
    return tuple(factor * entry for entry in column)


def ordered_strings_near(Y: Readout, t: int, checks: WeightChecks) -> Iterator[Bits]:
    """Every such string whose readout has 2e + f ≤ 2t, for a sorted readout."""
    n, parts = len(Y), ((0, 0), *Y)
    mirrored = ((parts[j], parts[n - j]) for j in range((n + 1) // 2))
    told_twice = [(a, b) for a, b in mirrored if len(a) == len(b) == 2]
    votes = Counter(a[0] + b[1] for a, b in told_twice if a[0] + b[1] == a[1] + b[0])
    for W in range(n + 1):
        # Where the two sizes do not agree on W, one of them is wrong whatever the string.
        slack = (2 * t - erasures(Y, 1)) // 2 - (len(told_twice) - votes[W])
        if slack >= 0:
            yield from _Search(Y, W, checks).strings(slack)


class _Detour(NamedTuple):
    cost: int  # the wrong sizes that it adds
    first: int  # it leaves the reference path at step `first`, which leads to that size
    pairs: tuple[Pair, ...]  # and the step after its last pair leads back
    effect: Syndrome

    @property
    def steps(self) -> range:
        return range(self.first, self.first + len(self.pairs) + 1)


class _Search:
    def __init__(self, Y: Readout, W: int, checks: WeightChecks) -> None:
        self.n, self.half, self.W, self.checks = len(Y), len(Y) // 2, W, checks
        self.told: list[list[Pair]] = [[(0, 0)]]
        for j in range(1, self.half + 1):
            near, far = Y[j - 1], Y[self.n - j - 1] if 2 * j < self.n else ()
            self.told.append([(near[0], near[1])] if len(near) == 2 else [])
            self.told[j] += [(W - far[1], W - far[0])] if len(far) == 2 else []
        self.reference = [told[0] if told else _UNKNOWN for told in self.told]
        self._steps = 0

    def _rejoins(self, j: int, pair: Pair) -> bool:
        """Whether this pair at size j may be followed by the reference, or by the middle."""
        if j == self.half:
            return 0 <= self.W - pair[0] - pair[1] <= self.n % 2
        after = self.reference[j + 1]
        return 0 <= after[0] - pair[0] <= 1 and 0 <= after[1] - pair[1] <= 1

    def _count_step(self) -> None:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise too_many_strings()

    def _detours(self, first: int, slack: int) -> Iterator[_Detour]:
        pending: list[tuple[int, tuple[Pair, ...]]] = [(0, ())]
        while pending:
            self._count_step()
            spent, pairs = pending.pop()
            j, (lo, hi) = first + len(pairs), pairs[-1] if pairs else self.reference[first - 1]
            for pair in ((lo, hi), (lo, hi + 1), (lo + 1, hi), (lo + 1, hi + 1)):
                cost = spent + self.told[j].count(self.reference[j]) - self.told[j].count(pair)
                if pair != self.reference[j] and 0 <= pair[0] <= pair[1] and cost <= slack:
                    longer = (*pairs, pair)
                    if self._rejoins(j, pair):
                        yield _Detour(cost, first, longer, self._effect(first, longer))
                    if j < self.half:
                        pending.append((cost, longer))

    def _effect(self, first: int, pairs: Sequence[Pair]) -> Syndrome:
        changes = (
            _times(new - old, column)
            for j, pair in enumerate(pairs, first)
            for new, old, column in zip(pair, self.reference[j], self.checks.columns[j])
            if new != old
        )
        return total(changes, self.checks.moduli)

    def _less(self, needed: Syndrome, effect: Syndrome) -> Syndrome:
        return tuple((a - b) % m for a, b, m in zip(needed, effect, self.checks.moduli))

    def strings(self, slack: int) -> Iterator[Bits]:
        """Detours must first bridge every impossible step. Any others are hidden errors."""
        checks, sizes = self.checks, range(self.half + 1)
        broken = {j + 1 for j in sizes if not self._rejoins(j, self.reference[j])}
        bridges: dict[int, list[_Detour]] = defaultdict(list)
        hidden, by_effect = [], defaultdict(list)
        for detour in sorted(d for first in sizes[1:] for d in self._detours(first, slack)):
            for step in (bridged := broken.intersection(detour.steps)):
                bridges[step].append(detour)
            if not bridged:
                by_effect[detour.effect].append(len(hidden))
                hidden.append(detour)

        def sets(taken: list[_Detour], slack: int, needed: Syndrome, start: int) -> Iterator[Bits]:
            """Hidden detours are taken from `start` on, the cheapest first."""
            self._count_step()
            covered = {step for detour in taken for step in detour.steps}

            def fits(detour: _Detour) -> bool:
                return detour.cost <= slack and covered.isdisjoint(detour.steps)

            def after(detour: _Detour, start: int) -> Iterator[Bits]:
                left = self._less(needed, detour.effect)
                return sets([*taken, detour], slack - detour.cost, left, start)

            if open_steps := broken - covered:
                for detour in filter(fits, bridges[min(open_steps)]):
                    yield from after(detour, 0)
                return
            if not start and not any(needed):
                yield self._string(taken)
            for i in by_effect.get(needed, ()):  # the last one is looked up
                if i >= start and fits(hidden[i]):
                    yield self._string([*taken, hidden[i]])
            for i in range(start, len(hidden)):
                if 2 * hidden[i].cost > slack:
                    break
                if fits(hidden[i]):
                    yield from after(hidden[i], i + 1)

        terms = (_times(x, c) for j in sizes for x, c in zip(self.reference[j], checks.columns[j]))
        syndrome = total([_times(self.W, checks.of_weight), *terms], checks.moduli)
        return sets([], slack, self._less(checks.targets, syndrome), 0)

    def _string(self, detours: Sequence[_Detour]) -> Bits:
        path = list(self.reference)
        for detour in detours:
            path[detour.first : detour.first + len(detour.pairs)] = detour.pairs
        front, back = (differences((pair[side] for pair in path[1:]), 2) for side in (0, 1))
        c = front + (self.W - sum(path[-1]),) * (self.n % 2) + back[::-1]
        return c[::-1] if self.checks.reverse else c
