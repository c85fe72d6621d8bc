"""The page of one tab: its parts, and the timer that keeps them up to date."""

from pathlib import Path
from time import monotonic

from nicegui import ui

from actors.lab.folders import Run
from actors.lab.launcher import Batch
from actors.lab.page.charts import until_drawn
from actors.lab.page.comparison import Comparison
from actors.lab.page.form import Form
from actors.lab.page.run_list import RunList
from actors.lab.page.run_view import RunView
from actors.lab.state import Lab
from actors.reports.style import COLOURS

STYLE = Path(__file__).with_name("page.css")
FRAME_SECONDS = 0.1  # while a run is played, and for an answer to the controls
# From one look at a log to the next. More often, drawing takes the search's processor; less often,
# the page falls a second behind.
LOG_SECONDS = 0.5
LIST_SECONDS = 2.0  # from one look at all other runs to the next


class Page:
    def __init__(self, lab: Lab, key: str) -> None:
        """It shows the run that has this key, or else the named one, or else the newest."""
        self._lab = lab
        self._followed: Batch | None = None  # the watched run's, if that was going when chosen
        self._read_at = self._listed_at = 0.0
        self._listed: object = None
        ui.add_css(STYLE)
        ui.colors(primary=COLOURS[0])
        with ui.element("aside").props('aria-label="Start a run"'):
            Form(lab, self._watch)
        with ui.element().classes("results") as results:
            self._view = RunView(lab)
            with ui.element("section").classes("listed"):
                self._list = RunList(lab, self._watch)
            self._comparison = Comparison(lab)
        ui.skip_link("Skip to the runs", target=results)
        ui.timer(FRAME_SECONDS, self._refresh)
        runs = lab.runs
        if run := runs.by_key(key) or runs.named or next(iter(runs.newest_first()), None):
            self._watch(run)

    def _watch(self, run: Run) -> None:
        self._view.watch(run)
        is_running = self._lab.is_running(run)
        self._followed = self._lab.launcher.batch_of(run.folder) if is_running else None

    async def _refresh(self) -> None:
        if not self._read_at:
            await until_drawn()
        playback, batch = self._view.playback, self._followed
        if (
            playback
            and batch
            and playback.chosen is None
            and batch.folders[-1] != playback.run.folder
        ):
            self._watch(self._lab.runs.at(batch.folders[-1]))
        if reads := (now := monotonic()) >= self._read_at + LOG_SECONDS:
            self._read_at = now
        drew = await self._view.refresh(reads)
        await self._refresh_others(is_due=reads and now >= self._listed_at + LIST_SECONDS)
        if drew:  # or frames would pile up in a slow browser
            await until_drawn()

    async def _refresh_others(self, is_due: bool) -> None:
        playback = self._view.playback
        listed = playback, playback and playback.status, list(self._lab.ticked), self._list.page
        if is_due or listed != self._listed or self._comparison.is_stale:
            self._listed, self._listed_at = listed, monotonic()
            self._list.refresh(playback.run if playback else None)
            await self._comparison.refresh(list(self._lab.ticked))
