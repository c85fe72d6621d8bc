"""Scatter search (Ibri 2003, chapter 1, section 3.5.2)."""

from itertools import combinations, islice

import numpy as np

from core.ants.pool import Pool, fittest, joined, new_pool, rows_of
from core.arrays import Bytes, Floats, Integers, Rng
from core.compiling.jit import kernel, load
from core.compiling.rng import uniform
from core.maxsat.formula import Formula
from core.maxsat.local_searches.tabu import Tabu
from core.maxsat.rivals.rival import Rival
from core.methods.local_searches import local_search
from core.parameters import parameter
from core.searcher import Algorithm, LocalSearch, Seed, Slices


class ScatterSearch(Algorithm):
    """Keeps a reference set of good solutions and of distant ones, and improves combinations of
    them. When the good ones stop changing, it scatters a new population around the best."""

    name = "scatter_search"
    individuals: int = parameter(50, "size of a scattered population", 2, 10**5)
    good: int = parameter(5, "reference solutions kept for their quality", 1, 50)
    distant: int = parameter(5, "reference solutions kept for their distance", 1, 50)
    noise: float = parameter(0.02, "chance that a combination's variable flips", 0, 1)
    local_search: LocalSearch = local_search(Tabu(steps=50))

    def create(self, formula: Formula, seed: Seed) -> "ScatterSearcher":
        return ScatterSearcher(self, formula, seed)

    def footprint(self, formula: Formula) -> int:
        rows = max(self.individuals, (self.good + self.distant) ** 2)
        return super().footprint(formula) + 8 * rows * formula.size


class ScatterSearcher(Rival):
    """Combines or scatters once in each iteration. A migrant competes for the reference set."""

    def __init__(self, given: ScatterSearch, formula: Formula, seed: Seed) -> None:
        super().__init__(formula, seed, given.local_search)
        self._given, self.references = given, new_pool(0, formula.size)
        self._changed = False
        rows, subsets = self.pool.values, np.zeros((0, 3), np.int64)
        self._combine = load(combine, rows, np.zeros(0), subsets, 0.0, self.kernel_rng, rows)

    def explore(self) -> Slices:
        if self._changed and len(self.references.cost) > 1:
            starts = self._combinations()
        else:
            seed = self.formula.unpack(self.best) if self.best else self.random_rows(1)[0]
            starts = scattered(seed, self._given.individuals, self.rng)
            self.references = fittest(self.references, 1)
        self._changed = False
        yield
        yield from self.improve(starts)
        self.take_in(self.pool)

    def take_in(self, migrants: Pool) -> None:
        given, before = self._given, self.references.cost[: self._given.good]
        candidates = joined(self.references, migrants)
        self.references = reference_set(candidates, given.good, given.distant)
        self._changed |= not np.array_equal(before, self.references.cost[: given.good])

    def _combinations(self) -> Bytes:
        """Combine each pair of references, alone and with the best. Better ones weigh more."""
        count = len(self.references.cost)
        pairs = [(a, b, -1) for a, b in combinations(range(count), 2)]
        subsets = np.array(pairs + [(a, b, 0) for a, b in combinations(range(1, count), 2)])
        cost = self.references.cost + float(self.formula.cost_offset)
        weights = 1 / (1 + cost + self.references.broken * self.formula.hard_weight)
        rows = np.empty((len(subsets), self.formula.size), np.uint8)
        parents, noise = self.references.values, self._given.noise
        self._combine(parents, weights, subsets, noise, self.kernel_rng, rows)
        return rows


def scattered(seed: Bytes, count: int, rng: np.random.Generator) -> Bytes:
    """Glover's generator: flip every h-th variable from the q-th on, for h = 2, 3... The variables
    are shuffled first, so that one seed can scatter twice."""
    patterns = islice(((h, q) for h in range(2, count + 2) for q in range(h)), count)
    places = rng.permutation(len(seed))
    return np.array([seed ^ (places % h == q) for h, q in patterns], np.uint8)


def reference_set(pool: Pool, good: int, distant: int) -> Pool:
    """The best different rows, and then, one by one, the row furthest from those chosen."""
    pool = fittest(pool, len(pool.cost))
    rows: list[int] = []
    nearest = np.full(len(pool.cost), pool.values.shape[1] + 1)
    while len(rows) < good + distant and nearest.any():
        rows.append(int(np.argmax(nearest > 0 if len(rows) < good else nearest)))
        nearest = np.minimum(nearest, (pool.values != pool.values[rows[-1]]).sum(axis=1))
    return rows_of(pool, rows)


@kernel
def combine(
    references: Bytes, weights: Floats, subsets: Integers, noise: float, rng: Rng, rows: Bytes
) -> None:
    """Draw a row from each subset (padded with -1): a variable's weighted mean is its chance."""
    for row in range(len(rows)):
        for variable in range(rows.shape[1]):
            true, total = 0.0, 0.0
            for member in subsets[row]:
                if member >= 0:
                    true += weights[member] * references[member, variable]
                    total += weights[member]
            rows[row, variable] = (uniform(rng) * total < true) != (uniform(rng) < noise)
