"""The lot, the robot's timings and the annealing's settings."""

import streamlit as st

from robocell.problem.errors import InputError
from robocell.schedule.result import METHOD_LABELS
from robocell.solvers.tuning import PAPER_COOLING
from robocell.ui.controls import lot_picker
from robocell.ui.controls.widgets import Binding, buttons, number_field, toggle, typed_slider
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.messages import attempt

_LONGEST_TIME_LIMIT = 600
_ROBOT_TIMES = [half / 2 for half in range(41)]
_START_TEMPERATURES = (0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 1000)
_FINAL_TEMPERATURES = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10)
_RATIOS = (0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 0.993, 0.995, 0.998, 0.999)
_SHORT_LABELS = {"lpt": "LPT", "paper": "Paper", "anneal": "Tuned", "exact": "Exact"}
_TIME_LIMITS = {"anneal": "time_limit", "paper": "paper_time_limit", "exact": "exact_time_limit"}


def show(workspace: Workspace) -> None:
    lot_picker.show(workspace)
    _robot(workspace)
    buttons(
        "Compare",
        _SHORT_LABELS,
        _setting(workspace, "methods")._replace(value=list(workspace.tuning.methods)),
        width="stretch",
        help="**LPT** loads the longest part first. **Paper** is Batur & Erol's annealing. "
        "**Tuned** also searches the robot's moves, and proves how good its schedule is. "
        "**Exact** proves the optimum of a small lot.",
    )
    _cooling(workspace)
    with st.expander("More settings"):
        _more_settings(workspace)


def show_credit() -> None:
    st.markdown(
        "**The paper**\n\nG. Didem Batur and Serpil Erol, *Using Simulated Annealing for Flexible "
        "Robotic Cell Scheduling* (2016)."
    )
    st.caption("This page works on the paper's lots. Your own lot and settings stay as they are.")


def _setting(workspace: Workspace, name: str) -> Binding:
    return Binding(name, getattr(workspace.tuning, name), lambda new: workspace.tune(**{name: new}))


def cell_setting(workspace: Workspace, name: str) -> Binding:
    value = getattr(workspace.form, name)
    return Binding(name, value, lambda new: workspace.change_cell(**{name: new}))


def _robot(workspace: Workspace) -> None:
    by_station, by_matrix = workspace.form.per_station, workspace.form.layout == "own"
    typed_slider(
        "Handling: set on the Cell page" if by_station else "Handling ε (s)",
        _ROBOT_TIMES,
        cell_setting(workspace, "epsilon"),
        "How long the robot takes to pick a part up or to put it down, at any station.",
        disabled=by_station,
    )
    typed_slider(
        "Travel: set on the Cell page" if by_matrix else "Travel δ (s)",
        _ROBOT_TIMES,
        cell_setting(workspace, "delta"),
        "How long the robot takes from one station to the next, loaded or empty.",
        disabled=by_matrix,
    )


def _cooling(workspace: Workspace) -> None:
    def use_the_papers_values() -> None:
        workspace.tune(
            start_temperature=PAPER_COOLING.start,
            cooling_ratio=PAPER_COOLING.ratio,
            final_temperature=PAPER_COOLING.final,
            iterations_per_temperature=None,
            iterations=None,
            allow_split=True,
        )

    typed_slider(
        "Start temperature (s)",
        _START_TEMPERATURES,
        _setting(workspace, "start_temperature"),
        "At first, a change that makes the lot this much longer is still accepted about one "
        "time in three. Hotter explores more. The paper uses 100.",
    )
    typed_slider(
        "Cooling ratio",
        _RATIOS,
        _setting(workspace, "cooling_ratio"),
        "Each step multiplies the temperature by this. Nearer to 1 cools more slowly, which "
        "takes longer and tends to end better. The paper uses 0.99.",
    )
    typed_slider(
        "Final temperature (s)",
        _FINAL_TEMPERATURES,
        _setting(workspace, "final_temperature"),
        "The search ends once it is this cold. The paper says 0, which this kind of cooling "
        "never reaches, so 0.01 stands in.",
    )
    toggle(
        "Tuned annealing cools automatically",
        _setting(workspace, "automatic"),
        help="On, the tuned annealing takes its temperatures from the lot, and the sliders drive "
        "only the paper's. Off, they drive both.",
    )
    st.button(
        "Back to the paper's values",
        icon=":material/restart_alt:",
        width="stretch",
        help="From 100 to 0.01 at a ratio of 0.99, with one iteration a unit, and splitting on.",
        on_click=attempt(use_the_papers_values),
    )


def _more_settings(workspace: Workspace) -> None:
    toggle(
        "Allow split parts",
        _setting(workspace, "allow_split"),
        help="A split part starts on one machine and is finished on another.",
    )
    number_field(
        "Iterations per temperature",
        _setting(workspace, "iterations_per_temperature"),
        empty_means="one a unit, as in the paper",
        help="How many changes are tried before each step of cooling. It applies to the tuned "
        "annealing too, unless that cools automatically.",
    )
    number_field(
        "Seed",
        _setting(workspace, "seed"),
        help="Starts the random numbers. Another seed takes another path through the search.",
    )
    number_field(
        "Iteration budget",
        _setting(workspace, "iterations"),
        empty_means="none",
        help="Both annealers stop after this many iterations. If they get there within their "
        "time limits, the same seed always gives the same schedule.",
    )
    for method, name in _TIME_LIMITS.items():
        if method == "anneal" or method in workspace.tuning.methods:
            _time_limit(METHOD_LABELS[method], _setting(workspace, name))


def _time_limit(method: str, setting: Binding) -> None:
    def apply(seconds: float) -> None:
        if seconds > _LONGEST_TIME_LIMIT:
            raise InputError(
                f"The time limit is {seconds:g} s. The dashboard takes up to "
                f"{_LONGEST_TIME_LIMIT} s, and the command line any limit."
            )
        setting.apply(seconds)

    number_field(
        f"{method}: time limit (s)",
        setting._replace(apply=apply),
        help="The search ends by then at the latest, with the best schedule that it has found.",
    )
