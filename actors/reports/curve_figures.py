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
from actors.reports.style import Chart
from actors.studies.analysis.sample import CLOCKS, Sample

BY_TIME = ("convergence_time", "time_to_target", "profile_[0-9]*")  # the names of those figures
CURVES = 6  # in one panel, beside the baseline
Panel = tuple[str, dict[int, str]]  # a title, and the configurations with their names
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

    def profiles(self) -> Iterator[Chart]:
        """Draw the profiles that the study lists, with the kinds of time kept apart."""
        caption = "The mean anytime profile: the best cost so far, less the best known."
        labels = self._sample.labels
        for number, (title, listed) in enumerate(self._sample.manifest.profiles.items(), 1):
            chosen = [n for n in map(labels.index, listed) if n in self._looks.shown]
            groups = (
                each for same in self._by_clock(chosen) for each in style.chunks(same, CURVES + 1)
            )
            panels = [("", {n: labels[n] for n in each}) for each in groups]
            draw = partial(self.convergence, axis="seconds")
            yield from self._chart(f"profile_{number}", title, caption, draw, panels)

    def charts(self) -> Iterator[Chart]:
        shown, caption = (
            self._looks.shown,
            "The mean over all trials, from when each has a solution.",
        )
        by_clock = [panel for same in self._by_clock(shown) for panel in self._panels(same)]
        for axis, name in (("evaluations", "evaluations"), ("seconds", "time")):
            panels = by_clock if axis == "seconds" else self._panels(shown)
            draw = partial(self.convergence, axis=axis)
            yield from self._chart(
                f"convergence_{name}", f"Convergence by {name}", caption, draw, panels
            )
        for measure, (title, _, caption) in DIVERSITY.items():
            panels = self._panels([n for n in shown if self._histories.diversity(measure, n)[0]])
            caption += " Each point is the mean of the trials that ran so long."
            yield from self._chart(
                measure, title, caption, partial(self.diversity, measure=measure), panels
            )
        best = self._histories.target_is_best
        target = "the best cost" if best else "the median final cost of all trials"
        caption = f"The target is {target} on each instance."
        yield from self._chart(
            "time_to_target", "Time to target", caption, self.time_to_target, by_clock
        )

    def convergence(self, ax: Axes, curves: list[int], axis: str) -> None:
        for n in curves:
            ax.plot(*self._histories.mean_gap(axis, n), **self._looks.line(n))
        label = "evaluations (of all colonies)" if axis == "evaluations" else self._time(curves)
        style.scale(ax, "x", label, *ax.dataLim.intervalx)
        everyone = [self._histories.mean_gap(axis, n)[1] for n in self._looks.shown]
        style.scale(
            ax, "y", "mean gap", *(pick.reduce(everyone, None) for pick in (np.fmin, np.fmax))
        )

    def diversity(self, ax: Axes, curves: list[int], measure: str) -> None:
        for n in curves:
            ax.plot(*self._histories.diversity(measure, n), **self._looks.line(n))
        style.scale(ax, "x", "time (iterations)", *ax.dataLim.intervalx)
        ax.set(ylabel=DIVERSITY[measure][1], ylim=(0, 1.06 * ax.dataLim.y1 or 1))
        if measure == "distance":
            ax.yaxis.set_major_formatter(PercentFormatter(1))

    def time_to_target(self, ax: Axes, curves: list[int]) -> None:
        for n in curves:
            times = np.sort(self._histories.time_to_target[n][self._sample.done[n]])
            hits = times[np.isfinite(times)]
            end = max(np.nanmax(self._sample.measures["seconds"][n]), *hits[-1:], 0)
            moments = [*hits[:1], *hits, end]
            shares = np.minimum(np.arange(len(moments)), len(hits)) / len(times)
            ax.step(moments, shares, where="post", **self._looks.line(n))
        style.scale(ax, "x", self._time(curves), *ax.dataLim.intervalx)
        ax.set(ylim=(-0.02, 1.02), ylabel="trials at the target (%)")
        ax.yaxis.set_major_formatter(PercentFormatter(1))

    def _chart(
        self, name: str, title: str, caption: str, draw: Callable[..., None], panels: list[Panel]
    ) -> Iterator[Chart]:
        def draw_panel(ax: Axes, heading: str, curves: dict[int, str]) -> None:
            draw(ax, list(curves))
            ax.set_title(style.text(heading, 60).strip())
            style.legend(ax, ax.lines, list(curves.values()))

        draws: list[Any] = [partial(draw_panel, heading=h, curves=curves) for h, curves in panels]
        return style.small_multiples(name, title, caption, draws)

    def _panels(self, chosen: list[int]) -> list[Panel]:
        """Split curves into small panels, each with its baselines. Many go by their series."""
        looks, labels = self._looks, self._sample.labels
        references = {n: looks.configurations[n].reference for n in chosen}
        tested = [n for n in chosen if references[n]] or chosen
        groups: dict[str, list[int]] = {"": []}
        for name, members in looks.series.items():
            members = [n for n in members if n in tested]
            groups.setdefault(name if len(tested) > CURVES and members[1:] else "", []).extend(
                members
            )
        panels = []
        for title, members in groups.items():
            for chunk in style.chunks(members, CURVES):
                names = {n: looks.level(n) if title else labels[n] for n in chunk}
                wanted = {references[n] for n in chunk}
                panels.append(
                    (title, names | {n: labels[n] for n in chosen if labels[n] in wanted})
                )
        alone = [n for n in chosen if not any(n in curves for _, curves in panels)]
        return panels + [("", {n: labels[n] for n in each}) for each in style.chunks(alone, CURVES)]

    def _by_clock(self, chosen: list[int]) -> list[list[int]]:
        sound = (each for each in CLOCKS if each not in self._sample.falling_clocks)
        return [[n for n in chosen if self._sample.clocks[n] == each] for each in sound]

    def _time(self, curves: list[int]) -> str:
        return f"{self._sample.clocks[curves[0]]} (s)"
