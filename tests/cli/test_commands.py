import os
import resource
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from shell import run, run_json, start

from affixcodes.cli.main import COMMANDS
from affixcodes.spec.claims import CLAIMS

CODE, MESSAGE = "mirror:n=16,t=1", "110010111010"


def readout(code=CODE, message=MESSAGE):
    return run("compose", "-", stdin=run("encode", code, "--message", message).stdout).stdout


@pytest.mark.parametrize("kind", ["insert", "delete", "substitute", "resize", "mixed", "worst"])
def test_a_message_survives_the_channel(kind):
    damaged = run(
        "corrupt", "-", "--kind", kind, "--code", CODE, "--seed", 3, stdin=readout()
    ).stdout
    assert damaged != readout()
    result = run("decode", CODE, "-", stdin=damaged)
    assert result.stdout == f"{MESSAGE}\n" and "corrected sizes" in result.stderr


def test_a_missing_or_extra_composition_is_the_channels_fault():
    header, *rows = readout().splitlines()
    decoded = run_json("decode", CODE, "-", stdin="\n".join([header, *rows[1:], *["3,4"] * 500]))
    assert (decoded["message"], decoded["corrected"]) == (MESSAGE, [1, 7])
    refused = run_json("decode", CODE, "-", stdin="\n".join([header, *rows[5:]]), status=1)
    assert (refused["reason"], refused["message"]) == ("too-many-erasures", None)


def test_many_words_keep_their_blocks():
    Path("m.txt").write_text("00 01\n11 01\n")
    words = run("encode", "interleaved:h=2,k=2", "--messages", "m.txt").stdout
    blocks = run("compose", "-", stdin=words).stdout
    assert (
        run("decode", "interleaved:h=2,k=2", "-", stdin=blocks).stdout
        == "block,message\n0,0001\n1,1101\n"
    )
    partly = run("decode", "interleaved:h=2,k=2", "-", stdin=blocks + "0,1,1\n", status=1)
    assert partly.stdout == "block,message\n1,1101\n" and "block 0: refused" in partly.stderr


def test_a_block_that_loses_everything_is_still_there():
    emptied = run("corrupt", "-", "--kind", "delete", stdin="block,zeros,ones\n4,1,0\n").stdout
    assert (
        run_json("decode", "ordered:n=1", "-", stdin=emptied, status=1)["blocks"][0]["block"] == 4
    )


@pytest.mark.parametrize("code", ["mirror:n=63,t=2", "lanes:h=2,n=64,t=1", "unary:n1=3,t=1"])
@pytest.mark.parametrize("size", [0, 1, 256, 700])
def test_pack_and_unpack(code, size):
    data = bytes(i * i % 251 for i in range(size))
    packed = run("pack", code, "-", stdin=data).stdout
    assert run("unpack", code, "-", stdin=packed).stdout_bytes == data
    if size < 10 or "unary" not in code:
        damaged = run("corrupt", "-", stdin=run("compose", "-", stdin=packed).stdout).stdout
        assert run("unpack", code, "-", stdin=damaged).stdout_bytes == data


def test_unpack_names_what_failed_and_writes_nothing():
    code = "mirror:n=255,t=4"
    header, *rows = run("pack", code, "-", stdin=bytes(range(256)) * 4).stdout.splitlines()
    swapped = [f"20,{rows[21].split(',')[1]}" if i == 20 else row for i, row in enumerate(rows)]
    Path("out").write_text("old")
    for lines, message in [
        (rows[:5] + rows[7:], "blocks missing: 5-6"),
        (rows[:-1], f"blocks missing: {len(rows) - 1}"),
        (rows[1:], "blocks missing: 0"),
        ([*rows[:3], "3," + "01" * 127 + "0", *rows[4:]], "blocks refused, no-codeword: 3"),
        (swapped, "a checksum fails within blocks 19-28"),
    ]:
        assert (
            message
            in run(
                "unpack", code, "-", "-o", "out", stdin="\n".join([header, *lines]), status=1
            ).stderr
        )
        assert Path("out").read_text() == "old"


