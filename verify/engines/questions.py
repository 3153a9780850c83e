"""The two questions about a code, put to the engines."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from ...definitions.codes import DefinedCode
from ...definitions.listing import watched
from ...definitions.sources import Members
from ...spec.arguments import seconds, whole
from ...spec.bits import format_word
from ...spec.code import Code, Params
from ...spec.error_models import ErrorModel, error_model
from ...spec.errors import InputError, TooLargeError
from ...spec.model import Word, compose
from ...spec.names import get_spec
from ...spec.register import StandsForFamily
from ...spec.verdicts import Verdict
from ..counts import format_count
from ..outcome import Budget, Outcome, Progress
from ..targets import Codebook, Target, size_of
from .engine import Bounds, Engine, Pair, Proof
from .enumeration.engine import ENUMERATION, decide_mixtures
from .table import ENUMERATE, engine_named, engines_for
from .validation.overrides import overridden_part
from .witness import confusion

__all__ = ["ENUMERATION", "Distance", "certify", "minimum_distance"]

NO_SECOND_WORD = "No second codeword was found, so the code may have only one."


def certify(
    target: str | Target,
    t: int | None = None,
    *,
    engine: str | None = None,
    model: str = "size",
    timeout: float | None = 300,
    progress: Progress | None = None,
    mix: int | None = None,
) -> Outcome:
    """Can t errors confuse two codewords? A named code's own t is the default.

    `engine` is "enumerate", "algebraic" or "z3". By default a code that is quick to list is
    enumerated. Any other goes to the algebraic engine, and to another if that gives up.

    With `mix`, the question is whether t errors can confuse two sets of 1 to `mix` different
    codewords, whose readouts are pooled. Only enumeration answers that.
    """
    target, errors, chosen = _target(target), _model(model), engine_named(engine)
    t, budget = resolve_t(target, t), _budget(timeout, progress)
    if mix is not None:
        if chosen not in (None, ENUMERATE):
            raise InputError(f"only the engine enumerate checks mixtures, and {engine} does not")
        return _certify_mixtures(target, t, errors, resolve_mix(mix), budget)
    first, why = chosen or ENUMERATE, []
    with giving_up(first, why, budget):
        engines = engines_for(target, chosen, for_distance=False)
        first = engines[0]
        for each in engines:
            with giving_up(each, why, budget):
                found = each.decide(target, score_limit(target, t), model, budget)
                if isinstance(found, Proof):
                    return certified(target, t, model, found)
                return refuted(target, found, t, errors, each.method)
    return undecided(target, t, model, first.method, _joined(*why))


def _certify_mixtures(
    target: Target, t: int, model: ErrorModel, mix: int, budget: Budget
) -> Outcome:
    why: list[str] = []
    with giving_up(ENUMERATE, why, budget, "Try a longer --timeout, or a smaller --mix, t or code"):
        found = decide_mixtures(target, mix, t, model.name, budget)
        scope = scope_of(target, t, model.name, mix)
        if isinstance(found, Proof):
            return replace(certified(target, t, model.name, found), scope=scope)
        witness = confusion(target, *found, t, model, mix)
        return Outcome(Verdict.REFUTED, ENUMERATION, scope, witness=witness, note=caveat(target))
    unanswered = undecided(target, t, model.name, ENUMERATION, _joined(*why))
    return replace(unanswered, scope=scope_of(target, t, model.name, mix))


def certified(target: Target, t: int, model: str, proof: Proof) -> Outcome:
    scope, note = scope_of(target, t, model), _joined(single_word(target), proof.note)
    note = _joined(note, caveat(target))
    found = proof.cases, None, proof.assumptions, proof.queries, note
    return Outcome(Verdict.CERTIFIED, proof.method, scope, *found)


def refuted(target: Target, pair: Pair, t: int, model: ErrorModel, method: str) -> Outcome:
    witness, scope = confusion(target, *pair, t, model), scope_of(target, t, model.name)
    note = _joined(same_strings(*pair), caveat(target))
    return Outcome(Verdict.REFUTED, method, scope, witness=witness, note=note)


def undecided(target: Target, t: int, model: str, method: str, why: str) -> Outcome:
    return Outcome(
        Verdict.UNDECIDED, method, scope_of(target, t, model), note=_joined(why, caveat(target))
    )


@contextmanager
def giving_up(engine: Engine, why: list[str], budget: Budget, advice: str = "") -> Iterator[None]:
    """Note why an engine stops. A user's code is listed on demand, and that keeps the time too."""

    def listing(done: int, total: int) -> None:
        budget.check()
        budget.report("listing codewords", done, total)

    try:
        with watched(listing):
            yield
    except (TooLargeError, MemoryError) as error:
        reason = str(error) or "out of memory"
        advice = advice or engine.advice
        why.append(f"Then {engine.name}: {reason}." if why else f"{reason}. {advice}.")


