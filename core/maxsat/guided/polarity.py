"""Which value of each variable is its *active* one: the one that says that something is the case.

In an encoding, "this lecture is in that room" rules out much else, and its negation next to
nothing. Most clauses are then Horn clauses: active values imply one more, or a contradiction.
Encoders tend to call the active value true, but none has to. So we rename variables while that
brings the hard clauses closer to Horn form.
"""

import numpy as np

from core.arrays import Bytes, Indices
from core.compiling.jit import call, inline, kernel, signed, span
from core.maxsat.clauses import Clauses
from core.maxsat.formula import Formula
from core.problem import HARD

PASSES = 6  # at most, since a renaming seldom leads to many more
LEAST_GAIN = 0.1  # more than a long clause weighs: "one of these" is not Horn, and should not be


def active_values_of(formula: Formula) -> Bytes:
    active = np.ones(formula.size, np.uint8)
    call(rename, formula.clauses, active, np.empty(formula.clause_count, np.uint32))
    return active


@kernel
def rename(formula: Clauses, active: Bytes, counts: Indices) -> None:
    """`counts` is for the number of active literals in each clause."""
    for index in range(len(counts)):
        counts[index] = 0
        for position in span(formula.starts, index):
            counts[index] += formula.literals[position] & 1
    for _ in range(PASSES):
        renamed = 0
        for variable in range(len(active)):
            literal = 2 * variable + active[variable]
            gain = _not_horn(formula, counts, literal, 2)
            if gain > LEAST_GAIN and gain > LEAST_GAIN + _not_horn(formula, counts, literal ^ 1, 1):
                for position in span(formula.occurrence_starts, literal):
                    counts[formula.occurrences[position]] -= 1
                for position in span(formula.occurrence_starts, literal ^ 1):
                    counts[formula.occurrences[position]] += 1
                active[variable] ^= 1
                renamed += 1
        if renamed * 1000 <= len(active):
            break


@inline
def _not_horn(formula: Clauses, counts: Indices, literal: int, count: int) -> float:
    """A literal's hard clauses with at least `count` active literals. Short ones weigh most."""
    total = 0.0
    for position in span(formula.occurrence_starts, literal):
        index = signed(formula.occurrences[position])
        if counts[index] >= count and formula.weights[index] == HARD:
            total += 1 / (formula.starts[index + 1] - formula.starts[index] - 1) ** 2
    return total
