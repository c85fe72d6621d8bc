"""Reads the linear constraints of a `.wcsp` file, each of which asks for a sum of at least so much.

After the scope, the cost -1 and a keyword comes that least sum, and then:

    knapsack     for each variable, the weight of its value 1
    knapsackp    for each variable, a count, and so many pairs of a value and its weight
    knapsackv    a count, and so many triples of a variable, a value and its weight
"""

from collections.abc import Collection
from itertools import chain, product

import numpy as np

from core import limits
from core.wcsp.function_list import KnapsackList
from core.wcsp.readers.cursor import Cursor

KEYWORDS = ("knapsack", "knapsackp", "knapsackv")
MOST_WEIGHT = 2**57  # of all knapsacks together, whatever their signs
TOO_HEAVY = "takes the sum of the knapsacks' weights past the limit of 2^57"
BYTES_PER_ITEM = 150  # as a tuple of Python's, and in an array


class LinearReader:
    """Collects a file's knapsacks. Negating both sides turns a least sum into a capacity."""

    def __init__(self, cursor: Cursor, what: str) -> None:
        self._cursor, self._what = cursor, what
        self._capacities: list[int] = []
        self._items: list[tuple[int, int, int, int]] = []
        self._total = 0

    def read(self, keyword: str, scope: list[int]) -> None:
        cursor = self._cursor
        self._begin(least=cursor.number())
        if keyword == "knapsackv":
            members = set(scope)
            for _ in range(cursor.natural()):
                if (variable := cursor.number()) not in members:
                    raise cursor.refuse("is not a variable of this knapsack's scope")
                self._item(variable, cursor.number(), cursor.number())
            return
        for variable in scope:
            for _ in range(cursor.natural() if keyword == "knapsackp" else 1):
                value = cursor.number() if keyword == "knapsackp" else 1
                self._item(variable, value, cursor.number())

    def add_count(self, scope: list[int], values: Collection[int], least: int, most: int) -> None:
        """Demand that from `least` to `most` of the variables take one of the values."""
        for bound, sign in [(least, 1)] * (least > 0) + [(-most, -1)] * (most < len(scope)):
            items = len(self._items) + len(scope) * len(values)
            limits.require_memory(BYTES_PER_ITEM * items, self._what)
            self._begin(bound)
            for variable, value in product(scope, values):
                self._item(variable, value, sign)

    def knapsacks(self) -> KnapsackList:
        items = np.fromiter(chain.from_iterable(self._items), np.int64).reshape(-1, 4)
        return KnapsackList(np.array(self._capacities, np.int64), items)

    def _begin(self, least: int) -> None:
        self._capacities.append(-max(min(least, MOST_WEIGHT), -MOST_WEIGHT))

    def _item(self, variable: int, value: int, weight: int) -> None:
        """As in toulbar2, a value that the variable lacks is never taken, so it weighs nothing."""
        self._total += abs(weight)
        if self._total >= MOST_WEIGHT:
            raise self._cursor.refuse(TOO_HEAVY)
        if 0 <= value < self._cursor.domains[variable]:
            self._items.append((len(self._capacities) - 1, variable, value, -weight))
