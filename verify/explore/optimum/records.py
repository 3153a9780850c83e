"""The result of a search, as JSON values."""

from math import log2

from ....spec.bits import format_bits
from ....spec.claims import CLAIMS
from ....spec.claims.claim import Level
from ....spec.verdicts import Verdict
from ...counts import json_count
from ...documents import Json
from .search import Optimum


def optimum_record(n: int, t: int, found: Optimum) -> Json:
    verdict = Verdict.CERTIFIED if found.lower == found.upper else Verdict.UNDECIDED
    return {
        "n": n,
        "t": t,
        "verdict": verdict.value,
        "lower": json_count(found.lower),
        "upper": json_count(found.upper),
        "log2_lower": log2(found.lower),
        "log2_upper": log2(found.upper),
        "method": found.method,
        "assumptions": list(found.assumptions),
        "note": _note() if found.assumptions else "",
        "codebook": [format_bits(c) for c in found.codebook] if found.codebook else None,
    }


def _note() -> str:
    count = CLAIMS["ordered-count"].scope
    assert count is not None
    return (
        f"this run did not check what it assumes. `verify` checks ordered-count only for "
        f"{count(Level.FULL).extent}; `affixcodes prove ordered-count` checks its proof for all n"
    )
