"""The middle of a GRS decoder, for any field: Berlekamp-Massey with erasures, and Forney.

A received word is a row of int32 in which −1 marks an erasure. The field is F_p if p > 0, and
else GF(2^m) through its tables. Locators are ∏ (z − α_i), lowest coefficient first, which
covers the evaluation point 0.
"""

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

import numpy as np

from ..jit import Array, high_product, kernel, popcount

FAILED = -1


class Field(NamedTuple):
    p: int
    reciprocal: int  # ⌊(2^64 − 1) / p⌋, for Barrett's reduction
    inverses: Array  # may be empty for a large p
    exp: Array
    log: Array
    symbol_of: Array  # for GF(2^m): an element's symbol, or −1 outside the symbols' subfield


@kernel
def _mul(F: Field, a: int, b: int, plus: int) -> Any:
    """a · b + plus."""
    if F.p:  # Barrett: the estimated quotient is at most 1 too low
        rest = a * b + plus - high_product(a * b + plus, F.reciprocal) * F.p
        return rest - F.p if rest >= F.p else rest
    return F.exp[F.log[np.uint64(a)] + F.log[np.uint64(b)]] ^ plus


@kernel
def _minus(F: Field, a: int) -> int:
    """−a, as a factor for `_mul`: it may be p itself."""
    return F.p - a if F.p else a


@kernel
def _convolution(F: Field, a: Array, b: Array, terms: int, k: int) -> int:
    """Σ a[i] · b[k − i] for i < terms."""
    total = 0
    if 0 < F.p < 2**24 and terms < 2**14:  # no overflow, so one reduction does
        for i in range(terms):
            total += a[i] * b[np.uint64(k - i)]
        return _mul(F, 0, 0, total)
    for i in range(terms):
        total = _mul(F, a[i], b[np.uint64(k - i)], total)
    return total


@kernel
def _inverse(F: Field, a: int) -> int:
    if len(F.inverses):
        return F.inverses[a]
    r, next_r, s, next_s = F.p, a, 0, 1  # Euclid's algorithm, with r ≡ s · a throughout
    while next_r:
        quotient = r // next_r
        r, next_r, s, next_s = next_r, r - quotient * next_r, next_s, s - quotient * next_s
    return s % F.p


@kernel
def _berlekamp_massey(F: Field, S: Array, count: int, C: Array, B: Array, saved: Array) -> int:
    """The length of the shortest recurrence C that generates S[:count].

    B is C as it was before it last grew, `gap` steps ago; `old_inverse` inverts that miss."""
    for i in range(count + 1):
        C[i] = 0
    C[0] = B[0] = 1
    length, old_length, gap, old_inverse = 0, 0, 1, 1
    for k in range(count):
        miss = _convolution(F, C, S, length + 1, k)
        if miss:
            scale, grows = _mul(F, _minus(F, miss), old_inverse, 0), 2 * length <= k
            for i in range(length + 1):
                saved[i] = C[i]
            for i in range(old_length + 1):
                C[np.uint64(i + gap)] = _mul(F, scale, B[i], C[np.uint64(i + gap)])
            if grows:
                for i in range(length + 1):
                    B[i] = saved[i]
                length, old_length, gap, old_inverse = k + 1 - length, length, 0, _inverse(F, miss)
        gap += 1
    return length


@kernel
def _find_locators(
    F: Field,
    points: Array,
    received: Array,
    syndromes: Array,
    where: Array,
    found: Array,
    locators: Array,
    degrees: Array,
    scratch: Array,
) -> None:
    """List the erased positions in `where`, and solve for the locator of the other errors."""
    checks, S, C = syndromes.shape[1], scratch[0], scratch[1]
    for w in range(len(received)):
        row, erased = received[w], np.int32(0)  # narrow, so that more of them fit a vector
        for i in range(len(row)):
            erased = np.int32(erased + (row[i] < 0))
        found[w], degrees[w] = 0, FAILED
        if erased > checks:
            continue
        for l in range(checks):
            S[l] = syndromes[w, l]
        count, i = checks, 0
        while found[w] < erased:
            if row[i] < 0:
                where[w, found[w]] = i
                found[w] += 1
                count -= 1
                for l in range(count):  # multiplying by z − α_i hides this position
                    S[l] = _mul(F, _minus(F, points[i]), S[l], S[l + 1])
            i += 1
        length = _berlekamp_massey(F, S, count, C, scratch[2], scratch[3])
        if 2 * length <= count:
            degrees[w] = length
            for j in range(length + 1):  # reversed, its roots are the points, not their inverses
                locators[w, j] = C[length - j]


