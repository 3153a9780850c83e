"""Symbolic integers. Each operation is recorded exactly as Python does it, or ends the trace."""

import dis
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import takewhile
from math import ceil, floor, isfinite
from traceback import walk_stack
from types import CodeType, FrameType
from typing import Any, NoReturn

from .graph import Graph
from .mistakes import frame_in_user_code, is_user_file, place
from .rewrites import quote, suggestion

_MOST_NODES = 2**21
_MOST_DIGITS = 2**14  # binary
_EXACT_IN_FLOATS = 2**53  # numpy too computes in floats, where int64 meets uint64

# What a function may do that cannot be traced, each with advice for when no rewrite is known.
_BRANCHES = (
    "branches on a bit",
    "`if`, `and`, `or`, `not`, `all`, `min` and `a <= x <= b` all branch. Use & and |, or return "
    "a list with one comparison in each entry",
)
_NEEDS_VALUE = (
    "needs the value of a bit",
    "Leave out `int` and `dtype`. Use lookup(table, index) for a table, and has_syndrome(H, c) "
    "for a check matrix",
)
_HASHES = "looks a bit up in a set or a dict", "Use lookup(table, index)"
_WRITES = "writes a bit as text", "Use runs_at_most(c, longest), or compare as in c[:2] != (1, 1)"
_DIVIDES = "divides with /", "Multiply both sides by the divisor, or use //"
_EXPONENT = "uses a bit in an exponent", "Write 1 - 2 * bit for (-1) ** bit, or use lookup"


class Untraceable(BaseException):
    """No `Exception`, so that few handlers swallow it. The tracer remembers it even if one does."""


