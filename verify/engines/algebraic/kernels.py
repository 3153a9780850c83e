"""Compiled loops of the exhaustive search, which meets in the middle on syndromes.

An item is one way for two words to differ in one cell. A chain is a sequence of items, each a
successor of the one before. A key holds part of a syndrome in one machine word: as bits, or as
residues side by side. Equal keys are only a hint, and the whole syndrome decides.
"""

import numpy as np

from ....impl.jit import Array, kernel

NEAR, FAR_START, FAR_STOP, FIRST_NEAR = range(4)  # a row of links: a list, then a range of items
ITEM, CURSOR, KEY = range(3)  # the rows of the stack
WIDTH, MODULI, BIAS, CARRIES = range(4)  # of the residues in a key; a width of 0 means bits


@kernel
def power_sums(terms: Array, points: Array, p: int, start: int, stop: int, sums: Array) -> None:
    """sums[word, l] = Σ_i terms[word, i] mod p, multiplying each term by its point after each l."""
    for word in range(terms.shape[0]):
        row = terms[word]
        for l in range(start, stop):
            total = 0
            for i in range(len(row)):
                total += row[i]
                if row[i]:
                    row[i] = row[i] * points[i] % p
            sums[word, l] = total % p


@kernel
def _add(a: int, b: int, lanes: tuple[int, int, int, int]) -> int:
    if lanes[WIDTH] == 0:
        return a ^ b
    over = (a + b + lanes[BIAS] & lanes[CARRIES]) >> lanes[WIDTH] - 1
    return a + b - ((over << lanes[WIDTH]) - over & lanes[MODULI])


@kernel
def _slot(key: int, heads: Array) -> int:
    mixed = np.uint64(key) * np.uint64(0x9E3779B97F4A7C15)
    return np.int64(mixed >> np.uint64(34)) & len(heads) - 1  # pyright: ignore[reportReturnType]


@kernel
def _successor(links: Array, item: int, number: int) -> int:
    """The item's successor of this number, or −1 if it has no more."""
    if number < links[item, NEAR]:
        return links[item, FIRST_NEAR + number]
    far = links[item, FAR_START] + number - links[item, NEAR]
    return far if far < links[item, FAR_STOP] else -1


@kernel
def _advance(
    stack: Array, depth: int, length: int, keys: Array, links: Array, lanes: tuple[int, ...]
) -> bool:
    """Fill the stack, whose top is at `depth`, with the next chain of `length` items."""
    while depth >= 0:
        item = _successor(links, stack[ITEM, depth], stack[CURSOR, depth])
        if item < 0:
            depth -= 1
            continue
        stack[CURSOR, depth] += 1
        depth += 1
        stack[ITEM, depth], stack[CURSOR, depth] = item, 0
        stack[KEY, depth] = _add(stack[KEY, depth - 1], keys[item], lanes)
        if depth == length - 1:
            return True
    return False


@kernel
def _begin(
    stack: Array, start: int, length: int, keys: Array, links: Array, lanes: tuple[int, ...]
) -> bool:
    stack[ITEM, 0], stack[CURSOR, 0], stack[KEY, 0] = start, 0, keys[start]
    return length == 1 or _advance(stack, 0, length, keys, links, lanes)


@kernel
def store_chains(
    starts: Array,
    keys: Array,
    links: Array,
    lanes: tuple[int, ...],
    stack: Array,
    table: tuple[Array, Array, Array, Array],
) -> int:
    """Hash every chain from `starts` by its key. Returns their number, or −1 if the table fills."""
    heads, nexts, sums, chains = table
    count, length = 0, chains.shape[1]
    for start in starts:
        more = _begin(stack, start, length, keys, links, lanes)
        while more:
            if count == len(nexts):
                return -1
            sums[count] = stack[KEY, length - 1]
            for i in range(length):
                chains[count, i] = stack[ITEM, i]
            slot = _slot(sums[count], heads)
            nexts[count], heads[slot] = heads[slot], count
            count += 1
            more = _advance(stack, length - 2, length, keys, links, lanes)
    return count


@kernel
def _follows(links: Array, item: int, successor: int) -> bool:
    for number in range(links[item, NEAR]):
        if links[item, FIRST_NEAR + number] == successor:
            return True
    return links[item, FAR_START] <= successor < links[item, FAR_STOP]


@kernel
def _cancels(chain: Array, syndromes: Array, moduli: Array) -> bool:
    """A modulus of 0 marks a word of bits."""
    for row in range(len(moduli)):
        total = 0
        for item in chain:
            total = total + syndromes[item, row] if moduli[row] else total ^ syndromes[item, row]
        if total % moduli[row] if moduli[row] else total:
            return False
    return True


@kernel
def match_chains(
    starts: Array,
    keys: Array,
    links: Array,
    lanes: tuple[int, ...],
    stack: Array,
    table: tuple[Array, Array, Array, Array],
    checks: tuple[Array, Array],
    found: Array,
    stop: Array,
) -> int:
    """Join stored chains with those that run backwards from `starts`, whose `keys` are negated.

    Fills rows of `found` with solutions, and returns their number, or −1 if told to stop.
    """
    heads, nexts, sums, chains = table
    count, left = 0, chains.shape[1]
    length = found.shape[1] - left
    for start in starts:
        more = _begin(stack, start, length, keys, links, lanes)
        while more:
            if stop[0]:
                return -1
            key = stack[KEY, length - 1]
            entry = heads[_slot(key, heads)]
            while entry >= 0:
                last = chains[entry, left - 1]
                if sums[entry] == key and _follows(links, stack[ITEM, length - 1], last):
                    for i in range(left):
                        found[count, i] = chains[entry, i]
                    for i in range(length):
                        found[count, left + i] = stack[ITEM, length - 1 - i]
                    count += _cancels(found[count], checks[0], checks[1])
                    if count == len(found):
                        return count
                entry = nexts[entry]
            more = _advance(stack, length - 2, length, keys, links, lanes)
    return count
