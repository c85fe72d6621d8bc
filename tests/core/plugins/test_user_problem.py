"""Release 0.2's plugin for the salesman, and problems that break their contract."""

import gzip
import re
from itertools import count
from pathlib import Path

import numpy as np
import pytest

from actors.reports.study_report import report_study
from actors.runs.replay import replay
from actors.runs.signals import Interrupt
from antsat import AntRule, InputError, InputWarning, UserProblem, run
from tests.support.commands import timeless
from tests.support.examples import blocks, grid_of_cities, saved
from tests.support.scenarios import run_here, small
from tests.support.studies import study_here
from tests.topologies.test_delivery import TOPOLOGIES, block


def tours(**changes):
    return small(instance=grid_of_cities(), algorithm="tsp_ants", stop={"iterations": 4}) | changes


def length(successors, side=8):
    """Of a tour on the grid, if it visits every city."""
    tour = [0]
    while len(tour) < side**2:
        tour.append(successors[tour[-1]])
    assert sorted(tour) == list(range(side**2))
    steps = np.diff(np.divmod([*tour, 0], side))
    return int(np.round(100 * np.hypot(*steps)).sum())


@pytest.mark.parametrize("name", ["ring_best", "matrix_exchange"])
def test_the_salesman_reaches_the_optimum(name):
    scenario = tours(topology=block(name, every=1), stop={"cost": 6400, "iterations": 200})
    result = run_here(scenario, saved("salesman.py"))
    assert result.cost == length(result.assignment) == 6400
    assert (result.messages > 0, result.satisfied_weight) == (True, None)


@pytest.mark.parametrize("name", TOPOLOGIES)
def test_he_travels_under_every_topology_on_both_transports(name):
    scenario, plugin = tours(topology=block(name)), saved("salesman.py")
    result = run_here(scenario, plugin)
    assert result.cost == length(result.assignment)
    assert timeless(run_here(scenario | {"transport": "pipes"}, plugin)) == timeless(result)


def test_a_run_of_his_is_replayed_and_continued():
    first = run_here(tours(), plugin := saved("salesman.py"), out=Path("first"))
    assert replay(Path("first"), None, [plugin], print, Interrupt(), False)[1] == []
    for initial in ("first", "first/solution.txt"):
        assert (
            run_here(tours(initial=initial, stop={"iterations": 1}, seed=1), plugin).cost
            <= first.cost
        )


def test_a_study_of_his_takes_a_folder_however_its_files_were_saved():
    Path("cities").mkdir()
    grid_of_cities(4, "cities/a.tsp", "utf-16")
    Path("cities/b.tsp.gz").write_bytes(gzip.compress(Path(grid_of_cities(6)).read_bytes()))
    Path("cities/a.opt.tour").write_text("TOUR_SECTION\n1\n2\n-1\n")
    mine = {
        "scenario": tours(),
        "instances": ["cities"],
        "seeds": 2,
        "vary": {"algorithm.beta": [0, 3]},
    }
    rows = study_here(mine, plugins=[saved("salesman.py")]).rows()
    assert {(row["instance"], row["cost"]) for row in rows} >= {("a.tsp", 1600), ("b.tsp.gz", 3600)}
    assert (len(rows), report_study(Path("out")).facts["Instances"]) == (8, ["a.tsp and b.tsp.gz"])


def test_the_examples_import_only_antsat_numpy_and_numba():
    texts = [text for _, _, text in blocks("plugins")]
    assert set(re.findall(r"^(?:from|import) (\w+)", "".join(texts), re.M)) == {
        "antsat",
        "numpy",
        "numba",
    }


def problem_with(**methods):
    """Ten bits, whose cost is minus the number that are set, with an ant rule for them."""
    sound = {
        "recognises": staticmethod(lambda name, start: start.startswith("bits")),
        "read": lambda self, text: vars(self).update(size=10, domains=2),
        "cost": lambda self, values: -values.sum(),
    }
    rule = {"construct": lambda self, table, rng: rng.integers(0, 2, 10), "update": lambda *_: None}
    Path("f.txt").write_text("bits")
    problem = type("Bits", (UserProblem,), sound | methods)
    return [type("Guess", (AntRule,), rule | {"name": "guess", "solves": problem})]


BITS = small(instance="f.txt", algorithm="guess", stop={"iterations": 300})


def test_costs_may_be_negative_and_none_is_infeasible():
    assert run(BITS, plugins=problem_with()).cost == -10
    plugins = problem_with(cost=lambda self, values: None if values[0] else -values.sum())
    assert run(BITS, plugins=plugins).assignment == [0] + [1] * 9


@pytest.mark.parametrize(
    ("cost", "message"),
    [
        (lambda self, values: 0.5, "must return a whole number, not 0.5"),
        (lambda self, values, calls=count(): -next(calls), "must always cost the same"),  # noqa: B008
    ],
)
def test_a_cost_that_breaks_the_contract_is_blamed_and_never_reported(cost, message):
    with pytest.warns(
        InputWarning, match=f"test_user_problem.py:{cost.__code__.co_firstlineno}: .*{message}"
    ):
        assert run(BITS, plugins=problem_with(cost=cost)).cost is None


@pytest.mark.parametrize(
    ("methods", "algorithm", "message"),
    [
        (
            {"read": lambda self, text: None},
            "guess",
            r"f\.txt: .*problem\.py:\d+: .*must set self\.size",
        ),
        (
            {"read": lambda self, text: int(text)},
            "guess",
            r"f\.txt: Bits cannot read it: .*problem\.py:\d+",
        ),
        ({}, "acs_flip", "acs_flip does not apply to a Bits instance"),
        ({}, {"name": "guess", "local_search": "tabu"}, "to one that does: none"),
    ],
)
def test_a_file_or_an_algorithm_that_does_not_fit_is_bad_input(methods, algorithm, message):
    with pytest.raises(InputError, match=message):
        run(BITS | {"algorithm": algorithm}, plugins=problem_with(**methods))
