"""Shortened BCH codes over any subfield of GF(2^m), Reed-Solomon codes included, with erasures."""

from math import gcd

import numpy as np

from ...spec.components.bch import BchParams
from ..jit import Array, kernel
from .errata import ErrataDecoder, Field

_MAX_RUN_ENTRIES = 2**23  # caps the memory of the tables for the root search


@kernel
def _fill_powers(polynomial: int, m: int, powers: Array) -> None:
    x = 1
    for i in range(len(powers)):
        powers[i] = x
        x = x << 1 ^ (polynomial if x >> (m - 1) else 0)


@kernel
def _divide(messages: Array, generator_logs: Array, exp: Array, log: Array, out: Array) -> None:
    """message · x^checks mod the generator, one field element at a time."""
    last = out.shape[1] - 1
    for w in range(len(out)):
        register = out[w]
        register[:] = 0
        for i in range(messages.shape[1]):
            feedback = log[messages[w, i] ^ register[0]]
            for j in range(last):
                register[j] = register[j + 1] ^ exp[feedback + generator_logs[j]]
            register[last] = exp[feedback + generator_logs[last]]


@kernel
def _pack(row: Array, bits: int, out: Array) -> None:
    """Symbols of 1 or 2 bits into bytes. Zeros fill the first byte, and stand for erasures."""
    head, first = len(row) % (8 // bits), 0
    for i in range(head):
        first = first << bits | max(row[i], 0)
    out[0], rest, whole = first, row[head:], out[1:]
    if bits == 1:  # two loops of fixed length, which the compiler unrolls
        for i in range(len(whole)):
            byte = 0
            for j in range(8):
                byte = byte << 1 | (rest[8 * i + j] > 0)
            whole[i] = byte
    else:
        for i in range(len(whole)):
            byte = 0
            for j in range(4):
                byte = byte << 2 | max(rest[4 * i + j], 0)
            whole[i] = byte


@kernel
def _shifted(limb: np.uint64, next_limb: np.uint64) -> np.uint64:
    """One limb of a long register that moves up by a byte."""
    return limb << np.uint64(8) | next_limb >> np.uint64(56)


@kernel
def _divide_bytewise(
    words: Array, k: int, bits: int, table: Array, out: Array, packed: Array, register: Array
) -> None:
    """`_divide` for the first k symbols of each word, a byte at a time, as a CRC does."""
    for w in range(len(out)):
        _pack(words[w, :k], bits, packed)
        register[:] = 0
        first = second = np.uint64(0)  # the top limbs stay out of memory: each step waits for them
        for byte in packed:
            row = table[byte ^ first >> np.uint64(56)]
            first, second = _shifted(first, second) ^ row[0], _shifted(second, register[2]) ^ row[1]
            for j in range(2, len(row)):
                register[j] = _shifted(register[j], register[j + 1]) ^ row[j]
        register[0], register[1] = first, second
        for j in range(out.shape[1]):
            limb = register[j * bits >> 6] << np.uint64(j * bits & 63)
            out[w, j] = limb >> np.uint64(64 - bits)


@kernel
def _wrapped(exponent: int, order: int) -> int:
    """An exponent below 2 · order, modulo order, without a division."""
    return exponent - order if exponent >= order else exponent


@kernel
def _syndromes(
    F: Field,
    received: Array,
    remainders: Array,
    symbol_logs: Array,
    first_exponents: Array,
    binary: bool,
    out: Array,
    terms: Array,
) -> None:
    """A word and its remainder agree at the generator's roots. Over F_2, S_2i is S_i squared.

    Each nonzero term is kept as an exponent of α, which grows by its stride from root to root."""
    order, checks, step = len(F.log) - 1, remainders.shape[1], 2 if binary else 1
    k, exponents, strides = received.shape[1] - checks, terms[0], terms[1]
    for w in range(len(out)):
        count = 0
        for j in range(checks):
            symbol, degree = remainders[w, j] ^ max(received[w, k + j], 0), checks - 1 - j
            exponents[count] = _wrapped(symbol_logs[symbol] + first_exponents[j], order)
            strides[count] = _wrapped(step * degree, order)
            count += symbol != 0  # a zero term is overwritten, which saves a branch
        for l in range(out.shape[1]):
            total = 0
            if binary and l & 1:
                total = F.exp[2 * F.log[out[w, l >> 1]]]
            else:
                for i in range(count):
                    total ^= F.exp[exponents[i]]
                for i in range(count):
                    exponents[i] = _wrapped(np.int64(exponents[i]) + strides[i], order)
            out[w, l] = total


@kernel
def _roots(
    F: Field,
    runs: Array,
    starts: Array,
    locators: Array,
    degrees: Array,
    n: int,
    zeros: Array,
    values: Array,
) -> None:
    """Chien's search; position i has the point α^(n−1−i). Term j is a stored run if it fits."""
    order = len(F.log) - 1
    for w in range(len(locators)):
        if degrees[w] <= 0:
            continue
        values[:] = locators[w, 0]
        for j in range(1, degrees[w] + 1):
            exponent = np.int64(F.log[locators[w, j]])
            if exponent >= order:  # the coefficient is 0
                continue
            if j <= len(starts):
                run = runs[starts[j - 1, exponent] :]
                for i in range(len(values)):
                    values[i] ^= run[i]
                continue
            for i in range(n - 1, -1, -1):
                values[i] ^= F.exp[np.uint64(exponent)]
                exponent = _wrapped(exponent + j, order)
        marks = zeros[w]
        for i in range(n):
            marks[i] = values[i] == 0


class Bch(ErrataDecoder):
    """Systematic, message first. Symbols are int32."""

    def __init__(self, params: BchParams) -> None:
        self.params, order, bits = params, 2**params.m - 1, params.symbol_bits
        powers = np.empty(order, np.uint32)
        _fill_powers(params.field_polynomial, params.m, powers)
        # log 0 points into a stretch of zeros, so that products need no test.
        exp = np.concatenate([powers, powers, np.zeros(2 * order + 1, np.uint32)])
        log = np.full(order + 1, 2 * order, np.uint32)
        log[powers] = np.arange(order)
        # Bit b of a symbol stands for β^b, where β generates the symbols' subfield.
        elements = _span(exp[order // (2**bits - 1) * np.arange(bits)]).astype(np.int32)
        symbol_of = np.full(order + 1, -1, np.int32)
        symbol_of[elements] = np.arange(2**bits)
        self.field = Field(0, 0, exp[(order - log.astype(np.int64)) % order], exp, log, symbol_of)
        self._elements, self._symbol_logs = elements, log[elements].astype(np.int64)
        degrees = np.arange(params.length)[::-1]
        self.points = exp[degrees].astype(np.int64)
        first_exponents = degrees * (params.first_root % order) % order
        self.multipliers = exp[first_exponents].astype(np.int64)
        self._first_exponents = first_exponents[params.dimension :]  # of the check symbols
        generator = np.ones(1, np.uint32)
        for root in params.roots:
            generator = np.append(generator, np.uint32(0)) ^ np.insert(
                exp[log[generator] + root], 0, 0
            )
        self._generator_logs = log[generator[1:]]
        self._table = self._byte_table() if bits <= 2 and params.checks else None
        self._padded = -(-params.length // 64) * 64  # whole vectors
        self._runs = self._chien_runs()
        self.binary = bits == params.first_root == 1

    def encode(self, messages: Array) -> Array:
        words = np.empty((len(messages), self.params.length), np.int32)
        words[:, : self.params.dimension] = messages
        words[:, self.params.dimension :] = self._remainders(words)
        return words

    def decode(self, received: Array) -> Array:
        """Correct rows in place; −1 is an erasure. True where 2e + f < distance."""
        syndromes = np.empty((len(received), self.params.distance - 1), np.int32)
        remainders, firsts = self._remainders(received), self._first_exponents
        logs, terms = self._symbol_logs, np.empty((2, self.params.checks), np.uint32)
        _syndromes(self.field, received, remainders, logs, firsts, self.binary, syndromes, terms)
        return self._decode(received, syndromes)

    def _mark_roots(self, locators: Array, degrees: Array, zeros: Array) -> None:
        values = np.empty(self._padded, self._runs[0].dtype)
        _roots(self.field, *self._runs, locators, degrees, self.params.length, zeros, values)

    def _remainders(self, words: Array) -> Array:
        k, out = self.params.dimension, np.empty((len(words), self.params.checks), np.int32)
        if self._table is not None:
            register = np.empty(self._table.shape[1] + 1, np.uint64)
            bits = self.params.symbol_bits
            packed = np.empty(k * bits // 8 + 1, np.uint8)
            _divide_bytewise(words, k, bits, self._table, out, packed, register)
        elif self.params.checks:
            return self._remainders_by_element(np.maximum(words[:, :k], 0))
        return out

    def _remainders_by_element(self, messages: Array) -> Array:
        F, out = self.field, np.empty((len(messages), self.params.checks), np.int32)
        _divide(self._elements[messages], self._generator_logs, F.exp, F.log, out)
        return F.symbol_of[out]

    def _byte_table(self) -> Array:
        """The remainder of each byte of symbols, packed from the top of 64-bit limbs.

        Remainders are linear, so those of the eight single bits span the table. Rows are padded
        to pairs of limbs, as `_divide_bytewise` always reads two."""
        bits, checks = self.params.symbol_bits, self.params.checks
        units = (1 << np.arange(8))[:, None] >> np.arange(8 - bits, -1, -bits) & 2**bits - 1
        rows = self._remainders_by_element(units)[:, :, None] >> np.arange(bits)[::-1] & 1
        rows = np.pad(rows.reshape(8, -1), ((0, 0), (0, -checks * bits % 128)))
        return _span(np.packbits(rows, axis=1).view(">u8").astype(np.uint64))

    def _chien_runs(self) -> tuple[Array, Array]:
        """α^e · α_i^j is runs[starts[j − 1, e] + i], for as many j as fit.

        From one position to the next the exponent falls by j, so it goes round one of
        gcd(j, order) cycles. With each cycle written out, a term is a plain slice to XOR."""
        order, runs, starts, used = 2**self.params.m - 1, [np.zeros(0, np.uint32)], [], 0
        for j in range(1, (self.params.distance + 1) // 2):
            cycles = gcd(j, order)
            period = order // cycles
            if used + order + cycles * self._padded > _MAX_RUN_ENTRIES:
                break
            steps = -j * np.arange(period + self._padded)
            exponents = np.add.outer(np.arange(cycles), steps) % order
            places = used + np.arange(exponents.size).reshape(exponents.shape)
            starts.append(places[:, :period].ravel()[np.argsort(exponents[:, :period], axis=None)])
            runs.append(self.field.exp[(exponents + j * (self.params.length - 1)) % order].ravel())
            used += exponents.size
        element = np.uint16 if self.params.m <= 16 else np.uint32
        return np.concatenate(runs).astype(element), np.array(starts, np.int32).reshape(-1, order)


def _span(basis: Array) -> Array:
    """Entry i is the XOR of the basis entries that the bits of i select."""
    span = np.zeros_like(basis[:1])
    for entry in basis:
        span = np.concatenate([span, span ^ entry])
    return span
