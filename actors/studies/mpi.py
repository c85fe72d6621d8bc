"""Runs a study's trials on MPI ranks. Rank 0 deals them out and writes the folder."""

from collections import deque
from collections.abc import Iterator
from threading import current_thread, main_thread

import msgspec

from actors.failures import describe
from actors.output.compiles import announcing_compiles
from actors.runs.signals import Interrupt
from actors.studies.plan import Cell, Plan, Trial
from actors.studies.records import Record
from actors.studies.trial import QUEUED, TrialRunner, failed, run_trial
from actors.transports.mpi import RankSetup
from actors.transports.ranks import Communicator, Mail
from actors.transports.wire import to_wire
from core.problem import Problem


class TrialRequest(msgspec.Struct, frozen=True):
    label: str
    instance: str
    fingerprint: str
    seed: int
    setup: RankSetup


def run_on_ranks(
    plan: Plan, trials: list[Trial], comm: Communicator, interrupt: Interrupt
) -> Iterator[Record]:
    waiting, runner = deque(trials), TrialRunner(plan, interrupt)
    queued = dict.fromkeys(range(1, comm.size), 0)
    has_instance: dict[int, str] = {}
    while (waiting or any(queued.values())) and not interrupt.requested():
        rank = min(queued, key=queued.__getitem__)
        if waiting and queued[rank] < (QUEUED if len(waiting) > len(queued) else 1):
            trial = waiting.popleft()
            cell = plan.cells[trial.cell]
            has_it = has_instance.get(rank) == cell.instance
            try:
                pieces = [] if has_it else to_wire(runner.problem(cell))
            except (Exception, SystemExit) as error:
                yield failed(cell, trial.seed, describe(error))
                continue
            setup = RankSetup(
                RankSetup.values_of(cell.scenario),
                runner.problem(cell).kind,
                plan.plugins.sources,
                cell.initial,
            )
            request = TrialRequest(cell.label, cell.instance, cell.fingerprint, trial.seed, setup)
            comm.send_work(rank, msgspec.msgpack.encode(request), pieces)
            queued[rank], has_instance[rank] = queued[rank] + 1, cell.instance
            continue
        mail = list(comm.receive())
        for rank, _, data, _ in mail:
            queued[rank] -= 1
            yield msgspec.msgpack.decode(data, type=Record)
        if not mail:
            comm.sleep()


class RankInterrupt(Interrupt):
    """Stops a trial when rank 0 shuts down. Each check also collects new trial requests."""

    def __init__(self, comm: Communicator) -> None:
        super().__init__()
        self._comm = comm
        self.requests: deque[Mail] = deque()

    def requested(self) -> bool:
        if current_thread() is not main_thread():  # it watches a plugin
            return self._comm.is_told_to_shut_down()
        self.requests.extend(self._comm.receive())
        return self._comm.shut_down


def serve(comm: Communicator) -> int:
    """On any rank but 0: run the trials that rank 0 sends. Return the exit code."""
    interrupt = RankInterrupt(comm)
    problems: list[Problem] = []  # holds only the one that this rank was sent last
    while not interrupt.requested():
        if not interrupt.requests:
            comm.sleep()
            continue
        _, _, data, pieces = interrupt.requests.popleft()
        request = msgspec.msgpack.decode(data, type=TrialRequest)
        scenario, problem = (setup := request.setup).opened(pieces)
        problems[:] = [problem or problems[0]]
        cell = Cell(request.label, request.instance, scenario, setup.initial, request.fingerprint)
        with announcing_compiles():  # this rank may have another processor
            record = run_trial(cell, request.seed, lambda: problems[0], interrupt)
        comm.send(0, msgspec.msgpack.encode(record))
    return 0
