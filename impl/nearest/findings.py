"""Records, for each readout of a batch, the best score found and the codewords that have it."""

from concurrent.futures import CancelledError
from threading import Event

import numpy as np

from ..jit import Array


class Findings:
    """Where `count` is not 0, no codeword scores more than `score`, and that many score as much."""

    def __init__(
        self, readouts: int, h: int, n: int, wanted: int, stop: Event | None = None
    ) -> None:
        self._stop = stop
        self.wanted = wanted  # tied codewords that are enough
        self.count, self.score = np.zeros((2, readouts), np.int64)
        self.complete = np.zeros(readouts, bool)  # no other codeword scores as much
        self.words = np.zeros((readouts, h, n), np.uint8)  # one of them
        self.tied: dict[int, Array] = {}

    @property
    def settled(self) -> Array:
        return self.complete | (self.count >= self.wanted)

    def stop_if_asked(self) -> None:
        """Ctrl-C reaches only the main thread, and a block of junk can take minutes."""
        if self._stop and self._stop.is_set():
            raise CancelledError

    def add_unique(self, rows: Array, scores: Array, words: Array) -> None:
        self.count[rows], self.score[rows] = 1, scores
        self.words[rows], self.complete[rows] = words, True

    def add(self, row: int, score: int, words: Array, complete: bool) -> None:
        self.count[row], self.score[row] = len(words), score
        self.complete[row] = complete and len(words) <= self.wanted
        self.words[row], self.tied[row] = words[0], words[: self.wanted].copy()
