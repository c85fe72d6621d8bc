"""Max-sum message passing with reinforcement, which suits large, sparse problems.

A row *offers* each of its columns what it would cost to cover the row with the best other one. A
column's *margin* is its cost less its offers, and it is taken if that is negative. Reinforcement
pushes each margin further the way it leans, harder with each sweep, until the choice is firm.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.compiling.jit import kernel, span
from core.maxsat.guided.covering.matrix import Matrix

DAMPING = 0.7  # the share of the way to its new value that an offer goes
REINFORCEMENT = 5.0  # the strength of the last sweep's push, times the number of sweeps
JITTER = 1e-3  # on the costs, to break ties


class Messages(NamedTuple):
    offers: Floats  # for each entry of the matrix, by rows
    margins: Floats


def new_messages(matrix: Matrix, rng: np.random.Generator) -> Messages:
    margins = matrix.costs * (1 + JITTER * rng.random(matrix.width))
    return Messages(np.zeros(len(matrix.row_columns)), margins)


def reinforce(matrix: Matrix, messages: Messages, sweep: int, sweeps: int) -> None:
    push = np.clip(messages.margins, -matrix.costs, matrix.costs)
    messages.margins[:] += REINFORCEMENT * sweep / sweeps**2 * push


@kernel
def update(matrix: Matrix, messages: Messages, first: int, end: int) -> None:
    """Renew the offers of the rows from `first` up to `end`. Each has two columns or more."""
    offers, margins = messages
    for row in range(first, end):
        least = second = np.inf
        for position in span(matrix.row_starts, row):
            without = margins[matrix.row_columns[position]] + offers[position]
            least, second = min(least, without), min(second, max(least, without))
        for position in span(matrix.row_starts, row):
            column = matrix.row_columns[position]
            other = second if margins[column] + offers[position] == least else least
            change = DAMPING * (max(other, 0.0) - offers[position])
            offers[position] += change
            margins[column] -= change
