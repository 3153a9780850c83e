"""Ordered strings with greedy checks on their parities. docs/counting.md tells how to use it."""

from functools import cache
from itertools import count

from affixcodes.spec import construction, has_syndrome, ordered, prefix_weights, suffix_weights


@cache
def greedy_columns(positions, t):
    """Two columns for each position, the least ones such that no t positions can cancel."""
    sums = [{0} for _ in range(t)]  # sums[i] holds what at most i earlier positions can add
    columns = []
    for _ in range(positions):
        taken = sums[-1]
        front = next(x for x in count(1) if x not in taken)
        back = next(x for x in count(front + 1) if x not in taken and x ^ front not in taken)
        for i in reversed(range(1, t)):
            sums[i] |= {s ^ x for s in sums[i - 1] for x in (front, back, front ^ back)}
        columns += [front, back]
    return columns


@construction
def greedy(c, n, t=3):
    pairs = zip(prefix_weights(c)[: n // 2], suffix_weights(c))
    weights = [weight for pair in pairs for weight in pair]
    columns = greedy_columns(n // 2, max(t, 1))
    H = [[column >> l & 1 for column in columns] for l in range(max(columns).bit_length())]
    return [ordered(c), has_syndrome(H, weights)]
