"""A formula as kernels see it, and the passes that bring it into that form.

Variable v, counted from 0, has the literals 2v (false) and 2v + 1 (true). So a literal is its
cell in a flattened pheromone table.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Bytes, Floats, Indices, Integers, Literals
from core.compiling.intrinsics import prefetch
from core.compiling.jit import kernel, load, signed, span, unsigned
from core.problem import HARD

AHEAD = 16  # literals by which a pass fetches the cells that it will visit


class Clauses(NamedTuple):
    """The clauses as arrays. None is empty, a tautology or of weight 0, or repeats a literal."""

    literals: Indices  # clause after clause
    starts: Indices  # where each clause starts in `literals`, and where the last one ends
    weights: Integers
    occurrences: Indices  # the clauses of each literal, literal after literal
    occurrence_starts: Indices
    floor: int  # what every assignment pays for the empty soft clauses, less the `cost_offset`

    @property
    def size(self) -> int:
        """The number of variables."""
        return len(self.occurrence_starts) // 2


def indexed(literals: Indices, starts: Indices, weights: Integers, size: int) -> Clauses:
    """Clauses over `size` variables, with their occurrence lists."""
    ends = np.cumsum(np.bincount(literals, minlength=2 * size + 1), dtype=np.uint32)
    formula = Clauses(literals, starts, weights, np.empty(len(literals), np.uint32), ends, 0)
    load(list_occurrences, formula)(formula)
    return formula


@kernel
def simplify(
    literals: Literals, starts: Indices, weights: Integers, origins: Indices, seen: Literals
) -> tuple[int, int, bool]:
    """Drop, in place, all that cannot affect the search. `seen` must be zero, and is left so.

    Returns the number of clauses kept, the weight of the empty soft ones, and whether a hard one
    is empty. `origins` receives each kept clause's position in the input.
    """
    kept, end, floor, contradictory = 0, 0, unsigned(0), False
    first = unsigned(0)
    for clause in range(len(weights)):
        last, weight, start, tautology = unsigned(starts[clause + 1]), weights[clause], end, False
        for position in range(first, last):
            literal = literals[position]
            prefetch(seen, abs(literals[min(signed(position) + AHEAD, len(literals) - 1)]))
            earlier = seen[abs(literal)]
            tautology |= earlier == -literal
            if earlier == 0:
                seen[abs(literal)] = literals[end] = literal
                end += 1
        for taken in range(start, end):
            seen[abs(literals[taken])] = 0
        if first == last:
            contradictory |= weight == HARD
            floor += unsigned(max(weight, 0))
        if first == last or tautology or weight == 0:
            end = start
        else:
            weights[kept], origins[kept], starts[kept + 1] = weight, clause, end
            kept += 1
        first = last
    return kept, floor, contradictory


@kernel
def mark_variables(literals: Literals, marks: Literals) -> None:
    for literal in literals:
        marks[abs(literal)] = 1


@kernel
def renumber(literals: Literals, numbers: Literals, counts: Indices) -> None:
    """Turn DIMACS literals into the kernels', and count each in `counts`."""
    for position in range(len(literals)):
        literals[position] = 2 * numbers[abs(literals[position])] + (literals[position] > 0)
    for position in range(len(literals)):
        prefetch(counts, literals[min(position + 2 * AHEAD, len(literals) - 1)])
        counts[unsigned(literals[position])] += 1


@kernel
def list_occurrences(formula: Clauses) -> None:
    """Fill the occurrence lists, in clause order. `occurrence_starts` must hold their ends."""
    literals, ends, clause = formula.literals, formula.occurrence_starts, len(formula.weights) - 1
    for position in range(len(literals) - 1, -1, -1):
        prefetch(ends, literals[unsigned(max(position - 2 * AHEAD, 0))])
        prefetch(formula.occurrences, ends[literals[unsigned(max(position - AHEAD, 0))]])
        clause -= position < formula.starts[unsigned(clause)]
        ends[literals[position]] -= 1
        formula.occurrences[ends[literals[position]]] = clause


@kernel
def evaluate(formula: Clauses, values: Bytes, falsified: Bytes) -> tuple[int, int]:
    """Count the falsified hard clauses and the cost from scratch, and mark `falsified` clauses."""
    broken, cost = 0, formula.floor
    for clause in range(len(formula.weights)):
        satisfied = False
        for position in span(formula.starts, clause):
            literal = formula.literals[position]
            satisfied |= values[literal >> 1] == literal & 1
        falsified[clause] = not satisfied
        if not satisfied:
            broken += formula.weights[clause] == HARD
            cost += max(formula.weights[clause], 0)
    return broken, cost


@kernel
def weigh_literals(formula: Clauses, hard_weight: float, totals: Floats) -> None:
    """Add to each literal's cell the weight of the clauses that it satisfies."""
    for clause in range(len(formula.weights)):
        weight = hard_weight if formula.weights[clause] == HARD else formula.weights[clause]
        for position in span(formula.starts, clause):
            totals[formula.literals[position]] += weight
