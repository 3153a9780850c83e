"""The checks that every code gets. To add one, write its file and give it a row in `SAMPLED`."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

from ....spec.code import AnyCode
from ..cases.batches import Call
from ..cases.reach import Dimension, Reach
from ..codecs.candidate import Candidate, Methods, Offer
from ..findings.finding import Check, Effort
from . import aimed, calls, extremes, membership
from .exhaustive import exhaustive_checks
from .sampler import Found, Sampler


class SampledCheck(NamedTuple):
    name: str
    needs: str  # "encode", "decode" or "either": a codec without it is spared the check
    run: Callable[[Sampler], int]  # returns its number of cases, or raises `Found`


# They share one stream of random numbers, so a new row at the end leaves the others' cases alone.
SAMPLED = (
    SampledCheck("encodings", "encode", aimed.encodings),
    SampledCheck("within the budget", "decode", aimed.within_budget),
    SampledCheck("just past it", "decode", aimed.past_budget),
    SampledCheck("near-codewords", "decode", aimed.nearly_codewords),
    SampledCheck("single changes at the budget", "decode", aimed.every_single_change),
    SampledCheck("other calls", "either", calls.other_calls),
    SampledCheck("extremes", "decode", extremes.extreme_readouts),
    SampledCheck("edges of the code", "either", membership.edges_of_the_code),
    SampledCheck("invalid masses", "decode", extremes.invalid_masses),
)


def checks_on(spec: AnyCode, candidate: Candidate, effort: Effort) -> Iterator[Check]:
    # A code that is asked for by name and not implemented fails at its first case.
    one = Methods((Call(batch=False, messages=spec.params.has_encoder),))
    offer = candidate.offer(spec.name) or Offer(one if spec.params.has_encoder else Methods(), one)
    return chain(
        exhaustive_checks(spec, candidate, offer, effort.exhaustive),
        _sampled(spec, candidate, offer, effort),
        _skipped(spec, offer),
    )


def _sampled(spec: AnyCode, candidate: Candidate, offer: Offer, effort: Effort) -> Iterator[Check]:
    """One row for all the sampled checks, or for the one that fails."""
    if not (offer.encode.main or offer.decode.main):
        return
    has = {"encode": offer.encode.main, "decode": offer.decode.main, "either": True}
    sampler, counts = Sampler(spec, candidate, offer, effort), {}
    for check in (check for check in SAMPLED if has[check.needs]):
        try:
            counts[check.name] = check.run(sampler)
        except Found as found:
            name = check.name.replace(" it", " the budget")
            yield Check(False, f"{name}, seed {effort.seed}", 0, found.finding)
            return
    done = ", ".join(f"{name} {count:,}" for name, count in counts.items() if count)
    _record_keys(spec, sampler.reach)
    yield Check(False, f"{done}; seed {effort.seed}", sum(counts.values()), reach=sampler.reach)


def _record_keys(spec: AnyCode, reach: Reach) -> None:
    reach.meet(Dimension.CODES, [spec.name])
    reach.meet(Dimension.FAMILIES, [spec.name.partition(":")[0]])
    for key in ("n", "h", "t", *(() if spec.params.definition else ("p", "g"))):
        if (value := getattr(spec.params, key, None)) is not None:
            reach.span(key, value)


def _skipped(spec: AnyCode, offer: Offer) -> Iterator[Check]:
    if not offer.encode.main:
        lacks = "the codec" if spec.params.has_encoder else "the code"
        yield Check(False, f"encoding is not checked: {lacks} has no encoder", None)
    if not offer.decode.main:
        yield Check(False, "decoding is not checked: the codec has no decoder", None)
