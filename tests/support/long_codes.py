"""Users' codes at lengths that cannot be listed."""

from itertools import pairwise

from affixcodes.spec import (
    construction,
    dyck,
    has_syndrome,
    ordered,
    prefix_weights,
    runs_at_most,
    suffix_weights,
)


def parity_checks(c, t):
    """Any t positions have independent columns, as in a BCH code over GF(4) for t ≤ 2."""
    half = len(c) // 2
    P, S = prefix_weights(c)[:half], suffix_weights(c)[:half]
    checks = [sum(P) % 2 == 0, sum(S) % 2 == 0]
    digits = [[j >> l & 1 for j in range(half)] for l in range((half - 1).bit_length())]
    return checks + ([has_syndrome(digits, P), has_syndrome(digits, S)] if t > 1 else [])


@construction
def checked(c, n, t=2):
    return [ordered(c), parity_checks(c, t)]


@construction
def backwards(c, n, t=2):
    return [ordered(c[::-1]), parity_checks(c, t)]


@construction
def paths(c, n, t=1):
    return [dyck(c), parity_checks(c, t)]


@construction
def margin(c, n, t=1):
    ends = [c[0] == 0, c[1] == 0, c[-2] == 1, c[-1] == 1]
    return [ordered(c[2:-2]), ends, parity_checks(c, t)]


@construction
def balanced(c, n, t=1):
    return [ordered(c), sum(c) == n // 2, parity_checks(c, t)]


@construction
def short_runs(c, n, t=1):
    return [ordered(c), runs_at_most(c, 4), parity_checks(c, t)]


@construction
def ternary(c, n, t=1):
    P, S = prefix_weights(c)[: n // 2], suffix_weights(c)[: n // 2]
    return [ordered(c), sum(P) % 3 == 1, sum(S) % 3 == 2]


@construction
def few_pairs(c, n, t=1):
    return [ordered(c), parity_checks(c, t), sum(a * b for a, b in pairwise(c)) <= n // 4]
