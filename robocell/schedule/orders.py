"""Internal: each order against its due date, and why a late one is. Times are in milliseconds."""

from math import floor
from typing import NamedTuple

import numpy as np

from robocell.problem.part import order_title
from robocell.problem.values import counted, to_ms
from robocell.schedule.clock import Clock, rough_duration
from robocell.schedule.hours import Span
from robocell.schedule.records import Records
from robocell.schedule.stretches import downtime_of, edges_of
from robocell.schedule.timeline import Timeline

# A second cause is named if it is at least this share of the first.
_NOTABLE = 0.3


class Order(NamedTuple):
    """`part` indexes the problem's parts. It runs from its first action to its last delivery."""

    part: int
    name: str
    quantity: int
    priority: float
    release: int
    due: int | None
    start: int
    finish: int

    @property
    def late(self) -> int:
        return 0 if self.due is None else max(self.finish - self.due, 0)


def orders_of(timeline: Timeline) -> list[Order]:
    """The latest first, then those on time by due date, then those without one."""
    parts, actions = timeline.problem.parts, timeline.actions
    starts = np.full(len(parts), timeline.makespan)
    np.minimum.at(starts, actions["part"], actions["start"])
    orders = [
        Order(
            index,
            order_title(part),
            part.quantity,
            part.priority,
            to_ms(part.release),
            None if part.due is None else to_ms(part.due),
            start,
            finish,
        )
        for index, (part, start, finish) in enumerate(
            zip(parts, starts.tolist(), timeline.finishes.tolist(), strict=True)
        )
    ]
    return sorted(orders, key=lambda o: (-o.late, o.due is None, o.due or 0, o.finish))


def on_time(timeline: Timeline) -> tuple[int, int]:
    """How many orders meet their due date, and how many have one."""
    finishes = zip(timeline.problem.parts, timeline.finishes.tolist(), strict=True)
    met = [finish <= to_ms(part.due) for part, finish in finishes if part.due is not None]
    return sum(met), len(met)


def why_late(timeline: Timeline, order: Order) -> str:
    """One sentence, which is empty for an order that is on time.

    It says "No plan" only with a proof. Otherwise it tells where the time went in this plan.
    """
    if order.due is None or not order.late:
        return ""
    released = Clock(timeline.problem.calendar).say(order.release)
    if order.due <= 0:
        return "No plan can meet its date: it was due before the plan starts."
    if order.due <= order.release:
        return f"No plan can meet its date: it is not released until {released}."
    own = timeline.visits[timeline.visits["part"] == order.part]
    needed, given = _least_time(timeline, order, own), order.due - order.release
    if needed > given:
        since = "its release" if order.release else "the plan starts"
        return (
            f"No plan can meet its date: its own machining takes at least "
            f"{rough_duration(needed, floor)}, and it is due {rough_duration(given)} after {since}."
        )
    opening = (
        f"Between its release at {released} and its end" if order.release else "Before it ends"
    )
    return f"{opening}, {_where_the_time_went(timeline, order, own)}."


def _least_time(timeline: Timeline, order: Order, own: Records) -> int:
    """Its slowest step on all of that step's machines at once, and one unit's other steps."""
    problem = timeline.problem
    times = [
        {n: to_ms(time) for n, time in step.times_by_machine(problem.cell.machines).items()}
        for step in problem.parts[order.part].steps
    ]
    quickest = [min(each.values()) for each in times]
    # A step that was begun before the start does not count.
    is_whole = [
        end - start == times[step][machine]
        for step, machine, start, end in own[["step", "station", "start", "end"]].tolist()
    ]
    loads = np.bincount(own["step"][np.array(is_whole, bool)], minlength=len(times)).tolist()
    least = 0
    for step, (units, each) in enumerate(zip(loads, times, strict=True)):
        if units:
            before = sum(quickest[n] for n in range(step) if loads[n] == units)
            itself = max(int(units / sum(1 / time for time in each.values())), quickest[step])
            least = max(least, before + itself + sum(quickest[step + 1 :]))
    return least


def _where_the_time_went(timeline: Timeline, order: Order, own: Records) -> str:
    """On the one of its machines that had the least time to spare."""
    span = order.release, order.finish
    machines = np.unique(own["station"]).tolist()
    if not machines:
        return "it waits for the robot"
    accounts = {machine: _Account.of(timeline, machine, order.part, span) for machine in machines}
    machine = min(machines, key=lambda machine: accounts[machine].rest)
    account, parts = accounts[machine], timeline.problem.parts
    causes = {
        "changes over for {}": account.changeovers,
        "is down for {}": account.down,
        "stands for {} while nobody is there": account.unattended,
        "spends {} on loading, and on waiting for the robot or for parts": account.rest,
    }
    phrases = {text.format(rough_duration(time)): time for text, time in causes.items()}
    if others := sorted(account.others, key=account.others.__getitem__, reverse=True):
        time = sum(account.others.values())
        names = [f'"{order_title(parts[part])}"' for part in others[:2]]
        which = " and ".join(names)
        if len(others) > 2:
            which = f"{counted(len(others), 'other order')} (most on {names[0]})"
        phrases[f"works for {rough_duration(time)} on {which}"] = time
    first, second, *_ = sorted(phrases, key=phrases.__getitem__, reverse=True)
    if not phrases[first]:
        return f"{timeline.lanes[machine]} works on this order alone, all the time"
    is_notable = phrases[second] >= _NOTABLE * phrases[first]
    return f"{timeline.lanes[machine]} {first}" + f", and {second}" * is_notable


class _Account(NamedTuple):
    """How a machine spends a stretch of time, apart from cutting one order."""

    others: dict[int, int]
    changeovers: int
    down: int
    unattended: int
    rest: int

    @classmethod
    def of(cls, timeline: Timeline, machine: int, part: int, span: Span) -> "_Account":
        calendar, visits = timeline.problem.calendar, timeline.visits_to(machine)
        down = np.diff(edges_of(downtime_of(calendar, machine)).clip(*span))
        starts, ends = visits["start"].clip(*span), visits["end"].clip(*span)
        by_part = np.bincount(visits["part"], ends - starts).astype(np.int64)
        others = {n: int(by_part[n]) for n in np.flatnonzero(by_part).tolist() if n != part}
        changing = visits["changeover_end"].clip(*span) - visits["changeover_start"].clip(*span)
        known = int(changing.sum()), int(down.sum()), timeline.idle_unattended(machine, span)
        return cls(others, *known, span[1] - span[0] - int(by_part.sum()) - sum(known))
