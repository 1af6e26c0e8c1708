"""A problem, with each form that a solver may ask for, built when it is first needed."""

from functools import cached_property
from typing import NamedTuple

from robocell.problem.cell import Cell
from robocell.problem.model import Problem
from robocell.problem.part import Part
from robocell.schedule.records import Ints, Score
from robocell.solvers.bounds.dated import dated_bounds
from robocell.solvers.bounds.simple import simple_bound
from robocell.solvers.bounds.workload import Workload
from robocell.solvers.control import Draft
from robocell.solvers.engine.routing import Routing
from robocell.solvers.instance import Instance

# Kernels take the same types for every lot, so this one compiles them for all.
SAMPLE = Problem([Part("sample", 1)], Cell(1, 1))


class HeadStart(NamedTuple):
    """A schedule that a search need not find again, with its moves for the general engine."""

    score: Score
    draft: Draft
    moves: Ints | None = None


class Case:
    def __init__(self, problem: Problem, allow_split: bool = True) -> None:
        self.problem, self._allow_split = problem, allow_split
        self.head_starts: list[HeadStart] = []

    @cached_property
    def instance(self) -> Instance | None:
        """None if a part has several steps, or work is under way."""
        has_routes = any(len(part.route or ()) > 1 for part in self.problem.parts)
        is_plain = not (has_routes or self.problem.state)
        return Instance.of(self.problem, self._allow_split) if is_plain else None

    @property
    def pair(self) -> Instance | None:
        """The instance, if the code for two machines and one gripper covers it."""
        return self.instance if self.instance and self.instance.is_pair else None

    @property
    def splits(self) -> bool:
        return bool(self.instance and self.instance.allow_split)

    @cached_property
    def workload(self) -> Workload:
        return Workload(Routing.of(self.problem))

    @cached_property
    def quick_bounds(self) -> tuple[int, int]:
        """For the makespan and the lateness, from one pass over the lot."""
        instance = self.instance
        simple = simple_bound(instance) if instance else 0
        if instance and instance.is_faithful:
            return simple, 0
        dated, lateness = dated_bounds(self.workload)
        return max(simple, dated, self.workload.lower_bound()), lateness
