"""Integer and Boolean SMT-LIB terms, built with Python's operators.

The helpers take plain numbers and truth values too, so one expression serves as a formula and
as a computation.
"""

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any


def smtlib(value: Any) -> str:
    if isinstance(value, Term):
        return value.text
    if isinstance(value, bool):
        return "true" if value else "false"
    return str(value) if value >= 0 else f"(- {-value})"


def apply(operator: str, *arguments: Any) -> "Term":
    return Term(f"({operator} {' '.join(map(smtlib, arguments))})")


def _binary(operator: str, swapped: bool = False) -> Callable[[Any, Any], Any]:
    return lambda a, b: apply(operator, b, a) if swapped else apply(operator, a, b)


class Term:
    def __init__(self, text: str) -> None:
        self.text = text

    def __bool__(self) -> bool:
        raise TypeError("a term has no truth value: use ite, & and |")

    def __rmul__(self, factor: int) -> "Term":
        """As a sum: QF_UFLIA allows no product with a compound term, and no `mod` at all."""
        return apply("+", *[self] * factor)

    __add__, __radd__ = _binary("+"), _binary("+", swapped=True)
    __sub__, __rsub__ = _binary("-"), _binary("-", swapped=True)
    __and__, __rand__ = _binary("and"), _binary("and", swapped=True)
    __or__, __neg__ = _binary("or"), lambda self: apply("-", self)
    __le__, __lt__, __ge__, __gt__ = _binary("<="), _binary("<"), _binary(">="), _binary(">")
    __eq__, __ne__ = _binary("="), _binary("distinct")  # pyright: ignore[reportAssignmentType]


class Symbols:
    """Each attribute is a symbol: an integer, or if capitalised a function on the integers."""

    def __init__(self) -> None:
        self.declarations: dict[str, str] = {}

    def __getattr__(self, name: str) -> Any:
        is_function = name[0].isupper()
        self.declarations[name] = f"(declare-fun {name} ({'Int' if is_function else ''}) Int)"
        return (lambda x: apply(name, x)) if is_function else Term(name)


def ite(condition: Any, then: Any, otherwise: Any) -> Any:
    if isinstance(condition, Term):
        return apply("ite", condition, then, otherwise)
    return then if condition else otherwise


def count(condition: Any) -> Any:
    return ite(condition, 1, 0)


def odd(v: Any, x: Any) -> Any:
    """x mod 2, given the fact `halved(v, x)`."""
    return x - 2 * v.Half(x)


def halved(v: Any, x: Any) -> Any:
    """The definition of Half at x: ⌊x/2⌋."""
    return between(0, odd(v, x), 1)


def implies(condition: Any, consequence: Any) -> Any:
    return ite(condition, consequence, True)


def every(conditions: Iterable[Any]) -> Any:
    result: Any = True
    for condition in conditions:
        result = condition if result is True else result & condition
    return result


def least(a: Any, b: Any) -> Any:
    return ite(a <= b, a, b)


def greatest(a: Any, b: Any) -> Any:
    return ite(a <= b, b, a)


def between(low: Any, x: Any, high: Any) -> Any:
    return (low <= x) & (x <= high)


def ascending(values: Sequence[Any]) -> Any:
    return every(a <= b for a, b in itertools.pairwise(values))
