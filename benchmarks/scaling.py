"""Time and memory a word on one core. In brackets, the worse of two tenfold steps in length."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np
from timing import Row, best_of, duration, peak_bytes

from affixcodes import impl

FAMILIES = {
    "ordered:n={}": (1000, 10_000, 100_000),
    "unary:n1={},t=4": (22, 70, 222),
    "syndrome:n1={},t=4": (1000, 10_000, 100_000),
    "systematic:n1={},t=4": (1000, 10_000, 100_000),
    "mirror:n={},t=4": (1000, 10_000, 100_000),
    "lanes:h=2,n={},t=4": (1000, 10_000, 100_000),
    "interleaved:h=3,k={}": (2500, 25_000, 250_000),
    "interleaved:h=3,k={},t=4": (2500, 25_000, 250_000),
}
BATCH_BITS = 4 * 10**6


def _jobs(name: str, bits: int) -> tuple[int, Callable[[], object], Callable[[], object]]:
    """A number of words, and how to encode them and to decode them at full t."""
    code = impl.get_code(name)
    count = max(1, bits // (code.h * code.n))
    messages = np.random.default_rng(0).integers(2, size=(count, code.k), dtype=np.uint8)
    received = impl.corrupt(impl.compose(code.encode_batch(messages)), code.t, kind="substitute")
    assert (code.decode_batch(received).messages == messages).all()
    return (
        count,
        lambda: code.encode_batch(messages, threads=1),
        lambda: code.decode_batch(received, threads=1),
    )


def _growth(values: list[float]) -> float:
    return max(b / a for a, b in pairwise(values))


def measure() -> Iterator[Row]:
    for pattern, values in FAMILIES.items():
        names = [pattern.format(value) for value in values]
        jobs = [_jobs(name, BATCH_BITS) for name in names]
        times = best_of(5, *(work for job in jobs for work in job[1:]))
        encode, decode = ([time / job[0] for time, job in zip(times[i::2], jobs)] for i in (0, 1))
        memory = [peak_bytes(lambda name=name: _jobs(name, 1)) for name in names]
        growth = [_growth(figures) for figures in (encode, decode, memory)]
        measured = (
            f"encode {duration(encode[-1])} (×{growth[0]:.1f}); decode {duration(decode[-1])} "
            f"(×{growth[1]:.1f}); {memory[-1] / 2**20:.0f} MiB with its tables (×{growth[2]:.1f})"
        )
        met = max(growth) <= 15 and memory[-1] < 2**30
        yield Row(
            f"`{names[-1]}`, n = {impl.get_code(names[-1]).n:,}", measured, "≤ ×15, < 1 GiB", met
        )
    for power in range(10, 17):
        name = f"systematic:n1={15 << power - 6},t={7 << power - 9},component=concatenated"
        code, (count, _, decode) = impl.get_code(name), _jobs(name, 2**18)
        rate, share = code.k / code.n, code.t / code.n
        measured = (
            f"rate {rate:.3f}; t/n {share:.4f}; decode {duration(best_of(3, decode)[0] / count)}"
        )
        yield Row(
            f"`{name}`, n = {code.n:,}",
            measured,
            "rate ≥ 0.2, t/n ≥ 0.01",
            rate >= 0.2 and share >= 0.01,
            timed=False,
        )
