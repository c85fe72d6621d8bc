"""A seeded generator of cities, so that a scenario needs no download."""

import numpy as np

from core import limits
from core.parameters import parameter
from core.problem import Generator
from core.tsp.distances import EUC_2D, of_points
from core.tsp.tsp import Tsp

SIDE = 10**6  # of the square, so that rounding the distances makes few ties


class Cities(Generator):
    """A travelling salesman's cities in a square, spread evenly or in clusters."""

    name = "cities"
    cities: int = parameter(200, "number of cities", 1, limits.CITIES)
    clusters: int = parameter(
        0, "clusters that they lie in; 0 spreads them evenly", 0, limits.CITIES
    )

    def generate(self) -> Tsp:
        rng = np.random.default_rng(self.seed)
        points = rng.random((self.clusters or self.cities, 2))
        if self.clusters:
            spread = rng.normal(0, 0.1 / self.clusters**0.5, (self.cities, 2))
            points = rng.choice(points, self.cities) + spread
        points = np.floor(SIDE * points)
        return Tsp(of_points(EUC_2D, points), points)
