"""Proof obligations that can be read two ways: as formulas, and on the executable spec.

An obligation is a Python function of a namespace `v`. Lower-case attributes are integers, and
capitalised ones are functions from integers to integers. Given symbols it builds a
quantifier-free formula about every length. Given values taken from the spec, the same function
computes truth values, and its facts must then hold: that ties the formula to the spec.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

Instance = Mapping[str, Any]
Instances = Callable[[], Iterable[Instance]]


class Statement(NamedTuple):
    facts: Sequence[Any]  # definitions and earlier results: true of every instance
    goal: Any
    given: Sequence[Any] = ()  # a case or an induction hypothesis: true of some instances
    false_neighbour: Any = None  # a slightly changed goal that is false, and so must not follow


@dataclass(frozen=True)
class Obligation:
    name: str
    state: Callable[[Any], Statement]
    instances: Instances


@dataclass(frozen=True)
class Proof:
    scope: str
    obligations: Sequence[Obligation]
    assumptions: tuple[str, ...] = ()


def induction(
    name: str,
    instances: Instances,
    invariant: Callable[[Any, Any], Any],
    base: Callable[[Any], Sequence[Any]],
    step: Callable[[Any], Sequence[Any]],
    false_neighbour: Callable[[Any], Any],
) -> list[Obligation]:
    """The invariant at 0, and from j − 1 to j wherever the facts of `step` apply."""

    def inductive_step(v: Any) -> Statement:
        return Statement(step(v), invariant(v, v.j), [invariant(v, v.j - 1)], false_neighbour(v))

    return [
        Obligation(f"{name}: base", lambda v: Statement(base(v), invariant(v, 0)), instances),
        Obligation(f"{name}: step", inductive_step, instances),
    ]


def table(values: Iterable[int], zero: int = 0) -> Callable[[int], int]:
    """The function j ↦ j-th value, from 1; `zero` anywhere else."""
    entries = dict(enumerate(values, 1))
    return lambda j: entries.get(j, zero)
