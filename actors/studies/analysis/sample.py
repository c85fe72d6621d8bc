"""A study's trials as arrays, indexed by configuration, instance and seed."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from actors.scenario.cautions import too_few_cores
from actors.studies.configurations import SINGLE
from actors.studies.records import PERCENT, TIME_USES, Manifest, Record
from actors.transport import INLINE, TRANSPORTS
from core.arrays import Floats

MEASURES = ("evaluations", "flips", "messages", "bytes", "seconds", "partial_weight")
CLOCKS = list(dict.fromkeys(each.clock for each in (INLINE, *TRANSPORTS.values())))
GOALS = ("cost", "proof")  # stops that end a trial before its budget does


class Sample:
    """The measures and gaps of all trials. A trial that failed, or is missing, is NaN in each.

    Gaps are in the study's unit. In percent, no instance may have a best cost of 0.
    """

    def __init__(self, manifest: Manifest, records: Iterable[Record]) -> None:
        self.manifest, self.in_percent = manifest, manifest.gap == PERCENT
        self.unit = "%" if self.in_percent else ""
        self.labels = [each.label for each in manifest.configurations]
        names = [each.name for each in manifest.instances]
        self._axes = [{k: n for n, k in enumerate(a)} for a in (self.labels, names, manifest.seeds)]
        shape = tuple(map(len, self._axes))
        self.measures = {name: np.full(shape, np.nan) for name in MEASURES}
        self.failed, self.infeasible = np.zeros(shape, bool), np.zeros(shape, bool)
        self.spent_budget, self.timed = np.zeros(shape, bool), np.zeros(shape, bool)
        self.transports = [INLINE] * len(self.labels)
        self.falling_clocks: set[str] = set()  # on which releases before 0.3 stored times that fall
        self.time_uses = np.zeros((len(self.labels), len(TIME_USES)))  # summed over trials
        self.colonies = np.ones(len(self.labels), int)
        self.cores = np.ones(shape, int)  # that a trial kept busy
        self.work = np.full(shape, np.nan)  # of a colony
        self.cautions: Counter[tuple[str, str]] = Counter()  # trials, by label and warning

        costs = np.zeros(shape, object)  # Python's integers, since a cost may need 64 bits
        for record in records:
            at = self.place(record)
            self.failed[at] = record.error is not None
            if record.error is None:
                costs[at] = record.result["cost"] or 0
                self._enter(at, record)
        self.clocks = [each.clock for each in self.transports]
        self.on_processes = np.array([not each.takes_turns for each in self.transports], bool)
        self.done = ~np.isnan(self.measures["seconds"])
        self._compare_with_best(costs)

    def place(self, record: Record) -> tuple[int, ...]:
        return tuple(axis[part] for axis, part in zip(self._axes, record.key, strict=True))

    def is_single(self, configuration: int) -> bool:
        """Whether it is the control of one colony with all the ants."""
        variant = self.manifest.configurations[configuration].variant
        return variant == SINGLE and bool(self.colonies[configuration] == 1)

    def in_unit(self, gaps: Floats, instance: int) -> Floats:
        """Return an instance's absolute gaps in the study's unit."""
        return 100 * gaps / float(abs(self.best[instance])) if self.in_percent else gaps

    def with_unit(self, quantity: str) -> str:
        """Return the heading of an axis or a column of gaps."""
        return f"{quantity} (%)" if self.in_percent else quantity

    def _enter(self, at: tuple[int, ...], record: Record) -> None:
        for name in MEASURES:
            self.measures[name][at] = record.result[name]
        self.infeasible[at] = record.result["cost"] is None
        self.spent_budget[at] = record.result["stopped_by"] not in GOALS
        self.timed[at] = record.result["stopped_by"] == "seconds"
        transport = self.transports[at[0]] = TRANSPORTS[record.transport]
        self.colonies[at[0]] = record.colonies
        if any(a.seconds > b.seconds for a, b in pairwise(record.improvements)):
            self.falling_clocks.add(transport.clock)
        self.work[at] = np.nan if record.work is None else record.work
        self.time_uses[at[0]] += record.time or 0
        # Release 0.1 did not record the cores.
        self.cores[at] = record.cores or (1 if transport.takes_turns else record.colonies)
        timed = record.cores and (self.timed[at] or not transport.takes_turns)
        crowded = too_few_cores(record.colonies, self.cores[at]) if timed else None
        self.cautions.update((record.label, each) for each in (record.caution, crowded) if each)

    def _compare_with_best(self, costs: NDArray[Any]) -> None:
        """Compute each trial's gap to the best cost. Subtract as integers, which is exact."""
        feasible = self.done & ~self.infeasible
        self.best: list[int] = []
        self.worst_gap = np.zeros(costs.shape[1])  # what a trial that found nothing is charged
        self.absolute_gap: Floats = np.full(costs.shape, np.nan)
        self.gap = self.absolute_gap.copy()
        for n, instance in enumerate(self.manifest.instances):
            seen = int(costs[:, n].min(where=feasible[:, n], initial=instance.soft_weight))
            self.best.append(seen if instance.best_known is None else instance.best_known)
            worst = instance.soft_weight
            if not instance.weighted:  # nothing bounds its costs, so the worst seen stands in
                worst = int(costs[:, n].max(where=feasible[:, n], initial=self.best[n]))
            self.worst_gap[n] = worst + 1 - self.best[n]
            exact = (costs[:, n] - self.best[n]).astype(float)
            gaps = np.where(feasible[:, n], exact, self.worst_gap[n])
            self.absolute_gap[:, n] = np.where(self.done[:, n], gaps, np.nan)
            self.gap[:, n] = self.in_unit(self.absolute_gap[:, n], n)
        self.success = feasible & (self.gap <= 0)
        varies = np.greater(*(pick.reduce(self.gap, axis=(0, 2)) for pick in (np.fmax, np.fmin)))
        self.telling = varies | ~varies.any()  # the instances on which not all trials tie, or all


def mean(values: Floats, axis: int | None = None) -> Floats:
    """Return the mean of the values that are not NaN. With none, return NaN and do not warn."""
    count = np.count_nonzero(~np.isnan(values), axis=axis)
    return np.asarray(np.nansum(values, axis=axis) / np.where(count, count, np.nan))
