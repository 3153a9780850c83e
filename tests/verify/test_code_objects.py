"""Verdicts are about the very code object given, however it was changed."""

from dataclasses import replace

import numpy as np
import pytest

from affixcodes.spec import InputError, get_spec
from affixcodes.spec.components.bch import Bch
from affixcodes.spec.components.fields import with_roots
from affixcodes.spec.constructions.grs import BinarySubcode
from affixcodes.spec.constructions.mirror import Mirror
from affixcodes.spec.constructions.syndrome import Syndrome
from affixcodes.spec.constructions.systematic import Systematic
from affixcodes.verify import certify
from affixcodes.verify.engines.codewords import listing
from affixcodes.verify.engines.codewords.listing import list_words
from affixcodes.verify.engines.codewords.sampling import real_codewords
from affixcodes.verify.engines.validation.overrides import overridden_part
from affixcodes.verify.outcome import Budget
from affixcodes.verify.targets import as_word

ENGINES = [None, "enumerate", "algebraic", "z3"]
BATCHED = [
    "ordered:n=12",
    "unary:n1=6,t=1,omega=3/1/4/2/6/5",
    "syndrome:n1=11,t=2",
    "systematic:n1=11,t=6",
    "systematic:n1=11,t=1,component=concatenated",
    "interleaved:h=2,k=5",
    "interleaved:h=2,k=25,t=1",
    "mirror:n=15,t=1",
    "mirror:n=20,t=2",
    "lanes:h=1,n=35,t=1",
    "lanes:h=2,n=17",
]


@pytest.mark.parametrize("name", BATCHED)
def test_batches_list_exactly_the_spec_s_codewords(name):
    code = get_spec(name)
    words = listing._in_batches(code, Budget(60))
    assert not overridden_part(code) and sorted(map(as_word, words)) == sorted(code.codewords())


def tailless(self, x):
    return ((0,) * self.n2 + x + (0,) * self.n2,)


def odd_one_out(self, x):
    """One word takes the checks of its neighbour, which is then two sizes away."""
    odd = (0, 1) + (0,) * (len(x) - 4) + (1, 1)
    checks = self.component.encode((0, 0, 1, *x[3:]) if x == odd else x)[len(x) :]
    return ((0,) * self.zeros + x + checks,)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("n1", [12, 60])
@pytest.mark.parametrize("how", ["subclass", "instance", "patched class"])
@pytest.mark.parametrize(("family", "codeword"), [(Syndrome, tailless), (Systematic, odd_one_out)])
def test_a_changed_construction_is_never_certified(family, codeword, how, n1, engine, monkeypatch):
    code = get_spec(f"{family.__name__.lower()}:n1={n1},t=1")
    if how == "subclass":
        code = type("Changed", (family,), {"codeword": codeword})(code.params)
    elif how == "instance":
        code.codeword = codeword.__get__(code)
    else:
        monkeypatch.setattr(family, "codeword", codeword)
    listed = n1 == 12 and engine != "z3"
    assert certify(code, engine=engine).verdict == ("refuted" if listed else "undecided")


@pytest.mark.parametrize("engine", ENGINES)
def test_an_edit_to_the_spec_on_one_word_of_a_small_code(engine, monkeypatch):
    monkeypatch.setattr(Systematic.codeword, "__code__", odd_one_out.__code__)
    assert certify("systematic:n1=12,t=1", engine=engine).verdict != "certified"


def test_an_edit_to_the_spec_is_listed_as_it_stands(monkeypatch):
    monkeypatch.setattr(Syndrome.codeword, "__code__", tailless.__code__)
    code = get_spec("syndrome:n1=12,t=1")
    assert sorted(map(as_word, list_words(code, Budget(60)))) == sorted(code.codewords())
    assert certify("syndrome:n1=512,n2=511,t=11").verdict == "undecided"


@pytest.mark.parametrize("name", ["mirror:n=255,t=4", "mirror:n=9000,t=60", "lanes:h=2,n=512,t=3"])
def test_an_edit_to_a_component_gives_no_verdict(name, monkeypatch):
    """The generator loses a root, so the encoder and its check matrix agree, and both are weak."""

    def weaker(self):
        bch = self.params
        fewer = replace(bch, distance=bch.distance - 2).roots
        return [0] * (bch.checks - len(fewer)) + with_roots(self.F, map(self.F.alpha, fewer))

    monkeypatch.setattr(Bch._generator, "func", weaker)
    assert certify(name, engine="algebraic").verdict == "undecided"


@pytest.mark.parametrize("engine", ["algebraic", "z3"])
@pytest.mark.parametrize("name", ["grs:n=32,t=2", "grs:n=100,t=1"])
def test_a_membership_test_that_skips_a_check_gives_no_verdict(name, engine, monkeypatch):
    def lenient(self, c):
        return self._grs.syndrome(prefix_weights(c))[:-1]  # noqa: F821

    monkeypatch.setattr(BinarySubcode._syndrome, "__code__", lenient.__code__)
    assert "breaks a check" in certify(name, engine=engine).note


def test_a_weaker_component_in_one_object():
    code = get_spec("mirror:n=255,t=4")
    code.bch = Bch(replace(code.params.component, first_root=1 - code.params.component.first_root))
    assert "`bch`" in certify(code).note


@pytest.mark.parametrize("engine", ["algebraic", "z3"])
def test_a_subclass_with_the_same_words_is_certified(engine):
    same = type("Same", (Mirror,), {"reconstruct": lambda self, Y: None})
    wrapped = type("Wrapped", (Mirror,), {"codeword": lambda self, x: Mirror.codeword(self, x)})
    for code in (
        same(get_spec("mirror:n=40,t=1").params),
        wrapped(get_spec("mirror:n=12,t=1").params),
    ):
        assert certify(code, engine=engine).method.startswith(engine)


def test_two_messages_with_one_word_are_no_code():
    code = get_spec("ordered:n=4")
    code.codeword = lambda x: ((0, *x[1:]),)
    with pytest.raises(InputError, match="two members of its source"):
        certify(code)


@pytest.mark.parametrize("name", ["grs:n=32,t=2", "grs:n=200,t=1"])
def test_codewords_are_found_without_an_encoder(name):
    code = get_spec(name)
    words = real_codewords(code, Budget(60))
    assert len(np.unique(words, axis=0)) >= 16 and all(as_word(word) in code for word in words)
