"""Messages and error patterns in bulk, aimed at the places where codecs tend to be wrong."""

from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from ....impl import ABSENT
from ....impl.jit import Array
from ....spec.code import AnyCode

_DENSITIES = np.array([128, 128, 128, 128, 128, 0, 256, 4, 252, 40, 216])  # of ones, in 256
_REDRAWS = 6


class Place(IntEnum):
    """Where the bad sizes of a readout lie. Most choices keep to the sizes that are read."""

    SCATTERED = 0  # the first one goes through all of them in turn
    RUN = auto()
    RUN_FROM_BOUNDARY = auto()
    POWERS_OF_TWO = auto()  # counted from either end: where buffers and vectors end
    BOUNDARIES = auto()
    ANYWHERE = auto()
    TOWARDS_NEIGHBOUR = auto()


class Pairing(IntEnum):
    """Which bad sizes are mirror images, j and n − j."""

    NONE = 0
    ERASED_WITH_WRONG = auto()
    LIKE_WITH_LIKE = auto()


class Change(IntEnum):
    """What happens to the masses of a wrong size."""

    ALL_UP = 0  # the same wrong weight at every size
    ALL_DOWN = auto()
    EACH_BY_ONE = auto()
    LEAST_BY_ONE = auto()
    ONE_BY_ONE = auto()
    SAME_RESIDUE = auto()
    RANDOM = auto()
    EXTREME = auto()


class Damaged(NamedTuple):
    readouts: Array  # (rows, n, width)
    bad: Array  # (rows, n)
    errors: Array  # those really made: a short word may have too few sizes
    erasures: Array


def aimed_messages(k: int, count: int, rng: np.random.Generator) -> Array:
    """Random, constant, sparse and dense ones, often one kind and then another.

    Each odd row is the row before it with a small change, so their codewords tend to be near.
    """
    half = (count + 1) // 2
    densities, cuts = rng.choice(_DENSITIES, (2, half, 1)), rng.integers(k + 1, size=(half, 1))
    cuts = np.where(rng.random((half, 1)) < 0.5, cuts, k - cuts % 9)
    density = np.where(np.arange(k) < cuts, *densities.astype(np.int16))
    messages = (rng.integers(256, size=(half, k), dtype=np.uint8) < density).repeat(2, axis=0)
    for span in (min(k, 4), k) * (k > 0):
        rows = 2 * np.flatnonzero(rng.random(half) < 0.6) + 1
        messages[rows, k - 1 - rng.integers(span, size=len(rows))] ^= True
    return messages[:count].view(np.uint8)


