import re

import pytest

from affixcodes.spec import ParameterError
from affixcodes.spec.families import FAMILIES
from affixcodes.spec.names import parse_name


def test_spelling_does_not_matter():
    params = parse_name(" GRS : t = 1, omega=1/ 1/1 , N=3,")
    assert (params.name, params) == ("grs:n=3,t=1,omega=1/1/1", parse_name("grs:n=3,t=1"))


def test_defaults():
    resolved = {"n": 4, "h": 1, "t": 1, "p": 5, "alpha": [1, 2, 3, 4], "omega": [1, 1, 1, 1]}
    assert parse_name("grs:n=4,t=1").resolved() == resolved
    assert parse_name("grs:n=5,t=1,p=5").resolved()["alpha"] == [1, 2, 3, 4, 0]
    assert parse_name("interleaved:h=2,k=3").resolved() == {
        "n": 9,
        "h": 2,
        "t": 0,
        "data_length": 3,
    }
    assert (
        parse_name("systematic:n1=7,t=1").resolved()["component"]
        == "BCH(15,7), designed distance 5"
    )
    assert parse_name("syndrome:n1=4,t=1").resolved()["n2"] == 10  # 6 syndrome bits and 4 checks


@pytest.mark.parametrize("family", FAMILIES)
def test_examples_work(family):
    assert parse_name(FAMILIES[family].example).family == family


@pytest.mark.parametrize(
    ("name", "condition", "nearest"),
    [
        ("ordered:n=0", "needs n ≥ 1", "ordered:n=1"),
        (
            "ordered:n=1000000000",
            "needs n ≤ 262,144 (a limit of this software)",
            "ordered:n=262144",
        ),
        ("ordered:n=5,t=1", "needs t = 0", "ordered:n=5,t=0"),
        ("grs:n=4,t=2", "needs 1 ≤ t < n/2", "grs:n=5,t=2"),
        ("grs:n=4,t=0", "needs 1 ≤ t < n/2", "grs:n=4,t=1"),
        ("grs:n=16,t=1,p=15", "needs a prime p ≥ n", "grs:n=16,t=1,p=17"),
        ("grs:n=14,t=1,p=13", "needs a prime p ≥ n", "grs:n=13,t=1,p=13"),
        ("grs:n=3,t=1,p=2147483659", "needs p ≤ 2,147,483,647", "grs:n=3,t=1,p=2147483647"),
        ("grs:n=3,t=1,alpha=1/1/2", "needs alpha to be 3 distinct values", "grs:n=3,t=1"),
        ("grs:n=3,t=1,alpha=1/5/2", "values below p = 5", "grs:n=3,t=1"),
        (
            "grs:n=3,t=1,omega=1/0/2",
            "needs omega to be 3 values from 1 to p − 1 = 4",
            "grs:n=3,t=1",
        ),
        ("grs:n=3,t=1,omega=1/5/2", "needs omega to be 3 values", "grs:n=3,t=1"),
        ("unary:n1=4,t=2", "needs 1 ≤ t < n1/2", "unary:n1=5,t=2"),
        ("unary:n1=4,t=0", "needs 1 ≤ t < n1/2", "unary:n1=4,t=1"),
        ("unary:n1=5000,t=1", "needs n = n1(2p − 1) ≤ 4,000,000", "unary:n1=1408,t=1"),
        ("syndrome:n1=4,n2=9,t=1", "6 syndrome bits, but the BCH code", "syndrome:n1=4,n2=10,t=1"),
        (
            "syndrome:n1=512,n2=511,t=11,p=262147",
            "distance 2t + 1 holds 412",
            "syndrome:n1=512,n2=511,t=11,p=262139",
        ),
        ("syndrome:n1=4,t=0", "needs t ≥ 1", "syndrome:n1=4,t=1"),
        ("systematic:n1=0,t=1", "needs n1 ≥ 1", "systematic:n1=1,t=1"),
        ("systematic:n1=4,t=0", "needs t ≥ 1", "systematic:n1=4,t=1"),
        (
            "systematic:n1=4,t=1,component=bhc",
            "component 'bhc'. Did you mean 'bch'? The",
            "systematic:n1=4,t=1",
        ),
        ("interleaved:h=2,k=14,t=1", "that corrects 4t errors. The", "interleaved:h=2,k=15,t=1"),
        ("interleaved:h=0,k=3", "needs h ≥ 1", "interleaved:h=1,k=3"),
        ("interleaved:h=65,k=3", "needs h ≤ 64", "interleaved:h=64,k=3"),
        ("interleaved:h=2,k=0", "needs k ≥ 1", "interleaved:h=2,k=1"),
        ("interleaved:h=4,k=800001", "needs n ≤ 4,000,000", "interleaved:h=4,k=800000"),
        ("interleaved:h=9,k=200000", "needs h·n ≤ 16,000,000", "interleaved:h=8,k=200000"),
        ("mirror:n=3,t=1", "needs t ≤ n/4", "mirror:n=5,t=1"),
        ("mirror:n=4,t=1", "room for a message beside the 1 check symbols", "mirror:n=5,t=1"),
        ("lanes:h=2,n=7", "needs room for data", "lanes:h=2,n=8"),
        ("lanes:h=2,n=64,g=0", "needs g ≥ 1", "lanes:h=2,n=64,g=1"),
        ("lanes:h=2,n=131073", "needs n ≤ 131,072", "lanes:h=2,n=131072"),
    ],
)
def test_impossible_parameters_name_the_condition_and_a_way_out(name, condition, nearest):
    with pytest.raises(ParameterError) as refusal:
        parse_name(name)
    message = str(refusal.value)
    assert message.startswith(f"{name}: ") and condition in message
    assert message.endswith(f"The nearest code that works: {nearest}")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("miror:n=5", "unknown code family 'miror'. Did you mean 'mirror'?"),
        ("grs:n=5,t=1,alfa=1", "unknown grs key 'alfa'. Did you mean 'alpha'?"),
        ("grs", "grs needs n and t, as in grs:n=16,t=1"),
        ("grs:16", "'16' is not key=value, as in grs:n=16,t=1"),
        ("grs:n=5,n=6,t=1", "n is given twice"),
        ("grs:n=5.5,t=1", "n must be a whole number of at most 30 digits: '5.5'"),
        ("grs:n=5,t=1,alpha=1/-2", "alpha must be a whole number"),
        ("grs:n=0,t=0", "A code that works: grs:n=16,t=1"),
    ],
)
def test_malformed_names(name, message):
    with pytest.raises(ParameterError, match=re.escape(message)):
        parse_name(name)


