"""The finite sets of cases on which the claims about recovery are checked."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from math import log2
from random import Random

from ..bits import format_word, parse_word
from ..code import AnyCode
from ..model import (
    Masses,
    compose,
    compositions,
)
from ..patterns import Replacements, random_readout, readouts_within
from .claim import Case, Cases, Codes, Level, by_level, spec_of

Instances = Sequence[tuple[str, Replacements]]


def _lowered(size: int, masses: Masses) -> Iterator[Masses]:
    yield (masses[0] - 1, *masses[1:]) if masses[0] else tuple(mass or 1 for mass in masses)


# This set has only one wrong value for each size, so that large codes stay quick to check.
LOW = Replacements("low", "the least mass lowered by 1; if that is 0, each 0 becomes 1", _lowered)


def word_count(count: int) -> str:
    number = f"{count:,}" if count < 10**7 else f"2^{log2(count):.1f}".removesuffix(".0")
    return f"{number} word{'s' * (count != 1)}"


def marked(name: str) -> str:
    """The name and the size, with ° if the code is outside the conditions that the paper prints."""
    params = spec_of(name).params
    size = word_count(params.size) if params.is_counted else "too long to count"
    return f"{name}{'°' * bool(params.unmet_printed_conditions())} ({size})"


def listed(names: Iterable[str]) -> str:
    return "; ".join(map(marked, names))


def codes(
    enumerated: Sequence[str],
    solved: Sequence[str],
    full_enumerated: Sequence[str] = (),
    full_solved: Sequence[str] = (),
    factor: int = 1,
) -> Callable[[Level], Codes]:
    quick = Codes((*enumerated,), (*solved,), factor)
    full = Codes((*enumerated, *full_enumerated), (*solved, *full_solved), factor)
    return lambda level: by_level(level, quick, full)


def all_codewords(quick: Sequence[str], more: Sequence[str] = ()) -> Callable[[Level], Cases]:
    def scope(level: Level) -> Cases:
        names = by_level(level, quick, [*quick, *more])
        cases = (
            {"code": name, "sent": format_word(word)}
            for name in names
            for word in spec_of(name).codewords()
        )
        return Cases(f"all codewords of {listed(names)}", cases)

    return scope


def error_free(quick: Sequence[str], more: Sequence[str] = ()) -> Callable[[Level], Cases]:
    def scope(level: Level) -> Cases:
        sent = all_codewords(quick, more)(level)
        cases = (
            case | {"received": compositions(compose(parse_word(case["sent"])))}
            for case in sent.cases
        )
        return Cases(f"{sent.description}, with no error", cases)

    return scope


def all_patterns(quick: Instances, more: Instances = ()) -> Callable[[Level], Cases]:
    def scope(level: Level) -> Cases:
        instances = by_level(level, quick, [*quick, *more])
        which = "; ".join(f"{marked(name)} [{wrong.name}]" for name, wrong in instances)
        cases = (case for name, wrong in instances for case in _patterns(spec_of(name), wrong))
        extent = Codes(tuple(name for name, _ in instances), ()).extent
        return Cases(f"all codewords, all patterns of ≤ t bad sizes: {which}", cases, extent=extent)

    return scope


def _patterns(spec: AnyCode, wrong: Replacements) -> Iterator[Case]:
    for word in spec.codewords():
        sent = format_word(word)
        for Y in readouts_within(compose(word), spec.t, wrong):
            yield {"code": spec.name, "sent": sent, "received": compositions(Y)}


def random_patterns(names: Sequence[str], quick: int, full: int) -> Callable[[Level], Cases]:
    def scope(level: Level) -> Cases:
        count, rng = by_level(level, quick, full), Random(0)
        cases = (_random_case(spec_of(name), rng) for name in names for _ in range(count))
        description = f"{count} random codewords with t bad sizes, seed 0: {listed(names)}"
        return Cases(description, cases, sampled=True)

    return scope


def _random_case(spec: AnyCode, rng: Random) -> Case:
    word = spec.random_codeword(rng)
    Y = random_readout(compose(word), spec.t, rng)
    return {"code": spec.name, "sent": format_word(word), "received": compositions(Y)}
