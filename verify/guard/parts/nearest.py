"""Check the nearest decoder against its definition."""

from collections.abc import Iterator
from itertools import combinations_with_replacement, product
from types import SimpleNamespace
from typing import Any

import numpy as np

from ....spec.error_models import error_model
from ....spec.errors import AmbiguousError, DecodingError, Reason
from ....spec.model import as_readout, compose, differing_sizes, is_ordered
from ....spec.names import get_spec
from ....spec.nearest import MODELS, nearest_among
from ....spec.structure import Equations, Fixed, Reads, Structure
from ..cases.batches import readouts_of
from ..findings.mismatch import expect, expect_refusal

Array = Any
Rng = np.random.Generator

_NO_LIMIT = 2**40
_SHORT = 16  # with ample capacity, the search can keep every string of this length

SMALL = (
    "ordered:n=1",
    "ordered:n=7",
    "grs:n=12,t=1",
    "grs:n=7,t=2,p=7,omega=6/6/6/4/1/4/3",
    "unary:n1=4,t=1",
    "syndrome:n1=5,t=1",
    "systematic:n1=6,t=1",
    "systematic:n1=4,t=1,component=concatenated",
    "mirror:n=9,t=1",
    "mirror:n=14,t=2",
    "lanes:h=1,n=13,g=2",
    "lanes:h=2,n=23,t=1",
    "interleaved:h=1,k=3",
    "interleaved:h=3,k=1",
    "weighed:h=2,n=6",
    "weighed:h=2,n=18,t=1",
)
# Each is within the search's bounds, and the last ones only if it solves the checks.
LONG: tuple[tuple[str, str, dict[str, Any]], ...] = (
    ("mirror:n=255,t=4", "edit", {"loss": 0.2, "spurious": 0.35}),
    ("mirror:n=256,t=4", "size", {"loss": 0.05, "misread": 0.02}),
    ("systematic:n1=239,t=4", "edit", {"misread": 0.03}),
    ("unary:n1=22,t=2", "edit", {"loss": 0.2}),
    ("lanes:h=2,n=200,t=2", "edit", {"errors": 2}),
    ("interleaved:h=2,k=31,t=1", "size", {"errors": 2, "kind": "delete"}),
    ("weighed:h=2,n=200,t=2", "edit", {"loss": 0.05, "spurious": 0.02}),
    ("weighed:h=2,n=101,t=2", "size", {"errors": 4}),
    ("syndrome:n1=1500,t=30", "edit", {"loss": 0.22}),
    ("mirror:n=2047,t=30", "edit", {"loss": 0.25}),
)


def _histograms(rows: Array, size: int) -> Array:
    """How often each mass occurs in each row."""
    return (rows[:, :, None] == np.arange(size + 1)).sum(axis=1, dtype=np.int16)


def errors_between(words: Array, masses: Array, model: str) -> Array:
    """(readouts, words). This is the spec's count on arrays; the tests hold it to the spec."""
    sent = readouts_of(words)
    (n, full), counts = sent.shape[1:], (masses >= 0).sum(axis=2)
    shared, right = np.zeros((2, len(masses), len(words)), np.int16)
    for j in range(n):
        X, Y = (_histograms(rows[:, j], j + 1) for rows in (sent, masses))
        common = sum(np.minimum(X[:, m], Y[:, m, None]) for m in np.flatnonzero(X.any(axis=0)))
        shared += common
        right += (common == full) & (counts[:, j, None] == full)
    missing, extra = n * full - shared, counts.sum(axis=1)[:, None] - shared
    return np.maximum(missing, extra) if model == "edit" else n - right


def noisy(words: Array, count: int, rng: Rng) -> Array:
    """Readouts from clean to junk, with copies, with two words' sizes mixed, and an empty one."""
    from ....impl import compose as compose_all

    n, full = words.shape[2], 2 * words.shape[1]
    X, other = (compose_all(words[rng.integers(len(words), size=count)]) for _ in range(2))
    sizes, shape = np.arange(1, n + 1)[:, None], (count, n, 2 * full + 1)

    def sometimes(*shape: int) -> Array:
        return rng.random(shape) < rng.choice([0, 0, 0.05, 0.2, 0.5, 0.9], (count, 1, 1))

    Y = np.dstack([np.where(sometimes(count, n, 1), other, X), other, X[:, :, :1]])
    Y = np.where(sometimes(*shape), (Y + rng.choice([-1, 1], shape)).clip(0, sizes), Y)
    Y = np.where(sometimes(*shape) & sometimes(*shape), rng.integers(sizes + 1, size=shape), Y)
    Y[:, :, :full][sometimes(count, n, full)] = -1
    Y[:, :, full:][~sometimes(count, n, full + 1)] = -1
    Y[0] = -1
    if rng.integers(2):  # a few crowded sizes
        crowd = rng.integers(sizes + 1, size=(count, n, 9))
        Y = np.dstack([Y, np.where(sometimes(count, n, 1) & sometimes(count, n, 1), crowd, -1)])
    return rng.permuted(Y, axis=2).astype(np.int32)


