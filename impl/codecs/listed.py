"""The codec of a user's code: a tree search over its list, or unlisted.py if it has none."""

from functools import cached_property

import numpy as np

from ...definitions.codes import DefinedParams
from ...spec.errors import Reason, TooLargeError
from ..codec import REASONS, Codec, DecodedBatch
from ..jit import Array, kernel
from ..readouts import compose, sort_masses
from .unlisted import Unlisted, words_as_tuples

MAX_LISTED_WORDS = 2**23
_CELLS_AT_ONCE = 2**22
_NONE, _SEVERAL = -1, -2


def words_of(params: DefinedParams) -> Array:
    """Every codeword, shaped (size, h, n), in the order of the messages."""
    listing = params.words.listing
    if len(listing) > MAX_LISTED_WORDS:
        raise TooLargeError(f"{params.name} has more than {MAX_LISTED_WORDS:,} codewords to list")
    if cells := getattr(listing, "cells", None):
        return np.frombuffer(cells, np.uint8).reshape(-1, params.h, params.n).copy()
    marks = np.frombuffer(getattr(listing, "marks", b""), np.uint8)
    used = np.flatnonzero(marks)
    at = np.flatnonzero(np.unpackbits(marks[used], bitorder="little"))
    numbers = (8 * used[at >> 3] + (at & 7) << 32 - listing.width).astype(">u4")
    bits = np.unpackbits(numbers.view(np.uint8).reshape(-1, 4), axis=1, count=listing.width)
    return bits.reshape(-1, params.h, params.n)


def _keys(rows: Array) -> Array:
    """Rows of bytes as single values, which sort as the rows do."""
    return np.ascontiguousarray(rows).view(f"V{rows.shape[1]}").ravel()


def _word_keys(words: Array) -> Array:
    return _keys(np.packbits(words.reshape(len(words), words.shape[1] * words.shape[2]), axis=1))


def _letters(masses: Array) -> Array:
    """A byte for each size. Equal masses give equal bytes, so a difference is a real one."""
    letters = np.zeros(masses.shape[:2], np.uint8)
    for rank in range(masses.shape[2]):
        letters = letters * np.uint8(19) + masses[:, :, rank].astype(np.uint8)
    return letters


@kernel
def _wrong_sizes(word: Array, masses: Array, weights: Array) -> int:
    """Those that are not erased, and differ from the word's."""
    n, wrong = word.shape[1], 0
    weights[:] = 0
    for j in range(n):
        for s in range(len(weights)):
            weights[s] += word[s >> 1, n - 1 - j if s & 1 else j]
        for mass in weights:
            balance = 0
            for s in range(len(weights)):
                balance += int(weights[s] == mass) - int(masses[j, s] == mass)
            if balance and masses[j, 0] >= 0:
                wrong += 1
                break
    return wrong


@kernel
def _run_end(tree: Array, j: int, start: int, stop: int) -> int:
    """Where the rows from `start` on stop having the same letter j."""
    letter, low = tree[start, j], start + 1
    while low < stop:
        middle = (low + stop) >> 1
        if tree[middle, j] == letter:
            low = middle + 1
        else:
            stop = middle
    return low


@kernel
def _fit(
    tree: Array,
    order: Array,
    words: Array,
    masses: Array,
    letters: Array,
    allowed: int,
    path: Array,
    weights: Array,
) -> int:
    """Depth first. `path[j]` is the rows that are left to try at size j + 1, and their errors."""
    found, j = _NONE, 0
    path[0, 0], path[0, 1], path[0, 2] = 0, len(tree), 0
    while j >= 0:
        start, stop, errors = path[j, 0], path[j, 1], path[j, 2]
        if start == stop:
            j -= 1
        elif j == len(letters):
            path[j, 0] += 1
            if _wrong_sizes(words[order[start]], masses, weights) <= allowed:
                if found != _NONE:
                    return _SEVERAL
                found = int(order[start])
        else:
            path[j, 0] = end = _run_end(tree, j, start, stop)
            errors += masses[j, 0] >= 0 and tree[start, j] != letters[j]
            if errors <= allowed:
                j += 1
                path[j, 0], path[j, 1], path[j, 2] = start, end, errors
    return found


