"""Row weighting, a local search for set covering in the manner of RWLS (Gao and others, 2015).

The search always holds columns that cost less than the best cover. A step adds the best column of
a random uncovered row, removes columns until the cost is low enough again, and raises the weights
of the rows left uncovered. At all times:

- a row's `count` is the number of its taken columns, and `critical` is their XOR. An uncovered row
  keeps its place in the stack `uncovered` there instead;
- a taken column's `score` is the weight of the rows that it alone covers, and any other column's
  is the weight of its uncovered rows;
- a removed column is `barred` from coming back until one of its rows is covered or uncovered.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import (
    INT64_MAX,
    Bytes,
    Floats,
    Indices,
    Integers,
    Record,
    Records,
    Rng,
    counters,
    records,
)
from core.compiling.jit import inline, kernel, signed, span, unsigned
from core.compiling.rng import below
from core.maxsat.guided.covering.matrix import Matrix

AGE_WEIGHT = 2.0**-50  # so small that a column's age only breaks ties


class Walk(NamedTuple):
    start: Integers  # the columns that it takes first
    rows: Records
    columns: Records
    taken: Bytes
    losses: Floats  # a binary tree of minima, whose leaves are at most the taken columns' losses
    uncovered: Indices
    best: Bytes  # the cheapest cover, once `now.best_cost` is below INT64_MAX
    trail: Indices  # the columns flipped since `best` was saved, while they fit
    now: Record


def new_walk(matrix: Matrix, start: Integers, weight: int) -> Walk:
    """A search that has taken no column yet, and whose rows all have this weight."""
    height, width = matrix.height, matrix.width
    rows = records(height, count=np.uint32, critical=np.uint32, weight=np.int64)
    rows["critical"], rows["weight"] = np.arange(height), weight
    columns = records(
        width, score=np.int64, per_cost=np.float64, flipped_at=np.int64, barred=np.uint8
    )
    columns["score"] = weight * np.diff(matrix.column_starts).astype(np.int64)
    columns["per_cost"] = 1 / matrix.costs
    now = counters("members", "uncovered", "cost", "best_cost", "trail", "flips", "work")
    now["uncovered"], now["best_cost"] = height, INT64_MAX
    return Walk(
        start,
        rows,
        columns,
        taken=np.zeros(width, np.uint8),
        losses=np.full(2 * width, np.inf),
        uncovered=np.arange(height, dtype=np.uint32),
        best=np.zeros(width, np.uint8),
        trail=np.zeros(width // 8 + 1, np.uint32),
        now=now,
    )


@kernel
def search(matrix: Matrix, walk: Walk, rng: Rng, work: int) -> None:
    """Take steps until `now.work` has reached `work`. Up to the first cover, they only add."""
    now = walk.now
    while now.work < work:
        added, starting = -1, now.flips < len(walk.start)
        if starting or now.uncovered:
            added = walk.start[now.flips] if starting else to_add(matrix, walk, rng)
            add(matrix, walk, added)
        while not starting and (now.cost >= now.best_cost or not now.uncovered):
            if now.cost < now.best_cost:
                save(walk)
            if now.members == 1 and added >= 0:
                removed, added = added, -1
            else:
                removed = to_remove(walk)
            remove(matrix, walk, removed)
        if added >= 0:
            offer(walk, added)  # only now, so that it is the last that its own step removes
        if now.best_cost < INT64_MAX:
            raise_weights(matrix, walk)


@inline
def raise_weights(matrix: Matrix, walk: Walk) -> None:
    for place in range(walk.now.uncovered):
        row = walk.uncovered[place]
        walk.rows[row].weight += 1
        for position in span(matrix.row_starts, row):
            walk.columns[matrix.row_columns[position]].score += 1
        walk.now.work += 1 + length(matrix.row_starts, row) // 6


@inline
def to_add(matrix: Matrix, walk: Walk, rng: Rng) -> int:
    """The column of a random uncovered row that gains most for its cost; of equals, the oldest."""
    row = walk.uncovered[unsigned(below(rng, walk.now.uncovered))]
    chosen, most, oldest = 0, -1.0, 0
    for position in span(matrix.row_starts, row):
        candidate = signed(matrix.row_columns[position])
        column = walk.columns[unsigned(candidate)]
        gain = 0.0 if column.barred else column.score * column.per_cost
        if gain >= most and (gain > most or column.flipped_at < oldest):
            chosen, most, oldest = candidate, gain, column.flipped_at
    walk.now.work += 4 + length(matrix.row_starts, row) // 3
    return chosen


@inline
def to_remove(walk: Walk) -> int:
    """Take the column of least loss out of the tree, correcting leaves that are out of date."""
    tree, width = walk.losses, len(walk.taken)
    while True:
        node = 1
        while node < width:
            node = 2 * node + (tree[unsigned(2 * node + 1)] < tree[unsigned(2 * node)])
            walk.now.work += 1
        chosen = node - width
        loss = loss_of(walk, chosen)
        found = loss <= tree[unsigned(node)]
        if found:
            loss = np.inf
        while node:
            tree[unsigned(node)] = loss
            loss = min(loss, tree[unsigned(node ^ 1)])
            node >>= 1
        if found:
            return chosen


@inline
def loss_of(walk: Walk, index: int) -> float:
    """A taken column's score for its cost. Of equals, the oldest loses a little less."""
    column = walk.columns[unsigned(index)]
    loss: float = column.score * column.per_cost * (1 + column.flipped_at * AGE_WEIGHT)
    return loss


