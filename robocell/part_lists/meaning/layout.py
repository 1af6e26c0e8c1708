"""What the second stage finds: the role of each column, and what a row stands for."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from robocell.part_lists.meaning.columns import Column


@dataclass
class Work:
    """The columns of one operation. Operations that stand side by side have a `title`, and
    a `centre` if their header names the machine."""

    time: Column
    machines: Column | None = None
    setup: Column | None = None
    title: str = ""
    centre: str = ""


@dataclass
class Layout:
    """`operation` tells the steps of a part apart, and `title` describes them. `operations` is
    what those steps become, and None if each row is an order line. `has_centres` allows machines
    to go by name. `free` are the columns that have no role."""

    free: list[Column]
    works: list[Work] = field(default_factory=list)
    name: Column | None = None
    order: Column | None = None
    quantity: Column | None = None
    base: Column | None = None
    operation: Column | None = None
    title: Column | None = None
    family: Column | None = None
    due: Column | None = None
    release: Column | None = None
    priority: Column | None = None
    operations: str | None = None
    has_centres: bool = False

    @property
    def keeps_steps(self) -> bool:
        return self.operations in ("route", "alternatives")

    @property
    def names_orders(self) -> bool:
        """Whether the names are the orders' own numbers."""
        return bool(self.name and self.name.header.has("order") and not self.order)

    @property
    def timed_columns(self) -> list[Column]:
        columns = (column for work in self.works for column in (work.time, work.setup))
        return list(dict.fromkeys(filter(None, columns)))

    def roles(self) -> Iterator[tuple[str, Column]]:
        for holder in (self, *self.works):
            yield from ((k, value) for k, value in vars(holder).items() if type(value) is Column)

    def take(self, column: Column | None) -> Column | None:
        if column in self.free:
            self.free.remove(column)
        return column
