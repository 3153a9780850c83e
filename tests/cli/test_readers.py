import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shell import run
from small_codes import ROOT

from affixcodes.cli.readers import read_codebook, read_messages, read_readouts
from affixcodes.cli.readers.documents import parse_results, read_document
from affixcodes.cli.readers.text import TextFile
from affixcodes.spec import InputError

PAIRS = [[1, 0], [0, 1], [1, 1], [1, 1]]
WORDS = [[[0, 1, 1, 0]], [[0, 0, 1, 1]]]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp437"]


def saved(content, encoding="utf-8"):
    path = Path("file.txt")
    path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return path


@pytest.mark.parametrize(
    "text",
    [
        "zeros,ones\n1,0\n0,1\n1,1\n1,1",
        "Run 7, plate 2\n\n# by hand\nONES ; Zeros\n0;1\n;\n1;0\n1;1 # twice\n1;1\n",
        "sep=;\nsize;mass;count\n1,0;0,0;1\n1;1;1\n2;1,00;2\n2;0;0\n",
        'note\tmass\tsize\n"a\tb"\t0\t1\n\t1\t1\n3#\t1\t2\nx\t1\t2\n',
        "  zeros   ones\n 1  0\n 0  1\n 1.0  1e0\n +1 1\n",
        '"zeros","ones",\n"1","0",\n"0","1,0",\n,,\nzeros,ones,\n1,1,\n1,1\n',
        "zeros,ones,size,mass\n1,0,1,0\n0,1,1,1\n1,1,2,1\n1,1,2,1\n",
        "zeros,ones\n1\xa0,0\n0,1\n1,1\n1,1\n\x1a",
    ],
)
def test_readouts_as_people_save_them(text):
    assert read_readouts(saved(text))[None].tolist() == PAIRS


def test_blocks_in_any_order():
    found = read_readouts(saved("ones,block,zeros,count\n1,7,0,2\n0,2,1,1\n1,7,1,1\n1,5,1,0\n"))
    assert {block: pairs.tolist() for block, pairs in found.items()} == {
        2: [[1, 0]],
        5: [],
        7: [[0, 1], [0, 1], [1, 1]],
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", ": the file is empty"),
        ("# only this\n\n", ": the file is empty"),
        ("# c\n1,0\n0,1\n", ", line 2: .*zeros,ones or size,mass\\?"),
        ("a,b\nx,y\n", ", line 1: no line is a header"),
        ("zeros,ones\n", ", line 1: .*no composition"),
        ("zeros,ones,ones\n1,0,1\n", ", line 1: the column 'ones' appears twice"),
        ("zeros,ones\n1,0\n\n1.5,0\n", ", line 4: zeros is fractional: 1.5"),
        ("zeros,ones,count\n1,0,-2\n", ", line 2: count is negative"),
        ("zeros,ones,count\n1,0,1000000000000000000\n", ", line 2: count .* past the limit"),
        ("zeros,ones,count\n1,0,1e999\n", ", line 2: count .* past the limit"),
        ("zeros;ones;count\n1;0;1,000\n", ", line 2: .*thousands or decimals"),
        ("zeros,ones\n1,0\n5,4\n", ", line 3: a composition of size 9 is longer than n = 8"),
        ("size,mass\n1,2\n", ", line 2: the mass 2 is more than the size 1"),
        ("zeros,ones\n0,0\n", ", line 2: a composition of size 0"),
        ("zeros,ones\n3,0,1,0\n", ", line 2: 4 cells under a header of 2"),
        ("zeros,ones\n1,0\n3", ", line 3: ones is empty"),
        ("zeros,ones\n1,0\n#DIV/0!,1\n", ", line 3: zeros is '#DIV/0!'"),
        ("zeros,ones\n1,x\n", ", line 2: ones is 'x', not a number"),
        ('zeros,ones\n1,"0\n', ", line 2: a quotation mark"),
        ("zeros,ones,size\n1,1,3\n", ", line 2: 'size' contradicts"),
        (b"PK\x03\x04zeros,ones", ": this is not a text file"),
    ],
)
def test_a_wrong_readout_names_file_line_and_cause(text, message):
    with pytest.raises(InputError, match=f"^file.txt{message}"):
        read_readouts(saved(text), 8)


@pytest.mark.parametrize(
    "text",
    [
        "0110\n0011",
        "0 1 1 0\n\n0\t0\t1\t1\n",
        "[0, 1, 1, 0]\n[[0,0,1,1]]\n",
        "My codewords for the lab\n0,1,1,0\n,,,\n0;0;1;1  # second\n",
        '"0110"\n="0011"\n',
        "0.0 1.0 1.0 0.0\n0,0;0,0;1,0;1,0\n",
        "Table 1\nid;CodeWord;note\n1;0110;first\n2;0 0 1 1;\n",
        "name,codeword\na,[0, 1, 1, 0]\nb,'0011\n",
        "codeword\n0, 1, 1, 0\n0011\n",
        "Codewords\nscore codeword\n7 0110\n# out\n8 0011\n",
        "Codewords, second try\n0110\n0011\n",
        'note,codeword\n"two\n# lines",0110\na 5" tube,0011\n',
        "note,more,codeword\n,#1,0110\nmessage,,0011\n",
    ],
)
def test_codebooks_as_people_type_them(text):
    assert read_codebook(saved(text)).words.tolist() == WORDS
    assert read_messages(saved(text)).tolist() == [word[0] for word in WORDS]


