"""Small admission problems, and a checker that shares no code with what it checks."""

from fractions import Fraction
from itertools import combinations, pairwise, product
from pathlib import Path

TRIANGLE = "a,b,capacity,delay\nA,B,10,1\nB,C,10,1\nA,C,10,5\n"
# The second request can only go straight from A to B, so the first must make way.
TWO_REQUESTS = "id,source,target,bandwidth,start,end,max_hops\n1,A,B,8,0,10,\n2,A,B,8,5,15,1\n"


def saved(network=TRIANGLE, requests=TWO_REQUESTS):
    Path("network.csv").write_text(network, encoding="utf-8")
    Path("requests.csv").write_text(requests, encoding="utf-8")
    return "network.csv", "requests.csv"


def random_links(rng, nodes, links):
    """By pair of nodes: the capacity and the delay. Tenths do not sum exactly as floats."""
    pairs = rng.sample(list(combinations("ABCDEFGHIJ"[:nodes], 2)), links)
    return {frozenset(pair): (rng.randint(6, 12) / 10, rng.randint(1, 4) / 10) for pair in pairs}


def random_request(rng, number, links, days):
    source, target = rng.choices(sorted(set().union(*links)), k=2)
    start = rng.randrange(days)
    return {
        "id": f"r{number}",
        "source": source,
        "target": target,
        "bandwidth": rng.randint(0, 7) / 10,
        "start": start,
        "end": start + rng.randint(0, 8),
        "max_hops": rng.choice([None, None, 1, 2, 3]),
        "max_delay": rng.choice([None, None, 0.3, 0.6]),
    }


def exact(number):
    return Fraction(str(number))


def is_a_route(links, request, route):
    hops = list(map(frozenset, pairwise(route)))
    whole = (route[0], route[-1]) == (request["source"], request["target"])
    if not whole or len(set(route)) < len(route) or not set(hops) <= set(links):
        return False
    most_hops, most_delay = request["max_hops"], request["max_delay"]
    quick = most_delay is None or sum(exact(links[each][1]) for each in hops) <= exact(most_delay)
    return quick and (most_hops is None or len(hops) <= most_hops)


def fits(links, requests, routes):
    """Whether no link is above its capacity at any time. Both are by id."""
    for moment in {requests[id]["start"] for id in routes}:
        loads = dict.fromkeys(links, 0)
        for id, route in routes.items():
            if requests[id]["start"] <= moment < requests[id]["end"]:
                for hop in pairwise(route):
                    loads[frozenset(hop)] += exact(requests[id]["bandwidth"])
        if any(loads[each] > exact(links[each][0]) for each in links):
            return False
    return True


def all_routes(links, request):
    found, open_routes = [], [[request["source"]]]
    while open_routes:
        route = open_routes.pop()
        found += [route] if is_a_route(links, request, route) else []
        neighbours = set().union(*(each for each in links if route[-1] in each))
        open_routes += [[*route, each] for each in neighbours - set(route)]
    return found


def can_all_fit(links, requests, ids):
    """Try every combination of routes, and drop one as soon as it overloads a link."""
    partial = [{}]
    for id in ids:
        longer = (
            so_far | {id: r} for so_far, r in product(partial, all_routes(links, requests[id]))
        )
        partial = [each for each in longer if fits(links, requests, each)]
    return bool(partial)
