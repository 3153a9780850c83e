"""Run every check that suits a code, and stop at its first finding."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from typing import Any

from ...definitions.register import one_run
from ...spec.arguments import seconds, whole
from ...spec.code import AnyCode
from ...spec.errors import InputError
from ...spec.names import parse_name, spec_of
from ...spec.verdicts import Verdict
from ..engines.questions import certify
from ..outcome import Budget
from .checks.table import checks_on
from .codecs.builtin import BuiltinCodec
from .codecs.candidate import Candidate
from .codecs.external import ExternalCodec
from .codecs.hosting import Factory
from .findings.description import describe
from .findings.finding import Check, Effort, Run
from .findings.shrinking import shrink

MAX_GUARDED_BITS = 2**21
SHRINK_SECONDS = 20
_CERTIFY_SECONDS = 30


def candidate_for(factory: str | Factory | None, timeout: float) -> Candidate:
    return BuiltinCodec() if factory is None else ExternalCodec(factory, timeout)


def guard(
    code: str, candidate: Candidate, examples: int, seed: int, exhaustive: float = 1
) -> Iterator[Check]:
    spec, effort = spec_of(code), Effort(examples, seed, exhaustive)
    _require_a_contract(spec)
    for check in checks_on(spec, candidate, effort):
        if check.finding:
            finding = replace(check.finding, run=Run(code, effort))
            yield replace(check, finding=shrink(finding, candidate, Budget(SHRINK_SECONDS)))
            return
        yield check


def _require_a_contract(spec: AnyCode) -> None:
    if spec.h * spec.n > MAX_GUARDED_BITS:
        raise InputError(f"the spec is too slow to guard codes past h·n = {MAX_GUARDED_BITS:,}")
    if (
        spec.params.definition
        and certify(spec, timeout=_CERTIFY_SECONDS).verdict == Verdict.REFUTED
    ):
        raise InputError(
            f"{spec.name} does not correct t = {spec.t} errors, so no decoder can meet its "
            f"contract; `certify` shows two codewords that are too close"
        )


@one_run()
def assert_conforms(
    candidate: str | Factory,
    *codes: Any,
    examples: int = 100,
    seed: int = 0,
    timeout: float | None = 10,
) -> None:
    """Raise `AssertionError`, with a shrunk case, unless the codec meets the spec.

    `candidate` is a factory from a code name to a codec, or its `module:object` name.
    """
    __tracebackhide__ = True
    if not (isinstance(candidate, str) or callable(candidate)):
        raise InputError("the candidate must be a function or class that takes a code name")
    if not codes:
        raise InputError("name at least one code")
    names, limit = [parse_name(code).name for code in codes], seconds(timeout)
    examples, seed = whole(examples, "examples", 1), whole(seed, "seed", -(2**63)) % 2**64
    if limit <= 0:
        raise InputError("timeout must be positive")
    with closing(candidate_for(candidate, limit)) as running:
        for name in names:
            checks = list(guard(name, running, examples, seed))
            if finding := checks[-1].finding:
                described = describe(finding.document(None))
                raise AssertionError(f"the codec differs from the spec\n{described}")
            if all(check.cases is None for check in checks):
                raise AssertionError(f"nothing of the codec can be checked on {name}")
