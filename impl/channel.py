"""Adds seeded random errors to readouts, either a given number of them or at given rates.

A counted error costs at most 2 in the budget 2e + f, so t of them decode.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..spec.arguments import probability, whole
from ..spec.errors import DecodingError, InputError, Reason, one_of
from .arrays import as_masses
from .codec import Codec
from .jit import Array
from .readouts import ABSENT, compose, sort_masses

KINDS = ("insert", "delete", "substitute", "resize", "mixed", "worst")
_INSERT, _DELETE, _SUBSTITUTE, _RESIZE = range(4)
_NEIGHBOURS = 48
_STRAY = 3  # how far a spurious mass may be from a true one


def error_kind(name: str) -> str:
    return one_of("kind of error", name, KINDS)


def corrupt(
    masses: ArrayLike,
    errors: int = 0,
    *,
    kind: str = "mixed",
    seed: int = 0,
    code: Codec[Any] | None = None,
    loss: float = 0,
    spurious: float = 0,
    misread: float = 0,
) -> NDArray[np.int32]:
    """A copy of one readout or a batch, each with `errors` errors at different sizes.

    `substitute` keeps a composition's size, `resize` changes it, and `mixed` draws from the four
    plain kinds. `worst` needs the `code`: it moves whole sizes towards a near codeword.

    After those, each composition is missing with the probability `loss`, and has its mass off by 1
    with the probability `misread`. Each size gains one with the probability `spurious`.
    """
    rates = {"loss": loss, "spurious": spurious, "misread": misread}
    rates = {name: probability(rate, name) for name, rate in rates.items()}
    errors, kind = whole(errors, "errors"), error_kind(kind)
    array, rng = as_masses(masses), np.random.default_rng(whole(seed, "seed"))
    if array.ndim not in (2, 3):
        raise InputError("masses must be shaped (n, width), or (words, n, width)")
    batch, n = array[None] if array.ndim == 2 else array, array.shape[-2]
    most = n // 2 if kind == "resize" else n
    if errors > most:
        raise InputError(f"a readout of {n} sizes has room for 0 to {most} errors of this kind")
    if not errors and any(rates.values()):
        result = batch
    elif kind != "worst":
        result = _random_errors(batch, errors, kind, rng)
    elif not isinstance(code, Codec):
        raise InputError("worst-case errors aim at a near codeword, so they need the code's codec")
    else:
        result = np.array([_towards_neighbour(row, errors, code, rng) for row in batch], np.int32)
    if any(rates.values()):
        result = _at_rates(result, rng, **rates)
    return result[0] if array.ndim == 2 else result


def _at_rates(
    masses: Array, rng: np.random.Generator, loss: float, spurious: float, misread: float
) -> Array:
    out, sizes = masses.copy(), np.arange(1, masses.shape[1] + 1)
    if ((masses < ABSENT) | (masses > sizes[:, None])).any():
        raise InputError(Reason.INVALID_READOUT.explanation)
    if misread:
        at = np.nonzero((rng.random(out.shape) < misread) & (out != ABSENT))
        step = rng.choice((-1, 1), len(at[0]))
        moved = out[at] + step
        out[at] = np.where((moved < 0) | (moved > sizes[at[1]]), out[at] - step, moved)
    if loss:
        out[rng.random(out.shape) < loss] = ABSENT
    return np.dstack([out, _strays(masses, spurious, rng)]) if spurious else out


def _strays(masses: Array, rate: float, rng: np.random.Generator) -> Array:
    """For some of the sizes that hold a mass, any possible mass near one of theirs."""
    strays, present = np.full(masses.shape[:2], ABSENT, np.int32), masses != ABSENT
    words, rows = np.nonzero((rng.random(strays.shape) < rate) & present.any(axis=2))
    if len(rows):
        draws = rng.random((len(rows), masses.shape[2])) + present[words, rows]
        true = masses[words, rows, draws.argmax(axis=1)]
        least, most = np.maximum(true - _STRAY, 0), np.minimum(true + _STRAY, rows + 1)
        strays[words, rows] = rng.integers(least, most + 1)
    return strays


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
    """Move the readout towards the nearest of a few codewords that have similar messages.

    That codeword need not be the nearest of all.
    """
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
    # Any errors that are left go to other sizes, where they flip the parity of the least mass.
    agreeing = sizes[~differing[sizes]]
    nearest[agreeing, 0] += np.where(nearest[agreeing, 0] > 0, -1, 1)
    sent[sizes] = nearest[sizes]
    return sent
