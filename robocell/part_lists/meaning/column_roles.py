"""Decides which column plays which role."""

from collections.abc import Callable
from dataclasses import dataclass

from robocell.part_lists.findings import Findings, quoted, quoted_list
from robocell.part_lists.meaning import column_contents as contents
from robocell.part_lists.meaning.header_row import Body, Column
from robocell.part_lists.meaning.headers import Header
from robocell.part_lists.meaning.words import SECONDS_IN, UNKNOWN
from robocell.part_lists.options import COLUMN_OPTIONS, NONE, spoken
from robocell.part_lists.tables.table import Table, column_letter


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
    base: Column | None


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


def layout_of(table: Table, body: Body, findings: Findings) -> Layout:
    casting = _Casting(body, findings)
    _follow_options(casting)
    times = _cast_times(casting, has_header=body.header is not None)
    # What is typed into a table's column is meant for it, however wrong it looks.
    casting.settle(
        "setup", casting.best("setup", bool if table.is_frame else contents.may_hold_times)
    )
    machines = casting.best("machines", bool if table.is_frame else contents.may_hold_machines)
    casting.settle("machines", machines)
    casting.settle("base", casting.best("base"))
    is_named = any(column.header.fit("name") > 2 for column in body.columns)
    quantities = casting.best("quantity", bool if is_named else contents.may_hold_quantities)
    if quantities:
        casting.settle("quantity", quantities)
    if "name" not in casting.roles:
        casting.give("name", _name_column(casting, has_header=body.header is not None))
    _cast_unlabelled_quantity(casting, times if body.header is None else [])
    casting.settle("operation", casting.best("operation", contents.may_hold_operations))
    casting.settle("unit", [c for c in casting.free if contents.holds_units(c, times)][:1])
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
            candidates = casting.best("time", contents.holds_times) or casting.best(
                "time", contents.names_time
            )
        else:
            numeric = [
                column for column in casting.free if contents.is_data(column, casting.columns)
            ]
            candidates = [
                column for column in numeric if not contents.holds_counts(column)
            ] or numeric
        steps = [c for c in casting.free if c.header.has("operation") and c.header.numbers]
        steps = [
            c
            for c in steps
            if not c.header.has("setup", "quantity", "unrelated") and contents.holds_times(c)
        ]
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
    texts = [c for c in unknown if not c.is_numeric or contents.has_leading_zeros(c)]
    counters = [c for c in unknown if c.is_row_count and not has_header and c.index == 0]
    return next(iter(texts + counters), None)


def _cast_unlabelled_quantity(casting: _Casting, unlabelled_times: list[Column]) -> None:
    """Taking every quantity as 1 would be a misreading if an unknown header hides them."""
    if "quantity" in casting.roles:
        return
    suspects = [
        column
        for column in casting.free
        if _may_name_quantity(column.header)
        and contents.is_data(column, casting.columns)
        and contents.holds_counts(column)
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


def _may_name_quantity(header: Header) -> bool:
    if header.has("quantity", "pieces"):
        return not header.has("per", "time", *SECONDS_IN)
    vague = (UNKNOWN, "part", "total", "lot", "unit", "name", "cycle", "due")
    return header.words in ((), ("identifier",)) or header.has_only(*vague)
