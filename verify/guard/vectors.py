"""Known-answer tests from the spec, for codecs in other languages."""

from collections.abc import Iterator
from itertools import cycle, islice
from random import Random

from ...spec.bits import format_bits
from ...spec.code import AnyCode
from ...spec.model import Readout, Word, compose, compositions, replace
from ...spec.patterns import NEAR
from ..documents import Json, header
from .cases import Case, unused_codeword

VECTORS = "affixcodes-vectors"


def vectors(spec: AnyCode, count: int, seed: int) -> Json:
    rng = Random(seed)
    drawn = [tuple(rng.choices((0, 1), k=spec.k)) for _ in range(count)]
    messages = list(dict.fromkeys([(0,) * spec.k, (1,) * spec.k, *drawn]))[:count]
    encodings = [
        {"message": format_bits(m), **Case(spec.name, message=m).expected()} for m in messages
    ]
    readouts = list(islice(_readouts(spec, [*map(spec.encode, reversed(messages))], rng), count))
    if unused := unused_codeword(spec, rng, 32):
        readouts.append(compose(unused))
    decodings = []
    for Y in readouts:
        received = tuple(compositions(Y))
        decodings.append(
            {"received": [*map(list, received)], **Case(spec.name, received).expected()}
        )
    shape = {"code": spec.name, "n": spec.n, "h": spec.h, "t": spec.t, "k": spec.k, "seed": seed}
    return header(VECTORS) | shape | {"encode": encodings, "decode": decodings}


def _readouts(spec: AnyCode, words: list[Word], rng: Random) -> Iterator[Readout]:
    """In turn: the whole budget in errors, in erasures, one more of each, a mix, and no error."""
    t = spec.t
    shapes = dict.fromkeys([(t, 0), (0, 2 * t), (t + 1, 0), (0, 2 * t + 1), (t // 2, t), (0, 0)])
    for word, (errors, erasures) in zip(cycle(words), cycle(shapes)):
        Y = compose(word)
        for i, size in enumerate(rng.sample(range(1, spec.n + 1), min(spec.n, errors + erasures))):
            options = NEAR.at(size, Y[size - 1])
            fitting = [masses for masses in options if (len(masses) == 2 * spec.h) == (i < errors)]
            Y = replace(Y, size, rng.choice(fitting))
        yield Y
