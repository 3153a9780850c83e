"""The base class for a code as Coq sees it: its definition, and the proofs to try about it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ....spec.model import Word

COVERED = (
    "Coq checks verdicts in the paper's error model: any refutation; a list of words; a built-in "
    "code up to the t of its theorem; and your own code if it is short, or if it is one ordered "
    "string with linear checks. `recheck` without --coq checks the others"
)


class Check(NamedTuple):
    """A Boolean term that Coq evaluates. If it is true, the proof may use that as `name`."""

    name: str
    term: str
    failure: str  # what it means if the term is false
    decisive: bool = False  # whether the certificate is then false, and not just unproved


@dataclass(frozen=True)
class Argument:
    """A proof term, with the checks and the files of proofs/theory/ that it uses."""

    term: str
    checks: Sequence[Check] = ()
    theory: Sequence[str] = ()
    summary: str = ""  # how it proves the verdict, for the user


@dataclass
class Definitions:
    """Coq text that defines the code C."""

    lines: list[str]
    spec: Sequence[str] = ()  # the files of proofs/spec/ that it uses
    words: list[str] = field(default_factory=list)  # of Words.v, for a list too long for a page


class Subject(ABC):
    @abstractmethod
    def definitions(self) -> Definitions: ...

    @abstractmethod
    def member(self, name: str, word: Word) -> Argument:
        """A proof of `C name`, where the statement defines `name` as this word."""

    @abstractmethod
    def proofs_that_it_corrects(self, t: int) -> list[Argument]:
        """Proofs of `corrects C t` to try in turn. Raises `TooLargeError` if there is none."""


def membership(name: str, term: str) -> Check:
    return Check(f"{name}_is_codeword", term, f"Coq finds that {name} is not a codeword", True)


def far_apart(h: int, n: int, t: int, words: str) -> Check:
    failure = f"Coq finds two codewords within distance 2t = {2 * t}"
    return Check("far_apart_words", f"check_words {h} {n} {t} {words}", failure, True)
