"""Whole runs: the default one on all cores, named codes, and the replay of a finding."""

import ctypes
import signal
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext, suppress
from dataclasses import replace
from time import monotonic
from zlib import crc32

import numpy as np

from ...impl.cores import available_cores
from ...spec.errors import AffixError
from ...spec.model import compose, compositions
from ...spec.names import spec_of
from ..outcome import Progress
from ..tasks.isolation import Worker, WorkerError, in_parallel
from .cases.batches import Batch
from .cases.case import Case
from .cases.expected import case_in, spec_answers
from .cases.reach import Dimension, Reach
from .checks.table import checks_on
from .codecs.builtin import BuiltinCodec
from .codecs.candidate import Candidate, raised
from .codecs.external import ExternalCodec
from .codecs.programs import Program
from .defaults import VERY_LONG, chosen, codes_of, default_runs, effort_at, groups, keys_changed
from .findings.finding import Check, Finding, Run, try_batch, try_case
from .findings.mismatch import Mismatch, failed_call, raise_for
from .findings.shrinking import TRIES
from .parts.table import PARTS, Part
from .runner import candidate_for, guard

Row = tuple[str, Check]

CPU_SECONDS = 120  # for a run of 100 examples; compiling takes the most of it
_WALL_FACTOR = 10  # only a deadlock waits without using the processor
_M_PERTURB = -6
_SLOW_SHARE = 5  # a very long code is left out if an answer takes a fifth of the time-out
_NOT_IMPLEMENTED = "the codec does not implement this code"


@contextmanager
def _dirty_memory() -> Iterator[None]:
    """New memory is often zero, or holds the last answers. Either hides a buffer left unwritten."""
    fill = getattr(ctypes.CDLL(None), "mallopt", lambda *_: None)  # only glibc can do this
    fill(_M_PERTURB, 0x5A)
    try:
        yield
    finally:
        fill(_M_PERTURB, 0)


def checks_of(run: Run, candidate: Candidate) -> list[Check]:
    # An unpacker reserves 64 MiB that it seldom touches, and filling that would take most of a run.
    with nullcontext() if run.subject == "packing" else _dirty_memory():
        return _checks_of(run, candidate)


def _checks_of(run: Run, candidate: Candidate) -> list[Check]:
    """Up to the first finding. The codes of a grid, or siblings, share one row."""
    effort = run.effort
    if part := PARTS.get(run.subject):
        return [_check_part(part, run, candidate)]
    if (names := codes_of(run.subject)) == [run.subject]:
        return list(guard(run.subject, candidate, effort.examples, effort.seed, effort.exhaustive))
    cases, reach, asked = 0, Reach(), set()
    for name in (name for name in names if candidate.offer(name)):
        asked.add(name)
        for check in guard(name, candidate, effort.examples, effort.seed, effort.exhaustive):
            if finding := check.finding:
                return [replace(check, finding=replace(finding, run=finding.run and run))]
            cases += check.cases or 0
            reach.add(check.reach or Reach())
    if not cases:
        return [Check(False, _NOT_IMPLEMENTED, None)]
    if asked == {*names}:
        reach.meet(Dimension.KEYS_CHANGED, keys_changed(run.subject))
    scope = f"a few cases for each of {len(asked)} codes; seed {effort.seed}"
    return [Check(False, scope, cases, reach=reach)]


def _check_part(part: Part, run: Run, candidate: Candidate) -> Check:
    rng = np.random.default_rng([run.effort.seed, crc32(part.name.encode())])
    try:
        cases = 0
        with closing(part.codes(rng, run.effort.examples)) as codes:
            for spec, effort in codes:
                for check in checks_on(spec, candidate, effort):
                    raise_for(check.finding)
                    cases += check.cases or 0
        return Check(False, part.scope, cases + part.check(rng, run.effort.examples))
    except Mismatch as wrong:
        answers = {"value": wrong.expected}, {"value": wrong.returned}
        finding = Finding(part.name, *answers, asked=wrong.asked, contrast=wrong.contrast)
    except Exception as error:
        answers = {"value": "no exception"}, {"fault": raised(error)}
        finding = Finding(part.name, *answers, asked=failed_call(error))
    return Check(False, part.scope, 0, replace(finding, run=run))


def run(
    codes: Sequence[str],
    factory: str | Program | None,
    level: str,
    examples: int,
    seed: int,
    timeout: float,
    report: Progress,
    only: Sequence[str] = (),
) -> list[Row]:
    """The named codes or else the default ones, up to the first finding, which is the last row."""
    kind = factory is None, isinstance(factory, Program)
    runs = [Run(code, effort_at(level, examples, seed)) for code in codes]
    runs = runs or default_runs(level, examples, seed, *kind)
    if only:
        runs = chosen(runs, only, groups(*kind))
    if codes or factory is not None:
        with closing(candidate_for(factory, timeout)) as candidate:
            rows = list(in_turn(runs, candidate, report, None if codes else timeout))
    else:
        rows = on_all_cores(runs, report)
    subject, last = rows[-1]
    if last.finding:
        its_run = next(run for run in runs if run.subject == subject)
        rows[-1] = subject, replace(last, finding=settled(last.finding, its_run, factory, timeout))
    return rows


