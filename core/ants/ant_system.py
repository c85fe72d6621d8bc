"""The ant system, and its elitist variant (Ibri 2003, chapter 2, section 4.2 a)."""

from typing import Any, NamedTuple

from core.ants import iteration
from core.ants.appeal import UniformStart, rho
from core.ants.pheromone import BEST, Memory, evaporate, reward, reward_leaders
from core.ants.pool import Pool, best_row
from core.compiling.jit import implements
from core.parameters import parameter


class ElitistRule(NamedTuple):
    rho: float
    elitists: float
    polish: bool = False


class AntSystem(UniformStart):
    """The ant system: every ant deposits by its quality."""

    name = "ant_system"
    rho: float = rho(0.5)

    def rule(self, problem: Any) -> ElitistRule:
        return ElitistRule(self.rho, elitists=0.0)


class Elitist(AntSystem):
    """The elitist ant system: every ant deposits by its quality, and the best solution so far
    deposits as much as several ants."""

    name = "elitist"
    elitists: float = parameter(5.0, "weight, in ants, of the best solution so far", 0, 10**6)

    def rule(self, problem: Any) -> ElitistRule:
        return ElitistRule(self.rho, self.elitists)


@implements(iteration.update_offline, ElitistRule)
def update_offline(rule: ElitistRule, memory: Memory, ants: Pool, leaders: Pool) -> None:
    evaporate(memory.table, rule.rho)
    best = best_row(ants)
    for ant in range(len(ants.cost)):
        if ant != best:
            reward(memory, ants, ant, 1.0)
    reward_leaders(memory, leaders, 1.0)
    reward(memory, memory.records, BEST, rule.elitists)
