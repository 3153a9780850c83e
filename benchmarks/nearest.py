"""The nearest decoder in the `edit` model, on 1000 seeded words and one core."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from timing import Row, best_of, duration, peak_bytes, seconds

from affixcodes import impl
from affixcodes.spec import Reason

SHORT, WORDS = "mirror:n=255,t=4", 1000
RIGHT = (  # the code, the channel, and how many words must be right
    (SHORT, {"loss": 0.25}, 980),
    (SHORT, {"loss": 0.3}, 930),
    (SHORT, {"loss": 0.2, "spurious": 0.35}, 960),
    (SHORT, {"misread": 0.03}, 980),
    ("mirror:n=1535,t=11", {"loss": 0.15}, 990),
    ("mirror:n=1535,t=11", {"loss": 0.25}, None),
    ("syndrome:n1=512,n2=511,t=11", {"loss": 0.2}, None),
    ("unary:n1=70,t=4", {"loss": 0.15}, None),
)


def _sent(name: str, **noise: Any) -> tuple[impl.Codec[Any], Any, Any]:
    code = impl.get_code(name)
    messages = np.random.default_rng(0).integers(2, size=(WORDS, code.k), dtype=np.uint8)
    return code, messages, impl.corrupt(impl.compose(code.encode_batch(messages)), seed=1, **noise)


def _outcomes(name: str, rates: dict[str, float], least: int | None) -> Row:
    (code, messages, received), batches = _sent(name, **rates), []
    code.decode_nearest_batch(received[:10])
    elapsed = seconds(lambda: batches.append(code.decode_nearest_batch(received, threads=1)))
    ok, gave_up = batches[0].ok, batches[0].failed_for(Reason.GAVE_UP).sum()
    right = (ok & (batches[0].messages == messages).all(axis=1)).sum()
    return Row(
        f"`{name}`, " + ", ".join(f"{channel} {rate}" for channel, rate in rates.items()),
        f"{right} right, {ok.sum() - right} wrong, {(~ok).sum() - gave_up} refused, "
        f"{gave_up} given up; {duration(elapsed / WORDS)}",
        *((f"≥ {least} right", bool(right >= least)) if least else ()),
        timed=False,
    )


def _hopeless(what: str, masses: Any) -> Row:
    code = impl.get_code(f"mirror:n={masses.shape[1]},t=4")
    decode = partial(code.decode_nearest_batch, masses)
    measured = f"{decode().reasons[0]} after {duration(seconds(decode))}"
    return Row(f"`{code.name}`, {what}", f"{measured}; {peak_bytes(decode) / 2**20:.0f} MiB")


def measure() -> Iterator[Row]:
    for case in RIGHT:
        yield _outcomes(*case)
    code, _, within = _sent(SHORT, errors=4, kind="substitute")
    for loss, most in ((0.1, 30), (0.2, 300)):
        contract, nearest = best_of(
            7,
            partial(code.decode_batch, within, threads=1),
            partial(code.decode_nearest_batch, _sent(SHORT, loss=loss)[2], threads=1),
        )
        measured = (
            f"{duration(nearest / WORDS)}; the contract on t substitutions "
            f"{duration(contract / WORDS)}; ratio {nearest / contract:.1f}"
        )
        yield Row(
            f"`{SHORT}`, loss {loss}", measured, f"ratio ≤ {most}", nearest <= most * contract
        )
    lone = np.where(np.arange(255)[None, :, None] == 2, 1, impl.ABSENT)
    yield _hopeless("one composition", lone)
    for n in (255, 100_000):
        junk = np.random.default_rng(0).integers(np.arange(2, n + 2)[:, None], size=(1, n, 2))
        yield _hopeless("junk", junk)
