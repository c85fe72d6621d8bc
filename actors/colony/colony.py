"""The colony actor: it runs a searcher, and exchanges parcels as the topology decides."""

from collections import deque
from collections.abc import Callable, Generator
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from actors.actor import HUB, Send
from actors.colony.samples import is_sampled, sample
from actors.colony.search_actor import Pause, SearchActor, Steps
from actors.colony.sketches import sketch, sketched_iterations
from actors.job import Job
from actors.messages import ENDLESS
from actors.scenario.receivers import chosen_receivers, receivers_method
from core.arrays import Floats
from core.plugins.contracts import broken_contract, check_cost, check_table, returned, users_method
from core.problems import kind_named
from core.searcher import PheromoneSearcher
from core.solution import Solution
from topologies.parts.graphs import Graph
from topologies.parts.parcels import NO_TABLE, Home, Intake, Parcel, with_table
from topologies.topology import HubTopology

NO_INTAKE = Intake()
NO_ROUND = 0, ENDLESS
NO_GENERATOR = "must be a generator: let it yield every few milliseconds"


Exchange = Generator[Pause | None, None, Intake]  # steps, which end with what the colony keeps


class PendingRound(NamedTuple):
    """A round in which this colony has sent, and whose arrivals it has yet to take in."""

    due: int  # the iteration at which it takes them in
    round: int
    sources: list[int]
    offered: Parcel


