"""Each visitor's saved lots, with their earlier versions. See docs/saved-work.md."""

import json
import sqlite3
import time
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Self

from robocell.problem.documents import Document
from robocell.problem.errors import InputError
from robocell.storage.database import Database, MemoryDatabase, Transaction, checksum

MOST_VERSIONS = 50
_MOST_BYTES_A_LOT = 20 * 2**20
_LONGEST_NAME = 120


class OutdatedError(InputError):
    def __init__(self) -> None:
        super().__init__("That lot has been changed or deleted elsewhere.")


class Packed(NamedTuple):
    """One version of a lot: a scenario file, and JSON of what a scenario does not hold."""

    summary: str
    scenario: bytes
    extras: bytes

    @classmethod
    def of(cls, summary: str, scenario: bytes, extras: Document) -> Self:
        return cls(summary, *(zlib.compress(b, 1) for b in (scenario, json.dumps(extras).encode())))

    def unpacked(self) -> tuple[bytes, Document]:
        return zlib.decompress(self.scenario), json.loads(zlib.decompress(self.extras))


class Entry(NamedTuple):
    """`revision` counts the lot's edits, undos and redos. A writer must know the latest."""

    id: str
    name: str
    revision: int
    changed: float
    summary: str
    can_undo: bool
    can_redo: bool


class Desk(NamedTuple):
    """A visitor's lots, newest first, with the last one's address and their remembered values."""

    lots: tuple[Entry, ...] = ()
    latest: str | None = None
    remembered: str = "{}"


class Store:
    """Without a folder, it lives in memory. Any method may raise StoreError."""

    def __init__(self, folder: Path | None = None) -> None:
        self._database = Database(folder) if folder else MemoryDatabase()
        self.folder, self.news = folder, self._database.news
        self._told: dict[str, int] = {}

    def news_for(self, visitor: str) -> list[str]:
        """Each visitor is told once."""
        unheard = self.news[self._told.get(visitor, 0) :]
        if unheard:
            self._told[visitor] = len(self.news)
        return unheard

    def desk(self, visitor: str) -> Desk:
        def work(db: Transaction) -> Desk:
            rows = db.rows("SELECT latest, remembered FROM visitors WHERE id = ?", visitor)
            return Desk(_entries(db, visitor), *(rows[0] if rows else ()))

        return self._database.transact(work)

    def remember(self, visitor: str, latest: str | None, changes: Document) -> None:
        """Values that are not among the `changes` stay, and so does `latest` if it is None."""

        def work(db: Transaction) -> None:
            rows = db.rows("SELECT latest, remembered FROM visitors WHERE id = ?", visitor)
            before, remembered = rows[0] if rows else (None, "{}")
            values = {k: v for k, v in (json.loads(remembered) | changes).items() if v is not None}
            row = (visitor, latest or before, json.dumps(values))
            db.write("REPLACE INTO $visitors VALUES (?, ?, ?)", *row)

        self._database.transact(work)

    def load(self, visitor: str, lot: str) -> tuple[Entry, Packed]:
        return self._database.transact(lambda db: (_entry(db, visitor, lot), _current(db, lot)))

    def create(self, visitor: str, lot: str, name: str, versions: Sequence[Packed]) -> Entry:
        """A name that is taken gets a number."""
        return self._database.transact(lambda db: _create(db, visitor, lot, name, versions))

    def add_version(self, visitor: str, lot: str, revision: int, version: Packed) -> Entry:
        """It takes the place of whatever had been undone."""

        def work(db: Transaction) -> Entry:
            current = _number_at(db, visitor, lot, revision)
            db.write("DELETE FROM $versions WHERE lot = ? AND number > ?", lot, current)
            _put(db, lot, current + 1, version)
            _forget_old_versions(db, lot)
            return _move_to(db, visitor, lot, current + 1)

        return self._database.transact(work)

    def replace_version(self, visitor: str, lot: str, revision: int, version: Packed) -> None:
        """For new results, which are no edit."""
        self._database.transact(
            lambda db: _put(db, lot, _number_at(db, visitor, lot, revision), version)
        )

    def step(self, visitor: str, lot: str, revision: int, back: bool) -> None:
        """Undoes or redoes one edit, if there is one."""

        def work(db: Transaction) -> None:
            nearest, side = ("max", "<") if back else ("min", ">")
            query = f"SELECT {nearest}(number) FROM versions WHERE lot = ? AND number {side} ?"
            [(number,)] = db.rows(query, lot, _number_at(db, visitor, lot, revision))
            if number is not None:
                _move_to(db, visitor, lot, number)

        self._database.transact(work)

    def rename(self, visitor: str, lot: str, name: str) -> None:
        name = " ".join(name.split())
        if not 0 < len(name) <= _LONGEST_NAME:
            raise InputError(f"A lot's name takes 1 to {_LONGEST_NAME} characters.")

        def work(db: Transaction) -> None:
            if name != _entry(db, visitor, lot).name and name != _free_name(db, visitor, name):
                raise InputError(f'Another of your lots is called "{name}".')
            db.write("UPDATE $lots SET name = ? WHERE id = ?", name, lot)

        self._database.transact(work)

    def copy(self, visitor: str, lot: str, new_lot: str) -> Entry:
        def work(db: Transaction) -> Entry:
            name = f"{_entry(db, visitor, lot).name} (copy)"
            return _create(db, visitor, new_lot, name, [_current(db, lot)])

        return self._database.transact(work)

    def delete(self, visitor: str, lot: str) -> None:
        def work(db: Transaction) -> None:
            if db.rows("SELECT 1 FROM lots WHERE id = ? AND visitor = ?", lot, visitor):
                db.write("DELETE FROM $versions WHERE lot = ?", lot)
                db.write("DELETE FROM $lots WHERE id = ?", lot)

        self._database.transact(work)

    def hand_over(self, account: str, visitor: str) -> None:
        """The lots of the browser that this account last launched go to this one."""

        def work(db: Transaction) -> None:
            query = "SELECT visitor FROM launches WHERE account = ? AND visitor != ?"
            for (former,) in db.rows(query, account, visitor):
                for lot in _entries(db, former):
                    row = (visitor, _free_name(db, visitor, lot.name), lot.id)
                    db.write("UPDATE $lots SET visitor = ?, name = ? WHERE id = ?", *row)
                db.write("UPDATE OR IGNORE $visitors SET id = ? WHERE id = ?", visitor, former)
            db.write("REPLACE INTO $launches VALUES (?, ?)", account, visitor)

        self._database.transact(work)


