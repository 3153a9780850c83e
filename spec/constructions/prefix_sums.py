"""The GRS code on prefix sums that Constructions III.1, III.2 and III.3 share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ..code import Params, require, require_range
from ..components.fields import PrimeField, is_prime, least_prime
from ..components.grs import Grs
from ..limits import MAX_LENGTH, MAX_PRIME
from ..structure import GrsChecks, Reads

Elements = Sequence[int]


@dataclass(frozen=True, kw_only=True)
class PrefixSumParams(Params):
    p: int
    alpha: Elements  # evaluation points, below p
    omega: Elements  # column multipliers

    def unmet_printed_conditions(self) -> list[str]:
        # The proofs need only distinct points, which p = length allows.
        return [] if self.p > len(self.alpha) else [f"p ≥ {len(self.alpha) + 1}"]


def prefix_sum_code(params: PrefixSumParams) -> Grs:
    return Grs(PrimeField(params.p), params.alpha, params.omega, 2 * params.t)


def prefix_sum_checks(params: PrefixSumParams, sizes: range, *stored: Reads) -> GrsChecks:
    return GrsChecks(prefix_sum_code(params), params.p, Reads(0, sizes), stored)


def resolve_prime(key: str, length: int, p: int | None) -> int:
    require_range(key, length, 1, MAX_LENGTH)
    if p is None:
        return least_prime(length + 1)
    require_range("p", p, 2, MAX_PRIME)
    require(is_prime(p) and p >= length, f"a prime p ≥ {key}, for distinct evaluation points")
    return p


def resolve_points(length: int, p: int, alpha: Elements | None) -> Elements:
    if alpha is None:
        return (*range(1, length), length % p)
    require(
        len(alpha) == length == len(set(alpha)) and max(alpha) < p,
        f"alpha to be {length} distinct values below p = {p}",
    )
    return tuple(alpha)


def resolve_code(
    key: str,
    length: int,
    t: int,
    p: int | None,
    alpha: Elements | None,
    omega: Elements | None,
    block: Callable[[int], int] = lambda p: 1,
) -> dict[str, Any]:
    """The fields of a code whose `length` symbols form a GRS word, and take `block(p)` bits each.

    `key` is what the code's name calls that length.
    """
    p = resolve_prime(key, length, p)
    require(2 <= 2 * t < length, f"1 ≤ t < {key}/2")
    require_range("n = n1(2p − 1)", n := length * block(p), 1, MAX_LENGTH)
    alpha, omega = resolve_points(length, p, alpha), _resolve_multipliers(length, p, omega)
    return {"n": n, "t": t, "p": p, "alpha": alpha, "omega": omega}


def _resolve_multipliers(length: int, p: int, omega: Elements | None) -> Elements:
    if omega is None:
        return (1,) * length
    require(
        len(omega) == length and all(0 < w < p for w in omega),
        f"omega to be {length} values from 1 to p − 1 = {p - 1}",
    )
    return tuple(omega)
