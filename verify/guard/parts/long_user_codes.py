"""Check the derived encoder and the search that serve users' codes too long to list."""

from collections.abc import Generator
from itertools import pairwise
from random import Random
from typing import Any

import numpy as np

from ....definitions import register
from ....spec import (
    construction,
    has_syndrome,
    ordered,
    prefix_weights,
    runs_at_most,
    suffix_weights,
)
from ....spec.code import AnyCode
from ....spec.names import get_spec, name_with
from ..cases.aiming import Aim, splits
from ..cases.batches import Batch, Call, readouts_of
from ..cases.case import codewords_of
from ..codecs.builtin import BuiltinCodec
from ..findings.finding import Effort, try_batch
from ..findings.mismatch import raise_for
from .user_codes import check_membership


def _checks(c: Any, t: int, modulus: int = 2) -> list[Any]:
    """As in `mirror`, a distance of t + 1 among the first half's weights corrects t ≤ 2 errors."""
    half = len(c) // 2
    digits = [[j >> l & 1 for j in range(half)] for l in range((half - 1).bit_length())]
    sides = prefix_weights(c)[:half], suffix_weights(c)[:half]
    sums = [sum(side) % modulus == modulus - 2 for side in sides]
    return sums + [has_syndrome(digits, side) for side in sides if t > 1]


def _checked(c: Any, n: int, t: int = 2, modulus: int = 2) -> list[Any]:
    return [ordered(c), _checks(c, t, modulus)]


def _reversed(c: Any, n: int, t: int = 1) -> list[Any]:
    return [ordered(c[::-1]), c[0] == 1, _checks(c, t)]


def _balanced(c: Any, n: int, t: int = 1) -> list[Any]:
    return [ordered(c), sum(c) == n // 2, _checks(c, t)]


def _short_runs(c: Any, n: int, t: int = 1) -> list[Any]:
    return [ordered(c), runs_at_most(c, 4), _checks(c, t)]


def _not_linear(c: Any, n: int, t: int = 1) -> list[Any]:
    """No encoder can be derived for this one, and only the function itself tells its members."""
    return [ordered(c), _checks(c, t), sum(a * b for a, b in pairwise(c)) <= n // 3]


_CODES = (
    (_checked, {"n": 70, "t": 2}),
    (_checked, {"n": 41, "t": 2}),
    (_checked, {"n": 41, "t": 1}),
    (_checked, {"n": 41, "t": 1, "modulus": 7}),
    (_checked, {"n": 300, "t": 1}),
    (_reversed, {"n": 40}),
    (_balanced, {"n": 40}),
    (_short_runs, {"n": 37}),
    (_not_linear, {"n": 32}),
)


def long_codes(
    rng: np.random.Generator, examples: int
) -> Generator[tuple[AnyCode, Effort], None, None]:
    with register.temporarily(), register.one_run():
        made = {function: construction(function) for function, _ in _CODES}
        for function, keys in _CODES:
            spec = get_spec(name_with(made[function], keys))
            yield spec, Effort(max(1, examples // 50), int(rng.integers(2**32)), 0)
            check_membership(spec, rng)


def check_codes_that_are_too_close(rng: np.random.Generator, examples: int) -> int:
    """Where a code does not correct its t, several codewords may fit, and the spec must agree."""
    cases = 0
    with register.temporarily(), register.one_run():
        for function, count in ((_reversed_without_checks, examples // 8 + 2), (_not_ordered, 3)):
            spec = get_spec(name_with(construction(function), {"n": 33}))
            clean = readouts_of(codewords_of(spec, 4, Random(int(rng.integers(2**62)))))
            picks, call = np.arange(count) % len(clean), Call(messages=spec.params.has_encoder)
            damaged = Aim(spec, rng).damage(clean, picks, *splits(2 * spec.t, count, rng), True)
            raise_for(try_batch(BuiltinCodec(), Batch(spec.name, damaged.readouts, call)))
            cases += count
    return cases


def _reversed_without_checks(c: Any, n: int, t: int = 2) -> list[Any]:
    return [ordered(c[::-1])]


def _not_ordered(c: Any, n: int, t: int = 1) -> list[Any]:
    """The fast search needs the order, so the codec falls back on the spec's."""
    return [c[0] == 0, sum(c) % 2 == 0]
