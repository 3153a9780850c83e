"""What every fast codec shares: argument checks, batching, and the decoding contract."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..spec.code import Params
from ..spec.errors import DecodingError, InputError, Reason
from .arrays import as_bits, as_masses
from .cores import available_cores
from .jit import Array
from .readouts import compare, sort_masses

P = TypeVar("P", bound=Params, covariant=True)

_BLOCK_BITS = 2**19  # enough work between calls into Python for threads to overlap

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
        if reason := REASONS[self._status[index]]:
            raise DecodingError(reason)
        corrected = np.flatnonzero(self.corrected[index]) + 1
        return Decoded(self.messages[index], self.codewords[index], tuple(corrected.tolist()))


class Codec(ABC, Generic[P]):
    """A fast encoder and decoder. It holds no changing state, so threads may share it."""

    _trials = 1

    def __init__(self, params: P) -> None:
        self._params = params
        self.name, self.n, self.h, self.t = params.name, params.n, params.h, params.t

    @property
    def k(self) -> int:
        """Message bits, all strings together."""
        return self._params.k

    def __repr__(self) -> str:
        return f"get_code({self.name!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._params,)

    @abstractmethod
    def _encode(self, messages: Array) -> Array:
        """Codewords, in any shape that has h·n bits a row."""

    @abstractmethod
    def _reconstruct(self, masses: Array, trial: int) -> tuple[Array, Array]:
        """From sorted readouts: a guess at each word, and whether the guess is a codeword."""

    @abstractmethod
    def _messages(self, words: Array, carries: Array) -> Array:
        """The messages of the codewords marked in `carries`, cleared where there is none."""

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
        readout = as_masses(masses)
        if readout.ndim != 2 or len(readout) != self.n:
            raise InputError(f"a readout must be shaped ({self.n}, width), not {readout.shape}")
        return self.decode_batch(readout[None], messages=messages)[0]

    def decode_batch(
        self, masses: ArrayLike, *, messages: bool = True, threads: int | None = None
    ) -> DecodedBatch:
        """Readouts shaped (words, n, width). With `messages=False`, only codewords are sought."""
        readouts = as_masses(masses)
        if readouts.ndim != 3 or readouts.shape[1] != self.n:
            raise InputError(
                f"readouts must be shaped (words, {self.n}, width), not {readouts.shape}"
            )
        count = len(readouts)
        batch = DecodedBatch(
            np.empty((count, self.k if messages else 0), np.uint8),
            np.empty((count, self.h, self.n), np.uint8),
            np.empty((count, self.n), bool),
            np.empty(count, np.uint8),
        )
        self._in_blocks(lambda rows: self._decode(readouts, batch, rows, messages), count, threads)
        return batch

    def _decode(self, readouts: Array, batch: DecodedBatch, rows: slice, messages: bool) -> None:
        masses, erasures = sort_masses(readouts[rows], self.h)
        words, differs, found = self._attempt(masses, erasures, 0)
        for trial in range(1, self._trials):
            if len(left := np.flatnonzero(~found)):
                words[left], differs[left], found[left] = self._attempt(
                    masses[left], erasures[left], trial
                )
        status = np.where(found, _OK, _NO_CODEWORD)
        if messages:
            carries = found.copy()
            batch.messages[rows] = self._messages(words, carries)
            status[found & ~carries] = _NO_MESSAGE
        status[erasures > 2 * self.t] = _TOO_MANY_ERASURES
        status[erasures < 0] = _INVALID_READOUT
        batch.codewords[rows], batch.corrected[rows], batch._status[rows] = words, differs, status
        failed = np.flatnonzero(status) + rows.start
        batch.messages[failed], batch.codewords[failed], batch.corrected[failed] = 0, 0, False

    def _attempt(self, masses: Array, erasures: Array, trial: int) -> tuple[Array, Array, Array]:
        """A guess counts only if it meets the contract: 2e + f ≤ 2t, where e + f sizes differ."""
        words, valid = self._reconstruct(masses, trial)
        words = words.reshape(-1, self.h, self.n)
        differs, distances = compare(words, masses)
        return words, differs, valid & (2 * distances - erasures <= 2 * self.t)

    def _in_blocks(self, work: Callable[[slice], None], count: int, threads: int | None) -> None:
        if threads is not None and threads < 1:
            raise InputError("threads must be at least 1")
        step = max(1, _BLOCK_BITS // (self.h * self.n))
        blocks = [slice(start, start + step) for start in range(0, count, step)]
        threads = min(threads or available_cores(), len(blocks))
        if threads <= 1:
            for block in blocks:
                work(block)
        else:
            with ThreadPoolExecutor(threads) as pool:
                list(pool.map(work, blocks))
