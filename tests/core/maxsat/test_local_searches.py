import random

import numpy as np
import pytest

from actors.scenario.catalog import load_catalog
from core.compiling.rng import new_rng
from core.maxsat.kernels.flips import new_state
from core.maxsat.local_searches.annealing import Annealing
from core.maxsat.local_searches.gsat import Gsat
from core.maxsat.local_searches.search import improve
from core.maxsat.local_searches.tabu import Tabu
from core.maxsat.local_searches.walksat import WalkSat
from core.maxsat.local_searches.weighting import UNIT, Weighting
from core.problem import MAX_SAT
from core.searcher import LocalSearch
from tests.support.oracles import Plain, random_formula
from tests.support.twins import Rng

SEARCHES = {n: each for n, each in load_catalog()[LocalSearch].items() if each.takes(MAX_SAT)}


def searched(search, formula, start=0, seed=1):
    state, prepared = new_state(formula), search.prepare(formula)
    state.values[:], rng = start, new_rng(np.random.SeedSequence(seed))
    while not improve(prepared, formula.clauses, state, rng):
        state.now["work"] = 0
    return state


@pytest.mark.parametrize("name", SEARCHES)
def test_the_best_is_exact_and_no_worse_than_the_start(name):
    for seed in range(12):
        rng = random.Random(seed)
        heaviest = 2**56 if seed % 3 == 0 else 50
        formula = random_formula(rng, 1 + 3 * seed, 100, seed, heaviest).compiled()
        state = searched(SEARCHES[name](), formula)
        best = formula.evaluate(state.best).rank
        assert best == (state.now["best_broken"], state.now["best_cost"])
        assert best <= formula.evaluate(np.zeros(formula.size)).rank
        assert name == "daemons" or state.now["flips"] <= getattr(SEARCHES[name](), "steps", 0)


@pytest.mark.parametrize("seed", range(25))
def test_weighting_finds_the_optimum_of_rc2(seed):
    plain = random_formula(random.Random(seed), variables=22, soft=70, hard=seed)
    now = searched(Weighting(steps=30_000), plain.compiled()).now
    assert (None if now["best_broken"] else now["best_cost"]) == plain.rc2()


def test_weighting_raises_what_a_local_optimum_falsifies():
    formula = Plain(1, [[1], [-1]], [1, 3], []).compiled()
    state = searched(Weighting(steps=1, soft_rise=0.5, fade=0), formula)
    assert state.clauses["penalty"].tolist() == [UNIT / 2 * 1.5, UNIT / 2 * 3]


@pytest.mark.parametrize("search", [Gsat(steps=40), Tabu(steps=40, tenure=4)], ids=str)
def test_gsat_and_tabu_equal_a_slow_twin(search):
    plain = random_formula(random.Random(3), variables=14, soft=120, hard=8, max_weight=3)

    def cost(values):
        broken, soft = plain.rank("".join(map(str, values)))
        return broken * (sum(plain.weights) + 1) + soft

    values, recent, rng = [0] * 14, [], Rng(1)
    best = cost(values)
    for _ in range(40):
        after = {v: cost([x ^ (n == v) for n, x in enumerate(values)]) for v in range(14)}
        tabu = recent[: getattr(search, "tenure", 0)]
        allowed = {v: each for v, each in after.items() if v not in tabu or each < best}
        recent.insert(0, rng.choice([v for v in allowed if after[v] == min(allowed.values())]))
        values[recent[0]] ^= 1
        best = min(best, cost(values))
    assert searched(search, plain.compiled()).values.tolist() == values


@pytest.mark.parametrize(("weights", "outcomes"), [([5, 3], {(0, 1)}), ([3, 3], {(0, 1), (1, 0)})])
def test_walksat_breaks_the_least_weight_unless_noise_strikes(weights, outcomes):
    formula = Plain(2, [[-1], [-2], [1, 2]], [*weights, 9], []).compiled()

    def reached(noise):
        states = (searched(WalkSat(steps=1, noise=noise), formula, seed=s) for s in range(30))
        return {tuple(state.values.tolist()) for state in states}

    assert reached(0) == outcomes
    assert reached(1) == {(0, 1), (1, 0)}


def test_annealing_takes_a_loss_by_metropolis_rule():
    formula = Plain(1, [[-1], [1]], [300, 100], []).compiled()  # the loss is the mean weight
    taken = [searched(Annealing(steps=1, hot=1), formula, seed=s).values[0] for s in range(2000)]
    assert np.mean(taken) == pytest.approx(np.exp(-1), abs=0.03)
