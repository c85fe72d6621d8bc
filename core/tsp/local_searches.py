"""2-opt and 3-opt, with neighbour lists and don't-look bits (Johnson and McGeoch 1997).

As in Lin and Kernighan's notation, a move removes the edges t1 t2, t3 t4 and t5 t6, and adds t2 t3,
t4 t5 and t6 t1. Each added edge must keep the gain so far above 0. The first gain is taken.
"""

from typing import Any, Literal, NamedTuple

from core.ants import iteration
from core.ants.iteration import AntState
from core.arrays import Rng
from core.compiling.jit import implements, inline, interface, kernel, signed, unsigned
from core.methods import local_searches
from core.parameters import parameter
from core.problem import TSP
from core.searcher import LocalSearch
from core.tsp.distances import distance, left_after
from core.tsp.nearest import Neighbours, neighbours_of
from core.tsp.tour import (
    ALL,
    CHANGED,
    NONE,
    Tour,
    begin,
    edge_from,
    exchange,
    next_awake,
    place_of,
    reconnect,
    wrapped,
)
from core.tsp.tsp import Tsp
from core.work import PER_LOOK, PER_TRIED_EDGE, SLICE

OR_OPT = 3  # the most cities that `two_opt` moves on an asymmetric instance, as in Or's method


class TwoOptLists(NamedTuple):
    near: Neighbours
    wakes: int


class ThreeOptLists(NamedTuple):
    near: Neighbours
    wakes: int


class DirectedLists(NamedTuple):
    near: Neighbours
    wakes: int
    longest: int  # of the shortest segment in a move


class NoLists(NamedTuple):
    near: Neighbours
    wakes: int


class NoSearch(local_searches.NoSearch):
    name = "none"

    def prepare(self, tsp: Tsp) -> NoLists:
        return NoLists(tsp.derived(neighbours_of, 0), NONE)


class TwoOpt(LocalSearch):
    """Replaces two edges of a tour by two shorter ones. On an asymmetric instance, where that would
    reverse a part, it moves up to three cities elsewhere instead."""

    name = "two_opt"
    solves = (TSP,)
    neighbours: int = parameter(20, "nearest cities to which a new edge may lead", 1, 1000)
    wake: Literal["all", "changed"] = parameter(
        "all", "cities to look at first: all, or those with an edge that the last ant lacked"
    )

    def prepare(self, tsp: Tsp) -> Any:
        near = tsp.derived(neighbours_of, min(self.neighbours, tsp.size - 1))
        wakes = ALL if self.wake == "all" else CHANGED
        return TwoOptLists(near, wakes) if tsp.symmetric else DirectedLists(near, wakes, OR_OPT)


class ThreeOpt(TwoOpt):
    """Replaces two or three edges of a tour by shorter ones. On an asymmetric instance it makes
    only the moves that reverse nothing."""

    name = "three_opt"

    def prepare(self, tsp: Tsp) -> Any:
        lists = super().prepare(tsp)[:2]
        return ThreeOptLists(*lists) if tsp.symmetric else DirectedLists(*lists, tsp.size)  # type: ignore[call-arg]


@interface
def look(search: Any, tour: Tour, t1: int) -> int:
    """Make a move that removes an edge at a city, if one gains. Returns its gain, or 0."""
    return 0


@implements(iteration.improve, Tour)
def improve(tour: Tour, search: Any, state: AntState, rng: Rng) -> bool:
    return descend(tour, search, state)


@kernel
def descend(tour: Tour, search: Any, state: AntState) -> bool:
    """Every move gains, so the tour itself is the ant's `best`."""
    now, tour.now.work = state.now, 0
    if not now.searching and not tour.now.ready:
        now.best_broken, now.best_cost = begin(tour, search.wakes)
        tour.now.work += 2 * len(tour.cities)
    tour.now.ready = False
    while tour.now.waiting and now.work + tour.now.work < SLICE + 2 * len(tour.cities):
        gain = look(search, tour, next_awake(tour))
        now.best_cost, now.flips = now.best_cost - gain, now.flips + (gain > 0)
        tour.now.work += PER_LOOK
    if now.best_broken and not tour.now.waiting:  # a move may have added a fixed edge
        now.best_broken, now.best_cost = begin(tour, NONE)
    now.work, now.searching = now.work + tour.now.work, tour.now.waiting > 0
    return not now.searching


@inline
def neighbour(near: Neighbours, city: int, rank: int) -> tuple[int, int]:
    return signed(near.cities[unsigned(city), rank]), near.lengths[unsigned(city), rank]


@implements(look, TwoOptLists)
def two_opt(search: TwoOptLists, tour: Tour, t2: int) -> int:
    for way in (1, -1):
        t1, removed = edge_from(tour, place_of(tour, t2), -way)
        for rank in range(search.near.cities.shape[1]):
            t3, added = neighbour(search.near, t2, rank)
            if added >= removed:
                break
            tour.now.work += PER_TRIED_EDGE
            t4, second = edge_from(tour, place_of(tour, t3), -way)
            gain = left_after(tour.distances, t4, t1, removed - added + second)
            if gain > 0:
                reconnect(tour, t1, t2, t4, t3)
                return gain
    return 0


