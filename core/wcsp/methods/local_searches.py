"""Local searches on a weighted CSP: which there are, how one is run, and restarts around one."""

from math import log

import numpy as np

from core.arrays import Integers
from core.compiling.jit import bind
from core.members import version_for
from core.methods import local_searches
from core.problem import WEIGHTED_CSP, Problem
from core.searcher import LocalSearch, MeteredSearcher, Searcher, Seed, Slices
from core.solution import Solution
from core.wcsp.kernels import local_search
from core.wcsp.methods.context import SearchContext


class NoSearch(local_searches.NoSearch):
    name = "none"

    def prepare(self, context: SearchContext) -> local_search.RandomWalkState:
        return local_search.RandomWalkState(0)


class RandomWalk(local_searches.RandomWalk):
    name = "random_walk"
    solves = (WEIGHTED_CSP,)

    def prepare(self, context: SearchContext) -> local_search.RandomWalkState:
        return local_search.RandomWalkState(self.steps)


class Descent(local_searches.Descent):
    name = "descent"
    solves = (WEIGHTED_CSP,)

    def prepare(self, context: SearchContext) -> local_search.DescentState:
        return local_search.DescentState(self.steps)


class Annealing(local_searches.Annealing):
    name = "annealing"
    solves = (WEIGHTED_CSP,)

    def prepare(self, context: SearchContext) -> local_search.AnnealingState:
        hot, cold = self.hot * context.penalties.mean, self.cold * context.penalties.least
        scratch = np.zeros(context.domains.max(initial=0))
        return local_search.AnnealingState(self.steps, hot, log(cold / hot), scratch)


class RestartSearcher(MeteredSearcher):
    """Runs one local search in each iteration, from a migrant if one has come and else from a
    random assignment. The start and each step count as one evaluation."""

    def __init__(self, problem: Problem, seed: Seed, search: LocalSearch) -> None:
        self.context = context = SearchContext(problem, seed)
        self.meters = [context]
        self._made: list[Solution] = []
        self._start: Integers | None = None
        self._incumbent = local_search.new_incumbent(problem.size)
        parts = (context.tables, context.state, self._incumbent, context.kernel_rng)
        prepared = version_for(search, WEIGHTED_CSP).prepare(context)
        self._begin = bind(local_search.begin, context.state, self._incumbent)
        self._improve = bind(local_search.improve, prepared, *parts, later=(0,))

    def explore(self) -> Slices:
        context, start, self._start = self.context, self._start, None
        return self.improve_one(
            context.rng.integers(0, context.domains) if start is None else start
        )

    def improve_one(self, values: Integers) -> Slices:
        """Search from an assignment, which may be an ant of a user's rule."""
        context, now, before, shown = self.context, self._incumbent.now, self.evaluations, None
        context.place(values)
        self._begin()
        finished = False
        while not finished:
            finished = self._improve(context.work + context.slice)
            self.evaluations, self.flips = before + 1 + int(now["steps"]), context.changes
            if now["cost"] != shown:
                shown, self._made = now["cost"], [context.evaluate(self._incumbent.best)]
                self.note(*self._made)
            yield

    def start_from(self, solution: Solution) -> None:
        self.adopt(solution)
        self._start = self.context.values_of(solution)

    def elite(self, count: int) -> list[Solution]:
        return self._made[:count]


class AnnealingRestarts(local_searches.AnnealingRestarts):
    name = "annealing"
    solves = (WEIGHTED_CSP,)

    def create(self, problem: Problem, seed: Seed) -> Searcher:
        return RestartSearcher(problem, seed, self.local_search(problem))
