"""Seeded errors on readouts. Each costs at most 2 in the budget 2e + f, so t of them decode."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..spec.errors import DecodingError, InputError, unknown_name
from .arrays import as_masses
from .codec import Codec
from .jit import Array
from .readouts import ABSENT, compose, sort_masses

KINDS = ("insert", "delete", "substitute", "resize", "mixed", "worst")
_INSERT, _DELETE, _SUBSTITUTE, _RESIZE = range(4)
_NEIGHBOURS = 48


def corrupt(
    masses: ArrayLike,
    errors: int,
    *,
    kind: str = "mixed",
    seed: int = 0,
    code: Codec[Any] | None = None,
) -> NDArray[np.int32]:
    """A copy of one readout or a batch, each with `errors` errors at different sizes.

    `substitute` keeps a composition's size, `resize` changes it, and `mixed` draws from the four
    plain kinds. `worst` needs the `code`: it moves whole sizes towards a near codeword.
    """
    if kind not in KINDS:
        raise InputError(unknown_name("kind of error", kind, KINDS))
    array, rng = as_masses(masses), np.random.default_rng(seed)
    if array.ndim not in (2, 3):
        raise InputError("masses must be shaped (n, width), or (words, n, width)")
    batch, n = array[None] if array.ndim == 2 else array, array.shape[-2]
    most = n // 2 if kind == "resize" else n
    if not 0 <= errors <= most:
        raise InputError(f"a readout of {n} sizes has room for 0 to {most} errors of this kind")
    if kind != "worst":
        result = _random_errors(batch, errors, kind, rng)
    elif not isinstance(code, Codec):
        raise InputError("worst-case errors aim at a near codeword, so they need the code's codec")
    else:
        result = np.array([_towards_neighbour(row, errors, code, rng) for row in batch], np.int32)
    return result[0] if array.ndim == 2 else result


def _random_errors(masses: Array, errors: int, kind: str, rng: np.random.Generator) -> Array:
    words, n, _ = masses.shape
    out = np.pad(masses, ((0, 0), (0, 0), (0, 1)), constant_values=ABSENT)
    if kind == "mixed":
        kinds = rng.integers(4 if 2 * errors <= n else 3, size=(words, errors))
    else:
        kinds = np.full((words, errors), KINDS.index(kind))
    # A size that is already empty has nothing to lose, so such sizes are drawn last.
    empty = (masses == ABSENT).all(axis=2) & (kind != "insert")
    if errors > n - empty.sum(axis=1).max(initial=0):
        raise InputError(f"fewer than {errors} sizes hold a composition")
    drawn = np.argsort(rng.random((words, n)) + empty, axis=1)
    rows, at = np.nonzero(kinds != _INSERT)
    sizes = drawn[rows, at]
    slots = (rng.random((len(rows), out.shape[2])) + (out[rows, sizes] != ABSENT)).argmax(axis=1)
    other = (out[rows, sizes, slots] + rng.integers(1, sizes + 2)) % (sizes + 2)
    out[rows, sizes, slots] = np.where(kinds[rows, at] == _SUBSTITUTE, other, ABSENT)
    rows, at = np.nonzero((kinds == _INSERT) | (kinds == _RESIZE))
    sizes = drawn[rows, at + errors * (kinds[rows, at] == _RESIZE)]
    out[rows, sizes, -1] = rng.integers(sizes + 2)
    return out if len(rows) else np.ascontiguousarray(out[:, :, :-1])


def _towards_neighbour(
    masses: Array, errors: int, code: Codec[Any], rng: np.random.Generator
) -> Array:
    """The nearest of a few codewords with similar messages; it need not be the nearest of all."""
    try:
        decoded = code.decode(masses)
    except DecodingError:
        decoded = None
    if decoded is None or decoded.corrected or code.k == 0:
        raise InputError(
            "worst-case errors start from the error-free readout of one of several messages"
        )
    flips = np.zeros((_NEIGHBOURS, code.k), np.uint8)
    last = min(code.k, 4)
    flips[: 2**last - 1, code.k - last :] = np.arange(1, 2**last)[:, None] >> np.arange(last) & 1
    flips[
        np.arange(2**last - 1, _NEIGHBOURS), rng.integers(code.k, size=_NEIGHBOURS + 1 - 2**last)
    ] = 1
    sent = sort_masses(masses[None], code.h)[0][0]
    others = (compose(code.encode(decoded.message ^ flip)) for flip in flips)
    nearest = min(others, key=lambda other: (other != sent).any(axis=1).sum())
    differing = (nearest != sent).any(axis=1)
    sizes = np.argsort(rng.random(code.n) + ~differing)[:errors]
    # With errors to spare, the rest go to other sizes and flip the parity of the least mass.
    spare = sizes[~differing[sizes]]
    nearest[spare, 0] += np.where(nearest[spare, 0] > 0, -1, 1)
    sent[sizes] = nearest[sizes]
    return sent
