"""The users' own families that code names stand for in this process.

The spec knows such a family only through `UserFamily` and `UserParams`. The package
`definitions` implements both, and enters each family here.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol, runtime_checkable

from .code import AnyCode, Params


class UserFamily(ABC):
    """The codes of one function of a user's, or of one codebook."""

    name: str
    full_name: str  # `name@…`, which stands for this family even after another has taken its name
    place: str  # where the user wrote it, for messages
    keys: Mapping[str, Any]  # the default of each key of a code name
    encodes: bool  # whether it is given by an encoder, and so has the key k in place of n

    @property
    @abstractmethod
    def example(self) -> str:
        """A code name to show in a message."""

    @abstractmethod
    def parse_value(self, key: str, text: str) -> Any: ...

    @abstractmethod
    def resolve(self, label: str, values: Mapping[str, Any]) -> "UserParams":
        """The parameter record of the code whose name has this label before the colon."""


@dataclass(frozen=True, kw_only=True, repr=False)
class UserParams(Params):
    """The parameter record of a user's code."""

    made_by: UserFamily = field(compare=False)

    @abstractmethod
    def make_code(self) -> AnyCode: ...

    @abstractmethod
    def identity(self) -> dict[str, Any]:
        """What a stored file must hold, beside the name, to say which code this is."""

    @abstractmethod
    def require_same(self, stored: Mapping[str, Any]) -> None:
        """Raises `InputError` if the stored identity is that of another code."""


@runtime_checkable
class StandsForFamily(Protocol):
    """A decorated function or a codebook, which a caller may give in place of a name."""

    def as_family(self) -> UserFamily: ...


families: dict[str, UserFamily] = {}  # by label; the latest family of a name has that name
codes: dict[str, Any] = {}  # the cache of `spec_of`, which is emptied when a name changes meaning


def enter(label: str, family: UserFamily) -> None:
    families[label] = family
    codes.clear()


def label_of(family: UserFamily) -> str:
    """A label that stands for this family: its name, unless another family has taken that."""
    if families.get(family.name) is family:
        return family.name
    families.setdefault(family.full_name, family)
    return family.full_name


def find(label: str) -> str | None:
    """The known label that this one means. Case matters only where two differ in nothing else."""
    alike = [known for known in families if known.lower() == label.lower()]
    return label if label in families else alike[0] if len(alike) == 1 else None
