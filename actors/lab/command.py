"""The command line of `python -m actors.lab`."""

import asyncio
import os
import socket
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from actors.commands import shell
from core.errors import InputError

if TYPE_CHECKING:
    from actors.lab.folders import Runs

RUNS = Path("runs")
LAST_PORT = 65535


def parser() -> shell.Parser:
    parser = shell.Parser("lab", "Start runs from a page in your browser, and watch them.")
    add = parser.add_argument
    add(
        "folder",
        nargs="?",
        type=Path,
        metavar="DIR",
        help="a run, or a folder of runs; by default runs/",
    )
    add("--port", type=int, default=0, metavar="N", help="the port; by default, a free one")
    add("--no-browser", action="store_true", help="only print the address")
    parser.add_plugins()
    return parser


def main(arguments: list[str]) -> int:
    options = parser().parse_args(arguments)
    if not find_spec("nicegui"):
        advice = "in antsat's folder, run: pip install -e '.[lab]'"
        raise InputError(f"the lab needs the libraries of the extra lab; {advice}")
    from actors.lab.state import Lab
    from actors.scenario.catalog import load_catalog
    from actors.scenario.plugins import read_plugins

    lab = Lab(_runs(options.folder), load_catalog(read_plugins(options.plugin)), options.plugin)
    with _listener(options.port) as listener:
        from actors.lab.server import serve

        asyncio.run(serve(listener, lab, not options.no_browser))
    return shell.FINISHED


def _runs(folder: Path | None) -> "Runs":
    from actors.lab.folders import NOT_RUNS, Runs, is_run

    if folder is None or folder == RUNS:
        return Runs(RUNS)
    if not os.path.isdir(folder):  # noqa: PTH112 (Path's raises for a name that is too long)
        fault = "this is a file" if os.path.lexists(folder) else "there is no such folder"
        raise InputError(f"{folder}: {fault}; name a run, or a folder of runs")
    if any((folder / each).exists() for each in NOT_RUNS):
        advice = "to see it, use python -m actors.report"
        raise InputError(f"{folder}: this is a study or an admission, and no run; {advice}")
    return Runs(RUNS, folder) if is_run(folder) else Runs(folder)


def _listener(port: int) -> socket.socket:
    if not 0 <= port <= LAST_PORT:
        raise InputError(f"--port must be from 0 to {LAST_PORT}, not {port}")
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError as error:
        reason, advice = os.strerror(error.errno or 0), "leave --port out, and a free one is taken"
        raise InputError(f"cannot serve on port {port}: {reason}; {advice}") from None
