"""Recheck a certificate for a user's construction, against the definition that is given again."""

import re

from ...definitions.codes import DefinedParams
from ...definitions.identity import NOTHING, TRACED_FORM
from ...definitions.listing import watched
from ...spec.names import parse_name, stored_code
from ..documents import Json, field
from ..outcome import Budget
from .fields import RejectedError, same

_HASHED_THE_SOURCE = "0.2.0"  # the release whose hash was not taken from the code itself
_SHARDS_NOTE = r"( \d+ of \d+ shards were taken on trust from the results file\.)?$"


def in_todays_terms(body: Json, tools: Json, budget: Budget) -> tuple[Json, str]:
    """The certificate with the hash and the note on tracing that this release would write.

    Raises an error if it is about another code. The text says what could not be confirmed.
    """
    target = dict(body["target"])
    parameters, kind = target["parameters"], target.pop("identified_by", None)
    old_hash = field(parameters, "definition", str)
    if kind is None and tools.get("affixcodes") != _HASHED_THE_SOURCE:
        raise RejectedError("'identified_by' is missing")
    identity = {"definition": old_hash, "identified_by": kind, "t": parameters.get("t")}
    with watched(lambda *_: budget.check()):
        params = parse_name(stored_code({"code": target["code"], **identity}))
        if not isinstance(params, DefinedParams):
            raise RejectedError("a built-in code has no 'definition'")
        new_hash = params.definition
        counts = {key: target.pop(key) for key in ("k", "codewords", "log2_size") if key in target}
        derived = params.counts() if counts else {}
        if not same(counts, {key: derived[key] for key in counts if key in derived}):
            raise RejectedError("'k', 'codewords' or 'log2_size' is not what the definition gives")
    scope = field(body, "scope", str).replace(
        f"(definition {old_hash[:12]})", f"(definition {new_hash[:12]})", 1
    )
    target["parameters"] = parameters | {"definition": new_hash}
    today, unconfirmed = body | {"target": target, "scope": scope}, ""
    if kind is None:
        unconfirmed += (
            f"; release {_HASHED_THE_SOURCE} hashed the source and not the code, so that hash is "
            f"not checked, and the verdict is confirmed for the definition given ({new_hash[:12]})"
        )
    if kind == NOTHING:
        unconfirmed += (
            "; the code has no hash, so the verdict is confirmed for the definition given, which "
            "may not be the one that the certificate was written for"
        )
    if kind != TRACED_FORM:
        today["note"] = _with_todays_reason(field(body, "note", str), params)
        if today["note"] != body["note"]:
            unconfirmed += "; its note on why the function was not traced is not confirmed"
    return today, unconfirmed


def _with_todays_reason(note: str, params: DefinedParams) -> str:
    """The reason names a line, and may change while the codewords stay the same."""
    reason = rf"( ?{re.escape(params.made_by.name)} cannot be traced: .*?)?"
    found = re.fullmatch(f"(.*?){reason}{_SHARDS_NOTE}", note, re.DOTALL)
    assert found is not None
    return " ".join(filter(None, [found[1], params.caveat, (found[3] or "").strip()]))
