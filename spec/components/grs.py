"""Generalized Reed-Solomon codes (Section II), with errors, erasures and a given syndrome."""

from collections.abc import Sequence

from .fields import (
    Field,
    Polynomial,
    dot,
    evaluate,
    minus_multiple,
    trimmed,
    with_roots,
    without_root,
)


class Grs:
    """The code whose parity checks are Σ_i ω_i α_i^l x_i for l < checks, with 0⁰ = 1."""

    def __init__(self, F: Field, alpha: Sequence[int], omega: Sequence[int], checks: int) -> None:
        self.F, self.alpha, self.omega, self.checks = F, alpha, omega, checks

    def syndrome(self, x: Sequence[int]) -> tuple[int, ...]:
        """H xᵀ."""
        terms, S = list(map(self.F.mul, self.omega, x)), []
        for _ in range(self.checks):
            S.append(self.F.sum(terms))
            terms = list(map(self.F.mul, terms, self.alpha))
        return tuple(S)

    def decode(
        self, y: Sequence[int | None], syndrome: Sequence[int] | None = None
    ) -> tuple[int, ...] | None:
        """The x with H xᵀ = syndrome and 2·errors + erasures ≤ checks, if there is one.

        None marks an erasure in y. The syndrome is zero unless it is given.
        """
        F, wanted = self.F, tuple(syndrome or (0,) * self.checks)
        erased = [i for i, symbol in enumerate(y) if symbol is None]
        x = [symbol or 0 for symbol in y]
        S = list(map(F.sub, self.syndrome(x), wanted))
        wrong = self._error_positions(S, erased)
        if 2 * len(wrong) + len(erased) > self.checks:
            return None
        for i, value in self._error_values(S, erased + wrong):
            x[i] = F.sub(x[i], value)
        return tuple(x) if self.syndrome(x) == wanted else None

    def _error_positions(self, S: list[int], erased: list[int]) -> list[int]:
        F = self.F
        gamma = with_roots(F, (self.alpha[i] for i in erased))
        blind_to_erasures = [dot(F, gamma, S[l:]) for l in range(len(S) - len(erased))]
        locator = _locator(F, blind_to_erasures)
        roots = (i for i, a in enumerate(self.alpha) if evaluate(F, locator, a) == 0)
        return [i for i in roots if i not in erased]

    def _error_values(self, S: list[int], positions: list[int]) -> list[tuple[int, int]]:
        """A q that vanishes at the other positions isolates e_i: q·S = q(α_i) ω_i e_i."""
        F, values = self.F, []
        locator = with_roots(F, (self.alpha[i] for i in positions))
        for i in positions:
            q = without_root(F, locator, self.alpha[i])
            scale = F.mul(self.omega[i], evaluate(F, q, self.alpha[i]))
            values.append((i, F.div(dot(F, q, S), scale)))
        return values


def _locator(F: Field, S: list[int]) -> Polynomial:
    """∏ (z − α_i) over the errors, up to a constant, by Euclid's algorithm.

    Σ_l S_l z^(−l−1) is the start of the series of Σ_i ω_i e_i / (z − α_i), so the locator is the
    denominator of a continued-fraction convergent. This form also finds the point 0.
    """
    previous, remainder = [0] * len(S) + [1], trimmed(reversed(S))
    previous_locator: Polynomial = []
    locator = [1]
    while len(remainder) >= len(locator):
        while len(previous) >= len(remainder):
            scale, shift = F.div(previous[-1], remainder[-1]), len(previous) - len(remainder)
            previous = minus_multiple(F, previous, remainder, scale, shift)
            previous_locator = minus_multiple(F, previous_locator, locator, scale, shift)
        previous, remainder = remainder, previous
        previous_locator, locator = locator, previous_locator
    return locator
