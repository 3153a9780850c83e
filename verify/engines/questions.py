"""Answers `certify` (can t errors confuse two codewords?) and `minimum_distance` by engines."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from ...definitions.codes import DefinedCode
from ...definitions.listing import watched
from ...definitions.sources import Members
from ...definitions.time_limit import StoppedError, time_limit
from ...spec.arguments import seconds, whole
from ...spec.bits import format_word
from ...spec.code import Code, Params
from ...spec.error_models import ErrorModel, error_model
from ...spec.errors import InputError, OutOfTimeError, TooLargeError
from ...spec.model import Word, compose
from ...spec.names import get_spec, is_built_in
from ...spec.register import StandsForFamily
from ...spec.verdicts import Verdict
from ..counts import format_count
from ..display import as_text
from ..outcome import Budget, Outcome, Progress
from ..targets import Codebook, Target, size_of
from .engine import Bounds, Engine, Pair, Proof
from .enumeration.engine import ENUMERATION, decide_mixtures
from .table import ENUMERATE, engine_named, engines_for
from .validation.overrides import overridden_part
from .witness import confusion

__all__ = ["ENUMERATION", "Distance", "certify", "minimum_distance"]

NO_SECOND_WORD = "No second codeword was found, so the code may have only one."
_NOT_EXAMINED = "nothing, since the definition did not give its code in time"
_MORE_TIME = "A longer --timeout searches further."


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
    errors, chosen, budget = _model(model), engine_named(engine), _budget(timeout, progress)
    if mix is not None and chosen not in (None, ENUMERATE):
        raise InputError(f"only the engine enumerate checks mixtures, and {engine} does not")
    try:
        with _limit_on_definition(target, budget):
            code = _target(target)
            if mix is not None:
                return _certify_mixtures(code, resolve_t(code, t), errors, resolve_mix(mix), budget)
            return _certify_pairs(code, resolve_t(code, t), errors, chosen, budget)
    except StoppedError as error:
        return Outcome(Verdict.UNDECIDED, "none", _NOT_EXAMINED, note=str(error))


def _limit_on_definition(target: Any, budget: Budget) -> AbstractContextManager[None]:
    """A user's function does not look at the clock, so it is stopped from outside."""
    family = target.partition(":")[0] if isinstance(target, str) else ""
    built_in = isinstance(target, Code | Codebook) and not isinstance(target, DefinedCode)
    return time_limit(inf if built_in or is_built_in(family) else budget.seconds)


def _certify_pairs(
    target: Target, t: int, errors: ErrorModel, chosen: Engine | None, budget: Budget
) -> Outcome:
    first, why, model = chosen or ENUMERATE, [], errors.name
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
    with giving_up(ENUMERATE, why, budget, "Try a smaller --mix, t or code"):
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
    """Record why an engine gives up.

    A user's code may be listed inside this block, and that listing must keep the deadline too.
    """

    def listing(done: int, total: int) -> None:
        budget.check()
        budget.report("listing codewords", done, total)

    try:
        with watched(listing):
            yield
    except StoppedError:
        raise  # no other engine would get further
    except (TooLargeError, MemoryError) as error:
        reason, hint = str(error) or "out of memory", advice or engine.advice
        said = f"Then {engine.name}: {reason}." if why else f"{reason}." + f" {hint}." * bool(hint)
        more_time = isinstance(error, OutOfTimeError) and _MORE_TIME not in "".join(why)
        why.append(_joined(said, _MORE_TIME * more_time))


def _joined(*notes: str) -> str:
    return " ".join(filter(None, notes))


def caveat(target: Target) -> str:
    return "" if isinstance(target, Codebook) else target.params.caveat


def has_one_word(target: Target) -> bool:
    """Whether the code is known to have a single codeword.

    For a user's code that is too long to count, that is known only once an engine has tried it.
    """
    return size_of(target) == 1 or _second_word(target) == "ruled out"


def _second_word(target: Target) -> str | None:
    words = None if isinstance(target, Codebook) else target.source
    return words.second_word if isinstance(words, Members) else None


def single_word(target: Target) -> str:
    """The warning for a code with a single codeword.

    Without it, a misread file or conditions that ask too much would pass for a good code.
    """
    if has_one_word(target):
        return f"There is only a single codeword, {shape_of(target)}, so no pair was compared."
    return NO_SECOND_WORD if _second_word(target) == "not found" else ""


def same_strings(a: Word, b: Word) -> str:
    """The note for two codewords that have the same strings in another order.

    That is the usual first mistake in a code of several strings.
    """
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


@dataclass(frozen=True, repr=False)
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

    def summary(self) -> dict[str, Any]:
        """The distance or its bounds, and the errors that this lets the code correct."""
        bounds = f"undecided: at least {self.lower}" + f", at most {self.upper}" * bool(self.upper)
        scale = error_model(self.model).score_per_unit
        least = (scale * self.lower - 1) // 2
        if self.upper is not None and (scale * self.upper - 1) // 2 == least:
            corrects = f"t = {least}" if self.lower else "not even t = 0"
        else:
            corrects = f"at least t = {least}" if self.lower else None
        return {"distance": bounds if self.exact is None else self.exact, "corrects": corrects}

    @property
    def witness_heading(self) -> str:
        return "The closest pair found:" if self.exact is None else "A closest pair:"

    def __repr__(self) -> str:
        fields = {"method": self.method, "scope": self.scope}
        fields |= {"assumes": "; ".join(self.assumptions), "note": self.note}
        return as_text(self.summary() | fields, self.witness_heading, self.witness)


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
    errors, budget = _model(model), _budget(timeout, progress)
    try:
        with _limit_on_definition(target, budget):
            return _minimum_distance(_target(target), errors, engine, budget)
    except StoppedError as error:
        return Distance(0, None, None, "none", _NOT_EXAMINED, str(error), model=model)


def _minimum_distance(
    target: Target, errors: ErrorModel, engine: str | None, budget: Budget
) -> Distance:
    model = errors.name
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
