"""Cases for each family: its codewords, members and near misses, at random sizes."""

from collections.abc import Callable, Iterator
from functools import partial, reduce
from itertools import product
from random import Random
from typing import Any

from ....spec.components.ballots import fold, unfold
from ....spec.components.fields import least_prime
from ....spec.constructions.interleaved import data_positions, phi
from ....spec.constructions.mirror import copies, reflect, symbols, vote_weight
from ....spec.errors import ParameterError
from ....spec.model import Masses, Readout, Word, compose, prefix_weights, replace
from ....spec.names import get_spec
from . import condition_cases
from .cases import Case, damaged, random_bits, random_word, shuffled
from .condition_cases import accepted, slashed
from .terms import bits, listed, numbers, pairs, readout, word


def drawn_codes(count: int, name: Callable[[], str]) -> Iterator[Any]:
    """Codes of names drawn until the spec accepts them."""
    for _ in range(1000 * count):
        if code := accepted(name()):
            yield code
            if not (count := count - 1):
                return
    raise ParameterError(f"the spec accepts too few names such as {name()}")


def even_and_odd(rng: Random, start: str, least: int, most: int) -> Iterator[Any]:
    """Two codes, whose names end with an even and an odd length."""
    for lengths in (range(least, most + 1, 2), range(least + 1, most + 1, 2)):
        yield from drawn_codes(1, lambda lengths=lengths: f"{start}{rng.choice(lengths)}")


def _near(rng: Random, c: Word) -> Iterator[Word]:
    """c itself; then with one string flipped in a bit, swapped in two, reversed, cut, extended."""
    i = rng.randrange(len(c))
    s, j = c[i], rng.randrange(len(c[i]))
    flipped = (*s[:j], 1 - s[j], *s[j + 1 :])
    swapped = s[:j] + s[j : j + 2][::-1] + s[j + 2 :]
    for changed in (s, flipped, swapped, s[::-1], s[:-1], (*s, 0)):
        yield (*c[:i], changed, *c[i + 1 :])


def members(
    rng: Random, code: Any, test: str, words: list[Word], several: bool = False
) -> Iterator[Case]:
    for c in (*_near(rng, words[0]), *words[1:]):
        yield f"{test} {word(c) if several else bits(c[0])}", c in code


def _whole_code(code: Any, test: str) -> Iterator[Case]:
    term = f"filter ({test}) (all_strings {code.n})"
    yield term, sorted(c for (c,) in code.codewords())
    yield term, [c for c in product((0, 1), repeat=code.n) if (c,) in code]


def field_keys(rng: Random, length: int, multipliers: bool = True) -> str:
    """Half of the time the defaults, else another prime, with random points and multipliers."""
    if rng.random() < 0.5:
        return ""
    p = least_prime(length + rng.randint(0, 2))
    keys = {"alpha": rng.sample(range(p), length)}
    if multipliers:
        keys["omega"] = rng.choices(range(1, p), k=length)
    return f",p={p}" + "".join(f",{key}={slashed(x)}" for key, x in keys.items())


def grs_arguments(params: Any) -> str:
    return f"{params.p} {numbers(params.alpha)} {numbers(params.omega)}"


def single(rng: Random) -> Iterator[Case]:
    for family in (_ordered, _grs, _unary, _syndrome, _systematic):
        yield from family(rng)
    yield from condition_cases.field(rng)
    yield from condition_cases.syndrome()


def _ordered(rng: Random) -> Iterator[Case]:
    n = rng.randint(3, 7)
    yield from _whole_code(get_spec(f"ordered:n={n}"), f"in_ordered {n}")
    for code in drawn_codes(3, lambda: f"ordered:n={rng.randint(8, 40)}"):
        yield from members(rng, code, f"in_ordered {code.n}", [code.random_codeword(rng)])


def _grs(rng: Random) -> Iterator[Case]:
    def name(n: int, t: int) -> str:
        return f"grs:n={n},t={t}{field_keys(rng, n)}"

    short = drawn_codes(2, lambda: name(rng.randint(9, 10), 1))
    for code in (*short, *drawn_codes(3, lambda: name(rng.randint(11, 18), rng.randint(1, 2)))):
        arguments = grs_arguments(code.params)
        test = f"in_grs {code.n} {code.t} {arguments}"
        yield f"grs_params {code.n} {arguments}", True
        yield from members(rng, code, test, [code.random_codeword(rng) for _ in range(3)])
        if code.n <= 10:
            yield from _whole_code(code, test)


