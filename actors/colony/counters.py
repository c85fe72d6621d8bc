"""A search actor's counters, improvements and events, kept until they are sent to the master."""

from collections.abc import Callable
from typing import Any

import numpy as np

from actors.actor import HUB, label
from actors.colony.finders import Finders
from actors.colony.series import Recorder
from actors.job import Job
from actors.messages import Event, Improvement, Progress, Sketch, Take, Tally
from core.errors import excerpt
from core.parameters import LARGEST
from core.plugins.ant_rule import RuleColony
from core.plugins.contracts import COUNT, broken_contract, is_count
from core.searcher import MeteredSearcher, Searcher
from core.solution import Solution
from core.work import PER_CALL, PER_ITERATION
from topologies.parts.parcels import Arrivals, Parcel

REPORT_SECONDS, REPORT_ITERATIONS = 0.05, 512  # an idle actor reports too, as a sign of life
NUMBERS = (int, float, np.number)


class Counters:
    def __init__(self, address: int, job: Job) -> None:
        self._clock, logging = job.clocks.clock_of(address), job.logging
        self._per_iteration = 0 if address == HUB else PER_ITERATION
        self._per_evaluation = job.problem.evaluation_work + 4 * PER_CALL
        self.check: Callable[[Solution], None] | None = None  # of each new best, before it is kept
        self.logging, self._label = logging, label(address)
        self.searcher: Searcher | None = None
        self.started: float | None = None
        self.iteration = 0  # the last one begun
        self.improved_at = 0  # the iteration in which its best last improved
        self.gains = 0  # the iterations in which it did
        self.through = 0  # the last one ended
        self.steps = self.messages = self.bytes = self.migrants_sent = self.migrants_accepted = 0
        self.messages_lost = 0  # of those that it sent; only a simulated network loses any
        self.compute_seconds = self.wait_seconds = 0.0
        self.turn_began: float | None = None  # while a turn lasts that `compute_seconds` lacks
        self._sums_times = job.sums_times
        self.sketches: list[Sketch] = []
        self.finders = Finders(address)

        self._best: Solution | None = None
        self._proved = False
        self._tallies: list[Tally] = []
        self._improvements: list[Improvement] = []
        self._events: list[Event] = []
        self._recorder = Recorder()
        self._reported_at, self._reported_through, self._reported_losses = self._clock(), 0, 0

    def start_clock(self) -> None:
        if self.started is None:
            self.started = self._clock()

    def count_sent(self, receivers: list[int], round: int, parcel: Parcel) -> None:
        if size := parcel.size:
            self.messages += len(receivers)
            self.bytes += len(receivers) * size
            self.migrants_sent += len(receivers) * len(parcel.solutions)
            for receiver in receivers if self.logging else ():
                self.log("sent", round=round, to=label(receiver), bytes=size)

    def note_arrivals(self, arrivals: Arrivals) -> None:
        if self.logging:
            self.note_best()  # a best that it found itself stays its own
            self.finders.note_arrivals(arrivals)

    def log_received(self, sender: int, parcel: Parcel, **fields: Any) -> None:
        """Log a message that was taken in, with its best solution if it holds any."""
        found = zip(parcel.solutions, parcel.finders, strict=True)
        best = min(found, key=lambda each: each[0].rank, default=None)
        migrant = _about(*best) if best else dict.fromkeys(("cost", "broken", "found_by"))
        self.log("received", **{"from": label(sender)}, **fields, **migrant)

    def note_best(self) -> None:
        """Record the searcher's best if it has improved, and its proof if that is new."""
        searcher = self.searcher
        if searcher is None or (best := searcher.best) is None:
            return
        if best is not self._best and best.beats(self._best):
            if self.check:
                self.check(best)
            self.gains += self.iteration > self.improved_at
            self._best, self.improved_at = best, self.iteration
            self._improvements.append(Improvement(self.iteration, self._found_at(), best))
            if self.logging:
                self.log("improved", **_about(best, self.finders.note_best(best)))
        if searcher.proved and not self._proved:
            self._proved = True
            self._improvements.append(Improvement(self.iteration, self._found_at(), best, True))

    def end_iteration(self) -> None:
        self.note_best()
        self._tallies.append(self._tally())
        self.through = self.iteration

    def log(self, event: str, **fields: Any) -> None:
        if self.logging:
            when = {"seconds": round(self._seconds(), 6), "iteration": self.iteration}
            self._events.append({"event": event, "colony": self._label, **when, **fields})

    def record(self, name: str, number: float) -> None:
        """Add a number to the topology's series of this name."""
        self._recorder.record(self.iteration, name, number)

    def work(self) -> int:
        """Return the work so far. A searcher that counts none is charged by its evaluations."""
        if (searcher := self.searcher) is None:
            return 0
        work = searcher.work
        if not isinstance(work, NUMBERS):  # a plugin may use the name otherwise
            work = self._count("evaluations", searcher.evaluations) * self._per_evaluation
        return self._count("work", work) + self._per_iteration * self.iteration

    def _lacks_work(self) -> bool:
        """Return whether the searcher has evaluated, and is charged for nothing else."""
        if (searcher := self.searcher) is None or not searcher.evaluations:
            return False
        if isinstance(searcher, RuleColony):
            return not searcher.counts_work()
        return not isinstance(searcher.work, NUMBERS)

    def times(self) -> dict[str, float]:
        return {"compute_seconds": self.compute_seconds, "wait_seconds": self.wait_seconds}

    def report_is_due(self, horizon: int, losses: int) -> bool:
        """Return whether a report should go to the master now."""
        return (
            bool(self._improvements)
            or self._reported_through < horizon <= self.through
            or losses > self._reported_losses
            or len(self._tallies) >= REPORT_ITERATIONS
            or self._clock() >= self._reported_at + REPORT_SECONDS
        )

    def progress(self, takes: list[Take], losses: int, last: bool) -> Progress:
        """Return a report of all that is new since the last one, and start collecting afresh."""
        news = (self._tallies, self._improvements, self._events, self.sketches, takes)
        self._tallies, self._improvements, self._events, self.sketches = [], [], [], []
        self._reported_at, self._reported_through = self._clock(), self.through
        self._reported_losses = losses
        times = (self.work(), self.compute_seconds, self.wait_seconds)
        end = (losses, last, self._lacks_work())
        points = self._recorder.take()
        return Progress(self.through, self._tally(), self.steps, *news, *times, *end, points)

    def _tally(self) -> Tally:
        computed = self._computed() if self._sums_times else 0.0
        if (searcher := self.searcher) is None:
            return Tally(
                self.iteration,
                0,
                0,
                self.messages,
                self.bytes,
                self.migrants_sent,
                messages_lost=self.messages_lost,
                compute_seconds=computed,
            )
        return Tally(
            self.iteration,
            self._count("evaluations", searcher.evaluations),
            self._count("flips", searcher.flips),
            self.messages,
            self.bytes,
            self.migrants_sent,
            self.migrants_accepted,
            searcher.partial_weight,
            searcher.finished,
            self.messages_lost,
            computed,
            # A plugin may use the name otherwise.
            searcher.lower_bound if isinstance(searcher, MeteredSearcher) else None,
        )

    def _count(self, name: str, value: Any) -> int:
        """Return a searcher's counter as a whole number. A plugin may keep anything in it."""
        if type(value) is int and abs(value) < LARGEST:  # by far the commonest
            return value
        if is_count(value):
            return int(value)
        assert self.searcher is not None
        explore, self.searcher = self.searcher.explore, None  # the last report must do without it
        raise broken_contract(explore, f"must keep {name} {COUNT}, not {excerpt(value)}")

    def _found_at(self) -> float:
        return self._computed() if self._sums_times else self._seconds()

    def _computed(self) -> float:
        turn = 0.0 if self.turn_began is None else self._clock() - self.turn_began
        return self.compute_seconds + turn

    def _seconds(self) -> float:
        return 0.0 if self.started is None else self._clock() - self.started


def _about(solution: Solution, finder: int) -> dict[str, Any]:
    return {"cost": solution.feasible_cost, "broken": solution.broken, "found_by": label(finder)}
