"""The MAX-MIN ant system (Ibri 2003, chapter 2, section 4.2 c), with restarts."""

from typing import Any, NamedTuple

import numpy as np

from core.ants import iteration
from core.ants.appeal import AppealAlgorithm, rho
from core.ants.pheromone import Memory, evaporate, reward_leaders
from core.ants.pool import NO_SOLUTION, Pool, best_row, precedes
from core.arrays import Floats, Integers, Record, counters
from core.compiling.jit import implements, inline
from core.parameters import parameter

TAU_MAX = 1.0


class MaxMinRule(NamedTuple):
    rho: float
    odds: float  # τmin of a row with two cells; more cells share it
    converged: float
    patience: int
    now: Record  # the best since the last restart, and the iterations since that was found


class MaxMin(AppealAlgorithm):
    """The MAX-MIN ant system: only the iteration's best deposits. The pheromone stays between two
    bounds, starts at the upper one, and returns there once it has converged."""

    name = "max_min"
    beta: float | None = parameter(  # type: ignore[assignment]
        None, "β, the exponent of the heuristic; left out, 0 on a formula and 2 on a CSP", 0, 10
    )
    rho: float = rho(0.2)
    p_best: float = parameter(
        0.05, "chance that a converged colony repeats its best solution; sets τmin", 1e-9, 1
    )
    converged: float = parameter(
        0.05, "converged means that the lesser τ are within this of τmin, on average", 0, 1
    )
    patience: int = parameter(20, "iterations without a gain before a converged table restarts", 1)

    def rule(self, problem: Any) -> MaxMinRule:
        stays = self.p_best ** (1 / max(problem.size, 1))  # an ant's chance, at one variable
        now = counters("broken", "cost", "idle")
        now["broken"] = NO_SOLUTION
        return MaxMinRule(self.rho, (1 - stays) / stays, self.converged, self.patience, now)

    def first_tau(self, problem: Any) -> float:
        return TAU_MAX


@implements(iteration.update_offline, MaxMinRule)
def update_offline(rule: MaxMinRule, memory: Memory, ants: Pool, leaders: Pool) -> None:
    """Evaporate, deposit for the leaders, clamp, and restart a table that has converged."""
    evaporate(memory.table, rule.rho)
    reward_leaders(memory, leaders, rule.rho * TAU_MAX)
    excess = clamp(memory.table, memory.cells.domains, rule.odds)

    now, best = rule.now, best_row(leaders)
    now.idle += 1
    if precedes(leaders.broken[best], leaders.cost[best], now.broken, now.cost):
        now.broken, now.cost, now.idle = leaders.broken[best], leaders.cost[best], 0
    if now.idle >= rule.patience and excess <= rule.converged * len(memory.table):
        clamp(memory.table, memory.cells.domains, np.inf)  # every cell returns to τmax
        now.broken = NO_SOLUTION


@inline
def clamp(table: Floats, domains: Integers, odds: float) -> float:
    """Keep τ within its bounds. Returns how far all but each row's greatest are above τmin."""
    excess = 0.0
    for variable in range(len(table)):
        least = greatest = min(odds / max(domains[variable] - 1, 1), TAU_MAX)
        for value in range(domains[variable]):
            tau = table[variable, value] = min(max(table[variable, value], least), TAU_MAX)
            excess, greatest = excess + (min(tau, greatest) - least), max(tau, greatest)
    return excess
