"""The choices that a user can make about how a part list is read."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import TypedDict

from robocell.problem.calendar import Calendar
from robocell.problem.cell import MAX_MACHINES
from robocell.problem.errors import InputError
from robocell.problem.values import is_list, is_text

NONE = "none"
# The roles that a column can be given, each by the option `<role>_column`.
ROLES = {
    "name": "Part",
    "order": "Order",
    "quantity": "Quantity",
    "operation": "Step",
    "machines": "Machines",
    "time": "Time",
    "base": "Units a time",
    "setup": "Changeover",
    "family": "Family",
    "due": "Due",
    "release": "Release",
    "priority": "Priority",
}
COLUMN_OPTIONS = tuple(f"{role}_column" for role in ROLES)
SEPARATOR_NAMES = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "space"}

_UNITS = {"ms": "milliseconds", "s": "seconds", "min": "minutes", "h": "hours"}
CHOICES: dict[str, dict[str, str]] = {
    "unit": dict(_UNITS),
    "setup_unit": dict(_UNITS),
    "clock": {"mm:ss": "minutes and seconds", "h:mm": "hours and minutes"},
    "time_is": {
        "per-unit": "the time of one unit",
        "lot-total": "the time of the row's whole quantity",
        "rate": "units made in a given time",
    },
    "operations": {
        "route": "the steps of a route, in order",
        "alternatives": "one step, on any one of these machines",
        "sum": "add up each part's operations",
        "separate": "schedule each operation as a part of its own",
    },
    "outside": {
        "stop": "plan its steps up to where it leaves",
        "join": "plan it as if it never left",
        "leave-out": "leave the order out",
    },
    "dates": {"day-first": "31/12 is 31 December", "month-first": "12/31 is 31 December"},
    "priorities": {
        "low-first": "the lowest number is the most urgent",
        "high-first": "the highest number is the most urgent",
    },
    "decimal": {"point": "decimal point, as in 1,234.5", "comma": "decimal comma, as in 1.234,5"},
}


@dataclass(frozen=True)
class ReadOptions:
    """Whatever is left at None is detected.

    A `*_column` is a header, a column letter or "none". `header_row` 0 means no header.
    `separator` is one character, or comma, semicolon, tab, bar, space or none.
    `names` are the cell's machines in order, and each of `groups` lists work centres that are
    interchangeable. `start` is the clock time that dates are counted from, or "now".
    """

    sheet: str | None = None
    header_row: int | None = None
    name_column: str | None = None
    time_column: str | None = None
    quantity_column: str | None = None
    machines_column: str | None = None
    setup_column: str | None = None
    unit: str | None = None
    setup_unit: str | None = None
    clock: str | None = None
    time_is: str | None = None
    operations: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    separator: str | None = None
    skip_bad_rows: bool = False
    order_column: str | None = None
    operation_column: str | None = None
    base_column: str | None = None
    family_column: str | None = None
    due_column: str | None = None
    release_column: str | None = None
    priority_column: str | None = None
    orders_sheet: str | None = None
    names: Sequence[str] | None = None
    groups: Sequence[Sequence[str]] | None = None
    outside: str | None = None
    start: str | datetime | None = None
    dates: str | None = None
    priorities: str | None = None

    def __post_init__(self) -> None:
        for option in ("sheet", "orders_sheet", "encoding", "separator", *COLUMN_OPTIONS, *CHOICES):
            value = getattr(self, option)
            if value is None:
                continue
            if option in CHOICES and value not in tuple(CHOICES[option]):
                self._refuse(option, f"Choose {listed_choices(option)}.")
            if not isinstance(value, str) or not value:
                self._refuse(option, "Give it as text, or leave it out.")
        row = self.header_row
        if row is not None and (isinstance(row, bool) or not isinstance(row, int) or row < 0):
            self._refuse("header_row", "Give a row number, or 0 for a list with no header.")
        if not isinstance(self.skip_bad_rows, bool):
            self._refuse("skip_bad_rows", "It must be True or False.")
        self._check_encoding()
        self._name_separator()
        self._check_machines()
        super().__setattr__("start", Calendar(now() if self.start == "now" else self.start).start)

    def _check_machines(self) -> None:
        if self.names is not None:
            names = _texts(self.names)
            if not 0 < len(names) <= MAX_MACHINES:
                self._refuse("names", f"List 1 to {MAX_MACHINES} machines, each by its name.")
            super().__setattr__("names", names)
        if self.groups is not None:
            groups = tuple(map(_texts, self.groups)) if is_list(self.groups) else ((),)
            if any(len(group) < 2 for group in groups):
                self._refuse("groups", "Each group lists two or more work centres.")
            super().__setattr__("groups", groups or None)

    def _check_encoding(self) -> None:
        try:
            "a".encode(self.encoding or "ascii")
        except (LookupError, ValueError):
            self._refuse("encoding", "Name a text encoding, such as utf-8, utf-16 or cp1252.")

    def _name_separator(self) -> None:
        if self.separator is None:
            return
        name = SEPARATOR_NAMES.get(self.separator.replace("\\t", "\t"), self.separator)
        names = (*SEPARATOR_NAMES.values(), NONE)
        if name not in names and (len(name) > 1 or name in '"\r\n\0'):
            self._refuse("separator", f"Give one character, or one of: {', '.join(names)}.")
        super().__setattr__("separator", name)

    def _refuse(self, option: str, fix: str) -> None:
        raise InputError(f"The option {spoken(option)} is {getattr(self, option)!r}. {fix}")


def now() -> str:
    return datetime.now().isoformat(timespec="minutes")


def _texts(values: object) -> tuple[str, ...]:
    """Nothing, unless it is a list of texts."""
    items = list(values) if is_list(values) else []
    return tuple(item.strip() for item in items) if all(map(is_text, items)) else ()


class OptionKeywords(TypedDict, total=False):
    """The fields of ReadOptions, as the keywords of `read_parts`."""

    sheet: str | None
    header_row: int | None
    name_column: str | None
    time_column: str | None
    quantity_column: str | None
    machines_column: str | None
    setup_column: str | None
    unit: str | None
    setup_unit: str | None
    clock: str | None
    time_is: str | None
    operations: str | None
    decimal: str | None
    encoding: str | None
    separator: str | None
    skip_bad_rows: bool
    order_column: str | None
    operation_column: str | None
    base_column: str | None
    family_column: str | None
    due_column: str | None
    release_column: str | None
    priority_column: str | None
    orders_sheet: str | None
    names: Sequence[str] | None
    groups: Sequence[Sequence[str]] | None
    outside: str | None
    start: str | datetime | None
    dates: str | None
    priorities: str | None


def spoken(option: str) -> str:
    """An option's name in words that match its keyword, its flag and its control alike."""
    return '"' + option.replace("_", " ") + '"'


def listed_choices(option: str, *only: str) -> str:
    *most, last = (f"{value} ({CHOICES[option][value]})" for value in only or CHOICES[option])
    return f"{', '.join(most)} or {last}"
