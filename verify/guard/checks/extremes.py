"""Checks at the far ends of what a readout can hold: its damage, its counts and invalid masses."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from ....spec.errors import Reason
from ..cases.batches import REASONS
from ..cases.extremes import Extreme, Extremes, in_batches, measured, with_invalid_mass
from ..cases.reach import Dimension
from .sampler import Sampler

_LAYOUTS = ("plain", "shuffled", "descending")
_LEAST_FAR = 4  # readouts, however long the code


def extreme_readouts(sampler: Sampler) -> int:
    extremes = Extremes(sampler.spec, sampler.known.clean, sampler.rng)
    count = sampler.afforded(sampler.candidate.sampled_bits // 2, sampler.work, 7)
    cells = sampler.candidate.crowded_cells * min(sampler.examples, 400) // 100
    made = chain(
        extremes.combinations(count, cells // 2),
        extremes.crowds(cells),
        islice(extremes.far(), max(count, _LEAST_FAR)),
    )
    return sum(_compare(sampler, batch) for batch in in_batches(made))


def _compare(sampler: Sampler, extremes: list[Extreme]) -> int:
    picks, reach = np.array([extreme.pick for extreme in extremes]), sampler.reach
    readouts = np.stack([extreme.readout for extreme in extremes])
    damaged, counts = measured(readouts, sampler.known.clean[picks])
    batch, expected = sampler.predict(sampler.known, picks, damaged)
    sampler.compare(batch, expected, sampler.offer.decode, str(sampler.rng.choice(_LAYOUTS)))
    for dimension, values in (
        (Dimension.MASSES_IN_A_SIZE, counts),
        (Dimension.MASSES_IN_A_READOUT, counts.sum(axis=1)),
        (Dimension.ERASED, damaged.erasures),
        (Dimension.WRONG, damaged.errors),
        (Dimension.MASS, readouts[:, :, : 2 * sampler.spec.h].clip(0)),
    ):
        reach.span(dimension, values.min(), values.max())
    reach.meet(Dimension.DAMAGE, (e.combination for e in extremes if e.combination))
    return len(batch)


def invalid_masses(sampler: Sampler) -> int:
    """Only an array can hold one. That reason comes before all others, wherever the mass stands."""
    if not sampler.candidate.takes_arrays:
        return 0
    spec, rng, cases = sampler.spec, sampler.rng, 0
    for width in _widths(sampler):
        count = min(max(sampler.examples * 2**11 // (spec.n * width), 2), sampler.examples, 24)
        # Error-free, at the budget, with one erasure too many, and with nearly all sizes erased.
        erasures = np.minimum(rng.choice([0, 2 * spec.t, 2 * spec.t + 1, 99], count), spec.n)
        batch, expected = sampler.transmit(sampler.known, 0 * erasures, erasures, False)
        rows = with_invalid_mass(batch.rows, width, rng.random() < 0.3, rng)
        spared = np.arange(count) % 4 == 1  # these must come through beside the others
        rows[spared] = -1
        rows[spared, :, : 2 * spec.h] = batch.rows[spared]
        expected.status[~spared] = REASONS.index(Reason.INVALID_READOUT)
        for array in (array for array in expected.arrays if array is not None):
            array[~spared] = 0
        cases += sampler.compare(replace(batch, rows=rows), expected, sampler.offer.decode)
        sampler.reach.span(Dimension.INVALID, 1, width)
    return cases


def _widths(sampler: Sampler) -> Iterable[int]:
    widths = [2 * sampler.spec.h + extra for extra in (0, 1, 2, 9, 300)]
    affordable = [width for width in widths if sampler.spec.n * width <= sampler.examples * 2**12]
    return sampler.rng.permutation(affordable)[: sampler.examples // 2].tolist()
