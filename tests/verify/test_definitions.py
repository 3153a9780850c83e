"""Users' codes in Python: notebooks, the hash, workers, and both decoders against the contract."""

import pickle
import subprocess
import sys
from hashlib import sha256
from itertools import product
from pathlib import Path
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest

from affixcodes import impl
from affixcodes.definitions import register
from affixcodes.definitions.mistakes import DefinitionError
from affixcodes.definitions.searches import strings_near
from affixcodes.spec import (
    DecodingError,
    InputError,
    ParameterError,
    compose,
    compositions,
    get_spec,
)
from affixcodes.spec.contract import cost, erasures
from affixcodes.spec.model import replace
from affixcodes.spec.names import code_fields, name_with, parse_name, spec_of, stored_code
from affixcodes.verify import Codebook, certify, minimum_distance, sweep
from affixcodes.verify.certification.documents import code_certificate
from affixcodes.verify.certification.recheck import recheck
from affixcodes.verify.explore.sweep import sweep_task
from affixcodes.verify.outcome import Budget
from affixcodes.verify.tasks.definitions import pack_code
from affixcodes.verify.tasks.records import record, task_id
from affixcodes.verify.tasks.runner import Runner

CELL = """
from affixcodes.spec import construction, ordered, prefix_weights, suffix_weights

SETTINGS = {"modulus": 2}

def even(weights):
    return sum(weights[: len(weights) // 2]) % SETTINGS["modulus"] == 0

@construction
def sums(c, n, t=1):
    return [ordered(c), even(prefix_weights(c)), even(suffix_weights(c))]
"""


@pytest.fixture(autouse=True)
def forgotten():
    with register.temporarily():
        yield


def cells(*texts, space=None):
    space = {"__name__": "__main__"} if space is None else space
    for text in texts:
        exec(compile(text, "<cell>", "exec"), space)
    return space


def test_a_redefined_cell_takes_the_name_and_old_objects_keep_their_meaning():
    old = cells(CELL)["sums"]
    code, first = old(n=8), code_fields("sums:n=8")
    assert spec_of("sums:n=8").params.size == code.params.size
    new = cells(CELL.replace(", even(suffix_weights(c))", ""))["sums"]
    assert spec_of("sums:n=8").params.size == new(n=8).params.size > code.params.size
    verdicts = [certify(x).verdict for x in (code, old(n=8), new(n=8), "sums:n=8")]
    assert verdicts == ["certified", "certified", "refuted", "refuted"]
    assert code_fields(code) == first | {"code": f"sums@{first['definition'][:12]}:n=8"}
    assert pickle.loads(pickle.dumps(impl.get_code(code))).k == code.k


@pytest.mark.parametrize(
    "edit", ["SETTINGS['modulus'] = 1", "def even(weights):\n    return weights[0] >= 0"]
)
def test_an_edited_constant_or_helper_is_noticed(edit):
    space = cells(CELL)
    code, before = space["sums"](n=8), code_fields("sums:n=8")
    assert certify(code).verdict == "certified"
    cells(CELL, space=space)  # the same cell, run again
    assert code_fields("sums:n=8") == before
    cells(edit, space=space)
    assert code_fields("sums:n=8") != before
    assert certify(code).verdict == certify("sums:n=8").verdict == "refuted"


def test_keys_take_any_integer_and_nothing_else():
    sums = cells(CELL)["sums"]
    assert sums(n=np.uint8(8), t=True).name == "sums:n=8,t=1"
    for keys in ({"n": 8.0}, {"n": "8"}, {"n": [8]}, {"n": 8, "t": -1}, {}, {"n": 8, "m": 1}):
        with pytest.raises(ParameterError):
            sums(**keys)


def in_a_bare_process(name):
    """Elsewhere, with none of the user's files."""
    script = (
        "import pickle, sys\n"
        "from affixcodes.spec import get_spec\n"
        "from affixcodes.verify.tasks.definitions import run_packed\n"
        f"code = run_packed([sys.stdin.buffer.read()], pickle.dumps((get_spec, [{name!r}])))\n"
        "print(code.params.size, code.params.definition, ((0,) * code.n,) in code)"
    )
    done = subprocess.run(
        [sys.executable, "-P", "-c", script], input=pack_code(name), capture_output=True
    )
    return (done.stdout or done.stderr).decode()


