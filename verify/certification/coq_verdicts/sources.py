"""The Coq files of one verdict: Statement.v, which a referee reads, and Proof.v, which Coq does."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ....spec.model import Readout, Word
from ..coq.terms import listed, readout
from ..coq.toolchain import ROOT
from .subject import Argument, Check, Definitions, Subject
from .text import word_text, wrapped

LARGEST_NUMBER = 5000  # Coq's numbers are unary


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
    arguments = subject.proofs_that_it_corrects(t)
    return Theorem(subject.definitions(), [f"Definition verdict := corrects C {t}."], arguments)


def refutation(
    subject: Subject | None,
    t: int,
    a: Sequence[Word],
    b: Sequence[Word],
    Y: Readout,
    mix: int | None,
) -> Theorem:
    """a and b each hold one word, or with `mix` a set of words.

    Without a subject, the theorem is about every code that holds these words.
    """
    sets = [
        {side + (str(i) if mix else ""): word for i, word in enumerate(words, 1)}
        for side, words in (("a", a), ("b", b))
    ]
    words = sets[0] | sets[1]
    members = {
        name: subject.member(name, word) if subject else Argument(f"has_{name}")
        for name, word in words.items()
    }
    # No readout has more than n errors, so beyond n all t are alike.
    least, errors = (t, str(t)) if t <= max(len(Y), LARGEST_NUMBER) else (len(Y), "t")
    if mix:
        pair = " ".join(map(listed, sets))
        given = f"{mix} {least} {pair} {readout(Y)}%Z"
        claim, test = f"confusable_mixtures C {mix} {errors} {pair}", f"check_mixtures {given}"
        proofs = (_conjunction([members[name].term for name in names]) for names in sets)
        term = f"@mixtures_refute C {given} {' '.join(proofs)} confused"
    else:
        given = f"{least} a b {readout(Y)}%Z"
        claim, test = (
            f"confusable C {errors} a b /\\ ~ corrects C {errors}",
            f"check_witness {given}",
        )
        term = f"@witness_refutes C {given} ({members['a'].term}) ({members['b'].term}) confused"
    if errors == "t":
        claim = f"forall t, {least} <= t -> {claim}"
    else:
        term += f" {t} (leqnn {t})"
    if subject is None:
        claim = f"forall C : code, {''.join(f'C {name} -> ' for name in words)}{claim}"
        term = f"fun C {' '.join(member.term for member in members.values())} => {term}"
    failure = "Coq finds that a and b are alike, or that the readout is not within t errors of both"
    checks = [check for member in members.values() for check in member.checks]
    checks.append(Check("confused", test, failure, decisive=True))
    theory = [file for member in members.values() for file in member.theory]
    lines = [f"Definition {name} : word := {word_text(word)}." for name, word in words.items()]
    return Theorem(
        subject.definitions() if subject else Definitions([]),
        [*map(wrapped, [*lines, f"Definition verdict := {claim}."])],
        [Argument(term, checks, theory, "from the witness")],
    )


def _conjunction(proofs: Sequence[str]) -> str:
    return "".join(f"(conj ({proof}) " for proof in proofs) + "I" + ")" * len(proofs)


def _header(modules: Iterable[str]) -> list[str]:
    return [
        "Require Import ZArith.",
        "From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq.",
        wrapped(f"From {ROOT} Require Import {' '.join(modules)}."),
        "Local Open Scope bits_scope.",
    ]


def _file(*paragraphs: Sequence[str]) -> str:
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines) + "\n"
