"""The claims at a glance: each printed statement in a few words, then ours, and the errata."""

from enum import StrEnum
from typing import NamedTuple

PRINTED = {
    "section-ii-errors": "one error has distance 1",
    "lemma-1": "ordered codes cost O(log n)",
    "proposition-2": "order holds past the middle",
    "section-ii-grs": "GRS distance is n − k + 1",
    "lemma-3": "BCH dimension is n − mt",
    "lemma-4": "good binary codes exist",
    "lemma-5": "III.1 corrects t errors",
    "remark-iii-1": "erasures need fewer checks",
    "theorem-6": "III.2 corrects t errors",
    "remark-iii-2": "III.2 has rate o(1)",
    "construction-iii-3-footnote": "III.3's syndrome fits",
    "theorem-7": "III.3 corrects t errors",
    "remark-iii-3": "III.3's rate tends to 1",
    "remark-iii-4": "III.3's tail is a code too",
    "proposition-8": "an error spoils ≤ 2 bits",
    "theorem-9": "III.4 corrects t errors",
    "remark-iii-5": "III.4 has redundancy O(n)",
    "example-iii-1": "the matrices for h=2, k=6",
    "lemma-10": "weights keep order, k even",
    "lemma-11": "weights keep order, any k",
    "theorem-12": "h strings are recovered",
    "remark-iii-6": "their rate is 1/(h + 1)",
    "theorem-13": "h strings survive t errors",
    "remark-iii-7": "they survive Θ(n) errors",
    "table-i": "growth of redundancy and t",
}
OURS = {
    "ordered-count": "one ordered string per M(c)",
    "theorem-9-bch": "III.4 on BCH corrects 2t",
    "mirror-theorem": "mirror corrects t errors",
    "lanes-theorem": "lanes corrects t errors",
    "weighed-theorem": "weighed corrects t errors",
    "bound-balls": "no code beats ball packing",
}


class Kind(StrEnum):
    GAP = "real gap"
    SLIP = "index slip"  # the text shows what is meant
    EDGE = "edge condition"  # a condition that is missing or a little too wide


class Erratum(NamedTuple):
    number: int  # in docs/errata.md
    kind: Kind
    follows_from: str | None = None


ERRATA = {
    "lemma-11": Erratum(6, Kind.GAP),
    "theorem-12-proof": Erratum(8, Kind.GAP, "lemma-11"),
    "theorem-13-count": Erratum(9, Kind.GAP, "lemma-11"),
    "theorem-6-proof": Erratum(3, Kind.SLIP),
    "theorem-7-proof": Erratum(4, Kind.SLIP),
    "theorem-7-proof-1534": Erratum(4, Kind.SLIP),
    "theorem-12-positions": Erratum(7, Kind.SLIP),
    "theorem-13-proof": Erratum(7, Kind.SLIP),
    "section-ii-errors": Erratum(1, Kind.EDGE),
    "lemma-3": Erratum(2, Kind.EDGE),
    "construction-iii-3-footnote": Erratum(5, Kind.EDGE),
}
