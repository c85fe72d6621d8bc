"""VNS/LDS+CP (Loudni and Boizumault, section 4), and its rivals with neighbourhoods of one size."""

from collections.abc import Generator
from typing import Literal

from core.arrays import Integers, counters
from core.compiling.jit import bind
from core.parameters import LARGEST, ParameterError, borrowed, parameter
from core.problem import Problem
from core.searcher import Seed
from core.solution import Solution
from core.wcsp.kernels.bounds import BOUNDS, DAC, Bound
from core.wcsp.kernels.moves import BUSY, OPTIMAL, Moves, move
from core.wcsp.kernels.neighbourhoods import NEIGHBOURHOODS
from core.wcsp.kernels.rebuilding import new_tree
from core.wcsp.methods.context import SearchContext, SearchStep, WcspAlgorithm
from core.wcsp.methods.fixed_work import FixedWorkSearcher

LEAST_PATIENCE, PATIENCE_PER_VARIABLE = 100, 5
SHARE, MOST_BY_SHARE = 0.4, 40  # of the variables, in a neighbourhood of one size


class Rebuilding(WcspAlgorithm):
    """The base of the methods that free some variables and rebuild them, move after move."""

    neighbourhood: Literal["connected", "conflicts"] = parameter(
        "connected", "what is freed: a connected part, or (the paper's) only variables in conflict"
    )
    sideways: bool = parameter(True, "take a move that changes no cost; the paper does not")
    patience: int | Literal["endless"] | None = parameter(
        None, "failed moves in a row before a restart; left out, 5 per variable, at least 100", 1
    )

    def moves(self, variables: int) -> Moves:
        """The parameters of this method's moves: their sizes, discrepancies and lower bound."""
        raise NotImplementedError

    def all_moves(self, problem: Problem) -> Moves:
        """`moves`, with the parameters that all these methods share."""
        usual = max(LEAST_PATIENCE, PATIENCE_PER_VARIABLE * problem.size)
        return self.moves(problem.size)._replace(
            neighbourhood=NEIGHBOURHOODS.index(self.neighbourhood),
            sideways=self.sideways,
            patience=LARGEST if self.patience == "endless" else self.patience or usual,
        )

    def create(self, problem: Problem, seed: Seed) -> "VnsSearcher":
        return VnsSearcher(problem, seed, self.all_moves(problem))


class VnsLds(Rebuilding):
    """Frees some variables around a conflict, and rebuilds them by limited discrepancy search under
    a lower bound. It frees one more after each move that fails."""

    name = "vns_lds"
    size: int = parameter(4, "variables freed at first, and after each gain", 1, 10**8)
    largest: int | None = parameter(
        None, "most variables freed, before returning to `size`; left out, `size` + 26", 1, 10**8
    )
    discrepancies: int = parameter(3, "discrepancy limit; the value of rank k spends k", 0, LARGEST)
    bound: Bound = parameter(
        "dac", "lower bound, by directed, reversible or maintained arc-inconsistency counts"
    )

    def check(self) -> None:
        if self.largest is not None and self.largest < self.size:
            raise ParameterError("largest", f"largest is {self.largest}, below size {self.size}")

    def moves(self, variables: int) -> Moves:
        bound = BOUNDS.index(self.bound)
        return Moves(self.size, self.largest or self.size + 26, self.discrepancies, bound)


class LnsGreedy(Rebuilding):
    """Frees a fixed number of variables, and gives each in turn its cheapest value. It uses no
    bound to give up a losing move early."""

    name = "lns_greedy"
    size: int | None = parameter(
        None, "variables freed by a move; left out, 40% of all, and at most 40", 1, 10**8
    )

    def moves(self, variables: int) -> Moves:
        size = self.size or min(max(round(SHARE * variables), 1), MOST_BY_SHARE)
        return Moves(size, size, discrepancies=0, prunes=False)


class LnsLds(LnsGreedy):
    """`vns_lds` with neighbourhoods of one size."""

    name = "lns_lds"
    discrepancies: int = borrowed(VnsLds, "discrepancies")
    bound: Bound = borrowed(VnsLds, "bound")

    def moves(self, variables: int) -> Moves:
        size = super().moves(variables).smallest
        return Moves(size, size, self.discrepancies, BOUNDS.index(self.bound))


class Vns:
    """Improves the state of a context by moves that free variables and rebuild them."""

    def __init__(self, context: SearchContext, bound: int = DAC) -> None:
        self.context, self.tree = context, new_tree(context.tables, bound)
        self._now = counters("failures", "before")
        parts = (self._now, context.tables, context.state, self.tree, context.kernel_rng)
        self._move = bind(move, *parts, later=(Moves(1, 1, 0), 0))

    def descend(self, moves: Moves) -> Generator[Integers, None, bool]:
        """Improve the state until the moves stall. Returns whether it is proved optimal."""
        context, tree = self.context, self.tree
        tree.kept[:] = context.state.values
        tree.now["cost"], tree.now["open"] = context.penalty, False
        self._now["failures"] = 0
        while (outcome := self._move(moves, context.until)) == BUSY:
            yield tree.kept
        return outcome == OPTIMAL and context.penalties.shift == 0


class VnsSearcher(FixedWorkSearcher):
    """Restarts VNS whenever it stalls. An evaluation is a node of its tree. A migrant replaces the
    present assignment, even in the middle of a move."""

    def __init__(self, problem: Problem, seed: Seed, moves: Moves) -> None:
        self._moves = moves
        super().__init__(problem, seed)
        self._vns = Vns(self.context, moves.bound)

    def search(self, start: Solution | None = None) -> SearchStep:
        context = self.context
        while not self.proved:
            if start:
                context.place(context.values_of(start))
            else:
                context.build_greedily()
            if self.best is None:
                self.record(context.state.values)
            optimal, start = (yield from self._vns.descend(self._moves)), None
            self.record(context.state.values)
            self.proved = optimal
            if context.work >= context.until:
                yield None

    def start_from(self, solution: Solution) -> None:
        self.adopt(solution)
        self.steps = self.search(solution)

    def count_evaluations(self) -> int:
        return 1 + int(self._vns.tree.now["nodes"])
