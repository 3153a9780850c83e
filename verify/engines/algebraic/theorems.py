"""Gives a component code's distance by a theorem, after testing that theorem's hypotheses.

Every bound comes from one fact: if Σ_i ω_i α_i^l x_i = 0 for r consecutive l, with distinct α_i
and nonzero ω_i, then x is zero or has more than r nonzero entries. `holds` evaluates those very
sums on real codewords, with arithmetic of its own.
"""

from abc import ABC, abstractmethod
from functools import lru_cache
from typing import Any

import numpy as np

from ....spec.components.bch import BchParams
from ....spec.components.concatenated import ConcatenatedParams
from ....spec.components.fields import is_prime
from ....spec.errors import StructureError
from ....spec.structure import BinaryChecks, Checks, GrsChecks
from ...outcome import Budget


class Component(ABC):
    claims: tuple[str, ...]  # the theorem, by its id in `verify`
    length: int  # symbol i of the checks belongs to its symbol i mod `length`

    @abstractmethod
    def distance(self) -> int:
        """Raises `StructureError` if a side condition fails."""

    @abstractmethod
    def holds(self, symbols: Any, targets: Any, budget: Budget) -> Any:
        """For each row of symbols, whether it has the sums that the theorem speaks of."""


def component_of(checks: Checks) -> Component | None:
    if isinstance(checks, GrsChecks):
        return _Grs(checks)
    if not isinstance(checks, BinaryChecks):
        return None
    if isinstance(checks.component, ConcatenatedParams):
        return _Concatenated(checks.component)
    return _Bch(checks.component) if checks.component else _Uncoded(checks.length)


def _require(holds: Any, condition: str) -> None:
    if not holds:
        raise StructureError(f"the component's theorem needs {condition}, which it does not have")


class _Uncoded(Component):
    claims = ()

    def __init__(self, length: int) -> None:
        self.length = length

    def distance(self) -> int:
        return 1

    def holds(self, symbols: Any, targets: Any, budget: Budget) -> Any:
        return np.ones(len(symbols), bool)


class _Grs(Component):
    claims = ("section-ii-grs",)

    def __init__(self, checks: GrsChecks) -> None:
        self.p, self.count, self.length = checks.modulus, checks.count, checks.length
        self.alpha, self.omega = (
            np.array(v) % self.p for v in (checks.grs.alpha, checks.grs.omega)
        )

    def distance(self) -> int:
        _require(is_prime(self.p), "a prime modulus")
        _require(np.diff(np.sort(self.alpha)).all(), "distinct points")
        _require(self.omega.all(), "nonzero multipliers")
        return self.count + 1

    def holds(self, symbols: Any, targets: Any, budget: Budget) -> Any:
        from .kernels import power_sums

        sums = np.empty((len(symbols), self.count), np.int64)
        terms = symbols * self.omega % self.p
        step = max(1, 2**26 // terms.size)
        for l in range(0, self.count, step):
            budget.check()
            power_sums(terms, self.alpha, self.p, l, min(l + step, self.count), sums)
        return (sums == targets).all(axis=1)


@lru_cache(maxsize=4)
def _powers(m: int, polynomial: int) -> Any:
    """Of x modulo the polynomial. If they are all the nonzero residues, those form a field."""
    powers, power = np.empty(2**m - 1, np.uint32), 1
    for i in range(len(powers)):
        powers[i], power = power, power << 1 ^ polynomial * (power >> m - 1)
    every = np.array_equal(np.sort(powers), np.arange(1, 2**m))
    _require(every and power == 1, "a primitive field polynomial")
    return powers


class _Bch(Component):
    claims = ("bch-bound",)

    def __init__(self, params: BchParams) -> None:
        self.params, self.length = params, params.length
        self.roots = range(params.first_root, params.first_root + params.distance - 1)

    def distance(self) -> int:
        m, bits = self.params.m, self.params.symbol_bits
        powers = _powers(m, self.params.field_polynomial)
        _require(self.length <= len(powers), "distinct points")
        _require(m % bits == 0, "symbols from a subfield")
        return len(self.roots) + 1

    def holds(self, symbols: Any, targets: Any, budget: Budget) -> Any:
        """The word vanishes at each root. Bit b of a symbol stands for β^b, with β in its field."""
        powers, bits = _powers(self.params.m, self.params.field_polynomial), self.params.symbol_bits
        order, ones = len(powers), symbols.astype(np.uint32)
        degrees = np.tile(np.arange(self.length)[::-1], bits)
        betas = np.repeat(np.arange(bits)[::-1] * (order // (2**bits - 1)), self.length)
        holds = np.ones(len(symbols), bool)
        for root in self.roots:
            budget.check()
            if root == 0 or root % 2**bits or root >> bits not in self.roots:  # else a conjugate
                terms = powers[(betas + root * degrees) % order]
                holds &= np.bitwise_xor.reduce(ones * terms, axis=1) == 0
        return holds


class _Concatenated(Component):
    """Each nonzero outer symbol, with its inner checks, has the inner code's distance in ones."""

    claims = ("lemma-4-distance",)

    def __init__(self, params: ConcatenatedParams) -> None:
        self.params, self.length, self.outer = params, params.length, _Bch(params.outer)
        self.inner = np.zeros(1, np.int64)  # the checks of each symbol
        for column in params.inner_columns:
            self.inner = np.concatenate([self.inner, self.inner ^ column])

    def distance(self) -> int:
        weights = np.bitwise_count(np.arange(len(self.inner))) + np.bitwise_count(self.inner)
        return int(weights[1:].min()) * self.outer.distance()

    def holds(self, symbols: Any, targets: Any, budget: Budget) -> Any:
        outer, k = self.params.outer, self.params.dimension
        m, N = outer.m, outer.length
        bits = np.insert(symbols, [k] * (m * outer.dimension - k), 0, axis=1)
        blocks = bits[:, : 2 * N * m].reshape(len(bits), 2 * N, m)
        values, planes = blocks @ (1 << np.arange(m)[::-1]), blocks[:, :N].transpose(0, 2, 1)
        return (
            self.outer.holds(planes.reshape(len(bits), -1), targets, budget)
            & (self.inner[values[:, :N]] == values[:, N:]).all(axis=1)
            & ~bits[:, 2 * N * m :].any(axis=1)
        )