def test_json_has_the_documented_keys():
    claims = run_json("verify", "lemma-11")["claims"]
    assert [(c["id"], c["verdict"]) for c in claims] == [
        ("lemma-11", "refuted"),
        ("lemma-11-repaired", "proved"),
    ]
    assert claims[0].keys() >= {"method", "scope", "witness"}
    assert run_json("certify", "ordered:n=4", "-t", 1, status=1)["witness"].keys() == {
        "a",
        "b",
        "received",
    }
    assert run_json("distance", "grs:n=16,t=1")["distance"] == 4
    info = run_json("info", "interleaved:h=2,k=6")
    assert [info[key] for key in ("n", "h", "t", "k", "within_printed_conditions")] == [
        18,
        2,
        0,
        12,
        True,
    ]
    best = run_json("optimum", "--n", 4, "-t", 1)
    assert best["lower"] == best["upper"] == len(best["codebook"]) == 6


def test_huge_sizes_print_sensibly():
    assert "2^99992.37" in run("info", "ordered:n=100000").stdout
    info = run_json("info", "ordered:n=100000")
    assert info["size"] is None and int(info["log2_size"]) == info["k"]
    assert run_json("info", "grs:n=40,t=4")["k"] is None


def test_verify_fails_on_a_verdict_that_is_not_on_record(monkeypatch):
    run("verify", "theorem-9-proof", "--timeout", 0.01, status=3)
    monkeypatch.setitem(CLAIMS, "lemma-3", CLAIMS["lemma-1"])  # the workers still run the real one
    monkeypatch.setattr(
        "affixcodes.cli.commands.verify.get_claim",
        lambda name: type("", (), {"id": name, "repair": None}),
    )
    assert "lemma-3: refuted, not certified" in run("verify", "lemma-3", status=1).stdout


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["certfy"], "Did you mean 'certify'"),
        (["verify", "lemma11"], "Did you mean 'lemma-11'"),
        (["info", "lane:h=2,n=9"], "Did you mean 'lanes'"),
        (["certify"], "either a code name or --codebook"),
        (["certify", CODE, "--timeout", "nan"], "not a number"),
        (["certify", CODE, "-o", "absent/c.json"], "does not exist"),
        (["encode", CODE, "--message", "01"], "has 12 bits, not 2"),
        (["encode", CODE, "--message", "012"], "not a string of 0s and 1s"),
        (["decode", CODE, "absent.csv"], "absent.csv: No such file"),
        (["decode", CODE, "."], "Is a directory"),
        (["sweep", "unary:n1=2,t=1"], "needs 1 ≤ t < n1/2"),
        (["sweep", "unary:n1=7..3,t=1"], "ascending"),
    ],
)
def test_bad_input(args, message):
    assert message in run(*args, status=2).stderr


@pytest.mark.parametrize(
    "args",
    [
        ["info", "ordered:n=1000000000"],
        ["info", "systematic:n1=10000000000000000000000,t=1000000000"],
        ["sweep", "mirror:n=1..1000000000,t=1"],
        ["sweep", "lanes:h=1..1000,n=1..1000,t=1..1000"],
        ["decode", CODE, "count.csv"],
        ["compose", "huge.txt"],
        ["optimum", "--n", 10**9, "-t", 1],
    ],
)
@pytest.mark.slow
def test_past_a_limit_the_refusal_needs_little_time_or_memory(args):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    Path("count.csv").write_text(f"zeros,ones,count\n1,0,{10**18}\n")
    with Path("huge.txt").open("wb") as sparse:
        sparse.truncate(2**33)
    process = start(*args, preexec_fn=cap)
    errors = process.communicate()[1]
    assert process.returncode == 2 and ("limit" in errors or "range" in errors)


def test_a_closed_pipe_and_a_full_disk_give_no_traceback():
    read_end, write_end = os.pipe()
    os.close(read_end)
    process = start("info", CODE, stdout=write_end)
    os.close(write_end)
    assert (process.communicate()[1], process.returncode) == ("", 141)
    with Path("/dev/full").open("w") as full:
        process = start("info", CODE, stdout=full)
    assert (process.communicate()[1], process.returncode) == (
        "affixcodes: output: No space left on device\n",
        2,
    )


