"""Judge a seeded sample of mutants by the default guard alone. The same command resumes.

    python campaign.py FOLDER [--count 200] [--seed 0] [--patience SECONDS] [--again N …]

Three things save time, and none can add a catch. A mutant meets only the runs that reach its line.
Only the kernels that it can affect are compiled again. The spec's answers are remembered.
"""

import argparse
import ast
import json
import os
import pickle
import resource
import signal
import subprocess
import sys
from collections import Counter
from contextlib import suppress
from math import inf
from pathlib import Path
from time import process_time

import numba
from mutations import mutated, sample
from rewriting import IMPL, is_kernel, rewrite_imports

from affixcodes.spec.components.fields import primitive_polynomial

HANG_SECONDS = 20  # of processor time for one run, compiling included; the longest takes about 6
MEMORY = 6 * 2**30


def affected_kernels(tree, line):
    """The mutated kernel and its callers; all of them, if a constant of the module has changed."""
    kernels = [node for node in tree.body if is_kernel(node)]
    top = next(node for node in tree.body if node.lineno <= line <= node.end_lineno)
    if not isinstance(top, ast.FunctionDef | ast.ClassDef):
        return kernels
    names = {top.name}
    for kernel in kernels * len(kernels):
        if names & {node.id for node in ast.walk(kernel) if isinstance(node, ast.Name)}:
            names.add(kernel.name)
    return [kernel for kernel in kernels if kernel.name in names]


def uncached(kernel):
    kernel._cache = numba.core.caching.NullCache()
    return kernel


def plant(mutant):
    def rewrite(source, namespace):
        if source != mutant.file:
            return None
        tree, namespace["_uncached"] = mutated(mutant), uncached
        for kernel in affected_kernels(tree, mutant.line):
            name = ast.copy_location(ast.Name("_uncached", ast.Load()), kernel.decorator_list[0])
            kernel.decorator_list.insert(0, name)
        return tree

    rewrite_imports(rewrite)


def reaching(mutant, places):
    """The runs that enter the innermost block around the mutant, or else any of its file."""
    places = [place for place in places if place["file"] == mutant.file]
    around = [
        place
        for place in places
        if place["lines"] and place["lines"][0] <= mutant.line <= place["lines"][1]
    ]
    innermost = min(around, key=lambda place: place["lines"][1] - place["lines"][0], default=None)
    return {run for place in ([innermost] if innermost else places) for run in place["runs"]}


def remember_spec(memory):
    from affixcodes.verify.guard.cases import case

    def remembered(function):
        def ask(code, question, *rest):
            key = code, hash(question), *rest[1:]
            if key not in memory:
                memory[key] = function(code, question, *rest)
            return memory[key]

        return ask

    case.spec_encoding = remembered(case.spec_encoding)
    case.spec_decoding = remembered(case.spec_decoding)


def run_guard(subjects, memory, say, patience=inf):
    """Says "survived" if the guard finds nothing. Otherwise the last thing said tells why not."""
    say("does not import")
    from affixcodes.verify.guard import jobs, runner
    from affixcodes.verify.guard.defaults import default_runs

    remember_spec(memory)
    runner.shrink, jobs.CPU_SECONDS = lambda finding, *_: finding, HANG_SECONDS
    for run in default_runs("quick", 100, 0, builtin=True):
        if subjects is None or run.subject in subjects:
            if process_time() > patience:
                return say("unfinished")
            say(f"crashed in {run.subject}")
            if jobs.run_in_worker(run)[-1].finding:
                return say(f"found in {run.subject}")
    return say("survived")


def in_child(work):
    """The last thing that `work` said, how its process ended, and its seconds."""
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        try:
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
            signal.alarm(3600)
            work(lambda text: os.write(writing, f"{text}\n".encode()))
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading) as lines:
        said = lines.read().splitlines()[-1]
    _, status, usage = os.wait4(child, 0)
    if os.waitstatus_to_exitcode(status) in (-signal.SIGPROF, -signal.SIGALRM):
        said = said.replace("crashed", "hung")
    elif status == 0:
        said = said.replace("crashed", "raised")
    return said, round(usage.ru_utime + usage.ru_stime, 1)


def prepare(folder):
    """The branches that each run takes, and the spec's answers from a run without a mutant."""
    branches, answers = folder / "branches.json", folder / "answers.pickle"
    if not branches.exists():
        script = Path(__file__).with_name("branches.py")
        subprocess.run([sys.executable, script, branches], check=True)
    numba.njit(lambda: 0)()  # what every child would otherwise do for itself
    for degree in range(2, 21):
        primitive_polynomial(degree)

    def baseline(say, memory):
        run_guard(None, memory, say)
        answers.write_bytes(pickle.dumps(memory))

    if not answers.exists():
        said, seconds = in_child(lambda say: baseline(say, {}))
        if said != "survived":
            answers.unlink(missing_ok=True)
            sys.exit(f"the guard fails without a mutant: {said}")
        print(f"Without a mutant, the guard passes in {seconds} s of processor time.")
    return json.loads(branches.read_text()), pickle.loads(answers.read_bytes())


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="for results; empty it when impl/ changes")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--again", type=int, nargs="+", default=[], help="numbers to judge again")
    parser.add_argument(
        "--patience",
        type=float,
        default=inf,
        help="seconds after which a mutant is left unfinished",
    )
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    log, results = options.folder / f"seed-{options.seed}.jsonl", {}
    with suppress(FileNotFoundError):
        results = {r["number"]: r for r in map(json.loads, log.read_text().splitlines())}
    mutants, total = sample(options.count, options.seed)
    places, memory = prepare(options.folder)
    for number, mutant in enumerate(mutants):
        if number not in results or number in options.again:

            def judge(say, mutant=mutant):
                plant(mutant)
                run_guard(reaching(mutant, places), memory, say, options.patience)

            outcome, seconds = in_child(judge)
            results[number] = {"number": number, "outcome": outcome, "seconds": seconds}
            with log.open("a") as file:
                print(json.dumps(results[number] | mutant._asdict()), file=file)
    outcomes = [results[number]["outcome"] for number in range(len(mutants))]
    for number, mutant in enumerate(mutants):
        if outcomes[number] in ("survived", "unfinished"):
            line = (IMPL / mutant.file).read_text().splitlines()[mutant.line - 1].strip()
            print(f"{number}: {mutant.file}:{mutant.line}: {mutant.change}\n    {line}")
    kinds = Counter(outcome.partition(" in ")[0] for outcome in outcomes)
    print(f"{len(mutants)} of {total} mutants:", ", ".join(f"{n} {k}" for k, n in kinds.items()))


if __name__ == "__main__":
    main()
