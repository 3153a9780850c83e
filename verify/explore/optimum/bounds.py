"""Upper bounds on the size of any code, by counting. Each is a claim of spec/claims/bounds.py.

docs/optimum.md gives the arguments. Up to a length, the strings are counted by census.py. Beyond
it, Chernoff's bound limits how many strings can have little freedom.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import comb, floor, log2
from typing import NamedTuple

import numpy as np

from ....impl.jit import Array
from ...outcome import Budget
from .census import SCALE, Freedom, class_census, freedom_census
from .problem import Problem

LONGEST_CLASS_CENSUS = 400
LONGEST_FREEDOM_CENSUS = 1100
_LONGEST_QUICK_CENSUS = 150
_MARGIN = 1e-9  # in bits, and a hundred times that for long strings; it covers all rounding
_THRESHOLDS = 1500


class Bound(NamedTuple):
    size: int
    name: str
    claims: tuple[str, ...]


class Metric(NamedTuple):
    """What one step of distance can do: change a place at will, or make one swap at it."""

    freedom: Freedom
    anchor: int  # the strings that one step at the anchor joins
    shift: int  # the most that one step changes the freedom of the other places


_PLACES = Metric(Freedom(1, 2, 3), anchor=4, shift=6)
_SWAPS = Metric(Freedom(1, 1, 2), anchor=2, shift=2)


def upper_bound(n: int, t: int, h: int = 1, model: str = "size") -> int:
    """No code of h strings of length n that corrects t errors has more codewords."""
    return best_bound(Problem(n, t, h, model)).size


@lru_cache(maxsize=256)
def best_bound(problem: Problem, census: bool = True) -> Bound:
    """A census takes up to two seconds. Without `census`, only those that take no time are made."""
    return min(all_bounds(problem, census), key=lambda bound: bound.size)


def all_bounds(problem: Problem, census: bool = True) -> Iterator[Bound]:
    n, t, h, model = problem
    if t >= 2 * n * h or (model == "size" and 2 * t >= n):
        yield Bound(1, "any two words conflict", ())
        return
    strings, counted = multisets(n), ("ordered-count",)
    yield Bound(comb(strings + h - 1, h), "all multisets", counted)
    if problem.steps and h > 1:
        single = best_bound(problem._replace(h=1), census)
        pairs = comb(strings + h - 2, h - 1) * single.size
        repeating = comb(strings + h - 1, h) - comb(strings, h)
        size = min(pairs, (pairs + (h - 1) * repeating) // h)
        yield Bound(
            size, f"one string at a time, and {single.name}", (*single.claims, "bound-strings")
        )
    elif problem.steps and n > 1:
        counted, metric = (*counted, "mirror-distance"), _PLACES if model == "size" else _SWAPS
        kept = max(0, n // 2 - (t if model == "size" else problem.steps // 2))
        size = comb(2 * kept + 1, kept) * (n - 2 * kept + 1)
        yield Bound(size, "Singleton's bound", (*counted, "bound-singleton"))
        for name, claim, longest, by_census, by_tails in (
            ("classes", "bound-classes", LONGEST_CLASS_CENSUS, _classes, _long_classes),
            ("balls", "bound-balls", LONGEST_FREEDOM_CENSUS, _balls, _long_balls),
        ):
            longest = longest if census else _LONGEST_QUICK_CENSUS
            # An odd step needs an anchor. Where that is rare, one step fewer is better.
            steps = {problem.steps, max(1, problem.steps // 2 * 2)}
            bits = min((by_census if n <= longest else by_tails)(n, s, metric) for s in steps)
            claims = (*counted, claim, *["bound-tails"] * (n > longest))
            yield Bound(power_of_two(bits + _MARGIN * (1 if n <= longest else 100)), name, claims)


def slow_bound(problem: Problem, known: Bound, budget: Budget) -> Bound:
    """The bound by classes from a census of many seconds, where it may beat the known one."""
    n, steps = problem.n, problem.steps
    if problem.h > 1 or steps < 8 or not LONGEST_CLASS_CENSUS < n <= LONGEST_FREEDOM_CENSUS:
        return known
    metric = _PLACES if problem.model == "size" else _SWAPS
    # At n = 401 and 600, the census gained less than 0.4 bits a step on Chernoff's bound.
    hope = _long_classes(n, steps // 2 * 2, metric) - 2 * (steps % 2) - 0.4 * steps
    if hope > log2(known.size):
        return known
    size = power_of_two(_classes(n, steps, metric, budget) + _MARGIN)
    claims = ("ordered-count", "mirror-distance", "bound-classes")
    return Bound(size, "classes", claims) if size < known.size else known


@lru_cache(maxsize=8)
def multisets(n: int) -> int:
    """The number of ordered strings."""
    return comb(n + 1, (n + 1) // 2)


def power_of_two(bits: float) -> int:
    shift = max(0, floor(bits) - 60)
    return int(2 ** (bits - shift)) << shift


def _classes(n: int, steps: int, metric: Metric, budget: Budget | None = None) -> float:
    """log₂ of the sum, over the strings, of the share of its class that a code can hold."""
    counts = class_census(n, int(metric is _PLACES), budget)
    a, b = np.nonzero(counts)
    fours, twos = (a, b) if metric is _PLACES else (0 * a, 2 * a + b)
    steps = min(steps, int((fours + twos).max()))
    # balls[a, b, e] is the size of a ball of radius e, on a places of four choices and b of two.
    balls = np.ones((fours.max() + 1, twos.max() + 1, steps // 2 + 1))
    for k in range(1, balls.shape[0]):
        balls[k, 0, 1:] = balls[k - 1, 0, 1:] + 3 * balls[k - 1, 0, :-1]
    for k in range(1, balls.shape[1]):
        balls[:, k, 1:] = balls[:, k - 1, 1:] + balls[:, k - 1, :-1]
    largest = np.ones(len(a))
    for whole in range(steps + 1):  # these places take every choice, and the others form a ball
        whole_fours = np.minimum(whole, fours)
        whole_twos = np.minimum(whole - whole_fours, twos)
        ball = balls[fours - whole_fours, twos - whole_twos, (steps - whole) // 2]
        largest = np.maximum(largest, 4.0**whole_fours * 2.0**whole_twos * ball)
    sizes = 4.0**fours * 2.0**twos
    return log2(counts[a, b] @ (np.floor(sizes / largest * (1 + 1e-12)) / sizes)) + SCALE


def _log_balls(freedom: Array, radius: int, gap: int) -> Array:
    """log₂ of the ways to take up to `radius` steps, if each step rules out `gap` of the others."""
    term, total = np.zeros((2, len(freedom)))
    for taken in range(min(radius, int(freedom.max(initial=0)) // gap + 1)):
        with np.errstate(divide="ignore"):
            term = term + np.log2(np.maximum(freedom - gap * taken, 0) / (taken + 1))
        total = np.logaddexp2(total, term)
    return total


def _log_weights(freedom: Array, steps: int, metric: Metric) -> Array:
    """log₂ of a string's weight. The weights in the ball of any string add up to 1 or more."""
    radius, gap = steps // 2, 3 * metric.freedom.four
    return -_log_balls(freedom - metric.shift * radius, radius, gap) - steps % 2 * log2(
        metric.anchor
    )


