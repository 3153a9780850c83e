"""What other programs print or save is read as they meant it, or refused."""

import json
import pprint
from contextlib import suppress
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shell import run, run_json

from affixcodes.cli.readers import read_codebook, read_messages, read_readouts
from affixcodes.spec import InputError

BOOK = [[0, 0, 0, 1, 1], [0, 0, 0, 0, 0], [1, 1, 0, 0, 0]]  # the last is the first, reversed
PAIRS = [[1, 0], [0, 1], [1, 1], [1, 1], [12, 3]]


def saved(content, name="file.txt"):
    """The content is text, or a function that writes to the path."""
    path = Path(name)
    content(path) if callable(content) else path.write_text(content)
    return path


def words(content, name="file.txt"):
    return read_codebook(saved(content, name)).words.tolist()


def random_words(*shape):
    return np.random.default_rng(0).integers(2, size=shape)


@pytest.mark.parametrize(
    "text",
    [
        # MATLAB and Octave
        "[0 0 0 1 1;0 0 0 0 0;1 1 0 0 0]",
        "[0 0 0 1 1;0 0\n0 0 0;1 1 0 0 0]",
        "% ours\nC = [0,0,0,1,1 % first\n  0,0,0,0,0\n  1,1,0,0,0];",
        "C = [ ...\n 0 0 0 1 1; ...\n 0 0 0 0 0; ...\n 1 1 0 0 0];",
        "['00011';'00000';'11000']",
        ">> C\n\nC =\n\n  3×5 logical array\n\n  0  0  0  1  1\n  0  0  0  0  0\n  1  1  0  0  0",
        "C =\n Columns 1 through 4:\n 0 0 0 1\n 0 0 0 0\n 1 1 0 0\n Column 5:\n 1\n 0\n 0",
        # Sage
        "[0 0 0|1 1]\n[-----+---]\n[0 0 0|0 0]\n[1 1 0|0 0]",
        "sage: C.list()\n[(0, 0, 0, 1, 1), (0, 0, 0, 0, 0),\n (1, 1, 0, 0, 0)]",
        "matrix(GF(2), [[0,0,0,1,1], [0,0,0,0,0], [1,1,0,0,0]])",
        # GAP
        "[ [ 0 0 0 1 1 ], [ 0 0 0 0 0 ],\n  [ 1 1 0 0 0 ] ]",
        "C := " + str(BOOK).replace("0", "0*Z(2)").replace("1", "Z(2)^0") + ";;",
        f"{BOOK} * Z(2)",
        " . . . 1\\\n 1\n . . . .\\\n .\n 1 1 . .\\\n .",
        # Mathematica
        "Out[1]= {{0, 0, 0, 1, 1}, {0, 0, 0,\n \n>    0, 0}, {1, 1, 0, 0, 0}}",
        '(* exported *)\n{"00011", "00000", "11000"}',
        "Out[2]//MatrixForm= 0  0  0  1  1\n\n     0  0  0  0  0\n\n     1  1  0  0  0",
        # R
        "     [,1] [,2] [,3]\n[1,]    0    0    0\n[2,]    0    0    0\n[3,]    1    1    0\n"
        "     [,4] [,5]\n[1,]    1    1\n[2,]    0    0\n[3,]    0    0",
        '[1] "00011" "00000"\n[3] "11000"',
        "[[1]]\n[1] 0 0 0 1 1\n\n[[2]]\n[1] 0 0 0 0 0\n\n[[3]]\n[1] 1 1 0 0 0",
        '"V1" "V2" "V3" "V4" "V5"\n"1" 0 0 0 1 1\n"2" 0 0 0 0 0\n"3" 1 1 0 0 0',
        "list(c(0L, 0L, 0L, 1L, 1L), c(0, 0, 0, 0, 0), c(1, 1, 0,\n0, 0))",
        # Markdown
        "| # | codeword |\n|--:|:--|\n| 1 | `00011` |\n| 2 | `00000` |\n| 3 | `11000` |",
        "Ours\n====\n1. 00011\n2. 00000\n3. 11000",
        # numpy.savetxt with a header
        "# block,codeword\n0,00011\n1,00000\n7,11000",
    ],
)
def test_a_matrix_as_other_programs_print_it(text):
    assert words(text) == [[word] for word in BOOK]


