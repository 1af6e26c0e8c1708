"""The workspaces in the server's memory, and the browser tab that holds each."""

import logging
import threading
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count, takewhile

from robocell.problem.errors import InputError
from robocell.storage.store import OutdatedError, Store
from robocell.ui.state.shelf import Shelf
from robocell.ui.state.workspace import Workspace

MOST_WORKSPACES = 40
_MOST_UNITS = 300_000
_SAVING_SECONDS = 1
_TURNS_BETWEEN_RETRIES = 15
_LAST_RESULT_SECONDS = 3
_UNKNOWN_ADDRESS = (
    "The lot behind this address is from another browser, or is no longer kept. "
    "To share a lot, save it as a scenario."
)


class Tabs:
    """No two tabs share a workspace. One whose tab has gone waits for the reload.

    Without a `store`, a visitor's lots last for as long as one of their workspaces does.
    """

    def __init__(self, store: Store | None) -> None:
        self.store = store
        self.connected: set[str] = set()
        # The least recently used first.
        self._holders: OrderedDict[Workspace, str] = OrderedDict()
        self._lock = threading.Lock()

    def workspace_for(
        self, tab: str, visitor: str | None, address: str | None, held: Workspace | None = None
    ) -> Workspace:
        """`visitor` is None for a browser that cannot be recognised. Nothing is saved for it."""
        with self._lock:
            if held and self._holders.get(held, tab) == tab:
                return self._hold(held, tab)
            theirs = [w for w in reversed(self._holders) if w.shelf.visitor == visitor]
            for workspace in theirs:
                is_free = self._holders[workspace] not in self.connected
                if is_free and address in (None, workspace.shelf.lot.address):
                    return self._hold(workspace, tab)
        store = theirs[0].shelf.store if theirs else self.store if visitor else None
        workspace = _opened(Shelf(store, visitor or ""), address)
        with self._lock:
            return self._hold(workspace, tab)

    @contextmanager
    def saving_results(self) -> Iterator[None]:
        """A search may end while no page is open, or be ended by the server's own end."""
        ended = threading.Event()

        def keep_saving() -> None:
            for turn in takewhile(lambda _: not ended.wait(_SAVING_SECONDS), count()):
                for workspace in self._workspaces():
                    try:
                        if not workspace.shelf.trouble or turn % _TURNS_BETWEEN_RETRIES == 0:
                            workspace.save_results()
                    except Exception:
                        logging.getLogger(__name__).exception("A result could not be saved.")

        saver = threading.Thread(target=keep_saving, name="robocell saver", daemon=True)
        saver.start()
        try:
            yield
        finally:
            ended.set()
            saver.join()
            for workspace in self._workspaces():
                workspace.close(_LAST_RESULT_SECONDS)

    def _workspaces(self) -> list[Workspace]:
        with self._lock:
            return list(self._holders)

    def _hold(self, workspace: Workspace, tab: str) -> Workspace:
        holders = self._holders
        holders[workspace] = tab
        holders.move_to_end(workspace)
        while len(holders) > MOST_WORKSPACES or sum(w.problem.units for w in holders) > _MOST_UNITS:
            spare = min(list(holders)[:-1], key=self._worth)
            del holders[spare]
            spare.close()
        return workspace

    def _worth(self, workspace: Workspace) -> tuple[bool, bool]:
        return bool(workspace.shelf.trouble), self._holders[workspace] in self.connected


def _opened(shelf: Shelf, address: str | None) -> Workspace:
    """On the lot at the address, or else on the visitor's latest, or else on the first sample."""
    workspace = Workspace(shelf)
    workspace.keep_up()
    for wanted in filter(None, (address, shelf.desk.latest)):
        try:
            workspace.reopen(wanted)
            break
        except OutdatedError:
            if wanted == address:
                shelf.news.append(_UNKNOWN_ADDRESS)
        except InputError as error:
            shelf.news.append(f"The lot could not be opened. {error}")
            break
    return workspace
