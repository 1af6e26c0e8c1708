"""The figures above the charts, as HTML: a card for each method and one for the bound."""

from collections.abc import Mapping
from html import escape
from math import floor

from robocell.charts.names import short_names
from robocell.charts.theme import METHOD_COLOURS
from robocell.problem.model import has_due_dates
from robocell.problem.values import format_time, to_ms
from robocell.schedule.clock import Clock, rough_duration
from robocell.schedule.findings import (
    describe_improvement,
    losses_to,
    short_label,
    what_limits_the_cell,
)
from robocell.schedule.orders import on_time
from robocell.schedule.result import METHOD_LABELS, Progress, Result, best_of, describe_gap
from robocell.schedule.timeline import Timeline, timeline_of

# By method: its result, its latest progress or schedule, or why there is neither.
Standings = Mapping[str, Result | Progress | Timeline | str]
_LONGEST_NAME = 12
_LATENESS = "The sum over the late orders of priority × time late"


def cards_html(standings: Standings, baseline: Result, bound: float) -> str:
    results = [baseline, *(entry for entry in standings.values() if isinstance(entry, Result))]
    least_lateness = max(result.lateness_bound for result in results)
    cards = []
    for method in sorted(standings, key=list(METHOD_LABELS).index):
        entry, value = standings[method], ""
        if isinstance(entry, Result):
            value = _figure(timeline_of(entry), baseline)
            proof = _proof(entry, bound, least_lateness)
            body = _verdict(entry, baseline) + _line(proof) + _meters(timeline_of(entry))
        elif isinstance(entry, str):
            body = _line(escape(entry))
        else:
            value, body = _figure(entry, baseline), _line("best so far") + _line("searching…")
        accent = f'style="--accent:{METHOD_COLOURS[method]}"'
        head = _head(METHOD_LABELS[method], value)
        cards.append(f'<div class="rc-card rc-{method}" {accent}>{head}{body}</div>')
    cards.append(f'<div class="rc-card rc-bound">{_bound(baseline, bound, least_lateness)}</div>')
    sentence = " ".join([what_limits_the_cell(best_of(results)), *losses_to(baseline, results)])
    return f'<div class="rc-cards">{"".join(cards)}</div><p class="rc-limit">{escape(sentence)}</p>'


def _head(title: str, value: str) -> str:
    value = value and f'<div class="rc-value">{value}</div>'
    return f'<div class="rc-head"><h3>{escape(title)}</h3>{value}</div>'


def _line(html: str) -> str:
    return f'<div class="rc-proof">{html}</div>'


def _figure(entry: Timeline | Progress, baseline: Result) -> str:
    """The orders on time where there are due dates, and otherwise the makespan."""
    if isinstance(entry, Progress):
        return format_time(entry.best, baseline.makespan)
    met, dated = on_time(entry)
    if dated:
        return f"{met:,} of {dated:,} <small>on time</small>"
    return format_time(entry.makespan / 1000, baseline.makespan)


def _verdict(result: Result, baseline: Result) -> str:
    ours, theirs = ((each.lateness, each.makespan) for each in (result, baseline))
    tone = "good" if ours < theirs else "bad" * (ours > theirs)
    if result is baseline:
        return f'<div class="rc-verdict">{_rule(baseline)}</div>'
    tip = _LATENESS
    if result.lateness == baseline.lateness:
        tip = (
            f"By the paper's equation 1, ({short_label(baseline.method)} − this) / this: "
            f"{result.improvement_over(baseline):.2f} %"
        )
    words = describe_improvement(result, baseline)
    return f'<div class="rc-verdict {tone}"><span title="{tip}">{words}</span></div>'


def _rule(baseline: Result) -> str:
    if baseline.method != "lpt":
        return "EDD: the order due first goes first" * (baseline.method == "edd")
    parts = baseline.problem.parts
    by_orders = any(len(part.steps) > 1 or part.steps[0].setup for part in parts)
    return f"longest {'order' if by_orders else 'part'} first"


def _proof(result: Result, bound: float, least_lateness: float) -> str:
    """A bound on the makespan says nothing about a schedule that may be needlessly late."""
    if not has_due_dates(result.problem):
        return describe_gap(result.makespan, bound)
    ends = f"ends {Clock(result.problem.calendar).say(to_ms(result.makespan))}"
    if not result.lateness:
        return f"{ends} · {describe_gap(result.makespan, bound)}"
    lateness = f"weighted lateness {rough_duration(to_ms(result.lateness))}"
    least = ", proven least" if result.lateness == least_lateness else ""
    return f'{ends} · <span title="{_LATENESS}">{lateness}</span>{least}'


def _bound(baseline: Result, bound: float, least_lateness: float) -> str:
    if least_lateness:
        least = rough_duration(to_ms(least_lateness), floor)
        proof = f'no plan has less <span title="{_LATENESS}">weighted lateness</span> than {least}'
        return _head("Proven: some order is late", "") + _line(proof)
    rivals = "no schedule as punctual" if has_due_dates(baseline.problem) else "no schedule"
    head = _head("Lower bound", format_time(bound, baseline.makespan))
    return head + _line(rivals) + _line("can finish sooner")


def _meters(timeline: Timeline) -> str:
    shares = timeline.utilisation
    meters = "".join(
        f'<span class="rc-meter" style="--share:{share:.0%}" title="{escape(lane)}: utilisation">'
        f"{escape(name)} {share * 100:.0f}&nbsp;%</span>"
        for name, (lane, share) in zip(
            short_names(list(shares), _LONGEST_NAME), shares.items(), strict=True
        )
    )
    return f'<div class="rc-meters">{meters}</div>'
