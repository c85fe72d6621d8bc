"""Set cover, from three formats. Each begins with the numbers of rows and of columns."""

from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

from benchmarks.encoders.encoding import Encoding


def by_rows(file: Path) -> Encoding:
    """OR-Library's `scp` files: all costs, and then for each row a count and its columns."""
    numbers = map(int, file.read_text().split())
    rows, columns = islice(numbers, 2)
    costs = list(islice(numbers, columns))
    return _cover(costs, [list(islice(numbers, next(numbers))) for _ in range(rows)])


def by_columns(file: Path) -> Encoding:
    """OR-Library's `rail` files: for each column a cost, a count and its rows."""
    numbers = map(int, file.read_text().split())
    rows, count = islice(numbers, 2)
    columns = [[next(numbers), *islice(numbers, next(numbers))] for _ in range(count)]
    return _transposed(range(1, rows + 1), columns)


def by_lines(file: Path) -> Encoding:
    """A line for each column, with its cost and its rows, which count from 0."""
    lines = [list(map(int, each.split())) for each in file.read_text().strip().splitlines()]
    return _transposed(range(lines[0][0]), lines[1:])


def _transposed(names: range, columns: Sequence[Sequence[int]]) -> Encoding:
    rows: dict[int, list[int]] = {name: [] for name in names}
    for column, (_, *covered) in enumerate(columns, 1):
        for row in covered:
            rows[row].append(column)
    return _cover([each[0] for each in columns], rows.values())


def _cover(costs: Sequence[int], rows: Iterable[Sequence[int]]) -> Encoding:
    encoding = Encoding()
    for column, cost in zip(encoding.new(len(costs)), costs, strict=True):
        encoding.soft(cost, -column)
    for row in rows:
        encoding.hard(*row)
    return encoding
