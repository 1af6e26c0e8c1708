"""What each upgrade saves against today's schedule, how sure that is, and when it pays back."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from robocell.analysis.searches import Figures, rank
from robocell.analysis.upgrades import Option
from robocell.problem.values import counted, format_time, to_ms
from robocell.schedule.clock import rough_duration
from robocell.schedule.stretches import edges_of, merged, time_until, unattended
from robocell.schedule.timeline import Timeline

# Less would be written as 0.0.
LEAST_PERCENT = 0.05
_MOST_NIGHTS = 5000
_SAID_TO_THE_SECOND = 600


class Saving(NamedTuple):
    """Between two schedules that can both be run. Between the optimal ones that are as punctual,
    it lies from `least` to `most` seconds."""

    kind: str
    name: str
    today: Figures
    upgraded: Figures

    @property
    def seconds(self) -> float:
        return round(self.today.makespan - self.upgraded.makespan, 3)

    @property
    def least(self) -> float:
        return round(self.today.lower_bound - self.upgraded.makespan, 3)

    @property
    def most(self) -> float:
        return round(self.today.makespan - self.upgraded.lower_bound, 3)

    @property
    def more_on_time(self) -> int:
        return self.upgraded.on_time - self.today.on_time

    @property
    def is_gain(self) -> bool:
        return rank(self.upgraded) < rank(self.today)

    @property
    def is_proven(self) -> bool:
        """Whether no schedule of today's cell can match it."""
        is_less_late = self.upgraded.lateness < self.today.lateness_bound
        return is_less_late or (self.is_gain and self.least > 0)

    def percent(self, seconds: float) -> float:
        return seconds / self.today.makespan * 100

    def __str__(self) -> str:
        """`saves 12 min (4.2 %), with 1 more order on time`."""
        share = self.percent(abs(self.seconds))
        time = amount(self.seconds) + f" ({share:.1f} %)" * (share >= LEAST_PERCENT)
        words = f"{'saves' if self.seconds > 0 else 'costs'} {time}"
        words = words if self.seconds else "saves no time"
        if more := self.more_on_time:
            orders = counted(abs(more), "more order" if more > 0 else "order")
            return f"{words}, with {orders}{' fewer' * (more < 0)} on time"
        if less := self.today.lateness - self.upgraded.lateness:
            return f"{words}, with {amount(less)} {'less' if less > 0 else 'more'} lateness"
        return words


def amount(seconds: float) -> str:
    """The size of a difference, to the minute once it is long."""
    size = abs(seconds)
    return format_time(size) if size < _SAID_TO_THE_SECOND else rough_duration(to_ms(size))


def savings(today: Figures, options: Iterable[Option]) -> list[Saving]:
    """One for each upgrade: the most orders on time first, and then the most time saved."""
    by_upgrade = defaultdict(list)
    for kind, name, figures in options:
        by_upgrade[kind, name].append(figures)
    found = [Saving(*key, today, _chosen(today, each)) for key, each in by_upgrade.items()]
    return sorted(found, key=lambda s: (-s.more_on_time, -s.seconds, s.upgraded.lateness))


def _chosen(today: Figures, schedules: Sequence[Figures]) -> Figures:
    """A search puts lateness first. Here, only one more order on time is worth a later end."""

    def is_no_loss(each: Figures) -> bool:
        return (-each.on_time, each.makespan) <= (-today.on_time, today.makespan)

    best = min(schedules, key=lambda each: (not is_no_loss(each), rank(each)))
    bounds = (each.lower_bound for each in schedules if each.lateness >= best.lateness)
    return best._replace(lower_bound=max(bounds))


def recommendation(ranked: Sequence[Saving]) -> str:
    gains = [saving for saving in ranked if saving.is_gain]
    if not gains:
        return "No upgrade improves on today's schedule."
    best = gains[0]
    if not best.is_proven:
        return (
            f"{best.name} does most: it {best}. That is not proven: a better schedule might do as "
            "much for today's cell."
        )
    rivals = [
        other.name[0].lower() + other.name[1:]
        for other in gains[1:]
        if other.most >= best.least and other.more_on_time == best.more_on_time
    ]
    if not rivals:
        return f"{best.name} does most: it {best}."
    others = " or ".join(rivals) if len(rivals) <= 2 else counted(len(rivals), "other upgrade")
    return f"{best.name} {best}. Within the proven gaps, {others} may save as much."


def share_freed(today: Timeline, new_end: float) -> float:
    """The share of today's working time that lies after `new_end`.

    A cell works while someone is there or a machine cuts. To end before an idle weekend frees
    the work that was left, and not the weekend.
    """
    nights = edges_of(islice(unattended(today.problem.calendar, 0, today.makespan), _MOST_NIGHTS))
    cuts = edges_of(merged(today.visits[["start", "end"]].tolist()))

    def worked_until(moment: int) -> int:
        past = nights.clip(0, moment)
        return moment - int(np.diff(past - time_until(cuts[:, 0], cuts[:, 1], past)).sum())

    whole = worked_until(today.makespan)
    return 1 - worked_until(min(to_ms(new_end), today.makespan)) / whole if whole else 0.0


def months_to_pay_back(price: float, freed: float, hour_value: float, hours: float) -> float | None:
    """If the cell works `hours` a month on lots like this. None if it never does."""
    monthly = freed * hours * hour_value
    return price / monthly if monthly > 0 else None
