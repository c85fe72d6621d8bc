"""Focused ants (Skinderowicz 2022): an ant changes a good tour in one region, and keeps the rest.

It walks from a random city as any ant does. If it chooses another city than the tour's next, that
city is moved there. Only the cities at the changed edges wake for the local search.
"""

from typing import NamedTuple

import numpy as np

from core.ants import iteration
from core.ants.pool import copy
from core.arrays import Floats, Integers, Literals, Record, Rng, counters
from core.compiling.jit import implements, inline, kernel, unsigned
from core.compiling.rng import below
from core.tsp.construction import Walk, build, choose
from core.tsp.tour import FIXED, NONE, Tour, begin, city_at, exchange, place_of, wrapped
from core.tsp.tsp import NO_CITY
from core.work import PER_CANDIDATE


class Source(NamedTuple):
    """The tour that ants start from: the last to deposit, or a later ant's that is no worse."""

    cities: Literals
    places: Literals
    lengths: Integers
    now: Record


class FocusedWalk(NamedTuple):
    walk: Walk
    tour: Tour
    source: Source
    changes: int
    visited: Literals


def new_focused_walk(walk: Walk, tour: Tour, changes: int) -> FocusedWalk:
    arrays = map(np.zeros_like, (tour.cities, tour.places, tour.lengths))
    source = Source(*arrays, counters("ants", "broken", "cost"))  # type: ignore[call-arg]
    return FocusedWalk(walk, tour, source, changes, np.zeros_like(tour.cities))


@implements(iteration.construct, FocusedWalk)
def construct(focused: FocusedWalk, table: Floats, cities: Literals, rng: Rng) -> int:
    walk, tour, source = focused.walk, focused.tour, focused.source
    news, walk.cells.now.news = walk.cells.now.news, 0
    source.now.ants = 1 if news < 0 else source.now.ants + 1
    if source.now.ants == 1:
        build(walk, table, cities, rng)
        for city in range(len(cities)):
            walk.free[city] = 1.0
        return 0
    if news:
        copy(walk.cells.leader, cities)
        walk.now.best_broken, walk.now.best_cost = begin(tour, NONE)
    if news or source.now.ants == 2 or walk.now.best_cost <= source.now.cost:
        source.now.broken, source.now.cost = walk.now.best_broken, walk.now.best_cost
        copy_tour(tour, source)
    else:
        copy_tour(source, tour)
    tour.now.work, tour.now.ready = len(cities) // 3, True
    walk.now.best_broken = source.now.broken
    walk.now.best_cost = source.now.cost + make_changes(focused, table, rng)
    walk.now.work += tour.now.work
    return 0


@inline
def copy_tour(source: Source | Tour, target: Source | Tour) -> None:
    copy(source.cities, target.cities)
    copy(source.places, target.places)
    copy(source.lengths, target.lengths)


@kernel
def make_changes(focused: FocusedWalk, table: Floats, rng: Rng) -> int:
    """Walk until the tour has so many edges that the source lacks. Returns what that adds."""
    walk, tour, visited = focused.walk, focused.tour, focused.visited
    city, steps, changes, added = below(rng, len(visited)), 1, 0, 0
    visited[0] = city_at(tour, place_of(tour, city) - 1)
    walk.free[visited[0]] = 0.0
    while changes < focused.changes and steps < len(visited) - 1:
        visited[steps], walk.free[city], steps = city, 0.0, steps + 1
        here, chosen = place_of(tour, city), choose(walk, table, city, walk.q0, rng)
        if chosen != NO_CITY and chosen != city_at(tour, here + 1):
            there = place_of(tour, chosen)
            before = wrapped(tour, there - 1)
            if min(tour.lengths[here], tour.lengths[before], tour.lengths[there]) != FIXED:
                left = city_at(tour, before)
                added -= tour.lengths[here] + tour.lengths[before] + tour.lengths[there]
                exchange(tour, here, before, there)
                for start in (city, chosen, left):
                    added += tour.lengths[unsigned(place_of(tour, start))]
                changes += abs(focused.source.places[city] - focused.source.places[chosen]) != 1
        city = city_at(tour, place_of(tour, city) + 1)
    for step in range(steps):
        walk.free[visited[step]] = 1.0
    tour.now.work += steps * len(walk.sums) * PER_CANDIDATE // 10
    return added
