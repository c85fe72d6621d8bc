"""One run: its state, the controls that play it, and its charts."""

import asyncio
import re
from collections.abc import Callable
from typing import Any

from nicegui import ui
from nicegui.events import ValueChangeEventArguments

from actors.lab.folders import Run, Status
from actors.lab.launcher import Launcher
from actors.lab.logs.timeline import NAMED, Moment
from actors.lab.page import run_charts
from actors.lab.page.charts import Chart, button, heading, swatch
from actors.lab.page.graph_chart import LOOKS, graph
from actors.lab.playback import Playback
from actors.lab.repeats import title_of
from actors.output.compiles import COMPILING
from actors.output.summary import NO_SOLUTION
from actors.output.terminal import cost_text, printable
from actors.reports.page import PAGE
from actors.reports.style import COLOURS
from core.errors import InputError


class RunView:
    def __init__(self, launcher: Launcher) -> None:
        self._launcher = launcher
        self.playback: Playback | None = None
        self._shown: Playback | None = None
        self._is_stale = self._is_drawing = False
        self._moved: object = None
        self._welcome = ui.label("Press Start, and the colonies appear here.").classes("welcome")
        with ui.element("section").classes("run") as self._section:
            self._section.visible = False
            self._build_head()
            with ui.element() as self._body:
                self._build_controls()
                self._build_charts()
            ui.label("This command repeats the run:").classes("caption")
            self._command = ui.label().classes("code command")

    def _build_head(self) -> None:
        with ui.element().classes("line"):
            self._name = heading("", 2).classes("grows")
            self._stop = button("Stop", self._on_stop)
            self._report = ui.link("Full report", new_tab=True)
        self._title = ui.label().classes("caption")
        self._state = ui.label().classes("state").props("role=status")
        self._warnings = ui.label().classes("warning")

    def _build_controls(self) -> None:
        with ui.element().classes("line controls"):
            self._play = button("Play", self._on_play).classes("play")
            self._slider = ui.slider(min=1, max=2, value=1, on_change=self._on_scrub)
            self._slider.props('aria-label="Scrub" dense').classes("grows")
            self._number = ui.input("iteration", on_change=self._on_scrub).classes("iteration")
            self._number.props("dense outlined stack-label inputmode=numeric")
            self._number.on("focus", lambda: self._control(Playback.pause), [])
            self._latest = button("Latest", lambda: self._control(_to_the_end))

    def _build_charts(self) -> None:
        with ui.element().classes("charts"):
            self._costs = Chart("Cost", "costs")
            self._graph = Chart("Messages", "graph square")
            self._tour = Chart("The best tour", "tour square")
            self._entropy = Chart("Pheromone entropy", "entropy")
            self._distance = Chart("Distance between colonies", "distance")
        with self._costs.figure, ui.element().classes("legend"):
            self._legend = []
            for colour in COLOURS[:NAMED]:
                with ui.element() as entry:
                    swatch(colour)
                    self._legend.append((entry, ui.label()))
        with self._graph.figure, ui.element().classes("legend"):
            self._totals = {}
            for fate, (colour, dashes) in LOOKS.items():
                with ui.element():
                    ui.element("span").classes("dashes").style(f"border-top: 2px {dashes} {colour}")
                    self._totals[fate] = ui.label()

    def watch(self, run: Run) -> None:
        self.playback, self._moved = Playback(run), None
        ui.navigate.history.replace(f"?run={run.key}")

    async def refresh(self, reads: bool) -> bool:
        """Read on if `reads`, play on, and draw. Return whether anything was drawn."""
        if not (playback := self.playback):
            return False
        if playback is not self._shown:
            if self._shown:
                self._shown.timeline.close()
            self._shown, self._is_stale, reads = playback, True, True
        if reads or playback.is_behind:
            launched = self._launcher.batch_at(playback.run.folder) is not None
            try:
                self._is_stale |= await asyncio.to_thread(playback.read_on, launched)
            except InputError as error:
                playback.status = playback.status._replace(warnings=(printable(error),))
            self._show_head(playback)
        if not (self._is_stale or playback.playing):
            return False
        self._is_stale = False
        self._draw(playback)
        if playback.playing:
            playback.advance()
            self._is_stale = True
        return True

    def _show_head(self, playback: Playback) -> None:
        run, status, stopped = playback.run, playback.status, playback.timeline.stopped
        batch = self._launcher.batch_at(run.folder)
        self._welcome.visible, self._section.visible = False, True
        self._name.text, self._command.text = run.name, status.command
        seed = run.scenario.get("seed")
        self._title.text = title_of(run.scenario) + f", with the seed {printable(seed)}" * (
            seed is not None
        )
        state = _sentence(status)
        if batch and batch.commands[1:]:
            state = f"Run {len(batch.folders)} of {len(batch.commands)}. {state}"
        elif not batch and status.is_going:
            state += " It was started elsewhere, and must be stopped there."
        self._state.text = state + " Its log is being read." * playback.is_behind
        warnings = list(status.warnings)
        if stopped and stopped.dropped_events:
            warnings.append(
                f"the log lacks {stopped.dropped_events:,} events, and so do the charts"
            )
        self._warnings.text = "\n".join(f"Warning: {each}" for each in warnings)
        self._stop.visible, self._report.visible = bool(batch), bool(status.result)
        if self._report.props["href"] != (address := f"report/{run.key}/{PAGE}"):
            self._report.props["href"] = address

    def _draw(self, playback: Playback) -> None:
        self._body.visible = bool(playback.timeline.last)
        if not self._body.visible:
            return
        moment = playback.timeline.at(playback.iteration)
        self._show_controls(playback)
        self._costs.show(*run_charts.costs(playback, moment))
        self._graph.show(*graph(playback, moment))
        self._entropy.show(*run_charts.entropy(playback, moment))
        self._distance.show(*run_charts.distance(playback, moment))
        self._tour.figure.visible = bool(playback.map and playback.map.points)
        if self._tour.figure.visible:
            self._tour.show(*run_charts.tour(playback, moment))
        self._show_legends(moment, playback.timeline.colonies)

    def _show_controls(self, playback: Playback) -> None:
        is_live = playback.chosen is None and playback.status.is_going
        self._play.text = "Pause" if playback.playing or is_live else "Play"
        self._is_drawing = True
        if self._slider.props["max"] != playback.end:
            self._slider.props["max"] = playback.end
        if self._number.props.get("suffix") != (suffix := f"of {playback.end:,}"):
            self._number.props["suffix"] = suffix
        if playback.playing or self._moved is not self._slider:
            self._slider.value = playback.iteration
        if playback.playing or self._moved is not self._number:
            self._number.value = f"{playback.iteration:,}"
        self._is_drawing = False

    def _show_legends(self, moment: Moment, colonies: int) -> None:
        texts = [f"best of all: {cost_text(min(moment.ranks.values(), default=None))}"]
        if colonies <= NAMED:
            texts = [f"colony {n}: {cost_text(moment.ranks.get(n))}" for n in range(colonies)]
        for place, (entry, label) in enumerate(self._legend):
            entry.visible = place < len(texts)
            label.text = texts[place] if entry.visible else ""
        for fate, label in self._totals.items():
            label.text = f"{moment.totals[fate]:,} {fate}"

    def _control(self, action: Callable[[Playback], None], moved: object = None) -> None:
        """The control that the user has `moved` is not set again, or it would jump back."""
        if self.playback:
            action(self.playback)
            self._is_stale, self._moved = True, moved

    def _on_play(self) -> None:
        self._control(Playback.pause if self._play.text == "Pause" else Playback.play)

    def _on_scrub(self, event: ValueChangeEventArguments[Any]) -> None:
        def scrub(playback: Playback) -> None:
            playback.pause()
            playback.go_to(int(digits))

        digits = str(event.value).replace(",", "").strip()
        if not self._is_drawing and re.fullmatch(r"\d{1,19}", digits):
            self._control(scrub, event.sender)

    def _on_stop(self) -> None:
        if self.playback and (batch := self._launcher.batch_at(self.playback.run.folder)):
            batch.stop()


def _to_the_end(playback: Playback) -> None:
    playback.playing, playback.chosen = False, None


def _sentence(status: Status) -> str:
    failure = f"Failed: {status.reason}." if status.state == "failed" else ""
    if not (result := status.result):
        going = {
            "starting": "Starting.",
            "compiling": f"It is {COMPILING}.",
            "searching": "Searching.",
        }
        return failure or going[status.state]
    found = f"The result is {NO_SOLUTION.get(result.status)}."
    if result.cost is not None:
        proof = ", which is optimal" if result.status == "optimal" else ""
        found = (
            f"The best cost is {result.cost:,}{proof}, from iteration {result.best_iteration:,}."
        )
    ending = "Stopped" if status.state == "stopped" else f"Finished by {result.stopped_by}"
    return f"{failure or f'{ending} after {result.seconds:.3g} s.'} {found}"
