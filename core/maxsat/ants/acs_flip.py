"""Ibri's strategy 1 (2003, chapter 3, section 1): ants walk from solution to solution by flips."""

from typing import NamedTuple

import numpy as np

from core.ants import iteration
from core.ants.appeal import UniformStart, q0
from core.ants.pheromone import Memory, deposit, evaporate, paper_cost, ratio, reward_leaders
from core.ants.pool import Pool
from core.arrays import Bytes, Floats, Integers, Records, Rng
from core.compiling.jit import implements, inline
from core.compiling.rng import below, uniform
from core.maxsat.ants.appeal import AppealTerms, appeal, appeal_terms
from core.maxsat.formula import Formula
from core.maxsat.kernels import tournament
from core.maxsat.kernels.picks import NO_VARIABLE
from core.maxsat.kernels.tournament import ABSENT
from core.maxsat.work import of_a_tournament
from core.parameters import parameter
from core.problem import MAX_SAT


class FlipWalk(NamedTuple):
    terms: AppealTerms
    q0: float
    flips: int
    tree: Records  # for each variable that is not tabu, the appeal of its opposite literal
    tabu: Integers  # a ring of the variables flipped in the last steps


class FlipRule(NamedTuple):
    rho: float
    total_weight: float


class AcsFlip(UniformStart):
    """Ant colony system in which an ant starts from a random assignment and flips it towards the
    pheromone (Ibri's strategy 1)."""

    name = "acs_flip"
    solves = (MAX_SAT,)
    q0: float = q0(0.9)
    flips: int | None = parameter(None, "an ant's steps; left out, 2/3 per variable", 0, 10**7)
    tenure: int = parameter(10, "steps for which a flipped variable is tabu", 0, 10**7)

    def ant_work(self, formula: Formula) -> int:
        per_flip = max(of_a_tournament(formula.size) - 40, 0)  # the rest is counted with the flip
        return super().ant_work(formula) + per_flip * self._flips(formula)

    def _flips(self, formula: Formula) -> int:
        return 2 * formula.size // 3 if self.flips is None else self.flips

    def rule(self, formula: Formula) -> FlipRule:
        return FlipRule(self.rho, formula.total_weight)

    def builder(self, formula: Formula) -> FlipWalk:
        flips = self._flips(formula)
        terms, tree = appeal_terms(self, formula), tournament.new_tournament(formula.size)
        tabu = np.empty(min(self.tenure, flips) + 1, np.int64)
        return FlipWalk(terms, self.q0, flips, tree, tabu)


@implements(iteration.construct, FlipWalk)
def construct(walk: FlipWalk, table: Floats, values: Bytes, rng: Rng) -> int:
    """Start from a random assignment, and flip variables towards the pheromone."""
    start_at_random(values, rng)
    for variable in range(len(values)):
        opposite = appeal(walk.terms, table, variable, 1 - values[variable])
        tournament.set_leaf(walk.tree, variable, opposite)
    tournament.rebuild(walk.tree)
    for slot in range(len(walk.tabu)):
        walk.tabu[slot] = NO_VARIABLE

    flips, slot = 0, 0
    for _ in range(walk.flips):
        freed = walk.tabu[slot]
        if freed != NO_VARIABLE:
            opposite = appeal(walk.terms, table, freed, 1 - values[freed])
            tournament.change(walk.tree, freed, opposite)
        chosen = walk.tabu[slot] = choose(walk, len(values), rng)
        if chosen != NO_VARIABLE:
            values[chosen] ^= 1
            tournament.change(walk.tree, chosen, ABSENT)
            flips += 1
        slot = slot + 1 if slot + 1 < len(walk.tabu) else 0
    return flips


@inline
def start_at_random(values: Bytes, rng: Rng) -> None:
    """Draw a count from 0 to N, and make that many random variables true."""
    wanted = below(rng, len(values) + 1)
    for variable in range(len(values)):
        taken = below(rng, len(values) - variable) < wanted
        values[variable] = taken
        wanted -= taken


@inline
def choose(walk: FlipWalk, size: int, rng: Rng) -> int:
    """Choose the variable to flip by the pseudo-random proportional rule, or NO_VARIABLE."""
    root = walk.tree[1]
    if root.tie == 0:  # every variable is tabu
        return NO_VARIABLE
    if uniform(rng) < walk.q0:
        return tournament.greatest(walk.tree, rng)
    variable = below(rng, size)
    while tournament.appeal_of(walk.tree, variable) == ABSENT:
        variable = below(rng, size)
    chance = ratio(tournament.appeal_of(walk.tree, variable), root.total)
    return variable if uniform(rng) < chance else NO_VARIABLE


@implements(iteration.update_online, FlipRule)
def update_online(rule: FlipRule, memory: Memory, ants: Pool, ant: int, absorbed: bool) -> None:
    """Evaporate, then deposit on the ant's literals by its quality (equations 4 and 5)."""
    quality = 1 - ratio(paper_cost(memory, ants, ant), rule.total_weight)
    evaporate(memory.table, rule.rho)
    deposit(memory.cells, memory.table, ants.values[ant], rule.rho * max(quality, 0.0), 1.0)


@implements(iteration.update_offline, FlipRule)
def update_offline(rule: FlipRule, memory: Memory, ants: Pool, leaders: Pool) -> None:
    """Evaporate, then deposit on the leaders' literals (equations 4 and 6)."""
    evaporate(memory.table, rule.rho)
    reward_leaders(memory, leaders, rule.rho)


implements(iteration.polish, FlipRule)(iteration.search_again)
