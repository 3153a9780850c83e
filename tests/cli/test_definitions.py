"""`--define` and `--codebook FILE -t T` on the commands, and mistakes in a user's file."""

import json
from itertools import accumulate, combinations, product, starmap
from pathlib import Path

import numpy as np
import pytest
from shell import run, run_json

from affixcodes.spec.model import compose, distance, is_ordered

CODES = """\
from functools import lru_cache

from affixcodes.spec import ParameterError, construction, ordered, prefix_weights, suffix_weights
from neighbour import MODULUS


@lru_cache
def half(n):
    return n // 2


@construction
def Two_Sums(c, n, R_1=0, t=1):
    if n == 7:
        raise ParameterError("needs n other than 7")
    P, S = prefix_weights(c)[: half(n)], suffix_weights(c)[: half(n)]
    return [ordered(c), sum(P) % MODULUS == R_1, sum(S) % MODULUS == 0]


@construction
def branching(c):
    return ordered(c) and sum(c) % 2 == 0


@construction
def pooled(c, h, n):
    return [ordered(c[0]), [bit == 1 for string in c[1:] for bit in string]]


@construction.encoder
def repeated(message, k, t=1):
    return [0] * (3 * k) + [bit for bit in message for _ in range(3)]
"""
DEFINE = ("--define", "mine/codes.py")


@pytest.fixture(autouse=True)
def files(in_scratch_folder, monkeypatch):
    monkeypatch.setattr("sys.dont_write_bytecode", True)
    Path("mine").mkdir()
    Path("mine/codes.py").write_text(CODES)
    Path("mine/neighbour.py").write_text("MODULUS = 2\n")


