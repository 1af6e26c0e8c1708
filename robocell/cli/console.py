"""Files, messages and Ctrl-C, as every command handles them."""

import codecs
import io
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from robocell.problem.errors import InputError

_SPELLINGS = str.maketrans(
    {"ε": "epsilon", "δ": "delta", "×": "x", "–": "-", "…": "...", "→": "->"}
)


def tell(message: str) -> None:
    """Standard output is kept for the answer."""
    print(message, file=sys.stderr)


def read_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def spell_out_symbols() -> None:
    """Output that is redirected on Windows is in a code page without ε, or some parts' names."""
    codecs.register_error("robocell", _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="robocell")


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end].translate(_SPELLINGS)
    return text.encode("ascii", "backslashreplace").decode(), error.end


@contextmanager
def interruption() -> Iterator[threading.Event]:
    """Inside, Ctrl-C sets the event, so that the work so far is kept. A second one gives up."""
    pressed = threading.Event()

    def note(*_: object) -> None:
        if pressed.is_set():
            raise KeyboardInterrupt
        pressed.set()

    previous = signal.signal(signal.SIGINT, note)
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, previous)
