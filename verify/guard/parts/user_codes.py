"""Check the codec that serves users' codes, on one code of each kind that it tells apart."""

from collections.abc import Generator, Iterator
from itertools import combinations_with_replacement
from random import Random
from typing import Any

import numpy as np

from .... import impl
from ....definitions import register
from ....spec import construction, ordered, prefix_weights, suffix_weights
from ....spec.code import AnyCode
from ....spec.names import get_spec, name_with, spec_of
from ...targets import Codebook
from ..cases.aiming import Aim, splits
from ..cases.batches import Batch, Call, readouts_of
from ..cases.case import codewords_of
from ..codecs.builtin import BuiltinCodec
from ..findings.finding import Effort, try_batch
from ..findings.mismatch import expect, expect_rows, raise_for


def _parities(c: Any, n: int, t: int = 1) -> list[Any]:
    P, S = prefix_weights(c)[: n // 2], suffix_weights(c)[: n // 2]
    return [ordered(c), sum(P) % 2 == 0, sum(S) % 2 == 0]


def _after_zeros(m: Any, k: int, t: int = 0) -> list[Any]:
    return [0] * k + [*m]


def _codebook(code: str, t: int, rng: np.random.Generator) -> str:
    words = rng.permutation(np.array([*spec_of(code).codewords()], np.uint8))
    return name_with(Codebook(words[: max(3, len(words) * 7 // 8)]), {"t": t})


def _codes(rng: np.random.Generator) -> Iterator[str]:
    """Listed and too long to list, with and without an encoder, of one string and of two."""
    conditions, encoder = construction(_parities), construction.encoder(_after_zeros)
    yield from (name_with(conditions, {"n": n}) for n in (5, 13, 31))
    yield from (name_with(encoder, {"k": k}) for k in (5, 33))
    # Codes that differ from an earlier one in one key, or only in which words they list.
    yield name_with(conditions, {"n": 13, "t": 0})
    yield from (_codebook("mirror:n=17,t=2", t, rng) for t in (1, 2))
    for code, t in (("mirror:n=17,t=2", 2), ("lanes:h=2,n=23,t=1", 1), ("interleaved:h=2,k=3", 0)):
        yield _codebook(code, t, rng)


def codes_of_users(
    rng: np.random.Generator, examples: int
) -> Generator[tuple[AnyCode, Effort], None, None]:
    with register.temporarily(), register.one_run():
        for name in _codes(rng):
            spec = get_spec(name)
            listed = spec.h * spec.n < 25 or name.startswith("codebook")
            yield spec, Effort(examples // (8 if listed else 100) + 1, int(rng.integers(2**32)), 0)
            check_membership(spec, rng)


def check_defined(rng: np.random.Generator, examples: int) -> int:
    cases, builtin = 0, BuiltinCodec()
    with register.temporarily(), register.one_run():
        cases += _check_every_wrong_size()
        # These words are too close for their t, so two of them may fit one readout.
        spec = get_spec(_codebook("ordered:n=7", 1, rng))
        clean, picks = readouts_of(np.array([*spec.codewords()])), np.arange(examples) % 30
        damaged = Aim(spec, rng).damage(clean, picks, *splits(2, examples, rng), True)
        raise_for(try_batch(builtin, Batch(spec.name, damaged.readouts, Call())))
    return cases + examples


def _check_every_wrong_size() -> int:
    """The search compares one byte for each size, which some wrong masses share with right ones."""
    cases = 0
    for h, n in ((1, 45), (2, 8)):
        words = np.zeros((2, h, n), np.uint8)
        words[0, :, 1:], words[1, :, n // 2 :] = 1, 1
        name, clean = name_with(Codebook(words), {"t": 0}), readouts_of(words)[1]
        for size in (n, n - 1):
            others = np.array([*combinations_with_replacement(range(size + 1), 2 * h)], np.int32)
            readouts = np.broadcast_to(clean, (len(others), n, 2 * h)).copy()
            readouts[:, size - 1] = others
            ok = impl.get_code(name).decode_batch(readouts, messages=False).ok
            given = {"codebook": words.tolist(), "size": size, "masses": others}
            expect_rows(ok, (readouts == clean).all(axis=(1, 2)), "decode_batch(…).ok", **given)
            cases += len(others)
    return cases


def check_membership(spec: AnyCode, rng: np.random.Generator) -> None:
    name = spec.name
    word = codewords_of(spec, 1, Random(int(rng.integers(2**62))))[-1]
    found = impl.get_code(name).decode_nearest(readouts_of(word[None])[0], messages=False)
    expect(found.codeword, word, "decode_nearest of an error-free readout", code=name)
    # What the search asks of each string that it finds, also below and above every codeword.
    words = np.stack([word, 0 * word, word | 1, *rng.integers(2, size=(8, *word.shape))])
    members = impl.get_code(name)._contains(words.astype(np.uint8))
    wanted = np.array([other in spec for other in words.tolist()])
    expect_rows(members, wanted, "is a codeword", code=name, word=words)
