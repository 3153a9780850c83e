"""In every public function, any integer type means its value, and nothing else is a number."""

import numpy as np
import pytest

from affixcodes import impl, spec, verify
from affixcodes.spec import InputError

SMALL, LONG = "mirror:n=12,t=1", "mirror:n=300,t=1"
ONES = ((1,) * 300,)


def clean():
    return impl.compose(np.array(ONES))


# Each call, with a number for it that fits a byte, and whose double or sum with another does not.
CALLS = {
    "certify, listing": (lambda x: verify.certify(SMALL, x, engine="enumerate").verdict, 128),
    "certify, z3": (lambda x: verify.certify(SMALL, x, engine="z3").verdict, 128),
    "certify, algebra": (lambda x: verify.certify(SMALL, x, engine="algebraic").verdict, 128),
    "readout_of, pairs": (lambda x: spec.readout_of([(x, x)], 400)[399], 200),
    "readout_of, n": (lambda x: len(spec.readout_of([], x)), 255),
    "compositions": (lambda x: spec.compositions([()] * 299 + [(x,)]), 200),
    "distance": (lambda x: spec.distance([(x,)], [(200,)]), 200),
    "compose": (lambda x: spec.compose([[x] * 300])[-1], 1),
    "prefix_weights": (lambda x: spec.prefix_weights([x] * 300)[-1], 1),
    "suffix_weights": (lambda x: spec.suffix_weights([x] * 300)[-1], 1),
    "ordered": (lambda x: spec.ordered([0] * 200 + [x] * 400), 1),
    "format_word": (lambda x: spec.format_word([[x, 0]]), 1),
    "spec encode": (lambda x: spec.get_spec(SMALL).encode([x] * spec.get_spec(SMALL).k), 1),
    "codec encode": (
        lambda x: impl.get_code(SMALL).encode([x] * spec.get_spec(SMALL).k).tolist(),
        1,
    ),
    "masses_of, n": (lambda x: impl.masses_of([(1, 1)], x).shape, 255),
    "masses_of, most": (lambda x: impl.masses_of([(1, 1)], 2, x).tolist(), 255),
    "masses_of, pairs": (lambda x: impl.masses_of([(x, x)], 400)[399, 0], 200),
    "corrupt, errors": (lambda x: impl.corrupt(clean(), x).tolist(), 200),
    "corrupt, seed": (lambda x: impl.corrupt(clean(), 3, seed=x).tolist(), 200),
    "threads": (lambda x: len(impl.get_code(LONG).decode_batch([clean()], threads=x)), 255),
    "optimum": (lambda x: verify.optimum(x, 0)[0]["log2_upper"], 255),
    "design": (lambda x: verify.design(n=x, t=1, h=2), 255),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_number_means_its_value(name):
    call, value = CALLS[name]
    expected = call(value)
    for kind in (np.uint8, np.uint64, np.int16, *[bool, np.bool_] * (value == 1)):
        assert call(kind(value)) == expected, kind
    for wrong in (1.5, "1", np.float32(0.5), [1j]):
        with pytest.raises(InputError):
            call(wrong)


def test_the_values_are_the_right_ones():
    assert verify.certify(SMALL, np.uint8(128)).verdict == "refuted"
    assert spec.readout_of(np.array([[200, 100]], np.uint8), 300)[299] == (100,)
    assert spec.compose(np.ones((1, 300), bool))[-1] == (300, 300)


def test_the_spec_reads_a_codecs_padded_readout():
    codec, code = impl.get_code(SMALL), spec.get_spec(SMALL)
    word = codec.encode([1] * codec.k)
    padded = impl.corrupt(impl.compose(word), 1, kind="insert")
    assert spec.distance(padded, spec.compose(word)) == 1
    assert len(spec.compositions(padded)) == 2 * 12 + 1
    assert code.decode(padded).codeword == (tuple(word[0]),)


@pytest.mark.parametrize("engine", ["enumerate", "z3", "algebraic"])
def test_no_time_out(engine):
    assert verify.certify(SMALL, engine=engine, timeout=None).verdict == "certified"
    assert verify.minimum_distance(SMALL, engine=engine, timeout=None).exact == 3
