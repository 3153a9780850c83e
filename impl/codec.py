"""The base class of the fast codecs: argument checks, batching, and the two ways to decode."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from threading import Event
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..spec.arguments import integer, whole
from ..spec.code import Params
from ..spec.errors import AmbiguousError, DecodingError, InputError, Reason, one_of
from .arrays import as_bits, as_masses
from .cores import available_cores
from .jit import Array
from .nearest.decoder import Decoder
from .nearest.scores import MODELS, tagged
from .readouts import compare, compose, sort_masses

P = TypeVar("P", bound=Params, covariant=True)

_BLOCK_BITS = 2**19  # enough work between calls into Python for threads to overlap
_NEAREST_BLOCK_BITS = 2**16

REASONS: tuple[Reason | None, ...] = (
    None,
    Reason.TOO_MANY_ERASURES,
    Reason.NO_CODEWORD,
    Reason.NO_MESSAGE,
    Reason.INVALID_READOUT,
    Reason.AMBIGUOUS,
    Reason.GAVE_UP,
)
_OK, _TOO_MANY_ERASURES, _NO_CODEWORD, _NO_MESSAGE, _INVALID_READOUT = range(5)
_AMBIGUOUS, _GAVE_UP = range(5, len(REASONS))


@dataclass(frozen=True)
class Decoded:
    message: NDArray[np.uint8]  # (k,)
    codeword: NDArray[np.uint8]  # (h, n)
    corrected: tuple[int, ...]  # the sizes at which the readout was wrong


@dataclass(frozen=True)
class DecodedBatch:
    """One row a word. The rows of a word that failed are zero, so always look at `ok`."""

    messages: NDArray[np.uint8]  # (words, k)
    codewords: NDArray[np.uint8]  # (words, h, n)
    corrected: NDArray[np.bool_]  # (words, n); column j − 1 is size j
    _status: NDArray[np.uint8]

    @property
    def ok(self) -> NDArray[np.bool_]:
        return self._status == _OK

    @property
    def reasons(self) -> list[Reason | None]:
        """Why each word failed; None where it did not."""
        return [REASONS[status] for status in self._status.tolist()]

    def failed_for(self, reason: Reason) -> NDArray[np.bool_]:
        return self._status == REASONS.index(reason)

    def __len__(self) -> int:
        return len(self._status)

    def __getitem__(self, index: int) -> Decoded:
        """One word's result. Raises its `DecodingError` if it failed."""
        row = _row(index)
        if reason := REASONS[self._status[row]]:
            raise DecodingError(reason)
        corrected = np.flatnonzero(self.corrected[row]) + 1
        return Decoded(self.messages[row], self.codewords[row], tuple(corrected.tolist()))


@dataclass(frozen=True)
class Nearest(Decoded):
    errors: int


@dataclass(frozen=True)
class NearestBatch(DecodedBatch):
    errors: NDArray[np.int64]  # (words,): to the nearest codewords; −1 where that is unknown

    def __getitem__(self, index: int) -> Nearest:
        found = super().__getitem__(index)
        return Nearest(
            found.message, found.codeword, found.corrected, int(self.errors[_row(index)])
        )


def _row(index: Any) -> int:
    try:
        return integer(index)
    except TypeError:
        raise InputError(f"a batch's index must be an integer, not {index!r:.40}") from None


