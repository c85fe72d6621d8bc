"""The master: it starts the search, keeps the accounts, stops the run, and gives the result.

Its *workers* are the search actors: the colonies, and the hub if there is one.
"""

import os
from time import monotonic

from actors.actor import HUB, MASTER, MONITOR, Send, label, name_of
from actors.job import Job
from actors.master import results
from actors.master.accounts import Accounts
from actors.master.deadlocks import DeadlockDetector
from actors.master.members import Members
from actors.master.stops import StopRules
from actors.master.stopwatch import Stopwatch
from actors.master.telemetry import MonitorFeed
from actors.messages import (
    Failed,
    Horizon,
    Message,
    Pheromone,
    Progress,
    Ready,
    Stalled,
    Stop,
    Unreadable,
)
from actors.output.replay_file import Ending
from actors.result import Result
from core.solution import Solution

SAVE_SECONDS = 0.5
WAIT_SECONDS = 4.0  # how long a stop waits for last reports before it uses earlier ones


class Master:
    def __init__(self, job: Job, send: Send) -> None:
        scenario = job.scenario
        workers = [*range(scenario.colonies), *([HUB] if job.has_hub else [])]
        self.done = False
        self.result: Result | None = None
        self.stopping: Stopwatch | None = None
        self.accounts = Accounts(workers, scenario.free, job.on_improvement)
        self._rules = StopRules(job, self.accounts)
        self._job, self._deadlocks = job, DeadlockDetector(send)
        self._send = send = self._deadlocks.send
        self._members, self._feed = Members(workers, send), MonitorFeed(job, self.accounts, send)
        self._clock = job.clocks.clock_of(MASTER)
        self._started: float | None = None  # by that clock
        self._wall_started: float | None = None
        self._stopped_by, self._cut_short = "", False
        self._changed = False
        self._horizon = 0
        self._saved: Solution | None = None
        self._saved_at = 0.0
        self._feed.log("started", actor="master", pid=os.getpid(), colony=None)

    def expects(self, address: int) -> bool:
        """Return whether the master still needs this actor, so that its end would be a loss."""
        alive = self._feed.alive if address == MONITOR else address in self._members.working
        return alive and not self.done

    def is_overdue(self) -> bool:
        """Return whether the run has a solution, and its seconds ended a whole `timeout` ago."""
        scenario = self._job.scenario
        if scenario.stop.seconds is None or self.accounts.latest_best is None:
            return False
        return self._seconds() > scenario.stop.seconds + scenario.timeout

    def receive(self, sender: int, message: Message) -> None:
        match message:
            case _ if sender == MONITOR:
                self._feed.receive(message)
            case _ if sender not in self._members.working or self.result:
                pass
            case Progress():
                self._record(sender, message)
            case Ready(pid):
                self._members.unready.discard(sender)
                if sender != HUB:
                    self._feed.log("started", actor="colony", pid=pid, colony=sender)
            case Pheromone():
                self.accounts.by_address[sender].pheromone = message
            case Stalled():
                self._deadlocks.record(sender, message)
            case Failed(reason):
                self._lose(sender, reason)
            case Unreadable(culprit, reason) if culprit in self._members.working:
                self._lose(culprit, reason)

    def work(self) -> bool:
        if not self.stopping:
            self._stop_or_continue()
        over = self.stopping and (not self._members.working or self.stopping.read() > WAIT_SECONDS)
        if over and self.result is None:
            self._conclude()
        if self.result is None:
            self._feed.publish(self._seconds())
            self._save()
        else:
            self.done = self._feed.closed()
        return False

    def _record(self, worker: int, progress: Progress) -> None:
        best = self.accounts.latest_best
        for improvement in progress.improvements:
            if self._job.on_best and improvement.solution.beats(best):
                self._job.on_best(best := improvement.solution)
        bound = self.accounts.latest_bound
        self.accounts.record(worker, progress)
        if self._job.on_bound and (risen := self.accounts.latest_bound) and risen != bound:
            self._job.on_bound(risen)
        self._members.record(worker, progress)
        self._feed.extend(progress.events)
        if self._job.directory and progress.takes:
            self._job.directory.append_takes(worker, progress.takes)
        self._changed = True

    def _lose(self, worker: int, reason: str) -> None:
        self._members.lose(worker)
        self.accounts.by_address[worker].lost = reason
        self._feed.log("lost", colony=label(worker), seconds=self._seconds(), reason=reason)
        self._job.warn(f"{name_of(worker)} was lost: {reason}")
        self._changed = True

    def _stop_or_continue(self) -> None:
        """Tell the workers to stop if a stop rule holds, and else how far they may search."""
        members = self._members
        in_step = self._rules.in_logical_time() if self._changed else None
        if reason := in_step or self._rules.at_once(members, self._seconds()):
            self._stop(reason, cut_short=not in_step)
            return
        members.regroup()
        if not members.unready and (self._changed or self._started is None):
            if self._started is None:
                self._started, self._wall_started = self._clock(), monotonic()
            if (horizon := self._rules.horizon()) != self._horizon:
                self._horizon = horizon
                self._send(sorted(members.working), Horizon(horizon))
        self._changed = False
        if deadlock := self._deadlocks.deadlock(members.working):
            self._job.warn(deadlock)
            self._stop("failure", cut_short=True)

    def _stop(self, reason: str, cut_short: bool) -> None:
        self._stopped_by, self._cut_short = reason, cut_short
        self.stopping = Stopwatch()
        self._send(sorted(self._members.working), Stop())

    def _conclude(self) -> None:
        """Build the result, write it to the run directory, and tell the monitor to finish."""
        job, accounts = self._job, self.accounts
        accounts.conclude(self._cut_short)
        by_the_clock = self._cut_short or job.scenario.free
        accounts.enter_times(job.clocks.stop(None if by_the_clock else accounts.settled))
        if job.recording and job.scenario.free:
            accounts.set_finder(job.recording.ending.finder, job.recording.ending.best_evaluations)
        began = self._wall_started or monotonic()
        times = results.Times(self._seconds(), monotonic() - began, began - job.launched)
        self.result = results.result_of(job, accounts, self._stopped_by, times)
        if self.result.cost == 0 and job.problem.caveat_at_zero:
            job.warn(job.problem.caveat_at_zero)
        if job.directory:
            steps = {address: account.steps for address, account in accounts.by_address.items()}
            found = (accounts.finder, accounts.history[-1].evaluations if accounts.history else 0)
            ending = Ending(self._stopped_by, steps if by_the_clock else {}, *found)
            job.directory.write_colonies(
                results.saved_state(job, accounts), job.scenario, job.problem
            )
            job.directory.write_series(accounts.series())
            job.directory.write_result(
                self.result, job.scenario, job.problem, job.plugins.files, ending
            )
        self._feed.close(self.result)

    def _save(self) -> None:
        """Write the best solution so far, if it is new and the last write is not too recent."""
        directory, best = self._job.directory, self.accounts.latest_best
        if directory and best is not self._saved and monotonic() > self._saved_at + SAVE_SECONDS:
            directory.write_solution(self._job.problem, *results.answer(self._job.problem, best))
            self._saved, self._saved_at = best, monotonic()

    def _seconds(self) -> float:
        return 0.0 if self._started is None else self._clock() - self._started
