"""Ask a user's codec, which runs where it can hang or crash without ending the guard."""

import ctypes
import threading
from collections.abc import Sequence
from dataclasses import replace
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any

import numpy as np

from ....impl.jit import Array
from ....spec.errors import InputError
from ....spec.names import spec_of
from ...documents import Json
from ...tasks.isolation import Worker, WorkerError, WorkerTimeoutError
from ..cases.batches import Answers, Batch, Call, pairs_in
from ..cases.case import Case
from .candidate import Candidate, Methods, Offer
from .hosting import TURN, Factory, Host, in_this_process
from .programs import Program

_CHUNK = 256
_START_SECONDS = 120  # for importing the candidate, and for building each codec
_UNSUPPORTED = "does not implement this code"


class ExternalCodec(Candidate):
    """A `module:object` name or a program runs in a child process; an object, on a thread."""

    exhaustive_bits = 2**19
    sampled_bits = 2**12
    crowded_cells = 2**24
    takes_arrays = False

    def __init__(self, factory: str | Factory, timeout: float) -> None:
        self._factory, self._timeout = factory, timeout
        self._worker, self._host = Worker() if isinstance(factory, str | Program) else None, Host()
        self._built: dict[str, Any] = {}  # the codes that are ready, and what `build` said of each
        self._pace = 0.0  # seconds a row, in the last call
        if self._worker:
            try:
                self._call("check", factory, timeout=_START_SECONDS)
            except (InputError, WorkerError) as error:
                self.close()
                what = "load the candidate" if isinstance(factory, str) else "run the program"
                raise InputError(f"cannot {what} {factory}: {error}") from None

    def offer(self, code: str) -> Offer | None:
        built, messages = self._build(code), spec_of(code).params.has_encoder
        if built is None:
            return None
        # A codec that cannot be built is asked all the same, so that there is a case to show.
        methods = built if isinstance(built, dict) else {"encode": False, "decode": False}
        encode = _calls(methods, "encode", True) if messages else Methods()
        return Offer(encode, _calls(methods, "decode", messages))

    def answer(self, case: Case) -> Json:
        decodes = case.received is not None
        question = np.array(case.received, int).reshape(-1, 2) if decodes else case.message
        return self._run(case.code, decodes, [np.array(question, int)], Call(batch=False))[0]

    def answers(self, batch: Batch) -> Answers:
        layout = batch.call.layout
        questions = [pairs_in(row, layout) if batch.decodes else row for row in batch.rows]
        found = self._run(batch.code, batch.decodes, questions, batch.call)
        return Answers.gathered(batch.code, found)

    def reset(self) -> None:
        self._built = {}

    def close(self) -> None:
        if self._worker:
            self._worker.close()

    def _build(self, code: str) -> dict[str, bool] | str | None:
        if code not in self._built:
            # An object stays in use beside the next one, in case the two share some state.
            is_program = isinstance(self._factory, Program)
            kept = {} if is_program else dict([*self._built.items()][-1:])
            timeout = self._timeout if is_program else max(self._timeout, _START_SECONDS)
            try:
                if self._worker:  # starting the process is not the candidate's time
                    self._call("ready", code, timeout=_START_SECONDS)
                built = self._call("build", self._factory, code, [*kept], timeout=timeout)
            except WorkerError as error:
                built, kept = f"{self._explained(error)}, while starting", {}
            self._built = kept | {code: built}
        self._built[code] = self._built.pop(code)  # the latest comes last
        return self._built[code]

    def _explained(self, error: WorkerError) -> str:
        silent = isinstance(self._factory, Program) and isinstance(error, WorkerTimeoutError)
        return f"{error}" + " (an answer counts once it ends in a newline and is flushed)" * silent

    def _run(self, code: str, decodes: bool, questions: Sequence[Array], call: Call) -> list[Json]:
        """An answer for each question, up to the first fault."""
        found: list[Json] = []
        method, built = "decode" if decodes else "encode", self._build(code)
        if isinstance(built, dict) and method + "_batch" * call.batch not in built:
            call = replace(call, batch=f"{method}_batch" in built)  # it is asked as it can be
        step, method = len(questions) if call.batch else _CHUNK, method + "_batch" * call.batch
        while len(found) < len(questions) and not (found and "fault" in found[-1]):
            if not isinstance(built := self._build(code), dict) or method not in built:
                fault = f"has no {method}" if isinstance(built, dict) else built or _UNSUPPORTED
                return [*found, {"fault": fault}]
            chunk = questions[len(found) : len(found) + step]
            try:
                found += self._ask(code, decodes, chunk, call)
            except WorkerError as error:
                self.reset()
                if call.batch or len(chunk) == 1:
                    return [*found, {"fault": self._explained(error)}]
                # It hung or crashed somewhere in the chunk: find out where.
                for question in chunk:
                    found += self._run(code, decodes, [question], call)
                    if "fault" in found[-1]:
                        return found
                return [*found[: -len(chunk)], {"fault": f"{error}, but not on a second try"}]
        return found

    def _ask(self, code: str, decodes: bool, questions: Sequence[Array], call: Call) -> list[Json]:
        """A batch gets more time, by how fast the codec has been."""
        start, count = monotonic(), len(questions)
        extra = 0 if count == 1 else 8 * count * self._pace if call.batch else TURN
        found = self._call("ask", code, decodes, questions, call, timeout=self._timeout + extra)
        self._pace = (monotonic() - start) / len(found)
        return found

    def _call(self, method: str, *args: Any, timeout: float) -> Any:
        if self._worker:
            return self._worker.call(in_this_process, method, *args, timeout=timeout)
        replies: SimpleQueue[Any] = SimpleQueue()
        function = getattr(self._host, method)
        thread = threading.Thread(target=lambda: replies.put(function(*args)), daemon=True)
        thread.start()
        try:
            return replies.get(timeout=min(timeout, threading.TIMEOUT_MAX / 2))
        except Empty:
            self._host = Host()
            _interrupt(thread)
            raise WorkerTimeoutError(f"no answer within {timeout:.3g} s") from None


def _interrupt(thread: threading.Thread) -> None:
    """Raise `SystemExit` in it, as soon as it runs Python again."""
    identity, error = ctypes.c_ulong(thread.ident or 0), ctypes.py_object(SystemExit)
    ctypes.pythonapi.PyThreadState_SetAsyncExc(identity, error)


def _calls(methods: dict[str, bool], name: str, messages: bool) -> Methods:
    one, many = Call(batch=False, messages=messages), Call(messages=messages)
    main, others = [], []
    if name in methods:
        main.append(one)
        others.append(replace(one, layout="shuffled"))
    if f"{name}_batch" in methods:
        main.append(many)
        others += [replace(many, layout="shuffled"), replace(many, use="repeated")]
        if methods[f"{name}_batch"]:
            others += [replace(many, threads=threads) for threads in (2, 3, 8)]
    return Methods(tuple(main), tuple(others))
