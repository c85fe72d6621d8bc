"""The iteration that every ant algorithm shares, and the interfaces at which they differ.

`explore` and `learn` are not finished when their slice ends first. The next call goes on where
this one stopped, so the slicing never changes the result.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from core.ants.pheromone import Memory, remember
from core.ants.pool import Pool, best_row, copy, store
from core.arrays import Floats, Record, Rng, counters
from core.compiling.jit import inline, interface, kernel
from core.problem import Values
from core.work import PER_BUILT_FLIP, PER_BUILT_VALUE, SLICE

# Named tuples, whose classes choose among the implementations of the interfaces below.
Rule = Any  # the updates of the pheromone
Builder = Any  # how an ant constructs a solution
Instance = Any  # the problem, as its kernels see it
Search = Any  # the local search's parameters

# After a slice: whether the phase is over, whether the best improved, evaluations, flips, work.
Status = tuple[bool, bool, int, int, int]


class AntState(NamedTuple):
    """The ant under way. A problem may use a tuple of its own that has these fields and more."""

    values: Values
    best: Values  # the best of its local search so far
    now: Record


def new_state(size: int, dtype: DTypeLike = np.int64) -> AntState:
    now = counters("best_broken", "best_cost", "searching", "flips", "work")
    return AntState(np.zeros(size, dtype), np.zeros(size, dtype), now)


class Workspace(NamedTuple):
    """What the ants work on. The rest stays outside, since `load` must see those classes."""

    memory: Memory
    state: AntState
    rng: Rng


@interface
def construct(builder: Builder, table: Floats, values: Values, rng: Rng) -> int:  # type: ignore[empty-body]
    """Write one ant's solution into `values`. Returns the flips that it took."""


@interface
def improve(instance: Instance, search: Search, state: Any, rng: Rng) -> bool:  # type: ignore[empty-body]
    """Search from `state.values`. Leave the best in `state.best`, `now.best_broken` and
    `now.best_cost`, and add to `now.work`. To pause, set `now.searching` and return False."""


@interface
def update_on_the_way(rule: Rule, memory: Memory, values: Values) -> None:
    """Update the pheromone for the steps of an ant's construction, or do nothing."""


@interface
def update_online(rule: Rule, memory: Memory, ants: Pool, ant: int, absorbed: bool) -> None:
    """Update the pheromone after one ant, or do nothing. An `absorbed` one ran elsewhere."""


@interface
def update_offline(rule: Rule, memory: Memory, ants: Pool, leaders: Pool) -> None:
    """Update the pheromone after the last ant. The leaders stand for the iteration's best."""


@interface
def polish(rule: Rule, parts: Any, leaders: Pool, found_here: bool) -> bool:
    """Improve the present leader before it deposits, if the rule does. True when that is done."""
    return True


@inline
def search_again(rule: Rule, parts: Any, leaders: Pool, found_here: bool) -> bool:
    """The `polish` of the rules that give a leader another local search."""
    instance, search, workspace = parts
    row = workspace.memory.now.leader
    if not workspace.state.now.searching:
        copy(leaders.values[row], workspace.state.values)
    return improve_into(instance, search, workspace, leaders, row, found_here)


@kernel
def explore(
    rule: Rule,
    builder: Builder,
    instance: Instance,
    search: Search,
    workspace: Workspace,
    ants: Pool,
) -> Status:
    """Let each ant construct a solution, improve it, and update the pheromone online."""
    memory, state, rng = workspace
    state.now.work = 0
    while memory.now.ant < len(ants.cost):
        if not state.now.searching:
            if state.now.work >= SLICE:
                return status(memory, state, False)
            flips = 0 if memory.now.given else construct(builder, memory.table, state.values, rng)
            update_on_the_way(rule, memory, state.values)
            memory.now.given = False
            state.now.flips += flips
            state.now.work += PER_BUILT_FLIP * flips + PER_BUILT_VALUE * len(state.values)
            memory.now.evaluations += 1
        if not improve_into(instance, search, workspace, ants, memory.now.ant, True):
            return status(memory, state, False)
        update_online(rule, memory, ants, memory.now.ant, False)
        memory.now.ant += 1
    memory.now.ant = 0
    return status(memory, state, True)


@kernel
def learn(
    rule: Rule,
    instance: Instance,
    search: Search,
    workspace: Workspace,
    ants: Pool,
    leaders: Pool,
    arrived: bool,
) -> Status:
    """Make the offline update, from the leaders that `arrived` or else the iteration's best."""
    memory, state = workspace.memory, workspace.state
    state.now.work = 0
    if not arrived and not state.now.searching:
        best = best_row(ants)
        store(leaders, 0, ants.values[best], ants.broken[best], ants.cost[best])
    while memory.now.leader < len(leaders.cost):
        row = memory.now.leader
        if not polish(rule, (instance, search, workspace), leaders, not arrived):
            return status(memory, state, False)
        remember(memory, leaders.values[row], leaders.broken[row], leaders.cost[row], False)
        memory.now.leader += 1
    memory.now.leader = 0
    update_offline(rule, memory, ants, leaders)
    return status(memory, state, True)


@kernel
def absorb(rule: Rule, instance: Instance, memory: Memory, ants: Pool) -> None:
    """Apply the online updates of ants that ran elsewhere. `instance` fixes the arrays' types."""
    for ant in range(len(ants.cost)):
        remember(memory, ants.values[ant], ants.broken[ant], ants.cost[ant], False)
        update_online(rule, memory, ants, ant, True)


@inline
def status(memory: Memory, state: AntState, finished: bool) -> Status:
    improved, memory.now.improved = memory.now.improved != 0, False
    return finished, improved, memory.now.evaluations, state.now.flips, state.now.work


@inline
def improve_into(
    instance: Instance, search: Search, workspace: Workspace, pool: Pool, row: int, found_here: bool
) -> bool:
    """Run a slice of local search, and store its best so far in a row. True when it is done."""
    memory, state, rng = workspace
    finished = improve(instance, search, state, rng)
    store(pool, row, state.best, state.now.best_broken, state.now.best_cost)
    remember(memory, state.best, state.now.best_broken, state.now.best_cost, found_here)
    return finished
