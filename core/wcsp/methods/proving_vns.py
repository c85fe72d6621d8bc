"""What `solve` runs on knapsacks, which `guided` cannot take. No scenario can name it."""

from core.problem import Problem
from core.searcher import Seed, Slices
from core.wcsp.kernels.moves import Moves
from core.wcsp.methods.full_tree import PROOF_SHARE, Prover
from core.wcsp.methods.vns import VnsLds, VnsSearcher
from core.work import SLICE_CELLS

HEAD_START = 200 * SLICE_CELLS  # about a second in which the proof gets as much work as the moves


class ProvingVns(VnsLds):
    """`vns_lds`, with branch and bound beside it. Its own moves prove an optimum only if one of
    them frees all variables, and they never free two that no constraint connects."""

    def create(self, problem: Problem, seed: Seed) -> "ProvingSearcher":
        return ProvingSearcher(problem, seed, self.all_moves(problem))

    def footprint(self, problem: Problem) -> int:
        return 2 * super().footprint(problem)


class ProvingSearcher(VnsSearcher):
    def __init__(self, problem: Problem, seed: Seed, moves: Moves) -> None:
        super().__init__(problem, seed, moves)
        self._prover = Prover(self, seed)
        self.meters.append(self._prover.context)

    def explore(self) -> Slices:
        yield from super().explore()
        work = self.context.work
        self._prover.advance(until=max(min(work, HEAD_START), int(PROOF_SHARE * work)))
