"""Solves the models of one request, each by a run of the scenario's colonies."""

from dataclasses import replace

import numpy as np

from actors.admission.budget import Budget
from actors.failures import Warn
from actors.job import Job
from actors.output.warm_start import Saved, WarmStart
from actors.runs.launch import run_job
from actors.scenario.model import Scenario, Stops
from actors.transport import INLINE
from core.admission.relaxation import is_hopeless
from core.arrays import Integers
from core.wcsp.wcsp import Wcsp

FIRST_ITERATIONS = 4  # that a model gets before a linear program asks whether it is hopeless


class ModelSolver:
    """Every model gets at least one iteration, even if the request's work is spent."""

    def __init__(self, scenario: Scenario, budget: Budget, warn: Warn) -> None:
        self._scenario, self._budget, self._warn = scenario, budget, warn
        self._runs = 0
        self.proved = False  # that the last model has no solution

    def briefly(self, wcsp: Wcsp, start: Integers) -> Integers | None:
        """Search for one iteration. That is less than it would take to start a process."""
        return self._run(wcsp, start, 1, INLINE.name)

    def thoroughly(self, wcsp: Wcsp, start: Integers) -> Integers | None:
        """Search until there is a solution, a proof that there is none, or no budget."""
        found = self._run(wcsp, start, FIRST_ITERATIONS, INLINE.name)
        if found is not None or self.proved or self._budget.iterations <= 0:
            return found
        self.proved = is_hopeless(wcsp, self._budget.seconds)
        if self.proved:
            return None
        return self._run(wcsp, start, self._budget.iterations, self._scenario.transport)

    def _run(self, wcsp: Wcsp, start: Integers, most: int, transport: str) -> Integers | None:
        budget, self.proved = self._budget, wcsp.contradictory
        budget.poll()
        if wcsp.contradictory:
            return None
        self._runs += 1
        stop = Stops(iterations=max(min(most, budget.iterations), 1), cost=wcsp.soft_weight)
        seed = (self._scenario.seed + self._runs) % 2**63
        scenario = replace(self._scenario, seed=seed, stop=stop, transport=transport)
        initial = WarmStart([Saved(wcsp.evaluate(start))])
        result = run_job(Job(scenario, wcsp, self._warn, initial, budget.is_over)).result
        assert result is not None
        if result.stopped_by == "failure":
            raise RuntimeError("the search for new routes failed")
        budget.iterations -= result.iterations
        self.proved = result.status == "infeasible"
        if result.assignment is None:
            budget.poll()
            return None
        return np.array(result.assignment)
