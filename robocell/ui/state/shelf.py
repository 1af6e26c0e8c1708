"""One tab's dealings with the store: what it has saved, what it still has to, and what to say."""

import json
import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from robocell.problem.documents import Document
from robocell.problem.errors import InputError
from robocell.problem.model import Problem
from robocell.schedule.result import Result
from robocell.solvers.tuning import Tuning
from robocell.storage.database import StoreError
from robocell.storage.store import Desk, Entry, OutdatedError, Store
from robocell.ui.state.samples import sample_address
from robocell.ui.state.version import Version

_ELSEWHERE = "in another tab, or in another robocell that uses the same folder"


def new_id() -> str:
    return secrets.token_hex(8)


@dataclass(eq=False)
class OpenLot:
    """`base` is the version as it was opened or last saved. `revision` is None until it is saved.

    A `sample` is not saved until it is changed.
    """

    name: str
    version: Version
    base: Version
    sample: str | None = None
    id: str = field(default_factory=new_id)
    revision: int | None = None
    is_deleted: bool = False

    @property
    def address(self) -> str:
        return sample_address(self.sample) if self.sample else self.id

    @property
    def is_waiting(self) -> bool:
        return not self.sample and (self.revision is None or self.version is not self.base)


class Shelf:
    """`trouble` says why saving fails, for as long as it does. `news` stay until they are read."""

    lot: OpenLot

    def __init__(self, store: Store | None = None, visitor: str = "") -> None:
        self.store, self.visitor = store or Store(), visitor
        self.desk = Desk()
        # Lots that were left before they could be saved.
        self.waiting: list[OpenLot] = []
        self.trouble: str | None = None
        self.news: list[str] = []
        # Pages' threads can overlap, and results are saved from a thread of their own.
        self.lock = threading.RLock()
        self._address: str | None = None

    @property
    def entry(self) -> Entry | None:
        return next((entry for entry in self.desk.lots if entry.id == self.lot.id), None)

    def turn_to(self, lot: OpenLot) -> None:
        former = getattr(self, "lot", None)
        if former is None:
            self._address = lot.address
        elif former.is_waiting and former.id != lot.id:
            self.waiting.append(former)
        self.lot, self.waiting = lot, [other for other in self.waiting if other is not lot]

    def fetch(self, lot_id: str) -> OpenLot:
        for lot in self.waiting:
            if lot.id == lot_id:
                return lot
        entry, packed = self.store.load(self.visitor, lot_id)
        version = Version.of(packed)
        return OpenLot(entry.name, version, version, id=entry.id, revision=entry.revision)

    def take(self, version: Version) -> None:
        lot = self.lot
        if version == lot.version:
            self.take_results(lambda *_: version.results)
            return
        if lot.sample:
            lot.name, lot.sample = f"{lot.name}, edited", None
        lot.version = version

    def take_results(self, valid_for: Callable[[Problem, Tuning], tuple[Result, ...]]) -> None:
        lot = self.lot
        lot.version = lot.version.with_results(valid_for(lot.version.problem, lot.version.tuning))
        if lot.sample:
            lot.base = lot.version

    def write(self) -> None:
        """What cannot be saved now is tried again next time."""
        try:
            for lot in (*self.waiting, self.lot):
                if lot.is_waiting:
                    self._write(lot)
            self.trouble = None
        except StoreError as error:
            self.trouble = str(error)
        self.waiting = [lot for lot in self.waiting if lot.is_waiting]

    def can_step(self, back: bool) -> bool:
        entry = self.entry
        return bool(entry and not self.trouble and (entry.can_undo if back else entry.can_redo))

    def step(self, back: bool) -> OpenLot:
        assert self.lot.revision is not None
        self.store.step(self.visitor, self.lot.id, self.lot.revision, back)
        return self.fetch(self.lot.id)

    def look_around(self, remembered: Document) -> OpenLot | None:
        """Updates `remembered` and the list of lots. Returns the open lot if it has moved on."""
        newer = None
        try:
            self._exchange(remembered)
            newer = self._newer()
        except InputError as error:
            self.trouble = str(error)
        self.news += self.store.news_for(self.visitor)
        return newer

    def _newer(self) -> OpenLot | None:
        lot, entry = self.lot, self.entry
        if lot.revision is None or lot.is_waiting:
            return None
        if entry is None:
            if not lot.is_deleted:
                self.news.append(
                    f'"{lot.name}" was deleted {_ELSEWHERE}. If you change it, it is saved again.'
                )
            lot.is_deleted = True
            return None
        lot.name = entry.name
        if entry.revision == lot.revision:
            return None
        newer = self.fetch(lot.id)
        self.news.append(f'"{lot.name}" was changed {_ELSEWHERE}. This tab now shows that.')
        return newer

    def _exchange(self, remembered: Document) -> None:
        known, mine = json.loads(self.desk.remembered), json.loads(json.dumps(remembered))
        changes = {key: mine.get(key) for key in known | mine if mine.get(key) != known.get(key)}
        moved_to = self.lot.address if self.lot.address != self._address else None
        try:
            if changes or moved_to:
                self.store.remember(self.visitor, moved_to, changes)
                self._address, changes = self.lot.address, {}
        finally:
            # A full disk can still be read.
            self.desk = self.store.desk(self.visitor)
            stored = json.loads(self.desk.remembered)
            for key in (stored.keys() | mine.keys()) - changes.keys():
                if key not in stored:
                    del remembered[key]
                elif stored[key] != mine.get(key):
                    remembered[key] = stored[key]

    def _write(self, lot: OpenLot) -> None:
        store, is_edited = self.store, lot.version != lot.base
        try:
            if lot.revision is None:
                self._create(lot, lot.name)
            elif is_edited:
                packed = lot.version.packed(lot.name)
                lot.revision = store.add_version(
                    self.visitor, lot.id, lot.revision, packed
                ).revision
            else:
                store.replace_version(
                    self.visitor, lot.id, lot.revision, lot.version.packed(lot.name)
                )
        except OutdatedError:
            if is_edited:
                self._save_apart(lot)
        lot.base = lot.version

    def _create(self, lot: OpenLot, name: str, lot_id: str | None = None) -> None:
        """With the version before the first edit, so that this too can be undone."""
        versions = [lot.version] if lot.version == lot.base else [lot.base, lot.version]
        packed = [version.packed(name) for version in versions]
        entry = self.store.create(self.visitor, lot_id or lot.id, name, packed)
        lot.id, lot.name, lot.revision, lot.is_deleted = entry.id, entry.name, entry.revision, False

    def _save_apart(self, lot: OpenLot) -> None:
        name, exists = lot.name, any(e.id == lot.id for e in self.store.desk(self.visitor).lots)
        self._create(lot, f"{name} (copy)" if exists else name, new_id())
        self.news.append(
            f'"{name}" was {"changed" if exists else "deleted"} {_ELSEWHERE}. So that nothing is '
            f'lost, this tab\'s version is saved as "{lot.name}".'
        )
