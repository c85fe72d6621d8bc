"""The run directory. docs/reference/formats.md describes its files."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import msgspec
import numpy as np

from actors.failures import Warn
from actors.messages import Take
from actors.output import files, replay_file, series_file
from actors.output.replay_file import Ending
from actors.output.series_file import Series
from actors.output.terminal import STATUS_LINES
from actors.output.warm_start import Saved, WarmStart, read_saved
from actors.result import Result
from actors.scenario.model import Scenario
from core import limits
from core.arrays import Floats
from core.errors import InputError
from core.maxsat.clause_list import ClauseList
from core.problem import Assignment, Problem, assignment_text
from core.problems import kind_named
from core.reading.solutions import solution_lines
from core.reading.text import read_text

FORMAT = 1
SCENARIO, RESULT, SOLUTION, EVENTS = "scenario.yaml", "result.json", "solution.txt", "events.jsonl"
REPLAY, INSTANCE, INITIAL = "replay.msgpack", "instance.wcnf", "initial.txt"
COLONIES, INITIAL_COLONIES = "colonies.msgpack", "initial.msgpack"
PICTURE, SERIES, VIOLATIONS = "picture.json", "series.json", "violations.msgpack"
ADVICE = "it is another run's, so choose a new folder"


class StoredResult(NamedTuple):
    result: Result
    checksum: str  # of the instance
    versions: dict[str, str]
    plugins: list[str]  # their paths


def solution_text(status: str, cost: int | None, assignment: Assignment | None) -> str:
    found = [] if cost is None else [f"o {cost}", f"v {assignment_text(assignment)}"]
    return "\n".join([STATUS_LINES[status], *found]) + "\n"


def read_result(folder: Path) -> StoredResult:
    path = folder / RESULT
    try:
        stored = json.loads(read_text(path, limits.UNPACKED_BYTES))
        if stored["format"] <= FORMAT:
            about = stored["checksum"], dict(stored["versions"]), list(stored.get("plugins", []))
            return StoredResult(msgspec.convert(stored, Result), *about)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, RecursionError, msgspec.ValidationError) as error:
        raise InputError(f"{path}: not the result of a run: {error}") from None
    raise InputError(f"{path}: format {stored['format']} needs a newer antsat")


def read_warm_start(path: Path, problem: Problem) -> WarmStart:
    """Read a solution file, a run directory, or the copy of one's colonies that a run has kept."""
    if path.is_dir() and not (path / COLONIES).exists():  # of release 0.1, or of a killed master
        if not (path / SOLUTION).exists():
            raise InputError(f"{path}: there is no {SOLUTION}, so this is not a run to go on from")
        checksum = read_result(path).checksum if (path / RESULT).exists() else problem.checksum
        _require_instance(path, checksum, problem)
        path /= SOLUTION
    if not path.is_dir() and path.suffix != ".msgpack":
        return WarmStart([Saved(problem.read_solution(solution_lines(path)))])
    start = read_saved(path / COLONIES if path.is_dir() else path)
    _require_instance(path, start.checksum, problem)
    return start


def _require_instance(path: Path, checksum: str, problem: Problem) -> None:
    if checksum != problem.checksum:
        advice = f"to start from its solution all the same, name its {SOLUTION}"
        raise InputError(f"{path}: that run had another instance; {advice}")


def refuse_if_taken(path: Path) -> None:
    files.refuse_if_taken(path, (RESULT, SCENARIO, SOLUTION, EVENTS, REPLAY, "study.json"), ADVICE)


