"""What each swap of two facilities would change in the cost, kept up to date in N² steps a swap.

`charges[i, l]` is what facility i would pay at the place l, with all others where they are. A swap
changes it by one outer product, and the table of changes by another, so both loops are vectorised.
The two rows of the swapped facilities then follow from the charges. With two asymmetric matrices
each is done twice, once for each *term*: the flows out of a facility, and those into it.
"""

from typing import Any, NamedTuple

import numpy as np

from core.arrays import Integers, Literals, Record, counters
from core.compiling.jit import inline, signed, unsigned
from core.qap.qap import Qap

Array = Any  # of 32-bit integers if all changes fit those, and else of 64-bit ones


class Terms(NamedTuple):
    flows: Array  # for each term, a matrix without its diagonal
    inflows: Array  # those, transposed
    distances: Array  # transposed, so that a row is the distances to one place
    linear: Array  # what a facility pays at a place for its flow to itself


class Swaps(NamedTuple):
    qap_flows: Integers
    qap_distances: Integers
    terms: Terms
    places: Literals  # the ant's `values`
    charges: Array
    changes: Array  # of swapping u and v, for v < u
    by_facility: Array  # scratch space, for the two factors of an outer product
    by_place: Array
    now: Record


class WideSwaps(Swaps):
    """The same with 64-bit integers. `load` tells kernels apart by their arguments' classes."""


def terms_of(qap: Qap) -> Terms:
    linear = np.outer(qap.flows.diagonal(), qap.distances.diagonal())
    a, b = (each - np.diag(each.diagonal()) for each in (qap.flows, qap.distances))
    pairs = [(a, b), (a.T, b.T)]
    if np.array_equal(a, a.T) or np.array_equal(b, b.T):
        pairs = [(a, b + b.T) if np.array_equal(a, a.T) else (a + a.T, b)]
    # No charge is above this. A change is the difference of two sums of two charges at most.
    sizes = [[np.sort(np.abs(each), axis=1).max(axis=0) for each in pair] for pair in pairs]
    most = sum(int(flows @ distances) for flows, distances in sizes) + int(np.abs(linear).max())
    signs = 1 + (min(qap.flows.min(), qap.distances.min()) < 0)
    dtype = np.int32 if 2 * signs * most < 2**31 - 1 else np.int64
    flows, distances = (np.array(each) for each in zip(*pairs, strict=True))
    arrays = (flows, flows.transpose(0, 2, 1), distances.transpose(0, 2, 1), linear)
    return Terms(*(np.ascontiguousarray(each, dtype) for each in arrays))


def new_swaps(qap: Qap, places: Literals) -> Swaps:
    terms, size = qap.derived(terms_of), qap.size
    dtype, now = terms.linear.dtype, counters("row", "cost", "steps", "work")
    (charges, changes), (x, y) = np.zeros((2, size, size), dtype), np.zeros((2, size), dtype)
    return (Swaps if dtype == np.int32 else WideSwaps)(
        qap.flows, qap.distances, terms, places, charges, changes, x, y, now
    )


@inline
def cost_of(swaps: Swaps) -> int:
    cost, places = 0, swaps.places
    for one in range(len(places)):
        flows, distances = swaps.qap_flows[one], swaps.qap_distances[unsigned(places[one])]
        for other in range(len(places)):
            cost += flows[other] * distances[unsigned(places[other])]
    swaps.now.work += len(places) ** 2 // 4
    return cost


@inline
def set_up_row(swaps: Swaps, facility: int) -> None:
    """Compute a facility's charges, and its swaps with the facilities before it."""
    terms, row, size = swaps.terms, swaps.charges[facility], len(swaps.places)
    for place in range(size):
        row[place] = terms.linear[facility, place]
    for term in range(len(terms.flows)):
        for other in range(size):
            add_multiple(
                swaps,
                row,
                terms.flows[term, facility, other],
                terms.distances[term, unsigned(swaps.places[other])],
            )
    for other in range(facility):
        swaps.changes[facility, other] = change_of(swaps, facility, other)


@inline
def add_multiple(swaps: Swaps, row: Array, factor: int, other: Array) -> None:
    if factor:
        for place in range(len(row)):
            row[place] += factor * other[place]
        swaps.now.work += 1 + len(row) // 24


@inline
def change_of(swaps: Swaps, one: int, other: int) -> int:
    u, v, charges, terms = unsigned(one), unsigned(other), swaps.charges, swaps.terms
    here, there = unsigned(swaps.places[u]), unsigned(swaps.places[v])
    change = charges[u, there] + charges[v, here] - charges[u, here] - charges[v, there]
    for term in range(len(terms.flows)):
        both_ways = terms.distances[term, here, there] + terms.distances[term, there, here]
        change += terms.flows[term, u, v] * both_ways
    return signed(change)


@inline
def swap(swaps: Swaps, one: int, other: int) -> None:
    """Swap two facilities, of which `other` is the lower."""
    terms, places, x, y = swaps.terms, swaps.places, swaps.by_facility, swaps.by_place
    here, there, size = places[one], places[other], len(places)
    swaps.now.cost += swaps.changes[one, other]
    places[one], places[other] = there, here
    for term in range(len(terms.flows)):
        for each in range(size):
            x[each] = terms.inflows[term, one, each] - terms.inflows[term, other, each]
        for each in range(size):
            y[each] = terms.distances[term, there, each] - terms.distances[term, here, each]
        for facility in range(size):
            add_multiple(swaps, swaps.charges[facility], x[facility], y)
        for facility in range(size):
            place = unsigned(places[facility])
            y[facility] = terms.distances[term, there, place] - terms.distances[term, here, place]
        for u in range(1, size):
            row, own_x, own_y = swaps.changes[u], x[u], y[u]
            for v in range(u):
                row[v] += (own_x - x[v]) * (y[v] - own_y)
        swaps.now.work += size * (4 + size // 24)
    for moved in (one, other):
        for each in range(size):
            if each != moved:
                swaps.changes[max(moved, each), min(moved, each)] = change_of(swaps, moved, each)
