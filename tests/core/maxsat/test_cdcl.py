import random
from itertools import combinations

import numpy as np
import pytest
from pysat.solvers import Minisat22

from core.maxsat.cdcl.solver import Solver
from core.maxsat.generators import KSat
from tests.support.oracles import Plain, as_plain, random_formula

ENDLESS = 2**60


@pytest.fixture(params=[0, ENDLESS], ids=["jumping", "chronological"])
def solver_of(request):
    """A solver that has undone too much goes back only one level at a conflict."""

    def make(formula):
        solver = Solver(formula.size, *formula.clauses[:3])
        solver.cdcl.now["undone"] = request.param
        return solver

    return make


def dimacs(literals):
    return [(each // 2 + 1) * (1 if each % 2 else -1) for each in map(int, literals)]


def hard_3sat(variables, clauses, seed):
    plain = as_plain(KSat(variables=variables, clauses=clauses, seed=seed).generate())
    return Plain(variables, [], [], plain.soft)


@pytest.mark.parametrize("seed", range(12))
def test_answers_agree_with_minisat_through_restarts_and_forgetting(seed, solver_of):
    plain = hard_3sat(170, 725, seed)
    solver = solver_of(formula := plain.compiled())
    while (answer := solver.search(50_000)) is None:
        pass
    assert answer == Minisat22(plain.hard).solve()
    assert not answer or formula.evaluate(solver.model()).broken == 0


def test_a_proof_that_outgrows_the_first_arrays(solver_of):
    holes = 8
    pigeons = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    apart = [[-a, -b] for hole in zip(*pigeons, strict=True) for a, b in combinations(hole, 2)]
    solver = solver_of(Plain(holes * (holes + 1), [], [], pigeons + apart).compiled())
    room = len(solver.cdcl.arena)
    assert solver.search(ENDLESS) is False
    assert len(solver.cdcl.arena) > room


@pytest.mark.parametrize("seed", range(10))
def test_assumptions_hold_in_a_model_or_contain_a_core(seed, solver_of):
    rng, plain = np.random.default_rng(seed), hard_3sat(40, 140, seed)
    solver, library = solver_of(formula := plain.compiled()), Minisat22(plain.hard)
    assert formula.size == 40
    literals = (2 * np.arange(40) + rng.integers(0, 2, 40)).astype(np.uint32)
    for _ in range(60):
        rng.shuffle(literals[rng.integers(6) :])  # so that calls share their first assumptions
        solver.assume(asked := literals[: rng.integers(10)].copy())
        answer = solver.search(ENDLESS)
        assert answer == library.solve(dimacs(asked))
        if answer:
            assert (solver.model()[asked >> 1] == asked & 1).all()
        else:
            assert set(solver.core()) <= set(asked.tolist())
            assert not library.solve(dimacs(solver.core()))


@pytest.mark.parametrize("seed", range(40))
def test_a_falling_limit_ends_at_the_optimum(seed, solver_of):
    heaviest = [1, 7, 2**58][seed % 3]
    plain = random_formula(random.Random(seed), 16, 50, hard=seed, max_weight=heaviest, longest=3)
    solver, best = solver_of(formula := plain.compiled()), None
    while solver.search(ENDLESS):
        broken, best = formula.evaluate(solver.model()).rank
        assert (broken, best <= solver.cost) == (0, True)
        solver.limit(solver.cost - 1)
    assert best == plain.rc2()


def test_clauses_and_variables_can_be_added_until_no_model_is_left(solver_of):
    solver, models = solver_of(Plain(3, [], [], [[1, 2, 3]]).compiled()), set()
    solver.add_variables(300)
    solver.add([[2 * v, 2 * v + 3] for v in range(3, 302)] + [[7], [2 * 302, 1, 3]])
    while solver.search(ENDLESS):
        models.add(model := tuple(solver.model().tolist()))
        solver.add([[2 * v + 1 - value for v, value in enumerate(model)]])
    assert models == {(a, b, c) for a in (0, 1) for b in (0, 1) for c in (0, 1) if a or b}


@pytest.mark.parametrize("held", [True, False])
def test_held_phases_outlast_a_call_that_forced_others(held, solver_of):
    solver = solver_of(Plain(2, [], [], [[-1, 2]]).compiled())
    solver.set_phases(np.zeros(2, np.uint8), held)
    for asked in ([1], []):
        solver.assume(np.array(asked, np.uint32))
        assert solver.search(ENDLESS)
    assert solver.model().tolist() == ([0, 0] if held else [1, 1])