def _unary(rng: Random) -> Iterator[Case]:
    def name() -> str:
        n1 = rng.randint(3, 7)
        return f"unary:n1={n1},t={rng.randint(1, 3)}{field_keys(rng, n1)}"

    for code in drawn_codes(5, name):
        n1, p, arguments = code.params.n1, code.params.p, grs_arguments(code.params)
        (c,), block = code.random_codeword(rng), code.n // n1
        x = [sum(c[j : j + block]) % p for j in range(0, code.n, block)]
        yield f"grs_params {n1} {arguments}", True
        yield f"unary_source {n1} {code.t} {arguments} {numbers(x)}", True
        yield f"unary_source {n1} {code.t} {arguments} {numbers([x[0] + p, *x[1:]])}", False
        yield f"prefix_sums {numbers(x)}", prefix_weights(x)
        yield f"unary_codeword {p} {numbers(x)}", c
        unchecked = code.blocks(rng.choices(range(p), k=n1))
        yield from members(rng, code, f"in_unary {n1} {code.t} {arguments}", [(c,), unchecked])


def _on_ordered_strings(rng: Random, code: Any, codeword: str, test: str) -> Iterator[Case]:
    """Strings that are not ordered give words that pass the checks and are still no members."""
    inputs = [code.source.sample(rng), *random_word(rng, 3, code.params.n1)]
    for w in inputs[:2]:
        yield f"{codeword} {bits(w)}", code.codeword(w)[0]
    yield from members(rng, code, test, [code.codeword(w) for w in inputs])


def _syndrome(rng: Random) -> Iterator[Case]:
    def name() -> str:
        n1, n2 = rng.randint(2, 17), rng.choice(("", f",n2={rng.randint(5, 40)}"))
        return f"syndrome:n1={n1}{n2},t={rng.randint(1, 2)}{field_keys(rng, n1, False)}"

    padded = drawn_codes(1, lambda: f"syndrome:n1={rng.randint(2, 7)},n2={rng.randint(20, 31)},t=1")
    for code in (*drawn_codes(4, name), *padded):
        params = code.params
        B = f"(bch_for_length {params.n2} (2 * {code.t} + 1))"
        arguments = f"{code.t} {params.p} {numbers(params.alpha)} {B}"
        yield f"syndrome_params {params.n1} {arguments}", True
        codeword, test = f"syndrome_codeword {arguments}", f"in_syndrome {params.n1} {arguments}"
        yield from _on_ordered_strings(rng, code, codeword, test)


def _systematic(rng: Random) -> Iterator[Case]:
    for code in drawn_codes(5, lambda: f"systematic:n1={rng.randint(1, 30)},t={rng.randint(1, 3)}"):
        A = f"(bch_for_dimension {code.params.n1} (4 * {code.t} + 1))"
        yield from _on_ordered_strings(rng, code, f"systematic_codeword {A}", f"in_systematic {A}")


def mirror(rng: Random) -> Iterator[Case]:
    for t, least, most in ((0, 2, 9), (1, 5, 9), (1, 10, 40), (2, 13, 40), (3, 20, 64)):
        for code in even_and_odd(rng, f"mirror:t={t},n=", least, most):
            yield from _mirror_code(rng, code)
    yield from condition_cases.mirror()
    yield from _votes(rng)
    for t, least, most in ((1, 7, 10), (2, 13, 14)):  # short, since Coq's component is searched
        for code in even_and_odd(rng, f"mirror:t={t},n=", least, most):
            yield from _mirror_decoder(rng, code)


def _mirror_code(rng: Random, code: Any) -> Iterator[Case]:
    n, B = code.n, f"(mirror_component {code.n} {code.t})"
    free = code.params.component.dimension
    unchecked = [(unfold(random_bits(rng, 2 * free)), random_bits(rng, n % 2)) for _ in range(3)]
    inputs = [code.source.sample(rng), *unchecked]
    for walk, middle in inputs:
        x = f"({bits(fold(walk))}, {bits(middle)})"
        yield f"mirror_source {n} {B} {x}", (walk, middle) in code.source
        yield f"mirror_codeword {B} {x}", code.codeword((walk, middle))[0]
    yield from members(rng, code, f"in_mirror {n} {B}", [code.codeword(x) for x in inputs])
    if n <= 9:
        yield from _whole_code(code, f"in_mirror {n} {B}")


def _votes(rng: Random) -> Iterator[Case]:
    """On noise, where one vote more or less changes the winner."""
    for n in (*range(1, 7), *range(2, 8)):
        noise = [tuple(_noise(rng, j) for j in range(1, n + 1)) for _ in range(12)]
        received = listed(readout(shuffled(rng, Y)) for Y in noise)
        yield f"map vote_weight {received}", list(map(vote_weight, noise))
        for W, Y in zip((0, 0, 1, n), noise):
            seen = [pairs(found) for found in copies(Y, W)]
            yield f"map (copies {readout(Y)} {W}) (iota 1 {n // 2})", seen


