"""The knapsacks' loads under a partial assignment, and what they charge.

A knapsack charges `rate` for each unit of load above its capacity, so a search can tell how near it
is to fitting. That charge is convex. So what the free variables would each add alone sums to no
more than they will add together, and may stand in their scores without spoiling the lower bound.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Integers, Record
from core.compiling.jit import inline, span, unsigned
from core.wcsp.knapsacks import Knapsacks
from core.wcsp.tables import NOWHERE, Tables
from core.work import CELLS_PER_ITEM


class Watches(NamedTuple):
    """For each knapsack, a linked list of the freed variables' items."""

    heads: Integers
    following: Integers


def new_watches(knapsacks: Knapsacks) -> Watches:
    heads = np.full(len(knapsacks.capacities), NOWHERE)
    return Watches(heads, np.zeros(len(knapsacks.weights), np.int64))


@inline
def has_knapsacks(tables: Tables) -> bool:
    return len(tables.knapsacks.capacities) > 0


@inline
def overflow(room: int, weight: int) -> int:
    """How much a weight adds to the load above a capacity. `room` is the capacity less the load."""
    return max(weight - max(room, 0), 0)


@inline
def load(knapsacks: Knapsacks, rooms: Integers, now: Record, cell: int, sign: int) -> None:
    """Put a cell's weights into their knapsacks or, with the sign -1, take them out."""
    for item in span(knapsacks.item_starts, cell):
        holder = unsigned(knapsacks.holders[item])
        before = rooms[holder]
        rooms[holder] -= sign * knapsacks.weights[item]
        excess = min(before, 0) - min(rooms[holder], 0)
        now.excess, now.cost = now.excess + excess, now.cost + knapsacks.rate * excess
        now.work += CELLS_PER_ITEM


@inline
def add_charges(
    tables: Tables, rooms: Integers, now: Record, variable: int, sign: int, target: Integers
) -> None:
    """Add what the knapsacks would charge for each value of a free variable."""
    knapsacks = tables.knapsacks
    for cell in span(tables.starts, variable):
        for item in span(knapsacks.item_starts, cell):
            excess = overflow(rooms[unsigned(knapsacks.holders[item])], knapsacks.weights[item])
            target[cell] += sign * knapsacks.rate * excess
            now.work += CELLS_PER_ITEM


@inline
def is_overloading(knapsacks: Knapsacks, rooms: Integers, cell: int) -> bool:
    """Whether a cell of the assignment is an item of a knapsack that is above its capacity."""
    least = 0
    for item in span(knapsacks.item_starts, cell):
        least = min(least, rooms[unsigned(knapsacks.holders[item])])
    return least < 0


@inline
def watch(tables: Tables, watches: Watches, freed: Integers) -> None:
    """List the items of these variables. The lists of knapsacks that have none are never read."""
    for variable in freed:
        for item in items_of(tables, variable):
            watches.heads[unsigned(tables.knapsacks.holders[item])] = NOWHERE
    for variable in freed:
        for item in items_of(tables, variable):
            holder = unsigned(tables.knapsacks.holders[item])
            watches.following[item], watches.heads[holder] = watches.heads[holder], item


@inline
def items_of(tables: Tables, variable: int) -> range:
    firsts, at = tables.knapsacks.item_starts, unsigned(variable)
    first, last = tables.starts[at], tables.starts[at + unsigned(1)]
    return range(unsigned(firsts[first]), unsigned(firsts[last]))
