"""Write the two parts of the manual that are made from the source: claims.md and idea.svg."""

from pathlib import Path

from affixcodes.spec import compose, parse_word, prefix_weights, suffix_weights
from affixcodes.spec.claims import CLAIMS
from affixcodes.spec.claims.claim import Origin
from affixcodes.spec.claims.outline import ERRATA
from affixcodes.verify.certification.coq.theorems import THEOREMS

DOCS = Path(__file__).parent
STRING, WRONG_SIZE, WRONG_MASSES = "00101011", 3, (0, 3)
BLUE, ORANGE, RED = "#0072B2", "#E69F00", "#C00000"

INTRODUCTION = """\
# All claims

A **claim** is a statement that `affixcodes verify` checks. Its **id** is the name by which commands
and verdicts refer to it. For example, a verdict that says `assumes mirror-distance` rests on the
claim of that id below, and `affixcodes verify mirror-distance` checks that claim and shows its
exact scope.

An id with no suffix is a statement as the paper prints it. The suffix `-proof` means the decoder in
its proof, `-reduction` means the proof's count of errors, and `-repaired` means our correction. The
verdict is the one that `verify` is expected to give; [Verdicts](verdicts.md) says what each one
means. "Coq" marks the claims that [`affixcodes prove`](proofs.md) settles for all parameters. [The
model](model.md) explains the notation.

<!-- Made from spec/claims/ by `python docs/generate.py`. Do not edit this page by hand. -->
"""
SECTIONS = {
    Origin.PAPER: "The paper's statements",
    Origin.REPAIR: "Our repairs of them",
    Origin.OURS: "Our own statements",
}


def claims_page():
    lines = [INTRODUCTION]
    for origin, title in SECTIONS.items():
        lines += [f"## {title}\n", "| Id | Statement | Verdict |", "|---|---|---|"]
        lines += [_row(claim) for claim in CLAIMS.values() if claim.origin is origin]
        lines.append("")
    return "\n".join(lines)


def _row(claim):
    statement = claim.statement.replace("A finite stand-in for", "A finite check in place of")
    verdict = [claim.on_record, *["Coq"] * (claim.id in THEOREMS)]
    if claim.id in ERRATA:
        verdict.append(f"[erratum {ERRATA[claim.id].number}](errata.md)")
    if claim.repair:
        verdict.append(f"repaired as `{claim.repair}`")
    return f"| `{claim.id}` | {statement.replace('|', '&#124;')} | {'; '.join(verdict)} |"


def idea_figure():
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 3.7), layout="constrained")
    fragments, readout, path = figure.subplots(1, 3, width_ratios=[1.15, 1, 1])
    (c,) = parse_word(STRING)
    _draw_fragments(fragments, c)
    _draw_readout(readout, c)
    _draw_path(path, c)
    for axes in (readout, path):
        axes.set(xlabel="size j", xticks=range(len(c) + 1), yticks=range(sum(c) + 1))
        axes.set(xlim=(-0.3, len(c) + 0.3), ylim=(-0.3, sum(c) + 0.9))
        axes.spines[["top", "right"]].set_visible(False)
        axes.legend(loc="upper left", frameon=False, fontsize=9)
    return figure


def _draw_fragments(axes, c):
    n = len(c)
    axes.set_title("1. A string breaks into prefixes and suffixes", loc="left", fontsize=10.5)
    pieces = [(0, range(n), "black", "the string")]
    pieces += [(j + 0.5, range(j), BLUE, f"size {j}, mass {sum(c[:j])}") for j in (1, 2, 3)]
    pieces += [
        (j + 4.5, range(n - j, n), ORANGE, f"size {j}, mass {sum(c[-j:])}") for j in (1, 2, 3)
    ]
    for row, positions, colour, label in pieces:
        for i in positions:
            box = {"boxstyle": "circle", "fc": colour if c[i] else "white", "ec": colour}
            text = {"color": "white" if c[i] else colour, "ha": "center", "va": "center"}
            axes.text(i, -row, c[i], bbox=box, fontsize=9, **text)
        axes.text(n, -row, label, va="center", color=colour, fontsize=9)
    axes.text(1, -4.4, "⋮", ha="center", va="center", color=BLUE)
    axes.text(n - 2, -8.4, "⋮", ha="center", va="center", color=ORANGE)
    axes.set(xlim=(-0.7, n + 4), ylim=(-9, 0.8))
    axes.axis("off")


def _draw_readout(axes, c):
    axes.set_title("2. The readout lists their masses, unlabelled", loc="left", fontsize=10.5)
    points = [(j, mass) for j, X in enumerate(compose((c,)), 1) for mass in X]
    true = [point for point in points if point[0] != WRONG_SIZE]
    lost = [point for point in points if point[0] == WRONG_SIZE]
    # Equal masses are drawn side by side.
    x = [j + 0.12 * (points.count((j, m)) - 1) * (-1) ** i for i, (j, m) in enumerate(true)]
    axes.scatter(x, [mass for _, mass in true], color="black", label="a composition")
    label = f"one error: size {WRONG_SIZE} is wrong"
    axes.scatter([WRONG_SIZE] * 2, WRONG_MASSES, color=RED, marker="x", s=55, label=label)
    axes.scatter(*zip(*lost), facecolors="none", edgecolors="grey", label="its true masses")
    axes.set_ylabel("mass (number of ones)")


def _draw_path(axes, c):
    axes.set_title("3. The decoder recovers the two paths", loc="left", fontsize=10.5)
    P, S = (0, *prefix_weights(c)), (0, *suffix_weights(c))
    axes.fill_between(range(len(P)), P, S, color="#EEEEEE", label="height $S_j - P_j$")
    axes.plot(S, "o-", color=ORANGE, label="suffix weight $S_j$")
    axes.plot(P, "o-", color=BLUE, markersize=4, label="prefix weight $P_j$")
    axes.set_ylabel("weight")


if __name__ == "__main__":
    import matplotlib

    (DOCS / "claims.md").write_text(claims_page())
    with matplotlib.rc_context({"svg.hashsalt": "affixcodes"}):
        idea_figure().savefig(DOCS / "idea.svg", metadata={"Date": None, "Creator": None})
