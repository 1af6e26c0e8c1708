"""Decides which column plays which role."""

from collections.abc import Callable
from dataclasses import dataclass

from robocell.files.part_list.cells import NOTHING, count_text, parse_machines
from robocell.files.part_list.durations import looks_like_time
from robocell.files.part_list.findings import Findings, quoted, quoted_list
from robocell.files.part_list.header_row import Body, Column
from robocell.files.part_list.numbers import CellError, readings
from robocell.files.part_list.options import COLUMN_OPTIONS, NONE, spoken
from robocell.files.part_list.table import column_letter
from robocell.files.part_list.words import UNKNOWN, unit_named


@dataclass(frozen=True)
class Layout:
    """`times` has several columns when a part's operations stand side by side."""

    times: list[Column]
    name: Column | None
    quantity: Column | None
    machines: Column | None
    setup: Column | None
    operation: Column | None
    order: Column | None
    unit: Column | None


class _Casting:
    """Hands out each column once. A role that maps to None is known to have no column."""

    def __init__(self, body: Body, findings: Findings) -> None:
        self.columns = body.columns
        self.free = list(body.columns)
        self.findings = findings
        self.roles: dict[str, Column | None] = {}

    def give(self, role: str, column: Column | None) -> None:
        self.roles[role] = column
        if column in self.free:
            self.free.remove(column)
        if f"{role}_column" in COLUMN_OPTIONS:
            self.findings.use(**{f"{role}_column": column.label if column else NONE})

    def ask(self, role: str, cause: str, among: list[Column]) -> None:
        self.roles[role] = None
        option, labels = f"{role}_column", quoted_list(column.label for column in among)
        fix = f"Set {spoken(option)} to one of: {labels}" + ("." if role == "time" else ", none.")
        self.findings.ask(f"{cause} {fix}" if among else cause, option)

    def best(self, role: str, suits: Callable[[Column], bool] = bool) -> list[Column]:
        fits = [(c.header.fit(role), c) for c in self.free if c.header.fit(role) and suits(c)]
        top = max((fit for fit, _ in fits), default=0)
        return [column for fit, column in fits if fit == top]

    def settle(self, role: str, candidates: list[Column]) -> None:
        if role in self.roles:
            return
        if len({column.sample for column in candidates}) > 1 and f"{role}_column" in COLUMN_OPTIONS:
            self.ask(role, f"Several columns may hold the {role}.", candidates)
        else:
            self.give(role, candidates[0] if candidates else None)


def layout_of(body: Body, findings: Findings) -> Layout:
    casting = _Casting(body, findings)
    _follow_options(casting)
    times = _cast_times(casting, has_header=body.header is not None)
    casting.settle("setup", casting.best("setup", _may_hold_times))
    casting.settle("machines", casting.best("machines", _may_hold_machines))
    quantities = casting.best("quantity", _may_hold_quantities)
    if quantities:
        casting.settle("quantity", quantities)
    if "name" not in casting.roles:
        casting.give("name", _name_column(casting, has_header=body.header is not None))
    _cast_unlabelled_quantity(casting, times if body.header is None else [])
    casting.settle("operation", casting.best("operation", _may_hold_operations))
    casting.settle("unit", [c for c in casting.free if _holds_units(c, times)][:1])
    if ignored := [column.label for column in casting.free if column.sample]:
        findings.note(f"Columns not used: {quoted_list(ignored)}.")
    casting.settle("order", casting.best("order"))
    casting.roles.pop("time", None)
    return Layout(times, **casting.roles)


def _follow_options(casting: _Casting) -> None:
    for option in COLUMN_OPTIONS:
        role, wanted = option.removesuffix("_column"), getattr(casting.findings.options, option)
        if wanted is None:
            continue
        column = _column_called(wanted, casting.columns)
        if wanted.strip().lower() == NONE and role != "time":
            casting.give(role, None)
        elif column is None:
            casting.ask(role, f"There is no column {quoted(wanted)}.", casting.columns)
        elif column not in casting.free:
            casting.ask(role, f"Column {quoted(wanted)} is chosen twice.", casting.free)
        else:
            casting.give(role, column)


def _column_called(wanted: str, columns: list[Column]) -> Column | None:
    key = " ".join(wanted.split())
    by_letter = [column for column in columns if column_letter(column.index) == key.upper()]
    by_label = [column for column in columns if column.label.casefold() == key.casefold()]
    return next(iter(by_label + by_letter), None)


