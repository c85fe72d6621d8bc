"""Weighted WalkSAT (Selman, Kautz and Cohen 1994)."""

from typing import NamedTuple

from core.arrays import INT64_MAX, Integers, Rng
from core.compiling.jit import implements, inline, signed, span
from core.compiling.rng import below, uniform
from core.maxsat.clauses import Clauses
from core.maxsat.formula import Formula
from core.maxsat.kernels import flips
from core.maxsat.kernels.flips import COST, State, fixed_penalties, flip
from core.maxsat.local_searches import search
from core.methods.local_searches import steps
from core.parameters import parameter
from core.searcher import LocalSearch


class WalkSatState(NamedTuple):
    steps: int
    noise: float
    penalties: Integers


class WalkSat(LocalSearch):
    """In a random falsified clause, flips the variable that breaks the least weight. If all break
    some, it flips a random one with the chance `noise`."""

    name = "walksat"
    tracks_gains, visits = False, 4
    steps: int = steps(1000)
    noise: float = parameter(0.2, "chance of flipping a random variable of the clause", 0, 1)

    def prepare(self, formula: Formula) -> WalkSatState:
        return WalkSatState(self.steps, self.noise, formula.derived(fixed_penalties))


@implements(search.step, WalkSatState)
def step(walksat: WalkSatState, formula: Clauses, state: State, rng: Rng) -> None:
    clause = flips.random_falsified(state, rng)
    chosen, least, ties = 0, INT64_MAX, 0
    for position in span(formula.starts, clause):
        literal = signed(formula.literals[position])
        broken = break_weight(walksat, formula, state, literal ^ 1)
        if broken <= least:
            ties = ties + 1 if broken == least else 1
            least = broken
            if ties == 1 or below(rng, ties) == 0:
                chosen = literal >> 1
    if least > 0 and uniform(rng) < walksat.noise:
        chosen = flips.random_variable(formula, clause, rng)
    flip(formula, state, chosen, COST)


@inline
def break_weight(walksat: WalkSatState, formula: Clauses, state: State, literal: int) -> int:
    """The weight of the clauses that only this true literal satisfies."""
    weight, clauses = 0, span(formula.occurrence_starts, literal)
    for position in clauses:
        index = formula.occurrences[position]
        weight += walksat.penalties[index] * (state.clauses[index].true == 1)
    state.now.work += signed(len(clauses))
    return weight
