"""Lower bounds on the freed variables' cost (Loudni and Boizumault, section 4.3.2).

A free cell's *score* is its ic + dac. Each pair of free variables is directed to one of its ends,
and gives each value there the least that it must cost, whatever the other end takes: its *count*.
No function is counted twice, so the free variables' lowest scores add up to a lower bound.
"""

from typing import Literal, NamedTuple, get_args

import numpy as np

from core.arrays import INT64_MAX, Integers, Record, Records, counters, records
from core.compiling.jit import inline, signed, span, unsigned
from core.wcsp.function_list import starts_of
from core.wcsp.kernels import loads
from core.wcsp.kernels.loads import Watches, has_knapsacks, overflow
from core.wcsp.kernels.margins import FREE, Margins, add_row, add_wide_row
from core.wcsp.tables import NOWHERE, Tables, domain, row_of
from core.work import CELLS_PER_ITEM, CELLS_PER_ROW

Bound = Literal["dac", "rdac", "mrdac"]
BOUNDS = get_args(Bound)
DAC, RDAC, MRDAC = range(3)
PRUNED = 2**61  # added to the score of a value that has been pruned


class Future(NamedTuple):
    """The freed variables (the future ones of forward checking), with their scores and counts."""

    bound: int
    scores: Integers
    variables: Records  # `version` rises with each change of a variable's domain
    inner: Integers  # a variable's arcs to freed ones stand from its first arc's place to its `end`
    arcs: Records  # a `counted` arc is directed to its near end; `greatest` is of its counts
    counts: Integers
    pruned: Integers  # a stack of the pruned values, each as its variable and its cell
    watches: Watches
    now: Record


def new_future(tables: Tables, bound: int) -> Future:
    domains, arc_count = np.diff(tables.starts), len(tables.arcs.others)
    variables = records(len(domains), **dict.fromkeys(("lowest", "degree", "end", "version"), int))
    arcs = records(arc_count, **dict.fromkeys(("counts", "counted", "greatest", "version"), int))
    starts = starts_of(domains.repeat(np.diff(tables.arcs.starts)))
    arcs["counts"] = starts[:-1]
    sizes = (tables.starts[-1], arc_count, starts[-1], 2 * tables.starts[-1] * (bound == MRDAC))
    scores, inner, counts, pruned = (np.zeros(size, np.int64) for size in sizes)
    watches, now = loads.new_watches(tables.knapsacks), counters("pruned")
    return Future(bound, scores, variables, inner, arcs, counts, pruned, watches, now)


@inline
def inner_arcs(tables: Tables, future: Future, variable: int) -> range:
    at = unsigned(variable)
    return range(unsigned(tables.arcs.starts[at]), unsigned(future.variables[at].end))


@inline
def begin(tables: Tables, state: Margins, future: Future, freed: Integers) -> None:
    """Score the variables that have just been freed. A pair is directed to its greater counts."""
    future.now.pruned = 0
    for variable in freed:
        own = future.variables[variable]
        own.end, own.version = tables.arcs.starts[variable], own.version + 1
        for cell in span(tables.starts, variable):
            future.scores[cell] = state.margins[cell]
        for arc in span(tables.arcs.starts, variable):
            future.inner[own.end] = arc
            own.end += state.values[tables.arcs.others[arc]] == FREE
        own.degree = own.end - tables.arcs.starts[variable]
        for use in span(tables.wide.use_starts, variable):
            own.degree += state.free[tables.wide.uses[use]] > 1
    if has_knapsacks(tables):
        loads.watch(tables, future.watches, freed)
        for variable in freed:
            loads.add_charges(tables, state.rooms, state.now, variable, 1, future.scores)
            items, size = len(loads.items_of(tables, variable)), domain(tables, variable)
            future.variables[variable].degree += (items + size - 1) // size
    for variable in freed:
        for position in inner_arcs(tables, future, variable):
            arc = future.inner[position]
            future.arcs[arc].counted = False
            if future.bound == MRDAC or future.arcs[arc].version == 0:
                _recount(tables, state, future, variable, arc)
    for variable in freed:
        for position in inner_arcs(tables, future, variable):
            arc = future.inner[position]
            near, far = future.arcs[arc], future.arcs[tables.arcs.twins[arc]]
            near.counted = near.greatest + (variable < tables.arcs.others[arc]) > far.greatest
            _add_counts(tables, future, variable, arc, 1)
        _note_lowest(tables, future, variable)


