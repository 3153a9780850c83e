"""What the engines examine: a named code, or a user's own list of codewords."""

from functools import cached_property
from hashlib import sha256
from itertools import islice
from time import monotonic

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..spec.bits import format_word
from ..spec.code import AnyCode
from ..spec.errors import InputError, TooLargeError
from ..spec.limits import MAX_GRS_ENCODER_LENGTH
from ..spec.model import Word
from .counts import format_count
from .outcome import Budget

Words = NDArray[np.uint8]  # (codewords, h, n)

MAX_LISTED_WORDS = 2**23
MAX_LISTED_BITS = 2**29


def as_word(row: Words) -> Word:
    return tuple(map(tuple, row.tolist()))


def _keys(words: Words) -> NDArray[np.void]:
    packed = np.packbits(words.reshape(len(words), -1), axis=1)
    return packed.view(f"V{packed.shape[1]}").ravel()


def first_repeat(words: Words) -> tuple[int, int] | None:
    """The indices (earlier, later) of the first word that was listed before."""
    _, first, inverse = np.unique(_keys(words), return_index=True, return_inverse=True)
    repeats = np.flatnonzero(first[inverse] != np.arange(len(words)))
    return (int(first[inverse[repeats[0]]]), int(repeats[0])) if len(repeats) else None


class Codebook:
    """Distinct words, given as 0s and 1s in the shape (codewords, n) or (codewords, h, n)."""

    def __init__(self, words: ArrayLike, name: str = "codebook") -> None:
        try:
            array = np.asarray(words)
        except ValueError:
            raise InputError("all codewords must have the same shape") from None
        if array.ndim not in (2, 3) or array.size == 0 or not ((array == 0) | (array == 1)).all():
            raise InputError("a codebook is 0s and 1s, shaped (codewords, n) or (codewords, h, n)")
        self.words: Words = array.astype(np.uint8, order="C").reshape(
            len(array), -1, array.shape[-1]
        )
        self.name, self.h, self.n = name, self.words.shape[1], self.words.shape[2]
        if repeat := first_repeat(self.words):
            text = format_word(as_word(self.words[repeat[0]]))
            raise InputError(f"codeword {repeat[1] + 1} repeats codeword {repeat[0] + 1}: {text}")

    def __contains__(self, word: Word) -> bool:
        if len(word) != self.h or any(len(c) != self.n for c in word):
            return False
        return bool((self.words == np.array(word, np.uint8)).all(axis=(1, 2)).any())

    @cached_property
    def sha256(self) -> str:
        """Of the shape and the sorted words, so the file's order and layout do not matter."""
        digest = sha256(f"{self.h} {self.n}\n".encode())
        digest.update(np.sort(_keys(self.words)).tobytes())
        return digest.hexdigest()


Target = AnyCode | Codebook


def size_of(target: Target) -> int | None:
    if isinstance(target, Codebook):
        return len(target.words)
    return target.params.size if target.params.has_encoder else None


def list_words(target: Target, budget: Budget) -> Words:
    """Every codeword, from the spec. Refuses at once if that cannot be done in time."""
    if isinstance(target, Codebook):
        return target.words
    size = size_of(target)
    if size is None:
        raise TooLargeError(f"grs can be listed only up to n = {MAX_GRS_ENCODER_LENGTH}")
    most = min(MAX_LISTED_WORDS, MAX_LISTED_BITS // (target.h * target.n))
    if size > most:
        raise TooLargeError(
            f"{target.name} has {format_count(size)} codewords, and at most {most:,} of this "
            "length can be listed"
        )
    words = np.empty((size, target.h, target.n), np.uint8)
    codewords, start = target.codewords(), monotonic()
    step = max(1, 2**16 // (target.h * target.n))
    for done in range(0, size, step):
        elapsed = monotonic() - start
        needed = elapsed * (size - done) / max(done, 1)
        if budget.spent or (elapsed > 0.5 and needed > budget.remaining):
            raise TooLargeError(
                f"listing the {size:,} codewords of {target.name} would take about "
                f"{elapsed + needed:.0f} s, past the time-out"
            )
        budget.report("listing codewords", done, size)
        words[done : done + step] = list(islice(codewords, step))
    return words
