"""Gives each line its machines: by their numbers, or by the names of work centres."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from statistics import fmean

from robocell.part_lists.findings import Findings, UnansweredError, quoted, quoted_list
from robocell.part_lists.meaning.cells.counts_and_machines import (
    centre_key,
    centres_in,
    is_machine_list,
    parse_machines,
)
from robocell.part_lists.meaning.cells.numbers import CellError
from robocell.part_lists.meaning.layout import Layout
from robocell.part_lists.options import spoken
from robocell.part_lists.parts.lines import Line, Routing
from robocell.problem.cell import MAX_MACHINES


def assign_machines(routings: Sequence[Routing], layout: Layout, findings: Findings) -> None:
    """Marks the lines whose work centres are not in the cell."""
    lines = [line for routing in routings for line in routing]
    given = findings.names = tuple(findings.options.names or ()) or None
    groups = findings.options.groups or ()
    texts = dict.fromkeys(line.centres for line in lines if line.centres)
    named = {centre_key(name) for names in (given or (), *groups) for name in names}
    known = named | {centre_key(text) for text in texts}
    centres = {
        text: (text,) if centre_key(text) in named else centres_in(text, known) for text in texts
    }
    is_matched = any(centre_key(centre) in named for each in centres.values() for centre in each)
    by_name = layout.has_centres and (is_matched or not _are_numbers(texts))
    if findings.is_typed or not by_name:
        findings.note_unused("groups", because="the list names none of their work centres")
        _number(lines, centres, given or (), findings)
        return
    working = [[line for line in routing if line.time != 0] for routing in routings]
    findings.centres = _work_by_centre(working, centres)
    names = findings.names = given or _all_centres(findings)
    numbers = _numbers_by_centre(names, groups, findings)
    for line in lines:
        if listed := centres.get(line.centres):
            line.machines = tuple(
                sorted({n for centre in listed for n in numbers[centre_key(centre)]})
            )
            line.is_outside = not line.machines
    _report(working, names, numbers, findings)


def _are_numbers(texts: Collection[str]) -> bool:
    """Work centres 10 and 12 do not make a cell of twelve machines."""
    bare = {int(text) for text in texts if text.isdecimal() and len(text) < 9}
    return all(map(is_machine_list, texts)) and max(bare, default=0) <= 2 * len(texts) + 2


def _number(
    lines: Sequence[Line],
    centres: dict[str, tuple[str, ...]],
    names: Sequence[str],
    findings: Findings,
) -> None:
    by_name = {centre_key(name): number for number, name in enumerate(names, 1)}
    for line in lines:
        listed = centres.get(line.centres, ())
        try:
            if listed and all(centre_key(centre) in by_name for centre in listed):
                line.machines = tuple(sorted({by_name[centre_key(centre)] for centre in listed}))
            elif listed:
                line.machines = parse_machines(line.centres)
        except CellError as fault:
            why = f"is not among the cell's machines: {quoted_list(names)}" if names else str(fault)
            label = (line.work.machines or line.work.time).label
            findings.reject_cell(line.row.number, label, line.centres, why)


def _work_by_centre(
    routings: Sequence[Routing], centres: dict[str, tuple[str, ...]]
) -> dict[str, float]:
    """In the order in which parts pass them, which is the best guess at the cell's layout."""
    spelling: dict[str, str] = {}
    work: defaultdict[str, float] = defaultdict(float)
    places = defaultdict(list)
    for routing in routings:
        for position, line in enumerate(routing):
            for centre in (listed := centres.get(line.centres, ())):
                name = spelling.setdefault(centre_key(centre), centre)
                work[name] += (line.time or 0) * (line.quantity or 0) / len(listed)
                places[_stem(name)].append(position / max(1, len(routing) - 1))
    place = {stem: fmean(each) for stem, each in places.items()}
    order = sorted(work, key=lambda name: (place[_stem(name)], _stem(name), len(name), name))
    return {name: work[name] for name in order}


def _stem(name: str) -> str:
    """Lathe 1 and Lathe 2 stand side by side."""
    return re.sub(r"[\s_-]*\d+$| [A-Z]$", "", name)


def _all_centres(findings: Findings) -> tuple[str, ...]:
    centres = findings.centres
    if len(centres) <= MAX_MACHINES:
        return tuple(centres)
    busiest = [name for name, _ in Counter(centres).most_common()]
    raise UnansweredError(
        "names",
        f"The list has {len(centres):,} work centres, and a cell up to {MAX_MACHINES} machines. "
        "Choose those of this cell.",
        fix=f"Give them as {spoken('names')}. The busiest are {quoted_list(busiest)}.",
    )


def _numbers_by_centre(
    names: Sequence[str], groups: Sequence[Collection[str]], findings: Findings
) -> defaultdict[str, set[int]]:
    """A name that is given twice is a work centre of two machines."""
    numbers = defaultdict(set)
    for number, name in enumerate(names, 1):
        numbers[centre_key(name)].add(number)
    known = {*numbers, *map(centre_key, findings.centres)}
    for group in groups:
        if unknown := [name for name in group if centre_key(name) not in known]:
            cause = f"{quoted(unknown[0])} is in a group, but is no work centre and no machine."
            raise UnansweredError("groups", cause)
        shared = {number for name in group for number in numbers[centre_key(name)]}
        numbers.update({centre_key(name): shared for name in group})
    return numbers


def _report(
    routings: Sequence[Routing],
    names: Sequence[str],
    numbers: dict[str, set[int]],
    findings: Findings,
) -> None:
    busy = {number for centre in findings.centres for number in numbers[centre_key(centre)]}
    if findings.centres and not busy:
        raise UnansweredError(
            "names",
            f"No step runs on {quoted_list(names)}. Set {spoken('names')} to some of the list's "
            f"work centres: {quoted_list(findings.centres)}.",
        )
    if idle := [name for number, name in enumerate(names, 1) if number not in busy]:
        findings.guess(f"No step names {quoted_list(idle)}. Check the spelling.")
    free = (x for routing in routings for x in routing if not x.centres)
    if line := next(free, None):
        findings.guess(
            f"A step with no work centre, as in row {line.row.number}, may run on any machine."
        )
