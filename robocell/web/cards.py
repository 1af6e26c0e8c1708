"""The figures above the charts, as HTML: a card for each method and one for the bound."""

from collections.abc import Mapping
from html import escape

from robocell.charts.names import short_names
from robocell.charts.theme import METHOD_COLOURS
from robocell.problem.model import has_due_dates
from robocell.problem.values import format_time
from robocell.schedule.findings import (
    describe_improvement,
    describe_proof,
    losses_to_lpt,
    what_limits_the_cell,
)
from robocell.schedule.result import METHOD_LABELS, Progress, Result, best_of
from robocell.schedule.timeline import timeline_of

# By method: its result, its latest progress, or why there is neither.
Standings = Mapping[str, Result | Progress | str]
_LONGEST_NAME = 12


def cards_html(standings: Standings, lpt: Result, bound: float) -> str:
    results = [lpt, *(entry for entry in standings.values() if isinstance(entry, Result))]
    cards = []
    for method in sorted(standings, key=list(METHOD_LABELS).index):
        entry = standings[method]
        if isinstance(entry, Result):
            value, body = entry.makespan, _result_body(entry, lpt, bound)
        elif isinstance(entry, Progress):
            value, body = entry.best, _lines("best so far", "searching…")
        else:
            value, body = None, f'<div class="rc-proof">{escape(entry)}</div>'
        accent = f'style="--accent:{METHOD_COLOURS[method]}"'
        head = _head(METHOD_LABELS[method], value, lpt)
        cards.append(f'<div class="rc-card rc-{method}" {accent}>{head}{body}</div>')
    rivals = "no schedule as punctual" if has_due_dates(lpt.problem) else "no schedule"
    head, proof = _head("Lower bound", bound, lpt), _lines(rivals, "can finish sooner")
    cards.append(f'<div class="rc-card rc-bound">{head}{proof}</div>')
    sentence = " ".join([what_limits_the_cell(best_of(results)), *losses_to_lpt(results, lpt)])
    return f'<div class="rc-cards">{"".join(cards)}</div><p class="rc-limit">{escape(sentence)}</p>'


def _head(title: str, makespan: float | None, lpt: Result) -> str:
    value = makespan and f'<div class="rc-value">{format_time(makespan, lpt.makespan)}</div>'
    return f'<div class="rc-head"><h3>{escape(title)}</h3>{value or ""}</div>'


def _result_body(result: Result, lpt: Result, bound: float) -> str:
    ours, theirs = ((each.lateness, each.makespan) for each in (result, lpt))
    tone = "good" if ours < theirs else "bad" * (ours > theirs)
    verdict = "longest part first"
    if result is not lpt:
        equation = (
            f"By the paper's equation 1, (LPT − this) / this: {result.improvement_over(lpt):.2f} %"
        )
        verdict = f'<span title="{equation}">{describe_improvement(result, lpt)}</span>'
    shares = timeline_of(result).utilisation
    meters = "".join(
        f'<span class="rc-meter" style="--share:{share:.0%}" title="{escape(lane)}: utilisation">'
        f"{escape(name)} {share * 100:.0f}&nbsp;%</span>"
        for name, (lane, share) in zip(
            short_names(list(shares), _LONGEST_NAME), shares.items(), strict=True
        )
    )
    lines = _lines(verdict, describe_proof(result, bound), tone)
    return f'{lines}<div class="rc-meters">{meters}</div>'


def _lines(verdict: str, proof: str, tone: str = "") -> str:
    return f'<div class="rc-verdict {tone}">{verdict}</div><div class="rc-proof">{proof}</div>'
