"""Proposes differences that pass the checks and change few sizes, to build close pairs from."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice
from math import comb
from random import Random

import numpy as np

from ....impl.cores import available_cores
from ...outcome import Budget
from .information_sets import MOST_CHECK_WORDS, light_words
from .problems import Difference, Problem
from .search import light_differences, solutions

_QUICK_WORK = 2**23
_SUBSET_WORK = 2**19
_MOST_CELLS = 12
_BATCH = 512


def proposals(
    problem: Problem, least: int, most: Callable[[], int], by_value: bool, budget: Budget
) -> Iterator[list[Difference]]:
    """Batches, each quick to find, of differences that cost from `least` to `most()` sizes."""
    rng = Random(0)
    guesses = _by_information_sets if problem.binary else _on_subsets
    guessed, listed = guesses(problem, most, by_value, budget), {}
    for turn in count():
        for cost in range(least, least + 1 + turn % 6):
            if cost <= most() and problem.work(cost) <= _QUICK_WORK:
                if cost not in listed:
                    listed[cost] = list(islice(light_differences(problem, cost, budget), _BATCH))
                yield rng.sample(listed[cost], min(8, len(listed[cost])))
        yield from islice(guessed, 8)
        yield []


def _cells_within(problem: Problem, cost: int) -> int:
    return (cost + problem.middle) // 2 if problem.mirrored else cost


def _by_information_sets(
    problem: Problem, most: Callable[[], int], by_value: bool, budget: Budget
) -> Iterator[list[Difference]]:
    if len(problem.moduli) > MOST_CHECK_WORDS:
        return
    threads = available_cores()
    for first in count(0, 2 * threads):
        cells = min(_cells_within(problem, most()), 2 * len(problem.places))
        with ThreadPoolExecutor(threads) as pool:
            running = [
                pool.submit(light_words, problem, seed, cells, by_value and seed % 4 < 2)
                for seed in range(first, first + 2 * threads)
            ]
        yield [difference for task in running for difference in task.result()]


def _on_subsets(
    problem: Problem, most: Callable[[], int], by_value: bool, budget: Budget
) -> Iterator[list[Difference]]:
    """Modulo more than 2: the exhaustive search, on a few cells and with few ways to differ.

    Power sums about the centre vanish by symmetry when both values of each cell are equal, or
    opposite. So such differences have only half of the checks left to pass.
    """
    random, items = np.random.default_rng(0), problem.items(1, False)
    u, v = items.values.T
    kinds = [kind for kind in (u == v, u == -v, u * v == 0) if kind.any()]
    for turn in count() if kinds else ():
        kind = kinds[turn % len(kinds)]
        length = 2 + turn // len(kinds) % max(1, min(_MOST_CELLS, most() // 2) - 1)
        cells, half = np.unique(items.cell[kind]), (length + 1) // 2
        ways, size = -(-int(kind.sum()) // len(cells)), length
        while size < len(cells) and comb(2 * size, half) * ways**half <= 8 * _SUBSET_WORK:
            size += 1 + size // 4
        start = random.integers(len(cells))  # near cells, as their power sums are small
        chosen = np.roll(cells, -start)[:: random.integers(1, 3)][:size]
        subset = items.only(kind & np.isin(items.cell, chosen))
        yield list(islice(solutions(subset, length, budget), 8))