@pytest.mark.parametrize("dtype", [int, np.uint8, float, bool])
@pytest.mark.parametrize("shape", [(3, 9), (4, 45), (3, 74), (3, 2, 9), (4, 3, 40)])
def test_arrays_as_numpy_and_python_write_them(shape, dtype):
    array = random_words(*shape).astype(dtype)
    lists, expected = array.tolist(), array.reshape(shape[0], -1, shape[-1]).tolist()
    with np.printoptions(threshold=1, edgeitems=99):  # states its shape
        forms = [repr(array)]
    forms += [str(array), f"words = np.{array!r}", repr(list(array)), repr(lists)]
    forms += [json.dumps(lists), json.dumps({"codewords": lists}, indent=1)]
    forms += [pprint.pformat(lists, width=40, compact=True), "\n".join(map(json.dumps, lists))]
    if len(shape) == 2:
        forms += [repr([tuple(row) for row in array]), "\n".join(map(repr, array))]
        forms += [lambda path: np.savetxt(path, array, header="my words")]
    for form in forms:
        assert words(form) == expected, form
    assert words(lambda path: np.save(path, np.asfortranarray(array)), "a.npy") == expected
    assert words(lambda path: np.savez_compressed(path, array), "a.npz") == expected


@pytest.mark.parametrize("h", [1, 3])
def test_lists_of_strings(h):
    array = random_words(4, h, 12)
    strings = [" ".join("".join(map(str, string)) for string in word) for word in array]
    series, frame = pd.Series(strings, name="codeword"), pd.DataFrame({"codeword": strings})
    forms = [repr(strings), str(np.array(strings)), repr(np.array(strings)), repr(series)]
    forms += [repr(frame), frame.to_string(index=False), frame.to_json(), series.to_json()]
    forms += [pd.DataFrame(strings).to_csv(index=False), repr(frame.to_dict("list"))]
    for form in forms:
        assert words(form) == array.tolist(), form
    assert words(lambda path: np.save(path, strings), "a.npy") == array.tolist()


@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("kind", ["numbered", "named", "truths", "floats"])
def test_a_matrix_as_pandas_writes_it(kind, header, index):
    array = random_words(3, 14)
    frame = pd.DataFrame(array).astype({"truths": bool, "floats": float}.get(kind, int))
    frame = frame.add_prefix("b") if kind == "named" else frame
    options = {"header": header, "index": index}
    forms = [frame.to_csv(**options), frame.to_csv(sep="\t", **options), frame.to_string(**options)]
    if header and index:
        frame.index = [10, 1, 0]  # names of rows that look like bits
        forms += [frame.to_string(line_width=30, show_dimensions=True), frame.to_csv()]
        forms += [frame.to_markdown(), frame.to_json(orient="records", lines=True)]
        forms += [frame.to_json(orient=o) for o in ("records", "split", "table", "values")]
    for form in forms:
        assert words(form) == array[:, None].tolist(), form
    assert words(lambda path: frame.to_excel(path, **options), "a.xlsx") == array[:, None].tolist()


def test_an_elided_printout_is_refused():
    frame, array = pd.DataFrame(random_words(99, 40)), random_words(99, 40)
    for text in [
        repr(array),
        str(array),
        frame.to_string(max_rows=4),
        frame.to_string(max_cols=4),
        "\n".join(frame.to_string(line_width=60).split("\n\n")[:-1]),
        "\n".join(line for line in frame.to_string(show_dimensions=True).split("\n")[:-4])
        + "\n[99 rows x 40 columns]",
        repr(pd.Series(["01" * 50, "10" * 50])),
        "{{0, 0, 1}, <<5>>, {1, 0, 0}}",
        "<an immutable 3x5 matrix over GF2>",
        "0 0 1\n. . .\n1 0 0",
        "001\n⋮\n100",
        "[0 0 1; 1 0 0; ...\n]",
        '[1] "001" "100"\n [ reached getOption("max.print") -- omitted 9 entries ]',
        "001\n100\n# ℹ 10 more rows",
    ]:
        with pytest.raises(InputError, match="cut short"):
            words(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("zero word: 0 0 0\n1 0 0", "line 1: is this a title or a word"),
        ("the words [0,0,1]\n[1,0,0]", "line 1: is this a title or a word"),
        ("My codewords\n01 10\n00 11", "line 1: is this a title, or does it name one column"),
        ("codeword,,\n0,0,1\n1,0,0", "line 1: is this a title, or does it name one column"),
        ("b0,b1,b2,valid\n0,0,1,1\n1,0,0,1", "line 1: is the column 'valid' a part"),
        ("0 0 1;1 0 0", "line 1: is this one word or several"),
        ("001, 100,\n111, 000", "line 2: is this a list of words that runs over"),
        ("[0,1],[1,0],\n[1,1],[0,0]", "line 2: is this a list of words that runs over"),
        ("[[0 1]\n [1 0]]\n[[0 0]\n [1 1]]", "line 1: of several matrices"),
        ("g = [1 0 1]\n001\n100", "line 2: of several matrices"),
        ("[\n[0 1]  [1 1]\n[1 0], [0 0]\n]", "line 4: .* separated in two ways"),
        ("[0 0 1\n1 0]", "line 1: is this one long word"),
        ("[0 0\n1 1;0 1\n1 0]", "line 3: do the line breaks end rows"),
        ("[0 0 1;1 0 0]'", "line 1: .* is not a string"),
        ("array([[0, 0, 1],\n       [1, 0, 0]]", "line 1: this bracket is not closed"),
        ("array([[0, 1], [1, 0]], shape=(9, 2))", "line 1: .* the shape that it states"),
        ("ans(:,:,1) =\n 0 1\n 1 0", "line 1: which axis"),
        ("[[0,0,1],[0,0,1]]", "line 1: word 2 repeats the codeword of word 1"),
        ("0\n11000\n11111", "line 2: 5 bits, but line 1 has 1"),
        (pd.DataFrame(BOOK).to_json(), "do the outer keys name the words or the columns"),
    ],
)
def test_an_ambiguous_codebook_is_refused(text, message):
    with pytest.raises(InputError, match=f"^file.txt[,:] {message}"):
        words(text)


