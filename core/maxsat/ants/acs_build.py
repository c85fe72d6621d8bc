"""Ibri's strategy 2 (2003, chapter 3, section 2): ants walk from literal to literal.

Its options give the variants of Benhaddad and Bourahla (2018, section 8.2.2) and of Dehni and
Tidafi (2020, section 6).
"""

from typing import Any, Literal, NamedTuple

from core.ants import iteration
from core.ants.appeal import UniformStart, q0, rho
from core.ants.pheromone import Memory, evaporate, reward_leaders
from core.ants.pool import Pool
from core.arrays import Bytes, Floats, Records, Rng
from core.compiling.jit import implements, inline
from core.compiling.rng import below, uniform
from core.maxsat.ants.appeal import AppealTerms, appeal, appeal_terms, deposit_eta
from core.maxsat.ants.appeal import heuristic as static_heuristic
from core.maxsat.ants.colony import FormulaColony
from core.maxsat.formula import Formula
from core.maxsat.kernels import greedy, tournament
from core.maxsat.kernels.tournament import ABSENT
from core.maxsat.trees.searches import AStar
from core.maxsat.work import of_a_greedy_construction, of_a_tournament
from core.members import version_for
from core.methods.local_searches import RandomWalk, local_search
from core.parameters import parameter
from core.problem import MAX_SAT, Problem
from core.searcher import LocalSearch, Seed, Slices

IBRI, BENHADDAD, DEHNI = range(3)
DEPOSITS = ("ibri", "benhaddad", "dehni")
A_STAR = AStar(nodes=100_000, memory=8, prune=False)  # the search that gives a first solution


class BuildRule(NamedTuple):
    q0: float
    rho: float
    tau0: float
    deposit: int
    eta: Floats


class StaticWalk(NamedTuple):
    terms: AppealTerms
    rule: BuildRule
    tree: Records  # the appeal of each literal whose variable is still free


class DynamicWalk(NamedTuple):
    alpha: float
    rule: BuildRule
    greedy: greedy.Greedy


class AcsBuild(UniformStart):
    """Ant colony system in which an ant adds one literal after another (Ibri's strategy 2)."""

    name = "acs_build"
    solves = (MAX_SAT,)
    local_search: LocalSearch = local_search(RandomWalk(steps=60))
    rho: float = rho(0.8)
    q0: float = q0(0.95)
    heuristic: Literal["static", "dynamic"] = parameter(
        "static", "η counts all the weight that a literal satisfies, or (dynamic) only new weight"
    )
    deposit: Literal["ibri", "benhaddad", "dehni"] = parameter("ibri", "whose rule lays pheromone")
    start: Literal["random", "a_star"] = parameter("random", "how the first ant's solution is made")

    def unused_parameters(self) -> dict[str, str]:
        return {} if self.beta else {"heuristic": "beta is 0"}

    def create(self, formula: Any, seed: Seed) -> FormulaColony:
        colony = AStarFirst if self.start == "a_star" else FormulaColony
        return colony(version_for(self, MAX_SAT), formula, seed)

    def ant_work(self, formula: Formula) -> int:
        if self.heuristic == "dynamic":
            return of_a_greedy_construction(formula)
        return formula.size * of_a_tournament(2 * formula.size)

    def rule(self, formula: Formula) -> BuildRule:
        eta, deposit = formula.derived(static_heuristic, 1.0), DEPOSITS.index(self.deposit)
        return BuildRule(self.q0, self.rho, self.tau0, deposit, eta)

    def builder(self, formula: Formula) -> StaticWalk | DynamicWalk:
        rule = self.rule(formula)
        if self.heuristic == "dynamic":
            return DynamicWalk(self.alpha, rule, greedy.new_greedy(formula, self.beta))
        tree = tournament.new_tournament(2 * formula.size)
        return StaticWalk(appeal_terms(self, formula), rule, tree)

    def footprint(self, formula: Problem) -> int:
        return super().footprint(formula) + 8 * formula.constraint_count + 130 * formula.size