def two_sums(n):
    """The code by hand, in ascending order."""
    words = []
    for c in product((0, 1), repeat=n):
        P, S = [*accumulate(c)][: n // 2], [*accumulate(c[::-1])][: n // 2]
        if all(p <= s for p, s in zip(P, S)) and sum(P) % 2 == sum(S) % 2 == 0:
            words.append("".join(map(str, c)))
    return words


def codebook(n):
    Path("words.txt").write_text("\n".join(reversed(two_sums(n))))
    return "--codebook", "words.txt", "-t", 1


def damaged(word, errors=1):
    readout = run("compose", "-", stdin=word).stdout
    Path("readout.csv").write_text(run("corrupt", "-", "-t", errors, stdin=readout).stdout)
    return "readout.csv"


@pytest.mark.parametrize("listed", [False, True])
def test_the_codec_commands(listed):
    code, words = codebook(10) if listed else ("Two_Sums:n=10", *DEFINE), two_sums(10)
    info = run_json("info", *code)
    assert (info["size"], info["k"], info["t"]) == (len(words), len(words).bit_length() - 1, 1)
    message = format(37, f"0{info['k']}b")
    assert run("encode", *code, "--message", message).stdout == f"{words[37]}\n"
    assert run("decode", *code, damaged(words[37])).stdout == f"{message}\n"
    assert "no-message" in run("decode", *code, damaged(words[-1]), status=1).stderr
    vectors = run_json("vectors", *code)
    assert vectors["definition"] == info["parameters"]["definition"]
    assert all(case["codeword"] == words[int(case["message"], 2)] for case in vectors["encode"])
    Path("data").write_bytes(b"any bytes")
    run("pack", *code, "data", "-o", "packed.csv")
    assert run("unpack", *code, "packed.csv").stdout == "any bytes"


@pytest.mark.slow
def test_long_codes_without_a_list():
    long, message = ("repeated:k=40", *DEFINE), "0110" * 10
    word = run("encode", *long, "--message", message).stdout
    assert word == "0" * 120 + "000111111000" * 10 + "\n"
    assert run("decode", *long, damaged(word)).stdout == f"{message}\n"
    long, word = ("Two_Sums:n=64", *DEFINE), "0" * 60 + "1111"
    assert run("decode", *long, damaged(word), "--codeword").stdout == f"{word}\n"
    assert run_json("info", *long)["k"] == 59
    long = "branching:n=64", *DEFINE
    assert run_json("info", *long)["k"] is None
    for command in (["encode", "--message", "1"], ["simulate"]):
        assert "has no encoder" in run(*command, *long, status=2).stderr


@pytest.mark.parametrize("engine", ["enumerate", "z3", "algebraic"])
def test_one_definition_serves_every_engine(engine):
    question = "certify", "Two_Sums:n=10", *DEFINE, "--engine", engine
    assert run_json(*question)["verdict"] == "certified"
    witness = run_json(*question, "-t", 2, status=1)["witness"]
    assert {witness["a"], witness["b"]} < set(two_sums(10))


def test_a_function_that_branches_is_enumerated_and_says_why():
    found = run_json("certify", "branching:n=8", *DEFINE)
    assert (found["verdict"], found["method"]) == ("certified", "exhaustive enumeration")
    assert "line 22 branches on a bit" in found["note"]
    assert (
        "branches on a bit"
        in run_json("certify", "branching:n=40", *DEFINE, "--timeout", 2, status=3)["note"]
    )


def test_what_a_function_prints_stays_out_of_the_result():
    Path("loud.py").write_text(
        "from pprint import pprint\nfrom affixcodes.spec import construction, ordered\n"
        "@construction\ndef loud(c):\n    print('called')\n    pprint(len(c))\n"
        "    return [ordered(c)]\n"
    )
    loud = "loud:n=4", "--define", "loud.py"
    found = run("certify", *loud, "--json")
    assert json.loads(found.stdout)["verdict"] == "certified" and "called\n4\n" in found.stderr
    assert run("encode", *loud, "--message", "001").stdout == "0001\n"


def test_several_strings():
    assert run_json("info", "pooled:h=3,n=4", *DEFINE)["size"] == 10  # C(5, 2) ordered strings
    assert run_json("certify", "pooled:h=2,n=4", *DEFINE)["verdict"] == "certified"


def test_recheck_needs_the_same_definition_again():
    run("certify", "branching:n=8", *DEFINE, "-o", "c.json")
    assert "--define" in run("recheck", "c.json", status=2).stderr
    Path("mine/copy.py").write_bytes(CODES.replace("\n", "\r\n").encode())
    assert run_json("recheck", "c.json", "--define", "mine/copy.py")["confirmed"]
    Path("mine/codes.py").write_text("\n" + CODES.replace("sum(c) % 2 == 0", "sum(c) % 2 < 1"))
    assert run_json("recheck", "c.json", *DEFINE)["confirmed"]  # the same words, a line further on
    Path("mine/codes.py").write_text(CODES.replace("sum(c) % 2 == 0", "sum(c) % 2 == 1"))
    assert "has changed" in run("recheck", "c.json", *DEFINE, status=1).stdout


def test_a_sweep_skips_what_has_no_code_and_resumes_only_the_same_definition():
    sweep = "sweep", "Two_Sums:n=7..8,R_1=0+2", *DEFINE, "--results", "r.jsonl", "--workers", 1
    found = run_json(*sweep)
    assert [r["result"]["distance_lower"] for r in found["results"]] == [3]
    assert ["empty" in skipped["reason"] for skipped in found["skipped"]] == [False, False, True]
    assert run_json(*sweep) == found and len(Path("r.jsonl").read_text().splitlines()) == 1
    Path("mine/codes.py").write_text(CODES.replace("return n // 2", "return 1"))
    assert [r["result"]["distance_lower"] for r in run_json(*sweep)["results"]] == [1]


def test_workers_get_the_code_that_was_hashed_and_do_not_draw_it_again():
    Path("seeded.py").write_text(
        "from functools import cache\nimport numpy as np\n"
        "from affixcodes.spec import construction, ordered\nnp.random.seed(1)\n"
        "@cache\ndef matrix(n):\n    return np.random.randint(2, size=(7, n))\n"
        "@construction\ndef rnd(c, n, t=1):\n"
        "    return [ordered(c), [s % 2 == 0 for s in matrix(n) @ c]]\n"
    )
    H, strings = np.random.RandomState(1).randint(2, size=(7, 14)), product((0, 1), repeat=14)
    readouts = [compose([c]) for c in strings if is_ordered(c) and not (H @ c % 2).any()]
    (found,) = run_json("sweep", "rnd:n=14", "--define", "seeded.py", "--workers", 1)["results"]
    assert found["result"]["codewords"] == len(readouts)
    assert found["result"]["distance_lower"] == min(starmap(distance, combinations(readouts, 2)))


@pytest.mark.parametrize("line", ["from code import MODULUS", "def late():\n    import code"])
def test_a_helper_named_like_a_standard_module(line):
    Path("mine/code.py").write_text("MODULUS = 2\n")
    run("info", "Two_Sums:n=6", *DEFINE)  # it does no harm until it is imported
    Path("mine/neighbour.py").write_text(line)
    message = " ".join(run("info", "Two_Sums:n=6", *DEFINE, status=2).stderr.split())
    assert "neighbour.py, line" in message and "code.py has the same name as a module of" in message


def test_a_witness_of_the_same_strings_in_another_order_says_so():
    Path("two.py").write_text(
        "from affixcodes.spec import construction\n@construction\ndef two(c, h, n):\n"
        "    return [(sum(s) == 0) | (sum(s) == n) for s in c]\n"
    )
    found = run_json("certify", "two:h=2,n=3", "--define", "two.py", "-o", "c.json", status=1)
    assert "same strings in another order" in found["note"]
    assert run_json("recheck", "c.json", "--define", "two.py")["confirmed"]
    assert "same strings" in run_json("distance", "two:h=2,n=3", "--define", "two.py")["note"]


FEW_WORDS = """\
from affixcodes.spec import construction, ordered

@construction
def heavy(c, n, least=0, t=1):
    return [ordered(c), sum(c) * sum(c) >= (n + least) ** 2]

@construction
def odd(c, n, t=1):
    return [sum(c[::2]) % 2 == 0, sum(c[1::2]) % 2 == 0, sum(c) % 2 == 1]

@construction
def pairs(c, n):
    return [sum(a * b for a, b in zip(c, c[1:])) >= n]

@construction
def spread(c, n, t=1):
    return [c[i] * c[i - 1] + c[i] >= 2 * c[i - 1] for i in range(n)]
"""


@pytest.mark.slow
def test_a_long_code_of_one_word_says_so_and_one_of_none_is_an_error():
    Path("few.py").write_text(FEW_WORDS)
    one, few = "heavy:n=30", ("--define", "few.py")
    assert "only a single codeword" in run_json("certify", one, *few, "-o", "c.json")["note"]
    assert "only a single codeword" in run("recheck", "c.json", *few).stdout
    assert "single codeword" in run("distance", one, *few, status=2).stderr
    assert run_json("sweep", one, *few)["results"][0]["result"]["single_codeword"]
    assert "single" not in run_json("certify", "spread:n=30", *few)["note"]  # all 0, and all 1
    for empty in ("heavy:n=30,least=1", "odd:n=200"):
        assert "is empty" in run("certify", empty, *few, status=2).stderr
    for command in ("info", "vectors"):
        assert "is empty" in run(command, "pairs:n=30", *few, status=2).stderr


def test_design_lists_only_what_it_has_certified():
    result = run("design", "--n", 10, "-t", 1, *DEFINE, "--json")
    own = [code for code in json.loads(result.stdout)["codes"] if code["origin"] == "yours"]
    assert [code["code"] for code in own] == ["Two_Sums:n=10,t=1", "repeated:k=1,t=1"]
    assert "branching:n=10,t=1 is refuted" in result.stderr


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("@construction\ndef f(c, n)\n    return []", 3, "SyntaxError"),
        ("import no_such_module", 2, "ModuleNotFoundError"),
        ("raise SystemExit(0)", 2, "SystemExit"),
        ("@construction\ndef f(c, n):\n    return [c[n] == 0]", 4, "IndexError"),
        (
            "def g(c):\n    return 1 // sum(c)\n@construction\ndef f(c):\n    return g(c) == 0",
            3,
            "Zero",
        ),
        ("@construction\ndef f(c, n):\n    x = 1\n    return [sum(c) % 2]", 5, "no truth value"),
        ("@construction\ndef f(c, n):\n    return [c[0] == 0, 'yes']", 4, "condition 2"),
        ("@construction\ndef f(c, n):\n    c[0] == 0", 4, "returns None"),
        ("@construction\ndef f(c, n):\n    return [sum(c) > n]", 2, "is empty"),
        ("@construction\ndef Mirror(c, n):\n    return []", 2, "is taken"),
        ("@construction\ndef f(c):\n    return []\n" * 2, 5, "is taken, by bad.py, line 2"),
        ("@construction\ndef f(n, t):\n    return []", 2, "its bits and then"),
        ("f = construction(lambda c, n: [])", 2, "`def`"),
        ("@construction.encoder\ndef f(m, n, k=3):\n    return [*m, 0, 0, 2]", 4, "0s and 1s"),
        ("@construction.encoder\ndef f(m, n, k=3):\n    return [0] * (6 + m[0])", 4, "length"),
        ("@construction.encoder\ndef f(m, n, k=3):\n    return m[:2] * 3", 2, "000 and 001"),
        ("@construction.encoder\ndef f(m, n, k=40):\n    return m[:6]", 2, "same codeword"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_line(text, line, cause):
    Path("bad.py").write_text(f"from affixcodes.spec import construction\n{text}\n")
    for command in ("certify", "info", "sweep"):
        message = run(command, "f:n=6", "--define", "bad.py", status=2).stderr
        assert f"bad.py, line {line}: " in message and cause in message


def test_bad_usage():
    book = codebook(6)
    for args, cause in [
        (["info", "Two_Sums:n=6"], "--define"),
        (["info", "Two_Sums:n=6", "--define", "absent.py"], "absent.py"),
        (["info", "Two_Sums:n=6,r_2=1", *DEFINE], "unknown Two_Sums key"),
        (["info", *book[:2]], "give -t"),
        (["info", "mirror:n=8,t=1", "-t", 1], "-t goes with"),
        (["info", "mirror:n=8,t=1", *book], "either"),
        (["vectors", *book, "-o", "words.txt"], "words.txt"),
        (["vectors", "Two_Sums:n=6", *DEFINE, "-o", DEFINE[1]], "codes.py"),
    ]:
        assert cause in run(*args, status=2).stderr
    assert Path(DEFINE[1]).read_text() == CODES


@pytest.mark.slow
@pytest.mark.parametrize("listed", [False, True])
def test_workers_simulate_and_guard_it(listed):
    code = codebook(8) if listed else ("Two_Sums:n=8", *DEFINE)
    points = run_json("simulate", *code, "--errors", "1+3", "--trials", 200)["results"]
    assert [point["result"]["right"] == 200 for point in points] == [True, False]
    assert run_json("sweep", *code)["results"][0]["result"]["distance_lower"] == 3
    assert run_json("guard", *code)["verdict"] == "sampled"


@pytest.mark.slow
def test_a_long_code_is_certified_refuted_or_found_empty():
    assert run_json("certify", "Two_Sums:n=256", *DEFINE)["verdict"] == "certified"
    assert run_json("certify", "Two_Sums:n=256", "-t", 2, *DEFINE, status=1)["verdict"] == "refuted"
    assert "is empty" in run("certify", "Two_Sums:n=64,R_1=2", *DEFINE, status=2).stderr
