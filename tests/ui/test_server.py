"""The server's flags, its address and the names that it answers to, without starting it."""

import asyncio
import os

import pytest
from streamlit import config

from robocell.ui import server
from robocell.ui.hosts import KnownHostsOnly
from robocell.ui.launch import announced, own_url
from robocell.ui.locations import data_folder
from robocell.ui.visitors import visitor_of


@pytest.fixture
def start(robocell, monkeypatch):
    """Turns robocell's flags into Streamlit's options, and stops there."""
    options = {"server.port": 8501, "server.allowedHosts": [], "server.corsAllowedOrigins": []}

    def serve(_app, flags, opens_browser):
        for name, value in (flag.removeprefix("--").split("=") for flag in flags):
            is_list = isinstance(options.get(name), list)
            options[name] = [*options[name], value] if is_list else value

    monkeypatch.setattr(server, "serve", serve)
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr("streamlit.get_option", lambda n: options.get(n, config.get_option(n)))
    return robocell


def is_let_in(host, origin=None):
    reached = []

    async def note(scope, *_):
        reached.append(scope["type"])

    headers = [(b"host", host.encode()), (b"origin", (origin or f"http://{host}").encode())]
    asyncio.run(KnownHostsOnly(note)({"type": "websocket", "headers": headers}, None, note))
    return reached == ["websocket"]


@pytest.mark.parametrize(
    ("flags", "host", "origin", "expected"),
    [
        ((), "localhost:8501", None, True),
        (("--host", "::1"), "[::1]:8501", None, True),
        ((), "plan.test:8501", None, False),
        ((), "127.0.0.1:8501", "https://plan.test", False),
        ((), "127.0.0.1:8501", "null", False),
        (("--allow-host", "Plan.test"), "plan.test", "https://plan.test", True),
        (("--allow-host", "plan.test"), "127.0.0.1:8501", "https://plan.test", True),
        (("--host", "0.0.0.0"), "plan.test:8501", None, True),
        (("--host", "0.0.0.0"), "plan.test:8501", "http://other.test", False),
        (("--host", "0.0.0.0", "--allow-host", "plan.test"), "other.test", None, False),
    ],
)
def test_only_known_names_reach_streamlit(start, capsys, flags, host, origin, expected):
    start(*flags)
    assert is_let_in(host, origin) == expected
    assert ("--allow-host" in capsys.readouterr().err) != expected


@pytest.mark.parametrize(
    ("host", "url"),
    [("::1", "[::1]"), ("[::1]", "[::1]"), ("::", "localhost"), ("127.0.0.1", "127.0.0.1")],
)
def test_the_address_is_one_that_a_browser_takes(start, host, url):
    start("--host", host)
    assert own_url() == f"http://{url}:8501"


def test_flags_choose_the_folder_or_none(start, tmp_path):
    start("--no-save")
    assert data_folder() is None
    start("--data-dir", tmp_path / "new")
    assert data_folder() == tmp_path / "new"
    (tmp_path / "file").write_text("")
    status, _, err = start("--data-dir", tmp_path / "file")
    assert (status, "cannot be the data folder" in err) == (2, True)


def test_a_second_server_says_that_the_folder_is_shared(tmp_path, capsys):
    with announced(server.Store(tmp_path), opens_browser=False):
        assert "Another robocell" not in capsys.readouterr().out
        with announced(server.Store(tmp_path), opens_browser=False):
            assert "Another robocell uses that folder" in capsys.readouterr().out


def test_only_a_cookie_makes_a_visitor():
    assert visitor_of({}) is visitor_of({"robocell_browser": ""}) is None
    assert visitor_of({"robocell_browser": "a"}) != visitor_of({"robocell_browser": "b"})
