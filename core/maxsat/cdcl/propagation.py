"""Unit propagation, through the clauses and through the limit on the cost."""

from core.compiling.jit import inline, kernel, signed, unsigned
from core.maxsat.cdcl.database import GLUE, HEADER, LIFE, RESUME, SIZE, USEFUL_GLUE, watch
from core.maxsat.cdcl.state import FALSE, LIMIT, NONE, TRUE, Cdcl, assign, binary


@kernel
def propagate(cdcl: Cdcl) -> int:
    """Assign all that the trail forces. Returns NONE, or the length of a conflict in `causes`."""
    now = cdcl.now
    while True:
        while now.propagated < now.trail:
            literal = cdcl.trail[unsigned(now.propagated)]
            now.propagated += 1
            if cdcl.costs[literal]:
                cdcl.paid[unsigned(now.paid)] = literal
                now.paid += 1
                now.cost += cdcl.costs[literal]
                if now.cost > now.limit:
                    return _explain_limit(cdcl, unsigned(0))
            conflict = _visit_watches(cdcl, signed(literal ^ 1))
            if conflict != NONE:
                return conflict
        if now.cost > now.limit:  # the limit was lowered
            return _explain_limit(cdcl, unsigned(0))
        while now.checked < now.priced:
            literal = cdcl.priced[unsigned(now.checked)]
            if cdcl.costs[literal] <= now.limit - now.cost:
                break
            now.checked += 1
            now.work += 1
            if cdcl.values[literal] == 0:
                assign(cdcl, literal ^ 1, LIMIT)
        if now.propagated == now.trail:
            return NONE


@inline
def _visit_watches(cdcl: Cdcl, false: int) -> int:
    """Find each clause that watches a false literal another watch, or else let it force one."""
    values, arena, watches = cdcl.values, cdcl.arena, cdcl.watches
    watching = cdcl.lists[unsigned(false)]
    start = signed(watching.start)
    at, kept, end, conflict, work = start, start, start + watching.size, NONE, 0
    while at < end:
        blocker, clause = watches[unsigned(at)].blocker, signed(watches[unsigned(at)].clause)
        entry = watches[unsigned(kept)]
        entry.blocker, entry.clause = blocker, clause
        at, kept = at + 1, kept + 1
        if values[blocker] == TRUE:
            continue
        if clause < 0:
            if values[blocker] == FALSE:
                cdcl.causes[0], cdcl.causes[1], conflict = blocker, false, 2
                break
            assign(cdcl, blocker, clause)
            continue
        first = clause + HEADER
        other = arena[unsigned(first)] ^ arena[unsigned(first + 1)] ^ false
        entry.blocker = other
        work += 2
        if values[unsigned(other)] == TRUE:
            continue
        place, tried = _not_false(cdcl, clause)
        work += tried >> 1
        if place != NONE and values[unsigned(arena[unsigned(place)])] == TRUE:
            entry.blocker = arena[unsigned(place)]
            continue
        arena[unsigned(first)], arena[unsigned(first + 1)] = other, false
        if place != NONE:
            arena[unsigned(first + 1)], arena[unsigned(place)] = arena[unsigned(place)], false
            watch(cdcl, arena[unsigned(first + 1)], other, clause)
            kept -= 1
        elif values[unsigned(other)] == 0:
            assign(cdcl, other, clause)
        else:
            conflict = _copy_clause(cdcl, clause, 0)
            break
    cdcl.now.work += 2 + work + ((at - start) >> 1)
    while at < end:
        watches[unsigned(kept)] = watches[unsigned(at)]
        at, kept = at + 1, kept + 1
    watching.size = kept - start
    return conflict


@inline
def _not_false(cdcl: Cdcl, clause: int) -> tuple[int, int]:
    """The place of an unwatched literal that is not false, or NONE; and how many were tried.

    The search goes on where the last one ended, or a long clause would cost its length squared.
    """
    arena = cdcl.arena
    size, at = signed(arena[unsigned(clause + SIZE)]), signed(arena[unsigned(clause + RESUME)])
    for tried in range(size - 2):
        if cdcl.values[unsigned(arena[unsigned(clause + HEADER + at)])] != FALSE:
            arena[unsigned(clause + RESUME)] = at
            return clause + HEADER + at, tried
        at = at + 1 if at + 1 < size else 2
    return NONE, size


@inline
def explain(cdcl: Cdcl, literal: int) -> int:
    """Put in `causes` the false literals that forced a true one. Returns their number."""
    reason = signed(cdcl.variables[unsigned(literal >> 1)].reason)
    if reason >= 0:
        return _copy_clause(cdcl, reason, 1)
    if reason == LIMIT:
        return _explain_limit(cdcl, cdcl.costs[unsigned(literal ^ 1)])
    cdcl.causes[0] = binary(reason)
    return 1


@inline
def _copy_clause(cdcl: Cdcl, clause: int, skipped: int) -> int:
    """Copy a clause into `causes`. It has been of use, so it will be kept for longer."""
    arena = cdcl.arena
    arena[unsigned(clause + LIFE)] = 1 + (arena[unsigned(clause + GLUE)] <= USEFUL_GLUE)
    size = signed(arena[unsigned(clause + SIZE)]) - skipped
    for place in range(size):
        cdcl.causes[unsigned(place)] = arena[unsigned(clause + HEADER + skipped + place)]
    return size


@inline
def _explain_limit(cdcl: Cdcl, extra: int) -> int:
    """The earliest paid literals that pass the limit with this `extra`, less those not needed."""
    total, count = cdcl.now.floor + extra, 0
    while total <= cdcl.now.limit:
        total += cdcl.costs[cdcl.paid[unsigned(count)]]
        count += 1
    size = 0
    for place in range(count - 1, -1, -1):
        literal = cdcl.paid[unsigned(place)]
        if total - cdcl.costs[literal] > cdcl.now.limit:
            total -= cdcl.costs[literal]
        else:
            cdcl.causes[unsigned(size)] = literal ^ 1
            size += 1
    cdcl.now.work += count
    return size
