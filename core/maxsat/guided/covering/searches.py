"""Three endless searches for a cheap cover, which share the best one and the rows' prices."""

from itertools import count

import numpy as np

from core.arrays import INT64_MAX, Bytes, Rng
from core.compiling.jit import bind
from core.maxsat.guided.covering import max_sum, row_weighting
from core.maxsat.guided.covering.matrix import Mask, Matrix
from core.maxsat.guided.covering.prices import lower_bound, reduced_costs
from core.maxsat.guided.covering.subproblem import COVER_SLICE, Effort, Subproblem
from core.work import STEPS_PER_SUBMATRIX

FIRST_SWEEPS, GROWTH = 300, 1.3  # of message passing, from one try to the next
POLISH_PASSES = 50  # of row weighting after message passing
HEAVY = 1000  # a first weight of rows at which row weighting stays long near its start
FIRST_PASSES = 200  # of the first long walk
ROUNDS = 12  # of pricing the whole problem
REFINE_CHANCE = 0.8  # that a dive starts from a part of the best cover
FIXED_SHARE = 0.1  # of a cover's columns, at each level of a dive
LEFT_SHARE = 0.3  # of the rows, at which a dive ends
TAKEN = 0.5  # a column that the prices use more often than this is in a walk's first cover
KEPT_SHARES = (0.2, 0.6)  # of the best cover, from which a dive starts
USAGE_NOISE = 1.2  # the greatest random factor on a column's usage, so that dives differ
CORE_SIZES = (5, 9)  # columns for each row in a walk's core: from the first, below the second


class Searches:
    def __init__(self, matrix: Matrix, rng: np.random.Generator, kernel_rng: Rng) -> None:
        self._matrix, self._rng, self._kernel_rng = matrix, rng, kernel_rng
        self._whole = Subproblem.whole(matrix)
        self.best, self.cost = np.ones(matrix.width, np.uint8), INT64_MAX
        self.bound = 0  # no cover costs less
        self.walks = 0  # how many have ended

    def note(self, cover: Bytes, cost: int) -> None:
        """Keep a cover that is no worse than the best, so that dives can cross a plateau."""
        if cost <= self.cost:
            self.best, self.cost = cover, cost

    def message_passing(self) -> Effort:
        """Ever slower message passing, each time followed by a short walk."""
        matrix = self._matrix
        rows = max(matrix.height * COVER_SLICE // matrix.one_pass, 1)
        for tries in count():
            messages = max_sum.new_messages(matrix, self._rng)
            update = bind(max_sum.update, matrix, messages, later=(0, 0))
            sweeps = int(FIRST_SWEEPS * GROWTH**tries)
            for sweep in range(sweeps):
                for first in range(0, matrix.height, rows):
                    end = min(first + rows, matrix.height)
                    update(first, end)
                    yield (
                        matrix.one_pass * (end - first) // matrix.height + STEPS_PER_SUBMATRIX // 10
                    )
                max_sum.reinforce(matrix, messages, sweep, sweeps)
            work = POLISH_PASSES * matrix.one_pass
            yield from self._walk(self._whole, messages.margins < 0, HEAVY, work)

    def long_walks(self) -> Effort:
        """Ever longer walks: one afresh, and then a shorter one from the best cover."""
        whole = self._whole
        for tries in count():
            work = FIRST_PASSES * self._matrix.one_pass << tries
            yield from self._walk(whole, whole.usage > TAKEN, 1, work)
            yield from self._walk(whole, self.best > 0, int(HEAVY ** self._rng.random()), work // 4)

    def dives(self) -> Effort:
        """Price the whole problem for a lower bound, and then dive again and again."""
        yield from self._whole.price(ROUNDS, self._rng)
        self.bound = lower_bound(self._matrix, self._whole.prices)
        while True:
            refines = self.cost < INT64_MAX and self._rng.random() < REFINE_CHANCE
            fixed = self._soundest() if refines else np.zeros(self._matrix.width, np.bool_)
            yield 4 * self._matrix.one_pass
            rest = self._whole.fixing(fixed)
            yield 2 * self._matrix.one_pass + STEPS_PER_SUBMATRIX
            if rest.matrix.height:
                yield from self._dive(rest)

    def _soundest(self) -> Mask:
        """A random part of the best cover, mostly of the columns that add least to the gap
        between its cost and the bound: by a reduced cost, or by covering rows twice."""
        matrix, prices, taken = self._matrix, self._whole.prices, np.flatnonzero(self.best)
        wasted = prices * (1 - 1 / matrix.counts(self.best > 0))
        waste = matrix.costs - reduced_costs(matrix, wasted)
        gaps = (np.maximum(reduced_costs(matrix, prices), 0) + waste)[taken]
        gaps += (gaps.mean() + 1e-9) * self._rng.random(len(taken))
        order = taken[np.argsort(gaps, kind="stable")]
        return matrix.marking(order[: int(len(taken) * self._rng.uniform(*KEPT_SHARES))])

    def _dive(self, rest: Subproblem) -> Effort:
        """Price, and fix the most used columns, in turn. Walk on the last promising subproblem."""
        promising, work = rest, 0
        while rest.matrix.height:
            for done in rest.price(1, self._rng):
                work += done
                yield done
            if rest.bound > self.cost - 1:
                break
            promising = rest
            if rest.matrix.height < LEFT_SHARE * self._matrix.height:
                break
            keys = rest.usage * self._rng.uniform(1, USAGE_NOISE, rest.matrix.width)
            most_used = np.argsort(-keys, kind="stable")[: int(FIXED_SHARE * rest.usage.sum()) + 1]
            rest = rest.fixing(rest.matrix.marking(most_used))
            yield 3 * promising.matrix.one_pass + STEPS_PER_SUBMATRIX
        yield from self._walk(promising, promising.usage > TAKEN, 1, work // 2)

    def _walk(self, problem: Subproblem, start: Mask, weight: int, work: int) -> Effort:
        """Row weighting on a core of random size, for this much work and until it has a cover."""
        core = problem.core(int(self._rng.integers(*CORE_SIZES)), self._rng) | start
        yield 2 * problem.matrix.one_pass
        matrix = problem.restricted(core)
        walk = row_weighting.new_walk(matrix, np.flatnonzero(start[core]), weight)
        yield problem.matrix.one_pass + matrix.one_pass + STEPS_PER_SUBMATRIX
        run = bind(row_weighting.search, matrix, walk, self._kernel_rng, later=(0,))
        done, cost = 0, INT64_MAX
        while done < work or cost == INT64_MAX:
            run(done + min(COVER_SLICE, work))
            if walk.now["best_cost"] < cost:
                cost, taken = int(walk.now["best_cost"]), core.copy()
                taken[core] = walk.best
                self.note(problem.cover_with(taken), problem.fixed_cost + cost)
            yield int(walk.now["work"]) - done
            done = int(walk.now["work"])
        self.walks += 1
