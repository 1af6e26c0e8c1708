"""Internal: the work under way when a re-planned lot starts. Times are seconds from then."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from robocell.problem.cell import MAX_MACHINES
from robocell.problem.documents import Fields
from robocell.problem.part import MAX_STEPS, MAX_UNITS
from robocell.problem.values import checked_count, checked_moment, checked_text, checked_time

GRIPPER, PARKING = "gripper", "parking"


@dataclass(frozen=True)
class StartedUnit:
    """`place` is a machine such as "M2", "gripper" or "parking".

    A machine is done at `ready`, and later by as long as it is down before that.
    """

    part: str
    steps_begun: int
    place: str
    ready: float = 0

    def __post_init__(self) -> None:
        store = super().__setattr__
        unit = f'a started unit of "{checked_text(self.part, "The part of a started unit")}"'
        checked_text(self.place, f"The place of {unit}")
        store("steps_begun", checked_count(self.steps_begun, f"The steps of {unit}", 0, MAX_STEPS))
        store("ready", checked_moment(self.ready, f"The ready time of {unit}"))


@dataclass(frozen=True)
class EmptyMachine:
    """It is set up for a `family`, for a `part`'s own `step` (from 1), or for nothing in the lot.

    `changeover` is the length of one that has begun, if no unit has followed it yet. A step of
    that family with a longer one still needs its own. The machine can be used from `free_at`.
    """

    machine: int
    family: str | None = None
    part: str | None = None
    step: int = 1
    changeover: float = 0
    free_at: float = 0

    def __post_init__(self) -> None:
        store = super().__setattr__
        store("machine", checked_count(self.machine, "The number of a machine", 1, MAX_MACHINES))
        for name in ("family", "part"):
            if getattr(self, name) is not None:
                checked_text(getattr(self, name), f"The {name} that M{self.machine} is set up for")
        store("step", checked_count(self.step, f"The step of M{self.machine}", 1, MAX_STEPS))
        store("changeover", checked_time(self.changeover, f"The changeover of M{self.machine}"))
        store("free_at", checked_moment(self.free_at, f"The time when M{self.machine} is free"))


@dataclass(frozen=True)
class State:
    """Started units count in their part's quantity, and have its first unit numbers.

    An empty machine that is not listed is ready for any step. The robot can leave `robot_at` at
    `robot_free`, which is negative if it is on its way. `tray_used` counts this night's picks.
    `planned` is the rest of the programme that led here: a start for a search, and never stored.
    """

    units: Sequence[StartedUnit] = ()
    machines: Sequence[EmptyMachine] = ()
    robot_at: str = "input"
    robot_free: float = 0
    tray_used: int = 0
    planned: object = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        store = super().__setattr__
        store("units", tuple(self.units))
        store("machines", tuple(self.machines))
        checked_text(self.robot_at, "The robot's station")
        store("robot_free", checked_moment(self.robot_free, "The robot's time", may_be_past=True))
        store("tray_used", checked_count(self.tray_used, "The picks from the tray", 0, MAX_UNITS))

    @classmethod
    def from_dict(cls, document: object) -> Self:
        fields = Fields(document, "The state")
        units = [
            Fields(entry, f"Started unit {n}").build(StartedUnit, ("part", "steps_begun", "place"))
            for n, entry in enumerate(fields.get("units", list, []), 1)
        ]
        machines = [
            Fields(entry, f"Empty machine {n}").build(EmptyMachine, ("machine",))
            for n, entry in enumerate(fields.get("machines", list, []), 1)
        ]
        return fields.build(cls, units=units, machines=machines)
