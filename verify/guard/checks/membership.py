"""Check that a decoder tests each condition of membership, and accepts what just meets them all."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from ....impl.jit import Array
from ....spec.bits import format_bits, format_word, to_bits, to_number
from ....spec.errors import DecodingError, Reason
from ....spec.names import spec_of
from ...documents import Json
from ..cases.batches import Answers, Batch, Call, word_in
from ..cases.conditions import BITS, MESSAGE, NOTHING, edge_words, readouts_near
from ..cases.reach import Dimension
from .sampler import SPEC_BITS, Found, Sampler

_ROUNDS = 40  # of edge words, each from another codeword; the count of words stops them sooner


def edges_of_the_code(sampler: Sampler) -> int:
    spec, rng, known = sampler.spec, sampler.rng, sampler.known.words
    count = sampler.afforded(2 * SPEC_BITS, sampler.spec_work, 1) // 2
    if spec.params.definition:  # the spec may have to search for each answer
        count //= 2
    rounds = min(_ROUNDS, 1 + count // 16)
    words = chain.from_iterable(edge_words(spec, rng.choice(known), rng) for _ in range(rounds))
    cases = 0
    for condition, word in islice(words, max(count, sampler.examples >= 50)):
        if not len(rows := readouts_near(word, sampler.aim, spec.t)):
            continue
        origins = None if condition == BITS else np.stack([word.astype(np.uint8)] * len(rows))
        batch = Batch(spec.name, rows, Call(messages=spec.params.has_encoder), origins)
        if condition != BITS and word_in(word) in spec:
            cases += _codeword(sampler, word, batch)
        elif condition not in (MESSAGE, NOTHING) and sampler.offer.decode.main:
            cases += _no_codeword(sampler, condition, batch)
    return cases


def _no_codeword(sampler: Sampler, condition: str, batch: Batch) -> int:
    """A refusal is likely. The spec decides wherever the codec says something else."""
    likely = _all_alike(batch, {"refused": Reason.NO_CODEWORD})
    try:
        sampler.compare(batch, likely, sampler.offer.decode)
    except Found as found:
        raise Found(replace(found.finding, broken=condition)) from None
    sampler.reach.meet(Dimension.CONDITIONS, [condition])
    return len(batch)


def _codeword(sampler: Sampler, word: Array, batch: Batch) -> int:
    spec, offer, message = sampler.spec, sampler.offer, None
    answer = {"codeword": format_word(word.tolist())}
    try:
        if spec.params.has_encoder:
            answer["message"] = format_bits(message := spec.message(word_in(word)))
    except DecodingError as refusal:
        answer = {"refused": refusal.reason}
        sampler.reach.meet(Dimension.CONDITIONS, [MESSAGE] * bool(offer.decode.main))
    cases = 0
    if offer.decode.main:
        cases += sampler.compare(batch, _all_alike(batch, answer), offer.decode)
    if offer.encode.main and message is not None:
        messages = np.array([*_neighbours(message)], np.uint8)
        cases += sampler.compare(Batch(spec.name, messages, Call()), None, offer.encode)
    return cases


def _all_alike(batch: Batch, answer: Json) -> Answers:
    """The likely answers. Where one is wrong, the spec's answer takes its place."""
    spec, count = spec_of(batch.code), len(batch)
    messages = np.zeros((count, spec.k), np.uint8) if batch.call.messages else None
    likely = Answers(
        np.zeros(count, np.int8), messages, np.zeros((count, spec.h, spec.n), np.uint8)
    )
    for row in range(count):
        likely.put(row, answer)
    return likely


def _neighbours(message: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """The message and the one before it. At an edge, the step between them carries a long way."""
    number, k = to_number(message), len(message)
    yield from (to_bits(other % 2**k, k) for other in (number, number - 1))
