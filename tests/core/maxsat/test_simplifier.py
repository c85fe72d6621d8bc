import random
from itertools import pairwise, product

import numpy as np
import pytest
from pysat.card import CardEnc, EncType

from core.arrays import INT64_MAX
from core.maxsat.simplifier.simplified import simplify
from tests.support.oracles import Plain, random_circuit
from tests.support.scenarios import outcome


def simplified(plain, heaviest=INT64_MAX):
    formula = plain.compiled()
    return formula, outcome(simplify(formula.clauses, heaviest))


def rank(clauses, values):
    holds = values[clauses.literals >> 1] == clauses.literals & 1
    spans = zip(pairwise(clauses.starts), clauses.weights.tolist(), strict=True)
    falsified = [weight for (start, end), weight in spans if not holds[start:end].any()]
    return falsified.count(-1), sum(weight for weight in falsified if weight > 0)


@pytest.mark.parametrize("seed", range(150))
def test_every_model_extends_at_its_cost_and_the_optimum_stays(seed):
    plain = random_circuit(random.Random(seed), inputs=4, gates=6, soft=5, hard=seed % 6)
    optimum = plain.rc2()
    formula, small = simplified(plain, optimum if optimum is not None and seed % 2 else INT64_MAX)
    costs = []
    for bits in product((0, 1), repeat=small.clauses.size) if small else ():
        broken, cost = rank(small.clauses, values := np.array(bits, np.uint8))
        if not broken:
            costs.append(formula.floor + small.paid + cost)
            assert formula.evaluate(small.extend(values)).rank == (0, costs[-1])
    assert min(costs, default=None) == optimum


@pytest.mark.parametrize("seed", range(30))
def test_a_model_projects_to_one_that_is_no_dearer(seed):
    formula, small = simplified(random_circuit(random.Random(seed), 4, 5, soft=4, hard=0))
    for bits in product((0, 1), repeat=formula.size):
        broken, cost = rank(formula.clauses, values := np.array(bits, np.uint8))
        assert broken or rank(small.clauses, small.project(values)) <= (0, cost - small.paid)


def test_equivalent_literals_become_one_even_in_soft_clauses():
    hard = [clause for n in range(1, 9) for clause in ([n, n + 1], [-n, -n - 1])]
    _, small = simplified(Plain(9, [[n] for n in range(1, 10)], [1] * 9, hard))
    assert (small.clauses.size, len(small.clauses.weights)) == (1, 9)


def test_most_auxiliary_variables_of_a_ladder_go():
    ladder = CardEnc.atmost(list(range(1, 41)), 1, encoding=EncType.seqcounter)
    formula, small = simplified(
        Plain(ladder.nv, [[n] for n in range(1, 41)], [1] * 40, ladder.clauses)
    )
    assert small.clauses.size - 40 < (formula.size - 40) / 2


def test_a_soft_clause_that_is_too_heavy_to_lose_forces_its_literal():
    _, small = simplified(Plain(2, [[1], [-1, 2], [-2]], [9, 9, 3], []), heaviest=8)
    assert (small.clauses.size, small.paid, small.fixed.tolist()) == (0, 3, [1, 1])
