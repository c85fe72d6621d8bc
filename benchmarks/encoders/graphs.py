"""MAX-CUT, and weighted vertex colouring."""

from itertools import pairwise
from pathlib import Path

import networkx as nx

from benchmarks.encoders.encoding import Encoding


def maxcut(file: Path) -> Encoding:
    """From a graph of Gset. The cost is the weight of the positive edges, less that of the cut."""
    (nodes, _), *edges = (map(int, each.split()) for each in file.read_text().strip().splitlines())
    encoding = Encoding()
    encoding.new(nodes)
    for one, other, weight in edges:
        unlike = other if weight > 0 else -other
        encoding.soft(abs(weight), one, unlike)
        encoding.soft(abs(weight), -one, -unlike)
    return encoding


def colouring(file: Path) -> Encoding:
    """From a DIMACS graph, with a weight for each vertex in FILE.w. A colour costs the weight of
    its heaviest vertex. There are as many colours as it takes to colour greedily, heaviest first.
    """
    weights = dict(enumerate(map(int, Path(f"{file}.w").read_text().split()), 1))
    graph = nx.empty_graph(weights)
    lines = (each.split() for each in file.read_text().splitlines() if each.startswith("e"))
    graph.add_edges_from((int(one), int(other)) for _, one, other in lines)
    heaviest_first = sorted(weights, key=weights.__getitem__, reverse=True)
    colours = 1 + max(nx.greedy_color(graph, lambda *_: heaviest_first).values())

    encoding, levels = Encoding(), sorted(set(weights.values()))
    has_colour = {vertex: encoding.new(colours) for vertex in weights}
    for options in has_colour.values():
        encoding.hard(*options)
    for colour in range(colours):
        for one, other in graph.edges:
            encoding.hard(-has_colour[one][colour], -has_colour[other][colour])
        reaches = dict(zip(levels, encoding.new(len(levels)), strict=True))
        for vertex, weight in weights.items():
            encoding.hard(-has_colour[vertex][colour], reaches[weight])
        for lower, level in pairwise([0, *levels]):
            encoding.soft(level - lower, -reaches[level])
        for lower, level in pairwise(levels):
            encoding.hard(-reaches[level], reaches[lower])
    return encoding
