"""A name that was free in an earlier release stays the user's."""

from pathlib import Path

from shell import run_json

from affixcodes.spec import get_spec


def test_a_construction_called_weighed_hides_the_newer_family():
    Path("mine.py").write_text(
        "from affixcodes.spec import construction, ordered\n"
        "@construction\n"
        "def weighed(c, n, W=2):\n"
        "    return [ordered(c), sum(c) == W]\n"
    )
    # The ordered strings of length 4 and weight 1 are 0001 and 0010.
    assert run_json("info", "weighed:n=4,W=1", "--define", "mine.py")["size"] == 2
    assert get_spec("weighed:h=2,n=16").h == 2
