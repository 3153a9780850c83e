"""Every line of the worked words in docs/implementing.md, and its tables, against the spec."""

import re

import pytest
from shell import run, run_json
from small_codes import ROOT

from affixcodes.spec import compose, get_spec
from affixcodes.spec.bits import chunks, format_bits, format_word, parse_bits, to_bits, to_number
from affixcodes.spec.components import ballots
from affixcodes.spec.components.concatenated import _inner_code
from affixcodes.spec.components.fields import primitive_polynomial
from affixcodes.spec.constructions import interleaved, mirror, weighed
from affixcodes.spec.families import FAMILIES
from affixcodes.spec.limits import MAX_FIELD_DEGREE
from affixcodes.spec.model import differences, prefix_weights, replace
from affixcodes.verify.constants import constants_of, described

PAGE = (ROOT / "docs/implementing.md").read_text()
WORKED = [
    dict(re.split(r"  +", line, maxsplit=1) for line in block.splitlines())
    for block in re.findall(r"```text\n(code  .*?)```", PAGE, re.DOTALL)
]


def spaced(values):
    return " ".join("?" if value is None else str(value) for value in values)


def joined(bits):
    return spaced(bits).replace(" ", "")


def walk_lines(code, walk):
    steps = ballots.lower(walk, constants_of(code.params)["walk"]["end"])
    return {"steps": format_bits(steps), "lifted": format_bits(walk)}


def of_ordered(code, x, word, Y):
    return walk_lines(code, ballots.unfold(x)), {"lesser": spaced(Y_j[0] for Y_j in Y)}


def of_mirror(code, x, word, Y):
    outer, W = ballots.fold(x[0]), mirror.vote_weight(Y)
    there = walk_lines(code, x[0]) | {"folded": format_bits(outer)}
    there |= {"BCH message": spaced(mirror.symbols(outer))}
    there |= {"BCH word": spaced(mirror.symbols(word[0]))}
    copies = mirror.copies(Y, W)
    back = {"weight W": str(W), "copies": spaced("/".join(map(str, c)) or None for c in copies)}
    for trial in (1, 2):
        merged = (c[0] if len(c) >= trial and len({*c}) == 1 else None for c in copies)
        back[f"trial {trial}"] = spaced(merged)
    return there, back


def of_grs(code, x, word, Y):
    there = {"first two": spaced(map(format_word, [*code.codewords()][:2]))}
    there["GRS word"] = spaced(s % code.params.p for s in prefix_weights(x))
    return there, {"read": spaced(code.component_word(Y))}


def of_unary(code, x, word, Y):
    sums = [s % code.p for s in prefix_weights(word[0])[code.block - 1 :: code.block]]
    there = {"digits": spaced(x), "GRS word": spaced(sums)}
    there["differences"] = spaced(differences(sums, code.p))
    return there, {"read": spaced(code.component_word(Y))}


def of_syndrome(code, x, word, Y):
    there = walk_lines(code, ballots.unfold(x)) | {"w": format_bits(x)}
    there["syndrome"] = spaced(code.grs.syndrome(prefix_weights(x)))
    there["BCH word"] = joined(code.parity_word(compose(word)))
    return there, {
        "BCH read": joined(code.parity_word(Y)),
        "GRS read": spaced(code.component_word(Y)),
    }


def of_systematic(code, x, word, Y):
    there = walk_lines(code, ballots.unfold(x)) | {"w": format_bits(x)}
    there["component word"] = format_bits(code.component.encode(x))
    return there, {"read": joined(code.component_word(Y))}


def of_interleaved(code, x, word, Y):
    z = chunks(x, code.params.dimension)
    halves = interleaved.halves(z)
    fillers = (interleaved.short_strings(column) for column in zip(*halves))
    there = {"halves": format_word(halves)}
    there |= {f"fillers at {j}": format_word(u) for j, u in enumerate(fillers, 1)}
    return there, {"read": spaced(map(joined, interleaved.read_data(Y, code.h)))}


