"""The simulated transport: the real actors, in one process, each on a clock of its own.

It is a discrete-event simulation. Whatever is due earliest happens next: an actor takes a turn, or
a message gets somewhere. The real clock decides nothing, so all times repeat exactly.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from heapq import heappop, heappush
from itertools import count
from typing import Any, NamedTuple

from actors.actor import HUB, MASTER, MONITOR
from actors.colony.counters import REPORT_SECONDS
from actors.failures import Overrun
from actors.job import Clock, Clocks, Job, TimeUse
from actors.master.master import Master
from actors.messages import Message, RoundMessage
from actors.transports.host import Host, apart_from_master, with_master
from actors.transports.inline import Stuck
from actors.transports.network import Node
from topologies.parts.parcels import Parcel

# The master looks at every colony in each turn, so it rests this long, or this share of the time.
MASTER_SECONDS, MASTER_SHARE = 0.001, 0.001
ARRIVAL, TURN, MASTERS_TURN = range(3)  # the order of what is due at one time
EVENTS_PER_LOOK = 64  # at whether the user has asked for a stop


class Delivery(NamedTuple):
    sender: int
    message: Message
    charged: bool = False  # whether taking it in costs the receiver time


class Simulation(Host, Clocks):
    def __init__(self, job: Job) -> None:
        addresses = apart_from_master(job) + with_master(job)
        self._free = job.scenario.free
        self._nodes = {each: Node(each, job) for each in addresses if each >= 0 or each == HUB}
        self._time = self._last_step = 0.0  # now, and when any actor last got on with its search
        self._master_is_called, self._master_rests_until = False, 0.0
        self._due: list[tuple[float, int, int, Callable[..., None], tuple[Any, ...]]] = []
        self._numbers = count()
        self._inboxes: dict[int, list[Delivery]] = defaultdict(list)
        self._scheduled: set[int] = set()  # those who have a turn to come
        super().__init__(replace(job, clocks=self), addresses)
        self._workers: dict[int, Any] = {each: self.actors[each] for each in self._nodes}
        for address, node in self._nodes.items():
            node.counters = self._workers[address].counters

    def run(self) -> None:
        master, due, deadline = self.master, self._due, self._job.scenario.stop.seconds
        self._wake_all()
        events = 0
        while master.result is None:
            events += 1
            if events % EVENTS_PER_LOOK == 0 and self._job.interrupted():
                self._run_master()
            elif not due:
                self._when_nothing_is_due()
            elif deadline is not None and due[0][0] >= deadline and due[0][0] > 0:
                if not master.stopping:
                    self._last_step = max(deadline, self._last_step)
                self._time, deadline = max(deadline, self._time), None
                self._run_master()
            else:
                self._time, _, _, action, arguments = heappop(due)
                action(*arguments)
        while not master.done:
            self._run_master()

    def send(self, sender: int, receivers: Sequence[int], message: Message) -> None:
        if sender not in self._nodes:
            for receiver in receivers:
                if receiver in self._nodes:
                    self._arrive(receiver, Delivery(sender, message))
                else:
                    self.actors[receiver].receive(sender, message)
        elif isinstance(message, RoundMessage):
            self._transmit(sender, receivers, message)
        else:
            self._at(self._nodes[sender].now(), ARRIVAL, self._tell_master, sender, message)

    def _transmit(self, sender: int, receivers: Sequence[int], message: RoundMessage) -> None:
        node, size = self._nodes[sender], message.parcel.size
        node.now()
        for receiver in receivers:
            mail = Delivery(sender, message, charged=True)
            node.handle_message()
            first_byte = (link := node.link_to(receiver)).transmit(node.time, receiver, size)
            if size and link.loses():
                self._workers[sender].counters.messages_lost += 1
                if self._free:
                    continue
                empty = RoundMessage(message.round, Parcel(), message.next)
                mail = Delivery(sender, empty)  # it ends the wait
            self._at(first_byte, ARRIVAL, self._reach_link, receiver, size, mail)

    def _reach_link(self, receiver: int, size: int, mail: Delivery) -> None:
        last_byte = self._nodes[receiver].link_to(mail.sender).receive(self._time, size)
        self._at(last_byte, ARRIVAL, self._arrive, receiver, mail)

    def _arrive(self, receiver: int, mail: Delivery) -> None:
        self._inboxes[receiver].append(mail)
        self._wake(receiver)

    def _wake(self, address: int) -> None:
        if address not in self._scheduled:
            self._scheduled.add(address)
            self._at(max(self._time, self._nodes[address].time), TURN, self._take_turn, address)

    def _wake_all(self) -> None:
        for address in self._nodes:
            self._wake(address)

    def _take_turn(self, address: int) -> None:
        node, actor = self._nodes[address], self._workers[address]
        self._scheduled.discard(address)
        if actor.done:
            return
        node.wait_until(self._time)
        if mail := self._inboxes.pop(address, None):
            for sender, message, charged in mail:
                actor.receive(sender, message)
                if charged:
                    node.handle_message()
        try:
            steps, busy = actor.counters.steps, actor.work()
        except Overrun:
            self._run_master()
            return
        if actor.counters.steps > steps:
            self._last_step = max(self._last_step, node.time)
        if busy:
            self._wake(address)

    def _tell_master(self, sender: int, message: Message) -> None:
        self.master.receive(sender, message)
        self._nodes[sender].forget_before(self.master.accounts.settled)
        if not self._master_is_called:
            self._master_is_called = True
            self._at(max(self._master_rests_until, self._time), MASTERS_TURN, self._run_master)

    def _run_master(self) -> None:
        self._master_is_called = False
        rest = min(MASTER_SECONDS, MASTER_SHARE * self._time)
        self._master_rests_until = self._time + rest
        for address in (MONITOR, MASTER):
            if actor := self.actors.get(address):
                actor.work()

    def _when_nothing_is_due(self) -> None:
        """Let time pass: idle actors then report, and at last say that they have stalled."""
        if self._job.recording:
            raise Stuck
        self._time += REPORT_SECONDS
        self._wake_all()

    def stop(self, iteration: int | None) -> list[TimeUse]:
        """Leave out the time of colonies that ran ahead, and count waits that the stop ended."""
        readings = [self._nodes[n].reading(iteration) for n in range(self._job.scenario.colonies)]
        if iteration is not None:
            self._last_step = max(each.time for each in readings)
        uses = []
        for _, time, working, handling in readings:
            end = self._last_step if iteration is None and not self._free else time
            uses.append(TimeUse(working + handling, handling, max(end - (working + handling), 0.0)))
        return uses

    def clock_of(self, address: int) -> Clock:
        return self._nodes[address].now if address in self._nodes else self._masters_clock

    def _masters_clock(self) -> float:
        """Once the search is over, this reads when it ended, however late the master noticed."""
        return self._last_step if self.master.stopping else self._time

    def _at(self, time: float, order: int, action: Callable[..., None], *arguments: Any) -> None:
        heappush(self._due, (time, order, next(self._numbers), action, arguments))


def run_job(job: Job) -> Master:
    simulation = Simulation(job)
    with simulation.watched():
        simulation.run()
    return simulation.master


def cores(colonies: int) -> int:
    return colonies
