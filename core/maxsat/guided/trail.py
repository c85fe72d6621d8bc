"""The guided colony's pheromone, and ants that follow it with unit propagation."""

from typing import NamedTuple

import numpy as np

from core.arrays import Bytes, Floats, Indices, Rng
from core.compiling.jit import inline, kernel, signed, span, unsigned
from core.compiling.rng import below, uniform
from core.maxsat.clauses import Clauses
from core.maxsat.formula import Formula
from core.maxsat.kernels.flips import State
from core.maxsat.kernels.partial import FREE
from core.problem import HARD

AGAINST, SOFT, OTHER = range(3)  # the order in which an ant decides its variables
LEAST_PRIOR = 0.02  # a value's first chance, even if no soft clause wants it
LEAST_CHANCE = 1e-9  # which keeps squares of the pheromone normal numbers
UNLIKELY = 0.1  # a value whose squared pheromone is below this was drawn against the table


class Trail(NamedTuple):
    table: Floats  # for each variable, the chances of false and of true
    in_soft: Bytes  # whether a soft clause holds the variable
    draws: Bytes  # what the ant drew: a value, and above it the variable's turn
    order: Indices
    queue: Indices


def new_trail(formula: Formula) -> Trail:
    table, in_soft = formula.derived(prior)
    order, queue = np.arange(formula.size, dtype=np.uint32), np.zeros(formula.size, np.uint32)
    return Trail(table.copy(), in_soft, np.zeros(formula.size, np.uint8), order, queue)


def prior(formula: Formula) -> tuple[Floats, Bytes]:
    """The first pheromone table, biased as the soft clauses are, and which variables they hold."""
    weights = formula.literal_weights(hard_weight=0.0)
    totals = weights.sum(axis=1, keepdims=True)
    shares = np.divide(weights, totals, out=np.full_like(weights, 0.5), where=totals > 0)
    return LEAST_PRIOR + (1 - 2 * LEAST_PRIOR) * shares, (totals[:, 0] > 0).view(np.uint8)


@kernel
def deposit(trail: Trail, values: Bytes, share: float) -> None:
    """Move the table by a share of the way to an assignment."""
    for variable in range(len(values)):
        chance = (1 - share) * trail.table[variable, 1] + share * values[variable]
        chance = min(max(chance, LEAST_CHANCE), 1 - LEAST_CHANCE)
        trail.table[variable, 0], trail.table[variable, 1] = 1 - chance, chance


@kernel
def construct(
    trail: Trail, formula: Clauses, state: State, rng: Rng, noise: float, obey_soft: bool
) -> None:
    """Draw `state.values` from the squared pheromone, and let the hard clauses overrule the draws.

    Variables that drew against the pheromone go first, so that the others give way to them. A
    conflict leaves a clause falsified, for the local search to mend. With `obey_soft` the soft
    clauses propagate too, which suits a formula that is nearly satisfiable.
    """
    size, propagates = len(state.values), obey_soft or len(state.hard) > 0
    for variable in range(size):
        false, true = trail.table[variable, 0] ** 2, trail.table[variable, 1] ** 2
        value = uniform(rng) < min(max(true / (false + true), noise), 1 - noise)
        turn = SOFT if trail.in_soft[variable] else OTHER
        turn = AGAINST if value != (true > false) and min(true, false) < UNLIKELY else turn
        trail.draws[variable] = 2 * turn + value
        state.values[variable] = FREE if propagates else value
    state.now.work += 4 * size
    if not propagates:
        return

    # Here `true` counts the literals that may yet be true. It stays above 1 if not obeyed.
    for index in range(len(state.clauses)):
        spare = 0 if obey_soft or formula.weights[index] == HARD else 2
        state.clauses[index].true = formula.starts[index + 1] - formula.starts[index] + spare
    for index in range(len(state.clauses)):
        if state.clauses[index].true == 1 and formula.weights[index] == HARD:
            decide(trail, formula, state, formula.literals[formula.starts[index]])
    for turn in range(OTHER + 1):
        for variable in trail.order:
            if trail.draws[variable] >> 1 == turn:
                decide(trail, formula, state, 2 * variable + (trail.draws[variable] & 1))
    # So the first ant has the file's order, in which encodings tend to define their variables.
    for place in range(size):
        other = below(rng, place + 1)
        trail.order[place], trail.order[other] = trail.order[other], trail.order[place]
    state.now.work += 2 * len(formula.literals) + 8 * size


@inline
def decide(trail: Trail, formula: Clauses, state: State, decision: int) -> None:
    """Make a literal true if its variable is free, and then all that the clauses force."""
    waiting = assign(trail, state, signed(decision), 0)
    done = 0
    while done < waiting:
        for position in span(formula.occurrence_starts, trail.queue[unsigned(done)] ^ 1):
            index = formula.occurrences[position]
            state.clauses[index].true -= 1
            if state.clauses[index].true == 1:
                for place in span(formula.starts, index):
                    waiting = assign(trail, state, signed(formula.literals[place]), waiting)
        done += 1


@inline
def assign(trail: Trail, state: State, literal: int, waiting: int) -> int:
    """Make a literal true and queue it, if its variable is free. Returns the queue's length."""
    if state.values[unsigned(literal >> 1)] != FREE:
        return waiting
    state.values[unsigned(literal >> 1)], trail.queue[unsigned(waiting)] = literal & 1, literal
    return waiting + 1
