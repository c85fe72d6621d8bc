"""The pheromone on edges. A city's row has a cell for each candidate, and two *spare* cells.

Clustered cities need some edges that are on no candidate list. A spare cell holds such an edge once
a tour has deposited on it. So the table grows with the cities, and not with their pairs.
"""

from typing import NamedTuple

import numpy as np

from core.ants import pheromone
from core.ants.pool import copy
from core.arrays import Floats, Integers, Literals, Record, counters
from core.compiling.jit import implements, inline, unsigned
from core.tsp.nearest import neighbours_of
from core.tsp.tsp import NO_CITY, Tsp

SPARE = 2  # as many as a tour has edges at a city


class EdgeCells(NamedTuple):
    domains: Integers
    used: int  # a symmetric tour uses each edge's cell at both its ends
    candidates: Literals
    spare: Literals  # the city at the other end of each spare cell, or NO_CITY
    leader: Literals  # the tour that deposited last, until an ant has taken note of it
    now: Record  # `news` is 1 if there is such a tour, and -1 if the colony has restarted


def new_cells(tsp: Tsp, count: int) -> EdgeCells:
    candidates = tsp.derived(neighbours_of, count).cities
    spare = np.full((tsp.size, SPARE * (count < tsp.size - 1)), NO_CITY, np.int32)
    domains = np.full(tsp.size, max(candidates.shape[1] + spare.shape[1], 1))
    return EdgeCells(
        domains,
        1 + tsp.symmetric,
        candidates,
        spare,
        np.zeros(tsp.size, np.int32),
        counters("news"),
    )


@implements(pheromone.deposit, EdgeCells)
def deposit(cells: EdgeCells, table: Floats, tour: Literals, amount: float, keep: float) -> None:
    before = tour[len(tour) - 1]
    for city in tour:
        deposit_on(cells, table, before, city, amount, keep)
        if cells.used == 2:
            deposit_on(cells, table, city, before, amount, keep)
        before = city


@implements(pheromone.follow, EdgeCells)
def follow(cells: EdgeCells, tour: Literals, holds: bool) -> None:
    copy(tour, cells.leader)
    cells.now.news = 1 if holds else -1


@inline
def deposit_on(
    cells: EdgeCells, table: Floats, start: int, end: int, amount: float, keep: float
) -> None:
    row, count = unsigned(start), cells.candidates.shape[1]
    for column in range(count):
        if cells.candidates[row, column] == end:
            table[row, column] = keep * table[row, column] + amount
            return
    if cells.spare.shape[1]:
        first, second = cells.spare[row, 0] == end, cells.spare[row, 1] == end
        place = int(second or (not first and table[row, count + 1] < table[row, count]))
        tau = keep * (table[row, count + place] if first or second else untouched(table, start))
        if first or second or tau + amount > table[row, count + place]:
            cells.spare[row, place], table[row, count + place] = end, tau + amount


@inline
def untouched(table: Floats, city: int) -> float:
    """The τ of an edge that has no cell: the least of its city's row."""
    least = np.inf
    for tau in table[unsigned(city)]:
        least = min(least, tau)
    return least
