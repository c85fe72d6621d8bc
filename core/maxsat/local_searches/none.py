"""No local search."""

from core.maxsat.formula import Formula
from core.maxsat.local_searches.random_walk import RandomWalkState
from core.methods import local_searches


class NoSearch(local_searches.NoSearch):
    name = "none"
    tracks_gains, visits = False, 1

    def prepare(self, formula: Formula) -> RandomWalkState:
        return RandomWalkState(steps=0)
