"""Decides which column plays which role, by its header and by its cells."""

from robocell.part_lists.findings import Findings, quoted, quoted_list
from robocell.part_lists.meaning.casting import Casting
from robocell.part_lists.meaning.cells.dates import looks_like_date
from robocell.part_lists.meaning.cells.durations import looks_like_time
from robocell.part_lists.meaning.columns import Column
from robocell.part_lists.meaning.header_row import Body
from robocell.part_lists.meaning.keys import cast_keys
from robocell.part_lists.meaning.layout import Layout
from robocell.part_lists.meaning.words import UNKNOWN
from robocell.part_lists.meaning.works import other_times, works_of
from robocell.part_lists.options import NONE, ROLES, spoken


def cast(body: Body, findings: Findings) -> Casting:
    casting, has_header = Casting(body.columns, findings), body.header is not None
    layout = casting.layout
    layout.works = works_of(casting, has_header=has_header)
    layout.base = casting.first("base", casting.best("base"))
    layout.family = casting.first("family", casting.best("family"))
    is_named = any(column.header.fit("name") > 2 for column in body.columns)
    counts = casting.best("quantity", bool if is_named else _may_hold_quantities)
    layout.quantity = casting.only("quantity", counts)
    cast_keys(casting, has_header=has_header)
    _cast_terms(casting)
    return casting


def _may_hold_quantities(column: Column) -> bool:
    return column.header.has("quantity") or any(map(looks_like_time, column.sample))


def _cast_terms(casting: Casting) -> None:
    layout, findings = casting.layout, casting.findings
    for role in ("release", "due", "priority"):
        found = casting.best(role, _may_hold_dates if role != "priority" else lambda c: c.sample)
        if findings.options.start or role in casting.chosen:
            setattr(layout, role, casting.only(role, found))
        elif found:
            findings.view.offers_dates = True
            findings.note(
                f"Column {quoted(found[0].label)} is read only if {spoken('start')} says when "
                "the plan begins."
            )
    dated = [c for c in casting.free if c.holds_dates]
    dated = [c for c in dated if c.header.has_only(UNKNOWN, "date") or not c.header.words]
    findings.view.offers_dates |= bool(dated)
    if findings.options.start and layout.due is None:
        layout.due = casting.ask("due", "No header names the due date.", dated[::-1])


def _may_hold_dates(column: Column) -> bool:
    if column.header.has("quantity", "pieces", "identifier"):
        return False
    is_promised = column.header.has("date") or column.header.has_only("due")
    return is_promised or column.is_numeric or any(map(looks_like_date, column.sample))


def report_roles(body: Body, layout: Layout, findings: Findings) -> None:
    roles = list(layout.roles())
    findings.view.roles |= {column.label: role for role, column in roles}
    if not findings.questions:
        skipped = ("time", "machines", "setup") if len(layout.works) > 1 else ()
        labels = dict.fromkeys(ROLES, NONE) | {role: column.label for role, column in roles}
        findings.use(**{f"{role}_column": labels[role] for role in ROLES if role not in skipped})
    if ignored := [
        column.label for column in body.columns if column in layout.free and column.sample
    ]:
        findings.note(f"Columns not used: {quoted_list(ignored)}.")
    if timed := [
        c.label for c in other_times(layout.free) if c.header.has("process", "operation", UNKNOWN)
    ]:
        findings.guess(f"Times that are not used stand in {quoted_list(timed)}.")


def fitting_roles(column: Column) -> tuple[str, ...]:
    """Those that its cells allow, whatever its header says."""
    if column.holds_dates:
        return ("due", "release")
    is_whole = not column.is_numeric or column.holds_counts
    fits = {
        "time": column.is_numeric,
        "setup": column.is_numeric,
        "quantity": column.is_numeric and is_whole,
        "base": column.is_numeric and is_whole,
        "due": column.is_numeric and bool(column.header.fit("due") or column.header.is_unknown),
        "release": column.is_numeric and bool(column.header.fit("release")),
        "priority": column.is_numeric or len(column.values) <= 6,
    }
    return tuple(role for role in ROLES if column.sample and fits.get(role, is_whole))
