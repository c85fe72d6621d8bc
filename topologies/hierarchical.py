"""A topology for machines with several cores, between which messages are dear."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Self

from core.parameters import parameter
from topologies.parts import graphs
from topologies.parts.acceptance import if_better
from topologies.parts.parcels import Arrivals, Home, Intake, Parcel
from topologies.topology import Periodic, every

USUAL_CORES = 4  # of a machine, if no simulated cluster says otherwise


class Hierarchical(Periodic):
    """Each colony sends its best so far to the next on a ring within its machine, which adopts it
    if it is better. Now and then a round's ring goes through all machines instead."""

    name = "hierarchical"
    yields_to_plugins = True
    every: int = every(5)
    between: int = parameter(10, "of so many rounds, one goes between the machines", low=1)
    per_node: int | None = parameter(
        None,
        "colonies on each machine; by default the cluster's if that has several, and else 4",
        1,
    )

    def on_machines(self, per_node: int) -> Self:
        """Return the topology as it runs and is stored, on a cluster with this `per_node`."""
        usual = per_node if per_node > 1 else USUAL_CORES
        return self if self.per_node else replace(self, per_node=usual)

    def edges_among(self, members: Sequence[int], round: int, seed: int) -> graphs.Graph:
        if round % self.between == 0:
            return graphs.ring(len(members))
        return graphs.ring_in_each_machine(tuple(members), self.per_node or USUAL_CORES)

    def offer(self, home: Home) -> Parcel:
        return Parcel.of(home.searcher.best)

    def take_in(self, home: Home, arrivals: Arrivals) -> Intake:
        return if_better(home, arrivals)
