"""The pipes transport: a process for each colony and the monitor, with pipes to the master.

The master forks the others before it starts its event loop, so they share its compiled kernels and
its instance. Neighbours on a sparse graph have pipes of their own. Other frames between colonies
pass through the master without being decoded.
"""

import asyncio
import os
from functools import partial
from time import monotonic

import uvloop

from actors.actor import MASTER, MONITOR
from actors.job import Job
from actors.master.master import Master
from actors.messages import Failed, Message, RoundMessage, Unreadable
from actors.transports.children import Child, forked
from actors.transports.frames import BrokenFrame, Frame
from actors.transports.host import Host, apart_from_master, with_master
from actors.transports.link import Link
from actors.transports.neighbours import Ends, NeighbourPipes
from actors.transports.watchdog import Watchdog
from core import machine

TICK_SECONDS = 0.02  # an idle actor gets a turn this often, to look at the clock
POLLING_SECONDS = 0.005  # a colony with a core of its own waits this long before it sleeps
MONITOR_NICENESS = 10  # it then runs while a colony waits, instead of making one wait
STOPPING_TIMEOUT = 2.0  # once the run is over, a frozen colony is not waited for long


class ActorLoop:
    """Runs the actors of one process on its asyncio event loop."""

    def __init__(self, job: Job, addresses: list[int]) -> None:
        self.host = Host(job, addresses, self.forward)
        self.master_gone = False
        self._mail = asyncio.Event()

    def forward(self, sender: int, receivers: list[int], message: Message) -> None:
        raise NotImplementedError

    def deliver(self, sender: int, receivers: list[int], message: Message) -> None:
        self.host.send(sender, receivers, message)
        self._mail.set()

    @property
    def congested(self) -> bool:
        return False

    def on_tick(self) -> None:
        pass

    async def rest(self) -> None:
        await self._mail.wait()

    async def serve(self) -> None:
        self._tick()
        while not self.master_gone:
            self._mail.clear()
            busy = not self.congested and self.host.work()
            if self.host.done:
                break
            await (asyncio.sleep(0) if busy else self.rest())
        self._ticker.cancel()

    def _tick(self) -> None:
        self._ticker = asyncio.get_running_loop().call_later(TICK_SECONDS, self._tick)
        self._mail.set()
        self.on_tick()


class ChildLoop(ActorLoop):
    """The loop of a colony's process or the monitor's, linked to the master and its neighbours."""

    def __init__(self, job: Job, address: int) -> None:
        super().__init__(job, [address])
        self._address = address
        self._link = Link(self._on_frame, self._on_end, on_drained=self._mail.set)
        has_a_core = address != MONITOR and job.scenario.colonies <= machine.usable_cores()
        self._polling = POLLING_SECONDS if has_a_core else 0.0
        self._polls_until = 0.0
        self._neighbours: dict[int, Link] = {}
        self._free = job.scenario.free

    async def run(self, reads: int, writes: int, neighbours: Ends) -> None:
        for neighbour, (its_reads, its_writes) in neighbours.items():
            link = self._neighbours[neighbour] = Link(
                self._on_frame, partial(self._on_broken, neighbour)
            )
            await link.connect_writer(its_writes)
            await link.connect_reader(its_reads)
        await self._link.connect_writer(writes)
        await self._link.connect_reader(reads)
        await self.serve()
        await self._link.drain()

    async def rest(self) -> None:
        """Keep looking for a while. Linux tends to wake a sleeper on the sender's busy core."""
        while not self._mail.is_set() and monotonic() < self._polls_until:
            os.sched_yield()
            await asyncio.sleep(0)
        await self._mail.wait()

    @property
    def congested(self) -> bool:
        """Whether the pipe is backed up. The actor then pauses, or its messages would pile up."""
        return self._link.backed_up

    def forward(self, sender: int, receivers: list[int], message: Message) -> None:
        frame = Frame.of(
            sender, [each for each in receivers if each not in self._neighbours], message
        )
        if len(frame.receivers) < len(receivers):
            data = Frame(sender, (), frame.body).for_stream()
            for link in filter(None, map(self._neighbours.get, receivers)):
                link.write(data, replacing=sender if self._free else None)
        if isinstance(message, RoundMessage):  # an answer is likely soon
            self._polls_until = monotonic() + self._polling
        if frame.receivers:
            self._link.write(frame.for_stream())

    def _on_frame(self, frame: Frame) -> None:
        try:
            self.deliver(frame.sender, [self._address], frame.message())
        except BrokenFrame as error:  # the master relayed it without decoding it
            self._on_broken(frame.sender, error.reason)

    def _on_broken(self, culprit: int, reason: str) -> None:
        if reason:  # else a neighbour's pipe has just ended, which the master sees for itself
            self.forward(self._address, [MASTER], Unreadable(culprit, reason))

    def _on_end(self, reason: str) -> None:
        self.master_gone = True


