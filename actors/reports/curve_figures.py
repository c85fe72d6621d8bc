"""The figures of a study that have a curve for each configuration."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from actors.reports import style
from actors.reports.histories import Histories
from actors.reports.looks import Looks
from actors.reports.plots import Plot, small_multiples
from actors.reports.style import AS_TEXT
from actors.studies.analysis.findings import number
from actors.studies.analysis.sample import CLOCKS, Sample
from core import limits
from core.errors import listing

CURVES = 8  # in one panel, beside the baseline
MARKS = 5  # on a curve, so that it can be followed without its colour
EVALUATIONS = "evaluations (of all colonies)"
Panel = tuple[str, dict[int, str]]  # a title, and the configurations with their names
DrawCurves = Callable[[Axes, list[int]], None]
DIVERSITY = {
    "entropy": (
        "Pheromone entropy",
        "entropy (bits a variable)",
        "Entropy is highest while the pheromone has no preference, and 0 once it has converged.",
    ),
    "distance": (
        "Distance between colonies",
        "variables that differ (%)",
        "The mean over pairs of colonies, between the best solutions of an iteration. Where it "
        "falls to nothing, all colonies do one colony's search.",
    ),
}


class CurveFigures:
    def __init__(self, sample: Sample, looks: Looks, histories: Histories) -> None:
        self._sample, self._looks, self._histories = sample, looks, histories

    def profiles(self) -> Iterator[Plot]:
        """Yield the profiles that the study lists, with the kinds of time kept apart."""
        caption = "The mean anytime profile: the best cost so far, less the best known."
        labels, draw = self._sample.labels, partial(self.convergence, axis="seconds")
        for place, (title, listed) in enumerate(self._sample.manifest.profiles.items(), 1):
            chosen = [n for n in map(labels.index, listed) if n in self._looks.shown]
            groups = (g for same in self._by_clock(chosen) for g in style.chunks(same, CURVES + 1))
            panels = [("", {n: labels[n] for n in each}) for each in groups]
            yield from self._plot(f"profile_{place}", title, caption, draw, panels, timed=True)

    def plots(self) -> Iterator[Plot]:
        shown = self._looks.shown
        by_clock = [panel for same in self._by_clock(shown) for panel in self._panels(same)]
        axes = [("evaluations", "evaluations", self._panels(shown)), ("seconds", "time", by_clock)]
        caption = "The mean over all trials, from when each has a solution."
        for axis, name, panels in axes:
            draw, title = partial(self.convergence, axis=axis), f"Convergence by {name}"
            yield from self._plot(
                f"convergence_{name}", title, caption, draw, panels, name == "time"
            )
        for measure, (title, _, caption) in DIVERSITY.items():
            panels = self._panels([n for n in shown if self._histories.diversity(measure, n)[0]])
            caption += " Each point is the mean of the trials that ran so long."
            draw = partial(self.diversity, measure=measure)
            yield from self._plot(measure, title, caption, draw, panels)
        yield from self._series_plots()
        for axis, name, panels in axes:
            draw, title = partial(self.to_target, axis=axis), f"{name.capitalize()} to target"
            caption = self._targets_caption(axis)
            yield from self._plot(f"{name}_to_target", title, caption, draw, panels, name == "time")

    def convergence(self, ax: Axes, curves: list[int], axis: str) -> None:
        for n in curves:
            self._curve(ax, n, curves, *self._histories.mean_gap(axis, n))
        style.scale(ax, "x", self._effort(axis, curves), *ax.dataLim.intervalx)
        everyone = [self._histories.mean_gap(axis, n)[1] for n in self._looks.shown]
        ends = (pick.reduce(everyone, None) for pick in (np.fmin, np.fmax))
        style.scale(ax, "y", self._sample.with_unit("mean gap"), *ends)

    def diversity(self, ax: Axes, curves: list[int], measure: str) -> None:
        for n in curves:
            self._curve(ax, n, curves, *self._histories.diversity(measure, n))
        style.scale(ax, "x", "time (iterations)", *ax.dataLim.intervalx)
        ax.set_ylim(0, 1.06 * ax.dataLim.y1 or 1)
        ax.set_ylabel(DIVERSITY[measure][1], **AS_TEXT)
        if measure == "distance":
            ax.yaxis.set_major_formatter(PercentFormatter(1))

    def series(self, ax: Axes, curves: list[int], name: str) -> None:
        for n in curves:
            self._curve(ax, n, curves, *self._histories.series(name, n))
        style.scale(ax, "x", "time (iterations)", 0, 0)
        style.scale(ax, "y", style.text(name, 24), 0, 0)

    def to_target(self, ax: Axes, curves: list[int], axis: str) -> None:
        """Draw the share of the pairs of a trial and a target that some effort has reached."""
        efforts = {n: self._histories.efforts(axis, n) for n in curves}
        ends = {n: np.nanmax(self._sample.measures[axis][n]) for n in curves}
        start = min(min(efforts[n][efforts[n] > 0].min(initial=np.inf), ends[n]) for n in curves)
        for n, each in efforts.items():
            hits = np.sort(each[np.isfinite(each)]).clip(start)
            moments = np.unique([start, *hits, max(ends[n], start)])
            shares = hits.searchsorted(moments, "right") / len(each)
            self._curve(ax, n, curves, [start, *moments], [0, *shares], drawstyle="steps-post")
        style.scale(ax, "x", self._effort(axis, curves), *ax.dataLim.intervalx)
        ax.set_ylim(-0.03, 1.03)
        ax.set_ylabel("targets reached", **AS_TEXT)
        ax.yaxis.set_major_formatter(PercentFormatter(1))

    def _curve(
        self, ax: Axes, configuration: int, beside: list[int], x: object, y: object, **more: Any
    ) -> None:
        """Draw a curve with a few marks, which are staggered so that rivals' do not coincide."""
        x, y = np.asarray(x, float), np.asarray(y, float)
        drawn, offset = np.flatnonzero(np.isfinite(y)), (0.5 + 0.382 * configuration) % 1
        marks = drawn[((np.arange(MARKS) + offset) / MARKS * len(drawn)).astype(int)[: len(drawn)]]
        look = self._looks.marked_line(configuration, beside) | more
        ax.plot(x, y, markevery=np.unique(marks).tolist(), **look)

    def _series_plots(self) -> Iterator[Plot]:
        """Users' names for their series make no file's name, so the figures have numbers."""
        caption = "The topology recorded these. Each point is a mean over colonies and trials."
        for place, name in enumerate(self._histories.series_names[: limits.SERIES], 1):
            having = [n for n in self._looks.shown if self._histories.series(name, n)[0]]
            draw, panels = partial(self.series, name=name), self._panels(having)
            yield from self._plot(f"series_{place}", f"Series: {name}", caption, draw, panels)

    def _targets_caption(self, axis: str) -> str:
        if given := self._histories.given_targets:
            gaps = listing([number(each) + self._sample.unit for each in reversed(given)], 8)
            which = (
                f"The targets are gaps of {gaps}" if given[1:] else f"The target is a gap of {gaps}"
            )
        elif axis == "evaluations":
            which = "The targets are the best cost and the quartiles of all trials' final costs,"
        elif self._histories.target_is_best:
            which = "The target is the best cost"
        else:
            which = "The target is the median final cost of all trials"
        return (
            f"The share of all targets of all trials that were reached. {which} on each instance."
        )

    def _plot(
        self,
        name: str,
        title: str,
        caption: str,
        draw: DrawCurves,
        panels: list[Panel],
        timed: bool = False,
    ) -> Iterator[Plot]:
        def draw_panel(ax: Axes, heading: str, curves: dict[int, str]) -> None:
            draw(ax, list(curves))
            if heading:
                ax.set_title(style.text(heading, style.characters(ax)), **AS_TEXT)
            style.legend(ax, ax.lines[-len(curves) :], list(curves.values()))

        labels, clocks = self._sample.labels, self._sample.clocks
        everyone = sorted({n for _, curves in panels for n in curves})
        mixed = timed and len({clocks[n] for n in everyone}) > 1
        names = {n: labels[n] + f" ({clocks[n]})" * mixed for n in everyone}
        draws = [partial(draw_panel, heading=h, curves=curves) for h, curves in panels]
        whole = partial(draw_panel, heading="", curves=names)
        return small_multiples(name, title, caption, whole, draws)

    def _panels(self, chosen: list[int]) -> list[Panel]:
        """Put all curves into one panel or, if they are too many, the rivals at each value of the
        main key. Each panel has its baselines."""
        looks, labels = self._looks, self._sample.labels
        references = {n: looks.configurations[n].reference for n in chosen}
        tested = [n for n in chosen if references[n]] or chosen
        panels = []
        for title, members in (
            looks.rivals(tested) if len(tested) > CURVES else {"": tested}
        ).items():
            for chunk in style.chunks(members, CURVES):
                names = {n: looks.series_name(n) if title else labels[n] for n in chunk}
                wanted = {references[n] for n in chunk}
                panels.append(
                    (title, names | {n: labels[n] for n in chosen if labels[n] in wanted})
                )
        alone = [n for n in chosen if not any(n in curves for _, curves in panels)]
        return panels + [("", {n: labels[n] for n in each}) for each in style.chunks(alone, CURVES)]

    def _by_clock(self, chosen: list[int]) -> list[list[int]]:
        sound = (each for each in CLOCKS if each not in self._sample.falling_clocks)
        return [[n for n in chosen if self._sample.clocks[n] == each] for each in sound]

    def _effort(self, axis: str, curves: list[int]) -> str:
        clock, *others = {self._sample.clocks[n] for n in curves}
        return EVALUATIONS if axis == "evaluations" else f"{'time' if others else clock} (s)"
