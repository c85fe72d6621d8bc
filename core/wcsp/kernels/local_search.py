"""The local searches on a weighted CSP. A step changes the value of one variable, or of none."""

from math import exp
from typing import Any, NamedTuple

import numpy as np

from core.arrays import INT64_MAX, Bytes, Floats, Integers, Record, Rng, counters
from core.compiling.jit import implements, inline, interface, kernel, span, unsigned
from core.compiling.rng import below, uniform
from core.wcsp.kernels import margins
from core.wcsp.kernels.margins import FREE, Margins, change, cheapest
from core.wcsp.tables import Tables, domain
from core.work import CELLS_PER_ROW

CUTOFF = 12.0  # a value that costs this many temperatures more than the best is never drawn

Search = Any  # a named tuple with `steps`, for which `step` exists


class Incumbent(NamedTuple):
    """The best assignment of a local search, which is saved lazily, and the search's counters."""

    best: Integers
    changed: Integers  # a stack of the variables that may differ from `best`
    listed: Bytes
    now: Record


def new_incumbent(size: int) -> Incumbent:
    best, changed = np.zeros(size, np.int64), np.zeros(size, np.int64)
    now = counters("steps", "cost", "changed", "idle")
    return Incumbent(best, changed, np.zeros(size, np.uint8), now)


class RandomWalkState(NamedTuple):
    steps: int


class DescentState(NamedTuple):
    steps: int


class AnnealingState(NamedTuple):
    steps: int
    hot: float
    log_ratio: float  # of the last temperature to the first
    weights: Floats  # scratch space, for a domain


@interface
def step(search: Search, tables: Tables, state: Margins, now: Record, rng: Rng) -> tuple[int, int]:  # type: ignore[empty-body]
    """Choose a variable and its new value. The value FREE means that nothing changes."""


@kernel
def begin(state: Margins, incumbent: Incumbent) -> None:
    """Take the state's assignment as the best, for a new search."""
    for variable in range(len(state.values)):
        incumbent.best[variable], incumbent.listed[variable] = state.values[variable], False
    now = incumbent.now
    now.cost, now.steps, now.changed, now.idle = state.now.cost, 0, 0, 0


@kernel
def improve(
    search: Search, tables: Tables, state: Margins, incumbent: Incumbent, rng: Rng, until: int
) -> bool:
    """Search from the state, keeping the best in `incumbent`. False if the work ran out first."""
    now = incumbent.now
    while now.steps < search.steps and state.now.cost > tables.floor:
        if state.now.work >= until:
            return False
        variable, value = step(search, tables, state, now, rng)
        now.steps += 1
        if value == FREE or value == state.values[unsigned(variable)]:
            continue
        change(tables, state, variable, value)
        if not incumbent.listed[variable]:
            incumbent.listed[variable], incumbent.changed[now.changed] = True, variable
            now.changed += 1
        if state.now.cost < now.cost:
            for each in incumbent.changed[: now.changed]:
                incumbent.best[each], incumbent.listed[each] = state.values[each], False
            now.cost, now.changed = state.now.cost, 0
    return True


@implements(step, RandomWalkState)
def random_walk(
    search: RandomWalkState, tables: Tables, state: Margins, now: Record, rng: Rng
) -> tuple[int, int]:
    """Give a random variable in conflict its best other value."""
    variable = state.order[margins.draw_in_conflict(tables, state, 0, rng)]
    return variable, cheapest(tables, state, variable, state.values[variable], rng)


@implements(step, DescentState)
def descent(
    search: DescentState, tables: Tables, state: Margins, now: Record, rng: Rng
) -> tuple[int, int]:
    """Give a random variable its best value. The search ends once none can improve."""
    variable = margins.draw(state, now.idle, rng)
    first, value = tables.starts[variable], cheapest(tables, state, variable, FREE, rng)
    gains = state.margins[first + value] < state.margins[first + state.values[variable]]
    now.idle = 0 if gains else now.idle + 1
    if now.idle == len(state.values):
        now.steps = search.steps  # that ends the search
    return variable, value if gains else FREE


@implements(step, AnnealingState)
def annealing(
    search: AnnealingState, tables: Tables, state: Margins, now: Record, rng: Rng
) -> tuple[int, int]:
    """Draw a random variable's value from the Boltzmann distribution."""
    variable, least = below(rng, len(state.values)), INT64_MAX
    for cell in span(tables.starts, variable):
        least = min(least, state.margins[cell])
    temperature = search.hot * exp(search.log_ratio * now.steps / search.steps)
    first, size, total = tables.starts[unsigned(variable)], domain(tables, variable), 0.0
    for value in range(size):
        loss = state.margins[unsigned(first + value)] - least
        if loss < CUTOFF * temperature:
            total += exp(-loss / temperature) if loss else 1.0
        search.weights[value] = total
    state.now.work += 8 * CELLS_PER_ROW + 4 * size
    return variable, roulette(search.weights, size, rng)


@inline
def roulette(sums: Floats, size: int, rng: Rng) -> int:
    """Draw a value with a chance in proportion to its weight, given the weights' running sums."""
    mark, value = uniform(rng) * sums[unsigned(size - 1)], 0
    for each in range(size - 1):
        value += sums[each] <= mark
    return value