class RunDirectory:
    """Writes the files of a run. A failed write gives one warning, and does not stop the search."""

    def __init__(self, path: Path, warn: Warn) -> None:
        self.path, self._warn = path.absolute(), warn
        self.failed = False

    @staticmethod
    def at(path: Path, warn: Warn) -> "RunDirectory":
        if not files.claim(path, SCENARIO):
            raise InputError(f"{path}: the folder already holds a {SCENARIO}; {ADVICE}")
        return RunDirectory(path, warn)

    @staticmethod
    def new(stem: str, warn: Warn) -> "RunDirectory":
        return RunDirectory(files.claim_new(Path("runs"), stem, SCENARIO), warn)

    def write_scenario(
        self, scenario: Scenario, problem: Problem, initial: WarmStart | None
    ) -> None:
        """The warm start is copied, since the user's file is the likeliest to be replaced."""
        values = scenario.resolved()
        if initial and initial.solution:
            self._replace(INITIAL, f"v {assignment_text(problem.assignment(initial.solution))}\n")
            values["initial"] = INITIAL
        elif initial:
            self._replace(INITIAL_COLONIES, initial.packed())
            values["initial"] = INITIAL_COLONIES
        if isinstance(scenario.instance, ClauseList):  # it has no file, and the run must repeat
            self._replace(INSTANCE, "".join(scenario.instance.wcnf_lines()))
            values["instance"] = INSTANCE
        self._replace(SCENARIO, files.as_yaml(values))

    def write_solution(
        self, problem: Problem, status: str, cost: int | None, assignment: Assignment | None
    ) -> None:
        self._replace(SOLUTION, solution_text(status, cost, assignment))
        if cost is not None:
            for each in kind_named(problem.kind).solution_files(problem, assignment, cost).items():
                self._replace(*each)

    def write_colonies(self, state: WarmStart, scenario: Scenario, problem: Problem) -> None:
        """The picture is of the first colony that has the best solution, or of a hub's table."""
        self._replace(COLONIES, state.packed())
        found = [(each.best.rank, n) for n, each in enumerate(state.colonies) if each.best]
        if found:
            colony = min(found)[1]
            saved = (state.hub and state.hub.pheromone) or state.colonies[colony].pheromone
            table = np.frombuffer(saved.table, "<f8").reshape(saved.shape) if saved else None
            self.write_picture(scenario, problem, colony, table)

    def write_picture(
        self, scenario: Scenario, problem: Problem, colony: int = 0, table: Floats | None = None
    ) -> None:
        """Without a table, the picture has only what is known before the search: a map, say."""
        algorithm = scenario.colony_algorithms[colony]
        if picture := kind_named(problem.kind).picture(problem, algorithm, table):
            self._replace(PICTURE, msgspec.json.encode(picture | {"colony": colony}))

    def write_series(self, series: Series) -> None:
        if series:
            self._replace(SERIES, series_file.packed(series))

    def write_result(
        self,
        result: Result,
        scenario: Scenario,
        problem: Problem,
        plugins: list[str],
        ending: Ending,
    ) -> None:
        self.write_solution(problem, result.status, result.cost, result.assignment)
        with self._reporting_failure():
            files.append(self.path / REPLAY, replay_file.packed(ending))
        versions = files.versions() | scenario.revisions(problem.kind)
        about = {"format": FORMAT, "versions": versions, "checksum": problem.checksum}
        fields = result.to_dict() | about | {"plugins": plugins}
        self._replace(RESULT, json.dumps(fields, indent=2) + "\n")

    def append_takes(self, address: int, takes: list[Take]) -> None:
        with self._reporting_failure():
            files.append(self.path / REPLAY, replay_file.packed((address, takes)))

    def append_events(self, lines: bytes) -> None:
        """Append to the event log. This may raise `OSError`, which the monitor tells the master."""
        files.append(self.path / EVENTS, lines)

    def write_violations(self, counts: bytes) -> None:
        """The monitor writes this too, so it may raise `OSError` likewise."""
        files.replace(self.path / VIOLATIONS, counts)

    def report_failure(self, reason: object) -> None:
        if not self.failed:
            self.failed = True
            self._warn(f"cannot write to {self.path}: {reason}; the result will hold the solution")

    def _replace(self, name: str, text: str | bytes) -> None:
        with self._reporting_failure():
            files.replace(self.path / name, text)

    @contextmanager
    def _reporting_failure(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.report_failure(error.strerror)