@implements(look, ThreeOptLists)
def three_opt(search: ThreeOptLists, tour: Tour, t2: int) -> int:
    for way in (1, -1):
        t1, removed = edge_from(tour, place_of(tour, t2), -way)
        for rank in range(search.near.cities.shape[1]):
            t3, added = neighbour(search.near, t2, rank)
            if added >= removed:
                break
            gain = after_reversal(search.near, tour, way, t1, t2, t3, removed - added)
            gain = gain or after_subtour(search.near, tour, way, t1, t2, t3, removed - added)
            if gain:
                return gain
    return 0


@inline
def ahead(tour: Tour, way: int, start: int, place: int) -> int:
    """The steps from one place to another, going one way round."""
    return wrapped(tour, way * (place - start))


@inline
def after_reversal(
    near: Neighbours, tour: Tour, way: int, t1: int, t2: int, t3: int, gained: int
) -> int:
    """The moves in which t4 lies before t3. Closing the tour at once is a 2-opt move."""
    t4, removed = edge_from(tour, place_of(tour, t3), -way)
    if t4 == t2:
        return 0
    gained += removed
    gain = left_after(tour.distances, t4, t1, gained)
    if gain > 0:
        reconnect(tour, t1, t2, t4, t3)
        return gain
    start = place_of(tour, t2)
    reversed_part = ahead(tour, way, start, place_of(tour, t3))
    for rank in range(near.cities.shape[1]):
        t5, added = neighbour(near, t4, rank)
        if added >= gained:
            break
        tour.now.work += PER_TRIED_EDGE
        place = place_of(tour, t5)
        t6, removed = edge_from(
            tour, place, way if ahead(tour, way, start, place) < reversed_part else -way
        )
        gain = left_after(tour.distances, t6, t1, gained - added + removed)
        if gain > 0:
            reconnect(tour, t1, t2, t4, t3)
            reconnect(tour, t1, t4, t6, t5)
            return gain
    return 0


@inline
def after_subtour(
    near: Neighbours, tour: Tour, way: int, t1: int, t2: int, t3: int, gained: int
) -> int:
    """The moves in which t4 lies after t3. Then t2 to t3 is a closed loop, which t5 must open."""
    start, end = place_of(tour, t2), place_of(tour, t3)
    t4, removed = edge_from(tour, end, way)
    gained, loop = gained + removed, ahead(tour, way, start, end)
    for rank in range(near.cities.shape[1]):
        t5, added = neighbour(near, t4, rank)
        if added >= gained:
            break
        tour.now.work += PER_TRIED_EDGE
        place = place_of(tour, t5)
        steps = ahead(tour, way, start, place)
        if steps > loop:
            continue
        t6, removed = edge_from(tour, place, way)
        gain = left_after(tour.distances, t6, t1, gained - added + removed)
        if gain > 0 and steps < loop:
            if way > 0:
                exchange(tour, place_of(tour, t1), place, end)
            else:
                exchange(tour, place_of(tour, t4), place_of(tour, t6), start)
            return gain
        t6, removed = edge_from(tour, place, -way)
        gain = left_after(tour.distances, t6, t1, gained - added + removed)
        if gain > 0 and steps > 0:
            reconnect(tour, t1, t2, t6, t5)
            reconnect(tour, t2, t5, t3, t4)
            return gain
    return 0


@implements(look, DirectedLists)
def exchange_segments(search: DirectedLists, tour: Tour, a: int) -> int:
    """Turn a, a' ... b, b' ... c, c' into a, b' ... c, a' ... b, c'."""
    near, first = search.near, place_of(tour, a)
    after_a, removed = edge_from(tour, first, 1)
    for rank in range(near.cities.shape[1]):
        after_b, added = neighbour(near, a, rank)
        if added >= removed:
            break
        second = wrapped(tour, place_of(tour, after_b) - 1)
        gained, to_b = removed - added + tour.lengths[second], ahead(tour, 1, first, second)
        for inner in range(near.cities.shape[1]):
            after_c, added = neighbour(near, tour.cities[second], inner)
            if added >= gained:
                break
            tour.now.work += PER_TRIED_EDGE
            third = wrapped(tour, place_of(tour, after_c) - 1)
            to_c = ahead(tour, 1, first, third)
            if 0 < min(to_b, to_c - to_b, len(tour.cities) - to_c) <= search.longest:
                closing = distance(tour.distances, tour.cities[third], after_a)
                gain = gained - added + tour.lengths[third] - closing
                if gain > 0:
                    exchange(tour, first, second, third)
                    return int(gain)
    return 0
