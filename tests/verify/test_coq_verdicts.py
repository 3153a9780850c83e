"""`recheck --coq` confirms true verdicts, and no false one, whatever Python says of it."""

import json
import re
import shutil
import subprocess
from itertools import combinations
from pathlib import Path
from random import Random

import pytest
from shell import run, run_json
from small_codes import ROOT

from affixcodes.definitions.graph import OPERATIONS, Graph, Trace
from affixcodes.spec import compose, distance
from affixcodes.spec.families import FAMILIES
from affixcodes.verify.certification import recheck_code
from affixcodes.verify.certification.coq.prove import SOURCES
from affixcodes.verify.certification.coq_verdicts import families, kernel, traced
from affixcodes.verify.certification.coq_verdicts.constructions import ByConditions
from affixcodes.verify.certification.coq_verdicts.sources import Theorem
from affixcodes.verify.certification.coq_verdicts.subject import Argument
from affixcodes.verify.engines import witness
from affixcodes.verify.engines.algebraic.engine import Algebraic
from affixcodes.verify.engines.engine import Proof
from affixcodes.verify.engines.enumeration.engine import Enumeration
from affixcodes.verify.outcome import Budget

coq = pytest.mark.coq

DEFINITIONS = """
from affixcodes.spec import construction, dyck, ordered, prefix_weights, suffix_weights


def halves(c):
    return prefix_weights(c)[: len(c) // 2], suffix_weights(c)[: len(c) // 2]


@construction
def parities(c, n, t=1):
    P, S = halves(c)
    return [ordered(c), sum(P) % 2 == 0, sum(S) % 2 == 0]


@construction
def unordered(c, n, t=1):
    P, S = halves(c)
    return [sum(P) % 2 == 0, sum(S) % 2 == 0]


@construction
def powers(c, n, t=2, p=13):
    sums = (sum(j**i * x for j, x in enumerate(X, 1)) for i in range(t) for X in halves(c))
    return [ordered(c), *(total % p == 1 for total in sums)]


@construction
def packed(c, n, t=1):
    syndrome = 0
    for p, s in zip(*halves(c)):
        syndrome ^= p % 2 ^ s % 2 * 2
    return [dyck(c), syndrome == 1]


@construction
def branching(c, n, t=1):
    return [bool(c[0]) or bool(c[1])]


@construction.encoder
def repeated(message, k, t=1):
    return [0] * (3 * k) + [bit for bit in message for _ in range(3)]
"""
DEFINE = ("--define", "mine.py")


@pytest.fixture(autouse=True)
def definitions(in_scratch_folder):
    Path("mine.py").write_text(DEFINITIONS)


def certify(*args, verdict="certified"):
    run("certify", *args, *DEFINE, "-o", "c.json", status=int(verdict == "refuted"))
    return json.loads(Path("c.json").read_text())


def recheck(verdict, *args):
    status = {"rejected": 1, "undecided": 3}.get(verdict, 0)
    answer = run_json("recheck", "c.json", "--coq", *DEFINE, *args, status=status)
    assert (answer["verdict"], answer["solver"]) == (verdict, "coq")
    assert answer["confirmed"] == (answer["theorem"] is not None) == (status == 0)
    return answer["theorem"], answer["entries"][0]["reason"]


def write_codebook(count, h=1, n=12, least=3):
    """Random words at the least distance or more from each other, by the spec."""
    rng, words = Random(1), []
    while len(words) < count:
        word = tuple(tuple(rng.choices((0, 1), k=n)) for _ in range(h))
        if all(distance(compose(word), compose(other)) >= least for other in words):
            words.append(word)
    lines = [" ".join("".join(map(str, c)) for c in word) for word in words]
    Path("words.txt").write_text("\n".join(lines))
    return words


@coq
@pytest.mark.parametrize(
    "name",
    [
        "ordered:n=9",
        "grs:n=11,t=1,p=13,alpha=3/1/4/12/5/9/2/6/8/7/0",
        "unary:n1=4,t=1,omega=1/2/3/4",
        "syndrome:n1=5,t=1",
        "systematic:n1=7,t=1",
        "mirror:n=21,t=2",
        "interleaved:h=2,k=3",
        "lanes:h=2,n=37,t=1",
        "weighed:h=2,n=23,t=1",
    ],
)
def test_a_built_in_code_is_certified_from_its_theorem(name):
    t = certify(name)["t"]
    theorem, _ = recheck("certified")
    assert f"in_{name.partition(':')[0]} " in theorem and f"corrects C {t}." in theorem


@coq
@pytest.mark.parametrize(
    ("name", "t", "shown"),
    [
        ("syndrome:n1=5,t=1", 9, "in_syndrome 5 1"),
        ("interleaved:h=2,k=3", 10**9, "forall t, 9 <= t"),
        ("parities:n=8", 2, "(sum 1 4 P) mod 2 == 0"),
        ("repeated:k=3", 5, "each 0 8 (fun j => m (j / 3))"),
        ("branching:n=4", 1, '[:: "1101"]'),
        ("systematic:n1=4,t=1,component=concatenated", 30, "forall C : code, C a -> C b"),
    ],
)
def test_a_refutation_is_proved_from_its_witness(name, t, shown):
    stored = certify(name, "-t", t, verdict="refuted")["witness"]
    theorem, reason = recheck("refuted")
    assert shown in theorem and "~ corrects C" in theorem
    assert all(c in theorem for c in f"{stored['a']} {stored['b']}".split())
    assert ("only the spec confirms" in reason) == ("concatenated" in name)


