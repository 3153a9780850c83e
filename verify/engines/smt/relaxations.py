"""Writes relaxations: simpler queries that speak only of the difference of two codewords.

If two codewords differ at no more than `limit` sizes, one of a family's cases is satisfiable. So
`unsat` in every case carries over to the code, while a model is only a hint. The cases rest on
claims that `verify` proves for all lengths, and each lists the ones that it uses. Each also says
whether two real codewords meet its linear checks, so that every run can test it on the code.
"""

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import xor
from typing import Any

from ....definitions.codes import DefinedParams
from ....definitions.structures import DigitEquations
from ....spec.bits import chunks, to_number
from ....spec.code import Params
from ....spec.components.binary import BinaryParams
from ....spec.constructions.grs import GrsParams
from ....spec.constructions.interleaved import InterleavedParams, data_positions
from ....spec.constructions.lanes import LanesParams
from ....spec.constructions.mirror import MirrorParams
from ....spec.constructions.ordered import OrderedParams
from ....spec.constructions.prefix_sums import PrefixSumParams
from ....spec.constructions.syndrome import SyndromeParams
from ....spec.constructions.systematic import SystematicParams
from ....spec.constructions.unary import UnaryParams
from ....spec.model import Word, compose, is_ordered, prefix_weights
from .encodings import check_sums
from .formula import FALSE, Formula, Term

# A linear form over F_2 is the set of the variables that it sums.
Form = frozenset[Term]
_ZERO: Form = frozenset()
Admits = Callable[[Word, Word], bool]


@dataclass(frozen=True)
class Relaxation:
    name: str
    formula: Formula
    rests_on: tuple[str, ...]
    admits: Admits  # whether two words differ as this case assumes, however far apart they are
    differences: Mapping[tuple[int, int], Form] = field(default_factory=dict)  # (string, position)

    def hint(self, true: frozenset[str]) -> dict[tuple[int, int], bool]:
        return {at: len(form & true) % 2 == 1 for at, form in self.differences.items()}

    def exclude(self, true: frozenset[str]) -> Term:
        """A term that rules out the difference which this model suggests."""
        f, hint = self.formula, self.hint(true)
        terms = {at: _term(f, form) for at, form in self.differences.items()}
        return f.any_of([f.negation(term) if hint[at] else term for at, term in terms.items()])


def relaxations(params: Params, limit: int) -> list[Relaxation] | None:
    """The cases, or None where the family has no relaxation that could help."""
    build = _RELAXATIONS.get(type(params))
    return build(params, limit) if build else None


def _variables(f: Formula, count: int) -> list[Form]:
    return [frozenset([name]) for name in f.booleans(count)]


def _term(f: Formula, form: Form) -> Term:
    return f.parity(sorted(form, key=lambda name: int(name[1:])))


def _steps(parities: list[Form]) -> list[Form]:
    return [a ^ b for a, b in zip([_ZERO, *parities], parities)]


def _require_codeword(f: Formula, x: list[Form], component: BinaryParams) -> list[Form]:
    """The forms that must be zero."""
    sums = check_sums(component)
    checks = [
        reduce(xor, (x[i] for i in terms), check)
        for terms, check in zip(sums, x[len(x) - len(sums) :], strict=True)
    ]
    for check in checks:
        f.require(f.negation(_term(f, check)))
    return checks


def _can_differ_by(x: list[Form], checks: list[Form], a: Sequence[int], b: Sequence[int]) -> bool:
    """Whether x can be a − b modulo 2, with every check zero. No two forms of x overlap."""
    wanted = [(p - q) % 2 for p, q in zip(a, b, strict=True)]
    true = {min(form) for form, value in zip(x, wanted, strict=True) if form and value}
    return [len(form & true) % 2 for form in x + checks] == wanted + [0] * len(checks)


def _require_nonzero(f: Formula, x: Iterable[Form]) -> None:
    f.require(f.any_of([_term(f, form) for form in x]))


def _ordered_pair(f: Formula, n: int, zeros: int, limit: int) -> list[Form]:
    """x_j says that the prefix parities of two ordered strings differ; x_0 comes first.

    A size is bad if its prefix parities differ, or its suffix parities x_n + x_{n−j}. Up to
    distance n/2 the weights are equal, so x_n = 0.
    """
    x = [_ZERO] * (zeros + 1) + _variables(f, n - zeros)
    if limit <= n // 2:
        x[n] = _ZERO
    sizes = sorted(range(1, n + 1), key=lambda j: min(j, n - j))
    bad = [f.any_of([_term(f, x[j]), _term(f, x[n] ^ x[n - j])]) for j in sizes]
    f.require(f.at_most(bad, limit))
    return x


