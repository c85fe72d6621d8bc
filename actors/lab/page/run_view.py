"""One run: its state, the controls that play it, and its charts."""

import asyncio

from nicegui import ui

from actors.lab.folders import Run
from actors.lab.logs.timeline import NAMED, Moment
from actors.lab.page import run_charts
from actors.lab.page.charts import Chart, apart, swatch
from actors.lab.page.controls import Controls
from actors.lab.page.graph_chart import LOOKS, graph
from actors.lab.page.run_head import RunHead
from actors.lab.playback import Playback
from actors.lab.state import Lab
from actors.output.terminal import cost_text
from actors.reports.style import COLOURS


class RunView:
    def __init__(self, lab: Lab) -> None:
        self._lab, self._is_stale = lab, False
        self._is_blank = False  # whether the charts are those of a run that has logged nothing yet
        self.playback: Playback | None = None
        self._shown: Playback | None = None
        self._welcome = ui.label("Press Start, and the colonies appear here.").classes("welcome")
        with ui.element("section").classes("run") as self._section:
            self._section.visible = False
            with apart():
                self._head = RunHead()
            with ui.element() as self._body:
                self._controls = Controls(self._make_stale)
                self._build_charts()
            with ui.element() as self._foot:
                self._note = ui.label().classes("caption")
                self._command = ui.label().classes("code command")

    def _build_charts(self) -> None:
        with ui.element().classes("charts"):
            self._costs = Chart("Cost", "costs")
            self._graph = Chart("Messages", "graph square")
            self._tour = Chart("The best tour", "tour square")
            self._entropy = Chart("Pheromone entropy", "entropy")
            self._distance = Chart("Distance between colonies", "distance")
        with self._costs.figure, apart().classes("legend"):
            self._legend = []
            for colour in COLOURS[:NAMED]:
                with ui.element() as entry:
                    swatch(colour)
                    self._legend.append((entry, ui.label()))
        with self._graph.figure, apart().classes("legend"):
            self._totals = {}
            for fate, (colour, dashes) in LOOKS.items():
                with ui.element():
                    ui.element("span").classes("dashes").style(f"border-top: 2px {dashes} {colour}")
                    self._totals[fate] = ui.label()

    def watch(self, run: Run) -> None:
        self.playback = Playback(run)
        ui.navigate.history.replace(f"?run={run.key}")

    def _make_stale(self) -> None:
        self._is_stale = True

    async def refresh(self, reads: bool) -> bool:
        """Read on if `reads`, play on, and draw. Return whether anything was drawn."""
        if not (playback := self.playback):
            return False
        if playback is not self._shown:
            if self._shown:
                self._shown.timeline.close()
            self._shown, self._is_stale, reads = playback, True, True
        if reads or playback.is_behind:
            is_new = await asyncio.to_thread(playback.read_on, self._lab.is_running(playback.run))
            self._is_stale |= is_new
            self._show_state(playback)
        if not (self._is_stale or playback.playing):
            return False
        self._is_stale = playback.playing  # so that the last frame is drawn too
        self._draw(playback)
        if playback.playing:
            playback.advance()
        return True

    def _show_state(self, playback: Playback) -> None:
        status = playback.status
        self._welcome.visible, self._section.visible = False, True
        self._head.show(playback, self._lab.launcher.batch_of(playback.run.folder))
        self._foot.visible, self._command.text = bool(status.command), status.command
        self._note.text = (
            f"This command {'repeats the run' if status.repeats else 'starts it anew'}:"
        )

    def _draw(self, playback: Playback) -> None:
        if self._is_blank and not playback.timeline.last and playback.status.is_going:
            return
        self._is_blank = not playback.timeline.last and playback.status.is_going
        # Empty charts are drawn while a run starts: the first frame takes the browser longest.
        self._body.visible = bool(playback.timeline.last) or playback.status.is_going
        if not self._body.visible:
            return
        moment = playback.timeline.at(playback.iteration)
        self._controls.show(playback)
        self._costs.show(*run_charts.costs(playback, moment))
        self._graph.show(*graph(playback, moment))
        self._entropy.show(*run_charts.entropy(playback, moment))
        self._distance.show(*run_charts.distance(playback, moment))
        self._tour.figure.visible = bool(playback.map and playback.map.points)
        if self._tour.figure.visible:
            self._tour.show(*run_charts.tour(playback, moment))
        self._show_legends(moment, playback.timeline.colonies)

    def _show_legends(self, moment: Moment, colonies: int) -> None:
        texts = [f"best of all: {cost_text(min(moment.ranks.values(), default=None))}"]
        if colonies <= NAMED:
            texts = [
                f"colony {n}: {cost_text(moment.ranks.get(n))}" + " (lost)" * (n in moment.lost)
                for n in range(colonies)
            ]
        for place, (entry, label) in enumerate(self._legend):
            entry.visible = place < len(texts)
            label.text = texts[place] if entry.visible else ""
        for fate, label in self._totals.items():
            label.text = f"{moment.totals[fate]:,} {fate}"
