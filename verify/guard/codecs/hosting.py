"""Call a user's codec and read its answers. This runs in the codec's own process or thread."""

import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import reduce
from importlib import import_module
from inspect import signature
from pathlib import Path
from time import monotonic
from typing import Any

import numpy as np

from ....impl.jit import Array
from ....spec.bits import format_word
from ....spec.errors import DecodingError, InputError
from ....spec.names import spec_of
from ...documents import Json
from ..cases.batches import Call
from .candidate import raised
from .programs import NotFlushedError, Program, ProgramError

Factory = Callable[[str], Any]

METHODS = ("encode", "decode", "encode_batch", "decode_batch")
TURN = 0.1  # seconds after which a run of single calls reports back


def load(name: str) -> Factory:
    module, colon, attribute = name.partition(":")
    if not colon:
        raise InputError("write it as module:object")
    if str(Path.cwd()) not in sys.path:
        sys.path.insert(0, str(Path.cwd()))
    factory: Any = reduce(getattr, attribute.split("."), import_module(module))
    if not callable(factory):
        raise InputError("it must be a function or class that takes a code name")
    return factory


class Host:
    """Holds the codecs that are in use."""

    def __init__(self) -> None:
        self._code, self._codec = "", None  # the one that is being asked
        self._codecs: dict[str, Any] = {}

    def check(self, factory: str | Program) -> None:
        if isinstance(factory, str):
            load(factory)
        else:
            factory.check()

    def ready(self, code: str) -> None:
        """Do the guard's own slow work before the codec's time starts."""
        spec = spec_of(code)
        _ = spec.params.has_encoder and spec.k

    def build(
        self, factory: str | Factory, code: str, kept: list[str]
    ) -> dict[str, bool] | str | None:
        """Its methods, and whether each takes `threads`; or a fault; or None for no codec.

        Of the earlier codecs, only those of the codes `kept` stay.
        """
        for name in self._codecs.keys() - kept:
            if (dropped := self._codecs.pop(name)) is not None and isinstance(factory, Program):
                dropped.close()
        try:
            codec = (load(factory) if isinstance(factory, str) else factory)(code)
            self._codecs[code] = codec
            offered = [name for name in METHODS if callable(getattr(codec, name, None))]
        except BaseException as error:
            return _fault(error)["fault"]
        if codec is None:
            return None
        methods = {name: _takes_threads(getattr(codec, name)) for name in offered}
        return methods or "has neither encode nor decode"

    def ask(self, code: str, decodes: bool, questions: Sequence[Array], call: Call) -> list[Json]:
        """Answers to the first few questions or to all, up to the first fault."""
        self._code, self._codec = code, self._codecs.get(code)
        if call.batch:
            return self._ask_together(decodes, questions, call)
        answers, end = [], monotonic() + TURN
        for question in questions:
            try:
                method = self._codec.decode if decodes else self._codec.encode  # type: ignore
                answers.append(self._read(decodes, method(_as_list(question))))
            except DecodingError as error:
                answers.append(self._read(decodes, error))
            except BaseException as error:
                answers.append(_fault(error))
            if "fault" in answers[-1] or monotonic() > end:
                break
        return answers

    def _ask_together(self, decodes: bool, questions: Sequence[Array], call: Call) -> list[Json]:
        method = getattr(self._codec, "decode_batch" if decodes else "encode_batch")
        given, backwards = [*map(_as_list, questions)], [*map(_as_list, questions[::-1])]
        options = {"threads": call.threads} if _takes_threads(method) else {}
        try:
            returned = method(given, **options)
            if call.use == "repeated":  # the first result must survive a second call
                method([row[:] for row in backwards], **options)
            answers = [self._read(decodes, value) for value in returned]
        except BaseException as error:
            return [_fault(error)]
        if given != backwards[::-1]:
            return [{"fault": "changed its input"}]
        if len(answers) != len(given):
            return [{"fault": f"returned {len(answers)} answers for a batch of {len(given)}"}]
        faults = (i + 1 for i, answer in enumerate(answers) if "fault" in answer)
        return answers[: next(faults, None)]

    def _read(self, decodes: bool, value: Any) -> Json:
        spec = spec_of(self._code)
        if isinstance(value, DecodingError):
            return {"refused": value.reason.value}
        if decodes and value is None:
            return {"refused": None}
        if decodes and spec.params.has_encoder:
            return _bits("message", value, [(spec.k,)])
        return _bits("codeword", value, [(spec.h, spec.n), *[(spec.n,)] * (spec.h == 1)])


_HOST = Host()


def in_this_process(method: str, *args: Any) -> Any:
    """What a worker is asked to run."""
    return getattr(_HOST, method)(*args)


def _takes_threads(method: Callable[..., Any]) -> bool:
    with suppress(TypeError, ValueError):  # native code may have no signature
        return "threads" in signature(method).parameters
    return False


def _as_list(question: Array) -> list[Any]:
    return question.tolist() if question.ndim == 1 else [*zip(*question.T.tolist())]


def _fault(error: BaseException) -> Json:
    if isinstance(error, NotFlushedError):  # no answer is wrong, and none can be had
        raise error
    return {"fault": str(error) if isinstance(error, ProgramError) else raised(error)}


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
