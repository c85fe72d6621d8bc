"""The travelling salesman as a kind of problem."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from core.arrays import Floats
from core.problems import Kind
from core.reading.text import Pieces
from core.searcher import Algorithm, LocalSearch, PheromoneSearcher, Seed
from core.tsp.ants import AntSystem, OnTours, tour_colony
from core.tsp.maps import map_of
from core.tsp.tsplib import read_tsplib

# Focused ants that stray every few steps did best on pcb442, gr666, pr1002 and d1291.
FOCUSED = {"name": "max_min", "changes": 8, "tau_min": 0.02}


class Salesman(Kind):
    algorithm = "max_min"

    def read(self, path: Path, pieces: Pieces, warn: Callable[[str], None]) -> Any:
        return read_tsplib(path, pieces, warn)

    def ant_colony(self, algorithm: Any, problem: Any, seed: Seed) -> PheromoneSearcher:
        return tour_colony(algorithm, problem, seed)

    def improver(self, problem: Any, seed: Seed, search: LocalSearch) -> Any:
        return tour_colony(AntSystem(ants=1, local_search=search), problem, seed)

    def solver(self, problem: Any) -> dict[str, Any]:
        return super().solver(problem) | {"algorithm": FOCUSED}

    def solution_files(self, problem: Any, assignment: Any, cost: int) -> dict[str, str]:
        head = ["NAME : solution.tour", f"COMMENT : Length = {cost}", "TYPE : TOUR"]
        lines = [*head, f"DIMENSION : {problem.size}", "TOUR_SECTION", *assignment, -1, "EOF"]
        return {"solution.tour": "".join(f"{line}\n" for line in lines)}

    def picture(self, problem: Any, algorithm: Algorithm, table: Floats | None) -> dict[str, Any]:
        candidates = algorithm.candidates if isinstance(algorithm, OnTours) else 0
        return map_of(problem, table if candidates else None, candidates)


KIND = Salesman()
