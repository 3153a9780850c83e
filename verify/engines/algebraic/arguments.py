"""Derives lower bounds on the distance from a code's structure. docs/algebraic.md says why.

An argument splits all pairs of codewords into cases. Each case has a bound by theorem, and may
have a problem whose exhaustive search gives another.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from ....spec.code import AnyCode
from ....spec.components.bch import BchParams
from ....spec.structure import BinaryChecks, Checks, Equations, Key, Reads, sizes_to
from ..codewords.check_matrices import bit_columns, indices, matrix_of, usable
from ..validation.structure import has_matrix
from .compositions import CompositionProblem, crossing_heights, exact_below
from .problems import NOWHERE, Problem, in_words
from .theorems import component_of

UNBOUNDED = 2**62
_MOST_PATH_ENTRIES = 2**23


@dataclass
class Case:
    theorem: int  # no pair of this case is closer
    claims: tuple[str, ...]  # that `theorem` rests on
    make_problem: Callable[[], Problem | None] = field(repr=False)
    checks: Checks | None = None  # whose symbols are the problem's places; else those are sizes

    @cached_property
    def problem(self) -> Problem | None:
        return self.make_problem()


@dataclass(frozen=True)
class Argument:
    cases: list[Case]
    claims: tuple[str, ...]
    most: int = UNBOUNDED  # the bound for the pairs that no case covers


def arguments(code: AnyCode) -> list[Argument]:
    structure, found = code.structure, []
    blocks = [checks for checks in structure.checks if usable(checks)]
    checks_identify_word = structure.key is not Key.UNKNOWN and blocks == list(structure.checks)
    if code.h == 1 and (
        structure.has_order or checks_identify_word
    ):  # unequal weights are far apart
        cases = (
            _path_cases(code, blocks, checks_identify_word)
            if structure.has_order
            else _cases(code, True)
        )
        found.append(Argument(cases, (*structure.rests_on, "mirror-distance"), code.n // 2 + 1))
    elif code.h == 1:  # it proves nothing, but its differences may lead to close pairs
        found.append(Argument(_path_cases(code, blocks, False), (), most=0))
    if checks_identify_word and structure.key is Key.SYMBOLS:
        found.append(Argument(_cases(code, False), structure.rests_on))
    if structure.readable:
        found.append(Argument([Case(1, (), lambda: None)], structure.rests_on))
    return found


def composition_arguments(code: AnyCode) -> list[Argument]:
    """Bounds on δ, the number of compositions that one word has and the other lacks.

    Every bad size holds such a composition, so the bounds of `arguments` hold for δ too. These
    are sharper, and need ordered strings. The first one uses the code's least heights.
    """
    structure, n, found = code.structure, code.n, []
    if code.h != 1 or not structure.has_order:
        return []
    by_sizes = arguments(code)[0]
    anywhere = np.zeros(n // 2, np.int64)
    stated = np.array(structure.least_heights or anywhere, np.int64)
    for least in (stated, anywhere) if stated.max(initial=0) > 1 else (anywhere,):
        heights = crossing_heights(n, least)
        cases = [_counting_compositions(case, heights) for case in by_sizes.cases]
        most = by_sizes.most
        if least.any() and any(case.problem and case.problem.binary for case in cases):
            most = min(most, exact_below(heights[heights <= n]) or most)
        found.append(Argument(cases, (*by_sizes.claims, "composition-count"), most))
    return found


def _counting_compositions(case: Case, heights: Any) -> Case:
    def make_problem() -> Problem | None:
        on_prefix_weights = case.checks is None and case.problem
        return (
            CompositionProblem.of(on_prefix_weights, heights) if on_prefix_weights else case.problem
        )

    even = case.theorem + case.theorem % 2  # as δ is between strings of equal weight
    return Case(even, case.claims, make_problem, case.checks)


def _cases(code: AnyCode, mirrored: bool) -> list[Case]:
    """One case for each block of checks in whose symbols two codewords can differ.

    Blocks that are alike share a case.

    A block with stored targets counts only where the others agree, and the targets with them.
    """
    blocks = code.structure.checks
    assert all(_is_read(run, blocks) for checks in blocks for run in checks.stored)
    return [_case(code, checks, mirrored) for checks in {_shape(c): c for c in blocks}.values()]


def _is_read(stored: Any, blocks: tuple[Checks, ...]) -> bool:
    runs = (run for c in blocks if c.modulus == 2 and not c.stored for run in c.reads)
    return any(
        (run.side, run.bits) == (stored.side, stored.bits)
        and all(size in run.sizes for size in stored.sizes)
        for run in runs
    )


def _shape(checks: Checks) -> Any:
    if not isinstance(checks, BinaryChecks):
        return id(checks)
    return checks.component, tuple((run.sizes, run.bits) for run in checks.reads)


def _case(code: AnyCode, checks: Checks, mirrored: bool) -> Case:
    bound, claims = _by_theorem(code, checks, mirrored)
    return Case(bound, claims, partial(_symbol_problem, code, checks, mirrored), checks)


def _path_cases(code: AnyCode, blocks: list[Checks], checks_identify_word: bool) -> list[Case]:
    """The cases for ordered strings, in which a difference is that of the prefix weights."""
    stored = [checks for checks in blocks if checks.stored]
    if checks_identify_word and stored:
        others = [checks for checks in blocks if not checks.stored]
        cases = [_case(code, checks, True) for checks in others]
        return [*cases, _path_case(code, stored, checks_identify_word, others)]
    return [
        _path_case(
            code, [checks for checks in blocks if not checks.stored], checks_identify_word, []
        )
    ]


def _path_case(
    code: AnyCode, blocks: list[Checks], checks_identify_word: bool, equal: list[Checks]
) -> Case:
    bounds = [_by_theorem(code, checks, True) for checks in blocks] if checks_identify_word else []
    claims = tuple(claim for _, used in bounds for claim in used)
    least = min((bound for bound, _ in bounds), default=0)
    return Case(least, claims, partial(_path_problem, code, blocks, equal))


def _sizes_read(checks: Checks) -> Any:
    """For each symbol, the two sizes that give it. They are the same for a weight."""
    sizes = [(indices(run.sizes) + 1, run.bits) for run in checks.reads]
    return np.vstack([np.column_stack([np.maximum(j - bits, 1), j]) for j, bits in sizes])


def _are_ranked(code: AnyCode, sizes: Any) -> Any:
    ranked = np.zeros(code.n + 1, bool)
    ranked[indices(code.structure.ranked) + 1] = True
    return ranked[sizes].all(axis=1)


def _by_theorem(code: AnyCode, checks: Checks, mirrored: bool) -> tuple[int, tuple[str, ...]]:
    """The fewest bad sizes that can change as many symbols as the component's distance."""
    if (component := component_of(checks)) is None or not component.length:
        return 0, ()
    sizes, n = _sizes_read(checks), code.n
    claims = (*code.structure.reduction, *component.claims)
    if mirrored and _divides_by_one_plus_z(code, checks):
        sizes, claims = sizes[:, [1, 1]], (*claims, "theorem-9-bch")
    seen = _are_ranked(code, sizes)
    symbols = np.arange(len(sizes)) % component.length
    needed = component.distance() - len(np.unique(symbols[~seen]))
    cells = np.minimum(sizes, n - sizes) if mirrored else sizes
    pairs = np.unique((cells * component.length + symbols[:, None])[seen]) // component.length
    reach = np.bincount(pairs, minlength=n + 1)  # the symbols that each cell can change
    if not mirrored:
        return _fewest(reach, needed), claims
    reach[0] = 0  # the weights are equal
    each, middle = _least_stretch(code, np.flatnonzero(reach)), 0
    if n % 2 == 0:
        middle, reach[n // 2] = reach[n // 2], 0
    bounds = [2 * each * _fewest(reach, needed)]
    if middle:
        bounds.append(2 * each * (_fewest(reach, needed - middle) + 1) - 1)
    return min(UNBOUNDED, *bounds), claims


def _fewest(reach: Any, needed: int) -> int:
    totals = np.append(0, np.sort(reach)[::-1].cumsum())
    return int(np.searchsorted(totals, needed)) if totals[-1] >= needed else UNBOUNDED


def _divides_by_one_plus_z(code: AnyCode, checks: Checks) -> bool:
    """Whether the differences of the prefix parities are themselves a word of the component.

    They are that of the bits over 1 + z, if the component reads the string to its end, the bits
    before are fixed, the weights are equal, and 1 is no root.
    """
    if not isinstance(checks, BinaryChecks) or not isinstance(checks.component, BchParams):
        return False
    bch, before = checks.component, code.n - checks.length
    return (
        checks.reads == (Reads(0, sizes_to(code.n, after=before), bits=True),)
        and next(_settled(code, [])) >= before
        and bch.first_root >= 1
        and bch.first_root + bch.distance <= 2**bch.m
    )


def _fixed_bits(code: AnyCode) -> Any:
    """Along one string: 0 or 1 where every codeword has that bit, and else −1."""
    bits = np.full(code.n, -1, np.int8)
    for side, positions, bit in code.structure.fixed:
        bits[:: -1 if side else 1][indices(positions)] = bit
    return bits


def _least_stretch(code: AnyCode, cells: Any) -> int:
    """How many sizes up to n/2 are surely bad with any of these cells, and with no other.

    Take L steps before a bad size that add 0 to the prefix and 1 to the suffix in every codeword.
    Of those L + 1 sizes, the two words can have the same masses at one at most.
    """
    bits, steps = _fixed_bits(code), np.arange(1, code.n + 1)
    latest_free = np.maximum.accumulate(np.where((bits == 0) & (bits[::-1] == 1), 0, steps))
    lengths = np.minimum(cells - latest_free[cells - 1], np.diff(cells, prepend=0) - 1)
    return max(1, int(lengths.min())) if len(cells) else 1


def _path_problem(code: AnyCode, blocks: list[Checks], equal: list[Checks]) -> Problem | None:
    """Place j is the difference of the prefix weights at size j. The `equal` blocks agree."""
    n = code.n
    blocks = [checks for checks in blocks if has_matrix(checks) and not _on_weight_alone(checks)]
    moduli = np.repeat([c.modulus for c in blocks], [c.count for c in blocks]).astype(np.int64)
    if n * max(1, len(moduli)) > _MOST_PATH_ENTRIES:
        return None
    parts = [bit_columns(checks, matrix_of(checks), 1, n)[0] for checks in blocks]
    bits = np.hstack([np.zeros((n, 0), np.int64), *parts])
    columns = np.vstack([0 * bits[:1], (bits[:-1] - bits[1:]) % moduli])  # by place
    cells = np.arange(1, n // 2 + 1)
    places = np.column_stack([cells, n - cells])
    front, back = _settled(code, equal)
    free = (places > front) & (places < n - back)
    free[:, 1] &= places[:, 0] != places[:, 1]
    columns, places = columns[places * free], np.where(free, places, NOWHERE)
    if (moduli == 2).all():
        columns = in_words(columns)
        moduli = np.zeros(columns.shape[2], np.int64)
    return Problem(places, columns, moduli, mirrored=True, middle=n % 2 == 0)


def _on_weight_alone(checks: Checks) -> bool:
    """Whether these checks depend only on the word's weight.

    Such checks say nothing about words of equal weight, and would make a search modulo 2 slower.
    """
    return isinstance(checks, Equations) and len({*map(checks.column, range(checks.length))}) == 1


def _settled(code: AnyCode, equal: list[Checks]) -> Iterator[int]:
    """For each end of the string, how many bits from there are the same in the two words."""
    fixed = _fixed_bits(code) >= 0
    for side, bits in enumerate((fixed, fixed[::-1])):
        runs = (run for checks in equal for run in checks.reads if run.side == side)
        lengths = [len(run.sizes) for run in runs if run.sizes == range(1, len(run.sizes) + 1)]
        yield max([int(np.append(bits, False).argmin()), *lengths])


def _symbol_problem(code: AnyCode, checks: Checks, mirrored: bool) -> Problem | None:
    """Place i is symbol i. The symbols that the same sizes give make one cell."""
    if checks.modulus != 2 or not has_matrix(checks):
        return None
    sizes, matrix = _sizes_read(checks), matrix_of(checks)
    seen = _are_ranked(code, sizes)
    if mirrored and 2 * sizes[seen].max(initial=0) > code.n:
        return None
    for blind in np.flatnonzero(~seen):  # it may take any value, so its column is factored out
        if not matrix[blind].any():
            return None
        matrix = matrix ^ np.outer(matrix[:, matrix[blind].argmax()], matrix[blind])
    symbols = np.flatnonzero(seen)[np.argsort(sizes[seen, 1], kind="stable")]
    spans, starts, counts = np.unique(sizes[symbols], True, return_counts=True, axis=0)
    if not len(spans) or counts.max() > 2 or (spans[1:, 0] <= spans[:-1, 1]).any():
        return None
    places = np.column_stack([symbols[starts], symbols[starts + counts - 1]])
    columns = in_words(matrix[places])
    places[counts == 1, 1] = NOWHERE
    middle = mirrored and bool(2 * spans[-1, 1] == code.n)
    return Problem(places, columns, np.zeros(columns.shape[2], np.int64), mirrored, middle)
