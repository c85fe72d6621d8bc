"""Partition crossover on a weighted CSP: the best of two assignments, part by part.

Two variables on which the assignments differ belong to one part if what one gains by changing
depends on whether the other does. So each part can be taken from either assignment on its own.
"""

from core.arrays import Bytes, Integers
from core.compiling.jit import inline, kernel, span
from core.wcsp.kernels.margins import Margins, change
from core.wcsp.tables import Tables, pair_cost
from core.work import CELLS_PER_ROW


@kernel
def cross(tables: Tables, state: Margins, part: Integers, left: Bytes, other: Integers) -> None:
    """Give the state each part that is no worse in `other`, which gets the values given up."""
    for variable in range(len(other)):
        left[variable] = other[variable] != state.values[variable]
    for first in range(len(other)):
        if left[first]:
            size, before = gather(tables, state, other, part, left, first), state.now.cost
            for _ in range(2):  # the second time undoes the first
                for variable in part[:size]:
                    value, other[variable] = other[variable], state.values[variable]
                    change(tables, state, variable, value)
                if state.now.cost <= before:
                    break


@inline
def gather(
    tables: Tables, state: Margins, other: Integers, part: Integers, left: Bytes, first: int
) -> int:
    """Collect the part of the variable `first` in `part`, and return its size."""
    part[0], left[first], size, done = first, False, 1, 0
    while done < size:
        variable, done = part[done], done + 1
        ours, theirs = state.values[variable], other[variable]
        for arc in span(tables.arcs.starts, variable):
            far = tables.arcs.others[arc]
            if left[far]:
                now, then = state.values[far], other[far]
                alone = pair_cost(tables, arc, theirs, now) - pair_cost(tables, arc, ours, now)
                both = pair_cost(tables, arc, theirs, then) - pair_cost(tables, arc, ours, then)
                if alone != both:
                    part[size], left[far], size = far, False, size + 1
            state.now.work += CELLS_PER_ROW
        for use in span(tables.wide.use_starts, variable):
            for position in span(tables.wide.scope_starts, tables.wide.uses[use]):
                far = tables.wide.scopes[position]
                if left[far]:
                    part[size], left[far], size = far, False, size + 1
    return size
