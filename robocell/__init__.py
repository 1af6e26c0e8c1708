"""Schedule a robot that tends CNC machines.

The names below and the command line are the public interface. Every submodule is internal.
"""

from robocell.cell import Cell
from robocell.errors import InputError, ScheduleError
from robocell.files.part_list import read_parts
from robocell.model import Part, Problem
from robocell.result import Progress, Result
from robocell.solvers.solve import solve
from robocell.solvers.vector import decode

__all__ = [
    "Cell",
    "InputError",
    "Part",
    "Problem",
    "Progress",
    "Result",
    "ScheduleError",
    "decode",
    "read_parts",
    "solve",
]
