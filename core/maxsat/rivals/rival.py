"""What the rival methods share: a pool of assignments, which a local search improves and costs."""

from collections.abc import Sequence

import numpy as np

from core.ants.pool import NO_SOLUTION, Pool, best_of, copy, new_pool, pool_of, store
from core.arrays import Bytes, Record, Rng, counters
from core.compiling.jit import bind, kernel
from core.compiling.rng import two_streams
from core.maxsat.clauses import Clauses
from core.maxsat.formula import Formula
from core.maxsat.kernels.flips import State, new_state
from core.maxsat.local_searches.random_walk import NoSearch
from core.maxsat.local_searches.search import Search, improve
from core.maxsat.work import added_by_a_flip, added_by_a_start
from core.members import version_for
from core.searcher import LocalSearch, MeteredSearcher, Seed, Slices
from core.solution import Solution
from core.work import PER_CALL, SLICE, Meter

NO_SEARCH = NoSearch()


@kernel
def improve_rows(
    formula: Clauses, state: State, rng: Rng, now: Record, search: Search, pool: Pool
) -> tuple[bool, int, int, int]:
    """Search from each row, and leave its best there. Returns finished, steps, flips, work."""
    state.now.work = 0
    while now.row < len(pool.cost) and state.now.work < SLICE:
        if not state.now.searching:
            copy(pool.values[now.row], state.values)
        finished = improve(search, formula, state, rng)
        store(pool, now.row, state.best, state.now.best_broken, state.now.best_cost)
        now.row, now.steps = now.row + finished, now.steps + finished * state.now.steps
    done = now.row == len(pool.cost)
    now.row = 0 if done else now.row
    return done, now.steps + state.now.searching * state.now.steps, state.now.flips, state.now.work


class Rival(MeteredSearcher):
    """The base of the rivals' searchers. By default an evaluation is one improved assignment."""

    def __init__(self, formula: Formula, seed: Seed, local_search: LocalSearch = NO_SEARCH) -> None:
        self.formula, local_search = formula, version_for(local_search, formula.kind)
        self.kernel_rng, self.rng = two_streams(seed)
        self.search = local_search.prepare(formula)
        self.pool = new_pool(0, formula.size)  # this iteration's solutions
        self.meter = Meter(per_flip=added_by_a_flip(formula, local_search.visits))
        self.meters = [self.meter]
        self._per_row = 2 * formula.size + added_by_a_start(formula, local_search)
        self.steps = 0  # of all local searches
        parts = (formula.clauses, new_state(formula), self.kernel_rng, counters("row", "steps"))
        self._improve = bind(improve_rows, *parts, later=(self.search, self.pool))

    def take_in(self, migrants: Pool) -> None:
        """Use migrants, best first. A method that learns nothing only keeps them as its best."""

    def improve(self, starts: Bytes) -> Slices:
        """Make `pool` the results of a local search from each row of `starts`."""
        rows = np.ascontiguousarray(starts, np.uint8)
        self.pool = Pool(rows, np.full(len(rows), NO_SOLUTION), np.zeros(len(rows), np.int64))
        self.evaluations += len(rows)
        self.meter.charge(len(rows) * self._per_row)
        while True:
            finished, self.steps, self.flips, work = self._improve(self.search, self.pool)
            self.meter.charge(work + 2 * PER_CALL)
            for best in self.elite(1):
                self.note(best)
            if finished:
                return
            yield

    def random_rows(self, count: int) -> Bytes:
        return self.rng.integers(0, 2, (count, self.formula.size), np.uint8)

    def immigrate(self, migrants: Sequence[Solution]) -> None:
        self.adopt(migrants[0])
        self.take_in(pool_of(self.formula, migrants))

    def start_from(self, solution: Solution) -> None:
        self.immigrate([solution])

    def elite(self, count: int) -> list[Solution]:
        return best_of(self.formula, self.pool, count)
