"""Graphs that say which colony sends to which."""

from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import compress, groupby, permutations, product
from math import isqrt
from random import Random

import numpy as np


class Graph:
    """Who sends to whom, among colonies numbered from 0. Loops and repeated edges are dropped."""

    def __init__(self, colonies: int, edges: Iterable[tuple[int, int]]) -> None:
        self.targets: list[list[int]] = [[] for _ in range(colonies)]
        self.sources: list[list[int]] = [[] for _ in range(colonies)]
        for sender, receiver in sorted(set(edges)):
            if not (0 <= sender < colonies and 0 <= receiver < colonies):
                raise ValueError(f"the edge {sender} to {receiver} leaves the {colonies} colonies")
            if sender != receiver:
                self.targets[sender].append(receiver)
                self.sources[receiver].append(sender)


@cache
def ring(colonies: int) -> Graph:
    return Graph(colonies, ((each, (each + 1) % colonies) for each in range(colonies)))


@cache
def ring_in_each_machine(members: tuple[int, ...], per_node: int) -> Graph:
    """Join the colonies that are not lost, by their places in `members`, within each machine."""
    edges: list[tuple[int, int]] = []
    for _, together in groupby(range(len(members)), lambda place: members[place] // per_node):
        places = list(together)
        edges += zip(places, [*places[1:], places[0]], strict=True)
    return Graph(len(members), edges)


@cache
def complete(colonies: int) -> Graph:
    return Graph(colonies, permutations(range(colonies), 2))


@cache
def two_way_ring(colonies: int) -> Graph:
    return _both_ways(colonies, ((each, (each + 1) % colonies) for each in range(colonies)))


@cache
def star(colonies: int) -> Graph:
    """Join colony 0 to each of the others."""
    return _both_ways(colonies, ((0, each) for each in range(colonies)))


@cache
def torus(colonies: int) -> Graph:
    """Join the colonies in the squarest grid that wraps around: for a prime, a two-way ring."""
    width = torus_width(colonies)
    down = [(each, (each + width) % colonies) for each in range(colonies)]
    right = [(each, each - each % width + (each + 1) % width) for each in range(colonies)]
    return _both_ways(colonies, down + right)


def torus_width(colonies: int) -> int:
    return max(side for side in range(1, isqrt(colonies) + 1) if colonies % side == 0)


@cache
def hypercube(colonies: int) -> Graph:
    """Join numbers that differ in one bit. Short of a power of two, corners are missing."""
    bits = [1 << bit for bit in range(colonies.bit_length())]
    pairs = ((each, each ^ bit) for each in range(colonies) for bit in bits if each & bit)
    return _both_ways(colonies, pairs)


@cache
def random_regular(colonies: int, degree: int, seed: int) -> Graph:
    """Draw a connected graph with `degree` neighbours for each colony, or as near as can be.

    It starts as a circulant graph, and is shuffled by swapping the ends of pairs of edges.
    """
    if degree >= colonies - 1:
        return complete(colonies)
    steps = range(1, degree // 2 + 1)
    edges = [(each, (each + step) % colonies) for each in range(colonies) for step in steps]
    edges += [(each, each + colonies // 2) for each in range(colonies // 2 * (degree % 2))]
    joined, rng = set(map(frozenset, edges)), Random(seed)
    while True:
        for _ in range(10 * len(edges)):
            one, other = rng.randrange(len(edges)), rng.randrange(len(edges))
            (a, b), (c, d) = edges[one], edges[other][:: rng.choice((1, -1))]
            swapped = {frozenset((a, d)), frozenset((c, b))}
            if len({a, b, c, d}) == 4 and not swapped & joined:
                joined ^= swapped | {frozenset((a, b)), frozenset((c, d))}
                edges[one], edges[other] = (a, d), (c, b)
        if _is_connected(graph := _both_ways(colonies, edges)):
            return graph


@cache
def listed(members: tuple[int, ...], edges: tuple[tuple[int, int], ...]) -> Graph:
    """Build a graph from a user's edges. Edges into a lost colony are led on to its targets."""
    kept, places = set(edges), {colony: place for place, colony in enumerate(members)}
    for missing in {end for edge in edges for end in edge} - set(members):
        senders = [a for a, b in kept if b == missing]
        receivers = [b for a, b in kept if a == missing]
        kept = {edge for edge in [*kept, *product(senders, receivers)] if missing not in edge}
    return Graph(len(members), ((places[a], places[b]) for a, b in kept))


def round_rng(seed: int, round: int) -> np.random.Generator:
    """Return the random stream from which every colony draws the same graph for a round."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(2**31 + 1, round)))


@lru_cache(maxsize=16)  # inline colonies all ask for the same
def thinned(graph: Graph, chance: float, seed: int, round: int) -> Graph:
    """Keep each edge of a graph with this chance."""
    edges = [(sender, each) for sender, targets in enumerate(graph.targets) for each in targets]
    kept = round_rng(seed, round).random(len(edges)) < chance
    return Graph(len(graph.targets), compress(edges, kept.tolist()))


def _both_ways(colonies: int, pairs: Iterable[tuple[int, int]]) -> Graph:
    return Graph(colonies, (edge for a, b in pairs for edge in ((a, b), (b, a))))


def _is_connected(graph: Graph) -> bool:
    reached, frontier = {0}, {0}
    while frontier:
        frontier = {target for each in frontier for target in graph.targets[each]} - reached
        reached |= frontier
    return len(reached) == len(graph.targets)
