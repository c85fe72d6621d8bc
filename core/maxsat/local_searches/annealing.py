"""Simulated annealing (Ibri 2003, chapter 1)."""

from math import exp
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Integers, Rng
from core.compiling.jit import implements, inline, unsigned
from core.compiling.rng import below, uniform
from core.maxsat.clauses import Clauses
from core.maxsat.formula import Formula
from core.maxsat.kernels.flips import GAINS, State, fixed_penalties, flip, mean_soft, track_gains
from core.maxsat.local_searches import search
from core.methods import local_searches

CUTOFF = -16.0  # a loss of this many temperatures is not worth a random number


class AnnealingState(NamedTuple):
    steps: int
    first_beta: float  # β is the inverse temperature
    growth: float  # the factor on β at each step
    penalties: Integers
    beta: Floats  # the present β, in one cell


class Annealing(local_searches.Annealing):
    name = "annealing"

    def prepare(self, formula: Formula) -> AnnealingState:
        penalties = formula.derived(fixed_penalties)
        first = 1 / (self.hot * mean_soft(formula, penalties))
        growth = (self.hot / self.cold) ** (1 / max(self.steps, 1))
        return AnnealingState(self.steps, first, growth, penalties, np.zeros(1))


@implements(search.start, AnnealingState)
def start(cooling: AnnealingState, formula: Clauses, state: State) -> None:
    track_gains(formula, state, cooling.penalties)
    cooling.beta[0] = cooling.first_beta


@implements(search.step, AnnealingState)
def step(cooling: AnnealingState, formula: Clauses, state: State, rng: Rng) -> None:
    variable = below(rng, len(state.gain))
    if metropolis(state.gain[unsigned(variable)] * cooling.beta[0], rng):
        flip(formula, state, variable, GAINS)
    cooling.beta[0] *= cooling.growth
    state.now.work += 2


@inline
def metropolis(gain: float, rng: Rng) -> bool:
    """Whether Metropolis's rule accepts a move, given its gain divided by the temperature."""
    return gain >= 0 or (gain > CUTOFF and uniform(rng) < exp(gain))
