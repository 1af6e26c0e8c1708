"""Compiles the solvers into the disk cache, on another core, while the server starts.

The first screen's annealing goes first. The engine for routes and changeovers follows at a low
priority, so that it is usually there by the time that a user needs it.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from robocell.problem.model import Problem
from robocell.solvers.case import SAMPLE
from robocell.solvers.solve import compile_for

_IDLE_PRIORITY_CLASS, _NICEST = 0x40, 19
_is_ready = threading.Event()
_is_ready.set()


@contextmanager
def in_the_background() -> Iterator[None]:
    command, above_package = [sys.executable, "-m", __name__], Path(__file__).parents[2]
    # If it fails, the server compiles for itself and reports the cause.
    with subprocess.Popen(
        command, cwd=above_package, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as process:

        def await_first_line() -> None:
            assert process.stdout
            process.stdout.readline()
            _is_ready.set()

        _is_ready.clear()
        threading.Thread(target=await_first_line, daemon=True).start()
        try:
            yield
        finally:
            process.kill()


def wait() -> None:
    """Until the first screen's annealing is compiled."""
    _is_ready.wait()


def _compile_all() -> None:
    compile_for(SAMPLE, "anneal")
    print(flush=True)
    if sys.platform == "win32":
        import ctypes

        windows = ctypes.windll.kernel32
        windows.SetPriorityClass(ctypes.c_void_p(-1), _IDLE_PRIORITY_CLASS)
    else:
        os.nice(_NICEST)
    compile_for(Problem(SAMPLE.parts, replace(SAMPLE.cell, grippers=2)), "anneal")


if __name__ == "__main__":
    _compile_all()
