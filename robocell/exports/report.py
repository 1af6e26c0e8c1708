"""One HTML file that opens with a page for the shop floor. It needs no network."""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import compress, islice, zip_longest

import plotly.graph_objects as go

from robocell.charts.convergence import convergence_chart, curve_of
from robocell.charts.gantt import gantt_chart
from robocell.charts.lanes import drawable_windows, whole_window
from robocell.charts.names import short_names
from robocell.charts.overview import overview_chart, runs_chart
from robocell.charts.theme import part_colour
from robocell.exports import listings
from robocell.exports.listings import Listing
from robocell.exports.table import Table, as_text
from robocell.exports.tables import robot_tables, summary_table
from robocell.schedule.findings import describe_cell, describe_lot
from robocell.schedule.result import METHOD_LABELS, Result
from robocell.schedule.timeline import Timeline, timeline_of
from robocell.web import PLOTLY_SCRIPT, asset
from robocell.web.cards import cards_html

# In pixels, as report.css has them. The room is what the header and the chart's heading leave.
_ROOM, _ROW, _HEADING, _LANE, _AROUND_THE_LANES = 930, 15, 50, 23, 92
# The letters that fit on one line of the first page, by a column's style.
_LETTERS = {"name": 40, "label": 20}
_MOST_MOVES = 5000


def report_bytes(
    name: str,
    result: Result,
    compared: Sequence[Result],
    baseline: Result,
    with_programme: bool = False,
) -> bytes:
    """The last charts show all of `compared`, and all else `result` alone."""
    timeline, problem = timeline_of(result), result.problem
    machines = range(1, len(timeline.lanes))
    opening, continued = _opening(timeline, METHOD_LABELS[result.method])
    lists = [
        *continued,
        listings.reasons_listing(timeline),
        *(listings.queue_listing(timeline, machine) for machine in machines),
    ]
    bound = max(each.lower_bound for each in compared)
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
<article class="opening">
<header>
<h1>{escape(name)}</h1>
<p>{describe_lot(problem)} · {describe_cell(problem.cell)}</p>
<p class="headline">{listings.headline(timeline)}</p>
</header>
{opening}
</article>
<article>{"".join(_table(each) for each in lists if each.size)}</article>
<article>
<h2>How good the plan is</h2>
{cards_html({each.method: each for each in compared}, baseline, bound)}
{"".join(_comparison(compared, baseline, bound))}
{_table(_listed(summary_table(name, result, baseline)))}
</article>
{_appendix(timeline) if with_programme else ""}
</body>
</html>
"""
    return page.encode()


def _opening(timeline: Timeline, method: str) -> tuple[str, list[Listing]]:
    """One page, and in full the lists whose rows or names it had to cut."""
    panels = {method: timeline}
    figure = runs_chart(panels, whole_window(panels))
    # The list of orders is the key to their colours.
    figure.update_traces(showlegend=False, selector={"legend": "legend2"})
    figure.update_layout(font_size=11, margin_b=0)
    figure.layout.height = _LANE * (len(timeline.lanes) + 1) + _AROUND_THE_LANES
    makers = (listings.orders_listing, listings.changeovers_listing, listings.trays_listing)
    lists = [each for each in (make(timeline) for make in makers) if each.size]
    room = (_ROOM - figure.layout.height - _HEADING * len(lists)) // _ROW
    sections, continued = [], []
    for listing, lines in zip(lists, _shared_out(room, [each.size for each in lists]), strict=True):
        shown = _fitted(listing, lines if lines == listing.size else lines - 1)
        if shown.rows != listing.rows:
            continued.append(listing._replace(title=f"{listing.title}, in full"))
        sections.append(_table(shown, "The full list follows this page."))
    sections.insert(1, _chart("Runs by machine", figure))
    return "".join(sections), continued


def _shared_out(room: int, wanted: list[int]) -> list[int]:
    """Equal shares, with what the short lists leave going to the long ones."""
    level = room
    while sum(min(each, level) for each in wanted) > room:
        level -= 1
    return [min(each, level) for each in wanted]


def _fitted(listing: Listing, lines: int) -> Listing:
    """Its first rows, each on one line. Names that differ still do."""
    columns = []
    for style, texts in zip(listing.columns.values(), zip(*listing.rows, strict=True), strict=True):
        distinct = list(dict.fromkeys(texts))
        short = short_names(distinct, _LETTERS[style]) if style in _LETTERS else distinct
        columns.append(map(dict(zip(distinct, short, strict=True)).__getitem__, texts[:lines]))
    return listing._replace(rows=list(zip(*columns, strict=True)))


def _comparison(compared: Sequence[Result], baseline: Result, bound: float) -> Iterator[str]:
    panels = {METHOD_LABELS[each.method]: timeline_of(each) for each in compared}
    window, *later_windows = drawable_windows(panels)
    if later_windows:
        yield _chart("The whole lot", overview_chart(panels, window))
    title = "Gantt chart of the marked window" if later_windows else "Gantt chart"
    yield _chart(title, gantt_chart(panels, window, _LANE))
    if curves := [curve_of(each) for each in compared if each.history]:
        yield _chart("Convergence", convergence_chart(curves, baseline.makespan, bound))


def _appendix(timeline: Timeline) -> str:
    tables = "".join(_table(_listed(table)) for table in robot_tables(timeline))
    return f'<article class="appendix"><h1>Appendix</h1>{tables}</article>'


def _listed(table: Table) -> Listing:
    rows = list(islice(table.rows, _MOST_MOVES))
    styles = ["prose" if isinstance(value, str) else "number" for value in rows[0]]
    texts = [[as_text(value) for value in row] for row in rows]
    columns = dict(zip(table.columns, styles, strict=True))
    return Listing(table.name, columns, texts, table.size or len(rows))


def _chart(title: str, figure: go.Figure) -> str:
    # Plotly's JSON writes < and > as escapes, so no name can end the script.
    draw = f"drawFigure(document.currentScript.previousElementSibling, {figure.to_json()})"
    return f'<section class="chart"><h2>{title}</h2><div></div><script>{draw}</script></section>'


def _table(listing: Listing, where_else: str = "The workbook has them all.") -> str:
    """A column that is empty throughout is left out."""
    is_used = [any(texts) for texts in zip(*listing.rows, strict=True)]

    def line(tag: str, texts: Sequence[str], part: int | None = None) -> str:
        contents = [escape(text) for text in texts]
        if part is not None:
            contents[0] = (
                f'<i class="swatch" style="background: {part_colour(part)}"></i>{contents[0]}'
            )
        cells = compress(zip(listing.columns.values(), contents, strict=True), is_used)
        return "<tr>" + "".join(f'<{tag} class="{s}">{html}</{tag}>' for s, html in cells) + "</tr>"

    rows = zip_longest(listing.rows, listing.parts[: len(listing.rows)])
    more = listing.size - len(listing.rows)
    note = f"{listing.note} {f'And {more:,} more. {where_else}' * bool(more)}".strip()
    return (
        f"<h2>{escape(listing.title)}</h2><table><thead>{line('th', [*listing.columns])}</thead>"
        f"<tbody>{''.join(line('td', *row) for row in rows)}</tbody></table>"
        + f'<p class="note">{note}</p>'
        * bool(note)
    )
