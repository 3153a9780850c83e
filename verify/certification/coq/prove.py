"""Compiles the Coq proofs, runs every check on them, and gives each claim its verdict."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import contextmanager, suppress
from dataclasses import astuple, dataclass, field
from functools import partial
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import shorten
from typing import Any, TypeVar

from ....spec.claims import CLAIMS
from ....spec.verdicts import Verdict
from ...outcome import Budget
from .audit import Audit, Goal, audit, goal_of, require_unchanged
from .build import Build
from .cache import Cache
from .comparison import CASES, Comparison, compare
from .theorems import THEOREMS
from .toolchain import Coq, CoqError

T = TypeVar("T")

SOURCES = Path(str(files("affixcodes.proofs")))


@dataclass
class Finding:
    """What is known of one claim. It is undecided until every check has passed."""

    id: str
    verdict: Verdict = Verdict.UNDECIDED
    goal: Goal | None = None
    assumptions: list[str] = field(default_factory=list)
    compared: int = 0  # cases on which the definitions under it equal the spec
    witness: dict[str, Any] | None = None
    problems: list[str] = field(default_factory=list)


@dataclass
class Report:
    findings: list[Finding]
    seed: int
    coq_version: str | None = None
    comparisons: dict[str, Comparison] = field(default_factory=dict)


def prove(ids: Sequence[str], seed: int, budget: Budget, workers: int, cache: Cache) -> Report:
    report = Report([Finding(id) for id in ids], seed)
    wanted = [finding for finding in report.findings if finding.id in THEOREMS]
    for finding in report.findings:
        if finding.id not in THEOREMS:
            finding.problems.append("this claim has no Coq theorem; `verify` checks it")
    if not wanted:
        return report
    try:
        with _scratch_session(budget, workers) as (coq, pool):
            installation = coq.installation()
            report.coq_version = installation.version
            _check(Build(coq, SOURCES, installation, cache), pool, wanted, report)
    except CoqError as error:
        for finding in wanted:
            finding.problems.append(str(error))
    return report


@contextmanager
def _scratch_session(budget: Budget, workers: int) -> Iterator[tuple[Coq, Executor]]:
    """However it ends, no Coq process and no scratch file is left."""
    with TemporaryDirectory(prefix="affixcodes-") as folder, ThreadPoolExecutor(workers) as pool:
        coq = Coq(Path(folder), budget)
        try:
            yield coq, pool
        finally:
            coq.stopped.set()


@contextmanager
def _recording_problems(finding: Finding) -> Iterator[None]:
    try:
        yield
    except CoqError as error:
        if str(error) not in finding.problems:
            finding.problems.append(str(error))


def _check(build: Build, pool: Executor, findings: list[Finding], report: Report) -> None:
    for finding in findings:
        with _recording_problems(finding):
            finding.goal = goal_of(finding.id, build)
    goals = {finding.id: finding.goal for finding in findings if finding.goal}
    build.compile((file for goal in goals.values() for file in goal.files), pool)
    compared = {id: _definitions(build, goal) for id, goal in goals.items()}
    needed = {file for files in compared.values() for file in files}
    jobs = {file: partial(compare, build, file, report.seed) for file in CASES if file in needed}
    comparisons = _finish(build, pool, "comparing the definitions with the spec", jobs)
    audits = _audit(build, pool, goals)
    for file, comparison in comparisons.items():
        with suppress(CoqError):
            report.comparisons[file] = comparison.result()
    for finding in findings:
        if finding.id in goals:
            beneath = [comparisons[file] for file in compared[finding.id]]
            _judge(finding, build, goals[finding.id], audits[finding.id], beneath)


def _definitions(build: Build, goal: Goal) -> list[str]:
    beneath = build.closure([goal.statement.file, goal.instance.file])
    return [file for file in CASES if file in beneath]


def _finish(
    build: Build, pool: Executor, what: str, jobs: Mapping[str, Callable[[], T]]
) -> dict[str, Future[T]]:
    futures = {name: pool.submit(job) for name, job in jobs.items()}
    build.coq.budget.report(what, 0, len(futures))
    for done, _ in enumerate(as_completed(futures.values()), 1):
        build.coq.budget.report(what, done, len(futures))
    return futures


def _audit(build: Build, pool: Executor, goals: Mapping[str, Goal]) -> dict[str, Future[Audit]]:
    """Audits all goals at once, which is far quicker. If that finds an assumption or fails, it
    audits them one by one, to see which are at fault."""

    def job(script: str, goals: list[Goal]) -> Audit:
        build.require(file for goal in goals for file in goal.files)
        return audit(build.coq, script, goals)

    what = "checking the statements and their assumptions"
    compiled, clean = {id: goal for id, goal in goals.items() if build.has(goal.files)}, {}
    if len(compiled) > 1:
        together = _finish(build, pool, what, {"": partial(job, "Audit", [*compiled.values()])})[""]
        with suppress(CoqError):
            clean = {} if together.result().assumptions else dict.fromkeys(compiled, together)
    rest = {id: goal for id, goal in goals.items() if id not in clean}
    jobs = {id: partial(job, f"Audit_{g.statement.name}", [g]) for id, g in rest.items()}
    return clean | _finish(build, pool, what, jobs)


def _judge(
    finding: Finding,
    build: Build,
    goal: Goal,
    audited: Future[Audit],
    compared: list[Future[Comparison]],
) -> None:
    with _recording_problems(finding):
        finding.assumptions = audited.result().assumptions
        if finding.assumptions:
            raise CoqError(f"the proof rests on assumptions: {'; '.join(finding.assumptions)}")
        if goal in audited.result().unapplied:
            raise CoqError(
                f"the proof of {goal.instance.name} does not apply {goal.theorem.name}, so nothing "
                "shows that the theorem's hypotheses can be met"
            )
    with _recording_problems(finding):
        require_unchanged(finding.id, goal, build)
    for comparison in compared:
        with _recording_problems(finding):
            finding.compared += _agreed(comparison.result())
    with _recording_problems(finding):
        finding.witness = _replayed(finding.id)
    if not finding.problems:
        finding.verdict = Verdict.REFUTED if finding.witness else Verdict.PROVED


def _agreed(comparison: Comparison) -> int:
    if comparison.differences:
        term, coq, python = (shorten(text, 300) for text in astuple(comparison.differences[0]))
        raise CoqError(
            f"Coq and the Python spec differ in {len(comparison.differences)} of "
            f"{comparison.cases} cases: {term} is {coq} in Coq and {python} in Python"
        )
    return comparison.cases


def _replayed(id: str) -> dict[str, Any] | None:
    witness, predicate = THEOREMS[id].witness, CLAIMS[id].predicate
    if witness is None:
        return None
    seen = predicate and predicate(**witness)
    if not seen:
        raise CoqError("the Python spec does not confirm the witness")
    return witness | seen
