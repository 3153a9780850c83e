"""A reader gives exactly the words that the user meant, or refuses and names the candidates."""

import csv
import io
import json
from pathlib import Path
from random import Random

import numpy as np
import openpyxl
import pytest
import xlsxwriter
from shell import run, run_json

from affixcodes.cli.readers import read_codebook, read_messages, read_readouts
from affixcodes.spec import InputError

WORDS = ["0000000", "0001011", "1101000", "1111111"]  # the middle two are reverses


def saved(text, name="file.csv", encoding="utf-8"):
    Path(name).write_text(text, encoding)
    return name


def texts(words):
    return [" ".join("".join(map(str, c)) for c in word) for word in words]


def read(path, *column):
    return texts(read_codebook(path, column).words)


def as_csv(rows, delimiter=","):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator="\n").writerows(rows)
    return saved(out.getvalue())


def as_typed(rows, delimiter=",", encoding="utf-8"):
    """By hand, so that no cell is quoted."""
    return saved("\n".join(delimiter.join(row) for row in rows), encoding=encoding)


def as_markdown(rows):
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return saved("\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]]))


def as_workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save("file.xlsx")
    return "file.xlsx"


def as_records(rows):
    return saved(json.dumps([dict(zip(rows[0], row)) for row in rows[1:]]))


def as_keys(rows):
    return saved(json.dumps({name: list(cells) for name, *cells in zip(*rows)}))


def as_record_array(rows):
    np.save("file.npy", np.array([*map(tuple, rows[1:])], [(name, "U20") for name in rows[0]]))
    return "file.npy"


TABLES = [
    as_csv,
    lambda rows: as_csv(rows, ";"),
    as_typed,
    lambda rows: as_typed(rows, "\t", "utf-16"),
    lambda rows: as_typed(rows, ";", "cp1252"),
    as_markdown,
    as_workbook,
]
NAMED = [as_records, as_keys, as_record_array]  # these need distinct names


@pytest.mark.parametrize("layout", TABLES + NAMED)
@pytest.mark.parametrize(
    "marks", [("”", "”"), ('"', '"'), ("“a", "b”"), ('"same', '"same'), ("", '"')]
)
def test_quotation_marks_in_notes_never_merge_rows(layout, marks):
    notes = ["table 2", *marks, "table 3"]
    assert read(layout([("codeword", "note"), *zip(WORDS, notes)])) == WORDS
    assert read(layout([("note", "codeword"), *zip(notes, WORDS)])) == WORDS
    rows = [("zeros", "ones", "note"), *((str(i), "1", note) for i, note in enumerate(notes))]
    assert read_readouts(layout(rows))[None].tolist() == [[i, 1] for i in range(4)]


def test_two_ditto_marks_in_a_row_are_no_quotation():
    rows = [("a", "b", "zeros", "ones", "x", "y"), ('"', '"', "1", "2", "3", "4")]
    assert read_readouts(as_typed(rows))[None].tolist() == [[1, 2]]


def test_a_note_over_several_lines_is_one_cell_unless_it_could_be_rows():
    assert read(saved('codeword,note\n0110,"one\ntwo, three"\n0011,"\nfour"')) == ["0110", "0011"]
    with pytest.raises(InputError, match=r"line 2: .* run on, or is line 3 a row"):
        read(saved('codeword,note\n0110,"see\n1001,its complement"\n0011,'))


def test_a_backslash_in_a_comment_joins_nothing():
    assert read(saved("0110 # 表\n0011\n1111", encoding="shift_jis")) == ["0110", "0011", "1111"]


def random_table(rng):
    """Words of h strings in h columns, among decoys, notes and numbers."""
    count, n, h = rng.randrange(3, 9), rng.randrange(5, 9), rng.choice([1, 1, 2])

    def strings(length):
        return [f"{x:0{length}b}" for x in rng.sample(range(2**length), count)]

    names = rng.choice(
        [["codeword", ""], ["Code word", "rest"], ["barcode", "tail"], ["word", "2nd"]]
    )
    columns = [(name, strings(n)) for name in names[:h]]
    words = [" ".join(row) for row in zip(*(cells for _, cells in columns))]
    others = [
        (rng.choice(["Message", "bits", "msg", "string"]), strings(rng.randrange(3, n))),
        (rng.choice(["reversed", "complement"]), strings(n)),
        ("note", [rng.choice(["", "”", '"', "from table 2", "best"]) for _ in range(count)]),
        ("weight", [str(rng.randrange(12)) for _ in range(count)]),
        ("No.", [str(i + 1) for i in range(count)]),
    ]
    for other in rng.sample(others, rng.randrange(4)):
        columns.insert(rng.choice([0, len(columns)]), other)
    header = [name for name, _ in columns]
    chosen = [name or str(header.index(name) + 1) for name in names[:h]]
    return [header, *zip(*(cells for _, cells in columns))], chosen, words


@pytest.mark.parametrize("seed", range(10))
def test_a_codebook_among_decoys_is_read_exactly_or_refused(seed):
    rng, outcomes = Random(seed), set()
    for _ in range(60):
        rows, chosen, words = random_table(rng)
        layout = rng.choice(TABLES + NAMED * ("" not in rows[0]))
        path = layout(rows)
        assert read(path, *chosen) == words, rows
        try:
            found = read(path)
        except InputError as refusal:
            assert "--column" in str(refusal), rows
            outcomes.add("refused")
        else:
            assert found == words, rows
            outcomes.add("read")
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize("layout", TABLES + NAMED)
def test_messages_and_codewords_are_not_taken_for_each_other(layout):
    messages = ["00", "01", "11", "10"]
    path = layout([("message", "codeword"), *zip(messages, WORDS)])
    assert read(path) == WORDS and texts(read_messages(path)[:, None]) == messages
    with pytest.raises(InputError, match=r"(?i)'message' or 'code word'.*--column"):
        read(layout([("Message", "Code word"), *zip(messages, WORDS)]))
    path = layout([("Msg", "codeword"), *zip(messages, WORDS)])
    assert read(path) == WORDS and texts(read_messages(path, "msg")[:, None]) == messages
    with pytest.raises(InputError, match="--column"):
        read_messages(path)


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("No.,codeword,\n1,0001,0111\n2,0111,0001", ["codeword", "3"], ["0001 0111", "0111 0001"]),
        ("input,output\n0110,0011\n0101,1111", ["output"], ["0011", "1111"]),
        ("# message codeword2,x\n0,0011\n1,0101", ["2"], ["0011", "0101"]),
        ("m1,c1,c2\n0,0,1\n1,1,1", ["c1", "c2"], ["01", "11"]),
        ('{"0011": "00", "0101": "01"}', ["keys"], ["0011", "0101"]),
        (
            '{"messages": ["00", "01"], "code": {"list": ["0011", "0101"]}}',
            ["list"],
            ["0011", "0101"],
        ),
        ('{"data": ["00", "01"], "barcodes": [[0,0,1], [1,0,1]]}', ["barcodes"], ["001", "101"]),
        (
            "codeword,more\n" + "".join(f"{i:09b},\n" for i in range(300)) + "1" * 9 + ",111000111",
            [],
            [],
        ),
    ],
    ids=range(8),
)
def test_what_is_refused_can_be_read_with_the_column(text, column, words):
    with pytest.raises(InputError, match=r"--column|add the header"):
        read(saved(text))
    assert not column or read(saved(text), *column) == words


