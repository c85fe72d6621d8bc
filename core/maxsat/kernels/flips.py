"""The incremental flip state, on which every local search runs.

After `reset` and after each `flip`:

- a clause's `true` counts its true literals, and `critical` is the XOR of their variables, which
  names the only true one without a scan. A falsified clause has no critical variable, and keeps
  its place in the stack `hard` or `soft` there instead;
- `now.broken` and `now.falsified` are the heights of those stacks, and `now.cost` is exact;
- when tracking GAINS, a variable's `gain` is the penalty that flipping it would save;
- when tracking IMPROVING, the stack `improving` also holds every variable with a positive gain. It
  may hold others: they are dropped when a search meets them, which spares `flip` a branch.

Penalties guide a search and may change as it goes. Costs come from the formula's weights alone.
"""

from typing import NamedTuple

import numpy as np

from core.ants.pool import copy, precedes
from core.arrays import Bytes, Indices, Integers, Record, Records, Rng, counters, records
from core.compiling.jit import inline, signed, span, unsigned
from core.compiling.rng import below
from core.maxsat.clauses import Clauses
from core.maxsat.formula import Formula
from core.problem import HARD

COST, GAINS, IMPROVING = range(3)  # how much is tracked; a constant, so the rest compiles away
NEVER = -(2**62)
LONG = 256  # literals. The scan of a shorter clause is in the price of a flip


class State(NamedTuple):
    values: Bytes
    clauses: Records
    hard: Indices
    soft: Indices
    gain: Integers
    improving: Indices
    listed: Bytes  # whether a variable is in `improving`
    flipped_at: Integers  # `now.flips` just after the variable's last flip
    best: Bytes  # the best assignment since `reset`
    trail: Indices  # the variables flipped since `best` was saved, while they fit
    now: Record


