"""The ant system, and its elitist and rank-based variants (Ibri 2003, chapter 2, section 4.2)."""

from typing import Any, NamedTuple

from core.ants import iteration
from core.ants.appeal import UniformStart, rho
from core.ants.pheromone import BEST, Memory, evaporate, reward, reward_leaders
from core.ants.pool import Pool, best_row, precedes
from core.compiling.jit import implements, inline
from core.parameters import parameter


class ElitistRule(NamedTuple):
    rho: float
    elitists: float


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


class RankRule(NamedTuple):
    rho: float
    ranks: int


class Rank(UniformStart):
    """The rank-based ant system: the best solution so far deposits with the weight w, and the ant
    of rank r with w - r."""

    name = "rank"
    rho: float = rho(0.1)
    ranks: int = parameter(6, "w, the number of ranked solutions that deposit", 2, 1000)

    def rule(self, problem: Any) -> RankRule:
        return RankRule(self.rho, self.ranks)


@implements(iteration.update_offline, RankRule)
def update_by_rank(rule: RankRule, memory: Memory, ants: Pool, leaders: Pool) -> None:
    evaporate(memory.table, rule.rho)
    reward(memory, memory.records, BEST, rule.ranks)
    reward_leaders(memory, leaders, rule.ranks - 1)
    ant = best_row(ants)
    for rank in range(2, min(rule.ranks, len(ants.cost) + 1)):
        ant = next_in_rank(ants, ant)
        reward(memory, ants, ant, rule.ranks - rank)


@inline
def next_in_rank(ants: Pool, last: int) -> int:
    """The ant that ranks just below the ant `last`."""
    following = last
    for ant in range(len(ants.cost)):
        if outranks(ants, last, ant) and (following == last or outranks(ants, ant, following)):
            following = ant
    return following


@inline
def outranks(ants: Pool, one: int, other: int) -> bool:
    """Whether one ant ranks above another. Of two equal ants, the earlier one does."""
    tie = one < other
    return precedes(ants.broken[one], ants.cost[one] - tie, ants.broken[other], ants.cost[other])