@inline
def propagate(tables: Tables, state: Margins, future: Future, variable: int, sign: int) -> int:
    """Forward-check a variable's value, or with the sign -1 undo that. Returns the value's ic."""
    value = state.values[unsigned(variable)]
    paid: int = future.scores[unsigned(tables.starts[unsigned(variable)] + value)]
    for position in inner_arcs(tables, future, variable):
        arc = future.inner[position]
        other, near = tables.arcs.others[unsigned(arc)], future.arcs[unsigned(arc)]
        if state.values[unsigned(other)] == FREE:
            if near.counted and near.greatest:
                paid -= future.counts[near.counts + value]
            _add_counts(tables, future, other, tables.arcs.twins[unsigned(arc)], -sign)
            cells, size = unsigned(tables.starts[unsigned(other)]), domain(tables, other)
            row, lowest = unsigned(row_of(tables, arc, value)), INT64_MAX
            negated = -signed(sign < 0)  # all ones or none: (x ^ negated) - negated is sign * x
            for b in range(unsigned(size)):
                score = future.scores[cells + b] + ((tables.costs[row + b] ^ negated) - negated)
                future.scores[cells + b], lowest = score, min(lowest, score)
            future.variables[unsigned(other)].lowest = lowest
            future.variables[unsigned(other)].degree -= sign
            state.now.work += CELLS_PER_ROW + size

    wide = tables.wide
    for use in span(wide.use_starts, variable):
        function = wide.uses[use]
        others_free = state.free[unsigned(function)] - (sign > 0)
        state.free[unsigned(function)] -= sign
        if others_free == 1:
            for position in span(wide.scope_starts, function):
                other = wide.scopes[position]
                if state.values[unsigned(other)] == FREE:
                    add_wide_row(tables, state, function, other, sign, future.scores)
                    _note_lowest(tables, future, other)
                    future.variables[unsigned(other)].degree -= sign
    return paid


@inline
def propagate_loads(
    tables: Tables, state: Margins, future: Future, variable: int, sign: int, free: Integers
) -> None:
    """The same for the knapsacks: charge each value of the `free` variables that no longer fits."""
    knapsacks, watches = tables.knapsacks, future.watches
    for item in span(knapsacks.item_starts, tables.starts[variable] + state.values[variable]):
        holder = unsigned(knapsacks.holders[item])
        before = state.rooms[holder]
        after = state.rooms[holder] = before - sign * knapsacks.weights[item]
        other = watches.heads[holder]
        while other != NOWHERE:
            at = unsigned(other)
            more = overflow(after, knapsacks.weights[at]) - overflow(before, knapsacks.weights[at])
            if more and state.values[unsigned(knapsacks.variables[at])] == FREE:
                future.scores[unsigned(knapsacks.cells[at])] += knapsacks.rate * more
            other = watches.following[at]
            state.now.work += CELLS_PER_ITEM
    for each in free:
        _note_lowest(tables, future, each)
        state.now.work += CELLS_PER_ROW + domain(tables, each)


@inline
def lower_bound(tables: Tables, state: Margins, future: Future, free: Integers, room: int) -> int:
    """A lower bound on what the `free` variables cost. It is not raised once it reaches `room`."""
    while True:
        bound = 0
        if future.bound == MRDAC:
            _maintain(tables, state, future, free)
        for variable in free:
            bound += future.variables[unsigned(variable)].lowest
        if bound >= room or future.bound == DAC:
            return bound
        if _reverse(tables, state, future, free):
            continue
        if future.bound != MRDAC or not _prune(tables, state, future, free, room - bound):
            return bound


@inline
def restore(tables: Tables, future: Future, height: int) -> None:
    """Bring back the values that were pruned since the stack had this height."""
    while future.now.pruned > height:
        future.now.pruned -= 2
        variable, cell = future.pruned[future.now.pruned], future.pruned[future.now.pruned + 1]
        own = future.variables[variable]
        future.scores[cell] -= PRUNED
        own.lowest, own.version = min(own.lowest, future.scores[cell]), own.version + 1


