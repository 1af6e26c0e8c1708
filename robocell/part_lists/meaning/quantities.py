"""Explains the whole numbers that could multiply the lot, or divide its times."""

from robocell.part_lists.findings import quoted, quoted_list
from robocell.part_lists.meaning.casting import Casting
from robocell.part_lists.meaning.cells.numbers import parse_number
from robocell.part_lists.meaning.columns import Column
from robocell.part_lists.meaning.headers import Header
from robocell.part_lists.meaning.words import SECONDS_IN, UNKNOWN, meanings
from robocell.part_lists.options import NONE

_ONE_PIECE = (("pieces",), ("part",), ("unit",))


def cast_unnamed_numbers(casting: Casting, *, has_header: bool) -> None:
    layout, findings = casting.layout, casting.findings
    counts = [c for c in casting.free if c.holds_amounts and c.holds_counts]
    # A "Batch" may be a number of units as well as the number of an order.
    counts += [c for c in [layout.order] if c and c.holds_counts and "order" not in casting.chosen]
    suspects = [c for c in counts if c.holds_amounts and may_name_quantity(c.header)]
    suspects.sort(key=lambda column: (column.holds_codes, _is_base(column)))
    if layout.quantity is None and "quantity" not in casting.chosen and suspects:
        is_last_of_three = not has_header and layout.name and suspects[0].index > 0
        is_last_of_three = is_last_of_three and not findings.is_open("time_column")
        if len(suspects) == 1 and (suspects[0].label.casefold() == "nombre" or is_last_of_three):
            layout.quantity = casting.first("quantity", suspects)
        else:
            cause, is_likely = "No header names the quantity.", not suspects[0].holds_codes
            layout.quantity = casting.ask("quantity", cause, suspects, is_likely=is_likely)
    if layout.quantity is layout.order:
        layout.order = None
    bases = [c for c in counts if c in casting.free and _is_base(c)]
    if layout.base is None and bases:
        cause = f"Column {quoted(bases[0].label)} may say how many units a time is for."
        layout.base = casting.ask("base", cause, bases)
    if layout.quantity and not layout.quantity.sample:
        if layout.quantity.cells and not findings.is_frame:
            cause = f"Column {quoted(layout.quantity.label)} is empty. None means one unit a row."
            findings.ask("quantity_column", cause, NONE, [NONE])
        layout.quantity = None
    if layout.quantity is None and not findings.is_open("quantity_column"):
        is_passed_over = "quantity" not in casting.chosen and _other_quantities(casting)
        say = findings.guess if is_passed_over else findings.note
        say("The list gives no quantities, so each row is one unit.")
    elif layout.quantity and "quantity" not in casting.chosen:
        _doubt_the_quantity(casting, layout.quantity)


def _other_quantities(casting: Casting) -> list[Column]:
    counted = (c for c in casting.free if c.header.has("quantity") and c.is_numeric)
    return [column for column in counted if column.values - {"0"}]


def _doubt_the_quantity(casting: Casting, column: Column) -> None:
    """It may count thousands, boxes or metres, by its header or by a column beside it."""
    header, label = column.header, quoted(column.label)
    is_scaled = header.has("pack", "100", "1000", "000")
    signs = ["its header may name another unit"] * is_scaled
    for other in casting.free:
        if other.index == column.index + 1 and other.header.has("unit") and not other.is_numeric:
            odd = [c for c in sorted(other.values) if meanings(c)[:1] not in _ONE_PIECE]
            if odd and not other.holds_units and (len(other.values) > 1 or _is_pack(odd[0])):
                signs.append(f"column {quoted(other.label)} says {quoted(odd[0])}")
    if signs:
        cause = f"Column {label} can only be read as single pieces, but {signs[0]}."
        casting.ask("quantity", f"{cause} If it counts something else, correct the list.", [column])
    elif others := [c.label for c in _other_quantities(casting) if c.cells != column.cells]:
        casting.findings.guess(
            f"The quantity is {label}, whatever stands in {quoted_list(others)}."
        )


def _is_pack(word: str) -> bool:
    return meanings(word) in (("pack",), ("m",), ("unrelated",))


def may_name_quantity(header: Header) -> bool:
    if header.is_unrelated or header.counts_nests:
        return False
    if header.has("quantity", "pieces"):
        return not header.has("per", "time", *SECONDS_IN)
    vague = (UNKNOWN, "part", "total", "lot", "order", "unit", "name", "cycle", "due")
    if header.has("order") and not header.has_unknown:
        return False
    return header.words in ((), ("identifier",)) or header.has_only(*vague, *header.numbers)


def _is_base(column: Column) -> bool:
    if column.header.counts_nests:
        return column.values != {"1"}
    if not (
        column.header.is_unknown or column.header.has_only("per", "unit", "quantity", "pieces")
    ):
        return False
    numbers = {parse_number(cell, None) for cell in column.sample}
    return numbers <= {1, 10, 100, 1000} and not numbers <= {1, 10}
