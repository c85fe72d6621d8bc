"""The solver's main loop: propagate, and then learn from a conflict or make a decision."""

from core.arrays import Indices
from core.compiling.jit import inline, kernel, signed, unsigned
from core.maxsat.cdcl.analysis import analyse, find_core
from core.maxsat.cdcl.database import make_room, store, watch_first_two
from core.maxsat.cdcl.propagation import propagate
from core.maxsat.cdcl.state import (
    DECISION,
    FALSE,
    NONE,
    Cdcl,
    assign,
    backtrack,
    next_free,
    open_level,
)

MODEL, CORE, PAUSED, FULL = range(4)
RESTART_GAP, RESTART_MARGIN = 20, 1.1  # conflicts; and the recent glue over the usual one
# The assignments that jumps and restarts may undo: at first, and for each conflict. Few searches
# need as many, but on a very long trail each would undo nearly all.
FIRST_UNDONE, UNDONE_PER_CONFLICT = 1_000_000, 10_000
FAST_WINDOW, SLOW_WINDOW = 32, 4096  # conflicts over which the two glues are averaged


@kernel
def assume(cdcl: Cdcl, assumptions: Indices) -> None:
    """Begin a call. The trail stays as far as the last call's assumptions were the same."""
    same, shared = 0, min(len(assumptions), cdcl.now.assumptions)
    while same < shared and assumptions[same] == cdcl.assumptions[same]:
        same += 1
    backtrack(cdcl, same)
    for place in range(same, len(assumptions)):
        cdcl.assumptions[place] = assumptions[place]
    cdcl.now.assumptions = len(assumptions)
    cdcl.now.work += len(assumptions) // 4


@kernel
def search(cdcl: Cdcl, work: int, conflicts: int) -> int:
    """Search until an answer, or until one of the two counts reaches its argument.

    After CORE, `learnt` holds assumptions that cannot all be true; none if there is no model.
    After FULL, the clauses must be compacted.
    """
    now = cdcl.now
    while not now.refuted:
        size = propagate(cdcl)
        if size != NONE:
            if not _learn(cdcl, size):
                return FULL
        elif now.work >= work or now.conflicts >= conflicts:
            return PAUSED
        elif now.conflicts >= now.next_reduction:
            return FULL
        elif now.level < now.assumptions:
            literal = signed(cdcl.assumptions[unsigned(now.level)])
            if cdcl.values[unsigned(literal)] == FALSE:
                find_core(cdcl, literal)
                return CORE
            open_level(cdcl)
            if cdcl.values[unsigned(literal)] == 0:
                assign(cdcl, literal, DECISION)
        elif _restart_is_due(cdcl) and _may_undo(cdcl, now.assumptions, now.trail):
            now.next_restart = now.conflicts + RESTART_GAP
            backtrack(cdcl, now.assumptions)
        else:
            variable = next_free(cdcl)
            if variable == NONE:
                return MODEL
            open_level(cdcl)
            assign(cdcl, 2 * variable + cdcl.phases[unsigned(variable)], DECISION)
    now.learnt = 0
    return CORE


@inline
def _restart_is_due(cdcl: Cdcl) -> bool:
    now = cdcl.now
    is_early = now.conflicts < now.next_restart or now.level == now.assumptions
    return bool(not is_early and now.fast_glue > RESTART_MARGIN * now.slow_glue)


@inline
def _may_undo(cdcl: Cdcl, level: int, end: int) -> bool:
    """Whether the trail may be undone from `end` back to a level. If so, that is counted."""
    now = cdcl.now
    undone = now.undone + signed(end) - signed(cdcl.levels[level].trail)
    if undone > FIRST_UNDONE + UNDONE_PER_CONFLICT * now.conflicts:
        return False
    now.undone = undone
    return True


@inline
def _learn(cdcl: Cdcl, size: int) -> bool:
    """Learn a clause and go back to where it forces a literal. False if there is no room for it.

    If that is too far, go back only one level (after Nadel and Ryvchin 2018), and force the literal
    there. Should it be unassigned again too early, its watch still finds the conflict.
    """
    now, level = cdcl.now, 0
    now.conflicts += 1
    for place in range(size):  # a limit that was lowered may have been passed at an earlier level
        level = max(level, cdcl.variables[unsigned(cdcl.causes[place] >> 1)].level)
    if level == 0:
        now.refuted = True
        return True
    backtrack(cdcl, level)
    glue = analyse(cdcl, size)
    now.fast_glue += (glue - now.fast_glue) / min(now.conflicts, FAST_WINDOW)
    now.slow_glue += (glue - now.slow_glue) / min(now.conflicts, SLOW_WINDOW)
    now.work += 40
    target = signed(cdcl.variables[cdcl.learnt[1] >> 1].level) if now.learnt > 1 else 0
    if target < level - 1 and not _may_undo(cdcl, target, cdcl.levels[level - 1].trail):
        target = level - 1
        if now.learnt == 1:  # it needs a reason, which any false literal gives
            cdcl.learnt[1], now.learnt = cdcl.trail[0] ^ 1, 2
    backtrack(cdcl, target)
    if now.learnt == 1:
        assign(cdcl, cdcl.learnt[0], DECISION)
        return True
    if not make_room(cdcl, cdcl.learnt, now.learnt):
        return False
    assign(cdcl, cdcl.learnt[0], watch_first_two(cdcl, store(cdcl, now.learnt, glue)))
    return True
