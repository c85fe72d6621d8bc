import random
from itertools import pairwise, product

import numpy as np
import pytest

from core.compiling.rng import new_rng
from core.instances import load_problem
from core.maxsat.guided.colony import Guided
from core.maxsat.guided.context import SearchContext
from core.maxsat.guided.covering import max_sum, row_weighting
from core.maxsat.guided.covering.encoding import encoding_of
from core.maxsat.guided.covering.operator import Covering
from core.maxsat.guided.covering.prices import lower_bound
from core.maxsat.guided.covering.subproblem import Subproblem
from tests.support.oracles import Plain, random_formula
from tests.support.scenarios import iterate


def covering(seed, columns=14, rows=25, heaviest=9, lengths=(2, 4), soft_rows=0):
    """A covering problem in which each variable has a random sign."""
    rng = random.Random(seed)
    literals = [rng.choice((x, -x)) for x in range(1, columns + 1)]
    clauses = [rng.sample(literals, rng.randint(*lengths)) for _ in range(rows)]
    weights = [rng.randint(1, heaviest) for _ in literals] + [heaviest] * soft_rows
    soft = [[-each] for each in literals] + clauses[:soft_rows]
    return Plain(columns, soft, weights, clauses[soft_rows:])


def started(plain, seed=0):
    context = SearchContext(plain.compiled(), np.random.SeedSequence(seed))
    return context, Covering(context)


def found_by(operator, work):
    return [each for each in operator.run(work) if each]


def rows_of(matrix):
    return [matrix.row_columns[a:b].tolist() for a, b in pairwise(matrix.row_starts)]


@pytest.mark.parametrize("seed", range(24))
def test_it_finds_the_optimum_and_its_bound_is_not_above_it(seed):
    plain = covering(seed, heaviest=[1, 9, 2**40, 2**56][seed % 4], soft_rows=seed % 3 * 5)
    context, operator = started(plain, seed)
    found = found_by(operator, 5_000_000)
    assert all(context.formula.evaluate(each.values).rank == each.rank for each in found)
    assert context.bound <= found[-1].cost == plain.rc2()


def test_whatever_is_taken_for_a_covering_problem_has_the_same_optimum():
    recognised = 0
    for seed in range(400):
        base = covering(seed, columns=6, rows=5, lengths=(1, 3), soft_rows=2)
        more = random_formula(random.Random(-seed), 7, 3, max_weight=9, longest=1 + seed % 2)
        plain = Plain(7, base.soft + more.soft, base.weights + more.weights, base.hard)
        formula = plain.compiled()
        if encoding := encoding_of(formula):
            recognised += 1
            matrix, costs = encoding.matrix, []
            for taken in map(np.uint8, product((0, 1), repeat=matrix.width)):
                if all(taken[row].any() for row in rows_of(matrix)):
                    costs.append(encoding.base_cost + matrix.cost_of(taken))
                    assert formula.evaluate(encoding.values_of(taken)).rank == (0, costs[-1])
            assert min(costs) == plain.brute_force()
    assert 50 < recognised < 350


@pytest.mark.parametrize(
    "plain",
    [
        Plain(3, [[-1], [-2], [-3]], [1, 1, 1], [[1, 2], [-1, 3]]),
        Plain(2, [[-1], [-2], [1, 2]], [5, 5, 4], []),
        Plain(2, [[-1], [-2]], [2**61, 2**61], [[1, 2]]),
        Plain(2, [[-1], [-2]], [1, 1], [[1, 2], []]),
        Plain(0, [], [], []),
    ],
    ids=["both signs", "light row", "too heavy", "contradictory", "empty"],
)
def test_it_does_not_apply_to_other_formulas_and_takes_no_work(plain):
    context, operator = started(plain)
    assert not operator.applies()
    assert context.work == 0


def test_the_cover_in_an_assignment_costs_no_more_than_it():
    formula = covering(0, columns=8, rows=10, soft_rows=7).compiled()
    encoding = encoding_of(formula)
    for values in map(np.uint8, product((0, 1), repeat=formula.size)):
        if not (given := formula.evaluate(values)).broken:
            cover = encoding.cover_in(values)
            assert all(cover[row].any() for row in rows_of(encoding.matrix))
            assert encoding.base_cost + encoding.matrix.cost_of(cover) <= given.cost


