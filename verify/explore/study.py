"""Holds the stored study of how many errors the paper's codes really correct as n grows.

`python benchmarks/radius_study.py` measures the grids below again, and rewrites study.json.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterable
from importlib.resources import files
from typing import NamedTuple

from ..documents import Json
from .tables import Table, of_kind

STORED = files(__package__ or "") / "study.json"


class Construction(NamedTuple):
    title: str
    series: str  # its code name without t and the length
    grids: tuple[str, ...]
    finding: str  # what the stored figures show


CONSTRUCTIONS = (
    Construction(
        "Construction III.1",
        "grs",
        ("grs:n=64+256+1024+4096,t=1", "grs:n=64+128+256+500,t=2"),
        "At every length tried, the promise is tight at t = 1, and t = 2 corrects 3 errors.",
    ),
    Construction(
        "Construction III.2",
        "unary",
        ("unary:n1=6+10+22+46,t=1..2",),
        "Once it is long, the radius is about (t + 1)·√(n/2), far beyond the promise.",
    ),
    Construction(
        "Construction III.3",
        "syndrome",
        ("syndrome:n1=32+200+1000+4000,t=1..2",),
        "As for III.1, the radius stays at 1 for t = 1 and at 3 for t = 2.",
    ),
    Construction(
        "Construction III.4, BCH",
        "systematic",
        ("systematic:n1=40+220+1000+4000,t=1..2",),
        "It always corrects 2t errors, twice the promise, and at most one more once it is long.",
    ),
    Construction(
        "Construction III.4, concatenated",
        "systematic:component=concatenated",
        ("systematic:n1=16+80+340+1300,t=1..2,component=concatenated",),
        "It too corrects 2t errors, or one more, at every length tried; only t is guaranteed.",
    ),
    Construction(
        "Theorem 13, h = 2",
        "interleaved:h=2",
        ("interleaved:h=2,k=128+256+512+1024,t=1..2",),
        "It corrects at least 2t errors. The bounds do not meet, but they hardly move with n.",
    ),
)


class Point(NamedTuple):
    n: int
    lower: int  # bounds on the distance
    upper: int | None

    @property
    def radii(self) -> tuple[int, int | None]:
        return (self.lower - 1) // 2, self.upper and (self.upper - 1) // 2


def series_of(name: str) -> str:
    family, _, settings = name.partition(":")
    varied = re.compile(r"(n|n1|k|t)=.*|component=bch")
    kept = ",".join(key for key in settings.split(",") if not varied.fullmatch(key))
    return f"{family}:{kept}" if kept else family


def curves(records: Iterable[Json] = ()) -> dict[str, dict[int, list[Point]]]:
    """By series and t: the stored study, and the user's sweeps of the same series."""
    swept = [
        found["result"] | {"code": found["task"]["code"]}
        for found in of_kind(records, "sweep")
        if found["result"] and not found["result"].get("single_codeword")
    ]
    points: dict[str, dict[int, dict[int, Point]]] = defaultdict(lambda: defaultdict(dict))
    for result in [*json.loads(STORED.read_text()), *swept]:
        curve, n = points[series_of(result["code"])][result["t"]], result["n"]
        if result["distance_lower"] > 0 and n > 0:
            point = Point(n, result["distance_lower"], result["distance_upper"])
            curve[n] = min(point, curve.get(n, point), key=_width)
    return {
        each.series: {
            t: sorted(curve.values(), key=lambda point: point.n)
            for t, curve in sorted(points[each.series].items())
            if curve
        }
        for each in CONSTRUCTIONS
    }


def _width(point: Point) -> float:
    return float("inf") if point.upper is None else point.upper - point.lower


def _range(lower: int, upper: int | None) -> str:
    return (
        f"≥ {lower}" if upper is None else str(lower) if lower == upper else f"{lower} to {upper}"
    )


def study_table(records: Iterable[Json] = ()) -> Table:
    found = curves(records)
    rows = [
        [
            each.title,
            t,
            ", ".join(str(point.n) for point in points),
            ", ".join(_range(*point.radii) for point in points),
            ", ".join(_range(point.lower, point.upper) for point in points),
        ]
        for each in CONSTRUCTIONS
        for t, points in found[each.series].items()
    ]
    return Table(["construction", "promised t", "lengths n", "true radius", "distance"], rows)
