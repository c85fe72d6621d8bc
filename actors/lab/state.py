"""What all tabs share, so that closing one loses nothing."""

from collections.abc import Sequence
from pathlib import Path

from actors.lab.draft import Draft
from actors.lab.folders import Run, Runs, Status
from actors.lab.launcher import Launcher
from actors.output import terminal
from actors.scenario.catalog import Catalog


class Lab:
    def __init__(self, runs: Runs, catalog: Catalog, plugins: Sequence[str]) -> None:
        self.runs, self.plugins = runs, plugins
        self.launcher = Launcher(runs.parent, plugins, terminal.warn, self._tick_ended)
        self.draft = Draft(catalog)  # the one that was changed last; a new tab gets a copy
        self.ticked: dict[Run, None] = {}  # in the order of ticking, so that colours stay

    def start(self, draft: Draft) -> Run:
        """Start a draft's runs, and return the first. Each is ticked when it ends, so those on
        other instances are unticked now."""
        assert draft.checked.scenario
        batch = self.launcher.start(Path(draft.source).stem, draft.checked.commands)
        instance = draft.checked.scenario.resolved()["instance"]
        self.tick([run for run in self.ticked if run.scenario.get("instance") != instance], False)
        return self.runs.at(batch.folders[0])

    def is_running(self, run: Run) -> bool:
        """Whether a process of this lab is at work on a run."""
        batch = self.launcher.batch_of(run.folder)
        return batch is not None and batch.folders[-1] == run.folder

    def status(self, run: Run) -> Status:
        return run.status(self.is_running(run))

    def tick(self, runs: Sequence[Run], on: bool = True) -> None:
        for run in runs:
            if on:
                self.ticked[run] = None
            else:
                self.ticked.pop(run, None)

    def _tick_ended(self, folder: Path) -> None:
        """A run takes the place of an earlier one with its seed, which would count twice."""
        if (run := self.runs.at(folder)).begun:
            self.tick([each for each in self.ticked if each.scenario == run.scenario], False)
            self.tick([run])
