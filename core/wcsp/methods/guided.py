"""The guided colony on a weighted CSP: ants, improved by VNS and merged by crossover."""

from collections.abc import Generator, Sequence
from typing import Any

import numpy as np

from core.ants.colony import BYTES_PER_CELL
from core.arrays import Integers
from core.compiling.jit import bind
from core.methods import guided
from core.parameters import LARGEST
from core.problem import WEIGHTED_CSP
from core.searcher import Seed, Slices
from core.solution import Solution
from core.wcsp.kernels.construction import by_appeal
from core.wcsp.kernels.crossover import cross
from core.wcsp.kernels.moves import Moves
from core.wcsp.methods.context import SearchStep
from core.wcsp.methods.fixed_work import FixedWorkSearcher
from core.wcsp.methods.full_tree import PROOF_SHARE, Prover
from core.wcsp.methods.vns import Vns
from core.wcsp.wcsp import Wcsp

RHO, BETA, NOISE = 0.2, 4.0, 0.15  # τmin is the noise, shared among a variable's values
PHEROMONE_SHARE = 0.7  # the share of the ants that follow the pheromone; the others are greedy
LEAST_PATIENCE, PATIENCE_PER_VARIABLE = 30, 0.25  # of the shortest ants
INTENSIFY = 0.2  # the chance of a search with larger moves, after a crossover that gained nothing
MOVE_SIZES, LARGE_MOVE = (4, 24), 30  # variables that an ant's moves free, and that search's
MOST_DISCREPANCIES = 4  # of that search; an ant draws fewer, since no one number suits all
STALE_ANTS = 60  # without a gain, before the colony may start afresh


class Guided(guided.Guided):
    name = "guided"
    solves = (WEIGHTED_CSP,)

    def create(self, wcsp: Any, seed: Seed) -> "GuidedColony":
        return GuidedColony(wcsp, seed, self.pheromone)

    def footprint(self, wcsp: Any) -> int:
        cells = wcsp.size * wcsp.domains.max(initial=1)
        return int(2 * wcsp.search_footprint() + BYTES_PER_CELL * cells)


class GuidedColony(FixedWorkSearcher, guided.GuidedSearcher):
    """Improves ants by VNS and crosses them with the incumbent, while branch and bound seeks a
    proof. As on a formula, an iteration is a fixed amount of work, and one evaluation."""

    def __init__(self, wcsp: Wcsp, seed: Seed, pheromone: bool) -> None:
        super().__init__(wcsp, seed)
        context, self._learns = self.context, pheromone
        self._exists = np.arange(wcsp.domains.max(initial=1)) < wcsp.domains[:, None]
        self.table, self._vns = self._exists.astype(float), Vns(context)
        parts = (self.table, np.zeros(self.table.shape[1]), context.kernel_rng, 1.0, BETA)
        self._draw = bind(by_appeal, context.tables, context.state, *parts, context.penalties.least)
        scratch = (np.zeros(wcsp.size, np.int64), np.zeros(wcsp.size, np.uint8))
        state = context.state
        self._cross = bind(cross, context.tables, state, *scratch, later=(state.values,))
        self._prover = Prover(self, seed)
        self.meters.append(self._prover.context)
        self._incumbent: Integers | None = None  # the best since the colony last started afresh
        self._penalty = LARGEST  # the incumbent's
        self._migrants: list[Integers] = []
        self._iterations = self._ants = self._last_gain = 0

    def explore(self) -> Slices:
        self._iterations += 1
        yield from super().explore()
        self._prover.advance(until=int(PROOF_SHARE * self.context.work))

    def search(self) -> SearchStep:
        context = self.context
        while not self.proved:
            moves = self._next_moves()
            if self._migrants:
                context.place(self._migrants.pop())
            else:
                self._send_ant()
                yield from self._descend(moves)
            ant, own, before = context.state.values.copy(), context.penalty, self._penalty
            if self._incumbent is not None:
                self._cross(self._incumbent.copy())
                if context.penalty < min(own, before):
                    yield from self._descend(moves)
                elif context.rng.random() < INTENSIFY:
                    yield from self._descend(
                        moves._replace(largest=LARGE_MOVE, discrepancies=MOST_DISCREPANCIES)
                    )
            self._incumbent, self._penalty = context.state.values.copy(), context.penalty
            self._deposit(ant, self._incumbent)
            self._restart_if_stale(gained=self._penalty < before)
            if context.work >= context.until:
                yield None

    def _next_moves(self) -> Moves:
        """The next ant's moves. No one patience suits all instances, so it goes 1, 2, 1, 4, 1..."""
        self._ants += 1
        shortest = max(LEAST_PATIENCE, int(PATIENCE_PER_VARIABLE * self.context.problem.size))
        patience = shortest * (self._ants & -self._ants)
        discrepancies = int(self.context.rng.integers(1, MOST_DISCREPANCIES))
        return Moves(*MOVE_SIZES, discrepancies=discrepancies, patience=patience)

    def _send_ant(self) -> None:
        if self.context.rng.random() < PHEROMONE_SHARE:
            self._draw()
        else:
            self.context.build_greedily()
        if self.best is None:
            self.record(self.context.state.values)

    def _descend(self, moves: Moves) -> Generator[Integers, None, None]:
        optimal = yield from self._vns.descend(moves)
        self.record(self.context.state.values)
        self.proved |= optimal

    def _deposit(self, *assignments: Integers) -> None:
        if self._learns:
            self.table *= 1 - RHO
            for values in assignments:
                self.table[np.arange(len(values)), values] += RHO / len(assignments)
            self.table[:] = self.table.clip(NOISE / self.context.domains[:, None], 1) * self._exists

    def _restart_if_stale(self, gained: bool) -> None:
        self._last_gain = self._ants if gained else self._last_gain
        if self._ants - self._last_gain > STALE_ANTS + self._last_gain:
            self.table[:] = self._exists
            self._incumbent, self._penalty, self._ants, self._last_gain = None, LARGEST, 0, 0

    def learn(self, arrivals: Sequence[Solution]) -> Slices:
        return super().learn(self._with_absorbed(arrivals))

    def start_from(self, solution: Solution) -> None:
        """Make a migrant the next ant. It deposits at once, since a hub runs no ants."""
        self.adopt(solution)
        self._migrants[:] = [self.context.values_of(solution)]
        self._deposit(*self._migrants)

    def count_evaluations(self) -> int:
        return self._iterations