@coq
def test_a_theorem_about_a_larger_code_says_so(lying_engines):
    certify("weighed:h=3,n=36")
    assert all("all forced words" in text for text in recheck("certified"))


@coq
def test_a_refutation_of_mixtures_is_about_sets_of_codewords():
    certify("ordered:n=6", "--mix", 2, verdict="refuted")
    theorem, _ = recheck("refuted")
    assert "verdict := confusable_mixtures C 2 0 [:: a1; a2] [:: b1; b2]." in theorem


@coq
@pytest.mark.parametrize(
    ("name", "shown", "how"),
    [
        ("parities:n=10", "each 1 5 (fun j => P j <= S j)", "listing"),
        ("powers:n=25", "(sum 1 12 (fun k => k * S k)) mod 13 == 1", "search"),
        ("packed:n=20", "xor_weighted (fun i => S i mod 2) 1 [:: 2; 2;", "search"),
        ("repeated:k=3", "encoded 1 18 3", "every message"),
    ],
)
def test_a_users_code_is_certified_from_its_own_conditions(name, shown, how):
    certify(name)
    theorem, reason = recheck("certified")
    assert shown in theorem and how in reason


@coq
def test_an_exported_codebook_builds_with_coq_alone_until_a_word_is_changed():
    first, second, *_ = write_codebook(40, h=2)
    certify("--codebook", "words.txt", "-t", 1)
    theorem, _ = recheck("certified", "--export", "proof")
    assert Path("proof/Statement.v").read_text() == theorem and len(theorem.splitlines()) < 30
    built = subprocess.run(["make", "-C", "proof", "-s"], capture_output=True, text=True)
    assert built.stdout.strip() == "Closed under the global context", built.stderr
    # The same two strings in the other order give the same readout.
    old, new = ('"; "'.join("".join(map(str, c)) for c in w) for w in (second, first[::-1]))
    words = Path("proof/Words.v")
    words.write_text(words.read_text().replace(old, new))
    compiler = ["coqc", "-Q", ".", "Affixcodes"]
    files = ("Words.v", "Statement.v", "Proof.v")
    statuses = [subprocess.run([*compiler, f], cwd="proof", capture_output=True) for f in files]
    assert [done.returncode for done in statuses] == [0, 0, 1]


@pytest.fixture
def lying_engines(monkeypatch):
    """They find no close pair in any code, so `certify` and a plain `recheck` accept anything."""
    proof = Proof("exhaustive enumeration")
    for engine in (Enumeration, Algebraic):
        monkeypatch.setattr(engine, "decide", lambda *_: proof)


@coq
@pytest.mark.parametrize(
    ("name", "t", "verdict", "reason"),
    [
        ("parities:n=10", 2, "rejected", "two codewords within distance"),
        (
            "powers:n=29",
            2,
            "undecided",
            "linear checks do not rule out",
        ),  # j = 1 and j = 14 share a column
        ("unordered:n=40", 1, "undecided", "ordered"),
        ("mirror:n=21,t=2", 3, "undecided", "only t ≤ 2"),
    ],
)
def test_a_false_certificate_fails_although_the_engines_lie(
    lying_engines, name, t, verdict, reason
):
    certify(name, "-t", t)
    run("recheck", "c.json", *DEFINE)
    assert reason in recheck(verdict, "--export", "proof")[1]
    assert not Path("proof").exists()


@coq
def test_a_codebook_fails_at_exactly_its_distance_although_the_engines_lie(lying_engines):
    words = write_codebook(20, least=4)
    assert min(distance(compose(a), compose(b)) for a, b in combinations(words, 2)) == 4
    certify("--codebook", "words.txt", "-t", 2)
    recheck("rejected")


@coq
@pytest.mark.parametrize(
    ("forged", "reason"),
    [({"a": "10000000"}, "a is not a codeword"), ({"received": []}, "not within t errors")],
)
def test_a_false_witness_fails_although_the_replay_lies(monkeypatch, forged, reason):
    document = certify("parities:n=8", "-t", 2, verdict="refuted")
    document["witness"] |= forged
    Path("c.json").write_text(json.dumps(document))
    for module in (witness, recheck_code):
        monkeypatch.setattr(module, "flaw_in", lambda *_: None)
    run("recheck", "c.json", *DEFINE)
    assert reason in recheck("rejected")[1]


@coq
def test_a_statement_that_is_not_the_users_code_is_noticed(monkeypatch):
    certify("parities:n=12")
    row = traced._row
    monkeypatch.setattr(traced, "_row", lambda f, factors: row(f, {**factors, 3: 4}))
    assert "differs from the traced form" in recheck("undecided")[1]


