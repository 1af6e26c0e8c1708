"""Files that a command writes. They are tried before a long search, and never harm the input."""

import os
import shutil
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from itertools import combinations, count
from pathlib import Path

from robocell.cli.console import tell
from robocell.problem.errors import InputError


def check_writable(paths: Sequence[Path], folder: Path | None = None) -> None:
    """It leaves nothing behind. `folder` is made if it is missing, and any other must exist."""
    with ExitStack() as made:
        if folder and not folder.is_dir():
            _check_parent(folder)
            try:
                folder.mkdir()
            except OSError as error:
                raise InputError(f"{folder} cannot be made a folder: {error.strerror}.") from None
            made.callback(folder.rmdir)
        # A pipe or a device can take several outputs, and would notice being tried.
        files = [path for path in paths if not _is_stream(path)]
        for path in files:
            _check_parent(path)
            try:
                is_new = not path.exists()
                path.open("ab").close()
            except OSError as error:
                raise InputError(_failure(path, error)) from None
            if is_new:
                made.callback(path.resolve().unlink)
        for one, other in combinations(files, 2):
            if one.samefile(other):
                raise InputError(f"Two outputs would go to {other}. Give each a name of its own.")


def protect(source: Path, paths: Iterable[Path]) -> None:
    """One file can have several names: by a link, or by letter case."""
    for path in paths:
        with suppress(OSError):
            if path.samefile(source) and not _is_stream(path):
                raise InputError(f"{path} is the input file. Choose another place for the output.")


def write_files(files: Iterable[tuple[Path, bytes]]) -> None:
    """One that fails does not stop the others."""
    failures = []
    for path, content in files:
        try:
            _write(path, content)
        except OSError as error:
            is_locked = isinstance(error, PermissionError)
            failures.append(_failure(path, error))
            if is_locked and (beside := _write_beside(path, content)):
                failures.append(f"Its content is in {beside}.")
        else:
            tell(f"Wrote {path}")
    if failures:
        raise InputError(" ".join(failures))


def _write(path: Path, content: bytes) -> None:
    """An earlier file stays whole if the disk fills up."""
    path.parent.mkdir(exist_ok=True)
    if not path.is_file():
        path.write_bytes(content)
        return
    target = path.resolve()
    draft = target.with_name(f".robocell-{os.getpid()}.tmp")
    try:
        draft.write_bytes(content)
        shutil.copymode(target, draft)
        draft.replace(target)
    except PermissionError:
        # The file may be writable though its folder is not.
        path.write_bytes(content)
    finally:
        with suppress(OSError):
            draft.unlink()


def _write_beside(path: Path, content: bytes) -> Path | None:
    names = (path.with_stem(f"{path.stem} ({number})") for number in count(2))
    try:
        free = next(name for name in names if not name.exists())
        free.write_bytes(content)
    except OSError:
        return None
    return free


def _is_stream(path: Path) -> bool:
    return os.path.exists(path) and not (path.is_file() or path.is_dir())  # noqa: PTH110


def _check_parent(path: Path) -> None:
    if not os.path.isdir(path.parent):  # noqa: PTH112
        raise InputError(f"{path} cannot be written: there is no folder {path.parent}.")


def _failure(path: Path, error: OSError) -> str:
    advice = " If it is open in another program, such as Excel, close it there."
    is_denied = isinstance(error, PermissionError)
    return f"{path} cannot be written: {error.strerror}.{advice * is_denied}"
