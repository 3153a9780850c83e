"""Cases for the family `weighed`: its conditions, codewords and members, and the forced words."""

from collections.abc import Iterator
from random import Random
from typing import Any

from ....spec.components.ballots import OrderedStrings, fold, unfold
from ....spec.components.forced import is_forced
from ....spec.model import Word
from ....spec.names import get_spec
from .cases import Case, random_bits, random_word
from .condition_cases import accepted
from .family_cases import even_and_odd, members
from .terms import bits, listed, word


def weighed(rng: Random) -> Iterator[Case]:
    yield from _conditions()
    for t, least, most in ((0, 3, 12), (1, 17, 40), (2, 45, 64)):
        for code in even_and_odd(rng, f"weighed:h=2,t={t},n=", least, most):
            yield from _pair_code(rng, code)
    yield from _forced_words(rng)
    for code in map(get_spec, (f"weighed:h=3,n={rng.randint(36, 50)}", "weighed:h=4,n=64")):
        # Unlike a random draw of forced words, the encoder ends even if the spec has a fault.
        sent, test = code.encode(random_bits(rng, code.k)), f"in_forced {code.h} {code.n}"
        yield f"{test} {word(sent)}", sent in code
        yield f"{test} {word(sent[::-1])}", sent[::-1] in code


def _conditions() -> Iterator[Case]:
    """The theorem covers each code that the spec accepts, with the same number of checks."""
    for t in range(3):
        codes = [code for n in range(1, 50) if (code := accepted(f"weighed:h=2,n={n},t={t}"))]
        lengths = listed(str(code.n) for code in codes)
        term = f"[seq (weighed_fits n {t}, checks (weighed_component n {t})) | n <- {lengths}]"
        yield term, [(True, code.params.component.checks) for code in codes]


def _pair_code(rng: Random, code: Any) -> Iterator[Case]:
    """Walks that end too low give words that pass the checks and are still no members."""
    n, t, walks = code.n, code.t, code.params.walks
    B = f"(weighed_component {n} {t})"
    x = code.source.sample(rng)
    unchecked = [(unfold(random_bits(rng, walks.length - 1)), x[0][1]) for _ in range(3)]
    for walk, tail in (*x, *unchecked):
        outer = bits((0,) * 2 * t + fold(walk) + tail)
        yield f"weighed_source {t} {B} {outer}", walk in walks
        strings = f"[seq weighed_string {n} {B} parity {outer} | parity <- [:: false; true]]"
        yield strings, code.codeword(((walk, tail),) * 2)
    sent = code.codeword(x)
    others = [sent[::-1], sent[:1], *(code.codeword((payload, x[1])) for payload in unchecked)]
    yield from members(rng, code, f"in_weighed {n} {t} {B}", [sent, *others], several=True)


def _forced_words(rng: Random) -> Iterator[Case]:
    """Short words of different weights, since among those a choice is most common."""
    for h, n in ((2, 5), (3, 7), (3, 10), (4, 8), (4, 9)):
        words = [_of_different_weights(rng, h, n) for _ in range(60)]
        words += [random_word(rng, h, n) for _ in range(5)]
        words.append((words[0][0],) * h)
        yield f"map is_forced {listed(map(word, words))}", list(map(is_forced, words))


def _of_different_weights(rng: Random, h: int, n: int) -> Word:
    ordered, by_weight = OrderedStrings(n), {}
    while len(by_weight) < h:
        c = ordered.sample(rng)
        by_weight[sum(c)] = c
    return tuple(by_weight.values())