def _balls(n: int, steps: int, metric: Metric) -> float:
    counts, without_anchor = freedom_census(n, metric.freedom, steps % 2 == 1)
    freedom = np.flatnonzero(counts)
    terms = np.log2(counts[freedom]) + _log_weights(freedom, steps, metric)
    return _log_sum([*terms, *([log2(without_anchor)] if without_anchor else [])]) + SCALE


def _log_sum(terms: Array | list[float]) -> float:
    return float(np.logaddexp2.reduce(terms))


def _tails(n: int, places: int, four: int, floor_at_zero: bool = False) -> tuple[Array, Array]:
    """Thresholds, and log₂ of a bound on the ordered strings with less freedom than each.

    In a random string the places count for 0, 1, 1 or `four`, independently. `floor_at_zero` allows
    for places of three choices that count for nothing.
    """
    x = 1 - np.linspace(1, 0, _THRESHOLDS, endpoint=False) ** 3 * 0.999
    mean = (1 + 2 * x + x**four) / 4  # of x to the power of what a place counts for
    thresholds = np.floor(places * (2 * x + four * x**four) / (4 * mean))
    mean = np.maximum(mean, (6 + 4 * x) / 16) if floor_at_zero else mean
    counts = n + places * np.log2(mean) - (thresholds - 1) * np.log2(x)
    return thresholds, np.minimum(counts, log2(multisets(n)))


def _weighed_tails(n: int, counts: Array, weights: Array) -> float:
    """The strings below a threshold weigh at most what those at the threshold before it do."""
    before = np.append(0, weights[:-1])
    with np.errstate(divide="ignore"):
        falls = before + np.log2(-np.expm1(np.minimum(weights - before, 0) * np.log(2)))
    return _log_sum(np.append(counts + falls, log2(multisets(n)) + weights[-1]))


def _long_classes(n: int, steps: int, metric: Metric) -> float:
    four, odd = metric.freedom.four, steps % 2
    thresholds, counts = _tails(n, n // 4, four, floor_at_zero=True)
    gap = 3 if metric is _PLACES else 1
    weights = -_log_balls(thresholds - odd * four, steps // 2, gap) - odd * log2(metric.anchor)
    without_anchor = [n + n // 4 * log2(3 / 4)] * odd
    return _log_sum([_weighed_tails(n, counts, weights), *without_anchor])


def _long_balls(n: int, steps: int, metric: Metric) -> float:
    """At most 2^n (3/4)^z ordered strings are at height 0 more than z times, and as many have no
    anchor among their first z odd places. The others lose little of a random string's freedom.
    """
    best, odd = float(n), steps % 2
    enough = 2.41 * (log2(n) / 2 - _log_weights(np.array([n]), steps, metric)[0])
    for z in (int(enough * factor) + 16 for factor in (0.8, 0.9, 1, 1.5)):
        if (places := n // 2 - 1 - 2 * z * odd) > 0:
            thresholds, counts = _tails(n, places, metric.freedom.four)
            total = _weighed_tails(n, counts, _log_weights(thresholds - z, steps, metric))
            best = min(best, _log_sum([total, n + odd + z * log2(3 / 4)]))
    return best
