from dataclasses import replace

import pytest

from affixcodes.spec.claims import CLAIMS
from affixcodes.spec.claims.claim import Cases, Codes, Level
from affixcodes.verify.certification.claims import check_claim
from affixcodes.verify.certification.obligations.obligation import Obligation, Proof, Statement
from affixcodes.verify.certification.obligations.prover import PROOFS
from affixcodes.verify.outcome import Budget


def check(claim, seconds=120):
    return check_claim(claim, Level.QUICK, Budget(seconds))


@pytest.mark.parametrize("id", CLAIMS)
def test_each_claim_gets_the_verdict_on_record(id):
    outcome = check(CLAIMS[id])
    assert outcome.verdict == CLAIMS[id].on_record, outcome.note
    assert (outcome.witness is not None) == (outcome.verdict == "refuted")


def test_proofs_rest_only_on_claims_that_hold_and_have_a_false_neighbour():
    assert {id for id, claim in CLAIMS.items() if claim.on_record == "proved"} == {*PROOFS}
    for id, proof in PROOFS.items():
        assert all(" " in a or CLAIMS[a].on_record == "proved" for a in proof.assumptions)
        assert any("false neighbour" in query.name for query in check(CLAIMS[id]).queries)


@pytest.mark.parametrize("id", ["lemma-1", "lemma-5", "proposition-2"])
def test_no_time_means_undecided(id):
    assert check(CLAIMS[id], 0).verdict == "undecided"


def test_an_empty_scope_certifies_nothing():
    assert (
        check(replace(CLAIMS["lemma-1"], scope=lambda level: Cases("", []))).verdict == "undecided"
    )


def test_a_code_that_z3_cannot_take_leaves_the_claim_undecided():
    scope = Codes(("grs:n=8,t=1",), ("mirror:n=9999,t=1",))
    assert check(replace(CLAIMS["lemma-5"], scope=lambda level: scope)).verdict == "undecided"


@pytest.mark.parametrize(
    ("state", "note"),
    [
        (lambda v: Statement([v.x >= 0], v.x <= 2), "answers sat"),  # true of the small cases only
        (lambda v: Statement([v.x >= 1], v.x >= 1), "fact 1 of 'it' is false of the spec"),
        (lambda v: Statement([], v.x >= 1), "goal of 'it' is false"),
        (lambda v: Statement([], v.x == 7, [v.x == 7]), "no case of the spec"),
        (lambda v: Statement([v.x >= 0], v.x >= 0, (), v.x >= -1), "never breaks the neighbour"),
    ],
)
def test_a_flawed_proof_proves_nothing(monkeypatch, state, note):
    obligation = Obligation("it", state, lambda: [{"x": x} for x in range(3)])
    monkeypatch.setitem(PROOFS, "proposition-2", Proof("all", [obligation]))
    outcome = check(CLAIMS["proposition-2"])
    assert outcome.verdict == "undecided" and note in outcome.note
