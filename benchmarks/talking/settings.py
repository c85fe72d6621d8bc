"""The map's rows: in each setting, every way of talking against silent colonies."""

from collections.abc import Iterator
from typing import NamedTuple

from actors.studies.analysis.comparisons import BETTER, WORSE
from actors.studies.analysis.sample import Sample
from actors.studies.analysis.statistics import Line, Pair, analyse
from actors.studies.records import Configuration
from benchmarks.talking.samples import Part

FIXED = [f"{name} {every}" for name in ("broadcast", "ring") for every in (1, 5, 25)]
COLUMNS = [*FIXED, "adaptive", "one_colony"]
TUNED = ("map_ksat_300", "map_jnh", "map_maxcut")  # adaptive's levels were chosen on the like

Row = dict[str, Line | Pair]  # by column


class Setting(NamedTuple):
    part: str
    name: str
    row: Row  # of the confirming trials
    chosen: str  # the fixed topology that was best in exploring

    @property
    def share_of_gain(self) -> float | None:
        """What adaptive gets of the chosen topology's gain, if that gain was confirmed."""
        return self._share(self.chosen, BETTER)

    @property
    def share_of_harm(self) -> float | None:
        """What adaptive suffers of the harm of broadcasting at every iteration, if that harms."""
        return self._share("broadcast 1", WORSE)

    def _share(self, column: str, verdict: str) -> float | None:
        if self.row[column].verdict != verdict:
            return None
        return self.row["adaptive"].relative_difference / self.row[column].relative_difference


def settings(part: Part) -> Iterator[Setting]:
    explored = _rows(part.explored)
    for name, row in _rows(part.confirmed).items():
        chosen = min(FIXED, key=lambda column: explored[name][column].relative_difference)
        yield Setting(part.name, name, row, chosen)


def _rows(sample: Sample) -> dict[str, Row]:
    analysis, rows = analyse(sample), {}
    for each, line in zip(sample.manifest.configurations, analysis.lines, strict=True):
        if each.reference:
            rows.setdefault(each.reference, {})[_column(each)] = line
    # Where the number of colonies is varied, the first silent point is the one with all the ants.
    if rows.pop(alone := "independent colonies=1", None):
        for pair in analysis.pairs:
            if pair.a == alone and pair.b in rows:
                rows[pair.b]["one_colony"] = pair
    return {
        label.removeprefix("independent").replace("algorithm=", "").strip(): row
        for label, row in rows.items()
    }


def _column(point: Configuration) -> str:
    every = point.values.get("topology.every")
    return f"{point.variant} {every}" if every else point.variant
