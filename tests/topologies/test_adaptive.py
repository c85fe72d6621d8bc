"""`adaptive`: its decisions on plain values, and what they lead to in real runs."""

import json
from itertools import pairwise

import numpy as np
import pytest

from actors.scenario.cluster import PRESETS
from core.problem import MAX_SAT
from core.solution import Solution
from core.work import RATE
from tests.support.commands import events, timeless
from tests.support.scenarios import read, run_here, small
from tests.topologies.test_decisions import costing, home, parcel, taken
from topologies import Parcel
from topologies.adaptive import LEAST_PAUSE, UNDECIDED_PAUSE, Account, Adaptive

MILLISECOND = round(RATE / 1000)  # of work
CLIMBING = {"instance": {"generate": "ksat", "variables": 600}, "stop": {"iterations": 90}}


def steady(first=11, **changes):
    """A colony at the cost 10, which had the cost `first` after its first gain."""
    memory = {"account": Account(first=costing(first), first_gains=1)}
    return home()._replace(**{"memory": memory, "gains": 100, "iteration": 20} | changes)


def pauses(price, lead, fall, rounds=4):
    """Drive a colony whose iterations take 1 ms, and whose cost falls by `fall` in each."""
    topology, colony, found = Adaptive(price=price), steady(iteration=1), []
    for _ in range(rounds):
        colony.searcher.best = costing(250 - round(fall * colony.iteration))
        topology.take_in(colony, {0: parcel(colony.searcher.best.cost - lead)})
        found.append(topology.next_round(colony, colony.iteration * MILLISECOND)[0])
        colony = colony._replace(iteration=colony.iteration + found[-1])
    return found


def simulated(cluster="one_machine", **changes):
    given = {"algorithm": {"name": "max_min"}, "colonies": 4, "topology": "adaptive", **CLIMBING}
    return small(**given | {"transport": "simulated", "cluster": cluster} | changes)


def test_messages_get_at_most_their_share_of_the_time():
    assert pauses(0, lead=10, fall=1) == [LEAST_PAUSE] * 4
    assert pauses(0.001, lead=10, fall=1) == [4] * 4


def test_the_pause_doubles_while_the_search_gains_more_in_the_time_of_a_message():
    assert pauses(0.001, lead=3, fall=1) == [4] * 4
    assert pauses(0.001, lead=2, fall=1) == [4, 8, 16, 32]
    assert pauses(0, lead=0, fall=0) == [2, 4, 8, 16]  # the colonies agree


def test_a_settled_colony_has_rare_rounds():
    settled = steady(iteration=500, stagnation=400)
    assert Adaptive(price=0).next_round(settled, 500 * MILLISECOND)[0] == 50


@pytest.mark.parametrize(
    ("step", "iteration", "needed"),
    [
        (0.08, 7, 7),  # 3.5 ln 7 is 6.8
        (0.08, 20, 11),  # and 3.5 ln 20 is 10.5
        (0.03, 1000, 6),  # steps so small need only 1 + 3 / 0.7 gains
        (0.001, 1000, 4),
        (0.2, 30, 24),  # large steps
    ],
)
def test_a_colony_adopts_only_after_enough_gains_for_the_size_of_its_steps(step, iteration, needed):
    def adopts(gains, migrant):
        first = round(201 * np.exp(step * (gains - 1))) - 1
        colony = steady(gains=gains, iteration=iteration, searcher=home(best=200).searcher)
        colony.memory["account"].first = Solution(0, first, b"")
        return taken(Adaptive(price=0).take_in(colony, {0: parcel(migrant)})) == [(0, migrant)]

    assert adopts(needed, 199)
    assert not adopts(needed, 201)
    assert not adopts(needed - 1, 199)


def test_steps_are_counted_afresh_from_the_first_feasible_solution():
    account, colony = Account(first=Solution(3, 0, b""), first_gains=1), steady(gains=5)
    assert account.mean_step(colony) is None
    colony.searcher.best = costing(8)
    assert account.mean_step(colony._replace(gains=7)) == pytest.approx(np.log(11 / 9) / 2)


def test_an_undecided_colony_sends_its_table_in_every_second_round():
    topology, colony = Adaptive(price=0), steady()
    assert not topology.offer(colony).table
    colony.searcher.table = np.array([[0.6, 0.4]])
    first = topology.offer(colony)
    assert first.pheromone().tolist() == [0.6, 0.4]
    assert not topology.offer(colony._replace(offered=first)).table
    assert (
        topology.next_round(steady(iteration=1, searcher=colony.searcher), 1)[0] == UNDECIDED_PAUSE
    )
    better, worse = (Parcel((costing(cost),), first.table) for cost in (5, 15))
    assert topology.take_in(steady(), {0: better}).table.tolist() == [0.6, 0.4]
    assert topology.take_in(steady(), {0: worse}).table is None


