"""What the engines examine: a named code, or a user's own list of codewords."""

from functools import cached_property
from hashlib import sha256
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..spec.bits import format_word
from ..spec.code import AnyCode
from ..spec.errors import InputError
from ..spec.model import Word, plain
from ..spec.register import UserFamily

Words = NDArray[np.uint8]  # (codewords, h, n)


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


def _only_bits(array: NDArray[Any]) -> bool:
    """0.0 and 1.0 count, since numpy.loadtxt and MATLAB give bits so."""
    kinds = array.dtype.kind in "biuf" or (
        array.dtype == object and all(isinstance(bit, Real | np.bool_) for bit in array.flat)
    )
    return kinds and bool(((array == 0) | (array == 1)).all())


class Codebook:
    """Distinct words, given as 0s and 1s in the shape (codewords, n) or (codewords, h, n)."""

    def __init__(self, words: ArrayLike, name: str = "codebook") -> None:
        try:
            array = np.asarray(words)
        except ValueError:
            raise InputError("all codewords must have the same shape") from None
        if not isinstance(name, str):
            raise InputError("a codebook's name must be text")
        if array.dtype.kind in "SU":
            raise InputError("a codebook is numbers, not text: parse_word reads a word from text")
        if array.ndim not in (2, 3) or array.size == 0 or not _only_bits(array):
            raise InputError("a codebook is 0s and 1s, shaped (codewords, n) or (codewords, h, n)")
        self.words: Words = array.astype(np.uint8, order="C").reshape(
            len(array), -1, array.shape[-1]
        )
        self.name, self.h, self.n = name, self.words.shape[1], self.words.shape[2]
        if repeat := first_repeat(self.words):
            text = format_word(as_word(self.words[repeat[0]]))
            raise InputError(f"codeword {repeat[1] + 1} repeats codeword {repeat[0] + 1}: {text}")

    def as_family(self) -> UserFamily:
        """What lets a codebook stand wherever a code name does."""
        from ..definitions.families import CodebookFamily

        return CodebookFamily(self)

    def __contains__(self, word: Word) -> bool:
        word = plain(word)
        if len(word) != self.h or any(len(c) != self.n or not {*c} <= {0, 1} for c in word):
            return False
        return bool((self.words == np.array(word, np.uint8)).all(axis=(1, 2)).any())

    @cached_property
    def sha256(self) -> str:
        """The hash of the shape and the sorted words, whatever the file's order and layout."""
        digest = sha256(f"{self.h} {self.n}\n".encode())
        digest.update(np.sort(_keys(self.words)).tobytes())
        return digest.hexdigest()


Target = AnyCode | Codebook


def size_of(target: Target) -> int | None:
    if isinstance(target, Codebook):
        return len(target.words)
    return target.params.size if target.params.is_counted else None
