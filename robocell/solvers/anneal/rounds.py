"""One thread of the general search. It works in rounds that grow, each from the best so far.

In a round, each kind of search has a turn, and the one that has done best has the longest.
Stretches of the best programme are then reworked.
"""

from typing import Protocol

import numpy as np

from robocell.schedule.records import Score
from robocell.solvers.anneal.stages.beams import Beams
from robocell.solvers.anneal.stages.campaigns import Campaigns
from robocell.solvers.anneal.stages.queues import Queues
from robocell.solvers.anneal.stages.rework import Rework
from robocell.solvers.anneal.turn import Turn
from robocell.solvers.beam.whole_lot import WORST
from robocell.solvers.engine.programme import Programme
from robocell.solvers.insertion.chain import suits_insertion

_FIRST_ROUND_WORK, _GROWTH = 300_000, 3
_LAST_GASP = 0.05
# How a round is shared out. A search is close if its makespan is within a factor of the best.
_LEADER, _CLOSE, _BEHIND, _CLOSE_FACTOR = 70, 20, 4, 1.03
# The rework's share grows with what it gained in the round before.
_REWORK_GAINS, _REWORK_SHARES = (0, 0.002, 0.02), (8, 20, 70)


class Search(Protocol):
    best: Programme | None

    def run(self) -> None:
        """For as long as the turn lasts."""


class Rounds:
    """Temperatures that the user has set are for the campaigns, which then search alone."""

    def __init__(self, turn: Turn, seeds: tuple[int, ...]) -> None:
        self._turn, random, shared = turn, np.random.default_rng(seeds), turn.shared
        self.beams = Beams(turn, random)
        self._rework = Rework(turn, random, self.beams)
        self._searches: list[Search] = [Campaigns(turn, seeds)]
        if not shared.cooling:
            self._searches.insert(0, self.beams)
            if suits_insertion(shared.workload.routing):
                self._searches.append(Queues(turn, random, seeds))

    def run(self) -> None:
        turn, pace = self._turn, self._turn.pace
        first_work = max(_FIRST_ROUND_WORK, 10 * turn.shared.workload.routing.moves)
        length = 1.0 if turn.shared.cooling else first_work / pace.work_in(1)
        is_first = True
        while not turn.search_is_over():
            if pace.spent + (1 + _GROWTH / 2) * length > 1:
                length = max(1 - pace.spent, _LAST_GASP)
            self._round(length, is_first)
            length, is_first = length * _GROWTH, False

    def _round(self, length: float, is_first: bool) -> None:
        turn = self._turn
        shares = [(search, _LEADER) for search in self._searches] if is_first else self._shares()
        gain, self._rework.gain = 1 if is_first else self._rework.gain, 0
        rework_share = float(np.interp(gain, _REWORK_GAINS, _REWORK_SHARES))
        unit = length / (sum(share for _, share in shares) + rework_share)
        for search, share in shares:
            turn.end = turn.pace.spent + share * unit
            if turn.goes_on():
                search.run()
        turn.end = turn.pace.spent + rework_share * unit
        for search, _ in reversed(shares):
            if search.best and search.best.score not in turn.shared.reworked:
                with turn.only(0.7):
                    search.best = self._rework.smooth(search.best)
                turn.shared.reworked.add(search.best.score)
        self._rework.run()

    def _shares(self) -> list[tuple[Search, int]]:
        """The leader goes last, and so starts from what the others have found."""
        leader, *others = sorted(self._searches, key=_score_of)
        best = _score_of(leader)
        close = Score(int(best.lateness * _CLOSE_FACTOR), int(best.makespan * _CLOSE_FACTOR), 0)
        shares = [(each, _CLOSE if _score_of(each) <= close else _BEHIND) for each in others]
        return [*shares, (leader, _LEADER)]


def _score_of(search: Search) -> Score:
    return search.best.score if search.best else WORST
