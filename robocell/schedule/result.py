"""What a solve returns."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from robocell.problem.documents import Document, Fields, json_bytes
from robocell.problem.errors import ScheduleError
from robocell.problem.model import Problem, format_of, has_due_dates
from robocell.problem.values import checked_moment, format_time, to_ms, to_seconds
from robocell.schedule.check import check_schedule
from robocell.schedule.entries import check_stated_steps, read_schedule, schedule_entries
from robocell.schedule.records import Schedule
from robocell.schedule.remainder import remainder

RESULT_FORMAT = 2
# A score's lateness is in milliseconds × thousandths of priority.
_LATENESS_PER_SECOND = 1_000_000
METHOD_LABELS = {
    "lpt": "LPT",
    "edd": "Earliest due date",
    "paper": "Paper's annealing",
    "anneal": "Tuned annealing",
    "exact": "Exact search",
}


class Progress(NamedTuple):
    """One moment of a search. Makespans and the temperature are in seconds."""

    seconds: float
    fraction: float
    evaluations: int
    current: float
    best: float
    lower_bound: float
    temperature: float
    acceptance: float


@dataclass(frozen=True, eq=False)
class Result:
    """A schedule and what is proven about it. Building one runs the checker.

    `lateness_bound` holds for every schedule, and `lower_bound` for every schedule whose
    lateness is at most this one's.
    """

    _schedule: Schedule = field(repr=False)
    method: str
    lower_bound: float
    allow_split: bool = True
    seed: int = 0
    seconds: float = 0.0
    evaluations: int = 0
    notes: tuple[str, ...] = ()
    history: tuple[Progress, ...] = field(default=(), repr=False)
    lateness_bound: float = 0

    def __post_init__(self) -> None:
        check_schedule(self._schedule, allow_split=self.allow_split)
        if not 0 < to_ms(self.lower_bound) <= self._schedule.makespan_ms:
            raise ScheduleError(
                f"The lower bound is {self.lower_bound}. It must be above 0 and at most "
                f"the makespan, {self.makespan}."
            )
        if not 0 <= self.lateness_bound <= self.lateness:
            raise ScheduleError(
                f"The lateness bound is {self.lateness_bound}. It must be from 0 to "
                f"the lateness, {self.lateness}."
            )

    @property
    def problem(self) -> Problem:
        return self._schedule.problem

    @property
    def makespan(self) -> float:
        return to_seconds(self._schedule.makespan_ms)

    @property
    def lateness(self) -> float:
        """The sum of priority × seconds late, over the order lines that have a due time."""
        return lateness_in_seconds(self._schedule.lateness)

    @property
    def changeovers(self) -> int:
        return self._schedule.score.changeovers

    @property
    def optimal(self) -> bool:
        return self.makespan == self.lower_bound and self.lateness == self.lateness_bound

    @property
    def gap(self) -> float:
        """How far above the optimum the makespan can be, in percent."""
        return percent_above(self.makespan, self.lower_bound)

    def improvement_over(self, baseline: "Result") -> float:
        """The paper's equation 1, in percent. It is negative when the baseline is better."""
        return percent_above(baseline.makespan, self.makespan)

    def remaining(self, at: float) -> Problem:
        """What is left once the actions that start before `at` are done. Its times count from then.

        It knows what is in each machine, gripper and parking place, and each machine's setup.
        """
        return remainder(self._schedule, to_ms(checked_moment(at, "The time to re-plan from")))

    def __str__(self) -> str:
        head = f"{METHOD_LABELS.get(self.method, self.method)}: {format_time(self.makespan)}"
        proof = describe_gap(self.makespan, self.lower_bound)
        if not self.lateness:
            return f"{head}, {'every order on time, ' * has_due_dates(self.problem)}{proof}"
        if not self.lateness_bound:
            proof = "not proven to be unavoidable"
        elif self.lateness > self.lateness_bound:
            proof = f"no schedule has less than {format_time(self.lateness_bound)}"
        return f"{head}, weighted lateness {format_time(self.lateness)}, {proof}"

    def __repr__(self) -> str:
        return f"<Result {self}>"

    def to_dict(self) -> Document:
        lists = schedule_entries(self._schedule)
        return self._figures() | {key: list(entries) for key, entries in lists.items()}

    def _figures(self) -> Document:
        lateness = {"lateness": self.lateness, "lateness_bound": self.lateness_bound}
        return {
            "format": format_of(self.problem),
            "method": self.method,
            "seed": self.seed,
            "seconds": round(self.seconds, 4),
            "evaluations": self.evaluations,
            "makespan": self.makespan,
            "lower_bound": self.lower_bound,
            **(lateness if has_due_dates(self.problem) else {}),
            "optimal": self.optimal,
            "allow_split": self.allow_split,
            "notes": list(self.notes),
            "problem": self.problem.to_dict(),
        }

    @classmethod
    def from_dict(cls, document: object) -> Self:
        """Reads `to_dict()` back.

        Raises InputError if it is malformed, and ScheduleError if the schedule breaks a
        rule or the stated figures do not match it. The bound is not proven again.
        """
        fields = Fields(document, "The result")
        fields.check_format(RESULT_FORMAT)
        result = cls(
            read_schedule(fields, Problem.from_dict(fields.get("problem", dict))),
            method=fields.get("method", str),
            lower_bound=fields.number("lower_bound"),
            allow_split=fields.get("allow_split", bool, True),
            seed=fields.get("seed", int, 0),
            seconds=fields.number("seconds", 0.0),
            evaluations=fields.get("evaluations", int, 0),
            notes=tuple(str(note) for note in fields.get("notes", list, [])),
            lateness_bound=fields.number("lateness_bound", 0),
        )
        check_stated_steps(fields, result._schedule)
        if fields.number("lateness", result.lateness) != result.lateness:
            raise ScheduleError(
                f"The stated lateness is {fields.number('lateness')}, "
                f"but the schedule's is {result.lateness}."
            )
        if to_ms(fields.number("makespan")) != to_ms(result.makespan):
            raise ScheduleError(
                f"The stated makespan is {fields.number('makespan')}, "
                f"but the robot is back at the input at {result.makespan}."
            )
        if fields.get("optimal", bool, False) and not result.optimal:
            raise ScheduleError("The result is called optimal, but it does not meet its bounds.")
        return result


def schedule_of(result: Result) -> Schedule:
    """Internal: the arrays behind a result, which are not part of the public interface."""
    return result._schedule


def result_bytes(result: Result) -> bytes:
    """Internal: the JSON of `to_dict()`, without holding all of its entries at once."""
    return json_bytes(result._figures(), schedule_entries(result._schedule))


def best_of(results: Iterable[Result]) -> Result:
    """The schedule with the best score. Among equals, the best proven one."""
    return min(results, key=lambda result: (result._schedule.score, -result.lower_bound))


def lateness_in_seconds(lateness: int) -> float:
    whole, rest = divmod(lateness, _LATENESS_PER_SECOND)
    return lateness / _LATENESS_PER_SECOND if rest else whole


def percent_above(value: float, reference: float) -> float:
    return (value - reference) / reference * 100


def describe_gap(makespan: float, lower_bound: float) -> str:
    if makespan == lower_bound:
        return "proven optimal"
    # Rounded up, so that "at most" stays true.
    hundredths = -((to_ms(lower_bound) - to_ms(makespan)) * 10_000 // to_ms(lower_bound))
    return f"at most {hundredths / 100:g} % from optimal"
