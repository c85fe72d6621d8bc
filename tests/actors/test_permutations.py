"""The travelling salesman and quadratic assignment, through the public surface."""

import json
from hashlib import sha256
from itertools import pairwise
from math import dist
from pathlib import Path

import pytest

from actors.output.warm_start import read_saved
from actors.reports.run_report import report_run
from actors.scenario.catalog import load_catalog
from antsat import AntRule, InputError, Parcel, Periodic, run, study
from tests.support.commands import ROOT, events, execute, timeless
from tests.support.examples import grid_of_cities
from tests.support.scenarios import run_here
from topologies.parts import graphs
from topologies.parts.acceptance import Intake
from topologies.topology import Topology

CITIES, FACILITIES = (
    {"generate": "cities", "cities": 60},
    {"generate": "facilities", "facilities": 14},
)
on_both = pytest.mark.parametrize("instance", [CITIES, FACILITIES], ids=["tsp", "qap"])


def short(instance, **changes):
    usual = {"seed": 1, "colonies": 3, "algorithm": {"ants": 3}, "transport": "inline"}
    return usual | {"instance": instance, "stop": {"iterations": 32}} | changes


@on_both
@pytest.mark.parametrize("topology", load_catalog()[Topology])
def test_every_topology_gives_one_result_on_every_transport(instance, topology):
    transports = ("inline", "pipes", "simulated")
    first, *others = (run_here(short(instance, topology=topology, transport=t)) for t in transports)
    assert all(timeless(each.to_dict()) == timeless(first.to_dict()) for each in others)
    assert sorted(first.assignment) == list(range(1, len(first.assignment) + 1))


@pytest.mark.parametrize("transport", ["inline", "pipes"])
def test_the_log_has_each_best_tour_in_logical_time(transport):
    algorithm = {"ants": 3, "local_search": "none", "nearest_first": False}
    result = run_here(short(CITIES, algorithm=algorithm, transport=transport), out=Path("run"))
    tours, points = (
        events("run", "tour"),
        json.loads(Path("run/picture.json").read_text())["points"],
    )
    assert [(e["iteration"], e["cost"]) for e in tours] == [
        (each.iteration, each.cost) for each in result.history
    ]
    assert len(tours) > 1 and tours[-1]["cities"] == result.assignment
    for tour in tours:
        stops = [points[city - 1] for city in tour["cities"]]
        assert sum(round(dist(*leg)) for leg in pairwise([*stops, stops[0]])) == tour["cost"]


@on_both
@pytest.mark.parametrize("name", ["ant_system", "elitist", "rank", "max_min", "acs"])
def test_every_rule_learns(instance, name):
    def cost(alpha):
        algorithm = {"name": name, "alpha": alpha, "local_search": "none", "ants": 20}
        algorithm |= {"q0": 0.5 * alpha} if name == "acs" else {}
        return run_here(short(instance, algorithm=algorithm, stop={"iterations": 120})).cost

    assert cost(1) < cost(0)


@pytest.mark.parametrize(
    ("instance", "file", "figure"),
    [(CITIES, "solution.tour", "pheromone"), (FACILITIES, "solution.sln", "assignment")],
)
def test_a_run_leaves_its_solution_to_start_from_and_to_look_at(instance, file, figure):
    first = run_here(short(instance, topology="ring_best"), out=Path("first"))
    poor = {"ants": 1, "local_search": "none"}
    for initial in (f"first/{file}", "first/solution.txt", "first", first.assignment):
        again = run_here(short(instance, algorithm=poor, initial=initial, stop={"iterations": 1}))
        assert again.cost == first.cost
    assert json.loads(execute("run", "--replay", "first", "--json").stdout)["matched"]
    report_run(Path("first"))
    assert Path(f"first/figures/{figure}.svg").exists()


def test_a_file_of_any_name_takes_the_salesmans_keys():
    scenario = short(grid_of_cities(name="grid.txt"), algorithm={"name": "rank", "candidates": 5})
    assert run(scenario, overrides={"algorithm.name": "max_min"}, out="out").cost == 6400
    assert "candidates: 5" in Path("out/scenario.yaml").read_text()
    with pytest.raises(InputError, match=r"acs_flip does not apply.*acs, ant_system, elitist"):
        run(scenario | {"algorithm": "acs_flip"})


def test_solve_prints_the_tour():
    run_here(short(grid_of_cities(), algorithm={"changes": 8}))  # which compiles
    *_, cost, status, tour = execute("solve", "grid.tsp", "--time", 3).stdout.splitlines()
    assert (cost, status) == ("o 6400", "s SATISFIABLE")
    assert sorted(map(int, tour.split()[1:])) == list(range(1, 65))


def test_a_study_leaves_out_tours_and_follows_the_edges_that_differ():
    Path("all").mkdir()
    grid_of_cities(name="all/grid.tsp")
    Path("all/grid.opt.tour").write_text("TYPE: TOUR\n")
    scenario = short(None, algorithm={"ants": 3, "local_search": "none", "schedule": 0})
    del scenario["instance"]
    scenario |= {"topology": {"name": "asynchronous", "every": 1}, "stop": {"iterations": 60}}
    with pytest.warns(match="grid.opt.tour"):
        study(
            {"scenario": scenario, "seeds": 1},
            instances=["all/grid.tsp", "all/grid.opt.tour"],
            out="out",
        )
    (_, *first), *_, (_, *last) = json.loads(Path("out/trials.jsonl").read_text().split("\n")[0])[
        "diversity"
    ]
    assert last[0] < first[0] / 2 and last[1] < first[1]


def test_a_settled_colony_has_no_entropy_and_a_topology_sees_edges():
    seen = []

    class Watching(Periodic):
        name = "watching"

        def edges(self, colonies, round):
            return graphs.ring(colonies)

        def offer(self, home):
            return Parcel.of(home.searcher.best)

        def take_in(self, home, arrivals):
            ((migrant,),) = (each.solutions for each in arrivals.values())
            seen.append((home.entropy, migrant.distance(home.searcher.best)))
            return Intake()

    run(short(CITIES, topology={"name": "watching", "every": 1}), plugins=[Watching])
    assert seen[0][0] > 0.9 and seen[-1][0] < 0.2 and seen[-1][1] < 15


@on_both
def test_a_plugin_named_acs_wins_and_may_use_our_local_searches(instance):
    class Shuffling(AntRule):
        name, solves = "acs", ("travelling salesman", "quadratic assignment")

        def construct(self, table, rng):
            return rng.permutation(len(table))

        def update(self, table, ants, best):
            pass

    def cost(search):
        algorithm = {"name": "acs", "ants": 1, "local_search": search}
        return run(short(instance, algorithm=algorithm), plugins=[Shuffling]).cost

    assert cost("two_opt" if instance is CITIES else "swap") < 0.95 * cost("none")


def test_a_start_from_a_run_of_release_0_2_keeps_its_identity():
    file = ROOT / "tests/released/0.2/run-simulated/colonies.msgpack"
    assert read_saved(file).identity() == sha256(file.read_bytes()).hexdigest()
