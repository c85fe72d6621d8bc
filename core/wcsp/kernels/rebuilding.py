"""Rebuilding some variables of an assignment by limited discrepancy search, under a lower bound.

This is algorithm 2 of Loudni and Boizumault, with a stack in place of its recursion, so that it can
pause at any node. With no limit on the discrepancies it is depth-first branch and bound.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import INT64_MAX, Bytes, Integers, Record, Records, Rng, counters, records
from core.compiling.jit import inline, kernel, span, unsigned
from core.compiling.rng import below
from core.wcsp.kernels import bounds
from core.wcsp.kernels.bounds import PRUNED, Future, new_future
from core.wcsp.kernels.loads import has_knapsacks
from core.wcsp.kernels.margins import FREE, Margins, assign, retract
from core.wcsp.tables import Tables, domain
from core.work import CELLS_PER_NODE, CELLS_PER_ROW

PAUSED, LEAF, DONE = range(3)  # why `search` returned


class Tree(NamedTuple):
    future: Future
    freed: Integers  # the first `now.size` are; of those, the first `now.depth` have values again
    taken: Bytes  # scratch space, for choosing them
    frames: Records  # for each depth
    kept: Integers  # the best complete assignment of this search, whose cost is `now.cost`
    now: Record  # only what costs less than `limit` is looked for; `cut`: discrepancies ran out


def new_tree(tables: Tables, bound: int) -> Tree:
    size = len(tables.starts) - 1
    fields = ("past", "rest", "discrepancies", "rank", "last", "turn", "pruned")
    frames = records(size + 1, **dict.fromkeys(fields, np.int64))
    now = counters("size", "depth", "entering", "cost", "limit", "cut", "nodes", "open")
    taken, kept = np.zeros(size, np.uint8), np.zeros(size, np.int64)
    return Tree(new_future(tables, bound), np.arange(size), taken, frames, kept, now)


@kernel
def relax(tables: Tables, state: Margins, tree: Tree, discrepancies: int) -> None:
    """Free the first `now.size` variables of `freed`. The state must be that of `kept`."""
    now, freed = tree.now, tree.freed[: tree.now.size]
    for variable in freed:
        retract(tables, state, variable)
    bounds.begin(tables, state, tree.future, freed)
    tree.frames[0].past, tree.frames[0].discrepancies = state.now.cost, discrepancies
    now.depth, now.entering, now.cut, now.open = 0, True, False, True


@kernel
def search(tables: Tables, state: Margins, tree: Tree, rng: Rng, until: int) -> int:
    """Go on to the next leaf below the limit, to the end, or until the work reaches `until`."""
    now, future = tree.now, tree.future
    while now.depth >= 0:
        if state.now.work >= until:
            return PAUSED
        frame = tree.frames[unsigned(now.depth)]
        if now.entering:
            now.entering, frame.pruned = False, future.now.pruned
            if now.depth == now.size:
                now.depth -= 1
                if frame.past < now.limit:
                    now.limit = frame.past
                    return LEAF
            elif not enter(tables, state, tree, frame, rng):
                leave(tables, tree, frame)
            continue

        variable = tree.freed[unsigned(now.depth)]
        backtracks = state.values[unsigned(variable)] != FREE
        if not backtracks:
            frame.last = next_value(tables, tree, frame, variable)
            if frame.last == FREE:
                leave(tables, tree, frame)
                continue
            state.values[unsigned(variable)] = frame.last
        sign = -1 if backtracks else 1
        paid = bounds.propagate(tables, state, future, variable, sign)
        if has_knapsacks(tables):
            free = tree.freed[now.depth + 1 : now.size]
            bounds.propagate_loads(tables, state, future, variable, sign, free)
        if backtracks:
            state.values[unsigned(variable)] = FREE
        else:
            child = tree.frames[unsigned(now.depth + 1)]
            child.past = frame.past + paid
            child.discrepancies = frame.discrepancies - frame.rank
            frame.rank, now.depth, now.entering = frame.rank + 1, now.depth + 1, True
            now.nodes += 1
            state.now.work += CELLS_PER_NODE + 2 * domain(tables, variable)
    return DONE


@kernel
def keep(state: Margins, tree: Tree) -> None:
    """Make the leaf that `search` has just reached the best complete assignment."""
    for variable in tree.freed[: tree.now.size]:
        state.now.changes += tree.kept[variable] != state.values[variable]
        tree.kept[variable] = state.values[variable]
    tree.now.cost = tree.now.limit


@inline
def close(tables: Tables, state: Margins, tree: Tree) -> None:
    """Give the freed variables their values from `kept`, after a search that is DONE."""
    for variable in tree.freed[: tree.now.size]:
        assign(tables, state, variable, tree.kept[variable])
    tree.now.open = False


@inline
def enter(tables: Tables, state: Margins, tree: Tree, frame: Record, rng: Rng) -> bool:
    """Bound a node, and return False if that cuts it off. Otherwise choose its variable: the one of
    least domain size over future degree."""
    now, future = tree.now, tree.future
    free, room = tree.freed[now.depth : now.size], now.limit - frame.past
    bound = bounds.lower_bound(tables, state, future, free, room)
    if bound >= room:
        return False
    chosen, least_size, its_degree = 0, 1, 0
    for position in range(len(free)):
        own, size = future.variables[unsigned(free[position])], 0
        too_costly = min(own.lowest + room - bound, PRUNED)
        for cell in span(tables.starts, free[position]):
            size += future.scores[cell] < too_costly
        if size * its_degree < least_size * own.degree:
            chosen, least_size, its_degree = position, size, own.degree
        state.now.work += CELLS_PER_ROW + domain(tables, free[position]) // 2
    free[0], free[chosen] = free[chosen], free[0]
    frame.rest = frame.past + bound - future.variables[unsigned(free[0])].lowest
    frame.rank, frame.last, frame.turn = 0, FREE, below(rng, domain(tables, free[0]))
    return True


@inline
def leave(tables: Tables, tree: Tree, frame: Record) -> None:
    bounds.restore(tables, tree.future, frame.pruned)
    tree.now.depth -= 1


@inline
def next_value(tables: Tables, tree: Tree, frame: Record, variable: int) -> int:
    """The next value to try, by rising ic + dac, or FREE. Ties go round from `frame.turn`."""
    scores, first = tree.future.scores, tables.starts[unsigned(variable)]
    size, passed = domain(tables, variable), -1
    value = frame.turn if frame.last == FREE else frame.last
    if frame.last != FREE:
        passed = scores[unsigned(first + value)]
        value = _following(scores, first, size, value + 1, frame.turn, passed)
    if frame.last == FREE or value == FREE:
        least = INT64_MAX
        for cell in span(tables.starts, variable):
            least = min(least, scores[cell] if scores[cell] > passed else INT64_MAX)
        value = frame.turn
        if scores[unsigned(first + value)] != least:
            value = _following(scores, first, size, value + 1, frame.turn, least)
    if value == FREE or scores[unsigned(first + value)] >= min(tree.now.limit - frame.rest, PRUNED):
        return FREE
    tree.now.cut |= frame.rank > frame.discrepancies
    return FREE if frame.rank > frame.discrepancies else int(value)


@inline
def _following(scores: Integers, first: int, size: int, value: int, end: int, score: int) -> int:
    """The first value with this score, going round from `value` to before `end`, or FREE."""
    value *= value < size
    while value != end:
        if scores[unsigned(first + value)] == score:
            return value
        value = value + 1 if value + 1 < size else 0
    return FREE
