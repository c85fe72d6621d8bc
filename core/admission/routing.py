"""Routes that keep within a request's limits on hops and delay."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

import networkx as nx

from core.admission.network import Network, Request, Route

ROUTES = 8  # that a connection can choose from, beside its present one and its detours
TRIED = 40  # shortest routes, among which to look for those within the limits

Weight = Callable[[str, str, Any], Any]  # of a link, as networkx takes it; None bars the link


def shortest_route(network: Network, request: Request, usable: Sequence[bool]) -> Route | None:
    """The route of fewest hops, and then least delay, on the usable links. None only if there is no
    route within the limits."""

    def by(key: str) -> Weight:
        return lambda a, b, link: link[key] if usable[link["number"]] else None

    try:
        _, nodes = nx.bidirectional_dijkstra(
            network.graph, request.source, request.target, by("length")
        )
    except nx.NetworkXNoPath:
        return None
    if is_within_limits(network, request, route := tuple(nodes)):
        return route
    if request.max_hops is not None and len(route) - 1 >= request.max_hops:
        return None  # any other has too many hops, or at least this delay
    return _quick_enough(network, request, by("delay"))


def is_within_limits(network: Network, request: Request, route: Route) -> bool:
    if request.max_hops is not None and len(route) - 1 > request.max_hops:
        return False
    return (limit := network.delay_limit(request)) is None or network.delay_of(route) <= limit


def _quick_enough(network: Network, request: Request, delay: Weight) -> Route | None:
    """Bellman and Ford's method, hop by hop, until the target is reached within the delay limit.

    networkx has no search with two limits. A node is reached anew only with less delay, so no route
    has a loop.
    """
    limit, source = network.delay_limit(request), request.source
    assert limit is not None
    least, reached = {source: 0}, {source: (0, (source,))}
    for _ in range(min(request.max_hops or len(network.graph), len(network.graph))):
        further: dict[str, Any] = {}
        for node, (so_far, route) in reached.items():
            for other, link in network.graph.adj[node].items():
                step = delay(node, other, link)
                if step is not None and so_far + step < least.get(other, limit + 1):
                    least[other], further[other] = so_far + step, (so_far + step, (*route, other))
        if request.target in further:
            return tuple(further[request.target][1])
        reached = further
    return None


def routes_in_order(
    network: Network, request: Request, weight: Weight | str, poll: Callable[[], None]
) -> Iterator[Route]:
    """Yield up to ROUTES routes within the limits, the lightest first. `poll` may cut that off."""

    def polling(a: str, b: str, link: Any) -> Any:
        if link["number"] % 64 == 0:
            poll()
        return link[weight] if isinstance(weight, str) else weight(a, b, link)

    with suppress(nx.NetworkXNoPath):
        paths = nx.shortest_simple_paths(network.graph, request.source, request.target, polling)
        routes = map(tuple, islice(paths, TRIED))
        yield from islice((r for r in routes if is_within_limits(network, request, r)), ROUTES)


class BestRoutes:
    """Each connection's few best routes in the empty network, which are worked out once."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._known: dict[tuple[object, ...], dict[Route, list[int]]] = {}

    def of(self, request: Request, poll: Callable[[], None]) -> dict[Route, list[int]]:
        """The routes, each with its links."""
        key = request.source, request.target, request.max_hops, request.max_delay
        if key not in self._known:
            poll()
            routes = list(routes_in_order(self._network, request, "length", poll))
            if len(routes) < ROUTES and request.max_delay is not None:
                routes += routes_in_order(self._network, request, "delay", poll)
            self._known[key] = {each: self._network.links_of(each) for each in routes}
        return self._known[key]
