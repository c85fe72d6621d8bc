"""A set covering problem as a sparse matrix: take columns of least cost that cover every row."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.arrays import Bytes, Floats, Indices, Integers
from core.compiling.jit import kernel, load, span, unsigned

Mask = NDArray[np.bool_]


class Matrix(NamedTuple):
    """The matrix twice over, by rows and by columns. Costs are positive, and no row is empty."""

    row_starts: Indices
    row_columns: Indices
    column_starts: Indices
    column_rows: Indices
    costs: Integers

    @property
    def height(self) -> int:
        return len(self.row_starts) - 1

    @property
    def width(self) -> int:
        return len(self.costs)

    @property
    def one_pass(self) -> int:
        """The work of reading it once."""
        return len(self.row_columns) // 4 + self.height + self.width + 10

    def cost_of(self, taken: Bytes) -> int:
        return int((self.costs * taken).sum())

    def marking(self, columns: Integers) -> Mask:
        marks = np.zeros(self.width, np.bool_)
        marks[columns] = True
        return marks

    def counts(self, columns: Mask) -> Integers:
        """For each row, how many of these columns cover it."""
        rows = self.column_rows[np.repeat(columns, np.diff(self.column_starts))]
        return np.bincount(rows, minlength=self.height)

    def covered_by(self, columns: Mask) -> Mask:
        return _union(self.column_starts, self.column_rows, columns, self.height)

    def columns_of(self, rows: Mask) -> Mask:
        return _union(self.row_starts, self.row_columns, rows, self.width)

    def least_in_rows(self, keys: Floats, count: int) -> Mask:
        """The columns that are among the `count` of least key in one of their rows."""
        marks = np.zeros(self.width, np.bool_)
        arguments = (self, keys, np.empty(count, np.uint32), marks)
        load(mark_least, *arguments)(*arguments)
        return marks

    def part(self, rows: Mask, columns: Mask) -> "Matrix":
        """The submatrix of these rows and columns, in their order."""
        by_rows = _sublists(self.row_starts, self.row_columns, rows, columns)
        by_columns = _sublists(self.column_starts, self.column_rows, columns, rows)
        return Matrix(*by_rows, *by_columns, self.costs[columns])


def _union(starts: Indices, items: Indices, lists: Mask, size: int) -> Mask:
    """The items that some of the lists hold, of those that lie end to end in `items`."""
    marks = np.zeros(size, np.bool_)
    arguments = (starts, items, np.flatnonzero(lists), marks)
    load(mark_items, *arguments)(*arguments)
    return marks


def _sublists(starts: Indices, items: Indices, lists: Mask, kept: Mask) -> tuple[Indices, Indices]:
    """Some of the lists that lie end to end in `items`, with only the `kept` items, renumbered."""
    chosen, numbers = np.flatnonzero(lists), np.where(kept, np.cumsum(kept) - 1, -1)
    new_starts = np.zeros(len(chosen) + 1, np.uint32)
    new_items = np.empty(int(np.diff(starts)[chosen].sum()), np.uint32)
    arguments = (starts, items, chosen, numbers, new_starts, new_items)
    load(copy_lists, *arguments)(*arguments)
    return new_starts, new_items[: new_starts[-1]].copy()


@kernel
def copy_lists(
    starts: Indices,
    items: Indices,
    chosen: Integers,
    numbers: Integers,
    new_starts: Indices,
    new_items: Indices,
) -> None:
    """Copy the chosen lists, each item as its number. Items with a negative number are left out."""
    end = 0
    for place in range(len(chosen)):
        for position in span(starts, chosen[place]):
            number = numbers[items[position]]
            new_items[unsigned(end)] = number
            end += number >= 0
        new_starts[place + 1] = end


@kernel
def mark_least(matrix: Matrix, keys: Floats, least: Indices, marks: Mask) -> None:
    """Mark in each row the columns of least key, as many as `least` has room for."""
    for row in range(len(matrix.row_starts) - 1):
        held, limit = 0, np.inf
        for position in span(matrix.row_starts, row):
            column = matrix.row_columns[position]
            if keys[column] < limit:
                place = min(held, len(least) - 1)
                held = place + 1
                while place > 0 and keys[least[place - 1]] > keys[column]:
                    least[place] = least[place - 1]
                    place -= 1
                least[place] = column
                if held == len(least):
                    limit = keys[least[held - 1]]
        for place in range(held):
            marks[least[place]] = True


@kernel
def mark_items(starts: Indices, items: Indices, chosen: Integers, marks: Mask) -> None:
    for place in range(len(chosen)):
        for position in span(starts, chosen[place]):
            marks[items[position]] = True
