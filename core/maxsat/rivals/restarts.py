"""Restarts around a local search: `gsat`, `walksat`, `tabu` and `annealing` as colonies."""

import numpy as np

from core.ants.pool import Pool
from core.arrays import Bytes
from core.maxsat.formula import Formula
from core.maxsat.local_searches.gsat import Gsat
from core.maxsat.local_searches.tabu import Tabu
from core.maxsat.local_searches.walksat import WalkSat
from core.maxsat.rivals.rival import Rival
from core.methods import local_searches
from core.methods.local_searches import steps
from core.parameters import borrowed, parameter
from core.problem import Values
from core.searcher import Algorithm, LocalSearch, Searcher, Seed, Slices


class RestartSearcher(Rival):
    """Runs one local search in each iteration, from a migrant if one has come and else from a
    random assignment. The start and each step count as one evaluation."""

    _start: Bytes | None = None
    _tries = 0

    def explore(self) -> Slices:
        start, self._start = self.random_rows(1) if self._start is None else self._start, None
        self._tries += 1
        for _ in self.improve(start):
            self.evaluations = self._tries + self.steps
            yield
        self.evaluations = self._tries + self.steps

    def improve_one(self, values: Values) -> Slices:
        """Search from an ant of a user's rule."""
        return self.improve(np.array([values], np.uint8))

    def take_in(self, migrants: Pool) -> None:
        self._start = migrants.values[:1]


class Restarts(Algorithm):
    elite_limit = 1

    def local_search(self, formula: Formula) -> LocalSearch:
        raise NotImplementedError

    def create(self, formula: Formula, seed: Seed) -> Searcher:
        return RestartSearcher(formula, seed, self.local_search(formula))


class GsatRestarts(Restarts):
    """The local search `gsat`, from a new random assignment in each iteration."""

    name = "gsat"
    steps: int | None = parameter(None, "flips in a try; left out, the number of variables", low=0)

    def local_search(self, formula: Formula) -> Gsat:
        return Gsat(steps=formula.size if self.steps is None else self.steps)


class WalkSatRestarts(Restarts):
    """The local search `walksat`, from a new random assignment in each iteration."""

    name = "walksat"
    steps: int = steps(10_000)
    noise: float = borrowed(WalkSat, "noise")

    def local_search(self, formula: Formula) -> WalkSat:
        return WalkSat(steps=self.steps, noise=self.noise)


class TabuRestarts(Restarts):
    """The local search `tabu`, from a new random assignment in each iteration."""

    name = "tabu"
    steps: int = steps(10_000)
    tenure: int = borrowed(Tabu, "tenure")

    def local_search(self, formula: Formula) -> Tabu:
        return Tabu(steps=self.steps, tenure=self.tenure)


class AnnealingRestarts(local_searches.AnnealingRestarts, Restarts):
    name = "annealing"
