"""The table and the plot of redundancy, ready for a paper. Redundancy is h·n − log₂(codewords)."""

from collections import defaultdict
from collections.abc import Sequence
from math import ceil, log2
from textwrap import fill
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, ScalarFormatter

from ....spec.code import Params
from ....spec.verdicts import Verdict
from ..optimum.codes import needs_doubled_radius
from ..optimum.problem import Problem
from ..tables import Table
from .comparison import NOT_COUNTED, Comparison, UserCode
from .export import Bold, Variable
from .figures import COLOURS, plain

_MOST_PANELS = 9
_MARKERS = "osD^vP"

Cells = dict[str, float | str]  # by column: a redundancy, or why there is none


def _redundancy(problem: Problem, size: int) -> float:
    return problem.h * problem.n - log2(size)


def _without_shape(name: str) -> str:
    """The codes of one column differ only in n, t and h, or for an encoder in k."""
    family, _, keys = name.partition(":")
    others = [key for key in keys.split(",") if key and key[:2] not in ("n=", "t=", "h=", "k=")]
    return f"{family}:{','.join(others)}" if others else family


def _user_code_cells(row: Comparison) -> Cells:
    def column(code: UserCode) -> str:
        name = _without_shape(code.name)
        shared = sum(_without_shape(other.name) == name for other in row.user_codes) > 1
        return f"{name} ({code.definition[:8]})" if shared else name

    def cell(code: UserCode) -> float | str:
        if code.verdict != Verdict.CERTIFIED:
            return code.verdict
        if not code.codewords:
            return NOT_COUNTED
        bits = _redundancy(row.problem, code.codewords)
        return bits if code.counted else f"≤ {bits:.2f}"

    return {column(code): cell(code) for code in row.user_codes}


def _built_in_cells(row: Comparison) -> Cells:
    """The largest code of a family comes first, and so it is the one that stays."""
    return {
        _family(params): _redundancy(row.problem, size) if size else NOT_COUNTED
        for params, size in reversed(row.built_in)
    }


def _family(params: Params) -> str:
    """The paper's constructions go by their numbers, such as III.4."""
    number = params.origin.removeprefix("Construction ")
    return params.family if number == params.origin else number


def _columns(cells: Sequence[Cells]) -> list[str]:
    return sorted({column for row in cells for column in row})


def redundancy_table(rows: Sequence[Comparison]) -> Table:
    """A row for each n and t, and a column for each code. The best of those codes is in bold."""
    user_cells, built_in = ([*map(cells, rows)] for cells in (_user_code_cells, _built_in_cells))
    user_columns, other_columns = _columns(user_cells), _columns(built_in)
    shape = [key for key in ("model", "h") if any(_is_unusual(row.problem, key) for row in rows)]
    shape, lines = [*shape, "n", "t"], []
    for row, of_users, others in zip(rows, user_cells, built_in):
        cells: list[Any] = [*map(of_users.get, user_columns), *map(others.get, other_columns)]
        best = min((cell for cell in cells if isinstance(cell, float)), default=None)
        bounds = [f"{_redundancy(row.problem, size):.2f}" for size in row.largest[:2]]
        texts = [_text(cell, best) for cell in cells]
        lines.append([*(getattr(row.problem, key) for key in shape), *texts, *bounds])
    heads = [key if key == "model" else Variable(key) for key in shape]
    return Table([*heads, *user_columns, *other_columns, "best known", "bound"], lines)


def redundancy_caption(rows: Sequence[Comparison]) -> str:
    """It defines every column, and each mark that the table has."""
    cells = [str(cell or "") for line in redundancy_table(rows).rows for cell in line]
    codes = [(code.params, row.problem) for row in rows for code in row.built_in]
    length = "h·n" if any(row.problem.h > 1 for row in rows) else "n"
    sentences = {
        f"Redundancy in bits, {length} − log₂(codewords), of codes that correct t errors.": True,
        "The best of the named codes in each row is in bold.": True,
        "The column “best known” gives the least redundancy that a code is known to reach, and no "
        "code can have less than the column “bound”.": True,
        "Each built-in family takes part with its largest code of length at most n, padded with "
        "zeros.": True,
        "The best known codes come from search or from linear checks, and the bounds from packing "
        "arguments; the command affixcodes optimum names the one behind each cell.": True,
        "III.1 to III.4 are the constructions of Z. Chen, arXiv:2503.12342; one that has no code "
        "at these lengths has no column.": any(
            _family(params).startswith("III") for params, _ in codes
        ),
        "The family mirror comes from affixcodes.": any(p.family == "mirror" for p, _ in codes),
        "On a BCH component, III.4 corrects twice the errors that it is designed for (the claim "
        "theorem-9-bch of affixcodes), and its column uses this.": any(
            needs_doubled_radius(*code) for code in codes
        ),
        f"“{NOT_COUNTED.capitalize()}” means that the code exists, but counting its words would "
        "take too long.": NOT_COUNTED in cells,
        "A figure after ≤ comes from a proven lower bound on the number of codewords.": any(
            cell.startswith("≤") for cell in cells
        ),
        "A dash or an empty cell means that a built-in family has no such code, or that another "
        "code was not measured there.": "" in cells,
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)


