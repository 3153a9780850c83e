"""Reserve some bits of a string, and set them so that linear checks hold whatever the rest is.

A switch is one bit, or two, that may be inverted. Turning it on adds its effect to the syndrome.
A setting of several switches is a number whose bit i says whether switch i is on. Every choice
and every constant here is part of the frozen mapping from messages to codewords.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, islice
from math import prod
from operator import mul
from struct import unpack
from typing import NamedTuple

from ..errors import OutOfReachError
from ..model import Bits

Syndrome = tuple[int, ...]

_LARGEST_TABLE = 2**25  # syndromes
_LARGEST_COUNTED_TABLE = 2**18
_COUNT_BITS = 32
_TRIED_SWITCHES = 24
_LARGEST_BLOCK = 36  # switches; each half of a block is listed
_MOST_KEPT_SYNDROMES, _LARGEST_LATER_MODULUS = 2**34, 2**12


class Switch(NamedTuple):
    positions: tuple[int, ...]
    off: Bits  # the bits there while it is off
    effect: Syndrome


def total(effects: Iterable[Syndrome], moduli: Sequence[int]) -> Syndrome:
    return tuple(sum(row) % m for m, *row in zip(moduli, *effects))


def switches_from_the_middle(
    columns: Sequence[Syndrome], moduli: Sequence[int], free: Sequence[bool], width: int
) -> list[Switch]:
    """Every run of `width` free bits, the innermost first. While off, it reads 0101…"""
    n, found = len(columns), []
    for start in sorted(range(n - width + 1), key=lambda i: (abs(2 * i + width - n), -i)):
        if all(free[start : start + width]):
            at = tuple(range(start, start + width))
            changes = (tuple(-e if i % 2 else e for e in columns[i]) for i in at)
            found.append(Switch(at, tuple(i % 2 for i in at), total(changes, moduli)))
    return found


class SyndromeTable:
    """A cell of `width` bits for each syndrome, all in one integer, which adds them at once."""

    def __init__(self, moduli: Sequence[int], width: int) -> None:
        self.moduli, self.width = moduli, width
        self.strides = [*accumulate(moduli, mul, initial=1)]
        self.bits = width * self.strides[-1]
        self._starts = [self._every(width * stride) for stride in self.strides[1:]]

    def _every(self, period: int) -> int:
        """The number with a 1 at every multiple of the period."""
        marks = 1
        while period < self.bits:
            marks, period = marks | marks << period, 2 * period
        return marks & (1 << self.bits) - 1

    def moved(self, cells: int, effect: Syndrome) -> int:
        """Each cell moves from its syndrome s to s + effect."""
        for m, stride, starts, e in zip(self.moduli, self.strides, self._starts, effect):
            up, down = self.width * stride * e, self.width * stride * (m - e)
            staying = cells & (starts << down) - starts
            cells = staying << up | (cells ^ staying) >> down
        return cells

    def stored(self, cells: int) -> bytes:
        return cells.to_bytes(-(-self.bits // 8), "little")

    def least(self, cells: int) -> int:
        """The least count that is not 0, in a table of counts."""
        return min(filter(None, unpack(f"<{self.strides[-1]}I", self.stored(cells))))

    def cell(self, stored: bytes, syndrome: Syndrome) -> int:
        byte, bit = divmod(self.width * sum(map(mul, self.strides, syndrome)), 8)
        return int.from_bytes(stored[byte : byte + 4], "little") >> bit & (1 << self.width) - 1


class CheckSolver:
    """Switches that reach every syndrome which the free bits can give, in `choices` ways each.

    The first checks are solved together, by a table. Each later check has a correction: for each
    residue, switches to invert that add the residue to it and nothing to the checks before.
    """

    def __init__(
        self, candidates: Sequence[Switch], moduli: Sequence[int], columns: Sequence[Syndrome]
    ) -> None:
        self.moduli, self._candidates = moduli, candidates
        self.switches: list[Switch] = []
        self._reserved: set[int] = set()
        binary = all(m == 2 for m in moduli)
        rows = 0 if binary else tabled_checks(moduli)
        later = range(rows, len(moduli))
        blocks = 0 if binary else sum(map(self._block_size, later))
        if later and prod(moduli[:rows]).bit_length() - 1 + blocks > len(candidates):
            raise _too_few_switches()
        reached = self._take_for_table(SyndromeTable(moduli[:rows], 1), columns)
        self._tabulate(moduli[:rows], reached)
        self.corrections = self._by_elimination() if binary else [*map(self._by_blocks, later)]

    def _unused(self) -> Iterator[Switch]:
        return (each for each in self._candidates if self._reserved.isdisjoint(each.positions))

    def _take(self, switch: Switch) -> Switch:
        self.switches.append(switch)
        self._reserved.update(switch.positions)
        return switch

    def _take_for_table(self, table: SyndromeTable, columns: Sequence[Syndrome]) -> int:
        """Take each switch that reaches nearly as many new syndromes as a random effect would.

        If that is not enough, ask for less. Returns the number of syndromes that are reached.
        """
        wanted = reached = 1
        for column in columns:
            while (
                wanted.bit_count() < table.bits and (more := table.moved(wanted, column)) & ~wanted
            ):
                wanted, column = wanted | more, total([column, column], table.moduli)
        size = wanted.bit_count()
        for eighths in (7, 4, 0):
            for switch in self._unused():
                if reached == wanted:
                    return size
                old, new = reached.bit_count(), table.moved(reached, switch.effect) & ~reached
                if 8 * size * new.bit_count() > eighths * old * (size - old):
                    reached |= new
                    self._take(switch)
        if reached != wanted:
            raise _too_few_switches()
        return size

    def _tabulate(self, moduli: Sequence[int], reached: int) -> None:
        """levels[i] holds, for each syndrome, how many settings of the first i switches give it.

        A large table holds only whether there is one.
        """
        counted = 0 < len(self.switches) < _COUNT_BITS and prod(moduli) <= _LARGEST_COUNTED_TABLE
        self.table, cells = SyndromeTable(moduli, _COUNT_BITS if counted else 1), 1
        self.levels: list[bytes] = []
        for switch in self.switches:
            cells = self._add_level(cells, switch)
        # More switches even out the counts, so that a larger share of the settings is used. But
        # each takes a bit from the rest of the string, which a short one cannot spare.
        most = min(_COUNT_BITS - 1, len(self._candidates) // 4) if counted else 0
        self.choices = self.table.least(cells) if counted else 1
        while len(self.switches) < most and 2 * self.choices * reached < 2 ** len(self.switches):
            inner = [*self._unused()][: len(self._candidates) // 2]
            tried = inner[:: 1 + len(inner) // _TRIED_SWITCHES]
            least = [self.table.least(cells + self.table.moved(cells, s.effect)) for s in tried]
            self.choices = max(least)
            cells = self._add_level(cells, self._take(tried[least.index(self.choices)]))
        self._last_level = self.table.stored(cells)

    def _add_level(self, cells: int, switch: Switch) -> int:
        self.levels.append(self.table.stored(cells))
        moved = self.table.moved(cells, switch.effect)
        return cells + moved if self.table.width > 1 else cells | moved

    def _by_elimination(self) -> list[list[int]]:
        """Modulo 2, take each switch whose effect is no sum of those taken before."""
        pivots: dict[int, tuple[int, int]] = {}  # by the first check it changes: effect, setting
        for switch in self._unused():
            effect, setting = sum(e << l for l, e in enumerate(switch.effect)), 0
            while pivot := pivots.get(effect & -effect):
                effect, setting = effect ^ pivot[0], setting ^ pivot[1]
            if effect:
                pivots[effect & -effect] = effect, setting | 1 << len(self.switches)
                self._take(switch)
        if len(pivots) < len(self.moduli):
            raise _too_few_switches()
        return [[0, pivots[1 << l][1]] for l in range(len(self.moduli))]

    def _block_size(self, row: int) -> int:
        return min(_LARGEST_BLOCK, prod(self.moduli[: row + 1]).bit_length() + 3)

    def _by_blocks(self, row: int) -> list[int]:
        """Add blocks of fresh switches, until their settings together give every residue."""
        modulus, reached = self.moduli[row], {0: 0}
        size = self._block_size(row)
        while len(reached) < modulus:
            first = len(self.switches)
            block = [self._take(switch).effect for switch in islice(self._unused(), size)]
            if len(block) < size:
                raise _too_few_switches()
            before = [*reached.items()]
            for residue, setting in _settings_that_keep(block, self.moduli[: row + 1]).items():
                for other, earlier in before if len(reached) < modulus else ():
                    reached.setdefault((residue + other) % modulus, earlier | setting << first)
        return [reached[residue] for residue in range(modulus)]

    def effect_of(self, setting: int) -> Syndrome:
        return total(
            (s.effect for i, s in enumerate(self.switches) if setting >> i & 1), self.moduli
        )

    def reaches(self, needed: Syndrome) -> bool:
        return self.table.cell(self._last_level, needed[: len(self.table.moduli)]) > 0

    def solve(self, needed: Syndrome, choice: int) -> int:
        """The setting that adds `needed`. The table's settings are numbered in ascending order."""
        setting, left = 0, needed[: len(self.table.moduli)]
        for i in reversed(range(len(self.levels))):
            if choice >= (while_off := self.table.cell(self.levels[i], left)):
                setting, choice = setting | 1 << i, choice - while_off
                left = total([left, tuple(-e for e in self.switches[i].effect)], self.table.moduli)
        for row, correction in enumerate(self.corrections, len(self.table.moduli)):
            setting ^= correction[(needed[row] - self.effect_of(setting)[row]) % self.moduli[row]]
        return setting

    def choice_of(self, setting: int) -> int:
        """The inverse of `solve`."""
        choice, so_far = 0, total([], self.table.moduli)
        for i, level in enumerate(self.levels):
            if setting >> i & 1:
                so_far = total([so_far, self.switches[i].effect], self.table.moduli)
                choice += self.table.cell(level, so_far)
        return choice


