"""Capacity constraints: read as toulbar2 reads them, and searched as brute force would."""

import random
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from core.errors import InputError
from core.instances import load_problem
from core.wcsp.kernels.bounds import BOUNDS
from core.wcsp.methods.context import SearchContext
from core.wcsp.methods.full_tree import BranchAndBound
from core.wcsp.methods.vns import VnsLds
from tests.core.wcsp.test_methods import SEED, exhausted
from tests.support.commands import execute
from tests.support.scenarios import iterate, run_here
from tests.support.wcsps import (
    Function,
    Knapsack,
    PlainWcsp,
    toulbar2_cost,
    toulbar2_optimum,
    with_knapsacks,
)

TINY = "tiny 3 2 2 99\n2 2 2\n3 0 1 2 -1 knapsack 4 3 2 2\n1 0 0 1\n1 7\n"


def packing(rng, items, scale=1):
    """The 0/1 knapsack problem. An item that is left out costs its profit."""
    weights = [rng.randint(10, 99) for _ in range(items)]
    profits = [weight + rng.randint(0, 20) for weight in weights]
    held = [(n, [(1, -weight * scale)]) for n, weight in enumerate(weights)]
    functions = [Function((n,), 0, {(0,): profit}) for n, profit in enumerate(profits)]
    capacity = sum(weights) // 2
    best = [0] * (capacity + 1)
    for weight, profit in zip(weights, profits, strict=True):
        best[weight:] = [max(a, b + profit) for a, b in zip(best[weight:], best, strict=False)]
    knapsack = Knapsack("knapsack", -capacity * scale, held)
    return PlainWcsp([2] * items, 10**6, [knapsack, *functions]), sum(profits) - best[-1]


@pytest.mark.parametrize("seed", range(10))
def test_every_assignment_costs_what_the_file_says(seed):
    plain = with_knapsacks(random.Random(seed), variables=5, largest=3)
    wcsp = plain.compiled()
    for values in plain.assignments():
        assert wcsp.evaluate(np.array(values)).feasible_cost == plain.cost(values)


@pytest.mark.parametrize("seed", range(8))
def test_optima_and_costs_equal_toulbar2s(seed):
    plain = with_knapsacks(random.Random(seed), variables=9, largest=4, widest=3)
    best = exhausted(BranchAndBound(), wcsp := plain.compiled()).best
    assert best.feasible_cost == toulbar2_optimum("plain.wcsp")
    if not best.broken:
        assert toulbar2_cost("plain.wcsp", wcsp.assignment(best)) == best.cost


@pytest.mark.parametrize("bound", BOUNDS)
def test_branch_and_bound_proves_what_brute_force_finds(bound):
    optima = []
    for seed in range(60):
        plain = with_knapsacks(random.Random(seed), count=1 + seed % 4, variables=2 + seed % 5)
        if not (wcsp := plain.compiled()).contradictory:
            searcher = exhausted(BranchAndBound(bound=bound), wcsp)
            assert searcher.proved
        optima.append(plain.brute_force())
        assert optima[-1] == (None if wcsp.contradictory else searcher.best.feasible_cost)
    assert 10 < optima.count(None) < 50


@pytest.mark.parametrize(("bound", "choice"), list(product(BOUNDS, ["connected", "conflicts"])))
def test_vns_keeps_its_penalty_true(bound, choice):
    for seed in range(6):
        wcsp = with_knapsacks(random.Random(seed), count=6, variables=25, functions=40).compiled()
        if wcsp.contradictory:
            continue
        method = VnsLds(bound=bound, neighbourhood=choice, largest=8, patience="endless")
        tree = iterate(method.create(wcsp, SEED))._vns.tree
        (fresh := SearchContext(wcsp, SEED)).place(tree.kept)
        assert tree.now["cost"] == fresh.penalty
        solution = wcsp.evaluate(tree.kept)
        assert solution.feasible_cost in (None, fresh.penalty)
        assert (fresh.penalty >= fresh.penalties.forbidden) == bool(solution.broken)


