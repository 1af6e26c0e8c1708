"""Settles what a row stands for: an order line, or one of several operations of a part."""

from collections import defaultdict
from collections.abc import Sequence

from robocell.part_lists.findings import quoted, quoted_list
from robocell.part_lists.meaning.casting import Casting
from robocell.part_lists.meaning.columns import Column
from robocell.part_lists.meaning.layout import Layout
from robocell.part_lists.options import spoken
from robocell.part_lists.tables.table import Merged, Row

Group = list[Row]
_GROUPS_COMPARED = 200


def settle_operations(casting: Casting, rows: Sequence[Row]) -> None:
    layout, findings = casting.layout, casting.findings
    chosen = findings.options.operations
    if findings.is_typed:
        layout.operations = chosen
        return
    groups = _repeats(rows, layout) if len(layout.works) == 1 else []
    unknown = [c for c in casting.free if c.header.is_unknown or c.header.fit("name")]
    varying = [
        c for c in unknown if c.holds_codes and _recurs(c, groups[:_GROUPS_COMPARED], layout)
    ]
    evidence = _side_by_side(layout) or _in_rows(groups, layout, varying)
    if chosen is None and evidence:
        layout.operations = findings.ask("operations", *evidence)
    elif evidence or chosen in ("route", "alternatives"):
        layout.operations = chosen
    else:
        findings.note_unused("operations", because="no part has several operations")
    if layout.keeps_steps and varying:
        _explain(casting, varying)
    _settle_centres(casting)


def _side_by_side(layout: Layout) -> tuple[str, str] | None:
    if len(layout.works) == 1:
        return None
    has_gaps = any(len(work.time.cells) > len(work.time.sample) < 200 for work in layout.works)
    is_by_machine = layout.works[0].centre[1:].isdecimal()
    return (
        f"A part has a time in each of {quoted_list(work.title for work in layout.works)}, which "
        f"may be its operations. If only one counts, set {spoken('time_column')}.",
        "alternatives" if is_by_machine and has_gaps else "route",
    )


def _repeats(rows: Sequence[Row], layout: Layout) -> list[Group]:
    """The rows that share a part and an order, or leave both blank under a row that has them."""
    columns = [column.index for column in (layout.name, layout.order) if column]
    groups: defaultdict[tuple[str, ...], Group] = defaultdict(list)
    above: tuple[str, ...] = ()
    for row in rows if columns else ():
        key = tuple(map(row.cell, columns))
        if not above or any(cell not in ("", top) for cell, top in zip(key, above, strict=True)):
            above = key
        if any(above):
            groups[above].append(row)
    return [group for group in groups.values() if len(group) > 1]


def _cells(group: Group, column: Column | None) -> list[str]:
    return [row.cell(column.index) for row in group] if column else []


def _varies(group: Group, column: Column | None) -> bool:
    return len(set(_cells(group, column)) - {""}) > 1


def _recurs(column: Column, groups: Sequence[Group], layout: Layout) -> bool:
    """Machines and operations change within a part. Unlike order numbers, they come again."""
    changes = sum(_varies(group, column) for group in groups)
    is_reused = len(column.values) < len(column.sample) or len(column.sample) < len(column.cells)
    is_word = column.is_mostly(lambda cell: sum(map(str.isdecimal, cell)) < 3)
    is_one_lot = not any(_varies(group, layout.quantity) for group in groups)
    is_reused &= is_one_lot or not column.is_numeric
    return 2 * changes > len(groups) and (is_word or is_reused)


