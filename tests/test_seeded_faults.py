"""Test the tester: each fault is edited into the real source, and a check must notice."""

import ast
import inspect
import textwrap
from contextlib import suppress
from functools import cache, reduce
from importlib import import_module

import pytest
from solver_checks import agrees_on_both_sides, models_are_the_codewords

from affixcodes.spec.claims import CLAIMS
from affixcodes.spec.claims.claim import Level, spec_of
from affixcodes.spec.constructions.grs import _binary_subcode
from affixcodes.verify.certification.claims import check_claim
from affixcodes.verify.guard.own import OwnCodec
from affixcodes.verify.guard.runner import guard
from affixcodes.verify.outcome import Budget


def claim_holds(id):
    return check_claim(CLAIMS[id], Level.QUICK, Budget(120)).verdict == CLAIMS[id].on_record


def guard_passes(name):
    return not any(check.finding for check in guard(name, OwnCodec(), 100, 0))


def z3_agrees(name):
    with suppress(AssertionError):  # the replay stops a wrong witness
        return agrees_on_both_sides(name, "z3")
    return False


# what is wrong: (function, its text, the faulty text, what the check is given)
SPEC = {
    "Theorem 6's index slip": (
        "constructions.unary:Unary.component_word",
        "[self.block - 1::self.block]",
        "[:self.params.n1]",
        "theorem-6-proof-repaired",
    ),
    "Theorem 7's index slip": (
        "constructions.syndrome:Syndrome.component_word",
        "[self.n2:self.n2 + self.n1]",
        "[:self.n1]",
        "theorem-7-proof-repaired",
    ),
    "Theorem 12's index slip": (
        "constructions.interleaved:data_positions",
        "(j - 1) * (h + 1) + 1",
        "j * (h + 1)",
        "theorem-12-proof-repaired",
    ),
    "Lemma 11 trusted for odd k": (
        "constructions.interleaved:read_data",
        "if k % 2:",
        "if False:",
        "theorem-12-proof-repaired",
    ),
    "a dropped parity check": (
        "constructions.grs:BinarySubcode._syndrome",
        "prefix_weights(c))",
        "prefix_weights(c))[:1]",
        "lemma-5",
    ),
    "grs without its weight condition": (
        "constructions.grs:BinarySubcode._members",
        " if is_ordered(head + tail)",
        "",
        "lemma-5-proof",
    ),
    "unary without heavy blocks": (
        "constructions.unary:Unary.blocks",
        "self.p + c_j",
        "c_j",
        "construction-iii-2-order",
    ),
    "systematic without its zeros": (
        "constructions.systematic:Systematic.codeword",
        "(0,) * self.zeros",
        "(1,) * self.zeros",
        "construction-iii-4-order",
    ),
    "a tail that is not reversed": (
        "constructions.syndrome:Syndrome.codeword",
        "p[::-1]",
        "p",
        "theorem-7-proof-repaired",
    ),
    "a GRS radius one too small": (
        "components.grs:Grs.decode",
        "> self.checks",
        ">= self.checks",
        "lemma-5-proof",
    ),
    "spec reads erasures as zeros": (
        "contract:ranked_masses",
        "else None",
        "else 0",
        "remark-iii-1",
    ),
    "short strings with ones first": (
        "constructions.interleaved:short_strings",
        "(0,) * (h - ones) + (1,) * ones",
        "(1,) * ones + (0,) * (h - ones)",
        "example-iii-1",
    ),
    "mirror's walk ends too low": (
        "constructions.mirror:MirrorParams.make_source",
        "2 * r + 1",
        "2 * r - 1",
        "mirror-order",
    ),
    "mirror believes size n": (
        "constructions.mirror:vote_weight",
        "range(n // 2 + 1)",
        "range(1)",
        "mirror-decoder",
    ),
    "lanes too close together": (
        "constructions.lanes:LanesCode.half_string",
        "s * self.params.gap",
        "s * (self.params.gap - 1)",
        "lanes-order",
    ),
}
IMPL = {
    "no final distance check": (
        "codec:Codec._attempt",
        "valid & (2 * distances - erasures <= 2 * self.t)",
        "valid",
        "grs:n=5,t=1,p=5",
    ),
    "a budget one too small": (
        "codec:Codec._attempt",
        "<= 2 * self.t",
        "< 2 * self.t",
        "mirror:n=8,t=1",
    ),
    "a budget one too large": (
        "codec:Codec._attempt",
        "<= 2 * self.t",
        "<= 2 * self.t + 1",
        "systematic:n1=40,t=2",
    ),
    "erasures read as zeros": (
        "readouts:_residues",
        "mass if mass < p",
        "max(mass, 0) if mass < p",
        "grs:n=12,t=1",
    ),
    "no check of the order": (
        "components.ballots:Ballots.check",
        "_check_walks(",
        "(",
        "mirror:n=6,t=1",
    ),
    "a locator radius one too small": (
        "components.errata:_find_locators",
        "2 * length <= count",
        "2 * length < count",
        "systematic:n1=300,t=3",
    ),
    "no second trial": ("codec:Codec._decode", "range(1, self._trials)", "()", "mirror:n=14,t=2"),
    "every codeword has a message": (
        "codec:Codec._decode",
        "found & ~carries",
        "found & ~found",
        "ordered:n=500",
    ),
    "the wrong reason": (
        "codec:Codec._decode",
        "erasures > 2 * self.t",
        "erasures >= 2 * self.t + 2",
        "mirror:n=5,t=1",
    ),
    "sizes off by one": ("codec:DecodedBatch.__getitem__", " + 1", "", "unary:n1=9,t=2"),
    "w read one size early": (
        "codecs.syndrome:SyndromeCodec._reconstruct",
        "self._n2 + 1, self.n - self._n2 + 1",
        "self._n2, self.n - self._n2",
        "syndrome:n1=200,t=2",
    ),
    "one fill of erased bits": (
        "components.concatenated:Concatenated.decode",
        "in (0, 1)",
        "in (0,)",
        "systematic:n1=4,t=1,component=concatenated",
    ),
    "lanes skips its headers": (
        "codecs.lanes:LanesCodec._reconstruct",
        "read - self._ones",
        "read",
        "lanes:h=2,n=100,t=1,g=2",
    ),
}
ENCODINGS = {
    "an encoding with no models": (
        "encodings:_ordered_string",
        "return c",
        "f.require(FALSE); return c",
        "ordered:n=6",
    ),
    "the weight condition left out": (
        "encodings:_ordered_string",
        "f.require(f.less_equal(front, back))",
        "pass",
        "grs:n=12,t=1",
    ),
    "a strict weight condition": (
        "encodings:_ordered_string",
        "f.less_equal(front, back)",
        "f.negation(f.less_equal(back, front))",
        "systematic:n1=4,t=1",
    ),
    "a parity check dropped": (
        "encodings:_syndrome",
        "range(2 * params.t)",
        "range(2 * params.t - 1)",
        "unary:n1=3,t=1",
    ),
    "bit-vectors that wrap": (
        "formula:Formula.__init__",
        "largest.bit_length()",
        "largest.bit_length() - 1",
        "grs:n=12,t=1",
    ),
    "a lane one step too wide": (
        "encodings:_lane",
        "(length + g) // 2",
        "(length + g + 1) // 2",
        "lanes:h=1,n=9",
    ),
}
QUERIES = {
    "a counter one too tight": (
        "formula:Formula.at_most",
        "reached[-1]",
        "reached[-2]",
        "mirror:n=9,t=1",
    ),
    "equal words allowed": (
        "exact:ExactQuery.__init__",
        "f.require(f.any_of(self._differs.values()))",
        "pass",
        "grs:n=12,t=1",
    ),
    "an unsound relaxation": (
        "relaxations:_ordered_pair",
        "f.at_most(bad, limit)",
        "f.at_most(bad, limit // 2)",
        "mirror:n=9,t=1",
    ),
}

