"""Counts of work on the shapes that `benchmarks.shapes` times."""

import numpy as np
import pytest

from benchmarks import shapes
from core.arrays import INT64_MAX
from core.maxsat.cdcl.solver import Solver
from core.maxsat.formula import Formula
from core.maxsat.guided.colony import Guided
from core.maxsat.guided.context import SearchContext
from core.maxsat.guided.neighbourhoods.current import Current
from core.maxsat.local_searches.weighting import Weighting
from core.maxsat.simplifier.simplified import simplify
from core.parameters import LARGEST
from core.work import SLICE
from tests.support.oracles import Plain
from tests.support.scenarios import iterate, outcome

SEED, SIZE = np.random.SeedSequence(1), 20_000
WITH_OPTIMUM = [shapes.or_of_ands, shapes.exactly_one, shapes.hubs]


def made(shape, size=SIZE):
    clauses, goal = shape(size, np.random.default_rng(1))
    return Formula(clauses), goal


@pytest.mark.parametrize("shape", WITH_OPTIMUM)
def test_a_long_clause_costs_the_simplifier_only_a_few_passes(shape):
    clauses = made(shape)[0].clauses
    assert sum(simplify(clauses, INT64_MAX)) < 30 * len(clauses.literals)


@pytest.mark.parametrize("shape", WITH_OPTIMUM)
def test_the_optimum_is_soon_reached(shape):
    formula, goal = made(shape)
    assert iterate(Guided().create(formula, SEED), 30).best.rank == (0, goal)


def test_the_first_model_of_a_long_circuit_takes_only_a_few_passes():
    formula, _ = made(shapes.circuit, 200_000)
    solver = Solver(formula.size, *formula.clauses[:3])
    solver.decide_first(np.arange(formula.size, dtype=np.uint32))
    solver.take_work()
    assert solver.search(6 * len(formula.clauses.literals))
    assert (solver.conflicts > 50, formula.evaluate(solver.model()).broken) == (True, 0)


def test_a_local_search_is_charged_for_scanning_a_long_clause():
    context = SearchContext(made(shapes.hubs)[0], SEED)
    outcome(context.search(Weighting(steps=LARGEST).prepare(context.formula), SLICE))
    assert 0 < context.flips < 10 * SLICE / SIZE


@pytest.mark.parametrize("order", [1, -1])
def test_a_variable_that_many_others_need_is_not_checked_afresh_for_each(order):
    needs = [[-each, 1] for each in range(2, SIZE)][::order]
    formula = Plain(SIZE - 1, [], [], needs).compiled()
    current = Current(formula.clauses, np.ones(formula.size, np.uint8))
    current.move_to(np.ones(formula.size, np.uint8))
    assert (current.values.any(), current.take_work() < 20 * SIZE) == (False, True)