def _joined(*notes: str) -> str:
    return " ".join(filter(None, notes))


def caveat(target: Target) -> str:
    return "" if isinstance(target, Codebook) else target.params.caveat


def has_one_word(target: Target) -> bool:
    """Of a user's code that is too long to count, this is known once an engine has tried it."""
    return size_of(target) == 1 or _second_word(target) == "ruled out"


def _second_word(target: Target) -> str | None:
    words = None if isinstance(target, Codebook) else target.source
    return words.second_word if isinstance(words, Members) else None


def single_word(target: Target) -> str:
    """A misread file, or conditions that ask too much, would otherwise pass for a good code."""
    if has_one_word(target):
        return f"There is only a single codeword, {shape_of(target)}, so no pair was compared."
    return NO_SECOND_WORD if _second_word(target) == "not found" else ""


def same_strings(a: Word, b: Word) -> str:
    """The usual first mistake in a code of several strings."""
    if sorted(a) != sorted(b):
        return ""
    return (
        "The two codewords are the same strings in another order, which no readout shows. "
        "Allow only one order: for example, give string i a weight of i modulo h, or require "
        "that the strings ascend as binary numbers."
    )


def _refuse_one_word(target: Target) -> None:
    if has_one_word(target):
        raise InputError(
            f"{target.name} has a single codeword, {shape_of(target)}, so it has no minimum "
            "distance"
        )


def shape_of(target: Target) -> str:
    return f"of {target.h} string{'s' * (target.h > 1)} of length {target.n}"


def scope_of(target: Target, t: int, model: str, mix: int | None = None) -> str:
    pairs = _all_pairs(target)
    if mix is not None:
        pooled = f"all {target.h} strings of every word" if target.h > 1 else "their readouts"
        sets = f"all pairs of sets of 1 to {mix} of"
        pairs = f"{pairs.replace('all pairs of', sets, 1)}, with {pooled} pooled"
    return f"{pairs}, under every pattern of t ≤ {t} errors in the {model} model"


def _all_pairs(target: Target) -> str:
    name = target.name
    if isinstance(target, Codebook):
        name = f"codebook {target.sha256[:12]} (h = {target.h}, n = {target.n})"
    elif target.params.definition:  # counting its words may take long
        return f"all pairs of the codewords of {name} (definition {target.params.definition[:12]})"
    size = size_of(target)
    return f"all pairs of the {'' if size is None else f'{format_count(size)} '}codewords of {name}"


def score_limit(target: Target, t: int) -> int:
    """2t, but no more than any pair can score."""
    return min(2 * t, 4 * target.h * target.n)


def resolve_t(target: Target, t: int | None) -> int:
    if t is not None:
        return whole(t, "t", 0, 10**100)
    if isinstance(target, Codebook):
        raise InputError("a codebook promises no number of errors, so give t")
    return target.t


def resolve_mix(mix: Any) -> int:
    if isinstance(mix, bool):
        raise InputError("mix is the most codewords in a mixture, and not a truth value")
    return whole(mix, "mix", 1, 10**9)


