from contextlib import contextmanager

import pytest
from hypothesis import settings

from robocell.cli import main
from robocell.storage import database

# No deadline: the first example of a test may wait for the compiler.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One process takes all browser tests, so that they share a server."""
    for item in items:
        if item.path.parent.name == "browser":
            item.add_marker(pytest.mark.xdist_group("browser"))


@pytest.fixture(scope="session", autouse=True)
def _own_data_folder(tmp_path_factory):
    """Servers inherit it, so no test can reach the user's saved work."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ROBOCELL_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        patch.delenv("ROBOCELL_NO_SAVE", raising=False)
        yield


@pytest.fixture
def full_disk(monkeypatch):
    """Inside, no file of saved work can grow, and SQLite fails as it does on a full disk."""
    connect = database._connect

    def cramped(file):
        connection = connect(file)
        connection.execute("PRAGMA max_page_count = 1")
        return connection

    @contextmanager
    def inside():
        with monkeypatch.context() as patch:
            patch.setattr(database, "_connect", cramped)
            yield

    return inside


@pytest.fixture
def robocell(capsys):
    """Runs the command line, and returns its exit status, standard output and standard error."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as exit_:
            status = exit_.code
        return status, *capsys.readouterr()

    return run
