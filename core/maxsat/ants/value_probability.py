"""Value probabilities in place of pheromone (Sun, Tang and Li 2012, section 2.1)."""

from typing import NamedTuple

from core.ants import colony, counts, iteration
from core.ants.pheromone import BEST, Memory, paper_cost, ratio
from core.ants.pool import Pool
from core.arrays import Bytes, Floats, Integers, Rng
from core.compiling.jit import implements
from core.compiling.rng import uniform
from core.maxsat.formula import Formula
from core.methods.local_searches import NoSearch, local_search
from core.parameters import parameter
from core.problem import MAX_SAT
from core.searcher import LocalSearch


class ProbabilityRule(NamedTuple):
    chi: float
    total_weight: float


class ValueProbability(colony.AntAlgorithm):
    """Each variable has one probability of being true, which moves towards the best solution so
    far."""

    name = "value_probability"
    solves = (MAX_SAT,)
    ants: int = counts.ants(50)
    local_search: LocalSearch = local_search(NoSearch())
    chi: float = parameter(0.05, "χ, how far a probability moves in an update", 0, 1)

    def rule(self, formula: Formula) -> ProbabilityRule:
        return ProbabilityRule(self.chi, formula.total_weight)

    builder = rule

    def first_table(self, formula: Formula, domains: Integers) -> Floats:
        """Each value's share of its variable's clause weight, as 1 - p and p (equations 2, 3)."""
        weights = formula.literal_weights(formula.hard_weight)
        weights /= weights.sum(axis=1, keepdims=True)
        return weights


@implements(iteration.construct, ProbabilityRule)
def construct(rule: ProbabilityRule, table: Floats, values: Bytes, rng: Rng) -> int:
    for variable in range(len(values)):
        values[variable] = uniform(rng) < table[variable, 1]
    return 0


@implements(iteration.update_offline, ProbabilityRule)
def update_offline(rule: ProbabilityRule, memory: Memory, ants: Pool, leaders: Pool) -> None:
    """Move each p towards the best so far (equations 4, 5). A migrant counts only as that best."""
    satisfied = max(1 - ratio(paper_cost(memory, memory.records, BEST), rule.total_weight), 0.0)
    for variable in range(len(memory.table)):
        pull = memory.records.values[BEST, variable] * satisfied
        chance = (1 - rule.chi) * memory.table[variable, 1] + rule.chi * pull
        memory.table[variable, 0], memory.table[variable, 1] = 1 - chance, chance
