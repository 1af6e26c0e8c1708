"""The earliest times that the calendar allows."""

from robocell.solvers.engine.routing import NEVER, Hours
from robocell.solvers.kernels.jit import subroutine


@subroutine
def when_staffed(hours: Hours, earliest: int, duration: int) -> int:
    """The first start from which one staffed window covers the duration."""
    best = NEVER if len(hours.staffed) else earliest
    for window in range(len(hours.staffed)):
        opens, closes = hours.staffed[window, 0], hours.staffed[window, 1]
        into_round = (earliest - opens) % hours.repeat
        if into_round + duration <= closes - opens:
            return earliest
        if duration <= closes - opens:
            best = min(best, earliest - into_round + hours.repeat)
    return best


@subroutine
def when_unstaffed(hours: Hours, moment: int) -> int:
    """The end of the windows that are open at the moment. Another may open by then."""
    end = moment
    for window in range(len(hours.staffed)):
        opens, closes = hours.staffed[window, 0], hours.staffed[window, 1]
        end = max(end, moment - (moment - opens) % hours.repeat + closes - opens)
    return end


@subroutine
def when_up(hours: Hours, machine: int, earliest: int, duration: int) -> int:
    """The first start from which the machine is up for the duration."""
    for row in range(len(hours.downtime)):
        if hours.downtime[row, 1] >= earliest + duration:
            break
        if hours.downtime[row, 0] == machine:
            earliest = max(earliest, hours.downtime[row, 2])
    return earliest


@subroutine
def when_staffed_and_up(hours: Hours, machine: int, earliest: int, duration: int) -> int:
    while True:
        staffed = when_staffed(hours, earliest, duration)
        earliest = when_up(hours, machine, staffed, duration)
        if earliest == staffed:
            return earliest
