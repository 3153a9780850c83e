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
    "grs-decoder": Theorem(
        "all p, n, r, points, multipliers, syndromes and received words", "b559fde3f3b3"
    ),
    "bch-decoder": Theorem(
        "all m, lengths below 2^m, designed distances and received words; binary and GF(4)",
        "5241842db3d8",
    ),
    "lemma-5": Theorem("all n, t, p, points and multipliers", "4e81bd58fdd8"),
    "lemma-5-key-step": Theorem("all n, t, p, points and multipliers", "96439352ad17"),
    "lemma-5-proof": Theorem(
        "all n, t, p, points, multipliers and readouts; with Euclid's decoder", "23c27110a3a5"
    ),
    "theorem-6": Theorem("all n1, t, p, points and multipliers", "f4bd3ca6aea7"),
    "theorem-6-proof-repaired": Theorem(
        "all n1, t, p, points, multipliers and readouts; with Euclid's decoder", "249d11d9ce1f"
    ),
    "theorem-7": Theorem(
        "all n1, t, p and points; BCH, or any component of distance 2t + 1", "6a782bf0b756"
    ),
    "theorem-7-proof-repaired": Theorem(
        "all n1, t, p, points and readouts; BCH with room for the syndrome, and Euclid's decoder",
        "8f2a4740205f",
    ),
    "proposition-8": Theorem("all ordered strings, t and readouts", "3bdcaa24c0c8"),
    "theorem-9": Theorem(
        "all n1 and t; BCH, or any systematic component of distance 4t + 1", "170705b80034"
    ),
    "theorem-9-proof": Theorem(
        "all n1, t and readouts; BCH with Euclid's decoder, or any systematic code with a decoder",
        "18b81661ae13",
    ),
    "theorem-9-bch": Theorem("all n1 and t, on narrow-sense BCH", "32f28aaa4545"),
    "lemma-10": Theorem("all h, even k and inputs", "1548ad07ba85"),
    "lemma-11": Theorem("h = 2, k = 1, z = (1, 0)", "124bd744691d", witness={"z": "1 0"}),
    "lemma-11-repaired": Theorem("all h, k and inputs", "82744054f161"),
    "theorem-12": Theorem("all h, even and odd k, and inputs", "eb995cb0ad11"),
    "theorem-12-positions-repaired": Theorem("all h, k and inputs", "c98b5076f772"),
    "theorem-12-proof-repaired": Theorem("all h ≥ 1, even and odd k, and inputs", "ea5097700a30"),
    "theorem-13": Theorem(
        "all h, t, even and odd k; BCH, or any component of distance 8t + 1", "413204bf03b2"
    ),
    "theorem-13-proof-repaired": Theorem(
        "all h ≥ 1, t and k; BCH with Euclid's decoder, or any systematic code with a decoder",
        "ad7285e3eb2e",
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
        "all t ≤ n/4; BCH with Euclid's decoder, or any systematic code with a decoder",
        "f4970f9f8d04",
    ),
    "lanes-order": Theorem("all h, n, t, g and codewords", "0c4f82e19e5d"),
    "lanes-theorem": Theorem(
        "all h, n, t and g; BCH, or any systematic component of distance 2t + 1", "0e3511849b44"
    ),
    "lanes-decoder": Theorem(
        "all h, n, t and g; BCH with Euclid's decoder, or any systematic code with a decoder",
        "3338986cf54c",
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
