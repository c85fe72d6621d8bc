"""The two rivals that search one tree over all variables (Loudni and Boizumault, section 5.5)."""

from collections.abc import Callable, Generator

from core.arrays import Integers
from core.compiling.jit import bind
from core.parameters import LARGEST, borrowed
from core.problem import Problem
from core.searcher import Searcher, Seed
from core.solution import Solution
from core.wcsp.kernels.bounds import BOUNDS, Bound
from core.wcsp.kernels.rebuilding import DONE, LEAF, new_tree, relax, search
from core.wcsp.methods.context import SearchContext, SearchStep, WcspAlgorithm
from core.wcsp.methods.fixed_work import FixedWorkSearcher
from core.wcsp.methods.vns import VnsLds

PROOF_SHARE = 0.1  # of a searcher's work, for the `Prover` beside it


class BranchAndBound(WcspAlgorithm):
    """Depth-first branch and bound, with the bounds and orders of `vns_lds`, up to a proof."""

    name = "branch_and_bound"
    bound: Bound = borrowed(VnsLds, "bound")

    def create(self, problem: Problem, seed: Seed) -> "TreeSearcher":
        return TreeSearcher(problem, seed, self.bound, LARGEST)


class Lds(BranchAndBound):
    """One pass of limited discrepancy search over all variables."""

    name = "lds"
    discrepancies: int = borrowed(VnsLds, "discrepancies")

    def create(self, problem: Problem, seed: Seed) -> "TreeSearcher":
        return TreeSearcher(problem, seed, self.bound, self.discrepancies)


class FullTree:
    def __init__(self, context: SearchContext, bound: str) -> None:
        self.context, self.tree = context, new_tree(context.tables, BOUNDS.index(bound))
        self.tree.now["size"] = context.problem.size
        parts = (context.tables, context.state, self.tree)
        self._relax = bind(relax, *parts, later=(0,))
        self._search = bind(search, *parts, context.kernel_rng, later=(0,))

    def search(
        self, discrepancies: int, owner: Searcher, record: Callable[[Integers], None]
    ) -> Generator[None, None, bool]:
        """`record` each leaf that may beat the owner's best. True if no branch was left out."""
        context, now = self.context, self.tree.now
        context.build_greedily()
        record(context.state.values)
        self._relax(discrepancies)
        while True:
            now["limit"] = context.limit_to_beat(owner.best)
            outcome = self._search(context.until)
            if outcome == DONE:
                return not now["cut"]
            if outcome == LEAF:
                record(context.state.values)
            else:
                yield


class Prover:
    """Branch and bound beside another search, whose best is its upper bound."""

    def __init__(self, owner: FixedWorkSearcher, seed: Seed) -> None:
        self._owner, self.context = owner, SearchContext(owner.context.problem, seed)
        self._proof = FullTree(self.context, "rdac").search(LARGEST, owner, owner.record)

    def advance(self, until: int) -> None:
        """Search until its own work reaches `until`. At the tree's end, the owner is finished."""
        self.context.until = until
        if not self._owner.proved and self.context.work < until:
            try:
                next(self._proof)
            except StopIteration:
                self._owner.proved, self._owner.finished = True, "exhausted"


class TreeSearcher(FixedWorkSearcher):
    """Searches one tree over all variables. A node is an evaluation, a migrant an upper bound."""

    def __init__(self, problem: Problem, seed: Seed, bound: str, discrepancies: int) -> None:
        super().__init__(problem, seed)
        self._tree, self._discrepancies = FullTree(self.context, bound), discrepancies

    def search(self) -> SearchStep:
        self.proved = yield from self._tree.search(self._discrepancies, self, self.record)

    def start_from(self, solution: Solution) -> None:
        self.adopt(solution)

    def count_evaluations(self) -> int:
        return 1 + int(self._tree.tree.now["nodes"])
