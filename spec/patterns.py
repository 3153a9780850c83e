"""Lists the finite sets of error patterns on which claims about decoders are checked.

A bad size may hold any multiset, so an enumeration has to say which ones it tries.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement, product
from random import Random

from .model import Masses, Readout, replace


@dataclass(frozen=True)
class Replacements:
    """What may stand at a bad size in place of the true masses."""

    name: str
    description: str
    generate: Callable[[int, Masses], Iterator[Masses]]

    def at(self, size: int, masses: Masses) -> list[Masses]:
        return sorted({tuple(sorted(wrong)) for wrong in self.generate(size, masses)} - {masses})


def _near(size: int, masses: Masses) -> Iterator[Masses]:
    yield ()
    yield (0, *masses)
    for i, mass in enumerate(masses):
        yield (*masses[:i], mass - 1 if mass else 1, *masses[i + 1 :])


def _single(size: int, masses: Masses) -> Iterator[Masses]:
    yield ()
    yield from ((*masses, extra) for extra in range(size + 1))
    for rest in combinations(masses, len(masses) - 1):
        yield rest
        yield from ((*rest, wrong) for wrong in range(size + 1))


def _every(size: int, masses: Masses) -> Iterator[Masses]:
    yield from _single(size, masses)
    yield from combinations_with_replacement(range(size + 1), len(masses))


NEAR = Replacements("near", "empty, an extra mass 0, or one mass lowered by 1 (0 becomes 1)", _near)
SINGLE = Replacements(
    "single", "empty, one mass missing, any one extra, or any one changed to any other", _single
)
EVERY = Replacements(
    "every", "empty, one mass missing, any one extra, or any 2h masses at all", _every
)


def readouts_at(X: Readout, errors: int, scope: Replacements) -> Iterator[Readout]:
    """Every readout of the scope with exactly `errors` bad sizes."""
    options = [scope.at(size, X_j) for size, X_j in enumerate(X, 1)] if errors else []
    for sizes in combinations(range(len(X)), errors):
        for choice in product(*(options[j] for j in sizes)):
            Y = list(X)
            for j, masses in zip(sizes, choice):
                Y[j] = masses
            yield tuple(Y)


def readouts_within(X: Readout, t: int, scope: Replacements) -> Iterator[Readout]:
    for errors in range(t + 1):
        yield from readouts_at(X, errors, scope)


def random_readout(X: Readout, errors: int, rng: Random) -> Readout:
    """X with exactly `errors` bad sizes; one in four has the wrong number of compositions."""
    Y = X
    for size in rng.sample(range(1, len(X) + 1), errors):
        true = X[size - 1]
        while Y[size - 1] == true:
            count = len(true) if rng.randrange(4) else rng.randrange(len(true) + 3)
            Y = replace(Y, size, (rng.randint(0, size) for _ in range(count)))
    return Y