def new_state(formula: Formula) -> State:
    size = formula.size
    return State(
        values=np.zeros(size, np.uint8),
        clauses=records(formula.clause_count, true=np.uint32, critical=np.uint32, penalty=np.int64),
        hard=np.zeros(formula.hard_count, np.uint32),
        soft=np.zeros(formula.clause_count - formula.hard_count, np.uint32),
        gain=np.zeros(size, np.int64),
        improving=np.zeros(size + 1, np.uint32),
        listed=np.zeros(size, np.uint8),
        flipped_at=np.zeros(size, np.int64),
        best=np.zeros(size, np.uint8),
        trail=np.zeros(size // 8 + 1, np.uint32),
        now=counters(
            *("broken", "falsified", "cost", "improving", "trail", "best_broken", "best_cost"),
            *("flips", "work", "searching", "steps"),
        ),
    )


def fixed_penalties(formula: Formula) -> Integers:
    """Each clause's penalty: its weight, or for a hard one more than all soft ones together.

    If their sum could overflow a gain, the soft ones lose their last bits. Costs stay exact.
    """
    weights = formula.clauses.weights
    shift = max(int(formula.total_weight).bit_length() - 60, 0)
    penalties = np.maximum(weights >> min(shift, 63), 1)
    penalties[weights == HARD] = penalties.sum(where=weights != HARD) + 1
    return np.asarray(penalties)


def mean_soft(formula: Formula, penalties: Integers) -> float:
    soft = formula.clauses.weights != HARD
    return float(penalties.mean(where=soft)) if soft.any() else 1.0


@inline
def reset(formula: Clauses, state: State) -> None:
    """Make the state describe `state.values`, tracking COST, and take them as the best."""
    now = state.now
    now.broken, now.falsified, now.cost = 0, 0, formula.floor
    for index in range(len(state.clauses)):
        true, critical = 0, 0
        for position in span(formula.starts, index):
            literal = formula.literals[position]
            holds = ((state.values[literal >> 1] ^ literal) & 1) - 1  # all ones, or none
            true -= holds
            critical ^= (literal >> 1) & holds
        clause = state.clauses[index]
        clause.true, clause.critical = true, critical
        if true == 0:
            _push_falsified(formula, state, index)
    copy(state.values, state.best)
    now.best_broken, now.best_cost, now.trail = now.broken, now.cost, 0
    now.work += len(formula.literals) + 1


@inline
def track_gains(formula: Clauses, state: State, penalties: Integers) -> None:
    """After `reset`: give the clauses these penalties, and track IMPROVING from here on."""
    for variable in range(len(state.gain)):
        state.gain[variable], state.listed[variable], state.flipped_at[variable] = 0, 0, NEVER
    for index in range(len(state.clauses)):
        clause = state.clauses[index]
        clause.penalty = penalties[index]
        if clause.true == 0:
            _add_gains(formula, state, index, clause.penalty, GAINS)
        elif clause.true == 1:
            state.gain[clause.critical] -= clause.penalty
    state.now.improving = 0
    for variable in range(len(state.gain)):
        _add_gain(state, variable, 0, IMPROVING)


@inline
def flip(formula: Clauses, state: State, variable: int, track: int) -> None:
    """Flip a variable, and update as much of the state as `track` asks for."""
    now, variable = state.now, signed(variable)
    at = unsigned(variable)
    state.values[at] ^= 1
    literal = 2 * variable + state.values[at]
    gain = state.gain[at]

    made = span(formula.occurrence_starts, literal)
    for position in made:
        index = formula.occurrences[position]
        clause = state.clauses[index]
        true, critical = clause.true, clause.critical
        clause.true, clause.critical = true + 1, critical ^ variable
        if true == 0:
            _pop_falsified(formula, state, index, critical)
            clause.critical = variable
            if track >= GAINS:
                _add_gains(formula, state, index, -clause.penalty, GAINS)
        elif track >= GAINS and true == 1:
            _add_gain(state, critical, clause.penalty, track)

    lost = span(formula.occurrence_starts, literal ^ 1)
    for position in lost:
        index = formula.occurrences[position]
        clause = state.clauses[index]
        true, critical = clause.true - 1, clause.critical ^ variable
        clause.true, clause.critical = true, critical
        if true == 0:
            _push_falsified(formula, state, index)
            if track >= GAINS:
                _add_gains(formula, state, index, clause.penalty, track)
        elif track >= GAINS and true == 1:
            state.gain[unsigned(critical)] -= clause.penalty

    now.flips += 1
    now.work += 8 + signed(len(made)) + signed(len(lost))
    if track >= GAINS:
        state.gain[at] = 0
        _add_gain(state, variable, -gain, track)
        state.flipped_at[at] = now.flips
    state.trail[unsigned(min(now.trail, len(state.trail) - 1))] = variable
    now.trail += 1


@inline
def penalise(formula: Clauses, state: State, index: int, amount: int) -> None:
    """Change a clause's penalty, up or down, while tracking IMPROVING."""
    clause = state.clauses[unsigned(index)]
    clause.penalty += amount
    if clause.true == 0:
        _add_gains(formula, state, index, amount, IMPROVING)
    elif clause.true == 1:
        _add_gain(state, clause.critical, -amount, IMPROVING)


@inline
def keep_if_best(state: State) -> None:
    """Save the assignment if it is the best since `reset`, copying only what may have changed."""
    now = state.now
    if precedes(now.broken, now.cost, now.best_broken, now.best_cost):
        if now.trail > len(state.trail):
            copy(state.values, state.best)
        else:
            for position in range(now.trail):
                state.best[state.trail[position]] = state.values[state.trail[position]]
        now.best_broken, now.best_cost, now.trail = now.broken, now.cost, 0


@inline
def random_falsified(state: State, rng: Rng) -> int:
    """A random falsified clause: a hard one if there is any, and else a soft one."""
    if state.now.broken:
        return signed(state.hard[unsigned(below(rng, state.now.broken))])
    return signed(state.soft[unsigned(below(rng, state.now.falsified))])


@inline
def random_variable(formula: Clauses, index: int, rng: Rng) -> int:
    """A random variable of a clause."""
    start, end = signed(formula.starts[index]), signed(formula.starts[index + 1])
    return signed(formula.literals[unsigned(start + below(rng, end - start))] >> 1)


@inline
def _add_gain(state: State, variable: int, amount: int, track: int) -> None:
    at = unsigned(variable)
    gain = state.gain[at] + amount
    state.gain[at] = gain
    if track == IMPROVING and (gain > 0) > state.listed[at]:  # one branch, and a rare one
        state.listed[at] = 1
        state.improving[unsigned(state.now.improving)] = variable
        state.now.improving += 1


@inline
def _add_gains(formula: Clauses, state: State, index: int, amount: int, track: int) -> None:
    places = span(formula.starts, index)
    for position in places:
        _add_gain(state, formula.literals[position] >> 1, amount, track)
    if signed(len(places)) > LONG:
        state.now.work += signed(len(places))


@inline
def _push_falsified(formula: Clauses, state: State, index: int) -> None:
    now, at = state.now, unsigned(index)
    if formula.weights[at] == HARD:
        state.hard[unsigned(now.broken)], state.clauses[at].critical = index, now.broken
        now.broken += 1
    else:
        state.soft[unsigned(now.falsified)], state.clauses[at].critical = index, now.falsified
        now.falsified += 1
        now.cost += formula.weights[at]


@inline
def _pop_falsified(formula: Clauses, state: State, index: int, place: int) -> None:
    now, weight = state.now, formula.weights[unsigned(index)]
    if weight == HARD:
        now.broken -= 1
        last = state.hard[place] = state.hard[unsigned(now.broken)]
    else:
        now.falsified -= 1
        now.cost -= weight
        last = state.soft[place] = state.soft[unsigned(now.falsified)]
    state.clauses[last].critical = place