def of_lanes(code, x, word, Y):
    parities = (code.component_word(compose(word), s) for s in range(len(x)))
    there = {"data": format_word(x), "BCH words": spaced(map(joined, parities))}
    there["half-strings"] = format_word(code.half_string(s, data) for s, data in enumerate(x))
    return there, {"read": spaced(joined(code.component_word(Y, s)) for s in range(len(x)))}


def of_weighed(code, x, word, Y):
    if code.h > 2:
        start, walks = code.params.walks.length // 2, map(code.source._walk, word)
        seeds = (to_number(c[start : start + code.params.seed_bits]) for c in word)
        there = {"seeds": spaced(seeds), "walks": format_word(walks)}
        return there, {"weights": spaced(Y[-1][::2])}
    length, weights = code.params.component.length, weighed.vote_weights(Y, code.t)
    there = {"walks": format_word(walk for walk, _ in x)}
    back = {"weights": spaced(weights)}
    masses = [weighed.separate(Y[j], Y[code.n - j - 2], weights) for j in range(length)]
    for i, c in enumerate(word):
        there[f"BCH word {i}"] = spaced(mirror.symbols(c)[:length])
        back[f"read {i}"] = spaced(both and mirror.symbol(*both[i]) for both in masses)
    return there, back


def worked(name, message, damage):
    """The lines of a worked word. `damage` is `none`, or as in `size 3 is 0 1; size 5 is empty`."""
    code = get_spec(name)
    word = code.encode(parse_bits(message))
    X = Y = compose(word)
    for size, masses in re.findall(r"size (\d+) is ([^;]*)", damage):
        Y = replace(Y, int(size), map(int, re.findall(r"\d+", masses)))
    there, back = globals()[f"of_{code.params.family}"](code, code.origin_of(word), word, Y)
    decoded = code.decode(Y)
    return {
        "code": name,
        **described(constants_of(code.params)),
        "message": message,
        **there,
        "codeword": format_word(word),
        "masses": spaced(",".join(map(str, X_j)) for X_j in X),
        "damage": damage,
        **back,
        "decoded": format_bits(code.message(decoded.codeword)),
    }


@pytest.mark.parametrize("lines", WORKED, ids=lambda lines: lines["code"])
def test_a_worked_word(lines):
    assert lines == worked(lines["code"], lines["message"], lines["damage"])
    assert lines["decoded"] == lines["message"]


def test_every_family_has_a_worked_word():
    assert {lines["code"].split(":")[0] for lines in WORKED} >= set(FAMILIES)


def test_the_tables_of_polynomials_and_inner_codes():
    listed = {int(m): int(f, 16) for m, f in re.findall(r"\| (\d+) \| `(0x\w+)`", PAGE)}
    assert listed == {m: primitive_polynomial(m) for m in range(2, MAX_FIELD_DEGREE + 1)}
    rows = re.findall(r"^\| (\d) \| (\d) \| ([\d ]+) \|$", PAGE, re.MULTILINE)
    inner = {int(m): (int(d), tuple(map(int, columns.split()))) for m, d, columns in rows}
    assert inner == {m: _inner_code(m) for m in range(2, 9)}


def test_info_gives_constants_that_define_the_code():
    """The generator must vanish at the stated roots, in the stated field."""
    bch = run_json("info", "mirror:n=255,t=4")["constants"]["bch"]
    m, powers = bch["field_degree"], [1]
    for _ in range(2**m - 2):
        powers.append(powers[-1] << 1 ^ bch["field_polynomial"] * (powers[-1] >> m - 1))
    for root in range(bch["first_root"], bch["first_root"] + bch["distance"] - 1):
        value = 0
        for degree, symbol in enumerate(reversed(bch["generator"])):
            for bit in (i for i, set_ in enumerate(to_bits(symbol, 2)[::-1]) if set_):
                value ^= powers[(bit * bch["beta_exponent"] + root * degree) % (2**m - 1)]
        assert value == 0
    assert len(bch["generator"]) == bch["checks"] + 1 == 13
    assert "L = 231 steps, end height E = 25" in run("info", "mirror:n=255,t=4").stdout
