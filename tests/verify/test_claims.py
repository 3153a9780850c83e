import re
from dataclasses import replace

import cvc5
import pytest

from affixcodes.spec.claims import CLAIMS
from affixcodes.spec.claims.claim import Cases, Codes, Level
from affixcodes.verify.certification.claims import check_claim
from affixcodes.verify.certification.obligations.obligation import Obligation, Proof, Statement
from affixcodes.verify.certification.obligations.prover import PROOFS, queries_of
from affixcodes.verify.outcome import Budget


def check(claim, seconds=120):
    return check_claim(claim, Level.QUICK, Budget(seconds))


SLOW = ("lemma-5-proof", "theorem-7-proof-repaired", "theorem-9-proof", "theorem-13-proof-repaired")


@pytest.mark.parametrize(
    "id", [pytest.param(id, marks=[pytest.mark.slow] * (id in SLOW)) for id in CLAIMS]
)
def test_each_claim_gets_the_verdict_on_record(id):
    outcome = check(CLAIMS[id])
    assert outcome.verdict == CLAIMS[id].on_record, outcome.note
    assert (outcome.witness is not None) == (outcome.verdict == "refuted")


def test_proofs_rest_only_on_claims_that_hold_and_have_a_false_neighbour():
    assert {id for id, claim in CLAIMS.items() if claim.on_record == "proved"} == {*PROOFS}
    for proof in PROOFS.values():
        for assumption in proof.assumptions:
            cited = re.findall(r"[ (]([a-z]+(?:-[a-z0-9]+)+)(?=\)| or )", f"({assumption})")
            assert " " in assumption or cited
            assert all(CLAIMS[other].on_record in ("proved", "certified") for other in cited)
        assert any("false neighbour" in query.name for query in queries_of(proof))


@pytest.mark.parametrize(
    ("id", "fact"),
    [
        ("theorem-12-reduction", "theorem-12-positions-repaired"),
        ("theorem-13-reduction", "theorem-12-positions-repaired"),
        ("mirror-reduction", "mirror-order"),
        ("lemma-5-reduction", "lemma-5-key-step"),
        ("proposition-8", "proposition-2"),
    ],
)
def test_a_proof_lists_what_it_rests_on(id, fact):
    assert fact in " ".join(PROOFS[id].assumptions)


def parse_strictly(smtlib):
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("strict-parsing", "true")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, smtlib, "query")
    output = ""
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(solver, parser.getSymbolManager())
    return output.strip()


def test_proof_queries_stay_within_their_logic():
    queries = {query for proof in PROOFS.values() for query in queries_of(proof)}
    for query in queries:
        assert parse_strictly(query.smtlib) == query.answer, query.name
        assert not re.search(r"\((\*|mod|div|abs) ", query.smtlib)
    with pytest.raises(RuntimeError, match="mod"):
        parse_strictly("(set-logic QF_UFLIA)(declare-fun x () Int)(assert (= (mod x 2) 0))")


def test_a_stand_in_says_so():
    for id in ("lemma-1", "remark-iii-5-redundancy"):
        outcome = check(CLAIMS[id])
        assert "stand-in" in CLAIMS[id].statement and "stand-in" in outcome.scope
        assert "no finite check decides" in outcome.note


def test_a_claim_of_2t_errors_is_checked_at_2t():
    """This code has distance 4: it corrects its own t = 1, and no more."""
    scope = Codes(("mirror:n=9,t=1",), (), factor=2)
    outcome = check(replace(CLAIMS["theorem-9-bch"], scope=lambda level: scope))
    assert outcome.verdict == "refuted" and outcome.witness["distance"] == 4
    assert CLAIMS["theorem-9-bch"].scope(Level.QUICK).factor == 2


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
