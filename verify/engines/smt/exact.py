"""The exact query: two different codewords, and a readout within t errors of both.

The readout needs no variables. It exists exactly if the pair's score is at most 2t, and the
error model builds it from the pair when the witness is replayed.
"""

from collections.abc import Mapping
from itertools import product

from ....spec.model import Word
from ...targets import Target
from .encodings import String, largest_number, symbolic_codeword
from .formula import Formula, Term

Differences = Mapping[tuple[int, int], bool]  # whether the words differ at (string, position)


class ExactQuery:
    def __init__(
        self, target: Target, limit: int, model: str, formula: type[Formula] = Formula
    ) -> None:
        self.f = f = formula(largest_number(target))
        self._a, self._b = (self._named(symbolic_codeword(f, target)) for _ in range(2))
        self._differs = {
            (i, j): f.parity([self._a[i][j], self._b[i][j]])
            for i, j in product(range(target.h), range(target.n))
        }
        f.require(f.any_of(self._differs.values()))
        self._limit_score(self._masses(self._a), self._masses(self._b), limit, model)

    def text(self, differences: Differences | None = None) -> str:
        """The query, or its restriction to pairs with given differences."""
        fixed = (differences or {}).items()
        return self.f.text(
            *(self._differs[at] if on else f"(not {self._differs[at]})" for at, on in fixed)
        )

    def pair(self, true: frozenset[str]) -> tuple[Word, Word]:
        a, b = (tuple(tuple(int(v in true) for v in c) for c in w) for w in (self._a, self._b))
        return a, b

    def _named(self, word: list[String]) -> list[String]:
        """A model gives values only to declared names, so each bit gets one."""
        named = [self.f.booleans(len(c)) for c in word]
        for names, c in zip(named, word):
            self.f.require(self.f.all_of([self.f.equal(name, bit) for name, bit in zip(names, c)]))
        return named

    def _masses(self, word: list[String]) -> list[list[Term]]:
        weights = [self.f.running_counts(side) for c in word for side in (c, c[::-1])]
        return [self.f.ascending(masses) for masses in zip(*weights)]

    def _limit_score(
        self, X: list[list[Term]], Y: list[list[Term]], limit: int, model: str
    ) -> None:
        f = self.f
        if model == "size":
            same = [f.all_of([*map(f.equal, x, y)]) for x, y in zip(X, Y)]
            f.require(f.at_most(map(f.negation, same), limit))
            return
        unshared = [term for x, y in zip(X, Y) for term in self._unshared(x, y)]
        f.require(f.at_most(unshared, limit // 2 if model == "deletion" else limit))
        if model == "mass-reducing":
            for ours, theirs in ((X, Y), (Y, X)):
                lowered = [term for x, y in zip(ours, theirs) for term in self._excess(x, y)]
                f.require(f.at_most(lowered, limit // 2))

    def _unshared(self, x: list[Term], y: list[Term]) -> list[Term]:
        """For each mass x_i, a term that says that it is in the multiset difference X ∖ Y.

        That is so if Y has fewer copies of x_i than x_0, …, x_i have.
        """
        f, terms = self.f, []
        for i, mass in enumerate(x):
            ours = f.running_counts([f.equal(mass, other) for other in x[: i + 1]])[-1]
            theirs = f.running_counts([f.equal(mass, other) for other in y])[-1]
            terms.append(f.negation(f.less_equal(ours, theirs)))
        return terms

    def _excess(self, x: list[Term], y: list[Term]) -> list[Term]:
        """Term e says that more than e masses of x must be lowered: some x_i > y_{i+e}."""
        f = self.f
        return [f.negation(f.all_of([*map(f.less_equal, x, y[e:])])) for e in range(len(x))]
