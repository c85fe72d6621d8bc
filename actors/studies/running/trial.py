"""Runs one trial of a study."""

import gc
from collections.abc import Callable
from dataclasses import replace
from statistics import fmean

from actors.colony.series import mean_curve, thinned
from actors.colony.sketches import Diversity, diversity
from actors.failures import Warn, describe
from actors.job import Job
from actors.master.accounts import Accounts
from actors.output.series_file import Curve
from actors.result import Result
from actors.runs.launch import cores_for, run_job
from actors.runs.signals import Interrupt
from actors.scenario.cautions import after_a_run
from actors.studies.plan import Cell, Plan, Trial
from actors.studies.records import RESULT_COLUMNS, Record
from core import limits
from core.instances import load_problem
from core.problem import Problem

ATTEMPTS = 3  # at a trial that loses a colony, or whose worker dies
LARGE_BYTES = 2**20  # after a trial on a larger problem, garbage is collected


class TrialRunner:
    """Runs a plan's trials one after another. It keeps the instance that it used last."""

    def __init__(self, plan: Plan, interrupt: Interrupt) -> None:
        self._plan, self.interrupt = plan, interrupt
        self._checksums = {each.name: each.checksum for each in plan.manifest.instances}
        self._loaded: dict[str, Problem] = {}

    def run(self, trial: Trial) -> Record:
        cell = self._plan.cells[trial.cell]
        return run_trial(cell, trial.seed, lambda: self.problem(cell), self.interrupt)

    def problem(self, cell: Cell) -> Problem:
        if cell.instance not in self._loaded:
            self._loaded.clear()
            # The planner has given this instance's warnings already.
            problem = load_problem(
                cell.scenario.instance, lambda _: None, self._plan.users_problems
            )
            if problem.checksum != self._checksums[cell.instance]:
                raise RuntimeError(f"{cell.instance} has changed since the study began")
            self._loaded[cell.instance] = problem
        return self._loaded[cell.instance]


def run_trial(
    cell: Cell, seed: int, problem: Callable[[], Problem], interrupt: Interrupt
) -> Record:
    """Run a trial, and return its record. A failure goes into the record, and is not raised."""
    scenario = replace(cell.scenario, seed=seed, on_failure="abort")
    for _ in range(ATTEMPTS):
        warnings: list[str] = []
        try:
            job = Job(scenario, problem(), warnings.append, cell.initial, interrupt.requested)
            master = run_job(replace(job, sketching=True))
        except (Exception, SystemExit) as error:
            return failed(cell, seed, describe(error))
        if problem().footprint() > LARGE_BYTES:
            gc.collect()  # actors refer to each other, and the collector does not see arrays' sizes
        result = master.result
        assert result is not None
        if result.stopped_by == "signal":
            return failed(cell, seed, "it was interrupted")
        if result.stopped_by != "failure" and not any(each.reason for each in result.colonies):
            cautions = list(after_a_run(scenario, result, master.accounts.uncounted))
            series = _series(master.accounts, cautions.append)
            return Record(
                *_identity(cell, seed),
                result={column: result[column] for column in RESULT_COLUMNS},
                improvements=master.accounts.history,
                assignment=result.assignment,
                caution="; ".join(cautions) or None,
                cores=cores_for(scenario),
                work=round(fmean(each.work for each in master.accounts.colonies)),
                time=_time_uses(master.accounts, result) if scenario.cluster else None,
                diversity=_diversity(master.accounts, result.iterations, job.problem),
                series=series,
            )
    return failed(cell, seed, warnings[0])


def _diversity(accounts: Accounts, last: int, problem: Problem) -> list[Diversity]:
    sketches = [each.sketches for each in accounts.colonies]
    return diversity(sketches, last, accounts.best, problem.size) if accounts.best else []


def _series(accounts: Accounts, warn: Warn) -> dict[str, Curve]:
    """Colonies may use different names, so together they can have more than each may."""
    series = list(accounts.series().items())
    if len(series) > limits.SERIES:
        warn(f"only the first {limits.SERIES} of the topology's series are kept, by name")
    return {name: thinned(mean_curve(each.values())) for name, each in series[: limits.SERIES]}


def _time_uses(accounts: Accounts, result: Result) -> tuple[float, float, float]:
    """A colony that is done early waits for the others."""
    busy = fmean(each.compute_seconds for each in accounts.colonies)
    handling = fmean(each.handling_seconds for each in accounts.colonies)
    return busy - handling, handling, max(result.seconds - busy, 0.0)


def failed(cell: Cell, seed: int, error: str) -> Record:
    return Record(*_identity(cell, seed), error=error)


def _identity(cell: Cell, seed: int) -> tuple[str, str, int, str, str, int]:
    scenario = cell.scenario
    return cell.label, cell.instance, seed, cell.fingerprint, scenario.transport, scenario.colonies