@pytest.mark.parametrize(
    "text",
    [
        "[6, 2, 2] Linear Code over GF(2)\nGenerator matrix:\n[1 0 1 1 1 1]\n[0 1 0 0 1 0]",
        "Parity-check matrix\n101111\n010010",
        "# generator matrix\n1 0 1 1 1 1\n0 1 0 0 1 0",
        "sage: C.generator_matrix()\n[1 0 1 1 1 1]\n[0 1 0 0 1 0]",
        "H = [1 0 1 1 1 1; 0 1 0 0 1 0]",
        "G =\n\n 1 0 1 1 1 1\n 0 1 0 0 1 0",
        'Generator matrix\n{"data": ["101111", "010010"]}',
    ],
)
def test_a_generator_or_check_matrix_is_no_codebook(text):
    assert (
        "generator or check" in run("certify", "--codebook", saved(text), "-t", 1, status=2).stderr
    )


@pytest.mark.parametrize(
    "text",
    [
        "# picked by hand from the generator matrix\n0110\n0011",
        "$BASE=2\n0110\n0011",
        "codeword,syndrome,valid\n0110,000,1\n0011,000,1",
        "id,barcode\na,0110\nb,0011",
        '{"n": 10, "name": "101", "codewords": ["0110", "0011"], "weights": [2, 2]}',
    ],
)
def test_what_is_accounted_for_is_read(text):
    assert read(saved(text)) == ["0110", "0011"]
    assert len(read(saved("All words of the generator matrix\n0000\n0110\n0011\n0101"))) == 4


