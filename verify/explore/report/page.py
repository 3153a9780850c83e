"""One self-contained HTML page. It shows stored results as they are, and checks nothing again."""

import re
from base64 import b64encode
from collections.abc import Sequence
from html import escape
from typing import Any, NamedTuple

from matplotlib.figure import Figure

from ....spec.claims.claim import Origin
from ....spec.claims.outline import ERRATA
from ....spec.errors import InputError
from ....spec.verdicts import Verdict
from ...documents import Json
from ...outcome import Budget
from ...tasks.records import RATES
from ..failures import channel_table, simulation_table
from ..study import study_table
from ..tables import Table, of_kind, slack_table, sweep_table
from . import figures
from .channels import channel_figure, tolerance_table
from .comparison import comparison_table, comparisons
from .export import to_html
from .redundancy import redundancy_caption, redundancy_figure, redundancy_table
from .study import study_figure, study_findings

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1b1b1b; max-width: 68rem; margin: 2rem auto;
  padding: 0 1rem; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc; }
nav a { margin-right: 1.2rem; }
img { max-width: 100%; }
code { overflow-wrap: anywhere; }
.wide { overflow-x: auto; margin: 1rem 0; }
table { border-collapse: collapse; font-size: 0.85rem; }
th, td { padding: 0.2rem 0.6rem; text-align: left; vertical-align: top;
  border-bottom: 1px solid #e3e3e3; }
td:first-child { white-space: nowrap; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.proved, .certified { color: #00693e; } .proved { font-weight: 600; }
.refuted { color: #b3261e; font-weight: 600; } .undecided { color: #8a5a00; }
"""
_MADE_BY = {
    "Your codes": "certify CODE --define FILE.py -o certificate.json",
    "Claims": "verify -o claims.json",
    "Promised and true radius": "sweep GRID --results results.jsonl",
    "Failure curves": "simulate CODE --results results.jsonl",
    "Random channels": "simulate CODE --loss 0..0.3..0.05 --nearest edit --results results.jsonl",
}
# In a user's paper, "ours" would mean the user's.
_ORIGINS = {Origin.OURS.value: "affixcodes", Origin.REPAIR.value: "repair by affixcodes"}
_UNLISTED = ("received", "other_failures")


class Stored(NamedTuple):
    claims: Sequence[Json]  # from `verify`
    certificates: Sequence[Json]  # from `certify`
    records: Sequence[Json]  # from `sweep` and `simulate`


class Report:
    """`figures`, `tables` and `captions` hold what the page shows, by file name."""

    def __init__(self, stored: Stored, length: int, budget: Budget) -> None:
        self.figures: dict[str, Figure] = {}
        self.tables: dict[str, Table] = {}
        self.captions: dict[str, str] = {}
        records = sorted(stored.records, key=_reading_order)
        with figures.house_style():
            sections = {
                "Your codes": self._comparison(stored.certificates, records, budget.share(0.5)),
                "Certificates": self._certificates(stored.certificates),
                "Claims": self._claims(stored.claims),
                "Errata": self._errata(stored.claims),
                "Promised and true radius": self._radii(records),
                "Radius as n grows": self._study(records),
                "Rate": self._rates(length, budget.share(0.5)),
                "Failure curves": self._failures(records),
                "Random channels": self._channels(records),
            }
        self._sections = {title: body for title, body in sections.items() if body}
        if absent := [title for title in _MADE_BY if not sections[title]]:
            self._sections["Not stored"] = _absent(absent)

    def html(self) -> str:
        links = "".join(f'<a href="#s{i}">{title}</a>' for i, title in enumerate(self._sections))
        sections = (
            f'<h2 id="s{i}">{title}</h2>\n{body}'
            for i, (title, body) in enumerate(self._sections.items())
        )
        return (
            '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f"<title>affixcodes report</title><style>{_STYLE}</style></head><body>\n"
            "<h1>affixcodes report</h1><p>Codes for erroneous prefix-suffix compositions, after "
            "Z. Chen, arXiv:2503.12342. Stored results are shown as they are; "
            f"<code>affixcodes recheck</code> checks a certificate.</p><nav>{links}</nav>\n"
            + "\n".join(sections)
            + "\n</body></html>\n"
        )

    def _figure(self, name: str, figure: Figure, description: str) -> str:
        self.figures[name] = figure
        data = b64encode(figures.render(figure, "svg")).decode()
        return f'<p><img alt="{escape(description)}" src="data:image/svg+xml;base64,{data}"></p>'

    def _table(self, name: str, table: Table) -> str:
        if not table.rows:
            return ""
        self.tables[name] = table
        return to_html(table)

    def _comparison(
        self, certificates: Sequence[Json], records: Sequence[Json], budget: Budget
    ) -> str:
        if not (rows := comparisons(certificates, records, budget)):
            return ""
        self.captions["redundancy"] = caption = redundancy_caption(rows)
        return (
            f"<p>{escape(caption)}</p>"
            + self._table("redundancy", redundancy_table(rows))
            + self._figure("redundancy", redundancy_figure(rows), "Redundancy against length")
            + "<details><summary>Every code, with its name and its size</summary>"
            + self._table("comparison", comparison_table(rows))
            + "</details>"
        )

    def _certificates(self, certificates: Sequence[Json]) -> str:
        keys = ["t", "model", "verdict", "method", "scope"]
        rows = [
            [_subject(found), *map(found.get, keys), "; ".join(found["assumptions"]), found["note"]]
            for found in certificates
        ]
        html = self._table("certificates", Table(["code", *keys, "assumes", "note"], rows))
        refuted = [found for found in certificates if found["witness"]]
        return html + "".join(self._refutation(i, found) for i, found in enumerate(refuted, 1))

    def _refutation(self, number: int, certificate: Json) -> str:
        title, witness = f"{_subject(certificate)}, t = {certificate['t']}", certificate["witness"]
        title += f", mixtures of up to {certificate['mix']}" if "mix" in certificate else ""
        figure = self._figure(
            f"witness-{number}", figures.confusion(witness), f"The witness of {title}"
        )
        words = (f"{key} = <code>{escape(witness[key][:4000])}</code>" for key in ("a", "b"))
        return (
            f"<h3>{escape(title)}</h3><p>These two codewords can give the same readout:<br>"
            f"{'<br>'.join(words)}</p>{figure}"
        )

    def _claims(self, claims: Sequence[Json]) -> str:
        keys = ["id", "origin", "verdict", "method", "scope", "cases"]
        rows = [[*map(claim.get, keys)] for claim in claims]
        for row in rows:
            row[1] = _ORIGINS.get(str(row[1]), row[1])
        return self._table("claims", Table(["claim", *keys[1:]], rows))

    def _errata(self, claims: Sequence[Json]) -> str:
        by_id, parts = {claim["id"]: claim for claim in claims}, []
        by_weight = {id: place for place, id in enumerate(ERRATA)}
        for claim in sorted(claims, key=lambda claim: by_weight.get(claim["id"], len(ERRATA))):
            if claim.get("verdict") == Verdict.REFUTED and claim.get("origin") == Origin.PAPER:
                try:
                    parts.append(self._erratum(claim, by_id.get(claim.get("repair"))))
                except (InputError, AttributeError, KeyError, TypeError, ValueError):
                    raise InputError(f"the witness of {claim['id'][:60]} is malformed") from None
        return "\n".join(parts)

    def _erratum(self, claim: Json, repair: Json | None) -> str:
        witness, id = claim["witness"], claim["id"]
        facts = "; ".join(
            f"{escape(key.replace('_', ' '))} = <code>{escape(str(value))}</code>"
            for key, value in witness.items()
            if key not in _UNLISTED
        )
        kind = f": {ERRATA[id].kind}" if id in ERRATA else ""
        if id in ERRATA and ERRATA[id].follows_from:
            kind = f": follows from {ERRATA[id].follows_from}"
        html = f"<h3>{escape(id + kind)}</h3><p><b>As printed.</b> {escape(claim['statement'])}</p>"
        html += f"<p><b>Witness.</b> {facts}.</p>"
        if figure := figures.lattice_paths(witness):
            name = "erratum-" + re.sub(r"[^a-z0-9-]", "", id)[:60]
            html += self._figure(name, figure, f"The witness of {id} as lattice paths")
        if repair:
            verdict, statement = escape(repair["verdict"]), escape(repair["statement"])
            html += f"<p><b>Repaired</b> ({verdict}). {statement}</p>"
        return html

    def _radii(self, records: Sequence[Json]) -> str:
        html, finished = "", [found for found in of_kind(records, "sweep") if found["result"]]
        if drawn := [found for found in finished if not found["result"].get("single_codeword")]:
            html = self._figure("radius", figures.radii(drawn), "Promised against true radius")
        html += self._table("radius", sweep_table(records))
        if slack := self._table("slack", slack_table(records)):
            html += f"<h3>Slack in the inner bounds</h3>{slack}"
        return html

    def _study(self, records: Sequence[Json]) -> str:
        figure = self._figure("study", study_figure(records), "True radius against length")
        return study_findings() + figure + self._table("study", study_table(records))

    def _rates(self, length: int, budget: Budget) -> str:
        note = f"<p>Each family's best code of length at most {length}.</p>"
        return note + self._figure(
            "rate", figures.rates(length, budget), "Rate against t for each family"
        )

    def _failures(self, records: Sequence[Json]) -> str:
        html = ""
        if drawn := [found for found in of_kind(records, "simulate") if found["result"]]:
            html = self._figure("failures", figures.failures(drawn), "Failure rates")
        return html + self._table("failures", simulation_table(records))

    def _channels(self, records: Sequence[Json]) -> str:
        figure = channel_figure(records)
        html = self._figure("channels", figure, "Failures against the rate") if figure else ""
        html += self._table("tolerance", tolerance_table(records))
        return html + self._table("channels", channel_table(records))


def _subject(certificate: Json) -> str:
    target = certificate["target"]
    return target["code"] if "code" in target else target["codebook"]


def _reading_order(record: Json) -> list[Any]:
    """Tasks finish in any order. Numbers are padded so that n1=4 comes before n1=11."""
    task, keys = record["task"], ("model", "code", "nearest", "error_kind", "errors")
    fields = (str(task.get(key, "")) for key in keys)
    padded = [re.sub(r"[0-9]+", lambda number: number[0].zfill(12), field) for field in fields]
    rates = [task[name] for name in reversed(RATES)] if task["kind"] == "channel" else []
    return [*padded, *rates]


def _absent(titles: Sequence[str]) -> str:
    items = (f"<li>{title}: <code>affixcodes {_MADE_BY[title]}</code></li>" for title in titles)
    return f"<p>These commands store what more sections need.</p><ul>{''.join(items)}</ul>"