def _entries(db: Transaction, visitor: str) -> tuple[Entry, ...]:
    rows = db.rows(
        "SELECT id, name, revision, changed, summary, "
        "EXISTS (SELECT 1 FROM versions WHERE lot = id AND number < current), "
        "EXISTS (SELECT 1 FROM versions WHERE lot = id AND number > current) "
        "FROM lots JOIN versions ON lot = id AND number = current "
        "WHERE visitor = ? ORDER BY changed DESC, lots.rowid DESC",
        visitor,
    )
    return tuple(map(Entry._make, rows))


def _entry(db: Transaction, visitor: str, lot: str) -> Entry:
    for entry in _entries(db, visitor):
        if entry.id == lot:
            return entry
    raise OutdatedError


def _number_at(db: Transaction, visitor: str, lot: str, revision: int) -> int:
    query = "SELECT current FROM lots WHERE visitor = ? AND id = ? AND revision = ?"
    if not (rows := db.rows(query, visitor, lot, revision)):
        raise OutdatedError
    return int(rows[0][0])


def _current(db: Transaction, lot: str) -> Packed:
    [(expected, *version)] = db.rows(
        "SELECT checksum, summary, scenario, extras FROM versions "
        "WHERE lot = ?1 AND number = (SELECT current FROM lots WHERE id = ?1)",
        lot,
    )
    if checksum(*version[1:]) != expected:
        raise sqlite3.DatabaseError("a lot is damaged")
    return Packed(*version)


def _create(
    db: Transaction, visitor: str, lot: str, name: str, versions: Sequence[Packed]
) -> Entry:
    row = (lot, visitor, _free_name(db, visitor, name))
    db.write("INSERT INTO $lots VALUES (?, ?, ?, 0, 0, 0)", *row)
    for number, version in enumerate(versions, 1):
        _put(db, lot, number, version)
    return _move_to(db, visitor, lot, len(versions))


def _put(db: Transaction, lot: str, number: int, version: Packed) -> None:
    summary, *content = version
    row = (lot, number, summary, checksum(*content), *content)
    db.write("REPLACE INTO $versions VALUES (?, ?, ?, ?, ?, ?)", *row)


def _move_to(db: Transaction, visitor: str, lot: str, number: int) -> Entry:
    statement = "UPDATE $lots SET current = ?, revision = revision + 1, changed = ? WHERE id = ?"
    db.write(statement, number, time.time(), lot)
    return _entry(db, visitor, lot)


def _forget_old_versions(db: Transaction, lot: str) -> None:
    """However large the lot, its last edit can be undone."""
    query = "SELECT number, length(scenario) + length(extras) FROM versions WHERE lot = ?"
    total = 0
    for count, (number, size) in enumerate(sorted(db.rows(query, lot), reverse=True), 1):
        total += size
        if count > MOST_VERSIONS or (count > 2 and total > _MOST_BYTES_A_LOT):
            db.write("DELETE FROM $versions WHERE lot = ? AND number <= ?", lot, number)
            return


def _free_name(db: Transaction, visitor: str, name: str) -> str:
    taken = {entry.name for entry in _entries(db, visitor)}
    name = " ".join(name.split()) or "Lot"
    numbered = (f"{name} ({number})" for number in range(2, len(taken) + 2))
    return next(free for free in (name, *numbered) if free not in taken)
