"""The engines on `weighed`, at lengths that cannot be listed."""

from dataclasses import replace

import pytest
from shell import run, run_json

from affixcodes.spec import get_spec
from affixcodes.verify import certify, minimum_distance
from affixcodes.verify.engines.algebraic.lower import Lower


@pytest.mark.parametrize(
    ("name", "cited"),
    [
        ("h=2,n=1024,t=4", "weighed-reduction"),
        ("h=3,n=40", "weighed-forced"),
        ("h=16,n=2000", "weighed-forced"),
    ],
)
def test_real_lengths_are_certified_and_rechecked(name, cited):
    found = run_json("certify", f"weighed:{name}", "-o", "c.json")
    assert found["verdict"] == "certified" and cited in found["assumptions"]
    run("recheck", "c.json")


def test_the_distance_is_no_more_than_the_theorem_gives():
    assert minimum_distance("weighed:h=2,n=256,t=2").exact == 5
    assert certify("weighed:h=3,n=40", 1).verdict == "refuted"


def test_the_bound_needs_the_leading_zeros():
    code = get_spec("weighed:h=2,n=256,t=2")
    assert Lower(code).by_theorem() == 5
    vars(code.params)["structure"] = replace(code.structure, fixed=())
    assert Lower(code).by_theorem() == 1


def test_a_search_that_the_spec_cannot_finish_in_time_is_not_begun():
    found = certify("weighed:h=16,n=40000", 1, timeout=50)
    assert found.verdict == "undecided" and "takes about 64 s" in found.note