class AStarFirst(FormulaColony):
    """A colony whose first ant is the solution that A* finds, unless it has a warm start."""

    def __init__(self, given: AcsBuild, formula: Formula, seed: Seed) -> None:
        super().__init__(given, formula, seed)
        self._a_star = A_STAR.create(formula, seed)

    def explore(self) -> Slices:
        if self.evaluations == 0 and not self._memory.now["given"]:
            yield from self._a_star.explore()
            self.start_from(*self._a_star.elite(1))
        yield from super().explore()


@implements(iteration.construct, StaticWalk)
def construct(walk: StaticWalk, table: Floats, values: Bytes, rng: Rng) -> int:
    for literal in range(2 * len(values)):
        own = appeal(walk.terms, table, literal >> 1, literal & 1)
        tournament.set_leaf(walk.tree, literal, own)
    tournament.rebuild(walk.tree)
    for step in range(len(values)):
        literal = add_literal(walk.rule, walk.tree, table, values, step, rng)
        # The two literals of a variable are sibling leaves, so one `change` serves both.
        tournament.set_leaf(walk.tree, literal ^ 1, ABSENT)
        tournament.change(walk.tree, literal, ABSENT)
    return 0


@implements(iteration.construct, DynamicWalk)
def construct_dynamically(walk: DynamicWalk, table: Floats, values: Bytes, rng: Rng) -> int:
    for literal in range(2 * len(values)):
        walk.greedy.scale[literal] = table[literal >> 1, literal & 1] ** walk.alpha
    greedy.begin(walk.greedy)
    for step in range(len(values)):
        literal = add_literal(walk.rule, walk.greedy.tree, table, values, step, rng)
        greedy.take(walk.greedy, literal)
    return 0


@inline
def add_literal(
    rule: BuildRule, tree: Records, table: Floats, values: Bytes, step: int, rng: Rng
) -> int:
    """Add a literal by the pseudo-random proportional rule, or at random in the first step."""
    if step == 0:
        literal = below(rng, 2 * len(values))
    elif uniform(rng) < rule.q0 or tree[1].total == 0:
        literal = tournament.greatest(tree, rng)
    else:
        literal = tournament.roulette(tree, rng)
    values[literal >> 1] = literal & 1
    move_towards(table, literal >> 1, literal & 1, rule.rho, rule.tau0)  # equation 7
    return literal


@inline
def move_towards(table: Floats, variable: int, value: int, rho: float, target: float) -> None:
    table[variable, value] = (1 - rho) * table[variable, value] + rho * target


@implements(iteration.update_online, BuildRule)
def update_online(rule: BuildRule, memory: Memory, ants: Pool, ant: int, absorbed: bool) -> None:
    """Make the step-by-step updates of an absorbed ant. One built here has made its own."""
    if absorbed:
        for variable in range(len(memory.table)):
            value = ants.values[ant, variable]
            move_towards(memory.table, variable, value, rule.rho, rule.tau0)


@implements(iteration.polish, BuildRule)
def polish(rule: BuildRule, parts: Any, leaders: Pool, found_here: bool) -> bool:
    return rule.deposit != IBRI or iteration.search_again(rule, parts, leaders, found_here)


@implements(iteration.update_offline, BuildRule)
def update_offline(rule: BuildRule, memory: Memory, ants: Pool, leaders: Pool) -> None:
    """Reinforce the leaders' literals, by the rule of the paper that `deposit` names."""
    table = memory.table
    if rule.deposit != DEHNI:
        evaporate(table, rule.rho)
    if rule.deposit == IBRI:
        reward_leaders(memory, leaders, rule.rho)
        return
    share = rule.rho / len(leaders.cost)
    for leader in range(len(leaders.cost)):
        values = leaders.values[leader]
        if rule.deposit == BENHADDAD:
            deposit_eta(table, rule.eta, values, share)
        else:  # only the best ant's literals move, towards all that it laid on its way
            laid = rule.rho * rule.tau0 * len(values)
            for variable in range(len(values)):
                move_towards(table, variable, values[variable], share, laid)
