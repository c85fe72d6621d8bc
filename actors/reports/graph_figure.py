"""Draws who sent to whom, in the shape that the graph has."""

from collections.abc import Collection
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from scipy.sparse import coo_array, csgraph

from actors.reports.style import FAINT
from core.arrays import Floats
from topologies.parts.graphs import torus_width

ARROWS, LINES = 200, 20_000  # edges, up to which they are drawn so
LAID_OUT = 1024  # colonies, up to which an unknown graph gets a shape of its own
Edges = Collection[tuple[Any, Any]]


def draw_graph(
    ax: Axes, colonies: int, edges: Edges, shape: object, colours: dict[Any, str]
) -> None:
    """`shape` is the graph of `islands`, if that was the topology."""
    places: dict[Any, Any] = dict(enumerate(places_of(colonies, edges, shape)))
    if any("hub" in edge for edge in edges):
        places["hub"] = np.zeros(2)
    spacing = spacing_of(np.array(list(places.values())))
    size = float(np.clip(95 * spacing, 2.5, 22))
    segments = [(places[a], places[b]) for a, b in list(edges)[:: len(edges) // LINES + 1]]
    if shape == "torus" and torus_width(colonies) > 1:
        segments = [part for each in segments for part in wrapped(*each, spacing)]
    if len(segments) > ARROWS or size < 9:
        width = float(np.clip(300 / max(len(segments), 1), 0.1, 0.6))
        ax.add_collection(LineCollection(segments, colors="#555555", linewidths=width, zorder=1))
    else:
        nodes = {tuple(each) for each in places.values()}
        for start, end in segments:
            gaps = [size / 2 + 1 if tuple(each) in nodes else 0 for each in (start, end)]
            arrow = {
                "arrowstyle": "-|>",
                "color": "#555555",
                "shrinkA": gaps[0],
                "shrinkB": gaps[1],
            }
            ax.annotate("", end, start, arrowprops=arrow | {"lw": 0.7}, annotation_clip=False)
    fills = [colours.get(name, FAINT) for name in places]
    sizes = [max(size, 7 * (name in colours)) ** 2 for name in places]
    xs, ys = np.transpose(list(places.values()))
    ax.scatter(xs, ys, sizes, fills, linewidths=0, zorder=3, clip_on=False)
    for name, (x, y) in places.items() if size >= 9 else ():
        ink, points = (
            "white" if name in colours else "black",
            min(9, size * 0.5, 1.3 * size / len(str(name))),
        )
        ax.text(x, y, name, color=ink, ha="center", va="center_baseline", size=points)
    margin = min(0.8 * spacing, 0.25) + 0.03
    ax.set(xlim=(xs.min() - margin, xs.max() + margin), ylim=(ys.min() - margin, ys.max() + margin))
    ax.set_aspect("equal")
    ax.axis("off")


def places_of(colonies: int, edges: Edges, shape: object) -> Floats:
    """Return a point for each colony, within the square from -1 to 1."""
    numbers = np.arange(colonies)
    if shape == "torus" and (width := torus_width(colonies)) > 1:
        across, down = np.divmod(numbers, width)
        return _fitted(np.column_stack([across, -down]).astype(float))
    if (
        shape == "hypercube" and colonies > 2
    ):  # each bit is a direction, and higher bits reach further
        bits = np.arange((colonies - 1).bit_length())
        angles, lengths = np.pi / 2 * (bits % 2) + 0.3 * (bits // 2), 2.4 ** (bits // 2)
        steps = lengths[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
        return _fitted((numbers[:, None] >> bits & 1) @ steps)
    if shape == "star":
        return np.vstack([[0, 0], _circle(colonies - 1)])
    if (
        (shape == "random_regular" or isinstance(shape, list))
        and 12 < colonies <= LAID_OUT
        and edges
    ):
        return _fitted(_by_distance(colonies, edges))
    return _circle(colonies)


def _circle(count: int) -> Floats:
    angles = np.pi / 2 - 2 * np.pi * np.arange(count) / max(count, 1)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def _by_distance(colonies: int, edges: Edges) -> Floats:
    """Place colonies so that their distances match their hops, by stress majorisation."""
    joined = coo_array((np.ones(len(edges)), np.transpose(list(edges))), shape=(colonies,) * 2)
    hops = csgraph.shortest_path(joined.tocsr(), directed=False, unweighted=True)
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 1
    places = _circle(colonies)
    for _ in range(60):
        offsets = places[:, None] - places
        pulls = hops / np.maximum(np.linalg.norm(offsets, axis=2), 1e-9)
        places = (pulls[..., None] * offsets).mean(axis=1)
    return places


def _fitted(places: Floats) -> Floats:
    centred: Floats = places - (places.max(axis=0) + places.min(axis=0)) / 2
    return centred / (float(np.abs(centred).max()) or 1.0)


def spacing_of(places: Floats) -> float:
    """Return the usual distance from a point to the next."""
    distances = np.linalg.norm(places[:200, None] - places, axis=2)
    return float(np.median(np.where(distances > 0, distances, 2).min(axis=1)))


def wrapped(start: Floats, end: Floats, spacing: float) -> list[tuple[Floats, Floats]]:
    """An edge that wraps round a torus leaves the grid on one side, and comes in on the other."""
    if (length := np.linalg.norm(end - start)) < 1.5 * spacing:
        return [(start, end)]
    outwards = (start - end) / length * 0.6 * spacing
    return [(start, start + outwards), (end - outwards, end)]
