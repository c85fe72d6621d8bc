"""The MAX-MIN ant system as Stützle and Hoos (2000) run it on tours and assignments."""

from typing import Any, NamedTuple

import numpy as np

from core.ants import iteration
from core.ants.max_min import TAU_MAX, MaxMin, clamp
from core.ants.pheromone import Memory, evaporate, follow, reward, reward_leaders
from core.ants.pool import NO_SOLUTION, Pool, best_row, new_pool, precedes, store
from core.arrays import Record, counters
from core.compiling.jit import implements, inline
from core.parameters import parameter


def schedule(default: int) -> Any:
    meaning = "iterations over which the best since the last restart comes to deposit every time"
    return parameter(default, f"{meaning}; with null, it never does", low=0)


class ScheduledRule(NamedTuple):
    rho: float
    odds: float
    converged: float
    patience: int
    schedule: int  # below 0 for none
    best: Pool  # since the last restart
    now: Record  # the iterations since the restart, and since its last gain


class ScheduledMaxMin(MaxMin):
    """The MAX-MIN ant system. The iteration's best deposits at first, and the best since the last
    restart ever more often. The pheromone stays between two bounds, and starts at the upper one."""

    schedule: int | None = schedule(250)

    def rule(self, problem: Any) -> Any:
        plain, best = super().rule(problem), new_pool(1, problem.size, np.int32)
        length = -1 if self.schedule is None else self.schedule
        return ScheduledRule(*plain[:4], length, best, counters("age", "idle"))


@implements(iteration.update_offline, ScheduledRule)
def update_offline(rule: ScheduledRule, memory: Memory, ants: Pool, leaders: Pool) -> None:
    now, best, row, cells = rule.now, rule.best, best_row(leaders), memory.cells
    now.age, now.idle = now.age + 1, now.idle + 1
    if precedes(leaders.broken[row], leaders.cost[row], best.broken[0], best.cost[0]):
        now.idle = 0
    if not precedes(best.broken[0], best.cost[0], leaders.broken[row], leaders.cost[row]):
        store(best, 0, leaders.values[row], leaders.broken[row], leaders.cost[row])

    evaporate(memory.table, rule.rho)
    if is_due(now.age, rule.schedule):
        reward(memory, best, 0, rule.rho * TAU_MAX)
        follow(cells, best.values[0], True)
    else:
        reward_leaders(memory, leaders, rule.rho * TAU_MAX)
        follow(cells, leaders.values[row], True)
    excess = clamp(memory.table, cells.domains, rule.odds) / len(memory.table)
    if now.idle >= rule.patience and excess <= rule.converged + (cells.used - 1) * TAU_MAX:
        clamp(memory.table, cells.domains, np.inf)  # every cell returns to τmax
        follow(cells, best.values[0], False)
        best.broken[0], now.age = NO_SOLUTION, 0


@inline
def is_due(age: int, schedule: int) -> bool:
    """Whether the best since the restart deposits. These are the paper's steps for 250 iterations:
    never up to 25, then every fifth up to 75, every third up to 125, and every second."""
    if schedule < 0 or 10 * age <= schedule:
        return False
    gap = 5 if 10 * age <= 3 * schedule else 3 if 2 * age <= schedule else 2
    return age > schedule or age % gap == 0