@pytest.mark.parametrize(
    ("text", "strings"),
    [
        ("[[0,1],[1,0]]\n[[0,0],[1,1]]", 2),
        ("01,10,\n00,11,", 2),
        ("Row vectors\n01 10\n00 11", 2),
        ("# my codewords\n01 10\n00 11", 2),
        ("# block 1\n01 10\n00 11", 2),
        ('Title\n"[0110]"\n"[0011]"', 1),
        ("0.0,1.0 1.0,0.0\n0.0,0.0 1.0,1.0", 1),
        ("0,1,1,0\n0,0,1,1", 1),
        ("     Title\n   0   1   1   0\n   0   0   1   1", 1),
        ("[0 1 1 0]\n0011", 1),
    ],
)
def test_lines_that_are_words_stay_words(text, strings):
    assert words(text) == np.reshape([[0, 1, 1, 0], [0, 0, 1, 1]], (2, strings, -1)).tolist()


def test_the_verdict_is_on_the_words_of_the_file():
    run("certify", "--codebook", saved(repr(np.array(BOOK))), "-t", 0, status=1)
    assert "a single word" in run("certify", "--codebook", saved("0 0 1 1"), "-t", 0).stderr


def test_a_known_code_tells_one_message_from_a_list():
    def encoded(code):
        return run("encode", code, "--messages", saved("[[0, 1], [1, 0]]")).stdout.splitlines()

    assert [len(encoded(f"interleaved:h={h},k=2")) for h in (1, 2)] == [2, 1]
    assert read_messages(saved("[[0 1]\n [1 0]]")).tolist() == [[0, 1], [1, 0]]
    assert "one word of 2 strings" in run("compose", saved("[[0, 1], [1, 0]]")).stderr


@pytest.mark.parametrize("header", ["block,b1,b2,b3", "# block b1 b2 b3"])
def test_a_matrix_keeps_its_block_numbers(header):
    composed = run_json("compose", saved(f"{header}\n7,0,0,1\n3,0,1,1"))
    assert [block["block"] for block in composed["blocks"]] == [7, 3]


def test_a_list_of_bits_is_one_word():
    assert read_messages(saved('{"message": [0, 1, 1]}')).tolist() == [[0, 1, 1]]


def workbook(*sheets, number_format="General"):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        for row in sheet.iter_rows():
            row[0].number_format = number_format
    return book.save


def test_workbooks():
    expected = [[word] for word in BOOK]
    assert words(workbook([["Read me"]], BOOK), "a.xlsx") == expected
    assert words(workbook([[11], [0], [11000]], number_format="00000"), "a.xlsx") == expected
    for content, message in [
        (workbook([[11], [10]]), "every string starts with 1. A spreadsheet may have dropped"),
        (workbook([[10**17], ["0" * 18]]), "row 1: .* may have made it a number"),
        (workbook([[0, 1, "=A1"], [1, 1, "=A2"]]), "row 1: a formula has no stored value"),
        (workbook(BOOK, BOOK), "which of the sheets"),
    ]:
        with pytest.raises(InputError, match=message):
            words(content, "a.xlsx")


