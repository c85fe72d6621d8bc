"""The curves of a run. However long it is, each keeps about as many points as can be drawn."""

from collections import defaultdict
from contextlib import suppress
from math import inf
from pathlib import Path

from actors.colony.samples import is_sampled
from actors.lab.logs.events import Improved, LogReader, Rank, Sample, decoded
from actors.reports.diversity import compared, mean_distance

POINTS = 512  # of a curve of costs: about one for each pixel
MICROSECONDS = 1e6
Points = list[tuple[float, float]]


class FallingCurve:
    """A best cost over time. It keeps the best point of each interval, and intervals widen."""

    def __init__(self, most: int = POINTS) -> None:
        self._most, self._width = most, 1
        self._best: dict[int, tuple[Rank, int]] = {}

    def add(self, time: int, rank: Rank) -> None:
        interval, point = time // self._width, (rank, time)
        self._best[interval] = min(point, self._best.get(interval, point))
        while len(self._best) > self._most:
            self._width *= 2
            worst_first = sorted(self._best.values(), reverse=True)
            self._best = {each[1] // self._width: each for each in worst_first}

    def steps(self, until: float = inf) -> list[tuple[int, Rank]]:
        """Return each point that beats all before it."""
        steps: list[tuple[int, Rank]] = []
        for _, (rank, time) in sorted(self._best.items()):
            if time <= until and (not steps or rank < steps[-1][1]):
                steps.append((time, rank))
        return steps


class BestCurves:
    """The best cost of a whole run, by iteration and by microsecond. It skips all other events."""

    def __init__(self, folder: Path) -> None:
        self.by_iteration, self.by_time = FallingCurve(), FallingCurve()
        self._reader = LogReader(folder)

    def read_on(self, last: float) -> bool:
        """Read a block of the log, and return whether there was one. The run ended at `last`."""
        lines = self._reader.next_lines()
        for event in decoded(each for each in lines if b'"improved"' in each):
            if isinstance(event, Improved) and event.iteration <= last:
                self.by_iteration.add(event.iteration, event.rank)
                self.by_time.add(round(event.seconds * MICROSECONDS), event.rank)
        return bool(lines)


class Diversity:
    """The colonies' entropy and distance, at the few iterations at which they take samples."""

    def __init__(self, colonies: int, apart: bool) -> None:
        """Unless the colonies are kept `apart`, there is only the mean of their entropies."""
        self._apart, self._compared = apart, compared(colonies)
        self._entropies: dict[int, dict[int, tuple[float, int]]] = defaultdict(dict)  # sum, count
        self._distances: dict[int, float] = {}
        self._samples: dict[int, list[Sample]] = defaultdict(list)  # until all compared have come
        self._unmeasured: set[int] = set()

    def add(self, sample: Sample) -> None:
        iteration = sample.iteration
        if sample.colony == "hub" or not is_sampled(iteration):
            return
        if sample.entropy is not None:
            sums = self._entropies[sample.colony if self._apart else 0]
            total, count = sums.get(iteration, (0.0, 0))
            sums[iteration] = total + sample.entropy, count + 1
        if sample.sketch and sample.colony in self._compared:
            self._samples[iteration].append(sample)
            self._unmeasured.add(iteration)
            if len(self._samples[iteration]) == len(self._compared):
                self._measure(iteration)
                del self._samples[iteration]

    def entropies(self) -> dict[int, Points]:
        return {
            colony: [(iteration, total / n) for iteration, (total, n) in sorted(sums.items())]
            for colony, sums in sorted(self._entropies.items())
        }

    def distances(self) -> Points:
        for iteration in list(self._unmeasured):  # a colony is behind, or was lost
            self._measure(iteration)
        return [(x, self._distances[x]) for x in sorted(self._distances)]

    def _measure(self, iteration: int) -> None:
        self._unmeasured.remove(iteration)
        first, *others = samples = self._samples[iteration]
        with suppress(ValueError, IndexError):  # a damaged sketch
            if others:
                form = first.sketched, first.width, first.paired
                self._distances[iteration] = mean_distance([e.sketch for e in samples], *form)
