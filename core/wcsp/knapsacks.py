"""Capacity constraints, which toulbar2 calls knapsacks: linear, hard, and held without a table.

Some cells have a *weight* in a knapsack. Its *load* is the sum of the weights of the assignment's
cells, and must not be above its capacity.
"""

from typing import NamedTuple

import numpy as np

from core import limits
from core.arrays import Integers
from core.wcsp.function_list import KnapsackList, spans, starts_of


class Knapsacks(NamedTuple):
    """An *item* is a cell with a weight in a knapsack. Items are numbered cell after cell.

    Every weight is above 0, and each variable has a value that is no item of a given knapsack. So a
    load only grows as variables get values, and a capacity below 0 can never be met.
    """

    capacities: Integers
    item_starts: Integers  # each cell's first item
    holders: Integers  # the knapsack of each item
    weights: Integers
    cells: Integers
    variables: Integers
    member_starts: Integers
    members: Integers  # the items, knapsack after knapsack
    rate: int = 0  # a search's penalty for each unit of load above a capacity


def knapsacks_of(given: KnapsackList | None, domains: Integers, what: str) -> Knapsacks:
    """Bring knapsacks with any weights into that form."""
    capacities, items = given or (np.zeros(0, np.int64), np.zeros((0, 4), np.int64))
    holders, variables, values, weights = items.T
    size, starts = max(len(domains), 1), starts_of(domains)

    # A row has the weights of all values of one variable in one knapsack.
    pairs, row = np.unique(holders * size + variables, return_inverse=True)
    row_holders, row_variables = np.divmod(pairs, size)
    lengths = domains[row_variables]
    limits.require_memory(limits.BYTES_PER_COST * int(lengths.sum()), what)
    firsts = starts_of(lengths)
    rows = np.zeros(firsts[-1], np.int64)
    np.add.at(rows, firsts[row] + values, weights)

    least = np.minimum.reduceat(rows, firsts[:-1]) if len(pairs) else pairs
    rows -= least.repeat(lengths)
    capacities = capacities.copy()
    np.subtract.at(capacities, row_holders, least)

    cells, kept = spans(starts[row_variables], lengths), np.flatnonzero(rows)
    kept = kept[np.argsort(cells[kept], kind="stable")]
    holders, variables = row_holders.repeat(lengths)[kept], row_variables.repeat(lengths)[kept]
    item_starts = starts_of(np.bincount(cells[kept], minlength=starts[-1] * bool(len(capacities))))
    member_starts = starts_of(np.bincount(holders, minlength=len(capacities)))
    members = np.argsort(holders, kind="stable")
    about_items = holders, rows[kept], cells[kept], variables
    return Knapsacks(np.maximum(capacities, -1), item_starts, *about_items, member_starts, members)


def greatest_loads(knapsacks: Knapsacks) -> float:
    """The sum, over the knapsacks, of the greatest load that each can have."""
    items = knapsacks.members  # in each knapsack, those of a variable stand together
    keys = np.column_stack([knapsacks.holders[items], knapsacks.variables[items]])
    firsts = np.flatnonzero(np.diff(keys, axis=0, prepend=-1).any(axis=1))
    if not len(firsts):
        return 0.0
    return float(np.maximum.reduceat(knapsacks.weights[items], firsts).sum(dtype=float))
