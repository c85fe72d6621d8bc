"""What an ant colony remembers, as kernels see it, and the rules for pheromone that all share."""

from typing import Any, NamedTuple

from numpy.typing import DTypeLike

from core.ants.pool import Pool, new_pool, precedes, store
from core.arrays import INT64_MAX, Floats, Integers, Record, counters
from core.compiling.jit import implements, inline, interface
from core.problem import Problem, Values

BEST, RECENT = range(2)  # the rows of `Memory.records`
NEGLIGIBLE_TAU = 1e-200  # less pheromone is none: arithmetic on subnormal numbers is slow


class ValueCells(NamedTuple):
    """The cells of most problems: a solution uses, in each variable's row, its value's column."""

    domains: Integers  # how many cells of each row exist. The others stay 0
    used: int = 1  # how many of them a solution uses


class Memory(NamedTuple):
    table: Floats  # τ
    cells: Any  # a named tuple with `domains` and `used`, for which `deposit` exists
    records: Pool
    hard_weight: float
    cost_offset: float
    now: Record


def new_memory(problem: Problem, table: Floats, cells: Any, dtype: DTypeLike) -> Memory:
    now = counters("ant", "leader", "evaluations", "improved", "given")
    offset = problem.cost_offset  # the rules divide costs, so none may be negative
    offset -= problem.floor if -INT64_MAX < problem.floor < 0 else 0
    records = new_pool(2, problem.size, dtype)
    return Memory(table, cells, records, problem.hard_weight, float(offset), now)


@inline
def remember(memory: Memory, values: Values, broken: int, cost: int, found_here: bool) -> None:
    """Keep a solution if it is the best so far or, if `found_here`, the best recent one."""
    records = memory.records
    for row in range(2 if found_here else 1):
        if precedes(broken, cost, records.broken[row], records.cost[row]):
            store(records, row, values, broken, cost)
            memory.now.improved |= row == BEST


@inline
def paper_cost(memory: Memory, pool: Pool, row: int) -> float:
    """A row's cost(S) in the papers' rules, where a hard constraint outweighs all soft ones."""
    return float(pool.broken[row] * memory.hard_weight + (pool.cost[row] + memory.cost_offset))


@inline
def ratio(numerator: float, denominator: float) -> float:
    """A quotient in which 0/0 is 1."""
    return numerator / denominator if denominator else 1.0


@inline
def quality(memory: Memory, pool: Pool, row: int) -> float:
    """The best cost so far divided by a row's cost: the papers' 1/L, scaled to suit any weights."""
    return min(ratio(paper_cost(memory, memory.records, BEST), paper_cost(memory, pool, row)), 1.0)


@inline
def evaporate(table: Floats, rho: float) -> None:
    """Take the share ρ from every cell of a table of any width."""
    for cell in range(table.size):
        left = (1 - rho) * table.flat[cell]
        table.flat[cell] = left if left > NEGLIGIBLE_TAU else 0.0


@interface
def deposit(cells: Any, table: Floats, values: Values, amount: float, keep: float) -> None:
    """Set the τ of each cell that a solution uses to `keep` times itself, plus `amount`."""


@interface
def follow(cells: Any, values: Values, holds: bool) -> None:
    """Note the solution that leads the colony, or that none does, if ants build on that."""


@implements(deposit, ValueCells)
def deposit_on_values(
    cells: ValueCells, table: Floats, values: Values, amount: float, keep: float
) -> None:
    for variable in range(len(table)):
        table[variable, values[variable]] = keep * table[variable, values[variable]] + amount


@inline
def reward(memory: Memory, pool: Pool, row: int, amount: float) -> None:
    """Deposit on a solution's cells, in proportion to its quality."""
    deposit(memory.cells, memory.table, pool.values[row], amount * quality(memory, pool, row), 1.0)


@inline
def reward_leaders(memory: Memory, leaders: Pool, amount: float) -> None:
    """Make the deposit of the iteration's best, split equally among the leaders."""
    for leader in range(len(leaders.cost)):
        reward(memory, leaders, leader, amount / len(leaders.cost))
