"""What holds of every word of an encoder, read from its output bits that are affine.

A bit is affine if it is a sum of message bits, or such a sum plus 1, modulo 2.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..graph import Graph


class Output(NamedTuple):
    """An output bit is the sum modulo 2 of its terms, plus `constant`.

    Bit i of `terms` stands for message bit i. The higher bits stand for values that are not affine.
    """

    terms: int
    constant: int


def outputs_modulo_2(graph: Graph, outputs: Sequence[int]) -> list[Output]:
    """The parity of every node follows from those of its two operands, or else is a new term."""
    parities: list[Output] = []
    unknown = graph.inputs
    for node, (kind, a, b) in enumerate(graph.nodes):
        if (value := graph.value_of(node)) is not None:
            parity = Output(0, value % 2)
        elif kind == "bit":
            parity = Output(1 << a, 0)
        elif kind in ("+", "-", "^") or (kind == "==" and graph.is_bit(a) and graph.is_bit(b)):
            x, y = parities[a], parities[b]
            parity = Output(x.terms ^ y.terms, x.constant ^ y.constant ^ (kind == "=="))
        elif kind in ("*", "&") and not parities[b].terms:
            parity = parities[a] if parities[b].constant else Output(0, 0)
        elif kind == "%" and graph.ranges[b][0] % 2 == 0:
            parity = parities[a]
        else:
            parity, unknown = Output(1 << unknown, 0), unknown + 1
        parities.append(parity)
    return [parities[node] for node in outputs]


def parity_checks(outputs: Sequence[Output]) -> Iterator[tuple[int, int]]:
    """A basis of the sums of output bits that are constant: a mask of the bits, and the sum."""
    pivots: dict[int, tuple[int, int, int]] = {}  # by the highest term
    for position, (terms, constant) in enumerate(outputs):
        positions = 1 << position
        while pivot := pivots.get(terms.bit_length()):
            terms, positions, constant = terms ^ pivot[0], positions ^ pivot[1], constant ^ pivot[2]
        if terms:
            pivots[terms.bit_length()] = terms, positions, constant
        else:
            yield positions, constant


def least_output_heights(outputs: Sequence[Output], sign: int = 1) -> list[int]:
    """For each size j ≤ n/2, a lower bound on sign · (suffix weight − prefix weight).

    Bits with the same terms are equal or opposite, so they may cancel. Any others are taken to be
    as bad as they can be.
    """
    coefficients: dict[int, int] = defaultdict(int)  # of the value, 0 or 1, of each sum of terms
    least, found = 0, []
    for j in range(len(outputs) // 2):
        for (terms, constant), factor in ((outputs[j], -sign), (outputs[-1 - j], sign)):
            least += factor * constant
            if terms:
                before = coefficients[terms]
                coefficients[terms] += -factor if constant else factor
                least += min(0, coefficients[terms]) - min(0, before)
        found.append(least)
    return found