@pytest.mark.parametrize(
    ("name", "unmet"),
    [
        ("ordered:n=8", []),
        ("ordered:n=7", ["n ≥ 8"]),
        ("grs:n=4,t=1", []),
        ("grs:n=5,t=1,p=5", ["p ≥ 6"]),
        ("syndrome:n1=512,n2=511,t=11", []),
        ("syndrome:n1=512,n2=511,t=12", ["2t < √n2"]),
        ("syndrome:n1=511,n2=511,t=1", ["n2 < n1"]),
        ("syndrome:n1=512,n2=401,t=1", ["n2 + 1 is a power of 2"]),
        (
            "syndrome:n1=512,n2=400,t=10",
            ["4(log n1 + 1)² < n2", "2t < √n2", "n2 + 1 is a power of 2"],
        ),
        ("syndrome:n1=521,n2=511,t=1,p=521", ["p ≥ 522"]),
        ("systematic:n1=8,t=1", []),
        ("systematic:n1=7,t=1", ["n1 ≥ 8 (Lemma 1)"]),
        ("interleaved:h=2,k=1", []),
        ("interleaved:h=1,k=1", ["h > 1"]),
    ],
)
def test_printed_conditions(name, unmet):
    assert parse_name(name).unmet_printed_conditions() == unmet


@pytest.mark.parametrize("family", FAMILIES)
def test_a_number_past_its_limit_is_named(family):
    settings = dict(s.split("=") for s in FAMILIES[family].example.split(":")[1].split(","))
    for key in {*settings, "t"} - ({"t"} if family in ("ordered", "grs", "unary") else {"n2"}):
        name = ",".join(f"{k}={v}" for k, v in (settings | {key: 10**7}).items())
        with pytest.raises(ParameterError, match=f"needs {key} ≤"):
            parse_name(f"{family}:{name}")


@pytest.mark.parametrize(
    ("name", "nearest"),
    [
        (
            "syndrome:n1=512,n2=3,t=40",
            "syndrome:n1=512,n2=1229,t=40",
        ),  # 800 bits and 39 cosets of 11
        ("grs:n=3,t=1,alpha=1/1/1,omega=0/0/0", "grs:n=3,t=1"),
        ("lanes:h=2,n=21,t=1", "lanes:h=2,n=22,t=1"),
    ],
)
def test_suggestions_far_and_near(name, nearest):
    with pytest.raises(ParameterError, match=f"works: {nearest}$"):
        parse_name(name)


def test_the_least_parameters():
    assert parse_name("mirror:n=1,t=0").k == parse_name("syndrome:n1=2,t=1,p=2").k == 1
