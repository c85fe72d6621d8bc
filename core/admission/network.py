"""A network of links with capacities, and the requests for connections across it.

Capacities, bandwidths and delays are held as whole numbers of a small decimal unit, so that sums
are exact: bandwidths of 0.1 and 0.2 fit a capacity of 0.3.
"""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import pairwise
from math import ceil, floor
from typing import NamedTuple

import networkx as nx
import numpy as np

FINE_DIGITS = 9  # that the smallest capacity is resolved to
MOST_DIGITS = 17  # of the greatest capacity, so that a load and a bandwidth sum within 64 bits

Route = tuple[str, ...]  # its nodes, from the source to the target


class Link(NamedTuple):
    """A link serves both directions from one capacity."""

    a: str
    b: str
    capacity: Decimal
    delay: Decimal = Decimal(0)


class Request(NamedTuple):
    """A request holds its route from `start` up to, and not including, `end`."""

    id: str
    source: str
    target: str
    bandwidth: Decimal
    start: float
    end: float
    max_hops: int | None = None
    max_delay: Decimal | None = None


class Network:
    """`graph` has each link's `number`, its `delay`, and a `length` by which a route with fewer
    hops is shorter, and of two with equal hops the one with less delay."""

    def __init__(
        self,
        nodes: Iterable[str],
        links: Iterable[Link],
        places: Mapping[str, tuple[float, float]] | None = None,
    ) -> None:
        self.links, self.places = list(links), dict(places or {})
        self._unit = _unit_for([each.capacity for each in self.links])
        self._delay_unit = _unit_for([each.delay for each in self.links])
        self.capacities = np.array([each.capacity // self._unit for each in self.links], np.int64)

        delays = [ceil(each.delay / self._delay_unit) for each in self.links]
        self.graph, hop = nx.Graph(), sum(delays) + 1
        self.graph.add_nodes_from(nodes)
        for number, (link, delay) in enumerate(zip(self.links, delays, strict=True)):
            self.graph.add_edge(link.a, link.b, number=number, delay=delay, length=hop + delay)

    def units(self, bandwidth: Decimal) -> int:
        """A bandwidth in the unit of `capacities`. Rounding is up, so it never overloads a link."""
        return ceil(min(bandwidth / self._unit, 2 * 10**MOST_DIGITS))

    def bandwidth(self, units: int) -> Decimal:
        return units * self._unit

    def delay_limit(self, request: Request) -> int | None:
        return None if request.max_delay is None else floor(request.max_delay / self._delay_unit)

    def links_of(self, route: Route) -> list[int]:
        return [self.graph.adj[a][b]["number"] for a, b in pairwise(route)]

    def delay_of(self, route: Route) -> int:
        return sum(self.graph.adj[a][b]["delay"] for a, b in pairwise(route))


def _unit_for(amounts: list[Decimal]) -> Decimal:
    magnitudes = [each.adjusted() for each in amounts if each] or [0]
    return Decimal(10) ** max(min(magnitudes) - FINE_DIGITS, max(magnitudes) + 1 - MOST_DIGITS)
