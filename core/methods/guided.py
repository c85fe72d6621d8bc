"""What the guided colonies of all kinds of problem share."""

from collections.abc import Sequence

from core.parameters import parameter
from core.searcher import Algorithm, PheromoneSearcher
from core.solution import Solution


class Guided(Algorithm):
    """Our strongest colony, which needs no tuning. Pheromone decides where each ant starts, and
    most work goes to whichever of several local searches and SAT calls has lately gained most."""

    name = "guided"
    has_table = True
    elite_limit = 1
    pheromone: bool = parameter(True, "whether ants lay pheromone; false is for ablations")


class GuidedSearcher(PheromoneSearcher):
    """Under a hub, a guided colony sends its best as its one ant, and absorbs ants as migrants."""

    _absorbed: Sequence[Solution] = ()

    def ants(self) -> list[Solution]:
        return self.elite(1)

    def absorb(self, ants: Sequence[Solution]) -> None:
        self._absorbed = ants

    def _with_absorbed(self, arrivals: Sequence[Solution]) -> list[Solution]:
        migrants, self._absorbed = [*self._absorbed, *arrivals], ()
        return migrants
