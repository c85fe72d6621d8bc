"""Local searches on a weighted CSP: which there are, how one is run, and restarts around one."""

from math import log

import numpy as np

from core.arrays import Integers
from core.compiling.jit import bind
from core.members import version_for
from core.methods import annealing, local_searches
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


class LocalSearcher(MeteredSearcher):
    """A searcher that makes assignments one by one, and improves each by a local search."""

    def __init__(self, problem: Problem, seed: Seed, search: LocalSearch) -> None:
        self.context = context = SearchContext(problem, seed)
        self.meters = [context]
        self.made: list[Solution] = []  # in this iteration
        self.steps = 0  # of all local searches
        self.start: Integers | None = None  # in place of the next that it would make
        self._incumbent = local_search.new_incumbent(problem.size)
        parts = (context.tables, context.state, self._incumbent, context.kernel_rng)
        prepared = version_for(search, WEIGHTED_CSP).prepare(context)
        self._begin = bind(local_search.begin, context.state, self._incumbent)
        self._improve = bind(local_search.improve, prepared, *parts, later=(0,))

    def improve(self) -> Slices:
        """Search from the context's state, and add the best that it meets to `made`."""
        context, incumbent, steps, shown = self.context, self._incumbent, self.steps, None
        self._begin()
        while True:
            finished = self._improve(context.work + context.slice)
            self.steps, self.flips = steps + int(incumbent.now["steps"]), context.changes
            if incumbent.now["cost"] != shown:
                shown = incumbent.now["cost"]
                self.note(solution := context.evaluate(incumbent.best))
            yield
            if finished:
                self.made.append(solution)
                return

    def start_from(self, solution: Solution) -> None:
        self.adopt(solution)
        self.start = self.context.values_of(solution)

    def elite(self, count: int) -> list[Solution]:
        return sorted(self.made, key=lambda each: each.rank)[:count]


class RestartSearcher(LocalSearcher):
    """Runs one local search in each iteration, from a migrant if one has come and else from a
    random assignment. The start and each step count as one evaluation."""

    _tries = 0

    def explore(self) -> Slices:
        context, start, self.start, self.made = self.context, self.start, None, []
        context.place(context.rng.integers(0, context.domains) if start is None else start)
        self._tries += 1
        for _ in self.improve():
            self.evaluations = self._tries + self.steps
            yield


class Improver(LocalSearcher):
    """Only improves the assignments that it is given, for a user's ant rule."""

    def explore(self) -> Slices:
        yield from ()

    def improve_one(self, values: Integers) -> Slices:
        self.made = []
        self.context.place(values)
        return self.improve()


class AnnealingRestarts(annealing.AnnealingRestarts):
    name = "annealing"
    solves = (WEIGHTED_CSP,)

    def create(self, problem: Problem, seed: Seed) -> Searcher:
        return RestartSearcher(problem, seed, self.local_search(problem))
