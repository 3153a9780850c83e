"""Has Coq evaluate its definitions on cases that the Python spec has just answered."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import PurePath
from random import Random

from . import cases, decoder_cases, family_cases, long_cases, weighed_cases
from .build import Build, module_name
from .cases import Case
from .terms import canonical, evaluated
from .toolchain import CoqError

Draw = Callable[[Random], Iterator[Case]]


def _both(short: Draw, long: Draw) -> Draw:
    return lambda rng: chain(short(rng), long(rng))


# A claim needs the comparison of each of these files that its statement rests on.
CASES: dict[str, Draw] = {
    "spec/model.v": _both(cases.model, long_cases.model),
    "spec/components.v": _both(cases.components, long_cases.components),
    "spec/single.v": _both(family_cases.single, long_cases.single),
    "spec/mirror.v": _both(family_cases.mirror, long_cases.mirror),
    "spec/interleaved.v": _both(family_cases.interleaved, long_cases.interleaved),
    "spec/lanes.v": _both(family_cases.lanes, long_cases.lanes),
    "spec/weighed.v": _both(weighed_cases.weighed, long_cases.weighed),
    "spec/euclid.v": decoder_cases.euclid,
    "spec/decoders.v": decoder_cases.single,
    "spec/interleaved_decoder.v": decoder_cases.interleaved,
    "spec/mirror_euclid.v": decoder_cases.mirror,
    "spec/lanes_decoder.v": decoder_cases.lanes,
}
_PREAMBLE = [
    "From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq.",
    "Set Printing Width 1000000.",
    "Set Printing Depth 1000000.",
]


@dataclass(frozen=True)
class Difference:
    term: str
    coq: str
    python: str


@dataclass(frozen=True)
class Comparison:
    cases: int
    differences: list[Difference]  # the shortest first


def compare(build: Build, file: str, seed: int) -> Comparison:
    build.require([file])
    try:
        drawn = list(CASES[file](Random(f"{seed} {file}")))
    except Exception as error:  # a fault in the spec may show in any way
        raise CoqError(f"the Python spec failed on the cases of {file}: {error!r}") from error
    imports = [f"Require Import {module_name(need)}." for need in sorted(build.closure([file]))]
    commands = [f"Eval vm_compute in ({term})." for term, _ in drawn]
    script = f"Compare_{PurePath(file).stem}"
    answers = evaluated(build.coq.script(script, [*_PREAMBLE, *imports, *commands]))
    if not drawn or len(answers) != len(drawn):
        raise CoqError(f"Coq answered {len(answers)} of the {len(drawn)} cases of {file}")
    differences = [
        Difference(term, answer, canonical(expected))
        for (term, expected), answer in zip(drawn, answers)
        if answer != canonical(expected)
    ]
    return Comparison(len(drawn), sorted(differences, key=lambda found: len(found.term)))
