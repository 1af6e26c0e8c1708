"""Starts the dashboard."""

import argparse

from robocell.problem.values import checked_count
from robocell.ui.locations import APP_ROOT


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free from 8501")
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="the address to listen on (default: 127.0.0.1, this computer only)",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    flags = [f"--server.address={options.host}", f"--server.headless={options.no_browser}"]
    if options.port is not None:
        flags.append(f"--server.port={checked_count(options.port, 'The port', 1, 65535)}")
    if options.host in ("0.0.0.0", "::"):
        # Otherwise Streamlit asks a public service for this computer's address.
        flags.append("--browser.serverAddress=localhost")
    from robocell.ui.server import serve

    serve(APP_ROOT / "app.py", flags)
    return 0
