"""The hub of a `HubTopology`: an actor beside the master that receives from all and answers."""

from itertools import count

from msgspec.structs import replace

from actors.actor import HUB, Send
from actors.colony.mailbox import FreeMailbox
from actors.colony.search_actor import Pause, SearchActor, Steps
from actors.job import Job
from actors.messages import ENDLESS
from core.errors import excerpt
from core.plugins.contracts import broken_contract, returned
from topologies.parts.parcels import Arrivals, Parcel
from topologies.topology import HubTopology

EMPTY = Parcel()


class Hub(SearchActor):
    def __init__(self, job: Job, send: Send) -> None:
        super().__init__(HUB, job, send)
        assert isinstance(job.scenario.topology, HubTopology)
        self._topology = job.scenario.topology
        self._latest: dict[int, Parcel] = {}

    def prepare(self) -> Steps:
        if self._topology.hub_has_searcher():
            scenario, start = self.job.scenario, self.job.initial
            searcher = self.counters.searcher = scenario.searcher(HUB, self.job.problem)
            if start and not start.solution:
                table = start.hub if start.hub and start.hub.pheromone else start.of(0)
                replace(table, best=None).restore(searcher, scenario.algorithms[0].name)
        if isinstance(self.mailbox, FreeMailbox):
            return self._answer_on_arrival(self.mailbox)
        return self._answer_by_round()

    def _answer_by_round(self) -> Steps:
        """Answer each round once every colony has sent its parcel."""
        everyone = range(self.job.scenario.colonies)
        for round, iteration in enumerate(self._topology.rounds(), 1):
            self.counters.through = iteration - 1
            while not self.has_arrived(round, everyone):
                yield Pause.WAITING
            self.counters.iteration = iteration
            fresh = self.mailbox.take(round)
            yield from self._serve(round, fresh, self.membership.living(everyone))
        self.counters.through = ENDLESS
        while True:
            yield Pause.WAITING

    def _answer_on_arrival(self, mailbox: FreeMailbox) -> Steps:
        """Answer each colony as soon as it sends. The hub's iteration is the fastest colony's."""
        iterations, reached = self._topology.rounds(), 0
        for round in count(1):
            while not (take := mailbox.next_take()):
                yield Pause.WAITING
            while reached < max(their_round for _, their_round in take):
                self.counters.iteration, reached = next(iterations), reached + 1
            fresh = mailbox.take(round)
            yield from self._serve(round, fresh, list(fresh))

    def _serve(self, round: int, fresh: Arrivals, colonies: list[int]) -> Steps:
        """Update the hub with the `fresh` parcels, and send its answers to `colonies`."""
        self.counters.note_arrivals(fresh)
        for sender in fresh if self.counters.logging else ():
            taken = {"accepted": True, "migrants_accepted": 0}
            self.counters.log_received(sender, fresh[sender], round=round, waited=0.0, **taken)
        self._latest |= fresh
        answers: dict[int, Parcel] = {}
        if fresh:
            yield from self._topology.update_hub(self.counters.searcher, fresh)
            latest = {n: self._latest[n] for n in self.membership.living(sorted(self._latest))}
            answers = self._answers(latest) if latest else {}
        receivers: dict[Parcel, list[int]] = {}
        for colony in self.membership.living(colonies):
            receivers.setdefault(answers.get(colony, EMPTY), []).append(colony)
        for parcel, addresses in receivers.items():
            self.send_parcel(addresses, round, parcel)
        self.counters.end_iteration()
        yield Pause.SENT

    def _answers(self, latest: Arrivals) -> dict[int, Parcel]:
        method, wanted = self._topology.answer, "a dictionary from colonies' numbers to parcels"
        answers = method(self.counters.searcher, latest)
        returned(method, answers, dict, wanted)
        for colony, parcel in answers.items():
            if colony not in range(self.job.scenario.colonies) or not isinstance(parcel, Parcel):
                entry = f"{excerpt(colony)}: {excerpt(parcel)}"
                raise broken_contract(method, f"must return {wanted}, not one with {entry}")
        return answers
