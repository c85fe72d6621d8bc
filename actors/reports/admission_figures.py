"""The figures of an admission run: the links' peak loads, and acceptance over time."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import PercentFormatter

from actors.admission.directory import LinkLoad, Outcome
from actors.reports import style
from actors.reports.style import COLOURS, GREY, Chart

MOST_NAMED, MOST_LAID_OUT = 60, 300  # nodes that get a label, and the slower but clearer layout
DAY = 86_400


def admission_charts(outcome: Outcome) -> Iterator[Chart]:
    caption = "Each link's greatest load at any time, as a share of its capacity. "
    caption += "A link with more capacity is wider."
    yield style.chart("loads", "Peak loads", caption, partial(peak_loads, outcome=outcome), 5.5)
    if outcome.answers:
        figure, (above, below) = style.panels(2, 2.4)
        acceptance(above, below, outcome)
        caption = "Requests are in the order of their starts, and each curve counts all up to then."
        yield Chart("acceptance", "Acceptance over time", caption, figure)


def use_of(link: LinkLoad) -> float:
    return link.peak / link.capacity if link.capacity else 0.0


def peak_loads(ax: Axes, outcome: Outcome) -> None:
    places, links = _places(outcome), outcome.links
    capacities = np.array([each.capacity for each in links])
    lines = LineCollection(
        [(places[each.a], places[each.b]) for each in links],
        array=list(map(use_of, links)),
        cmap="viridis_r",
        clim=(0, 1),
        linewidths=(1 + 3 * np.sqrt(capacities / (capacities.max() or 1))) / (1 + len(links) / 200),
    )
    ax.add_collection(lines)
    named = len(places) <= MOST_NAMED
    ax.plot(*np.array(list(places.values())).T, "o", color=GREY, markersize=4 if named else 1.5)
    box = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": GREY, "linewidth": 0.5}
    for node, (x, y) in places.items() if named else ():
        ax.text(x, y, style.text(node, 14), ha="center", va="center", size=7.5, bbox=box)
    ax.margins(0.06)
    ax.set_axis_off()
    label = "peak load (% of the capacity)"
    ax.figure.colorbar(lines, ax=ax, label=label, format=PercentFormatter(1), shrink=0.7)


def acceptance(above: Axes, below: Axes, outcome: Outcome) -> None:
    answers = sorted(outcome.answers, key=lambda each: each.start)
    times = np.array([each.start for each in answers]) / (DAY if outcome.dated else 1)
    ours, greedy = np.cumsum([(each.accepted, each.greedy) for each in answers], axis=0).T
    so_far, marker = np.arange(1, len(times) + 1), "o" if len(times) < 30 else ""
    steps: dict[str, Any] = {"drawstyle": "steps-post", "marker": marker}
    above.plot(times, ours / so_far, color=COLOURS[0], **steps)
    above.plot(times, greedy / so_far, color=GREY, linestyle=(0, (2, 2)), **steps)
    above.set_ylabel("accepted so far (%)")
    above.yaxis.set_major_formatter(PercentFormatter(1))
    style.legend(above, above.lines, ["this run", "greedy routing"])
    below.plot(times, ours - greedy, color=COLOURS[0], **steps)
    below.axhline(0, color=GREY, linestyle=(0, (2, 2)))
    below.set(xlabel="start of the request", ylabel="requests gained on greedy")
    below.locator_params("y", integer=True)
    for ax in (above, below) if outcome.dated else ():
        ax.xaxis.set_major_locator(locator := dates.AutoDateLocator())  # type: ignore[no-untyped-call]
        ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]


def _places(outcome: Outcome) -> dict[str, Any]:
    """The file's own, if it places every node. Otherwise linked nodes are drawn near each other."""
    if all(outcome.nodes.values()):
        return dict(outcome.nodes)
    graph = nx.Graph()
    graph.add_nodes_from(outcome.nodes)
    graph.add_edges_from((each.a, each.b) for each in outcome.links)
    if len(graph) <= MOST_LAID_OUT and nx.is_connected(graph):
        return dict(nx.kamada_kawai_layout(graph))
    return dict(nx.spring_layout(graph, seed=1))
