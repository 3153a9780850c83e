"""z3 gives no verdict on a code that its encoding or relaxation does not describe."""

from itertools import product

import pytest
from shell import run

from affixcodes.spec import TooLargeError, get_spec
from affixcodes.spec.constructions.syndrome import Syndrome
from affixcodes.verify import certify
from affixcodes.verify.engines.smt import relaxations
from affixcodes.verify.engines.smt.search import relaxed_cases
from affixcodes.verify.engines.smt.validation import validate_encoding
from affixcodes.verify.outcome import Budget

CODES = [
    "grs:n=16,t=1",
    "unary:n1=4,t=1",
    "syndrome:n1=7,t=1",
    "systematic:n1=8,t=1",
    "systematic:n1=100,t=1",
    "interleaved:h=2,k=31,t=1",
    "mirror:n=30,t=1",
    "mirror:n=64,t=2",
    "lanes:h=2,n=101,t=2",
]


def without_tail(self, x):
    return ((0,) * self.n2 + x + (0,) * self.n2,)


def test_a_subclass_that_drops_the_tail_is_not_certified():
    code = type("Tailless", (Syndrome,), {"codeword": without_tail})(get_spec(CODES[2]).params)
    assert certify(code, engine="enumerate").verdict == "refuted"
    assert certify(code, engine="z3").verdict == "undecided"


@pytest.mark.parametrize(("name", "t"), [*product([CODES[2], "syndrome:n1=60,t=1"], (1, 3))])
def test_an_edit_to_the_spec_gives_no_verdict(name, t, monkeypatch):
    monkeypatch.setattr(Syndrome.codeword, "__code__", without_tail.__code__)
    assert certify(name, t, engine="z3").verdict == "undecided"


def test_an_edit_to_the_spec_unconfirms_a_certificate(monkeypatch):
    run("certify", CODES[2], "--engine", "z3", "-o", "c.json")
    run("recheck", "c.json")
    monkeypatch.setattr(Syndrome.codeword, "__code__", without_tail.__code__)
    run("recheck", "c.json", status=3)


def held(code):
    validate_encoding(code, relaxed_cases(code, 2 * code.t, "size"), Budget(120))


@pytest.mark.parametrize("name", CODES)
def test_a_flipped_bit_in_some_codewords_is_noticed(name, monkeypatch):
    code = get_spec(name)
    held(code)
    true = code.codeword

    def codeword(x):
        first, *rest = true(x)
        return (*first[:-1], first[-1] ^ hash(x) >> 4 & 1), *rest

    code.codeword = codeword
    with pytest.raises(TooLargeError, match="does not describe"):
        held(code)


@pytest.mark.parametrize("name", CODES[2:])
def test_a_relaxation_with_a_check_that_the_code_lacks_is_noticed(name, monkeypatch):
    true = relaxations.check_sums
    monkeypatch.setattr(
        relaxations, "check_sums", lambda code: [true(code)[0][:-1], *true(code)[1:]]
    )
    with pytest.raises(TooLargeError, match="the relaxation"):
        held(get_spec(name))
