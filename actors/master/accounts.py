"""What the master knows of each colony. The accounts are *settled* up to an iteration that all
colonies have reported, so that the result describes the run as if they had moved in step."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple

from actors.actor import HUB
from actors.colony.series import Recorded, gathered
from actors.job import OnImprovement, TimeUse
from actors.messages import ENDLESS, Improvement, Pheromone, Progress, Sketch, Tally
from actors.output.series_file import Series
from core.solution import Solution

ITERATION = attrgetter("iterations")


class NewBest(NamedTuple):
    """An improvement of the best solution of the whole run."""

    iteration: int
    evaluations: int  # of all colonies, at the end of that iteration
    seconds: float
    broken: int
    cost: int


@dataclass
class Account:
    """What the master knows of one colony, or of the hub."""

    through: int = 0  # the last iteration that it has reported in full
    tallies: list[Tally] = field(default_factory=lambda: [Tally()])
    best: Solution | None = None  # as of the settled iteration
    latest: Improvement | None = None
    current: Tally = field(default_factory=Tally)
    sketches: list[Sketch] = field(default_factory=list)
    recorded: Recorded = field(default_factory=Recorded)
    pheromone: Pheromone | None = None
    steps: int = 0
    work: int = 0
    compute_seconds: float = 0.0
    wait_seconds: float = 0.0
    handling_seconds: float = 0.0  # what a simulation gave to messages, of `compute_seconds`
    lost: str | None = None  # the reason, if it was lost

    def as_of(self, iteration: int) -> Tally:
        return self.tallies[max(bisect_right(self.tallies, iteration, key=ITERATION) - 1, 0)]


class Accounts:
    def __init__(
        self, addresses: Iterable[int], free: bool, callback: OnImprovement | None
    ) -> None:
        self._callback = callback
        self._announced_at = 0.0  # the latest time that the callback has been given
        self.called_off_at: int | None = None  # the iteration at which the callback asked to stop
        self.by_address = {address: Account() for address in addresses}
        self.colonies = [account for address, account in self.by_address.items() if address != HUB]
        self.settled = 0  # the iteration up to which all reports are entered
        self.best: Solution | None = None  # as of the settled iteration
        self.finder: int | None = None  # the address that found it
        self.history: list[NewBest] = []
        self.on_settled: Callable[[int, Solution], None] | None = None  # hears of each new `best`
        self.latest_best: Solution | None = None  # the best reported, settled or not
        self.proved_at: int | None = None  # the settled iteration at which a searcher had a proof
        self.latest_bound: int | None = None  # the greatest lower bound reported, settled or not
        self.any_finished = False  # whether any searcher has said that it can go no further
        self.uncounted: set[int] = set()  # the addresses whose searchers count no work
        self._free = free  # whether the lag is free
        self.unsettled: list[tuple[int, Improvement]] = []

    def record(self, address: int, progress: Progress) -> None:
        account = self.by_address[address]
        account.through, account.steps = progress.through, progress.steps
        account.current = progress.current
        (self.uncounted.add if progress.lacks_work else self.uncounted.discard)(address)
        self.any_finished |= progress.current.finished is not None
        self.latest_bound = _greatest([self.latest_bound, progress.current.lower_bound])
        account.tallies += progress.tallies
        account.sketches += progress.sketches
        account.recorded.extend(progress.points)
        account.work, account.compute_seconds = progress.work, progress.compute_seconds
        account.wait_seconds = progress.wait_seconds
        for improvement in progress.improvements:
            self.unsettled.append((address, improvement))
            if not improvement.proved:
                account.latest = improvement
            if improvement.solution.beats(self.latest_best):
                self.latest_best = improvement.solution

    def conclude(self, cut_short: bool) -> None:
        """At the end of a run, enter those unsettled reports that belong to the result."""
        if cut_short or self._free:
            for account in self.by_address.values():
                account.tallies.append(account.current)
            self.settle_all()
        else:  # the best of a lost colony is kept, wherever it had got to
            self.unsettled = [each for each in self.unsettled if self.by_address[each[0]].lost]
            self.enter_improvements(lambda: ENDLESS)

    def enter_times(self, uses: Iterable[TimeUse]) -> None:
        for account, use in zip(self.colonies, uses, strict=False):
            account.compute_seconds, account.handling_seconds, account.wait_seconds = use

    def set_finder(self, finder: int | None, evaluations: int) -> None:
        """Credit the best to the stored run's finder: under a free lag, the first to report it."""
        latest = self.by_address[finder].latest if finder in self.by_address else None
        if latest and self.best and latest.solution.rank == self.best.rank:
            self.best = latest.solution
            found = {"iteration": latest.iteration, "evaluations": evaluations}
            self.history[-1] = self.history[-1]._replace(**found)

    def settle_all(self) -> None:
        self.enter_improvements(lambda: ENDLESS)
        self.settle_through(max(each.tallies[-1].iterations for each in self.by_address.values()))

    def total(self, counter: str) -> int:
        """Return the sum of a counter over all colonies and the hub, at the settled iteration."""
        return sum(getattr(each.as_of(self.settled), counter) for each in self.by_address.values())

    def lower_bound(self, iteration: int) -> int | None:
        """Return the greatest bound that any colony had proved by the end of an iteration."""
        return _greatest(each.as_of(iteration).lower_bound for each in self.by_address.values())

    def best_meets(self, bound: int | None) -> bool:
        """Return whether a lower bound proves the settled best optimal, whoever found either."""
        return bound is not None and self.best is not None and self.best.rank <= (0, bound)

    def series(self) -> Series:
        """Return what the topology has recorded, up to the settled iteration."""
        return gathered([each.recorded for each in self.colonies], self.settled)

    def living(self, with_hub: bool) -> Iterable[Account]:
        accounts = self.by_address.values() if with_hub else self.colonies
        return (account for account in accounts if not account.lost)

    def slowest(self, with_hub: bool) -> int:
        """Return the last iteration that all those not lost have reported."""
        return min((each.through for each in self.living(with_hub)), default=self.settled)

    def enter_improvements(self, last: Callable[[], int]) -> None:
        """Enter unsettled improvements in order, up to iteration `last()`, which each may move."""
        self.unsettled.sort(key=lambda each: (each[1].iteration, each[1].solution.rank, each[0]))
        entered = 0
        for address, (iteration, seconds, solution, proved) in self.unsettled:
            if iteration > last():
                break
            entered += 1
            if proved and self.proved_at is None:
                self.proved_at = iteration
            if solution.beats(self.by_address[address].best):
                self.by_address[address].best = solution
            if solution.beats(self.best):
                self.best, self.finder = solution, address
                self._enter_best(address, iteration, seconds, solution)
                if self.on_settled:
                    self.on_settled(iteration, solution)
        del self.unsettled[:entered]

    def _enter_best(self, finder: int, iteration: int, seconds: float, best: Solution) -> None:
        others = (each for address, each in self.by_address.items() if address != finder)
        seconds += sum(each.as_of(iteration).compute_seconds for each in others)
        # A colony that runs ahead finds a later iteration's best first. From then on the run had a
        # solution at least as good as the earlier ones, so those get its time.
        place = len(self.history)
        while place and self.history[place - 1].seconds > seconds:
            place -= 1
            self.history[place] = self.history[place]._replace(seconds=seconds)
        evaluations = self.evaluations(ENDLESS if self._free else iteration)
        self.history.append(NewBest(iteration, evaluations, seconds, *best.rank))

        self._announced_at = max(self._announced_at, round(seconds, 9))
        listening = self._callback if self.called_off_at is None else None
        if listening and not best.broken and listening(best.cost, self._announced_at):
            self.called_off_at = iteration

    @property
    def last_improved(self) -> int:
        return self.history[-1].iteration if self.history else 0

    def evaluations(self, iteration: int) -> int:
        return sum(account.as_of(iteration).evaluations for account in self.by_address.values())

    def settle_through(self, iteration: int) -> None:
        """Mark an iteration as settled, and drop the tallies that are no longer needed."""
        self.settled = iteration
        for account in self.by_address.values():
            del account.tallies[: bisect_right(account.tallies, iteration, key=ITERATION) - 1]


def _greatest(bounds: Iterable[int | None]) -> int | None:
    return max((each for each in bounds if each is not None), default=None)
