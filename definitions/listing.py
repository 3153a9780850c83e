"""Lists every codeword of a short user's code, by its logic gates or by calling its function.

This is where the engines and the codecs both get the words of such a code. For a code that is too
long to list, see searches.py.

Python's integers serve as vectors. Each bit of one is a *lane*, which belongs to one input string,
so a gate runs on 2^17 strings in a single operation.
"""

import logging
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property
from itertools import accumulate, compress, islice, product
from random import Random

from ..spec.bits import to_bits, to_number
from ..spec.model import Bits
from .circuits import FIRST_INPUT, TRUE, Circuit, run_gates
from .functions import Conditions, Encoder, Function
from .mistakes import DefinitionError

Watcher = Callable[[int, int], None]  # (steps done, steps in all)

_LANE_BITS = 17
_PLAIN_BITS = 11  # with fewer input bits than this, each input is tried in turn
_SLOW_BITS = 20
_COMPARED = 200  # codewords, and as many strings one bit away from them, and as many at random
_RUN = 512  # a bitmap keeps a running count of its strings after each run of this many bytes
_BITS, _DIGITS = bytes.maketrans(b"01", b"\0\1"), bytes.maketrans(b"\0\1", b"01")

_watcher: ContextVar[Watcher] = ContextVar("watcher", default=lambda done, total: None)


