"""Finds the installed Coq, and runs its programs under a deadline."""

import re
import shutil
import subprocess
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path
from threading import Event

from ....spec.errors import AffixError
from ...outcome import Budget

ROOT = "Affixcodes"  # the logical name of proofs/
INSTALL = "sudo apt-get install coq libcoq-mathcomp-field libcoq-mathcomp-zify"
_LIBRARIES = ("mathcomp.field.all_field", "mathcomp.zify.zify")
_ROCQ_COMMANDS = {"coqc": ("rocq", "compile"), "coqdep": ("rocq", "dep")}


class CoqError(AffixError):
    """Why a proof does not count. It says nothing against the claim."""


class MissingCoqError(CoqError):
    def __init__(self, what: str) -> None:
        super().__init__(f"{what}. On Debian or Ubuntu: {INSTALL}")


@dataclass(frozen=True)
class Installation:
    version: str
    digest: str


@dataclass(frozen=True)
class Coq:
    """Coq's programs, run in a scratch folder. Setting `stopped` ends those that are running."""

    folder: Path
    budget: Budget
    stopped: Event = field(default_factory=Event)

    def run(self, program: str, *arguments: str) -> str:
        """What the program prints, if it succeeds."""
        self._check_time()
        with self._start(*_command(program), *arguments) as process:
            try:
                printed, complaint = self._wait_for(process)
            finally:
                process.kill()
        if process.returncode:
            reason = _last_error(complaint) or f"it ended with status {process.returncode}"
            raise CoqError(f"{program} failed: {reason}")
        return printed

    def script(self, name: str, lines: Iterable[str]) -> str:
        """What Coq prints for these commands, with the project's compiled files at hand."""
        (self.folder / f"{name}.v").write_text("\n".join([*lines, ""]), encoding="utf-8")
        return self.compile(f"{name}.v")

    def answers(self, name: str, preamble: Iterable[str], queries: Sequence[str]) -> list[str]:
        """What Coq prints for each of the queries, which follow the commands of the preamble."""
        files = [f"{name}_{index}" for index in range(len(queries))]
        redirected = (f'Redirect "{file}" {query}' for file, query in zip(files, queries))
        self.script(name, [*preamble, *redirected])
        try:
            return [(self.folder / f"{file}.out").read_text(encoding="utf-8") for file in files]
        except OSError:
            raise CoqError("coqc did not answer every query") from None

    def compile(self, file: str) -> str:
        return self.run("coqc", "-q", "-noglob", "-w", "-all", "-Q", ".", ROOT, file)

    def installation(self) -> Installation:
        """Raises `MissingCoqError` unless Coq and the libraries are all there."""
        if not all(shutil.which(_command(program)[0]) for program in _ROCQ_COMMANDS):
            raise MissingCoqError("Coq is not installed")
        version = self.run("coqc", "--print-version").strip()
        located = ""
        with suppress(CoqError):
            located = self.script("Libraries", (f"Locate Library {name}." for name in _LIBRARIES))
        self._check_time()
        # Coq 8.16 says "is bound to file", and 8.20 "has been loaded from file".
        paths = re.findall(r"\b(?:to|from)\s+file\s+(.*\.vo)", located)
        if len(paths) != len(_LIBRARIES):
            raise MissingCoqError("coqc does not find MathComp with its field and zify libraries")
        # A compiled library holds the digests of all that it rests on.
        digest = sha256(version.encode())
        for path in paths:
            digest.update(Path(path).read_bytes())
        return Installation(version.partition(" ")[0], digest.hexdigest())

    def _start(self, *command: str) -> "subprocess.Popen[str]":
        try:
            return subprocess.Popen(
                command,
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
            )
        except OSError as error:
            raise MissingCoqError(f"{command[0]} cannot be run ({error.strerror})") from None

    def _wait_for(self, process: "subprocess.Popen[str]") -> tuple[str, str]:
        while True:
            try:
                return process.communicate(timeout=0.2)
            except subprocess.TimeoutExpired:
                self._check_time()

    def _check_time(self) -> None:
        if self.budget.spent or self.stopped.is_set():
            raise CoqError(f"no answer within {self.budget.seconds:.3g} s")


def _command(program: str) -> tuple[str, ...]:
    """From version 9 on, Coq is called Rocq, and need not install programs of the old names."""
    if not shutil.which("coqc") and shutil.which("rocq"):
        return _ROCQ_COMMANDS[program]
    return (program,)


def _last_error(complaint: str) -> str:
    """Coq prints warnings first, then the place of the error and the error."""
    last = re.split(r'(?m)^(?=File ")', complaint)[-1]
    return " ".join(last.split())[:400]
