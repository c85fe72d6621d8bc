"""TSPLIB's files, against published costs and against formulas written out again."""

import gzip
import math
import random
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from core.errors import InputError
from core.instances import load_problem
from core.reading.solutions import solution_lines
from core.tsp import distances

SQUARE = """NAME : square
TYPE : TSP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 30.5 0
3 30.5 40
4 0 40
EOF
"""
MATRIX = "TYPE: ATSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n0 1\n2 0\n"


def loaded(text, name="a.tsp", warn=pytest.fail):
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return load_problem(Path(name), warn)


def matrix_of(tsp):
    matrix = distances.between(tsp.distances, *np.indices((tsp.size, tsp.size)))
    return (matrix * ~np.eye(tsp.size, dtype=bool)).tolist()


def test_published_tours_have_their_published_costs(instances, best_known):
    tours = sorted((instances / "tsp").glob("*.opt.tour"))
    assert tours
    for tour in tours:
        path = tour.with_name(tour.name.replace(".opt.tour", ".tsp"))
        solution = load_problem(path, pytest.fail).read_solution(solution_lines(tour))
        assert solution.rank == (0, best_known[path]), path


def test_every_public_instance_loads_without_a_warning(instances):
    paths = sorted((instances / "tsp").glob("*tsp"))
    for path in paths:
        assert load_problem(path, pytest.fail).symmetric == (path.suffix == ".tsp")
    canonical = {"pcb442": 221440, "gr666": 423710, "att532": 309636}  # from TSPLIB's manual
    for name, cost in canonical.items():
        tsp = load_problem(instances / f"tsp/{name}.tsp", print)
        assert tsp.evaluate(np.arange(tsp.size)).cost == cost


def nint(x):
    return int(x + 0.5)


def att(x, y, _):
    root = math.sqrt((x * x + y * y) / 10)
    return nint(root) + (nint(root) < root)


FORMULAS = {
    "EUC_2D": lambda x, y, z: nint(math.hypot(x, y)),
    "EUC_3D": lambda x, y, z: nint(math.hypot(x, y, z)),
    "CEIL_2D": lambda x, y, z: math.ceil(math.hypot(x, y)),
    "MAN_2D": lambda x, y, z: nint(x + y),
    "MAN_3D": lambda x, y, z: nint(x + y + z),
    "MAX_2D": lambda x, y, z: max(nint(x), nint(y)),
    "MAX_3D": lambda x, y, z: max(nint(x), nint(y), nint(z)),
    "ATT": att,
    "XRAY1": lambda x, y, z: nint(100 * max(min(x, abs(x - 360)), y, z)),
    "XRAY2": lambda x, y, z: nint(100 * max(min(x, abs(x - 360)) / 1.25, y / 1.5, z / 1.15)),
}


@pytest.mark.parametrize("tabulated", [0, 100])
@pytest.mark.parametrize("metric", FORMULAS)
def test_each_distance_follows_its_formula(metric, tabulated, monkeypatch):
    monkeypatch.setattr(distances, "TABULATED", tabulated)
    points = np.random.default_rng(1).uniform(-170, 170, (9, 3)).round(2)
    used = 3 if "3D" in metric or "XRAY" in metric else 2
    lines = [" ".join(map(str, [n + 1, *row[:used]])) for n, row in enumerate(points)]
    tsp = loaded("\n".join([f"EDGE_WEIGHT_TYPE: {metric}", "NODE_COORD_SECTION", *lines]))
    assert matrix_of(tsp) == [[FORMULAS[metric](*abs(a - b)) for b in points] for a in points]


