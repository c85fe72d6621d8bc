"""A model of a formula, with what makes each clause true.

A clause is *critical* for a variable if that alone satisfies it, so that it cannot flip on its own.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Bytes, Indices, Integers, Record, Records, counters, records
from core.compiling.jit import call, inline, kernel, signed, span, unsigned
from core.maxsat.clauses import Clauses
from core.problem import HARD

FREED, FIXED, JOINED = 1, 2, 3  # marks

_CLAUSE = records(0, true=np.uint32, critical=np.uint32).dtype
_NOW = counters("freed", "joined", "included", "places", "work")


class Model(NamedTuple):
    values: Bytes
    active: Bytes  # see `polarity`
    clauses: Records  # the number of true literals, and the XOR of their variables
    soft: Integers  # the soft clauses
    priced: Bytes  # whether a variable is in one of them
    resume: Indices  # for each variable, where among its clauses one last needed it
    # The rest is for making a neighbourhood.
    marks: Bytes  # for each variable
    queue: Indices
    freed: Indices
    numbers: Indices  # of the variables, in the neighbourhood's own formula
    lengths: Indices  # of the clauses; more for a soft one, so that it never forces a literal
    open: Indices  # the same, less the literals that are fixed as false
    included: Indices
    now: Record


def new_model(formula: Clauses, active: Bytes) -> Model:
    """All its variables are inactive, so it must `move` before it is a model."""
    size, count = formula.size, len(formula.weights)
    is_soft = formula.weights != HARD
    model = Model(
        values=1 - active,
        active=active,
        clauses=np.empty(count, _CLAUSE),
        soft=np.flatnonzero(is_soft),
        priced=np.zeros(size, np.uint8),
        resume=np.zeros(size, np.uint32),
        marks=np.zeros(size, np.uint8),
        queue=np.empty(size, np.uint32),
        freed=np.empty(size, np.uint32),
        numbers=np.empty(size, np.uint32),
        lengths=np.diff(formula.starts) + is_soft * np.uint32(2),
        open=np.empty(count, np.uint32),
        included=np.empty(count, np.uint32),
        now=_NOW.copy(),
    )
    call(count_true, model, formula)
    return model


@kernel
def count_true(model: Model, formula: Clauses) -> None:
    for index in range(len(model.clauses)):
        true, critical = 0, 0
        for position in span(formula.starts, index):
            literal = formula.literals[position]
            holds = model.values[literal >> 1] == literal & 1
            true, critical = true + holds, critical ^ holds * (literal >> 1)
        model.clauses[index].true, model.clauses[index].critical = true, critical
    for index in model.soft:
        for position in span(formula.starts, index):
            model.priced[formula.literals[position] >> 1] = True
    model.now.work += len(formula.literals) // 2 + len(model.clauses)


@kernel
def move(model: Model, formula: Clauses, flipped: Integers) -> None:
    for variable in flipped:
        _flip(model, formula, variable)


@kernel
def retract(model: Model, formula: Clauses, variables: Integers) -> None:
    """Make these variables inactive where no clause needs them, and then those that they needed."""
    waiting = 0
    for variable in variables:
        waiting = _wake(model, variable, waiting)
    while waiting:
        waiting -= 1
        variable = signed(model.queue[unsigned(waiting)])
        model.marks[unsigned(variable)], literal = 0, true_literal(model, variable)
        if not _is_needed(model, formula, variable):
            _flip(model, formula, variable)
            for position in span(formula.occurrence_starts, literal ^ 1):
                clause = model.clauses[formula.occurrences[position]]
                if clause.true == 2:
                    waiting = _wake(model, signed(clause.critical) ^ variable, waiting)
    model.now.work += len(variables) // 4


@inline
def _is_needed(model: Model, formula: Clauses, variable: int) -> bool:
    """The search goes on where the last one ended, or it could cost its clauses' number squared."""
    literal = true_literal(model, variable)
    start = signed(formula.occurrence_starts[unsigned(literal)])
    count = signed(formula.occurrence_starts[unsigned(literal + 1)]) - start
    at = signed(model.resume[unsigned(variable)])
    for _ in range(count):
        model.now.work += 1
        if model.clauses[formula.occurrences[unsigned(start + at)]].true == 1:
            model.resume[unsigned(variable)] = at
            return True
        at = at + 1 if at + 1 < count else 0
    return False


@inline
def _wake(model: Model, variable: int, waiting: int) -> int:
    if model.marks[unsigned(variable)] or not is_active(model, variable):
        return waiting
    model.marks[unsigned(variable)], model.queue[unsigned(waiting)] = 1, variable
    return waiting + 1


@inline
def _flip(model: Model, formula: Clauses, variable: int) -> None:
    literal = true_literal(model, variable)
    model.values[unsigned(variable)] ^= 1
    for side in range(2):
        for position in span(formula.occurrence_starts, literal ^ side):
            clause = model.clauses[formula.occurrences[position]]
            clause.true += 2 * side - 1
            clause.critical ^= variable
            model.now.work += 1


@inline
def true_literal(model: Model, variable: int) -> int:
    return 2 * signed(variable) + signed(model.values[unsigned(variable)])


@inline
def is_active(model: Model, variable: int) -> bool:
    return bool(model.values[unsigned(variable)] == model.active[unsigned(variable)])
