"""The `cluster` block: the machine that the transport `simulated` imitates."""

from dataclasses import replace
from typing import Any

from core.parameters import ParameterError, Parameters, parameter
from core.work import RATE
from topologies.adaptive import HIGHEST_PRICE, Adaptive
from topologies.hierarchical import Hierarchical
from topologies.topology import Topology

# What differs from `one_machine`. docs/reference/simulation.md gives each number's source.
PRESETS: dict[str, dict[str, Any]] = {
    "one_machine": {},
    "ethernet": {"latency": 1e-4, "bandwidth": 1.25e8},
    "infiniband": {"latency": 2e-6, "bandwidth": 1.25e10},
    "internet": {"latency": 0.045, "bandwidth": 2.5e6},
}


class Cluster(Parameters):
    latency: float = parameter(3e-5, "seconds from sending a message to its arriving", 0, 10**6)
    bandwidth: float = parameter(
        1e9, "bytes a second, of each colony's link and of the hub's", 1e-6
    )
    overhead: float = parameter(
        3e-5, "seconds of a processor to send or take in one message", 0, 10**6
    )
    jitter: float = parameter(
        0.0, "how far a latency may lie from `latency`, as a share of it", 0, 1
    )
    loss: float = parameter(0.0, "chance that a message never arrives", 0, 1)
    speeds: tuple[float, ...] = parameter(
        (1.0,), "the processors' speeds, dealt to the colonies in turn"
    )
    rate: float = parameter(RATE, "units of work a second, at speed 1", 1e-6)
    per_node: int = parameter(1, "colonies on each machine, dealt in order", low=1)

    def resolved(self) -> dict[str, Any]:
        values = super().resolved()
        if self.per_node == 1:  # so that a study that was stored without this key can be resumed
            del values["per_node"]
        return values

    def check(self) -> None:
        if not self.speeds or not all(1e-9 <= each <= 1e9 for each in self.speeds):
            wanted = "a list of one or more numbers from 1e-9 to 1e9, such as [1, 1, 0.25]"
            raise ParameterError("speeds", f"speeds must be {wanted}, not {list(self.speeds)}")

    def price(self, colonies: int) -> float:
        """Return the seconds that a small message costs, from its sender's processor to its
        receiver's. They are those of a processor at the default rate, which does as much work."""
        latency = ONE_MACHINE.latency if 1 < colonies <= self.per_node else self.latency
        price = (2 * self.overhead + latency) * self.rate / RATE
        return float(f"{min(price, HIGHEST_PRICE):.3g}")


ONE_MACHINE = Cluster()


def fitted(topology: Topology, cluster: Cluster, colonies: int) -> Topology:
    """Return a topology as it runs and is stored, with the defaults that follow from a cluster."""
    if isinstance(topology, Hierarchical):
        return topology.on_machines(cluster.per_node)
    if isinstance(topology, Adaptive) and topology.price is None:
        return replace(topology, price=cluster.price(colonies))
    return topology
