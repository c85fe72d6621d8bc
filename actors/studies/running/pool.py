"""Worker processes for trials. They are forked once the kernels are loaded, and stay warm."""

import os
import selectors
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

import msgspec

from actors.runs.signals import Interrupt
from actors.studies.plan import Plan, Trial
from actors.studies.records import Record
from actors.studies.running.trial import ATTEMPTS, TrialRunner, failed
from actors.studies.running.workers import Workers
from actors.transports.children import Child, fork, forked


class ParentInterrupt(Interrupt):
    """Stops a worker's trial when the study's process has gone."""

    def __init__(self) -> None:
        super().__init__()
        self._parent = os.getppid()

    def requested(self) -> bool:
        return os.getppid() != self._parent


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


class Pool(Workers):
    """Replaces a worker that dies, and has its trial done again."""

    def records(self, interrupt: Interrupt) -> Iterator[Record]:
        self._main, self._deaths = partial(work, self.plan), Counter[Trial]()
        self._received = [bytearray() for _ in self.queues]
        with forked([self._main] * len(self.queues)) as self._started:
            self._children = list(self._started)
            try:
                yield from super().records(interrupt)
            finally:
                for child in self._children:
                    _stop(child)

    def send(self, worker: int, trial: Trial) -> None:
        with suppress(BrokenPipeError):  # the next read shows that it died
            os.write(self._children[worker].writes, msgspec.json.encode(trial) + b"\n")

    def collect(self) -> Iterator[Record]:
        with selectors.PollSelector() as selector:
            for worker, child in enumerate(self._children):
                selector.register(child.reads, selectors.EVENT_READ, worker)
            readable = [key.data for key, _ in selector.select(timeout=0.1)]
        for worker in readable:
            data = os.read(self._children[worker].reads, 2**20)
            self._received[worker] += data
            if not data:
                yield from self._replace(worker)
            elif b"\n" in data:
                *lines, self._received[worker] = self._received[worker].split(b"\n")
                for line in lines:
                    self.queues[worker].popleft()
                    yield msgspec.json.decode(line, type=Record)

    def _replace(self, worker: int) -> Iterator[Record]:
        queue = self.queues[worker]
        self._deaths.update(list(queue)[:1])
        if queue and self._deaths[queue[0]] >= ATTEMPTS:
            lost = queue.popleft()
            cause = f"its worker ended: {self._children[worker].cause_of_death()}"
            yield failed(self.plan.cells[lost.cell], lost.seed, cause)
        self.waiting.extendleft(queue)
        queue.clear()
        self._received[worker].clear()
        _stop(self._children.pop(worker))
        self._started.append(fork(self._main, self._children))
        self._children.insert(worker, self._started[-1])


def _stop(child: Child) -> None:
    os.close(child.reads)
    os.close(child.writes)
    child.kill()
