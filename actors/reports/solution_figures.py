"""Figures of a run's best solution itself: a tour on its map, or an assignment in its table."""

import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from actors.output.run_directory import PICTURE
from actors.reports import style
from actors.reports.style import COLOURS, GREY, WIDTH, Chart
from actors.result import Result

RASTERISED = 3000  # cities, above which lines are drawn as an image, to keep the page small


def solution_charts(folder: Path, result: Result) -> Iterator[Chart]:
    picture: dict[str, Any] = {}
    with suppress(OSError, ValueError):
        picture = json.loads((folder / PICTURE).read_bytes())
    if isinstance(result.assignment, list) and "points" in picture:
        yield from _maps(picture, np.array(result.assignment) - 1, result.cost or 0)
    elif isinstance(result.assignment, list) and "table" in picture:
        yield _table(picture, result.assignment)


def _maps(picture: dict[str, Any], tour: Any, cost: int) -> Iterator[Chart]:
    points = np.array(picture["points"])
    caption = f"A round trip of length {cost:,} through {len(points):,} cities."
    if picture["placed"]:
        caption += " The file gives no places, so these only approach its distances."
    edges = np.column_stack([tour, np.roll(tour, -1)])
    yield Chart("tour", "The best tour", caption, _map(points, edges, COLOURS[0]))
    if picture["edges"]:
        *ends, strengths = np.array(picture["edges"]).T
        caption = (
            f"Colony {picture['colony']}'s last pheromone, on the candidate edges. The darker "
            "an edge, the more it has. Where a city has more than two, the colony is undecided."
        )
        figure = _map(points, np.column_stack(ends).astype(int), COLOURS[1], strengths)
        yield Chart("pheromone", "The edges that the pheromone favours", caption, figure)


def _map(points: Any, edges: Any, colour: str, alpha: Any = 1.0) -> Figure:
    width, height = np.ptp(points, axis=0)
    figure, (ax,) = style.panels(height=float(np.clip(WIDTH * height / (width or 1), 2, 6)))
    line, rasterized = float(np.clip(30 / len(points) ** 0.5, 0.2, 1.5)), len(points) > RASTERISED
    lines = LineCollection(points[edges], colors=colour, linewidths=line, alpha=alpha)
    ax.add_collection(lines).set_rasterized(rasterized)
    ax.plot(*points.T, ".", color=GREY, markersize=2.5 * line, mew=0, rasterized=rasterized)
    ax.set_aspect("equal", "datalim")
    ax.set_axis_off()
    return figure


def _table(picture: dict[str, Any], places: list[int]) -> Chart:
    figure, (ax,) = style.panels(height=5.5)
    end = len(places) + 0.5
    look = {"cmap": "Oranges", "vmin": 0, "vmax": 1, "interpolation": "none"}
    image = ax.imshow(picture["table"], extent=(0.5, end, end, 0.5), **look)  # type: ignore[arg-type]
    size = min(150 / len(places), 6)
    ax.plot(places, range(1, len(places) + 1), "o", color="black", markersize=size, mew=0)
    figure.colorbar(image, label="pheromone (share of the greatest)")
    ax.set(xlabel="place", ylabel="facility")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
    ax.grid(False)
    caption = (
        "A dot is a facility's place in the best assignment. The shading is colony "
        f"{picture['colony']}'s pheromone at the end. After a restart, it may favour other places."
    )
    return Chart("assignment", "The best assignment", caption, figure)
