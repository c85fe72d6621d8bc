"""The figures of a study that show quality over its grid."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from actors.reports import style
from actors.reports.comparison_figures import difference_label
from actors.reports.looks import Looks
from actors.reports.plots import Draw, Plot, single
from actors.reports.style import AS_TEXT, FAINT, LETTER, MARKERS, NARROW, SMALL_TYPE
from actors.studies.analysis.comparisons import BETTER, WORSE
from actors.studies.analysis.findings import number
from actors.studies.analysis.sample import Sample
from actors.studies.analysis.statistics import Line

SERIES = 6  # in one panel, beside the baseline
DODGE = 0.015  # of the x axis, between two series at one value: about a marker's width
WIDEST_GROUP = 0.4  # of the space between two values
MARKS = {BETTER: " ▼", WORSE: " ▲"}
Series = dict[str, list[int]]
Handles = list[Any]  # of a legend


class GridFigures:
    def __init__(self, sample: Sample, looks: Looks, lines: list[Line]) -> None:
        self._sample, self._looks, self._lines = sample, looks, lines

    def against(self, key: str) -> tuple[Draw, list[Draw]]:
        """Return what draws quality against a key: all on one axes, and in panels."""
        draw, series = partial(self._against, key=key), self._looks.series_by(key)
        panels = self._panels(series) if self._looks.values(key) else []
        return partial(draw, series=series), [partial(draw, series=each) for each in panels]

    def traffic(self) -> tuple[Draw, list[Draw]]:
        draw, series = self._traffic, self._looks.series
        sends = any(self._lines[n].bytes for n in self._looks.shown)
        panels = self._panels(series) if sends else []
        return partial(draw, series=series), [partial(draw, series=each) for each in panels]

    def heat_map(self) -> Iterator[Plot]:
        """Yield a heat map if the grid has two dimensions: two keys, or one key and variants."""
        key = self._looks.main_key or next(reversed(self._sample.manifest.varied), "")
        series = self._looks.series_by(key)
        rows = {
            name: each for name, each in series.items() if self._value(each[0], key) is not None
        }
        if len(rows) > 1 and len(self._looks.values(key)) > 1:
            caption = (
                "Each cell has the difference in mean gap from the baseline. "
                "▼ is detectably better, and ▲ worse."
            )

            def height(width: float) -> float:
                rest = 1.1 if width >= NARROW else 1.5  # a narrow one has its scale below it
                return max(rest + 1.3 * (style.height_for(list(rows), width) - 0.9), 2.2)

            draw = partial(self._heat_map, key=key, rows=rows)
            yield single("heat_map", "Heat map of the grid", caption, draw, height)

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
        wide = (room := style.room(ax)) >= NARROW or not style.is_constrained(ax)
        longest = max(len(part) for name in rows for part in style.row_name(name, room).split("\n"))
        across = room - LETTER * longest - (1.2 if wide else 0.2)  # inches
        for (row, column), text in _cell_texts(cells, across / len(values) / LETTER).items():
            colour = "white" if abs(differences[row, column]) > 0.6 * reach else "black"
            look: Any = {"ha": "center", "va": "center", "color": colour, "size": SMALL_TYPE}
            ax.text(column, row, text, **look, **AS_TEXT)
        side = {"aspect": 12 + len(rows)} if wide else {"location": "bottom"}
        bar = ax.figure.colorbar(mesh, ax=ax, **side)
        style.scale(bar.ax, "y" if wide else "x", difference_label(self._sample), 0, 0)
        style.rows(ax, list(rows))
        self._label_values(ax, key, across)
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

        handles = self._draw(ax, series, place, joined=self._looks.is_numeric(key))
        self._label_values(ax, key, style.room(ax) - (3 if style.room(ax) >= NARROW else 0.7))
        ax.set_xlim(-0.5, len(values) - 0.5)
        ax.grid(False, axis="x")
        style.legend(ax, handles, list(series))

    def _traffic(self, ax: Axes, series: Series) -> None:
        """Equal traffic is common, so series stand a few percent apart."""
        names = list(series)
        sent = [self._lines[n].bytes for n in self._looks.shown if self._lines[n].bytes]
        step = np.log(max(sent) / min(sent)) / 130

        def place(name: str, n: int) -> float | None:
            shift = np.exp(step * (names.index(name) - (len(names) - 1) / 2))
            return float(self._lines[n].bytes * shift) or None

        handles = self._draw(ax, series, place, joined=True)
        style.scale(ax, "x", "sent in a trial (bytes)", min(sent), max(sent))
        style.legend(ax, handles, list(series))

    def _draw(
        self, ax: Axes, series: Series, place: Callable[[str, int], float | None], joined: bool
    ) -> Handles:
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
        style.scale(ax, "y", self._sample.with_unit("mean gap"), 0, 0)
        return handles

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

    def _label_values(self, ax: Axes, key: str, across: float) -> None:
        """Label an x axis that is `across` inches long. Numbers may be skipped, and words wrap."""
        values, letters = self._looks.values(key), max(int(across / LETTER), 8)
        longest = max(len(str(each)) for each in values)
        fitting = letters // ((longest if self._looks.is_numeric(key) else min(longest, 4)) + 1)
        places = range(0, len(values), -(-len(values) // max(fitting, 1)))
        width = longest if self._looks.is_numeric(key) else max(letters // len(places) - 1, 4)
        ax.set_xticks(places, [style.text(values[n], max(width, 4)) for n in places], **AS_TEXT)
        unit = " (iterations)" if key.endswith((".every", ".lag")) else ""
        ax.set_xlabel(style.text(key + unit, max(letters, 16)), **AS_TEXT)

    def _value(self, configuration: int, key: str) -> Any:
        return self._looks.configurations[configuration].values.get(key)


def _cell_texts(cells: dict[tuple[int, int], Line], letters: float) -> dict[tuple[int, int], str]:
    """Return the fullest texts that fit. In grey, they alone tell a gain from a loss."""
    sizes = {at: number(n.difference, "+") if n.reference else "base" for at, n in cells.items()}
    marks = {at: MARKS.get(line.verdict, "") for at, line in cells.items()}
    choices = (
        {at: sizes[at] + marks[at] for at in cells},
        {at: sizes[at] + marks[at].replace(" ", "\n") for at in cells},
        {at: marks[at].strip() or sizes[at][0].strip("b") for at in cells},
    )
    for texts in choices:
        if all(len(part) + 0.5 <= letters for each in texts.values() for part in each.split("\n")):
            return texts
    return {}
