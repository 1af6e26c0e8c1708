"""Time and peak memory of the part-list reader at 5,000 and 50,000 rows.

Run it as `python -m benchmarks.reading`. Each reading has a process of its own, one at a time,
so that the peak includes what calamine allocates outside Python. It needs Linux or macOS.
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
from pathlib import Path

import xlsxwriter

from robocell.part_lists import read_parts, template_csv, template_xlsx

SIZES = (5_000, 50_000)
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


def write_csv(path: Path, rows: Rows) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)


def write_xlsx(path: Path, rows: Rows) -> None:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


WRITERS: dict[str, Callable[[Path, Rows], None]] = {"csv": write_csv, "xlsx": write_xlsx}


def write(path: Path, size: int) -> None:
    WRITERS[path.suffix[1:]](path, order_list(size))


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def measure(path: Path, size: int) -> tuple[float, float]:
    """The best time in seconds, and the megabytes that one reading adds to the peak."""
    read_parts(template_csv() if path.suffix == ".csv" else template_xlsx())
    before = peak_megabytes()
    times, peaks = [], []
    for _ in range(REPEATS):
        start = time.perf_counter()
        count = len(read_parts(path))
        times.append(time.perf_counter() - start)
        peaks.append(peak_megabytes())
        if count != size:
            raise SystemExit(f"{path.name} gave {count} parts, and not {size}.")
    return min(times), peaks[0] - before


def main() -> None:
    print(f"{'format':<8}{'rows':>8}{'seconds':>10}{'peak MB':>10}")
    context = multiprocessing.get_context("spawn")
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool,
    ):
        for suffix in WRITERS:
            figures = []
            for size in SIZES:
                path = Path(folder) / f"parts-{size}.{suffix}"
                pool.submit(write, path, size).result()
                seconds, megabytes = pool.submit(measure, path, size).result()
                figures.append((seconds, megabytes))
                print(f"{suffix:<8}{size:>8,}{seconds:>10.3f}{megabytes:>10.1f}")
            ratios = [large / max(small, 1e-9) for small, large in zip(*figures, strict=True)]
            print(f"{suffix:<8}{'ratio':>8}{ratios[0]:>10.1f}{ratios[1]:>10.1f}")


if __name__ == "__main__":
    main()
