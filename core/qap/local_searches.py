"""Descent by swaps, and robust tabu search (Taillard 1991)."""

from typing import Any, NamedTuple

import numpy as np

from core.ants import iteration
from core.ants.iteration import AntState
from core.ants.pool import copy
from core.arrays import Literals, Rng
from core.compiling.jit import implements, inline, interface, kernel
from core.compiling.rng import uniform
from core.methods import local_searches
from core.parameters import LARGEST, parameter
from core.problem import QAP
from core.qap.qap import Qap
from core.qap.swaps import Swaps, WideSwaps, cost_of, set_up_row, swap
from core.searcher import LocalSearch
from core.work import SLICE

NO_SWAP = (0, 0)
STEPS_PER_FACILITY = 4  # of the short tabu searches that Stützle and Hoos give their ants
SPREAD = 0.1  # a tenure is drawn within this share of its mean, as Taillard's is
FORGOTTEN = 5  # times N² steps after which a placement that has not been tried is forced


class Descent(NamedTuple):
    steps: int


class TabuLists(NamedTuple):
    steps: int
    tenure: float
    until: Literals  # the step up to which a facility may not return to a place
    pairs: Literals  # the lesser of the two that a swap involves, laid out as `changes`


class NoSearch(local_searches.NoSearch):
    name = "none"

    def prepare(self, qap: Qap) -> Descent:
        return Descent(0)


class Swap(LocalSearch):
    """Swaps the two facilities that gain most, until no swap lowers the cost."""

    name = "swap"
    solves = (QAP,)

    def prepare(self, qap: Qap) -> Descent:
        return Descent(LARGEST)


class Tabu(LocalSearch):
    """Robust tabu search: makes the best swap, even at a loss, but none that puts both facilities
    back where they lately were, unless that gives a new best."""

    name = "tabu"
    solves = (QAP,)
    steps: int | None = parameter(
        None, "swaps from each solution; left out, four a facility", 0, 10**9
    )
    tenure: float | None = parameter(
        None, "mean steps that a return is tabu; left out, one a facility", 0, 10**8
    )

    def prepare(self, qap: Qap) -> TabuLists:
        steps = STEPS_PER_FACILITY * qap.size if self.steps is None else self.steps
        tenure = float(qap.size if self.tenure is None else self.tenure)
        return TabuLists(steps, tenure, *np.zeros((2, qap.size, qap.size), np.int32))


@interface
def start(search: Any) -> None:
    """Forget the last search."""


@interface
def choose(search: Any, swaps: Swaps, best_cost: int, rng: Rng) -> tuple[int, int]:  # type: ignore[empty-body]
    """Return the facilities to swap, the higher first, or NO_SWAP."""


@interface
def swapped(search: Any, swaps: Swaps, one: int, other: int, rng: Rng) -> None:
    """Take note of a swap that has been made."""


@implements(iteration.improve, Swaps, WideSwaps)
def improve(swaps: Swaps, search: Any, state: AntState, rng: Rng) -> bool:
    return search_by_swaps(swaps, search, state, rng)


@kernel
def search_by_swaps(swaps: Swaps, search: Any, state: AntState, rng: Rng) -> bool:
    now, own = state.now, swaps.now
    own.work = now.work
    if not now.searching:
        own.row, own.steps = 0, 0
        now.best_broken, now.best_cost = 0, cost_of(swaps)
        own.cost = now.best_cost
        copy(swaps.places, state.best)
        start(search)
    while own.steps < search.steps and own.work < SLICE:
        if own.row < len(swaps.places):
            set_up_row(swaps, own.row)
            own.row += 1
            continue
        one, other = choose(search, swaps, now.best_cost, rng)
        own.steps, own.work = own.steps + 1, own.work + 10 + len(swaps.places) ** 2 // 10
        if one:
            swap(swaps, one, other)
            swapped(search, swaps, one, other, rng)
            now.flips += 1
        if own.cost < now.best_cost:
            now.best_cost = own.cost
            copy(swaps.places, state.best)
    now.work, now.searching = own.work, own.steps < search.steps
    return not now.searching


@implements(choose, Descent)
def steepest(search: Descent, swaps: Swaps, best_cost: int, rng: Rng) -> tuple[int, int]:
    narrow, one = swaps.changes.dtype.type, 0
    least = narrow(0)
    for u in range(1, len(swaps.places)):
        row, own = swaps.changes[u], least
        for v in range(u):
            own = min(own, row[v])
        if own < least:
            one, least = u, own
    for v in range(one):
        if swaps.changes[one, v] == least:
            return one, v
    swaps.now.steps = search.steps  # that ends the search
    return NO_SWAP


@implements(start, TabuLists)
def forget(search: TabuLists) -> None:
    for cell in range(search.until.size):
        search.until.flat[cell] = search.pairs.flat[cell] = -1


@implements(choose, TabuLists)
def best_allowed(search: TabuLists, swaps: Swaps, best_cost: int, rng: Rng) -> tuple[int, int]:
    size, step, narrow = len(swaps.places), np.int32(swaps.now.steps), swaps.changes.dtype.type
    if step > FORGOTTEN * size**2 and step % size == 0:
        forced = untried(search, swaps)
        if forced[0]:
            return forced
    limits = np.iinfo(swaps.changes.dtype)
    aspired, barred = narrow(max(best_cost - swaps.now.cost, limits.min)), narrow(limits.max)
    one, least = 0, barred
    for u in range(1, size):
        row, pairs, own = swaps.changes[u], search.pairs[u], least
        for v in range(u):
            change = row[v]
            own = min(own, change if (pairs[v] < step) | (change < aspired) else barred)
        if own < least:
            one, least = u, own
    for v in range(one):
        if swaps.changes[one, v] == least and (search.pairs[one, v] < step or least < aspired):
            return one, v
    return NO_SWAP


@inline
def untried(search: TabuLists, swaps: Swaps) -> tuple[int, int]:
    """The best swap that gives both facilities places where they have not been for very long."""
    chosen, places = NO_SWAP, swaps.places
    long_ago = swaps.now.steps - FORGOTTEN * len(places) ** 2
    for u in range(1, len(places)):
        for v in range(u):
            is_old = max(search.until[u, places[v]], search.until[v, places[u]]) < long_ago
            if is_old and (not chosen[0] or swaps.changes[u, v] < swaps.changes[chosen]):
                chosen = u, v
    return chosen


@implements(swapped, TabuLists)
def forbid_return(search: TabuLists, swaps: Swaps, one: int, other: int, rng: Rng) -> None:
    places, until = swaps.places, search.until
    for moved, left in ((one, places[other]), (other, places[one])):
        tenure = search.tenure * (1 + SPREAD * (2 * uniform(rng) - 1))
        until[moved, left] = swaps.now.steps + int(tenure) - 1
    for moved in (one, other):
        for each in range(len(places)):
            earlier = min(until[moved, places[each]], until[each, places[moved]])
            search.pairs[max(moved, each), min(moved, each)] = earlier
