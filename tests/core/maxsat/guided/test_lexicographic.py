import random
from itertools import product

import numpy as np
import pytest

from core.instances import load_problem
from core.maxsat.guided.colony import Guided
from core.maxsat.guided.context import SearchContext
from core.maxsat.guided.neighbourhoods.operator import NeighbourhoodSearch
from core.maxsat.guided.sat.lexicographic import Lexicographic
from core.maxsat.guided.sat.reduction import Reduction
from tests.support.oracles import Plain, random_circuit, random_formula
from tests.support.scenarios import iterate, outcome

SEED = np.random.SeedSequence(1)


def started(kind, plain, values):
    context = SearchContext(plain.compiled(), SEED)
    context.merge(context.evaluate(np.array(values, np.uint8)))
    return context, kind(context, Reduction(context))


def worst_model(context):
    every = (np.array(each, np.uint8) for each in product((0, 1), repeat=context.formula.size))
    models = [each for each in map(context.evaluate, every) if not each.broken]
    return max(models, key=lambda each: each.cost).values


@pytest.mark.parametrize("seed", range(20))
def test_one_sweep_is_exact_if_each_weight_outweighs_all_lighter_ones(seed):
    plain = random_formula(random.Random(seed), 8, 20, hard=4, longest=3)
    long = [each for each in plain.soft if len(set(map(abs, each))) > 1]
    hard = [each for each in plain.hard if len(each) > 1]
    plain = Plain(8, long, [4**place for place in range(len(long))], hard)
    worst = worst_model(SearchContext(plain.compiled(), SEED))
    context, operator = started(Lexicographic, plain, worst)
    assert outcome(operator.run(200_000)).rank == (0, plain.brute_force())
    assert context.evaluate(context.incumbent.values).rank == context.incumbent.rank


@pytest.mark.parametrize("seed", range(10))
def test_sweeps_alone_reach_the_optimum_of_a_small_circuit(seed):
    plain = random_circuit(random.Random(seed), 8, 30, soft=12, hard=1, max_weight=1 + seed)
    formula = plain.compiled()
    best = iterate(Guided(operators=["first_model", "lexicographic"]).create(formula, SEED), 5).best
    assert best.feasible_cost == plain.rc2()
    assert plain.rank(formula.assignment(best)) == best.rank


@pytest.mark.parametrize("kind", [Lexicographic, NeighbourhoodSearch])
def test_an_operator_that_has_long_gained_nothing_gives_up_most_of_its_share(kind):
    exactly_one = [[1, 2, 3], [-1, -2], [-1, -3], [-2, -3]]
    gates = [each for v in range(4, 30) for each in ([v, -1], [-v, 1, 2])]
    plain = Plain(29, [[-1], [-2], [-3]], [1, 1, 1], exactly_one + gates)
    _, operator = started(kind, plain, [0, 0, 1] + [0] * 26)
    first = operator.min_share
    outcome(operator.run(3 * 10**7))
    assert 0 < operator.min_share < first / 3


def test_a_sweep_finds_at_once_what_neighbourhoods_take_long_for(instances):
    formula = load_problem(instances / "encodings/grammar-slp_fib13.wcnf.xz", print)
    assert iterate(Guided().create(formula, SEED), 200).best.feasible_cost == 12
