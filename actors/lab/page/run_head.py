"""What stands above a run's charts: its name, its state and its warnings."""

from nicegui import ui

from actors.lab.folders import Status
from actors.lab.launcher import Batch
from actors.lab.page.charts import button, heading, warnings_text
from actors.lab.playback import Playback
from actors.lab.repeats import title_of
from actors.output.compiles import COMPILING
from actors.output.summary import NO_SOLUTION
from actors.reports.page import PAGE
from actors.transport import transport_of

GOING = {"starting": "Starting.", "compiling": f"It is {COMPILING}.", "searching": "Searching."}


class RunHead:
    def __init__(self) -> None:
        self._batch: Batch | None = None
        with ui.element().classes("line"):
            self._name = heading("", 2).classes("grows")
            self._stop = button("Stop", lambda: self._batch and self._batch.stop())
            self._report = ui.link("Full report", new_tab=True)
        self._title = ui.label().classes("caption")
        self._state = ui.label().classes("state").props("role=status")
        self._warnings = ui.label().classes("warning")

    def show(self, playback: Playback, batch: Batch | None) -> None:
        """`batch` is the one that the run belongs to, as long as that goes."""
        run, status, self._batch = playback.run, playback.status, batch
        self._name.text, self._title.text = run.name, title_of(run.scenario, with_seed=True)
        state = _sentence(status, transport_of(run.scenario).simulated)
        if batch and batch.commands[1:]:
            state = f"Run {batch.folders.index(run.folder) + 1} of {len(batch.commands)}. {state}"
        elif not batch and status.is_going:
            state += " It was started elsewhere, and must be stopped there."
        self._state.text = state + " Its log is being read." * playback.is_behind
        self._warnings.text = warnings_text(playback.warnings())
        self._stop.text = "Stop" if status.is_going else "Stop the others"
        self._stop.visible, self._report.visible = bool(batch), bool(status.result)
        if self._report.props["href"] != (address := f"report/{run.key}/{PAGE}"):
            self._report.props["href"] = address


def _sentence(status: Status, simulated: bool) -> str:
    if status.state == "deleted":
        return "Its folder has been deleted."
    if not (result := status.result):
        return GOING.get(status.state, f"Failed: {status.reason}.")
    found = f"The result is {NO_SOLUTION.get(result.status)}."
    if result.cost is not None:
        cost = f"{result.cost:,}" + ", which is optimal" * (result.status == "optimal")
        found = f"The best cost is {cost}, from iteration {result.best_iteration:,}."
    seconds = f"{result.seconds:,.0f}" if result.seconds >= 100 else f"{result.seconds:.3g}"
    cause = f" (stopped by: {result.stopped_by})" * (status.state == "finished")
    unit = "simulated s" if simulated else "s"
    return f"{status.state.title()} after {seconds} {unit}{cause}. {found}"
