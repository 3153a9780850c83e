"""Run every check that suits a code, and stop at its first finding."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from itertools import chain

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings

from ...spec.claims.claim import spec_of
from ...spec.errors import InputError
from ..outcome import Budget
from .candidates import Candidate, Factory, OwnCodec, UserCodec
from .cases import Case
from .exhaustive import Check, exhaustive_checks, first_finding
from .shrinking import shrink
from .strategies import messages, strata

MAX_GUARDED_BITS = 2**17
_SHRINK_SECONDS = 20

# For each family: codes small enough to exhaust, then real sizes.
DEFAULT_CODES = (
    *("ordered:n=5", "ordered:n=12", "ordered:n=3001"),
    *("grs:n=5,t=1,p=5", "grs:n=14,t=1", "grs:n=22,t=2"),
    *("unary:n1=3,t=1,p=3", "unary:n1=4,t=1", "unary:n1=30,t=4"),
    *("syndrome:n1=1,t=1", "syndrome:n1=5,t=1", "syndrome:n1=512,n2=511,t=11"),
    *("systematic:n1=1,t=1", "systematic:n1=7,t=1", "systematic:n1=1500,t=8"),
    *(
        "systematic:n1=4,t=1,component=concatenated",
        "systematic:n1=400,t=12,component=concatenated",
    ),
    *("interleaved:h=2,k=1", "interleaved:h=3,k=3", "interleaved:h=2,k=15,t=1"),
    *("interleaved:h=4,k=301", "interleaved:h=3,k=255,t=3"),
    *("mirror:n=5,t=1", "mirror:n=6,t=1", "mirror:n=12,t=1", "mirror:n=14,t=2"),
    *("mirror:n=255,t=4", "mirror:n=2048,t=16"),
    *("lanes:h=1,n=5", "lanes:h=2,n=22,t=1", "lanes:h=4,n=1025", "lanes:h=2,n=1024,t=4"),
)


def candidate_for(factory: str | Factory | None, timeout: float) -> Candidate:
    return OwnCodec() if factory is None else UserCodec(factory, timeout)


def guard(code: str, candidate: Candidate, examples: int, random_seed: int) -> Iterator[Check]:
    spec = spec_of(code)
    if spec.h * spec.n > MAX_GUARDED_BITS:
        raise InputError(f"the spec is too slow to guard codes past h·n = {MAX_GUARDED_BITS:,}")
    checks = exhaustive_checks(spec, candidate), _sampled(code, candidate, examples, random_seed)
    for check in chain(*checks):
        if check.finding:
            yield replace(check, finding=shrink(check.finding, candidate, Budget(_SHRINK_SECONDS)))
            return
        yield check


def _sampled(code: str, candidate: Candidate, examples: int, random_seed: int) -> Iterator[Check]:
    """Hypothesis draws the cases. Shrinking is ours, as a case that hangs is too dear to repeat."""
    cases: list[Case] = []
    encodings = messages(code).map(lambda message: Case(code, message=message))
    # Each has a seed of its own, so that they do not all start from the same codewords.
    kinds = [encodings, *strata(code)]
    for number, strategy in enumerate(kinds):
        options = settings(
            max_examples=-(-examples // (len(kinds) - 1)),
            phases=[Phase.generate],
            database=None,
            deadline=None,
            derandomize=False,
            verbosity=Verbosity.quiet,
            suppress_health_check=[
                HealthCheck.too_slow,
                HealthCheck.data_too_large,
                HealthCheck.large_base_example,
            ],
        )
        seed(random_seed * len(kinds) + number)(
            options(given(strategy)(lambda case: cases.append(case)))
        )()
    scope = f"aimed messages and readouts, at and past the budget, seed {random_seed}"
    yield Check(False, scope, len(cases), first_finding(candidate, cases))


def assert_conforms(
    candidate: str | Factory, *codes: str, examples: int = 100, seed: int = 0, timeout: float = 10
) -> None:
    """Raise `AssertionError`, with a shrunk case, unless the codec meets the spec.

    `candidate` is a factory from a code name to a codec, or its `module:object` name.
    """
    __tracebackhide__ = True
    if not codes:
        raise InputError("name at least one code")
    with closing(candidate_for(candidate, timeout)) as running:
        for code in codes:
            for check in guard(code, running, examples, seed):
                if check.finding:
                    document = check.finding.document(None)
                    keys = ("code", "message", "sent", "received", "expected", "returned")
                    lines = [f"{key}: {document[key]}" for key in keys if document[key] is not None]
                    raise AssertionError("\n".join(["the codec differs from the spec", *lines]))
