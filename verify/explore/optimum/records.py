"""The result of a search, as JSON values and as the file that holds its code."""

from math import log2

import numpy as np

from ....impl.jit import Array
from ....spec.verdicts import Verdict
from ...counts import json_count
from ...documents import Json
from .search import Optimum


def optimum_record(found: Optimum) -> Json:
    settled = found.lower == found.upper and not found.code.caveat
    verdict = Verdict.CERTIFIED if settled else Verdict.UNDECIDED
    code, (n, t, h, model) = found.code, found.problem
    return {
        "n": n,
        "t": t,
        "h": h,
        "model": model,
        "verdict": verdict.value,
        "lower": json_count(found.lower),
        "upper": json_count(found.upper),
        "log2_lower": log2(found.lower),
        "log2_upper": log2(found.upper),
        "method": f"from above, {found.bound.name}; from below, {code.method}",
        "lower_method": code.method,
        "upper_method": found.bound.name,
        "assumptions": list(found.assumptions),
        "note": " ".join([*found.notes, *_advice(found)]),
        "code": code.name or (code.definition and "best"),
        "definition": code.definition,
        "codebook": None if code.words is None else _codebook(code.words).splitlines(),
    }


def _advice(found: Optimum) -> list[str]:
    if found.lower == found.upper:
        return []
    return ["Time ran out, so a longer --timeout may narrow the bounds."] * found.cut


def code_file(found: Optimum) -> str:
    """A codebook, a definition, or the name of a built-in code."""
    code = found.code
    return _codebook(code.words) if code.words is not None else code.definition or f"{code.name}\n"


def _codebook(words: Array) -> str:
    """A word on each line, with spaces between its strings."""
    text = np.pad(words + ord("0"), ((0, 0), (0, 0), (0, 1)), constant_values=ord(" "))
    text[:, -1, -1] = ord("\n")
    return text.tobytes().decode()
