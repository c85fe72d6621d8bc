import re

import numpy as np

from antsat import AntRule, InputError, UserProblem, parameter


class Tsp(UserProblem):
    @staticmethod
    def recognises(name, start):
        return "EDGE_WEIGHT_TYPE" in start

    def read(self, text):
        head, _, body = text.partition("NODE_COORD_SECTION")
        if "EUC_2D" not in head:
            raise InputError("only the EDGE_WEIGHT_TYPE EUC_2D is read")
        self.size = int(re.search(r"DIMENSION\W+(\d+)", head)[1])
        words = body.partition("EOF")[0].lstrip(" :").split()
        if len(words) != 3 * self.size:
            raise InputError(f"expected a number and two coordinates for {self.size} cities")
        points = np.array(words, float).reshape(-1, 3)[:, 1:]
        self.distances = (np.linalg.norm(points[:, None] - points, axis=2) + 0.5).astype(int)

    def cost(self, values):
        city, visited = 0, set()
        while city not in visited:
            visited.add(city)
            city = values[city]
        is_tour = city == 0 and len(visited) == self.size
        return self.distances[np.arange(self.size), values].sum() if is_tour else None


class TspAnts(AntRule):
    """The MAX-MIN ant system with 2-opt."""

    name = "tsp_ants"
    solves = [Tsp]
    ants = 5
    beta: float = parameter(2.0, "the exponent of nearness", 0, 10)
    rho: float = parameter(0.2, "the share of the pheromone that evaporates", 0, 1)

    def construct(self, table, rng):
        distances, size = self.problem.distances, self.problem.size
        appeal, tour = table / (distances + 0.1) ** self.beta, [rng.integers(size)]
        for _ in range(size - 1):
            appeal[:, tour[-1]] = 0
            sums = appeal[tour[-1]].cumsum()
            tour.append(sums.searchsorted(rng.random() * sums[-1], side="right"))
        tour, successors = two_opt(np.array(tour), distances), np.empty(size, int)
        successors[tour] = np.roll(tour, -1)
        return successors

    def update(self, table, ants, best):
        cities, successors = np.arange(len(table)), ants[0].values
        deposit = self.rho * (1 + best.cost) / (1 + ants[0].cost)
        table *= 1 - self.rho
        table[cities, successors] += deposit
        table[successors, cities] += deposit
        table.clip(1 / (2 * len(table)), 1, out=table)


def two_opt(tour, distances):
    """Reverse whichever part of the tour gains most, until none gains."""
    while True:
        after = np.roll(tour, -1)
        edges = distances[tour, after]
        new = distances[np.ix_(tour, tour)] + distances[np.ix_(after, after)]
        gains = np.triu(edges[:, None] + edges - new, 2)
        first, last = np.unravel_index(gains.argmax(), gains.shape)
        if gains[first, last] <= 0:
            return tour
        tour[first + 1 : last + 1] = tour[last:first:-1].copy()
