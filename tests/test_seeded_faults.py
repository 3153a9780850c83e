"""Test the tester: each fault is edited into the real source, and a check must notice."""

import ast
import inspect
import json
import textwrap
from contextlib import suppress
from functools import cache, reduce
from importlib import import_module

import pytest
from solver_checks import agrees_on_both_sides, models_are_the_codewords

from affixcodes.definitions import register
from affixcodes.spec.claims import CLAIMS
from affixcodes.spec.claims.claim import Level
from affixcodes.spec.constructions.grs import _binary_subcode
from affixcodes.verify.certification.claims import check_claim
from affixcodes.verify.guard import jobs, runner
from affixcodes.verify.guard.codecs.builtin import BuiltinCodec
from affixcodes.verify.guard.defaults import default_runs
from affixcodes.verify.guard.findings.saved import questions_of
from affixcodes.verify.outcome import Budget


def claim_holds(id):
    return check_claim(CLAIMS[id], Level.QUICK, Budget(120)).verdict == CLAIMS[id].on_record


def finding_of(subject):
    """Of one of the runs that `guard` makes without arguments."""
    (run,) = (run for run in default_runs("quick", 100, 0, builtin=True) if run.subject == subject)
    return jobs.checks_of(run, BuiltinCodec())[-1].finding


def guard_passes(subject):
    return not finding_of(subject)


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
        "i >= h - ones",
        "i < ones",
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
        "mirror:n=6,t=1",
    ),
    "a budget one too large": (
        "codec:Codec._attempt",
        "<= 2 * self.t",
        "<= 2 * self.t + 1",
        "systematic:n1=120,t=3",
    ),
    "erasures read as zeros": (
        "readouts:_residues",
        "mass if mass < p",
        "max(mass, 0) if mass < p",
        "grs:n=14,t=1",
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
        "systematic:n1=120,t=3",
    ),
    "no second trial": ("codec:Codec._decode", "range(1, self._trials)", "()", "mirror:n=14,t=2"),
    "every codeword has a message": (
        "codec:Codec._store",
        "(status == _OK) & ~carries",
        "carries & ~carries",
        "ordered:n=200",
    ),
    "the wrong reason": (
        "codec:Codec._decode",
        "erasures > 2 * self.t",
        "erasures >= 2 * self.t + 2",
        "mirror:n=5,t=1",
    ),
    "sizes off by one": ("codec:DecodedBatch.__getitem__", " + 1", "", "unary:n1=12,t=2"),
    "w read one size early": (
        "codecs.syndrome:SyndromeCodec._reconstruct",
        "self._n2 + 1, self.n - self._n2 + 1",
        "self._n2, self.n - self._n2",
        "syndrome:n1=100,n2=127,t=3",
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
        "lanes:h=2,n=301,t=2",
    ),
    "no second trial at odd n": (
        "codec:Codec._decode",
        "range(1, self._trials)",
        "range(1, self._trials - self.n % 2)",
        "mirror:n=255,t=4",
    ),
    "masses of 16 bits": (
        "readouts:sort_masses",
        "2 * h), np.int32)",
        "2 * h), np.int16)",
        "unary:n1=3,t=1,p=65537",
    ),
    "sums in doubles at the largest p": (
        "components.grs:Grs.__init__",
        "p < _TABLE_PRIME and ",
        "",
        "syndrome:n1=300,t=40,p=2147483647",
    ),
    "another polynomial for one field": (
        "components.bch:Bch.__init__",
        "params.field_polynomial",
        "0x2027 if params.m == 13 else params.field_polynomial",
        "systematic:n1=5000,t=2",
    ),
    "a first root that is not reduced": (
        "components.bch:Bch.__init__",
        "(params.first_root % order) % order",
        "min(params.first_root, 4)",
        "bch",
    ),
    "a count of masses that wraps": (
        "readouts:_sort",
        "count != len(row)",
        "count & 255 != len(row)",
        "mirror:n=128,t=3",
    ),
    "a scan that stops before an invalid mass": (
        "readouts:_sort",
        "mass = masses[w, j, slot]",
        "mass = masses[w, j, slot] if count <= len(row) else ABSENT",
        "mirror:n=128,t=3",
    ),
    "a distance of 8 bits": (
        "codec:Codec._attempt",
        "2 * distances - erasures",
        "(2 * distances - erasures) % 256",
        "systematic:n1=1500,t=8",
    ),
    "one lane may leave its strip": (
        "codecs.lanes:LanesCodec._reconstruct",
        "self._strips.contains(data)",
        "self._strips.contains(data) | (np.arange(len(data)) % 4 == 3)",
        "lanes:h=2,n=301,t=2",
    ),
    "codecs cached without their last key": (
        "registry:get_code",
        "CODECS[params.family](params)",
        "get_code.__dict__.setdefault((params.n, params.t), CODECS[params.family](params))",
        "siblings-unary",
    ),
    "loss and misreading share a draw": (
        "channel:_at_rates",
        "out[rng.random(out.shape) < loss]",
        "out[np.where(out != masses, misread * (u := rng.random(out.shape)), "
        "misread + (1 - misread) * u) < loss]",
        "rates-together",
    ),
    "a tie taken for the contract's answer": (
        "nearest.decoder:Decoder._by_distance",
        "<= 2 * codec.t",
        "<= 2 * codec.t + 1",
        "nearest-ties",
    ),
    "stray padding in a syndrome": (
        "codecs.syndrome:SyndromeCodec._reconstruct",
        " & ~padding.any(axis=1)",
        "",
        "syndrome:n1=3,n2=15,t=1,p=3,alpha=2/0/1",
    ),
}
IN_BATCHES = {
    "a register that is not reset between rows": (
        "codecs.unary:_to_digits",
        "limbs[:] = 0",
        "limbs[:] = 0 if w == 0 else digits[w - 1, 0] & 1",
        "unary:n1=12,t=2",
    ),
    "a last block dropped by the thread pool": (
        "codec:Codec._in_blocks",
        "pool.map(work, blocks)",
        "pool.map(work, blocks[:-1])",
        "ordered:n=200",
    ),
    "a decoder that sorts the caller's array": (
        "codec:Codec._decode",
        "words, differs, found = ",
        "readouts[rows].sort(axis=2); words, differs, found = ",
        "grs:n=20,t=1",
    ),
    "a refused word's row left dirty": (
        "codec:Codec._store",
        " + rows.start",
        "",
        "mirror:n=128,t=3",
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


@pytest.mark.slow
@pytest.mark.parametrize("title", FAULTS)
def test_the_fault_is_caught(title, monkeypatch, request):
    place, old, new, check, argument = FAULTS[title]
    assert passes_without_a_fault(check, argument)
    for forget in (register.codes.clear, _binary_subcode.cache_clear):
        forget()
        request.addfinalizer(forget)
    monkeypatch.setattr(runner, "SHRINK_SECONDS", 0)
    seed(monkeypatch, place, old, new)
    assert not check(argument)


@pytest.mark.parametrize("title", IN_BATCHES)
def test_a_fault_of_batches_is_caught_and_its_finding_fails_again(title, monkeypatch):
    place, old, new, subject = IN_BATCHES[title]
    monkeypatch.setattr(runner, "SHRINK_SECONDS", 0.2)
    with monkeypatch.context() as faulty:
        seed(faulty, f"affixcodes.impl.{place}", old, new)
        saved = questions_of(json.loads(json.dumps(finding_of(subject).document(None))))[:1]
        assert next(jobs.replay(saved, BuiltinCodec(), print))[1].finding
    assert not next(jobs.replay(saved, BuiltinCodec(), print))[1].finding