@inline
def _reverse(tables: Tables, state: Margins, future: Future, free: Integers) -> bool:
    """Reverse the direction of each pair where that raises the bound. Returns whether any did."""
    raised = False
    for variable in free:
        for position in inner_arcs(tables, future, variable):
            arc = future.inner[position]
            other, twin = tables.arcs.others[arc], tables.arcs.twins[arc]
            near, far = future.arcs[arc], future.arcs[twin]
            if near.counted and far.greatest and state.values[other] == FREE:
                here = _lowest_with(tables, future, variable, arc, -1)
                there = _lowest_with(tables, future, other, twin, 1)
                before = future.variables[variable].lowest + future.variables[other].lowest
                if here + there > before:
                    _add_counts(tables, future, variable, arc, -1)
                    near.counted, far.counted, raised = False, True, True
                    _add_counts(tables, future, other, twin, 1)
                    future.variables[variable].lowest, future.variables[other].lowest = here, there
                state.now.work += 2 * (CELLS_PER_ROW + domain(tables, variable))
            state.now.work += 2
    return raised


@inline
def _prune(tables: Tables, state: Margins, future: Future, free: Integers, slack: int) -> bool:
    """Prune the values that would use up the slack. Returns whether there were any."""
    height = future.now.pruned
    for variable in free:
        own = future.variables[variable]
        for cell in span(tables.starts, variable):
            if own.lowest + slack <= future.scores[cell] < PRUNED:
                future.scores[cell] += PRUNED
                future.pruned[future.now.pruned] = variable
                future.pruned[future.now.pruned + 1] = cell
                future.now.pruned, own.version = future.now.pruned + 2, own.version + 1
        state.now.work += 2 * domain(tables, variable)
    return bool(future.now.pruned > height)


@inline
def _maintain(tables: Tables, state: Margins, future: Future, free: Integers) -> None:
    """Count again wherever a domain has changed, whether it shrank or came back."""
    for variable in free:
        for position in inner_arcs(tables, future, variable):
            arc = future.inner[position]
            other = tables.arcs.others[arc]
            version = future.variables[variable].version + future.variables[other].version
            if state.values[other] == FREE and future.arcs[arc].version != version:
                _add_counts(tables, future, variable, arc, -1)
                _recount(tables, state, future, variable, arc)
                _add_counts(tables, future, variable, arc, 1)
        _note_lowest(tables, future, variable)


@inline
def _recount(tables: Tables, state: Margins, future: Future, variable: int, arc: int) -> None:
    """Compute an arc's counts again, over the values that are left at both of its ends."""
    other, own = tables.arcs.others[arc], future.arcs[arc]
    own.version = future.variables[variable].version + future.variables[other].version
    own.greatest, cells, first = 0, tables.starts[other], 0
    while future.scores[cells + first] >= PRUNED:
        first += 1
    for value in range(domain(tables, variable)):
        row, b = row_of(tables, arc, value), first
        least = INT64_MAX if future.scores[tables.starts[variable] + value] < PRUNED else 0
        while least and b < domain(tables, other):
            if future.scores[unsigned(cells + b)] < PRUNED:
                least = min(least, tables.costs[unsigned(row + b)])
            b += 1
        future.counts[own.counts + value], own.greatest = least, max(own.greatest, least)
        state.now.work += 4 + 2 * (b - first)


@inline
def _add_counts(tables: Tables, future: Future, variable: int, arc: int, sign: int) -> None:
    own = future.arcs[unsigned(arc)]
    if own.greatest and own.counted:
        cells, size = tables.starts[variable], domain(tables, variable)
        add_row(future.scores, cells, future.counts, own.counts, size, sign)


@inline
def _lowest_with(tables: Tables, future: Future, variable: int, arc: int, sign: int) -> int:
    """A variable's lowest score, were an arc's counts added or taken away."""
    cells, counts = unsigned(tables.starts[variable]), unsigned(future.arcs[arc].counts)
    lowest = INT64_MAX
    for a in range(unsigned(domain(tables, variable))):
        lowest = min(lowest, future.scores[cells + a] + sign * future.counts[counts + a])
    return lowest


@inline
def _note_lowest(tables: Tables, future: Future, variable: int) -> None:
    lowest = INT64_MAX
    for cell in span(tables.starts, variable):
        lowest = min(lowest, future.scores[cell])
    future.variables[unsigned(variable)].lowest = lowest
