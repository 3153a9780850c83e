"""Bounds the distance from above, by searching for ever closer pairs of real codewords."""

from collections.abc import Iterable, Iterator
from itertools import combinations, cycle
from random import Random

import numpy as np

from ....spec.code import AnyCode
from ....spec.constructions.unary import Unary
from ....spec.error_models import error_model
from ....spec.model import compose
from ...outcome import Budget
from ...targets import Words, as_word
from ..codewords.sampling import Finder
from ..engine import Pair
from .arguments import UNBOUNDED, Case
from .blocks import block_pairs
from .builders import Builder, builder_for, nearby_pairs
from .problems import Difference

_MOST_SEEDS = 40
_TRIES = 8  # to build pairs from one batch of differences


def sizes_for(score: int, model: str) -> int:
    """The most sizes, and outside the paper's model compositions, in which such a pair differs."""
    return score // error_model(model).score_per_unit


def _masses(word: Words) -> np.ndarray:
    return np.sort(np.vstack([word, word[:, ::-1]]).cumsum(axis=1, dtype=np.int32), axis=0)


class Closest:
    """The pair with the least score so far. Only a score up to `wanted` counts."""

    def __init__(self, code: AnyCode, model: str, seeds: Words, wanted: int = UNBOUNDED) -> None:
        self.code, self.model, self.score = code, model, wanted + 1
        self.pair: Pair | None = None
        self.seeds = seeds[:: -(-len(seeds) // _MOST_SEEDS)]
        masses = list(map(_masses, self.seeds))
        apart = {
            (a, b): int((masses[a] != masses[b]).any(axis=0).sum())
            for a, b in combinations(range(len(masses)), 2)
        }
        for a, b in sorted(apart, key=apart.__getitem__)[:3]:
            if apart[a, b] <= self.most_sizes():
                self.offer([(as_word(self.seeds[a]), as_word(self.seeds[b]))])

    def most_sizes(self) -> int:
        """The most sizes at which a pair can differ, if it is to be closer than the best so far."""
        return min(self.code.n, sizes_for(self.score - 1, self.model))

    def offer(self, pairs: Iterable[Pair]) -> None:
        for a, b in pairs:
            X, Y = (_masses(np.array(word, np.uint8)) for word in (a, b))
            score = int((X != Y).any(axis=0).sum())
            if a == b or score > self.most_sizes():
                continue
            if self.model != "size":
                score = error_model(self.model).score(compose(a), compose(b))
            if score < self.score:
                self.score, self.pair = score, (a, b)

    def steps(self, cases: list[tuple[Case, int]], budget: Budget) -> Iterator[None]:
        """An endless search, which yields after each short step so that the caller can stop it.

        Each case comes with the least cost that its differences can have.
        """
        finder = Finder(self.code, Random(0))
        ways = [self._nearby(finder)]
        for case, least in cases:
            if case.problem and (build := builder_for(self.code, case)):
                ways.append(self._built(finder, build, case, least, budget))
        if isinstance(self.code, Unary):
            ways.append(self._blocks(self.code, finder.rng))
        return (next(way) for way in cycle(ways[::-1]))

    def _nearby(self, finder: Finder) -> Iterator[None]:
        for turn, seed in enumerate(cycle(self.seeds)):
            if turn < 64 or turn % 16 == 0:
                yield self.offer(nearby_pairs(finder, as_word(seed)))
            else:
                yield

    def _blocks(self, code: Unary, rng: Random) -> Iterator[None]:
        while True:
            yield self.offer(block_pairs(code, rng))

    def _built(
        self, finder: Finder, build: Builder, case: Case, least: int, budget: Budget
    ) -> Iterator[None]:
        from .proposals import proposals

        problem, by_value = case.problem, self.model != "size"
        assert problem is not None

        def cost(difference: Difference) -> tuple[int, int]:
            return problem.cost(difference), len(difference)

        for batch in proposals(problem, least, self.most_sizes, by_value, budget):
            batch = sorted(batch, key=len if by_value else cost)[:_TRIES]
            for _, difference in zip(range(_TRIES), cycle(batch)):
                if problem.cost(difference) <= self.most_sizes() and not budget.spent:
                    self.offer(build(finder, difference))
            yield
