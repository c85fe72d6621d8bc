"""Ticked runs side by side: their curves, the spread of repeats, and the satisfied constraints."""

import asyncio
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import cycle
from math import inf
from statistics import median_high, median_low
from time import monotonic

from nicegui import ui

from actors.lab.folders import Run, Status
from actors.lab.logs.curves import MICROSECONDS, BestCurves
from actors.lab.logs.events import Rank
from actors.lab.page import charts
from actors.lab.page.charts import Chart, Drawing, axes, axis, heading, line, swatch, warnings_text
from actors.lab.playback import READING_SECONDS
from actors.lab.repeats import Group, grouped, satisfaction
from actors.lab.state import Lab
from actors.output.run_directory import VIOLATIONS
from actors.reports.style import COLOURS
from actors.transport import transport_of
from core.errors import listing

VERDICT = (
    "A few runs are no verdict, since another seed or instance may turn them round. A verdict "
    "takes a study, such as: python -m actors.study topology_comparison"
)
HEADINGS = ("", "runs", "best", "median", "worst")
Read = tuple[tuple[float, float], BestCurves]  # with when the run began, and where it ended


class Comparison:
    def __init__(self, lab: Lab) -> None:
        self._lab = lab
        self._drawn: object = None
        self.is_stale = False
        self._curves: dict[Run, Read] = {}
        self._statuses: dict[Run, Status] = {}
        with ui.element("section").classes("comparison") as self._section:
            self._section.visible = False
            with ui.element().classes("line"):
                heading("Comparison", 2).classes("grows")
                self._clock = ui.radio(
                    ["iteration", "seconds"], value="iteration", on_change=self._on_clock
                )
                self._clock.props('inline dense aria-label="Time axis"')
            self._warnings = ui.label().classes("warning")
            self._table = ui.element().classes("spread").props("role=table")
            with ui.element().classes("charts"):
                self._costs = Chart("Best cost of each run", "costs")
                self._finals = Chart("Final costs", "finals")
                self._satisfied = Chart("How often each constraint was satisfied", "satisfied")
            ui.label(VERDICT).classes("verdict")

    def _on_clock(self) -> None:
        self.is_stale = True

    async def refresh(self, runs: Sequence[Run]) -> None:
        self.is_stale = False
        groups, is_new = await asyncio.to_thread(self._read_on, runs)
        self._section.visible = bool(groups)
        outcomes = [(run, self._statuses[run], (run.folder / VIOLATIONS).exists()) for run in runs]
        drawn, self._drawn = self._drawn, (outcomes, self._clock.value)
        if groups and (is_new or drawn != self._drawn):
            self._costs.show(*self._best_costs(groups))
        if groups and drawn != self._drawn:
            self._show_table(groups)
            self._warnings.text = warnings_text(self._cautions(groups))
            self._finals.show(*self._final_costs(groups))
            self._satisfied.show(*await asyncio.to_thread(_satisfied, groups))

    def _read_on(self, runs: Sequence[Run]) -> tuple[list[Group], bool]:
        """Read the logs for a while. Return the groups, and whether a log had anything new."""
        self._statuses = {run: self._lab.status(run) for run in runs}
        earlier, self._curves, is_new = self._curves, {}, False
        deadline = monotonic() + READING_SECONDS
        for run, status in self._statuses.items():
            about = run.begun, status.result.iterations if status.result else inf
            is_valid = run in earlier and earlier[run][0] == about
            _, curves = self._curves[run] = (
                earlier[run] if is_valid else (about, BestCurves(run.folder))
            )
            with suppress(OSError):  # the run's own view says why its log cannot be read
                while not self.is_stale and curves.read_on(about[1]):
                    is_new, self.is_stale = True, monotonic() > deadline
        checksums = {run: status.checksum for run, status in self._statuses.items() if run.begun}
        return grouped(checksums), is_new

    def _best_costs(self, groups: list[Group]) -> Drawing:
        steps = {run: self._steps(run) for group in groups for run in group.runs}
        feasible = any(not broken for each in steps.values() for _, (broken, _) in each)
        curves = {run: charts.cost_points(each, feasible) for run, each in steps.items()}
        series = [
            line([curves[run] for run in group.runs], colour, 1.3, steps=True)
            for group, colour in _coloured(groups)
        ]
        costs = [cost for each in curves.values() for _, cost in each]
        caption = "An iteration is not the same work for all algorithms, or all numbers of ants."
        if self._clock.value == "seconds":
            caption = "Times depend on what else the machine was doing."
        return axes(axis(self._clock.value, 0), charts.cost_axis(costs, feasible), series), caption

    def _steps(self, run: Run) -> list[tuple[float, Rank]]:
        """Return a run's improvements, and its end if it has ended."""
        curves, result = self._curves[run][1], self._statuses[run].result
        steps: list[tuple[float, Rank]] = list(curves.by_iteration.steps())
        end = result.iterations if result else 0.0
        if self._clock.value == "seconds":
            steps = [(time / MICROSECONDS, rank) for time, rank in curves.by_time.steps()]
            end = result.seconds if result else 0.0
        return [*steps, (max(end, steps[-1][0]), steps[-1][1])] if steps else []

    def _costs_of(self, group: Group) -> list[int]:
        results = (self._statuses[run].result for run in group.runs)
        return [each.cost for each in results if each and each.cost is not None]

    def _show_table(self, groups: list[Group]) -> None:
        with self._table.clear():
            with ui.element().props("role=row"):
                for text in HEADINGS:
                    ui.label(text).props("role=columnheader")
            for group, colour in _coloured(groups):
                costs, count = self._costs_of(group), len(group.runs)
                with ui.element().props("role=row"):
                    with ui.element().props("role=rowheader"):
                        swatch(colour)
                        ui.label(group.label)
                    cells = [f"{len(costs)} of {count}" if len(costs) < count else str(count)]
                    cells += [f"{each(costs):,}" if costs else "-" for each in (min, _median, max)]
                    for text in cells:
                        ui.label(text).props("role=cell")

    def _final_costs(self, groups: list[Group]) -> Drawing:
        costs = [self._costs_of(group) for group in groups]
        if not any(costs):
            return None, "No run has ended with a solution."
        series = []
        for row, (own, (_, colour)) in enumerate(zip(costs, _coloured(groups), strict=True)):
            # Each dot has a height of its own, so that equal costs do not hide each other.
            dots = [(float(c), row + ((n + 0.5) / len(own) - 0.5) / 2) for n, c in enumerate(own)]
            series.append({"type": "scatter", "data": dots, "color": colour, "symbolSize": 8})
        rows = axis("", -0.5, len(groups) - 0.5, show=False, inverse=True)
        x_axis = charts.cost_axis([cost for own in costs for cost in own], True)
        caption = "A dot is a run, and a row holds the repeats of one setting."
        return axes(x_axis, rows, series), caption

    def _cautions(self, groups: list[Group]) -> Iterator[str]:
        scenarios = [group.runs[0].scenario for group in groups]
        instances = {self._statuses[run].checksum for group in groups for run in group.runs}
        if "" in instances:  # a run that has not ended
            instances = {str(each.get("instance")) for each in scenarios}
        if len(instances) > 1:
            yield "these runs have different instances, so their costs cannot be compared"
        if any(each.get("stop") != scenarios[0].get("stop") for each in scenarios):
            yield "these runs have different stops"
        if self._clock.value == "seconds" and len({transport_of(e).clock for e in scenarios}) > 1:
            yield "these runs have different transports, which count seconds differently"
        if any(status.result and status.state != "finished" for status in self._statuses.values()):
            yield "a run was stopped or failed before its end"
        if any(len({str(r.scenario.get("seed")) for r in g.runs}) < len(g.runs) for g in groups):
            yield "some repeats have the same seed, so the spread looks smaller than it is"
        if len(groups) > len(COLOURS):
            yield f"the colours repeat after {len(COLOURS)} rows, so untick some runs"


