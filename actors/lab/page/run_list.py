"""The list of runs, in which one is chosen to be watched and any are ticked to be compared."""

import asyncio
from collections.abc import Callable
from functools import partial

from nicegui import ui

from actors.lab.folders import Run
from actors.lab.page.charts import apart, button, heading
from actors.lab.repeats import settings_of, title_of
from actors.lab.state import Lab
from actors.output.summary import shortest
from actors.output.terminal import printable

ROWS = 8  # of a page


class Row:
    def __init__(
        self, run: Run, on_watch: Callable[[], None], on_tick: Callable[[bool], None]
    ) -> None:
        with ui.element().classes("row-of-run").props("role=listitem") as self.box:
            self.tick = ui.checkbox(on_change=lambda event: on_tick(bool(event.value)))
            self.tick.props("dense").props["aria-label"] = f"Compare {run.name}"
            with ui.element():
                button(run.name, on_watch).props("flat", remove="outline")
                self.title = ui.label().classes("caption")
            self.state, self.cost = ui.label(), ui.label().classes("number")


class RunList:
    def __init__(self, lab: Lab, on_watch: Callable[[Run], None]) -> None:
        self._lab, self._on_watch = lab, on_watch
        self._rows: dict[Run, Row] = {}
        self.page = 0
        with ui.element().classes("line"):
            heading("Runs", 2).classes("grows")
            self._repeats = button("Tick their repeats", self._tick_repeats)
            self._clear = button("Tick none", lab.ticked.clear)
        self._place = ui.label().classes("caption")
        self._list = apart().classes("runs").props("role=list")
        with ui.element().classes("line") as self._pages:
            self._newer = button("Newer", partial(self._turn, -1))
            self._older = button("Older", partial(self._turn, 1))
            self._range = ui.label().classes("caption")

    def refresh(self, watched: Run | None) -> None:
        runs, ticked = self._lab.runs.newest_first(), self._lab.ticked
        self._lab.tick(list(ticked.keys() - set(runs)), on=False)  # they have been deleted
        self.page = max(min(self.page, (len(runs) - 1) // ROWS), 0)
        shown = runs[self.page * ROWS :][:ROWS]
        if shown != list(self._rows):
            self._arrange(shown)
        for run, row in self._rows.items():
            status = self._lab.status(run)
            cost = status.result.cost if status.result else None
            row.title.text, row.state.text = title_of(run.scenario, with_seed=True), status.state
            row.cost.text = "" if cost is None else f"cost {cost:,}"
            row.tick.value = run in ticked
            row.box.classes(**{"add" if run is watched else "remove": "watched"})
        folder = printable(shortest(self._lab.runs.parent))
        advice = "Choose one to watch it, or tick some to compare them." if runs else ""
        self._place.text = f"Runs are kept in the folder {folder}. {advice}"
        self._repeats.enabled = self._clear.enabled = bool(ticked)
        self._pages.visible, first = len(runs) > ROWS, self.page * ROWS
        self._range.text = f"{first + 1:,} to {first + len(shown):,} of {len(runs):,}"
        self._newer.enabled, self._older.enabled = first > 0, first + ROWS < len(runs)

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
        self._lab.tick([run], on)

    def _turn(self, pages: int) -> None:
        self.page += pages

    async def _tick_repeats(self) -> None:
        """Tick the runs that differ from a ticked one only in their seed."""
        wanted = [settings_of(each) for each in self._lab.ticked]
        repeats = (each for each in self._lab.runs.newest_first() if settings_of(each) in wanted)
        self._lab.tick(await asyncio.to_thread(lambda: list(repeats)))
