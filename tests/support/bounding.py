"""A colony that proves a given bound at a given iteration, and finds nothing of worth."""

import numpy as np

from antsat import Algorithm, parameter
from core.searcher import MeteredSearcher


class Bounding(Algorithm):
    name = "bounding"
    bound: int = parameter(0, "what it proves")
    at: int = parameter(1, "the iteration in which it does")

    def create(self, problem, seed):
        return BoundingSearcher(problem, self)


class BoundingSearcher(MeteredSearcher):
    def __init__(self, problem, given):
        self.given, self.meters = given, []
        self.note(problem.evaluate(np.zeros(problem.size, np.uint8)))

    def explore(self):
        self.evaluations += 1
        if self.evaluations == self.given.at:
            self.lower_bound = self.given.bound
        yield

    def elite(self, count):
        return [self.best]