def _coloured(groups: list[Group]) -> Iterator[tuple[Group, str]]:
    return zip(groups, cycle(COLOURS))


def _median(costs: list[int]) -> int | float:
    """Return a whole number if it is one: a float would round a large cost."""
    twice = median_low(costs) + median_high(costs)
    return twice / 2 if twice % 2 else twice // 2


def _satisfied(groups: list[Group]) -> Drawing:
    found = [(each, colour) for g, colour in _coloured(groups) if (each := satisfaction(g.runs))]
    if not found:
        return (
            None,
            "These runs have no such counts. Those that have constraints write them when they end.",
        )
    series = []
    for each, colour in found:
        points = [(start + 1, 100 * share) for start, share in each.steps]
        series.append(line([[*points, (each.constraints + 1, points[-1][1])]], colour, 1.6, True))
    first, most = found[0][0], max(each.constraints for each, _ in found)
    caption = "In the best solutions of sampled iterations, over all repeats."
    if first.least:
        least = listing(f"{name} ({share:.0%})" for name, share in first.least)
        caption += f" Least often{', in the first row' * bool(found[1:])}: {least}."
    x_axis = axis("constraints, the least satisfied first (log scale)", 1, most + 1, type="log")
    x_axis["axisLabel"] |= {"showMaxLabel": False}
    return axes(x_axis, axis("% satisfied", 0, 100, interval=25), series), caption
