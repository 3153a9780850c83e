"""Construction III.1 and Lemma 5: ordered strings whose prefix weights form a GRS codeword."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from random import Random

from ..code import Code, require
from ..components.sources import Source
from ..contract import ranked_masses, residues
from ..errors import ParameterError
from ..limits import MAX_GRS_ENCODER_LENGTH
from ..model import Bits, Readout, Word, differences, is_ordered, prefix_weights
from ..structure import Key, Structure, ordered_structure, sizes_to
from .prefix_sums import (
    Elements,
    PrefixSumParams,
    prefix_sum_checks,
    prefix_sum_code,
    resolve_multipliers,
    resolve_points,
    resolve_prime,
)


class BinarySubcode(Source[Bits]):
    """The ordered binary words of D_n in lexicographic order. Only a search can list them."""

    def __init__(self, params: "GrsParams") -> None:
        self.params, self._grs = params, prefix_sum_code(params)

    def __contains__(self, item: Bits) -> bool:
        """The parity checks, in the form Σ_i ω_i α_i^l s_i = 0."""
        return is_ordered(item) and not any(self._syndrome(item))

    def _syndrome(self, c: Bits) -> tuple[int, ...]:
        return self._grs.syndrome(prefix_weights(c))

    @cached_property
    def _members(self) -> list[Bits]:
        """The checks are linear in c, so halves whose syndromes cancel are joined."""
        n, p = self.params.n, self.params.p
        if not self.params.has_encoder:
            raise ParameterError(
                f"grs lists its codewords by search, so it has messages only up to "
                f"n = {MAX_GRS_ENCODER_LENGTH}; mirror:n={n},t=… has an encoder at any length"
            )
        front, back = n // 2, n - n // 2
        tails = defaultdict(list)
        for tail in product((0, 1), repeat=back):
            tails[tuple(-s % p for s in self._syndrome((0,) * front + tail))].append(tail)
        return [
            head + tail
            for head in product((0, 1), repeat=front)
            for tail in tails[self._syndrome(head + (0,) * back)]
            if is_ordered(head + tail)
        ]

    @property
    def size(self) -> int:
        return len(self._members)

    def __iter__(self) -> Iterator[Bits]:
        return iter(self._members)

    def sample(self, rng: Random) -> Bits:
        return rng.choice(self._members)

    def unrank(self, number: int) -> Bits:
        return self._members[number]

    def rank(self, item: Bits) -> int:
        return bisect_left(self._members, item)


_binary_subcode = lru_cache(maxsize=16)(BinarySubcode)


class GrsCode(Code["GrsParams", Bits]):
    def __init__(self, params: "GrsParams") -> None:
        super().__init__(params)
        self.grs = prefix_sum_code(params)

    def codeword(self, x: Bits) -> Word:
        return (x,)

    def origin_of(self, word: Word) -> Bits:
        return word[0]

    def component_word(self, Y: Readout) -> list[int | None]:
        """y = (b_j), the lesser mass of each size."""
        return residues(ranked_masses(Y, 1, 0), self.params.p)

    def reconstruct(self, Y: Readout) -> Bits | None:
        """Lemma 5: decode y to x = (s_j), then c_j = s_j − s_{j−1}."""
        x = self.grs.decode(self.component_word(Y))
        return None if x is None else binary_differences(x, self.params.p)


def binary_differences(x: tuple[int, ...], p: int) -> Bits | None:
    """The string whose prefix weights are x modulo p, if it is binary."""
    c = differences(x, p)
    return c if max(c) <= 1 else None


@dataclass(frozen=True, kw_only=True)
class GrsParams(PrefixSumParams):
    family = "grs"
    origin = "Construction III.1"
    example = "grs:n=16,t=1"

    @classmethod
    def resolve(
        cls,
        n: int,
        t: int,
        p: int | None = None,
        alpha: Elements | None = None,
        omega: Elements | None = None,
    ) -> "GrsParams":
        p = resolve_prime("n", n, p)
        require(2 <= 2 * t < n, "1 ≤ t < n/2")
        alpha, omega = resolve_points(n, p, alpha), resolve_multipliers(n, p, omega)
        return cls(n=n, t=t, p=p, alpha=alpha, omega=omega)

    @property
    def has_encoder(self) -> bool:
        return self.n <= MAX_GRS_ENCODER_LENGTH

    def make_source(self) -> BinarySubcode:
        return _binary_subcode(self)

    def make_structure(self) -> Structure:
        checks = prefix_sum_checks(self, sizes_to(self.n))
        return ordered_structure(self.n, checks, key=Key.SYMBOLS, reduction=("lemma-5-reduction",))
