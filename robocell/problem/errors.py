"""The errors that robocell raises on purpose."""


class InputError(ValueError):
    """The input cannot be used. The message names the value and the fix."""


class ScheduleError(ValueError):
    """A schedule breaks a rule of the cell. The message names the first broken one."""
