"""The rules that stop a run.

Most stops are decided in logical time: at the first iteration at which one holds for all colonies,
however far some have run ahead. A signal, a failure and the clock cut a run short at once.
"""

from bisect import bisect_left
from collections.abc import Callable
from operator import itemgetter

from actors.actor import HUB
from actors.job import Job
from actors.master.accounts import Accounts
from actors.master.members import Members
from actors.messages import ENDLESS
from core.solution import Solution

HORIZON_STEP = 1024  # colonies stay within four of these of the slowest


class StopRules:
    """Decides when and why a run stops. If the job has a recording, only that says when."""

    def __init__(self, job: Job, accounts: Accounts) -> None:
        self._job, self._accounts, self._stops = job, accounts, job.scenario.stop

    def in_logical_time(self) -> str | None:
        """Settle the accounts as far as all have reported, or up to a stop. Return its reason."""
        accounts = self._accounts
        if self._job.scenario.free:
            accounts.settle_all()
            end, reason = self._first_stop(ENDLESS)
            waits = reason in ("iterations", "stagnation")  # for the slowest colony
            return None if waits and end > accounts.slowest(with_hub=False) else reason
        reported = accounts.slowest(with_hub=True)
        if reported == accounts.settled:
            return None
        accounts.enter_improvements(lambda: min(reported, self._first_stop(reported)[0]))
        end, reason = self._first_stop(reported)
        accounts.settle_through(min(end, reported))
        return reason if end <= reported else None

    def at_once(self, members: Members, seconds: float) -> str | None:
        """Return the reason to cut the run short now, if there is one."""
        job, aborts = self._job, self._job.scenario.on_failure == "abort"
        if job.problem.contradictory:
            return "proof"
        if job.interrupted():
            return "signal"
        if members.lost and (aborts or HUB in members.lost or not members.colonies):
            return "failure"
        if job.recording:
            return None if members.working else job.recording.ending.stopped_by
        expired = self._stops.seconds is not None and seconds >= self._stops.seconds
        return "seconds" if expired and self._accounts.latest_best else None

    def horizon(self) -> int:
        """Return the iteration up to which colonies may search. Work past the end is wasted."""
        accounts, stops, settled = self._accounts, self._stops, self._accounts.settled
        if self._job.recording:
            return ENDLESS
        if self._job.scenario.free:
            return stops.iterations or ENDLESS
        ends = [(settled // HORIZON_STEP + 4) * HORIZON_STEP, stops.iterations or ENDLESS]
        ends += [n.iteration for _, n in accounts.unsettled if n.proved or self._goal(n.solution)]
        if stops.stagnation:
            ends.append(accounts.last_improved + stops.stagnation)
        if stops.evaluations:
            spent = accounts.evaluations(settled)
            at_this_rate = -(-stops.evaluations * settled // spent) if spent else 0
            ends.append(max(at_this_rate, settled + 1))
        return min(ends)

    def _first_stop(self, reported: int) -> tuple[int, str | None]:
        """Return the iteration at which the run ends if the best improves no more, and why."""
        accounts, stops = self._accounts, self._stops
        ends: list[tuple[int, str | None]] = []
        if self._job.recording:
            return ENDLESS, None
        if accounts.called_off_at is not None:
            ends.append((accounts.called_off_at, "callback"))
        if accounts.best and (goal := self._goal(accounts.best)):
            ends.append((accounts.last_improved, goal))
        if accounts.proved_at is not None:
            ends.append((accounts.proved_at, "proof"))
        if (at := self._first_iteration(self._bound_is_met, reported)) is not None:
            ends.append((max(at, accounts.last_improved), "proof"))
        if (at := self._first_iteration(self._all_finished, reported)) is not None:
            reasons = {each.as_of(at).finished for each in accounts.by_address.values()}
            ends.append((at, "memory" if "memory" in reasons else "exhausted"))
        if budget := stops.evaluations:
            at = self._first_iteration(lambda each: accounts.evaluations(each) >= budget, reported)
            ends += [] if at is None else [(at, "evaluations")]
        if stops.iterations:
            ends.append((stops.iterations, "iterations"))
        if stops.stagnation:
            ends.append((accounts.last_improved + stops.stagnation, "stagnation"))
        return min(ends, key=itemgetter(0), default=(ENDLESS, None))

    def _first_iteration(self, holds: Callable[[int], bool], reported: int) -> int | None:
        """Return the first iteration, up to `reported`, from which on `holds` is true."""
        if not holds(reported):
            return None
        settled = self._accounts.settled
        return settled + bisect_left(range(settled, reported), True, key=holds)

    def _bound_is_met(self, iteration: int) -> bool:
        accounts = self._accounts
        if not accounts.best_meets(accounts.latest_bound):  # which is quicker to see
            return False
        return accounts.best_meets(accounts.lower_bound(iteration))

    def _all_finished(self, iteration: int) -> bool:
        if not self._accounts.any_finished:
            return False
        living = self._accounts.living
        return any(living(False)) and all(each.as_of(iteration).finished for each in living(False))

    def _goal(self, solution: Solution) -> str | None:
        """Return the reason to stop if this solution is good enough, and else None."""
        if solution.broken:
            return None
        if self._stops.cost is not None and solution.cost <= self._stops.cost:
            return "cost"
        return "proof" if solution.cost == self._job.problem.floor else None
