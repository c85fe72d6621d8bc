"""The problem: a weighted CSP, also called a cost function network."""

from collections.abc import Iterator

import numpy as np

from core import limits
from core.arrays import Integers
from core.errors import InputError, excerpt
from core.problem import HARD, WEIGHTED_CSP, Line, Problem, Values
from core.reading.numbers import whole_number
from core.reading.solutions import last_of_length
from core.solution import Solution
from core.wcsp.function_list import FunctionList
from core.wcsp.tables import evaluate
from core.wcsp.tabulation import Tabulation

MAX_NAMES = 4  # variables in the name of a constraint


class Wcsp(Problem):
    """A weighted CSP, as tables. Searchers number values from 0; `assignment` gives the file's.

    An assignment that costs more than the file's upper bound allows counts as breaking one hard
    constraint, if it breaks no other.
    """

    kind = WEIGHTED_CSP

    def __init__(self, given: FunctionList, name: str = "the instance") -> None:
        tabulation = Tabulation(given, f"{name}: holding its cost tables")
        self.tables, self.labels = tabulation.tables, given.labels
        self.domains, self.size = given.domains, len(given.domains)
        self.greatest = tabulation.greatest  # of each constraint's soft costs
        capacities = self.tables.knapsacks.capacities
        self.knapsack_count = len(capacities)
        self.constraint_count = len(self.greatest) + self.knapsack_count
        self.floor, self.caveat_at_zero = self.tables.floor, given.caveat_at_zero
        self.contradictory = tabulation.impossible or HARD in self.greatest or -1 in capacities
        soft = self.greatest[self.greatest > 0].tolist()
        self.soft_weight = max(min(self.floor + sum(soft), given.max_cost), 0)
        self._value_bits = max(int(self.domains.max(initial=1)) - 1, 1).bit_length()

    def evaluate(self, values: Values) -> Solution:
        values = np.ascontiguousarray(values, dtype=np.int64)
        if values.shape != (self.size,) or (values < 0).any() or (values >= self.domains).any():
            raise ValueError(f"expected {self.size} values, each from 0 and within its domain")
        broken, cost = evaluate(self.tables, values, np.empty(self.constraint_count, np.int64))
        broken = max(broken, int(cost > self.soft_weight or self.contradictory))
        return self.packed_solution(broken, cost, values)

    def assignment(self, solution: Solution) -> list[int]:
        _, variables, starts, values = self.labels
        listed: list[int] = values[starts + self.unpack(solution)[variables]].tolist()
        return listed

    def read_solution(self, lines: list[Line]) -> Solution:
        """Read lines that have a value for each of the instance's variables, merged or not."""
        labels, domains = self.labels, self.domains
        last = last_of_length(lines, len(labels.names))
        words = [word for _, each in last for word in each]
        places = [place for place, each in last for _ in each]
        if len(words) != len(labels.names):
            count = f"{len(words):,} values, and the instance has {len(labels.names):,} variables"
            raise InputError(f"{last[0][0]}: the assignment has {count}")
        possible = [np.ones(size, bool) for size in domains]
        for word, place, name, variable, start in zip(words, places, *labels[:3], strict=True):
            fits = labels.values[start : start + domains[variable]] == whole_number(word)
            possible[variable] &= fits
            if not possible[variable].any():
                tied = fits.any()
                cause = "breaks a hard tie to an earlier one" if tied else "is no possible value"
                raise InputError(f"{place}: {excerpt(word)}, for variable {name}, {cause}")
        return self.evaluate(np.array([each.argmax() for each in possible]))

    def constraint_costs(self, values: Values) -> Integers:
        charges = np.empty(self.constraint_count, np.int64)
        evaluate(self.tables, np.ascontiguousarray(values, dtype=np.int64), charges)
        return charges

    def name_of(self, constraint: int) -> str:
        arcs, wide = self.tables.arcs, self.tables.wide
        near = np.arange(self.size).repeat(np.diff(arcs.starts))
        pairs = np.column_stack([near, arcs.others])[near < arcs.others]
        scope = [constraint]
        if (knapsack := constraint - len(self.greatest)) >= 0:
            held = self.tables.knapsacks
            scope = list(held.variables[held.holders == knapsack])
        elif (function := constraint - self.size - len(pairs)) >= 0:
            scope = list(wide.scopes[wide.scope_starts[function] : wide.scope_starts[function + 1]])
        elif constraint >= self.size:
            scope = list(pairs[constraint - self.size])
        names = self.labels.names[np.isin(self.labels.variables, scope)].tolist()
        more = f" and {len(names) - MAX_NAMES} more" if names[MAX_NAMES:] else ""
        noun = "variables" if names[1:] else "variable"
        noun = f"the knapsack on {noun}" if knapsack >= 0 else noun
        return f"{noun} {', '.join(map(str, names[:MAX_NAMES]))}{more}"

    def footprint(self) -> int:
        _, costs, arcs, wide, knapsacks, _ = self.tables
        lists = sum(each.nbytes for each in (*arcs, *wide, *knapsacks[:-1], *self.labels))
        return limits.BYTES_PER_COST * len(costs) + lists

    def search_footprint(self) -> int:
        arc_cells = int(self.domains @ np.diff(self.tables.arcs.starts))
        items = len(self.tables.knapsacks.weights)
        return 8 * (arc_cells + items) + 32 * int(self.domains.sum()) + 200 * self.constraint_count

    def content(self) -> Iterator[bytes | memoryview]:
        yield str((self.kind, self.soft_weight, self.floor, self.contradictory)).encode()
        starts, costs, arcs, wide, knapsacks, _ = self.tables
        yield from (each.data for each in (starts, costs, *arcs, *wide, *self.labels))
        yield from (each.data for each in knapsacks[:-1] if self.knapsack_count)
