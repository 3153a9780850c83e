"""One self-contained HTML page. It shows stored results as they are, and checks nothing again."""

import re
from base64 import b64encode
from collections.abc import Sequence
from html import escape

from matplotlib.figure import Figure

from ....spec.claims.claim import Origin
from ....spec.errors import InputError
from ....spec.verdicts import Verdict
from ...documents import Json
from ..tables import Table, of_kind, simulation_table, slack_table, sweep_table
from . import figures
from .export import to_html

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
_UNLISTED = ("received", "other_failures")


class Report:
    """`figures` and `tables` hold what the page shows, by file name."""

    def __init__(self, claims: Sequence[Json], records: Sequence[Json], length: int) -> None:
        self.figures: dict[str, Figure] = {}
        self.tables: dict[str, Table] = {}
        records = sorted(records, key=_reading_order)
        self._sections = {
            "Claims": self._claims(claims),
            "Errata": self._errata(claims),
            "Promised and true radius": self._radii(records),
            "Rate": self._rates(length),
            "Failure curves": self._failures(records),
        }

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

    def _claims(self, claims: Sequence[Json]) -> str:
        keys = ["id", "origin", "verdict", "method", "scope", "cases"]
        table = Table(["claim", *keys[1:]], [[*map(claim.get, keys)] for claim in claims])
        return self._table("claims", table) or _absent("verify -o claims.json")

    def _errata(self, claims: Sequence[Json]) -> str:
        by_id, parts = {claim["id"]: claim for claim in claims}, []
        for claim in claims:
            if claim.get("verdict") == Verdict.REFUTED and claim.get("origin") == Origin.PAPER:
                try:
                    parts.append(self._erratum(claim, by_id.get(claim.get("repair"))))
                except (InputError, AttributeError, KeyError, TypeError, ValueError):
                    raise InputError(f"the witness of {claim['id'][:60]} is malformed") from None
        return "\n".join(parts) or _absent("verify -o claims.json")

    def _erratum(self, claim: Json, repair: Json | None) -> str:
        witness, id = claim["witness"], claim["id"]
        facts = "; ".join(
            f"{escape(key.replace('_', ' '))} = <code>{escape(str(value))}</code>"
            for key, value in witness.items()
            if key not in _UNLISTED
        )
        html = f"<h3>{escape(id)}</h3><p><b>As printed.</b> {escape(claim['statement'])}</p>"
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
        return html or _absent("sweep GRID --results results.jsonl")

    def _rates(self, length: int) -> str:
        note = f"<p>Each family's best code of length at most {length}.</p>"
        return note + self._figure("rate", figures.rates(length), "Rate against t for each family")

    def _failures(self, records: Sequence[Json]) -> str:
        html = ""
        if drawn := [found for found in of_kind(records, "simulate") if found["result"]]:
            html = self._figure("failures", figures.failures(drawn), "Failure rates")
        html += self._table("failures", simulation_table(records))
        return html or _absent("simulate CODE --results results.jsonl")


def _reading_order(record: Json) -> list[str]:
    """Tasks finish in any order. Numbers are padded so that n1=4 comes before n1=11."""
    fields = (record["task"].get(key, "") for key in ("model", "code", "error_kind", "errors"))
    return [re.sub(r"[0-9]+", lambda number: number[0].zfill(12), str(field)) for field in fields]


def _absent(command: str) -> str:
    return f"<p>Nothing is stored for this section. <code>affixcodes {command}</code> makes it.</p>"
