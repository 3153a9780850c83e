"""Words on the edge of a code: each breaks one condition of membership alone, or just meets it.

A decoder that forgets one test is right on any word that also fails another. So these words break
their condition by as little as possible, and the construction makes all the rest hold.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import filterfalse, islice
from random import Random
from typing import Any

import numpy as np

from ....impl import ABSENT
from ....impl.jit import Array
from ....spec.code import AnyCode
from ....spec.components.ballots import Ballots, OrderedStrings, fold, lift, lower, unfold
from ....spec.components.bch import Bch, BchParams
from ....spec.components.forced import is_forced
from ....spec.components.seeded import SeededWords
from ....spec.components.sources import Digits, Product, Source
from ....spec.components.strips import StripWalks
from ....spec.constructions.syndrome import Syndrome
from ....spec.errors import AffixError
from ....spec.model import Bits, Word
from ....spec.structure import BinaryChecks
from .aiming import Aim
from .batches import readouts_of, word_in
from .near_codewords import with_false_tail

# The conditions, as the summary and the findings name them.
ORDER, END, STRIP, BITS = "order", "end height", "strip", "steps of 0 or 1"
CHECK, FIXED, SPELLING = "parity check", "fixed bit", "stored syndrome"
WEIGHT, FORCED = "weight", "forced"
MESSAGE, NOTHING = "has a message", ""

_WINDOW = 11  # positions at each end that the search for solutions of the checks may change
_TRIES = 6  # to draw a word that is forced, or one that is not
_MOST_SOLVED = 2**14  # n times the number of checks


def edge_words(spec: AnyCode, word: Array, rng: np.random.Generator) -> Iterator[tuple[str, Array]]:
    """Made from the codeword `word`, each with the condition that it is meant to break.

    That may not succeed, so the caller asks the spec. A word that breaks BITS holds a 2 or a −1.
    """
    random, built = Random(int(rng.integers(2**62))), False
    if not spec.params.definition:
        for condition, x in _edge_items(spec.source, spec.origin_of(word_in(word)), random):
            # The construction of a binary component takes only bits.
            if condition != BITS or isinstance(spec, Syndrome) or not spec.structure.checks:
                with suppress(AffixError):
                    built = True
                    yield condition, np.array(spec.codeword(x), np.int8)
    if not built:
        yield from _solutions(spec, word, rng)
    for checks in spec.structure.checks:
        if isinstance(checks, BinaryChecks) and isinstance(checks.component, BchParams):
            for symbols in _nearly_bch_codewords(checks.component):
                yield CHECK, _plus_symbols(word, checks, symbols)
    if isinstance(spec, Syndrome):
        yield from ((SPELLING, with_false_tail(spec, word[None], rng)) for _ in range(3))
    for string in {0, spec.h - 1} if spec.structure.weighed else ():
        changed = word.copy()
        changed[string, spec.n // 2] ^= 1  # the middle, which no check and no walk covers
        yield WEIGHT, changed
    if spec.structure.fixed:
        side, positions, _ = random.choice(spec.structure.fixed)
        for position in {*positions[:1], *positions[-1:]}:
            changed = word.copy()
            _side(changed, side)[position - 1] ^= 1
            yield FIXED, changed


def readouts_near(word: Array, aim: Aim, t: int) -> Array:
    """Without errors; with the whole budget; and with the sizes that are out of order erased.

    There are none if a step that is no bit has made a mass impossible.
    """
    clean = readouts_of(word[None])
    if ((clean < 0) | (clean > np.arange(1, word.shape[1] + 1)[:, None])).any():
        return clean[:0]
    errors = aim.rng.integers(t + 1, size=1)
    rows = [clean]
    if t:
        rows.append(aim.damage(clean, np.zeros(1, int), errors, 2 * (t - errors), False).readouts)
    swapped = np.flatnonzero((word.cumsum(axis=1) > word[:, ::-1].cumsum(axis=1)).any(axis=0))
    if 0 < len(swapped) <= 2 * t:
        rows.append(clean.copy())
        rows[-1][0, swapped] = ABSENT
    return np.concatenate(rows)


def _edge_items(source: Source[Any], member: Any, rng: Random) -> Iterator[tuple[str, Any]]:
    """Items just outside a source, and members at its edge."""
    if isinstance(source, Product):
        last = len(source.parts) - 1
        parts = dict.fromkeys([0, last, rng.randint(0, last)])
        streams = {i: _edge_items(source.parts[i], member[i], rng) for i in parts}
        while streams:  # in turn, so that even a few words reach each of those parts
            for i, stream in [*streams.items()]:
                if (found := next(stream, None)) is None:
                    del streams[i]
                else:
                    yield found[0], (*member[:i], found[1], *member[i + 1 :])
        return
    if isinstance(source, OrderedStrings):
        walks = _edge_items(source.walks, unfold(member), rng)
        yield from ((condition, fold(walk)) for condition, walk in walks)
        yield from ((BITS, string) for string in _with_other_steps(member, rng))
        return
    if isinstance(source, Ballots):
        yield from _edge_ballots(source, member, rng)
    elif isinstance(source, SeededWords):
        yield from _edge_seeded(source, member, rng)
    elif isinstance(source, StripWalks):
        yield from _edge_strips(source, rng)
    elif isinstance(source, Digits) and source.size > 2**source.k:
        yield from ((MESSAGE, source.unrank(number)) for number in (2**source.k, source.size - 1))
        yield NOTHING, source.unrank(source.base ** (source.length - 1))


def _walk(length: int, start: int, end: int | None, bounds: range, rng: Random) -> Bits:
    """Random steps within `bounds`, to the height `end`. Some drift, and then return steeply."""
    steps, height, rise = [], start, rng.choice([0.5, 0.5, 0.9, 0.2])
    for left in reversed(range(length)):
        step = 1 if rng.random() < rise else -1
        if height + step not in bounds or (end is not None and abs(height + step - end) > left):
            step = -step
        steps.append(int(step > 0))
        height += step
    return tuple(steps)


def _edge_ballots(source: Ballots, member: Bits, rng: Random) -> Iterator[tuple[str, Bits]]:
    length, end = source.length, source.end
    above = range(length + 2)
    dips = range(2, length - end - 1, 2)  # the steps before a dip, which still leave time to rise
    for before in dict.fromkeys([rng.choice(dips), dips[-1], dips[0]] if dips else []):
        rest = length - before - 2
        top = end + 2 * rng.randint(0, min(3, (rest - end) // 2))
        yield ORDER, (*_walk(before, 0, 0, above, rng), 0, 1, *_walk(rest, 0, top, above, rng))
    if end >= 2:
        yield END, _walk(length, 0, end - 2, above, rng)
    elif end == 1 and length > 1:
        yield ORDER, (*_walk(length - 1, 0, 0, above, rng), 0)
    yield NOTHING, _walk(length, 0, end, above, rng)
    yield NOTHING, (1, 0) * ((length - end) // 2) + (1,) * end
    yield NOTHING, (1,) * length
    # The first and the last walk with a given start have numbers that end in long runs of one bit.
    steps, cut = lower(member, end), rng.randrange(length)
    for descending in (False, True):
        yield NOTHING, lift((*steps[:cut], *sorted(steps[cut:], reverse=descending)))
    yield from ((MESSAGE, source.sample(rng)) for _ in range(2))


def _edge_strips(source: StripWalks, rng: Random) -> Iterator[tuple[str, Bits]]:
    length, g = source.length, source.g
    inside, exits = range(-g, g + 1), range(g, length, 2)  # the steps before it leaves
    for up in rng.sample((0, 1), 2):
        wall = g if up else -g
        for before in dict.fromkeys([rng.choice(exits), exits[-1], exits[0]] if exits else []):
            rest = _walk(max(length - before - 2, 0), wall, None, inside, rng)
            yield STRIP, (*_walk(before, 0, wall, inside, rng), up, 1 - up, *rest)[:length]
        along = (up,) * g + (1 - up, up) * length
        yield (MESSAGE if up else NOTHING), along[:length]
    yield MESSAGE, source.unrank(2**source.k)


def _edge_seeded(source: SeededWords, member: Word, rng: Random) -> Iterator[tuple[str, Word]]:
    """One string gets another walk, and any middle that gives it the right weight."""

    def with_walk(i: int, walk: Bits) -> Word:
        outer, half = fold(walk), len(walk) // 2
        while True:
            middle = tuple(rng.choices((0, 1), (rng.random(), 0.5), k=source.middle_bits))
            string = outer[:half] + middle + outer[half:]
            if (sum(string) - i) % source.h == 0 or rng.random() < 0.002:  # or there is none
                return (*member[:i], string, *member[i + 1 :])

    others = (with_walk(rng.randrange(source.h), source.walks.sample(rng)) for _ in range(_TRIES))
    yield from ((FORCED, word) for word in islice(filterfalse(is_forced, others), 1))
    i = rng.choice([0, source.h - 1])
    for condition, walk in _edge_ballots(
        source.walks, unfold(member[i])[: source.walks.length], rng
    ):
        words = (with_walk(i, walk) for _ in range(_TRIES))
        yield from ((condition, word) for word in islice(filter(is_forced, words), 1))


def _with_other_steps(string: Bits, rng: Random) -> Iterator[Bits]:
    """Two neighbours become 2 and 0, or 1 and −1, so that only one prefix weight changes."""
    for pair, other in (((1, 1), (2, 0)), ((0, 0), (1, -1))):
        if places := [i for i in range(len(string) - 1) if string[i : i + 2] == pair]:
            i = rng.choice(places)
            yield (*string[:i], *other, *string[i + 2 :])


def _nearly_bch_codewords(code: BchParams) -> Iterator[Bits]:
    """Check symbols that, added to a codeword, pass all tests of a BCH decoder but one."""
    if not code.checks:
        return
    fewer = replace(code, distance=code.distance - 1)
    options = [fewer, replace(fewer, first_root=code.first_root + 1)]
    options += [replace(code, distance=code.distance - 2)] * (code.distance > 2)
    for weaker in {option.roots: option for option in options}.values():
        if weaker.checks < code.checks:  # its generator misses only the first or the last root
            yield Bch(replace(weaker, length=weaker.checks + 1)).encode([1])
    if code.length < 2**code.m - 1:  # one error, at a position that the shortening has removed
        longer = Bch(replace(code, length=code.length + 1))
        yield longer.encode([1, *[0] * code.dimension])[-code.checks :]


def _side(word: Array, side: int) -> Array:
    return word[side // 2, :: -1 if side % 2 else 1]


def _plus_symbols(word: Array, checks: BinaryChecks, symbols: Bits) -> Array:
    """The word whose last symbols in the component are changed by these."""
    assert isinstance(checks.component, BchParams)
    changed, bits = word.copy(), checks.component.symbol_bits
    places = [(run, size) for run in checks.reads for size in run.sizes]
    for plane in range(bits):  # the high bits of all symbols come first
        stop = (plane + 1) * checks.component.length
        for (run, size), symbol in zip(places[stop - len(symbols) : stop], symbols):
            if symbol >> bits - 1 - plane & 1:
                # Flipping the next bit too leaves the parities of all later weights alone.
                both = not run.bits and (size + 1 in run.sizes or run.sizes.step > 1)
                _side(changed, run.side)[size - 1 : size + both] ^= 1
    return changed


def _solutions(spec: AnyCode, word: Array, rng: np.random.Generator) -> Iterator[tuple[str, Array]]:
    """For a code that is defined by its checks, solve them for a few bits near each end."""
    n, checks, ordered = spec.n, spec.structure.checks, spec.structure.ordered
    moduli = [c.modulus for c in checks for _ in range(c.count)]
    if spec.h > 1 or n < 2 or n * len(moduli) > _MOST_SOLVED or max(moduli, default=0) > 2**40:
        return
    width, modulus = min(_WINDOW, n // 2), np.array(moduli, np.int64)
    start = int(rng.choice([0, n // 2 - width, int(rng.integers(n // 2 - width + 1))]))
    front = np.arange(start, start + width)
    window, base = np.concatenate([front, n - 1 - front]), word[0].astype(np.int8)
    base[window] = 0

    def excess(string: Array) -> Array:
        other = (tuple(string.tolist()),)
        return np.array(
            [a - b for c in checks for a, b in zip(c.sums(other), c.targets(other))], int
        )

    offset = excess(base)
    columns = np.array([excess(base + (np.arange(n) == i)) - offset for i in window])
    choices = rng.permutation(np.arange(2**width)[:, None] >> np.arange(width) & 1)
    heads, tails = choices @ columns[:width] + offset, choices @ columns[width:] % modulus
    tails_by_sum: dict[bytes, list[int]] = {}
    for i, total in enumerate(tails):
        tails_by_sum.setdefault(total.tobytes(), []).append(i)

    def solve(target: Array) -> tuple[Array, Array]:
        """Strings whose checks are off by `target`, and at how many sizes each is out of order."""
        fits = (tails_by_sum.get(row.tobytes()) for row in (target - heads) % modulus)
        pairs = [(i, some[i % len(some)]) for i, some in enumerate(fits) if some][: 2**20 // n + 1]
        strings = np.tile(base, (len(pairs), 1))
        strings[:, window] = choices[np.array(pairs, int)].reshape(len(pairs), 2 * width)
        lead = (strings[:, ::-1] - strings).cumsum(axis=1)[:, : n // 2]
        return strings, (lead < 0).sum(axis=1) * ordered

    strings, dips = solve(0 * modulus)
    least = np.argsort(dips, kind="stable")[np.count_nonzero(dips == 0) :]
    yield from ((ORDER, string[None]) for string in strings[least[:3]])
    yield from ((MESSAGE, string[None]) for string in strings[dips == 0][:2])
    for check in {0, len(moduli) - 1, int(rng.integers(len(moduli)))} if moduli else ():
        strings, dips = solve(1 * (np.arange(len(moduli)) == check))
        yield from ((CHECK, string[None]) for string in strings[dips == 0][:1])
    for change in (1, -1) if max(moduli, default=0) > 2 else ():
        i = int(rng.integers(2 * width))
        strings, dips = solve(-change * columns[i])
        for string in strings[(dips == 0) & (strings[:, window[i]] == (change > 0))][:2]:
            string[window[i]] += change
            yield BITS, string[None]
