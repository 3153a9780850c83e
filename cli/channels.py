"""The options of the random channels and of the nearest decoder, and how its results are shown."""

from collections.abc import Iterable
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import click

from ..spec.errors import AmbiguousError, Reason
from ..spec.nearest import MODELS
from .options import stacked
from .status import Status

if TYPE_CHECKING:
    from ..impl import Codec, DecodedBatch
    from ..impl.jit import Array

_MOST_RATES = 1000
_CHANNELS = {
    "loss": "each composition is missing",
    "spurious": "each size gains a composition, within 3 of a true mass",
    "misread": "each mass is off by 1",
}


def _number(text: str) -> Decimal:
    try:
        number = Decimal(text[:-1]) / 100 if text.endswith("%") else Decimal(text)
        if 0 <= number <= 1:
            return abs(number)
    except ArithmeticError:
        pass
    raise click.BadParameter(f"{text[:40]!r} is no probability from 0 to 1, such as 0.05 or 5%")


def _rate(ctx: click.Context, param: click.Parameter, text: str | None) -> float | None:
    return None if text is None else float(_number(text.strip()))


def _range(text: str) -> list[Decimal]:
    first, *rest = (_number(bound.strip()) for bound in text.split(".."))
    if not rest:
        return [first]
    if len(rest) != 2 or rest[0] < first or rest[0] - first >= rest[1] * _MOST_RATES:
        raise click.BadParameter(
            f"a range is first..last..step, ascending, with at most {_MOST_RATES} rates"
        )
    return [first + i * rest[1] for i in range(int((rest[0] - first) / rest[1]) + 1)]


def _rates(
    ctx: click.Context, param: click.Parameter, texts: tuple[str, ...]
) -> list[float] | None:
    parts = [part for text in texts for part in text.replace(",", "+").split("+")]
    return [float(rate) for part in parts for rate in _range(part)] or None


rates = stacked(
    *(
        click.option(f"--{name}", metavar="P", callback=_rate, help=f"The probability that {what}.")
        for name, what in _CHANNELS.items()
    )
)
lists_of_rates = stacked(
    *(
        click.option(
            f"--{name}",
            metavar="RATES",
            multiple=True,
            callback=_rates,
            help=f"Probabilities that {what}.",
        )
        for name, what in _CHANNELS.items()
    )
)
nearest = click.option(
    "--nearest",
    type=click.Choice(MODELS),
    help="Go beyond t, to the one codeword with the fewest wrong compositions (edit) or wrong "
    "sizes (size).",
)
candidates = click.option(
    "--candidates", is_flag=True, help="With --nearest, list the codewords of a tie."
)


def decode_with(
    codec: "Codec[Any]", masses: "Array", nearest: str | None, messages: bool = True
) -> "DecodedBatch":
    if nearest:
        return codec.decode_nearest_batch(masses, nearest, messages=messages)
    return codec.decode_batch(masses, messages=messages)


def details(batch: "DecodedBatch", i: int) -> dict[str, Any]:
    """The JSON keys that the nearest decoder adds."""
    from ..impl import NearestBatch

    if not isinstance(batch, NearestBatch):
        return {}
    return {"errors": None if batch.errors[i] < 0 else int(batch.errors[i])}


def tie(codec: "Codec[Any]", readout: "Array", nearest: str, messages: bool) -> dict[str, Any]:
    """The JSON keys that list the candidates of an ambiguous readout."""
    import numpy as np

    from .blocks import as_lines

    try:
        codec.decode_nearest(readout, nearest, messages=False)
    except AmbiguousError as tied:
        words, carries = tied.candidates, np.full(len(tied.candidates), messages)
        bits = codec._messages(words, carries).astype(np.uint8) if messages else words[:, 0]
        rows = zip(as_lines(words), as_lines(bits[:, None]), carries)
        listed = [{"codeword": word, "message": text if ok else None} for word, text, ok in rows]
        return {"candidates": listed, "all_candidates": tied.complete}
    return {}


def tie_lines(keys: dict[str, Any]) -> list[str]:
    count = len(keys["candidates"])
    lines = [f"{'' if keys['all_candidates'] else 'at least '}{count} codewords tie:"]
    for one in keys["candidates"]:
        lines.append(
            f"  {one['codeword']}" + (f"  message {one['message']}" if one["message"] else "")
        )
    return lines


def status_of_reasons(reasons: Iterable[Reason | None]) -> Status:
    """A readout that is shown to be undecodable outweighs one that the search gave up on."""
    failed = set(reasons) - {None}
    if not failed:
        return Status.HOLDS
    return Status.UNDECIDED if failed == {Reason.GAVE_UP} else Status.REFUTED
