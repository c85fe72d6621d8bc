"""Gives each configuration of a study one colour, marker and dash, for all figures.

A *series* is the configurations that differ only in the study's main numeric key. It has a hue, and
its members run from light to dark. The baseline is grey. No colour is needed to tell them apart: a
series has its own marker, and each value of the key its own dash.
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
                "linestyle": (0, (2, 2)) if place == 0 else DASHES[place % len(DASHES)],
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

    def marked_line(self, configuration: int, beside: list[int]) -> dict[str, Any]:
        """Return the look of one curve among others. If a dash has no value to show, since all
        have the same one, it tells the series apart."""
        look = self._looks[configuration] | {"markersize": 4.5, "linewidth": 1.3}
        coloured = [n for n in beside if self.hues[n] != GREY]
        values = {self.configurations[n].values.get(self.main_key or "") for n in coloured}
        if configuration in coloured and len(values - {None}) == 1:
            look["linestyle"] = DASHES[coloured.index(configuration) % len(DASHES)]
        return look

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
        having = {each.variant for each in self.configurations if key in each.values}
        for n in self.shown:
            each = self.configurations[n]
            others = [f"{self._names[k]}={value}" for k, value in each.values.items() if k != key]
            if each.variant in having and key not in each.values:  # as after a merge
                others.append(f"(no {self._names[str(key)]})")
            series.setdefault(" ".join([each.variant, *others]), []).append(n)
        return series

    def series_name(self, configuration: int) -> str:
        return next(name for name, members in self.series.items() if configuration in members)

    def rivals(self, chosen: list[int]) -> dict[str, list[int]]:
        """Group configurations by their value of the main key. One that lacks it is in all groups.

        The members of a single series are each other's rivals, and stay together.
        """
        key = self.main_key or ""
        values = {n: self.configurations[n].values.get(key) for n in chosen}
        if len({self.series_name(n) for n in chosen if values[n] is not None}) < 2:
            return {"": chosen}
        return {
            f"{self._names[key]}={value}": [n for n in chosen if values[n] in (value, None)]
            for value in self.values(key)
            if value in values.values()
        }

    def _is_baseline(self, members: list[int]) -> bool:
        return len(self.series) > 1 and not any(self.configurations[n].reference for n in members)


def _hues(count: int) -> list[str]:
    if count <= len(COLOURS):
        return COLOURS[:count]
    return [to_hex(hls_to_rgb(n * 0.381966 % 1, 0.32 + 0.09 * (n % 3), 0.75)) for n in range(count)]


def _shade(hue: str, place: int, count: int) -> str:
    """Mix a hue with white at the first places, and with black at the last."""
    share = 0.75 * place / (count - 1) - 0.3 if count > 1 else 0.0
    red, green, blue = (c + share * (c - 1) if share < 0 else c * (1 - share) for c in to_rgb(hue))
    return to_hex((red, green, blue))