def words_of(name: str) -> Array:
    return np.array(sorted(get_spec(name).codewords()), np.uint8)


def compare_batch(name: str, words: Array, masses: Array, model: str, threads: int) -> None:
    from ....impl import get_code

    errors, before = errors_between(words, masses, model), masses.copy()
    batch = get_code(name).decode_nearest_batch(masses, model, messages=False, threads=threads)
    fewest = errors.min(axis=1)
    tied = (errors == fewest[:, None]).sum(axis=1) > 1
    nearest = words[errors.argmin(axis=1)] * ~tied[:, None, None]
    wrong = (batch.failed_for(Reason.AMBIGUOUS) != tied) | (batch.ok == tied)
    wrong |= (batch.errors != fewest) | (batch.codewords != nearest).any(axis=(1, 2))
    for i in np.flatnonzero(wrong):
        keys = "reason", "errors", "codeword"
        returned = dict(zip(keys, (batch.reasons[i], batch.errors[i], batch.codewords[i])))
        expected = dict(zip(keys, (Reason.AMBIGUOUS if tied[i] else None, fewest[i], nearest[i])))
        expect(returned, expected, "decode_nearest_batch", code=name, model=model, masses=masses[i])
    expect(masses, before, "the readouts after decode_nearest_batch", code=name)


def compare_search(params: Any, words: Array, masses: Array, model: str, rng: Rng | None) -> None:
    """Run the search on its own, since the decoder settles most small codes from their list.

    With ample capacity, the search must find the answer for every short readout. With little
    capacity it may give up, but any answer that it does give must be right.
    """
    from ....impl.nearest.findings import Findings
    from ....impl.nearest.scores import tagged
    from ....impl.nearest.search import Capacity, Search

    index = {word.tobytes(): i for i, word in enumerate(words)}
    errors, Y = errors_between(words, masses, model), tagged(masses, 1, model)
    fewest, ample = errors.min(axis=1), Capacity(2**16, 2**12, 2**16, 2**15, False)
    runs, wanted = [((ample,), _NO_LIMIT)], 2
    if rng:
        cramped = Capacity._make([*(2 ** rng.integers([9, 7, 4, 3])).tolist(), rng.random() < 0.5])
        ample, wanted = ample._replace(solve=not cramped.solve), int(rng.choice([2, 3, 4096]))
        runs = [((cramped, ample), _NO_LIMIT), ((cramped,), 2 ** rng.integers(8, 18))]

    def contains(some: Array) -> Array:
        return np.array([word.tobytes() in index for word in some])

    for capacities, effort in runs:
        search = Search(params, contains, capacities)
        found = Findings(len(masses), 1, params.n, wanted)
        search.run(Y, np.arange(len(masses)), effort, found)
        tied, scored = (errors == fewest[:, None]).sum(axis=1), Y.perfect - found.score
        must = effort == _NO_LIMIT and params.n <= _SHORT
        for i in np.flatnonzero(found.count + must).tolist():
            listed = {index.get(w.tobytes(), -1) for w in found.tied.get(i, found.words[i, None])}
            good = sum(at >= 0 and errors[i, at] == fewest[i] for at in listed)
            least = min(tied[i], wanted) if must else max(2, len(listed))
            given = {"code": params.name, "model": model, "masses": masses[i]}
            nearest = tied[i] if found.complete[i] else least
            expected = {"errors": fewest[i], "nearest words found": nearest}
            expect({"errors": scored[i], "nearest words found": good}, expected, "search", **given)
            if found.count[i] == 1:
                expect({"complete": found.complete[i]}, {"complete": True}, "search", **given)


def outcome_of(decode: Any, message_of: Any, *args: Any) -> dict[str, Any]:
    try:
        found = decode(*args)
        answer = {"codeword": np.array(found.codeword), "message": np.array(message_of(found))}
        return answer | {"corrected": found.corrected, "errors": found.errors}
    except AmbiguousError as tie:
        return {"tied": np.array(tie.candidates), "errors": tie.errors, "complete": tie.complete}
    except DecodingError as refusal:
        return {"refused": refusal.reason}


