"""How fast things are: as ratios within one run where there is something to compare with."""

import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median

from benchmarks.lots import batch_lot, distinct_lot, reference_cases, routed_batch_lot
from benchmarks.plain_decoder import plain_makespan
from robocell import Problem, solve
from robocell.analysis.study.runs import Design, start_study
from robocell.analysis.study.tables import does_splitting_pay, findings, headline_rows
from robocell.ui.locations import APP_ROOT

Row = dict[str, str]


def _rate(problem: Problem) -> float:
    """Evaluations a second, from the middle of a search to its end."""
    rates = []
    for _ in range(3):
        history = solve(problem, "paper").history
        first, last = history[len(history) // 2], history[-2]
        rates.append((last.evaluations - first.evaluations) / (last.seconds - first.seconds))
    return max(rates)


def _plain_rate(problem: Problem) -> float:
    times = [int(part.time) for part in problem.parts]
    order = random.Random(0).sample(range(len(times)), len(times))
    machines = [1 + slot % 2 for slot in range(len(times))]
    cell = int(problem.cell.epsilon or 0), int(problem.cell.delta or 0)
    rates = []
    for _ in range(3):
        started = time.perf_counter()
        for _ in range(5000):
            plain_makespan(times, *cell, order, machines, 0, 0)
        rates.append(5000 / (time.perf_counter() - started))
    return max(rates)


def _time_to_match_paper(problem: Problem) -> float:
    """As a share of the paper's run."""
    paper = solve(problem, "paper")
    matched: list[float] = []
    solve(
        problem,
        stop=lambda: bool(matched),
        on_progress=lambda now: matched.append(now.seconds) if now.best <= paper.makespan else None,
    )
    return (matched[0] if matched else float("inf")) / paper.seconds


def ratios() -> Iterator[Row]:
    problem = distinct_lot(55, 0)
    paper, plain = _rate(problem), _plain_rate(problem)
    yield {
        "Measure": "`paper` against the plain Python decoder, 55 parts",
        "Ratio": f"{paper / plain:.0f}",
        "Detail": f"{paper:,.0f} and {plain:,.0f} schedules a second",
    }
    cases = reference_cases("factorial")
    for label, is_large in (("up to 30 parts", False), ("over 30 parts", True)):
        lots = [case.problem for case in cases if (case.problem.units > 30) == is_large]
        shares = [_time_to_match_paper(lot) for lot in lots]
        yield {
            "Measure": f"`anneal`'s time to match `paper`, over `paper`'s time, {label}",
            "Ratio": f"{median(shares):.3f}",
            "Detail": f"median; {sum(s <= 0.1 for s in shares)} of {len(lots)} lots within a tenth",
        }


def _grown(units: int, types: int) -> Row:
    problem = batch_lot(units, types)
    row = {"Units": f"{units:,}", "Types": f"{types:,}"}
    results = {}
    for method in ("lpt", "paper", "anneal"):
        solve(batch_lot(10, 2), method, time_limit=0.01)
        started = time.perf_counter()
        results[method] = solve(problem, method, time_limit=2)
        row[f"`{method}`"] = f"{time.perf_counter() - started:.2f} s"
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return row | {
        "`anneal`'s gain": f"{results['anneal'].improvement_over(results['lpt']):.1f} %",
        "Proven gap": f"{results['anneal'].gap:.2f} %",
        "Peak memory": f"{megabytes:.0f} MB",
    }


def growth() -> Iterator[Row]:
    """Each size runs in a process of its own, so that its peak memory is its own."""
    for size in ((100, 10), (1000, 10), (10_000, 10), (100_000, 10), (100_000, 50_000)):
        with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
            yield pool.submit(_grown, *size).result()


def _grown_routes(units: int, lines: int) -> Row:
    solve(routed_batch_lot(10, 2), time_limit=0.01)
    problem, started = routed_batch_lot(units, lines), time.perf_counter()
    baseline, middle = solve(problem, "lpt"), time.perf_counter()
    result, solved = solve(problem, time_limit=2), time.perf_counter()
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return {
        "Units": f"{units:,}",
        "Lines": f"{lines:,}",
        "`lpt`": f"{middle - started:.2f} s",
        "`anneal`": f"{solved - middle:.2f} s",
        "`anneal`'s gain": f"{result.improvement_over(baseline):.1f} %",
        "Peak memory": f"{megabytes:.0f} MB",
    }


def growth_with_routes() -> Iterator[Row]:
    for size in ((10_000, 10), (30_000, 10), (100_000, 10), (100_000, 5000)):
        with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
            yield pool.submit(_grown_routes, *size).result()


def start_up() -> Iterator[Row]:
    sample = APP_ROOT / "sample_data" / "invented_prototypes.csv"
    command = [sys.executable, "-m", "robocell", "solve", str(sample), "--epsilon=6", "--delta=4"]
    for method in ("lpt", "paper", "anneal"):
        row = {"`robocell solve`, 12 parts": f"`{method}`"}
        with tempfile.TemporaryDirectory() as cache:
            for label in ("First ever", "Warm"):
                started = time.perf_counter()
                environment = os.environ | {"NUMBA_CACHE_DIR": cache}
                subprocess.run(
                    [*command, "--method", method], env=environment, check=True, capture_output=True
                )
                row[label] = f"{time.perf_counter() - started:.1f} s"
        yield row


def study() -> Iterator[Row]:
    started, batch = time.perf_counter(), start_study(Design())
    batch.wait()
    seconds = time.perf_counter() - started
    yield from headline_rows(findings(batch.results))
    print(f"\nIt took {seconds:.0f} s.", *does_splitting_pay(batch.results), sep="\n")
