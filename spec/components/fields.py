"""The finite fields F_p and GF(2^m), with elements as integers, and polynomials over them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import count
from math import isqrt
from operator import xor


def is_prime(p: int) -> bool:
    return p >= 2 and all(p % divisor for divisor in range(2, isqrt(p) + 1))


def least_prime(at_least: int) -> int:
    return next(p for p in count(at_least) if is_prime(p))


@dataclass(frozen=True)
class PrimeField:
    p: int

    def sum(self, terms: Iterable[int]) -> int:
        return sum(terms) % self.p

    def sub(self, a: int, b: int) -> int:
        return (a - b) % self.p

    def mul(self, a: int, b: int) -> int:
        return a * b % self.p

    def div(self, a: int, b: int) -> int:
        return a * pow(b, -1, self.p) % self.p


@cache
def primitive_polynomial(m: int) -> int:
    """The least primitive polynomial of degree m over F_2; bit i is the coefficient of x^i."""
    candidates = range(2**m + 1, 2 ** (m + 1), 2)
    return next(f for f in candidates if len(_powers_of_x(f, m)) == 2**m - 1)


def _powers_of_x(f: int, m: int) -> list[int]:
    powers = [1]
    while True:
        power = powers[-1] << 1
        power ^= f if power >> m else 0
        if power == 1:
            return powers
        powers.append(power)


class BinaryField:
    """GF(2^m) in the polynomial basis; α = x is primitive."""

    def __init__(self, m: int) -> None:
        self.order = 2**m - 1
        self._powers = _powers_of_x(primitive_polynomial(m), m)
        self._logs = {power: i for i, power in enumerate(self._powers)}

    def alpha(self, exponent: int) -> int:
        return self._powers[exponent % self.order]

    def sum(self, terms: Iterable[int]) -> int:
        return reduce(xor, terms, 0)

    def sub(self, a: int, b: int) -> int:
        return a ^ b

    def mul(self, a: int, b: int) -> int:
        return a and b and self._powers[(self._logs[a] + self._logs[b]) % self.order]

    def div(self, a: int, b: int) -> int:
        return self.mul(a, self.alpha(-self._logs[b]))


Field = PrimeField | BinaryField
Polynomial = list[int]  # lowest coefficient first, no trailing zero; [] is 0


def dot(F: Field, x: Iterable[int], y: Iterable[int]) -> int:
    return F.sum(map(F.mul, x, y))


def evaluate(F: Field, f: Sequence[int], z: int) -> int:
    value = 0
    for coefficient in reversed(f):
        value = F.sum((F.mul(value, z), coefficient))
    return value


def trimmed(f: Iterable[int]) -> Polynomial:
    f = list(f)
    while f and not f[-1]:
        f.pop()
    return f


def minus_multiple(F: Field, f: Polynomial, g: Polynomial, scale: int, shift: int) -> Polynomial:
    """f − scale · z^shift · g."""
    f = f + [0] * (len(g) + shift - len(f))
    for i, coefficient in enumerate(g, shift):
        f[i] = F.sub(f[i], F.mul(scale, coefficient))
    return trimmed(f)


def with_roots(F: Field, roots: Iterable[int]) -> Polynomial:
    """∏ (z − root)."""
    f = [1]
    for root in roots:
        f = minus_multiple(F, [0, *f], f, root, 0)
    return f


def without_root(F: Field, f: Polynomial, root: int) -> Polynomial:
    """f / (z − root), by synthetic division."""
    quotient = [f[-1]]
    for coefficient in f[-2:0:-1]:
        quotient.append(F.sum((coefficient, F.mul(root, quotient[-1]))))
    return quotient[::-1]
