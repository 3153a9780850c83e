"""`prove` with Coq: the proofs pass, and faults planted in a copy of the package do not."""

import json
import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest
from shell import run_json, start
from small_codes import ROOT

from affixcodes.verify.certification.coq.cache import default_folder
from affixcodes.verify.certification.coq.theorems import THEOREMS

pytestmark = pytest.mark.coq


@dataclass(frozen=True)
class Installed:
    """A copy of the package, laid out as a wheel is, with a cache and a scratch folder."""

    root: Path

    @property
    def package(self):
        return self.root / "affixcodes"

    @property
    def cache(self):
        return self.root / "cache/affixcodes/coq"

    def edit(self, file, old, new):
        path = self.package / file
        assert path.read_text().count(old) == 1
        path.write_text(path.read_text().replace(old, new))

    def admit(self, file, name):
        text = (self.package / file).read_text()
        proof = re.search(rf"(?ms)^(\w+ {name} .*?)^Proof\..*?Qed\.", text)
        self.edit(file, proof[0], f"{proof[1]}Admitted.")

    def run(self, *args, status):
        folders = {"PYTHONPATH": "", "XDG_CACHE_HOME": "cache", "TMPDIR": "scratch"}
        settings = os.environ | {key: str(self.root / path) for key, path in folders.items()}
        process = start("prove", *args, env=settings)
        printed, complaints = process.communicate()
        assert process.returncode == status, complaints
        assert not list((self.root / "scratch").iterdir())
        return printed

    def prove(self, *args, status):
        report = json.loads(self.run(*args, "--json", "--seed", 1, status=status))
        return {claim["id"]: claim for claim in report["claims"]}


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """One build for all tests. It starts from the user's cache, which it does not change."""
    installed = Installed(tmp_path_factory.mktemp("built"))
    for folder in ("cli", "definitions", "impl", "proofs", "spec", "verify"):
        kernels = shutil.ignore_patterns("*.nb?")
        shutil.copytree(ROOT / folder, installed.package / folder, ignore=kernels)
    if (cache := default_folder()) and cache.is_dir():
        shutil.copytree(cache, installed.cache)
    (installed.root / "scratch").mkdir()
    # The cases at real sizes take Coq most of a run, and the planted faults must show without them.
    comparison = "verify/certification/coq/comparison.py"
    installed.edit(comparison, "chain(short(rng), long(rng))", "short(rng)")
    installed.prove("ordered-count", status=0)
    return installed


@pytest.fixture
def installed(built, tmp_path):
    return Installed(shutil.copytree(built.root, tmp_path / "copy"))


def test_every_theorem_is_accepted():
    """`make proofs` runs this first and alone, so that it fills the cache for the others."""
    claims = {claim["id"]: claim for claim in run_json("prove", "--seed", 1)["claims"]}
    verdicts = {id: claim["verdict"] for id, claim in claims.items()}
    assert verdicts == dict.fromkeys(THEOREMS, "proved") | {"lemma-11": "refuted"}
    assert all(c["scope"] and c["compared"] and not c["assumptions"] for c in claims.values())
    assert claims["lemma-11"]["witness"]["chain"] == [0, 1, 0, 0]
    assert not list((ROOT / "proofs").rglob("*.vo"))


def test_a_named_claim_is_shown_whole(installed):
    printed = installed.run("lemma-11", status=0)
    for line in ("verdict +refuted", "verdict +proved", "theorem +lemma_11_fails", "Still trusted"):
        assert re.search(line, printed)


def test_an_admitted_lemma_spoils_just_the_theorems_that_use_it(installed):
    installed.admit("proofs/theory/interleaved.v", "same_middle_bit")
    claims = installed.prove("theorem-12", "lemma-10", status=3)
    assert claims["lemma-10"]["verdict"] == "proved"
    assert claims["theorem-12"]["verdict"] == "undecided"
    assert [name.split(".")[-1] for name in claims["theorem-12"]["assumptions"]] == [
        "same_middle_bit"
    ]


def test_an_admitted_instance_is_caught(installed):
    installed.admit("proofs/theory/interleaved.v", "lemma_10_instance_holds")
    assert "lemma_10_instance_holds" in installed.prove("lemma-10", status=3)["lemma-10"]["note"]


FROM_FALSE = "Theorem ordered_count_holds : ordered_count. Proof. destruct cheat. Qed."
CHEATS = {
    "axiom": (f"Axiom cheat : False.\n{FROM_FALSE}", "assumptions: .*cheat"),
    "termination": (
        "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Set Guard Checking.\n"
        f"Definition cheat := loop 0.\n{FROM_FALSE}",
        "loop is assumed to be guarded",
    ),
    "positivity": (
        "Unset Positivity Checking. Inductive liar := Liar : (liar -> False) -> liar.\n"
        "Set Positivity Checking. Definition no l := match l with Liar f => f l end.\n"
        f"Definition cheat := no (Liar no).\n{FROM_FALSE}",
        "liar is assumed to be positive",
    ),
    "universes": (
        "Require Coq.Logic.Hurkens. Unset Universe Checking.\n"
        "Definition cheat : False := Hurkens.TypeNeqSmallType.paradox _ eq_refl.\n"
        f"Set Universe Checking.\n{FROM_FALSE}",
        "cheat relies on an unsafe",
    ),
    "another statement": (
        "Definition ordered_count := True.\n"
        "Theorem ordered_count_holds : ordered_count. Proof. exact I. Qed.",
        "expected to have type",
    ),
    "a hypothesis": (
        f"Section Hidden. Hypothesis cheat : False.\n{FROM_FALSE}\nEnd Hidden.",
        "expected to have type",
    ),
    "only a comment": (f"(*\n{FROM_FALSE}\n*)", "ordered_count_holds was not found"),
    "no proof": (FROM_FALSE, "theory/ordered.v.*cheat was not found"),
}


