"""Hypothesis strategies that aim at the places where decoders tend to be wrong."""

from random import Random
from typing import Any

from hypothesis import strategies as st

from ...spec.bits import to_bits
from ...spec.errors import DecodingError
from ...spec.model import Bits, Masses, Readout, Word, compose, compositions, differing_sizes
from ...spec.names import get_spec, spec_of
from .cases.batches import word_in
from .cases.case import Case, codewords_of, unused_codeword

_seeds = st.integers(0, 2**32).map(Random)


def messages(code: Any) -> st.SearchStrategy[Bits]:
    """Random messages, and the extremes: nearly all zeros, nearly all ones."""
    k = get_spec(code).k
    small = st.integers(0, min(2**k - 1, 255))
    numbers = small | small.map(lambda x: 2**k - 1 - x) | _seeds.map(lambda rng: rng.getrandbits(k))
    return numbers.map(lambda number: to_bits(number, k))


def codewords(code: Any) -> st.SearchStrategy[Word]:
    """Codewords as h tuples of bits, some of which carry no message."""
    name = get_spec(code).name
    return _carriers(name) | _unused(name)


def _carriers(code: str) -> st.SearchStrategy[Word]:
    spec = spec_of(code)
    return messages(code).map(spec.encode) if spec.params.has_encoder else _unused(code)


def _unused(code: str) -> st.SearchStrategy[Word]:
    spec = spec_of(code)
    if not spec.params.has_encoder:
        return _seeds.map(lambda rng: word_in(codewords_of(spec, 1, rng)[-1]))
    return _seeds.map(lambda rng: unused_codeword(spec, rng, 8) or spec.random_codeword(rng))


def transmissions(code: Any) -> st.SearchStrategy[Case]:
    """A codeword and a damaged readout of it, at the edge of the budget or just past it.

    `case.received` is the compositions in any order, and `case.expected()` the spec's answer.
    """
    spec = get_spec(code)
    name, budget = spec.name, 2 * spec.t
    costs = [*(st.just(budget + past) for past in (0, 1, 2)), st.integers(0, budget)]
    aimed = [_damaged(name, _carriers(name), cost) for cost in costs]
    return st.one_of(*aimed, _damaged(name, _unused(name), st.integers(0, budget)))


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
    if not spec.params.has_encoder:
        return compose(word)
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


@st.composite
def _sizes(draw: st.DrawFn, spec: Any, count: int) -> list[int]:
    """Different sizes: at boundaries, beside or opposite another, or where the decoder reads."""
    n, sizes, rng = spec.n, [], draw(_seeds)
    boundaries, reads = (
        [1, n, *spec.structure.boundaries],
        spec.structure.read_sizes or range(1, n + 1),
    )
    for _ in range(count):
        last = sizes[-1] if sizes else 1
        boundary = rng.choice(boundaries)
        anywhere = rng.randint(1, n)
        choices = [
            anywhere,
            rng.choice(reads),
            boundary,
            n - boundary,
            last + 1,
            last + 2,
            n - last,
        ]
        size = draw(st.sampled_from([*choices, boundary + 1, boundary - 1]))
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
    p = max([4, *(checks.modulus for checks in spec.structure.checks)])
    spread = true[-1] - true[0] + 1
    amounts = st.sampled_from([1, -1, 2, -2, p, -p, spread, -spread]) | st.integers(1, size)
    slots = draw(st.sets(st.integers(0, len(true) - 1), min_size=1))
    wrong = tuple((m + draw(amounts)) % (size + 1) if s in slots else m for s, m in enumerate(true))
    return wrong if tuple(sorted(wrong)) != true else ((true[0] + 1) % (size + 1), *true[1:])
