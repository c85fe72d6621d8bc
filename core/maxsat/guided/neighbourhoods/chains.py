"""Chooses the active variables to free, by following what stands in the way of a soft clause.

To satisfy a clause, one of its variables must flip. That falsifies one of its critical clauses, and
so on, until the walk meets an active variable, which is freed. That one then needs a replacement,
and a later walk starts from its own critical clause. So the freed variables form ejection chains.
"""

from typing import NamedTuple

from core.arrays import Rng
from core.compiling.jit import inline, kernel, signed, span, unsigned
from core.compiling.rng import below, uniform
from core.maxsat.clauses import Clauses
from core.maxsat.guided.neighbourhoods.model import FREED, Model, is_active, true_literal
from core.work import SLICE

NONE = -1
LONGEST_WALK, TRIES = 100, 8
PASSES = 20  # of work at most: a walk may read all of a variable's clauses at each step


class Chains(NamedTuple):
    from_seed: float  # the chance that a walk starts at the seed, and not at a freed variable
    centres: int  # how many of the first freed variables such a walk may start at
    loose: float  # the chance that a step takes any clause, and not a critical one


@kernel
def free_chains(
    model: Model, formula: Clauses, rng: Rng, seed: int, count: int, shape: Chains
) -> int:
    """Mark up to `count` active variables as freed, with all that they imply. Returns how many."""
    now, found, (from_seed, centres, loose) = model.now, 0, shape
    now.freed, until = 0, now.work + PASSES * len(formula.literals) + SLICE
    for _ in range(TRIES * count):
        clause, variable = seed, NONE
        if found and uniform(rng) >= from_seed:
            variable = signed(model.queue[unsigned(below(rng, min(found, centres)))])
            clause = _next_clause(model, formula, rng, variable, loose)
        for _ in range(LONGEST_WALK):
            if clause == NONE:
                break
            variable = _other_variable(formula, rng, clause, variable)
            if variable == NONE or (is_active(model, variable) and not model.marks[variable]):
                break
            clause = _next_clause(model, formula, rng, variable, loose)
        if variable != NONE and is_active(model, variable) and not model.marks[variable]:
            model.queue[found] = cause = _cause(model, formula, rng, variable)
            _free(model, formula, cause)
            found += 1
        if found == count or now.work > until:
            break
    return found


@inline
def _next_clause(model: Model, formula: Clauses, rng: Rng, variable: int, loose: float) -> int:
    clause = NONE if uniform(rng) < loose else _critical_clause(model, formula, rng, variable)
    model.now.work += 12
    if loose and clause == NONE:
        start = signed(formula.occurrence_starts[unsigned(2 * variable)])
        end = signed(formula.occurrence_starts[unsigned(2 * variable + 2)])
        return signed(formula.occurrences[unsigned(start + below(rng, end - start))])
    return clause


@inline
def _critical_clause(model: Model, formula: Clauses, rng: Rng, variable: int) -> int:
    """The first of a variable's critical clauses from a random place on, or NONE."""
    literal = true_literal(model, variable)
    start = signed(formula.occurrence_starts[unsigned(literal)])
    end = signed(formula.occurrence_starts[unsigned(literal + 1)])
    position = start + below(rng, end - start)
    for _ in range(end - start):
        index = signed(formula.occurrences[unsigned(position)])
        if model.clauses[unsigned(index)].true == 1:
            return index
        position = position + 1 if position + 1 < end else start
        model.now.work += 1
    return NONE


@inline
def _other_variable(formula: Clauses, rng: Rng, clause: int, variable: int) -> int:
    """A random variable of a clause, but not the given one. NONE if there is no other."""
    start = signed(formula.starts[unsigned(clause)])
    others = signed(formula.starts[unsigned(clause + 1)]) - start - (variable != NONE)
    if others == 0:
        return NONE
    drawn = signed(formula.literals[unsigned(start + below(rng, others))] >> 1)
    return drawn if drawn != variable else signed(formula.literals[unsigned(start + others)] >> 1)


@inline
def _is_implication(model: Model, formula: Clauses, clause: int) -> bool:
    """Whether active variables, and nothing else, force another by this clause."""
    if model.clauses[unsigned(clause)].true != 1 or model.lengths[unsigned(clause)] < 2:
        return False
    model.now.work += 3
    for position in span(formula.starts, clause):
        if not is_active(model, formula.literals[position] >> 1):
            return False
    return bool(formula.starts[clause + 1] - formula.starts[clause] == model.lengths[clause])


@inline
def _cause(model: Model, formula: Clauses, rng: Rng, variable: int) -> int:
    """Go back from an active variable through implications, to one that no other implies."""
    for _ in range(LONGEST_WALK):
        chosen, seen = NONE, 0
        for position in span(formula.occurrence_starts, true_literal(model, variable)):
            if _is_implication(model, formula, signed(formula.occurrences[position])):
                seen += 1
                chosen = signed(formula.occurrences[position]) if below(rng, seen) == 0 else chosen
            model.now.work += 1
        if chosen == NONE:
            break
        cause = _other_variable(formula, rng, chosen, variable)
        if model.marks[unsigned(cause)]:
            break
        variable = cause
    return variable


@inline
def _free(model: Model, formula: Clauses, variable: int) -> None:
    """Free an active variable, and all the active ones that it implies."""
    now = model.now
    done = now.freed
    model.marks[unsigned(variable)], model.freed[unsigned(done)] = FREED, variable
    now.freed += 1
    while done < now.freed:
        false = true_literal(model, model.freed[unsigned(done)]) ^ 1
        done += 1
        for position in span(formula.occurrence_starts, false):
            clause = signed(formula.occurrences[position])
            implied = model.clauses[unsigned(clause)].critical
            now.work += 1
            if model.clauses[unsigned(clause)].true != 1 or model.marks[implied]:
                continue
            if is_active(model, implied) and _is_implication(model, formula, clause):
                model.marks[implied], model.freed[unsigned(now.freed)] = FREED, implied
                now.freed += 1
