"""The weighted CSP as a kind of problem."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from core.ants.appeal import UniformStart
from core.ants.colony import AntAlgorithm
from core.errors import InputError
from core.methods.guided import Guided
from core.methods.local_searches import AnnealingRestarts
from core.problem import Method
from core.problems import Kind
from core.reading.formats import is_celar_part
from core.reading.text import Pieces
from core.searcher import Algorithm
from core.wcsp.methods.ants import BETA, WcspColony
from core.wcsp.methods.local_searches import RestartSearcher
from core.wcsp.wcsp import Wcsp

OVERLOOKING_KNAPSACKS = (AntAlgorithm, AnnealingRestarts, Guided)
ADOPTING = {"name": "best_exchange", "every": 20, "lag": "free"}  # a migrant costs a whole ant


class WeightedCsp(Kind):
    problem, ant_colony, improver = Wcsp, WcspColony, RestartSearcher  # type: ignore[assignment]

    def read(self, path: Path, pieces: Pieces, warn: Callable[[str], None]) -> Any:
        if is_celar_part(path):
            cause = "this is one file of a CELAR instance; name its folder instead"
            raise InputError(f"{path}: {cause}")
        if path.is_dir():
            from core.wcsp.readers.celar import read_celar

            return read_celar(path, warn)
        from core.wcsp.readers.toulbar2 import read_wcsp

        return read_wcsp(path, pieces)

    def defaults(self, method: type[Method]) -> dict[str, Any]:
        return {"beta": BETA} if issubclass(method, UniformStart) else {}

    def obstacle(self, algorithm: Algorithm, problem: Any) -> str | None:
        overlooks = problem.knapsack_count and isinstance(algorithm, OVERLOOKING_KNAPSACKS)
        return "knapsack constraints" if overlooks else None

    def solver(self, problem: Any) -> dict[str, Any]:
        from core.wcsp.methods.proving_vns import ProvingVns

        algorithm = ProvingVns() if problem.knapsack_count else "guided"
        return {"algorithm": algorithm, "topology": ADOPTING}


KIND = WeightedCsp()
