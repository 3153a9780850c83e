"""Writes a checked theorem into a folder, with all that a referee needs to build it."""

import os
from collections.abc import Mapping
from pathlib import Path

from ....spec.errors import InputError
from ..coq.toolchain import INSTALL, ROOT

_NAMES = (
    "Statement.v",
    "Proof.v",
    "Words.v",
    "spec",
    "theory",
    "Makefile",
    "_CoqProject",
    "README.md",
)
_README = f"""\
# A verdict of affixcodes, as a theorem in Coq

`Statement.v` defines the proposition `verdict`, and `Proof.v` proves it as `verdict_holds`.

1. Read `Statement.v`, and the definitions that it uses from `spec/`. Start with `corrects` in
   `spec/model.v`. If there is a file `Words.v`, it holds the codewords.
2. Install Coq and MathComp. On Debian or Ubuntu: `{INSTALL}`.
3. Run `make`, or `make COQC="rocq compile"` from version 9 on. The last line that it prints must
   be `Closed under the global context`, which means that the proof uses no axiom.

Coq checks `Proof.v` and `theory/`, so you need not read them.
"""


def require_free_folder(folder: Path) -> None:
    """Called before Coq runs, so that a long check is not wasted. Nothing is ever overwritten."""
    existing = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not existing.is_dir() or not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(
            f"cannot export to {folder}: {existing} is not a folder that can be written"
        )
    if taken := [name for name in _NAMES if os.path.lexists(folder / name)]:
        raise InputError(f"cannot export to {folder}: it already holds {taken[0]}")


def export(folder: Path, sources: Mapping[str, str]) -> None:
    """The sources are given in the order in which they are compiled."""
    commands = "".join(f"\t$(COQC) -w -all -Q . {ROOT} {name}\n" for name in sources)
    files = {
        **sources,
        "Makefile": f"COQC ?= coqc\n\n.PHONY: all\nall:\n{commands}",
        "_CoqProject": "\n".join([f"-Q . {ROOT}", "-arg -w -arg -all", "", *sources, ""]),
        "README.md": _README,
    }
    try:
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(f"cannot export to {folder}: {error.strerror}") from None
