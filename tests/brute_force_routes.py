"""The best score of a problem with routes or a calendar, by trying every pick and place.

It shares nothing with the solvers, the bounds or the checker. All times must be whole seconds,
as it finds what the calendar allows by trying one second after the other.
"""

import heapq
from itertools import count


def best_score(problem):
    """The least (lateness, makespan, changeovers), with parts kept whole."""
    return _Search(problem).run()


class _Search:
    """A unit is (part, steps done). A machine is (unit or None, family), and has a clock."""

    def __init__(self, problem):
        self.parts, self.cell, self.calendar = problem.parts, problem.cell, problem.calendar
        self.output = self.cell.machines + 1

    def run(self):
        raw = [(index, 0) for index, part in enumerate(self.parts) for _ in range(part.quantity)]
        machines = ((None, None),) * self.cell.machines
        start = (0, tuple(raw), (), machines, (None, 0))
        order, seen, scores = count(), {}, []
        queue = [((0, 0, 0, *[0] * self.cell.machines), next(order), start)]
        while queue:
            costs, _, layout = heapq.heappop(queue)
            if scores and costs[:2] > min(scores)[:2]:
                break
            earlier = seen.setdefault(layout, [])
            if any(all(a <= b for a, b in zip(old, costs, strict=True)) for old in earlier):
                continue
            earlier.append(costs)
            position, at_input, held, machines, _ = layout
            if not (at_input or held or any(unit for unit, _ in machines)):
                scores.append((costs[0], costs[1] + self.cell.travel_times[position][0], costs[2]))
            for new_costs, new_layout in self.successors(costs, layout):
                heapq.heappush(queue, (new_costs, next(order), new_layout))
        return min(scores)

    def successors(self, costs, layout):
        lateness, now, changeovers, *clocks = costs
        position, at_input, held, machines, tray = layout
        arrivals = [now + travel for travel in self.cell.travel_times[position]]

        def act(station, start, at_input, held, machine=None, stay=0, late=0, change=0, tray=tray):
            end = start + self.cell.handling_times[station]
            new_machines, new_clocks = list(machines), list(clocks)
            if machine:
                new_machines[station - 1], new_clocks[station - 1] = machine, end + stay
            return (
                (lateness + late, end, changeovers + change, *new_clocks),
                (station, tuple(sorted(at_input)), tuple(sorted(held)), tuple(new_machines), tray),
            )

        if len(held) < self.cell.grippers:
            for unit in set(at_input):
                start, used = (arrivals[0], tray) if unit[1] else self.raw(unit, arrivals[0], tray)
                yield act(0, start, without(at_input, unit), [*held, unit], tray=used)
            for number, (unit, family) in enumerate(machines, 1):
                if unit:
                    start = max(arrivals[number], clocks[number - 1])
                    yield act(number, start, at_input, [*held, unit], (None, family))
        for unit in set(held):
            index, done = unit
            part, others = self.parts[index], without(held, unit)
            if done == len(part.steps):
                rest = [*at_input, *others, *(unit for unit, _ in machines if unit)]
                ends_order = part.due is not None and all(other[0] != index for other in rest)
                end = arrivals[-1] + self.cell.handling_times[-1]
                late = part.priority * max(end - part.due, 0) if ends_order else 0
                yield act(self.output, arrivals[-1], at_input, others, late=late)
                continue
            if done and sum(steps > 0 for _, steps in at_input) < self.cell.parking:
                yield act(0, arrivals[0], [*at_input, unit], others)
            step = part.steps[done]
            family = step.family or str(unit)
            for number, time in step.times_by_machine(self.cell.machines).items():
                if machines[number - 1][0] is None:
                    setup = step.setup * (machines[number - 1][1] not in (None, family))
                    start = self.load(number, arrivals[number], clocks[number - 1], setup, time)
                    loaded = ((index, done + 1), family)
                    yield act(number, start, at_input, others, loaded, time, change=setup > 0)

    def raw(self, unit, start, tray):
        """When the pick starts, and the tray as (when people are back, picks until then)."""
        start = max(start, self.parts[unit[0]].release)
        if self.calendar.tray is None or self.is_staffed(start, 1):
            return start, tray
        back = next(time for time in count(start) if self.is_staffed(time, 1))
        used = tray[1] if tray[0] == back else 0
        return (start, (back, used + 1)) if used < self.calendar.tray else (back, tray)

    def load(self, machine, arrival, emptied, setup, time):
        if setup:
            begins = next(
                moment
                for moment in count(emptied)
                if self.is_staffed(moment, setup) and self.is_up(machine, moment, setup)
            )
            arrival = max(arrival, begins + setup)
        stay = self.cell.handling_times[machine] + time
        return next(moment for moment in count(arrival) if self.is_up(machine, moment, stay))

    def is_staffed(self, start, duration):
        repeat, windows = self.calendar.repeat, self.calendar.staffed
        return windows is None or any(
            opens + shift <= start and start + duration <= closes + shift
            for opens, closes in windows
            for shift in (start // repeat * repeat, (start // repeat - 1) * repeat)
        )

    def is_up(self, machine, start, duration):
        return not any(
            down.machine == machine and down.start < start + duration and start < down.end
            for down in self.calendar.downtime
        )


def without(units, unit):
    rest = list(units)
    rest.remove(unit)
    return rest
