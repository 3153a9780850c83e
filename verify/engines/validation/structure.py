"""Test the structure that a code states on its real codewords, before a verdict uses it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ....spec.bits import format_word
from ....spec.code import AnyCode
from ....spec.errors import StructureError, TooLargeError
from ....spec.structure import Checks, Equations, Key
from ...outcome import Budget
from ...targets import Words, as_word, first_repeat
from ..algebraic.theorems import component_of
from ..codewords.check_matrices import (
    bit_columns,
    indices,
    matrix_of,
    side_of,
    symbols_of,
    targets_of,
    usable,
)
from ..codewords.listing import can_list, list_words, same_words
from ..codewords.sampling import real_codewords
from .overrides import family_code, overridden_part

MOST_MATRIX_ENTRIES = 2**22  # larger checks are used only through their component's theorem


def has_matrix(checks: Checks) -> bool:
    return usable(checks) and checks.length * checks.count <= MOST_MATRIX_ENTRIES


def validated_codewords(code: AnyCode, budget: Budget) -> Words:
    """Real codewords, each tested for the code's structure. A failure raises an error."""
    if (why := overridden_part(code)) and not _has_the_family_words(code, budget):
        raise StructureError(f"this code object can only be enumerated: {why}")
    words = real_codewords(code, budget)
    if not len(words):
        raise TooLargeError(f"no codeword of {code.name} was found to hold its checks against")
    for what, holds in _conditions(code, words, budget):
        if not holds.all():
            text = format_word(as_word(words[holds.argmin()]))
            raise StructureError(
                f"{code.name} does not have the structure that it states, so it can only be "
                f"enumerated: the codeword {text[:80]}{'…' * (len(text) > 80)} breaks {what}"
            )
    return words


def _has_the_family_words(code: AnyCode, budget: Budget) -> bool:
    original = family_code(code)
    if original is None or not can_list(code):
        return False
    return same_words(list_words(code, budget), list_words(original, budget))


def _conditions(code: AnyCode, words: Words, budget: Budget) -> Iterator[tuple[str, Any]]:
    structure = code.structure
    ranked = indices(structure.ranked)
    below = np.zeros(1, np.int32)
    for side in range(2 * code.h):
        weights = side_of(words, side).cumsum(axis=1, dtype=np.int32)[:, ranked]
        yield "the order of the masses", (below <= weights).all(axis=1)
        below = weights
    if least := structure.least_heights or [0] * (code.n // 2 * structure.reverse_ordered):
        heavier = int(not structure.reverse_ordered)
        steps = side_of(words, heavier).astype(np.int32) - side_of(words, 1 - heavier)
        yield "a least height", (steps[:, : len(least)].cumsum(axis=1) >= least).all(axis=1)
    if structure.weighed:
        front, back = (side.cumsum(axis=2, dtype=np.int32) for side in (words, words[:, :, ::-1]))
        yield "the order of each string", (front <= back).all(axis=(1, 2))
        yield "the weights modulo h", (front[:, :, -1] % code.h == np.arange(code.h)).all(axis=1)
    for side, positions, bit in structure.fixed:
        yield "a fixed bit", (side_of(words, side)[:, indices(positions)] == bit).all(axis=1)
    for checks in filter(usable, structure.checks):
        budget.check()
        what = f"a check modulo {checks.modulus}"
        if component := component_of(checks):
            yield (
                what,
                component.holds(symbols_of(words, checks), targets_of(words, checks), budget),
            )
        if has_matrix(checks):
            yield what, _meets_matrix(code, words, checks)
    if structure.key is not Key.UNKNOWN:
        yield "the rule that the symbols tell codewords apart", _has_distinct_symbols(code, words)


def _meets_matrix(code: AnyCode, words: Words, checks: Checks) -> np.ndarray:
    """Which words pass the checks, both as a matrix on the symbols and as one on the bits."""
    matrix, targets, m = matrix_of(checks), targets_of(words, checks), checks.modulus
    holds = (_product(symbols_of(words, checks), matrix, m) == targets).all(axis=1)
    if code.structure.ordered and not isinstance(checks, Equations):
        columns, offsets = bit_columns(checks, matrix, code.h, code.n)
        holds &= ((_product(words[:, 0], columns, m) - offsets) % m == targets).all(axis=1)
    return holds


def _product(rows: np.ndarray, matrix: np.ndarray, modulus: int) -> np.ndarray:
    """The exact matrix product modulo `modulus`. Floats are fastest, so they are used if exact."""
    kind = float if int(rows.max(initial=0)) * modulus * len(matrix) < 2**53 else object
    return (rows.astype(kind) @ matrix.astype(kind) % modulus).astype(np.int64)


def _has_distinct_symbols(code: AnyCode, words: Words) -> np.ndarray:
    parts = [symbols_of(words, checks) for checks in code.structure.checks]
    if code.structure.key is Key.SYMBOLS_AND_WEIGHT:
        parts.append(words.sum(axis=2, dtype=np.int64))
    symbols, distinct = np.hstack(parts), np.ones(len(words), bool)
    keys = symbols @ np.random.default_rng(0).integers(2**63, size=symbols.shape[1])
    if repeat := first_repeat(np.unpackbits(keys[:, None].view(np.uint8), axis=1)):
        distinct[repeat[1]] = False
    return distinct
