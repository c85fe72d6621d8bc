"""A partial assignment of a weighted CSP, on which every search of one runs.

After `clear`, and after each `assign`, `retract` and `change`:

- a cell's margin is what its variable would pay with that value, in the functions whose other
  variables all have values. For a free variable, that is the count *ic* of forward checking;
- `now.cost` is what the functions pay whose variables all have values;
- `free` counts each wide function's free variables;
- `rooms` holds each knapsack's capacity less its load, and `now.excess` the sum of all overloads.
  `now.cost` includes their charge, but the margins do not: see `loads`. `change` ignores them.

Costs here are penalties: none is HARD, and no sum of them overflows.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import INT64_MAX, Integers, Record, Rng, counters
from core.compiling.jit import inline, kernel, span, unsigned
from core.compiling.rng import below
from core.wcsp.kernels.loads import has_knapsacks, is_overloading, load
from core.wcsp.tables import Tables, domain, row_of, wide_cost
from core.work import CELLS_PER_ROW

FREE = -1  # the value of a variable that has none


class Margins(NamedTuple):
    values: Integers
    margins: Integers
    free: Integers
    rooms: Integers
    order: Integers  # the variables, as they were last shuffled
    now: Record


def new_margins(tables: Tables) -> Margins:
    size, cells, wide = len(tables.starts) - 1, tables.starts[-1], len(tables.wide.tables)
    values, margins, free = (np.zeros(count, np.int64) for count in (size, cells, wide))
    now = counters("cost", "excess", "changes", "work")
    return Margins(values, margins, free, tables.knapsacks.capacities.copy(), np.arange(size), now)


@inline
def clear(tables: Tables, state: Margins) -> None:
    for variable in range(len(state.values)):
        state.values[variable] = FREE
    for cell in range(len(state.margins)):
        state.margins[cell] = tables.costs[cell]
    for function in range(len(state.free)):
        state.free[function] = len(span(tables.wide.scope_starts, function))
    for holder in range(len(state.rooms)):
        state.rooms[holder] = tables.knapsacks.capacities[holder]
    state.now.cost, state.now.excess = tables.floor, 0


@kernel
def place(tables: Tables, state: Margins, values: Integers) -> None:
    """Make the state that of a complete assignment."""
    clear(tables, state)
    for variable in range(len(values)):
        assign(tables, state, variable, values[variable])


@inline
def assign(tables: Tables, state: Margins, variable: int, value: int) -> None:
    state.values[unsigned(variable)] = value
    _update_margins(tables, state, variable, 1)


@inline
def retract(tables: Tables, state: Margins, variable: int) -> None:
    _update_margins(tables, state, variable, -1)
    state.values[unsigned(variable)] = FREE


@inline
def change(tables: Tables, state: Margins, variable: int, value: int) -> None:
    """`retract` and `assign`, in one pass over the neighbours."""
    old, first = state.values[unsigned(variable)], tables.starts[unsigned(variable)]
    state.now.cost += state.margins[unsigned(first + value)] - state.margins[unsigned(first + old)]
    state.now.changes += 1
    for arc in span(tables.arcs.starts, variable):
        other = tables.arcs.others[arc]
        cells, size = unsigned(tables.starts[unsigned(other)]), domain(tables, other)
        old_row = unsigned(row_of(tables, arc, old))
        new_row = unsigned(row_of(tables, arc, value))
        for b in range(unsigned(size)):
            state.margins[cells + b] += tables.costs[new_row + b] - tables.costs[old_row + b]
        state.now.work += CELLS_PER_ROW + size
    for sign in range(-1, 2, 2):
        state.values[unsigned(variable)] = old if sign < 0 else value
        _update_wide(tables, state, variable, sign)


@inline
def own_margin(tables: Tables, state: Margins, variable: int) -> int:
    """What a variable pays with its present value."""
    at = unsigned(variable)
    margin: int = state.margins[unsigned(tables.starts[at] + state.values[at])]
    return margin


@inline
def is_in_conflict(tables: Tables, state: Margins, variable: int) -> bool:
    """Whether a variable pays anything. While a knapsack is overloaded, soft costs do not count."""
    if not state.now.excess:
        return own_margin(tables, state, variable) > 0
    cell, knapsacks = tables.starts[variable] + state.values[variable], tables.knapsacks
    state.now.work += 2 * len(span(knapsacks.item_starts, cell))
    return state.margins[cell] >= knapsacks.rate or is_overloading(knapsacks, state.rooms, cell)


@inline
def cheapest(tables: Tables, state: Margins, variable: int, barred: int, rng: Rng) -> int:
    """The value of least margin other than `barred`, or FREE if none. Ties are broken at random."""
    first, chosen, least, ties = tables.starts[unsigned(variable)], FREE, INT64_MAX, 0
    for value in range(domain(tables, variable)):
        margin = state.margins[unsigned(first + value)]
        if margin <= least and value != barred:
            ties, least = ties + 1 if margin == least else 1, margin
            chosen = value if ties == 1 or below(rng, ties) == 0 else chosen
    state.now.work += CELLS_PER_ROW + 2 * domain(tables, variable)
    return chosen


@inline
def draw(state: Margins, taken: int, rng: Rng) -> int:
    """A random variable that is not among the first `taken` of `order`. It is put after them."""
    order, other = state.order, unsigned(taken + below(rng, len(state.order) - taken))
    order[unsigned(taken)], order[other] = order[other], order[unsigned(taken)]
    state.now.work += CELLS_PER_ROW
    variable: int = order[unsigned(taken)]
    return variable


@inline
def draw_in_conflict(tables: Tables, state: Margins, taken: int, rng: Rng) -> int:
    """`draw` until a variable is in conflict. Returns its place in `order`, or `len(order)`."""
    while taken < len(state.order) and not is_in_conflict(tables, state, draw(state, taken, rng)):
        taken += 1
    return taken


@inline
def add_row(target: Integers, at: int, source: Integers, start: int, size: int, sign: int) -> None:
    cells, row = unsigned(at), unsigned(start)
    if sign > 0:
        for b in range(unsigned(size)):
            target[cells + b] += source[row + b]
    else:
        for b in range(unsigned(size)):
            target[cells + b] -= source[row + b]


@inline
def add_wide_row(
    tables: Tables, state: Margins, function: int, variable: int, sign: int, target: Integers
) -> None:
    """Add a wide function's cost for each value of one variable, the others' being as they are."""
    at = unsigned(variable)
    kept, first = state.values[at], tables.starts[at]
    for value in range(domain(tables, variable)):
        state.values[at] = value
        target[unsigned(first + value)] += sign * wide_cost(tables, function, state.values)
    state.values[at] = kept
    arity = tables.wide.scope_starts[function + 1] - tables.wide.scope_starts[function]
    state.now.work += (2 * CELLS_PER_ROW + arity) * domain(tables, variable)


@inline
def _update_margins(tables: Tables, state: Margins, variable: int, sign: int) -> None:
    """Add a variable's costs to its neighbours' margins or, with the sign -1, take them away."""
    state.now.cost += sign * own_margin(tables, state, variable)
    for arc in span(tables.arcs.starts, variable):
        other, row = tables.arcs.others[arc], row_of(tables, arc, state.values[unsigned(variable)])
        size = domain(tables, other)
        add_row(state.margins, tables.starts[unsigned(other)], tables.costs, row, size, sign)
        state.now.work += CELLS_PER_ROW + size
    _update_wide(tables, state, variable, sign)
    if has_knapsacks(tables):
        cell = tables.starts[variable] + state.values[variable]
        load(tables.knapsacks, state.rooms, state.now, cell, sign)


@inline
def _update_wide(tables: Tables, state: Margins, variable: int, sign: int) -> None:
    wide = tables.wide
    for use in span(wide.use_starts, variable):
        function = wide.uses[use]
        others_free = state.free[unsigned(function)] - (sign > 0)
        state.free[unsigned(function)] -= sign
        if others_free > 1:
            continue
        if 0 <= wide.counts[unsigned(function)] <= len(span(wide.scope_starts, function)):
            _update_listed(tables, state, function, variable, sign, others_free)
            continue
        for position in span(wide.scope_starts, function):
            other = wide.scopes[position]
            if other != variable and (others_free == 0 or state.values[unsigned(other)] == FREE):
                add_wide_row(tables, state, function, other, sign, state.margins)


@inline
def _update_listed(
    tables: Tables, state: Margins, function: int, variable: int, sign: int, others_free: int
) -> None:
    """Update the margins under a function of few tuples, such as a long clause, tuple by tuple.

    Only a tuple that differs from the assignment in at most one place affects any margin.
    """
    wide, count = tables.wide, tables.wide.counts[function]
    scope = wide.scopes[wide.scope_starts[function] : wide.scope_starts[function + 1]]
    default = tables.costs[wide.tables[function]]
    for other in scope[: len(scope) if default else 0]:
        if other != variable and (others_free == 0 or state.values[other] == FREE):
            for cell in span(tables.starts, other):
                state.margins[cell] += sign * default
    for number in range(count):
        values = wide.tuples[wide.lists[function] + number * (len(scope) + 1) :]
        differing, place, repeated = 0, 0, number + 1 < count
        for position in range(len(scope)):
            if values[position] != state.values[scope[position]]:
                differing, place = differing + 1, position
            repeated = repeated and values[position] == values[position + len(scope) + 1]
        if differing <= 1 and not repeated:  # of equal tuples, the last counts
            excess = tables.costs[wide.tables[function] + 1 + number] - default
            for position in range(place, place + 1 if differing else len(scope)):
                if scope[position] != variable:
                    at = tables.starts[scope[position]] + values[position]
                    state.margins[at] += sign * excess
    state.now.work += CELLS_PER_ROW + 2 * len(scope) * (count + 1)