@pytest.mark.parametrize("order", ["ROW", "COL"])
@pytest.mark.parametrize("diagonal", ["", "_DIAG"])
@pytest.mark.parametrize("half", ["UPPER", "LOWER"])
def test_each_layout_gives_the_same_matrix(half, diagonal, order):
    full = [[0 if i == j else 10 * min(i, j) + max(i, j) for j in range(5)] for i in range(5)]
    cells = [(i, j) if order == "ROW" else (j, i) for i in range(5) for j in range(5)]
    kept = [full[i][j] for i, j in cells if (diagonal if i == j else (i < j) == (half == "UPPER"))]
    head = f"DIMENSION:5\nEDGE_WEIGHT_FORMAT:{half}{diagonal}_{order}\nEDGE_WEIGHT_SECTION\n"
    text = "".join(str(each) + random.Random(n).choice(" \n") for n, each in enumerate(kept))
    assert matrix_of(loaded(head + text)) == full


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace(" : ", ":").replace("EOF\n", "").rstrip(),
        lambda text: text.replace(" : ", " ").lower(),
        lambda text: text.replace("\n", " \r\n\r\n").replace(" ", "\t").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: ("COMMENT: Städte\nof Grötschel\n" + text).encode("latin-1"),
        lambda text: gzip.compress(text.encode()),
        lambda text: text.replace("30.5", "3.05e+01").replace("SECTION", "SECTION :"),
        lambda text: text.replace("30.5", "30,5"),
        lambda text: text.replace("1 0 0", "1,0,0").replace("2 30.5 0", "2, 30.5, 0"),
        lambda text: text.replace("1 0 0\n", "").replace("EOF", "1 0 0"),
        lambda text: (
            text.replace("4 0 40", "3 0 40")
            .replace("3 30", "2 30", 1)
            .replace("2 30.5 0", "1 30.5 0")
            .replace("1 0 0", "0 0 0")
        ),
        lambda text: text.replace("DIMENSION : 4\n", ""),
    ],
)
@pytest.mark.parametrize("name", ["a.tsp", "a.txt"])
def test_however_it_was_typed(save, name):
    assert loaded(save(SQUARE), name).checksum == loaded(SQUARE).checksum


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SQUARE.replace("4 0 40\n", ""), ":8: NODE_COORD_SECTION has 3 cities.*line 3 is 4"),
        (SQUARE.replace(": 4", ": 3"), ":9: NODE_COORD_SECTION has 4 cities.*line 3 is 3"),
        (SQUARE.replace("4 0 40", "4 0"), ":9: expected a city's number and 2 coordinates"),
        (SQUARE.replace("4 0 40", "2 0 40"), ":9: city 2 is given twice"),
        (SQUARE.replace("4 0 40", "7 0 40"), ":9: .*there is no 7"),
        (SQUARE.replace("4 0 40", "4 O 40"), ':9: "O" is not a number'),
        (SQUARE.replace("4 0 40", "4 nan 40"), ":9: nan will not do"),
        (SQUARE.replace(": 4", ": 2000000"), ":3: .*limit of 1,000,000"),
        (SQUARE.replace(": TSP", ": CVRP"), ":2: this is a vehicle routing problem"),
        (SQUARE.replace(": TSP", ": SOP"), ":2: this is a sequential ordering problem"),
        (SQUARE.replace(": TSP", ": TOUR"), ":2: this is a tour"),
        (SQUARE.replace("EOF", "DEMAND_SECTION"), ":10: this is a vehicle routing problem"),
        (SQUARE.replace("EUC_2D", "EUC2D"), ':4: .*"EUC2D"; .*EUC_2D'),
        (SQUARE.replace("EOF", "FIXED_EDGES_SECTION\n1 2\n2 3\n3 1\n-1"), ":13: no tour has"),
        (SQUARE.replace("EOF", "FIXED_EDGES_SECTION\n1 2\n1 3\n1 4\n-1"), ":13: no tour has"),
        (MATRIX.removesuffix("0\n"), ":6: EDGE_WEIGHT_SECTION has 3 numbers.*FULL_MATRIX has 4"),
        (MATRIX.replace("2 0", "2.5 0"), ":6: 2.5 will not do"),
        (MATRIX.replace(": 2", ": 900000"), ":2: a matrix of 900,000 cities needs"),
        ("", "there is no NODE_COORD_SECTION"),
    ],
)
def test_a_fault_is_named_with_its_line(text, message):
    with pytest.raises(InputError, match=message):
        loaded(text)


def test_distances_that_round_to_nothing_get_a_warning():
    said = []
    loaded(SQUARE.replace("30.5", "0.3").replace("40", "0.4"), warn=said.append)
    assert len(said) == 1 and "scale the coordinates up" in said[0]


@pytest.mark.parametrize("text", ["TOUR_SECTION\n3\n1\n2\n4\n-1\nEOF", "v 2 0 1 3", "4,2,1,3,4"])
def test_a_tour_in_any_form(text):
    Path("a.tour").write_text(text)
    tsp = loaded(SQUARE)
    assert tsp.assignment(tsp.read_solution(solution_lines(Path("a.tour")))) == [1, 2, 4, 3]


@pytest.mark.parametrize("directed", [False, True])
def test_the_distance_between_tours_counts_edges(directed):
    rng = np.random.default_rng(1)
    matrix = rng.integers(1, 99, (300, 300))
    matrix = matrix if directed else matrix + matrix.T
    tsp = loaded(f"DIMENSION: 300\nEDGE_WEIGHT_SECTION\n{' '.join(map(str, matrix.ravel()))}")
    one = rng.permutation(300)
    other = np.roll(np.concatenate([one[:40], one[40:90][::-1], one[200:], one[90:200]]), 7)
    edge = tuple if directed else frozenset
    edges = [set(map(edge, pairwise([*each, each[0]]))) for each in (one, other)]
    assert tsp.evaluate(one).distance(tsp.evaluate(other)) == len(edges[0] - edges[1])
    assert (tsp.evaluate(one) == tsp.evaluate(np.roll(one[::-1], 5))) != directed
