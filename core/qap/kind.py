"""Quadratic assignment as a kind of problem."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from core.arrays import Floats
from core.problems import Kind
from core.qap.ants import AntSystem, assignment_colony
from core.qap.qaplib import read_qaplib
from core.reading.text import Pieces
from core.searcher import Algorithm, LocalSearch, PheromoneSearcher, Seed

# A few flows or distances dominate a structured instance, and many short descents suit it. Without
# structure, tabu search does far better (Stützle and Hoos 2000, section 5).
DOMINANCE = 1.0  # a matrix's standard deviation over its mean, above which it has structure
TABU_STEPS, TENURE_SHARE = 2000, 0.2  # so short a tenure did best on tai50a and tai100a
MOST_DRAWN = 500  # facilities


class QuadraticAssignment(Kind):
    algorithm = "max_min"

    def read(self, path: Path, pieces: Pieces, warn: Callable[[str], None]) -> Any:
        return read_qaplib(path, pieces)

    def ant_colony(self, algorithm: Any, problem: Any, seed: Seed) -> PheromoneSearcher:
        return assignment_colony(algorithm, problem, seed)

    def improver(self, problem: Any, seed: Seed, search: LocalSearch) -> Any:
        return assignment_colony(AntSystem(ants=1, local_search=search), problem, seed)

    def solver(self, problem: Any) -> dict[str, Any]:
        matrices = (problem.flows, problem.distances)
        structured = any(each.std() > DOMINANCE * abs(each.mean()) for each in matrices)
        tabu = {"name": "tabu", "steps": TABU_STEPS, "tenure": 2 + TENURE_SHARE * problem.size}
        algorithm = {"name": "max_min"} | ({} if structured else {"ants": 2, "local_search": tabu})
        return super().solver(problem) | {"algorithm": algorithm}

    def solution_files(self, problem: Any, assignment: Any, cost: int) -> dict[str, str]:
        return {"solution.sln": f"{problem.size} {cost}\n{' '.join(map(str, assignment))}\n"}

    def picture(self, problem: Any, algorithm: Algorithm, table: Floats | None) -> dict[str, Any]:
        if table is None or table.shape != (problem.size,) * 2 or problem.size > MOST_DRAWN:
            return {}
        return {"table": (table / (table.max() or 1)).round(2).tolist()}


KIND = QuadraticAssignment()
