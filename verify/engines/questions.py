"""The two questions about a code, each answered by enumeration or by z3."""

from dataclasses import dataclass
from math import comb
from typing import Any

from ...spec.bits import format_word
from ...spec.code import Code
from ...spec.error_models import ErrorModel, error_model
from ...spec.errors import InputError, TooLargeError, unknown_name
from ...spec.model import Word, compose, distance
from ...spec.names import get_spec
from ...spec.verdicts import Verdict
from ..counts import format_count
from ..outcome import Budget, Outcome, Progress
from ..targets import Codebook, Target, as_word, list_words, size_of
from .smt.search import Refutation, find_pair, refuse_if_huge
from .witness import confusion

ENUMERATION = "exhaustive enumeration"
_ADVICE = {
    "enumerate": "Try --engine z3, a longer --timeout, or a smaller code",
    "z3": "Try a longer --timeout, a smaller t or code, or --engine enumerate if it can be listed",
}


def certify(
    target: str | Target,
    t: int | None = None,
    *,
    engine: str | None = None,
    model: str = "size",
    timeout: float = 300,
    progress: Progress | None = None,
) -> Outcome:
    """Can t errors confuse two codewords? A named code's own t is the default.

    `engine` is "enumerate" or "z3"; by default, enumeration where the code is quick to list.
    """
    target, errors, budget = _target(target), error_model(model), Budget(timeout, progress)
    t, engine = resolve_t(target, t), choose_engine(target, engine)
    limit = score_limit(target, t)
    try:
        if engine == "enumerate":
            from .enumeration.pairs import PairSearch

            words = list_words(target, budget)
            pair = PairSearch(words, model, budget).any_within(limit)
            found = None if pair is None else (as_word(words[pair[1]]), as_word(words[pair[2]]))
        else:
            found = find_pair(target, limit, model, budget)
    except (TooLargeError, MemoryError) as error:
        note = _why_undecided(error, engine)
        return Outcome(Verdict.UNDECIDED, method_of(engine), scope_of(target, t, model), note=note)
    if isinstance(found, tuple):
        return refuted(target, found, t, errors, engine)
    return certified(target, t, model, found)


def certified(target: Target, t: int, model: str, refutation: Refutation | None) -> Outcome:
    """The verdict once an engine has ruled out every pair: z3 by `refutation`, else enumeration."""
    scope = scope_of(target, t, model)
    if refutation is None:
        rests_on = ("mirror-distance",) if target.h == 1 else ()
        pairs = comb(size_of(target) or 0, 2)
        return Outcome(Verdict.CERTIFIED, ENUMERATION, scope, pairs, assumptions=rests_on)
    method, queries = refutation.method, refutation.queries
    return Outcome(Verdict.CERTIFIED, method, scope, None, None, refutation.rests_on, queries)


def refuted(
    target: Target, pair: tuple[Word, Word], t: int, model: ErrorModel, engine: str
) -> Outcome:
    witness = confusion(target, *pair, t, model)
    scope = scope_of(target, t, model.name)
    return Outcome(Verdict.REFUTED, method_of(engine), scope, witness=witness)


def _why_undecided(error: Exception, engine: str) -> str:
    return f"{str(error) or 'out of memory'}. {_ADVICE[engine]}."


def method_of(engine: str) -> str:
    return ENUMERATION if engine == "enumerate" else "z3"


def scope_of(target: Target, t: int, model: str) -> str:
    return f"{_all_pairs(target)}, under every pattern of t ≤ {t} errors in the {model} model"


def _all_pairs(target: Target) -> str:
    size = size_of(target)
    count = "" if size is None else f"{format_count(size)} "
    name = target.name
    if isinstance(target, Codebook):
        name = f"codebook {target.sha256[:12]} (h = {target.h}, n = {target.n})"
    return f"all pairs of the {count}codewords of {name}"


def score_limit(target: Target, t: int) -> int:
    """2t, but no more than any pair can score."""
    return min(2 * t, 4 * target.h * target.n)


def resolve_t(target: Target, t: int | None) -> int:
    if t is None and isinstance(target, Codebook):
        raise InputError("a codebook promises no number of errors, so give t")
    if t is not None and t < 0:
        raise InputError("t must not be negative")
    return getattr(target, "t", 0) if t is None else t


def choose_engine(target: Target, engine: str | None, for_distance: bool = False) -> str:
    """z3 is quick at the promised t but slow at the true distance, where listing goes further."""
    if engine is None:
        size, most_bits = size_of(target), 2**25 if for_distance else 2**23
        small = size is not None and size * target.h * target.n <= most_bits
        return "enumerate" if small or isinstance(target, Codebook) else "z3"
    if engine not in _ADVICE:
        raise InputError(unknown_name("engine", engine, _ADVICE))
    return engine


def _target(target: str | Target) -> Target:
    if not isinstance(target, str | Code | Codebook):
        raise InputError("a target is a code name, a code from get_spec, or a Codebook")
    return get_spec(target) if isinstance(target, str) else target


@dataclass(frozen=True)
class Distance:
    """Proven bounds on the minimum distance. `upper` is the distance of the witness."""

    lower: int
    upper: int | None
    witness: dict[str, Any] | None
    method: str
    scope: str
    note: str = ""

    @property
    def exact(self) -> int | None:
        return self.lower if self.lower == self.upper else None


def minimum_distance(
    target: str | Target,
    *,
    engine: str | None = None,
    timeout: float = 300,
    progress: Progress | None = None,
) -> Distance:
    """The least d(M(a), M(b)) over different codewords, or bounds on it when time runs out."""
    target = _target(target)
    if size_of(target) == 1:
        raise InputError(f"{target.name} has a single codeword, so it has no minimum distance")
    engine = choose_engine(target, engine, for_distance=True)
    lower, pair, note = closest_pair(target, "size", engine, Budget(timeout, progress))
    upper = witness = None
    if pair is not None:
        upper = distance(*map(compose, pair))
        witness = {"a": format_word(pair[0]), "b": format_word(pair[1])}
    return Distance(lower, upper, witness, method_of(engine), _all_pairs(target), note)


def closest_pair(
    target: Target, model: str, engine: str, budget: Budget
) -> tuple[int, tuple[Word, Word] | None, str]:
    """A lower bound on the score, the closest pair found, and a note unless that pair is least."""
    lower, pair, note = 0, None, ""
    try:
        if engine == "enumerate":
            from .enumeration.pairs import PairSearch

            words = list_words(target, budget)
            for bound, (_, first, second) in PairSearch(words, model, budget).bounds():
                lower, pair = bound, (as_word(words[first]), as_word(words[second]))
        else:
            refuse_if_huge(target, 0)
            pair = _two_codewords(target)
            while isinstance(found := find_pair(target, lower, model, budget), Refutation):
                lower += 1
                if lower > 4 * target.h * target.n:
                    raise InputError(f"{target.name} has a single codeword")
            pair = found
    except (TooLargeError, MemoryError) as error:
        note = _why_undecided(error, engine)
    if pair is not None:
        errors = error_model(model)
        radius = errors.radius(*map(compose, pair))
        confusion(target, *pair, radius, errors)
        assert note or radius == (lower + 1) // 2, "the spec disagrees with an engine's score"
    return lower, pair, note


def _two_codewords(target: Target) -> tuple[Word, Word] | None:
    """Any pair bounds the distance from above, and neighbouring messages tend to be close."""
    if isinstance(target, Codebook):
        return as_word(target.words[0]), as_word(target.words[1])
    if not target.params.has_encoder:
        return None
    return target.encode((0,) * target.k), target.encode((0,) * (target.k - 1) + (1,))
