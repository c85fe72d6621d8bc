"""A weighted CSP as kernels see it, and the passes that bring it into that form.

A *cell* is a variable with one of its values. The functions on one variable are summed into a cost
for each cell, and those on two into one matrix for each pair. Wider ones stay as they were given.
"""

from typing import NamedTuple

from core.arrays import INT64_MAX, Integers, Records
from core.compiling.jit import inline, kernel, span, unsigned
from core.problem import HARD
from core.wcsp.knapsacks import Knapsacks

DENSE = -1  # in place of a count of tuples: the table has a cost for every one
NOWHERE = -1
Functions = tuple[Integers, int, Records, Integers]  # the first four fields of a `FunctionList`


class Arcs(NamedTuple):
    """Each pair of variables that has a matrix, from both ends, variable after variable."""

    starts: Integers
    others: Integers  # the variable at the far end
    matrices: Integers  # where the costs start: a row for each value of the near end
    twins: Integers  # the same pair, from the far end


class Wide(NamedTuple):
    """The functions on three variables or more."""

    scope_starts: Integers
    scopes: Integers
    tables: Integers  # where the costs start. Unless DENSE: the default, and then each tuple's
    counts: Integers  # of the listed tuples, or DENSE
    lists: Integers  # where they start in `tuples`
    tuples: Integers  # in rising order, each followed by a word that is not used here
    use_starts: Integers
    uses: Integers  # the functions of each variable, variable after variable


class Tables(NamedTuple):
    starts: Integers  # each variable's first cell
    costs: Integers  # of the cells, and then of the matrices and the wide functions
    arcs: Arcs
    wide: Wide
    knapsacks: Knapsacks
    floor: int  # what every assignment pays


@inline
def domain(tables: Tables, variable: int) -> int:
    size: int = tables.starts[unsigned(variable + 1)] - tables.starts[unsigned(variable)]
    return size


@inline
def row_of(tables: Tables, arc: int, value: int) -> int:
    """Where the costs of the far end's values start, when the near end has this one."""
    at = unsigned(arc)
    start: int = tables.arcs.matrices[at] + value * domain(tables, tables.arcs.others[at])
    return start


@inline
def pair_cost(tables: Tables, arc: int, near: int, far: int) -> int:
    cost: int = tables.costs[unsigned(row_of(tables, arc, near) + far)]
    return cost


@inline
def wide_cost(tables: Tables, function: int, values: Integers) -> int:
    """A wide function's cost under `values`: looked up if DENSE, or found by binary search."""
    wide, at, index = tables.wide, unsigned(function), 0
    first, last = wide.scope_starts[at], wide.scope_starts[unsigned(function + 1)]
    if wide.counts[at] == DENSE:
        for position in range(unsigned(first), unsigned(last)):
            variable = wide.scopes[position]
            index = index * domain(tables, variable) + values[unsigned(variable)]
    low, high = 0, wide.counts[at]
    while low < high:  # of equal tuples, it finds the last
        middle, order = (low + high) >> 1, 0
        shift = wide.lists[at] + middle * (last - first + 1) - first
        for position in range(first, last):
            order = wide.tuples[shift + position] - values[wide.scopes[position]]
            if order:
                break
        index = middle + 1 if order == 0 else index
        low, high = (middle + 1, high) if order <= 0 else (low, middle)
    cost: int = tables.costs[unsigned(wide.tables[at] + index)]
    return cost


@inline
def total(one: int, other: int, max_cost: int) -> int:
    """The sum of two costs, or HARD if either is HARD or the sum is above `max_cost`."""
    return HARD if one == HARD or other == HARD or one > max_cost - other else one + other


@kernel
def tabulate(given: Functions, targets: Integers, scratch: Integers, costs: Integers) -> None:
    """Add each function to the full table at its target, in which the last variable runs fastest.

    That of a pair starts from the lower variable, and is followed by its transpose.
    """
    domains, max_cost, functions, words = given
    for number in range(len(functions)):
        function, target = functions[number], targets[number]
        if target == NOWHERE:
            continue
        arity, cells = function.arity, 1
        for position in range(arity):
            cells *= domains[words[function.scope + position]]
        for cell in range(cells):
            scratch[cell] = function.default
        end = function.tuples + function.count * (arity + 1)
        for start in range(function.tuples, end, arity + 1):
            cell = 0
            for position in range(arity):
                cell = cell * domains[words[function.scope + position]] + words[start + position]
            scratch[cell] = words[start + arity]

        turned = arity == 2 and words[function.scope] > words[function.scope + 1]
        straight, transposed = target + cells * turned, target + cells * (not turned)
        for cell in range(cells):
            costs[straight + cell] = total(costs[straight + cell], scratch[cell], max_cost)
        if arity == 2:
            rows, columns = domains[words[function.scope]], domains[words[function.scope + 1]]
            for row in range(rows):
                for column in range(columns):
                    cost = costs[straight + row * columns + column]
                    costs[transposed + column * rows + row] = cost


@kernel
def evaluate(tables: Tables, values: Integers, charges: Integers) -> tuple[int, int]:
    """Count the forbidden tuples and the cost from scratch. A cost past 64 bits reads INT64_MAX.

    `charges` receives the cost of each variable, then of each pair, wide function and knapsack.
    """
    count = len(values)
    for variable in range(len(values)):
        charges[variable] = tables.costs[tables.starts[variable] + values[variable]]
        for arc in span(tables.arcs.starts, variable):
            other = tables.arcs.others[arc]
            if variable < other:
                charges[count] = pair_cost(tables, arc, values[variable], values[other])
                count += 1
    for function in range(len(tables.wide.tables)):
        charges[count + function] = wide_cost(tables, function, values)
    _charge_knapsacks(tables, values, charges[count + len(tables.wide.tables) :])
    broken, cost = 0, tables.floor
    for charge in charges:
        broken += charge == HARD
        cost += min(max(charge, 0), INT64_MAX - cost)
    return broken, cost


@inline
def _charge_knapsacks(tables: Tables, values: Integers, charges: Integers) -> None:
    knapsacks = tables.knapsacks
    for holder in range(len(charges)):
        charges[holder] = 0
    for variable in range(len(values) if len(charges) else 0):
        for item in span(knapsacks.item_starts, tables.starts[variable] + values[variable]):
            charges[knapsacks.holders[item]] += knapsacks.weights[item]
    for holder in range(len(charges)):
        charges[holder] = HARD if charges[holder] > knapsacks.capacities[holder] else 0
