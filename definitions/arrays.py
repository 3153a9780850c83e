"""numpy arrays of symbolic values, so that `H @ c % 2 == 0` can be traced.

numpy computes on such values as on any Python objects. Only its comparisons must be replaced,
because they would turn each result into True or False.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from .symbols import Symbol, is_truth


def keep_symbolic(result: Any) -> Any:
    """An array of Python objects as a `SymbolicArray`; any other result as numpy gives it."""
    if not issubclass(type(result), np.ndarray):
        return result
    if not result.ndim:
        return result[()]
    return result.view(SymbolicArray) if result.dtype == object else result


def wrap_result(array: Any, context: Any) -> Any:
    """What a ufunc returns. On Python objects, numpy's `and` and `or` give one of their operands.

    On numbers they give truth values, and the traced form must do as the plain function does.
    """
    if context and context[0] in (np.logical_and, np.logical_or) and array.dtype == object:
        array = np.asarray(_as_truths(np.asarray(array)), object)
    return keep_symbolic(array)


def call_and_keep_symbolic(function: Any, args: Any, keywords: Any) -> Any:
    """Run a function such as `np.dot` as numpy would for its own arrays."""
    return keep_symbolic(np.empty(0).__array_function__(function, (np.ndarray,), args, keywords))


def _comparison(function: np.ufunc) -> Callable[..., Any]:
    return lambda self, other: function(self, _as_operand(other), dtype=object)


def _as_operand(value: Any) -> Any:
    """numpy's functions refuse a bare `Symbol`, but take one inside an array."""
    return np.array([value], object).reshape(()) if type(value) is Symbol else value


def _as_number(value: Any) -> Any:
    return value.as_number() if type(value) is Symbol else value + 0


_as_numbers = np.frompyfunc(_as_number, 1, 1)
_as_truths = np.frompyfunc(lambda value: value if is_truth(value) else value != 0, 1, 1)


class SymbolicArray(np.ndarray):
    __eq__, __ne__ = _comparison(np.equal), _comparison(np.not_equal)
    __le__, __ge__ = _comparison(np.less_equal), _comparison(np.greater_equal)
    __lt__, __gt__ = _comparison(np.less), _comparison(np.greater)

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:  # pyright: ignore[reportIncompatibleMethodOverride]
        return wrap_result(array, context)

    def all(self, axis: Any = None, **options: Any) -> Any:  # pyright: ignore[reportIncompatibleMethodOverride]
        return np.bitwise_and.reduce(_as_truths(self), axis, **options)

    def any(self, axis: Any = None, **options: Any) -> Any:  # pyright: ignore[reportIncompatibleMethodOverride]
        return np.bitwise_or.reduce(_as_truths(self), axis, **options)

    def sum(self, axis: Any = None, *args: Any, **options: Any) -> Any:  # pyright: ignore[reportIncompatibleMethodOverride]
        """A sum counts truth values, although numpy's + of two of them is their `or`."""
        return np.add.reduce(_as_numbers(self), axis, *args, **options)
