"""What is left of a formula when most variables keep their values in a model.

A variable *joins* the neighbourhood only if there may be a reason to flip it: it is in a clause
that is false, or whose true variables have all joined. So most auxiliary variables stay out.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Bytes, Indices, Integers
from core.compiling.jit import call, inline, kernel, signed, span, unsigned
from core.maxsat.clauses import Clauses
from core.maxsat.guided.neighbourhoods.model import (
    FIXED,
    FREED,
    JOINED,
    Model,
    is_active,
    true_literal,
)
from core.problem import HARD


class Restriction(NamedTuple):
    literals: Indices
    starts: Indices
    weights: Integers
    names: Integers  # for each variable, which of the whole formula's it is
    values: Bytes  # in the model
    inactive: Bytes  # each variable's value that is not its active one
    cost: int  # of these clauses, in the model


@kernel
def fix_active(model: Model, formula: Clauses) -> None:
    """Fix the active variables that were not freed, and all that they force.

    It goes wave by wave, and collects the unit clauses without a branch: none could be predicted.
    """
    marks, queue, waiting, done, work = model.marks, model.queue, 0, 0, 0
    for index in range(len(model.open)):
        model.open[index] = model.lengths[index]
    for variable in range(len(marks)):
        if is_active(model, variable) and marks[variable] != FREED:
            marks[variable], queue[unsigned(waiting)] = FIXED, variable
            waiting += 1
    while done < waiting:
        units = 0
        for variable in queue[done:waiting]:
            for position in span(formula.occurrence_starts, true_literal(model, variable) ^ 1):
                index = formula.occurrences[position]
                model.open[index] = left = model.open[index] - 1
                model.included[unsigned(units)] = index
                units, work = units + (left == 1), work + 1
        done = waiting
        for index in model.included[:units]:
            forced = model.clauses[index].critical
            if marks[forced] != FIXED:
                marks[forced], queue[unsigned(waiting)] = FIXED, forced
                waiting += 1
    model.now.work += work + 2 * done + len(marks) // 4 + len(model.open) // 16


@kernel
def join(model: Model, formula: Clauses, falsified: Integers, spreads: bool) -> None:
    """Let the freed variables join and, if it `spreads`, each unfixed one that has a reason to."""
    now = model.now
    now.joined, now.included, now.places, done = 0, 0, 0, -len(falsified)
    for place in range(now.freed):
        _join(model, formula, signed(model.freed[place]))
    while spreads and done < now.included:
        index = falsified[done] if done < 0 else signed(model.included[unsigned(done)])
        done += 1
        for position in span(formula.starts, index):
            _join(model, formula, signed(formula.literals[position] >> 1))
        now.work += 2 + signed(formula.starts[index + 1] - formula.starts[index]) // 2


@inline
def _join(model: Model, formula: Clauses, variable: int) -> None:
    """Until `write`, a clause's `true` leaves out the variables that have joined."""
    now = model.now
    if model.marks[unsigned(variable)] >= FIXED:
        return
    model.marks[unsigned(variable)], model.numbers[unsigned(variable)] = JOINED, now.joined
    model.queue[unsigned(now.joined)] = variable
    now.joined += 1
    for position in span(formula.occurrence_starts, true_literal(model, variable)):
        index = formula.occurrences[position]
        model.clauses[index].true -= 1
        if model.clauses[index].true == 0:
            model.included[unsigned(now.included)] = index
            now.included += 1
            now.places += signed(formula.starts[index + 1] - formula.starts[index])
        now.work += 2


@kernel
def write(
    model: Model, formula: Clauses, kept: Integers, literals: Indices, starts: Indices
) -> None:
    """Copy the joined variables' literals in the kept clauses, and put the model's counts right."""
    end = 0
    for place in range(len(kept)):
        for position in span(formula.starts, kept[place]):
            literal = formula.literals[position]
            if model.marks[literal >> 1] == JOINED:
                literals[unsigned(end)] = 2 * model.numbers[literal >> 1] + (literal & 1)
                end += 1
        starts[place + 1] = end
    for place in range(model.now.joined):
        for position in span(formula.occurrence_starts, true_literal(model, model.queue[place])):
            model.clauses[formula.occurrences[position]].true += 1
    model.now.work += len(literals) + 2 * len(kept)


def restriction(
    model: Model, formula: Clauses, falsified: Integers, demanded: int | None
) -> Restriction:
    """The formula over the variables that have joined, with the soft clause `demanded` made hard.

    It clears the marks.
    """
    now = model.now
    kept = np.concatenate((falsified, model.included[: now["included"]]), dtype=np.int64)
    places = now["places"] + (formula.starts[falsified + 1] - formula.starts[falsified]).sum()
    literals, starts = np.empty(int(places), np.uint32), np.zeros(len(kept) + 1, np.uint32)
    call(write, model, formula, kept, literals, starts)
    model.marks[:], now["freed"] = 0, 0
    open_ = starts[1:] != starts[:-1]
    weights = formula.weights[kept]
    cost = int(weights[: len(falsified)].sum(where=open_[: len(falsified)], dtype=np.uint64))
    weights[: len(falsified)][falsified == demanded] = HARD
    names = model.queue[: now["joined"]].astype(np.int64)
    starts = np.append(starts[:-1][open_], starts[-1])
    values, inactive = model.values[names], 1 - model.active[names]
    return Restriction(
        literals[: starts[-1]], starts, weights[open_], names, values, inactive, cost
    )
