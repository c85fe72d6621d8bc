"""Worker processes for trials. They are forked once the kernels are loaded, and stay warm."""

import os
import selectors
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

import msgspec

from actors.runs.signals import Interrupt
from actors.studies.plan import Plan, Trial
from actors.studies.records import Record
from actors.studies.trial import ATTEMPTS, QUEUED, TrialRunner, failed
from actors.transports.children import Child, fork, forked


class ParentInterrupt(Interrupt):
    """Stops a worker's trial when the study's process has gone."""

    def __init__(self) -> None:
        super().__init__()
        self._parent = os.getppid()

    def requested(self) -> bool:
        return os.getppid() != self._parent


@dataclass
class Worker:
    child: Child
    trials: deque[Trial] = field(default_factory=deque)
    received: bytearray = field(default_factory=bytearray)


def work(plan: Plan, reads: int, writes: int) -> None:
    """Run in a worker: read each trial as a line of JSON, run it, and write its record likewise."""
    runner = TrialRunner(plan, ParentInterrupt())
    with suppress(BrokenPipeError), open(reads, "rb") as lines, open(writes, "wb") as out:
        for line in lines:
            trial = msgspec.json.decode(line, type=Trial)
            out.write(_run_apart(plan, runner, trial) if plan.plugins else _line(runner.run(trial)))
            out.flush()


def _run_apart(plan: Plan, runner: TrialRunner, trial: Trial) -> bytes:
    """Run a trial in a process of its own, so that no state of a plugin's reaches the next."""

    def main(_: int, writes: int) -> None:
        runner.interrupt = ParentInterrupt()
        with open(writes, "wb") as out:
            out.write(_line(runner.run(trial)))

    with suppress(Exception, SystemExit):  # the trial meets the same fault, and records it
        runner.problem(plan.cells[trial.cell])
    for _ in range(ATTEMPTS):
        with forked([main]) as (child,), os.fdopen(child.reads, "rb") as reply:
            os.close(child.writes)
            if (line := reply.read()).endswith(b"\n"):
                return line
            cause = f"its process ended: {child.cause_of_death()}"
    return _line(failed(plan.cells[trial.cell], trial.seed, cause))


def _line(record: Record) -> bytes:
    return msgspec.json.encode(record) + b"\n"


def run_trials(
    plan: Plan, trials: Iterable[Trial], workers: int, interrupt: Interrupt
) -> Iterator[Record]:
    """Yield the trials' records as they finish. Replace a worker that dies, and redo its trial."""
    waiting = deque(trials)
    deaths: Counter[Trial] = Counter()
    main = partial(work, plan)
    with forked([main] * min(workers, len(waiting))) as children:
        pool = [Worker(child) for child in children]
        try:
            while not interrupt.requested() and (waiting or any(worker.trials for worker in pool)):
                _deal(waiting, pool)
                for worker in _readable(pool):
                    if data := os.read(worker.child.reads, 2**20):
                        yield from _records(worker, data)
                        continue
                    deaths.update(list(worker.trials)[:1])
                    if worker.trials and deaths[worker.trials[0]] >= ATTEMPTS:
                        lost = worker.trials.popleft()
                        cause = f"its worker ended: {worker.child.cause_of_death()}"
                        yield failed(plan.cells[lost.cell], lost.seed, cause)
                    waiting.extendleft(worker.trials)
                    _stop(worker.child)
                    pool.remove(worker)
                    pool.append(Worker(fork(main, [each.child for each in pool])))
                    children.append(pool[-1].child)
        finally:
            for worker in pool:
                _stop(worker.child)


def _deal(waiting: deque[Trial], pool: list[Worker]) -> None:
    # The last trials go only to idle workers, so that none queues behind a long one.
    for depth in range(1, (QUEUED if len(waiting) > len(pool) else 1) + 1):
        for worker in pool:
            if waiting and len(worker.trials) < depth:
                worker.trials.append(waiting.popleft())
                with suppress(BrokenPipeError):  # the next read shows that it died
                    os.write(worker.child.writes, msgspec.json.encode(worker.trials[-1]) + b"\n")


def _readable(pool: list[Worker]) -> list[Worker]:
    with selectors.PollSelector() as selector:
        for worker in pool:
            selector.register(worker.child.reads, selectors.EVENT_READ, worker)
        return [key.data for key, _ in selector.select(timeout=0.1)]


def _records(worker: Worker, data: bytes) -> Iterator[Record]:
    worker.received += data
    if b"\n" in data:
        *lines, worker.received = worker.received.split(b"\n")
        for line in lines:
            worker.trials.popleft()
            yield msgspec.json.decode(line, type=Record)


def _stop(child: Child) -> None:
    os.close(child.reads)
    os.close(child.writes)
    child.kill()
