"""The figures of a study that show quality over its grid."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from actors.reports import style
from actors.reports.comparison_figures import GAP
from actors.reports.looks import Looks
from actors.reports.style import FAINT, MARKERS, Chart
from actors.studies.analysis.comparisons import BETTER, WORSE
from actors.studies.analysis.findings import number
from actors.studies.analysis.statistics import Line

SERIES = 6  # in one panel, beside the baseline
DODGE = 0.015  # of the x axis, between two series at one value: about a marker's width
WIDEST_GROUP = 0.4  # of the space between two values
MARKS = {BETTER: " ▼", WORSE: " ▲"}
Series = dict[str, list[int]]
Draw = Callable[[Axes], None]


class GridFigures:
    def __init__(self, looks: Looks, lines: list[Line]) -> None:
        self._looks, self._lines = looks, lines

    def against(self, key: str) -> list[Draw]:
        panels = self._panels(self._looks.series_by(key)) if self._looks.values(key) else []
        return [partial(self._against, key=key, series=each) for each in panels]

    def traffic(self) -> list[Draw]:
        sends = any(self._lines[n].bytes for n in self._looks.shown)
        return [
            partial(self._traffic, series=each)
            for each in self._panels(self._looks.series)
            if sends
        ]

    def heat_map(self, varied: list[str]) -> Iterator[Chart]:
        """Yield a heat map if the grid has two dimensions: two keys, or one key and variants."""
        key = self._looks.main_key or next(reversed(varied), "")
        series = self._looks.series_by(key)
        rows = {
            name: each for name, each in series.items() if self._value(each[0], key) is not None
        }
        if len(rows) > 1 and len(self._looks.values(key)) > 1:
            caption = (
                "Each cell has the difference in mean gap from the baseline. "
                "▼ is detectably better, and ▲ worse."
            )
            height = 1.1 + 1.3 * (style.height_for(list(rows)) - 0.9)
            draw = partial(self._heat_map, key=key, rows=rows)
            yield style.chart("heat_map", "Heat map of the grid", caption, draw, max(height, 2.2))

    def _heat_map(self, ax: Axes, key: str, rows: Series) -> None:
        values = self._looks.values(key)
        cells = {
            (row, values.index(self._value(n, key))): self._lines[n]
            for row, members in enumerate(rows.values())
            for n in members
        }
        differences = np.full((len(rows), len(values)), np.nan)
        for place, line in cells.items():
            differences[place] = line.difference or 0
        reach = np.nanmax(np.abs(differences), initial=0) or 1
        edges = np.arange(len(values) + 1) - 0.5, np.arange(len(rows) + 1) - 0.5
        mesh = ax.pcolormesh(
            *edges, differences, cmap="PRGn_r", vmin=-reach, vmax=reach, ec="white"
        )
        for (row, column), line in cells.items() if len(values) <= 12 else ():
            colour = "white" if abs(differences[row, column]) > 0.6 * reach else "black"
            text = number(line.difference, "+") if line.reference else "baseline"
            text += MARKS.get(line.verdict, "")
            ax.text(column, row, text, ha="center", va="center", color=colour, size=8)
        ax.figure.colorbar(mesh, ax=ax, label="difference in mean gap", aspect=12 + len(rows))
        style.rows(ax, list(rows))
        self._label_values(ax, key)
        ax.grid(False)
        ax.tick_params(length=0)
        ax.spines[:].set_visible(False)

    def _against(self, ax: Axes, key: str, series: Series) -> None:
        """Values stand evenly spaced, and series side by side, so that no bar hides another."""
        values = self._looks.values(key)
        placed = [name for name, each in series.items() if self._value(each[0], key) is not None]
        step = min(DODGE * len(values), WIDEST_GROUP / max(len(placed), 1))

        def place(name: str, n: int) -> float | None:
            if name not in placed:
                return None
            return float(
                values.index(self._value(n, key))
                + step * (placed.index(name) - (len(placed) - 1) / 2)
            )

        self._draw(ax, series, place, joined=self._looks.is_numeric(key))
        self._label_values(ax, key)
        ax.set_xlim(-0.5, len(values) - 0.5)
        ax.grid(False, axis="x")

    def _traffic(self, ax: Axes, series: Series) -> None:
        """Equal traffic is common, so series stand a few percent apart."""
        names = list(series)
        sent = [self._lines[n].bytes for n in self._looks.shown if self._lines[n].bytes]
        step = np.log(max(sent) / min(sent)) / 130

        def place(name: str, n: int) -> float | None:
            shift = np.exp(step * (names.index(name) - (len(names) - 1) / 2))
            return float(self._lines[n].bytes * shift) or None

        self._draw(ax, series, place, joined=True)
        style.scale(ax, "x", "sent in a trial (bytes)", min(sent), max(sent))

    def _draw(
        self, ax: Axes, series: Series, place: Callable[[str, int], float | None], joined: bool
    ) -> None:
        """Draw each series' mean gaps. What has no place on the x axis is a horizontal line."""
        looks, handles = self._looks, []
        levels = sum(place(name, n) is None for name in series for n in series[name])
        for position, (name, members) in enumerate(series.items()):
            one_hue = len({looks.hues[n] for n in members}) == 1
            marker = (
                looks.point(members[0])["marker"] if one_hue else MARKERS[position % len(MARKERS)]
            )
            points = []
            for n, line in ((n, self._lines[n]) for n in members):
                if (x := place(name, n)) is None:
                    level = ax.axhline(line.mean_gap, **looks.line(n))
                    if line.gap_low <= line.gap_high and levels == 1:  # several bands would blur
                        ax.axhspan(
                            line.gap_low, line.gap_high, color=level.get_color(), alpha=0.1, lw=0
                        )
                    continue
                reach = np.nan_to_num((line.gap_high - line.gap_low) / 2)
                ax.errorbar(x, line.mean_gap, reach, **looks.point(n, marker=marker, capsize=2))
                points.append((x, line.mean_gap))
            if joined and points:
                hue = looks.hues[members[0]] if one_hue else FAINT
                ax.plot(*zip(*sorted(points), strict=True), color=hue, lw=1, zorder=1)
            handles.append(looks.legend_entry(members, marker, joined) if points else level)
        style.scale(ax, "y", GAP, 0, 0)
        style.legend(ax, handles, list(series))

    def _panels(self, series: Series) -> list[Series]:
        """Split the series into panels, each with the series of its baselines."""
        tested = [name for name in series if any(self._lines[n].reference for n in series[name])]
        panels = []
        for chunk in style.chunks(tested or list(series), SERIES):
            references = {self._lines[n].reference for name in chunk for n in series[name]}
            baselines = [
                s for s in series if any(self._lines[n].label in references for n in series[s])
            ]
            panels.append({name: series[name] for name in [*chunk, *baselines]})
        return panels

    def _label_values(self, ax: Axes, key: str) -> None:
        values = self._looks.values(key)
        places = range(0, len(values), -(-len(values) // 12))
        ax.set_xticks(places, [style.text(values[n], max(48 // len(places), 8)) for n in places])
        unit = " (iterations)" if key.endswith((".every", ".lag")) else ""
        ax.set_xlabel(style.text(key, 60) + unit)

    def _value(self, configuration: int, key: str) -> Any:
        return self._looks.configurations[configuration].values.get(key)
