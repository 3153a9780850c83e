"""Files that are longer than what a command holds. Small limits stand in for the real ones."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shell import COMMAND, run, run_json

from affixcodes import impl, spec
from affixcodes.cli.blocks import Stack
from affixcodes.cli.readers import grouping, read_codebook, read_readouts, text
from affixcodes.cli.readers.readouts import rows
from affixcodes.cli.readers.words import reader as words
from affixcodes.cli.readout_text import write_readouts
from affixcodes.spec import InputError

CODE, DATA = "mirror:n=63,t=2", bytes(i * i % 251 for i in range(700))


@pytest.fixture
def small(monkeypatch):
    monkeypatch.setattr(text, "_CHUNK_BYTES", 4100)
    monkeypatch.setattr(rows, "_WORTH_A_KERNEL", 0)
    monkeypatch.setattr(rows, "_ROWS_AT_ONCE", 333)
    monkeypatch.setattr(grouping, "BATCH", 1000)
    monkeypatch.setattr(grouping, "MAX_IN_ANY_ORDER", 5000)
    monkeypatch.setattr(words, "BITS_A_BATCH", 1000)


def readouts(data=DATA):
    return run("compose", "-", stdin=run("pack", CODE, "-", stdin=data).stdout).stdout


def shuffled(table):
    header, *lines = table.splitlines()
    return "\n".join([header, *np.random.default_rng(0).permutation(lines)])


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")]
)
def test_a_long_stream_round_trips(small, encoding, newline):
    clean = readouts()
    damaged = run("corrupt", "-", "-t", 2, stdin=clean).stdout
    stdin = damaged.replace("\n", newline).encode(encoding)
    assert run("unpack", CODE, "-", stdin=stdin).stdout_bytes == DATA
    corrected = [
        tuple(b["corrected"]) for b in run_json("decode", CODE, "-", stdin=stdin)["blocks"]
    ]
    assert len({*corrected}) > 0.9 * len(corrected)  # no batch repeats the errors of another
    stdin = clean.replace("\n", newline).encode(encoding)
    assert run("corrupt", "-", "-t", 2, stdin=stdin).stdout == damaged


def test_a_short_file_gets_the_errors_of_the_seed():
    clean = readouts()
    masses = [impl.masses_of(pairs, 63) for pairs in read_readouts_of(clean).values()]
    damaged = read_readouts_of(run("corrupt", "-", "-t", 2, "--seed", 5, stdin=clean).stdout)
    expected = map(impl.compositions_of, impl.corrupt(masses, 2, seed=5))
    assert [pairs.tolist() for pairs in damaged.values()] == [e.tolist() for e in expected]


def read_readouts_of(table):
    Path("r.csv").write_text(table)
    return read_readouts("r.csv")


def test_rows_in_any_order_up_to_the_limit(small):
    assert run("unpack", CODE, "-", stdin=shuffled(readouts(DATA[:200]))).stdout_bytes == DATA[:200]
    refused = run("decode", CODE, "-", stdin=shuffled(readouts()), status=2)
    assert "limited to 5,000 compositions. Sort the file" in refused.stderr and not refused.stdout


def test_blocks_in_any_order_beyond_the_limit(small):
    packed = shuffled(run("pack", CODE, "-", stdin=DATA).stdout)
    assert run("unpack", CODE, "-", stdin=packed).stdout_bytes == DATA
    composed = run("compose", "-", stdin=packed).stdout
    assert run("unpack", CODE, "-", stdin=composed).stdout_bytes == DATA


def test_a_late_fault_passes_nothing_off_as_whole(small):
    clean = readouts()
    last = clean.count("\n") + 1
    Path("out").write_text("old")
    for fault, message in [("9,x,1", f"line {last}: zeros is 'x'"), ("0,1,1", "block 0 do not")]:
        for command in (["corrupt"], ["decode", CODE], ["unpack", CODE]):
            assert message in run(*command, "-", "-o", "out", stdin=clean + fault, status=2).stderr
            assert [path.read_text() for path in Path().iterdir()] == ["old"]
    partial = run("corrupt", "-", stdin=clean + "9,x,1", status=2).stdout
    assert "the input is incomplete" in run("decode", CODE, "-", stdin=partial, status=2).stderr
    packed = run("pack", CODE, "-", stdin=DATA).stdout
    repeated = run("compose", "-", stdin=packed + packed.splitlines()[1], status=2)
    assert "block 0 is already on an earlier line" in repeated.stderr


def test_a_block_that_is_emptied_late_is_still_there(small):
    table = "block,zeros,ones\n" + "".join(f"{i},1,0\n{i},0,1\n" for i in range(3000)) + "3000,1,0"
    found = read_readouts_of(run("corrupt", "-", "--kind", "delete", stdin=table).stdout)
    assert [len(pairs) for pairs in found.values()] == [1] * 3000 + [0]


def test_a_block_longer_than_a_batch(small, monkeypatch):
    word = "0" * 2000 + "1" * 2000
    table = run("compose", "-", stdin=word).stdout
    assert run("decode", "ordered:n=4000", "-", "--codeword", stdin=table).stdout == f"{word}\n"
    monkeypatch.setattr(grouping, "MAX_BLOCK_COMPOSITIONS", 7999)
    assert "limit of 7,999" in run("corrupt", "-", stdin=table, status=2).stderr


def test_pack_refuses_more_blocks_than_can_be_numbered():
    assert "blocks, past the limit" in (
        run("pack", "interleaved:h=1,k=1", "-", stdin=bytes(13 * 10**6), status=2).stderr
    )


@pytest.mark.parametrize("h", [1, 5])
def test_the_writer_agrees_with_the_spec(h):
    word = np.random.default_rng(0).integers(2, size=(h, 11_000 if h == 1 else 99))
    pairs = [list(pair) for pair in spec.compositions(spec.compose(word))]
    numbers = [0, 9999, 10_000, 10_203, 10**8]
    write_readouts("r.csv", [Stack(np.array(numbers), impl.compose([word] * 5))], as_json=False)
    lines = [f"{block},{zeros},{ones}\n" for block in numbers for zeros, ones in pairs]
    assert Path("r.csv").read_text() == "block,zeros,ones\n" + "".join(lines)


def outcome(read, content):
    Path("f").write_text(content)
    try:
        return read("f")
    except InputError as error:
        return str(error)


NUMBERS = ["0", "1", "12", " 3 ", '"4"', "5.0", "007"] * 9
CELLS = [*NUMBERS, "1.000", "1.05", "4000001", "9" * 20, "-1", "", '"', '"1', '""', "#", "1 #", "é"]
NOTES = ["x", "", "a b", '"a,b"', '""', "[1, 2]", "# c", " #c", 'a"', '"a"b', "“", "\t", "1"]


@settings(max_examples=300)
@given(
    st.permutations(["zeros", "ones", "note"]),
    st.sampled_from(",;\t |"),
    st.lists(st.tuples(*map(st.sampled_from, [CELLS, CELLS, NOTES])), min_size=1, max_size=3),
)
def test_the_scanner_reads_what_the_plain_reader_reads(names, delimiter, table):
    def read(path):
        return read_readouts(path)[None].tolist()

    table = [("1", "1", "x")] * 20 + table  # those are looked ahead at, and so never scanned
    lines = [names, *([dict(zip(["zeros", "ones", "note"], r))[n] for n in names] for r in table)]
    content = "".join(f"{delimiter.join(line)}\n" for line in lines)
    expected = outcome(read, content)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rows, "_WORTH_A_KERNEL", 0)
        assert outcome(read, content) == expected


@pytest.mark.parametrize(
    ("gap", "shape"), [("", (1, 9)), (" ", (1, 9)), (", ", (1, 9)), ("", (3, 3))]
)
def test_words_in_bulk_keep_their_lines(gap, shape):
    book = (np.arange(512)[:, None] >> np.arange(9) & 1).reshape(-1, *shape)
    lines = [" ".join(gap.join(map(str, string)) for string in word) for word in book]
    lines.insert(300, "# a comment")
    assert outcome(lambda f: read_codebook(f).words.tolist(), "\n".join(lines)) == book.tolist()
    repeated = outcome(read_codebook, "\n".join([*lines, lines[400], ""]))
    assert repeated == "f, line 514: this repeats the codeword of line 401"


def test_an_unwritable_output_is_found_before_the_work():
    assert "cannot be written" in run("compose", "absent", "-o", "/proc/out", status=2).stderr


@pytest.mark.parametrize("kind", [int, np.uint8, np.int16, np.uint64])
def test_numbers_mean_their_value(kind):
    pairs = np.array([[100, 100], [0, 200]], kind)
    masses = impl.masses_of(pairs, kind(200), kind(200))
    assert masses.shape == (200, 200) and masses[199, :3].tolist() == [100, 200, -1]
    assert impl.compositions_of(masses).tolist() == pairs.tolist()
    assert impl.compositions_of([[kind(1), -1]]).tolist() == [[0, 1]]
    assert impl.compose(np.ones((1, 300), kind))[-1].tolist() == [300, 300]
    assert impl.masses_of(np.array([[200, 100]], kind), 300)[299] == [100]
    Path("r.csv").write_text("zeros,ones\n100,100")
    assert read_readouts("r.csv", kind(200))[None].tolist() == [[100, 100]]


@pytest.mark.parametrize(
    "call",
    [
        lambda: impl.masses_of([[1, 0]], 1.5),
        lambda: impl.masses_of([[1, 0]], "3"),
        lambda: impl.masses_of([[1, 0]], 3, -1),
        lambda: impl.masses_of([[1.0, 0]], 3),
        lambda: impl.masses_of([[2**64 + 1, 0]], 3),
        lambda: impl.masses_of(np.array([[2**64 - 1, 2]], np.uint64), 3),
        lambda: impl.compositions_of(np.array([[2**64 - 1]], np.uint64)),
        lambda: impl.compositions_of([[2]]),
        lambda: impl.compose([[256]]),
        lambda: impl.compose([[None]]),
        lambda: read_readouts(os.devnull, 1.5),
    ],
)
def test_anything_else_is_refused(call):
    with pytest.raises(InputError, match=r"must|is not a composition"):
        call()


@pytest.mark.slow
def test_a_real_pipeline_past_the_real_limit():
    """3 MiB are 54 million rows. No process may have more than 1 GiB of data."""
    code, data = "mirror:n=1023,t=11", np.random.default_rng(0).bytes(3 << 20)
    steps = [f"pack {code} -", "compose -", "corrupt - -t 11", f"unpack {code} -"]
    pipeline = " | ".join(f'"$@" {step}' for step in steps)
    script = ["bash", "-c", f"set -o pipefail; ulimit -d {2**20}; {pipeline}", "bash", *COMMAND]
    assert subprocess.run(script, input=data, stdout=subprocess.PIPE, check=True).stdout == data
