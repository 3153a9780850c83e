"""All that is derived from one code's traced conditions. Each part is worked out on demand."""

from contextlib import suppress
from functools import cached_property

from ...spec.components.derived import DerivedEncoder
from ...spec.errors import OutOfReachError
from ...spec.model import Bits
from ..functions import Conditions
from .constraints import Constraints
from .cosets import QUICK_ADDITIONS
from .encoder import derive_encoder
from .reading import Condition, constraints_from, read_conditions, why_left_out
from .sizes import Coset, Size, exact_size, measure


class Analysis:
    """Where something is out of reach, the error's text completes "…, because …"."""

    def __init__(self, conditions: Conditions) -> None:
        self._function = conditions
        self._exact: dict[int, int] = {}  # by the work that the count was allowed

    @cached_property
    def conditions(self) -> list[Condition]:
        if self._function.trace is None:
            raise OutOfReachError(self._function.why_untraced)
        return read_conditions(self._function.trace)

    @cached_property
    def constraints(self) -> Constraints:
        return constraints_from(self.conditions, self._function.h, self._function.n)

    @cached_property
    def encoder_or_reason(self) -> DerivedEncoder | str:
        try:
            encoder = derive_encoder(self.constraints)
        except OutOfReachError as error:
            return str(error)
        # The function has the last word, also on a code that is too long to list.
        for number in (0, encoder.size // 3, encoder.size - 1):
            assert all(self._function(encoder.unrank(number))), "the conditions were misread"
        return encoder

    def exact_size(self, most_additions: int) -> int:
        if left_out := self.constraints.left_out:
            raise OutOfReachError(why_left_out(left_out))
        if most_additions not in self._exact:
            self._exact[most_additions] = exact_size(self.constraints, most_additions).lower
        return self._exact[most_additions]

    @cached_property
    def size(self) -> Size:
        return measure(self.constraints, self._are_codewords)

    def larger_coset(self) -> Coset | None:
        """For a short code, whose own size its list gives."""
        with suppress(OutOfReachError):
            if self.constraints.checks and not self.constraints.left_out:
                return exact_size(self.constraints, QUICK_ADDITIONS).largest_coset
        return None

    def _are_codewords(self, strings: list[Bits]) -> list[bool]:
        return [*map(all, self._function.circuit.evaluate(strings))]
