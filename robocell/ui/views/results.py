"""A run's figures and remarks."""

import streamlit as st

from robocell.schedule.result import METHOD_LABELS
from robocell.ui.state.run import Run
from robocell.ui.views.live import follow_run
from robocell.ui.views.messages import notice
from robocell.web.cards import cards_html


def show_cards(run: Run) -> None:
    def draw() -> None:
        # The sidebar says why the paper's annealing is left out.
        methods = {run.baseline.method, *run.methods} | run.obstacles.keys() - {"paper"}
        standings = {method: run.standing(method) for method in methods}
        st.html(cards_html(standings, run.baseline, run.lower_bound))

    follow_run(run, draw, seconds=1)


def show_notes(run: Run) -> None:
    by_note: dict[str, list[str]] = {}
    for result in run.finished:
        for note in result.notes:
            by_note.setdefault(note, []).append(METHOD_LABELS[result.method])
    notes = [note if len(by) > 1 else f"{by[0]}: {note}" for note, by in by_note.items()]
    notice("\n".join(notes), "info")