def _is_unusual(problem: Problem, key: str) -> bool:
    return getattr(problem, key) != Problem._field_defaults[key]


def _text(cell: float | str | None, best: float | None) -> str | None:
    if cell is None or isinstance(cell, str):
        return cell
    return Bold(f"{cell:.2f}") if cell == best else f"{cell:.2f}"


def redundancy_figure(rows: Sequence[Comparison]) -> Figure:
    """A panel for each t. Of the built-in families it shows only the best at each length."""
    by_title = defaultdict(list)
    for row in rows:
        by_title[_title(row.problem)].append(row)
    panels = [*by_title.items()][:_MOST_PANELS]
    across = 2 if len(panels) == 4 else min(len(panels), 3)
    down, codes = ceil(len(panels) / across), _columns([*map(_user_code_cells, rows)])
    figure = Figure(figsize=(3.5 if across == 1 else 7.16, 1.0 + 2.3 * down), layout="constrained")
    legend = {}
    for i, (title, members) in enumerate(panels):
        axes = figure.add_subplot(down, across, i + 1)
        _draw(axes, members, codes)
        axes.set_title(title, fontsize=9)
        axes.set_ylabel("redundancy in bits" * (i % across == 0), fontsize=9)
        legend |= dict(zip(*reversed(axes.get_legend_handles_labels())))
    labels = sorted(legend, key=lambda label: label not in map(_label, codes))
    figure.legend(
        [legend[label] for label in labels],
        labels,
        loc="outside lower center",
        ncols=2 if across == 1 else 6,
        frameon=False,
        fontsize=8,
        title=fill(
            _not_drawn([row for _, members in panels for row in members]), 58 * min(across, 2)
        ),
        title_fontsize=7,
    )
    return figure


def _best_built_in(rows: Sequence[Comparison]) -> list[tuple[Problem, Params, int]]:
    firsts = ((row.problem, code) for row in rows for code in row.built_in[:1])
    return [(problem, params, size) for problem, (params, size) in firsts if size]


def _not_drawn(rows: Sequence[Comparison]) -> str:
    """The legend's note on the families that are nowhere the best."""
    drawn = {_family(params) for _, params, _ in _best_built_in(rows)}
    others = [code for row in rows for code in row.built_in if _family(code.params) not in drawn]
    if not others:
        return ""
    names = ", ".join(sorted({_family(code.params) for code in others}))
    uncounted = f", or {NOT_COUNTED}" * any(not code.codewords for code in others)
    return f"Not drawn: {names} (off the scale or above the best built-in code{uncounted})."


def _ticks(axes: Axes, lengths: list[int]) -> list[int]:
    """The lengths themselves, without those whose labels would run into the one before."""
    places = [log2(n) if axes.get_xscale() == "log" else n for n in lengths]
    least_gap, kept = (places[-1] - places[0]) * len(str(lengths[-1])) / 24, [0]
    for i, place in enumerate(places[1:], 1):
        if place - places[kept[-1]] >= least_gap:
            kept.append(i)
    return [lengths[i] for i in kept]


def _title(problem: Problem) -> str:
    title = f"$t = {problem.t}$" + f", $h = {problem.h}$" * (problem.h > 1)
    return title + f", {problem.model} model" * (problem.model != "size")


def _label(code: str) -> str:
    """matplotlib leaves a label that begins with an underscore out of the legend."""
    return " " * code.startswith("_") + plain(code)


def _draw(axes: Axes, rows: list[Comparison], codes: list[str]) -> None:
    lengths = [row.problem.n for row in rows]
    known, bound = zip(*([_redundancy(r.problem, size) for size in r.largest[:2]] for r in rows))
    # A single length would give a band of no width.
    span, copies = ([lengths[0] - 0.5, lengths[0] + 0.5], 2) if len(rows) == 1 else (lengths, 1)
    axes.fill_between(span, bound * copies, known * copies, color="0.87", linewidth=0)
    axes.plot(span, known * copies, color="0.45", linewidth=0.9, label="best known")
    axes.plot(span, bound * copies, "--", color="black", linewidth=0.9, label="lower bound")
    if built_in := _best_built_in(rows):
        best = {problem.n: _redundancy(problem, size) for problem, _, size in built_in}
        families = {_family(params) for _, params, _ in built_in}
        label = families.pop() if len(families) == 1 else "best built-in code"
        axes.plot([*best], [*best.values()], "x:", color="0.3", markersize=4, label=label)
    for i, code in enumerate(codes):
        cells = ((row.problem.n, _user_code_cells(row).get(code)) for row in rows)
        if points := [(n, cell) for n, cell in cells if isinstance(cell, float)]:
            colour, marker = COLOURS[i % len(COLOURS)], _MARKERS[i % len(_MARKERS)]
            axes.plot(
                *zip(*points), color=colour, marker=marker, ms=3.5, lw=1.2, label=_label(code)
            )
    if lengths[-1] >= 8 * lengths[0]:
        axes.set_xscale("log", base=2)
        axes.xaxis.set_major_formatter(ScalarFormatter())
        axes.xaxis.set_minor_locator(NullLocator())
    axes.set_xticks(_ticks(axes, lengths))
    axes.set_ylim(bottom=0)
    axes.set_xlabel("length $n$", fontsize=9)
    axes.tick_params(labelsize=8)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
