"""The thesis's local search (Ibri 2003, chapter 3, section 1.5). `none` is one of no steps."""

from typing import NamedTuple

from core.arrays import Rng
from core.compiling.jit import implements
from core.maxsat.clauses import Clauses
from core.maxsat.formula import Formula
from core.maxsat.kernels.flips import COST, State, flip, random_falsified, random_variable
from core.maxsat.local_searches import search
from core.methods import local_searches


class RandomWalkState(NamedTuple):
    steps: int


class RandomWalk(local_searches.RandomWalk):
    name = "random_walk"
    tracks_gains, visits = False, 1

    def prepare(self, formula: Formula) -> RandomWalkState:
        return RandomWalkState(self.steps)


@implements(search.step, RandomWalkState)
def step(walk: RandomWalkState, formula: Clauses, state: State, rng: Rng) -> None:
    clause = random_falsified(state, rng)
    flip(formula, state, random_variable(formula, clause, rng), COST)


class NoSearch(local_searches.NoSearch):
    name = "none"
    tracks_gains, visits = False, 1

    def prepare(self, formula: Formula) -> RandomWalkState:
        return RandomWalkState(steps=0)
