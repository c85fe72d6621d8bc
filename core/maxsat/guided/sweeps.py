"""Annealing as the guided colony does it: in sweeps over the variables, cooling as work is spent.

A hard clause has a finite penalty here, so the search can pass through infeasible assignments.
"""

from math import exp
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.ants.pool import NO_SOLUTION
from core.arrays import Floats, Integers, Record, Rng, counters
from core.compiling.jit import implements, unsigned
from core.compiling.rng import next_word
from core.maxsat.clauses import Clauses
from core.maxsat.formula import Formula
from core.maxsat.kernels.flips import GAINS, State, flip, keep_if_best, mean_soft, track_gains
from core.maxsat.local_searches import search
from core.maxsat.local_searches.weighting import UNIT
from core.parameters import LARGEST
from core.problem import HARD

BLOCK = 256  # variables in a step
STRIDE = 0xD1342543DE82EF95  # a multiplier that turns one random word into a cheap sequence
QUANTILE_BITS = 12
LOG_UNIFORM = np.log((np.arange(2**QUANTILE_BITS) + 0.5) / 2**QUANTILE_BITS)  # its quantiles
QUENCH = 0.97  # the share of the work after which no loss is taken
QUENCHED = 1e-3  # the temperature from then on: far below the least penalty, which is 1
OWN_BEST = 0.25  # the share of the work after which the start no longer counts as its best
STAND_IN, MOST_PENALTY = 6 * UNIT, 2.0**32  # of a hard clause; more could overflow a gain
SAMPLE = 2000  # variables whose losses set the temperatures
TEMPERATURES = np.geomspace(1, 2.0**40, 161)  # to choose from, four to a doubling
LEAST_EXPONENT = -50  # anything less is no chance at all, and would underflow
COIN = 2**40  # a bit of the random word that the quantile does not use


class Sweeps(NamedTuple):
    steps: int
    work: int  # over which the temperature falls
    hot: float
    log_ratio: float  # of cold to hot
    penalties: Integers
    log_uniform: Floats
    now: Record


def sweeps(penalties: Integers, hot: float, cold: float, work: int) -> Sweeps:
    now = counters("next", "spent", "left_start")
    return Sweeps(LARGEST, work, hot, float(np.log(cold / hot)), penalties, LOG_UNIFORM, now)


def repair_penalties(formula: Formula) -> NDArray[np.float32]:
    """Each clause's penalty. A hard one's is the lightest soft unit that repairing it falsifies.

    That is exact for covering and packing problems. Where no unit clause is at stake, a few mean
    soft weights stand in.
    """
    clauses = formula.clauses
    penalties = clauses.weights * (UNIT / mean_soft(formula, clauses.weights))
    if formula.hard_count:
        units = np.flatnonzero((np.diff(clauses.starts) == 1) & (clauses.weights != HARD))
        opposed = clauses.literals[clauses.starts[units]] ^ 1
        at_stake = np.bincount(opposed, penalties[units], 2 * formula.size).astype(np.float32)
        least = np.minimum.reduceat(at_stake[clauses.literals], clauses.starts[:-1])
        hard = np.minimum(np.where(least > 0, least, STAND_IN), MOST_PENALTY)
        penalties = np.where(clauses.weights == HARD, hard, penalties)
    return np.asarray(np.ceil(penalties), np.float32)


def temperature_for(gains: Integers, acceptance: float) -> float:
    """The temperature that accepts this share of the losing flips out of a local optimum."""
    losses = gains[:: len(gains) // SAMPLE + 1]
    losses = losses[losses < 0]
    if len(losses) == 0:
        return float(UNIT)
    taken = np.exp(np.maximum(losses / TEMPERATURES[:, None], LEAST_EXPONENT)).mean(axis=1)
    return float(TEMPERATURES[min(int(np.searchsorted(taken, acceptance)), len(taken) - 1)])


@implements(search.start, Sweeps)
def start(sweeps: Sweeps, formula: Clauses, state: State) -> None:
    track_gains(formula, state, sweeps.penalties)


@implements(search.step, Sweeps)
def step(sweeps: Sweeps, formula: Clauses, state: State, rng: Rng) -> None:
    now, began = sweeps.now, state.now.work
    progress = now.spent / sweeps.work
    if progress > OWN_BEST and not now.left_start:
        now.left_start, state.now.best_broken = True, NO_SOLUTION
    temperature = sweeps.hot * exp(sweeps.log_ratio * progress) if progress < QUENCH else QUENCHED

    first, last = now.next, min(now.next + BLOCK, len(state.gain))
    word = next_word(rng) | unsigned(1)
    for variable in range(unsigned(first), unsigned(last)):
        word *= unsigned(STRIDE)
        gain = state.gain[variable]
        threshold = temperature * sweeps.log_uniform[word >> unsigned(64 - QUANTILE_BITS)]
        # A flip that changes nothing is taken every other time, or sweeps would run in circles.
        if gain > threshold and (gain != 0 or word & unsigned(COIN)):
            flip(formula, state, variable, GAINS)
            keep_if_best(state)
    now.next = last if last < len(state.gain) else 0
    state.now.work += 8 + (last - first) // 2
    now.spent += state.now.work - began
