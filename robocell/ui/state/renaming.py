"""The work under way knows its parts by name, so it must follow when one is renamed."""

from collections.abc import Sequence
from dataclasses import replace

from robocell.problem.model import Problem
from robocell.problem.part import Part
from robocell.problem.state import State
from robocell.schedule.records import Itinerary


def state_for(parts: Sequence[Part], before: Problem) -> State | None:
    """A part counts as renamed if it stands where one stood that is the same but for its name."""
    state, names = before.state, {part.name for part in parts}
    if state is None:
        return None
    new = {
        old.name: part.name
        for old, part in zip(before.parts, parts, strict=False)
        if old.name not in names and _without_name(old) == _without_name(part)
    }
    # The next part moves up when one is deleted, and may be just like it.
    known = {part.name for part in before.parts}
    new = {old: name for old, name in new.items() if name not in known}
    planned = state.planned
    if isinstance(planned, Itinerary):
        planned = planned._replace(parts=[new.get(name, name) for name in planned.parts])
    return replace(
        state,
        units=[replace(unit, part=new.get(unit.part, unit.part)) for unit in state.units],
        machines=[replace(m, part=m.part and new.get(m.part, m.part)) for m in state.machines],
        planned=planned,
    )


def _without_name(part: Part) -> object:
    return part.steps, part.quantity