@kernel
def _append_roots(
    zeros: Array, degrees: Array, received: Array, where: Array, found: Array, groups: Array
) -> None:
    """Add each locator's roots to `where`; fail unless all of them are unerased positions.

    `zeros` has a byte for each position, read eight at a time."""
    for w in range(len(received)):
        if degrees[w] <= 0:
            continue
        expected, count = found[w] + degrees[w], 0
        for group in range(zeros.shape[1]):  # lists the groups with a root, without a branch
            groups[count] = group
            count += zeros[w, group] != 0
        for group in groups[:count]:
            marks = zeros[w, group]
            while marks:
                i = 8 * group + (popcount(~marks & (marks - 1)) >> 3)  # the lowest nonzero byte
                marks &= marks - 1  # clears it
                if received[w, i] >= 0:
                    where[w, found[w]] = i
                    found[w] += 1
        if found[w] != expected:
            degrees[w] = FAILED


@kernel
def _correct(
    F: Field,
    points: Array,
    multipliers: Array,
    received: Array,
    syndromes: Array,
    where: Array,
    found: Array,
    degrees: Array,
    binary: bool,
    scratch: Array,
) -> None:
    """Forney: the error at α_i is Ω(α_i) / (ω_i σ'(α_i)), for the locator σ of all errata."""
    sigma, at, numerator, derivative = scratch[0], scratch[1], scratch[2], scratch[3]
    for w in range(len(received)):
        count = found[w]
        if degrees[w] == FAILED:
            continue
        if binary and count == degrees[w]:  # no erasures, so every error is 1
            for k in range(count):
                received[w, where[w, k]] ^= 1
            continue
        sigma[0] = 1  # here the highest coefficient comes first
        for k in range(count):
            at[k] = points[where[w, k]]
            sigma[k + 1] = numerator[k] = derivative[k] = 0
            for j in range(k + 1, 0, -1):
                sigma[j] = _mul(F, _minus(F, at[k]), sigma[np.uint64(j - 1)], sigma[j])
        for j in range(count):  # all points at once, so that the products do not wait in line
            omega = _convolution(F, sigma, syndromes[w], j + 1, j)
            # A coefficient of σ'. In GF(2^m), a whole factor counts only modulo 2.
            slope = _mul(F, sigma[j], count - j if F.p else (count - j) & 1, 0)
            for k in range(count):
                numerator[k] = _mul(F, numerator[k], at[k], omega)
                derivative[k] = _mul(F, derivative[k], at[k], slope)
        for k in range(count):
            i = where[w, k]
            error = _mul(F, numerator[k], _inverse(F, _mul(F, derivative[k], multipliers[i], 0)), 0)
            symbol = error if F.p else F.symbol_of[error]
            if symbol < 0:  # a word of the Reed-Solomon code, but not of its subfield subcode
                degrees[w] = FAILED
            received[w, i] = _mul(F, _minus(F, max(symbol, 0)), 1, max(received[w, i], 0))


class ErrataDecoder(ABC):
    """A subclass supplies the two passes over the whole word: syndromes, and the root search."""

    field: Field
    points: Array
    multipliers: Array
    binary = False  # true of a narrow-sense binary BCH code

    @abstractmethod
    def _mark_roots(self, locators: Array, degrees: Array, zeros: Array) -> None:
        """For each locator of positive degree, set `zeros` to 1 at the positions of its roots."""

    def _decode(self, received: Array, syndromes: Array) -> Array:
        """Correct in place, given the syndromes of the errors. True where 2e + f ≤ checks."""
        F, (words, checks) = self.field, syndromes.shape
        where = np.empty((words, checks), np.int32)
        locators = np.empty((words, checks // 2 + 1), np.int32)
        found, degrees = np.empty((2, words), np.int32)
        scratch = np.empty((4, checks + 2), np.int64)
        _find_locators(
            F, self.points, received, syndromes, where, found, locators, degrees, scratch
        )
        zeros = np.zeros((words, received.shape[1] // 8 + 1), "<i8")
        self._mark_roots(locators, degrees, zeros.view(np.uint8))
        _append_roots(zeros, degrees, received, where, found, np.empty(zeros.shape[1], np.int64))
        _correct(
            F,
            self.points,
            self.multipliers,
            received,
            syndromes,
            where,
            found,
            degrees,
            self.binary,
            scratch,
        )
        return degrees != FAILED
