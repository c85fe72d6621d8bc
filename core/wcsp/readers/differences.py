"""Writes "all different" as a cost function on each pair of its variables."""

from collections.abc import Collection

import numpy as np

from core import limits
from core.arrays import Integers, Records
from core.wcsp.function_list import new_functions

BYTES_PER_PAIR = 300  # its function, its two arcs, and their making


class Differences:
    """Collects such functions, and their words, to stand after those of the file."""

    def __init__(self, domains: Integers, functions: int, words: int, what: str) -> None:
        self._domains, self._what = domains, what
        self._next_table, self._next_word, self._pairs = functions, words, 0
        self._functions: list[Records] = []
        self._words: list[Integers] = []
        self._tables: dict[tuple[int, int, int, frozenset[int]], tuple[int, int, int]] = {}

    def add(self, scope: list[int], cost: int, excepted: Collection[int] = ()) -> None:
        """Charge for each two variables that have the same value, unless that is excepted."""
        self._pairs += len(scope) * (len(scope) - 1) // 2
        limits.require_memory(BYTES_PER_PAIR * self._pairs, self._what)
        pairs = np.sort(np.array(scope, np.int64))[np.column_stack(np.triu_indices(len(scope), 1))]
        functions = new_functions(len(pairs))
        functions["arity"], functions["scope"] = 2, self._append(pairs) + 2 * np.arange(len(pairs))
        shapes, shape = np.unique(self._domains[pairs], axis=0, return_inverse=True)
        tables = [self._table(a, b, cost, frozenset(excepted)) for a, b in shapes.tolist()]
        columns = np.array(tables, np.int64).reshape(-1, 3)[shape.ravel()].T
        functions["table"], functions["tuples"], functions["count"] = columns
        self._functions.append(functions)

    def after(self, functions: Records, words: Integers) -> tuple[Records, Integers]:
        """The file's functions and words, followed by these."""
        if not self._functions:
            return functions, words
        joined = np.concatenate([functions, *self._functions], dtype=functions.dtype)
        return joined, np.concatenate([words, *self._words])

    def _table(
        self, rows: int, columns: int, cost: int, excepted: frozenset[int]
    ) -> tuple[int, int, int]:
        """The shared table for two domain sizes: its number, where its tuples are, and how many."""
        if (key := (rows, columns, cost, excepted)) not in self._tables:
            limits.require_memory(2 * limits.BYTES_PER_COST * rows * columns, self._what)
            values = np.setdiff1d(np.arange(min(rows, columns)), np.array([*excepted], np.int64))
            tuples = np.column_stack([values, values, np.full(len(values), cost)])
            self._tables[key] = self._next_table, self._append(tuples), len(values)
            self._next_table += 1
        return self._tables[key]

    def _append(self, words: Integers) -> int:
        self._words.append(words.ravel())
        self._next_word += words.size
        return self._next_word - words.size
