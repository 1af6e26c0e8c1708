"""A new plan above the rest of the old one."""

from copy import copy
from dataclasses import replace

import numpy as np

from robocell.analysis.new_plan import NewPlan
from robocell.charts.lanes import Panels
from robocell.problem.part import Part
from robocell.schedule.timeline import Timeline, timeline_of


def old_and_new(plan: NewPlan) -> Panels:
    """A chart knows a part by its number, so both schedules are put on one list of parts."""
    new, old = timeline_of(plan.result), timeline_of(plan.old)
    known = {part.name for part in new.problem.parts}
    gone = [replace(part, quantity=1) for part in old.problem.parts if part.name not in known]
    parts = [*new.problem.parts, *gone]
    return {"New plan": _on(parts, new), "Old plan": _on(parts, old)}


def _on(parts: list[Part], timeline: Timeline) -> Timeline:
    """For drawing only."""
    own = {part.name: part for part in timeline.problem.parts}
    positions = {part.name: position for position, part in enumerate(parts)}
    numbers = np.array([positions[name] for name in own])
    drawn = copy(timeline)
    drawn.steps_begun = timeline.steps_begun
    drawn.actions, drawn.visits = timeline.actions.copy(), timeline.visits.copy()
    for table in (drawn.actions, drawn.visits):
        table["part"] = numbers[table["part"]]
    drawn.problem = replace(timeline.problem, parts=[own.get(part.name, part) for part in parts])
    return drawn
