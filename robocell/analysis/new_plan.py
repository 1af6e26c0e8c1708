"""A re-planned lot, solved, and held against the plan that it came from."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from robocell.analysis.replan import Changes, Replanned, orders_of_lines, replanned
from robocell.analysis.searches import Figures, retimed
from robocell.problem.model import Problem
from robocell.problem.part import order_title
from robocell.problem.values import counted, to_ms
from robocell.schedule.clock import Clock, rough_duration
from robocell.schedule.result import Result, schedule_of
from robocell.solvers.control import Stop
from robocell.solvers.settings import Settings
from robocell.solvers.solve import solve_with

# A smaller share of what is left is not worth a planner's attention.
_NOTABLE_SHIFT = 0.002


class Move(NamedTuple):
    """An order's finish, in milliseconds from the re-plan.

    `before` is None for a rush order, and `after` for one that is counted as done.
    """

    name: str
    due: int | None
    before: int | None
    after: int | None

    @property
    def shift(self) -> int:
        return 0 if self.before is None or self.after is None else self.after - self.before

    def lateness(self, finish: int | None) -> int:
        return 0 if self.due is None or finish is None else max(finish - self.due, 0)

    @property
    def has_become_late(self) -> bool:
        return self.lateness(self.after) > 0 == self.lateness(self.before)


class NewPlan(NamedTuple):
    """`old` is the rest of the old plan, on the new clock. `orders` are those open in either."""

    result: Result
    old: Result
    orders: list[Move]
    remarks: Sequence[str]

    @property
    def moved(self) -> list[Move]:
        """Those that have become late first, and then the largest shifts."""
        least = _NOTABLE_SHIFT * to_ms(self.old.makespan)
        moved = [
            move
            for move in self.orders
            if None in (move.before, move.after)
            or abs(move.shift) > least
            or bool(move.lateness(move.before)) != bool(move.lateness(move.after))
        ]
        return sorted(moved, key=lambda m: (not m.has_become_late, bool(m.shift), -abs(m.shift)))

    def __str__(self) -> str:
        end, shift = to_ms(self.result.makespan), to_ms(self.result.makespan - self.old.makespan)
        clock = Clock(self.result.problem.calendar)
        ends = f"ends {clock.say(end)}," if clock.start else f"needs {clock.say(end)}, and ends"
        words = f"The new plan {ends} "
        words += f"{describe_shift(shift)} than the old." if shift else "as the old one does."
        dated = [move for move in self.orders if move.due is not None]
        if now := [not m.lateness(m.after) for m in dated if m.after is not None]:
            was = [not m.lateness(m.before) for m in dated if m.before is not None]
            words += f" On time: {sum(now):,} of {counted(len(now), 'open order')}"
            words += f", against {sum(was):,} of {len(was):,} before." if was else "."
        if more := self.result.lateness - self.old.lateness:
            side = "more" if more > 0 else "less"
            words += f" It has {rough_duration(to_ms(abs(more)))} {side} weighted lateness."
        moved = sum(bool(move.shift) for move in self.moved)
        return f"{words} {counted(moved, 'order') if moved else 'No order'} moved."


def describe_shift(shift: int) -> str:
    return f"{rough_duration(abs(shift))} {'later' if shift > 0 else 'sooner'}"


def new_plan(plan: Result, changes: Changes, settings: Settings, stop: Stop = bool) -> NewPlan:
    unchanged = replanned(plan, Changes(changes.at))
    old = retimed(unchanged.programme, unchanged.problem, settings)
    assert old
    lot = replanned(plan, changes)
    result = _solved(lot, settings, stop, is_changed=lot.problem != unchanged.problem)
    order_of = orders_of_lines(plan, old.problem)
    before, after = _finishes(plan, {}), _finishes(result, order_of)
    still_open = {*order_of.values(), *after}
    orders = [
        Move(
            order_title(part),
            None if part.due is None else to_ms(part.due) - changes.at,
            before[part.name] - changes.at if part.name in before else None,
            after.get(part.name),
        )
        for part in (*plan.problem.parts, *(order.part for order in changes.rush))
        if part.name in still_open
    ]
    return NewPlan(result, old, orders, lot.remarks)


def _solved(lot: Replanned, settings: Settings, stop: Stop, *, is_changed: bool) -> Result:
    """The floor is not given another programme unless that is better than the one it has.

    With nothing changed it must be no worse in any way, so less lateness excuses no later end.
    """
    kept = retimed(lot.programme, lot.problem, settings)
    found = solve_with(lot.problem, settings, stop, starts=[lot.programme] if kept else [])
    if kept is None:
        return found
    if schedule_of(kept).score == schedule_of(found).score:
        return replace(found, _schedule=schedule_of(kept))
    new, old = Figures.of(found), Figures.of(kept)
    if is_changed or (new.makespan <= old.makespan and new.on_time >= old.on_time):
        return found
    return replace(kept, lateness_bound=found.lateness_bound)


def _finishes(result: Result, order_of: dict[str, str]) -> dict[str, int]:
    finishes: dict[str, int] = {}
    for part, end in zip(result.problem.parts, schedule_of(result).finishes.tolist(), strict=True):
        order = order_of.get(part.name, part.name)
        finishes[order] = max(finishes.get(order, 0), end)
    return finishes


def following(problem: Problem, plan: Result) -> Problem:
    """A lot that is under way, whose searches start from this plan of it."""
    state = problem.state and replace(problem.state, planned=schedule_of(plan).itinerary())
    return replace(problem, state=state) if state else problem
