"""Measures the decoder radius: the most errors that the proof's decoder always corrects."""

from collections import Counter
from collections.abc import Callable
from random import Random

from ...spec.bits import format_word
from ...spec.code import AnyCode
from ...spec.constructions.interleaved import InterleavedParams
from ...spec.constructions.systematic import SystematicParams
from ...spec.error_models import ErrorModel
from ...spec.model import Composition, Readout, Word, compose, compositions, readout_of
from ..documents import Json
from ..outcome import Budget
from ..targets import size_of

Error = tuple[list[Composition], list[Composition]]  # what it removes, and what it adds

_RESTARTS = 150
_MOST_READOUTS = 100_000


def guaranteed_radius(code: AnyCode, model: ErrorModel) -> int:
    """The theorem's t, or more where a proved reduction and the component's distance give it."""
    params, radius = code.params, code.t
    if isinstance(params, SystematicParams):
        radius = (params.component.distance - 1) // 4
    elif isinstance(params, InterleavedParams) and params.component:
        radius = ((params.component.distance - 1) // 2 - params.data_length % 2) // 2
    return radius // 2 if model.name == "edit" else radius  # one edit may spoil two sizes


def decoder_radius(code: AnyCode, model: ErrorModel, budget: Budget) -> Json:
    """Bounds on the decoder radius.

    A seeded search for errors that break the decoder gives the upper bound. To raise the lower
    bound, every pattern of so many errors is tried, as long as those patterns are few.
    """
    lower, rng, best = guaranteed_radius(code, model), Random(0), None
    for _ in range(_RESTARTS):
        if budget.spent or (best and best[0] == lower + 1):
            break
        word = code.random_codeword(rng) if code.params.has_direct_encoder else ((0,) * code.n,)
        found = _minimal_break(code, word, model, rng, budget)
        best = min(filter(None, (best, found)), default=None)
    while not best or lower + 1 < best[0]:
        complete, found = _search_balls(code, model, lower + 1, budget)
        if not complete or found:
            best = found or best
            break
        lower += 1
    witness = best and {
        "sent": format_word(best[1]),
        "received": [*map(list, compositions(best[2]))],
    }
    return {
        "decoder_lower": lower,
        "decoder_upper": best and best[0] - 1,
        "decoder_witness": witness,
    }


def _random_errors(X: Readout, model: ErrorModel, rng: Random) -> list[Error]:
    """As many errors as can be applied independently, in random order."""
    n, errors = len(X), []
    for size, X_j in enumerate(X, 1):
        present = [(size - mass, mass) for mass in X_j]
        if model.name == "size":
            masses = [
                (m + rng.choice([0, 1, size, rng.randint(1, size)])) % (size + 1) for m in X_j
            ]
            errors.append((present, [(size - mass, mass) for mass in masses]))
            continue
        for zeros, ones in present:
            if model.name == "edit":
                new_size = rng.randint(1, n)
                mass = rng.randint(0, new_size)
                errors.append(([(zeros, ones)], [(new_size - mass, mass)]))
            elif model.name == "deletion":
                errors.append(([(zeros, ones)], []))
            elif ones:
                lost = rng.choice([1, rng.randint(1, ones)])
                errors.append(([(zeros, ones)], [(zeros + lost, ones - lost)]))
    rng.shuffle(errors)
    return errors


def _minimal_break(
    code: AnyCode, word: Word, model: ErrorModel, rng: Random, budget: Budget
) -> tuple[int, Word, Readout] | None:
    X = compose(word)
    clean = Counter(compositions(X))

    def applied(errors: list[Error]) -> Readout:
        counts = clean.copy()
        for removed, added in errors:
            counts.subtract(removed)
            counts.update(added)
        return readout_of(counts.elements(), code.n)

    def breaks(errors: list[Error]) -> bool:
        return not budget.spent and code.proof_decode(applied(errors)) != word

    errors = _random_errors(X, model, rng)
    if not breaks(errors):
        return None
    Y = applied(_minimise(errors, breaks))
    return model.errors(X, Y) or 0, word, Y


def _minimise(errors: list[Error], breaks: Callable[[list[Error]], bool]) -> list[Error]:
    """Drop ever shorter stretches while the rest still breaks the decoder."""
    width = len(errors)
    while width > 1:
        width, start = (width + 1) // 2, 0
        while start < len(errors):
            rest = errors[:start] + errors[start + width :]
            errors, start = (rest, start) if breaks(rest) else (errors, start + width)
    return errors


def _search_balls(
    code: AnyCode, model: ErrorModel, radius: int, budget: Budget
) -> tuple[bool, tuple[int, Word, Readout] | None]:
    """Whether the balls around all codewords could be searched, and a break if they hold one."""
    allowance = _MOST_READOUTS // (size_of(code) or _MOST_READOUTS + 1)
    if allowance < code.n or radius > 2 * code.h * code.n:
        return False, None
    for word in code.codewords():
        ball = {compose(word)}
        for _ in range(radius):
            for Y in (Y for Z in list(ball) for Y in model.neighbours(Z)):
                ball.add(Y)
                if len(ball) > allowance or budget.spent:
                    return False, None
        for Y in sorted(ball):
            if budget.spent:
                return False, None
            if code.proof_decode(Y) != word:
                return True, (radius, word, Y)
    return True, None
