"""From a light difference to two real codewords. A builder may fail; a pair is measured anew."""

from collections.abc import Callable, Iterator
from itertools import groupby, islice
from random import Random
from typing import Any

import numpy as np

from ....spec.code import AnyCode
from ....spec.constructions.interleaved import InterleavedParams, data_positions
from ....spec.constructions.lanes import LanesParams
from ....spec.model import Bits, Word
from ..codewords.sampling import Finder
from ..engine import Pair
from .arguments import Case
from .problems import Difference

Builder = Callable[[Finder, Difference], Iterator[Pair]]
Place = tuple[int, int]  # (string, position)


def builder_for(code: AnyCode, case: Case) -> Builder | None:
    if case.checks is None:
        return _along_parities if case.problem and case.problem.binary else _along_path
    return {LanesParams: _in_lanes, InterleavedParams: _in_columns}.get(type(code.params))


def nearby_pairs(finder: Finder, a: Word) -> Iterator[Pair]:
    """A codeword with its reversal, or with the one that a swap of two bits leads to."""
    i, j = finder.rng.randrange(len(a)), finder.rng.randrange(len(a[0]))
    swapped = _flipped(a, [(i, j), (i, min(j + 1, len(a[0]) - 1))])
    for near in (tuple(c[::-1] for c in a), swapped):
        if b := finder.reencoded(near):
            yield a, b


def _flipped(word: Word, places: list[Place]) -> Word:
    strings = list(map(list, word))
    for i, position in set(places):
        strings[i][position] ^= 1
    return tuple(map(tuple, strings))


def _planted_pairs(finder: Finder, planted: dict[Place, int], flips: list[Place]) -> Iterator[Pair]:
    for a in islice(finder.attempt(planted), 4):
        if b := finder.reencoded(_flipped(a, flips)):
            yield a, b


def _along_path(finder: Finder, path: Difference) -> Iterator[Pair]:
    """Where the difference of the prefix weights rises, one word has a 0 and the other a 1."""
    sizes = {size for j in path for size in (j, j + 1)}
    steps = {size: path.get(size, 0) - path.get(size - 1, 0) for size in sorted(sizes)}
    planted = {(0, size - 1): int(step < 0) for size, step in steps.items() if step}
    return _planted_pairs(finder, planted, list(planted))


def _along_parities(finder: Finder, parities: Difference) -> Iterator[Pair]:
    """Each run of odd differences becomes one of +1, or one of −1."""
    path = {}
    for _, run in groupby(enumerate(sorted(parities)), lambda item: item[1] - item[0]):
        path |= dict.fromkeys((size for _, size in run), finder.rng.choice((1, -1)))
    return _along_path(finder, path)


def _in_columns(finder: Finder, bits: Difference) -> Iterator[Pair]:
    """Flip bits of the last string under a 1. That moves a descent, so the weights catch up."""
    params: Any = finder.code.params
    k, last = params.data_length, params.h - 1
    at = [position - 1 for position in data_positions(params.h, k)]
    planted = {}
    for j in bits:
        front, back = min(j, k - 1 - j), max(j, k - 1 - j)
        planted[last, at[front]] = 1
        planted[last, at[back]] = int(back in bits)
        if last and j == front:
            planted[last - 1, at[back]] = 1
    return _planted_pairs(finder, planted, [(last, at[j]) for j in bits])


def _in_lanes(finder: Finder, parities: Difference) -> Iterator[Pair]:
    """Lanes 0 and 3 trade their differences. If the strings' weights fit, the far sizes agree.

    At size n − j the two lanes give W_0 − v_0(j) and W_1 − v_3(j). Those trade places too if the
    first two lanes end 2γ higher, in all, than the next two.
    """
    code: Any = finder.code
    length, g, lanes = code.params.component.dimension, code.params.g, 2 * code.h
    top = g - (g + length) % 2
    ends, missing = [top] * lanes, 2 * code.params.gap if lanes > 2 else 0
    for s in (2, 3) if missing else ():
        ends[s] -= (drop := min(missing, 2 * top))
        missing -= drop
    steps = [(i in parities) != (i - 1 in parities) for i in range(length)]
    free_from = 1 + max((i for i, step in enumerate(steps) if step), default=0)
    seed = finder.rng.getrandbits(32)  # the same for each lane, so that 0 and 3 keep in step
    walks = [
        _two_walks(steps if s in (0, 3) else [False] * length, free_from, end, Random(seed))
        for s, end in enumerate(ends)
    ]
    a, b = (tuple(both[(s == 3) ^ k] for s, both in enumerate(walks)) for k in (0, 1))
    if a in code.source and b in code.source:
        yield code.codeword(a), code.codeword(b)


def _two_walks(differ: list[bool], free_from: int, end: int, rng: Random) -> tuple[Bits, Bits]:
    """Walks that differ in the given steps, keep together and near 0, and then go to `end`."""
    ours, gap, total = [], 0, 0  # the difference and the sum of the two heights
    for i, differs in enumerate(differ):
        lean = gap if differs else total - 2 * end * (i >= free_from)
        ours.append(int(lean < 0) if lean else rng.getrandbits(1))
        move = 4 * ours[-1] - 2
        gap, total = gap + move * differs, total + move * (not differs)
    return tuple(ours), tuple((np.array(ours) ^ differ).tolist())
