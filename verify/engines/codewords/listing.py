"""Lists every codeword of a code as an array, for the engines.

The words of a built-in family come from the spec's own encoder, so that a verdict does not rest on
the fast codecs. Those list their words separately, with impl/components/listing.py. The words of a
user's code come from definitions/listing.py.
"""

from collections.abc import Callable
from itertools import islice
from random import Random
from time import monotonic
from typing import Any

import numpy as np

from ....definitions.codes import DefinedParams
from ....spec.bits import format_word
from ....spec.code import AnyCode
from ....spec.errors import InputError, TooLargeError
from ....spec.limits import MAX_GRS_ENCODER_LENGTH
from ...counts import format_count
from ...outcome import Budget
from ...targets import Codebook, Target, Words, as_word, first_repeat, size_of
from ..validation.overrides import overridden_part
from .batches import batch_encoder

MAX_LISTED_WORDS = 2**23
MAX_LISTED_BITS = 2**29

_FEWEST_FOR_BATCHES = 512
_BATCH = 2**13  # words: their bits stay in the cache
_SPOT_CHECKS = 100


def can_list(target: Target, most_bits: int = MAX_LISTED_BITS) -> bool:
    size = size_of(target)
    return size is not None and size <= min(MAX_LISTED_WORDS, most_bits // (target.h * target.n))


def list_words(target: Target, budget: Budget) -> Words:
    """Every codeword of this code object, even if it is a subclass that changes its family's words.

    Raises `TooLargeError` as soon as it is clear that the list would not be done in time.
    """
    if isinstance(target, Codebook):
        return target.words
    if not can_list(target):
        raise TooLargeError(_why_not(target))
    if overridden_part(target):
        return _one_by_one(target, budget)
    if isinstance(target.params, DefinedParams):
        from ....impl.codecs.listed import words_of

        return words_of(target.params)
    words = _in_batches(target, budget)
    return _one_by_one(target, budget) if words is None else words


def same_words(ours: Words, theirs: Words) -> bool:
    return np.array_equal(ours[_hashes(ours).argsort()], theirs[_hashes(theirs).argsort()])


def _why_not(code: AnyCode) -> str:
    size = size_of(code)
    if size is None and code.params.definition:
        return f"{code.name} is too long to list"
    if size is None and code.params.has_encoder:
        return f"the codewords of {code.name} can be neither counted nor listed"
    if size is None:
        return f"{code.params.family} can be listed only up to n = {MAX_GRS_ENCODER_LENGTH}"
    most = min(MAX_LISTED_WORDS, MAX_LISTED_BITS // (code.h * code.n))
    return (
        f"{code.name} has {format_count(size)} codewords, and at most {most:,} of this "
        "length can be listed"
    )


def as_array(code: AnyCode, words: Any) -> Words:
    try:
        array = np.array(words, np.int64).reshape(len(words), code.h, code.n)
        if not (array >> 1).any():
            return array.astype(np.uint8)
    except (TypeError, ValueError):
        pass
    raise InputError(f"a codeword of {code.name} is not {code.h} string(s) of {code.n} bits")


def _one_by_one(code: AnyCode, budget: Budget) -> Words:
    codewords = iter(code.codewords())

    def block(start: int, stop: int) -> Words:
        found = list(islice(codewords, stop - start))
        if len(found) < stop - start:
            raise InputError(f"{code.name} lists fewer codewords than its size")
        return as_array(code, found)

    words = _listed_in_steps(code, block, max(1, 2**16 // (code.h * code.n)), budget)
    if next(codewords, None) is not None:
        raise InputError(f"{code.name} lists more codewords than its size")
    if repeat := first_repeat(words):
        text = format_word(as_word(words[repeat[0]]))
        raise InputError(f"{code.name} is no code: two members of its source give the word {text}")
    return words


def _in_batches(code: AnyCode, budget: Budget) -> Words | None:
    """None unless the construction runs on arrays, and gives there what it gives word by word."""
    if code.params.size < _FEWEST_FOR_BATCHES:
        return None

    def block(start: int, stop: int) -> Words:
        bits = np.empty((code.h, code.n, stop - start), np.uint8)
        for rows, string in zip(bits, encode(np.arange(start, stop)), strict=True):
            for row, bit in zip(rows, string, strict=True):
                row[:] = bit
        return bits.transpose(2, 0, 1)

    try:
        encode = batch_encoder(code)
        words = _listed_in_steps(code, block, _BATCH, budget)
    except (AssertionError, AttributeError, LookupError, TypeError, ValueError):
        return None
    return words if words.max() <= 1 and _agrees(code, words) else None


def _agrees(code: AnyCode, words: Words) -> bool:
    """Whether a list that was made in batches agrees with the code.

    Its words must be distinct, random codewords must be in it, and random rows must be codewords.
    """
    rng, count = Random(0), min(_SPOT_CHECKS, len(words) // 64)
    known = [code.random_codeword(rng) for _ in range(count)]
    keys, wanted = np.sort(_hashes(words)), _hashes(as_array(code, known))
    rows = [0, -1, *rng.sample(range(len(words)), count)]
    return (
        bool((keys[1:] != keys[:-1]).all())
        and np.array_equal(keys.take(keys.searchsorted(wanted), mode="clip"), wanted)
        and all(as_word(words[row]) in code for row in rows)
    )


def _hashes(words: Words) -> Any:
    packed = np.packbits(words.reshape(len(words), -1), axis=1)
    keys = np.zeros(len(words), np.uint64)
    for limb in np.pad(packed, ((0, 0), (0, -packed.shape[1] % 8))).view(np.uint64).T:
        keys = (keys ^ limb) * np.uint64(0x9E3779B97F4A7C15)
        keys ^= keys >> np.uint64(29)
    return keys


def _listed_in_steps(
    code: AnyCode, block: Callable[[int, int], Words], step: int, budget: Budget
) -> Words:
    size, start = code.params.size, monotonic()
    words = np.empty((size, code.h, code.n), np.uint8)
    for done in range(0, size, step):
        elapsed = monotonic() - start
        needed = elapsed * (size - done) / max(done, 1)
        budget.check()
        if elapsed > 0.5 and needed > budget.remaining:
            raise TooLargeError(
                f"listing the {size:,} codewords of {code.name} would take about "
                f"{elapsed + needed:.0f} s, past the time-out"
            )
        budget.report("listing codewords", done, size)
        words[done : done + step] = block(done, min(done + step, size))
    return words