def test_a_write_that_fails_midway_leaves_the_old_file():
    Path("v.json").write_text("old")
    process = start(
        "vectors",
        CODE,
        "-o",
        "v.json",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert "v.json: File too large" in process.communicate()[1] and process.returncode == 2
    assert [path.read_text() for path in Path().glob("*v.json*")] == ["old"]


@pytest.mark.parametrize(
    "args", [["certify", "mirror:n=255,t=4", "--engine", "z3"], ["verify", "--level", "full"]]
)
def test_ctrl_c_exits_130_and_leaves_no_verdict(args):
    process = start(
        *args, "-o", "c.json", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    while not process.stderr.readline().startswith("["):  # the first line of progress
        assert process.poll() is None
    process.send_signal(signal.SIGINT)
    output, errors = process.communicate(timeout=60)
    assert (process.returncode, output) == (130, "") and "Traceback" not in errors
    assert not list(Path().glob("*c.json*"))


def test_help_loads_nothing_heavy():
    script = f"""
import sys
from click.testing import CliRunner
from affixcodes.cli.main import affixcodes
for args in [["--help"], ["--version"], *([name, "--help"] for name in {COMMANDS})]:
    assert CliRunner().invoke(affixcodes, args).exit_code == 0
print(*{{"numpy", "numba", "z3", "matplotlib", "hypothesis", "rich"}} & sys.modules.keys())
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "\n"


def test_a_narrow_terminal_keeps_code_names_whole(monkeypatch):
    monkeypatch.setattr("affixcodes.cli.terminal._PIPED_WIDTH", 60)
    assert (
        "systematic:n1=55,t=4,component=concatenated" in run("design", "--n", 255, "-t", 4).stdout
    )


def test_a_narrow_terminal_gets_paragraphs_for_prose(monkeypatch):
    monkeypatch.setattr("affixcodes.cli.terminal._PIPED_WIDTH", 50)
    lines = run("guard", "ordered:n=3", "--all").stdout.splitlines()
    assert lines[0] == "ordered:n=3  certified" and max(map(len, lines)) <= 50


@pytest.mark.slow
def test_the_guard_leaves_no_files():
    process = start("guard", "ordered:n=3")
    assert "No difference" in process.communicate()[0] and not list(Path().iterdir())


@pytest.mark.parametrize(
    "args",
    [["certify", "-t", 1, "--codebook"], ["report"], ["compose"], ["pack", CODE], ["decode", CODE]],
)
def test_an_output_never_replaces_an_input(args):
    Path("in.txt").write_text("01\n11\n")
    assert "would replace it" in run(*args, "in.txt", "-o", "./in.txt", status=2).stderr
    assert Path("in.txt").read_text() == "01\n11\n"


def test_encode_keeps_block_numbers():
    words = run("encode", "interleaved:h=1,k=1", "--messages", "-", stdin="block,message\n7,1\n3,0")
    assert words.stdout == "block,codeword\n7,01\n3,00\n"


def test_a_nearly_right_column_is_pointed_out():
    result = run("decode", "ordered:n=1", "-", stdin="zeros,ones,counts\n1,0,2\n", status=1)
    assert "'counts' is ignored. Did you mean 'count'?" in result.stderr


def test_edited_or_mistaken_results_are_refused():
    command = ["simulate", CODE, "--errors", 1, "--trials", 20, "--results", "r.jsonl"]
    Path("printed.json").write_text(run(*command, "--json").stdout)
    assert "--results FILE" in run("report", "printed.json", status=2).stderr
    Path("r.jsonl").write_text(Path("r.jsonl").read_text().replace('"right": 20', '"right": 0'))
    assert "r.jsonl, line 1: 'right', 'refused' and 'wrong'" in run(*command, status=2).stderr
    assert "choose one" in run("certify", CODE, "-o", "-", "--json", status=2).stderr
