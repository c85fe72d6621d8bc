"""The MAX-MIN ant system on a weighted CSP."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from core.compiling.jit import bind
from core.maxsat.ants import max_min
from core.maxsat.ants.pheromone import BEST, new_memory
from core.maxsat.kernels.pool import pool_of
from core.problem import WEIGHTED_CSP
from core.searcher import PER_CALL, PheromoneSearcher, Seed, Slices
from core.solution import Solution
from core.wcsp.methods.local_searches import LocalSearcher
from core.wcsp.methods.pheromone import Pheromone, table_bytes
from core.wcsp.wcsp import Wcsp

BETA = 2.0  # unless the scenario gives one


class MaxMin(max_min.MaxMin):
    name = "max_min"
    solves = (WEIGHTED_CSP,)
    takes_knapsacks = False

    def create(self, wcsp: Any, seed: Seed) -> "MaxMinColony":
        return MaxMinColony(self, wcsp, seed)

    def footprint(self, wcsp: Any) -> int:
        return super().footprint(wcsp) + table_bytes(wcsp.domains)


class MaxMinColony(LocalSearcher, PheromoneSearcher):
    """Follows the rules of `max_min` on formulas, with τmax = 1 and a τmin for each domain."""

    def __init__(self, given: MaxMin, wcsp: Wcsp, seed: Seed) -> None:
        super().__init__(wcsp, seed, given.local_search)
        self._given, self._wcsp = given, wcsp
        self._pheromone = Pheromone(self.context)
        self.table = self._pheromone.table
        self._memory = new_memory(wcsp, self.table)
        update = given.update(wcsp.domains)
        example = pool_of(wcsp, [wcsp.evaluate(np.zeros(wcsp.size))])
        self._update_trails = bind(max_min.update_trails, update, self._memory, later=(example,))

    @property
    def work(self) -> int:  # type: ignore[override]
        return self.context.units + self.evaluations * (4 * PER_CALL + self.table.size)

    def explore(self) -> Slices:
        given, self.made = self._given, []
        for _ in range(given.ants):
            if self.start is None:
                self._pheromone.send_ant(given.alpha, BETA if given.beta is None else given.beta)
            else:
                self.context.place(self.start)
            self.start, self.evaluations = None, self.evaluations + 1
            yield from self.improve()

    def learn(self, arrivals: Sequence[Solution]) -> Slices:
        leaders, records = arrivals or self.elite(1), self._memory.records
        self.adopt(best := min(leaders, key=lambda each: each.rank))
        records.broken[BEST], records.cost[BEST] = (self.best or best).rank
        self._update_trails(pool_of(self._wcsp, leaders))
        yield from ()

    def ants(self) -> list[Solution]:
        return self.made

    def absorb(self, ants: Sequence[Solution]) -> None:
        self.made = list(ants)
