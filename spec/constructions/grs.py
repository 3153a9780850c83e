"""Construction III.1 and Lemma 5: ordered strings whose prefix weights form a GRS codeword."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, product
from random import Random

from ..code import Code
from ..components.derived import DerivedEncoder, ordered_trellis, outside_in
from ..components.sources import Source
from ..components.switches import CheckSolver, switches_from_the_middle, tabled_checks, total
from ..contract import ranked_masses, residues
from ..errors import OutOfReachError, ParameterError
from ..limits import MAX_DERIVED_ENCODER_LENGTH, MAX_GRS_ENCODER_LENGTH
from ..model import Bits, Readout, Word, differences, is_ordered, prefix_weights
from ..structure import Key, Structure, ordered_structure, sizes_to
from .prefix_sums import Elements, PrefixSumParams, prefix_sum_checks, prefix_sum_code, resolve_code


class BinarySubcode(Source[Bits]):
    """The ordered binary words of D_n.

    A short code is listed by a search, and numbered in lexicographic order. A long one has a
    derived encoder, which numbers only some of its words.
    """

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
        if not self.params.has_direct_encoder:
            raise ParameterError(f"grs can be listed only up to n = {MAX_GRS_ENCODER_LENGTH}")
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

    @cached_property
    def derived(self) -> DerivedEncoder | str:
        """The encoder of a long code, or the reason why it has none."""
        try:
            return _derive_encoder(self.params)
        except OutOfReachError as error:
            return (
                f"grs lists its codewords only up to n = {MAX_GRS_ENCODER_LENGTH}, and no encoder "
                f"can be derived for this one, because {error}. "
                f"mirror:n={self.params.n},t=… has an encoder at any length"
            )

    @property
    def encoder(self) -> DerivedEncoder:
        if isinstance(self.derived, str):
            raise ParameterError(self.derived)
        return self.derived

    @property
    def k(self) -> int:
        return super().k if self.params.has_direct_encoder else self.encoder.k

    def __iter__(self) -> Iterator[Bits]:
        return iter(self._members)

    def sample(self, rng: Random) -> Bits:
        return self.unrank(
            rng.randrange(self.size if self.params.is_counted else self.encoder.size)
        )

    def unrank(self, number: int) -> Bits:
        listed = self.params.has_direct_encoder
        return self._members[number] if listed else self.encoder.unrank(number)

    def rank(self, item: Bits) -> int:
        listed = self.params.has_direct_encoder
        return bisect_left(self._members, item) if listed else self.encoder.rank(item)


def _derive_encoder(params: "GrsParams") -> DerivedEncoder:
    """Bit i adds 1 to every prefix weight from size i on, and so adds all their columns."""
    n, moduli = params.n, [params.p] * (2 * params.t)
    if n > MAX_DERIVED_ENCODER_LENGTH:
        raise OutOfReachError(f"it is longer than {MAX_DERIVED_ENCODER_LENGTH:,}")
    tabled_checks(moduli)  # refuses a large t before any work is done
    on_weights = map(prefix_sum_checks(params, sizes_to(n)).column, reversed(range(n)))
    columns = [*accumulate(on_weights, lambda a, b: total([a, b], moduli))][::-1]
    solver = CheckSolver(switches_from_the_middle(columns, moduli, [True] * n, 1), moduli, columns)
    trellis = ordered_trellis(n, solver.switches)
    return DerivedEncoder(outside_in(n), trellis, solver, columns, total([], moduli))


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
        return cls(**resolve_code("n", n, t, p, alpha, omega))

    @property
    def has_direct_encoder(self) -> bool:
        return self.n <= MAX_GRS_ENCODER_LENGTH

    @property
    def has_encoder(self) -> bool:
        return self.has_direct_encoder or not isinstance(self.make_source().derived, str)

    def make_source(self) -> BinarySubcode:
        return _binary_subcode(self)

    def make_structure(self) -> Structure:
        checks = prefix_sum_checks(self, sizes_to(self.n))
        return ordered_structure(self.n, checks, key=Key.SYMBOLS, reduction=("lemma-5-reduction",))