def tabled_checks(moduli: Sequence[int]) -> int:
    """How many checks the table takes. Raises `OutOfReachError` if the rest cannot be corrected."""
    rows, syndromes = 0, 1
    for modulus in moduli:
        if syndromes * modulus <= _LARGEST_TABLE:
            rows += 1
        elif syndromes > _MOST_KEPT_SYNDROMES or modulus > _LARGEST_LATER_MODULUS:
            raise OutOfReachError(
                "its checks are not all binary, and have too many syndromes to solve"
            )
        syndromes *= modulus
    return rows


def _settings_that_keep(effects: Sequence[Syndrome], moduli: Sequence[int]) -> dict[int, int]:
    """Settings that change only the last check, by what they add to it. The two halves meet."""

    def sums(half: Sequence[Syndrome], sign: int) -> Iterator[tuple[int, ...]]:
        rows = [[0] for _ in moduli]
        for effect in half:
            for row, e, m in zip(rows, effect, moduli):
                row += [(value + sign * e) % m for value in row]
        return zip(*rows)

    half, cancelled, found = len(effects) // 2, {}, {}
    for low, values in enumerate(sums(effects[:half], -1)):
        cancelled.setdefault(values[:-1], (low, values[-1]))
    for high, values in enumerate(sums(effects[half:], 1)):
        if match := cancelled.get(values[:-1]):
            found.setdefault((values[-1] - match[1]) % moduli[-1], match[0] | high << half)
    return found


def _too_few_switches() -> OutOfReachError:
    return OutOfReachError("it has too few free bits to reach every syndrome of its checks")