def test_unsound_arrays():
    whole = saved(lambda path: np.save(path, BOOK), "whole.npy").read_bytes()
    for content, message in [
        (lambda path: np.save(path, np.array(BOOK, object)), "pickled objects"),
        (lambda path: np.save(path, [[0, 1], [256, 0]]), "word 2 holds 256"),
        (lambda path: np.save(path, np.zeros((2, 2, 2, 2))), "shaped"),
        (lambda path: path.write_bytes(whole[:-1]), "nor a sound .npy file"),
        (lambda path: path.write_bytes(whole * 2), "more follows the array"),
    ]:
        with pytest.raises(InputError, match=message):
            words(content, "a.npy")


def test_readouts_as_other_programs_write_them():
    frame = pd.DataFrame(PAIRS, columns=["zeros", "ones"])
    rows = [f"{i} {zeros} {ones}\n" for i, (zeros, ones) in enumerate(PAIRS, 1)]
    forms = [repr(frame), frame.to_csv(), frame.to_markdown(), frame.to_markdown(index=False)]
    forms += [frame.to_json(orient=o) for o in ("columns", "index", "records", "split", "table")]
    forms += ["zeros ones\n" + "".join(rows)]  # R's write.table, without and with quotes
    forms += ['"zeros" "ones"\n' + "".join(f'"{row[0]}"{row[1:]}' for row in rows)]
    forms += ["     zeros ones\n" + "".join(f"[{row[0]},]{row[1:]}" for row in rows)]
    forms += [lambda path: np.savetxt(path, PAIRS, header="zeros,ones")]
    forms += [lambda path: np.savetxt(path, PAIRS, "%d", ",", header="Run 7\nzeros ones")]
    forms += ["# zeros ones\n1 0\n0 1\n1 1\n# size mass\n2 1\n15 3"]
    for form in forms:
        assert read_readouts(saved(form))[None].tolist() == PAIRS, form
    assert read_readouts(saved(frame.to_excel, "a.xlsx"))[None].tolist() == PAIRS
    records = saved(lambda path: np.save(path, frame.to_records()), "a.npy")
    assert read_readouts(records)[None].tolist() == PAIRS
    for text, message in [
        (frame.to_string(max_rows=2), "cut short"),
        (json.dumps(PAIRS), "zeros,ones or size,mass"),
        ("# zeros,ones\n# size,mass\n2,1", "zeros,ones or size,mass"),
        ("zeros ones\n1 0 2\n1 1 2", "3 cells under a header of 2"),
        ('{"received": [[1, 0, 2]]}', "list of pairs"),
        ('{"received": [[1, 0.5]]}', "fractional"),
    ]:
        with pytest.raises(InputError, match=message):
            read_readouts(saved(text))


@pytest.mark.parametrize("messages", ["0110", "block,message\n7,0110\n3,1100"])
def test_each_command_reads_the_json_of_the_one_before(messages):
    code = "interleaved:h=2,k=2"
    text = run("encode", code, "--messages", "-", "--json", stdin=messages).stdout
    for command in (["compose"], ["corrupt", "-t", 0], ["decode", code]):
        text = run(*command, "-", "--json", stdin=text).stdout
    assert read_messages(saved(text)).tolist() == read_messages(saved(messages)).tolist()[::-1]


def test_the_witness_of_a_verdict_is_a_readout():
    outcome = run_json("certify", "ordered:n=4", "-t", 1, status=1)
    received = read_readouts(saved(json.dumps(outcome)))[None]
    assert received.tolist() == outcome["witness"]["received"]


@settings(max_examples=200)
@given(
    st.sampled_from(["", "Table 2\n", "Binary strings\n", "# two words\n", "codeword\n"]),
    st.sampled_from(["", " ", ",", ", ", "\t", " | "]),
    st.sampled_from(["{}", "[{}]", "({})", '"{}"', '"[{}]"', '="{}"', "| {} |", "  {} # x"]),
    st.lists(st.lists(st.sampled_from("01"), min_size=3, max_size=3), min_size=2, max_size=4),
)
def test_no_line_of_bits_is_lost(title, gap, form, rows):
    text = title + "\n".join(form.format(gap.join(row)) for row in rows)
    assert read_messages(saved(text)).tolist() == [[*map(int, row)] for row in rows]


PIECES = [*"01[]{}(),;:|.\\\n\n '\"#-", "0 1", "[0, 1]", "array(", "shape=(2,)", "C = ", "...", "2"]
PIECES += ["[1] ", "[,1]", "[1,]", "Column 1:\n", '{"codeword":', '{"received":', '{"data":', "id"]
PIECES += ["codeword", "# zeros,ones\n", "\n---\n", "[2 rows x 1 columns]", "null", "   ", "b0,b1"]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_no_printout_gives_a_traceback(text):
    for read in (read_codebook, read_messages, read_readouts):
        with suppress(InputError):
            assert read(saved(text)) is not None
