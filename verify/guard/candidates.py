"""The codec under guard: our own, or a user's behind the protocol of docs/guard.md."""

import sys
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache, reduce
from importlib import import_module
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

import numpy as np

from ... import impl
from ...impl.jit import Array
from ...spec.bits import format_bits, format_word
from ...spec.claims.claim import spec_of
from ...spec.errors import DecodingError, InputError
from ..documents import Json
from ..tasks.isolation import Worker, WorkerError, WorkerTimeoutError
from .cases import Case

Factory = Callable[[str], Any]

_CHUNK = 256
_START_SECONDS = 120  # for importing the candidate, and for building each codec
_UNSUPPORTED = {"fault": "does not implement this code"}


class Candidate(ABC):
    exhaustive_bits: int  # how much exhaustive decoding one code may ask of it

    @abstractmethod
    def answer(self, case: Case) -> Json:
        """As `Case.expected`, possibly with fewer keys; or with the key `fault`."""

    def answers(self, cases: Sequence[Case]) -> list[Json]:
        """It may end early, after a fault."""
        return [self.answer(case) for case in cases]

    def supports(self, code: str) -> bool:
        return True

    def close(self) -> None:  # noqa: B027
        pass


def pairs_in(masses: Array) -> tuple[tuple[int, int], ...]:
    """The compositions of one readout array, in the order in which they stand."""
    rows = enumerate(masses.tolist(), 1)
    return tuple((size - m, m) for size, row in rows for m in row if m != impl.ABSENT)


def _fault(error: BaseException) -> Json:
    return {"fault": f"raised {type(error).__name__}: {error}"[:300]}


class OwnCodec(Candidate):
    exhaustive_bits = 2**27

    def __init__(self) -> None:
        self.codec = lru_cache(maxsize=4)(impl.get_code)

    def answer(self, case: Case) -> Json:
        try:
            codec = self.codec(case.code)
            if case.received is None:
                return {"codeword": format_word(codec.encode(np.array(case.message)).tolist())}
            decoded = codec.decode(impl.masses_of(case.received, codec.n))
        except DecodingError as error:
            return {"refused": error.reason.value}
        except Exception as error:
            return _fault(error)
        message, codeword = format_bits(decoded.message), format_word(decoded.codeword)
        return {"message": message, "codeword": codeword, "corrected": list(decoded.corrected)}


class UserCodec(Candidate):
    """Given as `module:object`, it runs in a child process, so it may even crash. Given as an
    object, it runs on a thread that is abandoned if it hangs."""

    exhaustive_bits = 2**19

    def __init__(self, factory: str | Factory, timeout: float) -> None:
        self._factory, self._timeout, self._worker = factory, timeout, Worker()
        self._warm: set[str] = set()
        if isinstance(factory, str):
            try:
                self._worker.call(_check_import, factory, timeout=_START_SECONDS)
            except (InputError, WorkerError) as error:
                self.close()
                raise InputError(f"cannot load the candidate {factory}: {error}") from None

    def supports(self, code: str) -> bool:
        return self.answer(Case(code, message=(0,) * spec_of(code).k)) != _UNSUPPORTED

    def answer(self, case: Case) -> Json:
        return self._run([case])[0]

    def answers(self, cases: Sequence[Case]) -> list[Json]:
        found: list[Json] = []
        # A thread cannot be stopped, so it never gets a chunk that is merely too long.
        step = _CHUNK if isinstance(self._factory, str) else 1
        for start in range(0, len(cases), step):
            chunk = cases[start : start + step]
            answers = self._run(chunk)
            if len(answers) < len(chunk):  # it hung or crashed somewhere: find out where
                answers = []
                for case in chunk:
                    answers.append(self.answer(case))
                    if "fault" in answers[-1]:
                        break
            found += answers
            if "fault" in found[-1]:
                break
        return found

    def close(self) -> None:
        self._worker.close()

    def _run(self, cases: Sequence[Case]) -> list[Json]:
        """One answer for each case, or a single fault."""
        code = cases[0].code
        call = self._worker.call if isinstance(self._factory, str) else _call_on_thread
        try:
            if code not in self._warm:
                call(_build, self._factory, code, timeout=max(self._timeout, _START_SECONDS))
                self._warm.add(code)
            return call(_answer_all, self._factory, cases, timeout=self._timeout)
        except WorkerError as error:
            self._warm.clear()
            return [{"fault": str(error)}]


def _call_on_thread(function: Callable[..., Any], *args: Any, timeout: float) -> Any:
    replies: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=lambda: replies.put(function(*args)), daemon=True).start()
    try:
        return replies.get(timeout=timeout)
    except Empty:
        raise WorkerTimeoutError(f"no answer within {timeout:.3g} s") from None


def _load(name: str) -> Factory:
    module, colon, attribute = name.partition(":")
    if not colon:
        raise InputError("write it as module:object")
    if str(Path.cwd()) not in sys.path:
        sys.path.insert(0, str(Path.cwd()))
    factory: Any = reduce(getattr, attribute.split("."), import_module(module))
    if not callable(factory):
        raise InputError("it must be a function or class that takes a code name")
    return factory


def _check_import(name: str) -> None:
    _load(name)


@lru_cache(maxsize=4)
def _codec(factory: str | Factory, code: str) -> Any:
    return (_load(factory) if isinstance(factory, str) else factory)(code)


def _build(factory: str | Factory, code: str) -> None:
    """Building a codec may be slow. A failure shows again, with its cause, at the first case."""
    with suppress(BaseException):
        _codec(factory, code)


def _answer_all(factory: str | Factory, cases: Sequence[Case]) -> list[Json]:
    return [_answer(factory, case) for case in cases]


def _answer(factory: str | Factory, case: Case) -> Json:
    spec = spec_of(case.code)
    try:
        codec = _codec(factory, case.code)
        if codec is None:
            return _UNSUPPORTED
        if case.received is None:
            word = codec.encode(list(case.message or ()))
            return _bits("codeword", word, [(spec.h, spec.n), *[(spec.n,)] * (spec.h == 1)])
        message = codec.decode(list(case.received))
        return {"refused": None} if message is None else _bits("message", message, [(spec.k,)])
    except DecodingError as error:
        return {"refused": error.reason.value}
    except BaseException as error:
        return _fault(error)


def _bits(key: str, value: Any, shapes: list[tuple[int, ...]]) -> Json:
    with suppress(ValueError):
        array = np.asarray(value)
        if (
            array.shape in shapes
            and (array.dtype.kind in "biu" or not array.size)
            and {*array.ravel().tolist()} <= {0, 1}
        ):
            return {key: format_word(np.atleast_2d(array).astype(int).tolist())}
    return {"fault": f"returned {repr(value)[:80]}, not 0s and 1s in the shape {shapes[0]}"}
