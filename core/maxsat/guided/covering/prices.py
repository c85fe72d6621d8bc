"""Lagrangian prices for the rows, and the lower bound that they give.

A column's *reduced cost* is its cost less the prices of its rows. For any prices that are not
negative, no cover costs less than their sum plus all negative reduced costs. The volume algorithm
(Barahona and Anbil 2000) raises that bound. It is subgradient optimisation along an average of
the subgradients, and the same average of the columns taken estimates the fractional optimum.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Record, records
from core.compiling.jit import inline, kernel, load, span, unsigned
from core.maxsat.guided.covering.matrix import Matrix

MEMORY = 0.05  # the weight of the latest subgradient in the average
FIRST_STEP, LEAST_STEP = 0.1, 1e-4  # as shares of a whole step
REACH = 0.05  # the gain at which a whole step aims, as a share of the sum of the prices
PATIENCE = 10  # steps that fail to raise the bound, before they are shortened
LONGER, SHORTER, MOST_STEP = 1.1, 0.66, 2.0  # factors on the step after a success and failures
LEAST_NORM = 0.01  # of the direction, which is 0 at first
EXACT_BITS = 51  # of a float's 53, with two to spare for the sums


class Ascent(NamedTuple):
    prices: Floats  # the best so far
    trial: Floats
    slack: Floats  # for each row, 1 less the number of its columns with a negative reduced cost
    direction: Floats  # the average slack
    usage: Floats  # for each column, how often of late its reduced cost was negative
    now: Record


def new_ascent(prices: Floats, usage: Floats, step: float) -> Ascent:
    now = records(1, bound=np.float64, step=np.float64, failures=np.int64)[0]
    now["step"], now["bound"] = step, -np.inf
    trial, slack, direction = np.zeros((3, len(prices)))
    return Ascent(prices, trial, slack, direction, usage, now)


def first_prices(matrix: Matrix) -> Floats:
    """For each row, the least that any of its columns costs for each row that it covers."""
    shares = matrix.costs / np.maximum(np.diff(matrix.column_starts), 1)
    return np.minimum.reduceat(shares[matrix.row_columns], matrix.row_starts[:-1])


def reduced_costs(matrix: Matrix, prices: Floats) -> Floats:
    reduced = np.empty(matrix.width)
    load(reduce_costs, matrix, prices, reduced)(matrix, prices, reduced)
    return reduced


def lower_bound(matrix: Matrix, prices: Floats) -> int:
    """A cost below which there is no cover, or 0 if the costs are too large to be sure.

    The prices are rounded to multiples of a power of two, so coarse that no sum needs more than
    the 53 bits of a float. All arithmetic on them is then exact.
    """
    largest = int(matrix.costs.sum()) + float((prices * (np.diff(matrix.row_starts) + 1)).sum())
    if not largest < 2**EXACT_BITS:
        return 0
    scale = 2.0 ** (EXACT_BITS - int(largest).bit_length())
    rounded = np.floor(prices * scale) / scale
    return math.ceil(float(rounded.sum() + np.minimum(reduced_costs(matrix, rounded), 0).sum()))


@kernel
def reduce_costs(matrix: Matrix, prices: Floats, reduced: Floats) -> None:
    for column in range(len(reduced)):
        reduced[column] = reduced_cost(matrix, prices, column)


@inline
def reduced_cost(matrix: Matrix, prices: Floats, column: int) -> float:
    reduced = float(matrix.costs[unsigned(column)])
    for position in span(matrix.column_starts, column):
        reduced -= prices[matrix.column_rows[position]]
    return reduced


@kernel
def ascend(matrix: Matrix, ascent: Ascent, steps: int) -> None:
    """Take steps of the volume algorithm. The first of an ascent only evaluates its prices."""
    now, prices, direction = ascent.now, ascent.prices, ascent.direction
    for _ in range(steps):
        first, norm, total = now.bound == -np.inf, 0.0, 1.0
        for row in range(len(prices)):
            norm += direction[row] ** 2 * (prices[row] > 0 or direction[row] > 0)
            total += prices[row]
        length, bound = now.step * REACH * total / max(norm, LEAST_NORM), 0.0
        for row in range(len(prices)):
            ascent.trial[row] = max(prices[row] + length * direction[row], 0.0)
            ascent.slack[row] = 1.0
            bound += ascent.trial[row]
        for column in range(len(ascent.usage)):
            reduced = reduced_cost(matrix, ascent.trial, column)
            ascent.usage[column] *= 1 - MEMORY
            if reduced < 0:
                bound += reduced
                ascent.usage[column] += MEMORY
                for position in span(matrix.column_starts, column):
                    ascent.slack[matrix.column_rows[position]] -= 1.0
        agreement = 0.0
        for row in range(len(prices)):
            agreement += ascent.slack[row] * direction[row]
            direction[row] += (1.0 if first else MEMORY) * (ascent.slack[row] - direction[row])
        if first or bound > now.bound:
            now.bound, now.failures = bound, 0
            now.step = min(now.step * (LONGER if agreement > 0 else 1.0), MOST_STEP)
            for row in range(len(prices)):
                prices[row] = ascent.trial[row]
        else:
            now.failures += 1
            if now.failures % PATIENCE == 0:
                now.step = max(now.step * SHORTER, LEAST_STEP)
