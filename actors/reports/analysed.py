"""A stored study with its statistics, each computed when it is first needed."""

from collections.abc import Sequence
from functools import cached_property
from math import isnan

import numpy as np

from actors.reports.histories import Histories
from actors.studies.analysis.sample import Sample, mean
from actors.studies.analysis.statistics import Analysis, analyse
from actors.studies.rows import Row, Rows
from actors.studies.stored import StoredStudy


class Analysed:
    def __init__(self, stored: StoredStudy) -> None:
        self.stored = stored
        self._counted, self.left_out = stored.with_defined_gaps()

    @cached_property
    def rows(self) -> Rows:
        return Rows(self.stored.manifest, self.stored.records)

    @cached_property
    def sample(self) -> Sample:
        return Sample(self._counted.manifest, self._counted.records)

    @cached_property
    def analysis(self) -> Analysis:
        return analyse(self.sample)

    @cached_property
    def histories(self) -> Histories:
        return self.towards(())

    def towards(self, targets: Sequence[float]) -> Histories:
        return Histories(self.sample, self._counted.records, targets)

    def trials(self) -> list[Row]:
        return list(map(self.rows.trial, self.stored.records))

    def summary(self) -> list[Row]:
        manifest = self.sample.manifest
        return [
            _plain(
                {"variant": each.variant}
                | {key: each.values.get(key) for key in manifest.varied}
                | line._asdict()
            )
            for each, line in zip(manifest.configurations, self.analysis.lines, strict=True)
        ]

    def comparisons(self) -> list[Row]:
        return [_plain(each._asdict()) for each in self.analysis.pairs]

    def by_instance(self) -> list[Row]:
        sample = self.sample
        means, trials, successes = mean(sample.gap, 2), sample.done.sum(2), sample.success.sum(2)
        return [
            _plain(
                {"label": label, "instance": each.name, "best_cost": sample.best[i]}
                | {"trials": trials[n, i], "mean_gap": means[n, i], "successes": successes[n, i]}
            )
            for n, label in enumerate(sample.labels)
            for i, each in enumerate(sample.manifest.instances)
        ]

    def targets(self) -> list[Row]:
        histories = self.histories
        return [
            _plain(
                {"label": label, "target": target, "expected_evaluations": n, "success_rate": share}
            )
            for at, label in enumerate(self.sample.labels)
            for target, (n, share) in zip(
                histories.targets, histories.expected_evaluations(at), strict=True
            )
        ]


def _plain(row: Row) -> Row:
    """Return a row with Python's own numbers, and with None where a figure is not defined."""
    cells = ((key, c.item() if isinstance(c, np.generic) else c) for key, c in row.items())
    return {key: None if isinstance(c, float) and isnan(c) else c for key, c in cells}
