"""The paper's solution vector as text, such as `[3|1|2||1|2|1||3|0.4]`."""

import re

import numpy as np

from robocell.problem.errors import InputError
from robocell.problem.model import Problem
from robocell.problem.values import to_seconds
from robocell.schedule.result import Result
from robocell.solvers.bounds.simple import simple_bound
from robocell.solvers.coverage import obstacle
from robocell.solvers.instance import Instance


def decode(problem: Problem, vector: str) -> Result:
    """The schedule that the paper's robot rule makes of a vector.

    Its three sections are the load order, the machine for each position, and the split unit
    with its share on its assigned machine. Units count from 1, in the order of the part list.
    """
    from robocell.solvers.paper.search import Decoder  # Importing Numba takes a noticeable time.

    if reason := obstacle(problem, "paper"):
        raise InputError(reason)
    order, machines, split_unit, share = _parse(vector, problem.units)
    entries = np.array([*(unit - 1 for unit in order), *machines, split_unit - 1, 0], np.int64)
    instance = Instance.of(problem)
    schedule = Decoder(instance).schedule(entries, share)
    return Result(schedule, "paper", to_seconds(simple_bound(instance)), evaluations=1)


def _parse(vector: str, units: int) -> tuple[list[int], list[int], int, float]:
    sections = [part.split("|") for part in re.sub(r"[\s\[\]]", "", str(vector)).split("||")]
    if len(sections) != 3 or len(sections[2]) != 2:
        raise InputError(
            f'The vector "{vector}" must have three sections, as in [3|1|2||1|2|1||3|0.4]: '
            "the order, the machines, and the split part with its share."
        )
    order_text, machine_text, (split_text, share_text) = sections
    numbers = [str(number) for number in range(1, units + 1)]
    if sorted(order_text) != sorted(numbers):
        raise InputError(
            f"The order is {'|'.join(order_text)}. It must list each of 1 to {units} once."
        )
    if len(machine_text) != units or not set(machine_text) <= {"1", "2"}:
        raise InputError(
            f"The machines are {'|'.join(machine_text)}. Give 1 or 2 for each of {units} positions."
        )
    if split_text not in numbers:
        raise InputError(f'The split part is "{split_text}". It must be from 1 to {units}.')
    if not re.fullmatch(r"0|1([.,]0*)?|0?[.,][0-9]+", share_text):
        raise InputError(f'The share is "{share_text}". It must be a number from 0 to 1.')
    share = float(share_text.replace(",", "."))
    return list(map(int, order_text)), list(map(int, machine_text)), int(split_text), share
