"""Has Coq check the proof of one verdict, and reads its answer."""

import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from ....spec.errors import TooLargeError
from ...outcome import Budget
from ..coq.build import Build
from ..coq.cache import Cache, default_folder
from ..coq.prove import SOURCES
from ..coq.toolchain import Coq, CoqError
from ..fields import RejectedError
from .sources import Theorem
from .subject import Argument, Check

_NO_AXIOM = "Closed under the global context"
_FALSE_CHECK = re.compile(r'Proof\.v", line (\d+),.* has type "true = true" while it is expected')
_WORKERS = 2


class Accepted(NamedTuple):
    argument: Argument
    coq_version: str
    sources: dict[str, str]  # every file of the proof, each after those that it imports


def check(theorem: Theorem, budget: Budget) -> Accepted:
    """Raises `RejectedError` if Coq finds the verdict false, or `TooLargeError` if undecided."""
    with TemporaryDirectory(prefix="affixcodes-") as folder, ThreadPoolExecutor(_WORKERS) as pool:
        coq = Coq(Path(folder), budget)
        try:
            build = Build(coq, SOURCES, coq.installation(), Cache(default_folder()))
            return _first_accepted(theorem, build, pool)
        except CoqError as error:
            raise TooLargeError(str(error)) from None
        finally:
            coq.stopped.set()


def _first_accepted(theorem: Theorem, build: Build, pool: ThreadPoolExecutor) -> Accepted:
    failure = ""
    for argument in theorem.arguments:
        needs = theorem.needs(argument)
        build.compile([file for file in needs if not build.has([file])], pool)
        build.require(needs)
        proof, places = theorem.proof_file(argument)
        written = theorem.statement_files() | {"Proof.v": proof}
        if (failed := _compile(build.coq, written, places)) is None:
            # A file imports fewer files than any file that imports it.
            order = sorted(build.closure(needs), key=lambda f: (len(build.closure([f])), f))
            sources = {file: build.text(file) for file in order} | written
            return Accepted(argument, build.installation.version, sources)
        if failed.decisive:
            raise RejectedError(failed.failure)
        failure = failed.failure
    raise TooLargeError(failure)


def _compile(coq: Coq, files: dict[str, str], places: dict[int, Check]) -> Check | None:
    """The check that Coq evaluates to false, or None if it accepts the theorem with no axiom."""
    printed = ""
    for done, (name, text) in enumerate(files.items()):
        coq.budget.report(f"Coq is checking {name}", done, len(files))
        (coq.folder / name).write_text(text, encoding="utf-8")
        try:
            printed = coq.compile(name)
        except CoqError as error:
            if (found := _FALSE_CHECK.search(str(error))) and int(found[1]) in places:
                return places[int(found[1])]
            raise
    if printed.strip() != _NO_AXIOM:
        raise CoqError(f"the proof rests on assumptions: {' '.join(printed.split())[:300]}")
    return None
