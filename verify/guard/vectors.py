"""Known-answer tests from the spec, for codecs in other languages."""

from collections.abc import Iterator
from itertools import cycle, islice
from random import Random

import numpy as np

from ...impl.jit import Array
from ...spec.bits import format_bits
from ...spec.code import AnyCode
from ...spec.model import Readout, compose, compositions
from ...spec.names import code_fields
from ..documents import Json, header
from .cases.aiming import Aim, single_changes, splits
from .cases.batches import readout_in, readouts_of
from .cases.case import Case, codewords_of, unused_codeword
from .cases.near_codewords import near_codewords

VECTORS = "affixcodes-vectors"

_MOST_CHANGED_MASSES = 2**16  # in all the single changes of one readout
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
    decodings = []
    for Y in readouts:
        received = tuple(compositions(Y))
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