@kernel
def _fit_all(
    tree: Array,
    order: Array,
    words: Array,
    masses: Array,
    letters: Array,
    found: Array,
    path: Array,
    weights: Array,
) -> None:
    """`found` comes with the wrong sizes that each readout may have, and leaves with its word."""
    for w in range(len(found)):
        found[w] = _fit(tree, order, words, masses[w], letters[w], found[w], path, weights)


class _Listing:
    """The words, sorted twice: by their bits, and by their readouts into an implicit tree."""

    def __init__(self, words: Array) -> None:
        self.words = words

    @cached_property
    def _sorted(self) -> tuple[Array, Array]:
        keys = _word_keys(self.words)
        order = np.argsort(keys, kind="stable")
        return keys[order], order

    @cached_property
    def _tree(self) -> tuple[Array, Array]:
        parts = np.array_split(self.words, 1 + self.words.size // _CELLS_AT_ONCE)
        letters = np.concatenate([_letters(compose(part)) for part in parts])
        order = np.argsort(_keys(letters))
        return letters[order], order

    def numbers(self, words: Array) -> Array:
        (keys, order), wanted = self._sorted, _word_keys(words)
        at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        return np.where(keys[at] == wanted, order[at], _NONE)

    def fit(self, masses: Array, allowed: Array) -> Array:
        found, path = allowed.astype(np.int64), np.empty((masses.shape[1] + 1, 3), np.int64)
        weights = np.empty(masses.shape[2], np.int32)
        _fit_all(*self._tree, self.words, masses, _letters(masses), found, path, weights)
        return found


class ListedCodec(Codec[DefinedParams]):
    _proven = False

    @cached_property
    def _listing(self) -> _Listing | None:
        words = self._params.words
        words.try_out()
        if not words.listable or words.size > MAX_LISTED_WORDS:
            return None
        return _Listing(words_of(self._params))

    @cached_property
    def _unlisted(self) -> Unlisted:
        return Unlisted(self._params)

    def _codewords(self) -> Array | None:
        return self._listing and self._listing.words

    def _contains(self, words: Array) -> Array:
        if self._listing:
            return self._listing.numbers(words) >= 0
        return self._unlisted.contains(words)

    def _encode(self, messages: Array) -> Array:
        if self._listing:
            return self._listing.words[messages @ (1 << np.arange(self.k)[::-1])]
        if numbering := self._unlisted.numbering:
            return numbering.encode(messages)
        numbers = (int("".join(map(str, message)), 2) for message in messages.tolist())
        return np.array([*map(self._params.words.unrank, numbers)], np.uint8)

    def _messages(self, words: Array, carries: Array) -> Array:
        if self._listing:
            numbers = self._listing.numbers(words)
            carries &= numbers >> self.k == 0
            return (numbers[:, None] >> np.arange(self.k)[::-1] & 1).astype(np.uint8)
        if numbering := self._unlisted.numbering:
            return numbering.messages(words[:, 0], carries)
        messages = np.zeros((len(words), self.k), np.uint8)
        for row, word in zip(np.flatnonzero(carries), words_as_tuples(words[carries])):
            number = self._params.words.rank(word)
            carries[row] = number >> self.k == 0
            messages[row] = [number >> i & 1 for i in reversed(range(self.k))]
        return messages

    def _search(self, masses: Array) -> tuple[Array, Array]:
        """For sorted readouts: a word each, and a number that is negative unless it alone fits."""
        erasures = (masses[:, :, 0] < 0).sum(axis=1)
        if self._listing:
            found = self._listing.fit(masses, (2 * self.t - erasures) // 2)
            return self._listing.words[np.maximum(found, 0)], found
        words, counts = self._unlisted.fitting(masses, (2 * self.t - erasures) // 2)
        return words, np.choose(counts, (_NONE, 0, _SEVERAL))

    def _reconstruct(self, masses: Array, trial: int) -> tuple[Array, Array]:
        words, found = self._search(masses)
        return words, found >= 0

    def _decode(self, readouts: Array, batch: DecodedBatch, rows: slice, messages: bool) -> None:
        """Where the code does not bear out its t, two codewords may fit."""
        super()._decode(readouts, batch, rows, messages)
        status = batch._status[rows]
        refused = np.flatnonzero(status == REASONS.index(Reason.NO_CODEWORD))
        _, found = self._search(sort_masses(readouts[rows][refused], self.h)[0])
        status[refused[found == _SEVERAL]] = REASONS.index(Reason.AMBIGUOUS)
