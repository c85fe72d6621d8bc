"""The ant algorithms on quadratic assignment, after Stützle and Hoos (2000, section 5)."""

from typing import Any, NamedTuple

import numpy as np

from core.ants import acs, ant_system, counts, iteration, scheduled
from core.ants.appeal import AppealAlgorithm, beta, rho, tau0
from core.ants.colony import AntColony, Parts
from core.arrays import Floats, Literals, Rng
from core.compiling.jit import implements, inline, unsigned
from core.compiling.rng import below, new_rng, uniform
from core.methods.local_searches import local_search
from core.parameters import with_default
from core.problem import QAP
from core.qap.local_searches import Swap
from core.qap.qap import Qap
from core.qap.swaps import new_swaps
from core.searcher import LocalSearch, Seed

BYTES_PER_PAIR = 80  # of a facility and a place: τ, an exchange's copy, the search's tables


class OnAssignments(AppealAlgorithm):
    solves = (QAP,)
    ants: int = counts.ants(5)
    local_search: LocalSearch = local_search(Swap())
    beta: float = beta(0.0)

    def unused_parameters(self) -> dict[str, str]:
        return {"beta": "quadratic assignment has no heuristic"}

    def ant_work(self, qap: Any) -> int:
        return int(qap.size**2 // 2)

    def footprint(self, qap: Any) -> int:
        return int(qap.size * (BYTES_PER_PAIR * qap.size + 4 * self.ants))


class AntSystem(OnAssignments, ant_system.AntSystem):
    name = "ant_system"
    rho: float = rho(0.5)
    tau0: float = tau0(2.0)


class Elitist(OnAssignments, ant_system.Elitist):
    name = "elitist"
    rho: float = rho(0.5)
    tau0: float = tau0(2.0)


class Rank(OnAssignments, ant_system.Rank):
    name = "rank"
    rho: float = rho(0.1)
    tau0: float = tau0(10.0)


class MaxMin(OnAssignments, scheduled.ScheduledMaxMin):
    name = "max_min"
    rho: float = rho(0.2)
    p_best: float = with_default(scheduled.ScheduledMaxMin, "p_best", 0.005)
    patience: int = with_default(scheduled.ScheduledMaxMin, "patience", 20)
    schedule: int | None = scheduled.schedule(20)


class Acs(OnAssignments, acs.Acs):
    """The ant colony system: an ant mostly takes the most appealing step, and wears down the
    pheromone that it uses. Only the best solution deposits."""

    name = "acs"
    rho: float = rho(0.1)


class Placing(NamedTuple):
    alpha: float
    q0: float
    facilities: Literals  # those still to be placed come first
    free: Literals  # and so do the free places
    sums: Floats


def assignment_colony(algorithm: Any, qap: Qap, seed: Seed) -> AntColony:
    state, order = iteration.new_state(qap.size, np.int32), np.arange(qap.size, dtype=np.int32)
    q0 = getattr(algorithm, "q0", 0.0)
    placing = Placing(algorithm.alpha, q0, order, order.copy(), np.zeros(qap.size))
    swaps, search = new_swaps(qap, state.values), algorithm.local_search.prepare(qap)
    return AntColony(algorithm, qap, Parts(placing, swaps, search, state, new_rng(seed)))


@implements(iteration.construct, Placing)
def construct(placing: Placing, table: Floats, places: Literals, rng: Rng) -> int:
    """Take the facilities in a random order, and give each a free place by its τ^α."""
    for left in range(len(places), 0, -1):
        facility = take(placing.facilities, below(rng, left), left)
        places[facility] = take(placing.free, choose(placing, table[facility], left, rng), left)
    return 0


@inline
def take(items: Literals, position: int, left: int) -> int:
    items[position], items[left - 1] = items[left - 1], items[position]
    return int(items[left - 1])


@inline
def choose(placing: Placing, taus: Floats, left: int, rng: Rng) -> int:
    sums, total, chosen = placing.sums, 0.0, 0
    if placing.q0 and uniform(rng) < placing.q0:
        for position in range(left):
            if taus[unsigned(placing.free[position])] > total:
                chosen, total = position, taus[unsigned(placing.free[position])]
        return chosen
    for position in range(left):
        tau = taus[unsigned(placing.free[position])]
        total += tau if placing.alpha == 1 else tau**placing.alpha
        sums[position] = total
    mark = uniform(rng) * total
    for position in range(left):
        chosen += sums[position] <= mark
    return chosen if chosen < left else below(rng, left)  # no free place has any pheromone
