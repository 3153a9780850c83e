"""Cases for the model and the components: a term for Coq, and the Python spec's value for it."""

from collections.abc import Iterator
from itertools import product
from random import Random
from typing import Any

from ....spec import model as spec
from ....spec.components.bch import Bch, BchParams
from ....spec.components.fields import PrimeField, least_prime, primitive_polynomial
from ....spec.components.grs import Grs
from ....spec.contract import cost, erasures, ranked_masses, read_bits
from ....spec.model import Bits, Readout, Word
from .terms import bits, gf4, numbers, pairs, readout, word

Case = tuple[str, Any]


def random_bits(rng: Random, n: int) -> Bits:
    """Light and heavy strings too, since even ones are seldom ordered or near a bound."""
    bias = rng.choice((0.2, 0.5, 0.5, 0.8))
    return tuple(int(rng.random() < bias) for _ in range(n))


def random_word(rng: Random, h: int, n: int) -> Word:
    return tuple(random_bits(rng, n) for _ in range(h))


def damaged(rng: Random, X: Readout, errors: int, erasing: bool = True) -> Readout:
    """X with some sizes changed in one mass, replaced whole, shortened or lengthened."""
    for j in rng.sample(range(1, len(X) + 1), min(errors, len(X))):
        masses, other = list(X[j - 1]), [rng.randint(0, j) for _ in X[j - 1]]
        rng.shuffle(masses)
        kinds = [masses[1:] + other[:1], other, masses[1:], masses + other[:1], []]
        X = spec.replace(X, j, rng.choice(kinds if erasing else kinds[:2]))
    return X


def shuffled(rng: Random, Y: Readout) -> Readout:
    return tuple(tuple(rng.sample(Y_j, len(Y_j))) for Y_j in Y)


def model(rng: Random) -> Iterator[Case]:
    for n in range(1, 9):
        ordered = [spec.is_ordered(c) for c in product((0, 1), repeat=n)]
        yield f"map is_ordered (all_strings {n})", ordered
    for n in (1, 2, 3, *rng.choices(range(4, 25), k=17)):
        yield from _strings(rng, n)
        yield from _readouts(rng, rng.randint(1, 3), n)


def _strings(rng: Random, n: int) -> Iterator[Case]:
    c, other = random_word(rng, 2, n)
    weights = spec.prefix_weights(c)
    yield f"prefix_weights {bits(c)}", weights
    yield f"suffix_weights {bits(c)}", spec.suffix_weights(c)
    yield f"parities {bits(c)}", [weight % 2 for weight in weights]
    yield f"differences {bits(c)}", spec.differences(c, 2)
    yield f"is_ordered {bits(c)}", spec.is_ordered(c)
    yield f"hamming {bits(c)} {bits(other)}", spec.hamming(c, other)
    yield f"M {bits(c)}", spec.compose([c])
    Y = damaged(rng, spec.compose([c]), rng.randint(0, 3), erasing=False)
    yield f"read_bits {readout(shuffled(rng, Y))}", read_bits(ranked_masses(Y, 1, 0))


def _readouts(rng: Random, h: int, n: int) -> Iterator[Case]:
    sent, other = random_word(rng, h, n), random_word(rng, h, n)
    X = spec.compose(sent)
    Y = shuffled(rng, damaged(rng, X, rng.randint(0, n)))
    yield f"compose {word(sent)}", X
    yield f"erasures {readout(Y)} {h}", erasures(Y, h)
    yield f"cost {word(sent)} {readout(Y)}", cost(sent, Y)
    yield f"differing_sizes (compose {word(sent)}) {readout(Y)}", spec.differing_sizes(X, Y)
    yield f"distance {readout(Y)} (compose {word(other)})", spec.distance(Y, spec.compose(other))


def components(rng: Random) -> Iterator[Case]:
    for m in range(2, 9):
        f = primitive_polynomial(m)
        yield f"primitive_polynomial {m}", [f >> i & 1 for i in range(m)]
    for _ in range(12):
        yield _grs(rng)
    yield from _bch_sizes()
    for length in (7, 8, 15, 16, *rng.choices(range(3, 71), k=8)):
        d, first_root, k = rng.randint(1, 9), rng.randint(0, 1), rng.randint(1, 40)
        yield from _bch(rng, f"bch_for_length {length} {d}", BchParams.for_length(length, d))
        yield from _bch(rng, f"bch_for_dimension {k} {d}", BchParams.for_dimension(k, d))
        over_gf4 = BchParams.for_length(min(length, 40), d, 2, first_root)
        yield from _bch(rng, f"bch4_for_length {over_gf4.length} {d} {first_root}", over_gf4)


def _grs(rng: Random) -> Case:
    p = least_prime(rng.randint(2, 23))
    n, r = rng.randint(1, p), rng.randint(1, 6)
    alpha, omega = rng.sample(range(p), n), rng.choices(range(1, p), k=n)
    x = rng.choices(range(p), k=n)
    term = f"grs_syndrome {p} {numbers(alpha)} {numbers(omega)} {r} {numbers(x)}"
    return term, Grs(PrimeField(p), alpha, omega, r).syndrome(x)


def _bch_sizes() -> Iterator[Case]:
    """Every short code, so both sides of each change of field."""
    sizes = range(1, 18)
    for d in range(1, 7):
        binary = [max(0, BchParams.for_length(n, d).dimension) for n in sizes]
        over_gf4 = [max(0, BchParams.for_length(n, d, 2).dimension) for n in sizes]
        lengths = [BchParams.for_dimension(k, d).length for k in sizes]
        yield f"[seq dimension (bch_for_length n {d}) | n <- {numbers(sizes)}]", binary
        yield f"[seq dimension (bch4_for_length n {d} 1) | n <- {numbers(sizes)}]", over_gf4
        yield f"[seq block_length (bch_for_dimension k {d}) | k <- {numbers(sizes)}]", lengths


def _bch(rng: Random, A: str, params: BchParams) -> Iterator[Case]:
    yield f"dimension ({A})", max(0, params.dimension)
    if params.dimension > 0:
        yield f"block_length ({A})", params.length
        u = rng.choices(range(2**params.symbol_bits), k=params.dimension)
        x = Bch(params).encode(u)
        if params.symbol_bits == 1:
            yield f"encode ({A}) {bits(u)}", x
        else:
            yield f"encode ({A}) {gf4(u)}", pairs(x)
