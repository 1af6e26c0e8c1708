"""The plans that a sensible planner would draw up for lines in a given order."""

from collections.abc import Iterator
from math import inf

import numpy as np

from robocell.schedule.records import Ints
from robocell.solvers.bounds.workload import Workload
from robocell.solvers.campaigns.player import Player, plan_of, with_work_under_way
from robocell.solvers.engine.programme import Programme
from robocell.solvers.engine.routing import Routing, Table

# With more lines than this, it makes no difference how the last few are shared out.
_LINES_WORTH_VARIANTS = 1000
# So far down the list, a planner looks for work for a machine that would stand idle.
_LOOK_AHEAD = 12


def longest_first(routing: Routing) -> Ints:
    """Lines by the machining that all their units need."""
    layout = routing.layout
    quickest = np.where(routing.may_run, layout.times, layout.times.max()).min(axis=1)
    work = np.add.reduceat(quickest, layout.lines["first"]) * layout.lines["units"]
    return np.argsort(-work, kind="stable")


def due_first(routing: Routing) -> Ints:
    """Lines by due time, and those without one last. The higher priority breaks a tie."""
    lines, longest = routing.layout.lines, longest_first(routing)
    keys = (-lines["weight"], lines["due"], lines["weight"] == 0)
    in_order: Ints = longest[np.lexsort([key[longest] for key in keys])]
    return in_order


def best_sensible_plan(workload: Workload, order: Ints) -> tuple[Table, Programme]:
    """Of a lot that is under way, the lines that have begun may also go on first."""
    routing = workload.routing
    orders = [order]
    if len(routing.started):
        is_untouched = routing.layout.lines["raw"] == routing.layout.lines["units"]
        orders.append(order[np.argsort(is_untouched[order], kind="stable")])
    plans = [
        with_work_under_way(routing, plan)
        for each in orders
        for plan in _sensible_plans(workload, each)
    ]
    player = Player(routing, max(map(len, plans)))
    return min(((plan, player.play(plan)) for plan in plans), key=lambda pair: pair[1].score)


def _sensible_plans(workload: Workload, order: Ints) -> Iterator[Table]:
    """One campaign a line. They differ in how readily a line gets more machines, in whether
    one that can start passes one that cannot, and in parking."""
    routing = workload.routing
    everywhere = plan_of(routing, order, routing.layout.lines["raw"][order])
    plans = [everywhere]
    if routing.layout.with_setups:
        fair_finish = workload.lower_bound()
        targets = (0, fair_finish, 1.1 * fair_finish, inf)
        for target in targets if len(order) <= _LINES_WORTH_VARIANTS else [inf]:
            plans.append(_Board(workload, target).assign(everywhere.copy()))
            if len(order) <= _LINES_WORTH_VARIANTS:
                plans.append(_Board(workload, target).assign(everywhere.copy(), _LOOK_AHEAD))
    for plan in plans:
        yield plan
        if routing.layout.parking:
            parking = plan.copy()
            parking["may_park"] = 1
            yield parking


class _Board:
    """A planning board: roughly when each machine that needs changeovers is free again.

    For each step, a line takes the machine that is free first, allowing for later lines that
    have less choice. Its slowest step gets more for
    as long as the line would end after `target` and another machine brings the end forward.
    """

    def __init__(self, workload: Workload, target: float) -> None:
        self._layout, self._target = workload.routing.layout, target
        self._cycles = workload.cycles
        # No line passes another to save less than a changeover takes.
        self._patience = int(self._layout.steps["setup"].max())
        self._free = [0.0] * (self._layout.machines + 1)
        # By step and machine, the work that it can expect if the step's machines share evenly.
        may_run = workload.routing.may_run & workload.is_machining[:, None]
        shares = workload.units / may_run.sum(axis=1).clip(1)
        self._shares = np.where(may_run, workload.cycles, 0) * shares[:, None]
        self._expected = self._shares.sum(axis=0)

    def assign(self, plan: Table, look_ahead: int = 1) -> Table:
        layout, lines = self._layout, self._layout.lines[plan["line"]].tolist()
        choices = [self._choices(*line[:2]) for line in lines]
        waiting, order = list(range(len(plan)))[::-1], []
        while waiting:
            begins = {n: self._begins(choices[n], lines[n][4]) for n in waiting[-look_ahead:]}
            soon = min(begins.values()) + self._patience
            place = next(p for p in range(-1, -look_ahead - 1, -1) if begins[waiting[p]] <= soon)
            order.append(campaign := waiting.pop(place))
            first, length, _, units, release, *_ = lines[campaign]
            self._expected -= self._shares[first : first + length].sum(axis=0)
            for step, machines in self._share_out(choices[campaign], units, release).items():
                chosen = sum(1 << machine for machine in machines)
                plan["stations"][campaign, step - first] &= ~layout.with_setups | chosen
        return plan[order]

    def _choices(self, first: int, length: int) -> dict[int, list[int]]:
        """By step, its machines that need changeovers."""
        layout = self._layout
        stations = (layout.steps["stations"][first : first + length] & layout.with_setups).tolist()
        return {
            step: [machine for machine in range(1, layout.machines + 1) if bits >> machine & 1]
            for step, bits in enumerate(stations, first)
            if bits
        }

    def _begins(self, choices: dict[int, list[int]], release: int) -> float:
        return max([release, *(min(self._free[m] for m in each) for each in choices.values())])

    def _share_out(
        self, choices: dict[int, list[int]], units: int, release: int
    ) -> dict[int, list[int]]:
        chosen: dict[int, list[int]] = {}
        taken: set[int] = set()
        for step in sorted(choices, key=lambda step: len(choices[step])):
            ranked = (
                (m in taken, self._finish(step, [m], units, 0) + self._expected[m], m)
                for m in choices[step]
            )
            chosen[step] = [min(ranked)[-1]]
            taken.update(chosen[step])
        begins = max([release, *(self._free[machine] for machine in taken)])
        finish = {step: self._finish(step, chosen[step], units, begins) for step in chosen}
        while units > 1 and max(finish.values(), default=0) > self._target:
            step = max(finish, key=finish.__getitem__)
            spare = [machine for machine in choices[step] if machine not in taken]
            if not spare:
                break
            least = self._expected[choices[step]].min()
            ends = {m: self._finish(step, [*chosen[step], m], units, begins) for m in spare}
            machine = min(spare, key=lambda m: ends[m] + self._expected[m])
            if ends[machine] + self._expected[machine] - least >= finish[step]:
                break
            finish[step] = ends[machine]
            chosen[step].append(machine)
            taken.add(machine)
        for machine in taken:
            self._free[machine] = max(finish.values())
        return chosen

    def _finish(self, step: int, machines: list[int], units: int, begins: float) -> float:
        """When these machines would all be done, sharing the units as they come."""
        setup = int(self._layout.steps["setup"][step])
        starts = [max(self._free[m] + setup * (self._free[m] > 0), begins) for m in machines]
        cycles = [int(self._cycles[step, machine]) for machine in machines]
        lost = sum(start / cycle for start, cycle in zip(starts, cycles, strict=True))
        shared = (units + lost) / sum(1 / cycle for cycle in cycles)
        return max(shared, starts[-1] + cycles[-1])
