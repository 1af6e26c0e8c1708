"""The SQLite database of saved work: twin files that are written together and mend each other.

Every transaction holds the folder's lock and opens the files afresh, so several servers can
share a folder, and a file can be replaced between two transactions.
"""

import errno
import shutil
import sqlite3
import threading
import time
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from robocell.problem.errors import InputError

T = TypeVar("T")

STORE_FORMAT = 1
FILE_NAMES = ("saved-work.sqlite", "saved-work-spare.sqlite")
_TABLES = {
    "lots": "id TEXT PRIMARY KEY, visitor TEXT, name TEXT, current INT, revision INT, changed REAL",
    "versions": "lot TEXT, number INT, summary TEXT, checksum INT, scenario BLOB, extras BLOB, "
    "PRIMARY KEY (lot, number)",
    "visitors": "id TEXT PRIMARY KEY, latest TEXT, remembered TEXT",
    "launches": "account TEXT PRIMARY KEY, visitor TEXT",
}
_PATIENCE_SECONDS = 10
# These say nothing against a file's content.
_CIRCUMSTANCES = {
    sqlite3.SQLITE_FULL: "the disk is full",
    sqlite3.SQLITE_IOERR: "the disk is full or failing",
    sqlite3.SQLITE_BUSY: "another program keeps it locked",
    sqlite3.SQLITE_CANTOPEN: "its files cannot be opened",
    sqlite3.SQLITE_PERM: "access is denied",
    sqlite3.SQLITE_READONLY: "it is read-only",
    sqlite3.SQLITE_TOOBIG: "the lot is too large for it",
}


class StoreError(InputError):
    """The folder cannot be used at the moment. What it holds is unchanged."""


class Transaction:
    def __init__(self, connection: sqlite3.Connection, twins: Sequence[str]) -> None:
        self._connection, self._twins = connection, twins

    def rows(self, query: str, *values: object) -> list[Any]:
        return self._connection.execute(query, values).fetchall()

    def write(self, statement: str, *values: object) -> None:
        """`$` stands before each table's name, for the twin that is being written."""
        for twin in self._twins:
            self._connection.execute(statement.replace("$", f"{twin}."), values)


def checksum(scenario: object, extras: object) -> int | None:
    """SQLite itself does not notice damage inside a value."""
    if isinstance(scenario, bytes) and isinstance(extras, bytes):
        return zlib.crc32(extras, zlib.crc32(scenario))
    return None


class MemoryDatabase:
    """For work that is not to be saved."""

    folder = None

    def __init__(self) -> None:
        self.news: list[str] = []
        self._lock = threading.Lock()
        self._connection = sqlite3.connect(":memory:", check_same_thread=False)
        _create_tables(self._connection)

    def __del__(self) -> None:
        self._connection.close()

    def transact(self, work: Callable[[Transaction], T]) -> T:
        with self._lock, self._connection:
            return work(Transaction(self._connection, ["main"]))


