"""Has Coq accept each theorem at the type of its published statement, resting on nothing."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from .build import Build, module_name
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
            (f"(Coq.Init.Logic.not {stated})" if self.negated else stated, self.theorem),
            (self.instance.qualified, self.instance_theorem),
        ]
        return [f"@Coq.Init.Datatypes.id {type} {proof.qualified}" for type, proof in typed]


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


def _find(build: Build, folder: str, name: str) -> Name:
    """The text only says where to look. Coq decides what the name means."""
    declared = re.compile(rf"(?m)^[A-Z]\w+ {name}(?![\w'])")
    files = [f for f in build.files if f.startswith(folder) and declared.search(build.text(f))]
    if len(files) != 1:
        raise CoqError(f"{name} must stand in one file of proofs/{folder}, not in {len(files)}")
    return Name(files[0], name)


def assumptions(coq: Coq, script: str, goals: Sequence[Goal]) -> list[str]:
    """What `Print Assumptions` lists for these goals together.

    That is every axiom and admitted lemma, and whatever was accepted with the check of
    termination, positivity or universes switched off.
    """
    files = dict.fromkeys(file for goal in goals for file in goal.files)
    terms = ", ".join(term for goal in goals for term in goal.terms())
    lines = [f"Require {module_name(file)}." for file in files]
    lines += [f"Definition audited := ({terms}).", "Print Assumptions audited."]
    printed = coq.script(script, lines).strip()
    if printed == _CLOSED:
        return []
    entries = (" ".join(entry.split()) for entry in re.split(r"\n(?=[^\s:])", printed))
    listed = [entry.partition(" : ")[0] for entry in entries if entry and entry != "Axioms:"]
    return listed or ["an answer of Print Assumptions that was not understood"]
