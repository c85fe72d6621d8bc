"""Quadratic assignment: its files, and its searches against slow twins and brute force."""

from itertools import combinations, permutations
from pathlib import Path

import numpy as np
import pytest

from core.errors import InputError
from core.instances import load_problem
from core.problem import MAX_SAT
from core.qap.ants import MaxMin
from core.qap.local_searches import Swap, Tabu
from core.qap.qap import Qap
from core.reading.solutions import solution_lines
from tests.support.scenarios import finish, iterate

SEED = np.random.SeedSequence(1)
BODY = "0 1 2\n1 0 3\n2 3 1\n\n0 5 6\n5 0 7\n6 7 0\n"


def loaded(text, name="a.dat"):
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return load_problem(Path(name), print)


def test_published_solutions_have_their_published_costs(instances, best_known):
    problems = {path: load_problem(path, pytest.fail) for path in (instances / "qap").glob("*.dat")}
    assert all(0 <= qap.floor <= best_known[path] for path, qap in problems.items())
    solutions = sorted((instances / "qap").glob("*.sln"))
    assert solutions
    for file in solutions:
        path = file.with_suffix(".dat")
        assert problems[path].read_solution(solution_lines(file)).cost == best_known[path], file


@pytest.mark.parametrize(
    "text",
    [
        "3 " + BODY.replace("\n", " "),
        "3\n" + BODY.replace(" ", "\n"),
        f"  3 76\n\n{BODY}",
        f"3\n76\n{BODY}",
        f"3 0 76\n{BODY}",
        "3 0 1\n" + BODY[4:],
        f"3\n{BODY}".replace(" ", ",").replace("\n", "\r\n").encode("utf-8-sig"),
        f"3\n{BODY}".encode("utf-16"),
    ],
)
def test_any_wrapping_and_a_cost_after_the_size(text):
    assert loaded(text).checksum == loaded(f"3\n{BODY}", "a.txt").checksum


@pytest.mark.parametrize("text", ["1 1 0\n2 -1 0\n", "3 1 2 0\n2 2 0\n", "p cnf 1 1\n1 0\n"])
def test_a_formula_in_a_dat_file_stays_one(text):
    assert loaded(text).kind == MAX_SAT


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"3\n{BODY[:-3]}", ":8: there are 17 numbers after the size.*need 18"),
        (f"3 76\n{BODY[:-3]}", ":8: there are 17 numbers"),
        (f"3\n{BODY}9\n", ":9: there are 19 numbers"),
        (f"4\n{BODY}", ":8: there are 18 numbers.*need 32"),
        (f"3\n{BODY.replace('7', 'x')}", ':7: "x" is not a number'),
        (f"3\n{BODY.replace('7', '7.5')}", ":7: 7.5 will not do"),
        (f"3\n{BODY.replace('7', '9' * 12).replace('3', '9' * 12)}", "past the limit"),
        (f"100000\n{BODY}", ":1: .*limit of 2,000"),
    ],
)
def test_a_fault_is_named_with_its_line(text, message):
    with pytest.raises(InputError, match=message):
        loaded(text)


def random_qap(size, symmetric, low, high):
    pair = np.random.default_rng(size).integers(low, high, (2, size, size))
    return Qap(*(each + each.T if n in symmetric else each for n, each in enumerate(pair)))


every_shape = pytest.mark.parametrize(
    "shape",
    [((), 0, 999), ((0,), -999, 999), ((1,), 0, 999), ((0, 1), 0, 7000), ((), 0, 10**7)],
    ids=["asymmetric", "negative", "one symmetric", "near 32 bits", "wide"],
)


def swapped(qap, places):
    """The cost after each swap, in the order in which the kernels look at them."""
    for v, u in sorted(combinations(range(qap.size), 2), key=lambda pair: pair[::-1]):
        moved = places.copy()
        moved[[u, v]] = places[[v, u]]
        yield qap.evaluate(moved).cost, u, v, moved


def improved(qap, search):
    colony = MaxMin(ants=1, local_search=search).create(qap, SEED)
    finish(colony.improve_one(np.arange(qap.size)))
    return colony


@every_shape
def test_descent_equals_its_twin(shape):
    qap, places = random_qap(13, *shape), np.arange(13)
    while (best := min(swapped(qap, places), key=lambda s: s[0]))[0] < qap.evaluate(places).cost:
        places = best[3]
    assert improved(qap, Swap()).best == qap.evaluate(places)


@every_shape
def test_tabu_search_equals_its_twin(shape):
    qap, places, left = random_qap(9, *shape), np.arange(9), np.full((9, 9), -9)
    best = qap.evaluate(places)
    for step in range(60):  # a tenure of 4.5 ± 0.45 always lasts four steps
        allowed = (
            (cost, u, v, moved)
            for cost, u, v, moved in swapped(qap, places)
            if cost < best.cost or min(left[u, moved[u]], left[v, moved[v]]) + 4 < step
        )
        _, u, v, moved = min(allowed, key=lambda each: each[0])
        left[[u, v], places[[u, v]]], places = step, moved
        best = min(best, qap.evaluate(places), key=lambda each: each.cost)
    colony = improved(qap, Tabu(steps=60, tenure=4.5))
    assert (colony.best, colony._state.values.tolist()) == (best, places.tolist())


@every_shape
@pytest.mark.parametrize("search", [Swap(), Tabu(steps=500)], ids=["swap", "tabu"])
def test_small_instances_reach_the_optimum_of_brute_force(shape, search):
    for size in (1, 2, 3, 6):
        qap = random_qap(size, *shape)
        least = min(qap.evaluate(each).cost for each in permutations(range(size)))
        best = iterate(MaxMin(local_search=search).create(qap, SEED), 30).best
        assert qap.floor <= least == best.cost == qap.evaluate(qap.unpack(best)).cost
