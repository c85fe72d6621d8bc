"""Reduces the trials, as they are read, to mean curves and to the effort of reaching targets."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from actors.studies.analysis.sample import Sample
from actors.studies.records import Record
from core.arrays import Floats

POINTS = 160
AXES = ("evaluations", "seconds")
ENOUGH_SUCCESS = 0.25  # with fewer trials at the best known cost, it is no use as a target
# Each instance's targets, from easy to hard, among the final costs of all its trials.
TARGETS = {"upper quartile": 0.75, "median": 0.5, "lower quartile": 0.25, "best cost": None}
MEDIAN, BEST = 1, 3


class Histories:
    def __init__(self, sample: Sample, records: Iterable[Record]) -> None:
        self._sample = sample
        ends = {axis: np.nanmax(sample.measures[axis], axis=(1, 2), initial=1e-6) for axis in AXES}
        shares = np.geomspace(1e-4, 1, POINTS)
        self.grids = {axis: ends[axis][:, None] * shares for axis in AXES}
        self._sums = {axis: np.zeros((len(sample.labels), POINTS)) for axis in AXES}
        # The sum and the count of a measure of diversity, by configuration and iteration.
        self._diversity: dict[tuple[str, int], dict[int, list[float]]] = defaultdict(dict)

        self.target_is_best = sample.success.sum() >= ENOUGH_SUCCESS * sample.done.sum()
        self.target_gaps = np.array([_targets(gaps) for gaps in sample.gap.swapaxes(0, 1)])
        never = np.where(sample.done, np.inf, np.nan)[..., None].repeat(len(TARGETS), axis=3)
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
        points = sorted(self._diversity[measure, configuration].items())
        return [iteration for iteration, _ in points], [total / n for _, (total, n) in points]

    @property
    def time_to_target(self) -> Floats:
        return self._efforts["seconds"][..., BEST if self.target_is_best else MEDIAN]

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
        reached = (gaps <= self.target_gaps[instance, :, None]) & (gaps < worst)
        for axis in AXES:
            moments = np.array([0, *(getattr(each, axis) for each in steps)], float)
            self._efforts[axis][at] = np.where(reached, moments, np.inf).min(axis=1)
            places = np.searchsorted(moments, self.grids[axis][configuration], side="right") - 1
            self._sums[axis][configuration] += gaps[places] if steps else worst
        for iteration, *values in record.diversity:
            for measure, value in zip(("entropy", "distance"), values, strict=True):
                if value is not None:
                    point = self._diversity[measure, configuration].setdefault(iteration, [0, 0])
                    point[:] = point[0] + value, point[1] + 1


def _targets(gaps: Floats) -> list[float]:
    gaps = gaps[~np.isnan(gaps)]
    return [
        float(np.quantile(gaps, share, method="inverted_cdf")) if share and len(gaps) else 0.0
        for share in TARGETS.values()
    ]
