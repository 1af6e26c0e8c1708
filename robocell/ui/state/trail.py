"""What each annealer found the time before, for the faint curve."""

from robocell.schedule.result import Result
from robocell.ui.state.run import Run


class Trail:
    def __init__(self) -> None:
        self._run: int | None = None
        self._latest: dict[str, Result] = {}
        self._previous: dict[str, Result] = {}

    def follow(self, run: Run) -> None:
        """A method has a previous result only if this run solves the same problem anew."""
        if run.number != self._run:
            self._run = run.number
            self._latest = {m: r for m, r in self._latest.items() if r.problem == run.problem}
            self._previous = {m: r for m, r in self._latest.items() if r is not run.results.get(m)}
        self._latest |= {m: run.results[m] for m in run.annealers if m in run.results}

    def previous(self, method: str) -> Result | None:
        return self._previous.get(method)
