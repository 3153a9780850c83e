"""Users' definitions travel to workers by value, so that no file need be shared."""

import io
import marshal
import pickle
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache
from importlib.util import MAGIC_NUMBER
from threading import Lock
from types import CodeType
from typing import Any
from weakref import WeakKeyDictionary

from ...definitions import register
from ...definitions.decorator import Construction
from ...definitions.definition import Definition
from ...definitions.mistakes import DefinitionError

# For each name: its definition, pickled, or else why that could not be done.
Shipment = tuple[tuple[str, bytes | str], ...]

_packed: WeakKeyDictionary[Definition, bytes | str] = WeakKeyDictionary()
_lock = Lock()
_CACHE = type(lru_cache(len))


def shipped() -> Shipment:
    """Every definition of this process."""
    with _lock:
        return tuple((name, _parcel(holder)) for name, holder in list(register.holders.items()))


def install(shipment: Shipment) -> None:
    """A parcel is opened only when its name is used, so a broken one spoils no other task."""
    with _lock:
        for name, parcel in shipment:
            known = register.holders.get(name)
            if not isinstance(known, _Arrival) or known.parcel != parcel:
                register.enter(name, _Arrival(name, parcel))


class _Arrival:
    def __init__(self, name: str, parcel: bytes | str) -> None:
        self.name, self.parcel = name, parcel

    @cached_property
    def _opened(self) -> Definition:
        if isinstance(self.parcel, str):
            raise DefinitionError(self.parcel)
        if not self.parcel.startswith(MAGIC_NUMBER):
            raise DefinitionError(
                f"a worker cannot load {self.name}: it has another Python version"
            )
        try:
            return pickle.loads(self.parcel.removeprefix(MAGIC_NUMBER))
        except Exception as error:
            raise DefinitionError(f"a worker cannot load {self.name}: {error!r}") from None

    def __call__(self) -> Definition:
        return self._opened


def _parcel(holder: register.Holder) -> bytes | str:
    if isinstance(holder, _Arrival):
        return holder.parcel
    definition = holder()
    if definition not in _packed:
        try:
            _packed[definition] = _dumps(definition)
        except Exception as error:
            cause = f"{definition.name} cannot be sent to a worker: {error}"
            _packed[definition] = f"{definition.place}: {cause}"
    return _packed[definition]


def _dumps(definition: Definition) -> bytes:
    import cloudpickle

    class Pickler(cloudpickle.Pickler):
        def reducer_override(self, obj: Any) -> Any:
            # The first two would go by name, which means nothing without the user's file.
            if isinstance(obj, Definition | Construction):
                return object.__new__, (type(obj),), obj.__getstate__()
            if isinstance(obj, _CACHE) and obj.__module__ in definition.modules:
                return _cached, (obj.__wrapped__, obj.cache_parameters())
            if isinstance(obj, CodeType):  # cloudpickle drops the file's name, which messages need
                return marshal.loads, (marshal.dumps(obj),)
            return super().reducer_override(obj)

    stream = io.BytesIO()
    with _by_value(cloudpickle, definition.modules):
        Pickler(stream).dump(definition)
    return MAGIC_NUMBER + stream.getvalue()


def _cached(function: Any, parameters: dict[str, Any]) -> Any:
    return lru_cache(**parameters)(function)


@contextmanager
def _by_value(cloudpickle: Any, names: set[str]) -> Iterator[None]:
    names = (names & sys.modules.keys()) - cloudpickle.list_registry_pickle_by_value()
    modules = [sys.modules[name] for name in names]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        yield
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)