@pytest.mark.parametrize(
    "text", ["01 10", "01,10", "[0, 1] [1, 0]", "[[0, 1], [1, 0]]", '"01";"10"']
)
def test_a_word_of_two_strings(text):
    assert read_codebook(saved(f"{text}\n00 00")).words[0].tolist() == [[0, 1], [1, 0]]
    assert read_messages(saved(text)).tolist() == [[0, 1, 1, 0]]
    if text.startswith("[["):
        assert read_codebook(saved(text)).words.tolist() == [[[0, 1]], [[1, 0]]]
        return
    with pytest.raises(InputError, match="line 1: this is a single codeword of 2 strings"):
        read_codebook(saved(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n", ": the file is empty"),
        (
            "0110\n\n11\n",
            ", line 3: 2 bits, but line 1 has 4. A spreadsheet may have dropped leading zeros",
        ),
        ("0110\n0011\n0 1 1 0\n", ", line 3: this repeats the codeword of line 1"),
        ("01 10\n01\n", ", line 2: 1 strings, but line 1 has 2"),
        ("0110\n0120\n", ", line 2: '0120' is not a string of 0s and 1s"),
        ("1.1E+15\n", ", line 1: .*spreadsheet"),
        ("O11O\n0011\n", ", line 1: 'O11O' is not"),
        ("xx10\n0011\n", ", line 1: is this a title or a word"),
        ("first: 0110\n0011\n", ", line 1: is this a title or a word"),
        ("0110 first\n0011\n", ", line 1: 'first' is not"),
        ("0110\n#N/A\n", ", line 2: '#N/A' is not"),
        ("name,codeword\nx,0110\n#2,0011\n", ", line 3: is this a row or a comment"),
        ("0,0011\n1,0101\n", ", line 1: .*add the header block,codeword"),
        ("0110\nthe end\n", ", line 2: 'the' is not"),
        ("block,codeword\n1,01\n1,10\n", ", line 3: block 1 is already on line 2"),
    ],
)
def test_a_wrong_codebook_names_file_line_and_cause(text, message):
    with pytest.raises(InputError, match=f"^file.txt{message}"):
        read_codebook(saved(text))


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_stored_json_as_an_editor_saves_it(encoding):
    def edited(name):
        clean = (ROOT / "tests/stored" / name).read_text()
        text = f"Café results\n# é\n\n{clean}\n".replace('"version": 1', '"version": 1.0')
        return clean, saved(text.replace("\n", "\r\n"), encoding)

    clean, path = edited("refuted.json")
    assert read_document(path, "affixcodes-certificate") == json.loads(clean)
    clean, path = edited("results.jsonl")
    assert parse_results(TextFile.read(path)) == [json.loads(line) for line in clean.splitlines()]
    run("sweep", "unary:n1=3,t=1", "--results", path)
    assert len(parse_results(TextFile.read(path))) == len(clean.splitlines())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{\n"format":\n}', "line 3: broken JSON"),
        ('{"format": "x", "format": "y"}', "appears twice"),
        ('{"format": "affixcodes-vectors"}', "its format is 'affixcodes-vectors'"),
        ('{"a":' * 10**5, "nested too deeply"),
        ("0110", "not JSON"),
    ],
    ids=range(5),
)
def test_wrong_json(text, message):
    assert message in run("recheck", saved(text), status=2).stderr


@given(
    st.lists(st.tuples(st.integers(0, 99), st.integers(1, 99)), min_size=1, max_size=6),
    st.permutations(["zeros", "ones", "size", "mass", "note"]),
    st.sampled_from([",", ";", "\t", " ", " ; "]),
    st.sampled_from(["{}", '"{}"', "{}.0", '"{},0"']),
    st.sampled_from(["\n", "\r\n", "\r", "\n\n# é\n"]),
    st.sampled_from(ENCODINGS),
    st.sampled_from([str.lower, str.upper, str.title]),
)
def test_any_mix_of_habits_gives_the_same_readout(
    pairs, columns, delimiter, number, newline, encoding, case
):
    rows = [{"zeros": z, "ones": o, "size": z + o, "mass": o, "note": 7} for z, o in pairs]
    table = [map(case, columns), *([number.format(row[name]) for name in columns] for row in rows)]
    text = newline.join(["A title", *map(delimiter.join, table)])
    assert read_readouts(saved(text, encoding))[None].tolist() == [list(pair) for pair in pairs]


PIECES = [
    "zeros",
    "ones",
    "size",
    "mass",
    "count",
    "block",
    "codeword",
    "0",
    "1",
    "01",
    "9" * 25,
    "é",
    "²",
]
PIECES += [*"\n\n\n,,;\t \"'#[]().-e={}:\r\x0b\x00", "zeros,ones\n", "block,codeword\n"]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join) | st.binary(max_size=30))
def test_no_file_gives_a_traceback(content):
    readers = [
        read_readouts,
        read_codebook,
        read_messages,
        lambda path: parse_results(TextFile.read(path)),
    ]
    for read in readers:
        with suppress(InputError):
            assert read(saved(content)) is not None
