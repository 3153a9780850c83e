"""The inner loops of the search for short codes.

A graph is two arrays: the neighbours of vertex v are `ends[starts[v] : starts[v + 1]]`. A list of
cliques is stored in the same way. An index that was read from an array is unsigned, for the reason
that impl/jit.py gives.
"""

import numpy as np

from ....impl.jit import Array, high_product, kernel


@kernel
def scan(
    x: int, symbols: Array, skips: Array, shared: Array, costs: Array, sums: Array, found: Array
) -> int:
    """Write the words that conflict with word x into `found`, and return their number.

    The rows of `symbols` are sorted. Once the first columns of a row cost too much, all the rows
    that begin like it are skipped. `sums[0]` is the allowance, in the form of conflicts.py.
    """
    total, width = symbols.shape
    count = y = 0
    while y < total:
        column = np.int64(shared[y])
        left = sums[column]
        while column < width:
            left -= costs[symbols[x, column], symbols[y, column]]
            if left & 0x8000_8000_8000:
                break
            column += 1
            sums[column] = left
        if column < width:
            y = np.int64(skips[y, column])
            continue
        if y != x:
            found[count] = y
            count += 1
        y += 1
    return count


@kernel
def scan_rows(
    rows: Array,
    symbols: Array,
    skips: Array,
    shared: Array,
    costs: Array,
    sums: Array,
    starts: Array,
    ends: Array,
    blocked: Array,
    greedy: bool,
    most: int,
) -> int:
    """List the neighbours of the rows until there are `most`, and return how many rows were done.

    If `greedy`, a row that is blocked is passed over, and every other one blocks its neighbours.
    """
    for i in range(len(rows)):
        at = starts[i]
        if at >= most:
            return i
        count = 0
        if not blocked[rows[i]]:
            count = scan(np.int64(rows[i]), symbols, skips, shared, costs, sums, ends[at:])
        if greedy:
            for y in ends[at : at + count]:
                blocked[y] = True
        starts[i + 1] = at + count
    return len(rows)


@kernel
def drop_dominated(
    low: int, high: int, starts: Array, ends: Array, alive: Array, mark: Array
) -> int:
    """Drop each vertex v from low to high that has a neighbour u which conflicts with no more.

    A code that holds v can hold u in its place, so some largest code does without v.
    """
    dropped = 0
    for v in range(low, high):
        if not alive[v]:
            continue
        mark[v] = v
        for u in ends[starts[v] : starts[v + 1]]:
            mark[u] = v
        for u in ends[starts[v] : starts[v + 1]]:
            within = alive[u]
            if within:
                for w in ends[starts[u] : starts[u + 1]]:
                    if mark[w] != v and alive[w]:
                        within = False
                        break
            if within:
                alive[v] = False
                dropped += 1
                break
    return dropped


@kernel
def label_components(starts: Array, ends: Array, labels: Array, stack: Array) -> None:
    """Give each vertex the least vertex of its component. The labels start as −1."""
    for root in range(len(labels)):
        if labels[root] >= 0:
            continue
        labels[root], stack[0], top = root, root, 1
        while top:
            top -= 1
            v = stack[top]
            for u in ends[starts[v] : starts[v + 1]]:
                if labels[u] < 0:
                    labels[u], stack[top] = root, u
                    top += 1


@kernel
def anneal(
    starts: Array,
    ends: Array,
    chosen: Array,
    blockers: Array,
    blocker_sums: Array,
    best: Array,
    chance: float,
    work: int,
    seed: int,
) -> None:
    """Add random vertices to the independent set `chosen`, and drop their chosen neighbours.

    A move that drops at most one is always made, and one that drops two with the given chance.
    `blockers` counts each vertex's chosen neighbours, `blocker_sums` adds up their numbers, and
    `best` keeps the largest set seen.
    """
    total, size, record = len(chosen), 0, 0
    for v in range(total):
        size += chosen[v]
        record += best[v]
    threshold, state = np.int64(chance * 2**24), seed
    while work > 0:
        work -= 2
        state = state * 6364136223846793005 + 1442695040888963407
        v = np.uint64(high_product(state, total))
        count = blockers[v]
        if count > 2 or chosen[v] or (count == 2 and (state >> 16) & 0xFFFFFF >= threshold):
            continue
        if count == 2 and size > record:
            record = size
            for u in range(total):
                best[u] = chosen[u]
        at = starts[v]
        while blockers[v]:
            while blockers[v] == 2 and not chosen[ends[at]]:
                at += 1
            u = np.uint32(ends[at] if blockers[v] == 2 else blocker_sums[v])
            chosen[u] = False
            work -= starts[u + 1] - starts[u]
            for w in ends[starts[u] : starts[u + 1]]:
                blockers[w] -= 1
                blocker_sums[w] -= u
        chosen[v] = True
        size += 1 - count
        work -= starts[v + 1] - starts[v]
        for w in ends[starts[v] : starts[v + 1]]:
            blockers[w] += 1
            blocker_sums[w] += np.uint32(v)
    if size > record:
        for u in range(total):
            best[u] = chosen[u]


@kernel
def grow_cliques(
    seeds: Array,
    starts: Array,
    ends: Array,
    gains: Array,
    mark: Array,
    candidates: Array,
    sizes: Array,
    members: Array,
) -> None:
    """Grow each row of `seeds`, a vertex or an edge, into a maximal clique, greedily by gain.

    A clique stops growing when it fills its row of `members`.
    """
    stamp = 0
    for v in range(len(mark)):
        mark[v] = 0
    for i in range(len(seeds)):
        v, count, size = seeds[i, 0], 0, 1
        members[i, 0] = v
        for u in ends[starts[v] : starts[v + 1]]:
            candidates[count] = u
            count += 1
        while count and size < members.shape[1]:
            if size < seeds.shape[1]:
                v = seeds[i, size]
            else:
                v = candidates[0]
                for u in candidates[:count]:
                    if gains[u] > gains[v]:
                        v = u
            members[i, size] = v
            size, stamp, kept = size + 1, stamp + 1, 0
            for u in ends[starts[v] : starts[v + 1]]:
                mark[u] = stamp
            for k in range(count):
                candidates[kept] = candidates[k]
                kept += mark[candidates[k]] == stamp
            count = kept
        sizes[i] = size


@kernel
def primal_dual_steps(
    steps: int, starts: Array, members: Array, x: Array, y: Array, rates: Array, scratch: Array
) -> None:
    """Steps of Chambolle and Pock's method on: maximise Σx, with Σx ≤ 1 on each clique.

    y holds the cliques' prices, and `rates` the vertices' step lengths.
    """
    ahead, cover = scratch[0], scratch[1]
    for v in range(len(x)):
        ahead[v] = x[v]
    for _ in range(steps):
        for v in range(len(x)):
            cover[v] = 0
        for c in range(len(y)):
            clique, load = members[starts[c] : starts[c + 1]], 0.0
            for v in clique:
                load += ahead[v]
            y[c] = price = max(0.0, y[c] + (load - 1) / len(clique))
            if price > 0:
                for v in clique:
                    cover[v] += price
        for v in range(len(x)):
            new = min(1.0, max(0.0, x[v] + rates[v] * (1 - cover[v])))
            ahead[v], x[v] = 2 * new - x[v], new