def test_the_spec_loads_the_definitions_only_when_they_are_asked_for():
    script = (
        "import sys\nfrom affixcodes import spec\nspec.get_spec('mirror:n=9,t=1')\n"
        "assert not {'numpy', 'affixcodes.definitions'} & sys.modules.keys()\n"
        "assert spec.ordered([0, 1]) and 'construction' in dir(spec) and not hasattr(spec, 'x')"
    )
    subprocess.run([sys.executable, "-P", "-c", script], check=True)


def test_workers_need_no_files(monkeypatch):
    monkeypatch.syspath_prepend(Path.cwd())
    Path("shipped_parts.py").write_text(
        "from dataclasses import dataclass\nfrom functools import cache\n"
        "@dataclass\nclass Rule:\n    m: int\n    def holds(self, c): return sum(c) % self.m == 0\n"
        "@cache\ndef rule(m): return Rule(m)\n"
    )
    on_top = "@construction\ndef fewer(c, n):\n    return [sums(c, n), parts.rule(3).holds(c)]"
    space = cells(CELL, "import shipped_parts as parts", on_top)
    cells("import threading\nLOCK = threading.Lock()", space=space)
    cells("@construction\ndef locked(c, n):\n    return [not LOCK.locked()]", space=space)
    cells("@construction\ndef broken(c, n):\n    return [c[n] == 0]", space=space)
    cells("@construction\ndef branching(c, n):\n    return sum(c) < 2 or c[0] == 1", space=space)
    for name, size in (
        ("fewer:n=12", space["fewer"](n=12).params.size),
        ("locked:n=4", 16),
        ("branching:n=5", 21),
    ):
        assert in_a_bare_process(name) == f"{size} {parse_name(name).definition} True\n"
    with pytest.raises(DefinitionError, match="<cell>, line 3: IndexError"):
        pack_code("broken:n=4")


HIDDEN_HELPERS = {
    "an argument": "def f(c, n, rule=lambda: BOX.modulus):\n    return sum(c) % rule() == 0",
    "a computed name": "def f(c, n):\n    return sum(c) % globals()['BOX'].modulus == 0",
    "an import": "def f(c, n):\n    return sum(c) % __import__('box').modulus == 0",
    "no trace": "def f(c, n):\n    return BOX.modulus != 5 or c != (1, 0) * (n // 2)",
}


@pytest.mark.parametrize("way", HIDDEN_HELPERS)
def test_the_hash_changes_with_the_codewords_however_a_helper_is_reached(way, monkeypatch):
    box = SimpleNamespace(modulus=5)
    monkeypatch.setitem(sys.modules, "box", box)
    cells(CELL, "@construction\n" + HIDDEN_HELPERS[way], space={"BOX": box})
    before = code_fields("f:n=12")
    box.modulus = 4  # without a trace, this adds a single word
    assert code_fields("f:n=12")["definition"] != before["definition"]
    box.modulus = 5
    assert code_fields("f:n=12") == before


def test_a_hash_is_of_the_code_and_not_of_its_text():
    first = code_fields(cells(CELL)["sums"](n=9))
    reworded = CELL.replace("even", "balanced").replace(
        "    return [", "    c[0] * 7\n    return ["
    )
    assert code_fields(cells("\n\n" + reworded)["sums"](n=9)) == first
    with pytest.raises(InputError, match="its t was 1, and is now 2"):
        cells(CELL.replace("t=1", "t=2"))
        stored_code(first)
    code = cells(CELL.replace("return [", "return all([").replace("(c))]", "(c))])"))["sums"](n=9)
    assert code.params.definition == Codebook(list(code.codewords())).sha256


def test_the_hash_of_a_traced_form_is_that_of_its_documented_text():
    cells(CELL, "@construction\ndef f(c, n):\n    return [c[0] + c[2] <= 1, c[1] == 1]", space={})
    text = b"conditions 3 1 3\n+ x0 x2\n<= v1 0x1\nv2 x1"
    assert parse_name("f:n=3").definition == sha256(text).hexdigest()


def test_a_code_that_is_not_data_is_swept_here_and_never_resumed():
    cells(CELL, "@construction\ndef f(c, n):\n    return sum(c) < n or c[0] == 0")
    task = sweep_task("f:n=30", "size")
    assert (task["definition"], task["identified_by"]) == ("unidentified", "nothing")
    runner = Runner(0, known={task_id(task): record(task, {"stale": True})})
    assert runner.run(lambda *_: ({"stale": False}, ""), [task])[0]["result"] == {"stale": False}
    (row,) = sweep("f:n=24", timeout=0.01)
    assert row["status"] == "undecided" and "not listed within" in row["note"]


