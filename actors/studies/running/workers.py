"""How trials are dealt to those who run them, be they processes of ours or MPI ranks."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable, Iterator

from actors.runs.signals import Interrupt
from actors.studies.plan import Plan, Trial
from actors.studies.records import Record

QUEUED = 2  # trials given to a worker at once, so that it never waits for its next


class Workers(ABC):
    """Each worker runs the trials of its queue in order."""

    def __init__(self, plan: Plan, trials: Iterable[Trial], most: int) -> None:
        self.plan, self.waiting = plan, deque(trials)
        self.queues: list[deque[Trial]] = [deque() for _ in range(min(most, len(self.waiting)))]

    @abstractmethod
    def send(self, worker: int, trial: Trial) -> Record | None:
        """Hand a trial over. If that cannot be done, return the record of its failure."""

    @abstractmethod
    def collect(self) -> Iterator[Record]:
        """Wait a moment. Yield the records that have come, and take their trials off the queues."""

    def records(self, interrupt: Interrupt) -> Iterator[Record]:
        """Run all trials, and yield their records as they finish."""
        while (self.waiting or any(self.queues)) and not interrupt.requested():
            worker = min(range(len(self.queues)), key=lambda each: len(self.queues[each]))
            # The last trials go only to idle workers, so that none queues behind a long one.
            depth = QUEUED if len(self.waiting) > len(self.queues) else 1
            if not self.waiting or len(self.queues[worker]) >= depth:
                yield from self.collect()
            elif failure := self.send(worker, trial := self.waiting.popleft()):
                yield failure
            else:
                self.queues[worker].append(trial)
