"""Reduces the trials, as they are read, to mean curves and to the effort of reaching targets."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from actors.reports.ticks import tick
from actors.studies.analysis.sample import Sample
from actors.studies.records import Record
from core.arrays import Floats

POINTS = 160
AXES = ("evaluations", "seconds")
ENOUGH_SUCCESS = 0.25  # with fewer trials at the best known cost, it is no use as a target
# Unless the user gives targets, they are each instance's own, from easy to hard, among the final
# costs of all its trials.
TARGETS = {"upper quartile": 0.75, "median": 0.5, "lower quartile": 0.25, "best cost": None}
MEDIAN, BEST = 1, 3
ROUNDING = 1e-12  # so that a gap of exactly 0.7% reaches the target 0.7


class Histories:
    def __init__(
        self, sample: Sample, records: Iterable[Record], targets: Sequence[float] = ()
    ) -> None:
        """`targets` are gaps in the study's unit, and take the place of the study's own."""
        self._sample, self.given_targets = sample, list(targets or sample.manifest.targets)
        ends = {axis: np.nanmax(sample.measures[axis], axis=(1, 2), initial=1e-6) for axis in AXES}
        shares = np.geomspace(1e-4, 1, POINTS)
        self.grids = {axis: ends[axis][:, None] * shares for axis in AXES}
        self._sums = {axis: np.zeros((len(sample.labels), POINTS)) for axis in AXES}
        self._diversity, self._series = _Means(), _Means()

        self.target_is_best = sample.success.sum() >= ENOUGH_SUCCESS * sample.done.sum()
        by_instance = sample.gap.swapaxes(0, 1)
        self.target_gaps = np.array([self.given_targets or _targets(each) for each in by_instance])
        self.targets = [tick(each) + sample.unit for each in self.given_targets] or list(TARGETS)
        never = np.where(sample.done, np.inf, np.nan)[..., None].repeat(len(self.targets), axis=3)
        self._efforts = {axis: never.copy() for axis in AXES}  # until each target was reached
        for record in records:
            if record.error is None:
                self._add(record)

    def mean_gap(self, axis: str, configuration: int) -> tuple[Floats, Floats]:
        """Return the x and y of a mean curve, which is NaN until every trial has a solution."""
        trials = max(int(self._sample.done[configuration].sum()), 1)
        return self.grids[axis][configuration], self._sums[axis][configuration] / trials

    def diversity(self, measure: str, configuration: int) -> tuple[list[int], list[float]]:
        """Return iterations, and the mean entropy or distance of the trials that got that far."""
        return self._diversity.curve(measure, configuration)

    def series(self, name: str, configuration: int) -> tuple[list[int], list[float]]:
        """Return the same for a series that a topology has recorded."""
        return self._series.curve(name, configuration)

    @property
    def series_names(self) -> list[str]:
        return self._series.names

    def efforts(self, axis: str, configuration: int) -> Floats:
        """Return what each finished trial took to reach each target: infinity, if it never did.

        Of the targets that the user has not chosen, time is given only for one.
        """
        efforts = self._efforts[axis][configuration][self._sample.done[configuration]]
        if axis == "seconds" and not self.given_targets:
            efforts = efforts[:, BEST if self.target_is_best else MEDIAN]
        return np.ravel(efforts)

    def expected_evaluations(self, configuration: int) -> list[tuple[float, float]]:
        """Return, for each target, the evaluations for each success and the share of successes.

        The first is the *expected running time*: what it takes if a failed trial is started anew.
        """
        done = self._sample.done[configuration] & self._sample.telling[:, None]
        efforts = self._efforts["evaluations"][configuration][done]
        spent = np.minimum(efforts, self._sample.measures["evaluations"][configuration][done, None])
        pairs = zip(spent.sum(axis=0), np.isfinite(efforts).sum(axis=0), strict=True)
        return [
            (total / hits, hits / len(spent)) if hits else (np.inf, 0.0) for total, hits in pairs
        ]

    def _add(self, record: Record) -> None:
        at = configuration, instance, _ = self._sample.place(record)
        best, worst = self._sample.best[instance], self._sample.worst_gap[instance]
        steps = record.improvements
        gaps = np.array([np.nan, *(worst if each.broken else each.cost - best for each in steps)])
        feasible = np.array([False, *(not each.broken for each in steps)])
        gaps, worst = (self._sample.in_unit(each, instance) for each in (gaps, worst))
        reached = (gaps <= self.target_gaps[instance, :, None] + ROUNDING) & feasible
        for axis in AXES:
            moments = np.array([0, *(getattr(each, axis) for each in steps)], float)
            self._efforts[axis][at] = np.where(reached, moments, np.inf).min(axis=1)
            places = np.searchsorted(moments, self.grids[axis][configuration], side="right") - 1
            self._sums[axis][configuration] += gaps[places] if steps else worst
        for iteration, *values in record.diversity:
            for measure, value in zip(("entropy", "distance"), values, strict=True):
                if value is not None:
                    self._diversity.add(measure, configuration, iteration, value)
        for name, points in record.series.items():
            for iteration, value in points:
                self._series.add(name, configuration, iteration, value)


class _Means:
    """Means over trials, by the name of a measure, by configuration and by iteration."""

    def __init__(self) -> None:
        self._sums: dict[tuple[str, int], dict[int, list[float]]] = defaultdict(dict)

    def add(self, name: str, configuration: int, iteration: int, value: float) -> None:
        point = self._sums[name, configuration].setdefault(iteration, [0, 0])
        point[:] = point[0] + value, point[1] + 1

    def curve(self, name: str, configuration: int) -> tuple[list[int], list[float]]:
        points = sorted(self._sums.get((name, configuration), {}).items())
        return [iteration for iteration, _ in points], [total / n for _, (total, n) in points]

    @property
    def names(self) -> list[str]:
        return sorted({name for name, _ in self._sums})


def _targets(gaps: Floats) -> list[float]:
    gaps = gaps[~np.isnan(gaps)]
    return [
        float(np.quantile(gaps, share, method="inverted_cdf")) if share and len(gaps) else 0.0
        for share in TARGETS.values()
    ]