@inline
def offer(walk: Walk, column: int) -> None:
    """Tell the tree that a column may be removed, or that its loss has fallen."""
    loss, node = loss_of(walk, column), signed(column) + len(walk.taken)
    while node and loss < walk.losses[unsigned(node)]:
        walk.losses[unsigned(node)] = loss
        node >>= 1


@inline
def add(matrix: Matrix, walk: Walk, added: int) -> None:
    now, column = walk.now, walk.columns[unsigned(added)]
    gain = column.score
    for position in span(matrix.column_starts, added):
        index = matrix.column_rows[position]
        row = walk.rows[index]
        if row.count == 0:
            now.uncovered -= 1
            last = walk.uncovered[unsigned(now.uncovered)]
            walk.uncovered[row.critical], walk.rows[last].critical = last, row.critical
            row.critical = 0
            rescore(matrix, walk, index, -row.weight)
        elif row.count == 1:
            walk.columns[row.critical].score -= row.weight
            offer(walk, row.critical)
        row.count += 1
        row.critical ^= added
    column.score = gain
    now.members += 1
    now.cost += matrix.costs[unsigned(added)]
    note_flip(matrix, walk, added)


@inline
def remove(matrix: Matrix, walk: Walk, removed: int) -> None:
    now, column = walk.now, walk.columns[unsigned(removed)]
    loss = column.score
    for position in span(matrix.column_starts, removed):
        index = matrix.column_rows[position]
        row = walk.rows[index]
        row.count -= 1
        row.critical ^= removed
        if row.count == 0:
            walk.uncovered[unsigned(now.uncovered)], row.critical = index, now.uncovered
            now.uncovered += 1
            rescore(matrix, walk, index, row.weight)
        elif row.count == 1:
            walk.columns[row.critical].score += row.weight
    column.score, column.barred = loss, 1
    now.members -= 1
    now.cost -= matrix.costs[unsigned(removed)]
    note_flip(matrix, walk, removed)


@inline
def rescore(matrix: Matrix, walk: Walk, row: int, change: int) -> None:
    """Tell its columns that a row has been covered or uncovered, which lifts their bars."""
    for position in span(matrix.row_starts, row):
        column = walk.columns[matrix.row_columns[position]]
        column.score += change
        column.barred = 0
    walk.now.work += 2 + length(matrix.row_starts, row) // 6


@inline
def note_flip(matrix: Matrix, walk: Walk, column: int) -> None:
    now = walk.now
    now.flips += 1
    walk.columns[unsigned(column)].flipped_at = now.flips
    walk.taken[unsigned(column)] ^= 1
    walk.trail[unsigned(min(now.trail, len(walk.trail) - 1))] = column
    now.trail += 1
    now.work += 4 + length(matrix.column_starts, column) // 2


@inline
def save(walk: Walk) -> None:
    """Make the taken columns the best cover, in time that goes with the flips since the last."""
    now = walk.now
    if now.trail > len(walk.trail):
        for column in range(len(walk.taken)):
            walk.best[column] = walk.taken[column]
    else:
        for place in range(now.trail):
            walk.best[walk.trail[place]] ^= 1
    now.best_cost, now.trail = now.cost, 0


@inline
def length(starts: Indices, item: int) -> int:
    return signed(starts[unsigned(item) + unsigned(1)]) - signed(starts[unsigned(item)])
