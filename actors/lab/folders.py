"""The runs that the lab lists. All that it knows of them is in their directories."""

import os
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from time import time
from typing import Any, Literal, NamedTuple

import msgspec
import psutil

from actors.lab.launcher import TRANSCRIPT
from actors.output.compiles import COMPILING
from actors.output.repeating import repeating_command, run_command
from actors.output.run_directory import EVENTS, RESULT, SCENARIO, read_result
from actors.output.stored_scenarios import stored_scenario
from actors.output.summary import shortest
from actors.output.terminal import printable
from actors.result import Result
from core.errors import InputError

NOT_RUNS = ("study.json", "admission.json", "decisions.csv")
END_BYTES = 2**15  # that are read from each end of a transcript, and from the start of a log
FORKING_SECONDS = 10.0  # that a run may take from storing its scenario to its first event
CLOCK_SLACK = 2.0  # seconds: the system knows a process's start only so well

State = Literal["starting", "compiling", "searching", "finished", "stopped", "failed", "deleted"]


class Status(NamedTuple):
    state: State
    result: Result | None = None  # without its assignment and its colonies, which can be large
    reason: str = ""  # why it has none
    warnings: tuple[str, ...] = ()
    command: str = ""
    repeats: bool = False  # whether that command gives this very result
    colonies: int = 0  # if the result tells them
    checksum: str = ""  # of the instance, likewise

    @property
    def is_going(self) -> bool:
        return self.state in ("starting", "compiling", "searching")


class Run:
    def __init__(self, folder: Path) -> None:
        self.folder, self.name = folder, printable(folder.resolve().name)
        self.key = sha256(os.fsencode(folder.resolve())).hexdigest()[:16]  # its name in addresses
        self._scenario: tuple[float, dict[str, Any]] = 0.0, {}
        self._ended: tuple[tuple[float, float], Status] | None = None

    @property
    def begun(self) -> float:
        """When the search began, or 0. It changes if the folder is used anew."""
        return _written(self.folder / SCENARIO)

    @property
    def ended(self) -> float:
        return _written(self.folder / RESULT)

    @property
    def scenario(self) -> dict[str, Any]:
        if (begun := self.begun) != self._scenario[0]:
            self._scenario = begun, stored_scenario(self.folder / SCENARIO) if begun else {}
        return self._scenario[1]

    def status(self, launched: bool) -> Status:
        """`launched` says that a process of this lab is at work in the folder."""
        stamp = self.ended, _written(self.folder / TRANSCRIPT)
        if self._ended and self._ended[0] == stamp:
            return self._ended[1]
        if not self.folder.exists():
            return Status("deleted")
        lines = _ends_of(self.folder / TRANSCRIPT)
        warnings, errors = (_said(lines, each) for each in ("warning: ", "error: "))
        stored = printable(run_command([shortest(self.folder / SCENARIO)])) * bool(self.scenario)
        reason = "; ".join(errors) or "it ended without a result"
        status = Status("failed", None, reason, warnings, lines[0] if lines else stored)
        if not stamp[0] and (launched or self._is_searching()):
            before: State = "compiling" if COMPILING in lines else "starting"
            return status._replace(state="searching" if self.begun else before)
        if ended := self.ended:  # perhaps only since it was looked for
            self._ended = (ended, stamp[1]), (status := self._with_result(status))
        return status

    def _with_result(self, status: Status) -> Status:
        try:
            result, checksum, _, plugins = read_result(self.folder)
        except InputError as error:
            return status._replace(reason=printable(error))
        lost = [
            f"colony {e.id} was lost: {e.reason}" for e in result.colonies if e.status == "lost"
        ]
        folder, stopped_by = Path(shortest(self.folder)), result.stopped_by
        command = repeating_command(folder, self.scenario, stopped_by, plugins, whole=not lost)
        states: dict[str, State] = {"failure": "failed", "signal": "stopped"}
        return Status(
            states.get(stopped_by, "finished"),
            msgspec.structs.replace(result, assignment=None, colonies=[]),
            warnings=(*status.warnings, *map(printable, lost)),
            command=printable(command) * bool(self.scenario),
            repeats=not lost and stopped_by != "failure",
            colonies=len(result.colonies),
            checksum=str(checksum),
        )

    def _is_searching(self) -> bool:
        """Whether the master that the log names is alive. A later process may have its id."""
        if not _written(self.folder / EVENTS):
            return time() < self.begun + FORKING_SECONDS
        with suppress(OSError, psutil.Error, ValueError, TypeError, KeyError, AttributeError):
            with (self.folder / EVENTS).open("rb") as log:
                first = [log.readline(END_BYTES) for _ in range(2)]  # the monitor's, the master's
            master = psutil.Process(msgspec.json.decode(first[1] or first[0])["pid"])
            older = master.create_time() < self.begun + CLOCK_SLACK
            return bool(older and master.status() != psutil.STATUS_ZOMBIE)
        return False


class Runs:
    """The runs in the folder `parent`, and perhaps one more from elsewhere."""

    def __init__(self, parent: Path, named: Path | None = None) -> None:
        self.parent = parent
        self._runs: dict[Path, Run] = {}
        self.named = self.at(named) if named else None

    def at(self, folder: Path) -> Run:
        if folder not in self._runs:
            self._runs[folder] = Run(folder)
        return self._runs[folder]

    def newest_first(self) -> list[Run]:
        folders: list[Path] = []
        with suppress(OSError):
            folders = [each for each in self.parent.iterdir() if is_run(each)]
        found = {run.key: run for run in [*map(self.at, folders), *filter(None, [self.named])]}
        return sorted(found.values(), key=_order, reverse=True)

    def by_key(self, key: str) -> Run | None:
        return next((each for each in self.newest_first() if each.key == key), None)


def is_run(folder: Path) -> bool:
    has_own = any(_written(folder / each) for each in (SCENARIO, TRANSCRIPT, EVENTS, RESULT))
    return has_own and not any(_written(folder / each) for each in NOT_RUNS)


def _order(run: Run) -> tuple[float, str]:
    return run.begun or _written(run.folder / TRANSCRIPT), run.name


def _written(path: Path) -> float:
    """Return when a file was last written, or 0 if there is none that has any content."""
    try:
        about = path.stat()
    except OSError:
        return 0.0
    return max(about.st_mtime, 1.0) if about.st_size else 0.0


def _ends_of(path: Path) -> list[str]:
    """Return a file's first and last lines. Those between are only a long run's progress."""
    with suppress(OSError), path.open("rb") as file:
        start = file.read(END_BYTES)
        if (rest := path.stat().st_size - END_BYTES) > END_BYTES:
            file.seek(rest)
            start += b"\n"
        return (start + file.read(END_BYTES)).decode(errors="replace").splitlines()
    return []


def _said(lines: list[str], prefix: str) -> tuple[str, ...]:
    return tuple(each.removeprefix(prefix) for each in lines if each.startswith(prefix))
