"""Writes each built-in family as a formula for z3, whose solutions are exactly its codewords."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise, product
from typing import Any

from ....definitions.codes import DefinedParams
from ....spec.components.bch import BchParams
from ....spec.components.binary import BinaryParams, binary_code
from ....spec.constructions.grs import GrsParams
from ....spec.constructions.interleaved import InterleavedParams
from ....spec.constructions.lanes import LanesParams
from ....spec.constructions.mirror import MirrorParams
from ....spec.constructions.ordered import OrderedParams
from ....spec.constructions.prefix_sums import PrefixSumParams
from ....spec.constructions.syndrome import SyndromeParams
from ....spec.constructions.systematic import SystematicParams
from ....spec.constructions.unary import UnaryParams
from ....spec.constructions.weighed import WeighedParams
from ....spec.errors import TooLargeError
from ...targets import Codebook, Target
from .definitions import defined_codeword, one_of
from .formula import FALSE, TRUE, Formula, Term, check_time

String = list[Term]


def largest_number(target: Target) -> int:
    """No number in an encoding passes this, so no bit-vector wraps around."""
    p = 0 if isinstance(target, Codebook) else getattr(target.params, "p", 0)
    return 2 * max(target.n, target.h, p)


def symbolic_codeword(f: Formula, target: Target) -> list[String]:
    if isinstance(target, Codebook):
        rows = target.words.reshape(len(target.words), -1).tolist()
        bits, n = one_of(f, rows, target.h * target.n), target.n
        return [bits[start : start + n] for start in range(0, len(bits), n)]
    if isinstance(target.params, DefinedParams):
        return defined_codeword(f, target.params)
    if type(target.params) not in _ENCODINGS:
        raise TooLargeError(f"{target.params.family} has no z3 encoding")
    return _ENCODINGS[type(target.params)](f, target.params)


@lru_cache(maxsize=8)
def check_sums(component: BinaryParams) -> list[list[int]]:
    """For each check bit, the message bits whose sum it is: read off the spec's linear encoder.

    A symbol of GF(4) counts as two bits, the high one first.
    """
    code, k = binary_code(component), component.dimension
    bits = component.symbol_bits if isinstance(component, BchParams) else 1
    rows = []
    for position, b in product(range(k), reversed(range(bits))):
        check_time()
        rows.append(code.encode([1 << b if i == position else 0 for i in range(k)])[k:])
    return [
        [i for i, row in enumerate(rows) if row[check] >> b & 1]
        for check in range(component.checks)
        for b in reversed(range(bits))
    ]


def _with_checks(f: Formula, message: String, component: BinaryParams) -> String:
    return message + [f.parity(message[i] for i in terms) for terms in check_sums(component)]


def _prefix_parities(f: Formula, bits: String) -> String:
    return list(accumulate(bits, lambda a, b: f.parity([a, b])))


def _differences(f: Formula, parities: String) -> String:
    return [f.parity(pair) for pair in zip([FALSE, *parities], parities)]


def _ordered_string(f: Formula, n: int) -> String:
    c = f.booleans(n)
    for front, back in zip(f.running_counts(c[: n // 2]), f.running_counts(c[::-1][: n // 2])):
        f.require(f.less_equal(front, back))
    return c


def _syndrome(f: Formula, params: PrefixSumParams, blocks: Sequence[String]) -> list[Term]:
    """Σ_j (Σ_{i ≥ j} ω_i α_i^l) c_j mod p, where c_j is the weight of block j."""
    p, syndrome, zero = params.p, [], f.constant(0)
    for l in range(2 * params.t):
        terms = [w * pow(a, l, p) for a, w in zip(params.alpha, params.omega)]
        total = zero
        for column, block in zip(list(accumulate(reversed(terms)))[::-1], blocks):
            for bit in block:
                total = f.add_mod(total, f.choose(bit, f.constant(column % p), zero), p)
        syndrome.append(total)
    return syndrome


def _ordered(f: Formula, params: OrderedParams) -> list[String]:
    return [_ordered_string(f, params.n)]


def _grs(f: Formula, params: GrsParams) -> list[String]:
    c = _ordered_string(f, params.n)
    for s in _syndrome(f, params, [[bit] for bit in c]):
        f.require(f.equal(s, f.constant(0)))
    return [c]


def _unary(f: Formula, params: UnaryParams) -> list[String]:
    p, v = params.p, []
    symbols = [f.booleans(p - 1) for _ in range(params.n1)]  # c_j ones, then zeros
    for j, ones in enumerate(symbols):
        for earlier, later in pairwise(ones):
            f.require(f.any_of([earlier, f.negation(later)]))
        v += ones + [FALSE] * p if 2 * j < params.n1 else [TRUE] * p + ones
    for s in _syndrome(f, params, symbols):
        f.require(f.equal(s, f.constant(0)))
    return [v]


def _syndrome_code(f: Formula, params: SyndromeParams) -> list[String]:
    w = _ordered_string(f, params.n1)
    syndrome = _syndrome(f, params, [[bit] for bit in w])
    u = [f.bit(s, index) for s in syndrome for index in reversed(range(params.symbol_bits))]
    v = _with_checks(f, u + [FALSE] * (params.component.dimension - len(u)), params.component)
    return [[FALSE] * params.n2 + w + _differences(f, v)[::-1]]


def _systematic(f: Formula, params: SystematicParams) -> list[String]:
    w = _ordered_string(f, params.n1)
    return [[FALSE] * (params.n2 - params.n1) + _with_checks(f, w, params.component)]


def _interleaved(f: Formula, params: InterleavedParams) -> list[String]:
    h, k, A = params.h, params.data_length, params.component
    messages = [f.booleans(params.dimension) for _ in range(h)]
    z = [_with_checks(f, message, A) if A else message for message in messages]
    v: list[String] = [[] for _ in range(2 * h)]
    for j in range((k + 1) // 2):
        column = [bit for z_i in z for bit in (z_i[j], z_i[-1 - j])]
        r = [f.all_of([above, f.negation(bit)]) for above, bit in zip([FALSE, *column], column)]
        for s, ones in enumerate(f.running_counts(r)):
            v[s] += [*(f.less_equal(f.constant(h - i), ones) for i in range(h)), column[s]]
    return [v[2 * i] + v[2 * i + 1][: k // 2 * (h + 1)][::-1] for i in range(h)]


def _checked_halves(f: Formula, component: BchParams, zeros: int = 0) -> tuple[String, String]:
    """The two ends of a string: `zeros` zeros against free bits, a walk, and the GF(4) checks."""
    free, r = component.dimension - zeros, component.checks
    outer = _ordered_string(f, 2 * free)
    front, back = outer[:free], outer[::-1][:free]
    if r:
        lifted = f.add(f.running_counts(front)[-1], f.constant(r))
        f.require(f.less_equal(lifted, f.running_counts(back)[-1]))
    front, back = [FALSE] * zeros + front, f.booleans(zeros) + back
    symbols = zip(_prefix_parities(f, front), _prefix_parities(f, back))
    x = _with_checks(f, [bit for symbol in symbols for bit in symbol], component)
    front += _differences(f, x[::2])[component.dimension :]
    back += _differences(f, x[1::2])[component.dimension :]
    return front, back


def _mirror(f: Formula, params: MirrorParams) -> list[String]:
    front, back = _checked_halves(f, params.component)
    return [front + f.booleans(params.n % 2) + back[::-1]]


def _weighed(f: Formula, params: WeighedParams) -> list[String]:
    if params.component is None:
        raise TooLargeError("weighed has a z3 encoding only for h = 2")
    word = []
    for odd in (FALSE, TRUE):
        front, back = _checked_halves(f, params.component, 2 * params.t)
        middle = [FALSE] * (1 - params.n % 2) + [f.parity([*front, *back, odd])]
        word.append(front + middle + back[::-1])
    return word


def _lane(f: Formula, params: LanesParams, s: int) -> String:
    data, g = f.booleans(params.component.dimension), params.g
    for length, ones in enumerate(f.running_counts(data), 1):
        f.require(f.less_equal(f.constant(max(0, length - g + 1) // 2), ones))
        f.require(f.less_equal(ones, f.constant(min(length, (length + g) // 2))))
    parities = _prefix_parities(f, data)
    lane = [FALSE] * (params.header - s * params.gap) + [TRUE] * (s * params.gap) + data
    for pairs, check in enumerate(_with_checks(f, parities, params.component)[len(data) :]):
        first = f.parity([check, parities[-1], TRUE if pairs % 2 else FALSE])
        lane += [first, f.negation(first)]
    return lane


def _lanes(f: Formula, params: LanesParams) -> list[String]:
    v = [_lane(f, params, s) for s in range(2 * params.h)]
    return [v[2 * i] + [FALSE] * (params.n % 2) + v[2 * i + 1][::-1] for i in range(params.h)]


_ENCODINGS: dict[type, Callable[[Formula, Any], list[String]]] = {
    OrderedParams: _ordered,
    GrsParams: _grs,
    UnaryParams: _unary,
    SyndromeParams: _syndrome_code,
    SystematicParams: _systematic,
    InterleavedParams: _interleaved,
    MirrorParams: _mirror,
    LanesParams: _lanes,
    WeighedParams: _weighed,
}
