"""The ants and the local searches on tours, against brute force and plain arithmetic."""

from itertools import combinations, pairwise, permutations

import numpy as np
import pytest

from core.tsp.ants import Acs, AntSystem, MaxMin
from core.tsp.distances import EUC_2D, between, of_matrix, of_points
from core.tsp.generators import Cities
from core.tsp.local_searches import NoSearch, ThreeOpt, TwoOpt
from core.tsp.nearest import neighbours_of
from core.tsp.tsp import NO_EDGES, Tsp
from tests.support.scenarios import finish, iterate

SEED = np.random.SeedSequence(1)


def random_tsp(seed, size, shape, fixed=NO_EDGES):
    rng = np.random.default_rng(seed)
    if shape == "points":
        return Tsp(of_points(EUC_2D, points := rng.integers(0, 50, (size, 2))), points, fixed)
    matrix = rng.integers(-5, 60, (size, size)) * ~np.eye(size, dtype=bool)
    directed = shape == "directed"
    return Tsp(of_matrix(matrix if directed else matrix + matrix.T), NO_EDGES, fixed, directed)


def matrix_of(tsp):
    return between(tsp.distances, *np.indices((tsp.size, tsp.size)))


every_shape = pytest.mark.parametrize("shape", ["points", "matrix", "directed"])


@every_shape
@pytest.mark.parametrize("changes", [None, 3])
def test_small_instances_reach_the_optimum_of_brute_force(shape, changes):
    paths = {5: [[0, 1], [1, 2], [2, 3], [3, 4], [4, 0]], 6: [[4, 1]], 7: [[2, 5], [5, 0], [3, 1]]}
    for size, fixed in [*((n, NO_EDGES) for n in range(1, 8)), *paths.items()]:
        tsp = random_tsp(size, size, shape, np.array(fixed))
        best = min(tsp.evaluate([0, *rest]).rank for rest in permutations(range(1, size)))
        assert iterate(MaxMin(changes=changes).create(tsp, SEED), 10).best.rank == best


@every_shape
@pytest.mark.parametrize("search", [NoSearch(), TwoOpt(), ThreeOpt(neighbours=5)], ids=range(3))
def test_every_ant_is_a_tour_at_its_true_cost_with_the_fixed_edges(shape, search):
    for seed, fixed in enumerate([NO_EDGES, np.array([[3, 40], [40, 7], [9, 10]])]):
        tsp = random_tsp(seed, 45, shape, fixed)
        colony = MaxMin(ants=6, candidates=3, alpha=1 + seed, local_search=search).create(tsp, SEED)
        for _ in range(8):
            for ant in iterate(colony).ants():
                assert (tsp.evaluate(tsp.unpack(ant)), ant.broken) == (ant, 0)


def settled(tsp, search):
    """A tour at none of whose cities the search finds a move."""
    colony, tour = MaxMin(ants=1, local_search=search).create(tsp, SEED), np.arange(tsp.size)
    for _ in range(20):
        finish(colony.improve_one(tour))
        tour = tsp.unpack(colony.elite(1)[0])
    return tour.tolist()


@every_shape
@pytest.mark.parametrize("seed", range(5))
def test_no_move_is_left_after_three_opt(shape, seed):
    tsp = random_tsp(seed, 16, shape)
    tour, lengths = settled(tsp, ThreeOpt(wake="all")), matrix_of(tsp)
    for i, j, k in combinations(range(1, 17), 3):
        one, other = tour[i:j], tour[j:k]
        turned = [(one, other), (one[::-1], other), (one, other[::-1]), (one[::-1], other[::-1])]
        for a, b in turned if tsp.symmetric else turned[:1]:
            for moved in (tour[:i] + a + b + tour[k:], tour[:i] + b + a + tour[k:]):
                assert lengths[moved, np.roll(moved, -1)].sum() >= tsp.evaluate(tour).cost


