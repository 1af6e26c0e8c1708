"""Hands out each column once: as the user chose, as the evidence says, or with a question."""

from collections.abc import Callable, Sequence

from robocell.part_lists.findings import Findings, UnansweredError, quoted
from robocell.part_lists.meaning.columns import Column
from robocell.part_lists.meaning.layout import Layout
from robocell.part_lists.options import NONE, ROLES
from robocell.part_lists.tables.table import column_letter


class Casting:
    """`chosen` holds the user's choices by role. None there means that it has no column."""

    def __init__(self, columns: Sequence[Column], findings: Findings) -> None:
        self.columns, self.findings = columns, findings
        self.layout = Layout(list(columns))
        self.free = self.layout.free
        self.chosen: dict[str, Column | None] = {}
        for role in ROLES:
            if (wanted := getattr(findings.options, f"{role}_column")) is not None:
                self.chosen[role] = self.layout.take(self._called(role, wanted))

    def _called(self, role: str, wanted: str) -> Column | None:
        key = " ".join(wanted.split())
        if key.lower() == NONE and role != "time":
            return None
        by_letter = [c for c in self.columns if column_letter(c.index) == key.upper()]
        by_label = [c for c in self.columns if c.label.casefold() == key.casefold()]
        column = next(iter(by_label + by_letter), None)
        if column not in self.free:
            cause = "Column {} is chosen twice." if column else "There is no column {}."
            labels = [each.label for each in self.free] + [NONE] * (role != "time")
            raise UnansweredError(f"{role}_column", cause.format(quoted(wanted)), labels)
        return column

    def best(self, role: str, suits: Callable[[Column], object] = bool) -> list[Column]:
        """The free columns whose cells suit the role, and whose headers fit it best."""
        fits = {c: fit for c in self.free if (fit := c.header.fit(role)) and suits(c)}
        return [column for column, fit in fits.items() if fit == max(fits.values())]

    def first(self, role: str, candidates: Sequence[Column]) -> Column | None:
        return self.chosen.get(role) if role in self.chosen else self._take(candidates)

    def only(self, role: str, candidates: Sequence[Column]) -> Column | None:
        """Columns that say the same count as one."""
        if len({tuple(column.cells) for column in candidates}) > 1:
            return self.ask(role, f"Several columns may hold the {role}.", candidates)
        return self.first(role, candidates)

    def ask(
        self, role: str, cause: str, among: Sequence[Column], *, is_likely: bool = True
    ) -> Column | None:
        """The likeliest column comes first."""
        if role in self.chosen or not among:
            return self.chosen.get(role)
        labels = [column.label for column in among] + [NONE] * (role != "time")
        self.findings.ask(f"{role}_column", cause, labels[0] if is_likely else NONE, labels)
        return self._take(among) if is_likely else None

    def _take(self, candidates: Sequence[Column]) -> Column | None:
        return self.layout.take(candidates[0]) if candidates else None
