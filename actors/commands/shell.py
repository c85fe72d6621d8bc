"""What all commands share: how they read options, and how they end."""

import argparse
import gc
import os
import sys
import time
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NoReturn

from actors.failures import describe
from actors.output import terminal
from actors.runs.signals import exit_on_signals
from actors.transports.children import ignore_signals
from actors.transports.ranks import mpi_launch
from core.errors import InputError, excerpt
from core.plugins.contracts import is_plugins_exit

if TYPE_CHECKING:
    from actors.scenario.overrides import Override

FINISHED, FAILURE, BAD_INPUT = 0, 1, 2
YOUNG_OBJECTS = 20_000  # between two collections; at Python's default, they slow the imports


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        print_version()
        parser.exit()


class Parser(argparse.ArgumentParser):
    def __init__(self, command: str, description: str) -> None:
        # Without abbreviations, a new flag can never change what an old script means.
        super().__init__(f"antsat {command}", description=description, allow_abbrev=False)
        self.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")

    def add_settings(self, example: str) -> None:
        self._add_repeatable("--set", "KEY=VALUE", f"change a value, as in {example}")
        self.add_plugins()

    def add_plugins(self) -> None:
        self._add_repeatable(
            "--plugin", "FILE.py", "load your own topologies, algorithms or problems"
        )

    def _add_repeatable(self, flag: str, metavar: str, help: str) -> None:
        help += "; may be repeated"
        self.add_argument(flag, action="append", default=[], metavar=metavar, help=help)


def print_version() -> None:
    """Print our version, and those of the libraries that results depend on."""
    from actors.output.files import versions

    found = versions()
    ours, others = found.pop("antsat"), ", ".join(f"{name} {found[name]}" for name in found)
    terminal.publish(f"antsat {ours} ({others})")


def process_start() -> float:
    """Estimate when this process began, on the monotonic clock: so far it has only computed."""
    return time.monotonic() - time.process_time()


def overrides(settings: Iterable[str]) -> "list[Override]":
    from actors.scenario.document import from_text
    from actors.scenario.overrides import Override

    parsed = []
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"--set takes KEY=VALUE, not {excerpt(setting)}")
        parsed.append(Override(key.strip(), from_text(value, f"--set {key}", key.strip())))
    return parsed


def run_and_exit(command: Callable[[list[str]], int], arguments: list[str]) -> NoReturn:
    """Run a command and exit with its code. An exception becomes one line on stderr."""
    exit_on_signals()
    # Searchers use no linear algebra, and a pool of idle threads does not survive a fork well.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(YOUNG_OBJECTS)
    try:
        code = command(arguments)
    except InputError as error:
        if mpi_launch()[0] == 0:  # every rank finds the same fault, so only one reports it
            terminal.fail(error)
        code = BAD_INPUT
    except (Exception, SystemExit) as error:
        if isinstance(error, SystemExit) and not is_plugins_exit(error):  # --help, say
            raise
        terminal.fail(describe(error))
        code = FAILURE
    ignore_signals()  # or one that comes while Python shuts down would replace the code
    gc.freeze()  # so that shutting down is quick, and does not collect all of numba
    sys.exit(code)