class Colony(SearchActor):
    def __init__(self, number: int, job: Job, send: Send) -> None:
        super().__init__(number, job, send)
        self._topology = job.scenario.topology
        self._receivers = receivers_method(self._topology)
        self._pending: deque[PendingRound] = deque()
        self._exchanges_at = 0  # the next iteration in which it may have to send or take in
        self._offered = Parcel()
        self._best_when_offering: Solution | None = None
        self._memory: dict[Any, Any] = {}
        self._domains = getattr(job.problem, "domains", None)

    def prepare(self) -> Steps:
        self.searcher = self.job.scenario.searcher(self.address, self.job.problem)
        self.counters.searcher = self.searcher
        if method := users_method(self.searcher.explore, getattr(self.job.problem, "cost", None)):
            self.counters.check = partial(check_cost, problem=self.job.problem, method=method)
        if self.job.initial:
            algorithm = self.job.scenario.colony_algorithms[self.address]
            self.job.initial.of(self.address).restore(self.searcher, algorithm.name)
        return self._iterate()

    def _iterate(self) -> Steps:
        """Run iterations for ever: explore, send and take in if a round is due, then learn."""
        counters, searcher = self.counters, self.searcher
        self._rounds = enumerate(self._topology.rounds(), 1)
        self._round, self._sends_at = next(self._rounds, NO_ROUND)
        sketches = sketched_iterations(self.job, self.address)
        sketches_at = next(sketches, ENDLESS)
        while True:
            while counters.iteration >= self.horizon or self.membership.paused:
                yield Pause.WAITING
            counters.iteration += 1
            if (slices := searcher.explore()) is None:
                raise broken_contract(searcher.explore, NO_GENERATOR)
            yield from slices

            intake = NO_INTAKE
            if counters.iteration >= self._exchanges_at:
                intake = yield from self._exchange()

            if intake.update:
                arrivals = [each.solution for each in intake.migrants] if intake.migrants else []
                if (slices := searcher.learn(arrivals)) is None:
                    raise broken_contract(searcher.learn, NO_GENERATOR)
                yield from slices
            if counters.iteration == sketches_at:
                counters.sketches.append(sketch(sketches_at, searcher))
                sketches_at = next(sketches, ENDLESS)
            counters.end_iteration()
            if counters.logging and is_sampled(counters.iteration):
                counters.log("sample", **sample(searcher), **counters.times())
            yield None

    def _exchange(self) -> Exchange:
        """Send and take in what is due in this iteration."""
        intake, iteration, pending = NO_INTAKE, self.counters.iteration, self._pending
        if iteration == self._sends_at:
            self._send_round(self._round)
            self._round, self._sends_at = next(self._rounds, NO_ROUND)
            yield Pause.SENT
        if pending and pending[0].due == iteration:
            intake = yield from self._await_round(pending.popleft())
        self._exchanges_at = min(self._sends_at, pending[0].due) if pending else self._sends_at
        return intake

    def _await_round(self, pending: PendingRound) -> Exchange:
        yield None
        due_at = self.counters.wait_seconds
        while not self.has_arrived(pending.round, pending.sources):
            yield Pause.WAITING
        return self._take_in(pending, waited=self.counters.wait_seconds - due_at)

    def _offer(self) -> Home:
        """Let the topology make this round's parcel, and return the colony as it saw it."""
        offer, home = self._topology.offer, self._home(self._offered)
        self._offered = returned(offer, offer(home), Parcel, "a Parcel")
        self._best_when_offering = self.searcher.best
        return home

    def _send_round(self, round: int) -> None:
        targets, sources = self._neighbours(round)
        home = self._offer()
        targets = self.membership.living(targets)
        if self._receivers and self._offered and targets:
            home = home._replace(offered=self._offered)
            chosen = chosen_receivers(self._receivers, home, targets)
            self.send_parcel([each for each in targets if each not in chosen], round, Parcel())
            targets = [each for each in targets if each in chosen]
        self.send_parcel(targets, round, self._offered)
        due = self.counters.iteration + (self._topology.delay() or 0)
        self._pending.append(PendingRound(due, round, sources, self._offered))

    def _neighbours(self, round: int) -> tuple[list[int], list[int]]:
        """Return the addresses that this colony sends to in a round, and those it receives from."""
        if isinstance(self._topology, HubTopology):
            return [HUB], [HUB]
        members = self.membership.members(self.counters.iteration)
        graph = self._topology.edges_among(members, round, self.job.scenario.seed)
        place = members.index(self.address)
        edges = self._topology.edges
        if len(returned(edges, graph, Graph, "a Graph").targets) != len(members):
            raise broken_contract(edges, f"must return a Graph of all {len(members)} colonies")
        targets, sources = graph.targets[place], graph.sources[place]
        return [members[each] for each in targets], [members[each] for each in sources]

    def _take_in(self, pending: PendingRound, waited: float) -> Intake:
        """Let the topology choose from a round's arrivals, and apply and log its choice."""
        arrivals = self.mailbox.take(pending.round)
        self.counters.note_arrivals(arrivals)
        take_in, home = self._topology.take_in, self._home(pending.offered)
        intake = returned(take_in, take_in(home, arrivals), Intake, "an Intake")
        if intake.table is not None:
            self._replace_table(intake.table)
        senders = [each.sender for each in intake.migrants if each.sender != self.address]
        self.counters.migrants_accepted += len(senders)
        for sender in arrivals if self.counters.logging else ():
            migrants = senders.count(sender)
            accepted = migrants > 0 or sender in intake.table_from
            when = {"round": pending.round, "waited": round(waited, 6)}
            taken = {"accepted": accepted, "migrants_accepted": migrants}
            self.counters.log_received(sender, arrivals[sender], **when, **taken)
        return intake

    def _replace_table(self, given: Floats) -> None:
        if take_in := users_method(self._topology.take_in):
            if not isinstance(self.searcher, PheromoneSearcher):
                raise broken_contract(take_in, f"returned a table, but {NO_TABLE}")
            check_table(given, self.searcher.table.shape, take_in)
        table = with_table(self.searcher).table
        table[:] = given.reshape(table.shape)

    def _home(self, offered: Parcel) -> Home:
        counters, best, before = self.counters, self.searcher.best, self._best_when_offering
        counters.note_best()
        improved = best is not before and best is not None and best.beats(before)
        stagnation = counters.iteration - counters.improved_at
        return Home(
            self.address, self.searcher, self.job.problem.size, offered, improved,
            self._memory, self._rng, counters.iteration, stagnation, self._domains, self._distance,
            counters.record, counters.gains,
        )  # fmt: skip

    @cached_property
    def _distance(self) -> Callable[[Solution, Solution], int]:
        return partial(kind_named(self.job.problem.kind).distance, self.job.problem)

    @cached_property
    def _rng(self) -> np.random.Generator:
        return np.random.default_rng(self.job.scenario.topology_stream(self.address))
