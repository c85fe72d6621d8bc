"""Path relinking (Glover 1997): takes single gains from a worse model into a better one.

In an encoding, a gain is often linked to a loss by some clause, and partition crossover must then
take both or neither. A *path* is finer. It starts with a flip that satisfies a soft clause, and
makes only the further flips that falsified clauses ask for. Each flip copies a value of the other
model, so no variable flips twice, and the hard clauses can always be satisfied again.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.arrays import Bytes, Indices, Record, counters
from core.compiling.jit import inline, kernel, signed, span, unsigned
from core.maxsat.clauses import Clauses
from core.maxsat.formula import Formula
from core.problem import HARD

FEWEST_PATHS = 3  # one path may take no more than this part of the work


class Path(NamedTuple):
    flipped: Indices
    hard: Indices  # the clauses that it has falsified, in order; none can be falsified twice
    soft: Indices
    weights: NDArray[np.uint64]  # of the soft clauses that it has satisfied, and has falsified
    now: Record


def new_path(formula: Formula) -> Path:
    flipped, hard, soft = (
        np.empty(size, np.uint32) for size in (formula.size, *[formula.clause_count] * 2)
    )
    now = counters("flipped", "hard", "soft", "work")
    return Path(flipped, hard, soft, np.zeros(2, np.uint64), now)


@kernel
def relink(
    path: Path, formula: Clauses, own: Bytes, other: Bytes, first: int, work: int
) -> tuple[int, int]:
    """Follow a path from each variable that `other` sets to better effect, from `first` onwards.

    Both must be models, and `own` stays one. Returns the cost saved, and the work.
    """
    now, saved = path.now, unsigned(0)
    now.work = 0
    for place in range(first, first + len(own)):
        variable = place - len(own) * (place >= len(own))
        if own[variable] != other[variable] and _would_satisfy(path, formula, own, variable):
            saved += _follow(path, formula, own, other, variable, now.work + work // FEWEST_PATHS)
            if now.work > work:
                break
    return saved, now.work + len(own) // 8


@inline
def _would_satisfy(path: Path, formula: Clauses, own: Bytes, variable: int) -> bool:
    for position in span(formula.occurrence_starts, 2 * variable + 1 - signed(own[variable])):
        index = formula.occurrences[position]
        path.now.work += 1
        if formula.weights[index] != HARD and _true_literals(formula, own, index) == 0:
            return True
    return False


@kernel
def _follow(path: Path, formula: Clauses, own: Bytes, other: Bytes, first: int, until: int) -> int:
    """Flip until the model is cheaper. Failing that, go back to the last one that was no dearer."""
    now, weights = path.now, path.weights
    now.flipped, now.hard, now.soft, weights[0], weights[1] = 0, 0, 0, 0, 0
    variable, hard, soft, kept = first, 0, 0, 0
    while now.work < until:
        if variable >= 0:
            _flip(path, formula, own, variable)
        if hard < now.hard:
            index, hard = path.hard[hard], hard + 1
        elif weights[0] > weights[1]:
            return weights[0] - weights[1]  # type: ignore[no-any-return]
        else:
            kept = now.flipped if weights[0] == weights[1] else kept
            if soft == now.soft:
                break
            index, soft = path.soft[soft], soft + 1
        variable = _next_flip(formula, own, other, index)
    for place in range(kept, now.flipped):
        own[path.flipped[place]] ^= 1
    return unsigned(0)


@inline
def _next_flip(formula: Clauses, own: Bytes, other: Bytes, index: int) -> int:
    """The variable by which `other` satisfies a clause that is still false, or else -1."""
    if _true_literals(formula, own, index) == 0:
        for place in span(formula.starts, index):
            if other[formula.literals[place] >> 1] == formula.literals[place] & 1:
                return signed(formula.literals[place] >> 1)
    return -1


@inline
def _flip(path: Path, formula: Clauses, own: Bytes, variable: int) -> None:
    now = path.now
    own[variable] ^= 1
    path.flipped[now.flipped] = variable
    now.flipped += 1
    true = 2 * variable + signed(own[variable])
    for position in span(formula.occurrence_starts, true):
        index = formula.occurrences[position]
        now.work += 1
        if formula.weights[index] != HARD and _true_literals(formula, own, index) == 1:
            path.weights[0] += unsigned(formula.weights[index])
    for position in span(formula.occurrence_starts, true ^ 1):
        index = formula.occurrences[position]
        now.work += 4
        if _true_literals(formula, own, index) > 0:
            continue
        if formula.weights[index] == HARD:
            path.hard[now.hard] = index
            now.hard += 1
        else:
            path.weights[1] += unsigned(formula.weights[index])
            path.soft[now.soft] = index
            now.soft += 1


@inline
def _true_literals(formula: Clauses, values: Bytes, index: int) -> int:
    """It stops counting at two."""
    count = 0
    for place in span(formula.starts, index):
        count += values[formula.literals[place] >> 1] == formula.literals[place] & 1
        if count > 1:
            break
    return count
