"""Order lines, and the steps of their routes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from robocell.problem.cell import MAX_MACHINES
from robocell.problem.errors import InputError
from robocell.problem.values import (
    checked_count,
    checked_moment,
    checked_number,
    checked_positive,
    checked_text,
    checked_time,
    is_list,
    is_text,
)

MAX_UNITS = 100_000
MAX_STEPS = 20
MAX_PRIORITY = 1000


@dataclass(frozen=True)
class Step:
    """One operation of a route, on one of `machines`. Those are numbers, and None means all.

    `time` is in seconds: one number, or a list that matches `machines`. `setup` is the
    changeover that a machine needs when its last step was of another `family`. With no
    family, the step is a family of its own.
    """

    time: float | Sequence[float]
    machines: Sequence[int] | None = None
    setup: float = 0
    name: str | None = None
    family: str | None = None

    def __post_init__(self) -> None:
        if self.name is not None:
            checked_text(self.name, "The name of a step")
        owner = f'step "{self.name}"' if self.name else "a step"
        vars(self).update(_checked_work(self, owner))

    def times_by_machine(self, machines: int) -> dict[int, float]:
        """Seconds by machine number, in a cell of so many machines."""
        numbers = self.machines or range(1, machines + 1)
        times = self.time if isinstance(self.time, Sequence) else [self.time] * len(numbers)
        return {n: time for n, time in zip(numbers, times, strict=True) if n <= machines}


@dataclass(frozen=True)
class Part:
    """An order line: `quantity` units that each take the steps of `route`, in order.

    A part with one step can give that step's `time`, `machines`, `setup` and `family` itself.
    `due` and `release` are seconds from the start of the plan, and `priority` weighs lateness.
    `order` is the number that the plant knows the order by. It changes no schedule.
    """

    name: str
    time: float | Sequence[float] | None = None
    quantity: int = 1
    machines: Sequence[int] | None = None
    setup: float = 0
    route: Sequence[Step] | None = None
    family: str | None = None
    due: float | None = None
    release: float = 0
    priority: float = 1
    order: str | None = None

    def __post_init__(self) -> None:
        if not is_text(self.name):
            raise InputError(f"A part is named {self.name!r}. Give it a name as text.")
        store, part = super().__setattr__, f'part "{self.name}"'
        if self.route is None:
            vars(self).update(_checked_work(self, part))
            for number in self.machines or ():
                checked_count(number, f"A machine of {part}", 1, MAX_MACHINES)
        else:
            store("route", self._checked_route(self.route, part))
        store("quantity", checked_count(self.quantity, f"The quantity of {part}", 1, MAX_UNITS))
        if self.due is not None:
            store("due", checked_moment(self.due, f"The due time of {part}", may_be_past=True))
        store("release", checked_moment(self.release, f"The release time of {part}"))
        store("priority", _checked_priority(self.priority, f"The priority of {part}"))
        if self.order is not None:
            checked_text(self.order, f"The order number of {part}")

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The route, or the one step of a part without one."""
        if self.route is not None:
            return tuple(self.route)
        assert self.time is not None
        return (Step(self.time, self.machines, self.setup, family=self.family),)

    def _checked_route(self, route: Sequence[Step], part: str) -> tuple[Step, ...]:
        for field in ("time", "machines", "setup", "family"):
            value = getattr(self, field)
            if value is not None and not (field == "setup" and value == 0):
                raise InputError(
                    f'Part "{self.name}" has both a route and its own "{field}". '
                    "Give that to the route's steps."
                )
        if not is_list(route):
            raise InputError(f"The route of {part} is {route!r}. Give a list of Step objects.")
        steps = tuple(route)
        if not steps:
            raise InputError(f"The route of {part} is empty. Give it at least step 1.")
        for index, step in enumerate(steps):
            if not isinstance(step, Step):
                raise InputError(f"Step {index + 1} of {part} is {step!r}. Give a Step object.")
        if len(steps) > MAX_STEPS:
            raise InputError(
                f"The route of {part} has {len(steps)} steps, and the limit is {MAX_STEPS}: "
                f"{step_title(steps, MAX_STEPS)} is the first too many. Join steps that stay on "
                "one machine."
            )
        return steps


def bare_name(part: Part) -> str:
    """Without the order number that tells two orders for one part apart."""
    return part.name.removesuffix(f" ({part.order})") if part.order else part.name


def order_title(part: Part) -> str:
    """`7001 · pulley`, or just the name if the order has no other number."""
    return " · ".join(dict.fromkeys(filter(None, (part.order, bare_name(part)))))


def step_title(steps: Sequence[Step], index: int) -> str:
    """`step 2`, or `step 2 (OP20)`."""
    name = steps[index].name
    return f"step {index + 1}" + (f" ({name})" if name else "")


def describe_step(part: Part, index: int) -> str:
    """For messages: `step 2 (OP20) of part "hub"`, or just the part if it has no route."""
    step = f"{step_title(part.route, index)} of " if part.route else ""
    return f'{step}part "{part.name}"'


def _checked_work(work: Step | Part, owner: str) -> dict[str, Any]:
    """The fields that a step shares with a part of one step. Machines come back sorted."""
    if work.family is not None:
        checked_text(work.family, f"The family of {owner}")
    if work.time is None:
        raise InputError(f"The time of {owner} is missing. Enter a number such as 12.")
    setup = checked_time(work.setup, f"The changeover time of {owner}")
    numbers = None if work.machines is None else _machine_numbers(work.machines, owner)
    machines = numbers and tuple(sorted(set(numbers)))
    what = f"The time of {owner}"
    if not is_list(work.time):
        time = checked_time(work.time, what, positive=True)
        return {"time": time, "machines": machines, "setup": setup}
    times = [checked_time(time, what, positive=True) for time in work.time]
    if not numbers or not machines or not len(times) == len(numbers) == len(machines):
        raise InputError(
            f"{what} is the list {times}, and its machines are {numbers or 'not given'}. "
            "List each machine once, with a time for each."
        )
    by_machine = tuple(times[numbers.index(number)] for number in machines)
    return {"time": by_machine, "machines": machines, "setup": setup}


def _machine_numbers(machines: Iterable[int], owner: str) -> list[int]:
    """Whether they exist is left to the problem, whose message can name the part too."""
    if not is_list(machines):
        raise InputError(
            f"The machines of {owner} are {machines!r}. List their numbers, as in [1, 3]."
        )
    numbers = [checked_number(number, f"A machine of {owner}") for number in machines]
    if not numbers:
        raise InputError(f"No machine may run {owner}. List at least one.")
    for number in numbers:
        if not number.is_integer():
            raise InputError(f"A machine of {owner} is {number}. It must be a whole number.")
    return [int(number) for number in numbers]


def _checked_priority(value: object, what: str) -> float:
    weight = checked_positive(value, what)
    if weight > MAX_PRIORITY or abs(round(weight, 3) - weight) > 1e-9 or weight < 0.001:
        raise InputError(
            f"{what} is {weight:g}. It must be from 0.001 to {MAX_PRIORITY:,}, "
            "with at most three decimals."
        )
    return int(weight) if weight.is_integer() else round(weight, 3)
