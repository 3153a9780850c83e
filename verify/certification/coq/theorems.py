"""The claims that have a theorem in Coq. To add one, add a row.

The claim `lemma-5` is the statement `lemma_5` in proofs/spec/, beside `lemma_5_instance`. The
theorems `lemma_5_holds` and `lemma_5_instance_holds` prove them, anywhere in proofs/theory/.
"""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Theorem:
    scope: str
    witness: dict[str, Any] | None = None  # of a false claim; then the theorem is `…_fails`


THEOREMS = {
    "unique-decoding": Theorem("all codes, h, n, t and readouts"),
    "proposition-2": Theorem("all ordered strings"),
    "section-ii-grs": Theorem("all fields, n, k, points and multipliers"),
    "bch-bound": Theorem("all m, lengths below 2^m and designed distances; binary and GF(4)"),
    "lemma-5": Theorem("all n, t, p, points and multipliers"),
    "lemma-5-key-step": Theorem("all n, t, p, points and multipliers"),
    "theorem-6": Theorem("all n1, t, p, points and multipliers"),
    "theorem-7": Theorem("all n1, t, p and points; BCH, or any component of distance 2t + 1"),
    "proposition-8": Theorem("all ordered strings, t and readouts"),
    "theorem-9": Theorem("all n1 and t; BCH, or any systematic component of distance 4t + 1"),
    "theorem-9-bch": Theorem("all n1 and t, on narrow-sense BCH"),
    "lemma-10": Theorem("all h, even k and inputs"),
    "lemma-11": Theorem("h = 2, k = 1, z = (1, 0)", witness={"z": "1 0"}),
    "lemma-11-repaired": Theorem("all h, k and inputs"),
    "theorem-12": Theorem("all h, even and odd k, and inputs"),
    "theorem-12-positions-repaired": Theorem("all h, k and inputs"),
    "theorem-13": Theorem("all h, t, even and odd k; BCH, or any component of distance 8t + 1"),
    "ordered-count": Theorem("all n"),
    "mirror-identity": Theorem("all strings"),
    "mirror-distance": Theorem("all pairs of strings"),
    "mirror-order": Theorem("all n, t and codewords"),
    "mirror-reduction": Theorem("all pairs of ordered strings of equal weight"),
    "mirror-theorem": Theorem("all t ≤ n/4; BCH, or any systematic component of distance t + 1"),
    "mirror-decoder": Theorem(
        "all t ≤ n/4 and readouts; any bounded-distance decoder of the component"
    ),
    "lanes-order": Theorem("all h, n, t, g and codewords"),
    "lanes-theorem": Theorem(
        "all h, n, t and g; BCH, or any systematic component of distance 2t + 1"
    ),
}
