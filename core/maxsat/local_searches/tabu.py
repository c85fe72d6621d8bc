"""Tabu search (Ibri 2003, chapter 1)."""

from typing import NamedTuple

import numpy as np

from core.arrays import Indices, Integers, Record, Rng, counters
from core.compiling.jit import implements, inline, unsigned
from core.compiling.rng import below
from core.maxsat.clauses import Clauses
from core.maxsat.formula import Formula
from core.maxsat.kernels.flips import GAINS, NEVER, State, fixed_penalties, flip, track_gains
from core.maxsat.local_searches import search
from core.methods.local_searches import steps
from core.parameters import parameter
from core.searcher import LocalSearch


class TabuState(NamedTuple):
    steps: int
    tenure: int
    penalties: Integers
    ties: Indices
    now: Record  # `excess`: how far the penalty is above the least of this search


class Tabu(LocalSearch):
    """Tabu search: flips the variable with the best gain. A recently flipped one is tabu, unless
    flipping it would give a new best of this search."""

    name = "tabu"
    steps: int = steps(1000)
    tenure: int = parameter(
        10, "steps for which a flipped variable is tabu; kept below the number of variables", low=0
    )

    def prepare(self, formula: Formula) -> TabuState:
        tenure, ties = min(self.tenure, formula.size - 1), np.zeros(formula.size, np.uint32)
        penalties = formula.derived(fixed_penalties)
        return TabuState(self.steps, tenure, penalties, ties, counters("excess"))


@implements(search.start, TabuState)
def start(tabu: TabuState, formula: Clauses, state: State) -> None:
    track_gains(formula, state, tabu.penalties)
    tabu.now.excess = 0


@implements(search.step, TabuState)
def step(tabu: TabuState, formula: Clauses, state: State, rng: Rng) -> None:
    best = NEVER
    for variable in range(len(state.gain)):
        best = max(best, allowed_gain(tabu, state, variable))
    ties = 0
    for variable in range(len(state.gain)):
        if state.gain[variable] == best and allowed_gain(tabu, state, variable) == best:
            tabu.ties[unsigned(ties)] = variable
            ties += 1
    flip(formula, state, tabu.ties[below(rng, ties)], GAINS)
    tabu.now.excess = max(tabu.now.excess - best, 0)
    state.now.work += 8 + len(state.gain) // 6 + 3 * ties // 2


@inline
def allowed_gain(tabu: TabuState, state: State, variable: int) -> int:
    """A variable's gain, or NEVER if it is tabu and flipping it would give no new best."""
    gain: int = state.gain[variable]
    not_tabu = state.flipped_at[variable] <= state.now.flips - tabu.tenure
    return gain if not_tabu | (gain > tabu.now.excess) else NEVER
