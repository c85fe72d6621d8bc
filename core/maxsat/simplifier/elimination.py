"""Pure literals, equivalent literals and bounded variable elimination (Eén and Biere 2005).

A variable is eliminated by replacing its clauses with their resolvents, if those are no more. If
some of its clauses are a *gate*, which defines it as a conjunction, only resolvents between the
gate and the rest are needed. A variable of a soft clause stays, unless it equals another.
"""

from core.compiling.jit import inline, kernel, signed, unsigned
from core.maxsat.simplifier.workspace import (
    END,
    MOST_CLAUSES,
    Workspace,
    add,
    assign,
    delete,
    propagate,
)
from core.problem import HARD

TAUTOLOGY = -1
FEW = 6  # clauses that a variable's rarer literal may have
LONGEST = 100  # literals in one of its clauses. Each of a clause's variables reads all of it
GROWTH = 2  # literals that the resolvents may have beyond those of the clauses


@kernel
def reduce(space: Workspace, budget: int, work: int) -> bool:
    """Simplify until `now.work` has reached `work`. Returns whether it is done: nothing changes
    any more, or `now.work` has reached the `budget`."""
    now = space.now
    while True:
        propagate(space)
        if now.refuted or now.tried == now.queued or now.work >= budget:
            return True
        if now.work >= work:
            return False
        variable = signed(space.queue[unsigned(now.tried) % unsigned(len(space.queue))])
        space.waiting[unsigned(variable)] = False
        now.tried += 1
        now.work += 3
        false, true = space.lists[unsigned(2 * variable)], space.lists[unsigned(2 * variable + 1)]
        if space.values[unsigned(2 * variable)] or false.clauses + true.clauses == 0:
            continue
        rarer = 2 * variable + (true.clauses < false.clauses)
        fewer = space.lists[unsigned(rarer)].clauses
        if fewer == 0:
            assign(space, rarer ^ 1)
        elif fewer <= FEW and false.clauses + true.clauses <= MOST_CLAUSES:
            _try_to_eliminate(space, rarer)


@inline
def _try_to_eliminate(space: Workspace, pivot: int) -> None:
    """`pivots` gets the clauses of the pivot up to `middle`, and then those of its negation."""
    middle = _gather(space, pivot, 0)
    end = _gather(space, pivot ^ 1, middle)
    for place in range(end):
        clause = space.clauses[space.pivots[place]]
        if clause.end - clause.start > LONGEST:
            return
    gate, other_gate = _find_gate(space, pivot, 0, middle, end)
    if gate == 0:
        other_gate, gate = _find_gate(space, pivot ^ 1, middle, 0, middle)
    has_soft = space.lists[unsigned(pivot)].soft + space.lists[unsigned(pivot ^ 1)].soft > 0
    if has_soft and gate * other_gate != 1:
        return
    allowed = GROWTH
    for place in range(end):
        allowed += space.clauses[space.pivots[place]].size
    if space.now.places + 2 * allowed > len(space.literals):
        return
    for adds in (False, True):
        clauses, literals = 0, 0
        for one in range(middle):
            for other in range(middle, end):
                if gate and (one < gate) == (other - middle < other_gate):
                    continue
                first, second = space.pivots[one], space.pivots[other]
                size = _resolve(space, first, second, pivot >> 1)
                if size == TAUTOLOGY:
                    continue
                if adds:
                    add(space, size, max(space.clauses[first].weight, space.clauses[second].weight))
                    continue
                clauses, literals = clauses + 1, literals + size
                if clauses > end or literals > allowed:
                    return
    _remember(space, pivot, middle)
    for place in range(end):
        delete(space, space.pivots[place])


@inline
def _gather(space: Workspace, literal: int, count: int) -> int:
    """Append a literal's clauses to `pivots`, and unlink deleted ones. Returns the new count."""
    occurs, last = space.lists[unsigned(literal)], END
    place, occurs.first = signed(occurs.first), END
    while place != END:
        link = space.links[unsigned(place)]
        following = signed(link.next)
        if space.clauses[link.clause].size:
            space.pivots[unsigned(count)], link.next = link.clause, last
            occurs.first, last, count = place, place, count + 1
        place = following
        space.now.work += 1
    return count


@inline
def _find_gate(space: Workspace, literal: int, own: int, other: int, end: int) -> tuple[int, int]:
    """Look for a clause `literal or not a or not b ...`, where the literal implies a, b and so on.

    The literal's clauses are in `pivots` from `own` on, and its negation's from `other` to `end`.
    The gate's go first on each side. Returns how many those are: none, if there is no gate.
    """
    pivots, marks, found, binaries = space.pivots, space.marks, -1, 0
    for place in range(other, end):
        marks[_implied(space, pivots[place], literal)] = 1
    for place in range(own, own + space.lists[unsigned(literal)].clauses):
        clause, missing = space.clauses[pivots[place]], 0
        for at in range(clause.start, clause.end):
            each = space.literals[at]
            missing += space.values[each] == 0 and each != literal and not marks[each ^ 1]
        space.now.work += 1 + signed(clause.end - clause.start) // 2
        if missing == 0 and clause.weight == HARD:
            found = place
            break
    if found >= 0:
        pivots[own], pivots[found] = pivots[found], pivots[own]
        clause = space.clauses[pivots[own]]
        for at in range(clause.start, clause.end):
            each = space.literals[at]
            marks[each ^ 1] += space.values[each] == 0 and each != literal
    for place in range(other, end):
        implied = _implied(space, pivots[place], literal)
        if marks[implied] == 2:
            pivots[other + binaries], pivots[place] = pivots[place], pivots[other + binaries]
            binaries += 1
        marks[implied] = 0
    return signed(found >= 0), binaries


@inline
def _implied(space: Workspace, index: int, literal: int) -> int:
    """What a literal implies by a hard clause of two; or itself, if the clause is no such."""
    clause = space.clauses[unsigned(index)]
    if clause.size == 2 and clause.weight == HARD:
        for place in range(clause.start, clause.end):
            other = space.literals[place]
            if space.values[other] == 0 and other != literal ^ 1:
                return unsigned(other)
    return unsigned(literal)


@inline
def _resolve(space: Workspace, one: int, other: int, variable: int) -> int:
    """Write the resolvent after the last clause. Returns its length, or TAUTOLOGY."""
    start, size, is_tautology = space.now.places, 0, False
    for index in (one, other):
        clause = space.clauses[index]
        for place in range(clause.start, clause.end):
            literal = space.literals[place]
            if literal >> 1 != variable and not space.marks[literal] and space.values[literal] >= 0:
                is_tautology |= space.marks[literal ^ 1] or space.values[literal] > 0
                space.marks[literal], space.literals[unsigned(start + size)] = 1, literal
                size += 1
    for place in range(unsigned(start), unsigned(start + size)):
        space.marks[space.literals[place]] = 0
    space.now.work += 3 + size
    return TAUTOLOGY if is_tautology else size


@inline
def _remember(space: Workspace, pivot: int, count: int) -> None:
    """Stack what gives the pivot its value: false, unless one of its hard clauses needs it."""
    now, stack = space.now, space.stack
    for place in range(count):
        clause, size = space.clauses[space.pivots[place]], 1
        if clause.weight == HARD:
            stack[now.stack] = pivot
            for at in range(clause.start, clause.end):
                stack[now.stack + size] = space.literals[at]
                size += space.literals[at] != pivot
            stack[now.stack + size] = size
            now.stack += size + 1
    stack[now.stack], stack[now.stack + 1] = pivot ^ 1, 1
    now.stack += 2
