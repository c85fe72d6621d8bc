"""Finds the cities nearest to a city, in a k-d tree (Bentley 1990) or in a row of the matrix."""

from typing import NamedTuple

import numpy as np

from core.arrays import Bytes, Floats, Integers, Literals
from core.compiling.jit import call, inline, kernel, span, unsigned
from core.tsp.distances import GEO, Distances, between
from core.tsp.tsp import NO_CITY, Tsp

LEAF = 8  # cities in a leaf at most: scanning so few is quicker than another split
DEPTH = 64  # more than any tree has


class Tree(NamedTuple):
    """Node 1 is the root, and node k has the children 2k and 2k + 1. Leaves come last."""

    points: Floats
    boxes: Floats  # each node's three least coordinates, and its three greatest
    cities: Literals  # leaf after leaf
    starts: Integers  # of the leaves in `cities`


class Query(NamedTuple):
    """One searcher's scratch space."""

    emptied: Bytes  # the nodes that are known to hold no free city
    stack: Integers
    stacked_gaps: Floats
    found: Literals  # the nearest cities, nearest first
    gaps: Floats  # their squared distances


class Neighbours(NamedTuple):
    cities: Literals  # a row for each city, nearest first
    lengths: Integers


def tree_of(tsp: Tsp) -> Tree:
    points = tsp.distances.points
    if tsp.distances.metric == GEO:  # on a sphere, the chord grows with the arc
        north, east = points[:, 0], points[:, 1]
        flat = (np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north))
        points = np.column_stack(flat)
    size, cities, boxes = len(points), np.arange(len(points)), [np.zeros((1, 6))]
    starts = np.zeros(1, np.int64)
    while size:
        starts = np.arange((count := 2 ** (len(boxes) - 1)) + 1) * size // count
        low, high = (
            each.reduceat(points[cities], starts[:-1]) for each in (np.minimum, np.maximum)
        )
        boxes.append(np.hstack([low, high]))
        if size <= LEAF * count:
            break
        nodes = np.arange(count).repeat(np.diff(starts))
        cities = cities[np.lexsort((points[cities, (high - low).argmax(axis=1)[nodes]], nodes))]
    return Tree(points, np.vstack(boxes), cities.astype(np.int32), starts)


def new_query(tree: Tree, count: int) -> Query:
    stacks = np.zeros(DEPTH, np.int64), np.zeros(DEPTH)
    return Query(
        np.zeros(len(tree.boxes), np.uint8), *stacks, np.zeros(count, np.int32), np.zeros(count)
    )


def neighbours_of(tsp: Tsp, most: int) -> Neighbours:
    """Each city's nearest ones. With coordinates they are chosen by the straight line."""
    distances, count, own = tsp.distances, min(most, tsp.size - 1), np.arange(tsp.size)[:, None]
    cities = np.empty((tsp.size, count), np.int32)
    if len(distances.matrix):
        for city, row in enumerate(distances.matrix):
            others = (city + 1 + own[:-1, 0]) % tsp.size  # so that ties favour no city
            cities[city] = others[np.argsort(row[others], kind="stable")[:count]]
    elif count:
        tree = tsp.derived(tree_of)
        call(list_nearest, tree, new_query(tree, count), np.ones(tsp.size), cities)
    lengths = between(distances, own, cities)
    order = np.argsort(lengths, axis=1, kind="stable")
    return Neighbours(cities[own, order], lengths[own, order])


@kernel
def list_nearest(tree: Tree, query: Query, free: Floats, lists: Literals) -> None:
    for city in tree.cities:
        search(tree, query, free, city)
        for place in range(len(query.found)):
            lists[city, place] = query.found[place]


@inline
def nearest_free(distances: Distances, tree: Tree, query: Query, free: Floats, city: int) -> int:
    """The nearest city whose `free` is not 0. There must be one."""
    if len(distances.matrix) == 0:
        search(tree, query, free, city)
        return int(query.found[0])
    row, nearest, least = distances.matrix[unsigned(city)], NO_CITY, 2**62
    for other in range(len(free)):
        if (row[other] if free[other] else 2**62) < least:
            nearest, least = other, row[other]
    return nearest


@inline
def search(tree: Tree, query: Query, free: Floats, city: int) -> None:
    """Fill `query.found` with other cities that are free. Nodes found empty are noted, so that
    visiting a city costs the tree nothing."""
    point, first_leaf, last = tree.points[unsigned(city)], len(tree.starts) - 1, len(query.gaps) - 1
    for place in range(last + 1):
        query.gaps[place] = np.inf
    query.stack[0], query.stacked_gaps[0], top = 1, 0.0, 1
    while top:
        top -= 1
        node = query.stack[unsigned(top)]
        if query.stacked_gaps[unsigned(top)] >= query.gaps[last]:
            continue
        if node < first_leaf:
            left, right = (
                gap_to(tree, query, point, 2 * node),
                gap_to(tree, query, point, 2 * node + 1),
            )
            query.stack[top], query.stacked_gaps[top] = 2 * node + (left <= right), max(left, right)
            query.stack[top + 1] = 2 * node + (left > right)
            query.stacked_gaps[top + 1], top = min(left, right), top + 2
            continue
        is_empty = True
        for position in span(tree.starts, node - first_leaf):
            other = tree.cities[position]
            if free[unsigned(other)]:
                is_empty = False
                if other != city:
                    offer(query, other, point, tree.points[unsigned(other)])
        while is_empty and node:
            query.emptied[node] = True
            is_empty, node = query.emptied[node ^ 1] != 0, node >> 1


@inline
def gap_to(tree: Tree, query: Query, point: Floats, node: int) -> float:
    gap, box = 0.0, tree.boxes[unsigned(node)]
    for axis in range(3):
        beyond = max(box[axis] - point[axis], point[axis] - box[3 + axis], 0.0)
        gap += beyond * beyond
    return np.inf if query.emptied[unsigned(node)] else gap


@inline
def offer(query: Query, city: int, point: Floats, other: Floats) -> None:
    gap, place = 0.0, len(query.gaps) - 1
    for axis in range(3):
        gap += (point[axis] - other[axis]) * (point[axis] - other[axis])
    if gap < query.gaps[place]:
        while place and query.gaps[place - 1] > gap:
            query.gaps[place], query.found[place] = query.gaps[place - 1], query.found[place - 1]
            place -= 1
        query.gaps[place], query.found[place] = gap, city