FAULTS = {
    title: (f"affixcodes.{package}.{place}", old, new, check, argument)
    for package, check, faults in [
        ("spec", claim_holds, SPEC),
        ("impl", guard_passes, IMPL),
        ("verify.engines.smt", models_are_the_codewords, ENCODINGS),
        ("verify.engines.smt", z3_agrees, QUERIES),
    ]
    for title, (place, old, new, argument) in faults.items()
}


def seed(monkeypatch, place, old, new):
    """`old` is matched against the source as `ast.unparse` prints it, so layout does not matter."""
    module_name, path = place.split(":")
    module = import_module(module_name)
    target = reduce(getattr, path.split("."), module)
    function = getattr(target, "py_func", getattr(target, "func", target))
    definition = ast.parse(textwrap.dedent(inspect.getsource(function)))
    source, namespace = ast.unparse(definition), {}
    assert source.count(old) == 1, source
    exec(source.replace(old, new), vars(module), namespace)
    faulty = namespace[function.__name__]
    if hasattr(target, "py_func"):
        monkeypatch.setattr(module, path, faulty)
    else:  # swapping the code reaches every module that has imported the function
        monkeypatch.setattr(function, "__code__", getattr(faulty, "func", faulty).__code__)


@cache
def passes_without_a_fault(check, argument):
    return check(argument)


@pytest.mark.parametrize("title", FAULTS)
def test_the_fault_is_caught(title, monkeypatch, request):
    place, old, new, check, argument = FAULTS[title]
    assert passes_without_a_fault(check, argument)
    for cached in (spec_of, _binary_subcode):
        cached.cache_clear()
        request.addfinalizer(cached.cache_clear)
    seed(monkeypatch, place, old, new)
    assert not check(argument)
