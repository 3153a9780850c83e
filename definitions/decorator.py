"""`@construction`: a user's function becomes a family of codes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import update_wrapper
from inspect import Parameter, signature, unwrap
from pathlib import Path
from sys import _getframe
from traceback import walk_stack
from types import FunctionType
from typing import Any, overload

from ..spec import register
from ..spec.code import AnyCode
from ..spec.families import FAMILIES
from ..spec.names import get_spec, name_with
from .families import FunctionFamily
from .mistakes import DefinitionError, place_in_user_code, place_of

# A family that is added later must not take a name that users were free to give their own.
_TAKEN = ({*FAMILIES} - {"weighed"}) | {"codebook"}
_made: ContextVar[list["Construction"] | None] = ContextVar("made", default=None)


class Construction:
    """A decorated function. Call it with keys alone for a code, or with a string to run it."""

    def __init__(self, function: Callable[..., Any], encodes: bool) -> None:
        inner = unwrap(function) if callable(function) else function
        if not isinstance(inner, FunctionType) or not inner.__name__.isidentifier():
            where = place_in_user_code(walk_stack(_getframe()), "")
            raise DefinitionError(f"{where}: @construction takes a function made with `def`")
        update_wrapper(self, function, updated=())
        self.name, self.place = inner.__name__, place_of(inner.__code__)
        if self.name.lower() in _TAKEN:
            raise DefinitionError(f"{self.place}: the name {self.name} is taken by a built-in code")
        self._function, keys = function, _keys(function, self.place)
        self._family = FunctionFamily(self.name, self.place, function, keys, encodes)
        # The same function may be made twice, where one of the user's files imports another.
        self.source = Path(inner.__code__.co_filename).resolve(), inner.__code__.co_firstlineno

    def as_family(self) -> FunctionFamily:
        return self._family

    @overload
    def __call__(self, /, **keys: Any) -> AnyCode: ...

    @overload
    def __call__(self, c: Any, /, *values: Any, **keys: Any) -> Any: ...

    def __call__(self, /, *arguments: Any, **keys: Any) -> Any:
        return self._function(*arguments, **keys) if arguments else get_spec(name_with(self, keys))

    def __repr__(self) -> str:
        return f"<construction {self.name}, with the keys {', '.join(self._family.keys)}>"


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
    register.enter(made.name, made.as_family())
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