class Tracer:
    """One run on symbolic bits of a function, which is at `start` in the file `home`."""

    def __init__(self, inputs: int, home: str, start: str) -> None:
        self.graph, self._home, self._start = Graph(inputs), home, start
        self.bits = tuple(Symbol(self, node) for node in range(inputs))
        self.places: dict[int, str] = {}  # where each truth value was first computed
        self._caller = sys._getframe(1)
        self._refusal = ""
        self.numpy_at = ""  # where numpy first took part
        self.counts_truths = False  # whether a truth value was used as a number

    def _running(self) -> tuple[FrameType, int] | None:
        """The user's frame and line. Whoever asked for the trace is not looked at."""
        frames = takewhile(lambda at: at[0] is not self._caller, walk_stack(sys._getframe()))
        return frame_in_user_code(frames, self._home)

    def here(self) -> str:
        at = self._running()
        return place(at[0].f_code.co_filename, at[1]) if at else self._start

    def refuse(self, what: str, advice: str = "") -> NoReturn:
        """End the trace. The first reason is kept, with the line and how to rewrite it."""
        if not self._refusal:
            line = ""
            if at := self._running():
                line = quote(at[0].f_code.co_filename, at[1])
                if what in (_BRANCHES[0], _NEEDS_VALUE[0], _HASHES[0]):
                    advice = suggestion(at[0], what != _BRANCHES[0], bool(self.numpy_at)) or advice
            self._refusal = _sentence(self.here(), what, line, advice)
        raise Untraceable

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Notice the two things that a symbolic bit cannot notice itself.

        A function may tell it from a plain bit without asking it. And Python itself refuses some
        uses of it, such as pow(2, bit, 5), which an `except` clause may then hide.
        """

        def watch(frame: FrameType, event: str, value: Any) -> Any:
            file = frame.f_code.co_filename
            if event == "call" and not self._refusal and is_user_file(file, self._home):
                if found := _test_of_identity(frame.f_code):
                    line, what = quote(file, found[0]), f"uses `{found[1]}`"
                    self._refusal = _sentence(place(file, found[0]), what, line, "Compare with ==")
            elif event == "exception" and issubclass(value[0], TypeError) and not self._refusal:
                self._refusal = f"{self.here()}, raises TypeError on symbolic bits"
            frame.f_trace_lines = False
            return watch if frame.f_code.co_exceptiontable else None

        previous = sys.gettrace()
        sys.settrace(watch)
        try:
            yield
        finally:
            sys.settrace(previous)

    def refusal(self) -> str:
        """Why the graph may differ from the function, if it may."""
        if self.numpy_at and not self._refusal:
            if self.counts_truths:
                return f"{self.numpy_at}, uses numpy, whose truth values do not add as Python's do"
            if any(max(-low, high) >= _EXACT_IN_FLOATS for low, high in self.graph.ranges):
                return f"{self.numpy_at}, uses numpy, whose integers wrap around at such sizes"
        return self._refusal

    def node_of(self, value: Any) -> int:
        kind = type(value)
        if kind is Symbol and value.tracer is self:
            return value.node
        if kind.__module__ == "numpy" and kind.__name__ in ("int64", "bool"):
            self.numpy_at = self.numpy_at or self.here()
        elif kind not in (int, bool):
            advice = "Convert that value with int(…)" if kind.__module__ == "numpy" else ""
            self.refuse(
                f"combines a bit with a value of the type {kind.__name__}",
                advice or "Scale both sides so that they are integers",
            )
        return self.graph.constant(int(value))

    def apply(self, kind: str, x: Any, y: Any) -> "Symbol":
        node = self.graph.apply(kind, self.node_of(x), self.node_of(y))
        low, high = self.graph.ranges[node]
        if node > _MOST_NODES or max(-low, high).bit_length() > _MOST_DIGITS:
            self.refuse("takes too many steps, or too large numbers")
        truth = kind in ("<=", "==") or (kind in ("&", "|", "^") and is_truth(x) and is_truth(y))
        # A constant truth value beside a number, as in a matrix of bools, is 0 or 1 in numpy too.
        self.counts_truths |= not truth and any(type(v) is Symbol and v.truth for v in (x, y))
        if truth and node not in self.places:
            self.places[node] = sys.intern(self.here())
        return Symbol(self, node, truth)

    def constant_of(self, value: Any, role: str) -> int:
        number = self.graph.value_of(self.node_of(value))
        if number is None:
            self.refuse(f"uses a bit in {role}")
        return number


def _sentence(where: str, what: str, line: str, advice: str) -> str:
    return f"{where}, {what}" + f", in `{line}`" * bool(line) + f". {advice}" * bool(advice)


@lru_cache(maxsize=1024)
def _test_of_identity(code: CodeType) -> tuple[int | None, str] | None:
    """The line and the word with which this code uses `is` (but for `is None`), `type` or `id`."""
    steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    for before, step in zip(steps[:1] + steps, steps):
        line = step.positions.lineno if step.positions else None
        if step.opname == "IS_OP" and (before.opname, before.argval) != ("LOAD_CONST", None):
            return line, "is"
        if step.opname == "LOAD_GLOBAL" and step.argval in ("type", "id"):
            return line, step.argval
    return None


def is_truth(value: Any) -> bool:
    kind = type(value)
    if kind is Symbol:
        return value.truth
    return kind is bool or (kind.__module__, kind.__name__) == ("numpy", "bool")


def _operation(tracer: Tracer, kind: str, x: Any, y: Any) -> Any:
    """Floats are traced only where they are exact: in a comparison, and as halves in a sum."""
    types = type(x), type(y)
    has_float = any(issubclass(each, float) for each in types)
    if not has_float and Halves not in types:
        return tracer.apply(kind, x, y)
    if any(each.__module__ == "numpy" for each in types):
        tracer.numpy_at = tracer.numpy_at or tracer.here()
    if kind in ("+", "-"):
        return Halves(tracer.apply(kind, _doubled(tracer, x), _doubled(tracer, y)))
    if kind not in ("<=", "=="):
        tracer.refuse("combines a bit with a float", "Scale both sides so that they are integers")
    if Halves in types:
        x, y = (2 * v if issubclass(type(v), float) else _doubled(tracer, v) for v in (x, y))
    if not all(isfinite(v) for v in (x, y) if issubclass(type(v), float)):
        tracer.refuse("compares a bit with a float that is not finite")
    if issubclass(type(x), float):
        return tracer.apply(kind, ceil(x), y) if kind == "<=" else _operation(tracer, kind, y, x)
    if issubclass(type(y), float):
        return (kind == "<=" or bool(y == floor(y))) and tracer.apply(kind, x, floor(y))
    return tracer.apply(kind, x, y)


def _doubled(tracer: Tracer, value: Any) -> Any:
    if type(value) is Halves:
        return value.doubled
    if not issubclass(type(value), float):
        doubled = tracer.apply("*", value, 2)
    elif (2 * value).is_integer():
        doubled = tracer.apply("*", int(2 * value), 1)
    else:
        tracer.refuse("adds a float to a bit", "Scale both sides so that they are integers")
    return Halves(doubled).doubled


def _forward(kind: str) -> Callable[[Any, Any], Any]:
    return lambda self, other: _operation(self.tracer, kind, self, other)


def _reflected(kind: str) -> Callable[[Any, Any], Any]:
    return lambda self, other: _operation(self.tracer, kind, other, self)


def _refusing(what: str, advice: str = "") -> Any:
    return lambda self, *args: self.tracer.refuse(what, advice)


class _Number:
    """What every symbolic number does: it adds, compares, and refuses to give its value."""

    __slots__ = ("tracer",)
    __array_ufunc__ = None  # numpy's scalars then leave the operation to us, and we see their type
    tracer: Tracer

    __add__, __radd__ = _forward("+"), _reflected("+")
    __sub__, __rsub__ = _forward("-"), _reflected("-")
    __mul__, __rmul__ = _forward("*"), _reflected("*")
    __le__, __ge__ = _forward("<="), _reflected("<=")

    def __eq__(self, other: Any) -> Any:
        return _operation(self.tracer, "==", self, other)

    def __ne__(self, other: Any) -> Any:
        return (self == other) ^ True

    def __lt__(self, other: Any) -> Any:
        return (self >= other) ^ True

    def __gt__(self, other: Any) -> Any:
        return (self <= other) ^ True

    def __neg__(self) -> Any:
        return 0 - self

    def __pos__(self) -> Any:
        return 0 + self

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__array"):  # numpy is making an array of Python objects
            self.tracer.numpy_at = self.tracer.numpy_at or self.tracer.here()
            raise AttributeError(name)
        self.tracer.refuse(f"takes .{name} of a bit")

    __bool__ = _refusing(*_BRANCHES)
    __index__ = __int__ = __float__ = __complex__ = _refusing(*_NEEDS_VALUE)
    __round__ = __trunc__ = __floor__ = __ceil__ = _refusing("rounds a bit")
    __hash__ = _refusing(*_HASHES)
    __repr__ = __str__ = __format__ = _refusing(*_WRITES)
    __reduce_ex__ = _refusing("stores a bit")
    __truediv__ = __rtruediv__ = _refusing(*_DIVIDES)
    __rmod__ = __rfloordiv__ = __rdivmod__ = _refusing("uses a bit in a divisor")
    __rpow__ = __rlshift__ = __rrshift__ = _refusing(*_EXPONENT)
    __class__ = property(_refusing("asks for the type of a bit"))  # type: ignore[assignment]


class Halves(_Number):
    """A float such as `sum(c) - n / 2`, held as the integer that is twice as large."""

    __slots__ = ("doubled",)

    def __init__(self, doubled: "Symbol") -> None:
        self.tracer, self.doubled = doubled.tracer, doubled
        if max(map(abs, self.tracer.graph.ranges[doubled.node])) >= _EXACT_IN_FLOATS:
            self.tracer.refuse("uses floats that are too large to be exact")

    def __abs__(self) -> "Halves":
        return Halves(abs(self.doubled))


class Symbol(_Number):
    """An `int` that depends on the input bits; or a `bool`, if `truth` is set."""

    __slots__ = ("node", "truth")

    def __init__(self, tracer: Tracer, node: int, truth: bool = False) -> None:
        self.tracer, self.node, self.truth = tracer, node, truth

    def as_number(self) -> "Symbol":
        """What `int` gives for a plain value."""
        return Symbol(self.tracer, self.node)

    __and__, __rand__ = _forward("&"), _reflected("&")
    __or__, __ror__ = _forward("|"), _reflected("|")
    __xor__, __rxor__ = _forward("^"), _reflected("^")

    def __invert__(self) -> "Symbol":
        return -1 - self

    def __abs__(self) -> "Symbol":
        graph = self.tracer.graph
        negative = (self < 0).as_number()
        return +self if graph.ranges[self.node][0] >= 0 else self - 2 * negative * self

    def __mod__(self, other: Any) -> "Symbol":
        m = self._divisor(other)
        return self.tracer.apply("%", self, m) if m > 0 else -(-self % -m)

    def __floordiv__(self, other: Any) -> "Symbol":
        m = self._divisor(other)
        return self.tracer.apply("//", self, m) if m > 0 else -self // -m

    def __divmod__(self, other: Any) -> tuple["Symbol", "Symbol"]:
        return self // other, self % other

    def __lshift__(self, other: Any) -> "Symbol":
        return self * 2 ** self._exponent(other)

    def __rshift__(self, other: Any) -> "Symbol":
        return self // 2 ** self._exponent(other)

    def __pow__(self, other: Any, modulus: Any = None) -> "Symbol":
        power = 0 * self + 1
        for digit in format(self._exponent(other), "b"):
            power = power * power * (self if digit == "1" else 1)
            power = power if modulus is None else power % modulus
        return power

    def _divisor(self, other: Any) -> int:
        return self.tracer.constant_of(other, "a divisor") or self.tracer.refuse("divides by 0")

    def _exponent(self, other: Any) -> int:
        exponent = self.tracer.constant_of(other, "an exponent")
        if not 0 <= exponent <= _MOST_DIGITS:
            self.tracer.refuse("uses a negative or huge exponent")
        return exponent
