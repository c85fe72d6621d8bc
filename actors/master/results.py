"""Builds the result of a run, and snapshots for the monitor, from the master's accounts."""

from typing import NamedTuple

from msgspec.structs import asdict, replace

from actors.actor import HUB
from actors.job import Job
from actors.master.accounts import Account, Accounts
from actors.messages import ColonyRow, Snapshot
from actors.output.warm_start import Saved, WarmStart
from actors.result import ColonyResult, Result, Step
from core.arrays import INT64_MAX
from core.problem import Assignment, Problem
from core.solution import Solution

DIGITS = 9  # of a time that may be simulated: a fast network's are microseconds


class Times(NamedTuple):
    search: float  # by the master's clock, which may be simulated
    wall: float
    startup: float


class Answer(NamedTuple):
    status: str
    cost: int | None = None
    assignment: Assignment | None = None


def answer(problem: Problem, best: Solution | None, proved: bool = False) -> Answer:
    """Return the status, cost and assignment of `best`, after checking its cost from scratch."""
    if problem.contradictory:
        return Answer("infeasible")
    if best is None:
        return Answer("unknown")
    checked = problem.evaluate(problem.unpack(best))
    if checked.rank != best.rank:
        raise RuntimeError(
            f"a searcher reported cost {best.cost} with {best.broken} hard constraints broken, "
            f"but its assignment has cost {checked.cost} with {checked.broken}"
        )
    if best.broken:
        return Answer("infeasible" if proved else "unknown")
    status = "optimal" if proved or best.cost == problem.floor else "feasible"
    return Answer(status, best.cost, problem.assignment(best))


def result_of(job: Job, accounts: Accounts, reason: str, times: Times) -> Result:
    problem = job.problem
    bound = accounts.lower_bound(accounts.settled)
    proved = accounts.proved_at is not None or accounts.best_meets(bound)
    status, cost, assignment = answer(problem, accounts.best, proved)
    if bound is None and problem.floor > -INT64_MAX:
        bound = problem.floor
    reached = None if cost is None else accounts.history[-1]
    colonies = [_colony(n, each, accounts.settled) for n, each in enumerate(accounts.colonies)]
    partial_weights = [c.partial_weight for c in colonies if c.partial_weight is not None]
    return Result(
        status=status,
        stopped_by=reason,
        cost=cost,
        lower_bound=cost if status == "optimal" else bound,
        satisfied_weight=problem.soft_weight - cost
        if cost is not None and problem.weighted
        else None,
        partial_weight=max(partial_weights, default=None),
        assignment=assignment,
        seed=job.scenario.seed,
        iterations=max(colony.iterations for colony in colonies),
        evaluations=accounts.total("evaluations"),
        flips=accounts.total("flips"),
        best_iteration=reached.iteration if reached else None,
        best_evaluations=reached.evaluations if reached else None,
        best_seconds=round(reached.seconds, DIGITS) if reached else None,
        messages=accounts.total("messages"),
        messages_lost=accounts.total("messages_lost"),
        bytes=accounts.total("bytes"),
        migrants_accepted=accounts.total("migrants_accepted"),
        seconds=round(times.search, DIGITS),
        startup_seconds=round(times.startup, 6),
        wall_seconds=round(times.wall, 6),
        colonies=colonies,
        out=str(job.directory.path) if job.directory else None,
        history=[
            Step(iteration=n, evaluations=evaluations, seconds=round(at, DIGITS), cost=cost)
            for n, evaluations, at, broken, cost in accounts.history
            if not broken
        ],
    )


def saved_state(job: Job, accounts: Accounts) -> WarmStart:
    """Return what a later run needs in order to go on from this one."""
    names = [each.name for each in job.scenario.colony_algorithms]
    saved = {
        n: Saved(a.best, names[max(n, 0)], a.pheromone) for n, a in accounts.by_address.items()
    }
    hub = saved.pop(HUB, None)
    if hub and hub.best and hub.best.beats(saved[0].best):  # it may hold the run's best alone
        saved[0] = replace(saved[0], best=hub.best)
    return WarmStart(list(saved.values()), hub, job.problem.checksum)


def snapshot_of(job: Job, accounts: Accounts, seconds: float) -> Snapshot:
    stops, colonies = job.scenario.stop, [_row(account) for account in accounts.colonies]
    iteration = min((each.tally.iterations for each in colonies if not each.lost), default=0)
    budgets = [
        (seconds, stops.seconds),
        (iteration, stops.iterations),
        (sum(each.tally.evaluations for each in colonies), stops.evaluations),
    ]
    done = max((min(spent / limit, 1.0) for spent, limit in budgets if limit), default=None)
    best = accounts.latest_best
    return Snapshot(seconds, done, best.rank if best else None, colonies)


def _row(account: Account) -> ColonyRow:
    best = account.latest.solution.rank if account.latest else None
    return ColonyRow(account.current, best, account.wait_seconds, bool(account.lost))


def _colony(number: int, account: Account, iteration: int) -> ColonyResult:
    counts = asdict(account.as_of(iteration))
    counts["compute_seconds"] = round(account.compute_seconds, DIGITS)
    del counts["lower_bound"]
    return ColonyResult(
        id=number,
        status="lost" if account.lost else "done",
        reason=account.lost,
        cost=account.best.feasible_cost if account.best else None,
        **counts,
        wait_seconds=round(account.wait_seconds, DIGITS),
    )
