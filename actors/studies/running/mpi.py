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
from actors.studies.running.trial import TrialRunner, failed, run_trial
from actors.studies.running.workers import Workers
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


class Ranks(Workers):
    """Worker n is rank n + 1. It is sent an instance only if it does not hold that one."""

    def __init__(self, plan: Plan, trials: list[Trial], comm: Communicator) -> None:
        super().__init__(plan, trials, comm.size - 1)
        self._comm, self._runner = comm, TrialRunner(plan, Interrupt())
        self._holds: dict[int, tuple[str, str]] = {}  # the instance's name and kind

    def send(self, worker: int, trial: Trial) -> Record | None:
        cell, pieces = self.plan.cells[trial.cell], []
        if worker not in self._holds or self._holds[worker][0] != cell.instance:
            try:
                pieces = to_wire(problem := self._runner.problem(cell))
            except (Exception, SystemExit) as error:
                return failed(cell, trial.seed, describe(error))
            self._holds[worker] = cell.instance, problem.kind
        values, kind = RankSetup.values_of(cell.scenario), self._holds[worker][1]
        setup = RankSetup(values, kind, self.plan.plugins.sources, cell.initial)
        request = TrialRequest(cell.label, cell.instance, cell.fingerprint, trial.seed, setup)
        self._comm.send_work(worker + 1, msgspec.msgpack.encode(request), pieces)
        return None

    def collect(self) -> Iterator[Record]:
        mail = list(self._comm.receive())
        for rank, _, data, _ in mail:
            self.queues[rank - 1].popleft()
            yield msgspec.msgpack.decode(data, type=Record)
        if not mail:
            self._comm.sleep()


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
