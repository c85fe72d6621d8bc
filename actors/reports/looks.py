"""Gives each configuration of a study one colour, marker and dash, for all figures.

A *series* is the configurations that differ only in the study's main numeric key. It has a hue, and
its members run from light to dark. The baseline is grey.
"""

from colorsys import hls_to_rgb
from typing import Any

import numpy as np
from matplotlib.colors import to_hex, to_rgb
from matplotlib.lines import Line2D

from actors.reports.style import COLOURS, DASHES, GREY, MARKERS
from actors.studies.analysis.sample import Sample
from actors.studies.records import short_names

LEGEND_MARKS = 4  # that fit before one label
Handle = Line2D | tuple[Line2D, ...]


class Looks:
    def __init__(self, sample: Sample) -> None:
        self.labels, self.configurations = sample.labels, sample.manifest.configurations
        self._names = short_names(sample.manifest.varied)
        self.shown: list[int] = np.flatnonzero(sample.done.any(axis=(1, 2))).tolist()
        numeric = [key for key in sample.manifest.varied if self.is_numeric(key)]
        self.main_key = max(reversed(numeric), key=lambda key: len(self.values(key)), default=None)
        self.series = self.series_by(self.main_key)

        baselines = [n for each in self.series.values() if self._is_baseline(each) for n in each]
        others = [each for each in self.series.values() if not self._is_baseline(each)]
        self.hues = dict.fromkeys(baselines, GREY)
        self._looks: dict[int, dict[str, Any]] = {
            n: {
                "color": _shade(GREY, place, len(baselines)),
                "linestyle": (0, (2, 2)),
                "marker": "x",
            }
            for place, n in enumerate(baselines)
        }
        levels = self.values(self.main_key)
        for position, (members, hue) in enumerate(zip(others, _hues(len(others)), strict=True)):
            for n in members:
                value = self.configurations[n].values.get(self.main_key or "")
                place = position if value is None else levels.index(value)
                self.hues[n], self._looks[n] = (
                    hue,
                    {
                        "color": hue if value is None else _shade(hue, place, len(levels)),
                        "linestyle": DASHES[place % len(DASHES)],
                        "marker": MARKERS[position % len(MARKERS)],
                    },
                )

    def line(self, configuration: int) -> dict[str, Any]:
        return {key: self._looks[configuration][key] for key in ("color", "linestyle")}

    def point(self, configuration: int, **changes: Any) -> dict[str, Any]:
        return self._looks[configuration] | {"linestyle": "none"} | changes

    def legend_entry(self, members: list[int], marker: str, joined: bool) -> Handle:
        """Return a mark in the members' common hue or, if they have several, one for each."""
        if len(hues := {self.hues[n] for n in members}) == 1:
            return Line2D(
                [], [], color=hues.pop(), marker=marker, ls="-" if joined else "none", lw=1
            )
        shown = members[:: -(-len(members) // LEGEND_MARKS)]
        return tuple(Line2D([], [], **self.point(n, marker=marker)) for n in shown)

    def values(self, key: str | None) -> list[Any]:
        """Return the values of a varied key: numbers in rising order, and others as given."""
        values = [each.values[key] for each in self.configurations if key and key in each.values]
        values = list(dict.fromkeys(values))
        return sorted(values) if all(type(each) in (int, float) for each in values) else values

    def is_numeric(self, key: str) -> bool:
        return sum(type(each) in (int, float) for each in self.values(key)) > 1

    def series_by(self, key: str | None) -> dict[str, list[int]]:
        """Group the configurations that differ only in `key`, under what they have in common."""
        series: dict[str, list[int]] = {}
        for n in self.shown:
            each = self.configurations[n]
            others = [f"{self._names[k]}={value}" for k, value in each.values.items() if k != key]
            series.setdefault(" ".join([each.variant, *others]), []).append(n)
        return series

    def level(self, configuration: int) -> str:
        """Return what tells a configuration from the others of its series."""
        value = self.configurations[configuration].values.get(self.main_key or "")
        return (
            self.labels[configuration]
            if value is None
            else f"{self._names[str(self.main_key)]}={value}"
        )

    def _is_baseline(self, members: list[int]) -> bool:
        return len(self.series) > 1 and not any(self.configurations[n].reference for n in members)


def _hues(count: int) -> list[str]:
    if count <= len(COLOURS):
        return COLOURS[:count]
    return [to_hex(hls_to_rgb(n * 0.381966 % 1, 0.32 + 0.09 * (n % 3), 0.75)) for n in range(count)]


def _shade(hue: str, place: int, count: int) -> str:
    """Mix a hue with white at the first places, and with black at the last."""
    share = 0.9 * place / (count - 1) - 0.45 if count > 1 else 0.0
    red, green, blue = (c + share * (c - 1) if share < 0 else c * (1 - share) for c in to_rgb(hue))
    return to_hex((red, green, blue))