@pytest.mark.parametrize("cheat", CHEATS)
def test_a_cheat_is_caught_though_the_honest_proof_is_cached(installed, cheat):
    text, reason = CHEATS[cheat]
    source = installed.package / "proofs/theory/ordered.v"
    # The file must hold the instance too. The reason shows that the cheat itself was seen.
    instance = "Theorem ordered_count_instance_holds : ordered_count_instance. Admitted."
    source.write_text(f"From Affixcodes Require Import spec.model.\n{instance}\n{text}\n")
    honest = (installed.cache / "Affixcodes.theory.ordered").read_bytes()
    source.with_suffix(".vo").write_bytes(honest[32:])
    (claim,) = installed.prove("ordered-count", status=3).values()
    assert claim["verdict"] == "undecided" and re.search(reason, claim["note"])


@pytest.mark.parametrize(
    ("hypothesis", "reason"),
    [
        ("t <= 1", "prefix_sums.v.*Error"),
        ("p < 2", "prefix_sums.v.*Error"),
        ("t <= 9", "^lemma_5,"),
    ],
)
def test_a_weakened_theorem_loses_its_verdict_and_scope(installed, hypothesis, reason):
    """The instance, at t = 2, cannot meet the first two. Only the fingerprint sees the third."""
    conclusion = "corrects (single (in_grs n t p alpha omega)) t."
    installed.edit("proofs/spec/single.v", conclusion, f"{hypothesis} -> {conclusion}")
    opening = "Theorem lemma_5_holds : lemma_5.\nProof.\n"
    ignoring = "move=> n t p alpha omega + _; move: n t p alpha omega.\n"
    installed.edit("proofs/theory/prefix_sums.v", opening, opening + ignoring)
    claim = installed.prove("lemma-5", status=3)["lemma-5"]
    assert (claim["verdict"], claim["scope"]) == ("undecided", "")
    assert re.search(reason, claim["note"]) and "scope may be wrong" in claim["note"]


def test_an_instance_must_apply_its_theorem(installed):
    applied = "by split; first apply: mirror_reduction_holds."
    installed.edit("proofs/theory/mirror.v", applied, f"(* {applied} *) by [].")
    claim = installed.prove("mirror-reduction", status=3)["mirror-reduction"]
    assert "does not apply mirror_reduction_holds" in claim["note"]


def test_a_statement_may_not_rest_on_a_proof_file(installed):
    last = "Definition lanes_order_instance"
    installed.edit("proofs/spec/lanes.v", last, f"Require Affixcodes.theory.model.\n{last}")
    assert "outside spec/" in installed.prove("lanes-order", status=3)["lanes-order"]["note"]


def test_a_damaged_cache_is_built_again(installed):
    entries = [installed.cache / f"Affixcodes.theory.{name}" for name in ("model", "ordered")]
    whole = [entry.read_bytes() for entry in entries]
    entries[0].write_bytes(whole[0][:1000])
    entries[1].write_bytes(whole[0])
    installed.prove("ordered-count", status=0)
    assert [entry.read_bytes() for entry in entries] == whole


def test_a_proof_that_never_ends_is_undecided(installed):
    with (installed.package / "proofs/theory/ordered.v").open("a") as source:
        source.write("Goal True. do 1000000000 do 1000000000 idtac.\n")
    (claim,) = installed.prove("ordered-count", "--timeout", 4, status=3).values()
    assert claim["note"] == "no answer within 4 s"


FAULTS = [
    ("proposition-2", "proofs/spec/model.v", "size Y_j != 2 * h", "size Y_j < 2 * h"),
    ("section-ii-grs", "proofs/spec/components.v", "roots m 1 d 1) k.", "roots m 1 d 0) k."),
    ("theorem-6", "proofs/spec/single.v", "[seq p + a |", "[seq p - 1 + a |"),
    ("mirror-order", "proofs/spec/mirror.v", "checks B0 < checks B1", "checks B0 <= checks B1"),
    ("lemma-10", "proofs/spec/interleaved.v", "above && ~~ below", "below && ~~ above"),
    ("lanes-order", "proofs/spec/lanes.v", "nseq (n %% 2) false", "nseq (n %% 2) true"),
    ("proposition-2", "spec/model.py", "all(a <= b for", "all(a < b for"),
    ("proposition-2", "spec/contract.py", "len(Y_j) != 2 * h for", "len(Y_j) < 2 * h for"),
    (
        "section-ii-grs",
        "spec/components/bch.py",
        "first_root: int = 1\n\n",
        "first_root: int = 0\n\n",
    ),
    ("theorem-7", "spec/constructions/syndrome.py", "w + p[::-1]", "w + p"),
    (
        "mirror-order",
        "spec/constructions/mirror.py",
        "first_root in (1, 0)",
        "first_root in (0, 1)",
    ),
    ("lemma-10", "spec/constructions/interleaved.py", "below < above", "below > above"),
    (
        "lanes-order",
        "spec/components/strips.py",
        "heights(item))) <= self.g",
        "heights(item))) <= self.g + 1",
    ),
    ("grs-decoder", "spec/components/grs.py", "erased) > self.checks", "erased) >= self.checks"),
]


@pytest.mark.parametrize(("id", "file", "old", "new"), FAULTS, ids=[fault[1] for fault in FAULTS])
def test_a_change_to_one_side_is_caught_by_the_comparison(installed, id, file, old, new):
    installed.edit(file, old, new)
    claim = installed.prove(id, status=3)[id]
    assert claim["verdict"] == "undecided" and "Coq and the Python spec differ" in claim["note"]
