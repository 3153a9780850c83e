"""The algebraic engine at real lengths, beside z3 and GUAVA. z3 has 110 times our time."""

import re
import shutil
import subprocess
from collections.abc import Iterator
from time import perf_counter

import numpy as np
from timing import Row, best_of, duration, run_command, seconds

from affixcodes.spec import get_spec
from affixcodes.spec.components.bch import Bch, BchParams
from affixcodes.spec.structure import BinaryChecks, Reads
from affixcodes.verify import certify, minimum_distance
from affixcodes.verify.engines.algebraic.problems import NOWHERE, Problem, in_words
from affixcodes.verify.engines.algebraic.search import light_differences
from affixcodes.verify.engines.codewords.check_matrices import matrix_of
from affixcodes.verify.engines.codewords.listing import list_words
from affixcodes.verify.outcome import Budget

CERTIFY = (
    "mirror:n=255,t=4",
    "mirror:n=100000,t=100",
    "syndrome:n1=512,n2=511,t=11",
    "grs:n=32,t=2",
    "unary:n1=222,t=4",
    "lanes:h=4,n=1024,t=4",
    "interleaved:h=3,k=1023,t=4",
    "systematic:n1=1000,t=10,component=concatenated",
)
EXACT = ("mirror:n=255,t=4", "systematic:n1=239,t=1", "systematic:n1=500,t=1")
BOUNDED = (
    "mirror:n=1535,t=11",
    "systematic:n1=239,t=2",
    "syndrome:n1=512,n2=511,t=1",
    "unary:n1=30,t=2",
    "lanes:h=2,n=1024,t=2",
)
COMPONENTS = (BchParams(8, 255, 5), BchParams(7, 127, 7), BchParams(6, 63, 9))


def _z3_seconds(ours: float) -> float:
    """Enough to tell whether z3 takes over 10 s, and 100 times as long."""
    return min(120, max(12, 110 * ours))


def _beside_z3(ours: float, theirs: float, decided: bool) -> tuple[str, bool]:
    """z3 refuses some codes at once. A time-out gives only a lower bound on the ratio."""
    if not decided and theirs < 1:
        return "z3 refuses it", True
    ratio = f"{'' if decided else 'over '}{theirs / ours:.3g} times"
    text = f"z3 {'' if decided else 'undecided after '}{duration(theirs)}, {ratio}"
    return text, theirs < 10 or theirs >= 100 * ours


def _verdicts() -> Iterator[Row]:
    for name in CERTIFY:
        found = certify(name, engine="algebraic")
        (ours,) = best_of(1, lambda name=name: certify(name, engine="algebraic"))
        start, theirs = perf_counter(), certify(name, engine="z3", timeout=_z3_seconds(ours))
        peer, ahead = _beside_z3(ours, perf_counter() - start, theirs.verdict != "undecided")
        how = "search" if "search" in found.method else "theorem"
        met = found.verdict == "certified" and ours < 60 and ahead
        measured = f"{found.verdict} by {how} in {duration(ours)}; {peer}"
        yield Row(f"`certify {name}`", measured, "60 s, and 100 times z3 past 10 s", met)


def _distances() -> Iterator[Row]:
    minimum_distance(BOUNDED[0])  # loads the kernels
    for name in (*EXACT, *BOUNDED):
        start, found = perf_counter(), minimum_distance(name, engine="algebraic", timeout=60)
        ours, peer, ahead = perf_counter() - start, "", True
        if name in EXACT:
            start, theirs = (
                perf_counter(),
                minimum_distance(name, engine="z3", timeout=_z3_seconds(ours)),
            )
            text, ahead = _beside_z3(ours, perf_counter() - start, theirs.exact is not None)
            peer = f"; {text}"
        ratio = 1 if name in EXACT else 1.5
        met = found.upper is not None and found.upper <= ratio * found.lower and ahead
        value = found.exact or f"{found.lower} to {found.upper}"
        measured = f"{value} in {duration(ours)}{peer}"
        yield Row(f"`distance {name}`", measured, f"upper ≤ {ratio} lower, in 60 s", met)


def _minimum_weight(bch: BchParams) -> int:
    """The exhaustive search alone, with each bit as a cell."""
    matrix = matrix_of(BinaryChecks(bch, Reads(0, range(1, bch.length + 1), bits=True)))
    places = np.c_[np.arange(bch.length), np.full(bch.length, NOWHERE)]
    columns = in_words(matrix[places])
    problem = Problem(places, columns, np.zeros(columns.shape[2], np.int64), False, False)
    weights = range(1, bch.length + 1)
    return next(w for w in weights if next(light_differences(problem, w, Budget(600)), None))


def _by_guava(bch: BchParams) -> tuple[int, float]:
    """From the generator matrix that the spec's encoder gives. GAP's start is not counted."""
    k, code = bch.dimension, Bch(bch)
    rows = [list(code.encode([int(i == j) for j in range(k)])) for i in range(k)]
    script = f"""LoadPackage("guava");; C := GeneratorMatCode({rows} * Z(2), GF(2));;
        start := NanosecondsSinceEpoch();; d := MinimumWeight(C);;
        Print("RESULT ", d, " ", NanosecondsSinceEpoch() - start, "\\n"); QUIT;"""
    output = subprocess.run(
        ["gap", "-q", "-b"], input=script, text=True, capture_output=True
    ).stdout
    weight, nanoseconds = re.findall(r"RESULT (\d+) (\d+)", output)[0]
    return int(weight), int(nanoseconds) / 1e9


def _components() -> Iterator[Row]:
    if not shutil.which("gap"):
        yield Row("Minimum weights beside GUAVA", "skipped: install gap-guava")
        return
    for bch in COMPONENTS:
        weight, (expected, theirs) = _minimum_weight(bch), _by_guava(bch)
        ours = seconds(lambda bch=bch: _minimum_weight(bch))
        measured = f"{weight} in {duration(ours)}; GUAVA {expected} in {duration(theirs)}"
        yield Row(
            f"Minimum weight of {bch}", measured, "the same weight", weight == expected, timed=False
        )


def _listing() -> Iterator[Row]:
    for name in ("mirror:n=24,t=2", "systematic:n1=18,t=1", "syndrome:n1=18,t=1"):
        code = get_spec(name)
        plain = seconds(lambda code=code: list(code.codewords()))
        (ours,) = best_of(2, lambda code=code: list_words(code, Budget(600)))
        measured = f"{code.params.size / ours:,.0f} words/s; {plain / ours:.0f} times word by word"
        yield Row(f"Listing `{name}`", measured, "≥ 20 times", plain >= 20 * ours)
    question = "certify", "mirror:n=34,t=2", "--engine", "enumerate"
    elapsed, memory, output = run_command(*question)
    met = "certified" in output and elapsed < 60
    yield Row(f"`{' '.join(question)}`", f"{duration(elapsed)}; {memory:.0f} MiB", "60 s", met)


def measure() -> Iterator[Row]:
    for part in (_verdicts, _distances, _components, _listing):
        yield from part()
