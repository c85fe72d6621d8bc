"""GRASP (Ibri 2003, chapter 1, figures 1 to 3)."""

from core.ants.pool import Pool
from core.arrays import Bytes, Records, Rng
from core.compiling.jit import bind, inline, kernel
from core.compiling.rng import below
from core.maxsat.formula import Formula
from core.maxsat.kernels import tournament
from core.maxsat.kernels.greedy import Greedy, begin, new_greedy, take
from core.maxsat.local_searches.descent import Descent
from core.maxsat.rivals.rival import Rival
from core.maxsat.work import of_a_greedy_construction
from core.methods.local_searches import local_search
from core.parameters import parameter
from core.searcher import Algorithm, LocalSearch, Seed, Slices

MAX_DRAWS = 200  # random literals that are tried as candidates, before the tree is searched


class Grasp(Algorithm):
    """Builds an assignment from literals drawn among those that newly satisfy nearly the most
    weight, and improves it."""

    name = "grasp"
    elite_limit = 1
    greed: float | None = parameter(
        None, "share of the best gain that a candidate needs; left out, drawn each time", 0, 1
    )
    local_search: LocalSearch = local_search(Descent())

    def create(self, formula: Formula, seed: Seed) -> "GraspSearcher":
        return GraspSearcher(self, formula, seed)

    def footprint(self, formula: Formula) -> int:
        return super().footprint(formula) + 8 * formula.clause_count + 230 * formula.size


class GraspSearcher(Rival):
    """Builds and improves one solution an iteration. A migrant replaces the next one built."""

    def __init__(self, algorithm: Grasp, formula: Formula, seed: Seed) -> None:
        super().__init__(formula, seed, algorithm.local_search)
        self._greed, self._greedy = algorithm.greed, new_greedy(formula)
        self._construct = bind(construct, self._greedy, self.kernel_rng, later=(0.0,))
        self._start: Bytes | None = None

    def explore(self) -> Slices:
        start, self._start = self._start, None
        if start is None:
            self._construct(self.rng.random() if self._greed is None else self._greed)
            self.meter.charge(of_a_greedy_construction(self.formula))
            start = self._greedy.partial.values[None].copy()
        yield from self.improve(start)

    def take_in(self, migrants: Pool) -> None:
        self._start = migrants.values[:1]


@kernel
def construct(greedy: Greedy, rng: Rng, greed: float) -> None:
    begin(greedy)
    for _ in range(len(greedy.partial.values)):
        take(greedy, candidate(greedy.tree, len(greedy.scale), greed * greedy.tree[1].top, rng))


@inline
def candidate(tree: Records, literals: int, least: float, rng: Rng) -> int:
    """A literal of the restricted candidate list: one whose appeal is at least `least`."""
    for _ in range(MAX_DRAWS):
        literal = below(rng, literals)
        if tournament.appeal_of(tree, literal) >= least:
            return literal
    node = 1  # the list is too short to hit, so walk down the tree to one of its members
    while node < len(tree) // 2:
        node = 2 * node + below(rng, 2)
        node ^= tree[node].top < least
    return node - len(tree) // 2