def _cast_times(casting: _Casting, *, has_header: bool) -> list[Column]:
    if "time" not in casting.roles:
        if has_header:
            candidates = casting.best("time", _holds_times) or casting.best("time", _names_time)
        else:
            numeric = [column for column in casting.free if _is_data(column, casting.columns)]
            candidates = [column for column in numeric if not _holds_counts(column)] or numeric
        steps = [c for c in casting.free if c.header.has("operation") and c.header.numbers]
        steps = [c for c in steps if not c.header.has("setup", "unrelated") and _holds_times(c)]
        if len(steps) > 1 and all(c in steps or c.header.has("total") for c in candidates):
            casting.free = [column for column in casting.free if column not in steps]
            return steps
        if candidates:
            casting.settle("time", candidates)
        else:
            cause = 'No column holds the time of a part. Add one with a header such as "Time (s)".'
            casting.ask("time", cause, casting.columns)
    return [column] if (column := casting.roles["time"]) else []


def _name_column(casting: _Casting, *, has_header: bool) -> Column | None:
    named = [column for column in casting.free if column.header.fit("name")]
    if named:
        return max(named, key=lambda c: (bool(c.sample), c.header.fit("name") - 5 * c.is_row_count))
    unknown = [c for c in casting.free if c.sample and set(c.header.words) <= {UNKNOWN, "filler"}]
    texts = [c for c in unknown if not c.is_numeric or _has_leading_zeros(c)]
    counters = [c for c in unknown if c.is_row_count and not has_header and c.index == 0]
    return next(iter(texts + counters), None)


def _cast_unlabelled_quantity(casting: _Casting, unlabelled_times: list[Column]) -> None:
    """Taking every quantity as 1 would be a misreading if an unknown header hides them."""
    if "quantity" in casting.roles:
        return
    vague = (UNKNOWN, "part", "total", "order", "unit", "name", "cycle")
    suspects = [
        column
        for column in casting.free
        if (not column.header.words or column.header.has_only(*vague, "pieces") or _is_n(column))
        and not column.header.fit("order")
        and _is_data(column, casting.columns)
        and _holds_counts(column)
    ]
    if not suspects:
        casting.give("quantity", None)
    elif len(suspects) == 1 and (
        suspects[0].label.casefold() == "nombre"
        or (unlabelled_times and casting.roles["name"] and suspects[0].index > 0)
    ):
        casting.give("quantity", suspects[0])
    else:
        casting.ask("quantity", "No header names the quantity.", suspects)


def _is_n(column: Column) -> bool:
    return column.header.words == ("identifier",)


def _is_data(column: Column, columns: list[Column]) -> bool:
    is_index = column.is_row_count and column is columns[0] and len(columns) > 1
    return column.is_numeric and not is_index and not _has_leading_zeros(column)


def _has_leading_zeros(column: Column) -> bool:
    return any(len(cell) > 1 and cell[0] == "0" and cell.isdecimal() for cell in column.sample)


def _holds_counts(column: Column) -> bool:
    """Whether every number in the column can be a whole number of units."""
    values = [count_text(cell) for cell in column.sample if looks_like_time(count_text(cell))]
    return all(any(n.is_integer() for n in readings(value).values()) for value in values)


def _holds_times(column: Column) -> bool:
    return any(map(looks_like_time, column.sample))


def _names_time(column: Column) -> bool:
    return column.header.has("time") or bool(column.header.units)


def _may_hold_times(column: Column) -> bool:
    is_blank = all(cell.lower() in NOTHING for cell in column.sample)
    return is_blank or _holds_times(column) or _names_time(column) or len(column.sample) == 1


def _may_hold_quantities(column: Column) -> bool:
    return column.header.has("quantity") or column.is_numeric


def _may_hold_operations(column: Column) -> bool:
    return (
        column.header.has("operation") or column.header.has("identifier") or not column.is_numeric
    )


def _may_hold_machines(column: Column) -> bool:
    """A column of makes and models, such as "Haas VF-2", says nothing about M1 and M2."""
    for cell in column.sample:
        try:
            if parse_machines(cell):
                return True
        except CellError:
            continue
    return not column.sample


def _holds_units(column: Column, times: list[Column]) -> bool:
    is_beside = any(column.index == time.index + 1 for time in times) and not column.header.words
    is_named = column.header.has("unit") and not column.header.has("setup")
    return (is_named or is_beside) and any(unit_named(c.split("/")[0]) for c in column.sample)
