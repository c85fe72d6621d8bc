"""The graph of colonies, with the latest messages of each."""

from functools import lru_cache
from math import dist
from typing import NamedTuple

import numpy as np

from actors.lab.logs.events import Colony
from actors.lab.logs.timeline import NAMED, Fate, Moment
from actors.lab.page import charts
from actors.lab.page.charts import Drawing, Options, Point
from actors.lab.page.run_charts import colour_of
from actors.lab.playback import Playback
from actors.reports.graph_figure import places_of, spacing_of, wrapped
from actors.reports.style import COLOURS, FAINT
from topologies.parts.graphs import torus_width

# The dashes repeat what the colours say.
LOOKS: dict[Fate, tuple[str, str]] = {
    "sent": ("#666666", "dotted"),
    "accepted": ("#007a58", "solid"),
    "refused": ("#c24e00", "dashed"),
}
CIRCLED = 32  # colonies, up to which a ring is a circle; in a larger one, no arrow could be seen
NODE_PIXELS = 5, 30  # the least and the most; between them, a node takes a share of the spacing
PIXELS_PER_SPACING = 45
NUMBERED_PIXELS = 14  # from which a node shows its number
HEADED, BOLD = 128, 300  # arrows, up to which they have heads, and thick lines
FADED = 0.45  # the opacity of a message from before the last two frames
Edge = tuple[Colony, Colony]


class Layout(NamedTuple):
    places: dict[Colony, Point]
    spacing: float  # from a colony to the next
    shape: str


def graph(playback: Playback, moment: Moment) -> Drawing:
    timeline, topology = playback.timeline, playback.run.scenario.get("topology")
    shape = topology.get("graph") if isinstance(topology, dict) else None
    shape = "random_regular" if isinstance(shape, list) else str(shape)  # both have no set form
    layout = _layout(timeline.colonies, frozenset(timeline.edges), shape)
    size = float(np.clip(PIXELS_PER_SPACING * layout.spacing, *NODE_PIXELS))
    lowest = min(moment.ranks.values(), default=())
    nodes = [
        _node(name, place, timeline.colonies, size, moment.ranks.get(name) == lowest)
        for name, place in layout.places.items()
    ]
    for name, node in zip(layout.places, nodes, strict=True):
        if name in moment.lost:
            node["itemStyle"] = {"color": "white", "borderColor": FAINT, "borderWidth": 2}
            node["label"] |= {"formatter": "lost", "color": "black", "fontSize": 10}
    links, count = [], len(moment.arrows)
    for (sender, receiver), arrow in moment.arrows.items():
        if sender not in layout.places or receiver not in layout.places:
            continue
        colour, dashes = LOOKS[arrow.fate]
        look = {
            "color": colour,
            "type": dashes,
            "width": 2.2 if count <= BOLD else 0.9,
            "opacity": 1 if arrow.iteration > moment.iteration - 2 * playback.step else FADED,
            "curveness": 0.12 * ((receiver, sender) in moment.arrows),
        }
        source, ends = str(sender), (layout.places[sender], layout.places[receiver])
        if layout.shape == "torus" and dist(*ends) > 1.6 * layout.spacing:
            _, (rim, _) = wrapped(np.array(ends[0]), np.array(ends[1]), layout.spacing)
            source = f"{sender} to {receiver}"
            nodes.append({"name": source, "value": rim.tolist(), "symbolSize": 0})
        links.append({"source": source, "target": str(receiver), "lineStyle": look})
    series = {
        "type": "graph",
        "coordinateSystem": "cartesian2d",
        "silent": True,
        "data": nodes,
        "links": links,
        "edgeSymbol": ["none", "arrow" if count <= HEADED else "none"],
        "edgeSymbolSize": min(size / 2 + 3, 11),
    }
    reach = 1 + 0.6 * layout.spacing * (layout.shape == "torus")
    options = charts.plane([(-reach, -reach), (reach, reach)], [series], 18)
    return options, _caption(moment, timeline.colonies, layout.shape)


@lru_cache(maxsize=2)
def _layout(colonies: int, edges: frozenset[Edge], shape: str) -> Layout:
    """The shapes are the report's, but for that of a large ring."""
    inner = [(a, b) for a, b in edges if a != "hub" and b != "hub" and max(a, b) < colonies]
    has_hub = any("hub" in edge for edge in edges)
    is_ring = all((a - b) % colonies in (1, colonies - 1) for a, b in inner) and not has_hub
    if is_ring and colonies > CIRCLED and shape in ("None", "ring", "two_way_ring"):
        shape, turns = "coil", np.sqrt(4 * np.pi * (np.arange(colonies, 0, -1) + 2))
        points = (turns / turns[0] * np.array([np.sin(-turns), np.cos(turns)])).T
    else:
        points = places_of(colonies, inner, shape)
    places: dict[Colony, Point] = {n: (x, y) for n, (x, y) in enumerate(points.round(4).tolist())}
    places |= {"hub": (0.0, 0.0)} if has_hub else {}
    is_flat = shape == "torus" and torus_width(colonies) == 1
    return Layout(places, spacing_of(np.array(list(places.values()))), "" if is_flat else shape)


def _node(name: Colony, place: Point, colonies: int, size: float, leads: bool) -> Options:
    is_named, size = colonies <= NAMED or name == "hub", NODE_PIXELS[1] if name == "hub" else size
    colour = colour_of(name, colonies) if is_named else COLOURS[0] if leads else FAINT
    ring = {"borderColor": "black", "borderWidth": 2 * (leads and colonies <= NAMED)}
    ink = "black" if colour == FAINT else "white"
    return {
        "name": str(name),
        "value": place,
        "symbolSize": size,
        "itemStyle": {"color": colour, **ring},
        "label": {"show": size >= NUMBERED_PIXELS, "formatter": "{b}", "color": ink},
    }


def _caption(moment: Moment, colonies: int, shape: str) -> str:
    leaders = f"Colonies that have the best cost are {'ringed' if colonies <= NAMED else 'blue'}."
    if not moment.totals["sent"]:
        return f"No message has been sent. {leaders}"
    which = "some of each colony's" if moment.thinned else "each colony's"
    note = {"coil": " The ring is coiled up.", "torus": " Those at the rim wrap around."}
    return f"The lines are {which} latest messages.{note.get(shape, '')} {leaders}"
