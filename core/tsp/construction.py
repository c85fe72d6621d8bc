"""An ant's walk from city to city (Ibri 2003, chapter 2, equations 1, 4 and 5)."""

from typing import Any, NamedTuple

import numpy as np

from core.ants import iteration
from core.arrays import Floats, Literals, Record, Rng, counters
from core.compiling.jit import implements, inline, kernel, unsigned
from core.compiling.rng import below, uniform
from core.tsp.distances import Distances, distance
from core.tsp.edges import EdgeCells, untouched
from core.tsp.nearest import Query, Tree, nearest_free, neighbours_of, new_query, tree_of
from core.tsp.tsp import NO_CITY, Tsp, partners_of
from core.work import PER_CANDIDATE, PER_FAR_STEP

TOUCHING = 0.1  # added to each distance, so that η is finite between cities in one place


class Walk(NamedTuple):
    distances: Distances
    cells: EdgeCells
    tree: Tree
    query: Query
    partners: Literals  # see `partners_of`
    alpha: float
    beta: float
    q0: float
    nearest_first: bool  # whether the colony's first ant takes only the most appealing steps
    offset: float  # η is 1 / (distance + offset)
    heuristic: Floats  # η^β of each candidate
    powers: Floats  # unless α is 1: for each candidate, a τ and its τ^α
    free: Floats  # 1 for each city that the ant may go to, and else 0
    sums: Floats  # of the candidates' appeals
    now: Record  # the ant's, for its work
    built: Record


def heuristic_of(tsp: Tsp, count: int, beta: float) -> tuple[float, Floats]:
    offset = TOUCHING - float(tsp.distances.matrix.min(initial=0))
    return offset, (tsp.derived(neighbours_of, count).lengths + offset) ** -beta


def new_walk(tsp: Tsp, cells: EdgeCells, given: Any, now: Record) -> Walk:
    alpha, beta, q0 = given.alpha, given.beta, getattr(given, "q0", 0.0)
    tree, count = tsp.derived(tree_of), cells.candidates.shape[1]
    geometry = (tsp.distances, cells, tree, new_query(tree, 1), tsp.derived(partners_of))
    powers = np.full((tsp.size * (alpha != 1), count, 2), -1.0)
    scratch = (powers, np.zeros(tsp.size), np.zeros(count), now, counters("tours"))
    return Walk(
        *geometry,
        alpha,
        beta,
        q0,
        given.nearest_first,
        *tsp.derived(heuristic_of, count, beta),
        *scratch,
    )


@implements(iteration.construct, Walk)
def construct(walk: Walk, table: Floats, tour: Literals, rng: Rng) -> int:
    build(walk, table, tour, rng)
    return 0


@kernel
def build(walk: Walk, table: Floats, tour: Literals, rng: Rng) -> None:
    size, has_fixed = len(tour), len(walk.partners) > 0
    for city in range(size):
        walk.free[city] = not has_fixed or is_open(walk, city)
    for node in range(len(walk.query.emptied)):
        walk.query.emptied[node] = False
    q0 = 1.0 if walk.nearest_first and walk.built.tours == 0 else walk.q0
    walk.built.tours += 1
    city, before = below(rng, size), NO_CITY
    for _ in range(size):  # if the fixed edges are a whole tour, no city is open and any will do
        if walk.free[city]:
            break
        city = (city + 1) % size
    for step in range(size - 1):
        tour[step], walk.free[unsigned(city)] = city, 0.0
        following = fixed_step(walk, city, before) if has_fixed else NO_CITY
        if following == NO_CITY:
            following = choose(walk, table, city, q0, rng)
        if following == NO_CITY:
            following = far_step(walk, table, city)
        before, city = city, following
    tour[size - 1] = city
    walk.now.work += size * len(walk.sums) * PER_CANDIDATE // 10


@inline
def is_open(walk: Walk, city: int) -> bool:
    """Whether an ant may come to a city by an edge that is not fixed."""
    return bool(walk.partners[city, 1] == NO_CITY)


@inline
def fixed_step(walk: Walk, city: int, before: int) -> int:
    onward = walk.partners[city, 0]
    return int(walk.partners[city, 1] if onward == before and walk.cells.used == 2 else onward)


@inline
def choose(walk: Walk, table: Floats, city: int, q0: float, rng: Rng) -> int:
    """Choose among the free candidates by appeal, or return NO_CITY if there is none."""
    row, sums, total = unsigned(city), walk.sums, 0.0
    candidates, taus, etas = walk.cells.candidates[row], table[row], walk.heuristic[row]
    if walk.alpha == 1:
        for column in range(len(sums)):
            sums[column] = taus[column] * etas[column] * walk.free[unsigned(candidates[column])]
    else:
        for column in range(len(sums)):
            known = walk.powers[row, column]
            if known[0] != taus[column]:
                known[0], known[1] = taus[column], taus[column] ** walk.alpha
            sums[column] = known[1] * etas[column] * walk.free[unsigned(candidates[column])]
    chosen = 0
    if q0 and uniform(rng) < q0:
        for column in range(len(sums)):
            if sums[column] > total:
                chosen, total = column, sums[column]
    else:
        for column in range(len(sums)):
            total += sums[column]
            sums[column] = total
        mark = uniform(rng) * total
        for column in range(len(sums)):
            chosen += sums[column] <= mark
    return int(candidates[unsigned(chosen)]) if total > 0 and chosen < len(sums) else NO_CITY


@inline
def far_step(walk: Walk, table: Floats, city: int) -> int:
    """With no candidate left, take the most appealing of the nearest city and the spare cells'."""
    chosen = nearest_free(walk.distances, walk.tree, walk.query, walk.free, city)
    walk.now.work += PER_FAR_STEP + len(walk.distances.matrix) // 3
    most = -1.0
    for place in range(walk.cells.spare.shape[1]):
        other = walk.cells.spare[city, place]
        if other != NO_CITY and other != chosen and walk.free[other]:
            if most < 0:
                most = appeal(walk, untouched(table, city), city, chosen)
            own = appeal(walk, table[city, len(walk.sums) + place], city, other)
            if own > most:
                chosen, most = other, own
    return chosen


@inline
def appeal(walk: Walk, tau: float, start: int, end: int) -> float:
    eta = 1 / (distance(walk.distances, start, end) + walk.offset)
    return float(tau**walk.alpha * eta**walk.beta)
