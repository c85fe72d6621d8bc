"""The searches on weighted CSPs, against brute force and examples worked by hand."""

import random
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import pytest

from core.ants.ant_system import AntSystem, Elitist, Rank
from core.ants.max_min import MaxMin
from core.compiling.jit import kernel
from core.instances import load_problem
from core.maxsat.local_searches.annealing import Annealing
from core.maxsat.local_searches.descent import Descent
from core.maxsat.local_searches.random_walk import NoSearch
from core.parameters import LARGEST
from core.wcsp.generators import Celar
from core.wcsp.kernels import bounds, margins
from core.wcsp.kernels.crossover import cross
from core.wcsp.kernels.margins import FREE
from core.wcsp.kernels.moves import Moves
from core.wcsp.kernels.rebuilding import DONE, relax, search
from core.wcsp.methods import fixed_work, local_searches
from core.wcsp.methods.context import SearchContext
from core.wcsp.methods.full_tree import BranchAndBound, FullTree, Lds
from core.wcsp.methods.guided import Guided
from core.wcsp.methods.vns import LnsGreedy, Vns, VnsLds
from tests.support.oracles import Plain, random_formula
from tests.support.scenarios import finish, iterate
from tests.support.wcsps import Function, PlainWcsp, random_wcsp

SEED = np.random.SeedSequence(1)
every_bound = pytest.mark.parametrize("bound", bounds.BOUNDS)


def soft_wcsp(seed, **options):
    return random_wcsp(random.Random(seed), hard=0, **options)._replace(top=10**6)


def exhausted(algorithm, problem):
    searcher = algorithm.create(problem, SEED)
    while not searcher.finished:
        iterate(searcher)
    return searcher


@kernel
def set_value(tables, state, variable, value):
    if value == FREE:
        margins.retract(tables, state, variable)
    elif state.values[variable] == FREE:
        margins.assign(tables, state, variable, value)
    else:
        margins.change(tables, state, variable, value)


@pytest.mark.parametrize("seed", range(8))
def test_margins_equal_those_computed_from_scratch(seed):
    plain, rng = soft_wcsp(seed), random.Random(seed)
    context = SearchContext(plain.compiled(), SEED)
    context.build_greedily()
    for _ in range(60):
        variable = rng.randrange(len(plain.domains))
        value = rng.randrange(
            FREE * (context.state.values[variable] != FREE), plain.domains[variable]
        )
        set_value(context.tables, context.state, variable, value)
        values = context.state.values.tolist()

        def paid(values, variable=None):
            known = (f for f in plain.functions if FREE not in [values[v] for v in f.scope])
            return sum(f.cost(values) for f in known if variable in (None, *f.scope))

        cells = [(v, a) for v, size in enumerate(plain.domains) for a in range(size)]
        expected = [paid([*values[:v], a, *values[v + 1 :]], v) for v, a in cells]
        assert (context.penalty, context.state.margins.tolist()) == (paid(values), expected)


def test_margins_under_a_function_that_lists_few_tuples_and_one_twice():
    rows = [(0,) * 7, (0,) * 6 + (1,), (0,) * 7, (1,) * 7]
    listed = "".join(f"{' '.join(map(str, row))} {cost}\n" for cost, row in enumerate(rows, 5))
    Path("f.wcsp").write_text(f"few 7 2 1 99\n{'2 ' * 7}\n7 0 1 2 3 4 5 6 2 4\n{listed}")
    function = Function(tuple(range(7)), 2, {row: cost for cost, row in enumerate(rows, 5)})
    context = SearchContext(load_problem(Path("f.wcsp"), print), SEED)
    context.place(np.zeros(7, np.int64))
    for variable in [6, 6, *range(7), 3, 2, 3]:
        set_value(context.tables, context.state, variable, 1 - context.state.values[variable])
        values = context.state.values.tolist()
        changed = ([*values[:v], a, *values[v + 1 :]] for v in range(7) for a in range(2))
        assert context.state.margins.tolist() == list(map(function.cost, changed))


def test_a_long_clause_counts_as_the_work_that_it_is():
    size = 20_000
    plain = Plain(size, [[-v] for v in range(1, size + 1)], [1] * size, [range(1, size + 1)])
    searcher = iterate(VnsLds().create(plain.compiled(), SEED))
    assert searcher.best.rank == (0, 1)
    assert searcher.evaluations < 1000