def _in_rows(
    groups: Sequence[Group], layout: Layout, varying: Sequence[Column]
) -> tuple[str, str] | None:
    """Why the repeats may be operations, and the likeliest reading."""
    work, key = layout.works[0], layout.name or layout.order
    for column in (layout.operation, work.machines, *varying):
        if group := next((each for each in groups if _varies(each, column)), None):
            listed = quoted_list(_cells(group, column))
            is_choice = column is work.machines and _are_alternatives(groups, layout)
            return (
                f"{_part(group, key)} has more than one operation or machine: {listed}.",
                "alternatives" if is_choice else "route",
            )
    blanks = [group for group in groups if _is_written_once(group, key)]
    if sum(_cells(group, key).count("") for group in blanks) > 1 or any(
        _is_tied(g, layout) for g in blanks
    ):
        return f"{_part(blanks[0], key)} stands once for rows that may be its operations.", "route"
    alike = [
        group
        for group in groups
        if all(_cells(group, key))
        and _varies(group, work.time)
        and not _varies(group, layout.quantity)
    ]
    is_pattern = len(alike) > 1 or any(len(group) > 2 for group in alike)
    if alike and (is_pattern or layout.quantity or layout.order or layout.names_orders):
        return f"{_part(alike[0], key)} has several times, which may be operations.", "route"
    return None


def _part(group: Group, key: Column | None) -> str:
    return f"Part {quoted(_cells(group, key)[0])} in row {group[0].number}"


def _is_written_once(group: Group, key: Column | None) -> bool:
    return any(not cell or isinstance(cell, Merged) for cell in _cells(group, key))


def _is_tied(group: Group, layout: Layout) -> bool:
    """One row without a name is a part like any other, unless more ties it to the one above."""
    is_merged = any(isinstance(cell, Merged) for cell in _cells(group, layout.name))
    return is_merged or bool(layout.quantity and not _varies(group, layout.quantity))


def _are_alternatives(groups: Sequence[Group], layout: Layout) -> bool:
    """M1 and M2, or Lathe 1 and Lathe 2, with nothing to put them in order."""
    stems = ({c.rstrip("0123456789") for c in _cells(g, layout.works[0].machines)} for g in groups)
    return layout.operation is None and all(len(each) == 1 for each in stems)


def _explain(casting: Casting, varying: list[Column]) -> None:
    """Gives a role to an unknown column that changes from step to step."""
    layout, work = casting.layout, casting.layout.works[0]
    varying.sort(key=lambda column: not column.holds_machine_numbers)
    first, findings = varying[0], casting.findings
    if work.machines is None and "machines" not in casting.chosen:
        is_needed = layout.operations == "alternatives" or findings.options.names
        if first.holds_machine_numbers or (is_needed and len(varying) == 1):
            work.machines = layout.take(first)
            findings.guess(f"Column {quoted(first.label)} is taken for the machines, by its cells.")
        elif unknown := [c for c in varying if c.header.is_unknown]:
            if layout.operation or len(varying) > 1:
                work.machines = casting.ask("machines", "No header names the machines.", unknown)
            else:
                findings.guess(
                    f"Column {quoted(first.label)} is taken for the names of the steps. If it "
                    f"names their machines, set {spoken('machines_column')}."
                )
    titles = [c for c in varying if c.header.has("name", "description") or not layout.operation]
    layout.title = layout.title or casting.first("title", [c for c in titles if c in casting.free])


def _settle_centres(casting: Casting) -> None:
    """A plain list is for the cell as it is given, unless the user asks for its work centres."""
    layout, options = casting.layout, casting.findings.options
    work = layout.works[0]
    layout.has_centres = layout.keeps_steps or bool(options.names or options.groups)
    if len(layout.works) > 1 and not layout.has_centres:
        for each in layout.works:
            each.centre, each.machines = "", None
    column = work.machines
    if column is None or layout.has_centres:
        return
    is_bare = column.header.has("work centre") and column.is_numeric
    if "machines" in casting.chosen:
        layout.has_centres = not column.holds_machine_numbers
    elif is_bare or not column.holds_machine_numbers:
        work.machines = None
        if layout.operations and layout.operation is None:
            layout.operation = column
        else:
            layout.free.append(column)
        casting.findings.guess(
            f"Any machine may run any part. To keep to those in column {quoted(column.label)}, "
            f"choose it as the {spoken('machines_column')}, or set {spoken('names')}."
        )
