"""Machines with several cores, against times that are computed by hand."""

from pathlib import Path

import pytest

from tests.actors.transports.test_simulated import FREE_OF_CHARGE, SOLUTION, simulated
from tests.support.commands import events
from tests.support.scenarios import read, run_here, small
from topologies.hierarchical import Hierarchical

LATENCY, BANDWIDTH = 0.25, 100
WITHIN, BETWEEN = 30e-6 + SOLUTION / 1e9, LATENCY + SOLUTION / BANDWIDTH
SLOW = FREE_OF_CHARGE | {"latency": LATENCY, "bandwidth": BANDWIDTH}


def pair(one, other):
    return {"name": "islands", "graph": [[one, other], [other, one]]}


@pytest.mark.parametrize(
    ("topology", "per_node", "seconds"),
    [
        (pair(0, 1), 2, 10 * WITHIN),
        (pair(1, 2), 2, 10 * BETWEEN),
        (pair(1, 2), 3, 10 * WITHIN),
        (pair(0, 1), 1, 10 * BETWEEN),
        ({"name": "ring_best"}, 9, 10 * WITHIN),
        # A link between machines is never idle, since a ring's colonies can be a round apart.
        ({"name": "ring_best"}, 2, LATENCY + 10 * SOLUTION / BANDWIDTH),
        ({"name": "hierarchical", "between": 11}, 2, 10 * WITHIN),
        ({"name": "hierarchical", "between": 10}, 2, 9 * WITHIN + BETWEEN),
        # The hub is on no colony's machine. Its link takes in four messages, and then sends four.
        ({"name": "best_exchange", "every": 20}, 4, 2 * LATENCY + 8 * SOLUTION / BANDWIDTH),
    ],
    ids=str,
)
def test_ten_rounds_take_what_their_links_cost(topology, per_node, seconds):
    scenario = simulated(
        SLOW | {"per_node": per_node}, topology={"every": 2} | topology, colonies=4
    )
    assert run_here(scenario).seconds == pytest.approx(seconds, abs=1e-8)


def test_a_slow_link_holds_up_no_message_within_the_machine():
    topology = {"name": "islands", "graph": [[2, 0], [2, 3]], "every": 20}
    result = run_here(simulated(SLOW | {"per_node": 2}, topology=topology, colonies=4))
    waits = [each.wait_seconds for each in result.colonies]
    assert waits == pytest.approx([BETWEEN, 0, 0, WITHIN], abs=1e-8)


def test_only_messages_between_machines_are_lost():
    result = run_here(simulated({"per_node": 2, "loss": 1}, topology="ring_best", colonies=4))
    assert [each.messages_lost for each in result.colonies] == [0, 2, 0, 2]


def test_hierarchical_takes_its_machines_from_the_cluster_and_stores_them():
    topology = {"name": "hierarchical", "every": 10, "between": 2}
    run_here(simulated({"per_node": 2}, topology=topology, colonies=5), out=Path("out"))
    edges = [
        {(e["from"], e["colony"]) for e in events("out", "received") if e["round"] == n}
        for n in (1, 2)
    ]
    assert edges == [{(0, 1), (1, 0), (2, 3), (3, 2)}, {(n, (n + 1) % 5) for n in range(5)}]
    assert Path("out/scenario.yaml").read_text().count("per_node: 2") == 2
    assert read(small(topology=topology)).topology.per_node == 4
    assert (
        read(simulated({"per_node": 2}, topology=topology | {"per_node": 3})).topology.per_node == 3
    )


def test_a_lost_colony_moves_nobody_to_another_machine():
    assert Hierarchical(per_node=3).edges_among([0, 2, 3, 4], 1, 0).targets == [[1], [0], [3], [2]]
