"""The layout of a certificate. docs/formats.md describes it."""

import platform
from collections.abc import Mapping
from dataclasses import asdict
from importlib.metadata import version
from typing import Any

from ...definitions.codes import DefinedParams
from ...spec.claims import CLAIMS
from ...spec.claims.claim import Level
from ...spec.claims.outline import ERRATA
from ...spec.verdicts import Verdict
from ..documents import Json, header
from ..outcome import Outcome
from ..targets import Codebook, Target

CERTIFICATE = "affixcodes-certificate"
UNIQUE_DECODING = "No readout is within t errors of two different codewords."
UNIQUE_MIXTURES = (
    "No readout is within t errors of the pooled readouts of two different sets of 1 to mix "
    "codewords."
)
_PACKAGES = ("affixcodes", "z3-solver", "numpy", "numba")
TOOLS = (*_PACKAGES, "python")


def outcome_fields(outcome: Outcome) -> Json:
    fields = asdict(outcome)
    return fields | {key: list(fields[key]) for key in ("assumptions", "queries")}


def target_fields(target: Target) -> Json:
    if isinstance(target, Codebook):
        shape = {"codewords": len(target.words), "h": target.h, "n": target.n}
        chosen = [*getattr(target, "chosen_columns", ())]  # so that `recheck` reads the same ones
        where = {"codebook": target.name} | ({"columns": chosen} if chosen else {})
        return {**where, "sha256": target.sha256, **shape}
    return {"code": target.name, "parameters": target.params.resolved()}


def claim_fields(id: str, outcome: Outcome) -> Json:
    claim = CLAIMS[id]
    about: Json = {"statement": claim.statement, "origin": claim.origin, "repair": claim.repair}
    about["erratum"] = ERRATA[id]._asdict() if id in ERRATA else None
    return {"id": id, **about, "on_record": claim.on_record, **outcome_fields(outcome)}


def code_certificate(
    target: Target, t: int, model: str, outcome: Outcome, mix: int | None = None
) -> Json:
    about = target_fields(target)
    if not isinstance(target, Codebook) and isinstance(params := target.params, DefinedParams):
        about["identified_by"] = params.words.identified_by
        if outcome.verdict is not Verdict.UNDECIDED:  # else it may be the listing that did not end
            about |= params.counts()
    question = {"claim": UNIQUE_DECODING, "target": about, "t": t, "model": model}
    if mix is not None:
        question |= {"claim": UNIQUE_MIXTURES, "mix": mix}
    return _document(question | outcome_fields(outcome))


def claims_certificate(level: Level, outcomes: Mapping[str, Outcome]) -> Json:
    claims = [claim_fields(id, outcome) for id, outcome in outcomes.items()]
    return _document({"level": level, "claims": claims})


def without_queries(certificate: Json) -> Json:
    """The same facts without the bulky SMT-LIB. This is no certificate, so it has no header."""
    dropped = ("queries", "tools", *header(CERTIFICATE))
    summary: dict[str, Any] = {k: v for k, v in certificate.items() if k not in dropped}
    if "claims" in summary:
        summary["claims"] = [without_queries(claim) for claim in summary["claims"]]
    return summary


def _document(body: Json) -> Json:
    tools = {name: version(name).partition("+")[0] for name in _PACKAGES}
    return header(CERTIFICATE) | body | {"tools": tools | {"python": platform.python_version()}}
