"""The MPI transport. Rank 0 has the master and the monitor, and the others share the colonies.

Frames go straight from rank to rank. Rank 0 sends the others all that they need, so only it reads
the instance, the scenario and the plugins.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import partial, reduce
from operator import or_
from typing import Any

import msgspec

from actors.job import Job
from actors.master.master import Master
from actors.messages import Message, RoundMessage
from actors.output import terminal
from actors.output.compiles import announcing_compiles
from actors.output.warm_start import WarmStart
from actors.scenario.catalog import load_catalog
from actors.scenario.document import from_python
from actors.scenario.model import Scenario
from actors.scenario.plugins import Plugins
from actors.scenario.reader import Builder
from actors.transports.frames import Frame
from actors.transports.host import Host, apart_from_master, with_master
from actors.transports.ranks import WORK, Communicator, communicator, joined
from actors.transports.wire import from_wire, to_wire
from core.problem import Problem


class RankSetup(msgspec.Struct, frozen=True):
    """What a rank needs, beside the instance, in order to run colonies, or a whole trial."""

    values: dict[str, Any]  # of the scenario
    kind: str  # of the problem
    plugins: dict[str, bytes]  # their sources
    initial: WarmStart | None
    logging: bool = False
    quiet: bool = False

    @staticmethod
    def values_of(scenario: Scenario) -> dict[str, Any]:
        return scenario.resolved() | {"instance": None}

    def opened(self, pieces: list[bytearray]) -> tuple[Scenario, Problem | None]:
        """Load the plugins anew. Return the scenario, and the instance if its pieces came."""
        catalog = load_catalog(Plugins(self.plugins))
        scenario = Builder(from_python(self.values, "rank 0"), catalog).without_instance(self.kind)
        problem = from_wire(pieces, catalog.problems) if pieces else None
        pieces.clear()
        return scenario, problem


def run_job(job: Job) -> Master:
    comm, values = communicator(), RankSetup.values_of(job.scenario)
    setup = RankSetup(
        values, job.problem.kind, job.plugins.sources, job.initial, job.logging, job.quiet
    )
    data, pieces = msgspec.msgpack.encode(setup), to_wire(job.problem)
    for rank in range(1, min(comm.size, job.scenario.colonies + 1)):
        comm.send_work(rank, data, pieces)
    return _host(job, comm, []).master


def cores(colonies: int) -> int:
    """Return the cores at hand for the ranks that have colonies. A launcher may bind several
    ranks to one core, and one rank's colonies take turns."""
    comm = communicator()
    by_host = defaultdict(list)
    for rank in {_rank_of(colony, comm.size) for colony in range(colonies)}:
        host, allowed = comm.places[rank]
        by_host[host].append(allowed)
    return sum(min(len(masks), reduce(or_, masks).bit_count()) for masks in by_host.values())


def launched(main: Callable[[], int]) -> int:
    """Run a command on rank 0, and serve it on the others. Return the exit code."""
    with joined() as comm:
        return main() if comm.rank == 0 else _serve(comm)


def _serve(comm: Communicator) -> int:
    """Run this rank's colonies of each job."""
    while not comm.shut_down:
        mail = list(comm.receive())
        if work := next((each for each in mail if each.tag == WORK), None):
            setup = msgspec.msgpack.decode(work.data, type=RankSetup)
            job = _job_of(setup, work.pieces, comm)
            with announcing_compiles(not setup.quiet):  # this rank may have another processor
                _host(job, comm, [each.data for each in mail if each is not work])
        comm.sleep()
    return 0


def _job_of(setup: RankSetup, pieces: list[bytearray], comm: Communicator) -> Job:
    scenario, problem = setup.opened(pieces)
    assert problem is not None
    given = scenario, problem, terminal.warn, setup.initial, comm.is_told_to_shut_down
    return Job(*given, logs_elsewhere=setup.logging)


def _host(job: Job, comm: Communicator, mail: list[bytearray]) -> Host:
    """Run this rank's actors to their end, starting with the frames that came early."""
    everyone = apart_from_master(job) + with_master(job)
    here = [address for address in everyone if _rank_of(address, comm.size) == comm.rank]
    host = Host(job, here, partial(_forward, comm, job.scenario.free))
    with host.watched():
        while not host.done and not comm.shut_down:
            mail += [each.data for each in comm.receive()]
            for frame in map(Frame.parse, mail):
                host.send(frame.sender, frame.receivers, frame.message())
            if not host.work() and not mail:
                comm.sleep()
            mail = []
    return host


def _forward(
    comm: Communicator, free: bool, sender: int, receivers: list[int], message: Message
) -> None:
    """Send a message to other ranks: one frame for each rank, however many receivers it has."""
    by_rank = defaultdict(list)
    for receiver in receivers:
        by_rank[_rank_of(receiver, comm.size)].append(receiver)
    body = Frame.of(sender, (), message).body
    for rank, addresses in by_rank.items():
        key = (sender, *addresses) if free and isinstance(message, RoundMessage) else None
        comm.send(rank, Frame(sender, addresses, body).envelope(), replacing=key)


def _rank_of(address: int, ranks: int) -> int:
    return 0 if address < 0 or ranks == 1 else 1 + address % (ranks - 1)
