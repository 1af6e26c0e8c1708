"""Schedule a robot that tends CNC machines.

The names below and the command line are the public interface. Every submodule is internal.
"""

from robocell.analysis.rate.steady import SteadyState, steady_state
from robocell.part_lists import read_parts
from robocell.problem.calendar import Calendar, Downtime
from robocell.problem.cell import Cell
from robocell.problem.errors import InputError, ScheduleError
from robocell.problem.model import Problem
from robocell.problem.part import Part, Step
from robocell.schedule.result import Progress, Result
from robocell.solvers.paper.vector import decode
from robocell.solvers.solve import solve

__all__ = [
    "Calendar",
    "Cell",
    "Downtime",
    "InputError",
    "Part",
    "Problem",
    "Progress",
    "Result",
    "ScheduleError",
    "SteadyState",
    "Step",
    "decode",
    "read_parts",
    "solve",
    "steady_state",
]
