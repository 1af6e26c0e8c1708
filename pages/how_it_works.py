"""The paper's vector, and the schedule that it decodes to."""

import streamlit as st

from robocell import InputError, decode
from robocell.charts.gantt import gantt_chart
from robocell.charts.lanes import whole_window
from robocell.exports.tables import robot_programme
from robocell.schedule.timeline import Timeline, timeline_of
from robocell.ui.controls.widgets import remembered, text_field
from robocell.ui.session import current_workspace
from robocell.ui.state.samples import APPENDIX_A, load_sample
from robocell.ui.views.messages import heading, notice, show_table
from robocell.ui.views.plot import plot

SECTIONS = {
    "Load order": ("3|1|2", "The parts leave the input in this order."),
    "Machines": ("1|2|1", "The machine for the first load, the second and the third."),
    "Split part and share": (
        "3|0.4",
        "It does this share on its own machine, and the rest on the other.",
    ),
}
RULES = """
**The robot's rule.** If the next part's machine is empty, load it. Otherwise serve the machine
that finishes first. A share of 0 means that no part is split.

**The annealing** starts from a random vector. It knows four small changes: swap two parts,
change a machine, change the split part, change its share. Each iteration tries one at random, or
the best of all four, and takes it if it is no worse. Otherwise it takes it by chance, which shrinks
as the temperature falls.
"""

view = current_workspace().view
problem = load_sample(APPENDIX_A).problem


def reset() -> None:
    view.update({label: text for label, (text, _) in SECTIONS.items()})


def show_schedule(timeline: Timeline, vector: str) -> None:
    chart, steps = st.columns([3, 2], gap="medium")
    with chart:
        panels = {f"{''.join(vector.split())} takes": timeline}
        plot(gantt_chart(panels, whole_window(panels), lane_height=46), "decoded")
        st.markdown(RULES)
    with steps:
        show_table(
            [
                {
                    "The robot": f"{verb}s part {part} at {where}"
                    if part
                    else "returns to the input",
                    "Travel": f"{travel} s",
                    "Wait": f"{wait} s" if wait else "",
                    "Done at": f"{end} s",
                }
                for _, verb, part, _, where, travel, wait, _, end, _ in robot_programme(
                    timeline
                ).rows
            ]
        )


heading(
    "How it works",
    "The paper writes a whole schedule as one short vector. This is its Appendix A: parts 1, 2 "
    "and 3 take 6 s, 12 s and 40 s, and ε = δ = 1 s. Edit the vector. Can you reach 50 s?",
)
*columns, last = st.container(key="vector").columns(
    [4, 4, 4, 2], gap="medium", vertical_alignment="top"
)
for (label, (text, meaning)), column in zip(SECTIONS.items(), columns, strict=True):
    with column:
        text_field(label, remembered(view, label, text))
        st.caption(meaning)
last.space(21)
last.button("Reset", on_click=reset, icon=":material/restart_alt:")

vector = f"[{'||'.join(view[label] for label in SECTIONS)}]"
try:
    with st.spinner("Compiling the decoder for this computer, which happens once…"):
        timeline = timeline_of(decode(problem, vector))
except InputError as error:
    notice(str(error), "error")
else:
    show_schedule(timeline, vector)
