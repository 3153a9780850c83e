"""Recognises the claims in certificates of earlier releases, by the hash of their text.

released.json maps a release, a level and a claim's id to the `digest` of the entry that the
release writes. A release that rewords a claim, a scope or a query adds its predecessor there.
"""

import json
from functools import cache
from hashlib import sha256
from pathlib import Path

from ..documents import Json

# Where the released text said more, or something else, than it should have.
CORRECTIONS = {
    "0.1.0": {
        "lemma-1": "it is only a finite stand-in for the asymptotic statement",
        "remark-iii-3": "it leaves out the paper's condition n2 = O(log² n1)",
        "remark-iii-5": "it says Θ(n) errors where the paper says O(n)",
        "remark-iii-5-redundancy": "it is only a finite stand-in for the asymptotic statement",
        "theorem-13-count": "its witness does not break the statement at t = 1, but today's does",
    }
}


def digest(entry: Json) -> str:
    return sha256(json.dumps(entry, sort_keys=True).encode()).hexdigest()


@cache
def _digests() -> dict[str, dict[str, dict[str, str]]]:
    return json.loads(Path(__file__).with_suffix(".json").read_text())


def release_of(entry: Json, level: str) -> str | None:
    """The release that wrote exactly this entry at this level, if one did."""
    try:
        found = digest(entry)
    except (TypeError, RecursionError):  # no release wrote what JSON cannot hold
        return None
    writers = (
        name for name, levels in _digests().items() if levels[level].get(entry["id"]) == found
    )
    return next(writers, None)


def correction(release: str, entry: Json, today: Json) -> str:
    """What a reader of the released entry must also know; empty if nothing."""
    found = [text] if (text := CORRECTIONS.get(release, {}).get(entry["id"])) else []
    listed = entry["assumptions"]
    # A released assumption may since have gained the id of its claim, in brackets.
    if more := [
        a for a in today["assumptions"] if a.rsplit(" (", 1)[0] not in listed and a not in listed
    ]:
        found.append("it also rests on: " + "; ".join(more))
    return "; ".join(found)
