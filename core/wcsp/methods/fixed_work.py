"""Searchers whose iteration is a fixed amount of work, wherever that leaves their search."""

from abc import abstractmethod

from core.arrays import Integers
from core.problem import Problem
from core.searcher import MeteredSearcher, Seed, Slices
from core.solution import Solution
from core.wcsp.methods.context import SearchContext, SearchStep
from core.work import SLICE_CELLS

PASSES = 20  # on a large instance, an iteration is the work of costing so many assignments


class FixedWorkSearcher(MeteredSearcher):
    """Pauses its search after a fixed amount of work, and calls that an iteration. Colonies on a
    ring then keep in step, though one move can take a thousand times as long as another."""

    def __init__(self, problem: Problem, seed: Seed) -> None:
        self.context = SearchContext(problem, seed)
        self.meters = [self.context]
        self.steps = self.search()
        self._elite: Solution | None = None

    @abstractmethod
    def search(self) -> SearchStep:
        """Run the whole search, with pauses. It ends only with a proof, or nothing left to try."""

    @abstractmethod
    def count_evaluations(self) -> int: ...

    def explore(self) -> Slices:
        context, self._elite = self.context, None
        end, present = context.work + max(SLICE_CELLS, PASSES * context.one_pass), None
        while context.work < end and not self.finished:
            context.until = min(context.work + SLICE_CELLS, end)
            try:
                present = next(self.steps)
            except StopIteration:
                self.finished, present = "exhausted", None
            self.evaluations, self.flips = self.count_evaluations(), context.changes
            yield
        if present is not None:
            self.record(present)

    def record(self, values: Integers) -> None:
        """Take note of an assignment that was found here."""
        self.note(solution := self.context.evaluate(values))
        if solution.beats(self._elite):
            self._elite = solution

    def elite(self, count: int) -> list[Solution]:
        solution = self._elite or self.best
        return [solution] if solution else []