def test_it_reports_only_what_beats_the_incumbent():
    plain = covering(1, columns=60, rows=150)
    best = found_by(started(plain)[1], 20_000_000)[-1]
    context, operator = started(plain, seed=1)
    context.incumbent = best
    assert found_by(operator, 2_000_000) == []


def test_a_seed_fixes_the_search_and_seeds_differ():
    plain = covering(2, columns=300, rows=900, heaviest=1)
    ends = [found_by(started(plain, n)[1], 3_000_000)[-1].values.tobytes() for n in (0, 0, 1)]
    assert ends[0] == ends[1] != ends[2]


def test_it_yields_often():
    context, operator = started(covering(3, columns=3000, rows=6000, lengths=(8, 8)))
    moments = [context.work for _ in operator.run(60_000_000)]
    assert max(np.diff([0, *moments])) <= 1_000_000


def test_a_colony_proves_a_cover_whose_cost_is_the_bound():
    plain = covering(4, columns=400, rows=40, heaviest=50, lengths=(20, 40))
    context, operator = started(plain)
    assert found_by(operator, 20_000_000)[-1].cost == context.bound == plain.rc2()
    assert iterate(Guided().create(plain.compiled(), np.random.SeedSequence(0)), 100).proved


@pytest.mark.parametrize("seed", range(8))
def test_no_prices_give_a_bound_above_the_optimum(seed):
    plain, rng = covering(seed, heaviest=[9, 2**44][seed % 2]), np.random.default_rng(seed)
    encoding, optimum = encoding_of(plain.compiled()), plain.rc2()
    problem = Subproblem.whole(encoding.matrix)
    list(problem.price(12, rng))
    assert lower_bound(encoding.matrix, problem.prices) > 0.6 * optimum
    for spread in (0, 1e-12, 1e-3, 1):
        prices = problem.prices * (1 + spread * rng.uniform(-1, 1, len(problem.prices)))
        assert encoding.base_cost + lower_bound(encoding.matrix, prices) <= optimum


@pytest.mark.parametrize("seed", range(5))
def test_row_weighting_keeps_its_counts_and_scores(seed):
    matrix = encoding_of(covering(seed, columns=30, rows=60).compiled()).matrix
    walk, rows = row_weighting.new_walk(matrix, np.arange(seed), 3), rows_of(matrix)
    rng = new_rng(np.random.SeedSequence(seed))
    for work in range(1, 30_000, 300):
        row_weighting.search(matrix, walk, rng, work)
        counts = [int(walk.taken[row].sum()) for row in rows]
        scores = [0] * matrix.width
        for row, count, weight in zip(rows, counts, walk.rows["weight"], strict=True):
            for column in row:
                scores[column] += weight * (count == walk.taken[column])
        assert walk.rows["count"].tolist() == counts
        assert walk.columns["score"].tolist() == scores
    assert all(walk.best[row].any() for row in rows)
    assert matrix.cost_of(walk.best) == walk.now["best_cost"]


def test_message_passing_is_exact_on_a_tree():
    rng = random.Random(5)
    edges = [[rng.randrange(1, vertex), vertex] for vertex in range(2, 41)]
    plain = Plain(40, [[-x] for x in range(1, 41)], [rng.randint(1, 99) for _ in range(40)], edges)
    matrix = encoding_of(plain.compiled()).matrix
    messages = max_sum.new_messages(matrix, np.random.default_rng(0))
    for _ in range(200):
        max_sum.update(matrix, messages, 0, matrix.height)
    assert all((messages.margins[row] < 0).any() for row in rows_of(matrix))
    assert matrix.cost_of(messages.margins < 0) == plain.rc2()


def test_a_whole_colony_gives_a_crew_plan_to_the_covering_searches(instances):
    formula = load_problem(instances / "applications/cover-rail516.wcnf.xz", print)
    best = iterate(Guided().create(formula, np.random.SeedSequence(1)), 200).best
    assert best.feasible_cost <= 185  # the optimum is 182, and flips alone stay near 200
