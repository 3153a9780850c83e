"""Checks that each theorem proves its published statement, has an instance, and uses no axiom."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from .build import Build, module_name
from .fingerprint import fingerprint
from .theorems import THEOREMS
from .toolchain import Coq, CoqError

_CLOSED = "Closed under the global context"


@dataclass(frozen=True)
class Name:
    file: str
    name: str

    @property
    def qualified(self) -> str:
        return f"{module_name(self.file)}.{self.name}"


@dataclass(frozen=True)
class Goal:
    """A claim's statement and instance, each with the theorem that is said to prove it."""

    statement: Name
    theorem: Name
    instance: Name
    instance_theorem: Name
    negated: bool

    @property
    def files(self) -> list[str]:
        names = self.statement, self.theorem, self.instance, self.instance_theorem
        return list(dict.fromkeys(name.file for name in names))

    def terms(self) -> list[str]:
        """Terms that have a type only if the theorems prove these very statements."""
        stated = self.statement.qualified
        typed = [
            (f"forall _ : {stated}, False" if self.negated else stated, self.theorem),
            (self.instance.qualified, self.instance_theorem),
        ]
        return [f"(fun proof : {type} => proof) {proof.qualified}" for type, proof in typed]


def goal_of(id: str, build: Build) -> Goal:
    name, negated = id.replace("-", "_"), THEOREMS[id].witness is not None
    goal = Goal(
        _find(build, "spec/", name),
        _find(build, "theory/", f"{name}_fails" if negated else f"{name}_holds"),
        _find(build, "spec/", f"{name}_instance"),
        _find(build, "theory/", f"{name}_instance_holds"),
        negated,
    )
    for file in sorted(build.closure([goal.statement.file, goal.instance.file])):
        if not file.startswith("spec/"):
            raise CoqError(f"the statement {name} rests on {file}, which is outside spec/")
    return goal


def require_unchanged(id: str, goal: Goal, build: Build) -> None:
    """Raises unless the statement and its instance are those that the scope was written for."""
    files = sorted(build.closure([goal.statement.file, goal.instance.file]))
    found = fingerprint([goal.statement.name, goal.instance.name], map(build.text, files))
    if found != THEOREMS[id].fingerprint:
        raise CoqError(
            f"{goal.statement.name}, its instance or a definition that they use has changed, so "
            f"the recorded scope may be wrong. Read the statement again, and then give {id} its "
            f"scope and the fingerprint {found} in verify/certification/coq/theorems.py"
        )


def _find(build: Build, folder: str, name: str) -> Name:
    """The file that seems to declare a name. Coq later checks that it really does."""
    declared = re.compile(rf"(?m)^[A-Z]\w+ {name}(?![\w'])")
    files = [f for f in build.files if f.startswith(folder) and declared.search(build.text(f))]
    if len(files) != 1:
        raise CoqError(f"{name} must stand in one file of proofs/{folder}, not in {len(files)}")
    return Name(files[0], name)


@dataclass(frozen=True)
class Audit:
    """What Coq reports on some goals together. They pass if both lists are empty."""

    # Every axiom and admitted lemma, and whatever was accepted with the check of termination,
    # positivity or universes switched off.
    assumptions: list[str]
    unapplied: list[Goal]  # whose instance is proved without the theorem


def audit(coq: Coq, script: str, goals: Sequence[Goal]) -> Audit:
    """Raises unless each theorem has the type of its statement."""
    files = dict.fromkeys(file for goal in goals for file in goal.files)
    terms = ", ".join(term for goal in goals for term in goal.terms())
    # The instance of a false statement is its counterexample, which applies no theorem.
    proved = [goal for goal in goals if not goal.negated]
    queries = [f"Print Term {goal.instance_theorem.qualified}." for goal in proved]
    # MathComp's ssrbool lets a boolean stand as a statement. Our own files are required but not
    # imported, so none of their names or notations is in force.
    lines = ["From mathcomp Require Import ssrbool."]
    lines += [f"Require {module_name(file)}." for file in files]
    lines += [f"Definition audited := ({terms}).", "Set Printing Depth 1000000."]
    assumed, *proofs = coq.answers(script, lines, ["Print Assumptions audited.", *queries])
    unapplied = [
        goal
        for goal, proof in zip(proved, proofs, strict=True)
        if goal.theorem.name not in re.findall(r"[\w']+", proof)
    ]
    return Audit(_listed_assumptions(assumed.strip()), unapplied)


def _listed_assumptions(printed: str) -> list[str]:
    if printed == _CLOSED:
        return []
    entries = (" ".join(entry.split()) for entry in re.split(r"\n(?=[^\s:])", printed))
    listed = [entry.partition(" : ")[0] for entry in entries if entry and entry != "Axioms:"]
    return listed or ["an answer of Print Assumptions that was not understood"]
