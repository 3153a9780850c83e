"""Check the public functions beside the codecs, and that bad arguments are refused."""

import sys
import threading
from collections import Counter
from itertools import product
from types import SimpleNamespace
from typing import Any

import numpy as np

from .... import impl
from ....impl.jit import Array
from ....spec import model
from ....spec.errors import Reason
from ....spec.names import spec_of
from ..cases.aiming import aimed_messages
from ..cases.batches import THREAD_BLOCK_BITS, readout_in, readouts_of
from ..cases.layouts import LAYOUTS
from ..findings.mismatch import Mismatch, expect, expect_refusal, expect_rows

Rng = np.random.Generator


def check_compose(rng: Rng, examples: int) -> int:
    shapes = [*product((1, 2, 3, 64), (1, 2, 7, 64, 65, 257)), (1, 2**16 + 1), (2, 2**17 + 1)]
    for h, n in shapes:
        words = aimed_messages(h * n, 6, rng).reshape(6, h, n)
        words[0], words[1] = 1, rng.integers(2, size=(h, n))
        wanted, kept = readouts_of(words), words.copy()
        found = impl.compose(words)
        expect(found.dtype, np.int32, "the type of compose")
        expect(impl.compose(words[::-1].reshape(2, 3, h, n))[1, 1], wanted[1], "compose", h=h, n=n)
        expect_rows(found, wanted, "compose", word=words)
        expect(words, kept, "the input after compose")
        expect(impl.compose(words[:0]).shape, (0, n, 2 * h), "compose of no words")
        if h * n < 300:
            expect(readout_in(found[1]), model.compose(words[1].tolist()), "compose", word=words[1])
            for layout in (
                layout for name, layout in LAYOUTS.items() if name not in ("shuffled", "descending")
            ):
                expect(impl.compose(layout(words[1])), wanted[1], "compose", word=words[1])
    return 6 * len(shapes)


