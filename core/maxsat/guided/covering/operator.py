"""The operator that solves a formula as a covering problem, if it is one."""

import numpy as np

from core.compiling.jit import load
from core.maxsat.guided.context import Candidate, SearchContext, SearchStep
from core.maxsat.guided.covering import max_sum, prices, row_weighting
from core.maxsat.guided.covering.encoding import Encoding, encoding_of, has_columns
from core.maxsat.guided.covering.matrix import Matrix
from core.maxsat.guided.covering.searches import Searches
from core.maxsat.guided.covering.subproblem import Effort, Subproblem

MESSAGES, WALKS, DIVES = range(3)
FAVOUR = 6  # a favoured search's work, over that of another
TIGHT = 1.05  # the best cost over the bound, below which prices are a good guide
LEAST_SHARE = 0.6  # of the work: on a cover, nothing else comes close


class Covering:
    """Each ant carries on the searches for a cover, from where the last one left them."""

    min_share = LEAST_SHARE

    def __init__(self, context: SearchContext) -> None:
        self._context = context
        _load_kernels(context)
        self._encoding = context.formula.derived(encoding_of)
        if self._encoding:
            self._searches = Searches(self._encoding.matrix, context.rng, context.kernel_rng)
            self._efforts = _interleaved(self._searches)

    def applies(self) -> bool:
        return self._encoding is not None

    def run(self, work: int) -> SearchStep:
        """An ant has a solution only if it has found a cheaper cover, or proved the best one."""
        context, encoding = self._context, self._encoding
        assert encoding is not None
        end, searches, ant = context.work + work, self._searches, None
        while context.work < end:
            self._adopt_incumbent(encoding)
            before, found = searches.cost, None
            context.charge(next(self._efforts))
            context.bound = max(context.bound, encoding.base_cost + searches.bound)
            if searches.cost < before or searches.cost == searches.bound:
                values = encoding.values_of(searches.best)
                ant = found = Candidate(0, encoding.base_cost + searches.cost, values)
                context.charge(context.formula.size)
            yield found
        return ant

    def _adopt_incumbent(self, encoding: Encoding) -> None:
        incumbent, searches = self._context.incumbent, self._searches
        if incumbent and incumbent.rank < (0, encoding.base_cost + searches.cost):
            cover = encoding.cover_in(incumbent.values)
            searches.note(cover, encoding.matrix.cost_of(cover))
            self._context.charge(2 * encoding.matrix.one_pass)


def _interleaved(searches: Searches) -> Effort:
    """Run the searches in slices. The last to gain is favoured, as are dives near the bound."""
    efforts = (searches.message_passing(), searches.long_walks(), searches.dives())
    while not searches.walks:
        yield next(efforts[MESSAGES])
    clocks, leader = [0.0] * len(efforts), WALKS
    while True:
        chosen, before = clocks.index(min(clocks)), searches.cost
        work = next(efforts[chosen])
        if searches.cost < before:
            leader = chosen
        guided = chosen == DIVES and searches.cost < TIGHT * searches.bound
        clocks[chosen] += work / (FAVOUR if guided or chosen == leader else 1)
        yield work


def _load_kernels(context: SearchContext) -> None:
    """Compile all kernels now, on a matrix of one entry, so that no later run waits for them."""
    starts, items = np.arange(2, dtype=np.uint32), np.zeros(1, np.uint32)
    matrix = Matrix(starts, items, starts, items, np.ones(1, np.int64))
    problem = Subproblem.whole(matrix)
    problem.fixing(problem.core(1, context.rng))
    load(has_columns, context.formula.clauses)
    load(prices.ascend, matrix, prices.new_ascent(problem.prices, problem.usage, 1.0), 0)
    load(max_sum.update, matrix, max_sum.new_messages(matrix, context.rng), 0, 0)
    walk = row_weighting.new_walk(matrix, problem.names, 1)
    load(row_weighting.search, matrix, walk, context.kernel_rng, 0)
