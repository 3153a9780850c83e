"""`weighed` in processor time on one core: beside `lanes`, with `--nearest`, and its seeds."""

from collections.abc import Callable, Iterator
from math import log2
from time import process_time

import numpy as np
from timing import Row, duration

from affixcodes import impl
from affixcodes.impl.codecs.weighed_seeds import SeededCodec
from affixcodes.impl.components.forced import GrowingWords
from affixcodes.spec import Reason

SHAPES = ((2, 0), (2, 4), (4, 0), (8, 0), (16, 0))  # h and t
STRINGS, ROUNDS = 1024, 5
CHANNELS = ({"loss": 0.1}, {"loss": 0.2}, {"loss": 0.3}, {"misread": 0.01}, {"misread": 0.03})
WORDS, TRIED_SEEDS = 96, 512


def _jobs(name: str, strings: int = STRINGS) -> list[Callable[[], object]]:
    code = impl.get_code(name)
    messages = np.random.default_rng(0).integers(2, size=(strings // code.h, code.k), dtype="u1")
    received = impl.corrupt(impl.compose(code.encode_batch(messages)), code.t, kind="substitute")
    assert (code.decode_batch(received).messages == messages).all()
    return [
        lambda: code.encode_batch(messages, threads=1),
        lambda: code.decode_batch(received, threads=1),
    ]


def _processor_time(work: Callable[[], object]) -> float:
    start = process_time()
    work()
    return process_time() - start


def _speed(h: int, t: int) -> Row:
    names = [f"{family}:h={h},n=1024,t={t}" for family in ("weighed", "lanes")]
    jobs = [job for name in names for job in _jobs(name)]
    times = np.array([[_processor_time(job) for job in jobs] for _ in range(ROUNDS)])
    encode, decode, lanes_encode, lanes_decode = times.min(axis=0) / STRINGS
    return Row(
        f"`{names[0]}`, for each string",
        f"encode {duration(encode)} (×{encode / lanes_encode:.1f} of `lanes`); "
        f"decode {duration(decode)} (×{decode / lanes_decode:.2f})",
        "encode ≤ ×20, decode ≤ ×1",
        encode <= 20 * lanes_encode and decode <= lanes_decode,
    )


def _growth(h: int, t: int) -> Row:
    """The same number of bits in all, in strings that are a hundred times as long."""
    names = [f"weighed:h={h},n={n},t={t}" for n in (1000, 100_000)]
    jobs = [*_jobs(names[0], 800), *_jobs(names[1], 8)]
    times = np.array([[_processor_time(job) for job in jobs] for _ in range(ROUNDS)]).min(axis=0)
    encode, decode = times[2:] / times[:2]
    return Row(
        f"`{names[1]}`, for each bit",
        f"encode ×{encode:.2f} and decode ×{decode:.2f} of the time at n = 1000",
        "≤ ×2",
        max(encode, decode) <= 2,
    )


def _nearest(channel: dict[str, float]) -> Row:
    code, count = impl.get_code("weighed:h=2,n=1024,t=4"), 40
    messages = np.random.default_rng(0).integers(2, size=(count, code.k), dtype=np.uint8)
    received = impl.corrupt(impl.compose(code.encode_batch(messages)), **channel)  # type: ignore
    code.decode_nearest_batch(received[:1])  # loads the kernels
    start = process_time()
    found = code.decode_nearest_batch(received, threads=1)
    each, right = (process_time() - start) / count, (found.messages == messages).all(axis=1).sum()
    ((kind, rate),) = channel.items()
    return Row(
        f"`{code.name}`, `--nearest edit`, {kind} {rate}",
        f"{right} of {count} right, {found.ok.sum() - right} wrong, "
        f"{found.failed_for(Reason.GAVE_UP).sum()} given up; {duration(each)} a word",
    )


def _messages(h: int, bits: int) -> np.ndarray:
    """A third are random, a third give all strings one random share, and a third are periodic."""
    rng, third = np.random.default_rng(0), WORDS // 3
    messages = rng.integers(2, size=(WORDS, h * bits), dtype=np.uint8)
    messages[:third] = np.tile(messages[:third, :bits], h)
    for period in range(1, third + 1):
        messages[-period] = np.resize(messages[-period, :period], h * bits)
    messages[-1], messages[-2] = 0, 1
    return messages


def _seeds(h: int, n: int) -> Row:
    """The last string has the hardest task, so its seeds are tried, in every word."""
    code = impl.get_code(f"weighed:h={h},n={n}")
    assert isinstance(code, SeededCodec)
    messages, rows = _messages(h, code.k // h), np.arange(WORDS)
    words, growing, served = code.encode_batch(messages), GrowingWords(WORDS, h, n), np.zeros(WORDS)
    for i in range(h - 1):
        assert growing.offer(rows, np.full(WORDS, i), words[:, i].copy()).all()
    shares, last = messages[:, -(code.k // h) :], np.full(WORDS, h - 1)
    for seed in range(TRIED_SEEDS):
        fitting, strings = code.candidates(shares, last, np.full(WORDS, seed))
        served[fitting] += growing.offer(fitting, last[fitting], strings)
    rates = served / TRIED_SEEDS
    estimate = log2(h) + code.seeds * log2(1 - rates.min() / 2)
    return Row(
        f"`{code.name}`, {code.seeds} seeds",
        f"share that serves: mean {rates.mean():.3f}, of the two constant messages "
        f"{rates[-2:].mean():.3f}, least {rates.min():.3f}; estimated failure 2^{estimate:.0f}",
        "below 2^-40",
        estimate < -40,
        timed=False,
    )


def measure() -> Iterator[Row]:
    for h, t in SHAPES:
        yield _speed(h, t)
    yield from (_growth(2, 4), _growth(4, 0))
    yield from map(_nearest, CHANNELS)
    # For each h, the shortest length that has the fewer seeds; then longer codes.
    for h in range(3, 17):
        shortest = (impl.get_code(f"weighed:h={h},n={4 * h * h + more}") for more in (0, 1))
        yield _seeds(h, min(shortest, key=lambda code: getattr(code, "seeds", 0)).n)
    for h, n in ((4, 1024), (8, 1024), (16, 1024), (16, 4096)):
        yield _seeds(h, n)
