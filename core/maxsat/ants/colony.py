"""The ant colony on a formula."""

from typing import Any

from core.ants import iteration
from core.ants.colony import AntColony, Parts
from core.arrays import Rng
from core.compiling.jit import implements
from core.compiling.rng import new_rng
from core.maxsat.ants.appeal import appeal_terms
from core.maxsat.clauses import Clauses
from core.maxsat.formula import Formula
from core.maxsat.kernels.flips import State, new_state
from core.maxsat.local_searches.search import Search, improve
from core.maxsat.work import added_by_a_flip, added_by_a_start
from core.searcher import Seed


class FormulaColony(AntColony):
    """Its ants draw by appeal, unless the algorithm has a `builder` of its own."""

    def __init__(self, algorithm: Any, formula: Formula, seed: Seed) -> None:
        search = algorithm.local_search
        builder = getattr(type(algorithm), "builder", appeal_terms)(algorithm, formula)
        state, rng = new_state(formula), new_rng(seed)
        parts = Parts(builder, formula.clauses, search.prepare(formula), state, rng)
        super().__init__(algorithm, formula, parts)
        self.meter.per_evaluation += added_by_a_start(formula, search)
        self.meter.per_flip = added_by_a_flip(formula, search.visits)


@implements(iteration.improve, Clauses)
def improve_ant(formula: Clauses, search: Search, state: State, rng: Rng) -> bool:
    return improve(search, formula, state, rng)
