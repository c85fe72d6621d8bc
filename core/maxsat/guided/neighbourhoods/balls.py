"""Chooses the variables to free as a connected set, which grows at random from a clause.

A *tight* ball grows through the constraints that no price can lift. A clause with a variable of a
soft clause is none of those: it adds only such variables, and the ball goes on from them only when
it has nowhere else to go.
"""

from typing import NamedTuple

from core.arrays import Rng
from core.compiling.jit import inline, kernel, signed, unsigned
from core.compiling.rng import below
from core.maxsat.clauses import Clauses
from core.maxsat.guided.neighbourhoods.model import FREED, Model

LONG = 16  # literals, from which on a clause adds only one of its variables at a visit
TRIES = 50  # in a row, to go on from a variable that has been visited


class Ball(NamedTuple):
    tight: bool


@kernel
def free_ball(model: Model, formula: Clauses, rng: Rng, seed: int, count: int, tight: bool) -> int:
    """Mark about `count` variables as freed. Returns how many it did."""
    now, done, failures = model.now, 0, 0
    now.freed = 0
    _visit(model, formula, rng, seed, False)
    while now.freed < count and failures < TRIES:
        if done == now.freed:
            variable = signed(model.freed[unsigned(below(rng, done))])
            start = signed(formula.occurrence_starts[unsigned(2 * variable)])
            end = signed(formula.occurrence_starts[unsigned(2 * variable + 2)])
            clause = signed(formula.occurrences[unsigned(start + below(rng, end - start))])
            _visit(model, formula, rng, clause, False)
            failures = failures + 1 if done == now.freed else 0
            continue
        other = unsigned(done + below(rng, now.freed - done))
        variable, model.freed[other] = signed(model.freed[other]), model.freed[unsigned(done)]
        model.freed[unsigned(done)] = variable
        done += 1
        if not (tight and model.priced[unsigned(variable)]):
            first, last = unsigned(2 * variable), unsigned(2 * variable + 2)
            for position in range(
                formula.occurrence_starts[first], formula.occurrence_starts[last]
            ):
                _visit(model, formula, rng, signed(formula.occurrences[position]), tight)
    return signed(now.freed)


@inline
def _visit(model: Model, formula: Clauses, rng: Rng, clause: int, tight: bool) -> None:
    start, end = (
        signed(formula.starts[unsigned(clause)]),
        signed(formula.starts[unsigned(clause + 1)]),
    )
    if end - start >= LONG:
        start += below(rng, end - start)
        end = start + 1
    only_priced = False
    for position in range(unsigned(start), unsigned(end if tight else start)):
        only_priced |= model.priced[formula.literals[position] >> 1] != 0
    for position in range(unsigned(start), unsigned(end)):
        variable = formula.literals[position] >> 1
        if not model.marks[variable] and (model.priced[variable] or not only_priced):
            model.marks[variable], model.freed[unsigned(model.now.freed)] = FREED, variable
            model.now.freed += 1
    model.now.work += 2 + (end - start) // 2
