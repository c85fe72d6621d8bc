"""What is left of a covering problem once some columns are fixed, and the pricing of it."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Bytes, Floats, Integers
from core.compiling.jit import bind
from core.maxsat.guided.covering.matrix import Mask, Matrix
from core.maxsat.guided.covering.prices import (
    FIRST_STEP,
    ascend,
    first_prices,
    new_ascent,
    reduced_costs,
)
from core.work import STEPS_PER_SUBMATRIX

COVER_SLICE = 500_000  # the work between two yields
CORE = 10  # the columns that each row brings into a core for pricing
STEPS = 150  # of the volume algorithm, on one core

Effort = Iterator[int]  # a task, which yields the work that it has done since it last did
JITTER = 1e-6  # on reduced costs, to break ties
USED = 0.01  # the usage from which a column stays in the core


class Subproblem:
    """The rows that the fixed columns leave uncovered, and the columns that cover any of them."""

    def __init__(
        self, matrix: Matrix, names: Integers, fixed: Bytes, fixed_cost: int, prices: Floats
    ) -> None:
        self.matrix, self.names = matrix, names  # each column's number in the whole problem
        self.fixed, self.fixed_cost = fixed, fixed_cost
        self.prices, self.usage = prices, np.zeros(matrix.width)
        self.bound = float(fixed_cost)  # on the last core alone, so it only steers the search

    @classmethod
    def whole(cls, matrix: Matrix) -> "Subproblem":
        nothing = np.zeros(matrix.width, np.uint8)
        return cls(matrix, np.arange(matrix.width), nothing, 0, first_prices(matrix))

    def fixing(self, columns: Mask) -> "Subproblem":
        rows = ~self.matrix.covered_by(columns)
        kept, fixed = self.matrix.columns_of(rows), self.cover_with(columns)
        cost = self.fixed_cost + int(self.matrix.costs[columns].sum())
        matrix = self.matrix.part(rows, kept)
        rest = Subproblem(matrix, self.names[kept], fixed, cost, self.prices[rows])
        rest.usage = self.usage[kept]
        return rest

    def cover_with(self, columns: Mask) -> Bytes:
        """The fixed columns and these, as columns of the whole problem."""
        cover = self.fixed.copy()
        cover[self.names[columns]] = 1
        return cover

    def core(self, count: int, rng: np.random.Generator) -> Mask:
        """Each row's `count` columns of least reduced cost, and those that the prices have used."""
        keys = reduced_costs(self.matrix, self.prices) + JITTER * rng.random(self.matrix.width)
        return self.matrix.least_in_rows(keys, count) | (self.usage > USED)

    def restricted(self, columns: Mask) -> Matrix:
        return self.matrix.part(np.ones(self.matrix.height, np.bool_), columns)

    def price(self, rounds: int, rng: np.random.Generator) -> Effort:
        """Raise the bound on a core, to which each round adds the columns that now look best."""
        core, step = np.zeros(self.matrix.width, np.bool_), FIRST_STEP
        for _ in range(rounds):
            core |= self.core(CORE, rng)
            yield 2 * self.matrix.one_pass
            matrix = self.restricted(core)
            yield self.matrix.one_pass + matrix.one_pass + STEPS_PER_SUBMATRIX
            ascent = new_ascent(self.prices.copy(), self.usage[core], step)
            run, at_once = (
                bind(ascend, matrix, ascent, later=(0,)),
                COVER_SLICE // matrix.one_pass + 1,
            )
            for done in range(0, STEPS, at_once):
                steps = min(at_once, STEPS - done)
                run(steps)
                yield steps * matrix.one_pass
            self.prices, self.usage[core], step = ascent.prices, ascent.usage, ascent.now["step"]
            self.bound = self.fixed_cost + float(ascent.now["bound"])
