"""Make a failing case as plain as it can be while it still fails."""

from collections.abc import Iterator
from dataclasses import replace as changed

from ...spec.claims.claim import spec_of
from ...spec.model import Readout, compose, compositions, differing_sizes, readout_of, replace
from ...spec.patterns import NEAR
from ..outcome import Budget
from .candidates import Candidate
from .cases import Case, Finding
from .exhaustive import first_finding


def shrink(finding: Finding, candidate: Candidate, budget: Budget) -> Finding:
    while True:
        for case in _plainer(finding.case):
            if budget.spent:
                return finding
            if smaller := first_finding(candidate, [case]):
                finding = smaller
                break
        else:
            return finding


def _plainer(case: Case) -> Iterator[Case]:
    """Each is strictly plainer: a lower message, sorted, fewer bad sizes, or a milder one."""
    spec = spec_of(case.code)
    if case.received is None:
        bits, width = case.message or (), len(case.message or ())
        while width:
            for i in range(0, len(bits), width):
                if any(bits[i : i + width]):
                    cleared = (0,) * len(bits[i : i + width])
                    yield changed(case, message=bits[:i] + cleared + bits[i + width :])
            width //= 2
        return
    Y = readout_of(case.received, spec.n)

    def with_readout(Z: Readout) -> Case:
        return changed(case, received=tuple(compositions(Z)))

    if with_readout(Y) != case:
        yield with_readout(Y)
    if case.sent is None:
        return
    X, plainest = compose(case.sent), spec.encode((0,) * spec.k)
    bad = differing_sizes(X, Y)
    for size in bad:
        yield with_readout(replace(Y, size, X[size - 1]))
    if case.sent != plainest:
        yield changed(with_readout(_moved(X, Y, compose(plainest))), sent=plainest)
    for size in bad:
        mild = NEAR.at(size, X[size - 1])
        if Y[size - 1] not in mild:
            yield from (with_readout(replace(Y, size, masses)) for masses in mild)


def _moved(X: Readout, Y: Readout, onto: Readout) -> Readout:
    """The errors that turn X into Y, applied to another multiset."""
    return tuple(
        tuple(sorted((z + y - x) % (size + 1) for x, y, z in zip(X_j, Y_j, Z_j)))
        if len(Y_j) == len(X_j)
        else Y_j
        for size, (X_j, Y_j, Z_j) in enumerate(zip(X, Y, onto), 1)
    )
