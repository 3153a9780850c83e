"""Run the spec's own `codeword` on many members of its source at once.

Each bit of a member is an array, with one entry for each word. A construction that adds,
multiplies and slices runs unchanged. One that branches on a bit raises, and is listed word by word.
Only the components' encoders are replaced, by the linear maps that the real ones define.
"""

from collections.abc import Callable, Sequence
from copy import copy
from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....spec.bits import to_number
from ....spec.code import AnyCode
from ....spec.components.ballots import Ballots, OrderedStrings, fold
from ....spec.components.bch import Bch
from ....spec.components.concatenated import Concatenated
from ....spec.components.grs import Grs
from ....spec.components.sources import Digits, Product, Source
from ....spec.components.strips import StripWalks

Numbers = NDArray[np.int64]

_LIMB = 60  # check bits in one machine word
_MANY = 2**61  # counts stop here; a state with more ways cannot occur in a code that is listed


def batch_encoder(code: AnyCode) -> Callable[[Numbers], Any]:
    """A function from an array of codeword numbers to those codewords.

    Each bit of its result is an array with one entry for each word, or an int if all words agree.
    """
    twin = copy(code)
    for name, part in vars(code).items():
        if isinstance(part, Bch | Concatenated):
            setattr(twin, name, _BinaryEncoder(part))
        elif isinstance(part, Grs):
            setattr(twin, name, _GrsEncoder(part))
    return lambda numbers: twin.codeword(_members(code.source, numbers))


def _members(source: Source[Any], numbers: Numbers) -> Any:
    if type(source) is Product:
        parts = np.unravel_index(numbers, [part.size for part in source.parts])
        return tuple(map(_members, source.parts, parts))
    if type(source) is Digits:
        return np.unravel_index(numbers, [source.base] * source.length) if source.length else ()
    if type(source) is OrderedStrings:
        return fold(_members(source.walks, numbers))
    if type(source) is Ballots:
        return _walks(numbers, source.size, source.length, 0, source.length, source.end)
    if type(source) is StripWalks:
        return _walks(numbers, source.size, source.length, -source.g, source.g, -source.g)
    raise TypeError("the source can only be iterated")


@lru_cache(maxsize=8)
def _ways(length: int, low: int, high: int, end: int) -> Numbers:
    """[steps left, height − low + 1]: the walks from there that stay in range and reach `end`."""
    ways = np.zeros((length + 1, high - low + 3), np.int64)
    ways[0, end - low + 1 : -1] = 1
    for left in range(length):
        ways[left + 1, 1:-1] = np.minimum(ways[left, :-2] + ways[left, 2:], _MANY)
    return ways


def _walks(numbers: Numbers, size: int, length: int, low: int, high: int, end: int) -> Any:
    ways, steps = _ways(length, low, high, end), []
    if ways[length, 1 - low] != size:
        raise ValueError("the source has another size")
    below = np.full_like(numbers, -low)  # the index that a step down leads to
    for left in reversed(range(length)):
        down = ways[left].take(below)
        steps.append((numbers >= down).astype(np.int64))
        numbers, below = numbers - down * steps[-1], below + 2 * steps[-1] - 1
    return tuple(steps)


def _unit(length: int, position: int, value: int) -> list[int]:
    return [value * (i == position) for i in range(length)]


class _BinaryEncoder:
    def __init__(self, real: Bch | Concatenated) -> None:
        self.bits = real.params.symbol_bits if isinstance(real, Bch) else 1
        k, self.checks, each = real.params.dimension, real.params.checks, _LIMB // self.bits
        self.limbs = [range(i, min(i + each, self.checks)) for i in range(0, self.checks, each)]
        values = range(2**self.bits)
        alone = [[real.encode(_unit(k, i, value))[k:] for value in values] for i in range(k)]
        self.tables = [
            np.array([[self._packed(checks, limb) for checks in row] for row in alone], np.int64)
            for limb in self.limbs
        ]

    def _packed(self, checks: Sequence[int], limb: range) -> int:
        places = range(self.bits)[::-1]
        return to_number(checks[l] >> place & 1 for l in reversed(limb) for place in places)

    def encode(self, message: Sequence[Any]) -> tuple[Any, ...]:
        checks = []
        for limb, table in zip(self.limbs, self.tables):
            total: Any = 0
            for row, symbol in zip(table, message, strict=True):
                total = total ^ row.take(symbol)
            checks += [total >> self.bits * i & 2**self.bits - 1 for i in range(len(limb))]
        return (*message, *checks)


class _GrsEncoder:
    def __init__(self, real: Grs) -> None:
        self.syndrome, self._field = real.syndrome, real.F
        free, erased = len(real.alpha) - real.checks, [None] * real.checks
        self._row = cache(lambda i: real.decode([*_unit(free, i, 1), *erased]))

    def decode(self, y: Sequence[Any]) -> tuple[Any, ...]:
        """Fills erasures at the end, which is how a construction encodes."""
        known = [symbol for symbol in y if symbol is not None]
        rows: list[Any] = [self._row(i) for i in range(len(known))]
        return tuple(self._field.sum(map(self._field.mul, known, column)) for column in zip(*rows))
