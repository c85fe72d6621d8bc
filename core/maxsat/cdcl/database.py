"""The solver's clauses, and the lists of those that each literal watches.

A literal's list has room for every clause that holds the literal. So a watch can always move, and
only a new clause can make a list outgrow its place.
"""

from core.arrays import Indices, Integers
from core.compiling.jit import inline, kernel, signed, span, unsigned
from core.maxsat.cdcl.state import DECISION, FALSE, TRUE, Cdcl, assign, binary, enqueue
from core.problem import HARD

# A clause's header: its length, its glue, the reductions that it will survive unused, and where the
# last search for a watch ended. A clause of glue 0 is never forgotten.
SIZE, GLUE, LIFE, RESUME, HEADER = range(5)
CORE_GLUE, USEFUL_GLUE = 2, 6  # up to the first a clause is kept for ever; up to the second, longer


@inline
def store(cdcl: Cdcl, size: int, glue: int) -> int:
    """Write the header of a clause whose literals stand at the arena's end. Returns its place."""
    clause, arena = cdcl.now.arena, cdcl.arena
    arena[clause + SIZE], arena[clause + GLUE] = size, glue
    arena[clause + LIFE], arena[clause + RESUME] = glue <= USEFUL_GLUE, 2
    cdcl.now.arena += HEADER + size
    return signed(clause)


@inline
def watch(cdcl: Cdcl, literal: int, blocker: int, reason: int) -> None:
    """Watch a clause. It needs no visit while `blocker`, another of its literals, is true."""
    watching = cdcl.lists[unsigned(literal)]
    entry = cdcl.watches[unsigned(watching.start + watching.size)]
    entry.blocker, entry.clause = blocker, reason
    watching.size += 1


@inline
def watch_first_two(cdcl: Cdcl, clause: int) -> int:
    """Returns the reason that the clause gives its first literal."""
    first, second = cdcl.arena[unsigned(clause + HEADER)], cdcl.arena[unsigned(clause + HEADER + 1)]
    is_long = cdcl.arena[unsigned(clause + SIZE)] > 2
    watch(cdcl, first, second, clause if is_long else binary(first))
    watch(cdcl, second, first, clause if is_long else binary(second))
    return clause if is_long else binary(second)


@inline
def make_room(cdcl: Cdcl, literals: Indices, size: int) -> bool:
    """Make room for one more clause, by moving the lists that are full. False if there is none."""
    now, needed = cdcl.now, 0
    for place in range(size):
        watching = cdcl.lists[literals[place]]
        needed += (2 * watching.room + 4) * (watching.clauses == watching.room)
    if now.watches + needed > len(cdcl.watches) or now.arena + HEADER + size > len(cdcl.arena):
        return False
    for place in range(size):
        watching = cdcl.lists[literals[place]]
        if watching.clauses == watching.room:
            for each in range(watching.size):
                cdcl.watches[now.watches + each] = cdcl.watches[watching.start + each]
            watching.start, watching.room = now.watches, 2 * watching.room + 4
            now.watches += watching.room
        watching.clauses += 1
        cdcl.arena[now.arena + HEADER + place] = literals[place]
    return True


@kernel
def add_variables(cdcl: Cdcl, count: int) -> None:
    for variable in range(cdcl.now.variables, cdcl.now.variables + count):
        enqueue(cdcl, variable)
    cdcl.now.variables += count


