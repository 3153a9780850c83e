"""Shortened primitive BCH codes (Lemma 3): over F_2, over GF(4), or Reed-Solomon.

Words are systematic with the message first, as the highest coefficients.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from math import ceil

from ..errors import ParameterError
from ..limits import MAX_BCH_CHECKS, MAX_FIELD_DEGREE
from .fields import BinaryField, primitive_polynomial, with_roots
from .grs import Grs

_field = cache(BinaryField)


@lru_cache(maxsize=512)
def _with_conjugates(exponents: range, m: int, symbol_bits: int) -> tuple[int, ...]:
    shifts = range(0, m, symbol_bits)
    return tuple(sorted({(i << shift) % (2**m - 1) for i in exponents for shift in shifts}))


@dataclass(frozen=True)
class BchParams:
    """The words over GF(2^symbol_bits) that vanish at distance − 1 powers of α in GF(2^m)."""

    m: int
    length: int
    distance: int  # the designed distance
    symbol_bits: int = 1
    first_root: int = 1

    def __post_init__(self) -> None:
        if self.checks > MAX_BCH_CHECKS:
            raise ParameterError(f"a BCH code is limited to {MAX_BCH_CHECKS} check symbols")

    @classmethod
    def for_length(
        cls, length: int, distance: int, symbol_bits: int = 1, first_root: int = 1
    ) -> "BchParams":
        """The code over the smallest field that has enough positions."""
        m = symbol_bits * ceil(max(2, length.bit_length()) / symbol_bits)
        if m > MAX_FIELD_DEGREE:
            raise ParameterError(f"a BCH code is limited to length 2^{MAX_FIELD_DEGREE} − 1")
        return cls(m, length, distance, symbol_bits, first_root)

    @classmethod
    def for_dimension(cls, dimension: int, distance: int) -> "BchParams":
        """The narrow-sense binary code over the smallest field that holds the message."""
        for m in range(max(2, distance.bit_length()), MAX_FIELD_DEGREE + 1):
            length = dimension + cls(m, 2**m - 1, distance).checks
            if length < 2**m:
                return cls(m, length, distance)
        raise ParameterError(f"a BCH code is limited to length 2^{MAX_FIELD_DEGREE} − 1")

    @property
    def roots(self) -> tuple[int, ...]:
        """The exponents of the generator's roots: the designed run and its conjugates."""
        run = range(self.first_root, self.first_root + self.distance - 1)
        return _with_conjugates(run, self.m, self.symbol_bits)

    @property
    def checks(self) -> int:
        return len(self.roots)

    @property
    def dimension(self) -> int:
        return self.length - self.checks

    @property
    def field_polynomial(self) -> int:
        return primitive_polynomial(self.m)

    def __str__(self) -> str:
        over = f" over GF({2**self.symbol_bits})" if self.symbol_bits > 1 else ""
        return f"BCH({self.length},{self.dimension}){over}, designed distance {self.distance}"


class Bch:
    def __init__(self, params: BchParams) -> None:
        self.params = params
        self.F = F = _field(params.m)
        # Bit b of a symbol stands for β^b, where β generates the symbols' subfield.
        beta = F.order // (2**params.symbol_bits - 1)
        self._elements = [
            F.sum(F.alpha(beta * b) for b in range(params.symbol_bits) if symbol >> b & 1)
            for symbol in range(2**params.symbol_bits)
        ]
        self._symbols = {element: symbol for symbol, element in enumerate(self._elements)}
        degrees = range(params.length - 1, -1, -1)
        alpha = [F.alpha(i) for i in degrees]
        omega = [F.alpha(i * params.first_root) for i in degrees]
        self._supercode = Grs(F, alpha, omega, params.distance - 1)
        self._multiples: dict[int, int] = {}

    def encode(self, message: Sequence[int]) -> tuple[int, ...]:
        """The message, then the remainder of message · x^checks by the generator."""
        bits, checks = self.params.symbol_bits, self.params.checks
        remainder = 0  # a polynomial, `bits` bits to a coefficient
        for symbol in (*message, *(0,) * checks):
            remainder = remainder << bits | symbol
            remainder ^= self._generator_times(remainder >> bits * checks)
        return (*message, *(remainder >> bits * i & 2**bits - 1 for i in reversed(range(checks))))

    def check_columns(self) -> list[int]:
        """A binary parity-check matrix: the remainder that each bit of a word leaves.

        The highest bits of all symbols come first, then the next highest.
        """
        bits, checks, columns = self.params.symbol_bits, self.params.checks, []
        for b in range(bits):
            remainder = 1 << b
            for _ in range(self.params.length):
                remainder ^= self._generator_times(remainder >> bits * checks)
                columns.append(remainder)
                remainder <<= bits
        return columns[::-1]

    def decode(self, y: Sequence[int | None]) -> tuple[int, ...] | None:
        """The codeword with 2·errors + erasures < distance, if there is one."""
        x = self._supercode.decode([None if s is None else self._elements[s] for s in y])
        if x is None or any(element not in self._symbols for element in x):
            return None
        return tuple(self._symbols[element] for element in x)

    @cached_property
    def _generator(self) -> list[int]:
        return with_roots(self.F, map(self.F.alpha, self.params.roots))

    def _generator_times(self, symbol: int) -> int:
        if symbol not in self._multiples:
            products = (self.F.mul(self._elements[symbol], g) for g in self._generator)
            self._multiples[symbol] = sum(
                self._symbols[product] << self.params.symbol_bits * i
                for i, product in enumerate(products)
            )
        return self._multiples[symbol]
