"""Pinned runs as a table and as overlaid curves."""

import streamlit as st

from robocell.charts.convergence import X_AXES, Curve, convergence_chart
from robocell.charts.theme import part_colour
from robocell.ui.controls.widgets import Binding, choice, menu
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.messages import notice, show_table
from robocell.ui.views.plot import plot


def show(workspace: Workspace) -> None:
    pins = workspace.pins
    if not pins:
        notice(
            "Nothing is pinned yet. Press Pin to keep the current run, change a setting on the "
            "left, and pin again to compare the two.",
            "info",
        )
        return

    def unpin(label: str | None) -> None:
        workspace.pins = [pin for pin in pins if label not in (pin.label, "All")]

    # Automatic widths would stay as they were for the first pins.
    show_table([pin.row() for pin in pins], key=f"pins {[pin.number for pin in pins]}")
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        x_axis = choice("Across", X_AXES, workspace.view, "x_axis", label_visibility="collapsed")
        menu(
            "Unpin",
            {label: label for label in (*(pin.label for pin in pins), "All")},
            Binding("unpin", None, unpin),
            placeholder="Unpin a run",
            label_visibility="collapsed",
            width=230,
        )
    baseline = "EDD" if pins[0].on_time else "LPT"
    curves = [Curve(pin.label, part_colour(pin.number), pin.history, baseline) for pin in pins]
    same_problem = len({pin.problem_key for pin in pins}) == 1
    lpt = pins[0].lpt if same_problem else None
    splits_covered = [pin for pin in pins if pin.settings.allow_split] or pins
    # With due dates, a bound holds only for schedules that are as punctual as its own.
    tightest = min if pins[0].on_time else max
    floor = tightest(pin.lower_bound for pin in splits_covered) if same_problem else None
    figure = convergence_chart(curves, lpt, floor, x_axis, details=False)
    plot(figure, "pinned curves", zoom_key=(x_axis, len(pins)))
    if not same_problem:
        st.caption("These runs are of different lots or cells, so they share no baseline or bound.")
