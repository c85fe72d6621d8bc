"""One run as a tab watches it: how far its log has been read, and which iteration is shown."""

import sqlite3
from contextlib import suppress
from time import monotonic, time

import msgspec

from actors.actor import HUB, name_of
from actors.lab.folders import Run, Status
from actors.lab.logs.events import Colony, Tour
from actors.lab.logs.timeline import Timeline
from actors.master.telemetry import CLOSING_SECONDS
from actors.output.run_directory import PICTURE, SCENARIO, SOLUTION
from actors.output.terminal import printable
from actors.transport import INLINE

READING_SECONDS = 0.5  # at a time, so that a long log shows while it is read
FRAMES = 100  # at most, in which a run is played


class Map(msgspec.Struct):
    points: list[tuple[float, float]] = []  # an assignment's picture has none
    placed: bool = False  # whether they only approach the distances


class Playback:
    def __init__(self, run: Run) -> None:
        self.run, self.status = run, Status("starting")
        self.playing = self.is_behind = False
        self.chosen: int | None = None  # the iteration; without one, it is always the latest
        self._fault = ""  # why the log cannot be read
        self._open()

    def _open(self) -> None:
        self._opened = self.run.begun, self._colonies
        self.timeline = Timeline(self.run.folder, self._colonies)
        self.map: Map | None = None
        self.latest_tour: Tour | None = None

    @property
    def _colonies(self) -> int:
        given = self.status.colonies or self.run.scenario.get("colonies")
        return given if type(given) is int and 0 < given <= INLINE.most_colonies else 1

    @property
    def end(self) -> int:
        """The last iteration. The log can go past a result's, since colonies run ahead."""
        result = self.status.result
        return max(result.iterations if result else self.timeline.last, 1)

    @property
    def iteration(self) -> int:
        return min(self.chosen or self.end, self.end)

    @property
    def step(self) -> int:
        return -(-self.end // FRAMES)

    def go_to(self, iteration: int) -> None:
        self.playing, self.chosen = False, None if iteration >= self.end else max(iteration, 1)

    def follow(self) -> None:
        self.go_to(self.end)

    def play(self) -> None:
        """Play on, or from the start if the end is shown."""
        self.playing, self.chosen = True, self.iteration if self.iteration < self.end else 1

    def pause(self) -> None:
        self.playing, self.chosen = False, self.iteration

    def advance(self) -> None:
        self.go_to(self.iteration + self.step)
        self.playing = self.chosen is not None

    def warnings(self) -> list[str]:
        """Return the run's own warnings, and what is amiss with its folder."""
        timeline, ended = self.timeline, self.run.ended
        found = [*self.status.warnings, self._fault]
        found += [printable(f"{_name(e.colony)} was lost: {e.reason}") for e, _ in timeline.lost]
        if self.status.result and not self.run.scenario:
            found.append(f"its {SCENARIO} is missing or damaged")
        if timeline.stopped and (dropped := timeline.stopped.dropped_events):
            found.append(f"the log lacks {dropped:,} events, and so do the charts")
        is_overdue = ended and not self.is_behind and time() > ended + CLOSING_SECONDS
        if is_overdue and not timeline.stopped:
            found.append("the event log is missing or incomplete, and so are the charts")
        return list(filter(None, dict.fromkeys(found)))

    def read_on(self, launched: bool) -> bool:
        """Read what is new in the run's folder, and return whether anything was."""
        before, self.status = self.status, self.run.status(launched)
        deadline, is_new = monotonic() + READING_SECONDS, self.status != before
        if self._opened != (self.run.begun, self._colonies):
            self.timeline.close()
            self._open()
            is_new = True
        self.is_behind, self._fault = False, ""
        try:
            while not self.is_behind and self.timeline.read_on():
                is_new, self.is_behind = True, monotonic() > deadline
        except (OSError, sqlite3.Error) as error:
            self._fault = f"cannot read the event log: {getattr(error, 'strerror', error)}"
        if is_new:
            self._read_map()
        return is_new

    def _read_map(self) -> None:
        """Read a salesman's map. If the log has no tours, solution.txt has the latest."""
        with suppress(OSError, ValueError, IndexError, msgspec.DecodeError):
            if not self.map:
                self.map = msgspec.json.decode((self.run.folder / PICTURE).read_bytes(), type=Map)
            if self.map.points and not self.timeline.has_tours:
                _, cost, cities = (self.run.folder / SOLUTION).read_text().splitlines()
                tour = [int(each) for each in cities.split()[1:]]
                self.latest_tour = Tour(self.end, int(cost.split()[1]), tour)


def _name(colony: Colony) -> str:
    return name_of(HUB if colony == "hub" else colony)
