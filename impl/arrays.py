"""Checks on the arrays that callers pass in, and conversions between bits and symbols."""

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from ..spec.arguments import integer
from ..spec.errors import InputError
from .jit import Array


def integers(values: ArrayLike, what: str) -> Array:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{what} must form a rectangular array") from None
    if not array.size:
        return np.empty(array.shape, np.int32)
    if array.dtype.kind in "biu":
        return array
    # numpy makes floats of a list that mixes uint64 with signed integers.
    if array.dtype.kind == "O" or (array.dtype.kind == "f" and isinstance(values, list | tuple)):
        with suppress(TypeError, ValueError):
            exact = map(integer, np.array(values, object).flat)
            # Clipped, a value that is too large stays too large for every caller.
            return np.array([max(-(2**62), min(v, 2**62)) for v in exact]).reshape(array.shape)
    raise InputError(f"{what} must be integers, not {array.dtype}")


def as_bits(values: ArrayLike, what: str) -> Array:
    array = integers(values, what)
    if array.size and (array.min() < 0 or array.max() > 1):
        raise InputError(f"{what} must hold only 0s and 1s")
    return np.require(array, np.uint8, ["C", "W"])


def as_masses(values: ArrayLike) -> Array:
    """The masses as int32. A value that does not fit stays invalid instead of wrapping around."""
    array = integers(values, "masses")
    if array.dtype != np.int32:
        array = np.where((array < -1) | (array > 2**30), np.int32(-2), array.astype(np.int32))
    return np.require(array, np.int32, ["C", "W"])


def bits_to_symbols(bits: Array, width: int) -> Array:
    """The first bit of each group is the most significant."""
    groups = bits.reshape(len(bits), bits.shape[1] // width, width)
    return (groups @ (1 << np.arange(width)[::-1])).astype(np.int32)


def symbols_to_bits(symbols: Array, width: int) -> Array:
    bits = symbols[:, :, None] >> np.arange(width, dtype=np.int32)[::-1] & 1
    return bits.reshape(len(symbols), symbols.shape[1] * width)
