"""A colony that sets its own rounds, so that no message passes between two of them.

Each message says when the next will come, like the lookahead of a conservative parallel simulation.
Until then, the receiver has nothing to wait for. All times are iterations and counts of work, so a
run repeats exactly. A colony waits only for what is sent in its present iteration or an earlier
one, and it sends before it waits, so no circle of colonies can wait for each other.
"""

from collections.abc import Sequence

from msgspec.structs import replace

from actors.actor import Send
from actors.colony.colony import NO_INTAKE, Colony, Exchange, PendingRound
from actors.colony.search_actor import Pause
from actors.job import Job
from actors.messages import ENDLESS, Message, NextRound, RoundMessage
from topologies.topology import SelfPacedTopology

NEVER = NextRound(ENDLESS, 0)


class SelfPacedColony(Colony):
    """It is on a ring, and its rounds have the numbers of their iterations."""

    _topology: SelfPacedTopology

    def __init__(self, number: int, job: Job, send: Send) -> None:
        super().__init__(number, job, send)
        self._lag, self._mixed = self._topology.delay(), job.scenario.mixes_algorithms
        self._members: Sequence[int] = ()
        self._targets: list[int] = []
        self._sources: list[int] = []
        self._expected = NEVER
        self._announced: dict[tuple[int, int], NextRound] = {}  # by the sender and round that told

    def receive(self, sender: int, message: Message) -> None:
        if type(message) is RoundMessage and message.next:
            self._announced[sender, message.round] = message.next
        super().receive(sender, message)

    def _exchange(self) -> Exchange:
        iteration = self.counters.iteration
        if (members := self.membership.members(iteration)) is not self._members:
            self._begin_ring(members)
        if sends := iteration == self._sends_at:
            self._send_round(iteration)
            yield Pause.SENT
        if self._lag is None and sends:
            return (yield from self._await_round(self._pending_round(iteration)))
        if self._lag is not None and self._is_due(iteration - self._lag):
            return (yield from self._await_latest(iteration - self._lag))
        return NO_INTAKE

    def _await_latest(self, last_round: int) -> Exchange:
        """Take in the latest of the messages that are due, and drop the others."""
        yield None
        due_at = self.counters.wait_seconds
        while True:
            round = self._expected.iteration
            while not self.has_arrived(round, self._sources):
                yield Pause.WAITING
            # A lost colony announces nothing.
            self._expected = self._announced.pop((self._sources[0], round), NEVER)
            if not self._is_due(last_round):
                waited = self.counters.wait_seconds - due_at
                return self._take_in(self._pending_round(round), waited)
            self.mailbox.take(round)

    def _pending_round(self, round: int) -> PendingRound:
        return PendingRound(self.counters.iteration, round, self._sources, self._offered)

    def _begin_ring(self, members: Sequence[int]) -> None:
        """At the start, and when the ring closes around a lost colony, all colonies send."""
        self._members, self._sends_at = members, self.counters.iteration
        self._targets, self._sources = self._neighbours(self._sends_at)
        work = self._topology.first_arrival(self.counters.work(), self._sends_at)
        self._expected = NextRound(self._sends_at, work) if self._sources else NEVER

    def _send_round(self, round: int) -> None:
        home = self._offer()._replace(offered=self._offered)
        pause, work = self._topology.next_round(home, self.counters.work())
        self._sends_at = round + pause
        announced = None if self._lag is None else NextRound(self._sends_at, work)
        parcel = self._offered
        if self._mixed:  # a table is of use only to the same algorithm
            parcel = replace(parcel, table=b"")
        self.send_parcel(self.membership.living(self._targets), round, parcel, announced)

    def _is_due(self, last_round: int) -> bool:
        expected = self._expected
        return expected.iteration <= last_round and expected.work <= self.counters.work()