def _noise(rng: Random, size: int) -> Masses:
    return tuple(sorted(rng.choices(range(min(size, 2) + 1), k=rng.choice((1, 2, 2, 2, 2, 3)))))


def _mirror_decoder(rng: Random, code: Any) -> Iterator[Case]:
    """Each size wrong by itself, since n/2 needs the second trial; then in and past the budget."""
    n, t, B = code.n, code.t, f"(mirror_component {code.n} {code.t})"
    wrong = [[j] for j in range(1, n + 1)]
    wrong += [rng.sample(range(1, n // 2 + 1), t), [1, n][:t], *([j, j + 1] for j in (1, 2))]
    misread = partial(_misread, rng)
    readouts = [reduce(misread, sizes, compose(code.random_codeword(rng))) for sizes in wrong]
    (c,) = code.random_codeword(rng)
    yield f"symbols {bits(c)}", pairs(symbols(c))
    for j in (1, 2):  # two wrong copies that agree
        Y = misread(compose([c]), j)
        readouts.append(replace(Y, n - j, map(abs, reflect(Y[j - 1], sum(c)))))
    readouts += [damaged(rng, compose([c]), t + i % 3) for i in range(12)]
    readouts += [replace(Y, rng.randint(1, n), ()) for Y in readouts[:6]]
    readouts += [compose(random_word(rng, 1, n)) for _ in range(3)]
    decoder = f"mirror_decode {n} {t} {B} (decode_by_search {B} ({t} + 1))"
    found = [x and code.codeword(x)[0] for x in map(code.reconstruct, readouts)]
    yield f"map ({decoder}) {listed(readout(shuffled(rng, Y)) for Y in readouts)}", found


def _misread(rng: Random, Y: Readout, size: int) -> Readout:
    """One mass of a size is off by 1."""
    kept, changed = rng.sample(Y[size - 1], 2)
    return replace(Y, size, (kept, changed - 1 if changed else 1))


def interleaved(rng: Random) -> Iterator[Case]:
    yield from condition_cases.interleaved()
    for h, k in product(range(1, 5), (1, 2, rng.choice((3, 5, 7)), rng.choice((4, 6, 8)))):
        z = random_word(rng, h, k)
        c, l = phi(z), rng.randint(1, k * (h + 1))
        weights = [prefix_weights(side)[l - 1] for c_i in c for side in (c_i, c_i[::-1])]
        yield f"phi {word(z)}", c
        yield f"chain {word(c)} {l}", weights
        yield f"data_positions {h} {k}", data_positions(h, k)
    for t, least, most in ((0, 2, 9), (1, 15, 32)):
        for code in even_and_odd(rng, f"interleaved:h={rng.randint(2, 3)},t={t},k=", least, most):
            A = f"(bch_for_length {code.params.data_length} (8 * {t} + 1))"
            x = random_word(rng, code.h, code.params.dimension)
            c = code.codeword(sum(x, ()))
            yield f"interleaved_codeword {A} {word(x)}", c
            others = [phi(random_word(rng, code.h, code.params.data_length)), c[::-1], c[1:]]
            yield from members(rng, code, f"in_interleaved {code.h} {A}", [c, *others], True)


def lanes(rng: Random) -> Iterator[Case]:
    yield from condition_cases.lanes(rng)
    for t, h in enumerate((rng.randint(2, 3), 2, rng.randint(1, 2))):
        g = rng.choice(("", "g=1,", "g=2,", "g=3,"))
        for code in even_and_odd(rng, f"lanes:h={h},t={t},{g}n=", 8, 50 + 15 * t):
            yield from _lanes_code(rng, code)


def _lanes_code(rng: Random, code: Any) -> Iterator[Case]:
    h, g, m, k = code.h, code.params.g, code.params.component.m, code.params.component.dimension
    A = f"(bch {m} {k} (2 * {code.t} + 1))"
    arguments = f"{h} {code.n} {code.t} {g} {A}"
    yield f"[&& 0 < {m}, block_length {A} < 2 ^ {m} & lanes_params {arguments}]", True
    x = code.source.sample(rng)
    # Data that goes straight to the edge of the strip, or one step past it, and stays there.
    edges = [((b,) * steps + (1 - b, b) * k)[:k] for b in (0, 1) for steps in (g, g + 1)]
    inputs = [x, *((*x[1:], data) for data in edges)]
    for lanes in inputs:
        yield f"lanes_source {h} {g} {A} {word(lanes)}", lanes in code.source
    yield f"lanes_codeword {arguments} {word(x)}", code.codeword(x)
    words = [code.codeword(lanes) for lanes in inputs[:3]]
    yield from members(rng, code, f"in_lanes {arguments}", words, True)
