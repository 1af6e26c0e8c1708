"""The figures above the charts, as HTML: a card for each method and one for the bound."""

from collections.abc import Mapping
from html import escape

from robocell.charts.theme import METHOD_COLOURS
from robocell.problem.values import format_time
from robocell.schedule.findings import describe_improvement, losses_to_lpt, what_limits_the_cell
from robocell.schedule.result import METHOD_LABELS, Progress, Result, best_of, describe_gap
from robocell.schedule.timeline import timeline_of

# By method: its result, its latest progress, or why there is neither.
Standings = Mapping[str, Result | Progress | str]


def cards_html(standings: Standings, lpt: Result, bound: float) -> str:
    results = [lpt, *(entry for entry in standings.values() if isinstance(entry, Result))]
    cards = []
    for method in sorted(standings, key=list(METHOD_LABELS).index):
        entry = standings[method]
        if isinstance(entry, Result):
            body = _result_body(entry, lpt, bound)
        elif isinstance(entry, Progress):
            body = _body(format_time(entry.best, lpt.makespan), "best so far", "searching…")
        else:
            body = f'<div class="rc-proof">{escape(entry)}</div>'
        accent = f'style="--accent:{METHOD_COLOURS[method]}"'
        title = escape(METHOD_LABELS[method])
        cards.append(f'<div class="rc-card rc-{method}" {accent}><h3>{title}</h3>{body}</div>')
    proof = _body(format_time(bound, lpt.makespan), "no schedule", "can finish sooner")
    cards.append(f'<div class="rc-card rc-bound"><h3>Lower bound</h3>{proof}</div>')
    sentence = " ".join([what_limits_the_cell(best_of(results)), *losses_to_lpt(results, lpt)])
    return f'<div class="rc-cards">{"".join(cards)}</div><p class="rc-limit">{escape(sentence)}</p>'


def _result_body(result: Result, lpt: Result, bound: float) -> str:
    verdict = "longest part first" if result is lpt else describe_improvement(result, lpt)
    tone = "good" if result.makespan < lpt.makespan else "bad" * (result.makespan > lpt.makespan)
    makespan = format_time(result.makespan, lpt.makespan)
    meters = "".join(
        f'<span class="rc-meter" style="--share:{share:.0%}">{lane} {share * 100:.0f}&nbsp;%</span>'
        for lane, share in timeline_of(result).utilisation.items()
    )
    return (
        _body(makespan, verdict, describe_gap(result.makespan, bound), tone)
        + f'<div class="rc-meters" title="Utilisation">{meters}</div>'
    )


def _body(value: str, verdict: str, proof: str, tone: str = "") -> str:
    return (
        f'<div class="rc-value">{value}</div><div class="rc-verdict {tone}">{verdict}</div>'
        f'<div class="rc-proof">{proof}</div>'
    )
