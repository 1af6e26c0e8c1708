"""How often `steady_state` proves the best rate, and how long it takes.

python -m benchmarks.cycles [FILE.jsonl ...]
"""

import argparse
import json
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from robocell import Problem, steady_state

_CASES = Path(__file__).parent / "cases" / "cycles.jsonl"


def problems(path: Path, first_part: bool) -> Iterator[tuple[str, Problem, float | None]]:
    for line in path.read_text("utf-8").splitlines():
        case = json.loads(line)
        problem = Problem.from_dict(case["problem"])
        if first_part:
            problem = Problem(problem.parts[:1], problem.cell)
        yield case["name"], problem, case.get("cycle_time")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, default=[_CASES])
    parser.add_argument("--first-part", action="store_true", help="leave out each lot's others")
    parser.add_argument("--time-limit", type=float)
    options = parser.parse_args()
    # The longest loop of the set needs both kernels, which no figure should include.
    for _, problem, _ in list(problems(_CASES, False))[-1:]:
        steady_state(problem)
    for path in options.files:
        print("| Lot | Cycle time | Known | Gap (%) | Units a loop | Shortest | CPU (s) |")
        print("|---" * 7 + "|")
        gaps, seconds, wrong = [], [], 0
        for name, problem, known in problems(path, options.first_part):
            started = time.process_time()
            steady = steady_state(problem, options.time_limit)
            seconds.append(time.process_time() - started)
            gaps.append(steady.gap)
            wrong += known is not None and abs(steady.cycle_time - known) > 1e-6
            print(
                f"| {name} | {steady.cycle_time:g} | {known or ''} | {steady.gap:.2f} | "
                f"{steady.loop_units or ''} | {'yes' * steady.loop_is_shortest} | "
                f"{seconds[-1]:.2f} |",
                flush=True,
            )
        print(
            f"\n{path.name}: {gaps.count(0)} of {len(gaps)} proven, {wrong} unlike the known, "
            f"mean gap {mean(gaps):.2f} %, worst {max(gaps):.2f} %, slowest {max(seconds):.2f} s\n"
        )


if __name__ == "__main__":
    main()
