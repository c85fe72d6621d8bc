"""Johnson's two greedy algorithms (Ibri 2003, chapter 1, section 3.5.2)."""

from typing import Any

from core.arrays import Rng
from core.compiling.jit import bind, inline, kernel, span
from core.maxsat.formula import Formula
from core.maxsat.kernels import tournament
from core.maxsat.kernels.greedy import Greedy, begin, new_greedy, take
from core.maxsat.kernels.partial import assign
from core.maxsat.rivals.rival import Rival
from core.maxsat.work import of_a_greedy_construction
from core.parameters import parameter
from core.searcher import Algorithm, Seed, Slices
from core.work import cache_misses


class Johnson(Algorithm):
    """Builds one assignment greedily. Rule 1 takes the literal that newly satisfies the most
    weight. Rule 2 gives each variable in turn the value that its short clauses favour."""

    name = "johnson"
    elite_limit = 1
    rule: int = parameter(2, "which of Johnson's two greedy rules is used", 1, 2)

    def create(self, formula: Formula, seed: Seed) -> "JohnsonSearcher":
        return JohnsonSearcher(by_make if self.rule == 1 else by_mass, formula, seed)

    def footprint(self, formula: Formula) -> int:
        return super().footprint(formula) + 8 * formula.clause_count + 230 * formula.size


class JohnsonSearcher(Rival):
    def __init__(self, rule: Any, formula: Formula, seed: Seed) -> None:
        super().__init__(formula, seed)
        self._greedy = new_greedy(formula)
        one_pass = len(formula.clauses.literals) * 5 * cache_misses(formula.clause_count)
        self._construction_work = (
            of_a_greedy_construction(formula) if rule is by_make else int(one_pass)
        )
        self._construct = bind(rule, self._greedy, self.kernel_rng)

    def explore(self) -> Slices:
        if not self.finished:
            self._construct()
            self.meter.charge(self._construction_work)
            yield from self.improve(self._greedy.partial.values[None])
            self.finished = "exhausted"


@kernel
def by_make(greedy: Greedy, rng: Rng) -> None:
    """Rule 1: always take the literal that newly satisfies the most weight."""
    begin(greedy)
    for _ in range(len(greedy.partial.values)):
        take(greedy, tournament.greatest(greedy.tree, rng))


@kernel
def by_mass(greedy: Greedy, rng: Rng) -> None:
    """Rule 2: give each variable in turn the value whose literal has the greater mass."""
    begin(greedy)
    for variable in range(len(greedy.partial.values)):
        true = mass(greedy, 2 * variable + 1) >= mass(greedy, 2 * variable)
        assign(greedy.formula, greedy.partial, 2 * variable + true)


@inline
def mass(greedy: Greedy, literal: int) -> float:
    """The weights of the literal's unsatisfied clauses, each halved for each free literal."""
    total = 0.0
    for position in span(greedy.formula.occurrence_starts, literal):
        index = greedy.formula.occurrences[position]
        clause = greedy.partial.clauses[index]
        if clause.true == 0:
            total += greedy.partial.penalties[index] * 0.5 ** float(clause.free)
    return total
