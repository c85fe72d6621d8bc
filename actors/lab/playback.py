"""One run as a tab watches it: how far its log has been read, and which iteration is shown."""

import sqlite3
from contextlib import suppress
from time import monotonic

import msgspec

from actors.lab.folders import Run, Status
from actors.lab.logs.events import Tour
from actors.lab.logs.timeline import Timeline
from actors.output.run_directory import EVENTS, PICTURE, SOLUTION
from core.errors import InputError

READING_SECONDS = 0.5  # at a time, so that a long log shows while it is read
FRAMES = 100  # at most, in which a run is played


class Map(msgspec.Struct):
    points: list[tuple[float, float]]
    placed: bool = False  # whether they only approach the distances


class Playback:
    def __init__(self, run: Run) -> None:
        self.run, self.status = run, Status("starting")
        self.playing = self.is_behind = False
        self.chosen: int | None = None  # the iteration; without one, it is always the latest
        self._open()

    def _open(self) -> None:
        self._begun = self.run.begun
        self.timeline = Timeline(self.run.folder, self.run.colonies)
        self.map: Map | None = None
        self.latest_tour: Tour | None = None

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
        self.chosen = None if iteration >= self.end else max(iteration, 1)

    def play(self) -> None:
        """Play on, or from the start if the end is shown."""
        self.playing, self.chosen = True, self.iteration if self.iteration < self.end else 1

    def pause(self) -> None:
        self.playing, self.chosen = False, self.iteration

    def advance(self) -> None:
        self.go_to(self.iteration + self.step)
        self.playing = self.chosen is not None

    def read_on(self, launched: bool) -> bool:
        """Read what is new in the run's folder, and return whether anything was."""
        if self.run.begun != self._begun:
            self.timeline.close()
            self._open()
        before, self.status = self.status, self.run.status(launched)
        deadline, is_new = monotonic() + READING_SECONDS, self.status != before
        try:
            while more := self.timeline.read_on():
                is_new = True
                if monotonic() > deadline:
                    break
        except (OSError, sqlite3.Error) as error:
            reason = getattr(error, "strerror", error)
            raise InputError(f"{self.run.folder / EVENTS}: cannot read the log: {reason}") from None
        self.is_behind = more
        if is_new:
            self._read_map()
        return is_new

    def _read_map(self) -> None:
        """Read a salesman's map. If the log has no tours, solution.txt has the latest."""
        with suppress(OSError, ValueError, IndexError, msgspec.DecodeError):
            if not self.map:
                self.map = msgspec.json.decode((self.run.folder / PICTURE).read_bytes(), type=Map)
            if not self.timeline.has_tours:
                _, cost, cities = (self.run.folder / SOLUTION).read_text().splitlines()
                tour = [int(each) for each in cities.split()[1:]]
                self.latest_tour = Tour(self.end, int(cost.split()[1]), tour)
