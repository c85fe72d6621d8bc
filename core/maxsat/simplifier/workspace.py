"""The clauses while they are being simplified, and the steps that add, delete and shorten them.

Each literal has a linked list of its places in `literals`. A deleted clause stays in the lists, and
a false literal stays in its clause. Readers skip both.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.arrays import Bytes, Indices, Record, Records, records
from core.compiling.jit import inline, kernel, signed, span, unsigned
from core.maxsat.clauses import Clauses
from core.problem import HARD

TRUE, FALSE = 1, -1  # a free literal has the value 0
END = 0  # of a linked list; no literal has this place
MOST_CLAUSES = 400  # of a variable that is eliminated

_LINK = records(0, clause=np.uint32, next=np.uint32).dtype
_CLAUSE = records(0, start=np.uint32, end=np.uint32, size=np.int64, weight=np.int64).dtype
_LIST = records(0, first=np.uint32, clauses=np.int32, soft=np.int32).dtype
_NOW = records(
    1,
    **dict.fromkeys(("places", "clauses", "units", "propagated", "stack", "work"), np.int64),
    **dict.fromkeys(("read", "queued", "tried", "refuted"), np.int64),
    paid=np.uint64,
)
_NOW["places"] = END + 1


class Workspace(NamedTuple):
    literals: Indices
    links: Records  # for each place in `literals`
    clauses: Records  # `size` counts the free literals, and is 0 once the clause is deleted
    lists: Records  # for each literal: its first place, its clauses, and how many of them are soft
    values: NDArray[np.int8]  # for each literal
    marks: Bytes  # for each literal
    units: Indices  # the true literals
    queue: Indices  # a ring of the variables whose clauses have changed
    waiting: Bytes  # whether a variable is in the queue
    pivots: Indices  # the clauses of the variable at hand
    stack: Indices  # the clauses of eliminated variables, each followed by its length
    now: Record


def new_workspace(formula: Clauses) -> Workspace:
    """There is room for resolvents. Pages that are never written cost no memory."""
    size, places = formula.size, min(4 * len(formula.literals) + 1000, 2**32 - 1)
    return Workspace(
        np.empty(places, np.uint32),
        np.empty(places, _LINK),
        np.empty(places, _CLAUSE),
        np.zeros(2 * size, _LIST),
        np.zeros(2 * size, np.int8),
        np.zeros(2 * size, np.uint8),
        np.empty(size, np.uint32),
        np.empty(size, np.uint32),
        np.zeros(size, np.uint8),
        np.empty(MOST_CLAUSES, np.uint32),
        np.empty(2 * places + 2 * size, np.uint32),
        _NOW.copy()[0],
    )


@kernel
def read(space: Workspace, formula: Clauses, heaviest: int, work: int) -> bool:
    """Take in clauses until `now.work` has reached `work`. Returns whether all are in.

    A soft clause that weighs more than `heaviest` becomes hard.
    """
    now = space.now
    while now.read < len(formula.weights):
        if now.work >= work:
            return False
        size, weight = 0, formula.weights[unsigned(now.read)]
        for position in span(formula.starts, now.read):
            space.literals[unsigned(now.places + size)] = formula.literals[position]
            size += 1
        add(space, size, HARD if weight > heaviest else weight)
        now.read += 1
    for variable in range(len(space.queue)):
        touch(space, variable)
    return True


@inline
def add(space: Workspace, size: int, weight: int) -> None:
    """Make a clause of the literals that stand after the last one. None may be propagated."""
    now = space.now
    if size == 0:
        _falsify(space, weight)
        return
    if size == 1 and weight == HARD:
        assign(space, space.literals[unsigned(now.places)])
        return
    clause = space.clauses[unsigned(now.clauses)]
    clause.start, clause.end, clause.size = now.places, now.places + size, size
    clause.weight = weight
    for place in range(clause.start, clause.end):
        occurs, link = space.lists[space.literals[place]], space.links[place]
        link.clause, link.next, occurs.first = now.clauses, occurs.first, place
        occurs.clauses += 1
        occurs.soft += weight != HARD
    now.places += size
    now.clauses += 1
    now.work += 1 + size


@inline
def delete(space: Workspace, index: int) -> None:
    clause = space.clauses[unsigned(index)]
    clause.size = 0
    for place in range(clause.start, clause.end):
        literal = space.literals[place]
        space.lists[literal].clauses -= 1
        space.lists[literal].soft -= clause.weight != HARD
        touch(space, signed(literal >> 1))
    space.now.work += 2 + signed(clause.end - clause.start)


@inline
def touch(space: Workspace, variable: int) -> None:
    if not space.waiting[unsigned(variable)]:
        space.waiting[unsigned(variable)] = True
        space.queue[unsigned(space.now.queued) % unsigned(len(space.queue))] = variable
        space.now.queued += 1


@inline
def assign(space: Workspace, literal: int) -> None:
    literal = signed(literal)
    space.now.refuted |= space.values[unsigned(literal)] == FALSE
    if space.values[unsigned(literal)] == 0:
        space.values[unsigned(literal)], space.values[unsigned(literal ^ 1)] = TRUE, FALSE
        space.units[unsigned(space.now.units)] = literal
        space.now.units += 1


@inline
def propagate(space: Workspace) -> None:
    """Delete the clauses that the units satisfy, and shorten those that they do not."""
    now = space.now
    while now.propagated < now.units:
        literal = signed(space.units[unsigned(now.propagated)])
        now.propagated += 1
        for side in range(2):
            place = space.lists[unsigned(literal ^ side)].first
            while place != END:
                index, place = signed(space.links[place].clause), space.links[place].next
                now.work += 2
                if space.clauses[unsigned(index)].size and (side == 0 or _shorten(space, index)):
                    delete(space, index)


@inline
def _shorten(space: Workspace, index: int) -> bool:
    """Count one more false literal. Returns whether the clause has nothing left to say."""
    clause = space.clauses[unsigned(index)]
    clause.size -= 1
    if clause.size == 0:
        _falsify(space, clause.weight)
    elif clause.size <= 2:
        for place in range(clause.start, clause.end):
            literal = signed(space.literals[place])
            if space.values[unsigned(literal)] == 0:
                touch(space, literal >> 1)
                if clause.size == 1 and clause.weight == HARD:
                    assign(space, literal)
    return bool(clause.size == 0)


@inline
def _falsify(space: Workspace, weight: int) -> None:
    space.now.refuted |= weight == HARD
    space.now.paid += unsigned(max(weight, 0))