@kernel
def add_formula(
    cdcl: Cdcl, literals: Indices, starts: Indices, weights: Integers, relaxation: int
) -> None:
    """Store the hard clauses, and turn the soft ones into costs. `rewatch` must follow.

    A soft unit's cost is on the opposite literal. A longer soft clause gains a new variable, from
    `relaxation` on, which satisfies it at its cost.
    """
    for index in range(len(weights)):
        size, end, weight = 0, cdcl.now.arena + HEADER, weights[index]
        for position in span(starts, index):
            cdcl.arena[unsigned(end + size)] = literals[position]
            size += 1
        if weight == HARD:
            store(cdcl, size, 0)
        elif size == 1:
            cdcl.costs[cdcl.arena[end] ^ 1] += unsigned(weight)
        else:
            cdcl.arena[end + size], cdcl.costs[2 * relaxation + 1] = 2 * relaxation + 1, weight
            relaxation += 1
            store(cdcl, size + 1, 0)
    for variable in range(relaxation):  # what either value costs is paid
        least = min(cdcl.costs[2 * variable], cdcl.costs[2 * variable + 1])
        cdcl.costs[2 * variable] -= least
        cdcl.costs[2 * variable + 1] -= least
        cdcl.now.floor += least
    cdcl.now.cost = cdcl.now.floor
    cdcl.now.work += len(weights) + len(literals) // 2


@kernel
def add_clauses(cdcl: Cdcl, literals: Indices, starts: Indices, first: int) -> int:
    """At level 0, add clauses from `first` on while there is room. Returns where it stopped."""
    for index in range(first, len(starts) - 1):
        size, satisfied = 0, False
        for position in span(starts, index):
            cdcl.learnt[size] = literals[position]
            size += cdcl.values[literals[position]] != FALSE
            satisfied |= cdcl.values[literals[position]] == TRUE
        cdcl.now.work += 10
        if satisfied:
            continue
        if size < 2:
            _add_short(cdcl, cdcl.learnt[0], size)
        elif make_room(cdcl, cdcl.learnt, size):
            watch_first_two(cdcl, store(cdcl, size, 0))
        else:
            return index
    return len(starts) - 1


@inline
def _add_short(cdcl: Cdcl, literal: int, size: int) -> None:
    if size == 0:
        cdcl.now.refuted = True
    else:
        assign(cdcl, literal, DECISION)


@kernel
def compact(cdcl: Cdcl, forgets: bool) -> int:
    """At level 0: drop satisfied clauses, false literals and, if it `forgets`, clauses that have
    not been of use lately. Returns the number of literals left. `rewatch` must follow."""
    now, arena = cdcl.now, cdcl.arena
    for literal in range(2 * now.variables):
        cdcl.lists[literal].clauses = 0
    clause, end, total, now.arena = 0, now.arena, 0, 0
    while clause < end:
        given, glue, life = arena[clause + SIZE], arena[clause + GLUE], arena[clause + LIFE]
        size, dropped, to = 0, forgets and glue > CORE_GLUE and life == 0, now.arena + HEADER
        for place in range(unsigned(clause + HEADER), unsigned(clause + HEADER + given)):
            literal = arena[unsigned(to + size)] = arena[place]
            size += cdcl.values[unsigned(literal)] != FALSE
            dropped |= cdcl.values[unsigned(literal)] == TRUE
        clause += HEADER + given
        if dropped:
            continue
        if size < 2:
            _add_short(cdcl, arena[to], size)
            continue
        arena[store(cdcl, size, glue) + LIFE] = max(life - forgets, 0)
        total += size
        for place in range(unsigned(to), unsigned(to + size)):
            cdcl.lists[unsigned(arena[place])].clauses += 1
    now.work += end // 2 + now.variables
    return total


@kernel
def rewatch(cdcl: Cdcl) -> None:
    """Lay the lists out anew, with the clauses of two literals first in each."""
    now, arena = cdcl.now, cdcl.arena
    now.watches = 0
    for literal in range(2 * now.variables):
        watching = cdcl.lists[literal]
        watching.start, watching.size, watching.room = now.watches, 0, watching.clauses
        now.watches += watching.room
    for is_long in (False, True):
        clause = 0
        while clause < now.arena:
            if (arena[unsigned(clause + SIZE)] > 2) == is_long:
                watch_first_two(cdcl, clause)
            clause += HEADER + arena[unsigned(clause + SIZE)]
    now.work += now.arena // 2 + now.variables
