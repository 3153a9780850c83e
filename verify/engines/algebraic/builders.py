"""Builds two real codewords that have a given difference.

A builder may fail. It need not be trusted either, because the distance of each pair that it gives
is measured afterwards.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby, islice, product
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
from .compositions import CompositionProblem
from .problems import Difference
from .weighed import traded_strings

Builder = Callable[[Finder, Difference], Iterator[Pair]]
Place = tuple[int, int]  # (string, position)


def builder_for(code: AnyCode, case: Case) -> Builder | None:
    if case.checks is None:
        build = _along_parities if case.problem and case.problem.binary else _along_path
        return partial(build, crossing=isinstance(case.problem, CompositionProblem))
    if code.structure.weighed:
        return traded_strings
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


def _along_path(finder: Finder, path: Difference, crossing: bool) -> Iterator[Pair]:
    """Where the difference of the prefix weights rises, one word has a 0 and the other a 1."""
    sizes = {size for j in path for size in (j, j + 1)}
    steps = {size: path.get(size, 0) - path.get(size - 1, 0) for size in sorted(sizes)}
    planted = {(0, size - 1): int(step < 0) for size, step in steps.items() if step}
    ends = _ends_that_cross(finder, path) if crossing else {}
    return _planted_pairs(finder, ends | planted, list(planted))


def _ends_that_cross(finder: Finder, path: Difference) -> dict[Place, int]:
    """Outer bits with which the two words cross wherever the path lets them, if there are any.

    The first word needs the height max(path[j], path[n − j]) at each such size j. So a walk of
    heights is drawn, backwards from the last of those sizes, among the heights that can be reached.
    """
    n, structure = finder.code.n, finder.code.structure
    front, back = (lambda j: path.get(j, 0)), (lambda j: path.get(n - j, 0))
    wanted = {j: max(front(j), back(j)) for j in path if 2 * j < n and front(j) * back(j) < 0}

    def bits_at(position: int) -> tuple[int, ...]:
        step = path.get(position + 1, 0) - path.get(position, 0)
        forced = int(step < 0) if step else finder.fixed.get((0, position))
        return (0, 1) if forced is None else (forced,)

    reachable, last = [{0}], max(wanted, default=0)
    for j in range(1, last + 1):
        least = structure.least_heights[j - 1] if structure.least_heights else 0
        least += max(0, front(j) + back(j))  # the second word is that much lower
        moves = {y - x for x in bits_at(j - 1) for y in bits_at(n - j)}
        heights = {height + move for height in reachable[-1] for move in moves}
        reachable.append({H for H in heights if least <= H <= least + 8 and wanted.get(j, H) == H})
    if not reachable[-1]:
        return {}
    ends, height = {}, min(reachable[-1])
    for j in range(last, 0, -1):
        steps = product(bits_at(j - 1), bits_at(n - j))
        x, y = finder.rng.choice([(x, y) for x, y in steps if height - y + x in reachable[j - 1]])
        ends[0, j - 1], ends[0, n - j], height = x, y, height - y + x
    return ends


def _along_parities(finder: Finder, parities: Difference, crossing: bool) -> Iterator[Pair]:
    """Each run of odd differences becomes one of +1, or one of −1.

    Two words can cross only where the two halves have opposite signs.
    """
    path = {}
    for _, run in groupby(enumerate(sorted(parities)), lambda item: item[1] - item[0]):
        sizes = [size for _, size in run]
        by_half = 1 if 2 * sizes[0] <= finder.code.n else -1
        path |= dict.fromkeys(sizes, by_half if crossing else finder.rng.choice((1, -1)))
    return _along_path(finder, path, crossing)


def _in_columns(finder: Finder, bits: Difference) -> Iterator[Pair]:
    """Flip data bits of the last string, at places where the string before it has a 1.

    The 1 that `interleaved` inserts for each descent then only moves, so the weights agree again.
    """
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
