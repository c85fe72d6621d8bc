import random

import numpy as np
import pytest

from core.maxsat.cdcl.solver import Solver
from core.maxsat.guided.colony import Guided
from core.maxsat.guided.sat.linear import MOST_COUNTED, CostLimit
from tests.support.oracles import Plain, random_circuit, random_formula
from tests.support.scenarios import iterate

SEED = np.random.SeedSequence(1)


@pytest.mark.parametrize("seed", range(30))
def test_linear_search_alone_proves_the_optimum_that_rc2_finds(seed):
    rng, heaviest = random.Random(seed), [1, 9, 2**50][seed % 3]
    if seed % 2:
        plain = random_circuit(rng, 12, 50, 30, hard=2, max_weight=heaviest)
    else:
        plain = random_formula(rng, 14, 45, hard=seed // 2, max_weight=heaviest, longest=3)
    formula = plain.compiled()
    searcher = iterate(Guided(operators=["first_model", "linear"]).create(formula, SEED), 100)
    assert (searcher.proved, searcher.best.feasible_cost) == (True, plain.rc2())
    assert plain.rank(formula.assignment(searcher.best)) == searcher.best.rank


@pytest.mark.parametrize("pairs", [1, 3, MOST_COUNTED - 1])
@pytest.mark.parametrize("weight", [1, 7])
def test_a_falling_limit_admits_a_model_exactly_down_to_the_optimum(pairs, weight):
    size = 2 * pairs
    one_of_each = [[n, n + 1] for n in range(1, size, 2)]
    plain = Plain(size, [[-n] for n in range(1, size + 1)], [weight] * size, one_of_each)
    solver = Solver(size, *plain.compiled().clauses[:3])
    limit, added = CostLimit(solver), 0
    for cost in range(size * weight, pairs * weight - 2, -1):
        added += limit.lower(cost)
        assert solver.search(10**10) == (cost >= pairs * weight)
        assert cost < pairs * weight or solver.cost <= cost
    assert added > 0
