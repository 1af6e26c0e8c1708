"""The data that scene.js and replay.js draw from. Times are in milliseconds."""

from collections.abc import Mapping

import numpy as np

from robocell.charts.lanes import Window
from robocell.charts.names import short_names, shortened
from robocell.charts.theme import part_colour
from robocell.problem.cell import INPUT, Cell, ring_step
from robocell.problem.documents import Document
from robocell.problem.values import format_time
from robocell.schedule.clock import Clock
from robocell.schedule.findings import step_name
from robocell.schedule.records import Ints, unit_keys
from robocell.schedule.stretches import downtime_of
from robocell.schedule.timeline import Timeline

_LONGEST_NAME, _LONGEST_STEP = 14, 9


def cell_scene(cell: Cell) -> Document:
    """A matrix of the user's own is drawn as a ring if its output is near its input."""
    travel, count = cell.travel_times, len(cell.stations)
    is_ring = ring_step(cell) is not None or travel[INPUT][-1] < travel[INPUT][-2]
    neighbours = [(a, (a + 1) % count) for a in range(count if is_ring else count - 1)]
    return {
        "stations": short_names(cell.labels, _LONGEST_NAME),
        "ring": is_ring,
        "grippers": cell.grippers,
        "parking": cell.parking,
        "handling": [format_time(time) for time in cell.handling_times],
        "travel": [
            " / ".join(dict.fromkeys(map(format_time, (travel[a][b], travel[b][a]))))
            for a, b in neighbours
        ],
    }


def replay_scene(racers: Mapping[str, Timeline], window: Window) -> Document:
    problem = next(iter(racers.values())).problem
    entries = [_racer(title, timeline, window) for title, timeline in racers.items()]
    shown = {
        row["part"]
        for entry in entries
        for rows in (entry["carries"], entry["parked"], *entry["machines"])
        for row in rows
    }
    named = {index: problem.parts[index] for index in sorted(shown)}
    names = short_names([part.name for part in named.values()], _LONGEST_NAME)
    parts = {
        index: {
            "name": name,
            "colour": part_colour(index),
            "steps": [shortened(step_name(part, n), _LONGEST_STEP) for n in range(len(part.steps))],
        }
        for (index, part), name in zip(named.items(), names, strict=True)
    }
    machines = range(1, problem.cell.machines + 1)
    return {
        "cell": cell_scene(problem.cell),
        "parts": parts,
        "racers": entries,
        "downtime": [downtime_of(problem.calendar, machine) for machine in machines],
        **window._asdict(),
    }


def _rows(kept: slice | np.ndarray, **columns: Ints) -> list[dict[str, int]]:
    values = zip(*(column[kept].tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in values]


def _racer(title: str, timeline: Timeline, window: Window) -> Document:
    actions, legs, units = timeline.actions, timeline.legs(), timeline.problem.units
    # A part changes hands halfway through a pick or a place.
    handover = (actions["start"] + actions["end"]) // 2
    first = max(int(np.searchsorted(legs.departure, window.start, "right")) - 1, 0)
    last = max(int(np.searchsorted(legs.departure, window.end, "right")), 1)
    is_raw = timeline.steps_begun == 0
    since = _since_the_last_handover(timeline, handover)
    in_view = (handover > window.start) & (since <= window.end)
    is_place = actions["is_place"] == 1
    is_unparking = ~is_place & ~is_raw & (actions["station"] == INPUT)
    stays = {"part": actions["part"], "start": since, "end": handover}
    return {
        "title": title,
        "units": units,
        "makespan": timeline.makespan,
        "finish": Clock(timeline.problem.calendar).say(timeline.makespan),
        "at_input": int(is_raw[first:].sum()),
        "at_output": int((actions["station"][:first] == len(timeline.lanes)).sum()),
        "steps": _rows(
            slice(first, last),
            origin=legs.origin,
            station=legs.target,
            departure=legs.departure,
            arrival=legs.arrival,
            start=np.append(actions["start"], timeline.makespan),
            end=np.append(actions["end"], timeline.makespan),
            # The way home hands nothing over.
            handover=np.append(handover, max(window.end, timeline.makespan) + 1),
            is_place=np.append(actions["is_place"], 0),
            is_raw=np.append(is_raw, 0),
        ),
        "carries": _rows(in_view & is_place, **stays),
        "parked": _rows(in_view & is_unparking, **stays),
        "machines": [_visits(timeline, lane, window) for lane in range(1, len(timeline.lanes))],
    }


def _since_the_last_handover(timeline: Timeline, handover: Ints) -> Ints:
    """By action, when its unit last changed hands. That is 0 for a unit's first action."""
    actions = timeline.actions
    by_unit = np.lexsort((actions["unit"], actions["part"]))
    follows = np.diff(unit_keys(actions)[by_unit], prepend=-1) == 0
    since = np.empty_like(handover)
    since[by_unit] = np.roll(handover[by_unit], 1) * follows
    return since


def _visits(timeline: Timeline, machine: int, window: Window) -> list[dict[str, int]]:
    visits = timeline.visits_to(machine)
    begins = np.where(
        visits["changeover_end"] > 0, visits["changeover_start"], visits["load_start"]
    )
    return _rows(
        (visits["unload_end"] > window.start) & (begins <= window.end),
        **{
            name: visits[name]
            for name in ("part", "step", "changeover_start", "changeover_end", "start", "end")
        },
        loaded=(visits["load_start"] + visits["start"]) // 2,
        unloaded=(visits["unload_start"] + visits["unload_end"]) // 2,
    )
