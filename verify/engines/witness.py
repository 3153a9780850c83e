"""Two codewords that errors can confuse, replayed through the spec alone."""

from typing import Any

from ...spec.bits import format_word, parse_word
from ...spec.error_models import ErrorModel
from ...spec.errors import InputError
from ...spec.model import Word, compose, compositions, readout_of
from ..targets import Target


def confusion(target: Target, a: Word, b: Word, t: int, model: ErrorModel) -> dict[str, Any]:
    """The witness for a pair that an engine found. A wrong pair is a bug, and is never reported."""
    received = model.meeting(compose(a), compose(b))
    witness = {
        "a": format_word(a),
        "b": format_word(b),
        "received": [list(pair) for pair in compositions(received)],
    }
    if flaw := flaw_in(witness, target, t, model):
        raise AssertionError(f"the spec rejects an engine's witness: {flaw}")
    return witness


def flaw_in(witness: Any, target: Target, t: int, model: ErrorModel) -> str | None:
    """Why this is no proof that t errors confuse two codewords; None if it is one."""
    try:
        words = {key: parse_word(witness[key]) for key in ("a", "b")}
        received = readout_of(witness["received"], target.n)
    except (InputError, AttributeError, KeyError, TypeError, ValueError) as error:
        return f"it is malformed ({error})"
    if words["a"] == words["b"]:
        return "a and b are the same word"
    for key, word in words.items():
        if word not in target:
            return f"{key} is not a codeword"
        if not model.reaches(compose(word), received, t):
            return f"the readout is not within {t} {model.name} errors of {key}"
    return None
