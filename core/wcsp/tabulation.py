"""Turns cost functions as they were given into the tables that kernels read."""

import numpy as np

from core import limits
from core.arrays import Floats, Integers
from core.problem import HARD
from core.wcsp.function_list import FunctionList, spans, starts_of
from core.wcsp.knapsacks import knapsacks_of
from core.wcsp.tables import DENSE, NOWHERE, Arcs, Tables, Wide, tabulate

# A wide function gets a full table if that has no more cells than this, and this for each tuple.
FREE_CELLS, CELLS_PER_TUPLE = 64, 16


class Tabulation:
    """Builds the `Tables`. All are planned before any is allocated, and shared ones stored once."""

    def __init__(self, given: FunctionList, what: str) -> None:
        self._given, self._what = given, what
        functions, self._cells = given.functions, 0
        self._targets = np.full(len(functions), NOWHERE)
        self._firsts: list[Integers] = []

        cells = self._reserve(given.domains.astype(float))
        unary = functions["arity"] == 1
        self._targets[unary] = cells[given.words[functions["scope"][unary]]]
        arcs, pair_tables = self._plan_pairs(np.flatnonzero(functions["arity"] == 2))
        wide, listed = self._plan_wide(np.flatnonzero(functions["arity"] > 2))

        costs, firsts = np.zeros(self._cells, np.int64), np.concatenate(self._firsts)
        scratch = np.empty(np.diff(firsts, append=self._cells).max(initial=0), np.int64)
        tabulate(given[:4], self._targets, scratch, costs)
        costs[listed[0]] = np.where(listed[1] > given.max_cost, HARD, listed[1])

        constants = functions["default"][functions["arity"] == 0].tolist()
        floor = sum(max(each, 0) for each in constants)
        self.impossible = HARD in constants or floor > given.max_cost
        starts, knapsacks = (
            starts_of(given.domains),
            knapsacks_of(given.knapsacks, given.domains, what),
        )
        self.tables = Tables(starts, costs, arcs, wide, knapsacks, 0 if self.impossible else floor)
        # For each variable, pair and wide function: its greatest cost, or HARD if it has no other.
        used = np.searchsorted(firsts, np.concatenate([cells, pair_tables, wide.tables]))
        self.greatest: Integers = np.maximum.reduceat(costs, firsts)[used] if len(used) else used

    def _reserve(self, sizes: Floats) -> Integers:
        """Reserve tables, and return where each starts. Sizes are floats, which cannot overflow."""
        limits.require_memory(int(limits.BYTES_PER_COST * (self._cells + sizes.sum())), self._what)
        starts = self._cells + starts_of(sizes.astype(np.int64))
        self._cells = int(starts[-1])
        self._firsts.append(starts[:-1])
        return starts[:-1]

    def _plan_pairs(self, chosen: Integers) -> tuple[Arcs, Integers]:
        """Plan the binary functions. Returns the arcs, and where each pair's matrix starts."""
        domains, functions = self._given.domains, self._given.functions[chosen]
        one, other = (self._given.words[functions["scope"] + place] for place in range(2))
        keys = np.minimum(one, other) * len(domains) + np.maximum(one, other)
        keys, first, pair, count = np.unique(
            keys, return_index=True, return_inverse=True, return_counts=True
        )
        low, high = np.divmod(keys, max(len(domains), 1))

        # Pairs share a matrix if each has one function, and those share their table.
        alike = 2 * functions["table"][first] + (one > other)[first]
        owners, matrix = _classes(np.where(count == 1, alike, -1 - keys))
        cells = domains[low] * domains[high]
        matrices = self._reserve(2.0 * cells[owners])[matrix]
        self._targets[chosen] = np.where(owners[matrix[pair]] == pair, matrices[pair], NOWHERE)

        near, far = np.concatenate([low, high]), np.concatenate([high, low])
        order = np.lexsort((far, near))
        twins = np.roll(np.argsort(order), len(keys))[order]
        starts = starts_of(np.bincount(near, minlength=len(domains)))
        both_ways = np.concatenate([matrices, matrices + cells])
        return Arcs(starts, far[order], both_ways[order], twins), matrices

    def _plan_wide(self, chosen: Integers) -> tuple[Wide, tuple[Integers, Integers]]:
        """Plan the wide functions. Also returns the places and costs of the listed tuples."""
        domains, words, functions = self._given.domains, self._given.words, self._given.functions
        functions = functions[chosen]
        scope_starts = starts_of(functions["arity"])
        scopes = words[spans(functions["scope"], functions["arity"])]
        bits = np.diff(np.concatenate([[0], np.cumsum(np.log2(domains[scopes]))])[scope_starts])

        owners, table = _classes(functions["table"])
        own = functions[owners]
        dense = bits[owners] <= np.log2(FREE_CELLS + CELLS_PER_TUPLE * own["count"]) + 1e-3
        cells = np.multiply.reduceat(domains[scopes], scope_starts[:-1]) if len(chosen) else chosen
        tables = self._reserve(np.where(dense, cells[owners], 1.0 + own["count"]))
        self._targets[chosen[owners[dense]]] = tables[dense]

        counts, width = np.where(dense, 0, own["count"]), own["arity"] + 1
        lists, tuples = starts_of(counts * width), words[spans(own["tuples"], counts * width)]
        for each in np.flatnonzero(counts > 1).tolist():
            rows = tuples[lists[each] : lists[each + 1]].reshape(counts[each], -1)
            rows[:] = rows[np.lexsort(rows.T[-2::-1])]
        places = np.concatenate([tables[~dense], spans(tables + 1, counts)])
        listed_costs = tuples[np.cumsum(width.repeat(counts)) - 1]
        costs = np.concatenate([own["default"][~dense], listed_costs])

        uses = np.arange(len(chosen)).repeat(functions["arity"])[np.argsort(scopes, kind="stable")]
        use_starts = starts_of(np.bincount(scopes, minlength=len(domains)))
        shared = (tables[table], np.where(dense, DENSE, counts)[table], lists[table])
        return Wide(scope_starts, scopes, *shared, tuples, use_starts, uses), (places, costs)


def _classes(keys: Integers) -> tuple[Integers, Integers]:
    """The first member of each class of equal keys, and the class of each key."""
    return np.unique(keys, return_index=True, return_inverse=True)[1:]
