"""Cost functions as they were given: what readers make, and a `Wcsp` is made from."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Integers, Records, records

# A function's `arity` variables start at `scope` in the words, and its `count` tuples at `tuples`.
# Each tuple is a value for each variable, and then its cost. Any other costs the `default`.
# Functions with the same `table` have the same domain sizes, tuples and default.
FIELDS = ("arity", "scope", "default", "count", "tuples", "table")


class Labels(NamedTuple):
    """Maps the searchers' variables and values back to the file's.

    Variable i of the file has the value `values[starts[i] + a]` when `variables[i]` has a.
    """

    names: Integers  # the number by which the file knows each of its variables
    variables: Integers
    starts: Integers
    values: Integers


class KnapsackList(NamedTuple):
    """Linear constraints: in each, the weights of the values taken sum to at most its capacity."""

    capacities: Integers
    items: Integers  # rows of a knapsack, a variable, a value and a weight, which may be negative


class FunctionList(NamedTuple):
    domains: Integers  # each variable's number of values
    max_cost: int  # a tuple or an assignment that costs more is forbidden, as is a HARD tuple
    functions: Records
    words: Integers
    labels: Labels
    caveat_at_zero: str | None = None  # see `Problem`
    knapsacks: KnapsackList | None = None


def new_functions(count: int) -> Records:
    return records(count, **dict.fromkeys(FIELDS, np.int64))


def plain_labels(domains: Integers) -> Labels:
    """The labels of a file that numbers its variables and values from 0, as searchers do."""
    numbers = np.arange(len(domains))
    return Labels(numbers, numbers, np.zeros_like(numbers), np.arange(domains.max(initial=0)))


def starts_of(lengths: ArrayLike) -> Integers:
    """Where each of several runs starts, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])


def spans(firsts: Integers, lengths: Integers) -> Integers:
    """The positions in several runs, one run after another."""
    starts = starts_of(lengths)
    return np.repeat(firsts - starts[:-1], lengths) + np.arange(starts[-1])
