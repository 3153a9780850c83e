"""`@construction`: a user's function becomes a family of codes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import update_wrapper
from inspect import Parameter, signature, unwrap
from sys import _getframe
from traceback import walk_stack
from types import FunctionType
from typing import Any, overload

from ..spec.code import AnyCode
from ..spec.families import FAMILIES
from ..spec.names import get_spec, name_with
from . import register
from .definition import FunctionDefinition
from .functions import Written
from .identity import Reach, text_hash
from .mistakes import DefinitionError, place_of, users_place

_TAKEN = (*FAMILIES, "codebook")
_made: ContextVar[list["Construction"] | None] = ContextVar("made", default=None)


class Construction(register.Defining):
    """A decorated function. Call it with keys alone for a code, or with a string to run it."""

    def __init__(self, function: Callable[..., Any], encodes: bool) -> None:
        inner = unwrap(function) if callable(function) else function
        if not isinstance(inner, FunctionType) or not inner.__name__.isidentifier():
            where = users_place(walk_stack(_getframe()), "")
            raise DefinitionError(f"{where}: @construction takes a function made with `def`")
        update_wrapper(self, function, updated=())
        self.name, self.place = inner.__name__, place_of(inner.__code__)
        if self.name.lower() in _TAKEN:
            raise DefinitionError(f"{self.place}: the name {self.name} is taken by a built-in code")
        self._function, self._code, self._encodes = function, inner.__code__, encodes
        self._keys = _keys(function, self.place)
        self._latest: FunctionDefinition | None = None
        self._frozen = False
        text_hash(inner)

    def definition(self) -> FunctionDefinition:
        """A helper or a constant may have changed since the last call, as in a notebook."""
        if self._latest and self._frozen:
            return self._latest
        reach = Reach((self._encodes, self._function), self._code.co_filename)
        if not self._latest or self._latest.digest != reach.digest:
            written = Written(self._function, self._code, reach.blind_spot())
            self._latest = FunctionDefinition(
                self.name, reach.digest, written, self._keys, self._encodes
            )
            self._latest.owner, self._latest.modules = self, reach.modules
            register.codes.clear()
        return self._latest

    def freeze(self) -> None:
        """Nothing can edit it any more, so a cache that it fills does not change its hash."""
        self.definition()
        self._frozen = True

    @overload
    def __call__(self, /, **keys: Any) -> AnyCode: ...

    @overload
    def __call__(self, c: Any, /, *values: Any, **keys: Any) -> Any: ...

    def __call__(self, /, *arguments: Any, **keys: Any) -> Any:
        return self._function(*arguments, **keys) if arguments else get_spec(name_with(self, keys))

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_latest": None}

    def __repr__(self) -> str:
        return f"<construction {self.name}, with the keys {', '.join(self.definition().keys)}>"


def _keys(function: Callable[..., Any], place: str) -> dict[str, Any]:
    """Each key's default."""
    parameters = [*signature(function).parameters.values()]
    by_name = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
    if (
        not parameters
        or parameters[0].kind > Parameter.POSITIONAL_OR_KEYWORD
        or parameters[0].name in ("n", "h", "t", "k")
        or any(key.kind not in by_name or key.name == "definition" for key in parameters[1:])
    ):
        raise DefinitionError(
            f"{place}: a construction takes its bits and then named keys, as in f(c, n, t=1). "
            "No key may be called `definition`"
        )
    return {key.name: key.default for key in parameters[1:]}


class _Decorator:
    """Make a family of codes from a function of a string and its keys that returns conditions.

    With a key `h`, the function gets a tuple of h strings. Under `@construction.encoder` it gets
    a message of `k` bits instead, and returns the codeword.
    """

    def __call__(self, function: Callable[..., Any] | None = None) -> Construction:
        return _define(function, False) if function is not None else self  # type: ignore[return-value]

    def encoder(self, function: Callable[..., Any]) -> Construction:
        return _define(function, True)


def _define(function: Callable[..., Any], encodes: bool) -> Construction:
    made = Construction(function, encodes)
    register.enter(made.name, made.definition)
    if (collected := _made.get()) is not None:
        collected.append(made)
    return made


@contextmanager
def collecting() -> Iterator[list[Construction]]:
    """The constructions that are made inside this block."""
    token = _made.set(made := [])
    try:
        yield made
    finally:
        _made.reset(token)


construction = _Decorator()
