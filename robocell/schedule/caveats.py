"""How a lot differs from the list that it was read from. Every schedule of it says so."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from robocell.schedule.result import Result

_LEAD = "From the part list: "


def with_caveats(result: Result, caveats: Sequence[str]) -> Result:
    notes = (*(_LEAD + caveat for caveat in caveats), *result.notes)
    return replace(result, notes=notes) if caveats else result


def caveats_of(results: Iterable[Result]) -> tuple[str, ...]:
    """A scenario file keeps them only with its schedules."""
    notes = (note for result in results for note in result.notes if note.startswith(_LEAD))
    return tuple(dict.fromkeys(note.removeprefix(_LEAD) for note in notes))