@pytest.mark.parametrize("scale", [1, 10**9])
def test_vns_packs_sixty_items_within_one_percent_of_dynamic_programming(scale):
    plain, optimum = packing(random.Random(1), 60, scale)
    scenario = {"algorithm": "vns_lds", "colonies": 1, "seed": 1, "transport": "inline"}
    result = run_here(scenario | {"instance": str(plain.saved()), "stop": {"iterations": 100}})
    assert optimum <= result.cost == plain.cost(result.assignment) <= 1.01 * optimum


def test_a_knapsack_on_thousands_of_variables_needs_no_table():
    wcsp = packing(random.Random(1), 20, 1)[0]._replace(domains=[2] * 5000)
    wcsp.functions[0].weights.extend((n, [(1, -1)]) for n in range(20, 5000))
    assert wcsp.compiled().footprint() < 2**21


def test_a_variable_may_stand_twice_and_shared_tables_go_on_after_a_knapsack():
    functions = "-2 0 1 0 1\n1 1 5\n4 0 0 1 2 -1 knapsack 3 1 1 1 1\n2 1 2 0 -1\n"
    Path("f.wcsp").write_text(f"twice 3 2 3 99\n2 2 2\n{functions}")
    wcsp = load_problem(Path("f.wcsp"), print)
    costs = [wcsp.evaluate(np.array(each)).feasible_cost for each in product([0, 1], repeat=3)]
    assert costs == [None, None, None, None, None, 0, 5, 10]
    assert wcsp.name_of(wcsp.constraint_count - 1) == "the knapsack on variables 0, 1, 2"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("3 2 2\n1 0 0 1\n1 7\n", "3 2", ":3: the file ends after 0 of the 2 cost functions"),
        ("4 3 2", "4 3.5 2", ':3: "3.5" is not a whole number'),
        ("3 0 1 2", "3 0 1 7", ':3: "7" is not a variable'),
        ("4 3 2", f"4 {2**57} 2", ":3: .* past the limit of 2\\^57"),
        ("knapsack 4 3", "knapsackp 4 -3", ':3: "-3" is negative'),
        ("knapsack 4 3 2", "knapsackv 4 1 9", ':3: "9" is not a variable of this knapsack'),
        ("knapsack", "knapsackc", ':3: .* "knapsackc" is not supported'),
        ("1 7", "1 knapsack", ':5: "knapsack" is not a whole number'),
    ],
)
def test_a_faulty_knapsack_is_refused_with_its_line(old, new, message):
    Path("f.wcsp").write_text(TINY.replace(old, new))
    with pytest.raises(InputError, match=f"f.wcsp{message}"):
        load_problem(Path("f.wcsp"), print)


@pytest.mark.parametrize("name", ["guided", "max_min", "annealing"])
def test_a_method_that_cannot_take_a_knapsack_is_refused_by_name(name):
    Path("f.wcsp").write_text(TINY)
    with pytest.raises(InputError, match=f"{name} cannot take knapsack.*lns_lds, vns_lds$"):
        run_here({"instance": "f.wcsp", "algorithm": name})


def test_solve_takes_a_knapsack():
    Path("f.wcsp").write_text(TINY)
    output = execute("solve", "f.wcsp", "--cores", 2).stdout
    assert output.splitlines()[-2:] == ["s OPTIMUM FOUND", "v 0 1 1"]


@pytest.mark.parametrize("cores", [1, 2])
@pytest.mark.parametrize("capacity", [0, 1], ids=["infeasible", "feasible"])
def test_solve_ends_with_a_proof_on_a_tiny_file_of_unconnected_parts(capacity, cores):
    """No move of `vns_lds` frees both parts."""
    one_or_more = Knapsack("knapsack", 1, [(0, [(1, 1)]), (1, [(1, 1)])])
    at_most = Knapsack("knapsack", -capacity, [(0, [(1, -1)]), (1, [(1, -1)])])
    prices = [Function((n,), 0, {(1,): 3 + n}) for n in range(3)]
    plain = PlainWcsp([2, 2, 2], 100, [one_or_more, at_most, *prices])
    lines = execute("solve", plain.saved(), "--cores", cores).stdout.splitlines()
    if (optimum := plain.brute_force()) is None:
        assert lines[-1] == "s UNSATISFIABLE"
    else:
        *_, cost, status, _ = (each for each in lines if not each.startswith("c "))
        assert (cost, status) == (f"o {optimum}", "s OPTIMUM FOUND")