def _target(target: Any) -> Target:
    if isinstance(target, DefinedCode) and not overridden_part(target):
        return get_spec(target)  # a helper of its function may have been edited since
    if isinstance(target, Code | Codebook):
        return target
    if not isinstance(target, str | StandsForFamily | Params):
        raise InputError("a target is a code name, a code from get_spec, or a Codebook")
    return get_spec(target)


def _model(name: Any) -> ErrorModel:
    return error_model(name if isinstance(name, str) else repr(name))


def _budget(timeout: Any, progress: Progress | None) -> Budget:
    if progress is not None and not callable(progress):
        raise InputError("progress must be a function of (what, done, total), or None")
    return Budget(seconds(timeout), progress)


@dataclass(frozen=True)
class Distance:
    """Proven bounds on the minimum distance. `upper` is the distance of the witness."""

    lower: int
    upper: int | None
    witness: dict[str, Any] | None
    method: str
    scope: str
    note: str = ""
    assumptions: tuple[str, ...] = ()  # of the lower bound
    model: str = "size"

    @property
    def exact(self) -> int | None:
        return self.lower if self.lower == self.upper else None


def minimum_distance(
    target: str | Target,
    *,
    engine: str | None = None,
    model: str = "size",
    timeout: float | None = 300,
    progress: Progress | None = None,
) -> Distance:
    """The least distance between different codewords, or bounds on it where they do not meet.

    In the paper's model the distance counts the sizes at which two readouts differ. In "edit" and
    "deletion" it counts the compositions that one has and the other lacks. In "mass-reducing" it is
    that count, or twice the masses that one word is forced to lower if that is more.
    """
    target, errors, budget = _target(target), _model(model), _budget(timeout, progress)
    (score, pair, proof), why = closest_pair(target, model, engine, budget)
    lower, upper, witness = -(-score // errors.score_per_unit), None, None
    if pair is not None:
        upper = errors.distance(*map(compose, pair))
        witness = {"a": format_word(pair[0]), "b": format_word(pair[1])}
    note = _joined(why, proof.note, same_strings(*pair) if pair else "", caveat(target))
    scope = _all_pairs(target) + f", in the {model} model" * (model != "size")
    return Distance(lower, upper, witness, proof.method, scope, note, proof.assumptions, model)


def closest_pair(
    target: Target, model: str, engine: str | None, budget: Budget, radius_only: bool = False
) -> tuple[Bounds, str]:
    """Bounds on the least score, and why they do not meet if they do not.

    With `radius_only`, it is enough that both bounds allow the same number of errors.
    """
    chosen, errors, why = engine_named(engine), error_model(model), []

    def settled(bounds: Bounds) -> bool:
        if bounds.pair is None:
            return False
        score = _score(bounds.pair, errors)
        return bounds.lower >= score - (radius_only and score % 2 == 0 and score > 0)

    best = Bounds(0, None, Proof((chosen or ENUMERATE).method))
    with giving_up(chosen or ENUMERATE, why, budget):
        _refuse_one_word(target)
        engines = engines_for(target, chosen, for_distance=True)
        best = best._replace(proof=Proof(engines[0].method))
        for each in engines:
            with giving_up(each, why, budget):
                for bounds in each.narrow(target, model, best, budget):
                    _refuse_one_word(target)
                    best = _tighter(best, bounds, errors)
                    if radius_only and bounds.lower and settled(best):
                        break
                why.clear()
                break
    if best.pair is None:
        if _second_word(target):
            _refuse_one_word(target)
        return best, _joined(*why)
    score = _score(best.pair, errors)
    confusion(target, *best.pair, (score + 1) // 2, errors)
    assert best.lower <= score and (why or settled(best)), "the spec disagrees with an engine"
    return best, "" if settled(best) else _joined(*why)


def _score(pair: Pair, errors: ErrorModel) -> int:
    return errors.score(*map(compose, pair))


def _tighter(old: Bounds, new: Bounds, errors: ErrorModel) -> Bounds:
    pair = new.pair or old.pair
    if old.pair and new.pair and old.pair is not new.pair:
        pair = min(new.pair, old.pair, key=lambda each: _score(each, errors))
    return (new if new.lower >= old.lower else old)._replace(pair=pair)