def with_formulas(rows):
    """A formula is given as its text and the value to store, which XlsxWriter takes to be 0."""
    with xlsxwriter.Workbook("file.xlsx") as book:
        sheet = book.add_worksheet()
        for i, j, cell in (
            (i, j, cell) for i, row in enumerate(rows) for j, cell in enumerate(row)
        ):
            if isinstance(cell, tuple):
                sheet.write_formula(i, j, cell[0], None, *cell[1:])
            else:
                sheet.write(i, j, cell)
    return "file.xlsx"


def test_a_formula_that_was_never_computed_is_not_read_as_zero():
    with pytest.raises(InputError, match=r"row 1: .*placeholder 0"):
        read(with_formulas([[0, 1, ("=B1",)], [1, 1, ("=B2",)]]))
    with pytest.raises(InputError, match=r"row 2: .*placeholder 0"):
        read_readouts(with_formulas([["zeros", "ones"], [1, ("=A2",)]]))
    assert read(with_formulas([[0, 0, ("=B1", 0)], [1, 1, ("=B2", 1)]])) == ["000", "111"]
    unused = [["codeword", "length"], ["01", ("=LEN(A2)",)], ["00", ("=LEN(A3)",)]]
    assert read(with_formulas(unused)) == ["01", "00"]


def test_a_workbook_of_long_numbers_names_the_cause():
    with pytest.raises(InputError, match="keeps only 15 digits"):
        read(as_workbook([[10**15 + 10], [10**15 + 100]]))


def test_the_verdict_shows_the_column_and_the_first_word():
    path = as_csv([("Message", "Code word"), *zip(["00", "01", "11", "10"], WORDS)])
    command = ["certify", "--codebook", path, "-t", 1, "--column", "Code word", "-o", "c.json"]
    screen = " ".join(run(*command, status=1).stdout.split())
    assert "column 'Code word'; the first is 0000000" in screen
    assert run_json("recheck", "c.json")["confirmed"]
    assert run_json("info", "--codebook", path, "-t", 0, "--column", "code word")["n"] == 7
    encoded = run("encode", "interleaved:h=1,k=2", "--messages", path, "--column", "message")
    assert len(encoded.stdout.split()) == 4
    assert "goes with" in run("certify", "ordered:n=4", "--column", "x", status=2).stderr
    assert "no header has" in run("compose", path, "--column", "barcode", status=2).stderr


def test_a_definition_in_utf_16_names_the_cause():
    path = saved("import affixcodes.spec\n", "codes.py", "utf-16")
    assert "UTF-16" in run("info", "x:n=4", "--define", path, status=2).stderr