class MasterLoop(ActorLoop):
    """The loop of the master's process. It relays frames, and watches for lost children."""

    def __init__(self, job: Job, children: dict[int, Child]) -> None:
        super().__init__(job, with_master(job))
        self._children = children
        self._free, self._timeout = job.scenario.free, job.scenario.timeout
        self._links = {
            address: Link(partial(self._on_frame, address), partial(self._on_end, address))
            for address in children
        }
        self._watchdog = Watchdog({a: child for a, child in children.items() if a != MONITOR})

    async def run(self) -> Master:
        for address, link in self._links.items():
            await link.connect_writer(self._children[address].writes)
        for address, link in self._links.items():
            await link.connect_reader(self._children[address].reads)
        try:
            with self.host.watched():  # the hub may run a plugin
                await self.serve()
        finally:
            for link in self._links.values():
                link.abort()
        return self.host.master

    def forward(self, sender: int, receivers: list[int], message: Message) -> None:
        self._relay(Frame.of(sender, receivers, message), isinstance(message, RoundMessage))

    def on_tick(self) -> None:
        master = self.host.master
        timeout = min(self._timeout, STOPPING_TIMEOUT) if master.stopping else self._timeout
        for address in self._watchdog.silent(timeout, lambda a: self._links[a].inside_frame):
            self._on_end(address, f"it stopped answering for {timeout:g} s")
        for address, account in master.accounts.by_address.items():
            if account.lost and self._watchdog.forget(address):  # a frozen one might wake up
                self._links[address].abort()
                self._children[address].kill()

    def _on_frame(self, address: int, frame: Frame) -> None:
        if frame.sender != address:
            raise BrokenFrame(f"it names {frame.sender} as its sender")
        self._watchdog.heard(address)
        if here := [each for each in frame.receivers if each in self.host.actors]:
            self.deliver(address, here, frame.message())
        if len(here) < len(frame.receivers):
            self._relay(frame, is_exchange=True)

    def _relay(self, frame: Frame, is_exchange: bool) -> None:
        """Pass a frame on. Under a free lag, a slow receiver gets only a sender's latest round."""
        data = Frame(frame.sender, (), frame.body).for_stream()
        for address in frame.receivers:
            if link := self._links.get(address):
                link.write(data, replacing=frame.sender if is_exchange and self._free else None)

    def _on_end(self, address: int, reason: str) -> None:
        if self.host.master.expects(address):
            failure = Failed(reason or self._children[address].cause_of_death())
            self.deliver(address, [MASTER], failure)


def run_job(job: Job) -> Master:
    def child_main(address: int, reads: int, writes: int) -> None:
        os.nice(MONITOR_NICENESS if address == MONITOR else 0)
        uvloop.run(ChildLoop(job, address).run(reads, writes, pipes.keep(address)))

    addresses, pipes = apart_from_master(job), NeighbourPipes(job)
    with forked([partial(child_main, address) for address in addresses]) as children:
        pipes.keep(MASTER)
        return uvloop.run(MasterLoop(job, dict(zip(addresses, children, strict=True))).run())


def cores(colonies: int) -> int:
    return machine.usable_cores()
