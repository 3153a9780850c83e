"""Measures the paper's Table I: redundancy and t as n grows, in the paper's units."""

from math import log2, sqrt

from ...spec.claims.claim import Level, by_level
from ..documents import Json
from ..outcome import Progress

_WORDS = 8
_UNITS = {
    "III.2": (("n", float), ("√n", sqrt)),
    "III.3": (("log² n", lambda n: log2(n) ** 2), ("log n", log2)),
    "III.4": (("n", float), ("n", float)),
}


def _codes(level: Level) -> list[tuple[str, str]]:
    steps = range(by_level(level, 3, 5))
    good = "systematic:n1={},t={},component=concatenated"
    return [
        *(("III.2", f"unary:n1={16 << i},t={4 << i}") for i in steps),
        *(("III.3", f"syndrome:n1={512 << 2 * i},t={9 + 2 * i}") for i in steps),
        *(("III.4", good.format(200 << 2 * i, 12 << 2 * i)) for i in steps[:4]),
    ]


def table_i(level: Level, progress: Progress) -> list[Json]:
    """Each code decodes a few seeded words with t errors, so t is observed, not only stated."""
    import numpy as np

    from ... import impl

    rows, codes = [], _codes(level)
    for construction, name in codes:
        progress("measuring Table I", len(rows), len(codes))
        code = impl.get_code(name)
        messages = np.random.default_rng(0).integers(2, size=(_WORDS, code.k))
        received = impl.corrupt(
            impl.compose(code.encode_batch(messages)), code.t, kind="substitute"
        )
        decoded = code.decode_batch(received)
        figures = {"redundancy": code.n - code.k, "t": code.t}
        row = {"construction": construction, "code": name, "n": code.n, **figures}
        for (key, value), (unit, size) in zip(figures.items(), _UNITS[construction]):
            row[f"{key}_scaled"] = f"{value / size(code.n):.3g} {unit}"
        right = decoded.ok & (decoded.messages == messages).all(axis=1)
        rows.append(row | {"words": _WORDS, "decoded": int(right.sum())})
    return rows
