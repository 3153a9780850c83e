"""The cases on which `prove` compares the decoders, and the claims about Euclid's decoder."""

from random import Random

import pytest

from affixcodes.spec.claims import CLAIMS
from affixcodes.spec.claims.claim import Level
from affixcodes.spec.components.grs import Grs
from affixcodes.verify.certification.coq import decoder_cases


@pytest.mark.parametrize("name", ["euclid", "mirror"])
def test_the_cases_hold_both_answers_and_refusals(name):
    cases = getattr(decoder_cases, name)(Random(0))
    refused = [answer is None for _, answers in cases for answer in answers]
    assert 0.2 < sum(refused) / len(refused) < 0.8


@pytest.mark.parametrize("id", ["grs-decoder", "bch-decoder"])
def test_a_decoder_that_finds_no_error_is_refuted(monkeypatch, id):
    monkeypatch.setattr(Grs, "_error_positions", lambda self, S, erased: [])
    claim = CLAIMS[id]
    failures = (claim.predicate(**case) for case in claim.scope(Level.QUICK).cases)
    assert next(filter(None, failures))["returned"] == "nothing"
