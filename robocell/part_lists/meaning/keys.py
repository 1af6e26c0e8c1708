"""Finds what a row is about: its part, its order and its step.

Headers come first. Where they fail, a counter that starts again for each value of another
column gives both away, in any language.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import accumulate, groupby, pairwise

from robocell.part_lists.findings import quoted
from robocell.part_lists.meaning.casting import Casting
from robocell.part_lists.meaning.columns import Column
from robocell.part_lists.meaning.words import UNKNOWN, meanings
from robocell.part_lists.options import spoken

_COUNTER = re.compile(r"([^\W\d_]{1,4}[ .-]?)?0*(\d{1,3})(?:[.,]0+)?")
_MOST_STEP_NUMBERS = 200


def cast_keys(casting: Casting, *, has_header: bool) -> None:
    layout = casting.layout
    layout.name = casting.first("name", names := _names(casting, has_header))
    layout.order = casting.first("order", casting.best("order", lambda c: not c.holds_dates))
    steps = [c for c in casting.free if c.header.fit("operation") and _may_hold_steps(c)]
    steps.sort(key=lambda c: (not _counts(c), -c.header.fit("operation")))
    layout.operation = casting.first("operation", steps)
    if len(layout.works) == 1 and not casting.findings.is_typed:
        _find_by_structure(casting)
    if layout.name and layout.name.header.is_unknown and "name" not in casting.chosen:
        _weigh_other_names(casting, layout.name, names)
    titles = [
        c for c in steps if c in casting.free and (casting.findings.is_typed or not _counts(c))
    ]
    layout.title = layout.title or casting.first("title", titles)


def _weigh_other_names(casting: Casting, name: Column, names: Sequence[Column]) -> None:
    """Under unknown headers, the first text may as well be the order or the customer."""
    others = [c for c in names if c in casting.free and _is_constant_within(c, name)]
    if not others or not name.text or casting.layout.order:
        return
    if casting.findings.is_open("time_column"):
        casting.ask("name", "No header names the part.", [name, *others])
    else:
        casting.findings.guess(
            f"Column {quoted(name.label)} is taken for the part, and not {quoted(others[0].label)}."
        )


def _may_hold_steps(column: Column) -> bool:
    return column.header.has("operation", "sequence", "identifier") or not column.is_numeric


def _names(casting: Casting, has_header: bool) -> list[Column]:
    """The likeliest first."""
    if named := [c for c in casting.free if c.header.fit("name") and not c.holds_dates]:
        most = max(len(column.values) for column in named)
        return sorted(named, key=lambda c: (not c.sample, -_name_score(c, most)))
    unknown = [c for c in casting.free if c.sample and c.header.is_unknown]
    texts = [c for c in unknown if c.holds_codes and (c.has_leading_zeros or not c.is_numeric)]
    texts.sort(key=lambda c: len(c.values) == 1 or c.is_mostly(re.compile(r"M\d\d?").fullmatch))
    counters = [c for c in unknown if c.is_row_count and not has_header and c.index == 0]
    misnamed = [c for c in casting.free[:1] if c.index == 0 and c.header.has("time")]
    return texts + counters + [column for column in misnamed if not column.holds_times]


def _name_score(column: Column, most_values: int) -> float:
    header = column.header
    score: float = header.fit("name") - 5 * column.is_row_count
    is_varied = len(column.values) > min(most_values / 2, 11)
    # In SAP a material is the part. Elsewhere it is steel, and so are most of its neighbours.
    if header.has("material") and is_varied and column.is_mostly(lambda c: re.search(r"\d{3}", c)):
        score += 1.5
    if header.has_unknown and not header.has("part") and len(column.values) < most_values:
        score -= 2
    return score


def filled_down(cells: Sequence[str]) -> list[str]:
    return list(accumulate(cells, lambda above, cell: cell or above, initial=""))[1:]


def _counts(column: Column) -> bool:
    is_few = len(column.values) <= _MOST_STEP_NUMBERS
    return is_few and column.is_mostly(_COUNTER.fullmatch)


def _restarts(counter: Column, keys: Sequence[Hashable], *, may_repeat: bool = False) -> bool:
    """Whether the counter runs 10, 20, 30 or 1, 2, 3 for each key."""
    runs: defaultdict[Hashable, list[int]] = defaultdict(list)
    numbers = {cell: int(m[2]) for cell in counter.values if (m := _COUNTER.fullmatch(cell))}
    for key, cell in zip(keys, counter.cells, strict=True):
        if cell in numbers:
            runs[key].append(numbers[cell])
    long = [run for run in runs.values() if len(set(run)) > 1]
    if not long or not (may_repeat or all(len(set(run)) == len(run) for run in long)):
        return False
    first, count = Counter(map(min, runs.values())).most_common(1)[0]
    is_even = all(
        sorted({*run}) == [first + n * (first or 1) for n in range(len({*run}))] for run in long
    )
    is_round = first in (0, 1, 5, 10, 100) and (is_even or len(long) > 2 or first == 10)
    is_round &= first != 5 or counter.has_leading_zeros
    return is_round and count >= 0.7 * len(runs)


def _find_by_structure(casting: Casting) -> None:
    layout, chosen = casting.layout, casting.chosen
    unnamed = [
        c
        for c in casting.free
        if c.header.has_only(UNKNOWN, "identifier")
        or c.header.is_unknown
        or c.header.has("priority", "position")
    ]
    counters = [c for c in unnamed if _counts(c) and all(map(_is_step_number, c.values))]
    if "operation" in chosen or layout.operation:
        counters = [column for column in [layout.operation] if column and _counts(column)]
    elif "order" not in chosen and _is_order_of_steps(layout.order, layout.name):
        layout.operation, layout.order = layout.order, None
        return
    known = [filled_down(column.cells) for column in (layout.name, layout.order) if column]
    keys = list(zip(*known, strict=True))
    is_firm = layout.name and ("name" in chosen or not _is_vague(layout.name))
    others = [c for c in casting.free if _is_vague(c) and 1 < len(c.values) < len(c.cells)]
    others = sorted((c for c in others if c.holds_codes), key=lambda c: -len(c.values))
    if counter := next((each for each in counters if keys and _restarts(each, keys)), None):
        _use_as_steps(casting, counter, keys)
        return
    for counter in counters:
        for key in others if layout.order is None and "order" not in chosen else ():
            is_telling = _is_in_runs(key) or len(counter.sample) > 4
            if key is not counter and is_telling and _restarts(counter, filled_down(key.cells)):
                is_order = layout.name and _is_constant_within(layout.name, key)
                if is_order or not is_firm:
                    _use_as_steps(casting, counter, filled_down(key.cells))
                    _use_as_key(casting, key, "order" if is_order else "name")
                    return
        if keys and _restarts(counter, keys, may_repeat=True):
            _use_as_steps(casting, counter, keys)
            return
    if keys and (layout.quantity or "quantity" in chosen) and layout.operation is None:
        layout.operation = layout.take(next((c for c in counters if _climbs(c, keys)), None))
    if layout.name and not is_firm:
        _doubt_the_name(casting, layout.name, [layout.order] if layout.order else others)


def _is_step_number(cell: str) -> bool:
    """L1 and L2 are more likely to be lathes."""
    return not cell[0].isalpha() or cell.endswith("0") or meanings(cell)[:1] == ("operation",)


def _use_as_steps(casting: Casting, counter: Column, keys: Sequence[Hashable]) -> None:
    """Rows that run 2, 1, 3 may be steps out of order, or machines in the order of the route."""
    layout, rows = casting.layout, zip(keys, counter.cells, strict=True)
    falls = any(a[0] == b[0] and a[1] > b[1] and len(b[1]) == 1 for a, b in pairwise(rows))
    if falls and counter.header.is_unknown and not (layout.operation or layout.works[0].machines):
        cause = (
            f"Column {quoted(counter.label)} may number the steps. If it numbers machines, set "
            f"{spoken('machines_column')}."
        )
        layout.operation = casting.ask("operation", cause, [counter])
    else:
        layout.operation = layout.take(counter)


def _climbs(counter: Column, keys: Sequence[Hashable]) -> bool:
    """The open steps of an order under way need not begin with the first: 20, 30 and 40."""
    pairs = [pair for pair in zip(keys, counter.cells, strict=True) if pair[1]]
    is_round = all(cell.endswith("0") for cell in counter.values)
    return is_round and len(set(pairs)) == len(pairs) > len({key for key, _ in pairs})


def _is_in_runs(column: Column) -> bool:
    return len(list(groupby(filled_down(column.cells)))) == len(column.values)


def _is_order_of_steps(order: Column | None, name: Column | None) -> bool:
    return bool(order and name and _counts(order) and _restarts(order, filled_down(name.cells)))


def _is_vague(column: Column) -> bool:
    header = column.header
    return header.is_unknown or header.has("name", "description", "identifier") > header.has(
        "part", "order", "material", "unrelated"
    )


def _is_constant_within(column: Column, key: Column, spare: int = 1) -> bool:
    pairs = set(zip(filled_down(key.cells), filled_down(column.cells), strict=True))
    return len(pairs) <= len(key.values) + spare


def _use_as_key(casting: Casting, key: Column, role: str) -> None:
    layout = casting.layout
    if role == "name" and layout.name:
        casting.free.append(layout.name)
    setattr(layout, role, layout.take(key))
    casting.findings.guess(f"Column {quoted(key.label)} is taken for the {role}, by its cells.")


def _doubt_the_name(casting: Casting, name: Column, others: Sequence[Column]) -> None:
    """A plain "Name" can be that of the operation, with the part in another column."""
    layout, quantity = casting.layout, casting.layout.quantity
    has_machines = layout.works[0].machines is not None and not name.header.is_unknown
    for key in filter(_is_in_runs, others):
        pairs = set(zip(filled_down(key.cells), name.cells, strict=True))
        if len(pairs) < len(key.values) + 2 and key is layout.order:
            continue
        is_one_lot = quantity and len(quantity.values) > 1 and _is_constant_within(quantity, key, 0)
        if key is layout.order:
            is_doubted = is_one_lot or (has_machines and not quantity)
        else:
            is_one_lot = is_one_lot and len(pairs) > len(key.values) + 1
            is_doubted = is_one_lot or has_machines or len(pairs) > len(name.values)
        if is_doubted:
            cause = f"Column {quoted(name.label)} may name operations, and not parts."
            layout.name, layout.order = casting.ask("name", cause, [key, name]), None
            casting.free.append(name)
            return
