"""Compiles a copy of the Coq sources, each file as soon as those that it imports are done."""

import re
from collections.abc import Iterable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from graphlib import CycleError, TopologicalSorter
from hashlib import sha256
from pathlib import Path

from .cache import Cache
from .toolchain import ROOT, Coq, CoqError, Installation


def module_name(file: str) -> str:
    return ".".join([ROOT, *Path(file).with_suffix("").parts])


class Build:
    """Files are named by their path under proofs/. Compiled files there are never used."""

    def __init__(self, coq: Coq, sources: Path, installation: Installation, cache: Cache) -> None:
        self.coq, self.installation, self.cache = coq, installation, cache
        self.files = sorted(path.relative_to(sources).as_posix() for path in sources.rglob("*.v"))
        for file in self.files:
            copy = coq.folder / file
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes((sources / file).read_bytes())
        self._needs = self._dependencies() if self.files else {}
        self._keys: dict[str, str] = {}  # of the files that are compiled
        self._failures: dict[str, str] = {}

    def text(self, file: str) -> str:
        return (self.coq.folder / file).read_text(encoding="utf-8", errors="replace")

    def closure(self, files: Iterable[str]) -> set[str]:
        """These files, and all that they need."""
        found, pending = set(), list(files)
        while pending:
            file = pending.pop()
            if file not in found:
                found.add(file)
                pending += self._needs.get(file, [])
        return found

    def compile(self, files: Iterable[str], pool: Executor) -> None:
        wanted = self.closure(files)
        order = TopologicalSorter({file: self._needs.get(file, []) for file in sorted(wanted)})
        try:
            order.prepare()
        except CycleError as error:
            raise CoqError(f"files require each other: {', '.join(error.args[1])}") from None
        running: dict[Future[None], str] = {}
        while order.is_active():
            running |= {pool.submit(self._make, file): file for file in order.get_ready()}
            done = len(self._keys) + len(self._failures)
            self.coq.budget.report(f"compiling {next(iter(running.values()))}", done, len(wanted))
            for finished in wait(running, return_when=FIRST_COMPLETED).done:
                finished.result()
                order.done(running.pop(finished))

    def has(self, files: Iterable[str]) -> bool:
        return all(file in self._keys for file in files)

    def require(self, files: Iterable[str]) -> None:
        """Raises the reason why one of these files is not compiled."""
        for file in files:
            if file not in self._keys:
                raise CoqError(self._failures[file])

    def _dependencies(self) -> dict[str, list[str]]:
        rules = self.coq.run("coqdep", "-Q", ".", ROOT, *self.files)
        return {
            f"{target}.v": [f"{need}.v" for need in re.findall(r"(?:\./)?(\S+)\.vo\b", needs)]
            for target, needs in re.findall(r"(?m)^(?:\./)?(\S+)\.vo .*?:(.*)", rules)
        }

    def _make(self, file: str) -> None:
        try:
            if file not in self._needs:
                raise CoqError(f"coqdep does not find {file}")
            self.require(self._needs[file])
            self._keys[file] = self._restore_or_compile(file)
        except CoqError as error:
            self._failures[file] = str(error)

    def _restore_or_compile(self, file: str) -> str:
        """Returns a digest of the inputs and the result, on which later files' keys rest."""
        source = self.coq.folder / file
        inputs = [self.installation.digest, file, *(self._keys[n] for n in self._needs[file])]
        key = sha256("\n".join([*inputs, ""]).encode() + source.read_bytes()).hexdigest()
        target = source.with_suffix(".vo")
        if compiled := self.cache.load(module_name(file), key):
            target.write_bytes(compiled)
        else:
            self.coq.compile(file)
            if not target.is_file():
                raise CoqError(f"coqc wrote nothing for {file}")
            compiled = target.read_bytes()
            self.cache.save(module_name(file), key, compiled)
        return sha256(key.encode() + compiled).hexdigest()
