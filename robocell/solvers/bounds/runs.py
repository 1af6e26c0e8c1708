"""The run bound, for changeovers and for short lots: an integer programme over who runs what.

It chooses how many units of each step a machine takes, and in how many runs, and adds up each
machine's time. Units cannot pile up between two steps of a line, so the machines of both must be
set up for it at the same time, and the quicker waits. docs/methods.md gives the arguments.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, combinations, product
from math import prod

import highspy
import numpy as np

from robocell.solvers.bounds.linear_program import new_highs, run_highs
from robocell.solvers.bounds.out_of_step import OutOfStep
from robocell.solvers.bounds.workload import Workload
from robocell.solvers.case import Case
from robocell.solvers.control import Stop

_MOST_CHOICES, _MOST_CREWS_A_LINE = 600, 300
# HiGHS works to a millionth, so times must not differ by more than that.
_SAFETY, _WIDEST_RANGE = 1e-5, 1_000_000
# Below this, a unit is enough of a line's work to be worth keeping whole.
_FEW_UNITS = 30
# Without changeovers, only so short a lot gains from how its work packs onto the machines.
_FEW_OPERATIONS = 30
# Only schedules that beat the known one matter, and a hold ends an errand after its last pick.
_LONGEST_HOLD = 2
# Pairs of a number of machines, and how many of them a crew takes.
_PACKINGS, _MOST_PACKED_MACHINES = ((3, 2), (5, 2), (4, 3), (5, 3)), 6
_SOUND_ENDINGS = (
    highspy.HighsModelStatus.kOptimal,
    highspy.HighsModelStatus.kInterrupt,
    highspy.HighsModelStatus.kSolutionLimit,
)
Term = highspy.highs.highs_linear_expression
# By step, the machines that are set up for it at one moment.
Crew = dict[int, tuple[int, ...]]


def suits_run_bound(workload: Workload, makespan: int) -> bool:
    routing, layout = workload.routing, workload.routing.layout
    choices = routing.may_run & (workload.units > 0)[:, None]
    is_a_packing = workload.units.sum() <= _FEW_OPERATIONS and choices.sum(axis=1).max() > 1
    if not ((layout.with_setups or is_a_packing) and 0 < choices.sum() <= _MOST_CHOICES):
        return False
    cycles = workload.cycles[choices]
    longest = max(cycles.max(), layout.steps["setup"].max(), makespan)
    return bool(longest <= _WIDEST_RANGE * min(cycles.min(), makespan))


def run_bound(case: Case, known: int, makespan: int, nodes: int, stop: Stop) -> int:
    """`known` is a valid bound, and `makespan` that of a schedule. It can stop at any time."""
    share = _Model(case.workload, case.splits, known / makespan, makespan).solve(nodes, stop)
    tick = 1 if case.splits else case.workload.routing.tick
    return max(known, int(-(-(share - _SAFETY) * makespan // tick)) * tick)


class _Model:
    """Times are shares of `scale`, which is the makespan of a schedule. `known` is such a share."""

    def __init__(self, workload: Workload, splits: bool, known: float, scale: int) -> None:
        self._workload, self._layout, self._scale = workload, workload.routing.layout, scale
        self._highs, self._known = new_highs(), known
        self._highs.setOptionValue("small_matrix_value", 1e-12)
        self._cycles = workload.cycles / scale
        self._steps = np.flatnonzero(workload.units).tolist()
        self._machines = {
            step: np.flatnonzero(workload.routing.may_run[step]).tolist() for step in self._steps
        }
        self._families: dict[int, list[int]] = defaultdict(list)
        for step in self._steps:
            self._families[int(self._layout.steps["family"][step])].append(step)
        # By machine, what takes its time, and which family it starts with.
        self._busy: dict[int, list[Term]] = defaultdict(list)
        self._firsts: dict[int, list[Term]] = defaultdict(list)
        # By step and machine, the time that the work takes. By family and machine, the runs.
        self._work: dict[tuple[int, int], Term] = {}
        self._runs: dict[tuple[int, int], Term] = {}
        # For each crew of each line, the bits of its machines and how long it lasts.
        self._holds: list[tuple[int, Term]] = []
        self._share_out_units(whole=not splits)
        if splits:
            self._allow_splits()
        self._count_changeovers()
        for line in self._layout.lines[self._layout.lines["raw"] == self._layout.lines["units"]]:
            self._hold_crews(self._coupled_steps(int(line["first"]), int(line["length"])))
        self._makespan = self._variable(highspy.kHighsInf)
        self._highs.addConstr(self._makespan >= known)
        self._fill_machines()
        self._pack_crews()

    def solve(self, nodes: int, stop: Stop) -> float:
        highs = self._highs
        highs.setOptionValue("mip_max_nodes", nodes)
        # Only the bound is of use, so no time goes into finding solutions.
        highs.setOptionValue("mip_heuristic_effort", 0.0)
        for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump"):
            highs.setOptionValue(f"mip_heuristic_run_{name}", False)
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(stop()))
        highs.setObjective(self._makespan)
        run_highs(highs)
        is_sound = highs.getModelStatus() in _SOUND_ENDINGS
        bound = highs.getInfo().mip_dual_bound
        return float(bound) if is_sound and np.isfinite(bound) else 0.0

    def _variable(self, most: float, whole: bool = False) -> Term:
        add = self._highs.addIntegral if whole else self._highs.addVariable
        return Term(add(0, most))

    def _share_out_units(self, whole: bool) -> None:
        for family, steps in self._families.items():
            for machine in {machine for step in steps for machine in self._machines[step]}:
                most = int(self._workload.units[steps].sum())
                self._runs[family, machine] = self._variable(most, whole=True)
        for step, machines in self._machines.items():
            units, family = int(self._workload.units[step]), self._layout.steps["family"][step]
            shares = [self._variable(units, whole and units <= _FEW_UNITS) for _ in machines]
            self._highs.addConstr(self._highs.qsum(shares) == units)
            for machine, share in zip(machines, shares, strict=True):
                self._highs.addConstr(share <= units * self._runs[family, machine])
                self._work[step, machine] = share * float(self._cycles[step, machine])

    def _allow_splits(self) -> None:
        """A split is one more load, and may cut short the errand beside each of its pieces."""
        highs, layout, workload = self._highs, self._layout, self._workload
        travel, units = workload.routing.shortest_travel, int(workload.units.sum())
        extra_loads, pieces = [], []
        for machine in sorted({machine for _, machine in self._work}):
            errand = int(workload.longest_errands[machine])
            way_round = np.delete(travel[machine] + travel[:, machine], machine).min()
            saving = max(errand - int(way_round + 2 * layout.handling.min()), 0)
            load = 2 * int(layout.handling[machine]) + errand
            extra_loads.append(self._variable(units))
            pieces.append(self._variable(units))
            self._busy[machine].append((load * extra_loads[-1] - saving * pieces[-1]) / self._scale)
        highs.addConstr(highs.qsum(pieces) == 2 * highs.qsum(extra_loads))

    def _count_changeovers(self) -> None:
        """A changeover runs beside the robot's errand, which a cycle includes."""
        steps, errands = self._layout.steps, self._workload.longest_errands
        for (family, machine), runs in self._runs.items():
            here = [step for step in self._families[family] if machine in self._machines[step]]
            setup = max(int(steps["setup"][here].min() - errands[machine]), 0) / self._scale
            is_first = self._variable(1, whole=True)
            self._highs.addConstr(is_first <= runs)
            self._firsts[machine].append(is_first)
            self._busy[machine].append(setup * (runs - is_first))

    def _coupled_steps(self, first: int, length: int) -> list[int]:
        """Those that a machine cannot go back to without a changeover."""
        steps = self._layout.steps
        coupled = [
            step
            for step in range(first, first + length)
            if steps["setup"][step] and self._families[int(steps["family"][step])] == [step]
        ]
        while prod(2 ** len(self._machines[step]) for step in coupled) > _MOST_CREWS_A_LINE:
            coupled.remove(min(coupled, key=lambda step: self._cycles[step].min()))
        return coupled

    def _crews(self, steps: list[int]) -> Iterator[Crew]:
        def teams(machines: list[int]) -> list[tuple[int, ...]]:
            return [team for n in range(len(machines) + 1) for team in combinations(machines, n)]

        for chosen in product(*(teams(self._machines[step]) for step in steps)):
            machines = list(chain(*chosen))
            if 0 < len(machines) == len(set(machines)):
                yield dict(zip(steps, chosen, strict=True))

    def _hold_crews(self, steps: list[int]) -> None:
        """The line has each crew for some time, and it then holds all of the crew's machines."""
        if len(steps) < 2:
            return
        highs, units = self._highs, self._workload.units
        crews = [(crew, self._variable(highspy.kHighsInf)) for crew in self._crews(steps)]
        self._holds += [(sum(1 << m for m in chain(*c.values())), time) for c, time in crews]

        def rate(crew: Crew, step: int) -> float:
            return float(sum(1 / self._cycles[step, machine] for machine in crew[step]))

        for step in steps:
            family = self._layout.steps["family"][step]
            for machine in self._machines[step]:
                held = highs.qsum(time for crew, time in crews if machine in crew[step])
                highs.addConstr(held >= self._work[step, machine])
                self._work[step, machine] = held
                highs.addConstr(held <= _LONGEST_HOLD * self._runs[family, machine])
                # Another family's run stands between two of this one's.
                every = highs.qsum(runs for (_, m), runs in self._runs.items() if m == machine)
                highs.addConstr(2 * self._runs[family, machine] <= every + 1)
        for early, late in combinations(steps, 2):
            together = highs.qsum(min(rate(c, early), rate(c, late)) * time for c, time in crews)
            highs.addConstr(together + self._out_of_step(early, late) >= int(units[early]))

    def _out_of_step(self, early: int, late: int) -> Term:
        """A blend of the corners, and further runs, lies above the true count."""
        highs, count = self._highs, OutOfStep(self._workload, early, late)
        blend = {runs: self._variable(1) for runs in count.corners}
        highs.addConstr(highs.qsum(blend.values()) == 1)
        units = [count.units(*runs) * share for runs, share in blend.items()]
        for side, step in enumerate((early, late)):
            family, further = self._layout.steps["family"][step], self._variable(highspy.kHighsInf)
            taken = highs.qsum(runs[side] * share for runs, share in blend.items()) + further
            highs.addConstr(
                taken <= highs.qsum(self._runs[family, m] for m in self._machines[step])
            )
            units.append(count.slope(side) * further)
        return highs.qsum(units)

    def _fill_machines(self) -> None:
        highs, workload = self._highs, self._workload
        for (_, machine), time in self._work.items():
            self._busy[machine].append(time)
        for machine, busy in self._busy.items():
            begins = workload.earliest_place(workload.routing.may_run[:, machine])
            # A machine that stays unused must not raise the makespan.
            idle = min((begins + workload.ending_of(1 << machine)) / self._scale, self._known)
            highs.addConstr(highs.qsum(self._firsts[machine]) <= 1)
            highs.addConstr(highs.qsum(busy) + idle <= self._makespan)

    def _pack_crews(self) -> None:
        """Three machines have room for one crew of two at a time, and so on."""
        machines = [m for m in self._busy if any(bits >> m & 1 for bits, _ in self._holds)]
        for size, need in _PACKINGS if len(machines) <= _MOST_PACKED_MACHINES else ():
            for chosen in combinations(machines, size):
                among = sum(1 << machine for machine in chosen)
                taken = ((bits & among).bit_count() // need * time for bits, time in self._holds)
                self._highs.addConstr(self._highs.qsum(taken) <= size // need * self._makespan)
