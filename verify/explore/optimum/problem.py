"""The record of what `optimum` is asked: the shape of a word, the errors and their model."""

from typing import NamedTuple


class Problem(NamedTuple):
    """Codes whose words are h strings of length n, and that correct t errors of a model."""

    n: int
    t: int
    h: int = 1
    model: str = "size"

    @property
    def reach(self) -> int:
        """Words that differ in more sizes than this, or in more compositions, never conflict."""
        return self.t if self.model == "deletion" else 2 * self.t

    @property
    def size_errors(self) -> int:
        """A code for this many errors of the paper's model is a code for this problem too."""
        return self.steps if self.weights_apart else (self.reach + 1) // 2

    def serves(self, other: "Problem") -> bool:
        """Whether a code of the paper's model for this problem, made longer, solves the other."""
        return self.h == other.h and self.n <= other.n and self.t >= other.size_errors

    @property
    def weights_apart(self) -> bool:
        """Whether words of different weight never conflict, by the claim mirror-distance."""
        return self.h == 1 and self.reach <= self.n // 2

    @property
    def steps(self) -> int:
        """Two strings of equal weight conflict if this many steps turn one into the other.

        In the paper's model, a step changes the masses at one size j ≤ n/2 and at n − j. In the
        finer models, it swaps two adjacent bits, which changes one mass at each of those sizes.
        """
        return self.reach // 2