def check_compositions(rng: Rng, examples: int) -> int:
    for n in (1, 2, 70_000, *rng.choice([1, 2, 3, 5, 127, 300], examples).tolist()):
        sizes = rng.integers(1, n + 1, rng.choice([0, 1, 5, 40]))
        sizes[:1], sizes[2:4] = n, 1
        ones = rng.integers(sizes + 1)
        ones[:1] = rng.choice([0, n, n // 2])
        pairs = np.stack([sizes - ones, ones], axis=1).astype(
            (np.int64, np.min_scalar_type(n))[rng.integers(2)]
        )
        Y, kept = model.readout_of(pairs.tolist(), n), pairs.copy()
        masses = impl.masses_of(pairs, n)
        expect(readout_in(masses), Y, "masses_of", compositions=pairs, n=n)
        found, wanted = {"type": masses.dtype, "width": masses.shape[1]}, max(1, *map(len, Y))
        expect(found, {"type": np.int32, "width": wanted}, "masses_of", compositions=pairs, n=n)
        expect(pairs, kept, "the input after masses_of")
        shuffled = rng.permuted(masses, axis=1)
        kept, listed = shuffled.copy(), np.reshape(model.compositions(Y), (-1, 2))
        expect(impl.compositions_of(shuffled), listed, "compositions_of", masses=kept)
        expect(shuffled, kept, "the input after compositions_of")
        most, first = int(rng.integers(1, 5)), np.full((n, 40), impl.ABSENT)
        for size in set(sizes.tolist()):
            first[size - 1, : (sizes == size).sum()] = ones[sizes == size]
        expect(impl.masses_of(pairs, n, most), first[:, :most], "masses_of", compositions=pairs)
    return examples + 3 + _check_crowded_compositions(rng)


def _check_crowded_compositions(rng: Rng) -> int:
    """More masses in one size than a narrow counter holds, and bad rows at any place."""
    counts = (127, 128, 255, 256, 257, 2**15 + 1, 2**16 + 2)
    for count in counts:
        sizes = rng.permutation(np.repeat([1, 3, 4], [2, count, 1]))
        ones = rng.integers(sizes + 1)
        pairs, wanted = np.stack([sizes - ones, ones], axis=1), np.full((4, count), impl.ABSENT)
        for size in (1, 3, 4):
            wanted[size - 1, : (sizes == size).sum()] = ones[sizes == size]
        given = {"compositions": pairs, "n": 4}
        for most in (None, 3, count - 1):
            expect(
                impl.masses_of(pairs, 4, most), wanted[:, :most], "masses_of", most=most, **given
            )
        in_order = pairs[np.lexsort([ones, sizes])]
        expect(impl.compositions_of(wanted), in_order, "compositions_of", masses=wanted)
        for at in (0, count // 2, -1):
            bad_pairs, bad_masses = pairs.copy(), wanted.copy()
            bad_pairs[at] = rng.choice([(5, 0), (0, 0), (-1, 2), (2**32, 1), (1, 2**32 + 1)])
            bad_masses[rng.integers(4), at] = rng.choice([5, -2, 2**32, 2**32 - 1])
            expect_refusal("masses_of", impl.masses_of, bad_pairs, 4, 3)
            expect_refusal("compositions_of", impl.compositions_of, bad_masses)
            expect_refusal("corrupt", impl.corrupt, bad_masses, loss=0.5)
    return len(counts)


def check_arguments(rng: Rng, examples: int) -> int:
    refused = []
    for name in ("mirror:n=12,t=1", "lanes:h=2,n=30,t=1"):
        codec, spec = impl.get_code(name), spec_of(name)
        ours, wanted = ({key: getattr(c, key) for key in ("name", *"nhtk")} for c in (codec, spec))
        expect(ours, wanted, "get_code", code=name)
        expect(repr(codec), f"get_code({name!r})", "repr")
        printed = [str(codec)]
        codec._repr_pretty_(SimpleNamespace(text=printed.append), False)  # as a notebook does
        expect(printed, [spec.params.description()] * 2, "printing a codec", code=name)
        m = np.zeros(spec.k, int)
        Y = readouts_of(np.array([spec.encode(m)]))[0]
        messages = [m[1:], np.append(m, 0), m + 2, m - 1, m + 256, m + 0.0, m[None], 0, "01"]
        messages += [np.append(m[1:], last) for last in (2, -1)]
        readouts = [Y[1:], np.vstack([Y, Y[:1]]), Y + 0.0, Y[:, 0], Y[None], [[0], [0, 1]]]
        refused += [(codec.encode, bad) for bad in messages]
        refused += [(codec.encode_batch, bad) for bad in (m, *([bad] for bad in messages))]
        refused += [(codec.decode, bad) for bad in readouts]
        refused += [(codec.decode_batch, bad) for bad in (Y, *([bad] for bad in readouts))]
        refused += [(codec.decode_batch([Y]).__getitem__, 0.5)]
        for threads in (0, -1, 1.5):
            expect_refusal("encode_batch", codec.encode_batch, [m], threads=threads)
            expect_refusal("decode_batch", codec.decode_batch, [Y], threads=threads)
        refused += _bad_bits_anywhere(codec, rng)
        _check_unsigned_masses(codec, Y)
    empty = np.zeros((0, 3), int)
    refused += [(impl.compose, bad) for bad in ([0, 1], [[2]], [[0.0]], empty, empty.T)]
    pairs = [(0, 0), (-1, 2), (2, -1), (3, 2), (5, 0), (0.0, 1), (1,), (1, 0, 1), (2**63 - 1,) * 2]
    refused += [(impl.masses_of, [pair], 4) for pair in pairs]
    refused += [(impl.masses_of, [(1, 0), (0, 0)], 4), (impl.masses_of, [1, 0], 4)]
    refused += [(impl.masses_of, [(1, 0)], 2**14 + 1, 2**14)]
    refused += [(impl.compositions_of, bad) for bad in ([0], [[[0]]], [[0.5]], [[2]], [[-2]])]
    refused += [(impl.get_code, bad) for bad in ("mirror:n=3,t=9", "nothing")]
    for function, *args in refused:
        expect_refusal(function.__name__, function, *args)
    return len(refused)


def _bad_bits_anywhere(codec: impl.Codec[Any], rng: Rng) -> list[tuple[Any, Array]]:
    """One value that is no bit, at the start, at the end or inside of a batch of several blocks."""
    refused, rows = [], THREAD_BLOCK_BITS // codec.n + 2
    for function, shape in ((codec.encode_batch, (codec.k,)), (impl.compose, (codec.h, codec.n))):
        for dtype, value in (("u1", 2), ("u1", 255), ("i1", -1), ("i2", 256), ("u8", 2**32)):
            bits = np.zeros((rows if dtype == "u1" else 9, *shape), dtype)
            for at in (0, -1, rng.integers(bits.size)):
                refused.append((function, spoilt := bits.copy()))
                spoilt.flat[at] = value
    return refused


def _check_unsigned_masses(codec: impl.Codec[Any], clean: Array) -> None:
    """The largest value of an unsigned type must not pass for ABSENT."""
    for dtype in (np.uint8, np.uint16, np.uint32, np.uint64):
        masses = clean.astype(dtype)
        masses[-1, -1] = np.iinfo(dtype).max
        for decode in (codec.decode_batch, codec.decode_nearest_batch):
            given = {"code": codec.name, "type": masses.dtype, "masses": masses}
            expect(decode([masses]).reasons[0], Reason.INVALID_READOUT, decode.__name__, **given)


def check_threads(rng: Rng, examples: int) -> int:
    """No answer shows how many threads worked, so each new one reports itself."""
    codec, started = impl.get_code("ordered:n=1000"), []
    messages = np.zeros((3 * THREAD_BLOCK_BITS // codec.n, codec.k), np.uint8)
    readouts = readouts_of(codec.encode_batch(messages))

    def report(*_: Any) -> None:
        sys.setprofile(None)
        started.append(threading.get_ident())

    before = threading.getprofile()
    threading.setprofile(report)
    try:
        for call, rows in ((codec.encode_batch, messages), (codec.decode_batch, readouts)):
            for threads, allowed in ((1, (0,)), (2, (1, 2))):
                started.clear()
                call(rows, threads=threads)
                if len(started) not in allowed:
                    raise Mismatch(len(started), allowed, f"threads started by {call.__name__}")
    finally:
        threading.setprofile(before)
    return 4


def _changes(clean: Array, damaged: Array) -> Counter[tuple[int, int]]:
    """How many sizes lost so many masses and gained so many."""
    pairs = zip(map(Counter, readout_in(clean)), map(Counter, readout_in(damaged)), strict=True)
    return Counter(((X - Y).total(), (Y - X).total()) for X, Y in pairs if X != Y)


def _expect_changes(clean: Array, damaged: Array, kind: str, wanted: list[tuple[int, int]]) -> None:
    def in_words(changes: Counter[tuple[int, int]]) -> str:
        counted = sorted(changes.items())
        return ", ".join(f"{n} sizes lost {a} and gained {b}" for (a, b), n in counted) or "none"

    found, given = _changes(clean, damaged), {"kind": kind, "masses": clean, "result": damaged}
    expect(in_words(found), in_words(Counter(wanted)), "corrupt", **given)


def _corrupted(clean: Array, errors: int, **options: Any) -> Array:
    """With all that holds for every kind of error."""
    kept, sizes = clean.copy(), np.arange(1, clean.shape[-2] + 1)[:, None]
    damaged = impl.corrupt(clean, errors, **options)
    expect(impl.corrupt(clean, errors, **options), damaged, "corrupt with the same seed")
    expect(clean, kept, "the input after corrupt")
    facts = damaged.dtype, damaged.shape[:-1], np.may_share_memory(damaged, clean)
    labels, wanted = ("type", "shape", "shares its input"), (np.int32, clean.shape[:-1], False)
    expect(dict(zip(labels, facts)), dict(zip(labels, wanted)), "corrupt", errors=errors, **options)
    valid = bool(((damaged >= impl.ABSENT) & (damaged <= sizes)).all())
    expect(valid, True, "corrupt gives masses from 0 to their size", returned_masses=damaged)
    return damaged


def check_corrupt(rng: Rng, examples: int) -> int:
    lost, gained, swapped, cases = (1, 0), (0, 1), (1, 1), 0
    for (h, n), seed in zip(product((1, 2), (2, 3, 8, 21)), rng.integers(2**32, size=8).tolist()):
        clean = readouts_of(rng.integers(2, size=(examples // 2 + 50, h, n)))
        for errors in {0, 1, n // 2, n}:
            kinds = {"insert": [gained], "delete": [lost], "substitute": [swapped]}
            kinds |= {"resize": [lost, gained]} if 2 * errors <= n else {}
            for kind, changes in kinds.items():
                damaged = _corrupted(clean, errors, kind=kind, seed=seed)
                for X, Y in zip(clean[:8], damaged):
                    _expect_changes(X, Y, kind, changes * errors)
            mixed = [*map(_changes, clean, _corrupted(clean, errors, seed=seed))]
            for found in mixed:
                resized = found.total() - errors
                fits = 0 <= resized <= min(found[lost], found[gained]) and len(found) <= 3
                expect(fits, True, f"{errors} mixed errors", changes=found)
            if errors == 1:
                expect(
                    len({frozenset(found) for found in mixed}), 4, "the kinds among mixed errors"
                )
            cases += len(clean) * (len(kinds) + 1)
    _check_reach(rng)
    _check_partly_empty()
    return cases + _check_worst(rng)


def _check_reach(rng: Rng) -> None:
    """Every single error of a kind does occur, and another seed gives others."""
    X = model.compose([(0, 1, 1)])
    clean, everything = np.array([X] * 600), [(j - m, m) for j in (1, 2, 3) for m in range(j + 1)]
    olds, seed = model.compositions(X), int(rng.integers(2**32))
    moves = [(old, new) for old, new in product(olds, everything) if old != new]
    for kind, wanted in {
        "insert": {model.insert(X, new) for new in everything},
        "delete": {model.delete(X, old) for old in olds},
        "substitute": {model.substitute(X, a, b) for a, b in moves if sum(a) == sum(b)},
        "resize": {model.substitute(X, a, b) for a, b in moves if sum(a) != sum(b)},
    }.items():
        damaged = _corrupted(clean.repeat(3, axis=0), 1, kind=kind, seed=seed)
        expect(sorted({*map(readout_in, damaged)}), sorted(wanted), f"the errors of kind {kind}")
    expect(impl.corrupt(clean, 1), impl.corrupt(clean, 1, kind="mixed", seed=0), "the defaults")
    same = np.array_equal(impl.corrupt(clean, 1), impl.corrupt(clean, 1, seed=1))
    expect(same, False, "corrupt with another seed gives the same")


def _check_partly_empty() -> None:
    """Sizes that are empty, or have empty slots, already."""
    holes = np.array([[[-1, -1], [-1, 1], [1, 2], [-1, -1], [3, -1]]] * 20)
    for kind, errors, change in (
        ("delete", 3, (1, 0)),
        ("substitute", 3, (1, 1)),
        ("insert", 5, (0, 1)),
    ):
        for X, Y in zip(holes, _corrupted(holes, errors, kind=kind)):
            _expect_changes(X, Y, kind, [change] * errors)
        expect_refusal("corrupt", impl.corrupt, holes, errors + 1, kind=kind)
    expect(_corrupted(holes[0], 0), holes[0], "corrupt without errors")
    expect_refusal("corrupt", impl.corrupt, holes, 3, kind="resize")
    expect_refusal("corrupt", impl.corrupt, holes, 1, kind="other")
    expect_refusal("corrupt", impl.corrupt, holes, 1, kind="worst")
    for masses, errors in ((holes, -1), (holes[0, 0], 1), (holes[None], 1)):
        expect_refusal("corrupt", impl.corrupt, masses, errors)


def _check_worst(rng: Rng) -> int:
    """In a code of at most 16 messages, all of them are tried as the neighbour."""
    cases = 0
    for name in ("mirror:n=8,t=1", "interleaved:h=2,k=2", "ordered:n=2", "mirror:n=40,t=2"):
        spec, codec = spec_of(name), impl.get_code(name)
        drawn = rng.integers(2, size=(4, spec.k)) if spec.k > 4 else product((0, 1), repeat=spec.k)
        clean = readouts_of(np.array([*map(spec.encode, drawn)]))
        apart = (clean[:, None] != clean).any(axis=3).sum(axis=2)
        nearest = np.where(apart > 0, apart, spec.n).min(axis=1)
        for errors in (1, 2, spec.n):
            seed = int(rng.integers(2**32))
            damaged = _corrupted(clean, errors, kind="worst", code=codec, seed=seed)
            wrong = (np.sort(damaged, axis=2)[:, None] != clean).any(axis=3).sum(axis=2)
            expect(wrong.diagonal(), [errors] * len(clean), "the number of worst errors", code=name)
            if spec.k <= 4:
                reached = (wrong == abs(nearest - errors)[:, None]) & (apart == nearest[:, None])
                expect(reached.any(axis=1).all(), True, "worst errors near the nearest", code=name)
            cases += len(clean)
        for unfit in (clean[0] * 0 - 1, impl.corrupt(clean[0], 1, kind="delete")):
            expect_refusal("corrupt", impl.corrupt, unfit, 1, kind="worst", code=codec)
    alone = impl.get_code("grs:n=3,t=1")  # it has one codeword
    expect_refusal("corrupt", impl.corrupt, np.zeros((3, 2), int), 1, kind="worst", code=alone)
    return cases
