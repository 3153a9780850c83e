"""The tuple of symbolic values that a user's function gets in place of a plain string.

It does what a tuple does. But where Python or numpy would ask whether a comparison is true, and
so end the trace, it keeps the comparison as a symbolic truth value.
"""

from collections.abc import Iterable
from functools import reduce
from operator import and_
from typing import Any

from .symbols import Symbol


def as_tuple(values: Iterable[Any]) -> tuple[Any, ...]:
    """A plain tuple, unless some of the values are symbolic."""
    values = tuple(values)
    return SymbolicTuple(values) if Symbol in map(type, values) else values


class SymbolicTuple(tuple[Any, ...]):
    __slots__ = ()
    __hash__ = tuple.__hash__

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return as_tuple(found) if type(index) is slice else found

    def __add__(self, other: Any) -> Any:
        return as_tuple((*self, *other)) if issubclass(type(other), tuple) else NotImplemented

    def __radd__(self, other: Any) -> Any:
        return as_tuple((*other, *self)) if issubclass(type(other), tuple) else NotImplemented

    def __eq__(self, other: Any) -> Any:
        """Against a pattern of plain integers, as in `c[:2] == (0, 0)`."""
        if type(other) is not tuple or len(other) != len(self) or {*map(type, other)} != {int}:
            return super().__eq__(other)
        return reduce(and_, (a == b for a, b in zip(self, other)))

    def __ne__(self, other: Any) -> Any:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else equal ^ True

    def count(self, value: Any, /) -> Any:
        matches = (item == value for item in self)
        return sum(each.as_number() if type(each) is Symbol else bool(each) for each in matches)

    # numpy calls the next two to learn which kind of array to return. It is loaded by then.

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        from .arrays import wrap_result

        return wrap_result(array, context)

    def __array_function__(self, function: Any, types: Any, args: Any, keywords: Any) -> Any:
        from .arrays import call_and_keep_symbolic

        return call_and_keep_symbolic(function, args, keywords)
