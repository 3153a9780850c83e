"""The guard on one core: making cases, decoding them, and comparing every answer."""

from collections.abc import Iterator
from functools import partial

from timing import Row, best_of, duration, run_command

from affixcodes.spec import get_spec
from affixcodes.verify.guard.checks.aimed import within_budget
from affixcodes.verify.guard.checks.exhaustive import SmallCode
from affixcodes.verify.guard.checks.sampler import Sampler
from affixcodes.verify.guard.codecs.builtin import BuiltinCodec
from affixcodes.verify.guard.findings.finding import Effort

EXHAUSTED = (
    "grs:n=16,t=1",
    "unary:n1=3,t=1",
    "syndrome:n1=7,t=1",
    "systematic:n1=7,t=1",
    "mirror:n=14,t=2",
    "systematic:n1=12,t=1",
)
AIMED = (  # each of length 255; the first carries the target, as the others decode at other speeds
    "mirror:n=255,t=4",
    "systematic:n1=159,t=3",
    "syndrome:n1=129,n2=63,t=2",
    "lanes:h=2,n=255,t=2",
)


def aimed() -> Iterator[Row]:
    for name in AIMED:
        builtin = BuiltinCodec()
        sampler = Sampler(get_spec(name), builtin, builtin.offer(name), Effort(1000))
        rate = sampler.aimed_count / best_of(2, partial(within_budget, sampler))[0]
        measured = f"{rate:,.0f} aimed cases a second, from fresh messages"
        target = ("≥ 100,000", rate >= 1e5) if sampler.spec.h == 1 else ()
        yield Row(f"`{name}`, n = {sampler.spec.n}", measured, *target)


def exhausted() -> Iterator[Row]:
    for name in EXHAUSTED:
        builtin = BuiltinCodec()
        code = SmallCode(get_spec(name), builtin, builtin.offer(name), 8 * builtin.exhaustive_bits)
        check = code.all_patterns()
        assert check is not None and check.finding is None and check.cases
        rate = check.cases / best_of(1, code.all_patterns)[0]
        measured = f"{rate / 1e6:.2f} million a second over {check.cases:,} decodes"
        yield Row(f"`{name}`, n = {code.spec.n}", measured, "≥ 1 million", rate >= 1e6)


def measure() -> Iterator[Row]:
    yield from aimed()
    yield from exhausted()
    seconds = run_command("guard")[0]
    yield Row("`affixcodes guard`, on all cores", duration(seconds), "< 120 s", seconds < 120)
