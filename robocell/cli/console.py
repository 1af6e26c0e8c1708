"""Files, messages and Ctrl-C, as every command handles them."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from robocell.problem.errors import InputError


def tell(message: str) -> None:
    """Standard output is kept for the answer."""
    print(message, file=sys.stderr)


def read_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def check_writable(path: Path | None, source: Path | None = None) -> None:
    """Fails before a long search, and not after it."""
    if path and not path.parent.is_dir():
        raise InputError(f"{path} cannot be written: there is no folder {path.parent}.")
    if path and source and path.resolve() == source.resolve():
        raise InputError(f"{path} is the input file. Choose another name for the output.")


def write_file(path: Path, content: bytes) -> None:
    try:
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None
    tell(f"Wrote {path}")


@contextmanager
def interruption() -> Iterator[threading.Event]:
    """Inside, Ctrl-C sets the event, so that the work so far is kept."""
    pressed = threading.Event()
    previous = signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, previous)
