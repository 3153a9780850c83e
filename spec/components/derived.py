"""The encoder of a code that is given by bounds on its weights and by linear checks.

A message numbers a path through a trellis. The path spells a string that meets the bounds however
some reserved bits are set, and those are then set so that the checks hold. docs/counting.md
describes the numbering, which is frozen.
"""

from collections.abc import Sequence
from itertools import compress

from ..errors import OutOfReachError
from ..model import Bits
from .switches import CheckSolver, Switch, Syndrome, total

# For one step of a trellis: by bit and then by state, the next state. Paths start in state 1 and
# end in any state but 0, from which no path goes on.
Successors = tuple[Sequence[int], Sequence[int]]


class DerivedEncoder:
    """Step i of the trellis reads the bit at positions[i]. Its paths leave every switch off."""

    def __init__(
        self,
        positions: Sequence[int],
        successors: Sequence[Successors],
        solver: CheckSolver,
        columns: Sequence[Syndrome],
        targets: Syndrome,
    ) -> None:
        self.positions, self.successors, self.solver = positions, successors, solver
        self.columns, self.targets = columns, targets
        # For each step and state, how many numbers go on with a 0.
        self.with_zero: list[list[int]] = []
        ways = [0, *[solver.choices] * max(map(max, successors[-1]))]
        for after_zero, after_one in reversed(successors):
            self.with_zero.append([ways[state] for state in after_zero])
            ways = [count + ways[state] for count, state in zip(self.with_zero[-1], after_one)]
        self.with_zero.reverse()
        self.size = ways[1]  # the codewords that it can give
        if not self.size:
            raise OutOfReachError(
                f"no string meets its other conditions for every setting of the "
                f"{sum(len(s.positions) for s in solver.switches)} bits that would solve its checks"
            )

    @property
    def k(self) -> int:
        return self.size.bit_length() - 1

    def needed(self, c: Sequence[int]) -> Syndrome:
        """What the switches must add to this string's syndrome."""
        moduli = self.solver.moduli
        syndrome = total(compress(self.columns, c), moduli)
        return total([self.targets, tuple(-s for s in syndrome)], moduli)

    def unrank(self, number: int) -> Bits:
        c, state = [0] * len(self.positions), 1
        for position, successors, with_zero in zip(self.positions, self.successors, self.with_zero):
            c[position] = bit = int(number >= with_zero[state])
            number, state = number - bit * with_zero[state], successors[bit][state]
        return self._switched(c, self.solver.solve(self.needed(c), choice=number))

    def rank(self, c: Bits) -> int:
        """The inverse of `unrank`. For a string that it does not give, any number."""
        switches = enumerate(self.solver.switches)
        setting = sum((c[switch.positions[0]] ^ switch.off[0]) << i for i, switch in switches)
        c, number, state = self._switched(c, setting), self.solver.choice_of(setting), 1
        for position, successors, with_zero in zip(self.positions, self.successors, self.with_zero):
            number, state = number + c[position] * with_zero[state], successors[c[position]][state]
        return number

    def _switched(self, c: Sequence[int], setting: int) -> Bits:
        on = (switch for i, switch in enumerate(self.solver.switches) if setting >> i & 1)
        inverted = {position for switch in on for position in switch.positions}
        return tuple(bit ^ (position in inverted) for position, bit in enumerate(c))


def outside_in(n: int) -> list[int]:
    """The positions 0, n − 1, 1, n − 2, …"""
    return [n - 1 - i // 2 if i % 2 else i // 2 for i in range(n)]


def ordered_trellis(n: int, switches: Sequence[Switch]) -> list[Successors]:
    """Read from the outside in, the strings that are ordered however these single bits are set.

    The worst setting has ones in the front half and zeros in the back half. A state is the height,
    suffix weight − prefix weight, under that setting.
    """
    reserved = {switch.positions[0]: switch.off[0] for switch in switches}
    heights, trellis = [0], []
    for step, position in enumerate(outside_in(n)):
        in_back, states = step % 2, dict[int, int]()
        safe = n // 2 - 1 - step // 2  # the front bits to come cannot undo this height
        successors = [0] * (1 + len(heights)), [0] * (1 + len(heights))
        for bit in (reserved[position],) if position in reserved else (0, 1):
            worst = 1 - in_back if position in reserved else bit
            rise = 0 if 2 * position + 1 == n else worst if in_back else -worst
            for state, height in enumerate(heights, 1):
                if height + rise >= 0 or not in_back:
                    after = min(height + rise, max(0, safe))
                    successors[bit][state] = states.setdefault(after, 1 + len(states))
        heights = list(states)
        trellis.append(successors)
    return trellis