def test_recheck_says_that_it_cannot_tell_unidentified_codes_apart():
    text = "@construction\ndef f(c, n):\n    return sum(c) < n or c[0] == 0"
    code = cells(CELL, text)["f"](n=30)
    certificate = code_certificate(code, 1, "size", certify(code, 1, engine="algebraic"))
    cells(CELL, text.replace("< n", "< n - 1"))
    (found,) = recheck(certificate, None, Budget(60))
    assert (found.verdict, found.confirmed) == ("refuted", True) and "has no hash" in found.reason


def noisy(word, rng):
    Y, h = compose(word), len(word)
    for size in rng.sample(range(1, len(Y) + 1), rng.randrange(4)):
        count = rng.choice([2 * h] * 3 + [0, 2 * h - 1, 2 * h + 1])
        near = (min(size, max(0, m + rng.randint(-1, 1))) for m in Y[size - 1] * 2)
        Y = replace(Y, size, [*near][:count])
    return Y


@pytest.mark.parametrize(("h", "n", "t"), [(1, 9, 0), (1, 10, 1), (1, 12, 2), (2, 5, 1), (1, 4, 3)])
def test_both_decoders_meet_the_contract_on_words_that_are_no_code(h, n, t):
    rng = Random(n)
    words = sorted({tuple(tuple(rng.choices((0, 1), k=n)) for _ in range(h)) for _ in range(40)})
    spec = get_spec(name_with(Codebook(words), {"t": t}))
    codec, seen = impl.get_code(spec), set()
    for _ in range(150):
        Y = noisy(rng.choice(words), rng)
        near = [word for word in words if cost(word, Y) <= 2 * t]
        expected = {0: "no-codeword", 1: near[:1]}.get(len(near), "ambiguous")
        expected = "too-many-erasures" if erasures(Y, h) > 2 * t else expected
        batch = codec.decode_batch(impl.masses_of(compositions(Y), n)[None], messages=False)
        assert (batch.reasons[0] or [tuple(map(tuple, batch.codewords[0].tolist()))]) == expected
        try:
            assert [spec.decode(Y).codeword] == expected
        except DecodingError as error:
            assert error.reason == expected
        seen.add(str(expected))
    assert "ambiguous" in seen


@pytest.mark.parametrize(("n", "t"), [(1, 1), (2, 0), (5, 1), (6, 1), (6, 2), (7, 2)])
def test_the_search_finds_every_string_near_a_readout(n, t):
    rng, strings = Random(n), list(product((0, 1), repeat=n))
    for _ in range(30):
        Y = noisy([rng.choice(strings)], rng) if n > 3 else compose([rng.choice(strings)])
        assert sorted(strings_near(Y, t)) == [c for c in strings if cost((c,), Y) <= 2 * t]


ENCODERS = """
from affixcodes.spec import construction

@construction.encoder
def mixed(m, k):
    return [0, 0, *(m[i] ^ m[i - 1] for i in range(1, k)), 1 - m[0], m[0] * m[1], 1, 1]

@construction.encoder
def products(m, k):
    return [m[i] ^ (m[i - 1] & m[i - 2]) if i > 1 else m[i] for i in range(k)]

@construction.encoder
def rarely_equal(m, k):
    return [*m[1:], m[0] & (sum(m) < k)]
"""


def test_encoders():
    space = cells(ENCODERS)
    long, message = space["mixed"](k=100), tuple(Random(0).choices((0, 1), k=100))
    assert long.message(long.encode(message)) == message and ((1,) * long.n,) not in long
    short = space["mixed"](k=11)
    words = [short.encode(m) for m in product((0, 1), repeat=11)]
    assert list(short.codewords()) == words
    assert minimum_distance(short).exact == minimum_distance(Codebook(words)).exact
    for engine in ("enumerate", "z3", "algebraic"):
        with pytest.raises(DefinitionError, match="messages 011111111111 and 111111111111"):
            certify(space["rarely_equal"](k=12), engine=engine)
        for name in ("products", "rarely_equal"):
            assert certify(space[name](k=40), engine=engine).verdict == "undecided"
