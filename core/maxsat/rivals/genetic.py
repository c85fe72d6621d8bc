"""The genetic algorithm of Dehni and Tidafi (2020, sections 5.1 and 5.3)."""

import numpy as np

from core.ants.pool import Pool, fittest, joined, new_pool
from core.arrays import Bytes, Rng
from core.compiling.jit import bind, kernel
from core.compiling.rng import uniform
from core.maxsat.formula import Formula
from core.maxsat.rivals.rival import Rival
from core.parameters import parameter
from core.searcher import Algorithm, Seed, Slices


class Genetic(Algorithm):
    """A genetic algorithm: half as many parents as individuals are drawn by roulette. Pairs cross
    at the middle and mutate, and the best of the population and the children survive."""

    name = "genetic"
    elite_limit = "individuals"
    individuals: int = parameter(100, "size of the population", 4, 10**6)
    crossover: float = parameter(1.0, "chance that a pair of parents is crossed", 0, 1)
    mutation: float = parameter(0.05, "chance that a child's variable flips", 0, 1)

    def create(self, formula: Formula, seed: Seed) -> "GeneticSearcher":
        return GeneticSearcher(self, formula, seed)

    def footprint(self, formula: Formula) -> int:
        return super().footprint(formula) + 4 * self.individuals * formula.size


class GeneticSearcher(Rival):
    """Breeds one generation in each iteration. A migrant joins as one more individual."""

    def __init__(self, algorithm: Genetic, formula: Formula, seed: Seed) -> None:
        super().__init__(formula, seed)
        self._size, self.population = algorithm.individuals, new_pool(0, formula.size)
        parts = (algorithm.crossover, algorithm.mutation, self.kernel_rng)
        self._breed = bind(breed, *parts, later=(self.pool.values,))

    def explore(self) -> Slices:
        if self.evaluations == 0:
            children = self.random_rows(self._size)
        else:
            children = self._parents()
            step = 2 * (1 + 10**6 // (self.formula.size + 1))  # the children of one slice
            for pair in range(0, len(children), step):
                self._breed(children[pair : pair + step])
                yield
        self.meter.charge(4 * children.size)
        yield from self.improve(children)
        self.take_in(self.pool)

    def take_in(self, migrants: Pool) -> None:
        """Keep the fittest of old and new. Newcomers win ties, to allow drift on plateaus."""
        self.pool = self.population = fittest(joined(migrants, self.population), self._size)

    def _parents(self) -> Bytes:
        """Draw the parents by roulette on their satisfied weight."""
        formula, (values, broken, cost) = self.formula, self.population
        soft = cost + float(formula.cost_offset)
        fitness = np.maximum(formula.total_weight - broken * formula.hard_weight - soft, 1e-9)
        return values[self.rng.choice(len(values), self._size // 4 * 2, p=fitness / fitness.sum())]


@kernel
def breed(crossover: float, mutation: float, rng: Rng, rows: Bytes) -> None:
    """Turn each pair of parents into its two children."""
    size = rows.shape[1]
    for first in range(0, len(rows), 2):
        one, other = rows[first], rows[first + 1]
        if uniform(rng) < crossover:
            for variable in range(size // 2, size):
                one[variable], other[variable] = other[variable], one[variable]
        for variable in range(size):
            one[variable] ^= uniform(rng) < mutation
            other[variable] ^= uniform(rng) < mutation
