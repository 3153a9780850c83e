"""The Coq files of one verdict: Statement.v, which a referee reads, and Proof.v, which Coq does."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ....spec.model import Readout, Word
from ..coq.terms import readout
from ..coq.toolchain import ROOT
from .subject import Argument, Check, Definitions, Subject
from .text import word_text, wrapped

LARGEST_T = 5000  # Coq's numbers are unary


@dataclass(frozen=True)
class Theorem:
    definitions: Definitions
    verdict: list[str]  # the lines that define `verdict`
    arguments: list[Argument]  # to try in turn

    @property
    def spec(self) -> list[str]:
        return [*dict.fromkeys(["model", "verdicts", *self.definitions.spec])]

    def statement_files(self) -> dict[str, str]:
        """In the order in which they are compiled."""
        words = self.definitions.words
        files = {"Words.v": _file(_header(["spec.model", "spec.verdicts"]), words)} if words else {}
        header = _header([*(f"spec.{name}" for name in self.spec), *["Words"] * bool(words)])
        return files | {"Statement.v": _file(header, self.definitions.lines, self.verdict)}

    def needs(self, argument: Argument) -> list[str]:
        """The files of proofs/ that the statement and this proof import."""
        theory = dict.fromkeys(["verdicts", *argument.theory])
        return [*(f"spec/{name}.v" for name in self.spec), *(f"theory/{name}.v" for name in theory)]

    def proof_file(self, argument: Argument) -> tuple[str, dict[int, Check]]:
        """The text, and the check that stands on each line. Coq names the line of an error."""
        modules = [file.removesuffix(".v").replace("/", ".") for file in self.needs(argument)]
        lines = _header([*modules, *["Words"] * bool(self.definitions.words), "Statement"])
        lines, places = "\n".join([*lines, ""]).split("\n"), {}
        for check in dict.fromkeys(argument.checks):
            lines += wrapped(f"Lemma {check.name} : ({check.term}) = true.").split("\n")
            lines += ["Proof. vm_cast_no_check (erefl true). Qed."]
            places[len(lines)] = check
        ending = [
            "Theorem verdict_holds : Statement.verdict.",
            wrapped(f"Proof. exact ({argument.term}). Qed."),
            "Print Assumptions verdict_holds.",
        ]
        return _file(lines, ending), places


def correction(subject: Subject, t: int) -> Theorem:
    arguments = subject.corrections(t)
    return Theorem(subject.definitions(), [f"Definition verdict := corrects C {t}."], arguments)


def refutation(subject: Subject | None, t: int, words: Mapping[str, Word], Y: Readout) -> Theorem:
    """Without a subject, the theorem is about every code that holds the two words."""
    n = len(words["a"][0])
    # No readout has more than n errors, so beyond n all t are alike.
    least, errors = (t, str(t)) if t <= max(n, LARGEST_T) else (n, "t")
    claim = f"confusable C {errors} a b /\\ ~ corrects C {errors}"
    received = f"{readout(Y)}%Z"
    failure = "Coq finds that a and b are equal, or that the readout is not within t errors of both"
    witness = Check("confused", f"check_witness {least} a b {received}", failure, True)
    members = [subject.member(name, word) for name, word in words.items()] if subject else []
    given = " ".join(f"({member.term})" for member in members) or "has_a has_b"
    term = f"@witness_refutes C {least} a b {received} {given} {witness.name}"
    if errors == "t":
        claim = f"forall t, {least} <= t -> {claim}"
    else:
        term += f" {t} (leqnn {t})"
    if subject is None:
        claim, term = f"forall C : code, C a -> C b -> {claim}", f"fun C has_a has_b => {term}"
    lines = [wrapped(f"Definition {x} : word := {word_text(word)}.") for x, word in words.items()]
    checks = [*(check for member in members for check in member.checks), witness]
    theory = [name for member in members for name in member.theory]
    return Theorem(
        subject.definitions() if subject else Definitions([]),
        [*lines, f"Definition verdict := {claim}."],
        [Argument(term, checks, theory, "from the witness")],
    )


def _header(modules: Iterable[str]) -> list[str]:
    return [
        "Require Import ZArith.",
        "From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq.",
        wrapped(f"From {ROOT} Require Import {' '.join(modules)}."),
        "Local Open Scope bits_scope.",
    ]


def _file(*paragraphs: Sequence[str]) -> str:
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines) + "\n"
