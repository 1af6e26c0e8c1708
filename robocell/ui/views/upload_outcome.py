"""What a reading gives, in figures that make a wrong unit plain."""

from collections import defaultdict
from html import escape

import streamlit as st

from robocell.charts.names import shortened
from robocell.part_lists import Reading, TableForm
from robocell.part_lists.outcome import in_words
from robocell.ui.views.messages import notice, show_table

_ROWS_SHOWN = 200
_LONGEST_NAME = 14


def show_figures(reading: Reading) -> None:
    if not reading.draft:
        return
    work = _work_by_machine(reading)
    bars = "".join(_row(name, time, time / max(work.values())) for name, time in work.items())
    extremes = "".join(_row(name, seconds) for name, seconds in reading.extremes())
    lead = "With the suggested answers" if reading.asked else "This gives"
    st.html(
        f'<section class="rc-outcome" aria-label="What the list gives"><p>{lead}</p>'
        f"<h2>{reading.size()}</h2><p>Machining, without changeovers</p><table>{bars}</table>"
        f"<p>Shortest and longest unit</p><table>{extremes}</table></section>"
    )


def _row(name: str, seconds: float, share: float = 0) -> str:
    return (
        f'<tr style="--share:{share:.0%}"><th title="{escape(name)}">'
        f"{escape(shortened(name, _LONGEST_NAME))}</th><td>{in_words(seconds)}</td></tr>"
    )


def _work_by_machine(reading: Reading) -> dict[str, float]:
    """A step that has a choice is shared evenly."""
    work: defaultdict[int, float] = defaultdict(float)
    for part in reading.draft:
        for step in part.steps:
            times = step.times_by_machine(step.machines[-1] if step.machines else 1)
            for number, time in times.items():
                work[number if step.machines else 0] += part.quantity * time / len(times)
    names = dict(enumerate(reading.names or (), 1))
    by_name: defaultdict[str, float] = defaultdict(float)
    for number, seconds in sorted(work.items()):
        by_name[names.get(number, f"M{number}" if number else "Any machine")] += seconds
    return by_name


def show_details(reading: Reading) -> None:
    notice("\n".join(reading.notes), "info")
    if reading.draft:
        st.subheader(
            "The parts" + f", up to the {_ROWS_SHOWN}th" * (len(reading.draft) > _ROWS_SHOWN)
        )
        used = reading.used
        form = TableForm(
            reading.names, str(used.start) if used.start else None, *reading.table_units()
        )
        show_table(form.rows(reading.draft[:_ROWS_SHOWN]))
    if reading.left_out:
        st.subheader(f"Rows left out: {len(reading.left_out):,}")
        show_table([{"Row": str(row), "Why": reason} for row, reason in reading.left_out])