@pytest.mark.parametrize("seed", range(5))
def test_no_reversal_gains_after_two_opt(seed):
    tsp = random_tsp(seed, 21, "points")
    tour = settled(tsp, TwoOpt(wake="all"))
    moves = (tour[:i] + tour[i:j][::-1] + tour[j:] for i, j in combinations(range(22), 2))
    assert min(tsp.evaluate(each).cost for each in moves) == tsp.evaluate(tour).cost


def test_the_tree_finds_the_nearest_cities_for_lists_and_for_the_first_ant():
    tsp = Cities(cities=700, clusters=9).generate()
    lengths = matrix_of(tsp) + 10**9 * np.eye(700, dtype=int)
    assert np.array_equal(neighbours_of(tsp, 12).lengths, np.sort(lengths)[:, :12])
    colony = iterate(MaxMin(ants=1, candidates=1, local_search=NoSearch()).create(tsp, SEED))
    for city, following in pairwise(colony._ants.values[0]):
        lengths[:, city] = 10**9
        assert lengths[city, following] == lengths[city].min()


def test_an_ant_steps_in_proportion_to_appeal():
    tsp = Tsp(of_matrix(np.array([[0, 1, 2], [1, 0, 2], [1, 2, 0]])), NO_EDGES, directed=True)
    colony = AntSystem(ants=30_000, alpha=2, local_search=NoSearch()).create(tsp, SEED)
    colony.table[0, 1] *= 3
    finish(colony.explore())
    tours = colony._ants.values
    near, far = 1.1**-2, 9 * 2.1**-2
    assert (tours[tours[:, 0] == 0, 1] == 1).mean() == pytest.approx(near / (near + far), abs=0.02)


@every_shape
@pytest.mark.parametrize("name", ["ant_system", "acs"])
def test_the_updates_are_the_thesiss(shape, name):
    tsp = random_tsp(1, 9, shape)
    given = {"ants": 3, "tau0": 0.2, "rho": 0.3, "local_search": NoSearch()}
    colony = (Acs(xi=0.25, **given) if name == "acs" else AntSystem(**given)).create(tsp, SEED)
    tau, lowest = np.full((9, 9), 0.2), min(tsp.floor, 0)

    def edges(solution):
        used, tour = np.zeros((9, 9), bool), tsp.unpack(solution)
        used[tour, np.roll(tour, -1)] = True
        return used | used.T if tsp.symmetric else used

    for _ in range(4):
        ants, best = iterate(colony).ants(), colony.best
        if name == "acs":
            for ant in ants:
                tau[edges(ant)] = 0.75 * tau[edges(ant)] + 0.25 * 0.2
            tau[edges(best)] = 0.7 * tau[edges(best)] + 0.3
        else:
            tau = 0.7 * tau + sum(edges(a) * (best.cost - lowest) / (a.cost - lowest) for a in ants)
        assert colony.table == pytest.approx(
            tau[np.arange(9)[:, None], neighbours_of(tsp, 8).cities]
        )


def test_ants_learn_edges_that_are_on_no_list():
    tsp = Cities(cities=40, clusters=8).generate()
    taught = tsp.evaluate(np.random.default_rng(1).permutation(40))
    given = {"candidates": 1, "beta": 0, "tau_min": 0, "rho": 1, "schedule": None}
    colony = MaxMin(local_search=NoSearch(), **given).create(tsp, SEED)
    finish(colony.learn([taught]))
    finish(colony.explore())
    assert set(colony.ants()) == {taught}


def test_the_best_since_the_restart_deposits_by_the_papers_schedule():
    tsp = random_tsp(1, 8, "directed")
    best, worse = sorted(
        (tsp.evaluate(np.arange(8)[::way]) for way in (1, -1)), key=lambda s: s.rank
    )
    colony = MaxMin(rho=1, schedule=250, patience=260, converged=1).create(tsp, SEED)
    finish(colony.learn([best]))
    led, ages = colony.table.copy(), []
    for age in range(2, 261):
        finish(colony.learn([worse]))
        ages += [age] * np.array_equal(colony.table, led)
    assert ages == [*range(30, 76, 5), *range(78, 126, 3), *range(126, 251, 2), *range(251, 261)]
    finish(colony.learn([worse]))
    assert (colony.table == 1).all()
