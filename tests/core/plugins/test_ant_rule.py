"""The manual's ant rule, under every topology and with every local search."""

import numpy as np
import pytest

from actors.scenario.catalog import load_catalog
from antsat import AntRule, InputWarning, parameter, run
from core.instances import load_problem
from core.maxsat.generators import KSat
from core.searcher import LocalSearch
from tests.support.commands import timeless
from tests.support.examples import saved
from tests.support.scenarios import PLAIN, finish, read, run_here, small
from tests.topologies.test_delivery import TOPOLOGIES, block

LINKS = {"generate": "celar", "links": 80, "neighbours": 16}


@pytest.mark.parametrize("name", TOPOLOGIES)
def test_it_works_under_every_topology_on_both_transports(name):
    scenario, plugin = small(algorithm="best_worst", topology=block(name)), saved("best_worst.py")
    result = run_here(scenario, plugin)
    assert PLAIN.rank(result.assignment) == (0, result.cost)
    assert (result.messages > 0) == (name != "independent")
    assert timeless(run_here(scenario | {"transport": "pipes"}, plugin)) == timeless(result)


@pytest.mark.parametrize(
    "search",
    [n for n, s in load_catalog()[LocalSearch].items() if s.takes("MAX-SAT") and n != "none"],
)
def test_every_local_search_improves_its_ants(search):
    def result(name):
        algorithm = {"name": "best_worst", "local_search": name}
        scenario = small(algorithm=algorithm, instance={"generate": "ksat"}, stop={"iterations": 3})
        return run_here(scenario, saved("best_worst.py"))

    assert result(search).cost < result("none").cost


def test_it_learns_on_a_weighted_csp():
    def cost(rho):
        algorithm = {"name": "best_worst", "rho": rho, "local_search": {"steps": 5}}
        scenario = small(instance=LINKS, algorithm=algorithm, stop={"iterations": 60})
        return run_here(scenario, saved("best_worst.py")).cost

    assert cost(0.2) < cost(0)


class Recording(AntRule):
    name = "recording"
    ants = 3

    def construct(self, table, rng):
        return rng.random(len(table)) < 0.5

    def update(self, table, ants, best):
        self.memory["costs"] = [each.cost for each in ants], best.cost


def test_a_migrant_takes_the_place_of_the_best_ant():
    problem = load_problem(KSat(), print)
    colony = read(small(algorithm="recording"), plugins=[Recording]).searcher(0, problem)
    finish(colony.explore())
    own, migrant = (
        sorted(each.cost for each in colony.ants()),
        problem.evaluate(np.ones(problem.size)),
    )
    finish(colony.learn([migrant]))
    assert colony._rule.memory["costs"] == ([migrant.cost, *own[1:]], min(own[0], migrant.cost))
    assert len(own) == 3


@pytest.mark.parametrize(
    ("method", "mistake", "message"),
    [
        ("construct", lambda *_: [0, 1], "must return 80 values, one for each variable, not 2"),
        ("construct", lambda *_: np.full(80, 2), "from 0 to 1 for variable 0, not 2"),
        ("construct", lambda *_: np.full(80, 0.5), "for variable 0, not 0.5"),
        ("construct", lambda *_: None, "not nothing"),
        ("update", lambda _, table, *__: table * 2, "must change the table in place"),
        ("update", lambda _, table, *__: table.fill(np.nan), "must leave the pheromone finite"),
    ],
)
def test_a_broken_contract_is_blamed_on_its_line(method, mistake, message):
    broken = type("Broken", (Recording,), {"name": "broken", method: mistake})
    with pytest.warns(
        InputWarning, match=f"test_ant_rule.py:{mistake.__code__.co_firstlineno}: .*{message}"
    ):
        assert run(small(algorithm="broken"), plugins=[broken]).stopped_by == "failure"


def test_a_rule_declares_parameters_beside_the_defaults_that_it_changes():
    """Python 3.14 keeps a class's annotations elsewhere than earlier ones do."""

    class Coin(Recording):
        name = "coin"
        ants = 2
        bias: float = parameter(0.5, "the chance of true", 0, 1)

        def construct(self, table, rng):
            return rng.random(len(table)) < self.bias

    scenario = small(algorithm={"name": "coin", "bias": 1}, instance={"generate": "ksat"})
    result = run(scenario, plugins=[Coin])
    assert (set(result.assignment), result.evaluations) == ({"1"}, 3 * 20 * 2)
