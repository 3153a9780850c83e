"""Known-answer tests from the spec, for codecs in other languages."""

from collections.abc import Iterator
from itertools import chain, cycle, islice
from random import Random

import numpy as np

from ...impl.jit import Array
from ...spec.bits import format_bits
from ...spec.code import AnyCode
from ...spec.model import Composition, Readout, compose, compositions
from ...spec.names import code_fields
from ..documents import Json, header
from .cases.aiming import Aim, single_changes, splits
from .cases.batches import pairs_in, readout_in, readouts_of
from .cases.case import Case, codewords_of, unused_codeword
from .cases.conditions import edge_words, readouts_near
from .cases.extremes import Extremes
from .cases.near_codewords import near_codewords

VECTORS = "affixcodes-vectors"

_MOST_CHANGED_MASSES = 2**16  # in all the single changes of one readout
_EXTREME_BITS = 2**17  # of the words behind the extreme readouts, unless `count` is more
_TESTS_A_BASE = 250  # each such number of tests adds a readout whose single changes are all tried


def vectors(spec: AnyCode, count: int, seed: int) -> Json:
    rng, k = Random(seed), spec.k if spec.params.has_encoder else None
    messages = []
    if k is not None:
        drawn = [tuple(rng.choices((0, 1), k=k)) for _ in range(count)]
        messages = list(dict.fromkeys([(0,) * k, (1,) * k, *drawn]))[:count]
    encodings = [
        {"message": format_bits(m), **Case(spec.name, message=m).expected()} for m in messages
    ]
    words = [*map(spec.encode, reversed(messages))] or codewords_of(spec, min(count, 8), rng)
    readouts: list[Readout] = [
        *map(readout_in, _readouts(spec, np.array(words, np.uint8), count, seed))
    ]
    if unused := unused_codeword(spec, rng, 32):
        readouts.insert(count, compose(unused))
    lists = [*map(compositions, readouts), *_extremes(spec, np.array(words, np.uint8), count, seed)]
    decodings = []
    for received in map(tuple, lists):
        decodings.append(
            {"received": [*map(list, received)], **Case(spec.name, received).expected()}
        )
    shape = {"n": spec.n, "h": spec.h, "t": spec.t, "k": k, "seed": seed}
    tests = {"encode": encodings, "decode": decodings}
    return header(VECTORS) | code_fields(spec) | shape | tests


def _readouts(spec: AnyCode, words: Array, count: int, seed: int) -> Iterator[Array]:
    """`count` aimed readouts; on a small code, then every single change past the budget."""
    rng, budget = np.random.default_rng(seed), 2 * spec.t
    aim = Aim(spec, rng)
    # In turn: the whole budget twice, one past it, the whole again, two past it, and no error.
    at, past, further = (zip(*splits(budget + extra, count, rng)) for extra in range(3))
    turns = cycle([at, at, past, at, further, cycle([(0, 0)])])
    errors, erasures = np.array([next(turn) for turn in islice(turns, count)]).T
    sent = words[np.arange(count) % len(words)]
    for row, word in zip(range(11, count, 12), near_codewords(spec, words, rng)):
        sent[row] = word
    yield from aim.damage(readouts_of(sent), np.arange(count), errors, erasures, True).readouts
    if (2 * spec.h + 1) * spec.h * spec.n**3 <= _MOST_CHANGED_MASSES:
        picks = np.arange(min(1 + count // _TESTS_A_BASE, 16)) % len(words)
        bases = aim.damage(readouts_of(words), picks, *splits(budget, len(picks), rng), True)
        for base in bases.readouts:
            yield from single_changes(base)


def _extremes(spec: AnyCode, words: Array, count: int, seed: int) -> Iterator[list[Composition]]:
    """The guard's extreme readouts and edge words, with their compositions in several orders."""
    rng = np.random.default_rng([seed, 1])
    most = min(20 * count, max(count, _EXTREME_BITS // (spec.h * spec.n)))
    if spec.params.definition:  # the spec may have to search for each answer
        most = min(most, 2 * count)
    aim, extremes = Aim(spec, rng), Extremes(spec, readouts_of(words), rng)
    # A size of 65,538 masses adds a megabyte to the file, so it comes only with many tests.
    cells = min(spec.n * (2 * spec.h + 350 * count), 2**24)
    made = chain(
        extremes.combinations(most, 2**26), extremes.crowds(cells), islice(extremes.far(), most)
    )
    edges = chain.from_iterable(edge_words(spec, word, rng) for word in words[: 1 + count // 12])
    near = (readouts_near(word, aim, spec.t) for _, word in islice(edges, 1 + most // 8))
    readouts = chain((extreme.readout for extreme in made), chain.from_iterable(near))
    for readout, layout in zip(readouts, cycle(["plain", "shuffled", "descending"])):
        yield [*map(tuple, pairs_in(readout, layout).tolist())]
