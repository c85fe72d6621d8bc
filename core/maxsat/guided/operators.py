"""The local searches among which a guided colony shares its effort."""

from dataclasses import replace
from typing import Protocol

import numpy as np

from core.arrays import Bytes, Integers
from core.maxsat.formula import Formula
from core.maxsat.guided import sweeps
from core.maxsat.guided.context import Candidate, SearchContext, SearchStep
from core.maxsat.kernels.flips import new_state
from core.maxsat.local_searches.walksat import WalkSatState
from core.maxsat.local_searches.weighting import Weighting
from core.parameters import LARGEST
from core.problem import HARD

RESUME_CHANCE = 0.65  # of a weighting search whose last ant did not beat the incumbent
HARD_MARGIN = 1.1  # in annealing, a hard clause's penalty over the cost of repairing it
FACTOR_MEMORY = 0.9  # the share of its factors that an operator keeps, so they drift back to 1
WEIGHTING_SPREAD, ANNEALING_SPREAD = 1, 0.3  # of one try, in doublings
MOST_FADE = 0.5  # more would forget penalties as fast as they rise
REPAIR_SHARE = 1 / 8  # of its work, that an annealing which ends infeasible gets for a repair
FIRST_NOISE, NOISE_STEP, LEAST_NOISE, MOST_NOISE = 0.45, 0.08, 0.2, 0.6  # of WalkSAT
# Least shares of the work. On an encoding, flips do little, so annealing gives up most of its.
WEIGHTING_SHARE, WALKSAT_SHARE, ANNEALING_SHARE, LESS_ON_ENCODINGS = 0.015, 0.1, 0.025, 0.022
MORE_IF_STALLED = 0.08  # for each weighting search on an encoding, when nothing else gains


class Operator(Protocol):
    @property
    def min_share(self) -> float:
        """The share of the work that it gets even if it gains nothing."""

    def applies(self) -> bool:
        """Whether the operator can be of use in the present state of the search."""

    def run(self, work: int) -> SearchStep:
        """Make one ant's solution, with about this much work."""


class ParameterFactors:
    """Factors on an operator's parameters. Each ant tries new ones, which stay if it succeeds."""

    def __init__(self, context: SearchContext, count: int, spread: float) -> None:
        self._context, self._spread = context, spread  # of one try, in doublings
        self._kept = self._tried = np.zeros(count)

    def draw(self) -> list[float]:
        self._tried = self._kept + self._spread * self._context.rng.uniform(-1, 1, len(self._kept))
        factors: list[float] = (2**self._tried).tolist()
        return factors

    def update(self, ant: Candidate) -> Candidate:
        incumbent = self._context.incumbent
        succeeded = incumbent is not None and ant.rank < incumbent.rank
        self._kept = FACTOR_MEMORY * (self._tried if succeeded else self._kept)
        return ant


