"""Steepest descent: the second phase of GRASP (Ibri 2003, chapter 1, figure 3)."""

from typing import NamedTuple

from core.arrays import Integers, Rng
from core.compiling.jit import implements
from core.maxsat.clauses import Clauses
from core.maxsat.formula import Formula
from core.maxsat.kernels.flips import IMPROVING, State, fixed_penalties, flip, track_gains
from core.maxsat.kernels.picks import NO_VARIABLE, best_improving
from core.maxsat.local_searches import search
from core.methods import local_searches

SAMPLE = 100  # improving variables compared in a step; on the papers' instances, that is all


class DescentState(NamedTuple):
    steps: int
    penalties: Integers


class Descent(local_searches.Descent):
    name = "descent"

    def prepare(self, formula: Formula) -> DescentState:
        return DescentState(self.steps, formula.derived(fixed_penalties))


@implements(search.start, DescentState)
def start(descent: DescentState, formula: Clauses, state: State) -> None:
    track_gains(formula, state, descent.penalties)


@implements(search.step, DescentState)
def step(descent: DescentState, formula: Clauses, state: State, rng: Rng) -> None:
    variable = best_improving(state, SAMPLE, rng)
    if variable == NO_VARIABLE:
        state.now.steps = descent.steps  # that ends the search
    else:
        flip(formula, state, variable, IMPROVING)
