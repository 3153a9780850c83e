"""The parts of impl/ that no code name reaches. To check one more, write a file and add a row."""

from collections.abc import Callable, Generator
from dataclasses import dataclass

import numpy as np

from ....spec.code import AnyCode
from ..findings.finding import Effort
from . import (
    components,
    functions,
    long_user_codes,
    nearest,
    nearest_extremes,
    packing,
    rates,
    user_codes,
)

Codes = Generator[tuple[AnyCode, Effort], None, None]


def _no_codes(rng: np.random.Generator, examples: int) -> Codes:
    yield from ()


@dataclass(frozen=True)
class Part:
    """`check(rng, examples)` returns its number of cases, or raises. It draws only from `rng`."""

    name: str
    scope: str
    check: Callable[[np.random.Generator, int], int]
    codes: Callable[[np.random.Generator, int], Codes] = _no_codes  # these get the checks of a code


_ROWS = (
    Part("compose", "1 to 64 strings, masses past 2¹⁶, any layout", functions.check_compose),
    Part("compositions", "`masses_of` and `compositions_of`", functions.check_compositions),
    Part("arguments", "wrong shapes, types and values are refused", functions.check_arguments),
    Part("threads", "no more threads than were asked for", functions.check_threads),
    Part("corrupt", "each kind of error does what its name says", functions.check_corrupt),
    Part("bch", "degrees 2 to 12, symbols from any subfield, any first root", components.check_bch),
    Part("bch-large", "degrees 13 to 20, with 20 errors", components.check_long_fields),
    Part(
        "reed-solomon", "primes up to 2³¹ − 1, any points, a given syndrome", components.check_grs
    ),
    Part(
        "concatenated",
        "every split of the radius, scattered and in bursts",
        components.check_concatenated,
    ),
    Part(
        "ballots", "numbering walks, and telling them from walks that dip", components.check_ballots
    ),
    Part(
        "strips", "numbering walks, and telling them from walks that stray", components.check_strips
    ),
    Part(
        "component-siblings",
        "components that differ in one parameter, used in turn",
        components.check_siblings,
    ),
    Part("packing", "the stream's layout; lost, wrong and spare blocks", packing.check_packing),
    Part(
        "defined",
        "constructions, encoders and codebooks of users",
        user_codes.check_defined,
        user_codes.codes_of_users,
    ),
    Part(
        "defined-long",
        "users' codes too long to list: the derived encoder, and the search that decodes",
        long_user_codes.check_codes_that_are_too_close,
        long_user_codes.long_codes,
    ),
    Part(
        "rates", "loss, spurious and misread masses: their kinds and their rates", rates.check_rates
    ),
    Part(
        "rates-together",
        "all combinations of the rates, and counted errors: each draw is independent",
        rates.check_independence,
    ),
    Part(
        "nearest-listed",
        "small codes of every family, from clean readouts to junk",
        nearest.check_listed,
    ),
    Part(
        "nearest-exhaustive",
        "every readout of up to two masses a size at n = 4, and every loss from a word at n = 8",
        nearest.check_exhaustively,
    ),
    Part(
        "nearest-checks", "the search, on random checks modulo any number", nearest.check_structures
    ),
    Part(
        "nearest-filter", "the search tests only strings that pass the checks", nearest.check_filter
    ),
    Part(
        "nearest-long",
        "long words: nothing farther than the sent word is returned",
        nearest.check_long,
    ),
    Part(
        "nearest-ties",
        "readouts between the closest pairs of codewords",
        nearest_extremes.check_ties,
    ),
    Part(
        "nearest-extremes",
        "crowded sizes, invalid masses and every option",
        nearest_extremes.check_extremes,
    ),
    Part(
        "nearest-very-long",
        "up to 70,001 bits, with masses and errors past 2¹⁶",
        nearest_extremes.check_very_long,
    ),
)
PARTS = {part.name: part for part in _ROWS}