class WeightingOperator:
    """Clause weighting, with one set of parameters.

    Penalties take long to learn. So an ant more often carries on where this operator's last one
    stopped, on a state of its own, than it starts afresh from the pheromone.
    """

    @property
    def min_share(self) -> float:
        return WEIGHTING_SHARE + MORE_IF_STALLED * self._context.stall * self._context.auxiliary

    def __init__(
        self,
        context: SearchContext,
        given: Weighting,
        obey_soft: bool = False,
        seeks_model: bool = False,
    ) -> None:
        self._context, self._obey_soft, self._seeks_model = context, obey_soft, seeks_model
        self._factors = ParameterFactors(context, 3, WEIGHTING_SPREAD)
        self._search = self._default = replace(given, steps=LARGEST).prepare(context.formula)
        self._state = new_state(context.formula) if context.is_small else context.state
        self._resume_epoch: int | None = None  # the epoch in which the search can be resumed
        context.load(self._search)

    def applies(self) -> bool:
        return self._seeks_model or self._context.feasible or self._context.incumbent is None

    def run(self, work: int) -> SearchStep:
        context = self._context
        if self._resume_epoch != context.epoch:
            self._start_afresh()
        half = work // 2  # gains prolong it, and the next ant may carry it on
        ant = yield from context.resume(self._search, self._state, half, patience=half // 2)
        leads = context.incumbent is not None and ant.rank < context.incumbent.rank
        resumes = context.is_small and (leads or context.rng.random() < RESUME_CHANCE)
        self._resume_epoch = context.epoch if resumes else None
        return self._factors.update(ant)

    def _start_afresh(self) -> None:
        context, default, (hard, soft, fade) = self._context, self._default, self._factors.draw()
        self._search = default._replace(
            hard_rise=int(default.hard_rise * hard) + 1,
            soft_rise=default.soft_rise * soft,
            fade=min(default.fade * fade, MOST_FADE),
        )
        context.construct(context.noise(), self._obey_soft)
        self._state.values[:], self._state.now["searching"] = context.state.values, False


class AnnealingOperator:
    """Annealing, between the temperatures that accept the shares `hot` and `cold` of the losing
    flips at a local optimum. A hot start forgets the pheromone, and a cool one refines it."""

    @property
    def min_share(self) -> float:
        return ANNEALING_SHARE - LESS_ON_ENCODINGS * self._context.auxiliary

    def __init__(self, context: SearchContext, hot: float, cold: float) -> None:
        self._context, self._acceptances = context, (hot, cold)
        self._repair = context.formula.derived(sweeps.repair_penalties)
        self._temperatures: list[float] = []
        self._factors = ParameterFactors(context, 3, ANNEALING_SPREAD)
        self._repair_search = Weighting(steps=LARGEST).prepare(context.formula)
        context.load(sweeps.sweeps(np.zeros(0, np.int64), 1.0, 1.0, 1))

    def applies(self) -> bool:
        return self._context.feasible

    def run(self, work: int) -> SearchStep:
        context, (hot_factor, cold_factor, hard_factor) = self._context, self._factors.draw()
        penalties, hard = self._repair.astype(np.int64), context.formula.clauses.weights == HARD
        penalties[hard] = np.ceil(penalties[hard] * (HARD_MARGIN * hard_factor))
        if not self._temperatures and context.incumbent:
            context.state.values[:] = context.incumbent.values
            # The shortest of searches, which only computes the incumbent's gains.
            yield from context.search(sweeps.sweeps(penalties, 1.0, 1.0, 1), work=1)
            gains = context.state.gain
            self._temperatures = [sweeps.temperature_for(gains, each) for each in self._acceptances]
        context.construct(noise=0.0)
        hot, cold = self._temperatures
        work *= 2  # unlike a weighting search, it cannot be carried on
        annealing = sweeps.sweeps(penalties, hot * hot_factor, cold * cold_factor, work)
        ant = yield from context.search(annealing, work)
        if context.state.now["broken"]:
            repaired = yield from context.search(self._repair_search, int(REPAIR_SHARE * work))
            ant = min(ant, repaired, key=lambda each: each.rank)
        return self._factors.update(ant)


class WalkSatOperator:
    """WalkSAT on the hard clauses alone, which finds models of random formulas that others miss.

    It takes long to settle, so each ant goes on from where the last one stood. The best noise
    depends on the formula: an ant tries another, which stays if it does no worse than the last.
    """

    min_share = WALKSAT_SHARE

    def __init__(self, context: SearchContext) -> None:
        self._context, self._noise = context, FIRST_NOISE
        self._position: Bytes | None = None
        self._last = LARGEST  # the fewest hard clauses that the last ant left falsified
        context.load(WalkSatState(0, FIRST_NOISE, np.zeros(0, np.int64)))

    def applies(self) -> bool:
        return self._context.incumbent is not None and not self._context.feasible

    def run(self, work: int) -> SearchStep:
        context = self._context
        if self._position is None:
            context.construct(noise=0.0)
        else:
            context.state.values[:] = self._position
        noise = self._noise + context.rng.uniform(-NOISE_STEP, NOISE_STEP)
        noise = min(max(noise, LEAST_NOISE), MOST_NOISE)
        walksat = WalkSatState(LARGEST, noise, context.formula.derived(_hard_only_penalties))
        ant = yield from context.search(walksat, work)
        if ant.broken <= self._last:
            self._noise = noise
        self._position, self._last = context.state.values.copy(), ant.broken
        return ant


def _hard_only_penalties(formula: Formula) -> Integers:
    return np.array(formula.clauses.weights == HARD, np.int64)
