"""Check the component codes on their own, with parameters that no code name reaches."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product
from random import Random

import numpy as np

from ....impl.components.ballots import Ballots, check_ordered
from ....impl.components.bch import Bch
from ....impl.components.concatenated import Concatenated
from ....impl.components.grs import Grs
from ....impl.components.strips import Strips
from ....impl.jit import Array
from ....spec.bits import to_bits, to_number
from ....spec.components import ballots, bch, concatenated, grs
from ....spec.components.bch import BchParams
from ....spec.components.concatenated import ConcatenatedParams
from ....spec.components.fields import PrimeField, is_prime
from ....spec.components.strips import StripWalks
from ..cases.aiming import aimed_messages, splits
from ..findings.mismatch import Mismatch, expect, expect_refusal, expect_rows

Rng = np.random.Generator

# On both sides of 2^16, 2^20 and 2^24, where the arithmetic changes, and up to the largest.
_PRIMES = (2, 3, 41, 257, 65521, 65537, 1048573, 1048583, 16777213, 16777259)
_PRIMES += (2**26 - 5, 2**28 - 57, 2**30 - 35, 2**31 - 1)


def _damaged(words: Array, budget: int, q: int, rng: Rng, cluster: int = 0) -> Array:
    """Every split of the budget: scattered, at the ends, or in runs of up to `cluster`."""
    count, n = words.shape
    errors, erasures = splits(budget, count, rng)
    keys, at = rng.random(words.shape), np.arange(n)
    keys[1::4] *= np.minimum(at, at[::-1]) + 0.01
    if cluster:
        keys[::2] += 9 * rng.random((len(keys[::2]), n // cluster + 1)).repeat(cluster, 1)[:, :n]
    ranks = np.argsort(np.argsort(keys, axis=1), axis=1)
    wrong = (words + rng.integers(1, q, words.shape)) % q
    received = np.where(ranks < (errors + erasures)[:, None], wrong, words)
    return np.where(ranks < erasures[:, None], -1, received).astype(np.int32)


def _compare_decoder(
    name: str,
    decode: Callable[[Array], Array],
    is_codeword: Callable[[Array], Array],
    words: Array,
    radius: int,
    damage: Callable[[Array, int], Array],
) -> int:
    """Within the radius the word comes back. Past it, only a codeword within the radius may."""
    for budget in (radius, radius + 1, max(radius - 1, 0), radius + 2):
        received = damage(words, budget)
        decoded = received.copy()
        ok = decode(decoded)
        near = 2 * (decoded != received).sum(axis=1) - (received < 0).sum(axis=1) <= radius
        if budget <= radius:
            right = ok & (decoded == words).all(axis=1)
        else:
            right = ~ok | near & (decoded >= 0).all(axis=1) & is_codeword(
                np.where(ok[:, None], decoded, 0)
            )
        if not right[row := right.argmin()]:
            wanted = words[row] if budget <= radius else "a refusal, or a near codeword"
            returned = decoded[row] if ok[row] else "a refusal"
            raise Mismatch(returned, wanted, f"{name}.decode", received=received[row])
    return 4 * len(words)


def _compare_systematic(
    code: Bch | Concatenated,
    spec: bch.Bch | concatenated.Concatenated,
    q: int,
    count: int,
    rng: Rng,
) -> int:
    params, k = code.params, code.params.dimension
    messages = rng.integers(q, size=(count, k), dtype=np.int32)
    messages[-1] = q - 1
    words = code.encode(messages)
    for row in (0, -1):
        wanted = np.array(spec.encode(messages[row].tolist()))
        expect(words[row], wanted, f"{params!r}.encode", message=messages[row])
    cluster = code.m if isinstance(code, Concatenated) else 0
    return _compare_decoder(
        repr(params),
        code.decode,
        lambda found: (code.encode(found[:, :k] % q) == found).all(axis=1),
        words,
        params.distance - 1,
        partial(_damaged, q=q, rng=rng, cluster=cluster),
    )


def check_bch(rng: Rng, examples: int) -> int:
    cases = 0
    for m, first_root in product(range(2, 13), (1, 0, 2, 3, None)):
        for bits in (bits for bits in range(1, m + 1) if m % bits == 0):
            order = 2**m - 1
            length = min(order, int(rng.choice([63, 64, 65, 129, 200, 257])))
            root = int(rng.integers(4, 2 * order)) if first_root is None else first_root
            params = BchParams(
                m, length, int(rng.integers(2, min(length, 24) // 2 + 3)), bits, root
            )
            if params.dimension > 0 and (m <= 8 or rng.random() < 0.3):
                cases += _compare_systematic(
                    Bch(params), bch.Bch(params), 2**bits, examples // 4 + 2, rng
                )
    return cases


def check_long_fields(rng: Rng, examples: int) -> int:
    """Short words with many errors: more terms than the root search has tables for."""
    shapes = [(m, 1, 1) for m in range(13, 21)] + [(14, 2, 0), (16, 16, 5), (18, 2, 1)]
    codes = [BchParams(m, 641, 41, bits, first_root) for m, bits, first_root in shapes]
    return sum(_compare_systematic(Bch(p), bch.Bch(p), 2**p.symbol_bits, 21, rng) for p in codes)


def check_concatenated(rng: Rng, examples: int) -> int:
    shapes = [
        (1, 2),
        (4, 5),
        (7, 5),
        (16, 16),
        (45, 20),
        (99, 31),
        (203, 41),
        (500, 50),
        (1001, 61),
    ]
    members = [ConcatenatedParams.for_dimension(k, d) for k, d in [*shapes, (2300, 33)]]
    cases = 0
    for params in [*members, ConcatenatedParams.for_length(101, 9)]:
        count = min(4 * examples, examples * 1000 // params.length) + 2
        cases += _compare_systematic(
            Concatenated(params), concatenated.Concatenated(params), 2, count, rng
        )
    return cases


def _compare_grs(p: int, n: int, checks: int, count: int, rng: Rng) -> int:
    """With the point 0, and with points, multipliers and symbols near p, which overflow first."""
    alpha = [0, *(p - 1 - rng.choice(min(p - 1, 4 * n), n - 1, replace=False)).tolist()]
    if p > 100 * n and rng.random() < 0.5:
        alpha[1:] = (1 + rng.choice(p - 1, n - 1, replace=False)).tolist()
    alpha, omega = rng.permutation(alpha).tolist(), rng.integers(p // 2, p, n).tolist()
    code, name = Grs(p, alpha, omega, checks), f"Grs(p={p}, n={n}, checks={checks})"
    words = rng.integers(p, size=(count, n), dtype=np.int32)
    words[::2] = p - 1 - rng.integers(min(p, 4), size=words[::2].shape)
    syndromes, some = code.syndromes(words), min(checks, 2**16 // n + 1)
    for row in (0, -1):
        wanted = grs.Grs(PrimeField(p), alpha, omega, some).syndrome(words[row].tolist())
        expect(
            syndromes[row, :some],
            wanted,
            f"{name}.syndromes",
            word=words[row],
            alpha=alpha,
            omega=omega,
        )
    return _compare_decoder(
        name,
        lambda received: code.decode(received, syndromes),
        lambda found: (code.syndromes(found) == syndromes).all(axis=1) & (found < p).all(axis=1),
        words,
        checks,
        partial(_damaged, q=p, rng=rng),
    )


def check_grs(rng: Rng, examples: int) -> int:
    shapes = [(p, min(p, n), checks) for p in _PRIMES for n, checks in ((7, 1), (9, 4), (40, 17))]
    cases = sum(_compare_grs(p, n, min(c, n - 1), examples // 4 + 2, rng) for p, n, c in shapes)
    cases += sum(_compare_grs(p, 700, 600, 3, rng) for p in _PRIMES[4:])
    for p, n in product((1048573, 2**31 - 1), (4096, 4097, 8193, 40_000)):
        cases += _compare_grs(p, n, 5, 4, rng)
    # The largest prime of each width, wherever the limits of the exact sums may come to lie.
    for bits in range(8, 31):
        p = next(filter(is_prime, range(2**bits - 1, 0, -2)))
        cases += _compare_grs(p, min(p, 4200), 2, 12, rng)
    for p, alpha, omega in [
        *((p, [0], [1]) for p in (1, 4, 9, 35, 2**31 + 11)),
        *((5, alpha, [1, 1]) for alpha in ([1, 1], [5, 1], [-1, 1], [1])),
        *((5, [1], omega) for omega in ([0], [5])),
    ]:
        expect_refusal("Grs", Grs, p, alpha, omega, 1)
    return cases


def _walks(length: int, count: int, rng: Rng) -> Array:
    """Steps, 1 for up, that drift up and then down. Some are steep, and many just touch 0."""
    turn, at = rng.integers(length + 1, size=(count, 1)), np.arange(length)
    up, down = rng.choice([0.5, 0.7, 1], (count, 1)), rng.choice([0.5, 0.3, 0], (count, 1))
    back = 2 * turn + rng.integers(-3, 5, (count, 1))
    return rng.random((count, length)) < np.where((at < turn) | (at >= back), up, down)


def check_ballots(rng: Rng, examples: int) -> int:
    cases = 0
    for length in (*range(2, 12), 33, 34, 65, 66, 67, 131, 132, 200, 521, 1200):
        end = length % 2 + 2 * int(rng.integers(length // 2 + 1) * rng.choice([0, 0.1, 1]))
        spec, name = ballots.Ballots(length, end), f"Ballots({length}, {end})"
        code, walks = Ballots(length, end, spec.k), _walks(length, 10 * examples, rng)
        walks[:, 0] = True
        strings = np.hstack([~walks[:, 1::2], walks[:, 2::2][:, ::-1]]).view(np.uint8)
        heights = (2 * walks.astype(int) - 1).cumsum(axis=1)
        before = rng.random(len(walks)) < 0.9
        valid, ordered, stays = before.copy(), before.copy(), heights.min(axis=1) >= 0
        code.check(strings, valid)
        check_ordered(strings, ordered)
        given = {"string": strings, "valid_before": before}
        expect_rows(ordered, before & stays, "check_ordered", **given)
        if length % 2 or end == 0:
            expect_rows(valid, before & stays & (heights[:, -1] >= end), f"{name}.check", **given)
        members = np.flatnonzero(stays & (heights[:, -1] >= end))[: examples // 10 + 1]
        _compare_ranks(name, code, spec, strings[members], Random(int(rng.integers(2**62))))
        cases += len(walks)
    return cases


def _compare_ranks(
    name: str, code: Ballots, spec: ballots.Ballots, some: Array, rng: Random
) -> None:
    walks = [ballots.unfold(string) for string in some.tolist()]
    walks += [spec.sample(rng) for _ in range(len(some) + 1)]
    strings = np.array([*map(ballots.fold, walks)], np.uint8)
    carries = np.ones(len(walks), bool)
    messages = code.rank(strings, carries)
    for walk, string, message, carried in zip(walks, strings, messages, carries):
        number = spec.rank(walk)
        used = number >> spec.k == 0 and spec.unrank(number) == walk
        found = to_number(message.tolist()) if carried else None
        expect(found, number if used else None, f"{name}.rank", string=string)
    back = code.unrank(np.ascontiguousarray(messages[carries]), spec.length - 1)
    expect_rows(back, strings[carries], f"{name}.unrank", message=messages[carries])


def check_strips(rng: Rng, examples: int) -> int:
    cases = 0
    for length, g in [(1, 1), (2, 1), (9, 2), (58, 9), (59, 8), (120, 1), (131, 3), (300, 256)]:
        spec, code, name = StripWalks(length, g), Strips(length, g), f"Strips({length}, {g})"
        expect(code.k, spec.k, f"{name}.k")
        messages = aimed_messages(spec.k, 257, rng)
        walks = code.unrank(messages)
        for row in (0, 127, 128, 256):
            wanted = spec.unrank(to_number(messages[row].tolist()))
            expect(walks[row], wanted, f"{name}.unrank", message=messages[row])
        others = _walks(length, examples, rng).view(np.uint8)
        at = rng.integers(length, size=len(walks) // 2)
        walks[2 * np.arange(len(at)), at] ^= 1
        walks = np.vstack([walks, others, 1 - others, 1 - walks[:examples]])
        inside = abs((2 * walks.astype(int) - 1).cumsum(axis=1)).max(axis=1) <= g
        expect_rows(code.contains(walks), inside, f"{name}.contains", walk=walks)
        found, used = code.rank(walks)
        for row in rng.permutation(np.flatnonzero(inside))[:examples]:
            walk = tuple(walks[row].tolist())
            number = spec.rank(walk)
            carried = number >> spec.k == 0 and spec.unrank(number) == walk
            returned = tuple(found[row].tolist()) if used[row] else None
            expect(
                returned, to_bits(number, spec.k) if carried else None, f"{name}.rank", walk=walk
            )
        cases += len(walks)
    return cases


def check_siblings(rng: Rng, examples: int) -> int:
    """All of a kind are built before any is used, so a shared cache or buffer shows."""
    first = BchParams(6, 40, 5, 2, 1)
    changes = {"m": 8, "length": 41, "distance": 6, "symbol_bits": 1, "first_root": 0}
    siblings = [first, *(replace(first, **{key: value}) for key, value in changes.items())]
    cases = 0
    for code in [*map(Bch, siblings)]:
        cases += _compare_systematic(code, bch.Bch(code.params), 2**code.params.symbol_bits, 8, rng)
    joined = [ConcatenatedParams.for_dimension(k, d) for k, d in ((20, 9), (19, 9), (20, 13))]
    for code in [*map(Concatenated, joined)]:
        cases += _compare_systematic(code, concatenated.Concatenated(code.params), 2, 8, rng)
    shapes = [(70, 4), (70, 6), (72, 4)]
    walks = [ballots.Ballots(*shape) for shape in shapes]
    for code, spec in [(Ballots(spec.length, spec.end, spec.k), spec) for spec in walks]:
        none = np.zeros((0, spec.length - 1), np.uint8)
        _compare_ranks(str(spec), code, spec, none, Random(int(rng.integers(2**62))))
    for strips, spec in [(Strips(*shape), StripWalks(*shape)) for shape in shapes]:
        message = rng.integers(2, size=(1, spec.k), dtype=np.uint8)
        wanted = spec.unrank(to_number(message[0].tolist()))
        expect(strips.unrank(message)[0], wanted, f"{spec}.unrank", message=message[0])
    return cases + 2 * len(shapes)