def _single_string(
    name: str, f: Formula, x: list[Form], checks: list[Form], *rests_on: str
) -> list[Relaxation]:
    def admits(a: Word, b: Word) -> bool:
        P, Q = (0, *prefix_weights(a[0])), (0, *prefix_weights(b[0]))
        far_apart = not x[-1] and (P[-1] - Q[-1]) % 2 == 1
        return all(map(is_ordered, a + b)) and (far_apart or _can_differ_by(x, checks, P, Q))

    _require_nonzero(f, x)
    differences = {(0, j): form for j, form in enumerate(_steps(x[1:]))}
    rests_on = (*rests_on, "proposition-2", "mirror-distance")
    return [Relaxation(name, f, rests_on, admits, differences)]


def _ordered(params: OrderedParams, limit: int) -> list[Relaxation]:
    f = Formula()
    return _single_string("prefix parities", f, _ordered_pair(f, params.n, 0, limit), [])


def _systematic(params: SystematicParams, limit: int) -> list[Relaxation]:
    f, zeros = Formula(), params.n2 - params.n1
    x = _ordered_pair(f, params.n, zeros, limit)
    checks = _require_codeword(f, _steps(x[1:])[zeros:], params.component)
    return _single_string("prefix parities", f, x, checks, "construction-iii-4-order")


