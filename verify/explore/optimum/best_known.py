"""The largest codes that long searches have found, which come with the package.

best_known.json has an entry for each n and t of the paper's model. Its `words` are a compressed
bit mask over the strings of `conflicts.groups`. Its `upper` is the bound that the search proved.
That is a record only: no verdict rests on it. benchmarks/best_codes.py writes the file.
"""

import json
import lzma
from base64 import b85decode, b85encode
from functools import cache
from pathlib import Path

import numpy as np

from ....impl.jit import Array
from ...documents import Json
from .conflicts import groups
from .problem import Problem

STORED = Path(__file__).with_name("best_known.json")


@cache
def entries() -> dict[Problem, Json]:
    return {Problem(entry["n"], entry["t"]): entry for entry in json.loads(STORED.read_text())}


def _strings(problem: Problem) -> Array:
    return np.concatenate([words[:, 0] for words, _ in groups(problem)])


def known_strings(problem: Problem) -> Array | None:
    """The code's strings in the groups, without their images."""
    if problem not in entries():
        return None
    strings, packed = _strings(problem), lzma.decompress(b85decode(entries()[problem]["words"]))
    return strings[np.unpackbits(np.frombuffer(packed, np.uint8), count=len(strings)) == 1]


def entry_for(problem: Problem, code: Array, upper: int) -> Json:
    packed = lzma.compress(np.packbits(np.isin(_strings(problem), code)).tobytes())
    figures = {"n": problem.n, "t": problem.t, "lower": len(code), "upper": upper}
    return figures | {"words": b85encode(packed).decode()}
