"""The size of a code, from its constraints: exact if possible, and else bounds and an estimate."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from math import prod
from operator import add
from random import Random
from typing import NamedTuple

from ...spec.errors import OutOfReachError
from ...spec.model import Bits
from .constraints import Bound, Check, Constraints, IndependentChecks, independent_checks
from .cosets import MAX_ADDITIONS, QUICK_ADDITIONS, additions_for, count_cosets
from .encoder import encoder_of_constraints
from .reading import why_left_out
from .trellis import Trellis, build_trellis

Members = Callable[[list[Bits]], list[bool]]  # which of these strings are codewords

_ADDITIONS_A_STATE = 512  # building a state of the trellis takes about as long as these
_BEAM_STATES = 2**21
_SAMPLE = 2048


class Change(NamedTuple):
    """An amount to add to the right side of a check."""

    condition: int
    check: int | None  # its number within the condition, if that holds several
    add: int


class Coset(NamedTuple):
    size: int
    changes: tuple[Change, ...]  # that turn the code into it


class Size(NamedTuple):
    """The code has from `lower` to `upper` words. Both are proven; `estimate` is not."""

    lower: int
    upper: int
    estimate: int | None = None
    why_inexact: str = ""
    largest_coset: Coset | None = None  # only if it is known to be larger than the code

    @property
    def exact(self) -> int | None:
        return self.lower if self.lower == self.upper else None


def exact_size(given: Constraints, most_additions: int = MAX_ADDITIONS) -> Size:
    """The words that meet the constraints. Raises `OutOfReachError` if that takes more work."""
    independent = independent_checks(given)
    checks = independent.checks
    sizes = _cosets(given, checks, most_additions)
    size = 0 if any(independent.offsets) else sizes[_number_of(checks)]
    best = max(range(len(sizes)), key=sizes.__getitem__)
    larger = Coset(sizes[best], _changes(given, independent, best)) if sizes[best] > size else None
    return Size(size, size, largest_coset=larger)


def measure(given: Constraints, members: Members | None = None) -> Size:
    """All that can be said of the code's size. `members` tests the conditions that are left out."""
    try:
        size = exact_size(given)
    except OutOfReachError as error:
        size = _bounded_size(given, str(error))
    if not given.left_out or not size.upper:
        return Size(0, 0) if given.left_out else size
    why = why_left_out(given.left_out)
    found, share = _sample(given, members) if members else (0, 0)
    estimate = (size.estimate or size.lower) * share // _SAMPLE
    return Size(found, size.upper, max(found, estimate) or None, why)


def _cosets(given: Constraints, checks: Sequence[Check], most_additions: int) -> list[int]:
    syndromes, trellises, work = prod(check.modulus for check in checks), [], 0
    for trellis in _trellises(given, most_additions // _ADDITIONS_A_STATE):
        trellises.append(trellis)
        work += additions_for(trellis, syndromes, most_additions - work)
    sizes = [0] * syndromes
    for trellis in trellises:
        sizes = [*map(add, sizes, count_cosets(trellis, checks))]
    return sizes


def _trellises(given: Constraints, most_states: int) -> Iterator[Trellis]:
    """One trellis, or if that is too large, one for each weight.

    Once the weight is known, a bound on a long prefix is a bound on a short suffix.
    """
    (lightest, heaviest), free = given.weight_range, given.free
    try:
        yield build_trellis(given, most_states=most_states)
    except OutOfReachError:
        long = (free.sum() > 1 + (b.coefficients == 1).sum() > given.n // 2 for b in given.bounds)
        if lightest == heaviest or not any(long):
            raise
        most_states *= 2
        for weight in range(lightest, heaviest + 1):
            one_weight = given.with_bounds([Bound(free, weight, weight)])
            yield (trellis := build_trellis(one_weight, most_states=most_states))
            most_states -= trellis.states_built + 128 * len(free)  # a step has a cost of its own


def _number_of(checks: Sequence[Check]) -> int:
    """The number of the syndrome that the checks ask for."""
    number = 0
    for check in reversed(checks):
        number = number * check.modulus + check.target
    return number


def _changes(
    given: Constraints, independent: IndependentChecks, syndrome: int
) -> tuple[Change, ...]:
    excess = []
    for check in independent.checks:
        syndrome, digit = divmod(syndrome, check.modulus)
        excess.append(digit - check.target)
    changes = []
    for check, combination, offset in zip(given.checks, *independent[1:]):
        amount = offset + sum(factor * excess[i] for i, factor in combination.items())
        changes.append(Change(*check.origin, amount % check.modulus))
    return tuple(change for change in changes if change.add)


def _bounded_size(given: Constraints, why: str) -> Size:
    """The words that an encoder gives are a lower bound, and so are those of a narrowed trellis."""
    checks, _, offsets = independent_checks(given)
    if any(offsets):
        return Size(0, 0)
    lower, upper, without_checks = 0, 2 ** int(given.free.sum()), 0
    try:
        upper = without_checks = _cosets(given, (), MAX_ADDITIONS)[0]
    except OutOfReachError:
        with suppress(OutOfReachError):
            on_parts = tuple(b for b in given.bounds if (b.coefficients != given.free).any())
            if len(on_parts) < len(given.bounds):  # without the weight, the trellis may be small
                upper = _cosets(replace(given, bounds=on_parts), (), QUICK_ADDITIONS)[0]
        with suppress(OutOfReachError):
            narrowed = build_trellis(given, widest=_BEAM_STATES // len(given.fixed))
            without_checks = count_cosets(narrowed, ())[0]
            lower = count_cosets(narrowed, checks)[_number_of(checks)]
    if not lower:
        with suppress(OutOfReachError):
            lower = encoder_of_constraints(given).size
    estimate = max(lower, without_checks // prod(check.modulus for check in checks))
    return Size(lower, upper, estimate or None, why)


def _sample(given: Constraints, members: Members) -> tuple[int, int]:
    """Of some words that meet the constraints: the distinct codewords, and all codewords."""
    try:
        encoder, rng = encoder_of_constraints(given), Random(0)
    except OutOfReachError:
        return 0, 0
    words = [encoder.unrank(rng.randrange(encoder.size)) for _ in range(_SAMPLE)]
    codewords = [word for word, is_member in zip(words, members(words)) if is_member]
    return len(set(codewords)), len(codewords)
