"""States a certificate's verdict as a theorem, and returns what Coq says of its proof."""

from dataclasses import dataclass, fields
from pathlib import Path

from ....definitions.codes import DefinedParams
from ....definitions.listing import watched
from ....definitions.sources import Encoded
from ....spec.bits import parse_word
from ....spec.errors import TooLargeError
from ....spec.model import Word, readout_of
from ....spec.verdicts import Verdict
from ...documents import Json
from ...outcome import Budget, Outcome
from ...targets import Codebook, Target, as_word
from ..documents import UNIQUE_DECODING, UNIQUE_MIXTURES
from ..fields import compare
from ..recheck import Rechecked, recheck
from ..recheck_code import check_verdict
from .constructions import ByConditions, ByEncoder
from .export import export
from .families import BuiltInCode
from .kernel import Accepted, check
from .sources import LARGEST_NUMBER, Theorem, correction, refutation
from .subject import COVERED, Subject
from .word_lists import MOST_BITS, MOST_WORDS, WordList

_UNDERSTOOD = {"claim", "target", "t", "model", "mix", *(field.name for field in fields(Outcome))}


@dataclass(frozen=True)
class CoqAnswer:
    entries: list[Rechecked]
    theorem: str | None = None  # the text of Statement.v, if the certificate is confirmed
    coq_version: str | None = None


def recheck_in_coq(
    document: Json, codebook: Codebook | None, budget: Budget, folder: Path | None = None
) -> CoqAnswer:
    """The question is checked as in any recheck. Coq then takes the place of the engines."""
    if "claims" in document:
        reason = f"`affixcodes prove` checks the paper's claims in Coq. {COVERED}"
        return CoqAnswer([Rechecked("claims", Verdict.UNDECIDED, False, reason)])
    proofs: list[Accepted] = []

    def by_coq(body: Json, target: Target, t: int, budget: Budget) -> str:
        with watched(lambda *_: budget.check()):
            theorem, caveat = _theorem(body, target, t, budget)
        proofs.append(accepted := check(theorem, budget))
        how = accepted.argument.summary
        if body["verdict"] == Verdict.CERTIFIED:
            return (
                f"Coq proved the verdict independently, with no axiom, {how}. It did not use the "
                "certificate's own method and evidence, which only a plain `recheck` checks"
            )
        return f"Coq proves the theorem {how}, with no axiom{caveat}"

    entries = recheck(document, codebook, budget, by_coq)
    if not all(entry.confirmed for entry in entries):
        return CoqAnswer(entries)
    if not proofs:  # a kind of certificate that `recheck` settles without asking `by_coq`
        unchecked = (Rechecked(e.subject, Verdict.UNDECIDED, False, COVERED) for e in entries)
        return CoqAnswer([*unchecked])
    if folder is not None:
        export(folder, proofs[0].sources)
    return CoqAnswer(entries, proofs[0].sources["Statement.v"], proofs[0].coq_version)


def _theorem(body: Json, target: Target, t: int, budget: Budget) -> tuple[Theorem, str]:
    """With what the user must know about its reach."""
    if body["claim"] not in (UNIQUE_DECODING, UNIQUE_MIXTURES) or body.keys() - _UNDERSTOOD:
        raise TooLargeError(f"Coq has no statement for this kind of question. {COVERED}")
    mix = body.get("mix")
    if body["verdict"] != Verdict.CERTIFIED:
        check_verdict(body, target, t, budget)  # it raises unless this is a sound refutation
    if body["model"] != "size":
        raise TooLargeError(f"this verdict is in the {body['model']} model. {COVERED}")
    if body["verdict"] == Verdict.CERTIFIED:
        compare(body, {"witness": None})
        if mix:
            raise TooLargeError(f"Coq checks only the refutations of mixtures. {COVERED}")
        if t > LARGEST_NUMBER:
            raise TooLargeError(f"Coq's numbers are unary, so it takes only t ≤ {LARGEST_NUMBER}")
        return correction(_subject(target, budget), t), ""
    if mix and mix > LARGEST_NUMBER:
        raise TooLargeError(f"Coq's numbers are unary, so it takes only --mix ≤ {LARGEST_NUMBER}")
    witness = body["witness"]
    a, b = (_codewords(parse_word(witness[name]), target.h) for name in ("a", "b"))
    received = readout_of(witness["received"], target.n)
    try:
        return refutation(_subject(target, budget), t, a, b, received, mix), ""
    except TooLargeError as error:
        budget.check()
        caveat = (
            f"; but {error}, so the theorem is about every code that holds these words, and only "
            "the spec confirms that this one does"
        )
        return refutation(None, t, a, b, received, mix), caveat


def _codewords(strings: Word, h: int) -> list[Word]:
    """A witness on mixtures has the strings of a set's codewords one after another."""
    return [strings[start : start + h] for start in range(0, len(strings), h)]


def _subject(target: Target, budget: Budget) -> Subject:
    """Raises `TooLargeError` if the code cannot be written down in Coq."""
    if isinstance(target, Codebook):
        _require_few(len(target.words), target)
        return WordList([*map(as_word, target.words)], f"the codebook {target.sha256[:12]}")
    if not isinstance(target.params, DefinedParams):
        return BuiltInCode(target)
    words = target.params.words
    if trace := words.function and words.function.trace:
        if isinstance(words, Encoded):
            return ByEncoder(target.name, trace, words, budget)
        return ByConditions(target.name, trace, words.h, words.n, budget)
    if not words.listable:
        raise TooLargeError("the function can be neither traced nor listed")
    _require_few(words.size, target)
    return WordList([*words], target.name)


def _require_few(count: int, target: Target) -> None:
    if count > MOST_WORDS or count * target.h * target.n > MOST_BITS:
        raise TooLargeError(
            f"Coq takes a list of at most {MOST_WORDS:,} words and {MOST_BITS:,} bits in all"
        )
