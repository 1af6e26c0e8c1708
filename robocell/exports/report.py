"""One HTML file with the figures, charts and tables of a run. It needs no network."""

from collections.abc import Sequence
from html import escape
from itertools import islice

import plotly.graph_objects as go

from robocell.charts.convergence import convergence_chart, curve_of
from robocell.charts.gantt import gantt_chart
from robocell.charts.lanes import drawable_windows
from robocell.charts.overview import overview_chart
from robocell.exports.tables import Table, schedule_tables
from robocell.schedule.findings import describe_cell, describe_lot
from robocell.schedule.result import METHOD_LABELS, Result
from robocell.schedule.timeline import timeline_of
from robocell.web import PLOTLY_SCRIPT, asset
from robocell.web.cards import cards_html

_MOST_ROWS = 500


def report_bytes(name: str, result: Result, compared: Sequence[Result], lpt: Result) -> bytes:
    """The charts show all of `compared`, and the tables `result` alone."""
    panels = {METHOD_LABELS[each.method]: timeline_of(each) for each in compared}
    window, *later_windows = drawable_windows(panels)
    charts = {"Gantt chart": gantt_chart(panels, window)}
    if later_windows:
        charts = {
            "The whole lot": overview_chart(panels, window),
            "Gantt chart of the marked window": charts["Gantt chart"],
        }
    bound = max(each.lower_bound for each in compared)
    if curves := [curve_of(each) for each in compared if each.history]:
        charts["Convergence"] = convergence_chart(curves, lpt.makespan, bound)
    method, problem = METHOD_LABELS[result.method], result.problem
    page = f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(name)} · robocell</title>
<style>{asset("report.css", "cards.css")}</style>
<script>{PLOTLY_SCRIPT.read_text("utf-8")}</script>
<script>{asset("orders.js", "figures.js")}</script>
</head>
<body>
<header>
<h1>{escape(name)}</h1>
<p>{describe_lot(problem)} · {describe_cell(problem.cell)} · scheduled with robocell</p>
</header>
{cards_html({each.method: each for each in compared}, lpt, bound)}
{"".join(_chart(title, figure) for title, figure in charts.items())}
{"".join(_table(table, method) for table in schedule_tables(name, result, lpt))}
</body>
</html>
"""
    return page.encode()


def _chart(title: str, figure: go.Figure) -> str:
    # Plotly's JSON writes < and > as escapes, so no name can end the script.
    draw = f"drawFigure(document.currentScript.previousElementSibling, {figure.to_json()})"
    return f'<section class="chart"><h2>{title}</h2><div></div><script>{draw}</script></section>'


def _table(table: Table, method: str) -> str:
    rows = list(islice(table.rows, _MOST_ROWS + 1))
    first_row = rows[0] if rows else table.columns
    styles = ["" if isinstance(value, str) else ' class="number"' for value in first_row]

    def line(tag: str, values: Sequence[str | float]) -> str:
        cells = zip(styles, values, strict=True)
        return "<tr>" + "".join(f"<{tag}{s}>{escape(str(v))}</{tag}>" for s, v in cells) + "</tr>"

    cut = f'<p class="note">The first {_MOST_ROWS} rows. The workbook has them all.</p>'
    return (
        f"<h2>{escape(table.name)} · {escape(method)}</h2>{cut if len(rows) > _MOST_ROWS else ''}"
        f"<table><thead>{line('th', table.columns)}</thead>"
        f"<tbody>{''.join(line('td', row) for row in rows[:_MOST_ROWS])}</tbody></table>"
    )
