"""Builds and checks a witness: two codewords, and a readout that errors can make of both.

The check uses the spec alone. For mixtures, a witness has two sets of codewords.

A set is written as one word: the strings of its codewords, one codeword after another.
"""

from typing import Any

from ...spec.bits import format_word, parse_word
from ...spec.error_models import ErrorModel
from ...spec.errors import InputError
from ...spec.model import Word, compose, compositions, readout_of
from ..targets import Target


def confusion(
    target: Target, a: Word, b: Word, t: int, model: ErrorModel, mix: int | None = None
) -> dict[str, Any]:
    """The witness for a pair that an engine found. A wrong pair is a bug, and is never reported."""
    received = model.meeting(compose(a), compose(b))
    witness = {
        "a": format_word(a),
        "b": format_word(b),
        "received": [list(pair) for pair in compositions(received)],
    }
    if flaw := flaw_in(witness, target, t, model, mix):
        raise AssertionError(f"the spec rejects an engine's witness: {flaw}")
    return witness


def flaw_in(
    witness: Any, target: Target, t: int, model: ErrorModel, mix: int | None = None
) -> str | None:
    """Why this is no proof that t errors confuse two codewords, or two sets of up to `mix`.

    None if it is one.
    """
    try:
        words = {key: parse_word(witness[key]) for key in ("a", "b")}
        received = readout_of(witness["received"], target.n)
    except (InputError, AttributeError, KeyError, TypeError, ValueError) as error:
        return f"it is malformed ({error})"
    if words["a"] == words["b"]:
        return "a and b are the same word"
    if mix and {*_members(words["a"], target.h)} == {*_members(words["b"], target.h)}:
        return "a and b are the same set"
    for key, word in words.items():
        if mix and not _is_mixture(word, target, mix):
            return f"{key} is not a set of at most {mix} different codewords"
        if not mix and word not in target:
            return f"{key} is not a codeword"
        if not model.reaches(compose(word), received, t):
            return f"the readout is not within {t} {model.name} errors of {key}"
    return None


def _members(strings: Word, h: int) -> list[Word]:
    return [strings[start : start + h] for start in range(0, len(strings), h)]


def _is_mixture(strings: Word, target: Target, mix: int) -> bool:
    members = _members(strings, target.h)
    return len(set(members)) == len(members) <= mix and all(word in target for word in members)
