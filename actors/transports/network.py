"""The processors and links of a simulated cluster: when work ends, and when a message arrives."""

from collections import deque
from functools import cached_property
from random import Random
from typing import NamedTuple

from actors.actor import HUB
from actors.colony.counters import Counters
from actors.job import Job
from actors.scenario.cluster import ONE_MACHINE, Cluster


class Reading(NamedTuple):
    """A clock, and how much of its time has gone to work and to messages. The rest was waiting."""

    iteration: int
    time: float
    working: float
    handling: float


class Link:
    """A colony's connection to some of the others. It carries one message at a time each way."""

    def __init__(self, network: Cluster, seed: str) -> None:
        self._network, self._seed = network, seed
        self._sending_until = self._receiving_until = 0.0
        self._reaches: dict[int, float] = {}  # when its last message gets to each receiver

    def transmit(self, time: float, receiver: int, size: int) -> float:
        """Send a message. Return when its first byte reaches the receiver's link."""
        leaves, latency = max(time, self._sending_until), self._network.latency
        self._sending_until = leaves + size / self._network.bandwidth
        if not self._network.jitter:
            return leaves + latency
        latency *= 1 + self._network.jitter * self._jitter.uniform(-1, 1)
        not_before = self._reaches.get(receiver, 0.0)  # messages stay in order
        self._reaches[receiver] = max(leaves + latency, not_before)
        return self._reaches[receiver]

    def receive(self, first_byte: float, size: int) -> float:
        """Return when a message has come in whole."""
        begins = max(first_byte, self._receiving_until)
        self._receiving_until = begins + size / self._network.bandwidth
        return self._receiving_until

    def loses(self) -> bool:
        return self._network.loss > 0 and self._losses.random() < self._network.loss

    @cached_property
    def _losses(self) -> Random:
        return Random(f"loss {self._seed}")

    @cached_property
    def _jitter(self) -> Random:
        return Random(f"jitter {self._seed}")


class Node:
    """Where a colony or the hub runs: a processor with a clock, and its two links."""

    def __init__(self, address: int, job: Job) -> None:
        self._cluster: Cluster = job.scenario.cluster
        speeds, seed = self._cluster.speeds, f"{job.scenario.seed} {address}"
        self._rate = self._cluster.rate * (1 if address == HUB else speeds[address % len(speeds)])
        self.time, self._charged = 0.0, 0  # the clock, as of so much work
        self._machine = address // self._cluster.per_node  # the hub's address is below all others
        self._within, self._between = Link(ONE_MACHINE, seed), Link(self._cluster, seed)
        self._working = self._handling = 0.0
        self._readings = deque([Reading(0, 0.0, 0.0, 0.0)])  # at the ends of iterations
        self.counters: Counters | None = None  # once its actor has been made

    def now(self) -> float:
        """Read the clock, which has moved on by all the work that the actor has counted."""
        if (counters := self.counters) is None:
            return self.time
        if (work := counters.work()) > self._charged:
            if counters.started is not None:  # setting up is not part of the search
                seconds = (work - self._charged) / self._rate
                self.time, self._working = self.time + seconds, self._working + seconds
            self._charged = work
        if counters.through > self._readings[-1].iteration:
            self._readings.append(self.reading()._replace(iteration=counters.through))
        return self.time

    def reading(self, iteration: int | None = None) -> Reading:
        """Return the clock as it is, or as it was when an iteration ended."""
        if iteration is None:
            return Reading(self._readings[-1].iteration, self.time, self._working, self._handling)
        ended = (each for each in reversed(self._readings) if each.iteration <= iteration)
        return next(ended, self._readings[0])

    def forget_before(self, iteration: int) -> None:
        while len(self._readings) > 1 and self._readings[1].iteration <= iteration:
            self._readings.popleft()

    def wait_until(self, time: float) -> None:
        self.time = max(self.time, time)

    def handle_message(self) -> None:
        self.time += self._cluster.overhead
        self._handling += self._cluster.overhead

    def link_to(self, other: int) -> Link:
        return self._within if other // self._cluster.per_node == self._machine else self._between
