"""GRS codes over a prime field: errors, erasures, a given syndrome, any points and multipliers."""

from collections.abc import Sequence
from math import isqrt

import numpy as np

from ...spec.errors import ParameterError
from ..jit import Array, kernel
from .errata import ErrataDecoder, Field

MAX_PRIME = 2**31 - 1  # partial results, below 2p, must fit 32 bits

# Within these limits the parity-check matrix is kept, and a double sums 4096 products exactly.
_TABLE_PRIME, _TABLE_TERMS, _TABLE_ENTRIES = 2**20, 4096, 2**23


@kernel
def _times(x: np.uint32, a: np.uint32, a_scaled: np.uint32, p: np.uint32) -> np.uint32:
    """x·a mod p, or that plus p, from a_scaled = ⌊a·2^32 / p⌋ (Shoup). Vectorises; `%` does not."""
    quotient = np.uint32(np.uint64(x) * np.uint64(a_scaled) >> np.uint64(32))
    return np.uint32(np.uint32(x * a) - np.uint32(quotient * p))


@kernel
def _syndromes_by_powers(
    words: Array, factors: Array, p: np.uint32, out: Array, terms: Array
) -> None:
    """`terms` holds ω_i α_i^l x_i, below 2p; the sum is reduced only once."""
    alpha, alpha_scaled, omega, omega_scaled = factors[0], factors[1], factors[2], factors[3]
    for w in range(len(words)):
        row = words[w]
        for i in range(len(row)):
            terms[i] = _times(np.uint32(max(row[i], 0)), omega[i], omega_scaled[i], p)
        for l in range(out.shape[1]):
            total = np.uint64(0)
            for i in range(len(row)):
                total += np.uint64(terms[i])
                terms[i] = _times(terms[i], alpha[i], alpha_scaled[i], p)
            out[w, l] = total % np.uint64(p)


@kernel
def _syndromes_by_table(words: Array, table: Array, p: int, out: Array, y: Array) -> None:
    """Dot products in doubles, in pieces short enough to be exact."""
    for w in range(len(words)):
        out[w] = 0
        for start in range(0, words.shape[1], len(y)):
            row = words[w, start : start + len(y)]
            for i in range(len(row)):
                y[i] = max(row[i], 0)
            for l in range(0, out.shape[1], 2):  # two rows a pass; an odd last one goes twice
                k = min(l + 1, out.shape[1] - 1)
                first, second = table[l, start:], table[k, start:]
                a, b = float(out[w, l]), float(out[w, k])
                for i in range(len(row)):
                    a, b = a + y[i] * first[i], b + y[i] * second[i]
                out[w, l], out[w, k] = np.int64(a) % p, np.int64(b) % p


@kernel
def _roots_by_horner(
    locators: Array, degrees: Array, factors: Array, p: np.uint32, zeros: Array, values: Array
) -> None:
    alpha, alpha_scaled = factors[0], factors[1]
    for w in range(len(locators)):
        if degrees[w] <= 0:
            continue
        values[:] = 1  # locators are monic
        for j in range(degrees[w] - 1, -1, -1):
            coefficient = np.uint32(locators[w, j])
            for i in range(len(values)):
                product = _times(values[i], alpha[i], alpha_scaled[i], p)
                # Subtracting p from a product below p wraps around, so the lesser one is reduced.
                values[i] = min(product, np.uint32(product - p)) + coefficient
        for i in range(len(values)):
            zeros[w, i] = (values[i] == 0) | (values[i] == p)


@kernel
def _roots_by_table(
    locators: Array, degrees: Array, table: Array, p: int, zeros: Array, sums: Array
) -> None:
    """Four terms a pass. The table's factor ω_i is nonzero, so it moves no root."""
    inverse = 1 / p
    for w in range(len(locators)):
        degree, locator, marks = degrees[w], locators[w], zeros[w]
        if degree <= 0:
            continue
        sums[:] = 0
        for j in range(0, degree + 1, 4):
            k, l, m = min(j + 1, degree), min(j + 2, degree), min(j + 3, degree)
            # Past the degree an index repeats, and its coefficient is made 0.
            a, b = float(locator[j]), float(locator[k] * (k > j))
            c, d = float(locator[l] * (l > k)), float(locator[m] * (m > l))
            A, B, C, D = table[j], table[k], table[l], table[m]
            for i in range(len(sums)):
                sums[i] += a * A[i] + b * B[i] + c * C[i] + d * D[i]
        for i in range(len(sums)):  # whether p divides the sum, in a form that vectorises
            marks[i] = np.rint(sums[i] * inverse) * p == sums[i]


def _inverses(p: int) -> Array:
    """a^(p − 2) for every a."""
    result, base = np.ones(p, np.int64), np.arange(p)
    for bit in bin(p - 2)[2:]:
        result = result * result * (base if bit == "1" else 1) % p
    return result.astype(np.uint32)


class Grs(ErrataDecoder):
    """The parity checks are Σ_i ω_i α_i^l x_i for l < checks."""

    def __init__(self, p: int, alpha: Sequence[int], omega: Sequence[int], checks: int) -> None:
        if not 2 <= p <= MAX_PRIME or not all(p % d for d in range(2, isqrt(p) + 1)):
            raise ParameterError(f"p must be a prime of at most {MAX_PRIME:,}")
        self.points, self.multipliers = np.array(alpha, np.int64), np.array(omega, np.int64)
        both = np.concatenate([self.points, self.multipliers - 1, self.multipliers])
        if not len(alpha) == len(omega) == len(np.unique(self.points)) or (both // p).any():
            raise ParameterError("points must be distinct, multipliers nonzero, and all below p")
        self.p, self.checks = p, checks
        inverses = _inverses(p) if p < 2**16 else np.zeros(0, np.uint32)
        unused = np.zeros(0, np.uint32)
        self.field = Field(p, (2**64 - 1) // p, inverses, unused, unused, unused.view(np.int32))
        kept = p < _TABLE_PRIME and checks <= _TABLE_TERMS and checks * len(alpha) <= _TABLE_ENTRIES
        # Entries are below 2^24, so a single-precision float holds them exactly.
        self._table, row = np.empty((checks * kept, len(alpha)), np.float32), self.multipliers
        for l in range(len(self._table)):
            self._table[l], row = row, row * self.points % p
        self._factors = np.array(
            [row for a in (self.points, self.multipliers) for row in (a, (a << 32) // p)], np.uint32
        )

    def syndromes(self, words: Array) -> Array:
        """Of int32 rows. An erasure counts as 0."""
        out = np.empty((len(words), self.checks), np.int32)
        if len(self._table):
            _syndromes_by_table(words, self._table, self.p, out, np.empty(_TABLE_TERMS))
        else:
            terms = np.empty(words.shape[1], np.uint32)
            _syndromes_by_powers(words, self._factors, np.uint32(self.p), out, terms)
        return out

    def decode(self, received: Array, syndromes: Array | None = None) -> Array:
        """Correct rows of residues in place, to the given syndromes or 0. True on success."""
        found = self.syndromes(received)
        if syndromes is not None:
            found = ((found - syndromes.astype(np.int64)) % self.p).astype(np.int32)
        return self._decode(received, found)

    def _mark_roots(self, locators: Array, degrees: Array, zeros: Array) -> None:
        n = len(self.points)
        if len(self._table):
            _roots_by_table(locators, degrees, self._table, self.p, zeros, np.empty(n))
        else:
            values = np.empty(n, np.uint32)
            _roots_by_horner(locators, degrees, self._factors, np.uint32(self.p), zeros, values)
