"""What running from the job queue costs, and how long the largest workbook takes.

python -m benchmarks.hand_over
"""

import json
import time
from pathlib import Path
from statistics import median

from robocell import Calendar, Cell, Part, Problem, Step, solve
from robocell.analysis.robustness.queues import Queues
from robocell.analysis.robustness.trial import Variation, simulate
from robocell.exports.tables import schedule_tables
from robocell.exports.workbook import workbook_bytes
from robocell.schedule.timeline import timeline_of

_SETS = ("changeovers", "mixed-routes", "batched-routes", "weeks")


def queue_costs(name: str) -> list[float]:
    """By lot, the percent by which the queue ends after the plan, with the planned times."""
    costs = []
    for line in (Path(__file__).parent / "cases" / f"{name}.jsonl").read_text("utf-8").splitlines():
        problem = Problem.from_dict(json.loads(line)["problem"])
        timeline = timeline_of(solve(problem, time_limit=1, allow_split=False))
        ends = simulate(Queues(timeline), Variation(0), 0).makespan
        costs.append(100 * (ends / timeline.makespan - 1))
    return costs


def workbook_seconds() -> float:
    """For 100,000 units of three steps, with dates and with names that need wrapping."""
    route = [Step([110.5, 95], [1, 2], 900, "OP10"), Step(60, [3], 600, "OP20"), Step(20, [4])]
    name = "Hydraulic manifold block, 42CrMo4, left-hand, to drawing"
    parts = [Part(f"{name} {n}", quantity=5000, route=route, due=1e6 * n) for n in range(1, 21)]
    result = solve(Problem(parts, Cell(6, 2.5, 4), Calendar("2027-03-01T06:00")), "edd")
    started = time.process_time()
    workbook_bytes(schedule_tables("Large lot", result, result))
    return time.process_time() - started


def main() -> None:
    print(f"Workbook of 100,000 units: {workbook_seconds():.1f} s of CPU time\n")
    print("| Lots | Least (%) | Median (%) | Most (%) |\n|---|---|---|---|")
    for name in _SETS:
        costs = queue_costs(name)
        print(f"| {name} | {min(costs):.1f} | {median(costs):.1f} | {max(costs):.1f} |", flush=True)


if __name__ == "__main__":
    main()
