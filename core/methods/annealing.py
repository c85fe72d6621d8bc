"""Simulated annealing as a colony of its own."""

from core.methods.local_searches import Annealing, steps
from core.parameters import borrowed
from core.problem import Problem
from core.searcher import Algorithm


class AnnealingRestarts(Algorithm):
    """The local search `annealing`, from a new random assignment in each iteration."""

    name = "annealing"
    elite_limit = 1
    steps: int = steps(100_000)
    hot: float = borrowed(Annealing, "hot")
    cold: float = borrowed(Annealing, "cold")

    def local_search(self, problem: Problem) -> Annealing:
        return Annealing(steps=self.steps, hot=self.hot, cold=self.cold)
