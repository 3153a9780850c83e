"""Cases for the decoders: received words and readouts within, at and beyond the error budget."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate
from random import Random
from typing import Any

from ....spec.components.bch import Bch, BchParams
from ....spec.components.fields import PrimeField, least_prime
from ....spec.components.grs import Grs
from ....spec.constructions.grs import binary_differences
from ....spec.constructions.interleaved import read_data
from ....spec.contract import filled, ranked_masses, read_bits, residues
from ....spec.errors import DecodingError
from ....spec.model import Masses, Readout, Word, compose, replace
from ....spec.names import get_spec
from .cases import Case, damaged, random_word, shuffled
from .family_cases import drawn_codes, even_and_odd, field_keys, grs_arguments
from .terms import listed, numbers, pairs, readout, word

Received = list[int | None]  # None is an erasure


def _mixes(rng: Random, budget: int) -> list[tuple[int, int]]:
    """Numbers of errors and erasures: none, on the edge 2e + f = budget, and past that edge."""
    most, some = budget // 2, rng.randint(0, budget // 2)
    edge = [(e, budget - 2 * e) for e in (most, some, 0)]
    return [(0, 0), *edge, *((e, f + 1) for e, f in edge), (most + 1, 0), (budget + 1, 0)]


def _received(rng: Random, x: Sequence[int], alphabet: int, errors: int, erasures: int) -> Received:
    y: Received = list(x)
    for count, i in enumerate(rng.sample(range(len(x)), min(errors + erasures, len(x)))):
        y[i] = (x[i] + rng.randrange(1, alphabet)) % alphabet if count < errors else None
    return y


def _received_words(words: Iterable[Received], spell: Callable[[int], str]) -> str:
    return listed(listed("None" if s is None else f"Some {spell(s)}" for s in y) for y in words)


def euclid(rng: Random) -> Iterator[Case]:
    """Short codes, in which a word beyond the budget is often near another codeword, and long."""
    for least_p, checks in ((2, 1), (3, 0), (5, 2), (5, 3), (7, 4), (13, 6), (19, 9), (47, 8)):
        yield from _grs_words(rng, least_prime(least_p + rng.randint(0, least_p // 4)), checks)
    for length, d in ((3, 1), (7, 3), (8, 4), (15, 5), (rng.randint(16, 40), 7), (128, 9)):
        decoder = f"bch_decode_for_length {length} {d}"
        yield _bch_words(rng, decoder, BchParams.for_length(length, d))
    for d in (2, 5):
        k = rng.randint(1, 30)
        yield _bch_words(rng, f"bch_decode_for_dimension {k} {d}", BchParams.for_dimension(k, d))
    for length, d in ((3, 2), (6, 3), (15, 4), (rng.randint(16, 30), 5)):
        for first_root in (0, 1):
            decoder = f"bch4_decode_for_length {length} {d} {first_root}"
            yield _bch_words(rng, decoder, BchParams.for_length(length, d, 2, first_root))


def _grs_words(rng: Random, p: int, checks: int) -> Iterator[Case]:
    n = rng.choice((p, rng.randint(max(1, checks), p)))  # n = p includes the point 0
    alpha, omega = rng.sample(range(p), n), rng.choices(range(1, p), k=n)
    code, x = Grs(PrimeField(p), alpha, omega, checks), rng.choices(range(p), k=n)
    syndrome = code.syndrome(x)
    unreduced = [s + p for s in syndrome[:1]] + list(syndrome[1:])  # no word has this syndrome
    words = [_received(rng, x, p, *mix) for mix in _mixes(rng, checks)]
    for wanted, tried in ((syndrome, words), (unreduced, words[:1])):
        decoder = f"grs_decode {p} {numbers(alpha)} {numbers(omega)} {checks} {numbers(wanted)}"
        found = [code.decode(y, wanted) for y in tried]
        yield f"map ({decoder}) {_received_words(tried, str)}", found


def _bch_words(rng: Random, decoder: str, params: BchParams) -> Case:
    code, alphabet = Bch(params), 2**params.symbol_bits
    x = code.encode(rng.choices(range(alphabet), k=params.dimension))
    words = [_received(rng, x, alphabet, *mix) for mix in _mixes(rng, params.distance - 1)]
    found: list[Any] = list(map(code.decode, words))
    spellings = ["false", "true"]
    if alphabet == 4:
        spellings = [f"({a}, {b})" for a in spellings for b in spellings]
        found = [answer and pairs(answer) for answer in found]
    return f"map ({decoder}) {_received_words(words, spellings.__getitem__)}", found


def _misread(rng: Random, masses: Masses, size: int) -> list[int]:
    """As many masses as before, of which one, or all, are off by 1."""
    moved = rng.choice(([0], [rng.randrange(len(masses))], range(len(masses))))
    steps = [1 if mass == 0 else -1 if mass == size else rng.choice((1, -1)) for mass in masses]
    return [mass + steps[i] * (i in moved) for i, mass in enumerate(masses)]


def _erased(rng: Random, masses: Masses, size: int) -> list[int]:
    return list(rng.choice(((), masses[1:], masses[:-1], (*masses, rng.randint(0, size)))))


def _readouts(rng: Random, code: Any) -> tuple[str, list[Readout]]:
    """Readouts of two codewords, spoilt mostly at the sizes that the decoder reads.

    Coq is given each as a codeword and the sizes that changed, since long lists of numbers take
    it long to read. It sees the other sizes' masses in descending order.
    """
    terms, readouts = [], []
    read = sorted({*code.structure.read_sizes} - {0})
    sent: list[Word] = [code.random_codeword(rng) for _ in range(2)]
    for errors, erasures in (*_mixes(rng, 2 * code.t), (code.t, 0)):
        choice, pool = rng.randrange(2), rng.choice((read, read, range(1, code.n + 1)))
        Y, term = compose(sent[choice]), f"X{choice}"
        for count, j in enumerate(rng.sample(pool, min(errors + erasures, len(pool)))):
            masses = (_misread if count < errors else _erased)(rng, Y[j - 1], j)
            Y = replace(Y, j, masses)
            term = f"set_nth [::] ({term}) {j - 1} {numbers(rng.sample(masses, len(masses)))}"
        terms.append(term)
        readouts.append(Y)
    named = "".join(f"let X{i} := map rev (compose {word(c)}) in " for i, c in enumerate(sent))
    return f"({named}{listed(terms)})", readouts


def _contract_answer(code: Any, Y: Readout) -> Word | None:
    try:
        return code.decode(Y).codeword
    except DecodingError:
        return None


def _both_decoders(rng: Random, code: Any, codec: str) -> Case:
    """The paper's decoder and the package's, on the same readouts."""
    received, readouts = _readouts(rng, code)
    answers = "[:: proof_decode D Y; contract_decode D Y]"
    term = f"let D := {codec} in [seq map (omap (codeword_of D)) {answers} | Y <- {received}]"
    return term, [[code.proof_decode(Y), _contract_answer(code, Y)] for Y in readouts]


def _noise(rng: Random, h: int, n: int) -> Readout:
    """The readout of any word, with errors and erasures at up to half of its sizes."""
    return damaged(rng, compose(random_word(rng, h, n)), rng.randint(0, n // 2))


def single(rng: Random) -> Iterator[Case]:
    for h, n in ((1, 12), (1, 20), (2, 10), (3, 8)):
        yield from _reading(rng, h, _noise(rng, h, n))
    for largest_step in (1, 2, 4):
        steps = rng.sample([0, 1, 1, 1, 1, 1, largest_step], 7)
        sums = tuple(total % 5 for total in accumulate(steps))
        yield f"binary_differences 5 {numbers(sums)}", binary_differences(sums, 5)
    for codes in (_prefix_sum_codes, _syndrome_codes, _systematic_codes):
        for code, codec in codes(rng):
            yield _both_decoders(rng, code, codec)


def _reading(rng: Random, h: int, Y: Readout) -> Iterator[Case]:
    """What is read before any decoding, where a component could hide a difference."""
    term, sizes, rank = readout(shuffled(rng, Y)), f"(iota 1 {len(Y)})", rng.randrange(2 * h)
    yield f"filled {h} {term}", filled(Y, h)
    yield f"map (bit_read {h} {rank} {term}) {sizes}", read_bits(ranked_masses(Y, h, rank))
    if h == 1:
        yield f"map (residue_read 3 {term}) {sizes}", residues(ranked_masses(Y, 1, 0), 3)


def _prefix_sum_codes(rng: Random) -> Iterator[tuple[Any, str]]:
    shapes = [("grs", "n", 10, 14, 1), ("grs", "n", 15, 18, 2)]
    shapes += [("unary", "n1", 3, 5, 1), ("unary", "n1", 6, 7, 2)]
    for family, key, least, most, t in shapes:
        length = rng.randint(least, most)
        code = get_spec(f"{family}:{key}={length},t={t}{field_keys(rng, length)}")
        field = grs_arguments(code.params)
        yield code, f"{family}_codec {length} {t} {field} (grs_decode {field} (2 * {t}))"


def _syndrome_codes(rng: Random) -> Iterator[tuple[Any, str]]:
    def name(t: int, n2: str) -> str:
        n1 = rng.randint(3, 30)
        return f"syndrome:n1={n1}{n2},t={t}{field_keys(rng, n1, False)}"

    for t, n2 in ((1, ""), (1, ",n2=31"), (2, "")):  # n2 = 31 pads the syndrome
        (code,) = drawn_codes(1, lambda t=t, n2=n2: name(t, n2))
        params, component = code.params, f"{code.params.n2} (2 * {t} + 1)"
        codec = (
            f"syndrome_codec {params.n1} {t} {params.p} {numbers(params.alpha)} "
            f"(bch_for_length {component}) (bch_decode_for_length {component}) "
            f"(grs_decode {grs_arguments(params)} (2 * {t}))"
        )
        yield code, codec


def _systematic_codes(rng: Random) -> Iterator[tuple[Any, str]]:
    for n1, t in ((rng.randint(1, 7), 1), (rng.randint(8, 50), 1), (rng.randint(1, 11), 2)):
        A = f"{n1} (4 * {t} + 1)"
        codec = f"systematic_codec {t} (bch_for_dimension {A}) (bch_decode_for_dimension {A})"
        yield get_spec(f"systematic:n1={n1},t={t}"), codec


def interleaved(rng: Random) -> Iterator[Case]:
    for h in range(1, 5):
        for k in (1, 2, 3, rng.choice((4, 6)), rng.choice((5, 7))):
            noise = [_noise(rng, h, k * (h + 1)) for _ in range(3)]
            received = listed(readout(shuffled(rng, Y)) for Y in noise)
            yield f"map (data_read {h} {k}) {received}", [read_data(Y, h) for Y in noise]
        for code in even_and_odd(rng, f"interleaved:h={h},k=", 1, 6):
            yield _both_decoders(rng, code, f"phi_codec {h} {code.params.data_length}")
    codes = list(even_and_odd(rng, f"interleaved:h={rng.randint(2, 3)},t=1,k=", 21, 26))
    codes.append(get_spec("interleaved:h=1,k=31,t=2"))
    for code in codes:
        h, t, A = code.h, code.t, f"{code.params.data_length} (8 * {code.t} + 1)"
        codec = f"interleaved_codec {h} {t} (bch_for_length {A}) (bch_decode_for_length {A})"
        yield _both_decoders(rng, code, codec)


def mirror(rng: Random) -> Iterator[Case]:
    codes = [get_spec("mirror:n=255,t=4")]
    for t, least, most in ((0, 2, 9), (1, 7, 20), (2, 13, 40), (3, 20, 64)):
        codes += even_and_odd(rng, f"mirror:t={t},n=", least, most)
    for code in codes:
        received, readouts = _readouts(rng, code)
        found = [c and c[0] for c in (_contract_answer(code, Y) for Y in readouts)]
        yield f"map (mirror_bch_decode {code.n} {code.t}) {received}", found


def lanes(rng: Random) -> Iterator[Case]:
    for t, h in enumerate((rng.randint(2, 3), 2, 1)):
        for code in even_and_odd(rng, f"lanes:h={h},t={t},n=", 8, 50 + 15 * t):
            A, d = code.params.component, f"(2 * {t} + 1)"
            component = f"(bch {A.m} {A.dimension} {d}) (bch_decode {A.m} {d})"
            codec = f"lanes_codec {h} {code.n} {t} {code.params.g} {component}"
            yield _both_decoders(rng, code, codec)
