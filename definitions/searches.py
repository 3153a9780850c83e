"""Finds a codeword, the strings near a readout, or a message, in a user's long code.

These searches need only the traced form. The engines' sampler, in
verify/engines/codewords/sampling.py, takes any code and can also solve its linear checks.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_
from random import Random

from ..spec.bits import to_bits, to_number
from ..spec.contract import erasures
from ..spec.errors import TooLargeError
from ..spec.model import Bits, Masses, Readout
from .circuits import Circuit
from .functions import Encoder
from .graph import Trace
from .linear import linear_form

_GATE_RUNS = 2**23  # the work that one search for a member may take
_MOST_OUTCOMES = 64
_MOST_STEPS = 2**20  # of one search for the strings near a readout


def search_member(circuit: Circuit, rng: Random) -> Bits | None:
    """An input that makes every output 1, by local search: flip bits, and keep what meets more."""
    width, work = circuit.inputs, len(circuit.gates) + circuit.inputs
    lanes = _lanes(circuit)
    ones, best, met = (1 << lanes) - 1, (0,) * width, set[int]()
    for attempt in range(max(4, min(400, _GATE_RUNS // work))):
        rarity = 1 + attempt % width.bit_length()  # a bit is flipped in one of 2^rarity lanes
        flips = (reduce(and_, (rng.getrandbits(lanes) for _ in range(rarity))) for _ in best)
        columns = [flip ^ ones if bit else flip for flip, bit in zip(flips, best)]
        outputs, alive = circuit.run(columns, lanes), ones
        for i in sorted(range(len(outputs)), key=lambda i: (i not in met, rng.random())):
            alive = alive & outputs[i] or alive
        lane = alive.bit_length() - 1
        now = {i for i, output in enumerate(outputs) if output >> lane & 1}
        if len(now) >= len(met):
            best, met = _input(columns, lane), now
        if len(met) == len(outputs):
            return best
    return None


def rare_outcomes(circuit: Circuit) -> list[Bits]:
    """For each output, an input that makes it 1 and one that makes it 0, if random ones do."""
    lanes, rng = _lanes(circuit), Random(0)
    columns = [rng.getrandbits(lanes) for _ in range(circuit.inputs)]
    outputs = circuit.run(columns, lanes)
    outcomes = (marks for output in outputs for marks in (output, output ^ (1 << lanes) - 1))
    chosen = [*dict.fromkeys(marks.bit_length() - 1 for marks in outcomes if marks)]
    return [_input(columns, lane) for lane in chosen[:_MOST_OUTCOMES]]


def _lanes(circuit: Circuit) -> int:
    """How many inputs to run at once: as many as fit 64 MiB."""
    return min(2**13, max(2**8, 2**29 // (len(circuit.gates) + circuit.inputs)))


def _input(columns: Sequence[int], lane: int) -> Bits:
    return tuple(column >> lane & 1 for column in columns)


def strings_near(Y: Readout, t: int) -> Iterator[Bits]:
    """Every string whose readout has 2e + f ≤ 2t, grown from both ends for each weight.

    Given the weight W, the masses at size j also fix those at size n − j.
    """
    n, budget, steps = len(Y), 2 * t - erasures(Y, 1), 0

    def cost(size: int, masses: Masses) -> int:
        return 2 * (len(Y[size - 1]) == 2 and Y[size - 1] != tuple(sorted(masses)))

    for W in range(n + 1):
        pending = [(0, 0, 0, 0, 0, cost(n, (W, W)))]
        while pending:
            j, front, back, a, b, spent = pending.pop()
            if spent > budget:
                continue
            if (steps := steps + 1) > _MOST_STEPS:
                raise TooLargeError("too many strings are near this readout to try them all")
            if j == n // 2:
                if 0 <= (middle := W - a - b) <= n % 2:
                    yield to_bits(front, j) + (middle,) * (n % 2) + to_bits(back, j)[::-1]
                continue
            for x, y in ((0, 0), (0, 1), (1, 0), (1, 1)):
                p, s = a + x, b + y
                added = cost(j + 1, (p, s)) + (2 * j + 2 < n and cost(n - j - 1, (W - p, W - s)))
                pending.append((j + 1, 2 * front + x, 2 * back + y, p, s, spent + added))


class Inverse:
    """Reads the message from those bits of a codeword that are sums of message bits modulo 2."""

    def __init__(self, encoder: Encoder, trace: Trace) -> None:
        self._k = encoder.inputs
        # By leading bit: a sum of message bits is a sum of codeword bits, plus a constant.
        self._rows: dict[int, tuple[int, int, int]] = {}
        for position, node in enumerate(reversed(trace.outputs)):
            coefficients, constant, modulus = linear_form(trace.graph, {node: 1})
            if modulus % 2 == 0:
                message = sum(c % 2 << self._k - 1 - i for i, c in coefficients.items())
                self._add(message, 1 << position, constant % 2)
        self.complete = len(self._rows) == self._k
        for free in sorted({*range(self._k)} - {*self._rows})[:64]:
            encoder.refuse_collision(self._solve(0, 0), self._solve(0, 1 << free))

    def _add(self, message: int, word: int, constant: int) -> None:
        while message and (row := self._rows.get(message.bit_length() - 1)):
            message, word, constant = message ^ row[0], word ^ row[1], constant ^ row[2]
        if message:
            self._rows[message.bit_length() - 1] = message, word, constant

    def _solve(self, word: int, message: int) -> Bits:
        for lead, (terms, positions, constant) in sorted(self._rows.items()):
            total = (terms & message).bit_count() + (positions & word).bit_count() + constant
            message |= total % 2 << lead
        return to_bits(message, self._k)

    def __call__(self, bits: Sequence[int]) -> Bits:
        """The only message that can have this codeword."""
        return self._solve(to_number(bits), 0)
