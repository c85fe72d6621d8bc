"""The ant colony on a weighted CSP."""

from typing import Any, NamedTuple

import numpy as np

from core.ants import iteration
from core.ants.colony import AntColony, Parts
from core.ants.pheromone import BEST
from core.arrays import Floats, Integers, Rng
from core.compiling.jit import implements
from core.searcher import Seed, Slices
from core.solution import Solution
from core.wcsp.kernels import local_search
from core.wcsp.kernels.construction import by_appeal
from core.wcsp.kernels.margins import Margins
from core.wcsp.methods.context import SearchContext
from core.wcsp.tables import Tables, evaluate
from core.wcsp.wcsp import Wcsp
from core.work import PER_CALL

BETA = 2.0  # unless the scenario gives one
SEARCHING, ENDED = 1, 2  # values of `state.now.searching`


class Drawing(NamedTuple):
    """The arguments of `by_appeal`."""

    tables: Tables
    margins: Margins
    sums: Floats
    alpha: float
    beta: float
    unit: float


class Network(NamedTuple):
    """What a local search works on, and what it takes to turn its penalties into costs."""

    penalties: Tables
    margins: Margins
    incumbent: local_search.Incumbent
    costs: Tables
    charges: Integers  # scratch space for `evaluate`
    greatest_cost: int  # of a feasible assignment
    slice: int
    per_costing: int


class WcspColony(AntColony):
    def __init__(self, algorithm: Any, wcsp: Wcsp, seed: Seed) -> None:
        self._context = context = SearchContext(wcsp, seed)
        own, incumbent = (context.tables, context.state), local_search.new_incumbent(wcsp.size)
        beta = BETA if algorithm.beta is None else algorithm.beta
        sums = np.zeros(wcsp.domains.max(initial=1))
        drawing = Drawing(*own, sums, algorithm.alpha, beta, context.penalties.least)
        charges = np.empty(wcsp.constraint_count, np.int64)
        greatest = -1 if wcsp.contradictory else wcsp.soft_weight
        work = (context.slice, context.per_costing)
        network = Network(*own, incumbent, wcsp.tables, charges, greatest, *work)
        state = iteration.new_state(0)._replace(values=context.state.values, best=incumbent.best)
        search = algorithm.local_search.prepare(context)
        super().__init__(
            algorithm, wcsp, Parts(drawing, network, search, state, context.kernel_rng)
        )
        self.meters, context.per_evaluation = [context], 4 * PER_CALL + self.table.size

    def explore(self) -> Slices:
        if self._memory.now["given"]:
            self._context.place(self._state.values)
        return super().explore()

    def start_from(self, solution: Solution) -> None:
        super().start_from(solution)
        if solution.beats(self.best):
            self.best, records = solution, self._memory.records
            records.values[BEST] = self._state.values
            records.broken[BEST], records.cost[BEST] = solution.rank


@implements(iteration.construct, Drawing)
def construct(drawing: Drawing, table: Floats, values: Integers, rng: Rng) -> int:
    tables, margins, sums, alpha, beta, unit = drawing
    by_appeal(tables, margins, table, sums, rng, alpha, beta, unit)
    return 0


@implements(iteration.improve, Network)
def improve(network: Network, search: Any, state: iteration.AntState, rng: Rng) -> bool:
    """Pause after each slice, the last one too: an ant on a large network takes long."""
    now, margins, incumbent = state.now, network.margins, network.incumbent
    if now.searching == ENDED:
        now.searching = False
        return True
    if not now.searching:
        local_search.begin(margins, incumbent)
    before, until = incumbent.now.cost, margins.now.work + network.slice
    finished = local_search.improve(search, network.penalties, margins, incumbent, rng, until)
    if not now.searching or incumbent.now.cost != before:
        broken, now.best_cost = evaluate(network.costs, incumbent.best, network.charges)
        now.best_broken = max(broken, now.best_cost > network.greatest_cost)
        margins.now.work += network.per_costing
    now.searching, now.flips = ENDED if finished else SEARCHING, margins.now.changes
    return False
