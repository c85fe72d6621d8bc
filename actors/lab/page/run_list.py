"""The list of runs, in which one is chosen to be watched and any are ticked to be compared."""

import asyncio
from collections.abc import Callable
from functools import partial

from nicegui import ui

from actors.lab.folders import Run, Runs
from actors.lab.launcher import Launcher
from actors.lab.page.charts import button, heading
from actors.lab.repeats import settings_of, title_of
from actors.output.summary import shortest
from actors.output.terminal import printable

ROWS = 8  # of a page


class Row:
    def __init__(
        self, run: Run, on_watch: Callable[[], None], on_tick: Callable[[bool], None]
    ) -> None:
        with ui.element().classes("row-of-run").props("role=listitem") as self.box:
            self.tick = ui.checkbox(on_change=lambda event: on_tick(bool(event.value))).props(
                "dense"
            )
            self.tick.props["aria-label"] = f"Compare {run.name}"
            with ui.element():
                button(run.name, on_watch).props("flat", remove="outline")
                self.title = ui.label().classes("caption")
            self.state, self.cost = ui.label(), ui.label().classes("number")


class RunList:
    def __init__(self, runs: Runs, launcher: Launcher, on_watch: Callable[[Run], None]) -> None:
        self._runs, self._launcher, self._on_watch = runs, launcher, on_watch
        self.ticked: dict[Run, None] = {}  # in the order of ticking, so that colours stay
        self.is_stale = True
        self._rows: dict[Run, Row] = {}
        self._page = 0
        with ui.element().classes("line"):
            heading("Runs", 2).classes("grows")
            self._repeats = button("Tick their repeats", self._tick_repeats)
            self._clear = button("Tick none", lambda: self.tick(*self.ticked, on=False))
        self._place = ui.label().classes("caption")
        self._list = ui.element().classes("runs").props("role=list")
        with ui.element().classes("line") as self._pages:
            self._newer = button("Newer", partial(self._turn, -1))
            self._older = button("Older", partial(self._turn, 1))
            self._range = ui.label().classes("caption")

    def tick(self, *runs: Run, on: bool = True) -> None:
        for run in runs:
            if on:
                self.ticked[run] = None
            else:
                self.ticked.pop(run, None)
        self.is_stale = True

    def refresh(self, watched: Run | None) -> None:
        runs = self._runs.newest_first()
        self.tick(*self.ticked.keys() - set(runs), on=False)
        self._page = max(min(self._page, (len(runs) - 1) // ROWS), 0)
        shown = runs[self._page * ROWS :][:ROWS]
        if shown != list(self._rows):
            self._arrange(shown)
        for run, row in self._rows.items():
            status = run.status(self._launcher.batch_at(run.folder) is not None)
            cost = status.result.cost if status.result else None
            seed = f", seed {printable(run.scenario['seed'])}" if "seed" in run.scenario else ""
            row.title.text, row.state.text = title_of(run.scenario) + seed, status.state
            row.cost.text = "" if cost is None else f"cost {cost:,}"
            row.tick.value = run in self.ticked
            row.box.classes(**{"add" if run is watched else "remove": "watched"})
        folder = printable(shortest(self._runs.parent))
        advice = "Choose one to watch it, or tick some to compare them." if runs else ""
        self._place.text = f"Runs are kept in the folder {folder}. {advice}"
        self._repeats.enabled = self._clear.enabled = bool(self.ticked)
        self._pages.visible, first = len(runs) > ROWS, self._page * ROWS
        self._range.text = f"{first + 1:,} to {first + len(shown):,} of {len(runs):,}"
        self.is_stale = False

    def _arrange(self, runs: list[Run]) -> None:
        """A row that stays keeps its elements, and with them the focus."""
        earlier, self._rows = self._rows, {}
        for place, run in enumerate(runs):
            with self._list:
                row = earlier.pop(run, None) or Row(
                    run, partial(self._on_watch, run), partial(self._on_tick, run)
                )
            row.box.move(self._list, place)
            self._rows[run] = row
        for row in earlier.values():
            row.box.delete()

    def _on_tick(self, run: Run, on: bool) -> None:
        self.tick(run, on=on)

    def _turn(self, pages: int) -> None:
        self._page += pages
        self.is_stale = True

    async def _tick_repeats(self) -> None:
        """Tick the runs that differ from a ticked one only in their seed."""
        wanted, runs = [settings_of(each) for each in self.ticked], self._runs.newest_first()
        self.tick(*await asyncio.to_thread(lambda: [r for r in runs if settings_of(r) in wanted]))
