"""Words that are nearly codewords, and codewords without a message.

Errors alone seldom reach a decoder's last checks: that its result is ordered, stays in its strip,
and carries a message. The readouts of these words do.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import cycle
from random import Random

import numpy as np

from ....impl.jit import Array
from ....spec.bits import chunks, join, to_bits, to_number
from ....spec.code import AnyCode
from ....spec.constructions.syndrome import Syndrome
from ....spec.errors import AffixError
from ....spec.model import differences
from .batches import word_in


def near_codewords(spec: AnyCode, words: Array, rng: np.random.Generator) -> Iterator[Array]:
    """Without end, from the codewords `words`."""
    makers = [_any_codeword, _rebuilt, _sum_of_three, _edited, _rebuilt, _rearranged]
    if isinstance(spec, Syndrome):
        makers.insert(1, with_false_tail)
    for make in cycle(makers):
        with suppress(AffixError):  # a user's code may be too large to draw from
            yield np.array(make(spec, words[rng.integers(len(words), size=3)], rng), np.uint8)


def _any_codeword(spec: AnyCode, words: Array, rng: np.random.Generator) -> object:
    if not spec.params.has_encoder:
        return words[0]
    return spec.random_codeword(Random(int(rng.integers(2**62))))


def _sum_of_three(spec: AnyCode, words: Array, rng: np.random.Generator) -> object:
    """It meets all parity checks modulo 2."""
    return words[0] ^ words[1] ^ words[2]


def _edited(spec: AnyCode, words: Array, rng: np.random.Generator) -> Array:
    """A few bits flipped: anywhere, near an end, or side by side."""
    word, n = words[0].copy(), spec.n
    start = rng.choice([rng.integers(n), rng.choice([0, n, *spec.structure.boundaries])])
    spread = rng.choice([2, 8, n])
    at = (start + rng.integers(-spread, spread, rng.choice([1, 1, 2, 5]))) % n
    word[rng.integers(spec.h), at] ^= 1
    return word


def _rebuilt(spec: AnyCode, words: Array, rng: np.random.Generator) -> object:
    """The construction on what its source may not hold, so every parity check is met."""
    word = (_edited if rng.random() < 0.7 else _rearranged)(spec, words, rng)
    if spec.params.definition:  # a user's encoder is not asked for what it never promised
        return word
    return spec.codeword(spec.origin_of(word_in(word)))


def _rearranged(spec: AnyCode, words: Array, rng: np.random.Generator) -> Array:
    word, cut = words[0], rng.integers(spec.n + 1)
    spliced = np.hstack([word[:, :cut], words[1][:, cut:]])
    options = [1 - word, np.roll(word, 1, 1), spliced, word * 0, word | 1, word[::-1, ::-1]]
    return [*options, rng.integers(2, size=word.shape, dtype=np.uint8)][rng.integers(7)]


def with_false_tail(spec: AnyCode, words: Array, rng: np.random.Generator) -> Array:
    """A BCH codeword that spells the right syndrome with a symbol past p, or with stray padding."""
    assert isinstance(spec, Syndrome)
    params, word = spec.params, words[0].copy()
    bits, used = params.symbol_bits, 2 * spec.t * params.symbol_bits
    u = np.bitwise_xor.accumulate(word[0, ::-1])[: params.component.dimension].tolist()
    symbols = [to_number(chunk) for chunk in chunks(u[:used], bits)]
    small = [i for i, symbol in enumerate(symbols) if symbol + params.p < 2**bits]
    if len(u) > used and (not small or rng.random() < 0.5):
        u[rng.choice([used, len(u) - 1])] = 1
    elif small:
        symbols[rng.choice(small)] += params.p
        u[:used] = join(to_bits(symbol, bits) for symbol in symbols)
    word[0, spec.n - params.n2 :] = differences(spec.bch.encode(u), 2)[::-1]
    return word
