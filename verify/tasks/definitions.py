"""Pack a call for another process, together with the users' codes that it names.

A code travels as data: its traced form or its words. So a worker needs none of the user's files,
and it cannot come to another code by running the user's function again.
"""

import io
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from threading import RLock
from typing import Any
from weakref import WeakKeyDictionary

from ...definitions.codes import DefinedParams
from ...definitions.families import as_data, from_data, receive
from ...definitions.sources import Words
from ...spec import register
from ...spec.errors import ParameterError
from ...spec.names import parse_name

_pickles: WeakKeyDictionary[Words, dict[str, bytes]] = WeakKeyDictionary()
_lock = RLock()  # calls are packed on several threads


def pack_call(function: Callable[..., Any], *args: Any) -> tuple[list[bytes], bytes]:
    """The pickled codes and the pickled call, which are the arguments of `run_packed`."""
    stream, names = io.BytesIO(), set[str]()

    class NameCollector(pickle.Pickler):
        def persistent_id(self, obj: Any) -> None:
            if type(obj) is str and obj.partition(":")[0] in register.families:
                names.add(obj)

    (NameCollector if register.families else pickle.Pickler)(stream).dump((function, args))
    return [*filter(None, map(pack_code, sorted(names)))], stream.getvalue()


def pack_code(name: str) -> bytes | None:
    """None if this text is not the name of a user's code."""
    with _lock, suppress(ParameterError):
        if isinstance(params := parse_name(name), DefinedParams):
            known = _pickles.setdefault(params.words, {})
            if params.name not in known:
                known[params.name] = pickle.dumps(as_data(params))
            return known[params.name]
    return None


def run_packed(codes: list[bytes], call: bytes) -> Any:
    for code in codes:
        receive(_unpacked(code))
    function, args = pickle.loads(call)
    return function(*args)


@lru_cache(maxsize=4)
def _unpacked(code: bytes) -> DefinedParams:
    """Kept, so that the next task on the same code finds it listed."""
    return from_data(*pickle.loads(code))
