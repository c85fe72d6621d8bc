"""The ant colony system (Ibri 2003, chapter 2, section 4.3)."""

from typing import Any, NamedTuple

from core.ants import iteration
from core.ants.appeal import AppealAlgorithm, rho
from core.ants.pheromone import BEST, Memory, deposit, quality
from core.ants.pool import Pool
from core.compiling.jit import implements
from core.parameters import parameter
from core.problem import Values


class AcsRule(NamedTuple):
    rho: float
    xi: float
    tau0: float
    best_so_far: bool


class Acs(AppealAlgorithm):
    """The base of `acs`, of which each kind of problem that has it has a subclass."""

    yields_to_plugins = True
    rho: float = rho(0.1)
    q0: float = parameter(0.9, "chance that a step takes the choice of greatest τ^α η^β", 0, 1)
    xi: float = parameter(0.1, "ξ, the share of the way to τ0 that a used cell moves", 0, 1)
    tau0: float | None = parameter(
        None, "τ0, the pheromone at the start; left out, 1/size", 0, 10**6
    )
    best_so_far: bool = parameter(True, "whether the best so far deposits, or the iteration's best")

    def rule(self, problem: Any) -> AcsRule:
        return AcsRule(self.rho, self.xi, self.first_tau(problem), self.best_so_far)

    def first_tau(self, problem: Any) -> float:
        return 1 / int(problem.size) if self.tau0 is None else self.tau0


@implements(iteration.update_on_the_way, AcsRule)
def update_on_the_way(rule: AcsRule, memory: Memory, values: Values) -> None:
    """Equation 6. An ant uses no cell twice, so its steps can all be made at its end."""
    deposit(memory.cells, memory.table, values, rule.xi * rule.tau0, 1 - rule.xi)


@implements(iteration.update_online, AcsRule)
def update_online(rule: AcsRule, memory: Memory, ants: Pool, ant: int, absorbed: bool) -> None:
    if absorbed:
        deposit(memory.cells, memory.table, ants.values[ant], rule.xi * rule.tau0, 1 - rule.xi)


@implements(iteration.update_offline, AcsRule)
def update_offline(rule: AcsRule, memory: Memory, ants: Pool, leaders: Pool) -> None:
    """Equation 3, on the best solution's cells alone. Migrants count towards the best so far."""
    if rule.best_so_far:
        deposit(memory.cells, memory.table, memory.records.values[BEST], rule.rho, 1 - rule.rho)
        return
    share = rule.rho / len(leaders.cost)
    for row in range(len(leaders.cost)):
        amount = share * quality(memory, leaders, row)
        deposit(memory.cells, memory.table, leaders.values[row], amount, 1 - share)
