"""What a conflict teaches: a clause at the first unique implication point, or a core."""

from core.compiling.jit import inline, kernel, signed, unsigned
from core.maxsat.cdcl.database import HEADER, SIZE
from core.maxsat.cdcl.propagation import explain
from core.maxsat.cdcl.state import DECISION, LIMIT, Cdcl, binary, bump

SEEN = 1
CHAIN = 100  # clauses of two literals that are followed back to show a literal redundant


@kernel
def analyse(cdcl: Cdcl, size: int) -> int:
    """Turn the conflict in `causes` into the clause `learnt`, and return its glue.

    The clause's first literal is its only one of the present level, and its second is of the
    highest level among the rest.
    """
    now = cdcl.now
    now.learnt, now.marked = 1, 0
    at, unresolved = now.trail, 0
    while True:
        for place in range(size):
            literal = cdcl.causes[unsigned(place)]
            if _mark(cdcl, literal >> 1):
                if cdcl.variables[unsigned(literal >> 1)].level == now.level:
                    unresolved += 1
                else:
                    cdcl.learnt[unsigned(now.learnt)] = literal
                    now.learnt += 1
        now.work += 2 + size
        at -= 1
        while not cdcl.marks[unsigned(cdcl.trail[unsigned(at)] >> 1)]:
            at -= 1
        unresolved -= 1
        if unresolved == 0:
            break
        size = explain(cdcl, signed(cdcl.trail[unsigned(at)]))
    cdcl.learnt[0] = cdcl.trail[unsigned(at)] ^ 1
    glue = _minimise(cdcl)
    _bump_marked(cdcl)
    return glue


@inline
def _mark(cdcl: Cdcl, variable: int) -> bool:
    """Mark a variable, unless it is marked or fixed for good. Returns whether it did."""
    at = unsigned(variable)
    if cdcl.marks[at] or cdcl.variables[at].level == 0:
        return False
    cdcl.marks[at], cdcl.marked[unsigned(cdcl.now.marked)] = SEEN, variable
    cdcl.now.marked += 1
    return True


@inline
def _minimise(cdcl: Cdcl) -> int:
    """Drop the literals that the others imply, and count the levels of those that stay."""
    now, learnt = cdcl.now, cdcl.learnt
    size, glue, highest = 1, 1, 0
    for place in range(1, now.learnt):
        literal = learnt[unsigned(place)]
        if _is_redundant(cdcl, signed(literal >> 1)):
            continue
        level = cdcl.variables[unsigned(literal >> 1)].level
        glue += cdcl.levels[unsigned(level)].stamp != now.conflicts
        cdcl.levels[unsigned(level)].stamp = now.conflicts
        learnt[unsigned(size)] = literal
        if level > highest:
            learnt[unsigned(size)], learnt[1], highest = learnt[1], literal, level
        size += 1
    now.work += 4 * now.learnt
    now.learnt = size
    return glue


@inline
def _is_redundant(cdcl: Cdcl, variable: int) -> bool:
    reason = signed(cdcl.variables[unsigned(variable)].reason)
    if reason < 0:
        return reason < LIMIT and _follows(cdcl, binary(reason) >> 1)
    for place in range(reason + HEADER + 1, reason + HEADER + cdcl.arena[unsigned(reason + SIZE)]):
        if not _follows(cdcl, cdcl.arena[unsigned(place)] >> 1):
            return False
    return True


@inline
def _follows(cdcl: Cdcl, variable: int) -> bool:
    """Whether a variable's value follows from a marked one's, by clauses of two literals."""
    for _ in range(CHAIN):
        at = unsigned(variable)
        if cdcl.marks[at] or cdcl.variables[at].level == 0:
            return True
        if cdcl.variables[at].reason >= LIMIT:
            break
        variable = binary(cdcl.variables[at].reason) >> 1
    return False


@inline
def _bump_marked(cdcl: Cdcl) -> None:
    """Move the marked variables to the front in the order that they had, by a Shell sort."""
    marked, count, queue = cdcl.marked, cdcl.now.marked, cdcl.queue
    gap = 1
    while gap < count // 9:
        gap = 3 * gap + 1
    while gap:
        for place in range(gap, count):
            variable, to = marked[unsigned(place)], place
            while to >= gap and queue[marked[unsigned(to - gap)]].stamp > queue[variable].stamp:
                marked[unsigned(to)], to = marked[unsigned(to - gap)], to - gap
            marked[unsigned(to)] = variable
        gap //= 3
    for place in range(count):
        cdcl.marks[marked[unsigned(place)]] = 0
        bump(cdcl, signed(marked[unsigned(place)]))
    cdcl.now.work += 12 * count


@kernel
def find_core(cdcl: Cdcl, failed: int) -> None:
    """Put in `learnt` an assumption that is false, and those that made it so."""
    now = cdcl.now
    cdcl.learnt[0], now.learnt, now.marked = failed, 1, 0
    _mark(cdcl, failed >> 1)
    done = 0
    while done < now.marked:
        variable = signed(cdcl.marked[done])
        done += 1
        literal = 2 * variable + (cdcl.values[2 * variable + 1] > 0)
        if cdcl.variables[variable].reason == DECISION:
            cdcl.learnt[now.learnt] = literal
            now.learnt += 1
        else:
            for place in range(explain(cdcl, literal)):
                _mark(cdcl, cdcl.causes[place] >> 1)
    for place in range(now.marked):
        cdcl.marks[cdcl.marked[place]] = 0
    now.work += 5 * now.marked