def _mirror(params: MirrorParams, limit: int) -> list[Relaxation]:
    f, n = Formula(), params.n
    x = _ordered_pair(f, n, 0, limit)
    symbols = [form for j in range(1, n // 2 + 1) for form in (x[j], x[n] ^ x[n - j])]
    checks = _require_codeword(f, symbols, params.component)
    return _single_string("GF(4) symbols", f, x, checks, "mirror-order")


def _light_word(
    component: BinaryParams, used: int, limit: int
) -> tuple[Formula, list[Form], list[Form]]:
    """A nonzero word of weight at most `limit`, whose message is zero past `used` bits."""
    f = Formula()
    x = _variables(f, used) + [_ZERO] * (component.dimension - used)
    x += _variables(f, component.checks)
    checks = _require_codeword(f, x, component)
    _require_nonzero(f, x)
    f.require(f.at_most([_term(f, form) for form in x], limit))
    return f, x, checks


def _lanes(params: LanesParams, limit: int) -> list[Relaxation]:
    """The case for `lanes`. All lanes use one component, so it is enough to examine the first."""
    end = params.header + params.component.dimension

    def lanes(word: Word) -> list[list[int]]:
        masses = zip(*compose(word)[: params.n // 2])
        return [[*lane[params.header : end], *lane[end::2]] for lane in masses]

    def admits(a: Word, b: Word) -> bool:
        return all(_can_differ_by(x, checks, *pair) for pair in zip(lanes(a), lanes(b)))

    f, x, checks = _light_word(params.component, params.component.dimension, limit)
    steps = _steps(x[: params.component.dimension])
    differences = {(0, j): form for j, form in enumerate(steps, params.header)}
    return [Relaxation("parities of one lane", f, ("lanes-order",), admits, differences)]


def _interleaved(params: InterleavedParams, limit: int) -> list[Relaxation]:
    """The case for `interleaved`. All strings use one component, so the first is enough."""
    f, k, halves, bad = Formula(), params.data_length, ([], []), []
    for _ in range(k // 2):  # a data bit of each half shows in two sizes that no other one uses
        before, after = _variables(f, 2), _variables(f, 2)
        bad += [f.any_of([_term(f, form) for form in size]) for size in (before, after)]
        for half, a, b in zip(halves, before, after):
            half.append(a ^ b)
    middle = _variables(f, k % 2) if limit else [_ZERO] * (k % 2)  # equal if no size is bad
    z = halves[0] + middle + halves[1][::-1]
    checks = _require_codeword(f, z, params.component) if params.component else []
    _require_nonzero(f, z)
    f.require(f.at_most(bad, limit))
    positions = data_positions(params.h, k)

    def admits(a: Word, b: Word) -> bool:
        data = [[[c[at - 1] for at in positions] for c in pair] for pair in zip(a, b)]
        fixed_middle = middle == [_ZERO]
        near = (pair for pair in data if not fixed_middle or pair[0][k // 2] == pair[1][k // 2])
        return all(_can_differ_by(z, checks, *pair) for pair in near)

    differences = {(0, at - 1): form for at, form in zip(positions, z)}
    rests_on = ("lemma-11-repaired", "theorem-12-reduction")
    return [Relaxation("data bits of one string", f, rests_on, admits, differences)]


def _light_grs_word(
    params: PrefixSumParams,
    limit: int,
    sizes: slice,
    stored: Callable[[Word], list[int]] | None,
    *rests_on: str,
) -> Relaxation:
    """A nonzero GRS word on `limit` ascending positions, scaled so that its first entry is 1.

    A codeword's lesser masses at `sizes` have the syndrome that it has `stored`, or else zero.
    """

    def has_its_syndrome(word: Word) -> bool:
        terms = [w * masses[0] for w, masses in zip(params.omega, compose(word)[sizes])]
        syndrome = []
        for _ in range(2 * params.t):
            syndrome.append(sum(terms) % p)
            terms = [term * alpha % p for term, alpha in zip(terms, params.alpha, strict=True)]
        return syndrome == stored(word) if stored else not any(syndrome)

    p, length = params.p, len(params.alpha)
    f = Formula(2 * max(p, length + limit))
    zero, positions = f.constant(0), [f.number() for _ in range(limit)]
    f.require(f.less_equal(positions[0], f.constant(length - 1)) if limit else FALSE)
    for earlier, later in itertools.pairwise(positions):
        f.require(f.negation(f.less_equal(later, earlier)))

    def look_up(table: Iterable[int], position: Term) -> Term:
        value = zero  # a position past the end is a slot left unused
        for i, entry in enumerate(table):
            value = f.choose(f.equal(position, f.constant(i)), f.constant(entry), value)
        return value

    values = [f.constant(1) if slot == 0 else f.number() for slot in range(limit)]
    f.require(f.all_of([f.less_equal(value, f.constant(p - 1)) for value in values]))
    terms = [f.multiply_mod(v, look_up(params.omega, at), p) for v, at in zip(values, positions)]
    points = [look_up(params.alpha, at) for at in positions]
    for l in range(2 * params.t):
        if l:
            terms = [f.multiply_mod(term, point, p) for term, point in zip(terms, points)]
        f.require(f.equal(reduce(lambda a, b: f.add_mod(a, b, p), terms, zero), zero))
    return Relaxation(
        "prefix sums modulo p", f, rests_on, lambda *pair: all(map(has_its_syndrome, pair))
    )


def _grs(params: GrsParams, limit: int) -> list[Relaxation] | None:
    if limit > 2 * params.t:
        return None
    return [_light_grs_word(params, limit, slice(None), None, "proposition-2")]


def _unary(params: UnaryParams, limit: int) -> list[Relaxation] | None:
    if limit > 2 * params.t:
        return None
    block_ends = slice(2 * params.p - 2, None, 2 * params.p - 1)
    return [_light_grs_word(params, limit, block_ends, None, "construction-iii-2-order")]


def _syndrome(params: SyndromeParams, limit: int) -> list[Relaxation] | None:
    """Either the tails differ by a BCH word, or the syndromes agree and w differs by a GRS word."""
    if limit > 2 * params.t:
        return None

    def parities(word: Word) -> list[int]:
        return [sum(masses) % 2 for masses in compose(word)[: params.n2]]

    def stored(word: Word) -> list[int]:
        return list(map(to_number, chunks(parities(word), params.symbol_bits)[: 2 * params.t]))

    def admits(a: Word, b: Word) -> bool:
        return _can_differ_by(x, checks, parities(a), parities(b))

    tail, x, checks = _light_word(params.component, 2 * params.t * params.symbol_bits, limit)
    body = slice(params.n2, params.n2 + params.n1)
    return [
        Relaxation("parities of the tail", tail, (), admits),
        _light_grs_word(params, limit, body, stored, "construction-iii-3-order", "proposition-2"),
    ]


def _defined(params: DefinedParams, limit: int) -> list[Relaxation] | None:
    """A user's check with an even modulus also holds modulo 2."""
    if not params.structure.ordered:
        return None
    f = Formula()
    x = _ordered_pair(f, params.n, 0, limit)
    flips = _steps(x)[1:]
    checks = [
        reduce(xor, (flip for flip, column in zip(flips, block.packed) if column >> l & 1), _ZERO)
        for block in params.structure.checks
        if block.modulus % 2 == 0 and not isinstance(block, DigitEquations)
        for l in range(block.count)
    ]
    for check in checks:
        f.require(f.negation(_term(f, check)))
    return _single_string("prefix parities", f, x, checks)


_RELAXATIONS: dict[type, Callable[[Any, int], list[Relaxation] | None]] = {
    OrderedParams: _ordered,
    GrsParams: _grs,
    UnaryParams: _unary,
    SyndromeParams: _syndrome,
    SystematicParams: _systematic,
    InterleavedParams: _interleaved,
    MirrorParams: _mirror,
    LanesParams: _lanes,
    DefinedParams: _defined,
}
