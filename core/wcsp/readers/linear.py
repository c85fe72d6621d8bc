"""Reads the linear constraints of a `.wcsp` file, each of which asks for a sum of at least so much.

After the scope, the cost -1 and a keyword comes that least sum, and then:

    knapsack     for each variable, the weight of its value 1
    knapsackp    for each variable, a count, and so many pairs of a value and its weight
    knapsackv    a count, and so many triples of a variable, a value and its weight
"""

from collections.abc import Callable
from itertools import chain

import numpy as np

from core.arrays import Integers
from core.reading.tokens import UNUSUAL
from core.wcsp.function_list import KnapsackList

KEYWORDS = ("knapsack", "knapsackp", "knapsackv")
MOST_WEIGHT = 2**57  # of all knapsacks together, whatever their signs
TOO_HEAVY = "takes the sum of the knapsacks' weights past the limit of 2^57"

Fault = Callable[[int, str], Exception]  # of a position, and what is wrong with the word there


class LinearReader:
    """Collects a file's knapsacks. Negating both sides turns a least sum into a capacity."""

    def __init__(self, numbers: Integers, domains: Integers, fault: Fault) -> None:
        self._numbers, self._domains, self._fault = numbers, domains, fault
        self._capacities: list[int] = []
        self._items: list[tuple[int, int, int, int]] = []
        self._at = self._total = 0

    def read(self, keyword: str, first: int, arity: int) -> int:
        """Read the knapsack whose scope begins at `first`. Return the position after it."""
        self._at = first
        scope = [self._variable() for _ in range(arity)]
        self._at += 2
        self._capacities.append(-max(min(self._next(), MOST_WEIGHT), -MOST_WEIGHT))
        if keyword == "knapsackv":
            members = set(scope)
            for _ in range(self._count()):
                if (variable := self._next()) not in members:
                    raise self._fault(self._at - 1, "is not a variable of this knapsack's scope")
                self._item(variable, self._next())
            return self._at
        for variable in scope:
            for _ in range(self._count() if keyword == "knapsackp" else 1):
                self._item(variable, self._next() if keyword == "knapsackp" else 1)
        return self._at

    def knapsacks(self) -> KnapsackList:
        items = np.fromiter(chain.from_iterable(self._items), np.int64).reshape(-1, 4)
        return KnapsackList(np.array(self._capacities, np.int64), items)

    def _item(self, variable: int, value: int) -> None:
        """As in toulbar2, a value that the variable lacks is never taken, so it weighs nothing."""
        weight = self._next()
        self._total += abs(weight)
        if self._total >= MOST_WEIGHT:
            raise self._fault(self._at - 1, TOO_HEAVY)
        if 0 <= value < self._domains[variable]:
            self._items.append((len(self._capacities) - 1, variable, value, -weight))

    def _variable(self) -> int:
        variable, last = self._next(), len(self._domains) - 1
        if not 0 <= variable <= last:
            raise self._fault(
                self._at - 1, f"is not a variable: they are numbered from 0 to {last}"
            )
        if self._domains[variable] < 0:
            raise self._fault(
                self._at - 1, "has an interval for its domain, which is not supported"
            )
        return variable

    def _count(self) -> int:
        if (count := self._next()) < 0:
            raise self._fault(self._at - 1, "is negative, where a knapsack needs a count of values")
        return count

    def _next(self) -> int:
        at, self._at = self._at, self._at + 1
        if at >= len(self._numbers) or self._numbers[at] == UNUSUAL:
            raise self._fault(at, "is not a whole number")
        return int(self._numbers[at])
