"""Symbolic integers. Each operation is recorded exactly as Python does it, or ends the trace."""

import dis
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import takewhile
from traceback import walk_stack
from types import CodeType, FrameType
from typing import Any, NoReturn

from .graph import Graph
from .mistakes import is_users, place, users_place

_MOST_NODES = 2**21
_MOST_DIGITS = 2**14  # binary
_EXACT_IN_NUMPY = 2**53
_BRANCHES = (
    "branches on a bit, as `if`, `and`, `all`, `a <= x <= b` and comparing numpy arrays do. "
    "Use & and |, or a list with one comparison in each entry"
)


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

    def here(self) -> str:
        """The user's line that is running. Whoever asked for the trace is not looked at."""
        frames = takewhile(lambda at: at[0] is not self._caller, walk_stack(sys._getframe()))
        return users_place(frames, self._home) or self._start

    def refuse(self, what: str) -> NoReturn:
        self._refusal = self._refusal or f"{self.here()}, {what}"
        raise Untraceable

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Notice the two things that a symbolic bit cannot notice itself.

        A function may tell it from a plain bit without asking it. And Python itself refuses some
        uses of it, such as pow(2, bit, 5), which an `except` clause may then hide.
        """

        def watch(frame: FrameType, event: str, value: Any) -> Any:
            file = frame.f_code.co_filename
            if event == "call" and not self._refusal and is_users(file, self._home):
                if found := _test_of_identity(frame.f_code):
                    self._refusal = f"{place(file, found[0])}, uses `{found[1]}`"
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
            if any(max(-low, high) >= _EXACT_IN_NUMPY for low, high in self.graph.ranges):
                return f"{self.numpy_at}, uses numpy, whose integers wrap around at such sizes"
        return self._refusal

    def node_of(self, value: Any) -> int:
        kind = type(value)
        if kind is Symbol and value.tracer is self:
            return value.node
        if kind.__module__ == "numpy" and kind.__name__ in ("int64", "bool"):
            self.numpy_at = self.numpy_at or self.here()
        elif kind not in (int, bool):
            self.refuse(f"combines a bit with a value of the type {kind.__name__}")
        return self.graph.constant(int(value))

    def apply(self, kind: str, x: Any, y: Any) -> "Symbol":
        node = self.graph.apply(kind, self.node_of(x), self.node_of(y))
        low, high = self.graph.ranges[node]
        if node > _MOST_NODES or max(-low, high).bit_length() > _MOST_DIGITS:
            self.refuse("takes too many steps, or too large numbers")
        truth = kind in ("<=", "==") or (kind in ("&", "|", "^") and is_truth(x) and is_truth(y))
        self.counts_truths |= not truth and (is_truth(x) or is_truth(y))
        if truth and node not in self.places:
            self.places[node] = sys.intern(self.here())
        return Symbol(self, node, truth)

    def constant_of(self, value: Any, role: str) -> int:
        number = self.graph.value_of(self.node_of(value))
        if number is None:
            self.refuse(f"uses a bit in {role}")
        return number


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


def _forward(kind: str) -> Callable[["Symbol", Any], "Symbol"]:
    return lambda self, other: self.tracer.apply(kind, self, other)


def _reflected(kind: str) -> Callable[["Symbol", Any], "Symbol"]:
    return lambda self, other: self.tracer.apply(kind, other, self)


def _refusing(what: str) -> Any:
    return lambda self, *args: self.tracer.refuse(what)


class Symbol:
    """An `int` that depends on the input bits; or a `bool`, if `truth` is set."""

    __slots__ = ("node", "tracer", "truth")
    __array_ufunc__ = None  # numpy's scalars then leave the operation to us, and we see their type

    def __init__(self, tracer: Tracer, node: int, truth: bool = False) -> None:
        self.tracer, self.node, self.truth = tracer, node, truth

    def as_number(self) -> "Symbol":
        """What `int` gives for a plain value."""
        return Symbol(self.tracer, self.node)

    __add__, __radd__ = _forward("+"), _reflected("+")
    __sub__, __rsub__ = _forward("-"), _reflected("-")
    __mul__, __rmul__ = _forward("*"), _reflected("*")
    __and__, __rand__ = _forward("&"), _reflected("&")
    __or__, __ror__ = _forward("|"), _reflected("|")
    __xor__, __rxor__ = _forward("^"), _reflected("^")
    __le__, __ge__ = _forward("<="), _reflected("<=")

    def __eq__(self, other: Any) -> Any:
        return self.tracer.apply("==", self, other)

    def __ne__(self, other: Any) -> Any:
        return (self == other) ^ True

    def __lt__(self, other: Any) -> "Symbol":
        return (self >= other) ^ True

    def __gt__(self, other: Any) -> "Symbol":
        return (self <= other) ^ True

    def __neg__(self) -> "Symbol":
        return 0 - self

    def __pos__(self) -> "Symbol":
        return 0 + self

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

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__array"):  # numpy is making an array of Python objects
            self.tracer.numpy_at = self.tracer.numpy_at or self.tracer.here()
            raise AttributeError(name)
        self.tracer.refuse(f"takes .{name} of a bit")

    __bool__ = _refusing(_BRANCHES)
    __index__ = __int__ = __float__ = __complex__ = _refusing("needs the value of a bit")
    __round__ = __trunc__ = __floor__ = __ceil__ = _refusing("rounds a bit")
    __hash__ = _refusing("looks a bit up in a set or a dict")
    __repr__ = __str__ = __format__ = _refusing("writes a bit as text")
    __reduce_ex__ = _refusing("stores a bit")
    __truediv__ = __rtruediv__ = _refusing("divides with /")
    __rmod__ = __rfloordiv__ = __rdivmod__ = _refusing("uses a bit in a divisor")
    __rpow__ = __rlshift__ = __rrshift__ = _refusing("uses a bit in an exponent")
    __class__ = property(_refusing("asks for the type of a bit"))  # type: ignore[assignment]
