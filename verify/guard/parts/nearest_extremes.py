"""Check the nearest decoder where it is most likely to be wrong: at ties, crowds and long words."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, cycle, product
from typing import Any

import numpy as np

from .... import impl
from ....impl.jit import Array
from ....spec.code import AnyCode
from ....spec.errors import AmbiguousError, DecodingError, Reason
from ....spec.names import spec_of
from ....spec.nearest import MODELS
from ..cases.batches import readouts_of, word_in
from ..cases.extremes import Extremes, in_batches, with_invalid_mass
from ..cases.layouts import LAYOUTS
from ..findings.mismatch import Mismatch, expect, expect_rows
from .nearest import compare_batch, errors_between, words_of

Rng = np.random.Generator

# Most have pairs at exactly the distance 2t + 1. Neighbours in this list often differ in one key.
_LISTED = (
    *("ordered:n=6", "ordered:n=11", "grs:n=14,t=1", "grs:n=14,t=1,p=19", "grs:n=17,t=1"),
    *("mirror:n=10,t=1", "mirror:n=11,t=1", "mirror:n=14,t=1", "mirror:n=14,t=2"),
    *("mirror:n=20,t=2", "mirror:n=28,t=3", "systematic:n1=9,t=1", "syndrome:n1=9,t=1"),
    *("unary:n1=5,t=1", "lanes:h=1,n=14,g=2", "lanes:h=1,n=14,g=3", "lanes:h=2,n=26,t=1"),
    *("interleaved:h=1,k=8", "interleaved:h=2,k=3", "weighed:h=2,n=7", "weighed:h=2,n=19,t=1"),
)
_UNLISTED = (
    *("ordered:n=300", "mirror:n=200,t=1", "mirror:n=201,t=1", "mirror:n=200,t=2"),
    *("systematic:n1=100,t=1", "syndrome:n1=60,t=1", "lanes:h=1,n=120"),
)
_VERY_LONG = (
    "systematic:n1=5000,t=2",
    "mirror:n=9000,t=6",
    "mirror:n=40000,t=2",
    "ordered:n=70001",
)


_codec = lru_cache(maxsize=1)(impl.get_code)  # its tables for the search are slow to build


def _between(a: Array, b: Array, count: int, rng: Rng) -> Array:
    """Readouts that are right where a and b agree, and elsewhere side with either, both or neither.

    A size may hold all of one word's masses, some of them, or those with some of the other's.
    """
    full, differing = a.shape[1], np.flatnonzero((a != b).any(axis=1))
    masses = np.full((count, len(a), 2 * full), impl.ABSENT, np.int32)
    masses[:, :, :full] = a
    shape = (count, len(differing), 1)
    # About half of the sizes side with each word, or else one word has only damaged sizes.
    turns = rng.permuted(np.tile(np.arange(len(differing)), (count, 1)), axis=1)[:, :, None]
    for_b = turns < (len(differing) + rng.integers(-1, 3, (count, 1, 1))) // 2
    first, second = (np.where(for_b, x[differing], y[differing]) for x, y in ((b, a), (a, b)))
    damaged = rng.random(shape) < rng.choice([0, 0.2, 0.5, 1], (count, 1, 1))
    damaged |= for_b & (rng.random((count, 1, 1)) < 0.4)
    chances = np.stack([rng.choice(c, shape) for c in ([1, 1, 0.5, 0], [0, 0, 0.5, 1])])
    keep, add = rng.random((2, *first.shape)) < chances
    second = np.where(rng.random(shape) < 0.7, second, first)  # or the same masses once more
    masses[:, differing, :full] = np.where(keep | ~damaged, first, impl.ABSENT)
    masses[:, differing, full:] = np.where(add & damaged, second, impl.ABSENT)
    return masses


def _closest_pairs(clean: Array, count: int, rng: Rng) -> Iterator[tuple[Array, Array]]:
    """The closest among the pairs of some words with all others."""
    some = rng.permutation(len(clean))[:48]
    apart = np.stack([(clean != clean[i]).any(axis=2).sum(axis=1) for i in some]).astype(float)
    apart[apart == 0] = np.inf
    for at in np.argsort(apart + rng.random(apart.shape) / 2, axis=None)[:count]:
        yield clean[some[at // len(clean)]], clean[at % len(clean)]


def check_ties(rng: Rng, examples: int) -> int:
    _codec.cache_clear()
    cases = 0
    for name in _LISTED:
        words = words_of(name)
        pairs = _closest_pairs(readouts_of(words), 6, rng)
        masses = np.concatenate([_between(a, b, examples // 5 + 1, rng) for a, b in pairs])
        for model in MODELS:  # the same readouts, so that no answer may outlive its model
            compare_batch(name, words, masses, model, 1)
            errors = errors_between(words, masses[:: len(masses) // 6], model)
            for readout, row in zip(masses[:: len(masses) // 6], errors):
                _compare_tie(name, readout, model, words[row == row.min()])
        cases += 2 * len(masses)
    # More words tie here than are ever listed, and the answer must say so.
    words, masses = words_of("ordered:n=15"), np.full((15, 2), impl.ABSENT)
    masses[0, 0] = 0
    (errors,) = errors_between(words, masses[None], "edit")
    _compare_tie("ordered:n=15", masses, "edit", words[errors == errors.min()])
    return cases + 1 + sum(_check_long_ties(spec_of(name), examples, rng) for name in _UNLISTED)


def _compare_tie(name: str, masses: Array, model: str, nearest: Array) -> None:
    given = {"code": name, "model": model, "masses": masses}
    try:
        found = impl.get_code(name).decode_nearest(masses, model, messages=False)
        listed, complete = found.codeword[None], True
    except AmbiguousError as tie:
        listed, complete = np.array(tie.candidates), tie.complete
    if complete or (len(nearest) <= 4096 and (masses >= 0).sum() > len(masses)):
        expect(
            {"tied": listed, "all": complete},
            {"tied": nearest, "all": True},
            "decode_nearest",
            **given,
        )
    else:
        keys, among = [w.tobytes() for w in listed], {w.tobytes() for w in nearest}
        facts = {"distinct, ascending and nearest": keys == sorted(among.intersection(keys))}
        facts["from 2 to 4096"] = 2 <= len(keys) <= 4096
        expect(facts, dict.fromkeys(facts, True), "the candidates of decode_nearest", **given)


def _errors(word: Array, masses: Array, model: str) -> int:
    """Of one string, by the definition; `errors_between` takes time n² for long words."""
    clean, counts = readouts_of(word[None])[0], (masses >= 0).sum(axis=1)
    low, high = ((masses == clean[:, i, None]).sum(axis=1) for i in (0, 1))
    shared = np.where(clean[:, 0] == clean[:, 1], low.clip(0, 2), low.clip(0, 1) + high.clip(0, 1))
    if model == "size":
        return int(((shared < 2) | (counts != 2)).sum())
    return int(max(clean.size, counts.sum()) - shared.sum())


def _compare_with_known(spec: AnyCode, masses: Array, model: str, known: Array) -> bool:
    """The answer must be a codeword with the errors that it states, and each other `known` codeword
    must have more. A tie may not be farther than any of them. Returns False if it gave up."""
    given = {"code": spec.name, "model": model, "masses": masses}
    found = _codec(spec.name).decode_nearest_batch(masses[None], model, messages=False)
    (reason,), (stated,), (answer,) = found.reasons, found.errors, found.codewords
    if reason not in (None, Reason.AMBIGUOUS):
        expect(reason, Reason.GAVE_UP, "the reason of decode_nearest_batch", **given)
        return False
    others = [word for word in known if reason or (word != answer).any()]
    if not reason:
        returned = {"errors": stated, "is a codeword": len(others) < len(known) or answer in spec}
        wanted = {"errors": _errors(answer, masses, model), "is a codeword": True}
        expect(returned, wanted, "decode_nearest_batch", answer=answer, **given)
    for word in others:
        if (errors := _errors(word, masses, model)) < stated + (not reason):
            returned = f"{'a tie' if reason else 'another word alone'}, with {stated} errors"
            wanted = f"this codeword among the nearest, or nearer ones than its {errors} errors"
            raise Mismatch(returned, wanted, "decode_nearest_batch", codeword=word, **given)
    return True


def _check_long_ties(spec: AnyCode, examples: int, rng: Rng) -> int:
    """Without a list, close codewords come from exchanging two neighbouring bits of the source."""
    word = np.array(spec.encode(rng.integers(2, size=spec.k).tolist()), np.uint8)
    clean, others = readouts_of(word[None])[0], []
    for i in rng.permutation(np.flatnonzero(np.diff(word[0])))[:24]:
        changed = word.copy()
        changed[0, i : i + 2] ^= 1
        other = np.array(spec.codeword(spec.origin_of(word_in(changed))), np.uint8)
        if (other != word).any() and word_in(other) in spec:
            others.append((other, readouts_of(other[None])[0]))
    others.sort(key=lambda pair: (pair[1] != clean).any(axis=1).sum())
    count = examples // 16 + 1
    for other, its_readout in others[:2]:
        for masses, model in zip(_between(clean, its_readout, count, rng), cycle(MODELS)):
            _compare_with_known(spec, masses, model, np.stack([word, other]))
    return count * len(others[:2])


def check_very_long(rng: Rng, examples: int) -> int:
    """With so little noise the search must answer, though the contract's decoder cannot."""
    _codec.cache_clear()
    cases = 0
    for name in _VERY_LONG:
        spec, codec = spec_of(name), _codec(name)
        word = codec.encode(rng.integers(2, size=codec.k))
        if not spec.t:  # any ordered string will do, so take a heavy one
            word[0, :9], word[0, 9:] = 0, 1
        clean, count = readouts_of(word[None])[0], 2 * spec.t + 3
        sizes = rng.choice(np.arange(spec.n // 2 + 9, spec.n - 1), count, replace=False)
        lost, crowded = clean.copy(), np.hstack([clean, clean[:, 1:]])
        lost[sizes, rng.integers(2, size=count)] = impl.ABSENT
        wrong = clean.copy()
        wrong[sizes, 0] = wrong[sizes, 0] ^ 2**8 if spec.t else wrong[sizes, 0] % 2**15
        crowded[sizes, 0] = impl.ABSENT
        for masses, model in ((lost, "edit"), (wrong, "size"), (crowded, "edit")):
            answered = _compare_with_known(spec, masses, model, word[None])
            given = {"code": name, "model": model, "sent": word, "bad sizes": sizes + 1}
            expect({"gave up": not answered}, {"gave up": False}, "decode_nearest", **given)
            cases += 1
    return cases


def check_extremes(rng: Rng, examples: int) -> int:
    cases = 0
    for name in ("mirror:n=14,t=1", "ordered:n=5", "lanes:h=2,n=23,t=1"):
        words, codec = words_of(name), impl.get_code(name)
        clean = readouts_of(words)
        extremes = Extremes(spec_of(name), clean, rng)
        made = chain(extremes.combinations(2 * examples, 2**18), extremes.crowds(2**19))
        for some, model in product(in_batches(chain(made, extremes.far())), MODELS):
            compare_batch(name, words, np.stack([extreme.readout for extreme in some]), model, 1)
            cases += len(some)
        for extra, wide, model in product((0, 1, 9, 300), (False, True), MODELS):
            bases = impl.corrupt(
                clean[rng.integers(len(clean), size=18)], loss=rng.choice([0.1, 1])
            )
            masses = with_invalid_mass(bases, clean.shape[2] + extra, wide, rng)
            found = codec.decode_nearest_batch(masses, model)
            invalid = found.failed_for(Reason.INVALID_READOUT) & (found.errors == -1)
            call = "decode_nearest_batch: refused as invalid, with errors −1"
            expect_rows(invalid, np.ones(len(masses), bool), call, code=name, masses=masses)
            cases += len(masses)
    return cases + _check_options(rng)


def _check_options(rng: Rng) -> int:
    """Each combination of options gives the definition's answers, also past one block of rows."""
    name = "mirror:n=14,t=1"
    spec, codec, words = spec_of(name), impl.get_code(name), words_of(name)
    pairs = _closest_pairs(readouts_of(words), 12, rng)
    masses, cases = np.concatenate([_between(a, b, 5, rng) for a, b in pairs]), 0
    options = product(MODELS, (True, False), (1, 2, None))
    for i, (layout, (model, messages, threads)) in enumerate(product(LAYOUTS, options)):
        if i < 12:
            compare_batch(name, words, masses, model, 1)
        count = 2**16 // spec.n + 3 if i % 13 == 0 and layout != "lists" else 7
        order = rng.integers(len(masses), size=count)
        rows, inverse = np.unique(order, return_inverse=True)
        plain = codec.decode_nearest_batch(masses[rows], model, messages=False, threads=1)
        wanted: dict[str, Any] = {"errors": plain.errors.copy(), "ok": plain.ok}
        wanted |= {"codewords": plain.codewords.copy()}
        wanted["corrected"] = _corrected(plain.codewords, masses[rows]) & plain.ok[:, None]
        wanted["messages"] = np.zeros((len(rows), spec.k * messages), np.uint8)
        for row in np.flatnonzero(plain.ok) if messages else ():
            try:
                wanted["messages"][row] = spec.message(word_in(plain.codewords[row]))
            except DecodingError:
                wanted["ok"][row], wanted["codewords"][row], wanted["corrected"][row] = False, 0, 0
        given = {"model": model, "messages": messages, "threads": threads}
        found = codec.decode_nearest_batch(LAYOUTS[layout](masses[order]), **given)
        for key, values in wanted.items():
            call, more = f"decode_nearest_batch(…).{key}", {"code": name, "layout": layout}
            expect_rows(
                getattr(found, key), values[inverse], call, masses=masses[order], **more, **given
            )
        cases += count
    return cases


def _corrected(words: Array, masses: Array) -> Array:
    padding = ((0, 0), (0, 0), (masses.shape[2] - 2 * words.shape[1], 0))
    return (np.pad(readouts_of(words), padding, constant_values=-1) != np.sort(masses)).any(axis=2)