@pytest.mark.parametrize(
    ("cluster", "price"),
    [
        (None, 90e-6),
        ("ethernet", 160e-6),
        ("internet", 0.0451),
        ({"latency": 1, "per_node": 3}, 90e-6),  # all three are on one machine
        ({"rate": RATE / 2}, 45e-6),  # a slow processor loses less work in that time
    ],
)
def test_the_price_follows_from_the_cluster_and_is_stored(cluster, price):
    machine = {"transport": "simulated", "cluster": cluster} if cluster else {}
    assert read(small(topology="adaptive", **machine)).resolved()["topology"]["price"] == price
    assert read(small(topology={"name": "adaptive", "price": 0}, **machine)).topology.price == 0


@pytest.mark.parametrize("lag", [0, 2])
def test_all_transports_agree_though_the_colonies_keep_their_own_rounds(lag, tmp_path):
    scenario = simulated(None, transport="inline", topology={"name": "adaptive", "lag": lag})
    inline = run_here(scenario, out=tmp_path)
    sent = events(tmp_path, "sent")
    assert len({tuple(e["round"] for e in sent if e["colony"] == n) for n in range(4)}) == 4
    assert len({event["bytes"] for event in sent}) == 2  # with a table, and without
    assert all(e["iteration"] >= e["round"] + lag for e in events(tmp_path, "received"))
    assert inline.migrants_accepted > 10
    for transport in ("pipes", "simulated"):
        assert timeless(run_here(scenario | {"transport": transport})) == timeless(inline)
    versions = json.loads((tmp_path / "result.json").read_text())["versions"]
    assert versions[f"adaptive on {MAX_SAT}"] == "3"


def test_with_a_free_lag_nobody_waits():
    free = {"name": "adaptive", "lag": "free", "price": 0}
    result = run_here(simulated({"latency": 0.002}, topology=free))
    assert result.migrants_accepted > 0
    assert max(each.wait_seconds for each in result.colonies) < 0.001


@pytest.mark.parametrize("cluster", PRESETS)
def test_colonies_that_never_adopt_lose_next_to_no_time(cluster):
    tiny = {"instance": {"generate": "jnh", "clauses": 950}, "stop": {"seconds": 0.05}}
    scenario = simulated(cluster, algorithm={"name": "max_min", "ants": 2}, **tiny)
    ours, silent = run_here(scenario), run_here(scenario | {"topology": "independent"})
    assert (ours.migrants_accepted, ours.evaluations > 0.97 * silent.evaluations) == (0, True)


def test_the_dearer_a_message_the_fewer_are_sent():
    prices = [0, 0.0003, 0.001, 0.1]
    counts = [
        run_here(simulated(topology={"name": "adaptive", "price": p})).messages for p in prices
    ]
    assert all(more > fewer for more, fewer in pairwise(counts))
    assert counts[-1] == 4  # each says that it will be silent


def test_a_lost_message_does_not_end_the_exchange(tmp_path):
    result = run_here(simulated({"loss": 0.5}), out=tmp_path)
    late = {each["colony"] for each in events(tmp_path, "received") if each["iteration"] > 60}
    assert (result.messages_lost > 10, late) == (True, {0, 1, 2, 3})


@pytest.mark.parametrize(
    "changes",
    [
        {"algorithm": {"name": "genetic", "individuals": 20}},
        {"algorithm": [{"name": "max_min"}, {"name": "genetic"}, {"name": "acs_flip"}]},
        {
            "instance": {"generate": "celar"},
            "algorithm": {"name": "max_min", "local_search": "none"},
        },
        {"instance": {"generate": "cities"}, "algorithm": {"local_search": "none", "ants": 5}},
        {
            "instance": {"generate": "facilities", "facilities": 80},
            "algorithm": {"local_search": "none"},
        },
    ],
    ids=["no pheromone", "mixed", "wcsp", "tsp", "qap"],
)
def test_it_talks_for_every_problem_and_method(changes):
    free = {"topology": {"name": "adaptive", "price": 0}, "stop": {"iterations": 200}}
    result = run_here(simulated(**free | changes))
    assert (result.stopped_by, result.migrants_accepted > 0) == ("iterations", True)
