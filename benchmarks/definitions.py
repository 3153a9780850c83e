"""A user's construction: the listing beside the plain function, and verdicts at a real length."""

from collections.abc import Iterator
from itertools import islice, product
from pathlib import Path

from timing import Row, duration, run_command, seconds

from affixcodes.spec import construction, ordered, prefix_weights, suffix_weights
from affixcodes.verify import certify

SAMPLE = 2**16
FINER_MODELS = Path(__file__).parents[1] / "docs/examples/finer_models.py"


@construction
def parities(c, n, t=1):  # noqa: ANN001, ANN201
    P, S = prefix_weights(c)[: n // 2], suffix_weights(c)[: n // 2]
    return [ordered(c), sum(P) % 2 == 0, sum(S) % 2 == 0]


@construction
def checksum(c, n, t=1):  # noqa: ANN001, ANN201
    P = prefix_weights(c)
    return [ordered(c), sum(P) % 29 == 0, sum(j * w for j, w in enumerate(P)) % 29 == 0]


def measure() -> Iterator[Row]:
    for family in (parities, checksum):
        code, strings = family(n=26), islice(product((0, 1), repeat=26), SAMPLE)
        plain = seconds(lambda f=family, cs=strings: [f(c, 26) for c in cs]) * 2**26 / SAMPLE
        traced = seconds(lambda code=code: code.k)
        measured = (
            f"{duration(traced)}, {plain / traced:,.0f} times as fast as calling the function"
        )
        yield Row(f"list `{code.name}` from all 2^26 strings", measured)
    certify(parities(n=64))  # loads the kernels
    for t, expected in ((1, "certified"), (2, "refuted")):
        found = []
        taken = seconds(lambda t=t, found=found: found.append(certify(parities(n=256), t)))
        met = taken <= 60 and found[0].verdict == expected
        measured = f"{found[0].verdict} in {duration(taken)}"
        yield Row(f"`certify parities:n=256 -t {t}`", measured, "≤ 60 s", met)
    for family, model in (("edits", "edit"), ("deletions", "deletion")):
        question = ("certify", f"{family}:n=255,t=4", "--model", model)
        taken, _, output = run_command(*question, "--define", FINER_MODELS)
        assert "certified" in output
        measured = f"certified in {duration(taken)}, as a whole process"
        yield Row(f"`{' '.join(question)}`", measured, "≤ 60 s", taken <= 60)
