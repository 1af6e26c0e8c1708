"""Starts the dashboard."""

import argparse
import os
import re
from pathlib import Path

from robocell.problem.errors import InputError
from robocell.problem.values import checked_count
from robocell.ui.locations import APP_ROOT, DATA_DIR, NO_SAVE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free from 8501")
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="the address to listen on (default: 127.0.0.1, this computer only)",
    )
    parser.add_argument(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="a name under which browsers reach it, such as a proxy's; give it once for each",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    saving = parser.add_mutually_exclusive_group()
    saving.add_argument(
        "--data-dir", type=Path, metavar="FOLDER", help="save lots here, not in your data folder"
    )
    saving.add_argument("--no-save", action="store_true", help="keep lots only while it runs")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    address = options.host.strip("[]")
    flags = [f"--server.address={address}"]
    if options.port is not None:
        flags.append(f"--server.port={checked_count(options.port, 'The port', 1, 65535)}")
    names = [_checked_name(name) for name in options.allow_host]
    _choose_folder(options)
    from robocell.ui.hosts import allowed_hosts
    from robocell.ui.server import serve

    if names:
        flags += [f"--server.allowedHosts={name}" for name in allowed_hosts(address, names)]
        flags += [f"--server.corsAllowedOrigins=http://{name}" for name in names]
    serve(APP_ROOT / "app.py", flags, opens_browser=not options.no_browser)
    return 0


def _checked_name(name: str) -> str:
    if not re.fullmatch(r"[\w.-]+", name):
        raise InputError(f'--allow-host is "{name}". Give only the name, as in plan.example.com.')
    return name.lower()


def _choose_folder(options: argparse.Namespace) -> None:
    if options.no_save:
        os.environ[NO_SAVE] = "1"
    elif options.data_dir:
        folder = options.data_dir.expanduser()
        try:
            folder.mkdir(0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{folder} cannot be the data folder: {error.strerror}.") from None
        os.environ.update({DATA_DIR: str(folder), NO_SAVE: ""})
