"""A tour as an array that a local search changes, and the queue of cities to look at.

A city that is not in the queue has its *don't-look bit* set (Bentley 1992). A move wakes the cities
at the ends of the edges that it changes.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Bytes, Integers, Literals, Record, counters
from core.compiling.jit import inline, kernel, signed, unsigned
from core.tsp.distances import Distances, distance
from core.tsp.tsp import Tsp, partners_of

NONE, CHANGED, ALL = range(3)  # the cities that are awake when a search begins
FIXED = -(2**60)  # in place of a fixed edge's length, so that no move gains by removing it


class Tour(NamedTuple):
    distances: Distances
    partners: Literals
    symmetric: bool
    cities: Literals  # the ant's `values`
    places: Literals  # of each city in `cities`
    lengths: Integers  # of the edge from each place to the next
    queue: Literals  # a ring
    queued: Bytes
    now: Record  # `ready` says that the construction has done what `begin` does


def new_tour(tsp: Tsp, cities: Literals) -> Tour:
    size, (places, queue) = tsp.size, np.zeros((2, tsp.size), np.int32)
    given = (tsp.distances, tsp.derived(partners_of), tsp.symmetric, cities)
    now = counters("front", "waiting", "work", "ready")
    return Tour(*given, places, np.zeros(size, np.int64), queue, np.zeros(size, np.uint8), now)


@kernel
def begin(tour: Tour, wakes: int) -> tuple[int, int]:
    """Take in a new tour. Returns the fixed edges that it lacks, and its cost."""
    size, cost, lacking, waiting = len(tour.cities), 0, 0, 0
    for place in range(size if size > 1 else 0):
        tour.lengths[place] = distance(tour.distances, tour.cities[place], city_at(tour, place + 1))
        cost += tour.lengths[place]
    for place in range(size if len(tour.partners) else 0):
        first, second = tour.partners[tour.cities[place], 0], tour.partners[tour.cities[place], 1]
        following = city_at(tour, place + 1)
        lacking += int(first >= 0) + int(second >= 0)
        if first == following or (tour.symmetric and second == following):
            tour.lengths[place], lacking = FIXED, lacking - 2
    known = was_in_last(tour, tour.cities[size - 1], tour.cities[0])
    for place in range(size if wakes != NONE else 0):
        city, came_by_known = tour.cities[place], known
        known = was_in_last(tour, city, city_at(tour, place + 1))
        awake = wakes == ALL or not (known & came_by_known)
        tour.queue[unsigned(waiting)], tour.queued[unsigned(city)] = city, awake
        waiting += awake
    for place in range(size):
        tour.places[unsigned(tour.cities[place])] = place
    tour.now.front, tour.now.waiting = 0, waiting
    return max(lacking // 2, 0), cost


@inline
def was_in_last(tour: Tour, start: int, end: int) -> bool:
    """Whether the last tour had an edge. `places` must still be that tour's."""
    step = wrapped(tour, place_of(tour, end) - place_of(tour, start))
    return (step == 1) | (tour.symmetric & (step == len(tour.cities) - 1))


@inline
def wrapped(tour: Tour, place: int) -> int:
    """A place that is less than one round outside the array, brought into it."""
    size = len(tour.cities)
    place = place - size if place >= size else place
    return place + size if place < 0 else place


@inline
def city_at(tour: Tour, place: int) -> int:
    return signed(tour.cities[unsigned(wrapped(tour, place))])


@inline
def place_of(tour: Tour, city: int) -> int:
    return signed(tour.places[unsigned(city)])


@inline
def edge_from(tour: Tour, place: int, way: int) -> tuple[int, int]:
    """The next city from a place, forwards (1) or backwards (-1), and the length of the edge."""
    following = wrapped(tour, place + way)
    edge = place if way > 0 else following
    return signed(tour.cities[unsigned(following)]), tour.lengths[unsigned(edge)]


@inline
def wake(tour: Tour, city: int) -> None:
    if not tour.queued[unsigned(city)]:
        tour.queue[unsigned(wrapped(tour, tour.now.front + tour.now.waiting))] = city
        tour.queued[unsigned(city)] = True
        tour.now.waiting += 1


@inline
def next_awake(tour: Tour) -> int:
    city = signed(tour.queue[unsigned(tour.now.front)])
    tour.now.front, tour.now.waiting = wrapped(tour, tour.now.front + 1), tour.now.waiting - 1
    tour.queued[unsigned(city)] = False
    return city


@inline
def joined(tour: Tour, place: int) -> None:
    """Note that the edge from a place to the next is new."""
    start, end = city_at(tour, place), city_at(tour, place + 1)
    tour.lengths[unsigned(place)] = distance(tour.distances, start, end)
    wake(tour, start)
    wake(tour, end)


@inline
def reverse(items: Literals | Integers, start: int, count: int) -> None:
    """Reverse so many items round the array, in runs that do not wrap and so are vectorised."""
    size, left = len(items), count // 2
    low, high = start, start + count - 1 - size * (start + count > size)
    while left > 0:
        low, high = 0 if low == size else low, size - 1 if high < 0 else high
        run = min(left, size - low, high + 1)
        for step in range(run):
            one, other = unsigned(low + step), unsigned(high - step)
            items[one], items[other] = items[other], items[one]
        low, high, left = low + run, high - run, left - run


@inline
def note_places(tour: Tour, start: int, count: int) -> None:
    size = len(tour.cities)
    for place in range(start, min(start + count, size)):
        tour.places[unsigned(tour.cities[unsigned(place)])] = place
    for place in range(start + count - size):
        tour.places[unsigned(tour.cities[place])] = place


@kernel
def reconnect(tour: Tour, a: int, b: int, c: int, d: int) -> None:
    """Replace the edges ab and cd, which point the same way round, by ac and bd."""
    size = len(tour.cities)
    forwards = city_at(tour, place_of(tour, a) + 1) == b
    first, last = place_of(tour, a if forwards else b), place_of(tour, c if forwards else d)
    if 2 * wrapped(tour, last - first) > size:  # reversing the other side gives the same tour
        first, last = last, first
    count = wrapped(tour, last - first)
    reverse(tour.cities, first + 1, count)
    reverse(tour.lengths, first + 1, count - 1)
    note_places(tour, first + 1, count)
    joined(tour, first)
    joined(tour, last)
    tour.now.work += 12 + count // 3


@kernel
def exchange(tour: Tour, first: int, second: int, third: int) -> None:
    """Cut the edges from three places, given in the tour's order, and let two of the three
    segments change places. None ends up reversed, and any two give the same tour."""
    for _ in range(2):  # turn until the longest segment is the one that stays
        staying = wrapped(tour, first - third)
        if staying < wrapped(tour, second - first) or staying < wrapped(tour, third - second):
            first, second, third = second, third, first
    earlier, count = wrapped(tour, second - first), wrapped(tour, third - first)
    for start, length in ((first, earlier), (first + earlier, count - earlier), (first, count)):
        reverse(tour.cities, wrapped(tour, start + 1), length)
        reverse(tour.lengths, wrapped(tour, start + 1), length - 1)
    note_places(tour, first + 1, count)
    for place in (first, wrapped(tour, third - earlier), third):
        joined(tour, place)
    tour.now.work += 18 + count // 2
