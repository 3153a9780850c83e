"""Many questions in one array, the way in which they are put, and their answers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....impl import ABSENT
from ....impl.jit import Array
from ....spec.bits import format_bits, format_word
from ....spec.errors import Reason
from ....spec.model import Readout, Word
from ....spec.names import spec_of
from ...documents import Json

REASONS = (None, *Reason)  # a row's status is an index here, or UNEXPLAINED
ANSWERED, UNEXPLAINED = 0, -1
THREAD_BLOCK_BITS = 2**19  # what one thread of our codecs takes at a time
USES = ("once", "repeated", "shared", "pickled")


@dataclass(frozen=True)
class Call:
    """None of these may change an answer."""

    batch: bool = True  # all rows in one call, or one call for each
    threads: int | None = 1
    layout: str = "plain"  # see layouts.py
    use: str = "once"
    messages: bool = True  # if not, a decoder gives only codewords


@dataclass(frozen=True)
class Batch:
    """Messages (rows, k) to encode, or readouts (rows, n, width) to decode."""

    code: str
    rows: Array
    call: Call
    sent: Array | None = None  # the word that each readout came from; it need not be a codeword

    @property
    def decodes(self) -> bool:
        return self.rows.ndim == 3

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, rows: Array | Sequence[int]) -> "Batch":
        sent = None if self.sent is None else self.sent[rows]
        return replace(self, rows=self.rows[rows], sent=sent)


def word_in(word: Array) -> Word:
    return tuple(map(tuple, word.tolist()))


def readout_in(masses: Array) -> Readout:
    return tuple(tuple(sorted(m for m in row if m != ABSENT)) for row in masses.tolist())


def pairs_in(masses: Array, layout: str = "plain") -> Array:
    """The rows (zeros, ones) of one readout, as they stand, descending, or in a fixed disorder."""
    sizes, slots = np.nonzero(masses != ABSENT)
    ones = masses[sizes, slots].astype(np.int64)
    pairs = np.stack([sizes + 1 - ones, ones], axis=1)
    if layout in ("plain", "descending"):
        return pairs if layout == "plain" else pairs[::-1]
    return pairs[np.random.RandomState(0).permutation(len(pairs))]


def readouts_of(words: Array) -> Array:
    """`compose` for words (rows, h, n). The guard cannot lean on the one that it checks."""
    front, back = words.cumsum(2, np.int32), words[:, :, ::-1].cumsum(2, np.int32)
    if words.shape[1] == 1:
        return np.stack([np.minimum(front, back)[:, 0], np.maximum(front, back)[:, 0]], axis=2)
    return np.sort(np.concatenate([front, back], axis=1).transpose(0, 2, 1).copy(), axis=2)


@dataclass
class Answers:
    """A field is None where nothing is said. Refused rows are zero.

    With a `fault`, the answers end before the row that met it.
    """

    status: Array
    messages: Array | None = None
    codewords: Array | None = None
    corrected: Array | None = None
    fault: str | None = None

    @classmethod
    def failed(cls, fault: str) -> "Answers":
        return cls(np.zeros(0, np.int8), fault=fault)

    @classmethod
    def of_codewords(cls, words: Array) -> "Answers":
        return cls(np.full(len(words), ANSWERED, np.int8), codewords=words)

    @classmethod
    def gathered(cls, code: str, rows: Sequence[Json]) -> "Answers":
        """The inverse of `row`."""
        spec, given = spec_of(code), [row for row in rows if "fault" not in row]
        keys, count = {key for row in given for key in row}, len(given)
        answers = cls(
            np.zeros(count, np.int8),
            np.zeros((count, spec.k), np.uint8) if "message" in keys else None,
            np.zeros((count, spec.h, spec.n), np.uint8) if "codeword" in keys else None,
            np.zeros((count, spec.n), bool) if "corrected" in keys else None,
            rows[-1]["fault"] if len(rows) > count else None,
        )
        for i, row in enumerate(given):
            answers.put(i, row)
        return answers

    @property
    def arrays(self) -> tuple[Array | None, ...]:
        return self.messages, self.codewords, self.corrected

    def take(self, rows: Array) -> "Answers":
        messages, codewords, corrected = (a if a is None else a[rows] for a in self.arrays)
        return Answers(self.status[rows], messages, codewords, corrected)

    def row(self, i: int) -> Json:
        """In the form of `Case.expected`, or with the key `fault`."""
        if i >= len(self.status):
            return {"fault": self.fault}
        if (status := self.status[i]) != ANSWERED:
            if any(a is not None and a[i].any() for a in self.arrays):
                return {"fault": "the row of a refused word is not zero"}
            return {"refused": None if status == UNEXPLAINED else str(REASONS[status])}
        if any(a is not None and a[i].max(initial=0) > 1 for a in self.arrays):
            return {"fault": "returned bits other than 0 and 1"}
        said: Json = {}
        if self.messages is not None:
            said["message"] = format_bits(self.messages[i].tolist())
        if self.codewords is not None:
            said["codeword"] = format_word(self.codewords[i].tolist())
        if self.corrected is not None:
            said["corrected"] = (np.flatnonzero(self.corrected[i]) + 1).tolist()
        return said

    def put(self, i: int, answer: Json) -> None:
        reason = answer.get("refused", "")
        self.status[i] = UNEXPLAINED if reason is None else REASONS.index(reason or None)
        for array, key in ((self.messages, "message"), (self.codewords, "codeword")):
            if array is not None:
                array[i] = bits_in(answer[key]).reshape(array.shape[1:]) if key in answer else 0
        if self.corrected is not None:
            self.corrected[i] = False
            self.corrected[i, np.array(answer.get("corrected", []), int) - 1] = True

    def differences(self, expected: "Answers") -> list[int]:
        """The rows in which both say something, and not the same; then the row of a fault."""
        count = len(self.status)
        wanted = expected.status[:count]
        wrong = np.where(self.status == UNEXPLAINED, wanted == ANSWERED, self.status != wanted)
        for ours, theirs in zip(self.arrays, expected.arrays):
            if ours is not None and theirs is not None and (ours != theirs[:count]).any():
                wrong |= (ours != theirs[:count]).reshape(count, -1).any(axis=1)
        return np.flatnonzero(wrong).tolist() + [count] * (self.fault is not None)


def bits_in(text: str) -> Array:
    return np.frombuffer(text.replace(" ", "").encode(), np.uint8) - ord("0")


def distinct_rows(rows: Array) -> tuple[list[int], Array]:
    """Where each distinct row first stands, and which of those each row is."""
    seen: dict[bytes, tuple[int, int]] = {}
    order = [seen.setdefault(row.tobytes(), (len(seen), i))[0] for i, row in enumerate(rows)]
    return [i for _, i in seen.values()], np.array(order, np.intp)
