"""A derived encoder on many words at once: paths by their numbers, and then the switches."""

import numpy as np

from ...definitions.counting.encoder import DerivedEncoder
from ..jit import Array, kernel

_LIMB_BITS = 32
_LIMB = 2**_LIMB_BITS - 1


@kernel
def _unrank(
    numbers: Array, states: Array, steps: Array, successors: Array, with_zero: Array, strings: Array
) -> None:
    """Numbers are limbs, the least first. What is left of each is its choice of a setting.

    All words take one step together, so that the step's table stays in the cache.
    """
    for i in range(len(steps)):
        position, first_state, first_limb, limbs = steps[i]
        for w in range(len(numbers)):
            number, count = numbers[w], with_zero[first_limb + states[w] * limbs :]
            top = limbs - 1
            while top and number[top] == count[top]:
                top -= 1
            bit, borrow = np.int64(number[top] >= count[top]), 0
            for limb in range(limbs * bit):
                borrow += np.int64(number[limb]) - np.int64(count[limb])
                number[limb], borrow = borrow & _LIMB, borrow >> _LIMB_BITS
            strings[w, position], states[w] = bit, successors[first_state + states[w], bit]


@kernel
def _rank(
    strings: Array, states: Array, steps: Array, successors: Array, with_zero: Array, sums: Array
) -> None:
    """The inverse of `_unrank`. The sums are wide, so carries are passed on only at the end."""
    for i in range(len(steps)):
        position, first_state, first_limb, limbs = steps[i]
        for w in range(len(strings)):
            total, count = sums[w], with_zero[first_limb + states[w] * limbs :]
            bit = np.int64(strings[w, position])
            for limb in range(limbs * bit):
                total[limb] += count[limb]
            states[w] = successors[first_state + states[w], bit]
    for total in sums:
        carry = 0
        for limb in range(len(total)):
            carry += total[limb]
            total[limb], carry = carry & _LIMB, carry >> _LIMB_BITS


class DerivedNumbering:
    """The tables of a `DerivedEncoder`, as arrays."""

    def __init__(self, encoder: DerivedEncoder) -> None:
        self.k, self.n, solver = encoder.k, len(encoder.positions), encoder.solver
        self._lay_out_trellis(encoder)
        self._moduli, self._targets = (
            np.array(x, np.int64) for x in (solver.moduli, encoder.targets)
        )
        # Floats multiply fastest, and hold every sum exactly.
        self._columns = np.array(encoder.columns, float)
        effects = [switch.effect for switch in solver.switches]
        self._effects = np.array(effects, np.int64).reshape(len(effects), len(solver.moduli))
        self._places = np.array([switch.positions for switch in solver.switches], np.int64)
        self._off = np.array([switch.off[0] for switch in solver.switches], np.uint8)
        self._strides, self._counted = np.array(solver.table.strides[:-1]), solver.table.width > 1
        self._levels = [
            np.frombuffer(b, "<u4" if self._counted else np.uint8) for b in solver.levels
        ]
        self._corrections = [
            np.array([[s >> i & 1 for i in range(len(effects))] for s in correction], np.uint8)
            for correction in solver.corrections
        ]

    def _lay_out_trellis(self, encoder: DerivedEncoder) -> None:
        """A step has as many limbs as the greatest number that can be left when it is taken."""
        steps, counts, first_state, first_limb, most = [], [], 0, 0, encoder.solver.choices
        for position, with_zero in zip(encoder.positions[::-1], encoder.with_zero[::-1]):
            most += max(with_zero)
            limbs = 1 + min(most, encoder.size).bit_length() // _LIMB_BITS
            counts.append(b"".join(count.to_bytes(4 * limbs, "little") for count in with_zero))
            steps.append((position, first_state, first_limb, limbs))
            first_state, first_limb = (
                first_state + len(with_zero),
                first_limb + limbs * len(with_zero),
            )
        successors = np.vstack([np.array(step, np.int32).T for step in encoder.successors[::-1]])
        with_zero = np.frombuffer(b"".join(counts), "<u4").astype(np.uint32)
        self._trellis = np.array(steps[::-1]), np.ascontiguousarray(successors), with_zero
        self._limbs = steps[-1][3]

    def encode(self, messages: Array) -> Array:
        padded = np.zeros((len(messages), _LIMB_BITS * self._limbs), np.uint8)
        padded[:, : self.k] = messages[:, ::-1]
        numbers = np.packbits(padded, axis=1, bitorder="little").view("<u4").astype(np.uint32)
        strings = np.empty((len(messages), self.n), np.uint8)
        _unrank(numbers, np.ones(len(numbers), np.int64), *self._trellis, strings)
        needed = (self._targets - (strings @ self._columns).astype(np.int64)) % self._moduli
        self._switch(strings, self._solve(needed, numbers[:, 0].astype(np.int64)))
        return strings

    def messages(self, strings: Array, carries: Array) -> Array:
        """The messages of the rows marked in `carries`, which is cleared where there is none."""
        outer, sums = strings.copy(), np.zeros((len(strings), self._limbs), np.int64)
        if len(self._places):
            settings = strings[:, self._places[:, 0]] ^ self._off
            self._switch(outer, settings)
            sums[:, 0] = self._choices(settings)
        _rank(outer, np.ones(len(outer), np.int64), *self._trellis, sums)
        bits = np.unpackbits(sums.astype("<u4").view(np.uint8), axis=1, bitorder="little")
        messages = bits[:, : self.k][:, ::-1].copy()
        carries &= (self.encode(messages) == strings).all(axis=1)
        return messages

    def _switch(self, strings: Array, settings: Array) -> None:
        for positions in self._places.T:
            strings[:, positions] ^= settings

    def _cells(self, level: Array, syndromes: Array) -> Array:
        rows = len(self._strides)
        at = syndromes[:, :rows] % self._moduli[:rows] @ self._strides
        return level[at] if self._counted else level[at >> 3] >> (at & 7) & 1

    def _solve(self, needed: Array, choices: Array) -> Array:
        settings, left = np.zeros((len(needed), len(self._effects)), np.uint8), needed.copy()
        for i in reversed(range(len(self._levels))):
            while_off = self._cells(self._levels[i], left)
            settings[:, i] = on = choices >= while_off
            choices = choices - on * while_off
            left -= np.outer(on, self._effects[i])
        for row, correction in enumerate(self._corrections, len(self._strides)):
            missing = needed[:, row] - settings @ self._effects[:, row]
            settings ^= correction[missing % self._moduli[row]]
        return settings

    def _choices(self, settings: Array) -> Array:
        choices = np.zeros(len(settings), np.int64)
        so_far = np.zeros((len(settings), len(self._moduli)), np.int64)
        for on, effect, level in zip(settings.T, self._effects, self._levels):
            so_far += np.outer(on, effect)
            choices += on * self._cells(level, so_far)
        return choices
