"""Counts the ordered strings by their freedom, which docs/optimum.md defines, for the bounds.

The state of a string at j ≤ n/2 is its pair of prefix and suffix weights, and the height is their
difference. The *place* j has as many choices as there are states that fit between the states at
j − 1 and j + 1. That is 2 if bits j and j + 1 differ at one end of the string, and 4 if they do at
both ends, but only 3 of those keep the order at height 0.

Counts are floats in units of 2^SCALE. They are sums of positive terms, so their relative error is
far below the margin that bounds.py adds.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ....impl.jit import Array
from ...outcome import Budget

SCALE = 100


class Freedom(NamedTuple):
    """What a place with two, three or four choices counts for."""

    two: int
    three: int
    four: int


@lru_cache(maxsize=8)
def class_census(n: int, three: int, budget: Budget | None = None) -> Array:
    """Entry [a, b] counts the strings with a places of four choices and b of two, at odd j.

    A place of three choices counts as `three` places of two, which is 0 or 1.
    """
    half, pairs = n // 2, n // 4
    counts = np.full((1, 1, 1), 2.0 ** (n % 2 - SCALE))  # by height, a and b
    for done in range(pairs):
        if budget:
            budget.check()
        top = len(counts)
        new = np.zeros((top + 2, done + 2, done + 2))
        plain, more_b = new[:, :-1, :-1], new[:, :-1, 1:]
        plain[:top] += 2 * counts
        plain[2:] += counts
        plain[: max(top - 2, 0)] += counts[2:]
        more_b[1:-1] += 4 * counts
        more_b[: top - 1] += 4 * counts[1:]
        new[1:top, 1:, :-1] += 4 * counts[1:]
        (more_b if three else plain)[0] += 3 * counts[0]
        counts = _lumped(new, half - 2 * done - 2)
    return 4 * counts.sum(axis=0) - counts[0] if half % 2 else counts.sum(axis=0)


@lru_cache(maxsize=16)
def freedom_census(n: int, freedom: Freedom, anchored: bool) -> tuple[Array, float]:
    """Entry s counts the strings whose places count for s in all.

    The *anchor* of a string is its first place of four choices at an odd j. If `anchored`, only
    the places from 2 after the anchor on count, and the strings without one are returned apart.
    """
    # Along the last axis: no anchor yet, the anchor was the last place, and then s = 0, 1, …
    flat, up, down = np.zeros((3, 2, 3))  # by what the last step did to the height, and by height
    unit, start = 2.0 ** (n % 2 - SCALE), 0 if anchored else 2
    flat[0, start], up[1, start] = 2 * unit, unit
    for j in range(1, n // 2):
        top, width = flat.shape
        new_flat, new_up, new_down = np.zeros((3, top + 1, width + freedom.four))
        anchors = anchored and j % 2 == 1

        def add(new: Array, old: Array, gain: int, anchor: bool = False) -> None:
            new[:, 2 + gain : old.shape[1] + gain] += old[:, 2:]
            new[:, int(anchor)] += old[:, 0]
            new[:, 2] += old[:, 1]

        add(new_flat[:top], flat, 0)
        add(new_flat[:top], 2 * (up + down), freedom.two)
        add(new_flat[:1], flat[:1], freedom.three)
        add(new_flat[1:top], flat[1:], freedom.four, anchors)
        add(new_up[1:], up, 0)
        add(new_up[1:], flat, freedom.two)
        add(new_up[1:], down, freedom.four, anchors)
        add(new_down[: top - 1], down[1:], 0)
        add(new_down[: top - 1], flat[1:], freedom.two)
        add(new_down[:1], up[1:2], freedom.three)
        add(new_down[1 : top - 1], up[2:], freedom.four, anchors)
        flat, up, down = (_lumped(new, n // 2 - j) for new in (new_flat, new_up, new_down))
    counts = (flat + up + down).sum(axis=0)
    counts[2] += counts[1]
    return counts[2:], float(counts[0])


def _lumped(counts: Array, steps_left: int) -> Array:
    """Heights from which the walk cannot come down to 0 any more are all alike."""
    top = steps_left + 1
    if len(counts) > top + 1:
        counts[top] = counts[top:].sum(axis=0)
    return counts[: top + 1]
