"""Dynamic clause weighting, after NuWLS (AAAI 2023) and SPB-MaxSAT (IJCAI 2024).

Each clause has a penalty, and the search descends on the penalty of what is falsified. In a local
optimum it raises the falsified hard clauses, or the soft ones if no hard one is falsified, as NuWLS
does. SPB-MaxSAT also raises the weight of the whole objective while the cost is no better than the
best. We let every earlier rise fade instead, which has the same effect and touches fewer clauses.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Indices, Integers, Record, Rng, counters
from core.compiling.jit import implements, inline, unsigned
from core.compiling.rng import below, uniform
from core.maxsat.clauses import Clauses
from core.maxsat.formula import Formula
from core.maxsat.kernels import flips
from core.maxsat.kernels.flips import IMPROVING, State, flip, penalise
from core.maxsat.kernels.picks import NO_VARIABLE, best_improving, best_in_clause
from core.maxsat.local_searches import search
from core.methods.local_searches import steps
from core.parameters import parameter
from core.problem import HARD
from core.searcher import LocalSearch

UNIT = 2**16  # the first penalty of a soft clause of mean weight
CEILING = 2**38  # of a hard clause's penalty, so that no gain overflows
FADE_STEP = 0.15  # fading is saved up until it amounts to this share
FADE_WORK = 8  # and until it costs no more than this many clauses for each local optimum


class WeightingState(NamedTuple):
    steps: int
    sample: int
    hard_rise: int
    soft_rise: float
    soft_cap: float
    soft_sample: int
    fade: float
    noise: float
    first: Integers  # each clause's penalty at the start, and its least
    risen: Indices  # a stack of the clauses that are above it
    now: Record


class Weighting(LocalSearch):
    """Flips the best of a sample of the improving variables. When none improves, it raises the
    penalties of the falsified clauses and flips the best variable of one of them."""

    name = "weighting"
    steps: int = steps(10_000)
    sample: int = parameter(15, "improving variables compared in a step", 1, 10_000)
    hard_start: float = parameter(0.1, "first hard penalty, in mean soft weights", 0.001, 1000)
    hard_rise: float = parameter(0.5, "rise of a hard penalty, in mean soft weights", 0.001, 1000)
    soft_rise: float = parameter(0.5, "rise of a soft penalty, as a share of its start", 0, 10)
    soft_cap: float = parameter(100.0, "highest soft penalty, as a multiple of its start", 1, 1000)
    soft_sample: int = parameter(3, "most soft penalties that a local optimum raises", 0, 10**9)
    fade: float = parameter(0.003, "share of all rises lost at a local optimum of no gain", 0, 1)
    noise: float = parameter(0.01, "chance that a local optimum is left by a random variable", 0, 1)

    def prepare(self, formula: Formula) -> WeightingState:
        return WeightingState(
            self.steps,
            self.sample,
            round(UNIT * self.hard_rise),
            self.soft_rise,
            self.soft_cap,
            self.soft_sample,
            self.fade,
            self.noise,
            formula.derived(first_penalties, self.hard_start),
            np.zeros(formula.clause_count, np.uint32),
            counters("risen", "fruitless"),
        )


def first_penalties(formula: Formula, hard_start: float) -> Integers:
    weights = formula.clauses.weights
    shares = np.where(weights == HARD, hard_start, weights / flips.mean_soft(formula, weights))
    return np.array(np.ceil(UNIT * shares), np.int64)


@implements(search.start, WeightingState)
def start(scheme: WeightingState, formula: Clauses, state: State) -> None:
    flips.track_gains(formula, state, scheme.first)
    scheme.now.risen, scheme.now.fruitless = 0, 0


@implements(search.step, WeightingState)
def step(scheme: WeightingState, formula: Clauses, state: State, rng: Rng) -> None:
    variable = best_improving(state, scheme.sample, rng)
    if variable == NO_VARIABLE:
        reweigh(scheme, formula, state, rng)
        clause = flips.random_falsified(state, rng)
        if uniform(rng) < scheme.noise:
            variable = flips.random_variable(formula, clause, rng)
        else:
            variable = best_in_clause(formula, state, clause)
    flip(formula, state, variable, IMPROVING)
    state.now.work += 20


@inline
def reweigh(scheme: WeightingState, formula: Clauses, state: State, rng: Rng) -> None:
    """At a local optimum: let old rises fade if that is due, and raise falsified clauses."""
    now = state.now
    if now.best_broken == 0 and now.cost >= now.best_cost:
        scheme.now.fruitless += 1
        due = scheme.now.fruitless * scheme.fade >= FADE_STEP
        if due and scheme.now.fruitless * FADE_WORK >= scheme.now.risen:
            fade(scheme, formula, state)

    if now.broken:
        # Until some assignment is feasible, nothing else matters.
        rise = max(scheme.hard_rise, UNIT) if now.best_broken else scheme.hard_rise
        for place in range(now.broken):
            raise_penalty(scheme, formula, state, state.hard[place], rise, CEILING)
        now.work += 4 * now.broken
    else:
        for turn in range(min(scheme.soft_sample, now.falsified)):
            place = turn if now.falsified <= scheme.soft_sample else below(rng, now.falsified)
            index = state.soft[unsigned(place)]
            first = scheme.first[index]
            rise, cap = int(first * scheme.soft_rise), int(first * scheme.soft_cap)
            raise_penalty(scheme, formula, state, index, rise, cap)
            now.work += 4


@inline
def raise_penalty(
    scheme: WeightingState, formula: Clauses, state: State, index: int, rise: int, cap: int
) -> None:
    penalty = state.clauses[index].penalty
    rise = min(rise, cap - penalty)
    if rise > 0:
        if penalty == scheme.first[index]:
            scheme.risen[unsigned(scheme.now.risen)] = index
            scheme.now.risen += 1
        penalise(formula, state, index, rise)


@inline
def fade(scheme: WeightingState, formula: Clauses, state: State) -> None:
    """Undo a share of each clause's rise. A rise that has become small is undone entirely."""
    keep = (1 - scheme.fade) ** float(scheme.now.fruitless)
    still_risen = 0
    for place in range(scheme.now.risen):
        index = scheme.risen[place]
        first, penalty = scheme.first[index], state.clauses[index].penalty
        left = int((penalty - first) * keep)
        if left > first >> 6:
            scheme.risen[still_risen] = index
            still_risen += 1
        else:
            left = 0
        penalise(formula, state, index, first + left - penalty)
    state.now.work += 4 * scheme.now.risen
    scheme.now.risen, scheme.now.fruitless = still_risen, 0
