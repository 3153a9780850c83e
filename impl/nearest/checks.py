"""Rewrites a code's linear checks in the forms that the search for the nearest word needs.

Every codeword passes every check, so leaving one out costs time but never changes an answer.
"""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from ...spec.code import Params
from ..jit import Array
from .meeting import Keys
from .trellis import Shape

_MOST_MODULUS = 2**31 - 1  # a product of two residues fits a word
_MOST_BINARY_ENTRIES, _MOST_ENTRIES = 2**26, 2**23  # of a matrix
_KEY_BITS = 63


class System(NamedTuple):
    """weights · (Q_0, …, Q_n) + Σ parities + constant = 0, for a codeword's prefix weights Q."""

    modulus: int
    weights: Array  # (rows, n + 1)
    parities: dict[tuple[int, int], Array]  # (side, depth): what an odd weight there adds
    constant: Array


def shape_of(params: Params) -> Shape:
    n, structure = params.n, params.structure
    allowed = np.ones((n, 2), bool)
    for side, positions, bit in structure.fixed:
        allowed[:: -1 if side else 1][np.array(positions, np.int64) - 1, 1 - bit] = False
    front, back = allowed[: (n + 1) // 2], allowed[::-1][: (n + 1) // 2].copy()
    back[n // 2 :] = True, False
    steps = (front[:, :, None] & back[:, None, :]).reshape(-1, 4) @ (1 << np.arange(4))
    half = range(1, n // 2 + 1)
    return Shape(steps, structure.ordered or structure.ranked[: len(half)] == half)


def systems_of(params: Params) -> list[System]:
    """One for each modulus, the least first."""
    by_modulus = defaultdict(list)
    for checks in params.structure.checks:
        if _usable(checks, params.n):
            by_modulus[checks.modulus].append(_system(checks, params.n))
    return [_stacked(by_modulus[modulus]) for modulus in sorted(by_modulus)]


def _usable(checks: Any, n: int) -> bool:
    small = checks.modulus == 2 or checks.count * n <= _MOST_ENTRIES
    on_path = all(not run.bits and 2 * max(run.sizes) <= n for run in checks.stored)
    return checks.count > 0 and checks.modulus <= _MOST_MODULUS and small and on_path


def _columns(checks: Any, n: int) -> Array:
    """(rows, symbols). Modulo 2 the entries are bytes, whose wrapping keeps their parity."""
    if checks.modulus != 2:
        return np.array([checks.column(i) for i in range(checks.length)], np.int64).T
    rows, width = min(checks.count, _MOST_BINARY_ENTRIES // n), checks.count // 8 + 1
    packed = b"".join(c.to_bytes(width, "little")[: rows // 8 + 1] for c in checks.packed)
    table = np.frombuffer(packed, np.uint8).reshape(checks.length, -1)
    return np.unpackbits(table, axis=1, count=rows, bitorder="little").T


def _system(checks: Any, n: int) -> System:
    m, columns = checks.modulus, _columns(checks, n)
    weights, start = np.zeros((len(columns), n + 1), columns.dtype), 0
    constant = -np.array(checks.constants[: len(columns)], np.int64)
    for run in checks.reads:
        sizes, part = np.array(run.sizes, np.int64), columns[:, start : start + len(run.sizes)]
        start += len(sizes)
        constant -= part.sum(axis=1, dtype=np.int64) % m * (run.offset % m)
        for at, terms in [(sizes, part), (sizes - 1, -part)][: 1 + run.bits]:
            if run.side:  # a suffix weighs Q_n − Q_{n−j}
                weights[:, n] += terms.sum(axis=1, dtype=terms.dtype) % m
                at, terms = n - at, -terms
            weights[:, at] += terms
    parities: dict[tuple[int, int], Array] = defaultdict(lambda: np.zeros_like(constant))
    for row, run in enumerate(checks.stored[: len(columns)]):
        for place, size in enumerate(reversed(run.sizes)):
            odd, even = (1 - run.offset) % 2 * 2**place % m, run.offset % 2 * 2**place % m
            parities[run.side, size][row] += even - odd
            constant[row] -= even
    return System(m, weights % m, {at: v % m for at, v in parities.items()}, constant % m)


def _stacked(systems: list[System]) -> System:
    def parity(at: tuple[int, int]) -> Array:
        return np.concatenate([s.parities.get(at, 0 * s.constant) for s in systems])

    return System(
        systems[0].modulus,
        np.vstack([s.weights for s in systems]),
        {at: parity(at) for s in systems for at in s.parities},
        np.concatenate([s.constant for s in systems]),
    )


def keys_of(systems: list[System], n: int) -> Keys:
    """As many checks as fit one word. Where there are more, fixed random sums of them."""
    binary = next((system for system in systems if system.modulus == 2), None)
    others = [system for system in systems if system is not binary]
    lane_bits = max((system.modulus.bit_length() for system in others), default=0)
    reserved = min(len(binary.constant), 30) if binary else 0
    rng, depths = np.random.default_rng(0), (n + 1) // 2 + 1
    packed, moduli, tops, shift = np.zeros(n + 2 * depths + 1, np.int64), 0, 0, 0
    lanes = sorted((row, i) for i, s in enumerate(others) for row in range(len(s.constant)))
    lanes = lanes[: (_KEY_BITS - reserved) // (lane_bits + 1)]
    for row, i in lanes:
        m, rows = others[i].modulus, len(others[i].constant)
        factors = np.arange(rows) == row if (rows - 1, i) in lanes else rng.integers(m, size=rows)
        terms = _terms(others[i], factors, lambda total, f, term, m=m: (total + f * term) % m)
        packed |= np.r_[terms[n:0:-1].cumsum()[::-1] % m, terms[n + 1 :]] << shift
        moduli, tops, shift = (
            moduli | m << shift,
            tops | 1 << shift + lane_bits,
            shift + lane_bits + 1,
        )
    if binary:
        rows, free_bits = len(binary.constant), _KEY_BITS - shift
        masks = (
            1 << np.arange(rows) if rows <= free_bits else rng.integers(2**free_bits - 1, size=rows)
        )
        terms = _terms(binary, masks, lambda total, mask, term: total ^ mask * term)
        packed |= np.r_[np.bitwise_xor.accumulate(terms[n:0:-1])[::-1], terms[n + 1 :]] << shift
    parities, start = packed[n:-1].reshape(depths, 2), int(packed[-1])
    return Keys(packed[:n], parities, start, 2**_KEY_BITS - 2**shift, moduli, tops, lane_bits)


def _terms(system: System, factors: Array, add: Any) -> Array:
    """One sum of the rows: its coefficients of the weights, of the parities, and its constant."""
    n = system.weights.shape[1] - 1
    total, rest = np.int64(0), np.zeros(2 * ((n + 1) // 2 + 1) + 1, np.int64)
    for row, factor in enumerate(factors.astype(np.int64)):
        for (side, depth), column in system.parities.items():
            rest[2 * depth + side] = column[row]
        rest[-1] = system.constant[row]
        total = add(total, factor, np.r_[system.weights[row], rest])
    return np.asarray(total)
