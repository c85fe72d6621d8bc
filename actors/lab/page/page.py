"""The page of one tab: its parts, and the timer that keeps them up to date."""

from collections.abc import Sequence
from pathlib import Path
from time import monotonic

from nicegui import ui

from actors.lab.draft import Draft
from actors.lab.folders import Run, Runs
from actors.lab.launcher import Batch, Launcher
from actors.lab.page.charts import until_drawn
from actors.lab.page.comparison import Comparison
from actors.lab.page.form import Form
from actors.lab.page.run_list import RunList
from actors.lab.page.run_view import RunView
from actors.reports.style import COLOURS

STYLE = Path(__file__).with_name("page.css")
FRAME_SECONDS = 0.1  # while a run is played, and for an answer to the controls
# From one look at a log to the next. More often, drawing takes the search's processor; less often,
# the page falls a second behind.
LOG_SECONDS = 0.5
LIST_SECONDS = 2.0  # from one look at all other runs to the next


class Page:
    def __init__(
        self, runs: Runs, launcher: Launcher, draft: Draft, plugins: Sequence[str]
    ) -> None:
        self._runs, self._launcher = runs, launcher
        self._going: dict[Batch, Path] = {}  # those started here, each with its present run
        self._read_at = self._listed_at = 0.0
        ui.add_css(STYLE)
        ui.colors(primary=COLOURS[0])
        with ui.element("aside").props('aria-label="Start a run"'):
            Form(draft, plugins, self._start)
        with ui.element().classes("results") as results:
            self._view = RunView(launcher)
            with ui.element("section").classes("listed"):
                self._list = RunList(runs, launcher, self._watch)
            self._comparison = Comparison(launcher)
        ui.skip_link("Skip to the runs", target=results)
        ui.timer(FRAME_SECONDS, self._refresh)

    def open(self, run: Run | None) -> None:
        """Show this run, or else the newest."""
        if run := run or next(iter(self._runs.newest_first()), None):
            self._watch(run)

    @property
    def _watched(self) -> Run | None:
        return self._view.playback.run if self._view.playback else None

    def _watch(self, run: Run) -> None:
        self._view.watch(run)
        self._list.is_stale = True

    def _start(self, draft: Draft) -> None:
        """Start the form's runs, and compare them with the ticked ones on the same instance."""
        assert draft.checked.scenario
        batch = self._launcher.start(Path(draft.source).stem, draft.checked.commands)
        instance = draft.checked.scenario.resolved()["instance"]
        others = (
            each
            for each in self._list.ticked
            if each.scenario.get("instance", instance) != instance
        )
        self._list.tick(*others, on=False)
        self._going[batch] = batch.folders[0]
        self._watch(self._runs.at(batch.folders[0]))

    def _follow_batches(self) -> None:
        """As each run that was started here ends, tick it. If it was watched, watch the next."""
        for batch, folder in list(self._going.items()):
            if self._launcher.batch_at(folder):
                continue
            del self._going[batch]
            later = batch.folders[batch.folders.index(folder) + 1 :]
            self._list.tick(run := self._runs.at(folder))
            if later:
                self._going[batch] = later[0]
                playback = self._view.playback
                if playback and playback.run is run and playback.chosen is None:
                    self._watch(self._runs.at(later[0]))

    async def _refresh(self) -> None:
        if not self._read_at:
            await until_drawn()
        self._follow_batches()
        now, before = monotonic(), self._view.playback and self._view.playback.status
        if reads := now >= self._read_at + LOG_SECONDS:
            self._read_at = now
        drew = await self._view.refresh(reads)
        has_changed = before != (self._view.playback and self._view.playback.status)
        is_due = reads and now >= self._listed_at + LIST_SECONDS
        if is_due or has_changed or self._list.is_stale or self._comparison.is_stale:
            self._listed_at = now
            self._list.refresh(self._watched)
            await self._comparison.refresh(list(self._list.ticked))
        if drew:  # or frames would pile up in a slow browser
            await until_drawn()
