"""Readouts that no channel would make, but that the contract speaks of all the same.

One size, the focus, gets each form of damage at each kind of place. Other sizes then bring the
cost 2e + f to the budget, or to one past it, where a decoder that misjudges the focus in either
direction gives a wrong answer. Counts go to the powers of two at which a counter would wrap.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ....impl import ABSENT
from ....impl.jit import Array
from ....spec.code import AnyCode
from .aiming import Damaged


class Sizes(NamedTuple):
    """The sizes to damage. Each array has a row for each of them."""

    true: Array  # the right masses, ascending
    size: Array  # one column
    modulus: int  # the largest that the code's checks use
    rng: np.random.Generator

    def moved(self, rank: int | slice, by: int | Array) -> Array:
        """With the masses of a rank moved, in the other direction if they would leave 0 … size."""
        masses, shift = self.true.astype(np.int64), np.zeros(self.true.shape, np.int64)
        shift[:, rank] = by
        leaves = (masses + shift < 0) | (masses + shift > self.size)
        return (masses + np.where(leaves, -shift, shift)) % (self.size + 1)

    def random(self, count: int) -> Array:
        return self.rng.integers(self.size + 1, size=(len(self.size), count))

    def copies(self, count: int) -> Array:
        return self.true[:, np.arange(count) % self.true.shape[1]]

    def wrap(self) -> Array:
        """A shift that a mass kept in 16 or in 8 bits would lose; 2 at sizes too small for it."""
        return np.select([self.size >= 2**16, self.size >= 2**8], [2**16, 2**8], 2).ravel()


Form = Callable[[Sizes], Array]

WRONG: dict[str, Form] = {
    "greatest + 2": lambda s: s.moved(-1, 2),  # most decoders do not even notice this one
    "greatest + 1": lambda s: s.moved(-1, 1),
    "greatest − 1": lambda s: s.moved(-1, -1),
    "least + 1": lambda s: s.moved(0, 1),
    "least − 1": lambda s: s.moved(0, -1),
    "same residues": lambda s: s.moved(slice(None), s.modulus),
    "same low bits": lambda s: s.moved(int(s.rng.choice([0, -1])), s.wrap()),
    "same sum": lambda s: s.moved(0, -1) + s.moved(-1, 1) - s.true,
    "one copies another": lambda s: np.hstack([s.true[:, :1], s.true[:, :-1]]),
    "zeros and ones swapped": lambda s: s.size - s.true,
    "no ones": lambda s: 0 * s.true,
    "no zeros": lambda s: 0 * s.true + s.size,
    "random": lambda s: s.random(s.true.shape[1]),
}
ERASED: dict[str, Form] = {
    "empty": lambda s: s.true[:, :0],
    "least missing": lambda s: s.true[:, 1:],
    "greatest missing": lambda s: s.true[:, :-1],
    "one random mass": lambda s: s.random(1),
    "one more copy": lambda s: s.copies(s.true.shape[1] + 1),
    "a 0 before them": lambda s: np.hstack([0 * s.size, s.true]),
    "the size after them": lambda s: np.hstack([s.true, s.size]),
    "each twice": lambda s: s.copies(2 * s.true.shape[1]),
    "16 more": lambda s: np.hstack([s.random(16), s.true]),
    "256 more copies": lambda s: s.copies(s.true.shape[1] + 256),
}
FORMS = WRONG | ERASED
PLACES = (
    *("first", "second", "middle", "after the middle", "last but one", "last"),
    *("boundary", "power of two", "not read"),
)
COSTS = ("the budget", "one past the budget", "alone")
COMBINATIONS = len(FORMS) * len(PLACES) * len(COSTS)

_UNNOTICED, _EMPTY = WRONG["greatest + 2"], ERASED["empty"]
_CELLS_AT_ONCE = 2**20


class Extreme(NamedTuple):
    pick: int  # which of the error-free readouts it was made from
    readout: Array  # (n, width); the masses of each size stand at the left
    combination: tuple[str, str, str] | None = None  # the focus's form and place, and the cost


class Extremes:
    """Makes extreme readouts of one code, from the error-free readouts `clean`."""

    def __init__(self, spec: AnyCode, clean: Array, rng: np.random.Generator) -> None:
        self.n, self.full, self.budget = spec.n, 2 * spec.h, 2 * spec.t
        self.clean, self.rng = clean, rng
        structure, sizes = spec.structure, np.arange(1, spec.n + 1)
        self._modulus = max([2, *(c.modulus for c in structure.checks if c.modulus <= spec.n)])
        unread = np.ones(spec.n, bool)
        unread[np.fromiter(structure.read_sizes, int) - 1] = False
        self._unread = sizes[unread] if unread.any() else sizes
        self._boundaries = np.fromiter(structure.boundaries or [1], int)

    def combinations(self, count: int, cells: int) -> Iterator[Extreme]:
        """First all pairs of form, place and cost, and then the rest of the triples.

        A form that would take more than what is left of `cells` array entries is passed over.
        """
        forms, places = (self.rng.permutation([*names]).tolist() for names in (FORMS, PLACES))
        for i in range(min(count, COMBINATIONS)):
            rounds, f = divmod(i, len(forms))
            passes, p = rounds // len(places), (rounds + f) % len(places)
            form, place, cost = forms[f], places[p], COSTS[(passes + f + p) % len(COSTS)]
            if form == "256 more copies" and (cells := cells - 256 * self.n) < 0:
                continue
            spent = {"the budget": self.budget, "one past the budget": self.budget + 1}.get(cost, 0)
            made = self._around(FORMS[form], self._place(place), 1 + (form in WRONG), spent)
            yield made._replace(combination=(form, place, cost))

    def crowds(self, cells: int) -> Iterator[Extreme]:
        """Sizes with ever more masses, in readouts of at most `cells` array entries."""
        for extra in (2, 4, 8, 32, 64, 128, 256, 1024, 4096, 2**16):
            count = self.full + extra
            if self.n * count > cells:
                return
            places = (self._place(place) for place in self.rng.choice(PLACES, 2))
            # A count that wraps round to 2h makes the first look right, and the second wrong.
            yield self._around(lambda s, c=count: s.copies(c), next(places), 1, self.budget + 1)
            yield self._around(lambda s, c=count: s.random(c), next(places), 1, self.budget)
            if extra in (8, 256) and self.n * count <= cells // 32:
                for sizes in (self._sizes(self.budget), self._sizes(self.n)):
                    yield self._damaged([(lambda s, c=count: s.random(c), sizes)])

    def far(self) -> Iterator[Extreme]:
        """Far more bad sizes than the budget, the likeliest to be miscounted first."""
        wraps = [count for count in (2**16, 2**15, 2**8, 2**7) if count <= self.n]
        for count in (*wraps, self.n, min(2 * self.budget + 3, self.n)):
            sizes = self._sizes(count, unread_first=True)
            yield from (self._damaged([(form, sizes)]) for form in (_UNNOTICED, _EMPTY))
        for form in (WRONG["random"], ERASED["each twice"], ERASED["least missing"]):
            yield self._damaged([(form, self._sizes(self.n))])

    def _place(self, place: str) -> int:
        n, rng = self.n, self.rng
        match place:
            case "boundary":
                size = rng.choice(self._boundaries) + rng.integers(2)
            case "power of two":
                size = 2 ** rng.integers(n.bit_length() // 2, n.bit_length()) + rng.integers(2)
            case "not read":
                size = rng.choice(self._unread)
            case _:
                size = (1, 2, n // 2, n // 2 + 1, n - 1, n)[PLACES.index(place)]
        return min(max(int(size), 1), n)

    def _sizes(self, count: int, unread_first: bool = False) -> Array:
        """Different sizes, in random order."""
        count, unread = min(count, self.n), self._unread
        if not unread_first or len(unread) == self.n:
            return 1 + self.rng.choice(self.n, count, replace=False)
        if count <= len(unread):
            return self.rng.choice(unread, count, replace=False)
        read = self.rng.permutation(np.setdiff1d(np.arange(1, self.n + 1), unread))
        return np.concatenate([unread, read[: count - len(unread)]])

    def _around(self, form: Form, focus: int, its_cost: int, cost: int) -> Extreme:
        """The focus in this form, and other damage that brings 2e + f to `cost` if it can."""
        rest, choice = max(cost - its_cost, 0), self.rng.random()
        errors = rest // 2 if choice < 0.6 else int(self.rng.integers(rest // 2 + 1))
        erasures = rest - 2 * errors
        sizes = self._sizes(errors + erasures + 1, unread_first=choice < 0.4)
        if choice > 0.8 and focus < self.n:  # the focus's mirror image is bad as well
            sizes = np.append(self.n - focus, sizes[sizes != self.n - focus])
        sizes = sizes[sizes != focus][: errors + erasures]
        erased, wrong = sizes[:erasures], sizes[erasures:]
        alike = 0.4 < choice < 0.5 or choice > 0.9
        return self._damaged(
            [
                (form, np.array([focus])),
                (form if alike and its_cost == 2 else _UNNOTICED, wrong),
                (form if alike and its_cost == 1 else _EMPTY, erased),
            ]
        )

    def _damaged(self, changes: Iterable[tuple[Form, Array]]) -> Extreme:
        pick, made = int(self.rng.integers(len(self.clean))), []
        clean = self.clean[pick]
        for form, sizes in (change for change in changes if len(change[1])):
            true, size = clean[sizes - 1], sizes[:, None]
            masses = form(Sizes(true, size, self._modulus, self.rng)) % (size + 1)
            if masses.shape == true.shape:  # a form that changed nothing must still be wrong
                same = (np.sort(masses) == true).all(axis=1)
                masses[same, -1] = (masses[same, -1] + 1) % (sizes[same] + 1)
            made.append((sizes - 1, masses))
        width = max([self.full, *(masses.shape[1] for _, masses in made)])
        readout = np.full((self.n, width), ABSENT, np.int32)
        readout[:, : self.full] = clean
        for rows, masses in made:
            readout[rows, : self.full] = ABSENT
            readout[rows, : masses.shape[1]] = masses
        return Extreme(pick, readout)


def in_batches(extremes: Iterable[Extreme]) -> Iterator[list[Extreme]]:
    """Readouts of one width together, a few megabytes at a time."""

    def width(extreme: Extreme) -> int:
        return extreme.readout.shape[1]

    waiting, cells = [], 0
    for extreme in extremes:
        waiting.append(extreme)
        if (cells := cells + extreme.readout.size) >= _CELLS_AT_ONCE:
            yield from ([*same] for _, same in groupby(sorted(waiting, key=width), width))
            waiting, cells = [], 0
    yield from ([*same] for _, same in groupby(sorted(waiting, key=width), width))


def measured(readouts: Array, clean: Array) -> tuple[Damaged, Array]:
    """The damage in readouts whose masses stand at the left, and the masses in each size."""
    full, counts = clean.shape[2], np.count_nonzero(readouts != ABSENT, axis=2)
    erased = counts != full
    wrong = ~erased & (np.sort(readouts[:, :, :full]) != clean).any(axis=2)
    return Damaged(readouts, erased | wrong, wrong.sum(axis=1), erased.sum(axis=1)), counts


def with_invalid_mass(readouts: Array, width: int, wide: bool, rng: np.random.Generator) -> Array:
    """Copies of this `width`, each with one value that is no mass; as int64 if `wide`.

    It stands in the first, the last or any size, and in the first, the last or any slot. The slots
    before it may be empty or full, since a scan might stop at a gap, or once it has seen too many.
    """
    (count, n, given), turn = readouts.shape, int(rng.integers(18))
    spoilt = np.full((count, n, width), ABSENT, np.int64 if wide else np.int32)
    spoilt[:, :, : min(given, width)] = readouts[:, :, :width]
    for i, readout in enumerate(spoilt, turn):
        j = (n - 1, 0, int(rng.integers(n)))[i % 3]
        slot = (width - 1, 0, int(rng.integers(width)))[i // 3 % 3]
        true, before = max(int(readout[j, slot]), 0), readout[j, :slot]
        if i // 9 % 2:
            before[before == ABSENT] = j // 2
        elif rng.random() < 0.3:
            before[:] = ABSENT
        # The later values are right, or ABSENT, but for the bits that a narrower type would lose.
        values = [j + 2, j + 2, ABSENT - 1, n + 1, 2**31 - 1, -(2**31), true + 2**8, true - 2**16]
        if wide:
            values[3:] = [true + 2**32, true - 2**32, ABSENT + 2**32, 2**63 - 1, -(2**63)]
        readout[j, slot] = rng.choice([v for v in values if not ABSENT <= v <= j + 1])
    return spoilt