@coq
def test_a_row_for_another_code_is_noticed(monkeypatch):
    certify("ordered:n=9")
    row = families.FAMILIES["ordered"]
    monkeypatch.setitem(families.FAMILIES, "ordered", lambda p: row(type(p).resolve(p.n - 1)))
    assert "refuses a codeword of the spec" in recheck("undecided")[1]


@coq
def test_an_admitted_checker_proves_nothing(monkeypatch, tmp_path):
    sources = shutil.copytree(SOURCES, tmp_path / "proofs")
    file = sources / "theory/verdicts.v"
    file.write_text(file.read_text().removesuffix("Qed.\n") + "Admitted.\n")
    if (cache := kernel.default_folder()) and cache.is_dir():
        shutil.copytree(cache, tmp_path / "cache/affixcodes/coq")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(kernel, "SOURCES", sources)
    write_codebook(3)
    certify("--codebook", "words.txt", "-t", 1)
    assert re.search("rests on assumptions.*words_correct", recheck("undecided")[1])


def random_graph(rng, inputs, operations):
    """Any operation on any earlier nodes, with the chains that the writer looks for."""
    graph = Graph(inputs)
    nodes = [*range(inputs)]
    for side in (nodes[: inputs // 2], nodes[::-1]):
        total = side[0]
        nodes += [total := graph.apply("+", total, bit) for bit in side[1:]]
    for _ in range(operations):
        kind, a, b = rng.choice([*OPERATIONS, *"++^%"]), rng.choice(nodes[-9:]), rng.choice(nodes)
        if kind in ("%", "//"):
            b = graph.constant(rng.choice((2, 2, 3, 4, 6)))
        elif rng.random() < 0.3:
            b = graph.constant(rng.randint(-4, 9))
        if max(map(abs, graph.ranges[node := graph.apply(kind, a, b)])) < 10**6:
            nodes.append(node)
    tests = [graph.apply(rng.choice(("<=", "==")), a, rng.choice(nodes)) for a in nodes]
    return graph, [*tests, *map(graph.negation, tests[::3]), *filter(graph.is_bit, nodes)]


@coq
def test_written_terms_keep_the_values_of_a_random_traced_form():
    graph, outputs = random_graph(Random(5), 12, 400)
    subject = ByConditions("random", Trace(graph, outputs), 2, 6, Budget(600))
    (listing,) = subject.proofs_that_it_corrects(0)
    argument = Argument("I", listing.checks[:1], listing.theory)
    theorem = Theorem(subject.definitions(), ["Definition verdict := True."], [argument])
    statement = kernel.check(theorem, Budget(600)).sources["Statement.v"]
    assert all(part in statement for part in ("Step 3", "(+)", " mod ", " / ", "&&", "||", " < "))


@coq
def test_the_page_shows_what_is_printed():
    page = (ROOT / "docs/coq-verdicts.md").read_text()
    Path("mine.py").write_text(re.findall(r"(?s)```python .*?\n(.*?)```", page)[0])
    certify("parities:n=256")
    assert re.findall(r"(?s)```coq\n(.*?)```", page)[0] in recheck("certified")[0]


@pytest.mark.parametrize(
    ("args", "reason"),
    [
        (["mirror:n=14,t=1", "--model", "deletion"], "in the deletion model"),
        (["systematic:n1=4,t=1,component=concatenated"], "concatenated"),
        (["--codebook", "words.txt", "-t", 0, "--mix", 2], "mixtures"),
        (["parities:n=255", "-t", 6], "stored paths"),
        (["repeated:k=15"], "only up to k = 14"),
    ],
)
def test_what_coq_does_not_cover_is_undecided(lying_engines, args, reason):
    Path("words.txt").write_text("0001\n0111\n")
    certify(*args)
    assert reason in recheck("undecided")[1]


def test_every_built_in_family_has_a_row():
    assert families.FAMILIES.keys() == FAMILIES.keys()


def test_the_claims_are_left_to_prove():
    shutil.copy(ROOT / "tests/stored/claims.json", "c.json")
    assert "affixcodes prove" in recheck("undecided")[1]


def test_an_edited_question_is_rejected_before_coq_is_asked():
    Path("c.json").write_text(json.dumps(certify("mirror:n=14,t=1") | {"t": 0}))
    assert "'scope'" in recheck("rejected")[1]


def test_without_coq_the_answer_says_how_to_install_it(monkeypatch):
    certify("mirror:n=14,t=1")
    monkeypatch.setenv("PATH", "")
    assert "apt-get install coq" in recheck("undecided")[1]


def test_an_export_needs_coq_and_overwrites_nothing():
    certify("mirror:n=14,t=1")
    assert "needs --coq" in run("recheck", "c.json", "--export", "proof", status=2).output
    Path("Makefile").write_text("mine")
    for folder, reason in ((".", "already holds Makefile"), ("Makefile/proof", "not a folder")):
        assert reason in run("recheck", "c.json", "--coq", "--export", folder, status=2).output