def test_a_guided_hub_learns_from_the_ants_of_others():
    wcsp = load_problem(Celar(links=20), print)
    hub, ant = Guided().create(wcsp, SEED), wcsp.evaluate(np.zeros(10))
    hub.absorb([ant])
    finish(hub.learn(()))
    assert (hub.table[:, 0] > hub.table[:, 1]).all()


def nodes_of(plain, bound, limit, discrepancies=LARGEST):
    """The partial assignment and the bound of each node that stands, with the limit held fixed."""
    whole = FullTree(context := SearchContext(plain.compiled(), SEED), bound)
    context.build_greedily()
    now, parts = whole.tree.now, (context.tables, context.state, whole.tree)
    relax(*parts, discrepancies)
    now["limit"], nodes = limit, {}
    while search(*parts, context.kernel_rng, context.work + 1) != DONE:
        now["limit"], values = limit, tuple(context.state.values.tolist())
        if FREE not in values:
            nodes[values] = plain.cost(values)
        elif not now["entering"] and whole.tree.frames[now["depth"]]["rank"] == 0:
            chosen = whole.tree.future.variables[whole.tree.freed[now["depth"]]]
            nodes[values] = whole.tree.frames[now["depth"]]["rest"] + chosen["lowest"]
    return nodes


@every_bound
@pytest.mark.parametrize("seed", range(12))
def test_no_bound_exceeds_the_best_completion_and_none_is_lost(bound, seed):
    plain = soft_wcsp(seed, variables=5)
    costs = {each: plain.cost(each) for each in plain.assignments()}
    limit = sorted(costs.values())[len(costs) // 8] + 1
    nodes = nodes_of(plain, bound, limit)
    for partial, lower in nodes.items():
        ranges = (
            range(size) if a == FREE else [a]
            for a, size in zip(partial, plain.domains, strict=True)
        )
        assert lower <= min(costs[each] for each in product(*ranges))
    assert {each for each in costs if costs[each] < limit} <= set(nodes)


def test_each_bound_is_stronger_than_the_last_on_an_example():
    """The pair's counts are (3, 0, 1) at x and (0, 2) at y. At x they add nothing. At y, which pays
    5 for 0, they add 2. Once the limit leaves only x = 1, y = 1 is seen to cost 4."""
    pair = Function((0, 1), 0, {(0, 0): 3, (0, 1): 3, (1, 1): 4, (2, 1): 2, (2, 0): 1})
    unary = [Function((0,), 0, {(0,): 9, (2,): 9}), Function((1,), 0, {(0,): 5})]
    plain = PlainWcsp([3, 2], 99, [pair, *unary])
    assert [nodes_of(plain, each, limit=8)[FREE, FREE] for each in bounds.BOUNDS] == [0, 2, 4]


@pytest.mark.parametrize("discrepancies", range(5))
def test_the_value_of_rank_k_spends_k_discrepancies(discrepancies):
    ranks = [Function((variable,), 0, {(1,): 1, (2,): 2}) for variable in range(3)]
    plain = PlainWcsp([3] * 3, 99, ranks)
    leaves = {each for each in nodes_of(plain, "dac", 99, discrepancies) if FREE not in each}
    assert leaves == {each for each in plain.assignments() if sum(each) <= discrepancies}


def test_the_variable_of_least_domain_over_future_degree_goes_first():
    pairs = [Function(scope, 0, {(0, 0): 1}) for scope in [(0, 1), (1, 2), (1, 3), (2, 3)]]
    plain = PlainWcsp([2, 5, 3, 4], 99, pairs)  # 2/1, 5/3, 3/2, 4/2; without 2: 2/1, 5/2, 4/1
    free = {
        tuple(v for v, a in enumerate(each) if a == FREE) for each in nodes_of(plain, "dac", 99)
    }
    assert free == {(0, 1, 2, 3), (0, 1, 3), (1, 3), (1,), ()}


@every_bound
def test_branch_and_bound_equals_brute_force(bound):
    optima = []
    for seed in range(120):
        rng = random.Random(seed)
        plain = random_wcsp(rng, rng.randint(0, 6), max_cost=rng.choice([3, 20, 2**58]))
        wcsp = plain.compiled()
        searcher = exhausted(BranchAndBound(bound=bound), wcsp)
        optima.append(plain.brute_force())
        assert searcher.proved
        assert searcher.best.feasible_cost == optima[-1]
    assert 10 < optima.count(None) < 90


def test_costs_too_large_for_the_search_still_end_in_the_exact_optimum():
    near = [Function((v,), 2**60, {(v % 2,): 2**60 - 1 - v}) for v in range(7)]
    plain = PlainWcsp([2] * 7, 2**70, near)
    assert exhausted(BranchAndBound(), plain.compiled()).best.cost == plain.brute_force()


@every_bound
def test_clauses_are_cost_functions(bound):
    for seed in range(10):
        plain = random_formula(random.Random(seed), variables=12, hard=12, longest=9)
        searcher = exhausted(BranchAndBound(bound=bound), plain.compiled())
        assert searcher.best.feasible_cost == plain.rc2()


@pytest.mark.parametrize(
    "algorithm", [VnsLds(), VnsLds(bound="mrdac"), Lds(), Guided()], ids=range(4)
)
def test_a_proof_is_true(algorithm):
    plains = [random_wcsp(random.Random(seed)) for seed in range(40)]
    searchers = [iterate(algorithm.create(each.compiled(), SEED), 2) for each in plains]
    proofs = [(p, s) for p, s in zip(plains, searchers, strict=True) if s.proved]
    assert len(proofs) > 20
    for plain, searcher in proofs:
        assert searcher.best.feasible_cost == plain.brute_force()


def moves_made(wcsp, moves):
    """For each move: the assignment before it, its cost, and the freed variables."""
    vns = Vns(context := SearchContext(wcsp, SEED))
    context.place(np.zeros(wcsp.size, np.int64))
    made, context.until = [], 1
    for kept in vns.descend(moves):
        now, context.until = vns.tree.now, context.work + 1
        if now["depth"] == 0 and now["entering"]:
            before = wcsp.evaluate(kept)
            made.append((kept.copy(), before.cost, vns.tree.freed[: now["size"]].tolist()))
    return made


def test_size_grows_after_a_failure_and_returns_after_a_gain():
    made = moves_made(load_problem(Celar(links=60), print), Moves(2, 6, 1, patience=12))
    for (_, cost, freed), (_, next_cost, next_freed) in pairwise(made):
        assert next_cost <= cost
        assert len(next_freed) == (2 if next_cost < cost or len(freed) == 6 else len(freed) + 1)
    assert [cost for _, cost, _ in made].count(made[-1][1]) == 12 < len(made)


def test_the_papers_neighbourhood_holds_only_variables_in_conflict():
    plain = soft_wcsp(3, variables=30, functions=25, widest=2)
    made = moves_made(plain.compiled(), Moves(4, 30, 2, neighbourhood=0, patience=30))
    for values, _, freed in made:
        assert set(freed) <= {v for f in plain.functions if f.cost(values) for v in f.scope}
    assert len(made) >= 30


def test_a_connected_neighbourhood_frees_what_stands_in_the_way():
    """Two photographs exclude each other, and only the one that is left out violates anything."""
    unary = [Function((0,), 0, {(1,): 1}), Function((1,), 0, {(0,): 5})]
    wcsp = PlainWcsp([2, 2], 9, [*unary, Function((0, 1), 0, {(0, 1): 9})]).compiled()
    for neighbourhood, cost in [("conflicts", 5), ("connected", 1)]:
        searcher = VnsLds(neighbourhood=neighbourhood, patience="endless").create(wcsp, SEED)
        searcher.start_from(wcsp.evaluate(np.zeros(2)))
        assert iterate(searcher).best.cost == cost


def test_greedy_rebuilding_never_turns_back():
    wcsp = load_problem(Celar(links=60), print)
    moves = LnsGreedy().moves(wcsp.size)._replace(patience=20)
    vns = Vns(context := SearchContext(wcsp, SEED))
    context.build_greedily()
    first, context.until = context.penalty, LARGEST
    finish(vns.descend(moves))
    assert vns.tree.now["nodes"] % 12 == 0
    assert wcsp.evaluate(context.state.values).cost == context.penalty < first


@pytest.mark.parametrize("seed", range(10))
def test_crossover_takes_the_better_of_each_part(seed):
    plain, rng = soft_wcsp(seed, variables=9, functions=7, widest=3), random.Random(seed)
    one, other = ([rng.randrange(size) for size in plain.domains] for _ in range(2))
    context = SearchContext(plain.compiled(), SEED)
    context.place(np.array(one))
    scratch = np.zeros(9, np.int64), np.zeros(9, np.uint8)
    cross(context.tables, context.state, *scratch, np.array(other))
    parts = [{variable} for variable in range(9)]
    for scope in (set(f.scope) for f in plain.functions):
        parts = [p for p in parts if not p & scope] + [
            scope.union(*(p for p in parts if p & scope))
        ]
    children = (
        [parents[next(n for n, p in enumerate(parts) if v in p)][v] for v in range(9)]
        for parents in product((one, other), repeat=len(parts))
    )
    assert plain.cost(context.state.values) == context.penalty <= min(map(plain.cost, children))


def test_descent_ends_in_a_local_optimum():
    plain = soft_wcsp(1, variables=20, functions=60)
    searcher = iterate(local_searches.RestartSearcher(wcsp := plain.compiled(), SEED, Descent()))
    values = wcsp.assignment(searcher.best)
    changed = (
        [*values[:v], a, *values[v + 1 :]] for v in range(20) for a in range(plain.domains[v])
    )
    assert min(map(plain.cost, changed)) == searcher.best.cost


def test_annealing_draws_from_the_boltzmann_distribution():
    wcsp = PlainWcsp([3], 99, [Function((0,), 1, {(1,): 2, (2,): 3})]).compiled()
    searcher = local_searches.RestartSearcher(wcsp, SEED, Annealing(steps=1, hot=1 / 3, cold=1))
    drawn = [iterate(searcher).context.state.values[0] for _ in range(3000)]
    weights = np.exp(-np.arange(3))
    assert np.bincount(drawn) / 3000 == pytest.approx(weights / weights.sum(), abs=0.03)


def test_max_min_lays_pheromone_on_values_within_bounds_and_ants_follow_it():
    wcsp = PlainWcsp([3, 2], 99, [Function((), 1, {})]).compiled()
    colony = MaxMin(rho=0.5, p_best=0.64, ants=2000, local_search=NoSearch()).create(wcsp, SEED)
    migrant = wcsp.evaluate(np.array([2, 0]))
    finish(colony.learn([migrant]))
    assert colony.table.tolist() == [[0.5, 0.5, 1], [1, 0.5, 0]]
    for _ in range(5):
        finish(colony.learn([migrant]))
    assert colony.table == pytest.approx(np.array([[0.125, 0.125, 1], [1, 0.25, 0]]))
    finish(colony.explore())
    assert colony.ants().count(migrant) / 2000 == pytest.approx(0.64, abs=0.04)
    for _ in range(15):  # that makes 20 without a gain
        finish(colony.learn([migrant]))
    assert colony.table.tolist() == [[1, 1, 1], [1, 1, 0]]


@pytest.mark.parametrize(
    ("algorithm", "by_rank", "for_best"),
    [(AntSystem, [1, 1, 1, 1], 0), (Elitist, [1, 1, 1, 1], 5), (Rank, [5, 4, 3, 2], 6)],
)
def test_the_ant_systems_deposit_on_values_by_quality(algorithm, by_rank, for_best):
    plain = soft_wcsp(3)
    wcsp = plain.compiled()
    colony = algorithm(ants=4, rho=0.25, local_search=NoSearch()).create(wcsp, SEED)
    expected = np.array(
        [[0.1 * (a < size) for a in range(max(plain.domains))] for size in plain.domains]
    )
    for _ in range(3):
        iterate(colony)
        expected *= 0.75
        for ant, weight in [*zip(colony.elite(4), by_rank, strict=True), (colony.best, for_best)]:
            expected[range(wcsp.size), wcsp.unpack(ant)] += weight * colony.best.cost / ant.cost
        assert colony.table == pytest.approx(expected)


def test_a_search_can_be_interrupted_anywhere(monkeypatch):
    wcsp, ends = load_problem(Celar(links=12), print), []
    for work in (fixed_work.SLICE_CELLS, 500):
        monkeypatch.setattr(fixed_work, "SLICE_CELLS", work)
        searcher = exhausted(BranchAndBound(bound="mrdac"), wcsp)
        ends.append((searcher.best, searcher.evaluations))
    assert ends[0] == ends[1]


@pytest.mark.parametrize(
    "name", ["celar/CELAR6-SUB1", "celar/CELAR6-SUB1.wcsp", "wcsp/404.wcsp.xz"]
)
def test_vns_lds_reaches_known_optima(name, instances, best_known):
    searcher = VnsLds().create(load_problem(instances / name, print), SEED)
    assert any(iterate(searcher).best.cost == best_known[instances / name] for _ in range(500))
