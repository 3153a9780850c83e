"""What a run of the guard has covered and what it has not, in the lines of one screen."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import Any

from .cases import extremes
from .cases.reach import Dimension, Reach
from .checks.calls import pairs_of_options
from .defaults import family_of
from .findings.description import counted
from .findings.finding import Check
from .parts.table import PARTS

Row = tuple[str, Check]

_MOST_NAMED = 3  # codes in one line


def reach_of(rows: Sequence[Row]) -> Reach:
    reach = Reach()
    for _, check in rows:
        reach.add(check.reach or Reach())
    return reach


def totals(rows: Sequence[Row]) -> str:
    ran = [(subject, check) for subject, check in rows if check.cases and not check.finding]
    named = {subject for subject, check in ran if check.exhaustive}
    codes = named | reach_of(rows).kinds.get(Dimension.CODES, set())
    parts = {subject for subject, _ in ran if subject in PARTS}
    subjects = [counted(len(codes), "code")] * bool(codes)
    subjects += [f"{counted(len(parts), 'part')} of the library"] * bool(parts)
    exhaustive = [check.cases or 0 for _, check in ran if check.exhaustive]
    text = counted(sum(check.cases or 0 for _, check in ran), "case")
    text += f" on {' and '.join(subjects)}" * bool(subjects)
    if exhaustive:
        text += f", of which {sum(exhaustive):,} in {counted(len(exhaustive), 'exhaustive check')}"
    return text


def reached(rows: Sequence[Row]) -> dict[str, str]:
    """One line for each dimension that the run has entered."""
    reach = reach_of(rows)
    kinds: dict[str, Any] = reach.kinds
    found: dict[str, str] = dict.fromkeys([Dimension.FAMILIES, "keys", *Dimension], "")
    found |= {key: _span(ends) for key, ends in reach.ranges.items() if key in found}
    for dimension in (Dimension.FAMILIES, Dimension.CONDITIONS):
        found[dimension] = ", ".join(sorted(kinds.get(dimension, ())))
    keys = (key for key in ("n", "h", "t", "p", "g") if key in reach.ranges)
    found["keys"] = "; ".join(f"{key} = {_span(reach.ranges[key])}" for key in keys)
    if changed := kinds.get(Dimension.KEYS_CHANGED):
        families = sorted({family for family, _ in changed})
        of = f"{len(families)} families" if len(families) > 1 else families[0]
        found[Dimension.KEYS_CHANGED] = f"{counted(len(changed), 'key')} of {of}"
    if ends := reach.ranges.get(Dimension.INVALID):
        found[Dimension.INVALID] = f"first, last and inner places, in arrays up to {ends[1]:,} wide"
    if triples := kinds.get(Dimension.DAMAGE):
        everything = product(extremes.FORMS, extremes.PLACES, extremes.COSTS)
        pairs, wanted = (
            len({p for t in some for p in combinations(t, 2)}) for some in (triples, everything)
        )
        found[Dimension.DAMAGE] = (
            f"{len(triples)} of {extremes.COMBINATIONS} combinations of form, place and cost, "
            f"with {pairs} of their {wanted} pairs"
        )
    if pairs := kinds.get(Dimension.OPTIONS):
        wanted = pairs_of_options()
        found[Dimension.OPTIONS] = f"{len(pairs & wanted)} of {len(wanted)} pairs"
    found["library"] = ", ".join(dict.fromkeys(_library(rows)))
    return {str(label): text for label, text in found.items() if text}


def _library(rows: Sequence[Row]) -> Iterator[str]:
    names = [subject for subject, check in rows if subject in PARTS and not check.finding]
    if len(names) == len(PARTS):
        yield "components, channels, packing, users' codes, the nearest decoder, bad arguments"
    else:
        yield from (f"{name} ({PARTS[name].scope})" if len(names) == 1 else name for name in names)


def not_covered(rows: Sequence[Row], builtin: bool, whole: bool) -> list[str]:
    """`whole` says that this was the default run, without `--only`."""
    reach, gaps = reach_of(rows), []
    skipped = [(subject, check.scope) for subject, check in rows if check.cases is None]
    for why, count in Counter(why for _, why in skipped).items():
        names = [subject for subject, its_reason in skipped if its_reason == why]
        why = why.replace("this code", "these codes") if count > 1 else why
        if count > _MOST_NAMED:
            families = Counter(map(family_of, names))
            names = [f"{number} of {family}" for family, number in families.items()]
        gaps.append(f"{why}: {', '.join(names)}")
    if not whole:
        gaps.append("other codes" + ", and the rest of the library" * builtin)
    elif ends := reach.ranges.get("n"):
        gaps.append(f"other values of the keys, and words of more than {ends[1]:,} bits")
    if ends := reach.ranges.get(Dimension.MASSES_IN_A_SIZE):
        gaps.append(f"sizes with more than {ends[1]:,} masses")
        if not builtin:
            gaps.append("impossible compositions, which your codec is never sent")
    if builtin and whole:
        gaps.append("whether a long word's nearest codeword is the nearest of all")
    return gaps


def _span(ends: Any) -> str:
    return f"{ends[0]:,}" if ends[0] == ends[1] else f"{ends[0]:,} to {ends[1]:,}"
