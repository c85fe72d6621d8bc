"""The ant algorithms on tours, with the settings that are usual there (Dorigo and Stützle 2004)."""

from typing import Any

import numpy as np

from core.ants import acs, ant_system, counts, iteration, scheduled
from core.ants.appeal import AppealAlgorithm, beta, rho, tau0
from core.ants.colony import AntColony, Parts
from core.compiling.rng import new_rng
from core.methods.local_searches import local_search
from core.parameters import parameter, with_default
from core.problem import TSP
from core.searcher import LocalSearch, Seed
from core.tsp.construction import new_walk
from core.tsp.edges import SPARE, new_cells
from core.tsp.focused import new_focused_walk
from core.tsp.local_searches import ThreeOpt
from core.tsp.tour import new_tour
from core.tsp.tsp import Tsp

BYTES_PER_CANDIDATE = 64  # its τ and η, their powers, its city and length, and an exchange's copy
BYTES_PER_CITY = 200  # the tour under search, the records and the tree


class OnTours(AppealAlgorithm):
    solves = (TSP,)
    ants: int = counts.ants(25)
    local_search: LocalSearch = local_search(ThreeOpt())
    beta: float = beta(2.0)
    candidates: int = parameter(20, "nearest cities among which an ant chooses", 1, 1000)
    nearest_first: bool = parameter(True, "whether the first ant makes the nearest-neighbour tour")

    def ant_work(self, tsp: Any) -> int:
        return 0

    def footprint(self, tsp: Any) -> int:
        lists = min(self.candidates, tsp.size) + getattr(self.local_search, "neighbours", 0) // 4
        return int(tsp.size * (BYTES_PER_CANDIDATE * lists + BYTES_PER_CITY + 4 * self.ants))


class AntSystem(OnTours, ant_system.AntSystem):
    name = "ant_system"
    rho: float = rho(0.5)
    tau0: float = tau0(2.0)


class Elitist(OnTours, ant_system.Elitist):
    name = "elitist"
    rho: float = rho(0.5)
    tau0: float = tau0(2.0)


class Rank(OnTours, ant_system.Rank):
    name = "rank"
    rho: float = rho(0.1)
    tau0: float = tau0(10.0)


class MaxMin(OnTours, scheduled.ScheduledMaxMin):
    name = "max_min"
    local_search: LocalSearch = local_search(ThreeOpt(wake="changed"))
    rho: float = rho(0.2)
    p_best: float = with_default(scheduled.ScheduledMaxMin, "p_best", 0.001)
    patience: int = with_default(scheduled.ScheduledMaxMin, "patience", 100)
    schedule: int | None = scheduled.schedule(100)
    changes: int | None = parameter(
        None,
        "new edges after which an ant keeps the rest of a good tour; left out, it builds all",
        1,
    )
    tau_min: float | None = parameter(None, "τmin, where τmax is 1; it replaces `p_best`", 0, 1)

    def rule(self, tsp: Any) -> Any:
        rule, cells = super().rule(tsp), min(self.candidates + SPARE, tsp.size - 1)
        return (
            rule if self.tau_min is None else rule._replace(odds=self.tau_min * max(cells - 1, 1))
        )


class Acs(OnTours, acs.Acs):
    """The ant colony system: an ant mostly takes the most appealing step, and wears down the
    pheromone that it uses. Only the best solution deposits."""

    name = "acs"
    rho: float = rho(0.1)


def tour_colony(algorithm: Any, tsp: Tsp, seed: Seed) -> AntColony:
    state = iteration.new_state(tsp.size, np.int32)
    cells = new_cells(tsp, min(algorithm.candidates, tsp.size - 1))
    walk = new_walk(tsp, cells, algorithm, state.now)
    tour, search = new_tour(tsp, state.values), algorithm.local_search.prepare(tsp)
    state, changes = state._replace(best=state.values), getattr(algorithm, "changes", None)
    builder = walk if changes is None else new_focused_walk(walk, tour, changes)
    return AntColony(algorithm, tsp, Parts(builder, tour, search, state, new_rng(seed), cells))
