"""What a search on a weighted CSP works with: its state, random streams and work counter."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Integers
from core.compiling.jit import bind
from core.compiling.rng import two_streams
from core.problem import BOTH, WEIGHTED_CSP, Problem
from core.searcher import Algorithm, Seed
from core.solution import Solution
from core.wcsp.kernels.construction import greedily
from core.wcsp.kernels.margins import new_margins, place
from core.wcsp.penalties import penalties
from core.wcsp.tables import Tables
from core.work import CELLS_PER_CALL, CELLS_PER_UNIT, SLICE_CELLS, Meter, cache_misses

# A search under way. It yields when the work reaches the context's `until`, and then shows its best
# so far if it has one: a view, good until it goes on.
SearchStep = Iterator[Integers | None]


def units_per_cell(tables: Tables) -> float:
    """Return what a cell's visit is worth: more in large tables, and less along a long scope."""
    functions = len(tables.wide.tables)
    misses = (cache_misses(functions) + cache_misses(4 * tables.starts[-1])) / 3
    arity = max(len(tables.wide.scopes) / max(functions, 1), 16)
    return float((1 + misses) * (16 / arity) ** 0.125 / CELLS_PER_UNIT)


class SearchContext(Meter):
    """Its meter is in the kernels' state, and counts cells."""

    def __init__(self, problem: Problem, seed: Seed) -> None:
        self.problem, self.penalties = problem, problem.derived(penalties)
        self.tables = tables = self.penalties.tables
        self.state = new_margins(tables)
        self.kernel_rng, self.rng = two_streams(seed)
        self.domains: Integers = np.diff(tables.starts)
        self.until = 0
        super().__init__(units_per_cell(tables))
        self.one_pass = 8 * (problem.size + len(tables.arcs.others) + len(tables.wide.uses))
        self.one_pass += len(tables.knapsacks.weights)
        self.per_costing = CELLS_PER_CALL + self.one_pass
        self.slice = max(SLICE_CELLS, 4 * self.one_pass)  # of a local search
        self._place = bind(place, tables, self.state, later=(self.state.values,))
        self.build_greedily = bind(greedily, tables, self.state, self.kernel_rng)

    @property
    def work(self) -> int:
        return int(self.state.now["work"])

    @work.setter
    def work(self, cells: int) -> None:
        self.state.now["work"] = cells

    def spent(self) -> int:
        return self.work

    @property
    def penalty(self) -> int:
        return int(self.state.now["cost"])

    @property
    def changes(self) -> int:
        return int(self.state.now["changes"])

    def place(self, values: Integers) -> None:
        self._place(values.copy())

    def values_of(self, solution: Solution) -> Integers:
        return np.asarray(self.problem.unpack(solution), np.int64)

    def evaluate(self, values: Integers) -> Solution:
        self.charge(self.per_costing)
        return self.problem.evaluate(values)

    def limit_to_beat(self, best: Solution | None) -> int:
        """A penalty that every better feasible assignment stays below."""
        if best is None or best.broken:
            return self.penalties.forbidden
        return -(-best.cost >> self.penalties.shift)


class WcspAlgorithm(Algorithm):
    """The base of the methods that search either kind of problem as a weighted CSP."""

    solves = BOTH
    elite_limit = 1

    def footprint(self, problem: Problem) -> int:
        """The bytes of a context and a tree. A formula's shared tables count for each searcher."""
        return problem.search_footprint() * (1 if problem.kind == WEIGHTED_CSP else 20)
