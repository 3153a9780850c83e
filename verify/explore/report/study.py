"""Plots, for the report, how many errors each construction really corrects as n grows."""

from collections.abc import Iterable
from html import escape

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from ...documents import Json
from ..study import CONSTRUCTIONS, Point, curves
from .figures import COLOURS


def study_figure(records: Iterable[Json] = ()) -> Figure:
    found = curves(records)
    figure = Figure(figsize=(10.5, 6.2), layout="constrained")
    promises = sorted({t for by_t in found.values() for t in by_t})
    colours = {t: COLOURS[i % len(COLOURS)] for i, t in enumerate(promises)}
    for panel, each in zip(figure.subplots(2, 3, sharex=True).flat, CONSTRUCTIONS):
        for t, points in found[each.series].items():
            _draw(panel, t, points, colours[t])
        panel.set_xscale("log", base=4)
        panel.set(title=each.title, ylim=(0, 1.08 * max(5, panel.get_ylim()[1])))
        panel.xaxis.set_major_formatter(ScalarFormatter())
        panel.yaxis.set_major_locator(MaxNLocator(6, integer=True))
        panel.minorticks_off()
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(alpha=0.25)
    figure.supylabel("errors", fontsize="medium")
    for panel in figure.axes[3:]:
        panel.set_xlabel("length n")
    keys = [Line2D([], [], color=colours[t], marker="o", label=f"t = {t}") for t in promises]
    keys.append(Line2D([], [], color="0.3", label="true radius, at least"))
    keys.append(Line2D([], [], color="0.3", linewidth=8, alpha=0.2, label="up to"))
    keys.append(Line2D([], [], color="0.3", linestyle=":", label="promised"))
    figure.legend(handles=keys, loc="outside lower center", ncols=min(8, len(keys)), frameon=False)
    return figure


def _draw(panel: Axes, t: int, points: list[Point], colour: str) -> None:
    lengths, lower = [point.n for point in points], [point.radii[0] for point in points]
    upper = [float("nan") if point.upper is None else point.radii[1] or 0 for point in points]
    panel.plot(lengths, lower, "o-", markersize=4, color=colour)
    panel.fill_between(lengths, lower, upper, color=colour, alpha=0.2, linewidth=0)
    panel.axhline(t, color=colour, linestyle=":")


def study_findings() -> str:
    items = (f"<li><b>{escape(c.title)}.</b> {escape(c.finding)}</li>" for c in CONSTRUCTIONS)
    return (
        "<p>The plot and the table show proven bounds on the radius, in the paper's error model. "
        "They include the results that come with this release, and any sweeps of yours of the "
        "same constructions. The list below sums up only the results of the release.</p>"
        f"<ul>{''.join(items)}</ul>"
    )
