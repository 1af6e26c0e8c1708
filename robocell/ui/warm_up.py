"""Compiles the tuned annealing into the disk cache, on another core, while the server starts."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from robocell.solvers.solve import compile_for
from robocell.ui.state.samples import FIRST_SAMPLE, load_sample

_running: list[subprocess.Popen[bytes]] = []


@contextmanager
def in_the_background() -> Iterator[None]:
    command, above_package = [sys.executable, "-m", __name__], Path(__file__).parents[2]
    # If it fails, the server compiles for itself and reports the cause.
    with subprocess.Popen(command, cwd=above_package, stderr=subprocess.DEVNULL) as process:
        _running.append(process)
        try:
            yield
        finally:
            process.kill()


def wait() -> None:
    for process in _running:
        process.wait()


if __name__ == "__main__":
    compile_for(load_sample(FIRST_SAMPLE).problem, "anneal")
