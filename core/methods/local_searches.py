"""The local searches that make sense on any assignment of values to variables."""

from typing import Any

from core.parameters import borrowed, parameter
from core.problem import Problem
from core.searcher import Algorithm, LocalSearch


def steps(default: int) -> Any:
    return parameter(default, "steps of the local search from each solution", low=0)


def local_search(default: LocalSearch) -> Any:
    return parameter(default, "the search that improves each solution")


class NoSearch(LocalSearch):
    """Leaves each solution as the ant made it."""

    name = "none"

    @classmethod
    def takes(cls, kind: str) -> bool:
        return True


class RandomWalk(LocalSearch):
    """Flips a random variable of a random falsified clause."""

    name = "random_walk"
    steps: int = steps(30)


class Descent(LocalSearch):
    """Flips the variable with the best gain, until no flip lowers the cost."""

    name = "descent"
    steps: int = steps(10**9)


class Annealing(LocalSearch):
    """Simulated annealing: proposes a random flip and accepts it by Metropolis's rule. The
    temperature falls geometrically over the steps."""

    name = "annealing"
    steps: int = steps(10_000)
    hot: float = parameter(0.5, "first temperature, in mean soft weights", 1e-9, 10**9)
    cold: float = parameter(
        0.05, "last temperature, in mean soft weights; on a CSP, in its least cost", 1e-9, 10**9
    )


class AnnealingRestarts(Algorithm):
    """The local search `annealing`, from a new random assignment in each iteration."""

    name = "annealing"
    elite_limit = 1
    steps: int = steps(100_000)
    hot: float = borrowed(Annealing, "hot")
    cold: float = borrowed(Annealing, "cold")

    def local_search(self, problem: Problem) -> Annealing:
        return Annealing(steps=self.steps, hot=self.hot, cold=self.cold)