def check_listed(rng: Rng, examples: int) -> int:
    from ....impl import get_code

    for name in SMALL:
        code, codec, words = get_spec(name), get_code(name), words_of(name)
        expect(
            sorted(np.array(codec._codewords()).tolist()),
            words.tolist(),
            "all codewords",
            code=name,
        )
        for model in MODELS:
            masses = noisy(words, examples, rng)
            compare_batch(name, words, masses, model, 1)
            if code.h == 1:
                compare_search(code.params, words, masses[: 4 + 3 * examples // code.n], model, rng)
            masses[-1, rng.integers(code.n), 0] = rng.choice([-2, code.n + 1])
            for Y in masses[[0, 1, 2, -1][: 2 + 2 * (len(words) < 100)]]:
                spec = outcome_of(
                    nearest_among, lambda x, c=code: c.message(x.codeword), words, Y, model
                )
                fast = outcome_of(codec.decode_nearest, lambda x: x.message, Y, model)
                expect(fast, spec, "decode_nearest", code=name, model=model, received=Y)
    codec, empty = get_code("mirror:n=9,t=1"), np.zeros((1, 9, 0), int)
    expect_refusal("decode_nearest", codec.decode_nearest, empty[0], "deletion")
    expect_refusal("decode_nearest", codec.decode_nearest, empty)
    expect_refusal("decode_nearest_batch", codec.decode_nearest_batch, empty[:, 1:])
    expect_refusal("decode_nearest_batch", codec.decode_nearest_batch, empty, threads=1.5)
    return len(SMALL) * len(MODELS) * examples


def _every_readout(n: int) -> Array:
    sizes = (combinations_with_replacement(range(-1, j + 1), 2) for j in range(1, n + 1))
    return np.array([*product(*sizes)], np.int32)


def _every_loss(word: Array) -> Array:
    sizes = ({(a, b), (a, -1), (b, -1), (-1, -1)} for a, b in compose(word))
    return np.array([*product(*map(sorted, sizes))], np.int32)


def check_exhaustively(rng: Rng, examples: int) -> int:
    cases, mirror = 0, "mirror:n=8,t=1"
    losses = _every_loss(rng.choice(words_of(mirror)))
    for name, masses in (("ordered:n=4", _every_readout(4)), (mirror, losses)):
        for model in MODELS:
            compare_batch(name, words_of(name), masses, model, 2)
            cases += len(masses)
        compare_search(get_spec(name).params, words_of(name), masses, str(rng.choice(MODELS)), None)
    return cases


def random_structures(rng: Rng, count: int) -> Iterator[tuple[Any, Array]]:
    """Affine checks modulo anything, a fixed bit, and a condition that the structure omits."""
    for _ in range(count):
        n, ordered = int(rng.integers(4, 11)), bool(rng.integers(3))
        strings = np.array([c for c in product((0, 1), repeat=n) if is_ordered(c) or not ordered])
        member, checks = rng.choice(strings), []
        kept = rng.random(len(strings)) < 0.8
        for m in rng.choice([2, 2, 3, 4, 6, 11, 2**31 - 1, 2**40], rng.integers(3)).tolist():
            rows = rng.integers(m if m < 12 else 3, size=(rng.integers(1, 3), n))
            rows = rng.integers(min(m, 2**20), size=(rng.choice([2, 70]), len(rows))) @ rows % m
            checks.append(Equations(m, rows.tolist(), (rows @ member % m).tolist(), n))
            kept &= ((strings - member) @ rows.T % m == 0).all(axis=1)
        side, at = int(rng.integers(2)), int(rng.integers(n))
        spelled = Equations(3, rng.integers(3, size=(1, n)).tolist(), [0], n)
        spelled.stored = (Reads(side, range(1, 3), offset=int(rng.integers(2))),)
        if spelled.holds((tuple(member.tolist()),)):
            checks.append(spelled)
            kept &= [spelled.holds((c,)) for c in strings.tolist()]
        place = n - 1 - at if side else at
        kept = kept & (strings[:, place] == member[place]) | (strings == member).all(axis=1)
        fixed = (Fixed(side, range(at + 1, at + 2), int(member[place])),)
        structure = Structure(ordered=ordered, checks=tuple(checks), fixed=fixed)
        params = SimpleNamespace(name=f"random checks on {n} bits", n=n, structure=structure)
        yield params, strings[kept, None].astype(np.uint8)


def check_structures(rng: Rng, examples: int) -> int:
    count = 1 + examples // 4
    for i, (params, words) in enumerate(random_structures(rng, count)):
        compare_search(params, words, noisy(words, 12, rng), MODELS[i % 2], rng)
    return 12 * count


def check_filter(rng: Rng, examples: int) -> int:
    """A check that the search drops changes no answer, but makes it give up on long words.

    So of all strings, it must offer for testing just those that pass the checks.
    """
    from ....impl.nearest.findings import Findings
    from ....impl.nearest.scores import tagged
    from ....impl.nearest.search import Capacity, Search

    n, offered = 11, []
    shapes = [
        {3: 2},
        {2: 3},
        {2: 2, 5: 1, 7: 1},
        {2**31 - 1: 1},
        {2: 70},
        {2: 40, 11: 30},
        {251: 9},
    ]
    for shape in shapes:
        member, checks = rng.integers(2, size=n), []
        for m, count in shape.items():
            rows = rng.integers(m, size=(count, 2)) @ rng.integers(3, size=(2, n)) % m
            checks.append(Equations(m, rows.tolist(), (rows @ member % m).tolist(), n))
        spelled = Equations(5, rng.integers(5, size=(1, n)).tolist(), [0], n)
        spelled.stored = (Reads(1, range(4, 6)),)
        beyond = Equations(11, [[1] * n], [0], n)  # spelled past the middle, so it cannot be used
        beyond.stored = (Reads(0, range(5, 9)),)
        checks += [spelled] * (len(shape) == 1 and max(shape) < 5)
        params: Any = SimpleNamespace(n=n, structure=Structure(checks=(*checks, beyond)))
        offered.clear()

        def contains(some: Array) -> Array:
            offered.extend(some[:, 0].tolist())
            return np.zeros(len(some), bool)

        search = Search(params, contains, (Capacity(2**16, 2**12, 2**16, 2**15, False),))
        Y = tagged(np.full((1, n, 2), -1, np.int32), 1, "edit")
        search.run(Y, np.arange(1), _NO_LIMIT, Findings(1, 1, n, 2))
        passing = [[*c] for c in product((0, 1), repeat=n) if all(b.holds((c,)) for b in checks)]
        expect(sorted(offered), passing, "the strings that the search tests", checks=shape)
    return len(shapes) << n


def check_long(rng: Rng, examples: int) -> int:
    """No list can say what is nearest. But nothing is, that is farther than the sent word."""
    from .... import impl

    for name, model, noise in LONG:
        code, codec = get_spec(name), impl.get_code(name)
        sent = codec.encode_batch(rng.integers(2, size=(4, codec.k)))
        masses = impl.corrupt(impl.compose(sent), seed=int(rng.integers(2**32)), **noise)
        batch, count = codec.decode_nearest_batch(masses, model), error_model(model).errors
        right = (batch.codewords == sent).all(axis=(1, 2))
        expect(right.any(), True, "a right answer among four", code=name, model=model)
        for i in np.flatnonzero(batch.ok).tolist():
            X, Y = compose(batch.codewords[i].tolist()), as_readout(masses[i].tolist())
            nearer = right[i] or batch.errors[i] < count(compose(sent[i].tolist()), Y)
            nearer = nearer and (right[i] or batch.codewords[i] in code)
            keys = "errors", "corrected", "the word sent or a nearer codeword"
            returned = dict(zip(keys, (batch[i].errors, batch[i].corrected, nearer)))
            expected = dict(zip(keys, (count(X, Y), differing_sizes(X, Y), True)))
            expect(returned, expected, "decode_nearest_batch", code=name, received=masses[i])
    # Two strings and no list: only the contract's budget and an empty readout can be settled.
    codec = impl.get_code("lanes:h=2,n=200,t=2")
    masses = np.full((2, 200, 4), -1)
    masses[0, 0] = 0
    reasons = codec.decode_nearest_batch(masses).reasons
    expect(reasons, [Reason.GAVE_UP, Reason.AMBIGUOUS], "decode_nearest_batch", code=codec.name)
    codec = impl.get_code("grs:n=200,t=3")
    masses = rng.integers(np.arange(2, 202)[:, None], size=(2, 200, 2))
    masses[1, 5] = 7
    reasons = codec.decode_nearest_batch(masses, messages=False).reasons
    expect(reasons, [Reason.GAVE_UP, Reason.INVALID_READOUT], "junk", code=codec.name)
    return 4 * len(LONG) + 4
