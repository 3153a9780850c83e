"""The definitions from which release 0.2.0 wrote the files in this folder."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from affixcodes.spec import construction, ordered, prefix_weights, suffix_weights


class Parity(Enum):
    EVEN = 0


@dataclass
class Rule:
    parity: Parity

    def holds(self, weights):
        return sum(weights[: len(weights) // 2]) % 2 == self.parity.value


@construction
def traced(c, n, t=1):
    rule = Rule(Parity.EVEN)
    return [ordered(c), rule.holds(prefix_weights(c)), rule.holds(suffix_weights(c))]


@construction
def untraced(c, n, t=1):
    return all(traced(c, n))


@construction
def matrix(c, n, t=1):
    """Release 0.2.0 could not trace this."""
    return [traced(c, n), np.ones((1, n), np.uint8) @ c % 2 == 0]


@construction
def multiples(c, n, t=1):
    """Release 0.2.0 saw only the lowest bit of this syndrome."""
    syndrome = 0
    for i, bit in enumerate(c):
        syndrome ^= (1 + i % 7) * bit
    return [traced(c, n), syndrome == 0]


@construction
def alone(c, n, t=1):
    return [sum(c) <= 0]


@construction.encoder
def encoder(message, k, t=1):
    return [0] * (3 * k) + [bit for bit in message for _ in range(3)]
