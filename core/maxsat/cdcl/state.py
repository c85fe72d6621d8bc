"""The solver's arrays, and the steps that assign and unassign variables.

Literals are numbered as in `Clauses`. A literal may have a cost, which is paid while it is true,
and the solver accepts only assignments that pay at most `now.limit`.

Variables wait for a decision in a queue, and those of a conflict move to its front (VMTF; Biere and
Fröhlich 2015). Unlike a heap, the queue costs nothing for a variable that is merely assigned.

After a conflict, the way from the front to the next free variable may lead past nearly all others.
So the solver remembers one *stretch* of the queue in which none is free, and skips it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.arrays import Bytes, Indices, Literals, Record, Records, records
from core.compiling.jit import inline, kernel, signed, unsigned

TRUE, FALSE = 1, -1  # a free literal has the value 0
NONE = -1  # no variable, or no conflict

# Why a literal is true: a clause's place in the arena, one of these two, or `binary(other)`.
DECISION, LIMIT = -1, -2


class Cdcl(NamedTuple):
    values: NDArray[np.int8]  # for each literal
    costs: NDArray[np.uint64]  # for each literal
    lists: Records  # for each literal, where its watches are
    variables: Records
    queue: Records  # for each variable, its neighbours in the queue and when it entered
    phases: Bytes  # the value that a decision gives each variable
    marks: Bytes  # for each variable, during the analysis of a conflict
    trail: Indices
    levels: Records  # what stood when each decision was made
    priced: Indices  # the literals that have a cost, the dearest first
    paid: Indices  # those that are true, in the order of the trail
    assumptions: Indices
    learnt: Indices  # the clause being learnt, or a core
    causes: Indices  # the false literals of a reason or a conflict
    marked: Indices
    arena: Literals  # clause after clause, each with a header
    watches: Records
    now: Record


_COUNTS = (
    # How much of the array of the same name is in use.
    *("variables", "trail", "priced", "paid", "assumptions", "learnt", "marked", "arena"),
    "watches",
    "propagated",  # the literals of the trail whose watches have been visited
    "checked",  # the priced literals that the limit has ruled out, unless they were assigned
    "level",  # the decisions on the trail
    *("front", "next"),  # the queue's first variable, and the first that may be free
    "stamp",  # when the last variable entered the queue
    *("stretch_top", "stretch_bottom"),  # it holds the stamps up to the first, and above the second
    "after_stretch",  # the variable that follows it
    "refuted",  # whether the clauses have no model within the limit
    "holds_phases",  # whether backtracking leaves the phases as they are
    *("work", "conflicts"),
    "undone",  # the assignments that jumps and restarts have undone
    *("next_restart", "next_reduction"),  # the conflicts after which each is due
)
_COSTS = ("floor", "cost", "limit")  # what every assignment pays, the trail pays, and may be paid
_GLUES = ("fast_glue", "slow_glue")  # the mean glue of the latest learnt clauses, and of many
_NOW = records(
    1,
    **dict.fromkeys(_COUNTS, np.int64),
    **dict.fromkeys(_COSTS, np.uint64),
    **dict.fromkeys(_GLUES, np.float64),
)
_LIST = records(0, start=np.uint32, size=np.uint32, room=np.uint32, clauses=np.uint32).dtype
_VARIABLE = records(0, level=np.int32, reason=np.int32).dtype
_LINK = records(0, ahead=np.int32, behind=np.int32, stamp=np.int64).dtype
_LEVEL = records(0, trail=np.uint32, checked=np.uint32, stamp=np.int64).dtype
WATCH = records(0, blocker=np.uint32, clause=np.int32).dtype


def new_cdcl(variables: int, arena: int, watches: int) -> Cdcl:
    """An empty solver with room for so many variables, words of clauses, and watches."""
    now = _NOW.copy()[0]
    now["front"], now["next"], now["limit"] = NONE, NONE, 2**64 - 1
    priced, paid, assumptions, learnt, causes, marked = np.empty((6, variables + 1), np.uint32)
    return Cdcl(
        np.zeros(2 * variables, np.int8),
        np.zeros(2 * variables, np.uint64),
        np.zeros(2 * variables, _LIST),
        np.zeros(variables, _VARIABLE),
        np.zeros(variables, _LINK),
        np.zeros(variables, np.uint8),
        np.zeros(variables, np.uint8),
        np.empty(variables, np.uint32),
        np.zeros(2 * variables + 2, _LEVEL),  # an assumption that already holds has a level too
        *(priced, paid, assumptions, learnt, causes, marked),
        np.empty(arena, np.int32),
        np.empty(watches, WATCH),
        now,
    )


@inline
def binary(other: int) -> int:
    """The reason that is a clause of two literals, from its false one; and also the inverse."""
    return -3 - signed(other)


@inline
def assign(cdcl: Cdcl, literal: int, reason: int) -> None:
    now, literal = cdcl.now, unsigned(literal)
    cdcl.values[literal], cdcl.values[literal ^ unsigned(1)] = TRUE, FALSE
    variable = cdcl.variables[literal >> unsigned(1)]
    variable.level, variable.reason = now.level, reason
    cdcl.trail[unsigned(now.trail)] = literal
    now.trail += 1


@inline
def open_level(cdcl: Cdcl) -> None:
    level = cdcl.levels[unsigned(cdcl.now.level)]
    level.trail, level.checked = cdcl.now.trail, cdcl.now.checked
    cdcl.now.level += 1


@kernel
def backtrack(cdcl: Cdcl, level: int) -> None:
    """Unassign all above a level. Unless phases are held, each variable keeps its value as one."""
    now = cdcl.now
    if level >= now.level:
        return
    kept, saves = signed(cdcl.levels[level].trail), not now.holds_phases
    first, stamp = now.next, cdcl.queue[now.next].stamp if now.next != NONE else -1
    for place in range(unsigned(kept), unsigned(now.trail)):
        literal = cdcl.trail[place]
        variable = unsigned(literal >> 1)
        cdcl.values[literal], cdcl.values[unsigned(literal ^ 1)] = 0, 0
        if saves:
            cdcl.phases[variable] = literal & 1
        own = cdcl.queue[variable].stamp
        if own > stamp:
            first, stamp = signed(variable), own
        if now.stretch_bottom < own <= now.stretch_top:
            _cut_stretch(cdcl, signed(variable), own)
    while now.paid and not cdcl.values[cdcl.paid[now.paid - 1]]:
        now.paid -= 1
        now.cost -= cdcl.costs[cdcl.paid[now.paid]]
    now.work += (now.trail - kept) // 2
    now.trail, now.propagated, now.level = kept, kept, level
    now.next, now.checked = first, cdcl.levels[level].checked


@inline
def _cut_stretch(cdcl: Cdcl, variable: int, stamp: int) -> None:
    """A variable of the stretch has become free. Keep the longer side."""
    now = cdcl.now
    if now.stretch_top - stamp > stamp - now.stretch_bottom:
        now.stretch_bottom, now.after_stretch = stamp, variable
    else:
        now.stretch_top = stamp - 1


@inline
def enqueue(cdcl: Cdcl, variable: int) -> None:
    """Put a variable that is not in the queue at its front."""
    now, link = cdcl.now, cdcl.queue[unsigned(variable)]
    now.stamp += 1
    link.ahead, link.behind, link.stamp = NONE, now.front, now.stamp
    if now.front != NONE:
        cdcl.queue[unsigned(now.front)].ahead = variable
    now.front = variable
    if cdcl.values[unsigned(2 * variable)] == 0:
        now.next = variable


@inline
def bump(cdcl: Cdcl, variable: int) -> None:
    """Move a variable to the front. No free variable is ever ahead of `now.next`."""
    link = cdcl.queue[unsigned(variable)]
    if link.ahead != NONE:
        if variable == cdcl.now.after_stretch:
            cdcl.now.after_stretch = link.behind
        cdcl.queue[unsigned(link.ahead)].behind = link.behind
        if link.behind != NONE:
            cdcl.queue[unsigned(link.behind)].ahead = link.ahead
        enqueue(cdcl, variable)


@kernel
def bump_all(cdcl: Cdcl, variables: Indices) -> None:
    """Make these variables the next to be decided, in this order."""
    for place in range(len(variables) - 1, -1, -1):
        bump(cdcl, signed(variables[place]))
    cdcl.now.work += len(variables)


@kernel
def set_phases(cdcl: Cdcl, values: Bytes, held: bool, cheap: bool) -> None:
    """Try these values first: always if they are `held`, and else until others are forced.

    If `cheap`, the variables that have a cost get the value that has none instead.
    """
    cdcl.now.holds_phases = True
    backtrack(cdcl, signed(0))
    for variable in range(len(values)):
        cdcl.phases[variable] = values[variable]
    for place in range(cdcl.now.priced if cheap else 0):
        cdcl.phases[cdcl.priced[place] >> 1] = ~cdcl.priced[place] & 1
    cdcl.now.holds_phases = held
    cdcl.now.work += len(values) // 16 + cdcl.now.priced // 2


@inline
def next_free(cdcl: Cdcl) -> int:
    now = cdcl.now
    variable, skipped = now.next, 0
    while variable != NONE and cdcl.values[unsigned(2 * variable)]:
        link = cdcl.queue[unsigned(variable)]
        is_inside = now.stretch_bottom < link.stamp <= now.stretch_top
        variable, skipped = now.after_stretch if is_inside else signed(link.behind), skipped + 1
    if skipped and variable != NONE:
        top, bottom = cdcl.queue[unsigned(now.next)].stamp, cdcl.queue[unsigned(variable)].stamp
        if top - bottom > now.stretch_top - now.stretch_bottom:
            now.stretch_top, now.stretch_bottom, now.after_stretch = top, bottom, variable
    now.next = variable
    now.work += 2 + skipped // 2
    return signed(variable)
