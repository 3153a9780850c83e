"""The exhaustive guard on one core: making patterns, decoding, and comparing every answer."""

from collections.abc import Iterator

from timing import Row, best_of

from affixcodes.spec import get_spec
from affixcodes.verify.guard.own import OwnCodec
from affixcodes.verify.guard.exhaustive import SmallCode

CODES = (
    "grs:n=16,t=1",
    "unary:n1=3,t=1",
    "syndrome:n1=7,t=1",
    "systematic:n1=7,t=1",
    "mirror:n=14,t=2",
    "systematic:n1=12,t=1",
)


def measure() -> Iterator[Row]:
    for name in CODES:
        candidate = OwnCodec()
        candidate.exhaustive_bits *= 8
        code = SmallCode(get_spec(name), candidate)
        check = code.all_patterns()
        assert check is not None and check.finding is None
        rate = check.cases / best_of(1, code.all_patterns)[0]
        measured = f"{rate / 1e6:.2f} million a second over {check.cases:,} decodes"
        yield Row(f"`{name}`, n = {code.spec.n}", measured, "≥ 1 million", rate >= 1e6)