class Codec(ABC, Generic[P]):
    """A fast encoder and decoder. It holds no changing state, so threads may share it."""

    _trials = 1
    _proven = True  # it is a theorem that codewords differ at 2t + 1 sizes or more

    def __init__(self, params: P) -> None:
        self._params = params
        self.name, self.n, self.h, self.t = params.name, params.n, params.h, params.t

    @property
    def k(self) -> int:
        """Message bits, all strings together."""
        return self._params.k

    def __repr__(self) -> str:
        return f"get_code({self.name!r})"

    def __str__(self) -> str:
        return self._params.description()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))  # in a notebook

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._params,)

    @abstractmethod
    def _encode(self, messages: Array) -> Array:
        """Codewords, in any shape that has h·n bits a row."""

    @abstractmethod
    def _reconstruct(self, masses: Array, trial: int) -> tuple[Array, Array]:
        """From sorted readouts, a guess at each word, and whether that guess is a codeword."""

    @abstractmethod
    def _messages(self, words: Array, carries: Array) -> Array:
        """The messages of the codewords that are marked in `carries`.

        If a codeword carries no message, its mark in `carries` is cleared.
        """

    def _contains(self, words: Array) -> Array:
        """Which of these words, shaped (count, h, n), are codewords."""
        guesses, valid = self._reconstruct(compose(words), 0)
        return valid & (guesses.reshape(words.shape) == words).all(axis=(1, 2))

    def _count(self) -> int | None:
        """The number of codewords, if it is known."""
        return self._params.size if self._params.is_counted else None

    def _codewords(self) -> Array | None:
        """All codewords, with or without a message; None if there is no way to list them."""
        return None

    def encode(self, message: ArrayLike) -> NDArray[np.uint8]:
        """k bits to a codeword shaped (h, n)."""
        bits = as_bits(message, "a message")
        if bits.shape != (self.k,):
            found = len(bits) if bits.ndim == 1 else f"the shape {bits.shape}"
            raise InputError(f"a message of {self.name} has {self.k} bits, not {found}")
        return self.encode_batch(bits[None])[0]

    def encode_batch(self, messages: ArrayLike, *, threads: int | None = None) -> NDArray[np.uint8]:
        """(words, k) to (words, h, n), on all cores unless `threads` is given."""
        bits = as_bits(messages, "messages")
        if bits.ndim != 2 or bits.shape[1] != self.k:
            raise InputError(f"messages must be shaped (words, {self.k}), not {bits.shape}")
        words = np.empty((len(bits), self.h, self.n), np.uint8)

        def encode(rows: slice) -> None:
            words[rows] = self._encode(bits[rows]).reshape(-1, self.h, self.n)

        self._in_blocks(encode, len(bits), threads)
        return words

    def decode(self, masses: ArrayLike, *, messages: bool = True) -> Decoded:
        """One readout shaped (n, width). Raises `DecodingError` if the contract refuses it."""
        return self.decode_batch(self._one_readout(masses), messages=messages)[0]

    def decode_batch(
        self, masses: ArrayLike, *, messages: bool = True, threads: int | None = None
    ) -> DecodedBatch:
        """Readouts shaped (words, n, width). With `messages=False`, only codewords are sought."""
        readouts = self._readouts(masses)
        count = len(readouts)
        batch = DecodedBatch(*self._empty_results(count, messages))
        self._in_blocks(lambda rows: self._decode(readouts, batch, rows, messages), count, threads)
        return batch

    def decode_nearest(
        self, masses: ArrayLike, model: str = "edit", *, messages: bool = True
    ) -> Nearest:
        """The one codeword with the fewest errors in the model `edit` or `size`.

        Raises `DecodingError` if there is none, or if the search gives up. For a tie, that is an
        `AmbiguousError`, which lists the candidates.
        """
        readouts = self._one_readout(masses)
        batch = self.decode_nearest_batch(readouts, model, messages=messages)
        if batch._status[0] == _AMBIGUOUS:
            candidates, complete = self._nearest.tie(readouts, tagged(readouts, self.h, model))
            raise AmbiguousError(candidates, int(batch.errors[0]), complete)
        return batch[0]

    def decode_nearest_batch(
        self,
        masses: ArrayLike,
        model: str = "edit",
        *,
        messages: bool = True,
        threads: int | None = None,
    ) -> NearestBatch:
        """As `decode_nearest`, for readouts shaped (words, n, width). Ties are not listed."""
        readouts, model = self._readouts(masses), one_of("model", model, MODELS)
        count = len(readouts)
        batch = NearestBatch(*self._empty_results(count, messages), np.empty(count, np.int64))
        stop = Event()

        def decode(rows: slice) -> None:
            block = readouts[rows]
            Y = tagged(block, self.h, model)
            found = self._nearest.find(block, Y, stop=stop)
            status = np.choose(np.minimum(found.count, 2), (_GAVE_UP, _OK, _AMBIGUOUS))
            status[Y.perfect < 0] = _INVALID_READOUT
            batch.errors[rows] = np.where(found.count, Y.perfect - found.score, -1)
            differs = compare(found.words, sort_masses(block, self.h)[0])[0]
            self._store(batch, rows, found.words, differs, status, messages)

        self._in_blocks(decode, count, threads, _NEAREST_BLOCK_BITS, stop.set)
        return batch

    @cached_property
    def _nearest(self) -> Decoder:
        return Decoder(self)

    def _one_readout(self, masses: ArrayLike) -> Array:
        readout = as_masses(masses)
        if readout.ndim != 2 or len(readout) != self.n:
            raise InputError(f"a readout must be shaped ({self.n}, width), not {readout.shape}")
        return readout[None]

    def _readouts(self, masses: ArrayLike) -> Array:
        readouts = as_masses(masses)
        if readouts.ndim != 3 or readouts.shape[1] != self.n:
            raise InputError(
                f"readouts must be shaped (words, {self.n}, width), not {readouts.shape}"
            )
        return readouts

    def _empty_results(self, count: int, messages: bool) -> tuple[Array, Array, Array, Array]:
        return (
            np.empty((count, self.k if messages else 0), np.uint8),
            np.empty((count, self.h, self.n), np.uint8),
            np.empty((count, self.n), bool),
            np.empty(count, np.uint8),
        )

    def _decode(self, readouts: Array, batch: DecodedBatch, rows: slice, messages: bool) -> None:
        masses, erasures = sort_masses(readouts[rows], self.h)
        words, differs, found = self._attempt(masses, erasures, 0)
        for trial in range(1, self._trials):
            if len(left := np.flatnonzero(~found)):
                words[left], differs[left], found[left] = self._attempt(
                    masses[left], erasures[left], trial
                )
        status = np.where(found, _OK, _NO_CODEWORD)
        status[erasures > 2 * self.t] = _TOO_MANY_ERASURES
        status[erasures < 0] = _INVALID_READOUT
        self._store(batch, rows, words, differs, status, messages)

    def _store(
        self,
        batch: DecodedBatch,
        rows: slice,
        words: Array,
        differs: Array,
        status: Array,
        messages: bool,
    ) -> None:
        if messages:
            carries = status == _OK
            batch.messages[rows] = self._messages(words, carries)
            status[(status == _OK) & ~carries] = _NO_MESSAGE
        batch.codewords[rows], batch.corrected[rows], batch._status[rows] = words, differs, status
        failed = np.flatnonzero(status) + rows.start
        batch.messages[failed], batch.codewords[failed], batch.corrected[failed] = 0, 0, False

    def _attempt(self, masses: Array, erasures: Array, trial: int) -> tuple[Array, Array, Array]:
        """Guess each word, and accept a guess only if it is within the error budget.

        That is 2e + f ≤ 2t, where f sizes have the wrong number of masses and e other sizes differ.
        """
        words, valid = self._reconstruct(masses, trial)
        words = words.reshape(-1, self.h, self.n)
        differs, distances = compare(words, masses)
        return words, differs, valid & (2 * distances - erasures <= 2 * self.t)

    def _in_blocks(
        self,
        work: Callable[[slice], None],
        count: int,
        threads: int | None,
        bits: int = 0,
        on_exit: Callable[[], None] = lambda: None,
    ) -> None:
        threads = None if threads is None else whole(threads, "threads", 1)
        step = max(1, (bits or _BLOCK_BITS) // (self.h * self.n))
        blocks = [slice(start, start + step) for start in range(0, count, step)]
        threads = min(threads or available_cores(), len(blocks))
        if threads <= 1:
            for block in blocks:
                work(block)
        else:
            with ThreadPoolExecutor(threads) as pool:
                try:
                    list(pool.map(work, blocks))
                finally:
                    on_exit()
