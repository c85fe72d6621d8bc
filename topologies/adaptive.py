"""Our own topology: colonies talk while they are learning, and fall silent once they have settled.

A colony that is still learning gains from better examples than its own. One that has settled would
only give up its own part of the search for its neighbour's. See docs/results/findings.md.
"""

from collections.abc import Iterator
from itertools import compress, count
from typing import Literal

from topologies.parts import graphs
from topologies.parts.acceptance import best_of_both
from topologies.parts.parcels import Arrivals, Home, Intake, Parcel
from topologies.topology import Periodic, Topology, lag

NEIGHBOURS = 8  # up to nine colonies all hear each other; beyond that, traffic grows linearly

# Two signs of learning. Each has the level at which a colony begins to talk, and the level at which
# it tells all its neighbours everything.
ENTROPY = (0.1, 0.4)  # of its pheromone
SUCCESS = (0.2, 0.5)  # the share of its recent iterations that improved its best

# Every colony shows both signs at the start, so neither counts until it has lasted a while.
SETTLING = 3  # iterations, in which a greedy ant rule loses its entropy
RECENT = 30  # iterations, over which success is averaged


class Adaptive(Topology):
    """Each colony decides for itself how often and how widely it talks. It sends its best ant to
    many neighbours while its pheromone is undecided or its best keeps improving, and to none once
    it has settled."""

    name = "adaptive"
    lag: int | Literal["free"] = lag()
    delay = Periodic.delay

    def rounds(self) -> Iterator[int]:
        return count(1)

    def edges(self, colonies: int, round: int) -> graphs.Graph:
        return graphs.random_regular(colonies, NEIGHBOURS, seed=1)

    def offer(self, home: Home) -> Parcel:
        success = home.memory.get("success", 0.0)
        home.memory["success"] = success + (home.improved - success) / RECENT
        home.memory["chance"] = chance = _chance_of_sending(home, home.memory["success"])
        return Parcel.of(*home.searcher.elite(1)) if chance else Parcel()

    def receivers(self, home: Home, targets: list[int]) -> list[int]:
        return list(compress(targets, home.rng.random(len(targets)) < home.memory["chance"]))

    def take_in(self, home: Home, arrivals: Arrivals) -> Intake:
        if not home.offered or not arrivals:  # a colony that is silent does not listen either
            return Intake()
        return best_of_both(home, home.searcher.elite(1), arrivals)


def _chance_of_sending(home: Home, success: float) -> float:
    """Return the chance that each neighbour is sent to: the stronger of the two signs."""
    undecided = _level(home.entropy or 0, *ENTROPY) if home.iteration > SETTLING else 0
    improving = _level(success, *SUCCESS) if home.iteration > RECENT else 0
    return max(undecided, improving)


def _level(value: float, low: float, high: float) -> float:
    return min(max((value - low) / (high - low), 0), 1)
