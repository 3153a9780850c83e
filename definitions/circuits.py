"""Compile a traced form to logic gates. z3 is given these gates, and the listing runs them.

A number is its wires in two's complement, the least significant first. It has as many as its
range needs, so that nothing wraps around.
"""

from collections.abc import Sequence
from operator import and_, or_, xor

from ..spec.errors import TooLargeError
from .graph import Graph, signed_width

FALSE, TRUE, FIRST_INPUT = 0, 1, 2  # wires; those of the gates follow the inputs
MAX_GATES = 2**21

Gate = tuple[int, str, int, int]  # its wire, its operation, and the two wires that it reads
Number = list[int]

_OPERATIONS = {"&": and_, "|": or_, "^": xor}


class Circuit:
    """The gates that give some nodes of a graph, each of which is 0 or 1."""

    def __init__(self, graph: Graph, nodes: Sequence[int]) -> None:
        builder = _Builder(graph)
        self.inputs, self.wires = graph.inputs, builder.wires
        self.outputs = [builder.numbers[node][0] for node in nodes]
        self.gates: list[Gate] = []
        needed = set(self.outputs)
        for (kind, a, b), wire in reversed(builder.gates.items()):
            if wire in needed:
                needed |= {a, b}
                self.gates.append((wire, kind, a, b))
        self.gates.reverse()

    def start(self, columns: Sequence[int], lanes: int) -> list[int]:
        """Each wire's value on many inputs at once: bit i of an integer belongs to input i."""
        return [0, (1 << lanes) - 1, *columns] + [0] * (self.wires - FIRST_INPUT - self.inputs)

    def run(self, columns: Sequence[int], lanes: int) -> list[int]:
        values = self.start(columns, lanes)
        run_gates(self.gates, values)
        return [values[wire] for wire in self.outputs]

    def evaluate(self, inputs: Sequence[Sequence[int]]) -> list[list[int]]:
        columns = [sum(bit << i for i, bit in enumerate(column)) for column in zip(*inputs)]
        outputs = self.run(columns, len(inputs))
        return [[column >> i & 1 for column in outputs] for i in range(len(inputs))]


def run_gates(gates: Sequence[Gate], values: list[int]) -> None:
    ones = values[TRUE]
    for wire, kind, a, b in gates:
        x, y = values[a], values[b]
        if not x or not y:  # these shortcuts save a pass over all the inputs
            values[wire] = 0 if kind == "&" else x or y
        elif x is ones and y is ones:
            values[wire] = 0 if kind == "^" else ones
        elif kind == "&" and (x is ones or y is ones):
            values[wire] = y if x is ones else x
        else:
            values[wire] = _OPERATIONS[kind](x, y)


class _Builder:
    def __init__(self, graph: Graph) -> None:
        self.graph, self.wires = graph, FIRST_INPUT + graph.inputs
        self.gates: dict[tuple[str, int, int], int] = {}
        self.numbers: list[Number] = [[FIRST_INPUT + i, FALSE] for i in range(graph.inputs)]
        for node in range(graph.inputs, len(graph.nodes)):
            low, high = graph.ranges[node]
            width = signed_width(low, high)
            number = _constant(low, width) if low == high else self._number(node, width)
            number = _resized(number, width)
            self.numbers.append(number if low < 0 else [*number[:-1], FALSE])

    def _number(self, node: int, width: int) -> Number:
        kind, a, b = self.graph.nodes[node]
        x, y = self.numbers[a], self.numbers[b]
        if kind in ("%", "//"):
            quotient, remainder = self.divide(x, self.graph.ranges[a], self.graph.ranges[b][0])
            return remainder if kind == "%" else quotient
        if kind == "<=":
            return [self.negation(self.subtract(y, x, max(len(x), len(y)) + 1)[-1]), FALSE]
        if kind == "==":
            differs = FALSE
            for wire in self.bitwise("^", x, y):
                differs = self.gate("|", differs, wire)
            return [self.negation(differs), FALSE]
        if kind in _OPERATIONS:
            return self.bitwise(kind, x, y)
        return {"+": self.add, "-": self.subtract, "*": self.multiply}[kind](x, y, width)

    def gate(self, kind: str, a: int, b: int) -> int:
        if a > b:
            a, b = b, a
        if a == b:
            return FALSE if kind == "^" else a
        if a == FALSE:
            return FALSE if kind == "&" else b
        if a == TRUE and kind != "^":
            return b if kind == "&" else TRUE
        wire = self.gates.setdefault((kind, a, b), self.wires)
        self.wires += wire == self.wires
        if self.wires > MAX_GATES:
            raise TooLargeError(f"the traced form has more than {MAX_GATES:,} gates")
        return wire

    def negation(self, wire: int) -> int:
        return self.gate("^", TRUE, wire)

    def bitwise(self, kind: str, x: Number, y: Number) -> Number:
        width = max(len(x), len(y))
        return [self.gate(kind, a, b) for a, b in zip(_resized(x, width), _resized(y, width))]

    def add(self, x: Number, y: Number, width: int, carry: int = FALSE) -> Number:
        """Modulo 2^width, as are `subtract` and `multiply`."""
        total = []
        for a, b in zip(_resized(x, width), _resized(y, width)):
            half = self.gate("^", a, b)
            total.append(self.gate("^", half, carry))
            carry = self.gate("|", self.gate("&", a, b), self.gate("&", half, carry))
        return total

    def subtract(self, x: Number, y: Number, width: int) -> Number:
        return self.add(x, [*map(self.negation, y)], width, TRUE)

    def multiply(self, x: Number, y: Number, width: int) -> Number:
        x, y = sorted((_resized(x, width), _resized(y, width)), key=lambda z: -z.count(FALSE))
        product = [FALSE]
        for shift, a in enumerate(x):
            if a != FALSE:
                row = [FALSE] * shift + [self.gate("&", a, b) for b in y[: width - shift]]
                product = self.add(product, row, width)
        return product

    def divide(self, x: Number, span: tuple[int, int], m: int) -> tuple[Number, Number]:
        """Long division, after taking off a multiple of m that leaves nothing negative."""
        digits = m.bit_length()
        if m & (m - 1) == 0:
            x = _resized(x, len(x) + digits)
            return x[digits - 1 :], [*x[: digits - 1], FALSE]
        least = min(0, span[0] // m)
        width = (span[1] - least * m).bit_length()
        quotient, remainder = [FALSE], [FALSE]
        for seen, wire in enumerate(reversed(self.add(x, _constant(-least * m, width), width)), 1):
            remainder, fits = [wire, *remainder], FALSE
            if seen >= digits:
                less = self.add(remainder, _constant(-m, digits + 2), digits + 2)
                fits = self.negation(less[-1])
                changes = [self.gate("&", fits, w) for w in self.bitwise("^", remainder, less)]
                remainder = [*self.bitwise("^", remainder, changes)[:digits], FALSE]
            quotient.insert(0, fits)
        width = signed_width(least, max(0, span[1] // m))
        return self.add(quotient, _constant(least, width), width), remainder


def _constant(value: int, width: int) -> Number:
    return [TRUE if value >> i & 1 else FALSE for i in range(width)]


def _resized(x: Number, width: int) -> Number:
    return x[:width] + x[-1:] * (width - len(x))
