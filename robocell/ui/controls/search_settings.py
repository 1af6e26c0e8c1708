"""The sidebar's methods, cooling and limits. A control is enabled only where it has an effect."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from robocell.problem.errors import InputError
from robocell.problem.model import may_split
from robocell.schedule.findings import BASELINES
from robocell.schedule.result import METHOD_LABELS
from robocell.solvers.coverage import baseline_for, obstacle
from robocell.solvers.settings import BEST_OF_FOUR, RANDOM
from robocell.solvers.tuning import PAPER_COOLING, PRESETS, Tuning
from robocell.ui.controls.widgets import Binding, buttons, number_field, toggle, typed_slider
from robocell.ui.state.run import ANNEALERS, line_up
from robocell.ui.state.workspace import Workspace

_LONGEST_TIME_LIMIT = 600
_LONGEST_REASON = 85
_START_TEMPERATURES = (0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 1000)
_FINAL_TEMPERATURES = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 100)
_RATIOS = (0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 0.993, 0.995, 0.998, 0.999)
_SEARCHES = {"paper": "Paper", "anneal": "Tuned", "exact": "Exact"}
_RULES = {
    "lpt": "loads the longest part or order first",
    "edd": "starts the order that is due first",
}
_TIME_LIMITS = {"anneal": "time_limit", "paper": "paper_time_limit", "exact": "exact_time_limit"}


def show(workspace: Workspace) -> None:
    methods, _ = line_up(workspace.problem, workspace.tuning)
    beyond_the_paper = obstacle(workspace.problem, "paper")
    is_cooled = "paper" in methods or ("anneal" in methods and not workspace.tuning.automatic)
    with st.sidebar:
        _methods(workspace, offers_paper=not beyond_the_paper)
        with st.container(key="cooling"):
            _presets(workspace, disabled=not is_cooled)
            _sliders(workspace, disabled=not is_cooled)
            _what_the_sliders_drive(workspace, methods)
            if not is_cooled:
                st.caption(_why_nothing_is_cooled(methods))
            if beyond_the_paper:
                reason = beyond_the_paper.partition(" Use ")[0]
                if len(reason) <= _LONGEST_REASON:
                    st.caption(reason)
                else:
                    st.caption("The paper's annealing does not cover this lot.", help=reason)
        if searches := [method for method in methods if method in _SEARCHES]:
            with st.expander("More settings"):
                _shared_settings(workspace)
                _annealing_settings(workspace, searches, is_cooled)
                for method in searches:
                    _time_limit(METHOD_LABELS[method], _setting(workspace, _TIME_LIMITS[method]))


def show_for_what_if(workspace: Workspace) -> None:
    with st.sidebar:
        _shared_settings(workspace)
        _time_limit(METHOD_LABELS["anneal"], _setting(workspace, "time_limit"))


def _setting(workspace: Workspace, name: str) -> Binding:
    return Binding(name, getattr(workspace.tuning, name), lambda new: workspace.tune(**{name: new}))


def _methods(workspace: Workspace, offers_paper: bool) -> None:
    """The first button is for whichever baseline suits the lot.

    Where the paper's annealing cannot run, it stays chosen behind the tuned one that stands in.
    """
    rule, methods = baseline_for(workspace.problem), workspace.tuning.methods
    stand_ins = {"edd": "lpt"} | ({} if offers_paper else {"paper": "anneal"})
    options = {
        m: label
        for m, label in ({"lpt": BASELINES[rule]} | _SEARCHES).items()
        if m not in stand_ins
    }
    chosen = list(dict.fromkeys(stand_ins.get(method, method) for method in methods))

    def apply(new: list[str]) -> None:
        workspace.tune(methods=[*new, *(m for m in methods if stand_ins.get(m) in new)])

    buttons(
        "Compare",
        options,
        Binding(f"methods {rule} {offers_paper}", chosen, apply),
        width="stretch",
        help=f"**{BASELINES[rule]}** {_RULES[rule]}. **Paper** is Batur & Erol's annealing. "
        "**Tuned** also searches the robot's moves, and proves how good its schedule is. "
        "**Exact** proves the optimum of a small lot.",
    )


def _preset(tuning: Tuning, name: str) -> Tuning:
    cooling = PRESETS[name]
    return replace(
        tuning.with_cooling(cooling),
        iterations_per_temperature=None,
        iterations=None,
        allow_split=tuning.allow_split or cooling == PAPER_COOLING,
    )


def _presets(workspace: Workspace, disabled: bool) -> None:
    tuning = workspace.tuning
    chosen = next((name for name in PRESETS if _preset(tuning, name) == tuning), None)

    def apply(name: str) -> None:
        workspace.tune(**vars(_preset(workspace.tuning, name)))

    buttons(
        "Cooling",
        {name: name for name in PRESETS},
        Binding("preset", chosen, apply),
        width="stretch",
        disabled=disabled,
        help="**Too cold** starts at 1. **Too hot** goes from 1,000 to 100. **Quenched** has a "
        "ratio of 0.8. The **paper's** values are 100 to 0.01 at 0.99, with splitting on.",
    )


def _sliders(workspace: Workspace, disabled: bool) -> None:
    typed_slider(
        "Start temperature (s)",
        _START_TEMPERATURES,
        _setting(workspace, "start_temperature"),
        "At first, a change that makes the lot this much longer is still accepted about one "
        "time in three. Hotter explores more. The paper uses 100.",
        disabled,
    )
    typed_slider(
        "Cooling ratio",
        _RATIOS,
        _setting(workspace, "cooling_ratio"),
        "Each step multiplies the temperature by this. Nearer to 1 cools more slowly, which "
        "takes longer and tends to end better. The paper uses 0.99.",
        disabled,
    )
    typed_slider(
        "Final temperature (s)",
        _FINAL_TEMPERATURES,
        _setting(workspace, "final_temperature"),
        "The search ends once it is this cold. The paper says 0, which this kind of cooling "
        "never reaches, so 0.01 stands in.",
        disabled,
    )


def _what_the_sliders_drive(workspace: Workspace, methods: Sequence[str]) -> None:
    if "paper" in methods:
        buttons(
            "The paper's neighbour",
            {RANDOM: "One at random", BEST_OF_FOUR: "Best of four"},
            _setting(workspace, "neighbourhood"),
            width="stretch",
            help="The paper has four kinds of change, and can be read both ways. With one at "
            "random, the temperature acts as in a textbook. Among four, one is usually free, "
            "so nearly every move is accepted at any temperature.",
        )
    if "anneal" in methods:
        toggle(
            "Tuned annealing cools automatically",
            _setting(workspace, "automatic"),
            help="On, the tuned annealing takes its temperatures from the lot. Off, the sliders "
            "drive it.",
        )


def _why_nothing_is_cooled(methods: Sequence[str]) -> str:
    if "anneal" not in methods:
        return "The sliders are off, as no annealing is being compared."
    return "Switch this off, and the sliders drive it."


def _shared_settings(workspace: Workspace) -> None:
    problem, splitting = workspace.problem, _setting(workspace, "allow_split")
    can_split = may_split(problem) and problem.cell.machines > 1
    toggle(
        "Allow split parts",
        splitting._replace(value=splitting.value and can_split),
        disabled=not can_split,
        help="A split part starts on one machine and is finished on another. That takes two to "
        "eight machines, and a lot without routes, families, parking or dates.",
    )
    number_field(
        "Seed",
        _setting(workspace, "seed"),
        help="Starts the random numbers. Another seed takes another path through the search.",
    )


def _annealing_settings(workspace: Workspace, searches: Sequence[str], is_cooled: bool) -> None:
    if is_cooled:
        number_field(
            "Iterations per temperature",
            _setting(workspace, "iterations_per_temperature"),
            empty_means="one a unit, as in the paper" if "paper" in searches else "as time allows",
            help="How many changes are tried before each step of cooling. Without a number, the "
            "tuned annealing stretches its cooling over its time limit.",
        )
    if set(searches) & set(ANNEALERS):
        number_field(
            "Iteration budget",
            _setting(workspace, "iterations"),
            empty_means="none",
            help="An annealing stops after this many iterations. If it gets there within its "
            "time limit, the same seed always gives the same schedule.",
        )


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
