"""The ant system, as Benhaddad and Bourahla put it on literals (2018, section 8.2.1)."""

from typing import NamedTuple

from core.ants import counts, iteration
from core.ants.appeal import UniformStart, beta
from core.ants.pheromone import Memory, evaporate
from core.ants.pool import Pool, best_row
from core.arrays import Floats
from core.compiling.jit import implements
from core.maxsat.ants.appeal import deposit_eta, heuristic
from core.maxsat.formula import Formula
from core.maxsat.local_searches.daemons import Daemons
from core.methods.local_searches import local_search
from core.problem import MAX_SAT
from core.searcher import LocalSearch


class SystemRule(NamedTuple):
    rho: float
    eta: Floats


class AntSystem(UniformStart):
    """The ant system: every ant deposits, on each of its literals, the share of the weight that the
    literal satisfies. On other problems than formulas, it deposits by its quality."""

    name = "ant_system"
    solves = (MAX_SAT,)
    ants: int = counts.ants(30)
    local_search: LocalSearch = local_search(Daemons())
    beta: float = beta(0.3)

    def rule(self, formula: Formula) -> SystemRule:
        return SystemRule(self.rho, formula.derived(heuristic, 1.0))


@implements(iteration.update_offline, SystemRule)
def update_offline(rule: SystemRule, memory: Memory, ants: Pool, leaders: Pool) -> None:
    """Evaporate, then let all ants deposit, the leaders for the best (equations 8.2 and 8.3)."""
    evaporate(memory.table, rule.rho)
    best = best_row(ants)
    for ant in range(len(ants.cost)):
        if ant != best:
            deposit_eta(memory.table, rule.eta, ants.values[ant], rule.rho)
    for leader in range(len(leaders.cost)):
        deposit_eta(memory.table, rule.eta, leaders.values[leader], rule.rho / len(leaders.cost))
