"""Parts of a page that follow work in the background."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from robocell.analysis.batch import Batch
from robocell.ui.state.run import Run
from robocell.ui.state.workspace import Job, Workspace
from robocell.ui.views.messages import attempt, notice

QUEUED = "Waiting for a free core…"
_SLOWER_WHILE_COMPILING = 4


def follow(
    batch: Batch[Any],
    draw: Callable[[], None],
    seconds: float = 0.4,
    milestone: Callable[[], object] = tuple,
) -> bool:
    """Redraws while the batch runs. At its end or a new milestone, the whole page is redrawn.

    Returns whether it was running. The rest of the page can rely on that until the redraw.
    """
    was_running, reached = batch.running, milestone()

    @st.fragment(run_every=seconds if was_running else None)
    def poll() -> None:
        if was_running and (not batch.running or milestone() != reached):
            st.rerun()
        draw()

    poll()
    return was_running


def follow_run(run: Run, draw: Callable[[], None], seconds: float = 0.4) -> bool:
    """Polls take time from the compiler, and have nothing new to show while it works."""
    seconds *= _SLOWER_WHILE_COMPILING if run.is_compiling else 1
    return follow(run.batch, draw, seconds, lambda: (len(run.results), run.is_compiling))


def show_failure(batch: Batch[Any]) -> None:
    notice(f"The search failed: {batch.error}" if batch.error else None, "error")


def job_controls(
    workspace: Workspace,
    name: str,
    label: str,
    start: Callable[..., Batch[Any]],
    inputs: tuple[object, ...],
) -> Job[Any] | None:
    """A button that starts a job from `inputs`, and then its progress and Stop."""
    job = workspace.jobs.get(name)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        slot = st.empty()
        if job and follow(job.batch, lambda: _show_progress(job.batch, job.inputs != inputs)):
            slot.button("Stop", f"stop {name}", on_click=job.batch.stop, icon=":material/stop:")
        else:
            begin = attempt(lambda: workspace.start_job(name, start, inputs))
            slot.button(label, name, on_click=begin, type="primary", icon=":material/play_arrow:")
    if job:
        show_failure(job.batch)
    return job


def _show_progress(batch: Batch[Any], is_stale: bool) -> None:
    count = f"{batch.done:,} of {batch.total:,}"
    if batch.running:
        st.progress(batch.done / batch.total, f"{count} solved" if batch.started else QUEUED)
    elif is_stale:
        notice("Stale: the inputs have changed since these results.", "warning")
    else:
        st.caption(f"Stopped after {count}." if batch.stopped else f"All {batch.total:,} solved.")