class Database:
    """`news` gains a sentence for each mishap that was found and put right."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.news: list[str] = []
        self._files = [folder / name for name in FILE_NAMES]
        self._lock = threading.Lock()
        self._is_inspected = False

    def transact(self, work: Callable[[Transaction], T]) -> T:
        """All of `work` is written, or none of it. It runs again after a repair."""
        try:
            with self._lock, lock_on(self.folder / "writing.lock", _PATIENCE_SECONDS):
                if not self._is_inspected:
                    self._inspect()
                with _unless_damaged():
                    return self._attempt(work)
                self._repair()
                return self._attempt(work)
        except (sqlite3.Error, OSError) as error:
            raise StoreError(
                f"The folder of saved work, {self.folder}, cannot be used: {_cause(error)}."
            ) from error

    def _attempt(self, work: Callable[[Transaction], T]) -> T:
        if not all(file.exists() for file in self._files):
            raise sqlite3.DatabaseError("a file is missing")
        with closing(_connect(self._files[0])) as connection, connection:
            connection.execute("ATTACH ? AS spare", [str(self._files[1])])
            stamps = {_stamp(connection, twin) for twin in ("main", "spare")}
            if len(stamps) > 1 or stamps.pop()[0] != STORE_FORMAT:
                raise sqlite3.DatabaseError("its files do not match")
            transaction = Transaction(connection, ["main", "spare"])
            outcome = work(transaction)
            if connection.in_transaction:
                _count_write(transaction)
            return outcome

    def _inspect(self) -> None:
        was_interrupted = any(_journal(file).exists() for file in self._files)
        self._repair()
        self._is_inspected = True
        if was_interrupted:
            self.news.append(
                "robocell was stopped while it was saving. The change that it was saving may be "
                "missing. Everything that was saved before is here."
            )
            # Only a write clears a journal that holds nothing yet.
            self._attempt(_count_write)
            for super_journal in self.folder.glob(f"{FILE_NAMES[0]}-mj*"):
                super_journal.unlink()

    def _repair(self) -> None:
        """Where two sound files differ, the first was put back from a backup, and counts."""
        present = [file for file in self._files if file.exists()]
        stamps = {file: stamp for file in present if (stamp := self._stamp_if_sound(file))}
        if len(stamps) == 2 and len(set(stamps.values())) == 1:
            return
        sound = next(iter(stamps), None)
        aside = [self._set_aside(file).name for file in present if file != sound]
        for file in self._files:
            if file != sound:
                self._rebuild(file, [sound] if sound else present)
                sound = sound or file
        if not present:
            return
        kept = f" What was there is kept as {' and '.join(aside)}." if aside else ""
        outcomes = (
            "Both files of saved work in {} were damaged. The lots that could still be read are "
            "here, and others may be missing.",
            "One of the two files of saved work in {} was damaged or missing, and has been "
            "restored from the other. Nothing is lost.",
            "The two files of saved work in {} differed, and the spare now follows the main one.",
        )
        self.news.append(outcomes[len(stamps)].format(self.folder) + kept)

    def _stamp_if_sound(self, file: Path) -> tuple[int, int] | None:
        with _unless_damaged(), closing(_connect(file)) as connection:
            if connection.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
                return None
            if (version := connection.execute("PRAGMA user_version").fetchone()[0]) > STORE_FORMAT:
                raise StoreError(
                    f"The saved work in {self.folder} has format {version}, from a newer robocell. "
                    "It is left as it is: upgrade robocell, or choose a folder with --data-dir."
                )
            if version == STORE_FORMAT and all(
                _is_intact(table, row) for table in _TABLES for row in _rows(connection, table)
            ):
                return _stamp(connection, "main")
        return None

    def _set_aside(self, file: Path) -> Path:
        """The name follows from the content, so that a repair that fails leaves one copy."""
        when = time.strftime("%Y-%m-%d-%H%M%S", time.localtime(file.stat().st_mtime))
        mark = f"{when}-{zlib.crc32(file.read_bytes()):08x}"
        return shutil.copyfile(file, file.with_name(f"{file.stem}-set-aside-{mark}.sqlite"))

    def _rebuild(self, file: Path, sources: Sequence[Path]) -> None:
        draft = file.with_suffix(".draft")
        draft.unlink(missing_ok=True)
        try:
            with closing(_connect(draft)) as connection, connection:
                connection.execute("PRAGMA journal_mode = MEMORY")
                _create_tables(connection)
                for source in sources:
                    _copy_readable_rows(source, connection)
                _drop_loose_ends(connection)
            _journal(file).unlink(missing_ok=True)
            draft.replace(file)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def lock_on(file: Path, patience: float) -> Iterator[None]:
    """An empty database as a lock: it works on every system, and ends with its process."""
    file.parent.mkdir(0o700, parents=True, exist_ok=True)
    if file.exists() and file.stat().st_size:
        file.write_bytes(b"")
    with closing(sqlite3.connect(file, patience)) as connection:
        connection.execute("PRAGMA journal_mode = MEMORY")
        connection.execute("BEGIN EXCLUSIVE")
        yield


def _connect(file: Path) -> sqlite3.Connection:
    return sqlite3.connect(file, _PATIENCE_SECONDS)


def _journal(file: Path) -> Path:
    return file.with_name(f"{file.name}-journal")


def _create_tables(connection: sqlite3.Connection) -> None:
    connection.executescript(
        f"PRAGMA auto_vacuum = FULL; BEGIN; PRAGMA user_version = {STORE_FORMAT};"
        + "".join(f"CREATE TABLE {table} ({columns});" for table, columns in _TABLES.items())
        + "CREATE TABLE writes (count INT); INSERT INTO writes VALUES (0); COMMIT;"
    )


def _count_write(transaction: Transaction) -> None:
    transaction.write("UPDATE $writes SET count = count + 1")


def _stamp(connection: sqlite3.Connection, twin: str) -> tuple[int, int]:
    """The format and the number of writes, which twins have in common."""
    (version,) = connection.execute(f"PRAGMA {twin}.user_version").fetchone()
    return version, connection.execute(f"SELECT max(count) FROM {twin}.writes").fetchone()[0]


def _rows(connection: sqlite3.Connection, table: str, order: str = "ASC") -> sqlite3.Cursor:
    return connection.execute(f"SELECT * FROM {table} ORDER BY rowid {order}")


def _is_intact(table: str, row: Sequence[object]) -> bool:
    return table != "versions" or (row[3] is not None and row[3] == checksum(*row[4:]))


def _copy_readable_rows(source: Path, target: sqlite3.Connection) -> None:
    with closing(_connect(source)) as connection:
        with _unless_damaged():
            target.execute("UPDATE writes SET count = ?", _stamp(connection, "main")[1:])
        for table in _TABLES:
            # A damaged page ends a pass, so each table is read from both ends.
            for order in ("ASC", "DESC"):
                with _unless_damaged():
                    for row in _rows(connection, table, order):
                        if _is_intact(table, row):
                            marks = ",".join("?" * len(row))
                            target.execute(f"INSERT OR IGNORE INTO {table} VALUES ({marks})", row)


def _drop_loose_ends(connection: sqlite3.Connection) -> None:
    """A lot whose current version is lost goes back to the newest that is left."""
    connection.execute("DELETE FROM lots WHERE id NOT IN (SELECT lot FROM versions)")
    connection.execute("DELETE FROM versions WHERE lot NOT IN (SELECT id FROM lots)")
    connection.execute(
        "UPDATE lots SET current = (SELECT max(number) FROM versions WHERE lot = id), "
        "revision = revision + 1 WHERE (id, current) NOT IN (SELECT lot, number FROM versions)"
    )


@contextmanager
def _unless_damaged() -> Iterator[None]:
    """Leaves the block at the first sign of damage."""
    try:
        # SQLite's message can quote bytes of the file.
        with suppress(UnicodeDecodeError):
            yield
    except sqlite3.Error as error:
        if _code(error) in _CIRCUMSTANCES:
            raise


def _code(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _cause(error: sqlite3.Error | OSError) -> str:
    if isinstance(error, sqlite3.Error):
        return _CIRCUMSTANCES.get(_code(error), str(error))
    causes = {errno.ENOSPC: "the disk is full", errno.EEXIST: "a file has that name"}
    return causes.get(error.errno or 0) or (error.strerror or str(error)).lower()
