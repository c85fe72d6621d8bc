"""A `Host` runs the actors of one process, and hands the transport the messages for others."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import partial

from actors.actor import HUB, MASTER, MONITOR, Actor
from actors.colony.colony import Colony
from actors.colony.self_paced import SelfPacedColony
from actors.failures import Overrun
from actors.job import Job
from actors.master.hub import Hub
from actors.master.master import Master
from actors.messages import Message
from actors.monitor.monitor import Monitor
from actors.transports.overruns import ending_overruns
from topologies.topology import SelfPacedTopology

Forward = Callable[[int, list[int], Message], None]


class Host:
    def __init__(self, job: Job, addresses: Sequence[int], forward: Forward | None = None) -> None:
        self._job, self._forward = job, forward
        self._has_mail = False
        self.actors = {address: self._create(job, address) for address in addresses}

    @property
    def master(self) -> Master:
        master = self.actors[MASTER]
        assert isinstance(master, Master)
        return master

    @property
    def done(self) -> bool:
        if MASTER in self.actors:
            return self.actors[MASTER].done
        return all(actor.done for actor in self.actors.values())

    def send(self, sender: int, receivers: Sequence[int], message: Message) -> None:
        elsewhere = []
        for receiver in receivers:
            if actor := self.actors.get(receiver):
                actor.receive(sender, message)
                self._has_mail = True
            else:
                elsewhere.append(receiver)
        if elsewhere and self._forward:
            self._forward(sender, elsewhere, message)

    def work(self) -> bool:
        """Give each actor a turn. Return whether any has more to do without an outside message."""
        busy = self._has_mail = False
        try:
            for actor in self.actors.values():
                busy |= actor.work()
        except Overrun:  # the next colony may be no better, so the master must stop it first
            if MASTER in self.actors:
                self.master.work()
            return True
        return busy or self._has_mail

    def watched(self) -> AbstractContextManager[None]:
        """Return a block in which no plugin can keep this process from ending its run."""
        return ending_overruns(self._should_end) if self._job.has_plugin else nullcontext()

    def _should_end(self) -> bool:
        return self._job.interrupted() or (MASTER in self.actors and self.master.is_overdue())

    def _create(self, job: Job, address: int) -> Actor:
        send = partial(self.send, address)
        if address >= 0:
            paces_itself = isinstance(job.scenario.topology, SelfPacedTopology)
            return (SelfPacedColony if paces_itself else Colony)(address, job, send)
        kinds: dict[int, Callable[..., Actor]] = {MASTER: Master, HUB: Hub, MONITOR: Monitor}
        return kinds[address](job, send)


def with_master(job: Job) -> list[int]:
    """Return the addresses of the actors that are in the master's process on every transport."""
    return [HUB, MASTER] if job.has_hub else [MASTER]


def apart_from_master(job: Job) -> list[int]:
    return [*([MONITOR] if job.monitored else []), *range(job.scenario.colonies)]
