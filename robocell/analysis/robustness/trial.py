"""Runs a plan's job queue and its baseline's many times, with the same machining times for both."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from robocell.analysis.batch import Batch
from robocell.analysis.robustness.controller import Controller
from robocell.analysis.robustness.queues import Queues
from robocell.problem.errors import InputError
from robocell.problem.values import checked_number, to_ms
from robocell.schedule.check import check_schedule
from robocell.schedule.clock import Clock, rough_duration
from robocell.schedule.findings import BASELINES
from robocell.schedule.records import Ints
from robocell.schedule.result import Result
from robocell.schedule.timeline import timeline_of
from robocell.solvers.control import Stop

MOST_PERCENT = 90
# A gain counts only if it shows in this share of the runs.
_RELIABLY = 0.7


class Variation(NamedTuple):
    """Times are even within ± `percent`: each unit's own or, `together`, one for each step."""

    percent: float
    together: bool = False
    seed: int = 0


class Outcome(NamedTuple):
    """In milliseconds. `finishes` is by part, and `lateness` is weighted.

    `slips` if a changeover misses its planned shift, or the time before a downtime.
    """

    makespan: int
    finishes: Ints
    lateness: float
    slips: bool = False


class Pair(NamedTuple):
    plan: Outcome
    baseline: Outcome


class Sample(NamedTuple):
    """`exact` is the same in all of a trial's: the run with the planned times."""

    exact: Pair
    varied: Pair


def run_trial(plan: Result, baseline: Result, variation: Variation, runs: int) -> Batch[Sample]:
    if not 0 <= checked_number(variation.percent, "The variation") <= MOST_PERCENT:
        raise InputError(
            f"The variation is {variation.percent:g} %. It must be from 0 to {MOST_PERCENT}."
        )
    queues = {result: Queues(timeline_of(result)) for result in (plan, baseline)}
    exact: list[Pair] = []

    def pair(how: Variation, run: int, stop: Stop) -> Pair:
        outcomes = {result: simulate(each, how, run, stop) for result, each in queues.items()}
        return Pair(outcomes[plan], outcomes[baseline])

    def sample(run: int, stop: Stop) -> Sample:
        if not exact:
            exact.append(pair(Variation(0), 0, stop))
        return Sample(exact[0], pair(variation, run, stop))

    # A second thread would only wait for Python's lock.
    return Batch([partial(sample, run + 1) for run in range(runs)], width=1)


def simulate(queues: Queues, variation: Variation, run: int, stop: Stop = bool) -> Outcome:
    controller = controller_for(queues, variation, run)
    controller.run(stop)
    if stop():
        return Outcome(0, queues.timeline.finishes, 0)
    if not (run or variation.percent):
        check_schedule(controller.schedule())
    parts, finishes = queues.timeline.problem.parts, controller.finishes
    lateness = sum(
        part.priority * max(finish - to_ms(part.due), 0)
        for part, finish in zip(parts, finishes.tolist(), strict=True)
        if part.due is not None
    )
    planned = queues.by_unload(queues.timeline.visits["changeover_start"])
    slips = any(start > planned[unload] for unload, start in controller.put_off.items())
    return Outcome(controller.makespan, finishes, lateness, slips)


def controller_for(queues: Queues, variation: Variation, run: int) -> Controller:
    """A unit's step draws the same factor in every plan of the lot."""
    parts, visits = queues.timeline.problem.parts, queues.timeline.visits
    steps = np.array([len(part.steps) for part in parts])
    units = np.array([1 if variation.together else part.quantity for part in parts])
    draws = (np.cumsum(steps * units) - steps * units)[visits["part"]] + visits["step"]
    if not variation.together:
        draws += (visits["unit"] - 1) * steps[visits["part"]]
    spread, planned = variation.percent / 100, visits["end"] - visits["start"]
    generator = np.random.default_rng([variation.seed, run])
    factors = generator.uniform(1 - spread, 1 + spread, steps @ units)[draws]
    real, longest = (np.rint(planned * each).astype(np.int64) for each in (factors, 1 + spread))
    return Controller(queues, queues.by_unload(real), queues.by_unload(longest))


def chances_on_time(result: Result, outcomes: Sequence[Outcome]) -> dict[int, float]:
    """By part, for those with a due date: the share of the runs that meet it."""
    finishes = np.array([outcome.finishes for outcome in outcomes])
    return {
        index: float(np.mean(finishes[:, index] <= to_ms(part.due)))
        for index, part in enumerate(result.problem.parts)
        if part.due is not None
    }


def verdict(plan: Result, baseline: Result, pairs: Sequence[Pair]) -> str:
    """What is left of the gain: in lateness if either plan is ever late, or else in makespan."""
    name = BASELINES[baseline.method]
    by_lateness = any(pair.plan.lateness != pair.baseline.lateness for pair in pairs)
    if by_lateness:
        planned = to_ms(baseline.lateness - plan.lateness)
        gains = np.array([pair.baseline.lateness - pair.plan.lateness for pair in pairs])
    else:
        planned = to_ms(baseline.makespan - plan.makespan)
        gains = np.array([pair.baseline.makespan - pair.plan.makespan for pair in pairs])
    mean, wins, losses = float(gains.mean()), int((gains > 0).sum()), int((gains < 0).sum())

    def against(gain: float) -> str:
        amount = _roughly(gain)
        if by_lateness:
            return f"has {amount} {'less' if gain > 0 else 'more'} weighted lateness than {name}"
        return f"ends {amount} {'before' if gain > 0 else 'after'} {name}"

    found = f"on average it {against(mean)}" if round(mean) else f"it is level with {name}"
    tally = f"ahead in {wins} of {len(pairs)} runs" + f", behind in {losses}" * bool(losses)
    if planned <= 0:
        kind = " in lateness" * by_lateness
        return f"As planned, it is no better than {name}{kind}. From the queue, {found} ({tally})."
    if mean <= 0 or wins < _RELIABLY * (wins + losses):
        opening = f"The gain over {name} vanishes"
    else:
        opening = "The gain shrinks" if mean < planned / 2 else "The gain holds"
    return f"{opening}. As planned, it {against(planned)}. From the queue, {found} ({tally})."


def explanation(plan: Result, exact: Outcome, outcomes: Sequence[Outcome]) -> str:
    """Tells apart what the controller costs with the planned times, and what variation adds."""
    slip = "a changeover misses its slot and waits for people or for the machine"
    cost = exact.makespan - to_ms(plan.makespan)
    if cost:
        own = (
            f"{_roughly(cost)} {'after' if cost > 0 else 'before'} the plan, as the controller "
            f"serves the machines in an order of its own{f', and {slip}' * exact.slips}"
        )
    else:
        own = "just when the plan does"
    ends = [outcome.makespan for outcome in outcomes]
    more = float(np.mean(ends)) - exact.makespan
    sentences = [f"With the planned times, the queue ends {own}."]
    if round(more):
        sentences += [f"Variation {'adds' if more > 0 else 'saves'} {_roughly(more)} on average."]
    early, late = (int(end) for end in np.quantile(ends, [0.05, 0.95]).round(-2))
    if early < late:
        sentences += [
            f"9 runs in 10 end from {Clock(plan.problem.calendar).say_span(early, late)}."
        ]
    if slips := sum(outcome.slips for outcome in outcomes):
        sentences += [f"In {slips} of {len(outcomes)} runs, {slip}."]
    return " ".join(sentences)


def _roughly(ms: float) -> str:
    return rough_duration(int(round(abs(ms), -2)) or round(abs(ms)))
