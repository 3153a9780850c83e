"""Ask the codecs of impl/, through the calls that users make, and watch for side effects."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from .... import impl
from ....impl.jit import Array
from ....spec.errors import DecodingError
from ....spec.names import spec_of
from ...documents import Json
from ..cases.batches import ANSWERED, REASONS, Answers, Batch, Call
from ..cases.case import Case
from ..cases.layouts import LAYOUTS
from .candidate import Candidate, Methods, Offer, raised

_CALLERS = 3  # threads that share a codec
_MOST_INDEXED = 64  # rows of a batch that are also read by index

_OTHER_CALLS = (
    Call(batch=False),
    Call(use="repeated"),
    Call(batch=False, use="repeated"),
    Call(threads=None),
    Call(threads=5),
    *(Call(layout=layout) for layout in LAYOUTS if layout not in ("plain", "descending")),
    Call(batch=False, layout="lists"),
    Call(batch=False, layout="strided"),
    Call(use="pickled"),
)


class _Misbehaves(Exception):
    pass


def _require(holds: Any, fault: str) -> None:
    if not holds:
        raise _Misbehaves(fault)


class BuiltinCodec(Candidate):
    exhaustive_bits = 2**27
    sampled_bits = 2**15
    crowded_cells = 2**21
    takes_arrays = True

    def __init__(self) -> None:
        # Two, so that a codec is asked again after another one was built.
        self._codec = lru_cache(maxsize=2)(impl.get_code)
        # Once a block this large was freed, glibc keeps smaller ones for reuse. Else each batch
        # gets fresh pages from the system, which takes a quarter of the time.
        np.empty(31 << 20, np.uint8)

    def offer(self, code: str) -> Offer:
        if not spec_of(code).params.has_encoder:
            main, *others = (replace(call, messages=False) for call in (Call(), *_OTHER_CALLS))
            return Offer(Methods(), Methods((main,), tuple(others)))
        bare = Call(messages=False), Call(batch=False, messages=False)
        return Offer(Methods((Call(),), _OTHER_CALLS), Methods((Call(),), (*bare, *_OTHER_CALLS)))

    def answer(self, case: Case) -> Json:
        spec = spec_of(case.code)
        try:
            if case.received is None:
                rows = np.array([case.message], np.uint8)
            else:
                rows = impl.masses_of(case.received, spec.n)[None]
        except Exception as error:
            return {"fault": raised(error)}
        call = Call(batch=False, messages=spec.params.has_encoder)
        return self.answers(Batch(case.code, rows, call)).row(0)

    def answers(self, batch: Batch) -> Answers:
        try:
            return _Caller(self._codec(batch.code), batch).answers()
        except _Misbehaves as error:
            return Answers.failed(str(error))
        except Exception as error:
            return Answers.failed(raised(error))

    def reset(self) -> None:
        self._codec.cache_clear()


class _Caller:
    """Puts one batch to a codec, and holds it to all that the answers alone would not show."""

    def __init__(self, codec: impl.Codec[Any], batch: Batch) -> None:
        self.batch, self.call, self.spec = batch, batch.call, spec_of(batch.code)
        self.codec = pickle.loads(pickle.dumps(codec)) if self.call.use == "pickled" else codec
        self.returned: list[Array] = []  # every array that the codec has handed out

    def answers(self) -> Answers:
        lay_out, rows = LAYOUTS[self.call.layout], self.batch.rows
        given = lay_out(rows)
        answers = self._ask(given)
        _require(np.array_equal(given, rows if self._plain else lay_out(rows)), "changed its input")
        if self.call.use == "repeated":
            return self._repeat(np.asarray(given), answers)
        if self.call.use == "shared":
            self._share(np.asarray(given), answers)
        return answers

    @property
    def _plain(self) -> bool:
        return self.call.layout == "plain"

    def _repeat(self, given: Array, answers: Answers) -> Answers:
        """The same array with other contents; then as before, with the old results spoilt."""
        backwards, handed = np.arange(len(given))[::-1], self.returned[:]
        kept, copies = answers.take(backwards), [array.copy() for array in handed]
        given[:] = given[backwards]
        second = self._ask(given)
        _require(all(map(np.array_equal, handed, copies)), "a later call changed an earlier result")
        _require(not second.differences(kept), "other answers for the same rows in reverse")
        given[:] = given[backwards]
        self._ask(given)
        for array in self.returned:
            _require(not np.may_share_memory(array, given), "a result shares its input's memory")
            if array.flags.writeable:
                array[...] = 1
        return self._ask(given)

    def _share(self, given: Array, answers: Answers) -> None:
        rows = np.arange(len(given))
        orders = [np.roll(rows, shift) for shift in range(1, 2 * _CALLERS + 1)]
        with ThreadPoolExecutor(_CALLERS) as pool:
            found = list(pool.map(self._ask, [given[order] for order in orders]))
        for order, other in zip(orders, found):
            _require(not other.differences(answers.take(order)), "other answers when shared")

    def _ask(self, given: Any) -> Answers:
        call, shape = self.call, (len(given), self.spec.h, self.spec.n)
        if self.batch.decodes:
            return self._decode_batch(given) if call.batch else self._decode_each(given)
        if call.batch:
            words = self._typed(self.codec.encode_batch(given, threads=call.threads), shape)
        else:
            words = [self._typed(self.codec.encode(message), shape[1:]) for message in given]
        return Answers.of_codewords(np.asarray(words, np.uint8).reshape(shape))

    def _decode_batch(self, given: Any) -> Answers:
        count, call, spec = len(given), self.call, self.spec
        found = self.codec.decode_batch(given, threads=call.threads, **self._options)
        marks = [found.ok, *map(found.failed_for, REASONS[1:])]
        _require(
            len(found) == count and (np.sum(marks, axis=0) == 1).all(), "ok and failed_for disagree"
        )
        answers = Answers(
            sum((np.int8(i) * mark for i, mark in enumerate(marks)), np.zeros(count, np.int8)),
            self._typed(found.messages, (count, spec.k if call.messages else 0)),
            self._typed(found.codewords, (count, spec.h, spec.n)),
            self._typed(found.corrected, (count, spec.n), bool),
        )
        answers.messages = answers.messages if call.messages else None
        if call.use == "repeated":
            reasons = [REASONS[status] for status in answers.status]
            _require(found.reasons == reasons, "reasons and failed_for disagree")
            rows = np.arange(-min(count, _MOST_INDEXED), min(count, _MOST_INDEXED))
            indexed = self._collect(found.__getitem__, rows.tolist())
            _require(not indexed.differences(answers.take(rows)), "batch[i] is not row i")
        return answers

    def _decode_each(self, given: Any) -> Answers:
        return self._collect(lambda masses: self.codec.decode(masses, **self._options), given)

    @property
    def _options(self) -> dict[str, bool]:
        """The default is left to the codec, so that it is checked too."""
        return {} if self.call.messages else {"messages": False}

    def _collect(self, decode: Any, arguments: Any) -> Answers:
        count, h, n = len(arguments), self.spec.h, self.spec.n
        status, corrected = np.full(count, ANSWERED, np.int8), np.zeros((count, n), bool)
        messages = np.zeros((count, self.spec.k if self.call.messages else 0), np.uint8)
        words = np.zeros((count, h, n), np.uint8)
        for i, argument in enumerate(arguments):
            try:
                decoded = decode(argument)
            except DecodingError as error:
                status[i] = REASONS.index(error.reason)
                continue
            messages[i] = self._typed(decoded.message, messages.shape[1:])
            words[i] = self._typed(decoded.codeword, (h, n))
            sizes = decoded.corrected
            in_order = tuple(sorted({size for size in sizes if 1 <= size <= n}))
            _require(sizes == in_order, f"returned the corrected sizes {sizes}"[:200])
            corrected[i, np.array(sizes, int) - 1] = True
        return Answers(status, messages if self.call.messages else None, words, corrected)

    def _typed(self, array: Array, shape: tuple[int, ...], dtype: Any = np.uint8) -> Array:
        if (array.shape, array.dtype) != (shape, dtype):
            wanted = f"{np.dtype(dtype)} shaped {shape}"
            raise _Misbehaves(f"returned {array.dtype} shaped {array.shape}, not {wanted}")
        self.returned.append(array)
        return array
