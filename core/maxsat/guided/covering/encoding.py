"""Recognising a formula as a covering problem, and turning covers into assignments.

A *row* is a hard clause, or a soft one of several literals. A *column* is a literal of a row, and
its cost is what the soft units charge for it more than for its negation. The formula is a covering
problem if no cost is negative, no variable gives two columns, and each soft row weighs at least as
much as its cheapest column. Covering such a row then never loses, so some optimum is a cover.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Bytes, Integers
from core.compiling.jit import inline, kernel, load, signed, span
from core.maxsat.clauses import Clauses
from core.maxsat.formula import Formula
from core.maxsat.guided.covering.matrix import Matrix
from core.problem import HARD

HEAVIEST = 2**62  # the sum of soft weights from which on costs might overflow


class Encoding(NamedTuple):
    """A formula's matrix, without the columns that are free or forced and the rows they cover."""

    matrix: Matrix
    literals: Integers  # the literal that is true if a column is taken
    base: Bytes  # the assignment that takes no column
    base_cost: int  # what the soft units and empty clauses charge for that

    def values_of(self, taken: Bytes) -> Bytes:
        values = self.base.copy()
        values[self.literals >> 1] ^= taken
        return values

    def cover_in(self, values: Bytes) -> Bytes:
        """A cover that costs no more than these values, which satisfy the hard clauses."""
        matrix, taken = self.matrix, np.asarray((values ^ self.base)[self.literals >> 1])
        left = matrix.part(~matrix.covered_by(taken > 0), taken == 0)
        taken[taken == 0] = left.least_in_rows(left.costs.astype(np.float64), 1)
        return taken


def encoding_of(formula: Formula) -> Encoding | None:
    """The formula as a covering problem, if it is one and leaves a row to cover."""
    clauses = formula.clauses
    if formula.contradictory or formula.soft_weight >= HEAVIEST:
        return None
    if not load(has_columns, clauses)(clauses):
        return None
    lengths, hard = np.diff(clauses.starts), clauses.weights == HARD
    rows, firsts = hard | (lengths > 1), clauses.literals[clauses.starts[:-1]]
    if not rows.any():
        return None
    charges = np.zeros(2 * formula.size, np.int64)  # for making each literal true
    np.add.at(charges, firsts[~rows] ^ 1, clauses.weights[~rows])
    costs = charges - charges.reshape(-1, 2)[:, ::-1].ravel()
    if (rows & ~hard).any():
        cheapest = np.minimum.reduceat(costs[clauses.literals], clauses.starts[:-1])
        if (rows & ~hard & (clauses.weights < cheapest)).any():
            return None

    whole = Matrix(
        clauses.starts, clauses.literals, clauses.occurrence_starts, clauses.occurrences, costs
    )
    columns = whole.columns_of(rows)
    fixed = columns & (costs == 0)
    fixed[firsts[hard & (lengths == 1)]] = True
    rows &= ~whole.covered_by(fixed)
    if not rows.any():
        return None
    base = (costs[1::2] < 0).astype(np.uint8)
    base[np.flatnonzero(fixed) >> 1] = np.flatnonzero(fixed) & 1
    base_cost = int(formula.floor) + int(charges[2 * np.arange(formula.size) + base].sum())
    columns = whole.columns_of(rows)
    return Encoding(whole.part(rows, columns), np.flatnonzero(columns), base, base_cost)


@kernel
def has_columns(formula: Clauses) -> bool:
    """Whether no variable is in rows with both signs, or with the sign that its units prefer."""
    for variable in range(len(formula.occurrence_starts) // 2):
        false_rows, for_false = tally(formula, 2 * variable)
        true_rows, for_true = tally(formula, 2 * variable + 1)
        if false_rows and (true_rows or for_false > for_true):
            return False
        if true_rows and for_true > for_false:
            return False
    return True


@inline
def tally(formula: Clauses, literal: int) -> tuple[int, int]:
    """The number of rows that hold a literal, and the weight of the soft units that do."""
    rows, weight = 0, 0
    for position in span(formula.occurrence_starts, literal):
        clause = signed(formula.occurrences[position])
        length = formula.starts[clause + 1] - formula.starts[clause]
        if formula.weights[clause] == HARD or length > 1:
            rows += 1
        else:
            weight += formula.weights[clause]
    return rows, weight
