"""Users' long codes: the time to count one, and what its derived encoder loses and takes."""

from collections.abc import Iterator
from math import log2
from random import Random
from time import process_time

import numpy as np
from timing import Row, duration, peak_bytes

from affixcodes import impl
from affixcodes.spec import (
    construction,
    dyck,
    get_spec,
    has_syndrome,
    ordered,
    prefix_weights,
    runs_at_most,
    suffix_weights,
)
from affixcodes.verify.sizes import measured_size

WORDS = 2048
BOUNDS = {
    "ordered": ordered,
    "dyck": dyck,
    "balanced": lambda c: [ordered(c), sum(c) == len(c) // 2],
    "runs": lambda c: [ordered(c), runs_at_most(c, 4)],
}


@construction
def checked(c, n, checks, bounds="ordered", t=0):  # noqa: ANN001, ANN201
    """Seeded random binary checks on the prefix and suffix weights."""
    weights, rng = [*prefix_weights(c)[: n // 2], *suffix_weights(c)[: n // 2]], Random(0)
    H = [[rng.getrandbits(1) for _ in weights] for _ in range(checks)]
    return [BOUNDS[bounds](c), has_syndrome(H, weights)]


def cpu_seconds(work) -> float:  # noqa: ANN001
    start = process_time()
    work()
    return process_time() - start


def measure() -> Iterator[Row]:
    taken = cpu_seconds(lambda: checked(n=255, checks=14).params.size)
    peak = peak_bytes(lambda: checked(n=255, checks=14, t=1).params.size) / 2**20
    measured, met = f"{duration(taken)} of CPU time, {peak:.0f} MiB", taken <= 20 and peak <= 1024
    yield Row("count an ordered code, n = 255, 14 binary checks", measured, "20 s, 1 GiB", met)
    codes = [checked(n=n, checks=checks) for n, checks in ((255, 14), (255, 32), (1023, 20))]
    codes += [checked(n=256, checks=8, bounds=bounds) for bounds in ("dyck", "balanced", "runs")]
    codes += map(get_spec, ("grs:n=64,t=1", "grs:n=255,t=1", "grs:n=255,t=2", "grs:n=1023,t=1"))
    for code in codes:
        size = measured_size(code.params)
        bits = log2(size.exact or size.estimate)
        measured = f"k = {code.k}, of {'' if size.exact else 'about '}{bits:.2f} bits"
        binding = code.n == 255 and "bounds" not in code.name and "grs" not in code.name
        yield Row(
            f"`{code.name}`",
            measured,
            "loses ≤ 5 bits",
            bits - code.k <= 5 if binding else None,
            timed=False,
        )
    yield from speeds(
        impl.get_code(checked(n=1023, checks=32, t=3)), impl.get_code("mirror:n=1023,t=3")
    )


def speeds(*codecs) -> Iterator[Row]:  # noqa: ANN002
    for codec in codecs:
        messages = np.random.default_rng(0).integers(2, size=(WORDS, codec.k), dtype=np.uint8)
        readouts = impl.corrupt(impl.compose(codec.encode_batch(messages)), codec.t)
        assert np.array_equal(codec.decode_batch(readouts).messages, messages)
        encoding = cpu_seconds(lambda c=codec, m=messages: c.encode_batch(m, threads=1))
        decoding = cpu_seconds(lambda c=codec, Y=readouts: c.decode_batch(Y, threads=1))
        measured = f"{duration(encoding / WORDS)} to encode, {duration(decoding / WORDS)} to decode"
        yield Row(f"a word of `{codec.name}`, with t errors", measured)
