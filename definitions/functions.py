"""A user's function with its keys filled in. This is the only place that calls such a function.

It is called on plain bits, and once on symbolic ones, which gives its traced form. A copy that
was sent to another process has only the traced form.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from inspect import unwrap
from itertools import product
from pathlib import Path
from random import Random
from typing import Any

from ..spec.arguments import integer
from ..spec.bits import chunks, format_bits, format_word, join
from ..spec.errors import TooLargeError
from ..spec.model import Bits, Word
from .circuits import Circuit
from .graph import Trace
from .mistakes import DefinitionError, mistake, place_of, raised_at, returns_at
from .sequences import as_tuple
from .symbols import Symbol, Tracer, Untraceable, is_truth
from .time_limit import StoppedError, call_stoppably

_SAMPLE_BITS = 2**15  # of the strings on which a traced form is first compared
_MOST_TRACED_BITS = 2**16


class Function(ABC):
    """From `inputs` bits to a list of bits."""

    kind: str  # as the hash names it

    def __init__(
        self, function: Callable[..., Any], keys: Mapping[str, Any], name: str, inputs: int
    ) -> None:
        self._function: Callable[..., Any] | None = function
        self._keys, self.name, self.inputs = keys, name, inputs
        self._code = unwrap(function).__code__
        self.place, self._home = place_of(self._code), self._code.co_filename

    def __getstate__(self) -> dict[str, Any]:
        kept = ("name", "inputs", "place", "h", "n", "shape")
        state = {key: getattr(self, key) for key in kept if hasattr(self, key)}
        return state | {"_function": None, "_traced": self._traced}

    @property
    def can_be_called(self) -> bool:
        return self._function is not None

    @abstractmethod
    def _argument(self, bits: Sequence[Any]) -> Any: ...

    @abstractmethod
    def _outputs(self, result: Any) -> Sequence[Any]:
        """Raises `_ResultError` if the result has the wrong form."""

    def _run(self, bits: Sequence[Any]) -> Any:
        assert self._function is not None
        result = call_stoppably(self._function, self._argument(bits), **self._keys)
        return call_stoppably(list, result) if issubclass(type(result), Iterator) else result

    def __call__(self, bits: Bits) -> Sequence[int]:
        """The outputs by the traced form, if there is one. The plain function must agree."""
        if self.trace is None:
            return self.plainly(bits)
        outputs = self.trace.at(bits)
        self._require_agreement([bits], [outputs])
        return outputs

    def plainly(self, bits: Bits) -> Sequence[int]:
        """The outputs by the plain function."""
        if not self.can_be_called:
            raise TooLargeError(
                f"{self.name} is neither traced nor listed, so no other process can run it "
                f"({self.why_untraced})"
            )
        try:
            return call_stoppably(self._outputs, self._run(bits))  # it may run their generators
        except _ResultError as error:
            where = returns_at(self._code, lambda: self._run(bits))
            raise DefinitionError(f"{where}: {error}{self._context(bits)}") from None
        except (Exception, SystemExit) as error:
            raise mistake(error, self._home, self.place, self._context(bits)) from error

    def _context(self, bits: Bits) -> str:
        return f" (in {self.name}, given {format_bits(bits[:64])}{'…' * (len(bits) > 64)})"

    @property
    def trace(self) -> Trace | None:
        return self._traced if isinstance(self._traced, Trace) else None

    @property
    def why_untraced(self) -> str:
        if isinstance(self._traced, Trace):
            return ""
        # A certificate holds this text, so it leaves out the folder that the file lies in.
        home = self.place.rpartition(", line ")[0]
        why = self._traced
        if found := re.match(r"(.*?), (line \d+), (.*)", why, re.DOTALL):
            file = "" if found[1] == home else f" of {Path(found[1]).name}"
            why = f"{found[2]}{file} {found[3]}"
        return f"{self.name.partition(':')[0]} cannot be traced: {why}"

    @cached_property
    def _traced(self) -> Trace | str:
        # The plain calls come first, so that a mistake in the function is reported as one.
        expected = [*map(self.plainly, self._samples)]
        found = self._trace()
        if isinstance(found, Trace):
            traced = found.graph.evaluate(found.outputs, self._samples)
            found = self._difference(self._samples, traced, expected) or found
        if not isinstance(found, Trace):
            self._require_steady(expected)
        return found

    @property
    def has_run(self) -> bool:
        return "_traced" in vars(self)

    def _require_steady(self, expected: Sequence[Sequence[int]]) -> None:
        """Raise an error if two calls of the function give different results."""
        for bits, first in zip(self._samples, expected):
            if self.plainly(bits) != first:
                raise DefinitionError(
                    f"{self.place}: two calls give different results{self._context(bits)}. "
                    "Does it depend on more than its arguments? Give random numbers a seed"
                )

    def _trace(self) -> Trace | str:
        if self.inputs > _MOST_TRACED_BITS:
            return f"it takes more than {_MOST_TRACED_BITS:,} bits"
        tracer = Tracer(self.inputs, self._home, self.place)
        try:
            with tracer.watching():
                result = call_stoppably(_unfolded, self._run(as_tuple(tracer.bits)))
            outputs = [*map(tracer.node_of, self._outputs(result))]
        except StoppedError:
            raise
        except (Untraceable, Exception, SystemExit) as error:
            where = raised_at(error, self._home) or self.place
            return tracer.refusal() or f"{where}, raises {type(error).__name__} on symbolic bits"
        if not all(map(tracer.graph.is_bit, outputs)):
            return tracer.refusal() or f"{self.place}, may give numbers other than 0 and 1"
        return tracer.refusal() or Trace(tracer.graph, outputs, self.place, tracer.places)

    @cached_property
    def circuit(self) -> Circuit:
        if self.trace is None:
            raise TooLargeError(self.why_untraced)
        circuit = Circuit(self.trace.graph, self.trace.outputs)
        samples = self._samples
        self._require_agreement(samples, circuit.evaluate(samples))
        return circuit

    def compare_with_trace(self, inputs: Sequence[Bits]) -> None:
        """Compare the traced form with the plain function on these inputs too."""
        if self.trace and inputs and self.can_be_called:
            self._require_agreement(inputs, self.trace.graph.evaluate(self.trace.outputs, inputs))

    def _require_agreement(self, inputs: Sequence[Bits], traced: list[list[int]]) -> None:
        plain = map(self.plainly, inputs)
        if self.can_be_called and (difference := self._difference(inputs, traced, plain)):
            raise DefinitionError(
                f"{difference}. Does it depend on more than its arguments, or has something that "
                "it uses been edited since this code was made?"
            )

    def _difference(
        self, inputs: Sequence[Bits], traced: list[list[int]], plain: Iterable[Sequence[int]]
    ) -> str:
        for bits, ours, theirs in zip(inputs, traced, plain, strict=True):
            if ours != list(theirs):
                return f"{self.place}, differs from its traced form{self._context(bits)}"
        return ""

    @cached_property
    def _samples(self) -> list[Bits]:
        """Every input while they are few. Else the extremes, and halves of many densities."""
        count, rng = max(16, _SAMPLE_BITS // self.inputs), Random(0)
        if self.inputs < count.bit_length():
            return [*product((0, 1), repeat=self.inputs)]
        halves = self.inputs // 2, self.inputs - self.inputs // 2
        shares = [*product((0, 1, 0.5), repeat=2)]
        shares += [(rng.random(), rng.random()) for _ in range(min(count, 200) - len(shares))]
        return [
            tuple(int(rng.random() < p) for p, half in zip(pair, halves) for _ in range(half))
            for pair in shares
        ]


class _ResultError(Exception):
    pass


def _is_nested(value: Any) -> bool:
    kind = type(value)
    if kind is Symbol or issubclass(kind, str | bytes | Mapping):
        return False
    return issubclass(kind, Iterable) and getattr(value, "ndim", 1) > 0


def _unfolded(value: Any) -> Any:
    """As lists in lists. A generator inside a result runs only now, and must be watched too."""
    return [*map(_unfolded, value)] if _is_nested(value) else value


def _flat(value: Any) -> Iterator[Any]:
    if _is_nested(value):
        for part in value:
            yield from _flat(part)
    else:
        yield value


class Conditions(Function):
    """The outputs are the conditions, in lists of any depth."""

    kind = "conditions"

    def __init__(
        self, function: Callable[..., Any], keys: Mapping[str, Any], name: str, h: int, n: int
    ) -> None:
        super().__init__(function, keys, name, h * n)
        self.h, self.n = h, n

    def _argument(self, bits: Sequence[Any]) -> Any:
        return tuple(map(as_tuple, chunks(bits, self.n))) if "h" in self._keys else bits

    def _outputs(self, result: Any) -> Sequence[Any]:
        if type(result) is list and {bool}.issuperset(map(type, result)):
            return result
        if result is None:
            raise _ResultError("the function returns None, and not a list of conditions")
        conditions = [*_flat(result)]
        for number, condition in enumerate(conditions, 1):
            if not is_truth(condition):
                raise _ResultError(
                    f"condition {number} is {repr(condition)[:40]}, which is no truth value. "
                    "Write a comparison, such as x % 2 == 0"
                )
        return conditions


class Encoder(Function):
    """The outputs are the bits of the codeword, one string after another."""

    kind = "encoder"
    _shape: tuple[int, int] | None = None

    @cached_property
    def shape(self) -> tuple[int, int]:
        """h and n."""
        self.plainly((0,) * self.inputs)
        assert self._shape is not None
        return self._shape

    def word(self, message: Bits) -> Word:
        return tuple(chunks(self(message), self.shape[1]))

    def _argument(self, bits: Sequence[Any]) -> Any:
        return bits

    def _outputs(self, result: Any) -> Sequence[Any]:
        try:
            parts = [*result]
            strings = [[*c] for c in parts] if _is_nested(parts[0]) else [parts]
            bits = [bit if type(bit) is Symbol else integer(bit) for bit in join(strings)]
        except (TypeError, IndexError):
            found = repr(result)[:40]
            raise _ResultError(
                f"an encoder returns bits, or h strings of them, not {found}"
            ) from None
        self._shape = self._shape or (len(strings), len(strings[0]))
        if [*map(len, strings)] != [self._shape[1]] * self._shape[0]:
            raise _ResultError("the strings of all codewords must be of one number and length")
        if any(type(bit) is int and bit not in (0, 1) for bit in bits):
            raise _ResultError(f"a codeword holds only 0s and 1s, not {str(bits)[:60]}")
        return bits

    def refuse_collision(self, a: Bits, b: Bits) -> None:
        if a != b and self(a) == self(b):
            raise DefinitionError(
                f"{self.place}: {self.name} is no code, as the messages {format_bits(a)} and "
                f"{format_bits(b)} have the same codeword, {format_word(self.word(a))}"
            )