@contextmanager
def watched(watcher: Watcher) -> Iterator[None]:
    """A listing inside this block reports to `watcher`, which may end it by raising."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def steps(total: int) -> Iterator[int]:
    for done in range(total):
        _watcher.get()(done, total)
        yield done


def _byte_for_each_bit(number: int, width: int) -> bytes:
    """The least significant bit comes first."""
    return format(number, f"0{width}b").encode().translate(_BITS)[::-1]


class Bitmap:
    """Strings in ascending order. Bit x of `marks` is set if the digits of x are among them."""

    def __init__(self, marks: bytes, width: int) -> None:
        self.marks, self.width = marks, width
        runs = map(self._run, range(-(-len(marks) // _RUN)))
        self._before = [*accumulate(map(int.bit_count, runs), initial=0)]

    def _run(self, run: int) -> int:
        return int.from_bytes(self.marks[run * _RUN : (run + 1) * _RUN], "little")

    def _numbers(self, run: int) -> Iterator[int]:
        return compress(
            range(8 * _RUN * run, 8 * _RUN * (run + 1)), _byte_for_each_bit(self._run(run), 0)
        )

    def __len__(self) -> int:
        return self._before[-1]

    def numbers(self) -> Iterator[int]:
        """Each string, read as a binary number."""
        return (x for run in range(len(self._before) - 1) for x in self._numbers(run))

    def __iter__(self) -> Iterator[Bits]:
        return (to_bits(x, self.width) for x in self.numbers())

    def __getitem__(self, index: int) -> Bits:
        run = bisect_right(self._before, index) - 1
        number = next(islice(self._numbers(run), index - self._before[run], None))
        return to_bits(number, self.width)

    def index(self, bits: Bits) -> int | None:
        run, at = divmod(to_number(bits), 8 * _RUN)
        marks = self._run(run)
        return self._before[run] + (marks % (1 << at)).bit_count() if marks >> at & 1 else None


class Table:
    """Strings in any order, one after another, with a byte for each bit."""

    def __init__(self, cells: bytes, width: int) -> None:
        self.cells, self.width = cells, width

    def __reduce__(self) -> tuple[type, tuple[bytes, int]]:
        return Table, (self.cells, self.width)

    def row(self, index: int) -> bytes:
        return self.cells[index * self.width : (index + 1) * self.width]

    @cached_property
    def order(self) -> list[int]:
        return sorted(range(len(self)), key=self.row)

    def __len__(self) -> int:
        return len(self.cells) // self.width

    def __iter__(self) -> Iterator[Bits]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, index: int) -> Bits:
        return tuple(self.row(index))

    def index(self, bits: Bits) -> int | None:
        at = bisect_left(self.order, bytes(bits), key=self.row)
        return self.order[at] if at < len(self) and self[self.order[at]] == bits else None


def _blocks(circuit: Circuit) -> Iterator[tuple[list[int], int]]:
    """The outputs on every input in ascending order, in blocks, with the lanes of a block."""
    low = min(circuit.inputs, _LANE_BITS, max(10, 31 - len(circuit.gates).bit_length()))
    high, lanes = circuit.inputs - low, 1 << low
    columns = [int(("1" * 2**i + "0" * 2**i) * (lanes >> i + 1), 2) for i in reversed(range(low))]
    values = circuit.start([0] * high + columns, lanes)
    changing = set(range(FIRST_INPUT, FIRST_INPUT + high))
    for wire, _, a, b in circuit.gates:
        if a in changing or b in changing:
            changing.add(wire)
    run_gates(circuit.gates, values)
    again = [gate for gate in circuit.gates if gate[0] in changing]
    for block in steps(1 << high):
        values[FIRST_INPUT : FIRST_INPUT + high] = [
            b and values[TRUE] for b in to_bits(block, high)
        ]
        run_gates(again, values)
        yield [values[wire] for wire in circuit.outputs], lanes


def _plain_blocks(function: Function) -> Iterator[Iterator[Bits]]:
    if (inputs := function.inputs) >= _SLOW_BITS:
        note = f"{function.why_untraced}. It is called on all {2**inputs:,} strings, which is slow."
        logging.getLogger("affixcodes").info(note)
    strings, low = product((0, 1), repeat=inputs), min(inputs, _PLAIN_BITS)
    return (islice(strings, 1 << low) for _ in steps(1 << inputs - low))


def list_members(conditions: Conditions) -> Bitmap:
    width, marks = conditions.inputs, bytearray()
    if width < _PLAIN_BITS or not conditions.trace:
        for block in _plain_blocks(conditions):
            digits = bytes(map(all, map(conditions, block))).translate(_DIGITS)
            marks += int(digits[::-1], 2).to_bytes(-(-len(digits) // 8), "little")
    else:
        for outputs, lanes in _blocks(conditions.circuit):
            met = (1 << lanes) - 1
            for output in outputs:
                met &= output
            marks += met.to_bytes(lanes // 8, "little")
    members = Bitmap(bytes(marks), width)
    for bits in _strings_to_compare(members):
        if all(conditions(bits)) != (members.index(bits) is not None):
            raise _disagreement(conditions, bits)
    return members


def _strings_to_compare(members: Bitmap) -> Iterator[Bits]:
    rng, width = Random(0), members.width
    for index in rng.sample(range(len(members)), min(len(members), _COMPARED)):
        yield members[index]
        yield to_bits(to_number(members[index]) ^ 1 << rng.randrange(width), width)
    yield from (to_bits(rng.getrandbits(width), width) for _ in range(_COMPARED))


def list_codewords(encoder: Encoder) -> Table:
    """In the order of their messages."""
    k, width, cells = encoder.inputs, encoder.shape[0] * encoder.shape[1], bytearray()
    if k < _PLAIN_BITS or not encoder.trace:
        for block in _plain_blocks(encoder):
            cells += b"".join(map(bytes, map(encoder, block)))
    else:
        for outputs, lanes in _blocks(encoder.circuit):
            rows = bytearray(lanes * width)
            for position, output in enumerate(outputs):
                rows[position::width] = _byte_for_each_bit(output, lanes)
            cells += rows
    table = Table(bytes(cells), width)
    for index in Random(0).sample(range(len(table)), min(len(table), _COMPARED)):
        if tuple(encoder(to_bits(index, k))) != table[index]:
            raise _disagreement(encoder, to_bits(index, k))
    for a, b in zip(table.order, table.order[1:]):
        if table.row(a) == table.row(b):
            encoder.refuse_collision(to_bits(a, k), to_bits(b, k))
            raise _disagreement(encoder, to_bits(b, k))
    return table


def _disagreement(function: Function, bits: Bits) -> DefinitionError:
    return DefinitionError(
        f"{function.place}: the listing of {function.name} differs from the function at "
        f"{''.join(map(str, bits))}. Does it depend on more than its arguments?"
    )
