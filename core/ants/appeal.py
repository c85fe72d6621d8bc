"""The parameters of the algorithms whose ants choose by appeal, which is τ^α η^β."""

from typing import Any

from core.ants.colony import AntAlgorithm
from core.parameters import parameter


def beta(default: float) -> Any:
    return parameter(default, "β, the exponent of the heuristic", 0, 10)


def rho(default: float) -> Any:
    return parameter(default, "ρ, the share of the pheromone that evaporates in an update", 0, 1)


def tau0(default: float) -> Any:
    return parameter(default, "τ0, the pheromone at the start", 0, 10**6)


def q0(default: float) -> Any:
    return parameter(default, "chance that a step takes the literal of greatest τ^α η^β", 0, 1)


class AppealAlgorithm(AntAlgorithm):
    alpha: float = parameter(1.0, "α, the exponent of the pheromone", 0, 10)
    beta: float = beta(0.0)
    rho: float = rho(0.7)

    def ant_work(self, problem: Any) -> int:
        return 12 * int(problem.size)


class UniformStart(AppealAlgorithm):
    """An ant algorithm whose pheromone starts at τ0 in every cell."""

    tau0: float = tau0(0.1)

    def first_tau(self, problem: Any) -> float:
        return self.tau0
