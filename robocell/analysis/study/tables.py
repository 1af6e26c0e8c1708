"""The study's Table 2 and Table 3, beside the figures of Batur & Erol (2016)."""

from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

from robocell.analysis.study.lots import FACTORS, LEVELS, Ranges
from robocell.analysis.study.runs import SEARCH_LABELS, StudyRun
from robocell.problem.values import counted
from robocell.schedule.result import percent_above

PUBLISHED = "Published"
FACTOR_LEVELS = [(name, level) for name in FACTORS for level in LEVELS]


class Figures(NamedTuple):
    """Improvements over LPT in percent, and the number of runs whose schedule splits a part."""

    mean: float
    least: float
    most: float
    splits: int


class Findings(NamedTuple):
    runs: int
    lpt_better: int
    overall: Figures
    by_level: dict[tuple[str, str], Figures]


_PUBLISHED_LEVELS = [
    Figures(6.09, -1.47, 19.92, 47),
    Figures(3.41, -0.35, 17.89, 39),
    Figures(4.53, -0.18, 18.70, 45),
    Figures(4.97, -1.47, 19.92, 41),
    Figures(2.80, -0.35, 19.92, 48),
    Figures(6.71, -1.47, 19.67, 38),
    Figures(4.60, -1.47, 19.67, 64),
    Figures(4.90, -0.24, 19.92, 22),
    Figures(4.20, -0.35, 19.54, 42),
    Figures(5.30, -1.47, 19.92, 44),
]
_PUBLISHED = Findings(
    960,
    17,
    Figures(4.75, -1.47, 19.92, 86),
    dict(zip(FACTOR_LEVELS, _PUBLISHED_LEVELS, strict=True)),
)

COMPARABILITY = (
    "Gains are by the paper's equation 1, (LPT − SA) / SA. Its text has both one neighbour at "
    "random and the best of four, so both are run. "
    "The paper gives thresholds but not its ranges, its lots or its form of LPT, and all three "
    "move the size of the gain. Compare which level of a factor gains more, not the percentages. "
    "Counts compare only as shares of the runs. A schedule with a split need not be shorter for "
    "it: the same lots without splits show that."
)


def findings(runs: Sequence[StudyRun]) -> dict[str, Findings]:
    """By source: the published ones, then each method's."""
    sources = {PUBLISHED: _PUBLISHED}
    for method in runs[0].used_split:
        groups = {
            (name, level): [run for run in runs if run.lot.levels[name] == level]
            for name, level in FACTOR_LEVELS
        }
        sources[SEARCH_LABELS[method]] = Findings(
            len(runs),
            sum(run.makespans["lpt"] < run.makespans[method] for run in runs),
            _figures(runs, method),
            {key: _figures(group, method) for key, group in groups.items() if group},
        )
    return sources


def _figures(runs: Sequence[StudyRun], method: str) -> Figures:
    gains = [percent_above(run.makespans["lpt"], run.makespans[method]) for run in runs]
    return Figures(
        fmean(gains), min(gains), max(gains), sum(run.used_split[method] for run in runs)
    )


def _share(count: int, runs: int) -> str:
    return f"{count} ({count / runs * 100:.1f} %)"


def level_rows(ranges: Mapping[str, Ranges]) -> list[dict[str, str]]:
    """Table 1, with the ranges in use."""
    return [
        {
            "Factor": factor.label,
            "Paper's low level": f"up to {factor.threshold}",
            "Low": "{0.low_from} to {0.low_to}".format(ranges[name]),
            "High": "{0.high_from} to {0.high_to}".format(ranges[name]),
        }
        for name, factor in FACTORS.items()
    ]


def headline_rows(sources: dict[str, Findings]) -> list[dict[str, str]]:
    return [
        {
            "Source": source,
            "Runs": str(found.runs),
            "Mean gain": f"{found.overall.mean:.2f} %",
            "LPT better": _share(found.lpt_better, found.runs),
            "With a split": _share(found.overall.splits, found.runs),
        }
        for source, found in sources.items()
    ]


def improvement_rows(sources: dict[str, Findings]) -> list[dict[str, str]]:
    """Table 2: the mean, and the minimum to the maximum."""
    return _level_rows(sources, "{0.mean:.2f} ({0.least:.2f} to {0.most:.2f})")


def split_rows(sources: dict[str, Findings]) -> list[dict[str, str]]:
    """Table 3."""
    totals = {
        source: f"{found.overall.splits} of {found.runs}" for source, found in sources.items()
    }
    return [*_level_rows(sources, "{0.splits}"), {"Factor": "Total", "Level": ""} | totals]


def _level_rows(sources: dict[str, Findings], form: str) -> list[dict[str, str]]:
    return [
        {"Factor": FACTORS[key[0]].label, "Level": key[1]}
        | {
            source: form.format(found.by_level[key]) if key in found.by_level else ""
            for source, found in sources.items()
        }
        for key in FACTOR_LEVELS
    ]


def does_splitting_pay(runs: Sequence[StudyRun]) -> list[str]:
    """A sentence for each method, and one on what the bounds prove. None without the trial."""
    sentences = []
    for method in runs[0].makespans_without_splits:
        gains = [
            percent_above(r.makespans_without_splits[method], r.makespans[method]) for r in runs
        ]
        sentences.append(
            f"{SEARCH_LABELS[method]}: allowing a split gave a shorter schedule in "
            f"{counted(sum(gain > 0 for gain in gains), 'run')}, a longer one in "
            f"{sum(gain < 0 for gain in gains)} and the same in {gains.count(0)}. "
            f"The mean gain is {fmean(gains):.2f} %."
        )
        if method == "paper" and fmean(gains) < 0:
            sentences[-1] += (
                " The loss comes from the search, not from splits: with no part split, changing "
                "the split part is a free move, and the best of four then never climbs a hill."
            )
    if "anneal" in runs[0].makespans_without_splits:
        whole = [min(run.makespans_without_splits.values()) for run in runs]
        room = [percent_above(time, run.lower_bound) for time, run in zip(whole, runs, strict=True)]
        sentences.append(
            f"In {room.count(0)} of {counted(len(runs), 'run')}, a schedule of whole parts meets a "
            "bound that covers splits, so no split can pay. Over all runs, splitting could gain "
            f"at most {fmean(room) + 0.005:.2f} % on average."
        )
    return sentences
