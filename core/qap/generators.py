"""A seeded generator of quadratic assignments, so that a scenario needs no download."""

from math import isqrt

import numpy as np

from core import limits
from core.parameters import parameter
from core.problem import Generator
from core.qap.qap import Qap

MOST_FLOW = 100


class Facilities(Generator):
    """Quadratic assignment: facilities with random flows between them, and places on a grid."""

    name = "facilities"
    facilities: int = parameter(30, "number of facilities, and of places", 1, limits.FACILITIES)
    density: float = parameter(0.5, "share of the pairs of facilities that have a flow", 0, 1)

    def generate(self) -> Qap:
        rng, size = np.random.default_rng(self.seed), self.facilities
        flows = rng.integers(1, MOST_FLOW + 1, (size, size)) * (
            rng.random((size, size)) < self.density
        )
        flows = np.triu(flows, 1)
        steps = (np.abs(each[:, None] - each) for each in np.divmod(np.arange(size), isqrt(size)))
        return Qap(flows + flows.T, np.add(*steps))
