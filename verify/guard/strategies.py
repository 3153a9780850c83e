"""Hypothesis strategies that aim at the places where decoders tend to be wrong."""

from random import Random
from typing import Any

from hypothesis import strategies as st

from ...spec.bits import to_bits
from ...spec.claims.claim import spec_of
from ...spec.errors import DecodingError
from ...spec.model import Bits, Masses, Readout, Word, compose, compositions, differing_sizes
from .cases import Case, unused_codeword

_seeds = st.integers(0, 2**32).map(Random)


def messages(code: str) -> st.SearchStrategy[Bits]:
    """Random messages, and the extremes: nearly all zeros, nearly all ones."""
    k = spec_of(code).k
    small = st.integers(0, min(2**k - 1, 255))
    numbers = small | small.map(lambda x: 2**k - 1 - x) | _seeds.map(lambda rng: rng.getrandbits(k))
    return numbers.map(lambda number: to_bits(number, k))


def codewords(code: str) -> st.SearchStrategy[Word]:
    """Codewords as h tuples of bits, some of which carry no message."""
    return messages(code).map(spec_of(code).encode) | _unused(code)


def _unused(code: str) -> st.SearchStrategy[Word]:
    spec = spec_of(code)
    return _seeds.map(lambda rng: unused_codeword(spec, rng, 8) or spec.random_codeword(rng))


def transmissions(code: str) -> st.SearchStrategy[Case]:
    """A codeword and a damaged readout of it, at the edge of the budget or just past it.

    `case.received` is the compositions in any order, and `case.expected()` the spec's answer.
    """
    return st.one_of(strata(code))


def strata(code: str) -> list[st.SearchStrategy[Case]]:
    """The kinds of transmission. A short run must draw from each, or it may well miss one."""
    budget, carriers = 2 * spec_of(code).t, messages(code).map(spec_of(code).encode)
    costs = [*(st.just(budget + past) for past in (0, 1, 2)), st.integers(0, budget)]
    aimed = [_damaged(code, carriers, cost) for cost in costs]
    return [*aimed, _damaged(code, _unused(code), st.integers(0, budget))]


@st.composite
def _damaged(
    draw: st.DrawFn, code: str, words: st.SearchStrategy[Word], costs: st.SearchStrategy[int]
) -> Case:
    spec, sent, spend = spec_of(code), draw(words), draw(costs)
    X = compose(sent)
    erased = draw(st.sampled_from([0, 1, 2, spend]) | st.integers(0, spend))
    erased = min(spend, erased + (spend - erased) % 2)
    count = min(spec.n, erased + (spend - erased) // 2)
    Y = list(X)
    if draw(st.booleans()) and (other := draw(_neighbour(spec, sent))) != X:
        sizes = list(differing_sizes(X, other))
        draw(_seeds).shuffle(sizes)
        # Either a few steps from the sent word, or a few short of its neighbour.
        start, goal = draw(st.sampled_from([(X, other), (X, other), (other, X)]))
        Y = list(start)
        for i, size in enumerate(sizes[:count]):
            Y[size - 1] = draw(_erasure(size, X[size - 1])) if i < erased else goal[size - 1]
    else:
        for i, size in enumerate(draw(_sizes(spec, count))):
            true = X[size - 1]
            Y[size - 1] = draw(_erasure(size, true) if i < erased else _wrong(spec, size, true))
    received = compositions(tuple(Y))
    if draw(st.booleans()):
        draw(_seeds).shuffle(received)
    return Case(code, tuple(received), sent)


@st.composite
def _neighbour(draw: st.DrawFn, spec: Any, word: Word) -> Readout:
    """The multiset of the nearest among a few codewords with similar messages."""
    try:
        message = spec.message(word)
    except DecodingError:
        return compose(word)
    flips = draw(st.lists(st.integers(1, max(1, min(2**spec.k - 1, 63))), min_size=1, max_size=3))
    shift = draw(st.just(0) | st.integers(0, max(0, spec.k - 6)))
    masks = [to_bits((flip << shift) % 2**spec.k, spec.k) for flip in flips]
    others = [compose(spec.encode([a ^ b for a, b in zip(message, mask)])) for mask in masks]
    X = compose(word)
    return min(others, key=lambda other: len(differing_sizes(X, other)))


def _seams(spec: Any) -> list[int]:
    """Both ends, the middle, and where the parts of a construction meet."""
    params, n = spec.params, spec.n
    n1, n2, header = (getattr(params, key, 0) for key in ("n1", "n2", "header"))
    dimension = getattr(getattr(params, "component", None), "dimension", 0)
    block = 2 * getattr(params, "p", 1) - 1
    seams = {1, n, n // 2, n2, n2 - n1, header, header + dimension, block, (n - spec.h - 1) // 2}
    return sorted(size for size in seams if 1 <= size <= n)


@st.composite
def _sizes(draw: st.DrawFn, spec: Any, count: int) -> list[int]:
    """Different sizes: at seams, beside or opposite an earlier one, or where the decoder reads."""
    n, sizes, rng = spec.n, [], draw(_seeds)
    step = getattr(spec, "block", spec.h + 1)
    for _ in range(count):
        last = sizes[-1] if sizes else 1
        seam = rng.choice(_seams(spec))
        anywhere = rng.randint(1, n)
        choices = [anywhere, anywhere // step * step, seam, n - seam, last + 1, last + 2, n - last]
        size = draw(st.sampled_from([*choices, seam + 1, seam - 1]))
        while (size := (size - 1) % n + 1) in sizes:
            size += 1
        sizes.append(size)
    return sizes


def _erasure(size: int, true: Masses) -> st.SearchStrategy[Masses]:
    extra = st.integers(0, size).map(lambda mass: (*true, mass))
    return st.sampled_from([(), true[1:], true[:-1], true + true]) | extra


@st.composite
def _wrong(draw: st.DrawFn, spec: Any, size: int, true: Masses) -> Masses:
    """Small shifts, shifts that keep the parity or the residue, and masses that change places."""
    p, spread = getattr(spec.params, "p", 4), true[-1] - true[0] + 1
    amounts = st.sampled_from([1, -1, 2, -2, p, -p, spread, -spread]) | st.integers(1, size)
    slots = draw(st.sets(st.integers(0, len(true) - 1), min_size=1))
    wrong = tuple((m + draw(amounts)) % (size + 1) if s in slots else m for s, m in enumerate(true))
    return wrong if tuple(sorted(wrong)) != true else ((true[0] + 1) % (size + 1), *true[1:])
