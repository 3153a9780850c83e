"""Four ways to count errors: the paper's, and three finer ones.

A model is defined by `neighbours`, the readouts that one error reaches. The other methods are
closed forms of that definition. In every model one error brings two codewords at most one size
closer, so `radius(X, Y)` is never below ⌈d(X, Y) / 2⌉.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator
from itertools import combinations_with_replacement, product

from .errors import one_of
from .model import (
    Composition,
    Masses,
    Readout,
    compositions,
    delete,
    differing_sizes,
    distance,
    insert,
    readout_of,
    replace,
    substitute,
)


def surplus(X: Readout, Y: Readout) -> list[Composition]:
    """The multiset difference X ∖ Y."""
    return list((Counter(compositions(X)) - Counter(compositions(Y))).elements())


def excess(X_j: Masses, Y_j: Masses) -> int:
    """How many masses of X_j must be lowered before Y_j is at least as heavy, rank by rank."""
    return max((sum(x >= m for x in X_j) - sum(y >= m for y in Y_j) for m in X_j), default=0)


class ErrorModel(ABC):
    name: str
    score_per_unit = 1

    @abstractmethod
    def neighbours(self, X: Readout) -> Iterator[Readout]:
        """The readouts that one error turns X into."""

    @abstractmethod
    def errors(self, sent: Readout, received: Readout) -> int | None:
        """The fewest errors that turn `sent` into `received`; None if no number does."""

    def distance(self, X: Readout, Y: Readout) -> int:
        """Between the multisets of two words: δ, the compositions that only the first one has."""
        return len(surplus(X, Y))

    def score(self, X: Readout, Y: Readout) -> int:
        """The distance, scaled so that t errors confuse the words exactly if it is at most 2t."""
        return self.score_per_unit * self.distance(X, Y)

    def radius(self, X: Readout, Y: Readout) -> int:
        """For the multisets of two words: the least t that lets both give one readout."""
        return (self.score(X, Y) + 1) // 2

    @abstractmethod
    def meeting(self, X: Readout, Y: Readout) -> Readout:
        """A readout within `radius(X, Y)` errors of both."""

    def reaches(self, sent: Readout, received: Readout, t: int) -> bool:
        errors = self.errors(sent, received)
        return errors is not None and errors <= t


class SizeErrors(ErrorModel):
    """The paper's: any change to the compositions of one size is one error."""

    name = "size"

    def neighbours(self, X: Readout) -> Iterator[Readout]:
        """There are infinitely many; these hold at most one more composition than X."""
        for size, X_j in enumerate(X, 1):
            for count in range(len(X_j) + 2):
                for masses in combinations_with_replacement(range(size + 1), count):
                    yield replace(X, size, masses)

    def errors(self, sent: Readout, received: Readout) -> int:
        return distance(sent, received)

    def distance(self, X: Readout, Y: Readout) -> int:
        return distance(X, Y)

    def meeting(self, X: Readout, Y: Readout) -> Readout:
        taken = set(differing_sizes(X, Y)[::2])
        return tuple(Y_j if j in taken else X_j for j, (X_j, Y_j) in enumerate(zip(X, Y), 1))


class EditErrors(ErrorModel):
    """Each inserted, deleted or substituted composition is one error, whatever its size."""

    name = "edit"

    def neighbours(self, X: Readout) -> Iterator[Readout]:
        possible = [(size - m, m) for size in range(1, len(X) + 1) for m in range(size + 1)]
        yield from (insert(X, new) for new in possible)
        yield from (delete(X, old) for old in compositions(X))
        yield from (substitute(X, old, new) for old, new in product(compositions(X), possible))

    def errors(self, sent: Readout, received: Readout) -> int:
        return max(len(surplus(sent, received)), len(surplus(received, sent)))

    def meeting(self, X: Readout, Y: Readout) -> Readout:
        return readout_of(_common(X, Y) + surplus(Y, X)[::2] + surplus(X, Y)[1::2], len(X))


class DeletionErrors(ErrorModel):
    """Each missing composition is one error, and nothing else happens."""

    name = "deletion"
    score_per_unit = 2  # each word must lose all that the other lacks, so they share no work

    def neighbours(self, X: Readout) -> Iterator[Readout]:
        return (delete(X, old) for old in compositions(X))

    def errors(self, sent: Readout, received: Readout) -> int | None:
        return None if surplus(received, sent) else len(surplus(sent, received))

    def meeting(self, X: Readout, Y: Readout) -> Readout:
        return readout_of(_common(X, Y), len(X))


class MassReducingErrors(ErrorModel):
    """One error lowers the mass of one composition, by any amount, and keeps its size."""

    name = "mass-reducing"

    def neighbours(self, X: Readout) -> Iterator[Readout]:
        for zeros, ones in compositions(X):
            for lost in range(1, ones + 1):
                yield substitute(X, (zeros, ones), (zeros + lost, ones - lost))

    def errors(self, sent: Readout, received: Readout) -> int | None:
        for X_j, Y_j in zip(sent, received, strict=True):
            if len(X_j) != len(Y_j) or any(y > x for x, y in zip(X_j, Y_j)):
                return None
        return len(surplus(sent, received))

    def distance(self, X: Readout, Y: Readout) -> int:
        """Unshared masses pair up, and the heavier of each pair is lowered to the lighter.

        The words share these δ errors evenly, unless one of them holds most of the heavier masses.
        """
        forced = max(sum(map(excess, X, Y)), sum(map(excess, Y, X)))
        return max(2 * forced, len(surplus(X, Y)))

    def meeting(self, X: Readout, Y: Readout) -> Readout:
        # X first pays only what it must, then takes on pairs until Y is within the radius.
        optional = len(surplus(X, Y)) - self.radius(X, Y) - sum(map(excess, X, Y))
        parts = []
        for X_j, Y_j in zip(X, Y):
            ours = sorted((Counter(X_j) - Counter(Y_j)).elements())
            theirs = sorted((Counter(Y_j) - Counter(X_j)).elements())
            extra = max(0, min(optional, len(ours) - excess(X_j, Y_j) - excess(Y_j, X_j)))
            optional -= extra
            lowered = excess(X_j, Y_j) + extra
            shared = (Counter(X_j) & Counter(Y_j)).elements()
            parts.append(tuple(sorted([*shared, *ours[: len(ours) - lowered], *theirs[:lowered]])))
        return tuple(parts)


def _common(X: Readout, Y: Readout) -> list[Composition]:
    return list((Counter(compositions(X)) & Counter(compositions(Y))).elements())


ERROR_MODELS: dict[str, ErrorModel] = {
    model.name: model
    for model in (SizeErrors(), EditErrors(), DeletionErrors(), MassReducingErrors())
}


def error_model(name: str) -> ErrorModel:
    return ERROR_MODELS[one_of("error model", name, ERROR_MODELS)]
