"""The problem: a weighted partial MAX-SAT formula."""

from collections.abc import Iterator

import numpy as np

from core.arrays import INT64_MAX, Bytes, Floats, Indices, Integers
from core.maxsat import clauses as passes
from core.maxsat.clause_list import ClauseList, soft_sum
from core.maxsat.clauses import Clauses
from core.maxsat.readers.assignments import read_assignment
from core.problem import HARD, MAX_SAT, Line, Problem, Values
from core.solution import Solution


class Formula(Problem):
    """A formula, simplified and renumbered for searching.

    Searchers see only the `size` variables that occur in a clause that matters, numbered from 0.
    `assignment` gives all `variables` back in the file's numbering.
    """

    kind = MAX_SAT

    def __init__(self, given: ClauseList) -> None:
        """Build the formula in the arrays of `given`, which are overwritten."""
        literals, starts, weights = given.literals, given.starts, given.weights
        largest = given.largest_variable()
        self.variables = max(given.variables, largest)
        self.soft_weight = soft_sum(weights)
        self.cost_offset = INT64_MAX if self.soft_weight > INT64_MAX else 0

        origins = np.empty(len(weights), np.uint32)
        numbers = np.zeros(largest + 1, np.int32)
        count, floor, empty_hard = passes.simplify(literals, starts, weights, origins, numbers)
        literals = literals[: starts[count]]
        passes.mark_variables(literals, numbers)
        self._names = np.flatnonzero(numbers)
        self.size = len(self._names)
        numbers[self._names] = np.arange(self.size)
        ends = np.zeros(2 * self.size + 1, np.uint32)
        passes.renumber(literals, numbers, ends)

        self.clauses = Clauses(
            literals.view(np.uint32),
            starts[: count + 1],
            weights[:count],
            np.empty(len(literals), np.uint32),
            np.cumsum(ends, dtype=np.uint32),
            floor - self.cost_offset,
        )
        passes.list_occurrences(self.clauses)
        self.origins: Indices = origins[:count]  # each clause's position in the input, from 0
        self.clause_count = self.constraint_count = count
        self.hard_count = int(np.count_nonzero(self.clauses.weights == HARD))
        self.floor, self.contradictory = floor, empty_hard
        self.total_weight = self.soft_weight + self.hard_count * self.hard_weight  # W

    def evaluate(self, values: Values) -> Solution:
        values = np.ascontiguousarray(values, dtype=np.uint8)
        if values.shape != (self.size,):
            raise ValueError(f"expected {self.size} values, got an array of shape {values.shape}")
        falsified = np.empty(self.clause_count, np.uint8)
        broken, cost = passes.evaluate(self.clauses, values, falsified)
        return self.packed_solution(broken, cost + self.cost_offset, values)

    def read_solution(self, lines: list[Line]) -> Solution:
        return self.evaluate(read_assignment(lines, self.variables)[self._names - 1])

    def falsified(self, values: Bytes) -> Bytes:
        """1 for each clause that the values falsify."""
        marks = np.empty(self.clause_count, np.uint8)
        passes.evaluate(self.clauses, values, marks)
        return marks

    def constraint_costs(self, values: Values) -> Integers:
        return self.falsified(np.asarray(values, np.uint8)) * self.clauses.weights

    def name_of(self, constraint: int) -> str:
        return f"clause {int(self.origins[constraint]) + 1:,}"

    def unpack(self, solution: Solution) -> Bytes:
        return np.unpackbits(np.frombuffer(solution.packed, np.uint8), count=self.size)

    def assignment(self, solution: Solution) -> str:
        """A 0 or 1 for every variable, variable 1 first. Those that do not matter are 0."""
        digits = np.full(self.variables, ord("0"), np.uint8)
        digits[self._names - 1] += self.unpack(solution)
        return digits.tobytes().decode()

    def literal_weights(self, hard_weight: float) -> Floats:
        """For each variable and value, the weight of the clauses that it satisfies."""
        totals = np.zeros(2 * self.size)
        passes.weigh_literals(self.clauses, hard_weight, totals)
        return totals.reshape(-1, 2)

    @property
    def evaluation_work(self) -> int:
        return len(self.clauses.literals) + self.size

    def footprint(self) -> int:
        return 8 * len(self.clauses.literals) + 24 * self.clause_count + 4 * self.variables

    def search_footprint(self) -> int:
        return 24 * self.clause_count + 40 * self.size

    def content(self) -> Iterator[bytes | memoryview]:
        yield str((self.variables, self.soft_weight, self.floor, self.contradictory)).encode()
        yield from (each.data for each in (self._names, *self.clauses[:3]))
