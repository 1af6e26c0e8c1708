"""Time and peak memory of the part-list reader, on an order list and on a plant's routings.

Run it as `python -m benchmarks.reading`. Each reading has a process of its own, one at a time,
so that the peak includes what calamine allocates outside Python. It needs Linux or macOS.
The time is that from the file's bytes to all that the upload's review shows.
"""

import csv
import multiprocessing
import random
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from itertools import product
from pathlib import Path
from typing import NamedTuple

import xlsxwriter

from robocell.part_lists import inspect_part_list, template_csv, template_xlsx

REPEATS = 3
Rows = list[tuple[str | float, ...]]


def order_list(size: int) -> Rows:
    chance = random.Random(size)
    header = ("Part No.", "Description", "Qty", "Cycle time (s)", "Unit price")
    rows = (
        (
            f"P-{n:06d}",
            f"bracket {n % 97}",
            chance.randint(1, 2),
            chance.randint(50, 6000) / 10,
            4.5,
        )
        for n in range(size)
    )
    return [header, *rows]


def plant_export(size: int) -> Rows:
    """Orders of four steps on twelve work centres, in 56 columns of which most are of no use."""
    chance = random.Random(size)
    header = (
        *("Job", "Part No.", "Description", "Make Qty", "Op Seq", "Work Center", "Setup (min)"),
        *("Run time per piece (min)", "Actual run time (min)", "Order date", "Due date"),
        *(f"{kind} {letter}" for letter in "ABCDEFGHIJKLMNO" for kind in ("Cost", "Flag", "Zref")),
    )
    rows: Rows = [header]
    for job in range(size // 4):
        part, ordered = chance.randrange(size // 8), date(2027, 1, 1) + timedelta(job % 90)
        order = (700_000 + job, f"P-{part:06d}", f"bracket {part % 97}", chance.randint(1, 12))
        for step, centre in enumerate(chance.sample(range(12), 4), 1):
            minutes = chance.randint(5, 200) / 10
            work = (10 * step, f"WC-{centre}", 5 * chance.randint(0, 12), minutes, minutes + 0.5)
            rest = [
                cell
                for _ in range(15)
                for cell in (
                    chance.randint(1, 99_999) / 100,
                    chance.choice(("Yes", "No", "")),
                    f"R{chance.randrange(5000):04d}",
                )
            ]
            rows.append((*order, *work, str(ordered), str(ordered + timedelta(30)), *rest))
    return rows


class Kind(NamedTuple):
    rows: Callable[[int], Rows]
    sizes: tuple[int, int]
    rows_a_part: int


KINDS = {
    "order list": Kind(order_list, (5_000, 50_000), 1),
    "plant export": Kind(plant_export, (5_000, 20_000), 4),
}


def write_csv(path: Path, rows: Rows) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)


def write_xlsx(path: Path, rows: Rows) -> None:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


WRITERS: dict[str, Callable[[Path, Rows], None]] = {"csv": write_csv, "xlsx": write_xlsx}


def write(path: Path, kind: str, size: int) -> None:
    WRITERS[path.suffix[1:]](path, KINDS[kind].rows(size))


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def measure(path: Path, parts: int) -> tuple[float, float, float]:
    """The best time and processor time, and the megabytes that one reading adds to the peak."""
    inspect_part_list(template_csv() if path.suffix == ".csv" else template_xlsx())
    before = peak_megabytes()
    runs = []
    for _ in range(REPEATS):
        start, processor = time.perf_counter(), time.process_time()
        count = len(inspect_part_list(path).draft)
        runs.append(
            (time.perf_counter() - start, time.process_time() - processor, peak_megabytes())
        )
        if count != parts:
            raise SystemExit(f"{path.name} gave {count} parts, and not {parts}.")
    times, processor_times, peaks = zip(*runs, strict=True)
    return min(times), min(processor_times), peaks[0] - before


def main() -> None:
    print(f"{'list':<14}{'format':<8}{'rows':>8}{'seconds':>10}{'CPU':>10}{'peak MB':>10}")
    context = multiprocessing.get_context("spawn")
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool,
    ):
        for (name, kind), suffix in product(KINDS.items(), WRITERS):
            figures = {}
            for size in kind.sizes:
                path = Path(folder) / f"parts-{size}.{suffix}"
                pool.submit(write, path, name, size).result()
                figures[f"{size:,}"] = pool.submit(measure, path, size // kind.rows_a_part).result()
            ratios = [
                large / max(small, 1e-9) for small, large in zip(*figures.values(), strict=True)
            ]
            for label, row in (*figures.items(), (f"× {kind.sizes[1] // kind.sizes[0]}", ratios)):
                print(f"{name:<14}{suffix:<8}{label:>8}" + "".join(f"{x:>10.2f}" for x in row))


if __name__ == "__main__":
    main()
