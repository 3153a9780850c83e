"""The traced form of a function: operations on exact integers, in the order in which they run."""

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

OPERATIONS: dict[str, Callable[[Any, Any], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "%": operator.mod,  # by a positive constant, as is //
    "//": operator.floordiv,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<=": operator.le,  # 0 or 1, as is ==
    "==": operator.eq,
}


class Node(NamedTuple):
    """An operation on two earlier nodes, or the input bit `a`, or the constant `a`."""

    kind: str
    a: int
    b: int = 0


class Graph:
    """Nodes are named by their numbers. The first are the input bits, and equal nodes are one."""

    def __init__(self, inputs: int) -> None:
        self.inputs = inputs
        self.nodes = [Node("bit", i) for i in range(inputs)]
        self.ranges = [(0, 1)] * inputs  # no input takes a node outside its range
        self._numbers: dict[Node, int] = {}

    def constant(self, value: int) -> int:
        return self._add(Node("constant", value), (value, value))

    def value_of(self, node: int) -> int | None:
        """The node's value, if it has only one."""
        low, high = self.ranges[node]
        return low if low == high else None

    def is_bit(self, node: int) -> bool:
        low, high = self.ranges[node]
        return low >= 0 and high <= 1

    def apply(self, kind: str, a: int, b: int) -> int:
        if kind in ("+", "*", "&", "|", "^", "==") and self.value_of(a) is not None:
            a, b = b, a
        x, y = self.value_of(a), self.value_of(b)
        if x is not None and y is not None:
            return self.constant(int(OPERATIONS[kind](x, y)))
        if y is not None and (simpler := self._simplified(kind, a, y)) is not None:
            return simpler
        return self._add(Node(kind, a, b), _range(kind, self.ranges[a], self.ranges[b]))

    def negation(self, bit: int) -> int:
        return self.apply("-", self.constant(1), bit)

    def _simplified(self, kind: str, a: int, y: int) -> int | None:
        """The forms in which linear conditions are recognised."""
        if (kind, y) in (("+", 0), ("-", 0), ("*", 1), ("//", 1), ("^", 0), ("|", 0)):
            return a
        if self.is_bit(a) and (kind, y) in (("==", 1), ("&", 1)):
            return a
        if self.is_bit(a) and (kind, y) in (("==", 0), ("^", 1)):
            return self.negation(a)
        if kind == "&" and y >= 0 and y & (y + 1) == 0:
            return self.apply("%", a, self.constant(y + 1))
        if kind == "%" and 0 <= self.ranges[a][0] <= self.ranges[a][1] < y:
            return a
        return None

    def _add(self, node: Node, span: tuple[int, int]) -> int:
        if node not in self._numbers:
            self._numbers[node] = len(self.nodes)
            self.nodes.append(node)
            self.ranges.append(span)
        return self._numbers[node]

    def evaluate(self, outputs: Sequence[int], inputs: Sequence[Sequence[int]]) -> list[list[int]]:
        """The outputs for each of several inputs."""
        columns: list[Sequence[int]] = [*zip(*inputs)]
        for kind, a, b in self.nodes[self.inputs :]:
            if kind == "constant":
                columns.append([a] * len(inputs))
            else:
                columns.append([*map(OPERATIONS[kind], columns[a], columns[b])])
        return [[columns[node][i] for node in outputs] for i in range(len(inputs))]

    def needed_by(self, outputs: Sequence[int]) -> list[int]:
        """The nodes, other than input bits, that these outputs depend on, in ascending order."""
        needed = set(outputs)
        for node in reversed(range(self.inputs, max(needed, default=0) + 1)):
            kind, a, b = self.nodes[node]
            if node in needed and kind != "constant":
                needed.update((a, b))
        return sorted(node for node in needed if node >= self.inputs)

    def conjuncts(self, conditions: Sequence[int]) -> list[int]:
        """Nodes that are all 1 exactly where the conditions are."""
        found, seen, pending = [], set(), list(reversed(conditions))
        while pending:
            if (node := pending.pop()) not in seen:
                seen.add(node)
                kind, a, b = self.nodes[node]
                if kind == "&" and self.is_bit(a) and self.is_bit(b):
                    pending += b, a
                else:
                    found.append(node)
        return found


@dataclass(frozen=True)
class Trace:
    """A function's traced form, and where the user wrote it. The places are no part of its hash."""

    graph: Graph
    outputs: list[int]  # each condition, or each bit of the codeword
    place: str = ""  # of the function
    places: Mapping[int, str] = field(default_factory=dict)  # of each node that is a truth value

    def place_of(self, node: int) -> str:
        """The file and line of a condition, as in "codes.py, line 7"."""
        return self.places.get(node, self.place)

    def at(self, bits: Sequence[int]) -> list[int]:
        """The outputs for one input."""
        values, steps = self._program
        values = [*bits, *values[len(bits) :]]
        for node, operation, a, b in steps:
            values[node] = operation(values[a], values[b])
        return [int(values[node]) for node in self.outputs]

    @cached_property
    def _program(self) -> tuple[list[int], list[tuple[int, Any, int, int]]]:
        """A value for each node, which is final for the constants, and the steps for the rest."""
        nodes = self.graph.nodes
        steps = []
        for node in self.graph.needed_by(self.outputs):
            kind, a, b = nodes[node]
            if kind != "constant":
                steps.append((node, OPERATIONS[kind], a, b))
        return [node.a for node in nodes], steps

    def __reduce__(self) -> tuple[Any, ...]:
        return Trace, (self.graph, self.outputs, self.place, self.places)


def signed_width(low: int, high: int) -> int:
    """The bits that two's complement needs for this range."""
    return 1 + max((~x if x < 0 else x).bit_length() for x in (low, high))


def _range(kind: str, x: tuple[int, int], y: tuple[int, int]) -> tuple[int, int]:
    if kind in ("<=", "=="):
        return 0, 1
    if kind == "%":
        return 0, y[0] - 1
    if kind in ("&", "|", "^"):
        top = 1 << max(signed_width(*x), signed_width(*y)) - 1
        return (0 if min(*x, *y) >= 0 else -top), top - 1
    corners = [OPERATIONS[kind](a, b) for a in x for b in y]
    return min(corners), max(corners)
