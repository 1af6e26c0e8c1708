"""Internal: which methods to compare, and the settings that they share."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Self

from robocell.problem.documents import Document
from robocell.problem.errors import InputError
from robocell.schedule.result import METHOD_LABELS
from robocell.solvers.settings import BEST_OF_FOUR, DEFAULT_TIME_LIMITS, Cooling, Settings

PAPER_COOLING = Cooling()
# Three ways for a cooling to go wrong, on lots of the paper's kind.
PRESETS = {
    "Too cold": PAPER_COOLING._replace(start=1.0),
    "Too hot": PAPER_COOLING._replace(start=1000.0, final=100.0),
    "Quenched": PAPER_COOLING._replace(ratio=0.8),
    "Paper's": PAPER_COOLING,
}


@dataclass(frozen=True)
class Tuning:
    """With `automatic`, the tuned annealing picks its own cooling, and this one is for `paper`."""

    methods: Sequence[str] = ("lpt", "paper", "anneal")
    seed: int = 0
    allow_split: bool = True
    automatic: bool = True
    start_temperature: float = PAPER_COOLING.start
    cooling_ratio: float = PAPER_COOLING.ratio
    final_temperature: float = PAPER_COOLING.final
    iterations_per_temperature: int | None = None
    iterations: int | None = None
    time_limit: float | None = DEFAULT_TIME_LIMITS["anneal"]
    # The paper's cooling takes hours on the largest lots, and other users queue behind it.
    paper_time_limit: float | None = 20.0
    exact_time_limit: float | None = DEFAULT_TIME_LIMITS["exact"]
    neighbourhood: str = BEST_OF_FOUR

    def __post_init__(self) -> None:
        if not isinstance(self.methods, list | tuple) or not self.methods:
            raise InputError("No method is chosen. Choose at least one.")
        if not isinstance(self.automatic, bool):
            raise InputError(f"automatic is {self.automatic!r}. It must be true or false.")
        if None in (self.start_temperature, self.cooling_ratio, self.final_temperature):
            raise InputError("Both temperatures and the cooling ratio need a value.")
        if self.neighbourhood is None:
            raise InputError("The neighbourhood needs a value.")
        for method in (*self.methods, *METHOD_LABELS):
            self.settings_for(method)
        super().__setattr__("methods", tuple(m for m in METHOD_LABELS if m in self.methods))

    @property
    def format(self) -> int:
        """The oldest format of scenarios that holds these settings."""
        return 1 if self.neighbourhood == BEST_OF_FOUR else 2

    def to_dict(self) -> Document:
        """What format 1 does not know is left out at its default."""
        document = asdict(self)
        if self.format == 1:
            del document["neighbourhood"]
        return document

    def with_cooling(self, cooling: Cooling) -> Self:
        start, ratio, final = cooling
        return replace(self, start_temperature=start, cooling_ratio=ratio, final_temperature=final)

    def settings_for(self, method: str) -> Settings:
        if method in ("lpt", "edd"):
            return Settings(method, allow_split=self.allow_split)
        if method == "exact":
            return Settings(method, self.seed, self.exact_time_limit, self.allow_split)
        time_limit = self.paper_time_limit if method == "paper" else self.time_limit
        common = (method, self.seed, time_limit, self.allow_split, self.iterations)
        if method == "anneal" and self.automatic:
            return Settings(*common)
        is_default = method != "paper" or self.neighbourhood == BEST_OF_FOUR
        return Settings(
            *common,
            self.start_temperature,
            self.cooling_ratio,
            self.final_temperature,
            self.iterations_per_temperature,
            neighbourhood=None if is_default else self.neighbourhood,
        )

    @classmethod
    def of(cls, settings: Settings) -> Self:
        """The comparison of LPT with a single solve."""
        method, cooling = settings.method, settings.cooling or PAPER_COOLING
        automatic = method != "anneal" or settings.cooling is None
        as_budget = method == "anneal" and automatic
        limit = settings.effective_time_limit
        return cls(
            ("lpt", method),
            settings.seed,
            settings.allow_split,
            automatic,
            *cooling,
            iterations_per_temperature=None if as_budget else settings.iterations_per_temperature,
            iterations=settings.iteration_budget if as_budget else settings.iterations,
            time_limit=limit if method == "anneal" else cls.time_limit,
            paper_time_limit=limit if method == "paper" else cls.paper_time_limit,
            exact_time_limit=limit if method == "exact" else cls.exact_time_limit,
            neighbourhood=settings.neighbourhood or BEST_OF_FOUR,
        )