def splits(budget: int, count: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """(e, f) with 2e + f = budget: only errors, only erasures, then the others, and round again."""
    most = budget // 2
    errors = np.resize([most, 0, *rng.permutation(np.arange(1, most))][: most + 1], count)
    return errors, budget - 2 * errors


class Aim:
    def __init__(self, spec: AnyCode, rng: np.random.Generator) -> None:
        structure, self.n, self.rng = spec.structure, spec.n, rng
        self.reads = np.unique(np.fromiter(structure.read_sizes or range(1, spec.n + 1), int))
        self.boundaries = np.unique(
            [1, spec.n, self.reads[0], self.reads[-1], *structure.boundaries]
        )
        self.moduli = np.array([2, *(c.modulus for c in structure.checks if c.modulus <= spec.n)])
        self._turn = 0
        self._tour = rng.permutation(len(self.reads))

    def damage(
        self, clean: Array, picks: Array, errors: Array, erasures: Array, extra_slot: bool
    ) -> Damaged:
        """Row i is the readout clean[picks[i]], with errors[i] wrong and erasures[i] erased sizes.

        A size can have a mass too many only if the readouts get an `extra_slot`.
        """
        rng, (count, n, masses) = self.rng, (len(picks), *clean.shape[1:])
        places = rng.integers(len(Place), size=count)
        pairing = rng.choice([Pairing.NONE, *Pairing], count)
        # The first row is the plain worst case, which a very short batch must not miss.
        places[:1], pairing[:1] = Place.SCATTERED, Pairing.NONE
        neighbours = np.minimum(picks ^ 1, len(clean) - 1)
        sizes = self._sizes(places, errors + erasures, clean, picks, neighbours)
        sizes, partners = self._paired(sizes, pairing, erasures)
        used = self._separate(sizes, np.arange(sizes.shape[1]) < (errors + erasures)[:, None])
        erased = used & (np.arange(sizes.shape[1]) < erasures[:, None])
        sizes[~used] = 1
        cells = clean.reshape(-1, masses)  # `take` on these is several times as fast as an index
        true = cells.take(picks[:, None] * n + sizes - 1, axis=0)
        wrong = self._wrong(true, sizes, partners)
        towards = places == Place.TOWARDS_NEIGHBOUR
        wrong[towards] = cells.take(neighbours[towards, None] * n + sizes[towards] - 1, axis=0)
        # Equal multisets have equal sums of squares, and after one more change these do not.
        same = (wrong - true) * (wrong + true).astype(np.int64) @ np.ones(masses, np.int64) == 0
        wrong[same, 0] = (wrong[same, 0] + 1) % (sizes[same] + 1)

        if extra_slot:
            clean = np.dstack([clean, np.full(clean.shape[:2], ABSENT, np.int32)])
        readouts, bad = clean.take(picks, axis=0), np.zeros((count, n), bool)
        at, cells = (
            np.arange(count)[:, None] * n + sizes - 1,
            readouts.reshape(-1, masses + extra_slot),
        )
        bad.ravel()[at[used]] = True
        slots = np.flatnonzero(used & ~erased)
        cells[at.take(slots), :masses] = wrong.reshape(-1, masses).take(slots, axis=0)
        slots = np.flatnonzero(erased)
        left = np.where(rng.random((count, 1, 1)) < 0.5, true, wrong).reshape(-1, masses)
        cells[at.take(slots)] = self._erased(
            left.take(slots, axis=0), sizes.take(slots), extra_slot
        )
        return Damaged(readouts, bad, (used & ~erased).sum(axis=1), erased.sum(axis=1))

    def _sizes(
        self, places: Array, counts: Array, clean: Array, picks: Array, neighbours: Array
    ) -> Array:
        """A size for each slot of each row. Some may repeat, or be out of range."""
        slots = np.arange(min(int(counts.max(initial=1)), self.n) or 1)
        sizes = np.zeros((len(places), len(slots)), int)
        for place in Place:
            rows = np.flatnonzero(places == place)
            if place != Place.TOWARDS_NEIGHBOUR:
                sizes[rows] = self._placed(place, counts[rows, None], slots)
            else:
                agree = (clean.take(picks[rows], 0) == clean.take(neighbours[rows], 0)).view(
                    np.uint8
                )
                agree = agree[:, :, 0] & agree[:, :, -1]
                sizes[rows] = np.argsort(agree, axis=1, kind="stable")[:, : len(slots)] + 1
        return sizes

    def _placed(self, place: Place, counts: Array, slots: Array) -> Array:
        rng, reads, shape = self.rng, self.reads, (len(counts), len(slots))
        if place == Place.ANYWHERE:
            return rng.integers(1, self.n + 1, shape)
        if place == Place.BOUNDARIES:
            return rng.choice(self.boundaries, shape) + rng.choice(
                [0, 0, 0, 1, 1, -1, 2, -2], shape
            )
        if place == Place.SCATTERED:
            index = rng.integers(len(reads), size=shape)
            index[:, 0] = self._tour.take(self._turn + np.arange(len(counts)), mode="wrap")
            self._turn = (self._turn + len(counts)) % len(reads)
        elif place == Place.POWERS_OF_TWO:
            bits = rng.integers(len(reads).bit_length() + 1, size=shape)
            index = (rng.integers(len(reads), size=shape) >> bits << bits) - rng.integers(
                2, size=shape
            )
            index = np.where(rng.random(shape) < 0.5, index, ~index)
        else:
            start = rng.integers(len(reads), size=counts.shape)
            if place == Place.RUN_FROM_BOUNDARY:
                start = np.searchsorted(reads, rng.choice(self.boundaries, counts.shape))
            # The first slots are the erasures, so a run may begin with either kind.
            steps = np.where(rng.random(counts.shape) < 0.5, slots, counts - 1 - slots)
            index = start + steps * rng.choice([1, 1, 2, 3, -1, -1, -2], counts.shape)
        return reads[index % len(reads)]

    def _paired(self, sizes: Array, pairing: Array, erasures: Array) -> tuple[Array, Array]:
        """The sizes with mirror images put in, and for each image the slot of its original."""
        slots, f, pairing = np.arange(sizes.shape[1]), erasures[:, None], pairing[:, None]
        across = (pairing == Pairing.ERASED_WITH_WRONG) & (f <= slots) & (slots < 2 * f)
        alike = (pairing == Pairing.LIKE_WITH_LIKE) & (
            np.where(slots < f, slots, slots - f) % 2 > 0
        )
        partners = slots - f * across - alike
        images = self.n - np.take_along_axis(sizes, partners, axis=1)
        return np.where(partners == slots, sizes, images), partners

    def _separate(self, sizes: Array, used: Array) -> Array:
        """Redraw sizes that repeat or do not exist. Returns the slots that have a size."""
        rows, slots = np.arange(len(sizes)), sizes.shape[1]
        for attempt in range(_REDRAWS + 1):
            valid = used[rows] & (sizes[rows] >= 1) & (sizes[rows] <= self.n)
            keys = np.sort(np.where(valid, sizes[rows], 0) * slots + np.arange(slots), axis=1)
            at, place = np.nonzero(keys[:, 1:] // slots == keys[:, :-1] // slots)
            valid[at, keys[at, place + 1] % slots] = False
            at, slot = np.nonzero(used[rows] & ~valid)
            if attempt == _REDRAWS or not len(at):
                used[rows[at], slot] = False
                break
            read, anywhere = self.rng.choice(self.reads, len(at)), attempt >= _REDRAWS // 2
            sizes[rows[at], slot] = self.rng.integers(1, self.n + 1, len(at)) if anywhere else read
            rows = rows[np.unique(at)]
        return used

    def _wrong(self, true: Array, sizes: Array, partners: Array) -> Array:
        """Other masses for every slot. A row has one kind of change, or a mixture."""
        rng, limits = self.rng, sizes[:, :, None].astype(np.int32) + 1
        changes = np.where(
            rng.random((len(true), 1)) < 0.7,
            rng.integers(len(Change), size=(len(true), 1)),
            rng.integers(len(Change), size=sizes.shape),
        )
        changes[:1] = Change.LEAST_BY_ONE
        shifts, cells = np.zeros(true.shape, np.int32), true.reshape(-1, true.shape[2])
        for change in Change:
            at = np.flatnonzero(changes == change)
            shifts.reshape(cells.shape)[at] = self._shifts(
                change, cells.take(at, axis=0), limits.take(at)[:, None]
            )
        # Half of the mirror images tell the same lie as their originals.
        rows, slots = np.nonzero(partners != np.arange(sizes.shape[1]))
        rows, slots = rows[rows & 2 > 0], slots[rows & 2 > 0]
        shifts[rows, slots] = -shifts[rows, partners[rows, slots], ::-1]
        return (true + shifts) % limits

    def _shifts(self, change: Change, true: Array, limits: Array) -> Array | int:
        rng, ranks = self.rng, np.arange(true.shape[1])
        signs = 2 * rng.integers(2, size=true.shape) - 1
        match change:
            case Change.ALL_UP | Change.ALL_DOWN:
                return 1 if change == Change.ALL_UP else -1
            case Change.EACH_BY_ONE:
                return signs
            case Change.LEAST_BY_ONE:
                return signs * (ranks == 0)
            case Change.ONE_BY_ONE:
                return signs * (ranks == rng.choice(ranks, limits.shape))
            case Change.SAME_RESIDUE:
                return signs * rng.choice(self.moduli, true.shape)
            case Change.RANDOM:
                return rng.integers(limits, size=true.shape)
            case Change.EXTREME:
                return -true - (signs > 0)

    def _erased(self, masses: Array, sizes: Array, extra_slot: bool) -> Array:
        """Empty, one mass short, a single mass, or with one too many."""
        rng, ranks = self.rng, np.arange(masses.shape[1])
        forms, one = (
            rng.integers(3 + extra_slot, size=(len(sizes), 1)),
            rng.choice(ranks, len(sizes)),
        )
        chosen = ranks == one[:, None]
        left = np.where(
            (forms == 0) | (forms == 1) & chosen | (forms == 2) & ~chosen, ABSENT, masses
        )
        if not extra_slot:
            return left
        extra = np.where(one % 2, masses[:, 0], rng.integers(sizes + 1))
        return np.hstack([left, np.where(forms == 3, extra[:, None], ABSENT)])


def single_changes(readout: Array) -> Array:
    """Every way to change one size of a readout that has an extra slot: any one mass removed,
    added, or changed to any other, or all of them removed."""
    n, width = readout.shape
    options = []
    for j, row in enumerate(readout.tolist()):
        masses, values = [m for m in row if m != ABSENT], range(j + 2)
        rests = [masses[:i] + masses[i + 1 :] for i in range(len(masses))]
        grown = [[*rest, value] for rest in (*rests, masses) for value in values]
        found = {tuple(sorted(option)) for option in ([], *rests, *grown) if len(option) <= width}
        found.discard(tuple(sorted(masses)))
        options += [[j, *option, *[ABSENT] * (width - len(option))] for option in sorted(found)]
    table = np.array(options, np.int32)
    changed = np.broadcast_to(readout, (len(table), n, width)).copy()
    changed[np.arange(len(table)), table[:, 0]] = table[:, 1:]
    return changed
