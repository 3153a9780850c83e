"""The definitions that names stand for in this process. The latest one of a name wins."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from ..spec.errors import InputError

if TYPE_CHECKING:
    from .definition import Definition

# A holder gives its definition as it is now. A full name, `name@hash`, has a fixed one.
Holder = Callable[[], "Definition"]

holders: dict[str, Holder] = {}
codes: dict[str, Any] = {}  # by code name, until a definition changes


class Defining(ABC):
    """An object that stands for a family."""

    @abstractmethod
    def definition(self) -> "Definition": ...


def enter(name: str, holder: Holder) -> None:
    holders[name] = holder
    codes.clear()


def label_of(definition: "Definition") -> str:
    """A name that stands for this definition: its own, unless another has taken that."""
    holder = holders.get(definition.name)
    if holder and holder().digest == definition.digest:
        return definition.name
    holders.setdefault(definition.full_name, lambda: definition)
    return definition.full_name


def find(name: str) -> str | None:
    """The label that a name means. Case matters only where two differ in nothing else."""
    base, _, digest = name.partition("@")
    if name not in holders and digest and base in holders:
        return base if holders[base]().full_name == name else None
    alike = [known for known in holders if known.lower() == name.lower()]
    return name if name in holders else alike[0] if len(alike) == 1 else None


def unpickled(full_name: str) -> "Definition":
    if (label := find(full_name)) is None:
        raise InputError(f"the definition {full_name} is not loaded in this process")
    return holders[label]()


@contextmanager
def temporarily() -> Iterator[None]:
    """What is defined inside this block is forgotten after it."""
    before = dict(holders)
    try:
        yield
    finally:
        holders.clear()
        holders.update(before)
        codes.clear()
