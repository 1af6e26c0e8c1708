"""Lower bounds that take one pass over the lot. docs/methods.md gives the arguments for them."""

from typing import NamedTuple

import numpy as np

from robocell.problem.cell import INPUT, rail_travel
from robocell.schedule.records import Ints
from robocell.solvers.instance import Instance


class UnitCosts(NamedTuple):
    """The least time that one unit of each type takes, besides its machining."""

    round_trip: Ints
    robot: Ints
    machine: Ints


def unit_costs(instance: Instance) -> UnitCosts:
    handling, travel, output = instance.handling, instance.shortest_travel, instance.output
    at_buffers = handling[INPUT] + handling[output]
    at_machine = 2 * handling[1:output]
    circuit = travel[INPUT, 1:output] + travel[1:output, output] + travel[output, INPUT]

    def least(by_machine: Ints) -> Ints:
        cheapest: Ints = np.where(instance.may_run, by_machine, by_machine.max()).min(axis=1)
        return cheapest

    round_trip = least(at_buffers + at_machine + circuit)
    if instance.grippers == 1:
        return UnitCosts(round_trip, round_trip, round_trip)
    return UnitCosts(round_trip, least(at_buffers + at_machine), least(at_machine))


def simple_bound(instance: Instance) -> int:
    """The best of the robot's work, the longest part and the machines' work."""
    costs = unit_costs(instance)
    robot = int(costs.robot @ instance.counts)
    if instance.grippers == 2:
        robot += instance.units * int(instance.shortest_travel[INPUT, instance.output]) // 2
    longest = int((instance.times + costs.round_trip).max())
    every_machine = (2 << instance.machines) - 2
    groups = {every_machine, *np.unique(instance.allowed).tolist()}
    machines = max(_work_per_machine(instance, costs, group) for group in groups)
    return instance.round_up(max(robot, longest, machines))


def _work_per_machine(instance: Instance, costs: UnitCosts, group: int) -> int:
    """The mean load of a group of machines, from the types that can run nowhere else."""
    confined = instance.allowed & ~group == 0
    size = group.bit_count()
    work = int((instance.times + costs.machine)[confined] @ instance.counts[confined])
    # Each machine starts ready for one type. Every other type needs a changeover somewhere.
    changeovers = np.maximum(instance.setups[confined] - _longest_turnaround(instance), 0)
    work += int(np.sort(changeovers)[:-size].sum())
    if size == 2 and instance.counts[confined].sum() > 1 and _is_standard_line(instance):
        # One machine starts a visit later than the other, and one ends a visit earlier.
        work += 4 * int(instance.handling[INPUT] + instance.travel[INPUT, 1])
    return -(-work // size)


def _longest_turnaround(instance: Instance) -> int:
    """The most of an empty machine's wait that `unit_costs` has counted already."""
    if instance.grippers == 2:
        return 0
    handling, travel = instance.handling, instance.shortest_travel
    home = travel[:, INPUT]
    return max(
        int((travel[machine] + handling + home)[1:].max())
        + int((travel[:, machine] + handling - home)[:-1].max())
        for machine in range(1, instance.output)
    )


def _is_standard_line(instance: Instance) -> bool:
    cell = instance.problem.cell
    return (
        instance.is_pair
        and len(set(cell.handling_times)) == 1
        and cell.travel_times == rail_travel(2, cell.travel_times[INPUT][1])
    )
