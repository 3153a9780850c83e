"""The claims that have a theorem in Coq. To add one, add a row.

The claim `lemma-5` is the statement `lemma_5` in proofs/spec/, beside `lemma_5_instance`. The
theorems `lemma_5_holds` and `lemma_5_instance_holds` prove them, anywhere in proofs/theory/, and
the second must apply the first.
"""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Theorem:
    scope: str
    # Of the statement that the scope describes. If it is missing or stale, `prove` prints it.
    fingerprint: str = ""
    witness: dict[str, Any] | None = None  # of a false claim; then the theorem is `…_fails`


THEOREMS = {
    "unique-decoding": Theorem("all codes, h, n, t and readouts", "e2db5b9c458d"),
    "proposition-2": Theorem("all ordered strings", "6013b381077e"),
    "section-ii-grs": Theorem("all fields, n, k, points and multipliers", "4d2143fb0cb9"),
    "bch-bound": Theorem(
        "all m, lengths below 2^m and designed distances; binary and GF(4)", "f1dcfa0dcad0"
    ),
    "lemma-5": Theorem("all n, t, p, points and multipliers", "4e81bd58fdd8"),
    "lemma-5-key-step": Theorem("all n, t, p, points and multipliers", "96439352ad17"),
    "theorem-6": Theorem("all n1, t, p, points and multipliers", "f4bd3ca6aea7"),
    "theorem-7": Theorem(
        "all n1, t, p and points; BCH, or any component of distance 2t + 1", "6a782bf0b756"
    ),
    "proposition-8": Theorem("all ordered strings, t and readouts", "3bdcaa24c0c8"),
    "theorem-9": Theorem(
        "all n1 and t; BCH, or any systematic component of distance 4t + 1", "170705b80034"
    ),
    "theorem-9-bch": Theorem("all n1 and t, on narrow-sense BCH", "32f28aaa4545"),
    "lemma-10": Theorem("all h, even k and inputs", "1548ad07ba85"),
    "lemma-11": Theorem("h = 2, k = 1, z = (1, 0)", "124bd744691d", witness={"z": "1 0"}),
    "lemma-11-repaired": Theorem("all h, k and inputs", "82744054f161"),
    "theorem-12": Theorem("all h, even and odd k, and inputs", "eb995cb0ad11"),
    "theorem-12-positions-repaired": Theorem("all h, k and inputs", "c98b5076f772"),
    "theorem-13": Theorem(
        "all h, t, even and odd k; BCH, or any component of distance 8t + 1", "413204bf03b2"
    ),
    "ordered-count": Theorem("all n", "68cc50944248"),
    "mirror-identity": Theorem("all strings", "5c06c2742688"),
    "mirror-distance": Theorem("all pairs of strings", "b29ef83d0340"),
    "mirror-order": Theorem("all n, t and codewords", "c4d7737eb49d"),
    "mirror-reduction": Theorem("all pairs of ordered strings of equal weight", "0a5c29171519"),
    "mirror-theorem": Theorem(
        "all t ≤ n/4; BCH, or any systematic component of distance t + 1", "4ba169bc8137"
    ),
    "mirror-decoder": Theorem(
        "all t ≤ n/4 and readouts; any bounded-distance decoder of the component", "bec9ab7d4715"
    ),
    "lanes-order": Theorem("all h, n, t, g and codewords", "0c4f82e19e5d"),
    "lanes-theorem": Theorem(
        "all h, n, t and g; BCH, or any systematic component of distance 2t + 1", "0e3511849b44"
    ),
    "weighed-pair": Theorem(
        "all n and pairs of ordered strings of different weight", "fc3292e5fc3d"
    ),
    "weighed-order": Theorem("h = 2; all n, t and codewords", "6eab4d46a3dc"),
    "weighed-theorem": Theorem(
        "h = 2; all n and t; BCH, or any systematic component of distance 2t + 1", "561428a90d93"
    ),
    "weighed-forced": Theorem("all h, n and forced words", "ec100b625aa4"),
}
