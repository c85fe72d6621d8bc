"""The base class of colonies and the hub, which search in short turns and report to the master."""

import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from enum import Enum, auto
from math import inf

from actors.actor import MASTER, Send
from actors.colony.counters import Counters
from actors.colony.mailbox import FreeMailbox, ReplayMailbox, RoundMailbox
from actors.colony.membership import Membership
from actors.failures import Overrun, describe
from actors.job import Job
from actors.messages import (
    Failed,
    Horizon,
    Lost,
    Message,
    NextRound,
    Pheromone,
    Ready,
    Regroup,
    RoundMessage,
    Stalled,
    Stop,
)
from core.plugins.contracts import is_plugins_exit
from core.searcher import PheromoneSearcher
from topologies.parts.parcels import Parcel

TURN_SECONDS, TURN_STEPS = 0.005, 1000  # the most work between two looks at the mailbox
SAVED_BYTES = 2**30  # a larger table would not fit a message
STALL_SECONDS = 0.5  # after waiting this long, an actor tells the master what it waits for


class Pause(Enum):
    """Why a search actor ends its turn early."""

    SENT = auto()  # messages should leave now
    WAITING = auto()  # it can do nothing until a message comes


# A search actor's work, as a generator. Each yield but WAITING ends a step, and nothing in a result
# may change between a step's end and a wait. So a count of steps tells a replay where to stop.
Steps = Iterator[Pause | None]


class SearchActor:
    def __init__(self, address: int, job: Job, send: Send) -> None:
        self.address, self.job, self.send = address, job, send
        self.done = False
        self._clock = job.clocks.clock_of(address)
        self.counters = Counters(address, job)
        self.membership = Membership(job.scenario.colonies)
        self.horizon = 0
        self.mailbox = self._new_mailbox()
        self._last_step = job.recording.ending.steps[address] if job.recording else inf
        self._steps: Steps | None = None
        self._stopping = False
        self._waiting_since: float | None = None
        self._sent: dict[int, int] = defaultdict(int)  # messages, by address
        self._received: dict[int, int] = defaultdict(int)
        self._awaited: tuple[int, Sequence[int]] = (0, ())  # the last round that it asked for
        self._stalls_at: float | None = None
        # A plugin's first solution is reported at once, in case its next step never ends. On a
        # simulated clock, shorter turns would change the result.
        self._hurries = job.has_plugin and address >= 0 and not job.scenario.cluster

    def prepare(self) -> Steps:
        """Make the searcher, and return the generator of this actor's steps."""
        raise NotImplementedError

    def receive(self, sender: int, message: Message) -> None:
        self._received[sender] += 1
        self._stalls_at = None
        if type(message) is RoundMessage:  # by far the commonest, and `match` is slow
            if sender not in self.membership.lost:
                self.mailbox.put(sender, message)
            return
        match message:
            case Horizon(iteration):
                self.horizon = iteration
                self.counters.start_clock()
            case Lost(colony):
                self.membership.lose(colony)
            case Regroup():
                self.membership.regroup(message)
            case Stop():
                self._stopping = True

    def work(self) -> bool:
        if self.done:
            return False
        try:
            return self._take_turn()
        except Exception as error:  # a plugin's, most likely
            self._fail(error)
        except SystemExit as error:
            if not is_plugins_exit(error):
                raise
            self._fail(error)
        except Overrun as error:
            self._fail(error)
            raise  # so that the master gets the next turn
        return False

    def send_parcel(
        self, receivers: list[int], round: int, parcel: Parcel, next: NextRound | None = None
    ) -> None:
        """Send a round's parcel. An empty one is sent too, if the receivers would wait for it."""
        if receivers and (parcel or not self.job.scenario.free):
            if self.counters.logging:
                parcel = self.counters.finders.signed(parcel)
            self.send(receivers, RoundMessage(round, parcel, next))
            self.counters.count_sent(receivers, round, parcel)
            for receiver in receivers:
                self._sent[receiver] += 1

    def has_arrived(self, round: int, sources: Sequence[int]) -> bool:
        arrived = self.mailbox.has(round, self.membership.living(sources))
        self._awaited = round, () if arrived else sources
        return arrived

    def _fail(self, error: BaseException) -> None:
        """Report all that was found, also in the turn that failed, and then the failure."""
        with suppress(Exception, SystemExit):  # it may be the very cost of that best that fails
            self.counters.note_best()
        self._report(last=False)
        self.send([MASTER], Failed(describe(error)))
        self.done = True

    def _new_mailbox(self) -> RoundMailbox | FreeMailbox:
        if not self.job.scenario.free:
            return RoundMailbox()
        recording = self.job.recording
        return ReplayMailbox(recording.takes.get(self.address, [])) if recording else FreeMailbox()

    def _take_turn(self) -> bool:
        if self._steps is None and not self._stopping:
            self._steps = self.prepare()
            self.send([MASTER], Ready(os.getpid()))
        busy = False
        if self._stopping or self.counters.steps >= self._last_step:
            self.done = True
        elif self._steps and self.counters.started is not None:
            busy = self._take_steps(self._steps)
        if self.done and self.job.logging:
            self._hand_in_pheromone()
        if self.done or self.counters.report_is_due(self.horizon, len(self.membership.lost)):
            self._report(last=self.done)
        if not busy and not self.done and self.counters.started is not None:
            self._watch_for_stall()
        return busy

    def _hand_in_pheromone(self) -> None:
        searcher = self.counters.searcher
        if isinstance(searcher, PheromoneSearcher) and searcher.table.nbytes <= SAVED_BYTES:
            rows, columns = searcher.table.shape
            self.send([MASTER], Pheromone((rows, columns), Parcel.of_table(searcher).table))

    def _watch_for_stall(self) -> None:
        """Tell the master, once, when this actor has been idle for long since its last message."""
        if self._stalls_at is None:
            self._stalls_at = self._clock() + STALL_SECONDS
        elif self._clock() > self._stalls_at:
            self._stalls_at, (round, sources) = inf, self._awaited
            lacking = [
                n for n in self.membership.living(sources) if not self.mailbox.has(round, [n])
            ]
            self._report(last=False)
            self.send([MASTER], Stalled(dict(self._sent), dict(self._received), round, lacking))

    def _take_steps(self, steps: Steps) -> bool:
        """Take steps until a pause or the end of the turn. Return whether more can follow now."""
        counters, began = self.counters, self._clock()
        if self._waiting_since is not None:
            counters.wait_seconds += began - self._waiting_since
        ends, last_step = began + TURN_SECONDS, min(counters.steps + TURN_STEPS, self._last_step)
        if (limit := self.job.scenario.stop.seconds) is not None:  # past it, a turn is one step
            ends = min(ends, (counters.started or 0) + limit)
        if self._hurries and not counters.improved_at:
            last_step = counters.steps + 1
        counters.turn_began = began
        while True:
            pause, now = next(steps), self._clock()
            counters.steps += pause is not Pause.WAITING
            if pause or now >= ends or counters.steps >= last_step:
                break
        counters.compute_seconds += now - began
        counters.turn_began = None
        self._waiting_since = now if pause else None
        counters.note_best()
        return pause is not Pause.WAITING

    def _report(self, last: bool) -> None:
        takes = []
        if isinstance(self.mailbox, FreeMailbox):
            takes, self.mailbox.takes = self.mailbox.takes, []
        self.send([MASTER], self.counters.progress(takes, len(self.membership.lost), last))