def in_turn(
    runs: Sequence[Run], candidate: Candidate, report: Progress, timeout: float | None = None
) -> Iterator[Row]:
    """In this process. A `timeout` marks the default runs, which a codec may be excused from."""
    for done, run in enumerate(runs):
        report(run.subject, done, len(runs))
        if timeout is not None and (excuse := _excuse(run.subject, candidate, timeout)):
            yield run.subject, Check(False, excuse, None)
            continue
        for check in checks_of(run, candidate):
            yield run.subject, check
            if check.finding:
                return


def _excuse(subject: str, candidate: Candidate, timeout: float) -> str | None:
    if codes_of(subject) != [subject]:
        return None
    if (offer := candidate.offer(subject)) is None:
        return _NOT_IMPLEMENTED
    if subject in VERY_LONG:  # arithmetic in quadratic time is no fault
        spec = spec_of(subject)
        word = spec.encode(message := (1, 0, 0) * (spec.k // 3) + (1,) * (spec.k % 3))
        received = tuple(compositions(compose(word)))
        questions = [Case(subject, message=message)] * bool(offer.encode.main)
        for case in questions + [Case(subject, received)] * bool(offer.decode.main):
            start = monotonic()
            candidate.answer(case)
            if monotonic() - start > timeout / _SLOW_SHARE:
                return f"one answer takes more than {timeout / _SLOW_SHARE:.3g} s at this length"
    return None


def on_all_cores(runs: Sequence[Run], report: Progress) -> list[Row]:
    """Our own code in child processes, so that a kernel that crashes or hangs is a finding."""
    found: dict[Run, list[Check]] = {}
    limit = _WALL_FACTOR * max(map(_cpu_seconds, runs))
    calls = [(run,) for run in runs]
    report(runs[0].subject, 0, len(runs))
    with closing(in_parallel(run_in_worker, calls, min(available_cores(), 8), limit)) as results:  # type: ignore
        for (run,), result in results:
            found[run] = [_crashed(run, result)] if isinstance(result, AffixError) else result
            report(run.subject, len(found), len(runs))
            if found[run][-1].finding:
                break
    rows = [(run.subject, check) for run in runs for check in found.get(run, ())]
    return sorted(rows, key=lambda row: row[1].finding is not None)


def _cpu_seconds(run: Run) -> float:
    return CPU_SECONDS * max(1, run.effort.examples / 100, run.effort.exhaustive)


def run_in_worker(run: Run) -> list[Check]:
    signal.setitimer(signal.ITIMER_PROF, _cpu_seconds(run))  # its signal ends the process
    checks = checks_of(run, BuiltinCodec())
    signal.setitimer(signal.ITIMER_PROF, 0)
    return checks


def _crashed(run: Run, error: AffixError) -> Check:
    fault = str(error)
    if not isinstance(error, WorkerError) or not fault.startswith(("the process", "no answer")):
        raise error
    if fault.endswith(f"status {-signal.SIGPROF}"):
        fault = f"no answer within {_cpu_seconds(run):.0f} s of processor time"
    finding = Finding(run.subject, {"value": "an answer"}, {"fault": fault}, asked={}, run=run)
    return Check(False, "all its checks", 0, finding)


def settled(finding: Finding, run: Run, factory: str | Program | None, timeout: float) -> Finding:
    """A case may fail only through what its process has seen. Then the finding keeps its run."""
    if finding.run or not finding.case:
        return finding
    with (
        closing(Worker() if factory is None else ExternalCodec(factory, timeout)) as new,
        suppress(WorkerError),
    ):
        if isinstance(new, Worker):
            again = new.call(_try_builtin, finding.case, timeout=_WALL_FACTOR * CPU_SECONDS)
        else:
            again = try_case(new, finding.case)
        if not again:
            return replace(finding, run=run)
    return finding


def _try_builtin(case: Case) -> Finding | None:
    return try_case(BuiltinCodec(), case)


def replay(
    questions: Sequence[Case | Batch | Run], candidate: Candidate, report: Progress
) -> Iterator[Row]:
    """Each question in turn, until one fails."""
    for question in questions:
        candidate.reset()
        if isinstance(question, Case):
            subject, check = question.code, Check(False, "the saved case", 1)
            finding = try_case(candidate, question)
        elif isinstance(question, Batch):
            subject, check = question.code, Check(False, "the saved batch", len(question))
            finding = _try_again(question, candidate)
        else:
            builtin = isinstance(candidate, BuiltinCodec)
            rows = (
                on_all_cores([question], report)
                if builtin
                else [*in_turn([question], candidate, report)]
            )
            cases = sum(check.cases or 0 for _, check in rows)
            subject, check = question.subject, Check(False, "the run that found it", cases)
            finding = rows[-1][1].finding
        yield subject, replace(check, finding=finding)
        if finding:
            return


@_dirty_memory()
def _try_again(batch: Batch, candidate: Candidate) -> Finding | None:
    expected = spec_answers(batch)
    finding = next(
        filter(None, (try_batch(candidate, batch, expected) for _ in range(TRIES))), None
    )
    if finding and finding.row < len(batch):
        return replace(finding, case=case_in(batch, finding.row))
    return finding
