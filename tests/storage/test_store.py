"""The store of saved work, and what can go wrong with its folder."""

import os
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from pathlib import Path

import pytest

from robocell import InputError
from robocell.storage.database import FILE_NAMES, StoreError
from robocell.storage.store import MOST_VERSIONS, OutdatedError, Packed, Store

ROOT = Path(__file__).parents[2]
MAIN, SPARE = FILE_NAMES


def version(mark, size=0):
    return Packed(str(mark), os.urandom(size) + f"scenario {mark}".encode(), b"extras")


def contents(store, visitor="ann"):
    return {lot.name: store.load(visitor, lot.id)[1] for lot in store.desk(visitor).lots}


@pytest.fixture
def store(tmp_path):
    store = Store(tmp_path)
    for number in range(8):
        store.create("ann", f"id{number}", f"lot {number}", [version(0), version(number, 9000)])
    store.remember("ann", "id3", {"unit": "min"})
    return store


def test_a_visitor_cannot_reach_anothers_lot(store):
    before = contents(store)
    for attempt in (
        lambda: store.load("bob", "id1"),
        lambda: store.rename("bob", "id1", "mine"),
        lambda: store.copy("bob", "id1", "new"),
        lambda: store.add_version("bob", "id1", 1, version("x")),
        lambda: store.replace_version("bob", "id1", 1, version("x")),
        lambda: store.step("bob", "id1", 1, back=True),
    ):
        with pytest.raises(OutdatedError):
            attempt()
    store.delete("bob", "id1")
    assert (contents(store), store.desk("bob")) == (before, ((), None, "{}"))


def test_names_stay_distinct(store):
    assert store.create("ann", "new", "lot 1", [version(1)]).name == "lot 1 (2)"
    with pytest.raises(InputError, match='Another of your lots is called "lot 2"'):
        store.rename("ann", "id1", " lot  2 ")
    with pytest.raises(InputError, match="1 to 120 characters"):
        store.rename("ann", "id1", " ")


def test_old_versions_make_room():
    store = Store()
    entry = store.create("ann", "a", "lot", [version(0)])
    for number in range(1, MOST_VERSIONS + 10):
        entry = store.add_version("ann", "a", entry.revision, version(number))
    while entry.can_undo:
        store.step("ann", "a", entry.revision, back=True)
        entry, oldest = store.load("ann", "a")
    assert oldest == version(10)


def test_a_launched_browser_takes_over_only_its_own_accounts_lots(store):
    store.hand_over("one account", "ann")
    store.hand_over("another account", "bob")
    store.create("new cookie", "x", "lot 0", [version("x")])
    store.hand_over("one account", "new cookie")
    lots, latest, remembered = store.desk("new cookie")
    assert (len({lot.name for lot in lots}), latest, remembered) == (9, "id3", '{"unit": "min"}')
    assert store.desk("bob").lots == store.desk("ann").lots == ()


STALLING_WRITER = """
import os, sys
from pathlib import Path
from robocell.storage import database
from robocell.storage.store import Packed, Store

def stall(transaction):
    print("writing", flush=True)
    sys.stdin.read()

database._count_write = stall
Store(Path(sys.argv[1])).replace_version("ann", "id1", 1, Packed("", os.urandom(5_000_000), b""))
"""


def test_a_kill_in_the_middle_of_a_write_loses_nothing_that_was_saved(store, tmp_path):
    before, size = contents(store), (tmp_path / MAIN).stat().st_size
    command = [sys.executable, "-c", STALLING_WRITER, tmp_path]
    with subprocess.Popen(command, stdin=-1, stdout=-1, cwd=ROOT) as child:
        assert child.stdout.readline().strip() == b"writing"
        child.kill()
    assert (tmp_path / MAIN).stat().st_size > size + 1_000_000
    restarted = Store(tmp_path)
    assert contents(restarted) == before
    (news,) = restarted.news_for("ann")
    assert "stopped while it was saving" in news
    assert restarted.news_for("ann") == []
    assert (contents(again := Store(tmp_path)), again.news) == (before, [])


def test_a_full_disk_is_named_and_changes_nothing(store, full_disk):
    before = contents(store)
    with full_disk(), pytest.raises(StoreError, match="the disk is full"):
        store.add_version("ann", "id1", 1, version("big", 500_000))
    with full_disk():
        assert contents(store) == before
    assert store.add_version("ann", "id1", 1, version("big", 500_000)).revision == 2
    assert store.news == []


def flip_a_bit_of_a_lot(file):
    file.write_bytes(file.read_bytes().replace(b"scenario 5", b"scenario 4"))


DAMAGES = {
    "overwritten": lambda file: file.write_bytes(b"not a database" * 999),
    "cut short": lambda file: file.write_bytes(file.read_bytes()[:30_000]),
    "emptied": lambda file: file.write_bytes(b""),
    "deleted": Path.unlink,
    "one bit": flip_a_bit_of_a_lot,
}


@pytest.mark.parametrize("damage", DAMAGES)
@pytest.mark.parametrize(("name", "restart"), [(MAIN, True), (MAIN, False), (SPARE, True)])
def test_a_damaged_file_is_restored_from_its_twin(store, tmp_path, damage, name, restart):
    before = contents(store), store.desk("ann")
    DAMAGES[damage](tmp_path / name)
    store = Store(tmp_path) if restart else store
    assert (contents(store), store.desk("ann")) == before
    (news,) = store.news
    assert "Nothing is lost" in news
    assert len(list(tmp_path.glob("*set-aside*"))) == (damage != "deleted")
    assert (contents(again := Store(tmp_path)), again.news) == (before[0], [])


def test_two_damaged_files_give_what_either_still_holds(store, tmp_path):
    before = contents(store)
    flip_a_bit_of_a_lot(tmp_path / MAIN)
    spare = tmp_path / SPARE
    spare.write_bytes(spare.read_bytes().replace(b"scenario 2", b"scenario 3"))
    assert contents(store) == before
    assert "Both files" in store.news[0]


def test_a_folder_of_rubbish_is_set_aside_and_saving_goes_on(store, tmp_path):
    for file in list(tmp_path.iterdir()):
        DAMAGES["overwritten"](file)
    store.create("ann", "new", "new", [version(1)])
    assert contents(store) == {"new": version(1)}
    assert all(file.name in store.news[0] for file in tmp_path.glob("*set-aside*"))
    assert "others may be missing" in store.news[0]


def test_a_newer_store_is_left_alone(store, tmp_path):
    for name in FILE_NAMES:
        with closing(sqlite3.connect(tmp_path / name)) as connection:
            connection.execute("PRAGMA user_version = 2")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    with pytest.raises(StoreError, match="format 2, from a newer robocell"):
        store.create("ann", "new", "new", [version(1)])
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_two_stores_on_one_new_folder_never_lose_an_edit(tmp_path):
    def count_up(name):
        store, written = Store(tmp_path), 0
        store.create("ann", name, name, [version(0)])
        for _ in range(15):
            with suppress(OutdatedError):
                entry, packed = store.load("ann", "a")
                store.add_version("ann", "a", entry.revision, version(int(packed.summary) + 1))
                written += 1
        return written, store.news

    with ThreadPoolExecutor(2) as pool:
        (first, news), (second, other_news) = pool.map(count_up, "ab")
    assert contents(Store(tmp_path)) == {"a": version(first + second), "b": version(0)}
    assert news == other_news == []
